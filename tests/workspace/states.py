"""Putting work in a browser's state, and waiting for it."""

import time
from pathlib import Path

from deploy_core.intake import Upload, scenario_files
from deploy_core.solve.result import Method
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.run import Options

# Written by the first release. They must open for ever, so they are never made again.
VERSION_1 = Path(__file__).with_name("version-1")
EXPORTED = Upload("crossing.deployplan", (VERSION_1 / "crossing.deployplan").read_bytes())


def wait_until(condition):
    """The deadline only keeps a failure from hanging."""
    deadline = time.monotonic() + 180
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def uploads(scenario):
    return [Upload(name, data) for name, data in scenario_files(scenario).items()]


def planned_state(scenario, method=Method.HEURISTIC):
    state = BrowserState()
    state.options = Options(method=method)
    state.add_files(uploads(scenario))
    state.plan()
    wait_until(lambda: not state.busy)
    return state
