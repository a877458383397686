"""An effect is the change's own."""

import json
import random
from dataclasses import replace

import pytest

import deploy_core
from benchmarks.generate import generate
from deploy_core import Objective, check_plan, make_plan, read_plan, read_scenario, what_if
from deploy_core.cli import main
from deploy_core.report.data.effect import finding
from deploy_core.report.data.orders import move_rows, order_rows
from deploy_core.report.display import Display
from deploy_core.scenario import GroundLink, Lane, Port
from deploy_core.scenario import changes as c
from deploy_core.solve.effect import paired_search
from deploy_core.solve.effect.judgement import Certainty, Judgement, judge
from deploy_core.solve.effect.relevance import same_to_any_plan
from deploy_core.solve.effect.sharing import as_result, translated
from deploy_core.solve.replan.pins import Pins
from deploy_core.solve.result import Status
from tests.cases import cargo, crossing, ship
from tests.report.plans import checked, voyage
from tests.solve.tight_case import tight_plan
from tests.workspace.conftest import home  # noqa: F401

SLOW = (voyage(load=6, unload=11),)  # valid for `crossing`, and two days late
QUICK = {"iterations": 300, "workers": 1, "time_limit": 1}


def with_idle_port(**facts):
    base = crossing()
    return replace(
        base,
        ports=(*base.ports, Port(id="IDLE", mode="sea", **facts)),
        lanes=(*base.lanes, Lane(start="HOME", end="IDLE", miles=100)),
    )


def _two_pods():
    """BESIDE is as near as AWAY, but a day further from the camp."""
    base = crossing()
    return replace(
        base,
        requirements=(cargo(required_day=9), cargo("R2", available_day=11, required_day=30)),
        ports=(*base.ports, Port(id="BESIDE", mode="sea")),
        ground=(*base.ground, GroundLink(start="BESIDE", end="CAMP", mode="truck", days=2)),
        lanes=(*base.lanes, Lane(start="HOME", end="BESIDE", miles=1200)),
    )


@pytest.mark.parametrize("workers", [1, 2])
def test_a_closure_diverts_the_voyage_that_it_hits_and_leaves_the_next(workers):
    base, later = _two_pods(), replace(voyage(load=15, unload=20), requirement="R2")
    effect = what_if(
        base,
        c.LimitPlace("AWAY", 6, 12).apply(base),
        (voyage(load=2, unload=7), later),
        **QUICK | {"workers": workers},
    )
    assert sorted((x.pod, x.load_day) for x in effect.changed.shipments) == [("AWAY", 15), ("BESIDE", 2)]
    assert effect.difference == (0, 0) and not effect.given_works


def test_the_cores_do_not_change_an_effect_under_a_budget_of_moves():
    base = generate("surge", "tiny", seed=3).scenario
    plan = make_plan(base, method="heuristic")
    changed = c.LimitPlace(plan.shipments[0].pod, 10, 25).apply(base)
    one, two = (what_if(base, changed, plan, **QUICK | {"workers": n, "iterations": 3000}) for n in (1, 2))
    assert (one.base.shipments, one.changed.shipments) == (two.base.shipments, two.changed.shipments)
    assert one.base.moves > 0 < one.changed.moves


def test_an_effect_is_not_settled_by_a_search_that_hardly_ran():
    base = generate("surge", "small", seed=3).scenario
    plan = make_plan(base, iterations=20_000, time_limit=0.1)
    changed = replace(base, assets=base.assets[:3])
    assert what_if(base, changed, plan, **QUICK | {"iterations": 8}).judgement.certainty is Certainty.MOVING


def test_a_change_that_no_plan_could_use_keeps_the_plan_without_a_search(monkeypatch):
    monkeypatch.setattr(paired_search, "replan", lambda *_, **__: pytest.fail("It searched."))
    base = with_idle_port()
    for changed in (
        c.LimitPlace("IDLE", 1, 30).apply(base),
        c.LimitPlace("AWAY", 41, 50).apply(base),
        c.LimitPlace("HOME", -5, 0).apply(base),
        replace(base, settings=replace(base.settings, closed_passages=frozenset({"hormuz"}))),
        replace(base, ports=tuple(replace(port, name="New", depth=40.0) for port in reversed(base.ports))),
        replace(base, assets=(ship(type="roro", cargo_types=frozenset({"general", "fuel"})),)),
        *(
            replace(base, assets=(ship("USELESS", **flaw), ship()))
            for flaw in (
                {"capacity": 0.0},
                {"handling_rate": 0.0},
                {"available_day": 41},
                {"ports": frozenset({"HOME"})},
                {"cargo_types": frozenset({"fuel"})},
            )
        ),
        c.AddEquipment("AWAY", ("crane",)).apply(base),
        c.SetFuel("AWAY", False).apply(base),
    ):
        effect = what_if(base, changed, SLOW)
        assert effect.base.shipments == effect.changed.shipments == SLOW
        assert effect.judgement.certainty is Certainty.NO_EFFECT


