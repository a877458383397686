"""Says which units cannot keep to their pinned journeys, and why."""

from collections import defaultdict
from dataclasses import replace

from deploy_core.plan import Plan, check_plan
from deploy_core.plan.hindsight import unnumbered
from deploy_core.plan.journeys import Journey, legs_of
from deploy_core.plan.measures import throughput
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.scenario import Scenario


def broken_pins(scenario: Scenario, wanted: list[Journey], kept: list[Journey]) -> tuple[str, ...]:
    """A sentence for each unit that loses pinned cargo. A call put off by some hours loses none."""
    tons: dict[Plan, float] = defaultdict(float)
    for sign, journeys in (1, wanted), (-1, kept):
        for journey in journeys:
            bare = (
                replace(x, quantity=0.0, load_hour=None, unload_hour=None, journey=None) for x in journey.legs
            )
            tons[tuple(bare)] += sign * journey.quantity
    lost: dict[tuple[str, int], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for legs, gap in tons.items():
        if gap > TOLERANCE:
            lost[legs[-1].asset or "", legs[-1].unit or 0][legs[-1].requirement] += gap
    return tuple(
        _broken_pin(
            scenario,
            unit,
            [x for x in wanted if (x.legs[-1].asset or "", x.legs[-1].unit or 0) == unit],
            cargo,
        )
        for unit, cargo in sorted(lost.items())
    )


def _broken_pin(
    scenario: Scenario, unit: tuple[str, int], pinned: list[Journey], lost: dict[str, float]
) -> str:
    (asset, number), names = unit, sorted(lost)
    single = asset in scenario.asset_by_id and scenario.asset_by_id[asset].count == number == 1
    who = "Cargo going by land" if not asset else asset if single else f"{asset} #{number}"
    listed = ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")
    tons, cause = sum(lost.values()), _cause(scenario, pinned)
    return f"{who} cannot keep to its schedule for {tons:,.0f} tons ({listed}). {cause}"


def _cause(scenario: Scenario, journeys: list[Journey]) -> str:
    known = tuple(
        x
        for x in legs_of(journeys)
        if x.requirement in scenario.requirement_by_id and {x.poe, x.pod} <= {None, *scenario.port_by_id}
    )
    for place, day in sorted(throughput(scenario, known), key=lambda key: key[1]):
        if scenario.capacity(place, day) == 0:
            return f"{scenario.place(place).name or place} is closed on day {day}."
    faults = check_plan(scenario, legs_of(journeys)).faults
    return unnumbered(faults[0].message) if faults else "It cannot make those calls, or they have no room."
