"""All that the pages know of one planner's work: the inputs, the job and the run."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from deploy_core.intake import Answers, Problem, Reading, Upload, read_files
from deploy_core.intake.notes import is_about
from deploy_core.intake.samples import Sample
from deploy_core.report.comparison import Comparison
from deploy_core.scenario import Scenario
from deploy_core.workspace.job import Job
from deploy_core.workspace.run import Options, Run

NOTHING = Reading(None, ())


class Desk:
    def __init__(self) -> None:
        self.options = Options()
        # The inputs are the sample or the uploads, with the answers. The reading follows from them alone.
        self.sample: Sample | None = None
        self.uploads: tuple[Upload, ...] = ()
        self.answers: Answers = {}
        self.job: Job | None = None  # the latest, running or not
        self.comparison: Comparison | None = None  # the one last chosen
        self.revision = 0  # counts changes to the inputs
        self.reading = NOTHING
        self._name = ""  # the planner's own, for the uploads
        self._earlier_run: Run | None = None

    @property
    def scenario(self) -> Scenario | None:
        return self.reading.scenario

    @property
    def problems(self) -> tuple[Problem, ...]:
        return self.reading.problems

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
        self.sample, self.uploads, self.answers, self._name = sample, (), {}, sample.title
        self._read()

    def add_files(self, added: Iterable[Upload]) -> None:
        """Files join those already uploaded, and one of the same name takes the older one's place."""
        files = {upload.name: upload for upload in self.uploads}
        if self.sample:
            self.sample, self.answers, self._name = None, {}, ""
        for upload in added:
            self._forget_rows_of(upload.name)
            files.pop(upload.name, None)  # moves it last, where its tables win
            files[upload.name] = upload
        self.uploads = tuple(files.values())
        self._read()

    def remove_files(self, *names: str) -> None:
        for name in names:
            self._forget_rows_of(name)
        self.uploads = tuple(upload for upload in self.uploads if upload.name not in names)
        if not self.uploads:
            self.sample, self.answers, self._name = None, {}, ""
        self._read()

    def answer(self, changes: Mapping[str, str | None]) -> None:
        """Settle questions, override assumptions or mend cells. None takes an answer back."""
        self.answers = {key: text for key, text in {**self.answers, **changes}.items() if text is not None}
        self._read()
        self._redress_run()

    def rename(self, name: str) -> None:
        """Name the uploaded scenario. A finished plan of it takes the name too."""
        if self.scenario is None or not name.strip():
            return
        self._name = name.strip()
        self.reading = _named(self.reading, self._name)
        self._redress_run()

    def plan(self) -> None:
        """Start planning, unless there is nothing to plan or a job is running."""
        if self.scenario is not None and not self.busy:
            self._earlier_run = self.run
            self.job = Job(self.scenario, self.options)

    def _redress_run(self) -> None:
        """A finished plan of the same problem takes its new name and units."""
        if self.scenario and (run := self.run) and not self.busy and not self.is_outdated(run):
            self._earlier_run, self.job = replace(run, scenario=self.scenario), None

    def _forget_rows_of(self, name: str) -> None:
        """A mended cell must not land on another row of a new file."""
        files = [t.spot.table_name for t in self.reading.tallies if t.spot.file.startswith(f"{name}/")]
        self.answers = {
            k: v for k, v in self.answers.items() if not any(is_about(k, f) for f in (name, *files))
        }

    def _read(self) -> None:
        sources = (self.sample.path,) if self.sample else self.uploads
        self.reading = _named(read_files(*sources, answers=self.answers), self._name) if sources else NOTHING
        self.revision += 1


def _named(reading: Reading, name: str) -> Reading:
    if reading.scenario is None or not name:
        return reading
    return replace(reading, scenario=replace(reading.scenario, name=name))


_desks: dict[str, Desk] = {}


def open_desk(key: str) -> Desk:
    """The desk of that key, which lasts as long as the server."""
    return _desks.setdefault(key, Desk())
