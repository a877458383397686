"""A browser's stress tests, run beside the pages and kept in the store with the run that they test."""

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from weakref import WeakKeyDictionary, ref

from deploy_core.plan import Plan
from deploy_core.report.data.stress import BASE, StressKind
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.improvement import keeper
from deploy_core.workspace.run import Run
from deploy_core.workspace.stress.trial import Journal, StressTest


class StressRunner:
    def __init__(self) -> None:
        self.active: StressTest | None = None  # the last started
        self._thread: threading.Thread | None = None
        self._tests: dict[tuple[str, StressKind], StressTest] = {}

    @property
    def running(self) -> bool:
        return self._thread is not None and self._thread.is_alive()

    def test(self, state: BrowserState, run: Run, kind: StressKind) -> StressTest | None:
        if (run.id, kind) not in self._tests:
            with state.guarded():
                if journal := state.store.stress_test(run.id, kind, Journal):
                    self._hold(state, run, journal)
        return self._tests.get((run.id, kind))

    def start(self, state: BrowserState, run: Run, kind: StressKind, seconds: float) -> None:
        """With the same seconds as before, only the unfinished cases are run."""
        if self.running:
            return
        earlier = self.test(state, run, kind)
        if earlier and earlier.journal.options.time_limit == seconds:
            journal = earlier.journal
        else:
            options = replace(state.options, time_limit=seconds)
            journal = Journal(
                scenario=run.scenario,
                kind=kind,
                options=options,
                start=run.result.shipments,
                terms=run.what_if,
                unfinished=run.unfinished,
            )
        self.active = self._hold(state, run, journal)
        self._thread = threading.Thread(
            target=self._run, args=(self.active, state, run, keeper(state, run)), daemon=True
        )
        self._thread.start()

    def _run(
        self, test: StressTest, state: BrowserState, run: Run, keep: Callable[[Plan], Run | None]
    ) -> None:
        """The thread's hold on the state keeps it open until the test ends."""
        test.run()
        if not test.left and (better := keep(test.journal.finished[BASE].shipments)):
            test.journal = replace(test.journal, better_run=better.id)
            for each in run, better:  # the test goes with the plan that is shown
                _keep(ref(state), each.id, test.journal)

    def _hold(self, state: BrowserState, run: Run, journal: Journal) -> StressTest:
        test = StressTest(replace(journal, scenario=run.scenario), partial(_keep, ref(state), run.id))
        self._tests = {
            key: held for key, held in self._tests.items() if key[0] == run.id or held is self.active
        }
        self._tests[run.id, journal.kind] = test
        return test


def _keep(held: "ref[BrowserState]", run_id: str, journal: Journal) -> None:
    """The state is held weakly, or its runner would keep it in memory for ever."""
    if state := held():
        with state.guarded():
            state.store.keep_stress_test(run_id, journal.kind, journal)


_runners: WeakKeyDictionary[BrowserState, StressRunner] = WeakKeyDictionary()


def runner_of(state: BrowserState) -> StressRunner:
    return _runners.setdefault(state, StressRunner())
