"""One solve in a child process."""

import time
from collections.abc import Callable
from dataclasses import replace

from deploy_core.solve.result import Result, StopReason
from deploy_core.workspace.jobs.child import Child
from deploy_core.workspace.jobs.core_queue import CORE_QUEUE
from deploy_core.workspace.jobs.messages import Finished, Found, Planning, Update
from deploy_core.workspace.run import Run
from deploy_core.workspace.saved import new_id

SECONDS_BETWEEN_SAVES = 5.0


class Job(Child):
    """Joins the queue when it is made. `keep` gets its first plan, its last, and some between."""

    work, retry = "Planning", "Press Plan to try again."

    def __init__(
        self,
        task: Planning,
        keep: Callable[[Run], None] = lambda run: None,
        on_end: Callable[[], None] = lambda: None,
        keep_base: Callable[[Run], None] = lambda run: None,
    ) -> None:
        self.task = task
        self.run_id = new_id()
        self.time_limit = task.options.seconds_for(task.scenario)
        self.activity = "Starting"
        self.run: Run | None = None  # the best so far
        self._keep, self._unsaved, self._next_save = keep, False, 0.0
        self._on_end, self._keep_base = on_end, keep_base
        super().__init__(task, cores=task.cores or CORE_QUEUE.cores)

    def _take(self, reply: Update | Finished | Found) -> None:
        if isinstance(reply, Finished):
            self._finish(reply)
        elif isinstance(reply, Update):
            self.activity = reply.activity
            if reply.better:
                self._hold(reply.better)
        if isinstance(reply, Finished) or time.monotonic() >= self._next_save:
            self._save()

    def _finish(self, reply: Finished) -> None:
        run = replace(self.task.run_of(reply.result, self.run_id, reply.packed_lp), judgement=reply.judgement)
        if reply.base and (baseline := self.task.baseline):
            pins = baseline.terms.pins_on(self.task.pins.plan, self.task.unfinished)
            # The integer program that was kept is the what-if's.
            base = Run(
                baseline.scenario,
                replace(reply.base, program=None),
                options=self.task.options,
                what_if=baseline.terms,
                unfinished=pins.unfinished_by(baseline.scenario, reply.base.shipments),
            )
            self._keep_base(base)
            orders_from = run.orders_from or (None if reply.given_works else run.base_run)
            run = replace(run, base_run=base.id, orders_from=orders_from)
        self.run, self._unsaved = run, True

    def _ended(self) -> None:
        self._on_end()

    def _cut_short(self) -> str:
        if self.run and self.stopping:
            self._hold(replace(self.run.result, stop_reason=StopReason.STOPPED))
        self._save()
        return "The best plan found until then is kept." if self.run else ""

    def _hold(self, result: Result) -> None:
        self.run, self._unsaved = self.task.run_of(result, self.run_id, None), True

    def _save(self) -> None:
        if self.run and self._unsaved:
            self._keep(self.run)
            self._unsaved, self._next_save = False, time.monotonic() + SECONDS_BETWEEN_SAVES
