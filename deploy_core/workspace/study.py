"""The verdict and the remedies for a browser's work, each found in a child process."""

from collections.abc import Callable
from dataclasses import dataclass
from weakref import WeakKeyDictionary

from deploy_core.explain.assessment import Assessment
from deploy_core.explain.remedy import Trials
from deploy_core.plan import Plan
from deploy_core.scenario import Scenario
from deploy_core.solve.replan.pins import Pins
from deploy_core.solve.result import Result
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.improvement import keeper
from deploy_core.workspace.jobs.child import Child
from deploy_core.workspace.jobs.core_queue import CORE_QUEUE
from deploy_core.workspace.jobs.messages import Assessing, Finished, Found, Remedying, Update
from deploy_core.workspace.run import Run, usual_seconds

SHARE_FOR_VERDICT = 0.25  # of the time that a plan of this size usually gets
SHARE_FOR_TRIAL = 0.1
LEAST_SECONDS_FOR_VERDICT = 6.0


class Assessor(Child):
    work, retry = "The assessment", "Press Assess again to try once more."

    def __init__(self, scenario: Scenario, run: Run | None, earlier: Assessment | None) -> None:
        self.scenario, self.result = scenario, run.result if run else None
        self.pins = run.own_pins if run else Pins()
        self.assessment = (
            earlier  # of the same scenario and pins: what was proven or planned then still stands
        )
        seconds = max(LEAST_SECONDS_FOR_VERDICT, SHARE_FOR_VERDICT * usual_seconds(scenario))
        super().__init__(Assessing(scenario, self.result, seconds, self.pins))

    def answers(self, scenario: Scenario, run: Run | None) -> bool:
        """A plan that was found without these pins may no longer be possible."""
        pins = run.own_pins if run else Pins()
        return (self.scenario, self.pins) == (scenario, pins) and (not pins or pins.plan == self.pins.plan)

    def _take(self, reply: Update | Finished | Found) -> None:
        if isinstance(reply, Found) and isinstance(reply.findings, Assessment):
            found, known = reply.findings, self.assessment or reply.findings
            self.assessment = found.with_bounds(known.bounds).with_plan(known.plan, known.measures)

    def _cut_short(self) -> str:
        return ""


class RemedyFinder(Child):
    work, retry = "The search for remedies", "Press the button to try again."

    def __init__(self, run: Run, keep: Callable[[Plan], Run | None]) -> None:
        """`keep` is offered the best plan that was found with no change."""
        self.result, self._keep = run.result, keep
        self.better: Run | None = None  # that plan, if it was kept
        self.trials: Trials | None = None
        super().__init__(
            Remedying(run.scenario, run.result, seconds_for_trial(run.scenario), run.own_pins),
            CORE_QUEUE.cores,
        )

    def _take(self, reply: Update | Finished | Found) -> None:
        if isinstance(reply, Found) and isinstance(reply.findings, Trials):
            self.trials = reply.findings
            if reply.final:
                self.better = self._keep(reply.findings.control_plan)

    def _cut_short(self) -> str:
        return "Those found until then are kept." if self.trials and self.trials.remedies else ""


def seconds_for_trial(scenario: Scenario) -> float:
    return max(1.0, SHARE_FOR_TRIAL * usual_seconds(scenario))


@dataclass
class Study:
    """Holds the latest of each. One that is replaced is stopped."""

    _assessor: Assessor | None = None
    _finder: RemedyFinder | None = None

    def assessor(self, scenario: Scenario, run: Run | None = None) -> Assessor | None:
        return self._assessor if self._assessor and self._assessor.answers(scenario, run) else None

    def assess(self, scenario: Scenario, run: Run | None = None) -> Assessor:
        if self._assessor:
            self._assessor.stop()
        earlier = self.assessor(scenario, run)
        self._assessor = Assessor(scenario, run, earlier.assessment if earlier else None)
        return self._assessor

    def result_of(self, run: Run) -> Result:
        """With whatever more the assessment has proven."""
        assessor = self.assessor(run.scenario, run)
        return assessor.assessment.strengthen(run.result) if assessor and assessor.assessment else run.result

    def finder(self, run: Run) -> RemedyFinder | None:
        finder = self._finder
        is_its = finder and (finder.result is run.result or (finder.better and finder.better.id == run.id))
        return finder if is_its else None

    def find_remedies(self, state: BrowserState, run: Run) -> None:
        if self._finder:
            self._finder.stop()
        self._finder = RemedyFinder(run, keeper(state, run))


_studies: WeakKeyDictionary[BrowserState, Study] = WeakKeyDictionary()


def study_of(state: BrowserState) -> Study:
    return _studies.setdefault(state, Study())
