import pytest

from deploy_core.solve.result import Method
from deploy_core.workspace import library
from deploy_core.workspace.desk import Desk
from deploy_core.workspace.run import Options
from tests.workspace.desks import EXPORTED


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("DEPLOY_PLANNER_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def desk():
    """With `crossing` planned and open."""
    desk = Desk()
    library.import_file(desk, EXPORTED)
    desk.options = Options(method=Method.HEURISTIC)
    return desk