def test_a_port_that_is_a_hub_or_a_fuel_stop_or_has_a_road_could_be_used():
    idle = with_idle_port()
    for base in (
        with_idle_port(transfer_days=1),
        replace(idle, assets=(ship(range=1150.0),)),
        replace(idle, ground=(*idle.ground, GroundLink(start="FORT", end="IDLE", mode="truck", days=9))),
    ):
        assert not same_to_any_plan(base, c.LimitPlace("IDLE", 1, 30).apply(base))


def some_changes(scenario, rng):
    for place in scenario.places:
        day = rng.randint(-2, scenario.horizon + 2)
        yield c.LimitPlace(place.id, day, day + rng.randint(0, 9))
    for port in scenario.ports:
        yield from (c.SetBerths(port.id, 0), c.SetFuel(port.id, False), c.ChangePort(port.id, "runway", 1))
        yield c.ChangePort(port.id, "transfer_days", None)
    for link in scenario.ground:
        yield from (c.CutRoad(link.start, link.end), c.LimitRoad(link.start, link.end, 0.5))
    for asset in (asset for asset in scenario.assets if asset.count):
        yield from (
            c.LoseLift(asset.id),
            c.ChangeLift(asset.id, "range", 1),
            c.ChangeLift(asset.id, "seats", 0),
        )


def test_no_change_that_is_called_unusable_alters_a_plan_that_fills_every_limit():
    unusable = 0
    for seed in range(15):
        scenario, plan = tight_plan(seed, real_lift=True)
        others = [change.apply(scenario) for change in some_changes(scenario, random.Random(seed))]
        others += [replace(scenario, lanes=tuple(set(scenario.lanes) - {lane})) for lane in scenario.lanes]
        for changed in others:
            if changed != scenario and same_to_any_plan(scenario, changed):
                unusable += 1
                assert check_plan(changed, plan) == check_plan(scenario, plan), seed
    assert unusable > 10


@pytest.mark.parametrize("objective", [Objective.LATENESS, Objective.ASSETS])
def test_a_restriction_never_helps_and_a_relaxation_never_hurts(objective):
    scenario = generate("surge", "tiny", 3).scenario
    plan = make_plan(scenario, objective, method="heuristic").shipments
    port, asset = plan[0].pod, plan[0].asset
    for sign, change in (
        (1, c.LimitPlace(port, scenario.horizon - 1, scenario.horizon)),
        (1, c.DelayLift(asset, 1)),
        (-1, c.DropCargo((plan[0].requirement,))),
        (-1, c.MoveDueDates(None, 1)),
    ):
        changed = change.apply(scenario)
        effect = what_if(scenario, changed, plan, objective, **QUICK)
        assert tuple(sign * step for step in effect.difference) >= (0, 0), change
        assert check_plan(scenario, effect.base.shipments).measures == effect.base.measures
        assert check_plan(changed, effect.changed.shipments).measures == effect.changed.measures


def test_a_poor_base_plan_is_improved_and_the_change_gets_no_credit():
    effect = what_if(crossing(), c.LimitPlace("AWAY", 20, 25).apply(crossing()), SLOW, **QUICK)
    assert (effect.difference, effect.judgement.base_gain) == ((0, 0), (0, 2000))


def test_pins_bind_the_base_too_and_a_broken_one_is_named():
    closed = c.LimitPlace("AWAY", 11, 12).apply(crossing())
    effect = what_if(crossing(), closed, SLOW, pins=Pins(freeze_day=8), **QUICK)
    assert effect.base.shipments == SLOW and effect.difference == (0, 2000)
    assert "SHIP" in effect.changed.broken_pins[0]


