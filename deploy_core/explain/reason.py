"""Why a requirement is late or not moved."""

from dataclasses import dataclass
from enum import StrEnum

from deploy_core.scenario.changes import Change


class Cause(StrEnum):
    NO_ASSET = "no_asset"
    NO_PORT = "no_port"
    NO_EQUIPMENT = "no_equipment"
    NO_ROUTE = "no_route"
    TOO_HEAVY = "too_heavy"  # one item, for anything that can get there; or too large for its deck
    NO_SEATS = "no_seats"
    OUT_OF_RANGE = "out_of_range"
    NO_FIT = "no_fit"  # a runway is too short, or a port too shallow
    BLOCKED = "blocked"  # a road, port or site can pass none of it
    TOO_SOON = "too_soon"  # it is due before it can arrive
    TOO_BIG = "too_big"  # for a port, site, road or parking to pass in time
    LOST = "lost"  # with its ship or aircraft
    UNDER_WAY = "under_way"  # it was loaded before today
    LIFT = "lift"
    PORT = "port"
    BERTH = "berth"  # or parking
    SITE = "site"
    ROAD = "road"
    UNCLEAR = "unclear"  # no one limit stands in its way

    @property
    def alone(self) -> bool:
        """Whether it is proven, even with no other cargo. The rest are read from one plan."""
        return self not in (
            Cause.LIFT,
            Cause.PORT,
            Cause.BERTH,
            Cause.SITE,
            Cause.ROAD,
            Cause.UNCLEAR,
            Cause.UNDER_WAY,
        )

    @property
    def label(self) -> str:
        own = {Cause.UNCLEAR: "No single cause", Cause.LOST: "Lost", Cause.UNDER_WAY: "Already under way"}
        return own.get(self) or ("Impossible even alone" if self.alone else "Held up in this plan")


@dataclass(frozen=True)
class Blocker:
    """Something that was full or closed on the days when a requirement needed it, or that bars its way."""

    kind: Cause  # LIFT, PORT, BERTH, SITE or ROAD; or the cause that leaves it no way at all
    subject: str  # a place's id, or the ids of a road's ends; for lift, its title
    title: str  # in the planner's words
    days: tuple[int, ...] = ()  # none if it bars the way on every day


@dataclass(frozen=True)
class Finding:
    cause: Cause
    sentence: str
    blockers: tuple[Blocker, ...] = ()
    fixes: tuple[Change, ...] = ()  # each worth trying by itself


@dataclass(frozen=True, kw_only=True)
class Reason(Finding):
    requirement: str
    tons: float  # late or not moved
    missed: float  # of those, the tons not moved
    days_late: int | None  # of its last ton; None if some never arrives
