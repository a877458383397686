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


def airlift(*fleet, requirements=None, strip=None, miles=1200, road=None):
    """FORT -1 day- BASE -3 hours by air- STRIP -1 day- CAMP. Thirty tons, which can arrive on day 3."""
    return crossing(
        requirements=requirements or (cargo(quantity=30.0),),
        assets=fleet or (jet(),),
        ports=(Port(id="BASE", mode="air"), Port(id="STRIP", mode="air", **strip or {})),
        ground=(
            GroundLink(start="FORT", end="BASE", mode="truck", days=1),
            GroundLink(start="STRIP", end="CAMP", mode="truck", days=1, capacity=road),
        ),
        lanes=(Lane(start="BASE", end="STRIP", miles=miles),),
    )


def jet(id="JET", **changes):
    fields = {"mode": "air", "location": "BASE", "speed": 400.0, "capacity": 30.0, "turnaround_hours": 4.0}
    return ship(id, **fields | changes)


def with_stop(scenario, **port):
    lanes = (Lane(start=end, end="STOP", miles=700) for end in ("BASE", "STRIP"))
    return with_port(scenario, Port(id="STOP", mode="air", **port), *lanes)


def island(*requirements, transfer_days=None, boats=1):
    """The ship is too deep for AWAY. The boats work only between AWAY and MID, which is a day from it."""
    boat = ship("BOAT", location="MID", count=boats, draught=8.0, ports=frozenset({"MID", "AWAY"}))
    return crossing(
        requirements=requirements or due(12),
        assets=(ship(capacity=5000.0, draught=30.0, count=2), boat),
        ports=(
            Port(id="HOME", mode="sea"),
            Port(id="MID", mode="sea", transfer_days=transfer_days),
            Port(id="AWAY", mode="sea", depth=12.0),
        ),
        lanes=(Lane(start="HOME", end="MID", miles=960), Lane(start="MID", end="AWAY", miles=240)),
    )


TANK, PEOPLE = cargo(quantity=120.0, items=2), cargo(quantity=20.0, passengers=100)
TWO_LOADS = due(3, "R1", "R2", quantity=30.0)

OUT_OF_RANGE = airlift(jet(range=1000.0), jet("PROP", range=600.0))
NO_FUEL = airlift(jet(range=2000.0), strip={"fuel": "no"})
STARTS_TOO_FAR = with_port(
    airlift(jet(range=1500.0, location="FAR")),
    Port(id="FAR", mode="air"),
    Lane(start="FAR", end="BASE", miles=2000),
)
STOP_CLOSED = replace(
    with_stop(airlift(jet(range=1000.0))),
    outages=(Outage(place="STOP", first_day=0, last_day=12, capacity=0.0),),
)
SHORT_RUNWAY = airlift(jet(runway=5000.0), jet("HEAVY", runway=9000.0), strip={"runway": 3000.0})
SHALLOW = island()
HEAVY_ITEM = airlift(
    *(jet(), jet("PROP", capacity=15.0), jet("HEAVY", capacity=80.0, runway=9000.0)),
    requirements=(TANK,),
    strip={"runway": 6000.0},
)
BULKY_ITEM = airlift(jet(area=300.0), requirements=(cargo(quantity=20.0, items=2, area=900.0),))
NO_SEATS = airlift(jet(seats=0), requirements=(PEOPLE,))
NO_SEATS_NOR_RUNWAY = airlift(jet(seats=0, runway=5000.0), requirements=(PEOPLE,), strip={"runway": 3000.0})
WEAK_ROAD = airlift(jet(capacity=80.0), requirements=(TANK,), road=40.0)
NO_PARKING = airlift(strip={"berths": 0})
SHORT_DAY = airlift(strip={"berths": 1, "open_hours": 3.0})
LITTLE_PARKING = airlift(
    jet(count=9), requirements=due(3, quantity=200.0), strip={"berths": 1, "open_hours": 10.0}
)
PARKING_TAKEN = airlift(jet(count=2), requirements=TWO_LOADS, strip={"berths": 1, "open_hours": 6.0})
NARROW_ROAD = airlift(requirements=due(4, quantity=30.0), road=10.0)
ROAD_TAKEN = airlift(jet(count=2), requirements=TWO_LOADS, road=30.0)
NOT_YET_WANTED = with_stop(
    airlift(jet(range=1000.0), requirements=due(6, quantity=30.0, earliest_unload_day=7))
)
SLOW_HUB = island(transfer_days=5)
FEW_BOATS = island(*due(9, "R1", "R2"), transfer_days=1)
# The only boat could go the whole way, but far too slowly for so much.
LONG_WAY_ROUND = replace(
    island(*due(14, quantity=3000.0)),
    assets=(ship(capacity=5000.0, draught=30.0), ship("BOAT", location="MID", draught=8.0)),
)
