"""A random operation, followed for several days. Each day's result is the next day's base."""

import random
import re
from collections import defaultdict
from dataclasses import replace

import pytest

from deploy_core import Objective, check_plan
from deploy_core.explain.under_way import too_late
from deploy_core.plan import journeys_of
from deploy_core.plan.calls import calls_of
from deploy_core.plan.hindsight import require_in_the_future
from deploy_core.plan.past import Fate, is_aboard, is_loaded
from deploy_core.plan.shipment import by_unit
from deploy_core.scenario import changes as c
from deploy_core.solve.effect.sharing import as_result
from deploy_core.workspace import events
from deploy_core.workspace.jobs.messages import Planning
from deploy_core.workspace.jobs.solving import solve
from deploy_core.workspace.run import Options, Run
from deploy_core.workspace.tasks import as_replan


def first_day(scenario, plan):
    return Run(scenario, as_result(scenario, plan, Objective.LATENESS))


def next_day(base, today, *changes, **options):
    """The changes must fit."""
    terms = replace(base.what_if.as_base(), freeze_day=today - 1).with_changes(*changes)
    options = Options(**{"iterations": 300, "time_limit": 0.02} | options)
    task = as_replan(Planning(c.apply_changes(base.scenario, changes), options, what_if=terms, cores=1), base)
    return task.run_of(solve(task).result, f"day {today}", None)


def some_news(rng, base, today):
    scenario, plan, pins = base.scenario, base.result.shipments, base.what_if.pins
    coming = [x for x in plan if x.asset and x.unload_day >= today]
    if not coming:
        return []
    row = rng.choice([x for x in coming if is_aboard(x, today)] * 3 + coming)
    unit, cargo = (row.asset, row.unit), scenario.requirement_by_id[row.requirement]
    place, days = rng.choice([row.poe, row.pod, cargo.origin, cargo.destination]), rng.randint(1, 3)
    change = rng.choice(
        [
            events.hold_up(scenario, plan, pins, unit, today, days, broken_down=rng.random() < 0.5),
            events.loss(scenario, plan, pins, unit, today),
            events.missed_lift(scenario, unit, cargo.id, today),
            events.withdrawal(scenario, unit, today),
            c.LimitPlace(place, today, today + rng.choice([1, 3, 99])),
            c.LimitPlace(place, today, today + days, 10),
            c.KeepOff(*unit, (cargo.id,)),
            c.PutOn(rng.choice(scenario.assets).id, None, (cargo.id,)),
            c.SendThrough((cargo.id,), rng.choice(scenario.ports).id),
            c.AddLift(row.asset),
            c.ExtendHorizon(9),
            rng.choice([c.DropCargo((cargo.id,)), c.DelayCargo((cargo.id,), 2), c.GrowCargo(None, -20)]),
            rng.choice([c.LoseLift(row.asset, 1), c.DelayLift(row.asset, 2), c.SetBerths(row.poe, 0)]),
        ]
    )
    past = replace(base.own_pins, freeze_day=today - 1).past
    try:
        require_in_the_future(change, scenario, plan, past)
    except c.ChangeError:
        return []
    return [change]


def steps_before(run, today, since):
    """Tons of each departure, loading, unloading and arrival. A loading that was missed since then counts."""
    missed = (x.last for x in run.unfinished if x.fate is Fate.LEFT_BEHIND and x.day > since)
    steps = defaultdict(float)
    for x in (*run.view.work, *missed):
        for day, what in (
            (x.depart_day, "leaves"),
            (x.load_day, (x.asset, x.unit, x.poe)),
            (x.unload_day, (x.pod, x.asset, x.unit)),
            (x.arrive_day, "arrives"),
        ):
            if day is not None and day < today and x.quantity:
                steps[re.sub(r" \(lost with.*", "", x.requirement), day, what] += x.quantity
    return dict(steps)


def check_day(base, run, changes):
    today, plan, since = run.what_if.today, run.result.shipments, base.what_if.today or -99
    assert check_plan(run.scenario, plan).faults == ()
    assert steps_before(run, today, since) == pytest.approx(steps_before(base, today, today), abs=0.03)
    assert too_late(run.scenario, plan, run.view.past) <= run.result.measures.shortfall + 0.03
    gone = {name: run.view.past.tons(Fate.STRANDED).get(name, 0) for name in run.scenario.requirement_by_id}
    for outcome in run.view.outcomes:
        name = outcome.requirement.id
        assert outcome.missed >= gone[name] + run.view.lost.get(name, 0) - 0.03
    if not changes:
        if run.result.objective is base.result.objective is Objective.LATENESS:
            assert (run.result.missed, run.result.value) <= (base.result.missed, base.result.value + 0.02)
        assert run.result.broken_pins == ()
    for pin in run.what_if.pins:
        own = [x for unit, carried in by_unit(plan).items() if pin.covers(*unit) for x in carried]
        if isinstance(pin, c.HoldUp):
            assert all(
                call.day >= pin.day
                for call in calls_of(own)
                if call.day >= pin.today and call.port == pin.port
            )
        elif isinstance(pin, c.LoseUnit):
            assert all(x.unload_day < pin.today for x in own)
        elif isinstance(pin, c.Withdraw):
            assert all(x.load_day < pin.today or x.depart_day is None for x in own)
        elif isinstance(pin, c.KeepOff) and pin in changes:
            new = (
                x for x in journeys_of(plan) if x.requirement in pin.requirements and not is_loaded(x, today)
            )
            assert not {leg for x in new for leg in x.legs}.intersection(own)


def operation(scenario, plan, seed, days=4):
    """Gives each day's run, once it is checked."""
    rng, base = random.Random(seed), first_day(scenario, plan)
    today = min((x.depart_day for x in plan if x.depart_day is not None), default=0)
    objective = rng.choice([Objective.LATENESS, *Objective])
    for _ in range(days):
        today += rng.randint(1, 3)
        changes = some_news(rng, base, today)
        run = next_day(base, today, *changes, objective=objective)
        check_day(base, run, changes)
        yield (base := run)
