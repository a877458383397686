"""What a job and its worker say to each other. It is pickled over their private pipes, and never stored."""

from dataclasses import dataclass
from pathlib import Path

from deploy_core.scenario import Scenario
from deploy_core.solve.result import Result
from deploy_core.workspace.run import Options

STOP = b"s"


@dataclass(frozen=True)
class Request:
    scenario: Scenario
    options: Options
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
class Failed:
    reason: str


Reply = Update | Finished | Failed
