"""A plan in the making, for plain Python: its calls, and what is still spare of every resource."""

from bisect import bisect_left
from dataclasses import dataclass
from typing import Any, NamedTuple

from deploy_core.solve.model.arrays import DUST, NEVER, NONE, as_lists
from deploy_core.solve.model.bookings import Booking
from deploy_core.solve.model.parts import Part
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.resources import SPACES, Resources
from deploy_core.solve.model.timing import DAY, NO_TIME, Timing, earliest_call
from deploy_core.solve.model.uses import (
    Stops,
    Uses,
    berth_of,
    berth_use,
    ground_moves,
    ground_uses,
    journey_uses,
    leg_uses,
    most_tons,
    portion,
)


@dataclass(slots=True)
class OpenCall:
    unit: int
    port: int
    time: int
    day: int
    after: int  # the unit's next call, or NONE
    spaces: int  # resources
    handling: int


class Position(NamedTuple):
    """Where a unit last worked and when, or where and when it becomes available."""

    port: int
    time: int
    worked: bool


class Checkpoint(NamedTuple):
    calls: int
    changes: int


class Ledger:
    """It holds lists, since it is read one item at a time. All since a checkpoint can be rolled back."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.resources: Resources = as_lists(problem.resources)
        self.timing: Timing = as_lists(problem.timing)
        self.cargo = {name: problem.cargo[name].tolist() for name in problem.cargo.dtype.names or ()}
        self.class_of: list[int] = problem.units["asset_class"].tolist()
        self.left = problem.cargo["tons"].copy()
        self.spare: list[float] = problem.resources.limits.tolist()
        self.calls: list[OpenCall] = []
        # A journey's list has its ground moves, its work at four calls, and its spaces at each call on the way.
        length = 3 * max(problem.resources.move_start[1:] - problem.resources.move_start[:-1]) + 8
        self.uses = Uses([0] * length, [0.0] * length)
        self._times: list[list[int]] = [[] for _ in problem.units]
        self._itineraries: list[list[int]] = [[] for _ in problem.units]
        self._not_before: list[list[int]] = problem.not_before.tolist()
        self._changes: list[tuple[Any, int, float]] | None = None
        self._least = float(problem.cargo["least"].min(initial=1.0)) - DUST

    def position(self, unit: int) -> Position:
        if self._itineraries[unit]:
            last = self.calls[self._itineraries[unit][-1]]
            return Position(last.port, last.time, worked=True)
        record = self.problem.units[unit]
        return Position(int(record["start"]), int(record["ready"]) * DAY, worked=False)

    def next_call(self, unit: int, position: Position, port: int, first_day: int) -> int:
        """The first time, from a day on, that the unit can be at a port which has a berth and room; or NO_TIME."""
        asset_class, resources, spare = self.class_of[unit], self.resources, self.spare
        hours = berth_use(resources, asset_class, port) - DUST
        not_before = self._not_before[unit][port]
        first_day = max(first_day, not_before // DAY)
        while (time := earliest_call(self.timing, asset_class, *position, port, first_day)) < NO_TIME:
            first_day = next(
                (
                    day
                    for day in range(time // DAY, resources.days)
                    if spare[berth_of(resources, port, day)] >= hours
                    and spare[port * resources.days + day] >= self._least
                ),
                NEVER,
            )
            if first_day == time // DAY:
                break
        return max(time, not_before)

    def find_call(self, unit: int, time: int) -> int:
        times = self._times[unit]
        index = bisect_left(times, time)
        return self._itineraries[unit][index] if index < len(times) and times[index] == time else NONE

    def has_berth(self, unit: int, port: int, day: int) -> bool:
        hours = berth_use(self.resources, self.class_of[unit], port)
        return bool(self.spare[berth_of(self.resources, port, day)] >= hours - DUST)

    def open_call(self, unit: int, port: int, time: int) -> int:
        """The unit's call at that time, which is made and given a berth if there is none."""
        if (found := self.find_call(unit, time)) != NONE:
            return found
        resources, spare, asset_class, day = self.resources, self.spare, self.class_of[unit], time // DAY
        itinerary, index = self._itineraries[unit], bisect_left(self._times[unit], time)
        after = itinerary[index] if index < len(itinerary) else NONE
        call = OpenCall(unit, port, time, day, after, spaces=len(spare), handling=len(spare) + SPACES)
        if index:
            before = self.calls[itinerary[index - 1]]
            before.after = len(self.calls)
            spare += spare[before.spaces : before.spaces + SPACES]
        else:
            spare += resources.spaces[asset_class * SPACES : (asset_class + 1) * SPACES]
        spare.append(resources.handling[asset_class])
        for neighbour in itinerary[max(0, index - 1) : index + 1]:
            if self.calls[neighbour].day == day:
                call.handling = self.calls[neighbour].handling
        itinerary.insert(index, len(self.calls))
        self._times[unit].insert(index, time)
        self.calls.append(call)
        if len(itinerary) * 2 * SPACES + 64 > len(self.uses.resource):
            self.uses.resource.extend([0] * 256)
            self.uses.amount.extend([0.0] * 256)
        self.reduce(spare, berth_of(resources, port, day), berth_use(resources, asset_class, port))
        return len(self.calls) - 1

    def stops_of(self, booking: Booking) -> Stops:
        """The calls of a journey, which are opened if need be."""
        stops = [NONE] * 4
        for number, (unit, poe, load, pod, unload) in enumerate(booking.legs):
            stops[2 * number : 2 * number + 2] = (
                self.open_call(unit, poe, load),
                self.open_call(unit, pod, unload),
            )
        return stops[0], stops[1], stops[2], stops[3]

    def list_uses(self, booking: Booking) -> int:
        """Put a journey's resources in `uses`. Returns how many there are."""
        stops = self.stops_of(booking)
        return journey_uses(
            self.resources, self.uses, self.calls, booking.cargo, booking.depart, booking.arrive, stops
        )

    def list_part_uses(self, part: Part) -> int:
        """As `list_uses`, for one unit's share of a journey. The move from a hub counts with the onward leg."""
        cargo, depart, hub, leg, arrive, _, _ = part
        if leg is None:
            return self.list_uses(Booking(cargo, depart, arrive, (), part.tons))
        resources, uses = self.resources, self.uses
        load, unload = (
            self.open_call(leg.unit, leg.poe, leg.load),
            self.open_call(leg.unit, leg.pod, leg.unload),
        )
        first, middle, last = ground_moves(resources, cargo, leg.poe, hub, leg.poe, leg.pod)
        count = ground_uses(
            resources, uses, 0, *((first, depart) if hub == NONE else (middle, leg.load // DAY))
        )
        if arrive != NONE:
            count = ground_uses(resources, uses, count, last, arrive)
        return leg_uses(resources, uses, count, self.calls, cargo, load, unload)

    def fitting(self, count: int, cargo: int, wanted: float) -> float:
        """How many of these tons the listed resources take, in parts that the cargo may be split into."""
        return self.portion(cargo, most_tons(self.uses, count, self.spare, wanted), wanted)

    def portion(self, cargo: int, room: float, wanted: float) -> float:
        return portion(room, wanted, self.cargo["step"][cargo], self.cargo["least"][cargo])

    def take(self, count: int, tons: float) -> None:
        """Charge tons to the listed resources. Negative tons give them back."""
        spare, resource, amount = self.spare, self.uses.resource, self.uses.amount
        if self._changes is not None:
            self._changes += [(spare, resource[index], spare[resource[index]]) for index in range(count)]
        for index in range(count):
            spare[resource[index]] -= tons * amount[index]

    def enter(self, booking: Booking, sign: int = 1) -> None:
        """With a sign of -1, take it out again. Its calls stay open."""
        self.take(self.list_uses(booking), sign * booking.tons)
        self.reduce(self.left, booking.cargo, sign * booking.tons)

    def reduce(self, table: Any, index: int, amount: float) -> None:
        """Lower an entry of a table in a way that a rollback undoes."""
        if self._changes is not None:
            self._changes.append((table, index, table[index]))
        table[index] -= amount

    def checkpoint(self) -> Checkpoint:
        if self._changes is None:
            self._changes = []
        return Checkpoint(len(self.calls), len(self._changes))

    def roll_back(self, checkpoint: Checkpoint) -> None:
        while self._changes is not None and len(self._changes) > checkpoint.changes:
            table, index, value = self._changes.pop()
            table[index] = value
        while len(self.calls) > checkpoint.calls:
            call = self.calls.pop()
            index = bisect_left(self._times[call.unit], call.time)
            del self._times[call.unit][index], self._itineraries[call.unit][index], self.spare[call.spaces :]
            if index:
                self.calls[self._itineraries[call.unit][index - 1]].after = call.after

    def forget_checkpoints(self) -> None:
        self._changes = None
