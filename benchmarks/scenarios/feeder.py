"""Short sea trade between a hub and the ports around it, in both directions."""

from dataclasses import replace
from random import Random
from statistics import mean

from benchmarks.scenarios.deployment import Size, shares
from benchmarks.scenarios.geography import empty_scenario
from benchmarks.scenarios.theatres import CARIBBEAN
from deploy_core.scenario import Asset, Requirement, Scenario, Settings

READY_BY = 28
PRESSURE = 0.6  # tons sent out, over the tons that direct round trips could carry
INBOUND_SHARE = 0.4
CLASSES = (("feeder", 13, 6_000, 6_000), ("feedermax", 16, 11_000, 10_000))  # knots, tons, daily cost


def feeder(size: Size, random: Random) -> Scenario:
    base = empty_scenario(CARIBBEAN)
    ports = base.ports[: 1 + 2 * size.places_a_side] if size.places_a_side else base.ports
    hub, *spokes = (port.id for port in ports)
    counts = size.ships - size.ships // 3, size.ships // 3
    fleet = [
        Asset(
            id=name.upper(),
            type=name,
            mode="sea",
            count=count,
            location=hub,
            speed=knots,
            capacity=tons,
            activation_cost=10 * cost,
            daily_cost=cost,
        )
        for (name, knots, tons, cost), count in zip(CLASSES, counts, strict=True)
    ]
    days = {spoke: base.network.travel_days(fleet[0], hub, spoke) or 0 for spoke in spokes}
    ready_by = min(READY_BY, size.requirements)
    lift = sum(ships.count * ships.capacity for ships in fleet) * ready_by / (2 * mean(days.values()))
    cargo = []
    for number, tons in enumerate(
        shares(PRESSURE * lift / (1 - INBOUND_SHARE), size.requirements, random), 1
    ):
        spoke, ready = random.choice(spokes), random.randint(1, ready_by)
        origin, destination = (spoke, hub) if random.random() < INBOUND_SHARE else (hub, spoke)
        due = ready + days[spoke] + random.randint(1, 4)
        cargo.append(
            Requirement(
                id=f"R{number:04}",
                origin=origin,
                destination=destination,
                mode="sea",
                available_day=ready,
                required_day=due,
                quantity=tons,
            )
        )
    return Scenario(
        requirements=tuple(cargo),
        assets=tuple(fleet),
        ports=(replace(ports[0], berths=max(2, size.ships // 2)), *ports[1:]),
        lanes=tuple(lane for lane in base.lanes if {lane.start, lane.end} <= {hub, *spokes}),
        settings=Settings(horizon=ready_by + 40),
    )
