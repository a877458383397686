"""The scenario in hand, the objective, the solver's details, and the Plan button."""

from dataclasses import replace
from typing import Any

import streamlit as st

from deploy_core.plan import Objective
from deploy_core.report.summary import OBJECTIVE_LABELS, contents, may_improve, settling
from deploy_core.report.view import scenario_title
from deploy_core.scenario import Scenario
from deploy_core.solve.result import Method, Solver
from deploy_core.ui.widgets import fields, text
from deploy_core.ui.widgets.loader import change_scenario
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.run import Run, usual_seconds, what_if_seconds

NAMES = {
    "optimize": "Optimise",
    "heuristic": "Quick rule (the 1989 heuristic)",
    "columns": "Column generation",
    "highs": "HiGHS",
    "glpk": "GLPK",
}
NO_COSTS = "Needs costs, which the fleet list lacks."
LONGEST_SECONDS = 3600
LARGEST_SEED = 2**31 - 1


def name_of(choice: Method | Solver) -> str:
    return NAMES.get(choice, choice.capitalize())


def controls(state: BrowserState, scenario: Scenario) -> None:
    held = ", ".join(phrase.replace(" ", "\N{NO-BREAK SPACE}") for phrase in contents(scenario))
    usual = what_if_seconds(scenario) if state.what_if else usual_seconds(scenario)
    with st.container(key="controls"):
        if state.uploads and not state.what_if:
            _name_field(state, scenario)
            text.quiet(held)
        else:
            text.heading(scenario_title(scenario), held, level=2)
        change_scenario(state)
        st.radio(
            "**What matters most?**",
            list(Objective),
            format_func=lambda objective: OBJECTIVE_LABELS[objective].label,
            captions=[
                NO_COSTS if goal is Objective.COST and not scenario.has_costs else OBJECTIVE_LABELS[goal].help
                for goal in Objective
            ],
            **_choice(state, "objective"),
        )
        plan = fields.after_edits(state, state.plan)
        st.button("Plan", type="primary", width="stretch", on_click=plan, disabled=state.busy)
        if (run := state.run) and not state.is_outdated(run):
            _going_on(state, run, usual)
            st.button(
                "Start afresh",
                help="Ignores the earlier plans, so it may end worse. They stay in the Workspace.",
                width="stretch",
                on_click=fields.after_edits(state, lambda: state.plan(afresh=True)),
                disabled=state.busy,
            )
        with st.expander("Advanced"):
            st.selectbox("Method", list(Method), format_func=name_of, **_choice(state, "method"))
            st.selectbox("Solver", list(Solver), format_func=name_of, **_choice(state, "solver"))
            # A field whose default is a number cannot be cleared, so its value goes in by the key.
            limit = _option(state, "time_limit")
            st.session_state.setdefault(limit, state.options.time_limit)
            st.number_input(
                "Time limit, in seconds",
                min_value=1,
                max_value=LONGEST_SECONDS,
                value=None,
                placeholder=f"{usual:g}, to suit this scenario",
                key=limit,
            )
            st.number_input(
                "Seed",
                min_value=0,
                max_value=LARGEST_SEED,
                help="Another seed takes the search down another path.",
                value=state.options.seed,
                key=_option(state, "seed"),
            )


def _going_on(state: BrowserState, run: Run, usual: float) -> None:
    trend = "" if state.busy or state.what_if else settling(run.result)
    text.quiet(f"{trend}{'. ' if trend else ''}Plan goes on from the best plan so far.")
    if trend and may_improve(run.result):
        seconds = min(LONGEST_SECONDS, round(2 * max(run.result.seconds, usual)))
        st.button(
            f"Keep improving for {seconds} s",
            width="stretch",
            on_click=fields.after_edits(state, lambda: state.plan(seconds=seconds)),
        )


def _name_field(state: BrowserState, scenario: Scenario) -> None:
    """Loose CSV files give a scenario no name, and every chart carries one."""
    name = scenario_title(scenario)
    key = fields.tie(state, "name", name, state.rename, state.saved and state.saved.id)
    st.text_input("Name, as shown on charts", name, key=key, disabled=state.busy)


def _option(state: BrowserState, field: str) -> str:
    """Tie a widget to one of the browser's options, which outlast it."""

    def keep(value: Any) -> None:
        state.options = replace(state.options, **{field: value})

    return fields.tie(state, field, getattr(state.options, field), keep)


def _choice(state: BrowserState, field: str) -> dict[str, Any]:
    chosen = getattr(state.options, field)
    return {"index": list(chosen.__class__).index(chosen), "key": _option(state, field)}
