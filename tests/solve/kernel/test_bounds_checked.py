"""The kernel's tests once more, with every index checked. Without the checks, a bad one corrupts memory silently."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from tests.cases import crossing
from tests.solve.kernel.driving import Driver

CHECKED = os.environ.get("NUMBA_BOUNDSCHECK") == "1"


def test_no_index_is_out_of_bounds():
    if CHECKED:
        driver = Driver(crossing())
        driver.state.by_ready[:] = np.int64(-1)
        with pytest.raises(IndexError):
            driver.move(50)
        return
    here = Path(__file__).parent
    tests = [str(here), str(here.parent / "test_replanning.py")]
    command = [sys.executable, "-m", "pytest", "-q", "-x", "-p", "no:cacheprovider", *tests]
    done = subprocess.run(
        command, env=os.environ | {"NUMBA_BOUNDSCHECK": "1"}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout[-4000:]
