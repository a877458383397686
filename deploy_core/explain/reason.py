"""Why a requirement is late or not moved."""

from dataclasses import dataclass
from enum import StrEnum

from deploy_core.scenario.changes import Change


class Cause(StrEnum):
    NO_ASSET = "no_asset"
    NO_PORT = "no_port"
    NO_EQUIPMENT = "no_equipment"
    NO_ROUTE = "no_route"
    TOO_SOON = "too_soon"  # it is due before it can arrive
    TOO_BIG = "too_big"  # for a port or site to pass in time
    LIFT = "lift"
    PORT = "port"
    BERTH = "berth"
    SITE = "site"
    UNCLEAR = "unclear"  # no one limit stands in its way

    @property
    def alone(self) -> bool:
        """Whether it is proven, even with no other cargo. The rest are read from one plan."""
        return self not in (Cause.LIFT, Cause.PORT, Cause.BERTH, Cause.SITE, Cause.UNCLEAR)

    @property
    def label(self) -> str:
        return "Impossible even alone" if self.alone else "Unclear" if self is Cause.UNCLEAR else "Lost out"


@dataclass(frozen=True)
class Blocker:
    """Something that was full or closed on the days when a requirement needed it."""

    kind: Cause  # LIFT, PORT, BERTH or SITE
    subject: str  # a place's id; for lift, its mode and the type of cargo, in words
    days: tuple[int, ...]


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
