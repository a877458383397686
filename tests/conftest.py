import pytest

from deploy_core.solve.search.kernel import cache


def pytest_sessionstart():
    """Compile once, up front, so that no test depends on whether the search is ready."""
    if not cache.is_compiled():
        print("Compiling the search (once only; about a minute)...")
        if not cache.load():
            pytest.exit(cache.advice())


@pytest.fixture(autouse=True, scope="session")
def _spare_the_users_data_folder(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("DEPLOY_PLANNER_HOME", str(tmp_path_factory.mktemp("data")))
        yield
