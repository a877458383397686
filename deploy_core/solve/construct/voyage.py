"""Builds one voyage against what is still free at ports and sites. Shared by the plain-Python generators."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from deploy_core.solve.model.bookings import BY_LAND, Booking
from deploy_core.solve.model.problem import DUST, NEVER, Problem


class Position(NamedTuple):
    """Where a unit last worked, and when. One that has not worked yet may work on that very day."""

    port: int
    day: int
    worked: bool


class _Loaded(NamedTuple):
    cargo: int
    depart: int
    poe: int
    load: int
    tons: float


class Ledger:
    """Tons still to move, and tons and berths still free. Lists, since they are read one item at a time."""

    def __init__(self, problem: Problem, deadlines: list[int]) -> None:
        self.problem = problem
        self.deadlines = deadlines
        self.left = problem.cargo["tons"].copy()
        self.spare: list[list[float]] = problem.capacity.tolist()
        self.berths: list[list[int]] = problem.berths.tolist()
        self.cargo = {name: problem.cargo[name].tolist() for name in problem.cargo.dtype.names or ()}
        self.to_poe: list[list[int]] = problem.to_poe.tolist()
        self.from_pod: list[list[int]] = problem.from_pod.tolist()
        self.travel: list[list[list[int]]] = problem.travel.tolist()

    def start(self, unit: int) -> Position:
        record = self.problem.units[unit]
        return Position(int(record["start"]), int(record["ready"]), worked=False)

    def portion(self, cargo: int, room: float, wanted: float) -> float:
        """As much as fits, in whole people or whole tons, unless a hold or port takes less than a ton."""
        if room >= wanted - DUST:
            return wanted
        step: float = self.cargo["person"][cargo] or 1.0
        tons = math.floor(room / step + DUST) * step
        if not self.cargo["person"][cargo]:
            tons -= 1 if wanted - tons < 1 - DUST else 0
            if tons <= 0 and self.problem.has_tiny_limits:
                return room if room > 0.02 else 0.0
        return max(0.0, tons)

    def open_day(self, port: int, first: int) -> int:
        """The first day from `first` on which a port has a berth and room."""
        spare, berths = self.spare[port], self.berths[port]
        least = 0.02 if self.problem.has_tiny_limits else 1.0
        return next((day for day in range(first, len(spare)) if berths[day] and spare[day] >= least), NEVER)

    def enter(self, bookings: list[Booking], sign: int = 1) -> None:
        """Enter whole voyages, or with a sign of -1 take them out."""
        calls = set()
        for booking in bookings:
            tons = sign * booking.tons
            self.left[booking.cargo] -= tons
            self.spare[self.cargo["origin"][booking.cargo]][booking.depart] -= tons
            self.spare[self.cargo["destination"][booking.cargo]][booking.arrive] -= tons
            if booking.unit != BY_LAND:
                for port, day in (booking.poe, booking.load), (booking.pod, booking.unload):
                    self.spare[port][day] -= tons
                    calls.add((booking.unit, port, day))
        for _, port, day in calls:
            self.berths[port][day] -= sign

    def send_by_land(self, cargo: int, last_day: int) -> list[Booking]:
        """Book as much as can arrive by `last_day`, as early as the two sites allow."""
        origin, destination = (self.spare[self.cargo[end][cargo]] for end in ("origin", "destination"))
        depart, days = self.cargo["ready"][cargo], self.cargo["land_days"][cargo]
        arrive, sent = depart + days, []
        while arrive <= last_day and self.left[cargo] > DUST:
            twice = origin is destination and depart == arrive
            room = origin[depart] / 2 if twice else min(origin[depart], destination[arrive])
            if tons := self.portion(cargo, room, float(self.left[cargo])):
                sent.append(Booking(cargo, BY_LAND, depart, BY_LAND, BY_LAND, BY_LAND, BY_LAND, arrive, tons))
                self.enter(sent[-1:])
            if origin[depart] < destination[arrive]:
                depart += 1
                arrive = max(arrive, depart + days)
            else:
                arrive += 1
        return sent


class Voyage:
    """Loads at some ports, then unloads at others. `finish` returns the bookings without entering them."""

    def __init__(self, ledger: Ledger, unit: int, position: Position) -> None:
        self.ledger, self.unit, self.position = ledger, unit, position
        self._origin = position
        record = ledger.problem.units[unit]
        self.room, self.deck, self.rate = (
            float(record["capacity"]),
            float(record["area"]),
            float(record["rate"]),
        )
        self.travel = ledger.travel[record["lift"]]
        self.aboard: list[_Loaded] = []
        self._landed: list[Booking] = []
        self._taken: list[tuple[list[float], int, float]] = []
        self._claimed: list[tuple[int, float]] = []

    def arrival(self, port: int) -> int:
        here, day, worked = self.position
        return day + max(self.travel[here][port], worked)

    def load(self, port: int, first_day: int, last_day: int, cargoes: Iterable[int]) -> None:
        """Take the cargoes in the order given, staying until they or the room run out."""
        ledger, waiting = self.ledger, list(cargoes)
        day = ledger.open_day(port, max(first_day, self.arrival(port)))
        while waiting and day <= min(last_day, ledger.problem.days - 2) and self.room > DUST:
            budget = before = min(self.rate, ledger.spare[port][day])
            for cargo in waiting:
                budget -= self._load_one(cargo, port, day, budget)
                if min(budget, self.room) <= DUST or self.deck < 1:
                    break
            if budget < before:
                self._take(ledger.spare[port], day, before - budget)
                self.position = Position(port, day, worked=True)
            waiting = [cargo for cargo in waiting if ledger.left[cargo] > DUST]
            day = ledger.open_day(port, day + 1)

    def _load_one(self, cargo: int, port: int, day: int, budget: float) -> float:
        ledger, loaded = self.ledger, 0.0
        origin, area = ledger.spare[ledger.cargo["origin"][cargo]], ledger.cargo["area_per_ton"][cargo]
        for depart in range(ledger.cargo["ready"][cargo], day - ledger.to_poe[cargo][port] + 1):
            if origin[depart] <= DUST:
                continue
            room = min(budget - loaded, self.room, self.deck / area if area else math.inf)
            wanted = float(ledger.left[cargo])
            if wanted <= DUST or not ledger.portion(cargo, room, wanted):
                break
            if tons := ledger.portion(cargo, min(room, origin[depart]), wanted):
                self._take(origin, depart, tons)
                ledger.left[cargo] -= tons
                self._claimed.append((cargo, tons))
                self.aboard.append(_Loaded(cargo, depart, port, day, tons))
                self.room, self.deck, loaded = self.room - tons, self.deck - tons * area, loaded + tons
        return loaded

    def take_over(self, aboard: list[Booking]) -> None:
        """Begin with cargo that was loaded earlier."""
        self.aboard = [_Loaded(x.cargo, x.depart, x.poe, x.load, x.tons) for x in aboard]

    def may_land(self, item: _Loaded, port: int, day: int) -> bool:
        arrives = day + self.ledger.from_pod[item.cargo][port]
        return item.poe != port and arrives <= self.ledger.deadlines[item.cargo]

    def unload(self, port: int, not_before: int = 0) -> None:
        """Land all that may be landed here, the most pressing first, staying as long as that takes."""
        ledger = self.ledger
        self.aboard.sort(key=lambda item: ledger.cargo["due"][item.cargo] - ledger.from_pod[item.cargo][port])
        day = ledger.open_day(port, max(not_before, self.arrival(port)))
        while any(self.may_land(item, port, day) for item in self.aboard):
            budget = before = min(self.rate, ledger.spare[port][day])
            staying = []
            for item in self.aboard:
                tons = self._land_one(item, port, day, budget) if self.may_land(item, port, day) else 0.0
                budget -= tons
                if item.tons - tons > DUST:
                    staying.append(item._replace(tons=item.tons - tons))
            self.aboard = staying
            if budget < before:
                self._take(ledger.spare[port], day, before - budget)
                self.position = Position(port, day, worked=True)
            day = ledger.open_day(port, day + 1)

    def _land_one(self, item: _Loaded, port: int, day: int, budget: float) -> float:
        ledger, cargo, landed = self.ledger, item.cargo, 0.0
        destination = ledger.spare[ledger.cargo["destination"][cargo]]
        for arrive in range(day + ledger.from_pod[cargo][port], ledger.deadlines[cargo] + 1):
            wanted = item.tons - landed
            if wanted <= DUST or not ledger.portion(cargo, budget - landed, wanted):
                break
            if tons := ledger.portion(cargo, min(budget - landed, destination[arrive]), wanted):
                self._take(destination, arrive, tons)
                self._landed.append(
                    Booking(cargo, self.unit, item.depart, item.poe, item.load, port, day, arrive, tons)
                )
                landed += tons
        return landed

    def _take(self, spare: list[float], day: int, tons: float) -> None:
        spare[day] -= tons
        self._taken.append((spare, day, tons))

    def finish(self, check_route: bool = True) -> list[Booking]:
        """Cargo still aboard is never loaded. If a call that is then idle was a short cut, nothing sails."""
        for spare, day, tons in self._taken:
            spare[day] += tons
        for cargo, tons in self._claimed:
            self.ledger.left[cargo] += tons
        calls = {call for x in self._landed for call in ((x.load, x.poe), (x.unload, x.pod))}
        here, since, _ = self._origin
        for day, port in sorted(calls) if check_route else ():
            if since + self.travel[here][port] > day:
                return []
            here, since = port, day
        return self._landed


def position_after(bookings: list[Booking]) -> Position:
    last = max(bookings, key=lambda booking: booking.unload)
    return Position(last.pod, last.unload, worked=True)
