"""The heuristic of the report's section 5: the next free unit sails to where it can load the most.

Its slips are mended, and it is given what a fair baseline needs: stays of several days, the most
pressing cargo first, aircraft, land moves, and a wait when nothing is ready. A unit that cannot deliver
some cargo itself leaves it at a hub, where it waits like any other.
"""

import heapq
import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from deploy_core.solve.construct.voyage import Builder, Voyage
from deploy_core.solve.model.arrays import DUST, NEVER, NONE, Flags, Floats, Ints, Records
from deploy_core.solve.model.bookings import Booking, as_records, reachable
from deploy_core.solve.model.parts import Part, joined
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.timing import DAY, NO_TIME

LONGEST_QUEUE = 200  # consignments tried at one call
FULL = 0.9  # a unit this full calls at no further POE
NEAR = 0.25  # a further POE may cost this share of the crossing
NOTICE = 3  # days before cargo reaches a hub, when idle units look for it
MOST_RETURNS = 6  # a class stops loading cargo that it has so often been unable to land


@dataclass(frozen=True)
class DispatchRule:
    """The defaults are the report's rule; others give varied runs."""

    most_poes: int = 3
    hurry: float = 0.0  # 0 picks the POE with the most tons; 1, the most tons for each day until delivery
    least_fill: float = 0.0  # wait for this share of a load, while more cargo is to come
    jitter: float = 0.0  # days of noise on the order of cargo
    fleet_share: float = 1.0  # how much of the fleet sails at first
    seed: int = 0

    @classmethod
    def varied(cls, random: np.random.Generator, small_fleet: bool) -> "DispatchRule":
        return cls(
            most_poes=int(random.integers(1, 4)),
            hurry=random.uniform(0, 2),
            least_fill=random.uniform(0, 0.9),
            jitter=random.uniform(0, 4),
            fleet_share=random.uniform(0.4, 1.2) if small_fleet else 1.0,
            seed=int(random.integers(2**31)),
        )


class _Queue(NamedTuple):
    """The consignments that one class could load at one port, the most pressing first."""

    consignments: Ints
    first_load: Ints
    connection: Ints  # days from landing at its hub until it can be loaded; 0 at its origin
    last_load: Ints
    onward: Ints

    def only(self, kept: Flags | Ints) -> "_Queue":
        return _Queue(*(column[kept] for column in self))


class _Choice(NamedTuple):
    merit: tuple[float, int]
    port: int
    day: int
    last_day: int
    consignments: Ints


def run_heuristic(
    problem: Problem,
    deadlines: Ints,
    rule: DispatchRule | None = None,
    should_stop: Callable[[], bool] = lambda: False,
    after: Sequence[Booking] = (),
) -> Records:
    """A valid plan, which begins with the voyages in `after`. Stopped early, it leaves the rest of the cargo missed."""
    parts = _Dispatcher(problem, deadlines, rule or DispatchRule(), after).run(should_stop)
    return reachable(problem, as_records([*after, *joined(problem, parts)]))


def onward_journeys(problem: Problem, inbound: Sequence[Part], after: Sequence[Booking]) -> list[Booking]:
    """Journeys that take these legs to a hub, and go on from there. No other cargo is planned."""
    dispatcher = _Dispatcher(problem, problem.deadlines(on_time_only=False), DispatchRule(), after)
    for part in inbound:
        dispatcher.builder.enter(part)
    dispatcher.ledger.left[:] = 0
    dispatcher._stock_hubs(list(inbound))
    return joined(problem, [*inbound, *dispatcher._dispatch(lambda: False)])


