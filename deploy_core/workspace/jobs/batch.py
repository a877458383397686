"""A browser's latest jobs, and the run that each of its scenarios shows."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial

from deploy_core.scenario import Scenario
from deploy_core.solve.result import Result
from deploy_core.workspace.jobs.job import Job
from deploy_core.workspace.jobs.messages import Planning
from deploy_core.workspace.run import Run
from deploy_core.workspace.storage.activity import ActivityLocks, Search


class Jobs:
    def __init__(
        self,
        load: Callable[[str], Run | None],
        keep: Callable[[str, bool, Run], None],
        activity: ActivityLocks,
    ) -> None:
        """`load` and `keep` take a saved scenario's id. `keep` is also told whether it is to show the run."""
        self.batch: list[Job] = []  # one job, or one for each objective
        self.saved_id = ""  # of the batch's scenario
        self._load, self._keep, self._activity = load, keep, activity
        self._lead: Job | None = None  # the job whose plan that scenario shows
        self._shown: dict[str, Run | None] = {}

    @property
    def current(self) -> Job | None:
        """The one that is running or next; or else one that had trouble; or else the first."""
        return min(self.batch, key=lambda job: (not job.running, not job.trouble), default=None)

    def run_of(self, saved_id: str) -> Run | None:
        """The latest job's best plan. Until it has one, the plan before."""
        if saved_id == self.saved_id and (lead := self._lead) and lead.run:
            return lead.run
        if saved_id not in self._shown:
            self._shown[saved_id] = self._load(saved_id)
        return self._shown[saved_id]

    def start(self, saved_id: str, tasks: Sequence[Planning]) -> None:
        if self._lead:
            self._shown[self.saved_id] = self.run_of(self.saved_id)
        self._lead, self.saved_id = None, saved_id
        self._activity.begin_search(saved_id)
        unended = list(tasks)

        def on_end() -> None:
            unended.pop()
            if not unended:
                self._activity.end_search(saved_id)

        self.batch = [
            Job(task, partial(self._keep, saved_id, task is tasks[0]), on_end, partial(self._keep_base, task))
            for task in tasks
        ]
        self._lead = self.batch[0]

    def _keep_base(self, task: Planning, run: Run) -> None:
        """A what-if's search has improved its base. A plan for another objective is kept, but not shown."""
        assert task.baseline is not None
        saved_id, given = task.baseline.saved_id, task.baseline.plan
        shown = not isinstance(given, Result) or given.objective is run.result.objective
        shown &= (latest := self.run_of(saved_id)) is None or latest.id == task.base_run
        self._keep(saved_id, shown, run)
        if shown:
            self.show(saved_id, run)

    def other_search(self, saved_id: str) -> Search | None:
        """A search of this scenario by another dashboard, or by one that has since ended."""
        if saved_id == self.saved_id and any(job.running for job in self.batch):
            return None
        return self._activity.search(saved_id)

    def stop(self, only: Collection[str] | None = None) -> None:
        if only is None or self.saved_id in only:
            for job in reversed(self.batch):  # or the next would start as the first ends
                job.stop()

    def show(self, saved_id: str, run: Run) -> None:
        self.forget(saved_id)
        self._shown[saved_id] = run

    def forget(self, saved_id: str) -> None:
        """The store is asked again. A job that is running still shows its plan."""
        self._shown.pop(saved_id, None)
        if saved_id == self.saved_id and self._lead and not self._lead.running:
            self._lead = None

    def keep_only(self, saved_ids: Collection[str]) -> None:
        """Plans are large, so those of scenarios that are not open are left to the store."""
        self._shown = {key: run for key, run in self._shown.items() if key in saved_ids}

    def redress(self, saved_id: str, scenario: Scenario | None) -> None:
        """A finished plan of the same problem takes its new name and units."""
        if (run := self.run_of(saved_id)) and run.scenario is not scenario and run.scenario == scenario:
            self.show(saved_id, replace(run, scenario=scenario))
