"""The rows of a scenario's tables. Weights are short tons; a limit of None is no limit."""

from dataclasses import dataclass
from datetime import date

from deploy_core.scenario.columns import Kind, column

TONS_PER_PASSENGER = 0.2
PASSENGERS = "passengers"  # their cargo type
SHORT_TONS_IN = {
    "short tons": 1.0,
    "tonnes": 1000 / 907.18474,
    "long tons": 1.12,
    "kilograms": 1 / 907.18474,
    "pounds": 1 / 2000,
}
NONE: frozenset[str] = frozenset()
NO_LIMIT = "no limit"


@dataclass(frozen=True, kw_only=True, slots=True)
class Requirement:
    id: str = column(Kind.TEXT, "Names the requirement.")
    origin: str = column(Kind.TEXT, "The site or port where the cargo starts.", refers_to="place")
    destination: str = column(Kind.TEXT, "The site or port where it is wanted.", refers_to="place")
    poe: str | None = column(
        Kind.TEXT, "The port where it must be loaded.", default=None, blank="any port", refers_to="port"
    )
    pod: str | None = column(
        Kind.TEXT, "The port where it must be unloaded.", default=None, blank="any port", refers_to="port"
    )
    mode: str = column(
        Kind.CHOICE, "How it may travel.", default="any", choices=("sea", "air", "land", "any")
    )
    available_day: int = column(Kind.DAY, "The first day it can leave its origin.", default=1)
    required_day: int | None = column(
        Kind.DAY, "The last day it can arrive and be on time.", default=None, blank="no deadline"
    )
    quantity: float = column(Kind.NUMBER, "Its weight.", unit="short tons", least=0)
    area: float = column(
        Kind.NUMBER, "Deck space for the whole quantity.", default=0.0, unit="square feet", least=0
    )
    cargo_type: str = column(Kind.TEXT, "Matched against an asset's cargo types.", default="general")
    equipment: frozenset[str] = column(Kind.LIST, "Needed at both ports.", default=NONE, blank="none")
    urgency: float = column(Kind.NUMBER, "The weight on its lateness.", default=1.0, least=0)
    passengers: int = column(
        Kind.WHOLE, "If it is people, how many. They share its weight, and travel whole.", default=0, least=0
    )
    group: str = column(Kind.TEXT, "The unit or consignment it belongs to.", default="")

    @property
    def area_per_ton(self) -> float:
        return self.area / self.quantity if self.quantity else 0.0

    def people(self, tons: float) -> int:
        """How many passengers so many of its tons are."""
        return round(self.passengers * tons / self.quantity) if self.quantity else 0


@dataclass(frozen=True, kw_only=True, slots=True)
class Asset:
    id: str = column(Kind.TEXT, "Names the ship, aircraft or fleet.")
    mode: str = column(Kind.CHOICE, "Ship or aircraft.", choices=("sea", "air"))
    type: str = column(Kind.TEXT, "Its class, matched against a port's asset types.", default="")
    count: int = column(Kind.WHOLE, "How many identical units there are.", default=1, least=0)
    location: str = column(Kind.TEXT, "The port where it starts.", refers_to="port")
    available_day: int = column(Kind.DAY, "The first day it can work or leave.", default=1)
    speed: float = column(Kind.NUMBER, "Its speed under way.", unit="knots", positive=True)
    hours_per_day: float | None = column(
        Kind.NUMBER,
        "Hours under way in a day.",
        default=None,
        blank="24 at sea, 12 in the air",
        positive=True,
        most=24,
    )
    capacity: float = column(Kind.NUMBER, "The most one unit holds.", unit="short tons", least=0)
    area: float | None = column(
        Kind.NUMBER, "One unit's deck space.", default=None, blank=NO_LIMIT, unit="square feet", least=0
    )
    handling_rate: float | None = column(
        Kind.NUMBER,
        "The most one unit loads plus unloads in a day.",
        default=None,
        blank=NO_LIMIT,
        unit="short tons",
        least=0,
    )
    cargo_types: frozenset[str] = column(Kind.LIST, "What it may carry.", default=NONE, blank="anything")
    ports: frozenset[str] = column(
        Kind.LIST, "Where it may work.", default=NONE, blank="any port", refers_to="port"
    )
    activation_cost: float = column(Kind.NUMBER, "Paid once for each unit used.", default=0.0, least=0)
    daily_cost: float = column(
        Kind.NUMBER, "Paid for each day a unit travels or works.", default=0.0, least=0
    )

    @property
    def miles_per_day(self) -> float:
        return self.speed * (self.hours_per_day or (12 if self.mode == "air" else 24))


def _degrees(meaning: str, most: int) -> float | None:
    degrees: float | None = column(Kind.NUMBER, meaning, default=None, unit="degrees", least=-most, most=most)
    return degrees


