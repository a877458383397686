"""All that the pages know of one planner's work: the open scenario, its job and its run."""

import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from itertools import count

from deploy_core.intake import Answers, InputProblem, Upload
from deploy_core.intake.samples import Sample
from deploy_core.plan import Objective, Plan
from deploy_core.report.data.comparison import Comparison
from deploy_core.scenario import Scenario
from deploy_core.solve.replan.pins import Pins
from deploy_core.workspace import tasks
from deploy_core.workspace.changes import WhatIf
from deploy_core.workspace.choices import comparison_of
from deploy_core.workspace.jobs.batch import Jobs
from deploy_core.workspace.jobs.job import Job
from deploy_core.workspace.jobs.messages import Planning
from deploy_core.workspace.run import Options, Run
from deploy_core.workspace.saved import NOTHING, Inputs, Saved, new_id
from deploy_core.workspace.storage.activity import ActivityLocks
from deploy_core.workspace.storage.store import Entry, Store
from deploy_core.workspace.storage.stored import StoreError

EARLIER_RUNS_HELD = 2  # a what-if's page may need two


@dataclass(frozen=True)
class _Resume:
    """Where a browser left off."""

    open: str | None = None
    options: Options = field(default_factory=Options)
    compared: tuple[str, ...] = ()


class BrowserState:
    """Every change is saved as it is made. If that fails the work goes on, and `trouble` says so."""

    def __init__(self, key: str = "", store: Store | None = None) -> None:
        self.key, self.store = key or new_id(), store or Store()
        self.trouble: str | None = None
        self.unsaved = False  # whether it may hold work that is not on disk
        self.base: Saved | None = None
        self.what_if: Saved | None = None  # on that base, if one is open
        self.reading = NOTHING  # of the base
        self.scenario: Scenario | None = None  # with the what-if's changes
        self.misfits: dict[int, str] = {}  # see WhatIf.applied_to
        self.revision = 0  # counts changes to the inputs
        self.comparison: Comparison | None = None  # the one last chosen
        self._activity = ActivityLocks(self.store.path)
        self.jobs = Jobs(self._shown_run, self._keep_run, self._activity)
        self._read_from, self._as_read = Inputs(), NOTHING
        self._resume = _Resume()
        self.lock = threading.RLock()  # a page may still be saving one edit when the next arrives
        self._data_version = 0
        self._earlier: dict[str, Run | None] = {}
        self._comparing = threading.RLock()  # a job's thread brings the comparison up to date too
        with self.guarded():
            self._data_version = self.store.data_version()
            self._resume = resume = self.store.browser_state(self.key, _Resume) or self._resume
            self.compare(resume.compared)
            if resume.open in {entry.id for entry in self.entries()}:
                self.open(resume.open)
                self.options = resume.options

    @property
    def options(self) -> Options:
        return self._resume.options

    @options.setter
    def options(self, options: Options) -> None:
        self._remember(replace(self._resume, options=options))

    @property
    def compared(self) -> tuple[str, ...]:
        return self._resume.compared

    @property
    def sample(self) -> Sample | None:
        return self._read_from.sample

    @property
    def uploads(self) -> tuple[Upload, ...]:
        return self._read_from.uploads

    @property
    def answers(self) -> Answers:
        return self._read_from.answers

    @property
    def problems(self) -> tuple[InputProblem, ...]:
        return self.reading.problems

    @property
    def saved(self) -> Saved | None:
        return self.what_if or self.base

    @property
    def terms(self) -> WhatIf:
        """The open what-if's own. On a base, those that a new what-if begins with."""
        if self.what_if:
            return self.what_if.what_if
        return replace(self.base.what_if, stored_changes=()) if self.base else WhatIf()

    @property
    def all_terms(self) -> WhatIf:
        """With the base's pins, and without any change that no longer fits."""
        terms = self.terms
        for position in sorted(self.misfits, reverse=True):
            terms = terms.without(position)
        return terms.on_top_of(self.base.what_if) if self.base else terms

    @property
    def job(self) -> Job | None:
        return self.jobs.current

    @property
    def busy(self) -> bool:
        return any(job.running for job in self.jobs.batch)

    @property
    def base_run(self) -> Run | None:
        return self._run_behind(self.base, self.what_if) if self.base else None

    @property
    def run(self) -> Run | None:
        """The open scenario's plan. Until a what-if has one, its base's."""
        return (self.jobs.run_of(self.what_if.id) if self.what_if else None) or self.base_run

    def is_outdated(self, run: Run) -> bool:
        return not run.answers(self.scenario, self.all_terms)

    def entries(self) -> list[Entry]:
        return [entry for entry in self.store.entries() if entry.owner == self.key]

    def unused_name(self, name: str, saved: Saved | None = None) -> str:
        """Among the other bases, or among the other what-ifs of that one's base."""
        base, own = (saved.base, saved.id) if saved else (None, None)
        used: set[str] = set()
        with self.guarded():
            used = {entry.name for entry in self.entries() if entry.base == base and entry.id != own}
        return next(new for n in count(1) if (new := name if n == 1 else f"{name} ({n})") not in used)

    @contextmanager
    def guarded(self) -> Iterator[None]:
        try:
            yield
        except StoreError as error:
            self.trouble, self.unsaved = str(error), True

    @contextmanager
    def editing(self) -> Iterator[None]:
        """One edit at a time, each on top of the last, whichever tab or dashboard it comes from."""
        with self.lock, self._activity.editing(self.key):
            self.catch_up()
            yield

    def catch_up(self) -> None:
        """Take in what another dashboard on this data folder has saved, unless that would lose unsaved work."""
        with self.lock, self.guarded():
            if self.unsaved or (version := self.store.data_version()) == self._data_version:
                return
            self._data_version = version
            known = {entry.id for entry in self.entries()}
            held = [self.base, self.what_if]
            latest = [self.store.scenario(each.id) if each and each.id in known else None for each in held]
            if latest != held:
                self.take_up(*latest)
            for saved in filter(None, latest):
                shown = self.jobs.run_of(saved.id)
                if self.store.run_entries(saved.id)[:1] != ([shown.entry] if shown else []):
                    self.jobs.forget(saved.id)

    def open(self, saved_id: str) -> None:
        """Raises StoreError."""
        saved = self.store.scenario(saved_id)
        self.take_up(*((self.store.scenario(saved.base), saved) if saved.base else (saved, None)))
        if run := self.run:
            self.options = replace(self.options, objective=run.result.objective)

    def close(self) -> None:
        self.take_up(None, None)

    def take_up(self, base: Saved | None, what_if: Saved | None) -> None:
        if (inputs := base.inputs if base else Inputs()) != self._read_from:
            self._read_from, self._as_read = inputs, inputs.read()
        reading = self._as_read
        scenario, misfits = reading.scenario, dict[int, str]()
        self.jobs.keep_only([saved.id for saved in (base, what_if) if saved])
        if base and scenario:
            base = base if base.named else replace(base, name=scenario.name)
            scenario = replace(scenario, name=base.name)
            reading = replace(reading, scenario=scenario)
            self.jobs.redress(base.id, scenario)
            if what_if:
                scenario, misfits = what_if.what_if.applied_to(scenario, self._followed(base, what_if))
                scenario = replace(scenario, name=f"{base.name}: {what_if.name}")
                self.jobs.redress(what_if.id, scenario)
        self.base, self.what_if, self.reading = base, what_if, reading
        self.scenario, self.misfits = scenario, misfits
        self.revision += 1
        self._remember(replace(self._resume, open=self.saved.id if self.saved else None))

    def save(self, saved: Saved) -> None:
        """If it is open, the state follows."""
        if self.base and self.base.id == saved.id and self.base is not saved:
            self.take_up(saved, self.what_if)
        elif self.what_if and self.what_if.id == saved.id and self.what_if is not saved:
            self.take_up(self.base, saved)
        with self.guarded():
            self.store.keep_scenario(self.key, saved)
            self.compare(self.compared)  # for its name

    def load_sample(self, sample: Sample) -> None:
        """If it is already saved as it came, that is opened, with its runs."""
        inputs = Inputs(sample_key=sample.key)
        with self.guarded():
            for entry in self.entries():
                if entry.name == sample.title and self.store.scenario(entry.id).inputs == inputs:
                    return self.open(entry.id)
        return self._set_inputs(Saved(name=sample.title, named=True), inputs)

    def add_files(self, added: Iterable[Upload]) -> None:
        """Files join those already uploaded, and one of the same name takes the older one's place."""
        if not (files := {upload.name: upload for upload in added}):
            return  # Streamlit may report an uploader that has only just been drawn as changed
        with self.editing():
            base = self.base if self.base and self.uploads else Saved()
            inputs = base.inputs.without(set(files), self.reading)
            # They go last, where their tables win.
            self._set_inputs(base, replace(inputs, uploads=(*inputs.uploads, *files.values())))

    def remove_files(self, *names: str) -> None:
        """Without the last of them, the scenario is closed, and stays saved as it was."""
        with self.editing():
            inputs = self._read_from.without(set(names), self.reading)
            if self.base and inputs.uploads:
                self._set_inputs(self.base, inputs)
            else:
                self.close()

    def answer(self, changes: Mapping[str, str | None]) -> None:
        """Settle questions, override assumptions or mend cells. None takes an answer back."""
        with self.editing():
            if self.base:
                answers = {key: text for key, text in {**self.answers, **changes}.items() if text is not None}
                self._set_inputs(self.base, replace(self.base.inputs, answers=answers))

    def rename(self, name: str) -> None:
        """Name the open scenario. A finished plan of it takes the name too."""
        with self.editing():
            if self.saved and name.strip():
                self.save(replace(self.saved, name=name.strip(), named=True))

    def plan(self, start: Plan | None = None, *, afresh: bool = False, seconds: float | None = None) -> None:
        """Start planning, unless there is nothing to plan or a job is running.

        It goes on from `start`, or else from the best plan for these inputs, unless `afresh`. A what-if is
        searched together with its base, from the base's plan.
        """
        with self.lock:
            if not (self.saved and self.scenario) or self.busy:
                return
            options = replace(self.options, time_limit=seconds or self.options.time_limit)
            task = Planning(self.scenario, options, start=start, what_if=self.all_terms)
            task = task if afresh or start is not None else self._going_on(self.saved.id, task)
            if self.what_if and self.base and self.reading.scenario and (base := self.base_run):
                task = tasks.as_what_if(task, self.base, self.reading.scenario, base)
                if run := tasks.without_effect(task, base):
                    self._keep_run(self.saved.id, True, run)
                    self.jobs.show(self.saved.id, run)
                    return
            elif self.base_run and task.what_if.is_pinned:
                task = replace(
                    task, pinned_to=self.base_run.result.shipments, unfinished=self.base_run.unfinished
                )
            self.jobs.start(self.saved.id, [task])

    def plan_every_objective(self) -> None:
        """One after another, the chosen one first. They become the comparison as they come."""
        if self.saved and (scenario := self.scenario) and not self.busy:
            batch = []
            for objective in sorted(Objective, key=lambda each: each is not self.options.objective):
                options = replace(self.options, objective=objective)
                task = self._going_on(self.saved.id, Planning(scenario, options, what_if=self.all_terms))
                base = self.base_run if self.what_if or task.what_if.is_pinned else None
                batch.append(tasks.as_replan(task, base) if base else task)
            self.jobs.start(self.saved.id, batch)
            self.compare([job.run_id for job in self.jobs.batch])

    def earlier_run(self, run_id: str | None) -> Run | None:
        """One that is not shown, if it is still saved. The last few asked for stay in memory."""
        earlier = self._earlier
        if run_id and not earlier.get(run_id):
            with self.guarded():
                earlier = dict(list(earlier.items())[1 - EARLIER_RUNS_HELD :]) | {
                    run_id: self.store.run(run_id)
                }
                self._earlier = earlier
        return earlier.get(run_id or "")

    def compare(self, run_ids: Sequence[str]) -> None:
        with self._comparing, self.guarded():
            self._remember(replace(self._resume, compared=tuple(run_ids)))
            self.comparison = comparison_of(self.store, self.key, run_ids)

    def _followed(self, base: Saved, what_if: Saved) -> Pins | None:
        run = self._run_behind(base, what_if)
        return (
            what_if.what_if.on_top_of(base.what_if).pins_on(run.result.shipments, run.unfinished)
            if run
            else None
        )

    def _run_behind(self, base: Saved, what_if: Saved | None) -> Run | None:
        """The base's plan. A what-if with reports keeps to the one that they were read from."""
        shown = self.jobs.run_of(base.id)
        if shown and what_if and (reports := what_if.what_if.reports):
            own = self.jobs.run_of(what_if.id)
            if own and own.base_run != shown.id and reports[0] in own.what_if.reports:
                return self.earlier_run(own.base_run) or shown
        return shown

    def _going_on(self, saved_id: str, task: Planning) -> Planning:
        with self.guarded():
            best = tasks.best_run(self.store, saved_id, task, self.jobs.run_of(saved_id))
            return tasks.going_on(task, best, self.base_run)
        return task

    def _set_inputs(self, base: Saved, inputs: Inputs) -> None:
        is_open = self.base is not None and self.base.id == base.id
        self.take_up(replace(base, inputs=inputs), self.what_if if is_open else None)
        assert self.base is not None
        self.save(self.base)

    def _remember(self, resume: _Resume) -> None:
        if resume != self._resume:
            self._resume = resume
            with self.guarded():
                self.store.keep_browser_state(self.key, resume)

    def _shown_run(self, saved_id: str) -> Run | None:
        with self.guarded():
            for entry in self.store.run_entries(saved_id):
                return self.store.run(entry.id)
        return None

    def _keep_run(self, saved_id: str, shown: bool, run: Run) -> None:
        with self.guarded():
            self.store.keep_run(saved_id, run, shown=shown)
        with self._comparing:
            if run.id in self.compared:
                self.compare(self.compared)
