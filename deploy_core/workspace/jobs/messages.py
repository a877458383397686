"""What a job and its worker say to each other. It is pickled over their private pipes, and never stored."""

from dataclasses import dataclass, field
from pathlib import Path

from deploy_core.explain.assessment import Assessment
from deploy_core.explain.remedy import Trials
from deploy_core.plan import Plan
from deploy_core.plan.past import Unfinished
from deploy_core.scenario import Scenario
from deploy_core.solve.effect.judgement import Judgement
from deploy_core.solve.replan.pins import Pins
from deploy_core.solve.result import Result
from deploy_core.workspace.changes import WhatIf
from deploy_core.workspace.run import Options, Run

STOP = b"s"


@dataclass(frozen=True)
class Baseline:
    """What a what-if is measured from."""

    saved_id: str
    scenario: Scenario
    plan: Result | Plan  # a result only if it answers that scenario
    terms: WhatIf  # its own pins


@dataclass(frozen=True)
class Planning:
    scenario: Scenario
    options: Options
    start: Plan | None = None  # the plan to replan from
    what_if: WhatIf = field(default_factory=WhatIf)
    base_run: str | None = None
    cores: int | None = None  # None is all
    baseline: Baseline | None = None  # with one, the base gets the same search
    pinned_to: Plan | None = None  # the plan that pins refer to, if it is not `start` or the baseline's
    earlier: Result | None = None  # on the same inputs; what it proved still stands
    unfinished: tuple[Unfinished, ...] = ()  # beside the plan that pins refer to
    orders_from: str | None = None  # that of the run which it goes on from

    @property
    def pins(self) -> Pins:
        plan = self.baseline.plan if self.baseline else self.pinned_to
        return self.what_if.pins_on(plan.shipments if isinstance(plan, Result) else plan, self.unfinished)

    def run_of(self, result: Result, run_id: str, packed_lp: bytes | None) -> Run:
        return Run(
            self.scenario,
            result,
            packed_lp,
            run_id,
            options=self.options,
            what_if=self.what_if,
            base_run=self.base_run,
            orders_from=self.orders_from,
            unfinished=self.pins.unfinished_by(self.scenario, result.shipments),
        )


@dataclass(frozen=True)
class Compiling:
    """Build the compiled search. It gets no reply."""


@dataclass(frozen=True)
class Assessing:
    scenario: Scenario
    result: Result | None
    seconds: float
    pins: Pins | None = None  # on that result's own plan


@dataclass(frozen=True)
class Remedying:
    scenario: Scenario
    result: Result
    seconds_each: float
    pins: Pins | None = None  # on that result's own plan


Task = Planning | Compiling | Assessing | Remedying


@dataclass(frozen=True)
class Request:
    task: Task
    scratch: Path  # a folder for the worker alone


@dataclass(frozen=True)
class Update:
    activity: str
    better: Result | None  # None if the best plan is the one last sent


@dataclass(frozen=True)
class Finished:
    result: Result
    packed_lp: bytes | None
    judgement: Judgement | None = None  # of a what-if
    base: Result | None = None  # if its base has a new plan
    given_works: bool = True  # whether the base's earlier plan can still be followed


@dataclass(frozen=True)
class Found:
    findings: Assessment | Trials
    final: bool


@dataclass(frozen=True)
class Failed:
    reason: str


Reply = Update | Finished | Found | Failed