@dataclass(frozen=True, kw_only=True, slots=True)
class Port:
    id: str = column(Kind.TEXT, "Names the seaport or airfield. No site may share it.")
    name: str = column(Kind.TEXT, "A fuller name, for display.", default="")
    mode: str = column(Kind.CHOICE, "Seaport or airfield.", choices=("sea", "air"))
    latitude: float | None = _degrees("North of the equator.", 90)
    longitude: float | None = _degrees("East of Greenwich.", 180)
    capacity: float | None = column(
        Kind.NUMBER,
        "The most loaded plus unloaded in a day.",
        default=None,
        blank=NO_LIMIT,
        unit="short tons",
        least=0,
    )
    berths: int | None = column(
        Kind.WHOLE, "The most units worked in a day.", default=None, blank=NO_LIMIT, least=0
    )
    equipment: frozenset[str] = column(Kind.LIST, "Its handling equipment.", default=NONE, blank="none")
    asset_types: frozenset[str] = column(Kind.LIST, "The asset types it admits.", default=NONE, blank="all")


@dataclass(frozen=True, kw_only=True, slots=True)
class Site:
    id: str = column(Kind.TEXT, "Names the origin or destination. No port may share it.")
    name: str = column(Kind.TEXT, "A fuller name, for display.", default="")
    latitude: float | None = _degrees("North of the equator.", 90)
    longitude: float | None = _degrees("East of Greenwich.", 180)
    capacity: float | None = column(
        Kind.NUMBER,
        "The most leaving plus arriving in a day.",
        default=None,
        blank=NO_LIMIT,
        unit="short tons",
        least=0,
    )


@dataclass(frozen=True, kw_only=True, slots=True)
class GroundLink:
    start: str = column(Kind.TEXT, "One end. A link runs both ways.", name="from", refers_to="place")
    end: str = column(Kind.TEXT, "The other end.", name="to", refers_to="place")
    mode: str = column(Kind.CHOICE, "Road or railway.", choices=("truck", "rail"))
    miles: float | None = column(
        Kind.NUMBER, "Its length. Give this or days.", default=None, unit="statute miles", least=0
    )
    days: float | None = column(Kind.NUMBER, "Its travel time. Wins over miles.", default=None, least=0)


@dataclass(frozen=True, kw_only=True, slots=True)
class Lane:
    start: str = column(
        Kind.TEXT,
        "One port. A row serves both ways unless the reverse has its own.",
        name="from",
        refers_to="port",
    )
    end: str = column(Kind.TEXT, "The other port.", name="to", refers_to="port")
    miles: float = column(Kind.NUMBER, "The distance by sea or air.", unit="nautical miles", least=0)


@dataclass(frozen=True, kw_only=True, slots=True)
class Outage:
    place: str = column(Kind.TEXT, "The port or site.", refers_to="place")
    first_day: int = column(Kind.DAY, "The first day affected.")
    last_day: int = column(Kind.DAY, "The last day affected.")
    capacity: float = column(
        Kind.NUMBER,
        "Replaces the usual capacity; 0 closes the place. The lowest counts where two overlap.",
        unit="short tons",
        least=0,
    )


@dataclass(frozen=True, kw_only=True, slots=True)
class Settings:
    """In files, each field is a row of a table with the columns `setting` and `value`."""

    horizon: int | None = column(
        Kind.DAY, "The last day anything may arrive.", default=None, blank="the latest required day plus 60"
    )
    truck_miles_per_day: float = column(Kind.NUMBER, "The pace of trucks.", default=400.0, positive=True)
    rail_miles_per_day: float = column(Kind.NUMBER, "The pace of trains.", default=300.0, positive=True)
    day_zero: date | None = column(  # noqa: RUF009
        Kind.DATE, "The calendar date of day 0.", default=None, blank="days are shown as numbers"
    )
    closed_passages: frozenset[str] = column(
        Kind.LIST, "Canals and straits that estimated sea lanes avoid.", default=NONE, blank="all are open"
    )
    estimate_routes: str | None = column(
        Kind.CHOICE,
        "Whether missing lanes and ground links are worked out from coordinates.",
        default=None,
        blank="lanes, and links that no table covers",
        choices=("all", "none"),
        compare=False,
    )
    show_weights_in: str | None = column(
        Kind.CHOICE,
        "The unit of weights in pages and charts.",
        default=None,
        blank="the unit of the cargo list",
        choices=tuple(SHORT_TONS_IN),
        compare=False,
    )
    marking: str = column(
        Kind.TEXT, "A line that heads every page, chart and brief.", default="", blank="none", compare=False
    )


# The keys are both the tables' names in files and the Scenario's fields.
ROW_TYPES: dict[str, type] = {
    "requirements": Requirement,
    "assets": Asset,
    "ports": Port,
    "sites": Site,
    "ground": GroundLink,
    "lanes": Lane,
    "outages": Outage,
}
