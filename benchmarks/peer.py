"""Our search beside PyVRP, on cases of whole cargoes: `python -m benchmarks.peer CASE... [--seconds S] [--seeds N]`.

Needs the `peers` extra. A case suits if every requirement is one item that goes from port to port, and no port has
limits. Each side gets one core, and its plan must pass the checker. The figures are tons of shortfall.
"""

import argparse
import math
from statistics import median_low
from typing import Any

from pyvrp import Model
from pyvrp.stop import MaxRuntime

from deploy_core import Scenario, Shipment, check_plan, make_plan, read_scenario
from deploy_core.scenario.compatibility import may_carry

DAY = 1000  # time units; a day late must weigh about as much as a prize, or PyVRP keeps to late routes


def peer_model(scenario: Scenario) -> Any:
    """Each cargo is an optional pickup and delivery, with its weight as the prize. Routes end anywhere."""
    model = Model()
    zero = min(
        [row.available_day for row in scenario.assets] + [row.available_day for row in scenario.requirements]
    )
    # A location is a port and the cargo type loaded there, so that an asset can be barred from it.
    examples = {(cargo.origin, cargo.cargo_type): cargo for cargo in scenario.requirements}
    keys = [*examples, *((port.id, None) for port in scenario.ports)]
    locations = {key: model.add_location(0, 0) for key in keys}
    anywhere = model.add_location(0, 0)
    end = model.add_depot(anywhere)
    for asset in scenario.assets:
        profile = model.add_profile()
        for (start, _), here in locations.items():
            profile.add_edge(here, anywhere, 0, 0)
            for key, there in locations.items():
                days = 0 if key[0] == start else scenario.network.travel_days(asset, start, key[0])
                if here is not there:
                    barred = key in examples and not may_carry(asset, examples[key])
                    days = scenario.horizon - zero + 1 if barred or days is None else days
                    profile.add_edge(here, there, days, days * DAY)
        model.add_vehicle_type(
            asset.count,
            [math.floor(asset.capacity)],
            model.add_depot(locations[asset.location, None]),
            end,
            tw_early=(asset.available_day - zero) * DAY,
            profile=profile,
        )
    for cargo in scenario.requirements:
        due, tons = (
            scenario.horizon if cargo.required_day is None else cargo.required_day,
            math.ceil(cargo.quantity),
        )
        model.add_shipment(
            locations[cargo.origin, cargo.cargo_type],
            locations[cargo.destination, None],
            pickup_tw_early=(cargo.available_day - zero) * DAY,
            delivery_tw_late=(due - zero) * DAY,
            amount=[tons],
            prize=tons,
            required=False,
        )
    return model, zero


def peer_plan(scenario: Scenario, seconds: float, seed: int) -> list[Shipment]:
    model, zero = peer_model(scenario)
    plan, sailing = [], dict.fromkeys(scenario.asset_by_id, 0)
    for route in model.solve(MaxRuntime(seconds), seed=seed, display=False).best.routes():
        asset, loaded = scenario.assets[route.vehicle_type()], {}
        sailing[asset.id] += 1
        for activity in route:
            day = activity.start_time // DAY + zero
            if activity.is_pickup():
                loaded[activity.idx] = day
            elif activity.is_shipment():
                cargo = scenario.requirements[activity.idx]
                plan.append(
                    Shipment(
                        requirement=cargo.id,
                        quantity=cargo.quantity,
                        asset=asset.id,
                        unit=sailing[asset.id],
                        depart_day=loaded[activity.idx],
                        poe=cargo.origin,
                        load_day=loaded[activity.idx],
                        pod=cargo.destination,
                        unload_day=day,
                        arrive_day=day,
                    )
                )
    return plan


def _cell(scenario: Scenario, plans: list[Any]) -> str:
    checks = [check_plan(scenario, plan) for plan in plans]
    if faults := [fault for check in checks for fault in check.faults]:
        return f"invalid: {faults[0].message}"
    tons = [check.measures.shortfall for check in checks]
    return f"{median_low(tons):,.0f} ({min(tons):,.0f} to {max(tons):,.0f})"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="+")
    parser.add_argument("--seconds", type=float, default=10.0)
    parser.add_argument("--seeds", type=int, default=3)
    args = parser.parse_args()
    print("| Case | Ours | PyVRP |\n|---|--:|--:|")
    for case in args.cases:
        scenario, seeds = read_scenario(case), range(args.seeds)
        ours = [
            make_plan(scenario, "shortfall", time_limit=args.seconds, seed=n, workers=1).shipments
            for n in seeds
        ]
        theirs = [peer_plan(scenario, args.seconds, seed) for seed in seeds]
        print(f"| `{scenario.name}` | {_cell(scenario, ours)} | {_cell(scenario, theirs)} |", flush=True)


if __name__ == "__main__":
    main()
