"""Cargo that waits for a unit. A *consignment* is one requirement at its origin, or at one hub."""

from bisect import insort
from collections import defaultdict

import numpy as np

from deploy_core.solve.model.arrays import DUST, NEVER, NONE
from deploy_core.solve.model.ledger import Ledger


class Stock:
    """Consignments are numbered by requirement: first those at their origins, then those at each hub in turn."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger, self._count = ledger, len(ledger.left)
        self.hubs: list[int] = [NONE, *ledger.problem.hubs.tolist()]
        self.tons = np.concatenate([ledger.left, np.zeros(self._count * (len(self.hubs) - 1))])
        ledger.left = self.tons[: self._count]  # one array, so that the two cannot disagree
        self.landed = np.zeros(len(self.tons), np.int64)  # the day that its first tons reached their hub
        self._lots: dict[int, list[list[float]]] = defaultdict(list)  # [day landed, tons]

    def number(self, cargo: int, hub: int) -> int:
        return self.hubs.index(hub) * self._count + cargo

    def cargo_and_hub(self, consignment: int) -> tuple[int, int]:
        return consignment % self._count, self.hubs[consignment // self._count]

    def add(self, cargo: int, hub: int, day: int, tons: float) -> None:
        """Tons unloaded at a hub. A rollback does not undo this."""
        number = self.number(cargo, hub)
        lots = self._lots[number] = [lot for lot in self._lots[number] if lot[1] > DUST]
        insort(lots, [day, tons])
        self.tons[number] += tons
        self.landed[number] = lots[0][0]

    def landed_by(self, consignment: int, day: int) -> float:
        return sum(tons for landed, tons in self._lots[consignment] if landed <= day)

    def remove(self, consignment: int, tons: float) -> None:
        """Those that have waited longest."""
        self._ledger.reduce(self.tons, consignment, tons)
        if consignment >= self._count:
            for lot in self._lots[consignment]:
                if lot[1] > DUST and tons > DUST:
                    taken = min(tons, lot[1])
                    self._ledger.reduce(lot, 1, taken)
                    tons -= taken
            first = next((day for day, left in self._lots[consignment] if left > DUST), NEVER)
            self._ledger.reduce(self.landed, consignment, self.landed[consignment] - int(first))
