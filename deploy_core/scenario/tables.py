"""The rows of a scenario's tables. Weights are short tons; a limit of None is no limit."""

from dataclasses import dataclass
from datetime import date
from typing import Any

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


def _optional(kind: Kind, meaning: str, *, default: Any = None, **facts: Any) -> Any:
    """A column that most scenarios do without. Those are written without it."""
    return column(kind, meaning, default=default, only_if_used=True, **facts)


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
    items: int = _optional(
        Kind.WHOLE,
        "If it is equal things that cannot be split, such as vehicles, how many.",
        default=0,
        blank="it may be split anywhere",
        least=0,
    )
    earliest_load_day: int | None = _optional(
        Kind.DAY, "The first day it may be loaded: a TPFDD's ALD.", blank="any day"
    )
    earliest_unload_day: int | None = _optional(
        Kind.DAY, "The first day it may be unloaded at its last port: a TPFDD's EAD.", blank="any day"
    )
    description: str = _optional(Kind.TEXT, "What it is, in your own words, for display.", default="")

    @property
    def pieces(self) -> int:
        """How many whole items or people it is; 0 if it may be split anywhere."""
        return self.items or self.passengers

    @property
    def piece_tons(self) -> float:
        """The weight of one item or person; 0 if it may be split anywhere."""
        return self.quantity / self.pieces if self.pieces else 0.0

    @property
    def area_per_ton(self) -> float:
        return self.area / self.quantity if self.quantity else 0.0

    def people(self, tons: float) -> int:
        """How many passengers so many of its tons are."""
        return round(self.passengers * tons / self.quantity) if self.quantity else 0

    def items_in(self, tons: float) -> int:
        """How many items so many of its tons are."""
        return round(self.items * tons / self.quantity) if self.quantity else 0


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

    turnaround_hours: float | None = _optional(
        Kind.NUMBER,
        "The length of a call. With it, the asset goes by the clock and may make several calls a day.",
        blank="a call takes a whole day",
        positive=True,
    )
    range: float | None = _optional(
        Kind.NUMBER,
        "The longest hop without fuel. Half of it counts to or from a port that has none.",
        blank=NO_LIMIT,
        unit="nautical miles",
        positive=True,
    )
    runway: float | None = _optional(Kind.NUMBER, "The runway it needs.", blank="any", unit="feet", least=0)
    draught: float | None = _optional(
        Kind.NUMBER, "The depth of water it needs.", blank="any", unit="feet", least=0
    )
    seats: int | None = _optional(
        Kind.WHOLE, "The most people aboard one unit; 0 means none.", blank=NO_LIMIT, least=0
    )

    @property
    def timed(self) -> bool:
        """Whether its calls are planned by the hour."""
        return bool(self.turnaround_hours)

    @property
    def moving_hours_per_day(self) -> float:
        return self.hours_per_day or (12 if self.mode == "air" else 24)

    @property
    def miles_per_day(self) -> float:
        return self.speed * self.moving_hours_per_day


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
        Kind.WHOLE,
        "The most units worked at once: at an airfield, the working MOG. A whole-day call takes one for the day.",
        default=None,
        blank=NO_LIMIT,
        least=0,
    )
    equipment: frozenset[str] = column(Kind.LIST, "Its handling equipment.", default=NONE, blank="none")
    asset_types: frozenset[str] = column(Kind.LIST, "The asset types it admits.", default=NONE, blank="all")
    runway: float | None = _optional(Kind.NUMBER, "Its longest runway.", blank=NO_LIMIT, unit="feet", least=0)
    depth: float | None = _optional(
        Kind.NUMBER, "The deepest draught it takes.", blank=NO_LIMIT, unit="feet", least=0
    )
    fuel: str = _optional(Kind.CHOICE, "Whether units can refuel here.", default="yes", choices=("yes", "no"))
    open_hours: float = _optional(
        Kind.NUMBER, "The hours a day that each berth works.", default=24.0, positive=True, most=24
    )
    transfer_days: int | None = _optional(
        Kind.WHOLE,
        "Makes it a hub: the days from unloading cargo until another asset may load it.",
        blank="not a hub",
        least=1,
    )

    @property
    def berth_hours(self) -> float | None:
        """The hours of calls that it can work in a day; None is no limit."""
        return None if self.berths is None else self.berths * self.open_hours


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
    capacity: float | None = _optional(
        Kind.NUMBER,
        "The most it carries in a day, both directions together.",
        blank=NO_LIMIT,
        unit="short tons",
        least=0,
    )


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
    currency: str = _optional(
        Kind.TEXT, "The currency of costs, for display.", default="", blank="none is shown", compare=False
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
