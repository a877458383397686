"""The heuristic of the report's section 5: the next free unit sails to where it can load the most.

Its slips are mended, and it is given what a fair baseline needs: stays of several days, the most
pressing cargo first, aircraft, land moves, and a wait when nothing is ready.
"""

import heapq
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from deploy_core.solve.construct.voyage import Ledger, Position, Voyage, position_after
from deploy_core.solve.model.bookings import Booking, as_records
from deploy_core.solve.model.problem import DUST, NEVER, Flags, Floats, Ints, Problem, Records

LONGEST_QUEUE = 200  # requirements tried at one call
FULL = 0.9  # a unit this full calls at no further POE
NEAR = 0.25  # a further POE may cost this share of the crossing


@dataclass(frozen=True)
class Rule:
    """The defaults are the report's rule; others give varied runs."""

    most_poes: int = 3
    hurry: float = 0.0  # 0 picks the POE with the most tons; 1, the most tons for each day until delivery
    least_fill: float = 0.0  # wait for this share of a load, while more cargo is to come
    jitter: float = 0.0  # days of noise on the order of cargo
    fleet_share: float = 1.0  # how much of the fleet sails at first
    seed: int = 0

    @classmethod
    def varied(cls, random: np.random.Generator, thrifty: bool) -> "Rule":
        return cls(
            most_poes=int(random.integers(1, 4)),
            hurry=random.uniform(0, 2),
            least_fill=random.uniform(0, 0.9),
            jitter=random.uniform(0, 4),
            fleet_share=random.uniform(0.4, 1.2) if thrifty else 1.0,
            seed=int(random.integers(2**31)),
        )


class _Queue(NamedTuple):
    """The cargo that one lift could load at one port, the most pressing first."""

    cargo: Ints
    at_port: Ints  # the first day it can be loaded
    last_load: Ints
    onward: Ints


class _Choice(NamedTuple):
    merit: tuple[float, int]
    port: int
    day: int
    last_day: int
    cargo: Ints


def run_heuristic(
    problem: Problem,
    deadlines: Ints,
    rule: Rule | None = None,
    should_stop: Callable[[], bool] = lambda: False,
    after: Sequence[Booking] = (),
) -> Records:
    """A valid plan, which begins with the voyages in `after`. Stopped early, it leaves the rest of the cargo missed."""
    return _Dispatcher(problem, deadlines, rule or Rule(), list(after)).run(should_stop)


