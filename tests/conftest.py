import subprocess
import sys

from deploy_core.solve.kernel import cache


def pytest_sessionstart():
    """Compile once, up front, so that no test depends on whether the search is ready."""
    if not cache.is_compiled():
        print("Compiling the search (once only; about a minute)...")
        subprocess.run([sys.executable, "-m", "deploy_core.solve.kernel"], check=True)
