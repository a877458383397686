import time
from importlib import import_module

from deploy_core.solve.search.kernel import cache


def pytest_sessionstart():
    """Compile once, up front, so that no test depends on whether the search is ready."""
    if not cache.is_compiled():
        print("Compiling the search (once only; about a minute)...")
        cache.compile_in_background()
        while cache.is_compiling():
            time.sleep(0.5)
        import_module("deploy_core.solve.search.kernel.entry")  # shows the error, if compiling failed
