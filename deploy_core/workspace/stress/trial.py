"""One stress test: its cases, those that have finished, and the running of the rest."""

import threading
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import cached_property

from deploy_core.plan import Measures, Objective, Plan, measure
from deploy_core.plan.voyages import voyages_kept
from deploy_core.report.data.stress import BASE, Stress, StressKind, StressRow
from deploy_core.scenario import Scenario
from deploy_core.solve.effect.judgement import noise_of
from deploy_core.solve.effect.relevance import same_to_any_plan
from deploy_core.solve.effect.sharing import adopted, translated
from deploy_core.solve.result import Result
from deploy_core.workspace.jobs.messages import Planning
from deploy_core.workspace.run import Options
from deploy_core.workspace.stress.cases import cases_of
from deploy_core.workspace.stress.local import Pool, on_this_computer


@dataclass(frozen=True, kw_only=True)
class Journal:
    """All that is needed to go on after an interruption."""

    scenario: Scenario
    kind: StressKind
    options: Options  # for each case
    start: Plan
    finished: dict[str, Result] = field(default_factory=dict)


class StressTest:
    """Each case replans from the same plan, for least lateness. So does the base, with the same search."""

    def __init__(self, journal: Journal, keep: Callable[[Journal], None]) -> None:
        self.journal = journal
        self.cases = cases_of(journal.scenario, journal.kind)
        self.troubles: dict[str, str] = {}  # by case
        self.stop = threading.Event()
        self._keep = keep
        self._kept: dict[str, tuple[Result, float]] = {}

    @property
    def left(self) -> list[str]:
        return [name for name in self.cases if name not in self.journal.finished]

    def run(self, pool: Pool = on_this_computer, on_case: Callable[[str], None] = lambda name: None) -> None:
        options = replace(self.journal.options, objective=Objective.LATENESS)
        scenario = self.journal.scenario
        # A loss that no plan could feel needs no search: it has the base's plan.
        unfelt = [name for name in self.left if name != BASE and same_to_any_plan(scenario, self.cases[name])]
        names = [name for name in self.left if name not in unfelt]
        tasks = {
            name: Planning(self.cases[name], options, start=self._start(name), cores=1) for name in names
        }

        def end(name: str, ending: Result | str) -> None:
            if isinstance(ending, str):
                self.troubles = self.troubles | {name: ending}
            else:
                self.journal = replace(self.journal, finished=self._with(name, ending))
                self._keep(self.journal)
            on_case(name)

        def end_unfelt() -> None:
            while unfelt and BASE in self.journal.finished:
                end(unfelt.pop(0), self.journal.finished[BASE])

        end_unfelt()
        with closing(pool(tasks, self.stop)) as endings:
            for name, ending in endings:
                end(name, ending)
                end_unfelt()

    def _start(self, name: str) -> Plan:
        return translated(self.journal.start, self.journal.scenario, self.cases[name])

    @cached_property
    def _start_measures(self) -> Measures:
        return measure(self.journal.scenario, self.journal.start)

    def report(self) -> Stress:
        finished = self.journal.finished
        rows = tuple(self._row(name, finished[name]) for name in self.cases if name in finished)
        scenario, noise = self.journal.scenario, (0.0, 0.0)
        if base := finished.get(BASE):
            noise = noise_of(Objective.LATENESS, self._start_measures, base.measures, scenario.tons)
        return Stress(scenario, self.journal.kind, rows, noise)

    def _row(self, name: str, result: Result) -> StressRow:
        if name not in self._kept or self._kept[name][0] is not result:
            self._kept[name] = result, voyages_kept(self.journal.start, result.shipments)
        units = sum(asset.count for asset in self.cases[name].assets)
        return StressRow(name, units, result.measures, result.status, self._kept[name][1])

    def _with(self, name: str, result: Result) -> dict[str, Result]:
        """Cases share any better plan that works for both, so that a search's luck is not read as a loss."""
        finished = self.journal.finished | {name: result}
        pairs = [(other, name) for other in finished] + [(name, other) for other in finished]
        if (
            self.journal.kind is not StressKind.FLEET
        ):  # all pairs would be too many, so they share through the base
            pairs = [(other, BASE) for other in finished if name in (other, BASE)]
            pairs = [*pairs, *((BASE, other) for other in finished)] if BASE in finished else []
        for giver, taker in pairs:
            offered, held = finished[giver], finished[taker]
            if (offered.missed, offered.value) < (held.missed, held.value):
                plan = translated(offered.shipments, self.cases[giver], self.cases[taker])
                finished[taker] = adopted(self.cases[taker], held, plan) or held
        return finished