def test_a_plan_follows_its_units_to_their_new_names():
    fleet = crossing(assets=(ship(count=2),), requirements=(cargo(quantity=2000.0),))
    delayed = c.DelayLift("SHIP", 3, 1).apply(fleet)
    plan = (*SLOW, replace(SLOW[0], asset="SHIP-later"))
    assert check_plan(delayed, plan).valid and check_plan(fleet, translated(plan, delayed, fleet)).valid


def scored(lateness, undelivered=0.0, **more):
    result = as_result(crossing(), SLOW, Objective.LATENESS)
    return replace(
        result, measures=replace(result.measures, lateness=lateness, undelivered=undelivered), **more
    )


@pytest.mark.parametrize(
    ("changed", "earlier", "certainty"),
    [
        (scored(1040), (0, 40), Certainty.UNCLEAR),
        (scored(1500), (0, 520), Certainty.SETTLED),
        (scored(1500), (0, 900), Certainty.MOVING),
        (scored(1500), None, Certainty.MOVING),
        (scored(200, undelivered=5), (5, -800), Certainty.UNCLEAR),
        (scored(200, undelivered=50), (50, 0), Certainty.SETTLED),
        (scored(1040, bound=1010), (0, 40), Certainty.SETTLED),
        (scored(1040, status=Status.OPTIMAL), (0, 40), Certainty.SETTLED),
    ],
)
def test_an_effect_says_how_settled_it_is(changed, earlier, certainty):
    assert judge(scored(1000, bound=900), changed, (10, 50), earlier).certainty is certainty


def test_limits_are_given_only_where_no_plan_could_miss_fewer_tons():
    base = scored(1000, bound=900)
    assert judge(base, scored(1500, bound=1200), (0, 0), None).limits == (200, 600)
    assert judge(base, scored(1500, undelivered=5, bound=1200), (0, 0), None).limits is None


def test_cargo_left_behind_is_never_said_to_cut_lateness():
    before, after = scored(1000).measures, scored(200, undelivered=50).measures
    said = finding(Display(), Objective.LATENESS, before, after, Judgement(Certainty.SETTLED))
    assert said == "cargo not moved rises by 50 tons"


def test_orders_say_what_each_ship_does_instead_and_which_cargo_moves():
    fleet = crossing(assets=(ship(count=2),), requirements=(cargo(quantity=2000.0),))
    base = checked(fleet, voyage(), voyage(load=12, unload=17))
    other = checked(fleet, voyage(load=3, unload=8), voyage(tons=600.0, unit=2))
    assert order_rows(base, other) == [
        ("SHIP #2", "Add", "HOME (day 2) → AWAY (day 7)", ""),
        ("SHIP #1", "Cancel", "", "HOME (day 12) → AWAY (day 17)"),
        ("SHIP #1", "Retime", "HOME (day 3) → AWAY (day 8)", "HOME (day 2) → AWAY (day 7)"),
    ]
    assert move_rows(base, other) == [("R1", "2,000 tons", "SHIP #1", "SHIP #1, SHIP #2 and nothing")]
    assert order_rows(base, base) == move_rows(base, base) == []


def test_the_command_writes_both_plans_and_the_effect(tmp_path, capsys):
    base, out, outages = tmp_path / "base", tmp_path / "out", tmp_path / "outages.csv"
    deploy_core.write_result(crossing(), as_result(crossing(), SLOW, Objective.LATENESS), base)
    outages.write_text("place,first_day,last_day,capacity\nAWAY,1,11,0\n")

    def command(scenario, *changed):
        rest = ["--plan", base / "shipments.csv", "--iterations", 300, "--time-limit", 1, "--out", out]
        return main([*map(str, ["what-if", scenario, "--changed", *changed, *rest])])

    assert command(base / "scenario", base / "scenario", outages) == 0
    assert "lateness rises by 3,000 ton-days" in capsys.readouterr().out
    effect = json.loads((out / "effect.json").read_text())
    assert (effect["effect"]["value"], effect["certainty"], effect["base_improved"]) == (3000, "proven", True)
    for side, key in ("base", "base"), ("what-if", "what_if"):
        check = check_plan(read_scenario(out / side / "scenario"), read_plan(out / side / "shipments.csv"))
        assert check.valid and check.measures.lateness == effect[key]["value"]
    assert command(out / "what-if" / "scenario", base / "scenario") == 1
    assert command(base / "scenario", outages) == 2
