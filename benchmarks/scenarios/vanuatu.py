"""An island theatre. The places are real, at approximate coordinates. Their runways and depths are invented."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from benchmarks.scenarios.geography import great_circle
from benchmarks.scenarios.theatres import Place
from deploy_core.scenario import GroundLink, Lane, Port, Scenario, Site

SEA_DETOUR = 1.08  # round reefs and islands


class Base(NamedTuple):
    """A town with a seaport and an airfield."""

    name: str
    latitude: float
    longitude: float
    runway: float = 9000  # feet; 0 is a helicopter pad
    depth: float = 36
    hub: str = ""  # for an outer island, the hub that serves it

    @property
    def id(self) -> str:
        return self.name.upper().replace(" ", "_")

    def port(self, mode: str) -> str:
        return f"{self.id}_{'PORT' if mode == 'sea' else 'FIELD'}"


DEPOTS = (Base("Brisbane", -27.38, 153.15), Base("Auckland", -36.82, 174.74), Base("Honolulu", 21.32, -157.9))
FUEL_STOPS = (Base("Pago Pago", -14.33, -170.71), Base("Nadi", -17.76, 177.44))
HUBS = (Base("Port Vila", -17.73, 168.31, 8500), Base("Luganville", -15.51, 167.19, 6500))
# Small scenarios take only the first few.
ISLANDS = (
    Base("Tanna", -19.5, 169.25, 4000, 14, "Port Vila"),
    Base("Epi", -16.59, 168.16, 0, 10, "Port Vila"),
    Base("Erromango", -18.8, 169.01, 3200, 10, "Port Vila"),
    Base("Tongoa", -16.89, 168.55, 0, 10, "Port Vila"),
    Base("Aneityum", -20.24, 169.78, 3100, 12, "Port Vila"),
    Base("Malekula", -16.09, 167.41, 3300, 14, "Luganville"),
    Base("Ambrym", -16.25, 167.92, 0, 10, "Luganville"),
    Base("Pentecost", -15.87, 168.17, 3100, 10, "Luganville"),
    Base("Ambae", -15.31, 167.97, 0, 12, "Luganville"),
    Base("Vanua Lava", -13.87, 167.55, 3000, 12, "Luganville"),
)


def island_theatre(depots: tuple[Base, ...], hubs: tuple[Base, ...], islands: tuple[Base, ...]) -> Scenario:
    """Places and distances, but no cargo, lift or limits yet."""
    bases = depots + hubs + islands
    ports = [port for base in bases for port in _ports(base, base in hubs)]
    ports += [port for base in FUEL_STOPS for port in _ports(base, False) if port.mode == "air"]
    # A depot is a day from its ports. An island is small enough to cross on the day.
    ground = [
        GroundLink(start=base.id, end=base.port(mode), mode="truck", days=1 if base in depots else 0)
        for base in bases
        for mode in ("sea", "air")
    ]
    where = {port.id: Place(port.id, port.latitude or 0, port.longitude or 0) for port in ports}
    lanes = [
        Lane(start=a.id, end=b.id, miles=round(miles * (SEA_DETOUR if a.mode == "sea" else 1)))
        for a, b in combinations(ports, 2)
        if a.mode == b.mode and (miles := great_circle(where[a.id], where[b.id]))
    ]
    sites = [Site(id=b.id, name=b.name, latitude=b.latitude, longitude=b.longitude) for b in bases]
    return Scenario(ports=tuple(ports), sites=tuple(sites), ground=tuple(ground), lanes=tuple(lanes))


def _ports(base: Base, is_hub: bool) -> Iterator[Port]:
    port = Port(
        id="", mode="", latitude=base.latitude, longitude=base.longitude, transfer_days=1 if is_hub else None
    )
    yield replace(port, id=base.port("sea"), name=f"{base.name} port", mode="sea", depth=base.depth)
    field = replace(port, id=base.port("air"), name=f"{base.name} airfield", mode="air", runway=base.runway)
    yield replace(field, fuel="no", open_hours=12) if base.hub else field
