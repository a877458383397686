"""A random plan, with a scenario cut to fit it exactly. Any limit that a bound overstates then shows."""

import random
from collections import Counter
from dataclasses import replace
from itertools import accumulate, permutations
from math import ceil

from deploy_core.plan import Shipment
from deploy_core.plan.calls import calls_of
from deploy_core.plan.ground import link_tons
from deploy_core.plan.measures import berth_hours_used, throughput
from deploy_core.plan.shipment import by_unit
from deploy_core.scenario import GroundLink, Lane, Outage, Port, Scenario, Settings, Site
from tests.cases import cargo, ship


def tight_plan(seed, most_late=0, real_lift=False):
    """Several calls a voyage, cargo both ways, short cuts, waits ashore, and some cargo by land.

    With `real_lift`: hours, range, hubs, whole items, seats, earliest days and limits on roads.
    """
    rng, zero = random.Random(seed), seed % 3 * 9 - 9
    scenario = _places_and_fleet(rng, zero, 1 + seed % 2, real_lift)
    rows, plan, ground, transfers = [], [], scenario.network.ground_days, {}

    def add(origin, depart, destination, arrive, required, *legs):
        tons, name = rng.choice([5, 20, 33.5]), f"R{len(rows):02}"
        if real_lift:
            required |= rng.choice([{}, {"items": rng.randint(1, 3)}, {"passengers": 10}])
        rows.append(
            cargo(
                name, origin=origin, destination=destination, quantity=tons, area=tons * rng.choice([0, 3, 9]),
                available_day=depart - rng.choice([0, 0, 2]), required_day=arrive - rng.randint(0, most_late),
                urgency=rng.choice([0, 1, 2, 3, 5]), **required,
            )
        )  # fmt: skip
        legs[0]["depart_day"], legs[-1]["arrive_day"] = depart, arrive
        plan.extend(
            Shipment(requirement=name, quantity=tons, journey=name * (len(legs) > 1) or None, **x)
            for x in legs
        )

    def near(port):
        return rng.choice([port, *(site.id for site in scenario.sites if ground(site.id, port) is not None)])

    def lift(*legs):
        poe, load, pod, unload = legs[0]["poe"], legs[0]["load_day"], legs[-1]["pod"], legs[-1]["unload_day"]
        origin, destination = near(poe), near(pod)
        modes = {scenario.port_by_id[leg["poe"]].mode for leg in legs}
        mode = modes.pop() if len(modes) == 1 else "any"
        required = rng.choice([{"mode": mode}, {"poe": poe, "pod": pod}, {"pod": pod}, {}])
        if real_lift:
            required |= rng.choice([{}, {"earliest_load_day": load}, {"earliest_unload_day": unload}])
        depart = load - ground(origin, poe) - rng.choice([0, 0, 1])
        arrive = unload + ground(pod, destination) + rng.choice([0, 0, 1])
        add(origin, depart, destination, arrive, required, *map(dict, legs))

    legs = [
        leg
        for asset in scenario.assets
        for unit in range(asset.count)
        for leg in _legs(scenario, asset, unit + 1, rng)
    ]
    while legs:
        first = legs.pop(0)
        waits = [
            (leg["load_day"] - first["unload_day"] - days, number)
            for number, leg in enumerate(legs)
            if (days := ground(first["pod"], leg["poe"])) is not None
        ]
        wait, number = min(((wait, number) for wait, number in waits if wait > 0), default=(0, 0))
        if real_lift and wait and rng.random() < 0.7:
            transfers[first["pod"]] = min(wait, transfers.get(first["pod"], wait))
            lift(first, legs.pop(number))
        else:
            lift(first)
    origin = near(end := scenario.ports[0].id)
    add(origin, zero, end, zero + ground(origin, end), {}, {})
    ports = tuple(replace(port, transfer_days=transfers.get(port.id)) for port in scenario.ports)
    scenario = replace(scenario, requirements=tuple(rows), ports=ports)
    return _cut_to(scenario, tuple(plan), rng, real_lift), tuple(plan)


