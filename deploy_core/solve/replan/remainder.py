"""What is left to plan once some shipments are committed, as a scenario of its own."""

from dataclasses import replace

from deploy_core.plan import Plan, Shipment
from deploy_core.plan.calls import calls_of
from deploy_core.plan.measures import berths_used, outcomes, throughput
from deploy_core.plan.shipment import by_unit
from deploy_core.scenario import Asset, Lane, Outage, Port, Requirement, Scenario
from deploy_core.solve.model.problem import DUST
from deploy_core.solve.replan.pins import Pins

FAR = 1e9  # miles


class Remainder:
    """A committed unit becomes an asset of its own, which starts where its commitments end.

    It starts at an anchorage off that port, since it may not work there again on the same day.
    """

    def __init__(self, whole: Scenario, committed: Plan, pins: Pins) -> None:
        self._whole, self._committed, self._pins = whole, committed, pins
        self._units: dict[tuple[str, int], tuple[str, int]] = {}  # ours, to the whole scenario's
        self._anchorages: dict[str, str] = {}
        assets = tuple(part for asset in whole.assets for part in self._free_units(asset))
        self.scenario = replace(
            whole,
            requirements=tuple(self._requirements()),
            assets=assets,
            ports=(*whole.ports, *(Port(id=name, mode="land") for name in self._anchorages.values())),
            lanes=(*whole.lanes, *self._lanes()),
            outages=(*whole.outages, *self._outages()),
            settings=replace(whole.settings, horizon=whole.horizon),
        )
        self.berths_taken = berths_used(committed)

    def part_of(self, plan: Plan) -> Plan:
        """A plan of the whole scenario, in this one's names. What is committed will not fit again."""
        ours, committed = {theirs: unit for unit, theirs in self._units.items()}, set(self._committed)
        return _renamed(tuple(shipment for shipment in plan if shipment not in committed), ours)

    def whole_of(self, plan: Plan) -> Plan:
        return (*self._committed, *_renamed(plan, self._units))

    def _requirements(self) -> list[Requirement]:
        left, freeze_day = [], self._pins.freeze_day
        for outcome in outcomes(self._whole, self._committed):
            cargo = outcome.requirement
            tons = cargo.quantity - outcome.on_time - outcome.late
            if tons > 100 * DUST:
                share = tons / cargo.quantity
                ready = (
                    cargo.available_day if freeze_day is None else max(cargo.available_day, freeze_day + 1)
                )
                people = round(cargo.passengers * share)
                left.append(
                    replace(
                        cargo, quantity=tons, area=cargo.area * share, available_day=ready, passengers=people
                    )
                )
        return left

    def _free_units(self, asset: Asset) -> list[Asset]:
        busy = by_unit(shipment for shipment in self._committed if shipment.asset == asset.id)
        free = [(asset.id, n) for n in range(1, asset.count + 1) if (asset.id, n) not in self._pins.units]
        idle = [unit for unit in free if unit not in busy]
        parts = [replace(asset, count=len(idle))]
        self._units |= {(asset.id, number): unit for number, unit in enumerate(idle, start=1)}
        for unit in free:
            if unit in busy:
                last, name = calls_of(busy[unit])[-1], f"{asset.id}\0{unit[1]}"
                anchorage = self._anchorages.setdefault(last.port, f"{last.port}\0")
                parts.append(
                    replace(
                        asset,
                        id=name,
                        count=1,
                        location=anchorage,
                        available_day=last.day,
                        activation_cost=0.0,
                    )
                )
                self._units[name, 1] = unit
        return parts

    def _lanes(self) -> list[Lane]:
        """From an anchorage as from its port. The way back is too long to shorten any chain."""
        return [
            lane
            for port, anchorage in self._anchorages.items()
            for end in self._whole.port_by_id
            if (miles := 0.0 if end == port else self._whole.network.miles(port, end)) is not None
            for lane in (
                Lane(start=anchorage, end=end, miles=miles),
                Lane(start=end, end=anchorage, miles=FAR),
            )
        ]

    def _outages(self) -> list[Outage]:
        return [
            Outage(place=place, first_day=day, last_day=day, capacity=max(0.0, limit - tons))
            for (place, day), tons in throughput(self._whole, self._committed).items()
            if (limit := self._whole.capacity(place, day)) is not None
        ]


def _renamed(plan: Plan, units: dict[tuple[str, int], tuple[str, int]]) -> Plan:
    renamed: list[Shipment] = [shipment for shipment in plan if shipment.asset is None]
    for unit, carried in by_unit(plan).items():
        if unit in units:
            renamed += [replace(shipment, asset=units[unit][0], unit=units[unit][1]) for shipment in carried]
    return tuple(renamed)