class _Dispatcher:
    def __init__(
        self, problem: Problem, deadlines: Ints, rule: DispatchRule, after: Sequence[Booking]
    ) -> None:
        self.problem, self.deadlines, self.rule = problem, deadlines, rule
        self.builder = Builder(problem, deadlines, after)
        self.ledger, self.stock = self.builder.ledger, self.builder.stock
        self.random = np.random.default_rng(rule.seed)
        cargo = problem.cargo
        noise = self.random.normal(0, 1, len(cargo)) * rule.jitter
        self.pressure: Floats = np.minimum(cargo["due"], deadlines) + noise - np.log2(1 + cargo["urgency"])
        self.by_sea = self._kept_for_ships()
        self.travel: list[list[list[int]]] = problem.travel.tolist()
        self.by_hub: list[list[list[int]] | None] = []
        self.queues = [self._queues(asset_class) for asset_class in range(len(problem.classes))]
        self.returns: Counter[tuple[int, int]] = Counter()

    def _kept_for_ships(self) -> Flags:
        """As the report says: what a ship could deliver on time waits for one, unless aircraft are idle."""
        ships = [number for number, asset in enumerate(self.problem.classes) if asset.mode != "air"]
        earliest = self.problem.earliest_lifted[:, ships].min(axis=1, initial=NEVER)
        kept: Flags = earliest <= np.minimum(self.problem.cargo["due"], self.deadlines)
        return kept

    def run(self, should_stop: Callable[[], bool]) -> list[Part]:
        problem, cargo = self.problem, self.problem.cargo
        overland = [row for row in np.argsort(self.pressure).tolist() if cargo["land_days"][row] < NEVER]
        parts: list[Part] = []
        for row in overland:
            # Late by land only where no asset would be quicker.
            quickest = cargo["ready"][row] + cargo["land_days"][row] == problem.earliest[row]
            last_day = self.deadlines[row] if quickest else min(cargo["due"][row], self.deadlines[row])
            parts += self.builder.send_by_land(row, int(last_day))
        parts += self._dispatch(should_stop)
        for row in overland:
            parts += self.builder.send_by_land(row, int(self.deadlines[row]))
        return parts

    def _dispatch(self, should_stop: Callable[[], bool]) -> list[Part]:
        problem, ledger = self.problem, self.ledger
        sailing = (self.random.random(len(problem.units)) < self.rule.fleet_share) & ~problem.units["held"]
        # Of units that are free at once, the one that may carry least chooses first, or it might get nothing.
        choice: list[int] = problem.carries.sum(axis=0)[problem.units["asset_class"]].tolist()
        free = [
            (ledger.position(unit).time, choice[unit], unit, 0) for unit in np.flatnonzero(sailing).tolist()
        ]
        heapq.heapify(free)
        idle: dict[int, int] = {}  # unit: the day when it will look again
        wakes: dict[tuple[int, int, int, int], int] = {}  # where a unit found nothing, its like need not look
        parts: list[Part] = []
        while free and not should_stop():
            time, _, unit, failures = heapq.heappop(free)
            if failures and idle.get(unit) != time // DAY:
                continue  # it was woken sooner
            idle.pop(unit, None)
            asset_class, position, day = ledger.class_of[unit], ledger.position(unit), time // DAY
            situation = (
                asset_class,
                position.port,
                day,
                position.time if position.time // DAY == day else NONE,
            )
            if situation not in wakes and (sailed := self._sail(unit, day)):
                parts += sailed
                heapq.heappush(free, (ledger.position(unit).time, choice[unit], unit, 0))
                if (landed := self._stock_hubs(sailed)) < NEVER:
                    wakes.clear()
                    wake = max(day + 1, landed - NOTICE)
                    for other in [other for other, planned in idle.items() if planned > wake]:
                        idle[other] = wake
                        heapq.heappush(free, (wake * DAY, choice[other], other, 1))
                continue
            if situation not in wakes:
                wakes[situation] = self._wake_day(position.port, asset_class, day)
            # One that keeps failing looks less often.
            idle[unit] = max(wakes[situation], day + 1 + failures // 8)
            if idle[unit] < problem.days:
                heapq.heappush(free, (idle[unit] * DAY, choice[unit], unit, failures + 1))
        return parts

    def _stock_hubs(self, parts: list[Part]) -> int:
        """Returns the first day on which any was landed at a hub, or NEVER."""
        first = NEVER
        for part in parts:
            if part.leg and part.arrive == NONE:
                self.stock.add(part.cargo, part.leg.pod, part.leg.unload // DAY, part.tons)
                first = min(first, part.leg.unload // DAY)
        return first

    def _queues(self, asset_class: int) -> dict[int, _Queue]:
        problem, unhindered, flow = self.problem, self.problem.unhindered, self.problem.cargo["flow"]
        last_leg = unhindered.last_leg_days(asset_class)
        delivers = ((last_leg < NEVER) & (problem.eligibility.to_poe < NEVER)).any(axis=1, keepdims=True)
        first_leg = last_leg
        self.by_hub.append(None)
        if len(problem.hubs):
            first_leg = np.where(delivers, last_leg, unhindered.inbound_leg_days(asset_class))
            self.by_hub[-1] = np.where(delivers, NEVER, unhindered.days_from_hub).tolist()
        # Cargo that may not be unloaded yet would keep the unit waiting off its POD.
        arrival = problem.cargo["first_unload"] + problem.from_pod.min(axis=1, initial=NEVER)
        arrival[problem.cargo["first_unload"] == 0] = 0
        pressure = self.pressure + self.by_sea * (NEVER if problem.classes[asset_class].mode == "air" else 0)
        queues = {}
        for port in np.flatnonzero(problem.callable[asset_class]).tolist():
            found = []
            for number, hub in enumerate(self.stock.hubs):
                onward = (first_leg if hub == NONE else last_leg)[flow, port]
                connection = 0 if hub == NONE else problem.connection[hub, port]
                first = unhindered.at_poe[:, port] if hub == NONE else problem.cargo["ready"] + connection
                first = np.maximum(first, arrival - last_leg[flow, port])
                rows = np.flatnonzero(first + onward <= self.deadlines)
                numbers, waits = np.arange(len(flow)) + number * len(flow), np.full(len(flow), connection)
                found.append(_Queue(numbers, first, waits, self.deadlines - onward, onward).only(rows))
            queue = _Queue._make(map(np.concatenate, zip(*found, strict=True)))
            if len(queue.onward):
                order = np.argsort(pressure[queue.consignments % len(flow)] - queue.onward, kind="stable")
                queues[port] = queue.only(order)
        return queues

    def _sail(self, unit: int, today: int) -> list[Part]:
        asset_class = self.ledger.class_of[unit]
        voyage = Voyage(self.builder, unit, self.by_hub[asset_class])
        hold, ports = voyage.room, dict(self.queues[asset_class])
        # Step 2: load at the POE that offers the most, and again while there is room.
        for _ in range(self.rule.most_poes):
            choices = [self._offer(voyage, port, queue, today) for port, queue in ports.items()]
            for best in sorted(filter(None, choices), key=lambda choice: choice.merit, reverse=True):
                room = voyage.room
                voyage.load(best.port, best.day, best.last_day, best.consignments[:LONGEST_QUEUE].tolist())
                del ports[best.port]
                if voyage.room < room:
                    break
            else:
                break
            if voyage.room <= (1 - FULL) * hold or voyage.is_full:
                break
        # Step 3: one POD if it suffices; otherwise the one that takes the most, and so on.
        pods = np.flatnonzero(self.problem.callable[asset_class]).tolist()
        while voyage.aboard and pods:
            merit, pod = max((self._pod_merit(voyage, port), port) for port in pods)
            if not merit[0]:
                break
            voyage.unload(pod)
            pods.remove(pod)
        if not voyage.landed:
            self._note_returns(voyage)
        parts = voyage.finish()
        self.ledger.forget_checkpoints()
        return parts

    def _note_returns(self, voyage: Voyage) -> None:
        """Cargo that cannot be landed would otherwise fill this class's holds for ever."""
        queues = self.queues[voyage.asset_class]
        for consignment in {self.stock.number(item.cargo, item.hub) for item in voyage.aboard}:
            self.returns[voyage.asset_class, consignment] += 1
            if self.returns[voyage.asset_class, consignment] == MOST_RETURNS:
                for port, queue in queues.items():
                    queues[port] = queue.only(queue.consignments != consignment)

    def _first_loads(self, queue: _Queue) -> Ints:
        if len(self.stock.hubs) == 1:
            return queue.first_load
        days: Ints = np.maximum(queue.first_load, self.stock.landed[queue.consignments] + queue.connection)
        return days

    def _offer(self, voyage: Voyage, port: int, queue: _Queue, today: int) -> _Choice | None:
        """The report's L(p, i*): the least of the cargo waiting, the room aboard and what the port can do."""
        sailing = self.travel[voyage.asset_class][voyage.position.port][port]
        if (time := voyage.arrival(port, 0 if voyage.aboard else today + sailing)) == NO_TIME:
            return None
        day, left, first_load = time // DAY, self.stock.tons[queue.consignments], self._first_loads(queue)
        pending = (left > DUST) & (queue.last_load >= day)
        waiting = pending & (first_load <= day)
        if not waiting.any():
            return None
        crossing, detour = int(queue.onward[waiting.argmax()]), (time - voyage.position.time) / DAY
        if voyage.aboard and detour > min(NEAR * crossing, self._slack(voyage) - crossing):
            return None
        daily = min(voyage.rate, float(self.problem.capacity[port, day]))
        stay = math.ceil(voyage.room / daily) + int(NEAR * crossing / 2)
        first, end = (port * self.problem.days + x for x in (day, min(day + stay, self.problem.days)))
        workable = sum(min(voyage.rate, spare) for spare in self.ledger.spare[first:end])
        tons = min(float(left @ waiting), voyage.room, workable)
        if not voyage.aboard and tons < self.rule.least_fill * voyage.room and (pending > waiting).any():
            return None
        # A unit that makes several sorties a day would lose many by going far for a slightly fuller load.
        hurry = max(self.rule.hurry, 1.0) if self.problem.units["timed"][voyage.unit] else self.rule.hurry
        merit = tons / max(detour + crossing, 0.1) ** hurry
        soon = pending & (first_load < day + math.ceil(voyage.room / daily))
        # Cargo that the days spent in port would put past its deadline only takes room from the rest.
        safe = soon & (queue.last_load >= day + 2 * (math.ceil(tons / daily) - 1))
        chosen = queue.consignments[safe if safe.any() else soon]
        return _Choice((round(merit, 3), -time), port, day, day + stay - 1, chosen)

    def _slack(self, voyage: Voyage) -> float:
        """Days until the first deadline aboard, less a stay at a further POE and one at the POD."""
        first = min(self.builder.deadlines[item.cargo] for item in voyage.aboard)
        stays = sum(item.tons for item in voyage.aboard) / voyage.rate + 2 * voyage.room / voyage.rate
        return first - voyage.position.time / DAY - stays

    def _pod_merit(self, voyage: Voyage, port: int) -> tuple[float, float]:
        items = [item for item in voyage.aboard if voyage.days_after(item, port) < NEVER]
        time = voyage.arrival(port) if items else NO_TIME
        if not (items := [item for item in items if voyage.may_land(item, port, time // DAY)]):
            return 0.0, 0.0
        tons = remaining = sum(item.tons for item in items)
        spare, days = self.ledger.spare, self.problem.days
        while (
            time < NO_TIME
            and (remaining := remaining - min(voyage.rate, spare[port * days + time // DAY])) > 0
        ):
            time = voyage.arrival(port, time // DAY + 1)
        ground = sum(item.tons * voyage.days_after(item, port) for item in items) / tons
        return round(tons, 3), -(min(time / DAY, days) + ground)

    def _wake_day(self, here: int, asset_class: int, today: int) -> int:
        """When an idle unit should set out for the next cargo."""
        travel, wake = self.travel[asset_class][here], NEVER
        for port, queue in self.queues[asset_class].items():
            pending = (self.stock.tons[queue.consignments] > DUST) & (queue.last_load > today + travel[port])
            if pending.any():
                wake = min(wake, int(self._first_loads(queue)[pending].min() - travel[port]))
        return wake
