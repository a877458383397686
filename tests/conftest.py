import pytest

from deploy_core.solve import generators
from deploy_core.solve.search.kernel import cache


def pytest_sessionstart():
    """Compile once, up front, so that no test depends on whether the search is ready."""
    if not cache.is_compiled():
        print("Compiling the search (once only; about a minute)...")
        if not cache.load():
            pytest.exit(cache.advice())


@pytest.fixture
def few_patterns(monkeypatch):
    """Under an iteration budget, nothing else cuts enumeration short."""
    monkeypatch.setattr(generators, "MOST_ENUMERATED", 100)


@pytest.fixture(autouse=True, scope="session")
def _spare_the_users_data_folder(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DEPLOY_PLANNER_HOME", str(tmp_path_factory.mktemp("data")))
        yield
