"""One stress test: its cases, those that have finished, and the running of the rest."""

import threading
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import cached_property

from deploy_core.plan import Measures, Objective, Plan, measure
from deploy_core.plan.measures import outcomes
from deploy_core.plan.past import Unfinished
from deploy_core.plan.voyages import voyages_kept
from deploy_core.report.data.stress import BASE, Stress, StressKind, StressRow
from deploy_core.scenario import Scenario
from deploy_core.scenario.changes import apply_changes
from deploy_core.scenario.changes.operation import Pin
from deploy_core.solve.effect.judgement import Certainty, Judgement, difference, judge, noise_of, within_pins
from deploy_core.solve.effect.relevance import same_to_any_plan
from deploy_core.solve.effect.sharing import adopted, translated
from deploy_core.solve.replan.pins import Pins, within
from deploy_core.solve.result import Result
from deploy_core.workspace.changes import WhatIf
from deploy_core.workspace.jobs.messages import Planning
from deploy_core.workspace.run import Options
from deploy_core.workspace.stress.cases import changes_of, units_left
from deploy_core.workspace.stress.local import Pool, on_this_computer


@dataclass(frozen=True, kw_only=True)
class Journal:
    """All that is needed to go on after an interruption."""

    scenario: Scenario
    kind: StressKind
    options: Options  # for each case
    start: Plan
    finished: dict[str, Result] = field(default_factory=dict)
    terms: WhatIf = field(default_factory=WhatIf)  # its pins bind every case to `start`
    unfinished: tuple[Unfinished, ...] = ()
    better_run: str | None = None  # the id of the run that the base row became, if it beat `start`


class StressTest:
    """Each case replans from the same plan, for least lateness. So does the base, with the same search."""

    def __init__(self, journal: Journal, keep: Callable[[Journal], None]) -> None:
        self.journal = journal
        self.past = journal.terms.pins_on(journal.start, journal.unfinished).past
        changes = changes_of(journal.scenario, journal.kind, self.past)
        self.cases = {name: apply_changes(journal.scenario, each) for name, each in changes.items()}
        self._terms = {
            name: journal.terms.with_changes(*(change for change in each if isinstance(change, Pin)))
            for name, each in changes.items()
        }
        self.troubles: dict[str, str] = {}  # by case
        self.stop = threading.Event()
        self._keep = keep
        self._kept: dict[str, tuple[Result, Result | None, StressRow]] = {}

    @property
    def left(self) -> list[str]:
        return [name for name in self.cases if name not in self.journal.finished]

    def run(self, pool: Pool = on_this_computer, on_case: Callable[[str], None] = lambda name: None) -> None:
        options = replace(self.journal.options, objective=Objective.LATENESS)
        unfelt = [name for name in self.left if name in self._unfelt]
        names = [name for name in self.left if name not in unfelt]
        tasks = {
            name: Planning(
                self.cases[name],
                options,
                start=self._start(name),
                what_if=self._terms[name],
                cores=1,
                pinned_to=self.journal.start,
                unfinished=self.journal.unfinished,
            )
            for name in names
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

    @cached_property
    def _unfelt(self) -> set[str]:
        """A loss that no plan could feel needs no search: it has the base's plan."""
        alike = (name for name in self.cases if name != BASE and self._terms[name] == self._terms[BASE])
        return {name for name in alike if same_to_any_plan(self.journal.scenario, self.cases[name])}

    def _pins(self, name: str) -> Pins:
        return self._terms[name].pins_on(self.journal.start, self.journal.unfinished)

    def _start(self, name: str) -> Plan:
        return translated(self.journal.start, self.journal.scenario, self.cases[name])

    @cached_property
    def _start_measures(self) -> Measures:
        return measure(self.journal.scenario, self.journal.start)

    def report(self) -> Stress:
        finished = self.journal.finished
        base, rows = finished.get(BASE), []
        for name in (name for name in self.cases if name in finished):
            known = self._kept.get(name)
            if not (known and known[0] is finished[name] and known[1] is base):
                self._kept[name] = known = finished[name], base, self._row(name, finished[name], base)
            rows.append(known[2])
        return Stress(self.journal.scenario, self.journal.kind, tuple(rows), self.journal.terms.today)

    def _row(self, name: str, result: Result, base: Result | None) -> StressRow:
        return StressRow(
            name,
            len(units_left(self.cases[name], self._pins(name).past)),
            result.measures,
            result.status,
            voyages_kept(self.journal.start, result.shipments),
            self._judgement(name, result, base) if base else None,
            sum(x.requirement.people(x.missed) for x in outcomes(self.cases[name], result.shipments)),
        )

    def _judgement(self, name: str, result: Result, base: Result) -> Judgement:
        if name in self._unfelt:
            return Judgement(Certainty.NO_EFFECT)
        scenario, pins = self.journal.scenario, self._pins(name)
        noise = noise_of(Objective.LATENESS, self._start_measures, base.measures, scenario.tons)
        effect = difference(Objective.LATENESS, base.measures, result.measures)
        judgement = judge(base, result, noise, None if result.still_falling else effect)
        if not pins:
            return judgement
        return within_pins(judgement, (scenario, base), (self.cases[name], result), pins == self._pins(BASE))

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
                if pins := self._pins(taker):
                    plan = within(self.cases[taker], plan, pins)
                finished[taker] = adopted(self.cases[taker], held, plan) or held
        return finished
