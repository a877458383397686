"""A desk's stress tests, run beside the pages and kept in the store with the run that they test."""

import threading
from dataclasses import replace
from functools import partial
from weakref import WeakKeyDictionary, ref

from deploy_core.report.data.stress import Kind
from deploy_core.workspace.desk import Desk
from deploy_core.workspace.run import Run
from deploy_core.workspace.stress.trial import Journal, StressTest


class Bench:
    def __init__(self) -> None:
        self.active: StressTest | None = None  # the last started
        self._thread: threading.Thread | None = None
        self._tests: dict[tuple[str, Kind], StressTest] = {}

    @property
    def running(self) -> bool:
        return self._thread is not None and self._thread.is_alive()

    def test(self, desk: Desk, run: Run, kind: Kind) -> StressTest | None:
        if (run.id, kind) not in self._tests:
            with desk.guarded():
                if journal := desk.store.stress_test(run.id, kind, Journal):
                    self._hold(desk, run, journal)
        return self._tests.get((run.id, kind))

    def start(self, desk: Desk, run: Run, kind: Kind, seconds: float) -> None:
        """With the same seconds as before, only the unfinished cases are run."""
        if self.running:
            return
        earlier = self.test(desk, run, kind)
        if earlier and earlier.journal.options.time_limit == seconds:
            journal = earlier.journal
        else:
            options = replace(desk.options, time_limit=seconds)
            journal = Journal(scenario=run.scenario, kind=kind, options=options, start=run.result.shipments)
        self.active = self._hold(desk, run, journal)
        self._thread = threading.Thread(target=_run, args=(self.active, desk), daemon=True)
        self._thread.start()

    def _hold(self, desk: Desk, run: Run, journal: Journal) -> StressTest:
        test = StressTest(replace(journal, scenario=run.scenario), partial(_keep, ref(desk), run.id))
        self._tests = {
            key: held for key, held in self._tests.items() if key[0] == run.id or held is self.active
        }
        self._tests[run.id, journal.kind] = test
        return test


def _run(test: StressTest, _: Desk) -> None:
    """The thread's hold on the desk keeps it open until the test ends."""
    test.run()


def _keep(held: "ref[Desk]", run_id: str, journal: Journal) -> None:
    """The desk is held weakly, or its bench would keep it in memory for ever."""
    if desk := held():
        with desk.guarded():
            desk.store.keep_stress_test(run_id, journal.kind, journal)


_benches: WeakKeyDictionary[Desk, Bench] = WeakKeyDictionary()


def bench_of(desk: Desk) -> Bench:
    return _benches.setdefault(desk, Bench())
