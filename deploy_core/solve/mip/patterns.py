"""Travel patterns and their factors, under the letters of Lawphongpanich and Rosenthal (1989)."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from deploy_core.solve.model.arrays import NONE
from deploy_core.solve.model.ledger import Ledger
from deploy_core.solve.model.parts import Part, needed_at_hub
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.timing import DAY, passage_of
from deploy_core.solve.model.uses import berth_of, berth_use


@dataclass(frozen=True, eq=False)
class Pattern:
    """All that one unit does in a plan. With a unit and asset of NONE, it is cargo that goes by land."""

    parts: Sequence[Part]
    unit: int
    asset: int
    A: dict[int, float]  # tons delivered, by requirement
    uses: dict[int, float]  # by daily resource: the report's B + C at ports and D + E at sites; roads; berths
    H: dict[tuple[int, int, int], float]  # tons left at a hub, less those taken; by requirement, hub and day
    G: int  # the scenario's day of its last arrival or unloading
    L: float  # lateness, in ton-days weighted by urgency
    N: int  # requirements that it delivers late
    busy_days: float
    cost: float


class PatternMaker:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._ledger = problem, Ledger(problem)
        self._empty = self._ledger.checkpoint()

    def pattern_of(self, parts: Sequence[Part]) -> Pattern:
        """Of one unit's parts, of which there is at least one."""
        problem, ledger = self._problem, self._ledger
        delivered: dict[int, float] = defaultdict(float)
        uses: dict[int, float] = defaultdict(float)
        at_hubs: dict[tuple[int, int, int], float] = defaultdict(float)
        lateness, late, last_day, daily = 0.0, set(), 0, problem.limits.size
        for part in parts:
            cargo, _, hub, leg, arrive, tons, _ = part
            for index in range(ledger.list_part_uses(part)):
                if ledger.uses.resource[index] < daily:
                    uses[ledger.uses.resource[index]] += tons * ledger.uses.amount[index]
            if leg and hub != NONE:
                at_hubs[cargo, hub, needed_at_hub(problem, hub, leg)] -= tons
            if leg and arrive == NONE:
                at_hubs[cargo, leg.pod, leg.unload // DAY] += tons
            else:
                delivered[cargo] += tons
            last_day = max(last_day, arrive, leg.unload // DAY if leg else 0)
            if arrive != NONE and (days := arrive - ledger.cargo["due"][cargo]) > 0:
                lateness += ledger.cargo["urgency"][cargo] * tons * days
                late.add(cargo)
        unit, asset, busy_days, cost = NONE, NONE, 0.0, 0.0
        if leg := parts[0].leg:
            unit, record = leg.unit, problem.units[leg.unit]
            asset, asset_class, here, since = record[["asset", "asset_class", "start", "ready"]].tolist()
            for call in sorted(ledger.calls, key=lambda call: call.time):
                uses[berth_of(ledger.resources, call.port, call.day)] += berth_use(
                    ledger.resources, asset_class, call.port
                )
                busy_days += ledger.timing.busy_days[
                    passage_of(ledger.timing, asset_class, here, call.port, since, call.day)
                ]
                here, since = call.port, call.day
            cost = float(record["activation_cost"] + record["daily_cost"] * busy_days)
        ledger.roll_back(self._empty)
        return Pattern(
            parts=parts,
            unit=unit,
            asset=asset,
            A=dict(delivered),
            uses=dict(uses),
            H=dict(at_hubs),
            G=last_day + problem.first_day,
            L=lateness,
            N=len(late),
            busy_days=busy_days,
            cost=cost,
        )
