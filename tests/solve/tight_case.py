"""A random plan, with a scenario cut to fit it exactly. Any limit that a bound overstates then shows."""

import random
from dataclasses import replace
from itertools import accumulate, permutations

from deploy_core.plan import Shipment
from deploy_core.plan.calls import calls_of
from deploy_core.plan.measures import berths_used, throughput
from deploy_core.plan.shipment import by_unit
from deploy_core.scenario import GroundLink, Lane, Outage, Port, Scenario, Settings, Site
from tests.cases import cargo, ship


def tight_plan(seed, most_late=0):
    """Several calls a voyage, cargo both ways, short cuts, waits ashore, and some cargo by land."""
    rng, zero = random.Random(seed), seed % 3 * 9 - 9
    ports = [Port(id=f"P{n}", mode="sea") for n in range(rng.randint(2, 5))]
    ports += [Port(id=f"F{n}", mode="air") for n in range(rng.choice([0, 2]))]
    sites = [Site(id=f"S{n}") for n in range(2)]
    scenario = Scenario(
        ports=tuple(ports),
        sites=tuple(sites),
        lanes=tuple(
            Lane(start=a.id, end=b.id, miles=rng.choice([50, 240, 480, 1400]))
            for a, b in permutations(ports, 2)
            if a.mode == b.mode
        ),
        ground=tuple(
            GroundLink(start=rng.choice(sites).id, end=port.id, mode="truck", days=rng.randint(0, 3))
            for port in ports
        ),
        assets=tuple(
            ship(
                f"A{n}",
                mode=(home := rng.choice(ports)).mode,
                location=home.id,
                count=rng.randint(1, 1 + seed % 2),
                available_day=zero + rng.randint(0, 3),
                speed=rng.choice([10, 25]) if home.mode == "sea" else 100,
                activation_cost=rng.choice([0, 90]),
                daily_cost=rng.choice([1, 7]),
            )
            for n in range(rng.randint(1, 3) if seed % 2 else 1)  # a lone unit has none to borrow room from
        ),
    )
    rows, plan, ground = [], [], scenario.network.ground_days

    def add(origin, depart, destination, arrive, required, **journey):
        tons, name = rng.choice([5, 20, 33.5]), f"R{len(rows):02}"
        rows.append(
            cargo(
                name, origin=origin, destination=destination, quantity=tons, area=tons * rng.choice([0, 3, 9]),
                available_day=depart - rng.choice([0, 0, 2]), required_day=arrive - rng.randint(0, most_late),
                urgency=rng.choice([0, 1, 2, 3, 5]), **required,
            )
        )  # fmt: skip
        plan.append(
            Shipment(requirement=name, quantity=tons, depart_day=depart, arrive_day=arrive, **journey)
        )

    def near(port):
        return rng.choice([port, *(site.id for site in sites if ground(site.id, port) is not None)])

    for asset in scenario.assets:
        for unit in range(1, asset.count + 1):
            calls, here, day = [], asset.location, asset.available_day
            while len(calls) < 5 or len({port for port, _ in calls}) < 2:
                there = rng.choice([here, *(port.id for port in ports if port.mode == asset.mode)])
                day += max(bool(calls), scenario.network.travel_days(asset, here, there))
                calls.append((here := there, day))
            for call in calls:  # each call works cargo, so that it counts as a short cut
                other = rng.choice([other for other in calls if other[0] != call[0]])
                (poe, load), (pod, unload) = sorted([call, other], key=lambda at: at[1])
                origin, destination = near(poe), near(pod)
                required = rng.choice([{"mode": asset.mode}, {"poe": poe, "pod": pod}, {"pod": pod}, {}])
                add(
                    origin, load - ground(origin, poe) - rng.choice([0, 0, 1]),
                    destination, unload + ground(pod, destination) + rng.choice([0, 0, 1]),
                    required, asset=asset.id, unit=unit, poe=poe, load_day=load, pod=pod, unload_day=unload,
                )  # fmt: skip
    origin = near(ports[0].id)
    add(origin, zero, ports[0].id, zero + ground(origin, ports[0].id), {})
    return _cut_to(replace(scenario, requirements=tuple(rows)), tuple(plan), rng), tuple(plan)


def _cut_to(scenario, plan, rng):
    def fitted(asset):
        units = [calls_of(rows) for (name, _), rows in by_unit(plan).items() if name == asset.id]

        def peak(size):
            changes = (
                [sum(map(size, c.loaded)) - sum(map(size, c.unloaded)) for c in calls] for calls in units
            )
            return max(max(accumulate(steps)) for steps in changes)

        return replace(
            asset,
            capacity=peak(lambda row: row.quantity),
            area=rng.choice([None, peak(lambda row: scenario.requirement_by_id[row.requirement].area)]),
            handling_rate=rng.choice([None, max(call.handled for calls in units for call in calls)]),
        )

    tons, berths = throughput(scenario, plan), berths_used(plan)
    limited = {place.id for place in scenario.ports + scenario.sites if rng.random() < 0.6}

    def closed(place):
        return replace(place, capacity=0.0) if place.id in limited else place

    return replace(
        scenario,
        assets=tuple(map(fitted, scenario.assets)),
        ports=tuple(
            replace(
                closed(port), berths=max((n for (at, _), n in berths.items() if at == port.id), default=0)
            )
            for port in scenario.ports
        ),
        sites=tuple(map(closed, scenario.sites)),
        # These places are open only on the days, and for the tons, that the plan needs.
        outages=tuple(
            Outage(place=place, first_day=day, last_day=day, capacity=used)
            for (place, day), used in tons.items()
            if place in limited
        ),
        settings=Settings(horizon=max(row.arrive_day for row in plan) + rng.choice([0, 4])),
    )
