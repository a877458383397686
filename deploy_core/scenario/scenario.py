"""A whole planning problem. It is frozen: a what-if is a changed copy (`dataclasses.replace`)."""

from collections import defaultdict
from dataclasses import dataclass, field, fields
from functools import cached_property

from deploy_core.scenario.network import Network
from deploy_core.scenario.tables import Asset, GroundLink, Lane, Outage, Port, Requirement, Settings, Site

DAYS_OF_GRACE = 60


@dataclass(frozen=True, kw_only=True)
class Scenario:
    requirements: tuple[Requirement, ...] = ()
    assets: tuple[Asset, ...] = ()
    ports: tuple[Port, ...] = ()
    sites: tuple[Site, ...] = ()
    ground: tuple[GroundLink, ...] = ()
    lanes: tuple[Lane, ...] = ()
    outages: tuple[Outage, ...] = ()
    settings: Settings = field(default_factory=Settings)
    name: str = field(default="", compare=False)

    def __getstate__(self) -> dict[str, object]:
        """The fields alone. A page may be filling the caches while another thread pickles this for a worker."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @cached_property
    def requirement_by_id(self) -> dict[str, Requirement]:
        return {row.id: row for row in self.requirements}

    @cached_property
    def asset_by_id(self) -> dict[str, Asset]:
        return {row.id: row for row in self.assets}

    @cached_property
    def port_by_id(self) -> dict[str, Port]:
        return {row.id: row for row in self.ports}

    @cached_property
    def site_by_id(self) -> dict[str, Site]:
        return {row.id: row for row in self.sites}

    @property
    def places(self) -> tuple[Port | Site, ...]:
        return (*self.ports, *self.sites)

    @cached_property
    def network(self) -> Network:
        return Network(self.ground, self.lanes, self.settings, self.ports, self.outages)

    @cached_property
    def horizon(self) -> int:
        """The last day anything may arrive. With no deadline at all, it counts from the last ready day."""
        if self.settings.horizon is not None:
            return self.settings.horizon
        due = [row.required_day for row in self.requirements if row.required_day is not None]
        return max(due or [row.available_day for row in self.requirements], default=0) + DAYS_OF_GRACE

    @cached_property
    def tons(self) -> float:
        return sum(row.quantity for row in self.requirements)

    @property
    def has_costs(self) -> bool:
        return any(asset.activation_cost or asset.daily_cost for asset in self.assets)

    @cached_property
    def unlimited_ports(self) -> tuple[Port, ...]:
        """Those with no limit on tons or berths. They flatter a plan."""
        return tuple(port for port in self.ports if port.capacity is None and port.berths is None)

    @cached_property
    def _outages_by_place(self) -> dict[str, list[Outage]]:
        outages = defaultdict(list)
        for outage in self.outages:
            outages[outage.place].append(outage)
        return dict(outages)

    def place(self, place_id: str) -> Port | Site:
        return self.port_by_id.get(place_id) or self.site_by_id[place_id]

    def capacity(self, place_id: str, day: int) -> float | None:
        """Tons that a port or site can handle on a day; None is no limit."""
        outages = self._outages_by_place.get(place_id, ())
        changed = [outage.capacity for outage in outages if outage.first_day <= day <= outage.last_day]
        return min(changed) if changed else self.place(place_id).capacity
