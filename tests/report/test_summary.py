from dataclasses import replace
from datetime import date

import pytest

from deploy_core.plan import Objective
from deploy_core.report.data.findings import bottleneck_lines
from deploy_core.report.data.tables import requirements_table
from deploy_core.report.display import Display, percent
from deploy_core.report.summary import OBJECTIVE_LABELS, headline, key_figures, score_text, standing
from deploy_core.report.view import file_stem
from deploy_core.scenario import Port, Settings, Site
from deploy_core.solve.result import Method, Result, Solver, Status, StopReason
from tests.cases import cargo, crossing
from tests.report.plans import checked, two_trips, voyage


def result_of(view, **changes):
    fields = {
        "objective": Objective.LATENESS,
        "status": Status.FEASIBLE,
        "bound": None,
        "stop_reason": StopReason.TIME_LIMIT,
    }
    how = {"seconds": 3.0, "method": Method.OPTIMIZE, "solver": Solver.HIGHS, "seed": 0}
    return Result(shipments=view.plan, measures=view.measures, **how, **fields | changes)


def test_the_headline_gives_closure_share_and_late_requirements():
    assert headline(two_trips()) == "Closes on day 20. 62% of tons on time; 1 requirement late."


def test_a_plan_that_leaves_cargo_behind_is_not_said_to_close():
    view = checked(crossing(), voyage(tons=999.0))
    assert headline(view) == "Last delivery on day 8. 99% of tons on time; 1 ton not moved."


def test_an_empty_plan_is_told_from_an_empty_scenario():
    assert headline(checked(crossing())) == "This plan moves nothing: 1,000 tons left behind."
    assert headline(checked(crossing(requirements=()))) == "There is no cargo to move."


def test_days_become_dates_when_day_zero_is_set():
    view = two_trips(settings=Settings(day_zero=date(2027, 2, 20)))
    assert headline(view).startswith("Closes on 12 Mar 2027.")
    assert list(requirements_table(view)["Last arrival"]) == [date(2027, 3, 12), date(2027, 2, 28)]


def test_key_figures_divide_the_tons():
    figures = {figure.label: figure.value for figure in key_figures(two_trips())}
    assert [figures[k] for k in ("On time", "Late", "Not moved")] == ["1,000 tons", "600 tons", "0 tons"]


@pytest.mark.parametrize(("share", "text"), [(0, "0%"), (0.001, "under 1%"), (0.999, "99%"), (1, "100%")])
def test_rounding_never_claims_all_or_nothing(share, text):
    assert percent(share) == text


def test_only_a_proven_plan_is_called_optimal():
    view = two_trips()
    unproven = standing(Display(), result_of(view, bound=500.0))
    assert "optimal" not in unproven.lower()
    assert "a better plan may exist" in unproven and "500 ton-days" in unproven
    assert "Optimal" in standing(Display(), result_of(view, status=Status.OPTIMAL))


@pytest.mark.parametrize("objective", Objective)
def test_no_score_hides_the_tons_missed(objective):
    result = result_of(checked(crossing(), voyage(tons=750.0)), objective=objective)
    assert "250 tons not" in score_text(Display(), result)
    assert OBJECTIVE_LABELS[objective].label.lower() in standing(Display(), result)


def test_file_names_hold_no_path_or_markup():
    assert file_stem(replace(crossing(), name="../C:\\<b>Übung 7"), "Ships") == "c-b-übung-7-ships"


@pytest.mark.parametrize(("currency", "text"), [("", "1,500"), ("$", "$1,500"), ("EUR", "1,500 EUR")])
def test_costs_have_the_users_currency(currency, text):
    assert Display.of(crossing(settings=Settings(currency=currency))).money(1500) == text


def test_a_town_and_its_port_are_told_apart():
    scenario = crossing(
        ports=(Port(id="PHCEB", name="Cebu", mode="sea"),), sites=(Site(id="C", name="Cebu"),)
    )
    assert [Display.of(scenario).place(id) for id in ("PHCEB", "C")] == ["Cebu port", "Cebu"]


def test_cargo_goes_by_its_description_then_its_unit_then_its_id():
    rows = cargo("A", description="Tents", group="Red Cross"), cargo("B", group="Red Cross"), cargo("C")
    display = Display.of(crossing(requirements=rows))
    assert [display.cargo(id) for id in "ABC"] == ["Tents (Red Cross, A)", "Red Cross (B)", "C"]


def test_a_mixed_load_counts_its_people_and_items_within_its_weight():
    parts = [(cargo(passengers=5000), 16), (cargo(items=10, cargo_type="Containers"), 100), (cargo(), 4)]
    assert Display().mixed_load(parts) == "120 tons, including 80 people and 1 container"
    assert Display().mixed_load(parts[:1]) == "80 people"


def test_late_people_are_counted_as_people():
    scenario = crossing(requirements=(cargo(), cargo("R2", quantity=16.0, passengers=80)))
    view = checked(scenario, voyage(), voyage("R2", 16.0, load=12, unload=17))
    assert headline(view).endswith("1 requirement late; 80 people not on time.")
    assert bottleneck_lines(view)[0][1].startswith("Holds up 80 people in")
