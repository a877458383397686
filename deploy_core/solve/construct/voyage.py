"""Builds one voyage against what is still spare. Shared by the plain-Python generators."""

from collections.abc import Iterable
from typing import NamedTuple

from deploy_core.solve.construct.stock import Stock
from deploy_core.solve.model.arrays import DUST, NEVER, NONE, Ints
from deploy_core.solve.model.bookings import Booking, Leg
from deploy_core.solve.model.ledger import Ledger, OpenCall, Position
from deploy_core.solve.model.parts import Part
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.resources import SPACES
from deploy_core.solve.model.timing import DAY, NO_TIME, earliest_call
from deploy_core.solve.model.uses import (
    ground_moves,
    ground_uses,
    room_aboard,
    room_on_ground,
    room_to_work,
    space_uses,
    work_uses,
)

MOST_IDLE_DAYS = 30  # at one port, waiting to land cargo


class Loaded(NamedTuple):
    """Cargo aboard whose port of unloading is not yet chosen."""

    cargo: int
    depart: int
    hub: int
    poe: int
    load: int
    tons: float


class Builder:
    """What the voyages of one plan share."""

    def __init__(self, problem: Problem, deadlines: Ints, bookings: Iterable[Booking] = ()) -> None:
        self.problem, self.ledger = problem, Ledger(problem)
        self.stock = Stock(self.ledger)
        self.deadlines: list[int] = deadlines.tolist()
        self.flow: list[int] = self.ledger.cargo["flow"]
        self.to_poe: list[list[int]] = problem.eligibility.to_poe.tolist()
        self.from_pod: list[list[int]] = problem.eligibility.from_pod.tolist()
        self.connection: list[list[int]] = problem.connection.tolist()
        for booking in bookings:
            self.ledger.enter(booking)

    def enter(self, part: Part) -> None:
        self.ledger.take(self.ledger.list_part_uses(part), part.tons)
        self.stock.remove(self.stock.number(part.cargo, part.hub), part.tons)

    def send_by_land(self, cargo: int, last_day: int) -> list[Part]:
        """Book as much as can arrive by `last_day`, as early as the sites and roads allow."""
        ledger, sent = self.ledger, []
        depart, days = ledger.cargo["ready"][cargo], ledger.cargo["land_days"][cargo]
        leaving, _, arriving = ground_moves(ledger.resources, cargo, NONE, NONE, NONE, NONE)
        arrive = depart + days
        while arrive <= last_day and (left := float(ledger.left[cargo])) > DUST:
            part = Part(cargo, depart, NONE, None, arrive, left)
            if tons := ledger.fitting(ledger.list_part_uses(part), cargo, left):
                sent.append(part._replace(tons=tons))
                self.enter(sent[-1])
            out, into = (
                room_on_ground(ledger.resources, ledger.spare, *x, left)
                for x in ((leaving, depart), (arriving, arrive))
            )
            if out < into:
                depart += 1
                arrive = max(arrive, depart + days)
            else:
                arrive += 1
        return sent