def _places_and_fleet(rng, zero, most_units, real_lift):
    ports = [Port(id=f"P{n}", mode="sea") for n in range(rng.randint(2, 5))]
    ports += [Port(id=f"F{n}", mode="air") for n in range(rng.choice([0, 3 if real_lift else 2]))]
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
    )

    def asset(number):
        home = rng.choice(ports)
        plain = ship(
            f"A{number}",
            mode=home.mode,
            location=home.id,
            count=rng.randint(1, most_units),
            available_day=zero + rng.randint(0, 3),
            speed=rng.choice([10, 25]) if home.mode == "sea" else 100,
            activation_cost=rng.choice([0, 90]),
            daily_cost=rng.choice([1, 7]),
        )
        if not real_lift:
            return plain
        timed = replace(
            plain, turnaround_hours=rng.choice([None, 1.5, 4, 12, 26]), hours_per_day=rng.choice([9, 24])
        )
        short = replace(timed, range=480)
        pairs = permutations([port.id for port in ports if port.mode == home.mode], 2)
        return short if all(scenario.network.route(short, *pair) for pair in pairs) else timed

    # A lone unit has none to borrow room from.
    return replace(scenario, assets=tuple(map(asset, range(rng.randint(1, 3) if most_units > 1 else 1))))


def _legs(scenario, asset, unit, rng):
    """A unit hurries from call to call. Each call works cargo, so that it counts as a short cut."""
    calls, here, time = [], asset.location, 24 * asset.available_day
    while len(calls) < (9 if asset.timed else 5) or len({port for _, port in calls}) < 2:
        there = rng.choice([here, *(port.id for port in scenario.ports if port.mode == asset.mode)])
        route = scenario.network.route(asset, here, there)
        time += (
            route.gap_hours(asset, first=not calls)
            if asset.timed
            else 24 * max(bool(calls), route.days(asset))
        )
        calls.append((time, here := there))
    for call in calls:
        others = [other for other in calls if other[1] != call[1]]
        other = rng.choice([rng.choice(others), min(others, key=lambda other: abs(other[0] - call[0]))])
        leg = {"asset": asset.id, "unit": unit}
        for (time, port), end, step in zip(
            sorted([call, other]), ("poe", "pod"), ("load", "unload"), strict=True
        ):
            leg |= {
                end: port,
                f"{step}_day": int(time // 24),
                f"{step}_hour": time % 24 if asset.timed else None,
            }
        yield leg


def _cut_to(scenario, plan, rng, real_lift):
    def fitted(asset):
        units = [calls_of(rows) for (name, _), rows in by_unit(plan).items() if name == asset.id]

        def peak(column):
            def size(row):
                return getattr(scenario.requirement_by_id[row.requirement], column)

            changes = (
                [sum(map(size, c.loaded)) - sum(map(size, c.unloaded)) for c in calls] for calls in units
            )
            return max(max(accumulate(steps)) for steps in changes)

        handled = Counter()
        for number, calls in enumerate(units):
            for call in calls:
                handled[number, call.day] += call.handled
        return replace(
            asset,
            capacity=peak("quantity"),
            area=rng.choice([None, peak("area")]),
            seats=rng.choice([None, peak("passengers")]) if real_lift else None,
            handling_rate=rng.choice([None, max(handled.values())]),
        )

    tons, hours, roads = (
        throughput(scenario, plan),
        berth_hours_used(scenario, plan),
        link_tons(scenario, plan),
    )
    limited = {place.id for place in scenario.places if rng.random() < 0.6}

    def closed(place):
        return replace(place, capacity=0.0) if place.id in limited else place

    def with_berths(port):
        most = max((used for (at, _), used in hours.items() if at == port.id), default=0)
        berths = ceil(most / 24)
        # A whole-day call takes the open hours, so they can be cut only where every call is timed.
        all_timed = all(asset.timed for asset in scenario.assets if asset.mode == port.mode)
        return replace(port, berths=berths, open_hours=most / berths if berths and all_timed else 24)

    def with_capacity(link):
        used = (used for (ends, _), used in roads.items() if set(ends) == {link.start, link.end})
        return replace(link, capacity=max(used, default=0)) if real_lift and rng.random() < 0.7 else link

    return replace(
        scenario,
        assets=tuple(map(fitted, scenario.assets)),
        ports=tuple(with_berths(closed(port)) for port in scenario.ports),
        sites=tuple(map(closed, scenario.sites)),
        ground=tuple(map(with_capacity, scenario.ground)),
        # These places are open only on the days, and for the tons, that the plan needs.
        outages=tuple(
            Outage(place=place, first_day=day, last_day=day, capacity=used)
            for (place, day), used in tons.items()
            if place in limited
        ),
        settings=Settings(
            horizon=max(row.arrive_day for row in plan if row.arrive_day is not None) + rng.choice([0, 4])
        ),
    )
