"""All that the pages know of one planner's work: the inputs, the job and the run."""

from collections.abc import Iterable
from dataclasses import replace

from deploy_core.intake import Problem, Reading, Upload, read_files
from deploy_core.intake.samples import Sample
from deploy_core.scenario import Scenario
from deploy_core.workspace.job import Job
from deploy_core.workspace.run import Options, Run

NOTHING = Reading(None, ())


class Desk:
    def __init__(self) -> None:
        self.options = Options()
        self.uploads: tuple[Upload, ...] = ()
        self.job: Job | None = None  # the latest, running or not
        self.revision = 0  # counts changes to the inputs
        self._reading = NOTHING
        self._name = ""  # the planner's own, for the uploads
        self._earlier_run: Run | None = None

    @property
    def scenario(self) -> Scenario | None:
        return self._reading.scenario

    @property
    def problems(self) -> tuple[Problem, ...]:
        return self._reading.problems

    @property
    def busy(self) -> bool:
        return self.job is not None and self.job.running

    @property
    def run(self) -> Run | None:
        """The latest job's best plan. Until it has one, the plan before."""
        return (self.job.run if self.job else None) or self._earlier_run

    def is_outdated(self, run: Run) -> bool:
        return run.scenario != self.scenario

    def load_sample(self, sample: Sample) -> None:
        self._set_inputs((), _named(read_files(sample.path), sample.title))

    def add_files(self, added: Iterable[Upload]) -> None:
        """Files join those already uploaded, and one of the same name takes the older one's place."""
        files = {upload.name: upload for upload in self.uploads}
        for upload in added:
            files.pop(upload.name, None)  # moves it last, where its tables win
            files[upload.name] = upload
        self._read(tuple(files.values()))

    def remove_files(self, *names: str) -> None:
        self._read(tuple(upload for upload in self.uploads if upload.name not in names))

    def rename(self, name: str) -> None:
        """Name the uploaded scenario. A finished plan of it takes the name too."""
        if self.scenario is None or not name.strip():
            return
        self._name = name.strip()
        self._reading = _named(self._reading, self._name)
        if (run := self.run) and not self.busy and not self.is_outdated(run):
            self._earlier_run, self.job = replace(run, scenario=self.scenario), None

    def plan(self) -> None:
        """Start planning, unless there is nothing to plan or a job is running."""
        if self.scenario is not None and not self.busy:
            self._earlier_run = self.run
            self.job = Job(self.scenario, self.options)

    def _read(self, uploads: tuple[Upload, ...]) -> None:
        self._set_inputs(uploads, _named(read_files(*uploads), self._name) if uploads else NOTHING)

    def _set_inputs(self, uploads: tuple[Upload, ...], reading: Reading) -> None:
        self.uploads, self._reading = uploads, reading
        self.revision += 1
        if not uploads:
            self._name = ""


def _named(reading: Reading, name: str) -> Reading:
    if reading.scenario is None or not name:
        return reading
    return replace(reading, scenario=replace(reading.scenario, name=name))


_desks: dict[str, Desk] = {}


def open_desk(key: str) -> Desk:
    """The desk of that key, which lasts as long as the server."""
    return _desks.setdefault(key, Desk())