class _Dispatcher:
    def __init__(self, problem: Problem, deadlines: Ints, rule: Rule, bookings: list[Booking]) -> None:
        self.problem, self.deadlines, self.rule = problem, deadlines, rule
        self.ledger = Ledger(problem, deadlines.tolist())
        self.random = np.random.default_rng(rule.seed)
        cargo = problem.cargo
        noise = self.random.normal(0, 1, len(cargo)) * rule.jitter
        self.pressure: Floats = np.minimum(cargo["due"], deadlines) + noise - np.log2(1 + cargo["urgency"])
        self.by_sea = self._kept_for_ships()
        self.bookings = bookings
        self.ledger.enter(bookings)

    def _flies(self, lift: int) -> bool:
        asset = self.problem.units["asset"][self.problem.units["lift"] == lift][0]
        return self.problem.scenario.asset_by_id[self.problem.asset_ids[asset]].mode == "air"

    def _kept_for_ships(self) -> Flags:
        """As the report says: what a ship could deliver on time waits for one, unless aircraft are idle."""
        ships = [lift for lift in range(len(self.problem.travel)) if not self._flies(lift)]
        earliest = self.problem.earliest_lifted[:, ships].min(axis=1, initial=NEVER)
        kept: Flags = earliest <= np.minimum(self.problem.cargo["due"], self.deadlines)
        return kept

    def run(self, should_stop: Callable[[], bool]) -> Records:
        problem, cargo = self.problem, self.problem.cargo
        overland = [row for row in np.argsort(self.pressure).tolist() if cargo["land_days"][row] < NEVER]
        for row in overland:
            # Late by land only where no asset would be quicker.
            quickest = cargo["ready"][row] + cargo["land_days"][row] == problem.earliest[row]
            last_day = self.deadlines[row] if quickest else min(cargo["due"][row], self.deadlines[row])
            self.bookings += self.ledger.send_by_land(row, int(last_day))
        queues = [self._queues(lift) for lift in range(len(problem.travel))]
        sailing = np.flatnonzero(self.random.random(len(problem.units)) < self.rule.fleet_share).tolist()
        positions = {unit: self.ledger.start(unit) for unit in sailing}
        for booking in sorted(self.bookings, key=lambda booking: booking.unload):
            if booking.unit in positions:
                positions[booking.unit] = position_after([booking])
        free = [(position.day, unit, 0) for unit, position in positions.items()]
        heapq.heapify(free)
        wakes: dict[
            tuple[int, int, int, bool], int
        ] = {}  # where a unit found nothing, its like need not look
        while free and not should_stop():
            day, unit, failures = heapq.heappop(free)
            lift, position = int(problem.units["lift"][unit]), positions[unit]
            plight = (lift, position.port, day, position.worked and position.day == day)
            if plight not in wakes and (sailed := self._sail(unit, position, day, queues[lift])):
                self.ledger.enter(sailed)
                self.bookings += sailed
                positions[unit] = position_after(sailed)
                heapq.heappush(free, (positions[unit].day, unit, 0))
                continue
            if plight not in wakes:
                wakes[plight] = self._wake_day(position.port, lift, day, queues[lift])
            # One that keeps failing looks less often.
            if (wake := max(wakes[plight], day + 1 + failures // 8)) < problem.days:
                heapq.heappush(free, (wake, unit, failures + 1))
        for row in overland:
            self.bookings += self.ledger.send_by_land(row, int(self.deadlines[row]))
        return as_records(self.bookings)

    def _queues(self, lift: int) -> dict[int, _Queue]:
        problem, onward, queues = self.problem, self.problem.onward_days(lift), {}
        last = self.by_sea * (NEVER if self._flies(lift) else 0)
        for port in np.flatnonzero(problem.callable[lift]).tolist():
            at_port = problem.cargo["ready"] + problem.to_poe[:, port]
            rows = np.flatnonzero(at_port + onward[:, port] <= self.deadlines)
            rows = rows[np.argsort((self.pressure - onward[:, port] + last)[rows], kind="stable")]
            if len(rows):
                days = onward[rows, port]
                queues[port] = _Queue(rows, at_port[rows], self.deadlines[rows] - days, days)
        return queues

    def _sail(self, unit: int, position: Position, today: int, queues: dict[int, _Queue]) -> list[Booking]:
        voyage = Voyage(self.ledger, unit, position)
        hold, ports = voyage.room, dict(queues)
        # Step 2: load at the POE that offers the most, and again while there is room.
        for _ in range(self.rule.most_poes):
            waited = 0 if voyage.aboard else today - position.day
            choices = [self._offer(voyage, port, queue, waited) for port, queue in ports.items()]
            if (best := max(filter(None, choices), key=lambda choice: choice.merit, default=None)) is None:
                break
            voyage.load(best.port, best.day, best.last_day, best.cargo[:LONGEST_QUEUE].tolist())
            del ports[best.port]
            if voyage.room <= (1 - FULL) * hold or voyage.deck < 1:
                break
        # Step 3: one POD if it suffices; otherwise the one that takes the most, and so on.
        pods = set(np.flatnonzero(self.problem.callable[self.problem.units["lift"][unit]]).tolist())
        while voyage.aboard and pods:
            merit, pod = max((self._pod_merit(voyage, port), port) for port in pods)
            if not merit[0]:
                break
            voyage.unload(pod)
            pods.remove(pod)
        return voyage.finish()

    def _offer(self, voyage: Voyage, port: int, queue: _Queue, waited: int) -> _Choice | None:
        """The report's L(p, i*): the least of the cargo waiting, the room aboard and what the port can do."""
        ledger = self.ledger
        sailing = voyage.travel[voyage.position.port][port]
        day = ledger.open_day(port, max(voyage.arrival(port), voyage.position.day + waited + sailing))
        if day >= self.problem.days:
            return None
        left = ledger.left[queue.cargo]
        pending = (left > DUST) & (queue.last_load >= day)
        waiting = pending & (queue.at_port <= day)
        if not waiting.any():
            return None
        crossing = int(queue.onward[waiting.argmax()])
        if voyage.aboard and day - voyage.position.day > min(NEAR * crossing, self._slack(voyage) - crossing):
            return None
        daily = min(voyage.rate, float(self.problem.capacity[port, day]))
        stay = math.ceil(voyage.room / daily) + int(NEAR * crossing / 2)
        workable = sum(min(voyage.rate, spare) for spare in ledger.spare[port][day : day + stay])
        tons = min(float(left[waiting].sum()), voyage.room, workable)
        if not voyage.aboard and tons < self.rule.least_fill * voyage.room and (pending > waiting).any():
            return None
        merit = tons / (day - voyage.position.day + crossing) ** self.rule.hurry
        loading_days = math.ceil(tons / daily)
        soon = pending & (queue.at_port < day + math.ceil(voyage.room / daily))
        # Cargo that the days spent in port would put past its deadline only takes room from the rest.
        safe = soon & (queue.last_load >= day + 2 * (loading_days - 1))
        return _Choice(
            (round(merit, 3), -day), port, day, day + stay - 1, queue.cargo[safe if safe.any() else soon]
        )

    def _slack(self, voyage: Voyage) -> float:
        """Days until the first deadline aboard, less a stay at a further POE and one at the POD."""
        first = min(self.ledger.deadlines[item.cargo] for item in voyage.aboard)
        stays = sum(item.tons for item in voyage.aboard) / voyage.rate + 2 * voyage.room / voyage.rate
        return first - voyage.position.day - stays

    def _pod_merit(self, voyage: Voyage, port: int) -> tuple[float, float]:
        ledger = self.ledger
        day = ledger.open_day(port, voyage.arrival(port))
        items = [item for item in voyage.aboard if voyage.may_land(item, port, day)]
        tons = remaining = sum(item.tons for item in items)
        if not items:
            return 0.0, 0.0
        while (
            day < self.problem.days
            and (remaining := remaining - min(voyage.rate, ledger.spare[port][day])) > 0
        ):
            day = ledger.open_day(port, day + 1)
        ground = sum(item.tons * ledger.from_pod[item.cargo][port] for item in items) / tons
        return round(tons, 3), -(min(day, self.problem.days) + ground)

    def _wake_day(self, here: int, lift: int, today: int, queues: dict[int, _Queue]) -> int:
        """When an idle unit should set out for the next cargo."""
        travel, wake = self.problem.travel[lift, here], NEVER
        for port, queue in queues.items():
            pending = (self.ledger.left[queue.cargo] > DUST) & (queue.last_load > today + travel[port])
            if pending.any():
                wake = min(wake, int(queue.at_port[pending].min() - travel[port]))
        return wake
