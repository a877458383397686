"""Hand-sized scenarios, each with one thing wrong."""

from dataclasses import replace

from deploy_core.scenario import GroundLink, Lane, Outage, Port, Settings, Site
from tests.cases import cargo, crossing, ship


def ports(**home):
    return Port(id="HOME", mode="sea", **home), Port(id="AWAY", mode="sea")


def due(day, *names, **changes):
    return tuple(cargo(name, required_day=day, **changes) for name in names or ["R1"])


def with_port(scenario, port, *lanes, ground=()):
    links = tuple(GroundLink(start=site, end=port.id, mode="truck", days=1) for site in ground)
    return replace(
        scenario, ports=(*scenario.ports, port), lanes=scenario.lanes + lanes, ground=scenario.ground + links
    )


def with_airlift(scenario, count=1):
    scenario = with_port(scenario, Port(id="BASE", mode="air"), ground=["FORT"])
    scenario = with_port(
        scenario, Port(id="STRIP", mode="air"), Lane(start="BASE", end="STRIP", miles=1200), ground=["CAMP"]
    )
    jet = ship("JET", mode="air", location="BASE", speed=400.0, count=count)
    return replace(scenario, assets=(*scenario.assets, jet))


TWO_SHIPS = (ship(count=2),)

NO_ASSET = crossing(assets=(ship(cargo_types=frozenset({"fuel"})),))
NO_PORT = crossing(ports=ports(asset_types=frozenset({"barge"})))
NO_ROAD = crossing(ground=crossing().ground[:1])
NO_EQUIPMENT = crossing(
    requirements=(cargo(equipment=frozenset({"crane"})),), ports=ports(equipment=frozenset({"crane"}))
)
NO_LANE = crossing(lanes=())
NO_LAND_ROUTE = crossing(requirements=(cargo(mode="land"),))
DUE_TOO_SOON = crossing(requirements=due(6))
SHIP_NOT_READY = crossing(assets=(ship(available_day=7),))
CLOSED = crossing(outages=(Outage(place="AWAY", first_day=6, last_day=11, capacity=0.0),))
SHORT_HORIZON = crossing(settings=Settings(horizon=5))
TOO_BIG = crossing(ports=ports(capacity=200.0))
FEW_SHIPS = crossing(requirements=due(10, "R1", "R2"))
FEW_AIRCRAFT = with_airlift(crossing(requirements=due(4, "R1", "R2", mode="air")))
FULL_PORT = crossing(requirements=due(8, "R1", "R2"), assets=TWO_SHIPS, ports=ports(capacity=1000.0))
ONE_BERTH = crossing(requirements=due(8, "R1", "R2"), assets=TWO_SHIPS, ports=ports(berths=1))
FULL_SITE = crossing(
    requirements=due(8, "R1", "R2"),
    assets=TWO_SHIPS,
    sites=(Site(id="FORT"), Site(id="CAMP", capacity=1000.0)),
)
FAR_PORT_REQUIRED = with_port(
    crossing(requirements=(cargo(pod="FAR"),)),
    Port(id="FAR", mode="sea"),
    Lane(start="HOME", end="FAR", miles=4800),
    ground=["CAMP"],
)
SEA_REQUIRED = with_airlift(crossing(requirements=due(5, mode="sea")))
