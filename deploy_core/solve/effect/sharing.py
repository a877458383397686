"""Offering one search's plan to another. Nothing here needs a solver."""

from dataclasses import replace

from deploy_core.plan import Objective, Plan, check_plan
from deploy_core.plan.shipment import TOLERANCE, by_unit
from deploy_core.scenario import Asset, Scenario
from deploy_core.solve.result import DEFAULT_SOLVER, Method, Result, Status, StopReason


def best_of(latest: Result, earlier: Result) -> Result:
    """Of two results for one problem: the better plan, with all that either has proven. A tie keeps the earlier."""
    best = min(earlier, latest, key=lambda result: (result.missed, result.value))
    # A bound covers every plan that misses no more than its own result does, and so covers the better one.
    bounds = [result.bound for result in (latest, earlier) if result.bound is not None]
    return replace(
        latest,
        shipments=best.shipments,
        measures=best.measures,
        status=Status.OPTIMAL if Status.OPTIMAL in (latest.status, earlier.status) else Status.FEASIBLE,
        bound=min(max(bounds), best.value) if bounds else None,
    )


def as_result(scenario: Scenario, plan: Plan, objective: Objective) -> Result | None:
    """A result that claims nothing. None if the plan breaks a rule, or has late cargo where none may go."""
    check = check_plan(scenario, plan)
    late = check.measures.shortfall - check.measures.undelivered
    if not check.valid or (objective.on_time_only and late > TOLERANCE):
        return None
    return Result(
        objective=objective,
        shipments=plan,
        measures=check.measures,
        status=Status.FEASIBLE,
        bound=None,
        seconds=0.0,
        method=Method.OPTIMIZE,
        solver=DEFAULT_SOLVER,
        seed=0,
        stop_reason=StopReason.FINISHED,
    )


def adopted(scenario: Scenario, held: Result, plan: Plan) -> Result | None:
    """`held`, with the plan in place of its own if that is better. None if the plan does not work here."""
    offered = as_result(scenario, plan, held.objective)
    if offered and (offered.missed, offered.value) < (held.missed, held.value):
        return replace(held, shipments=plan, measures=offered.measures)
    return offered and held


def translated(plan: Plan, source: Scenario, target: Scenario) -> Plan:
    """The plan in the target's terms: without cargo that it lacks, and with idle units in place of lost ones.

    Delaying part of a fleet gives those units a new name, and losing some takes the highest numbers.
    """

    def kind(asset: Asset) -> Asset:
        return replace(asset, id="", count=0, available_day=0)

    plan = tuple(shipment for shipment in plan if shipment.requirement in target.requirement_by_id)
    used, stand_ins = set(by_unit(plan)), {}
    for name, number in sorted(used):
        lost, now = source.asset_by_id.get(name), target.asset_by_id.get(name)
        if lost and not (now and number <= now.count):
            alike = sorted((a for a in target.assets if kind(a) == kind(lost)), key=lambda a: a.available_day)
            idle = ((a.id, n) for a in alike for n in range(1, a.count + 1) if (a.id, n) not in used)
            if unit := next(idle, None):
                stand_ins[name, number] = unit
                used.add(unit)
    return tuple(
        replace(x, asset=unit[0], unit=unit[1])
        if (unit := stand_ins.get((x.asset or "", x.unit or 0)))
        else x
        for x in plan
    )
