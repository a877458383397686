"""The integer program as mathematics, with its size and its LP file."""

import pandas as pd
import streamlit as st

from deploy_core.plan import Objective
from deploy_core.report.display import count, number
from deploy_core.report.summary import KeyFigure
from deploy_core.report.view import file_stem
from deploy_core.solve.mip.formulation import SYMBOLS, equations
from deploy_core.solve.result import ProgramSize, Result
from deploy_core.ui.widgets import show, text
from deploy_core.ui.widgets.controls import name_of
from deploy_core.workspace.run import Run


def size(run: Run, program: ProgramSize) -> None:
    text.figures(
        [
            KeyFigure("Travel patterns", number(program.patterns), "to choose among"),
            KeyFigure("Variables", number(program.variables), f"solved by {name_of(run.result.solver)}"),
            KeyFigure("Constraints", number(sum(program.constraints.values())), "in the families below"),
            KeyFigure("Coefficients", number(program.nonzeros), "that are not zero"),
        ]
    )
    if program.patterns_in_start is not None:
        others = count(program.patterns - program.patterns_in_start, "other pattern")
        outcome = (
            "It selected a better plan."
            if program.improved
            else "It found no better selection, so that plan stands."
        )
        text.quiet(
            f"It was offered the {number(program.patterns_in_start)} of the best plan so far, and {others}. {outcome}"
        )
    if run.packed_lp:
        st.download_button(
            "Download the LP file",
            run.lp_file,
            f"{file_stem(run.scenario, run.result.objective)}.lp",
            "text/plain",
            icon=":material/download:",
            on_click="ignore",
        )


def mathematics(objective: Objective, program: ProgramSize | None) -> None:
    with st.container(key="equations", gap="xsmall"):
        for equation in equations(objective):
            rows = program.constraints.get(equation.name) if program else None
            facts = [
                f"({equation.number}) in the report" if equation.number else "",
                "" if rows is None else count(rows, "row"),
            ]
            words, formula = st.columns([2, 3], vertical_alignment="center")
            title = f"**{equation.name.replace('_', ' ').capitalize()}**"
            words.markdown(" · ".join(filter(None, [title, *facts])) + f"  \n{equation.meaning}")
            formula.latex(equation.latex)


def symbols() -> None:
    text.heading("Symbols", level=2)
    rows = "\n".join(f"| ${symbol}$ | {meaning} |" for symbol, meaning in SYMBOLS.items())
    st.markdown(f"| Symbol | Meaning |\n|---|---|\n{rows}")


def stages(result: Result) -> None:
    text.heading("How the plan was found", f"{name_of(result.method)}, with seed {result.seed}.", level=2)
    rows = [(stage.name, round(stage.seconds, 1), stage.missed, stage.value) for stage in result.stages]
    show.table(pd.DataFrame(rows, columns=["Stage", "Ended at second", "Tons missed", "Objective value"]))
