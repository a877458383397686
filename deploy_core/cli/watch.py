"""Follows a solve at the terminal: prints its progress, and turns Ctrl-C into a request to stop."""

import math
import signal
import time
from typing import Self

from deploy_core.cli.common import say
from deploy_core.solve.result import Progress, Result

SECONDS_BETWEEN_PLANS = 1.0
LONGEST_SILENCE = 5.0


def score(result: Result) -> str:
    return f"{result.objective} {result.value:,.0f}, with {result.missed:,.2f} tons missed".replace(".00", "")


class Watch:
    def __init__(self, began: float) -> None:
        self.best: Result | None = None
        self.interrupted = False
        self._began = began
        self._last_line, self._last_said = "", -math.inf

    def __enter__(self) -> Self:
        self._usual_handler = signal.signal(signal.SIGINT, self._interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        signal.signal(signal.SIGINT, self._usual_handler)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def report(self, progress: Progress) -> None:
        self.best = progress.best
        line = f"{progress.activity or 'First plan'}: {score(progress.best)}"
        pause = LONGEST_SILENCE if line == self._last_line else SECONDS_BETWEEN_PLANS
        if self.seconds >= self._last_said + pause:
            say(f"{self.seconds:6.1f} s  {line}")
            self._last_line, self._last_said = line, self.seconds

    def _interrupt(self, *_: object) -> None:
        """A second Ctrl-C does not wait for the search to wind up."""
        if self.interrupted:
            raise KeyboardInterrupt
        self.interrupted = True