class Voyage:
    """Loads at some ports, then unloads at others, entering all in the ledger as it goes.

    `by_hub` has a row for each flow: the days from each hub to its destination if this unit should leave it
    there, and otherwise NEVER.
    """

    def __init__(self, builder: Builder, unit: int, by_hub: list[list[int]] | None = None) -> None:
        self.builder, self.ledger, self.unit, self._by_hub = builder, builder.ledger, unit, by_hub
        self.asset_class = self.ledger.class_of[unit]
        self.position = self._origin = self.ledger.position(unit)
        self.room: float = self.ledger.resources.spaces[self.asset_class * SPACES]  # tons
        self.rate: float = self.ledger.resources.handling[self.asset_class]
        self.is_full = False
        self.aboard: list[Loaded] = []
        self.landed: list[Part] = []
        self._start = self.ledger.checkpoint()

    def arrival(self, port: int, first_day: int = 0) -> int:
        """The time of the first call that it could make there; NO_TIME if there is none."""
        return self.ledger.next_call(self.unit, self.position, port, first_day)

    def load(self, port: int, first_day: int, last_day: int, consignments: Iterable[int]) -> None:
        """Take the consignments in the order given, staying until they or the room run out."""
        ledger, waiting, stock = self.ledger, list(consignments), self.builder.stock
        while waiting and not self.is_full and (time := self.arrival(port, first_day)) // DAY <= last_day:
            before, room = ledger.checkpoint(), self.room
            call = ledger.calls[ledger.open_call(self.unit, port, time)]
            for consignment in waiting:
                self._load_one(consignment, call)
                if min(self.room, room_to_work(ledger.resources, ledger.spare, call)) <= DUST:
                    break
            waiting, first_day = [x for x in waiting if stock.tons[x] > DUST], time // DAY + 1
            self.is_full = self.room <= DUST or (
                bool(waiting) and not any(self._has_room(x, call) for x in waiting)
            )
            if self.room < room:
                self.position = Position(port, time, worked=True)
            else:
                ledger.roll_back(before)

    def _has_room(self, consignment: int, call: OpenCall) -> bool:
        ledger, stock = self.ledger, self.builder.stock
        cargo, tons = stock.cargo_and_hub(consignment)[0], float(stock.tons[consignment])
        return ledger.portion(cargo, room_aboard(ledger.resources, ledger.spare, cargo, call, tons), tons) > 0

    def _load_one(self, consignment: int, call: OpenCall) -> None:
        builder, ledger, resources = self.builder, self.ledger, self.ledger.resources
        cargo, hub = builder.stock.cargo_and_hub(consignment)
        leaving, transferring, _ = ground_moves(resources, cargo, call.port, hub, call.port, NONE)
        if hub != NONE:
            move, days = transferring, range(call.day, call.day + 1)
            wanted = builder.stock.landed_by(consignment, call.day - builder.connection[hub][call.port])
        else:
            last = call.day - builder.to_poe[builder.flow[cargo]][call.port]
            move, days = leaving, range(ledger.cargo["ready"][cargo], last + 1)
            wanted = float(ledger.left[cargo]) if call.day >= ledger.cargo["first_load"][cargo] else 0.0
        for day in days:
            room = room_aboard(
                resources, ledger.spare, cargo, call, room_to_work(resources, ledger.spare, call)
            )
            if wanted <= DUST or not ledger.portion(cargo, room, wanted):
                return
            count = work_uses(
                resources, ledger.uses, ground_uses(resources, ledger.uses, 0, move, day), call, 0
            )
            count = space_uses(resources, ledger.uses, count, cargo, call)
            if tons := ledger.fitting(count, cargo, wanted):
                ledger.take(count, tons)
                builder.stock.remove(consignment, tons)
                self.aboard.append(
                    Loaded(cargo, day if hub == NONE else NONE, hub, call.port, call.time, tons)
                )
                self.room, wanted = self.room - tons, wanted - tons

    def days_after(self, item: Loaded, port: int) -> int:
        """From unloading at a port to the destination; NEVER if it may not be unloaded there."""
        flow = self.builder.flow[item.cargo]
        if item.poe == port:
            return NEVER
        if self._by_hub is not None and item.hub == NONE and self._by_hub[flow][port] < NEVER:
            return self._by_hub[flow][port]
        return self.builder.from_pod[flow][port]

    def may_land(self, item: Loaded, port: int, day: int) -> bool:
        return day + self.days_after(item, port) <= self.builder.deadlines[item.cargo]

    def unload(self, port: int, first_day: int = 0) -> None:
        """Land all that may be landed here, the most pressing first, staying as long as that takes."""
        ledger, idle_days = self.ledger, 0
        self.aboard.sort(key=lambda item: ledger.cargo["due"][item.cargo] - self.days_after(item, port))
        while idle_days < MOST_IDLE_DAYS and (time := self.arrival(port, first_day)) < NO_TIME:
            if not any(self.may_land(item, port, time // DAY) for item in self.aboard):
                return
            before, count = ledger.checkpoint(), len(self.landed)
            call = ledger.calls[ledger.open_call(self.unit, port, time)]
            staying = [item._replace(tons=item.tons - self._land_one(item, call)) for item in self.aboard]
            self.aboard, first_day = [item for item in staying if item.tons > DUST], call.day + 1
            if len(self.landed) > count:
                self.position = Position(port, time, worked=True)
            else:
                ledger.roll_back(before)
                idle_days += 1

    def _land_one(self, item: Loaded, call: OpenCall) -> float:
        ledger, resources, cargo, landed = self.ledger, self.ledger.resources, item.cargo, 0.0
        flow = self.builder.flow[cargo]
        to_hub = self._by_hub is not None and item.hub == NONE and self._by_hub[flow][call.port] < NEVER
        if not self.may_land(item, call.port, call.day):
            return 0.0
        if not to_hub and call.day < ledger.cargo["first_unload"][cargo]:
            return 0.0
        move = 0 if to_hub else ground_moves(resources, cargo, NONE, NONE, NONE, call.port)[2]
        first = call.day + self.builder.from_pod[flow][call.port]
        leg = Leg(self.unit, item.poe, item.load, call.port, call.time)
        for arrive in [NONE] if to_hub else range(first, self.builder.deadlines[cargo] + 1):
            wanted = item.tons - landed
            if wanted <= DUST or not ledger.portion(
                cargo, room_to_work(resources, ledger.spare, call), wanted
            ):
                break
            count = work_uses(
                resources, ledger.uses, ground_uses(resources, ledger.uses, 0, move, arrive), call, 0
            )
            if tons := ledger.fitting(count, cargo, wanted):
                ledger.take(count, tons)
                ledger.take(space_uses(resources, ledger.uses, 0, cargo, call), -tons)
                self.landed.append(Part(cargo, item.depart, item.hub, leg, arrive, tons))
                landed += tons
        return landed

    def finish(self) -> list[Part]:
        """Cargo still aboard is never loaded. If a call that is then idle was a short cut, nothing sails."""
        if not self.aboard:
            return self.landed
        self.ledger.roll_back(self._start)
        legs = [part.leg for part in self.landed if part.leg]
        position = self._origin
        for time, port in sorted({call for x in legs for call in ((x.load, x.poe), (x.unload, x.pod))}):
            if earliest_call(self.ledger.timing, self.asset_class, *position, port, time // DAY) > time:
                return []
            position = Position(port, time, worked=True)
        for part in self.landed:
            self.builder.enter(part)
        return self.landed
