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


def peer_model(scenario: Scenario) -> Any:
    """Each cargo is an optional pickup and delivery, with its weight as the prize. Routes end anywhere."""
    model = Model()
    zero = min(
        [row.available_day for row in scenario.assets] + [row.available_day for row in scenario.requirements]
    )
    ports = {port.id: model.add_location(0, 0) for port in scenario.ports}
    anywhere = model.add_location(0, 0)
    end = model.add_depot(anywhere)
    for asset in scenario.assets:
        profile = model.add_profile()
        for start, here in ports.items():
            profile.add_edge(here, anywhere, 0, 0)
            for name, there in ports.items():
                if name != start and (days := scenario.network.travel_days(asset, start, name)) is not None:
                    profile.add_edge(here, there, 0, days)
        # After weight, there is a load dimension for each asset: cargo that it may not carry overloads it.
        model.add_vehicle_type(
            asset.count,
            [math.floor(asset.capacity), *(0 if other is asset else 10**9 for other in scenario.assets)],
            model.add_depot(ports[asset.location]),
            end,
            tw_early=asset.available_day - zero,
            profile=profile,
        )
    for cargo in scenario.requirements:
        due, tons = (
            scenario.horizon if cargo.required_day is None else cargo.required_day,
            math.ceil(cargo.quantity),
        )
        model.add_shipment(
            ports[cargo.origin],
            ports[cargo.destination],
            pickup_tw_early=cargo.available_day - zero,
            delivery_tw_late=due - zero,
            amount=[tons, *(0 if may_carry(asset, cargo) else tons for asset in scenario.assets)],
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
            day = activity.start_time + zero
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
