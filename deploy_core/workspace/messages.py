"""What a job and its worker say to each other. It is pickled over their private pipes, and never stored."""

from dataclasses import dataclass
from pathlib import Path

from deploy_core.explain.assessment import Assessment
from deploy_core.explain.remedy import Trials
from deploy_core.scenario import Scenario
from deploy_core.solve.result import Result
from deploy_core.workspace.run import Options

STOP = b"s"


@dataclass(frozen=True)
class Planning:
    scenario: Scenario
    options: Options


@dataclass(frozen=True)
class Assessing:
    scenario: Scenario
    result: Result | None
    seconds: float


@dataclass(frozen=True)
class Remedying:
    scenario: Scenario
    result: Result
    seconds_each: float


Task = Planning | Assessing | Remedying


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


@dataclass(frozen=True)
class Found:
    findings: Assessment | Trials
    final: bool


@dataclass(frozen=True)
class Failed:
    reason: str


Reply = Update | Finished | Found | Failed
