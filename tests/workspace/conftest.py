import pytest

from deploy_core.solve.result import Method
from deploy_core.workspace import library
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.run import Options
from tests.workspace.states import EXPORTED


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("DEPLOY_PLANNER_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def state():
    """With `crossing` planned and open."""
    state = BrowserState()
    library.import_file(state, EXPORTED)
    state.options = Options(method=Method.HEURISTIC)
    return state
