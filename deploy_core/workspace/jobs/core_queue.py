"""The queue for the computer's cores. First come, first served, whichever browser asks."""

import threading

from deploy_core.system.cores import usable_cores

POLL_SECONDS = 0.1


class CoreQueue:
    def __init__(self, cores: int) -> None:
        self.cores = cores
        self._line: dict[object, int] = {}  # the cores that each wants, in order of coming
        self._moved = threading.Condition()

    def join(self, who: object, cores: int) -> None:
        with self._moved:
            self._line[who] = min(cores, self.cores)

    def leave(self, who: object) -> None:
        with self._moved:
            self._line.pop(who, None)
            self._moved.notify_all()

    def ahead_of(self, who: object) -> int:
        """How many came before, if they leave too few cores. Otherwise 0."""
        with self._moved:
            if not self._line.get(who):
                return 0
            place = list(self._line).index(who)
            wanted = list(self._line.values())[: place + 1]
            return sum(map(bool, wanted)) - 1 if sum(wanted) > self.cores else 0

    def wait(self, who: object, give_up: threading.Event) -> bool:
        """Whether the turn came."""
        with self._moved:
            while self.ahead_of(who) and not give_up.is_set():
                self._moved.wait(POLL_SECONDS)
        return not give_up.is_set()


CORE_QUEUE = CoreQueue(usable_cores())
