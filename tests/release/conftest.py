import runpy
import shutil
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

HERE = Path(__file__).parent


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("DEPLOY_PLANNER_HOME", str(tmp_path / "data"))
    return tmp_path / "data"


@pytest.fixture
def stored(data_folder):
    """The data folder, with a copy of all that release 1 stored."""
    return Path(shutil.copytree(HERE / "stored", data_folder))


@pytest.fixture
def command(monkeypatch, capfd):
    """Runs `python -m deploy_core` in this process, which spares the time to load it."""

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["deploy-planner", *map(str, arguments)])
        capfd.readouterr()
        with pytest.raises(SystemExit) as ending:
            runpy.run_module("deploy_core", run_name="__main__")
        out, err = capfd.readouterr()
        return SimpleNamespace(status=ending.value.code, out=out, err=err)

    return run
