"""Builds the compiled search when the server starts. A worker minds the build, so that it ends with the server."""

import time
from collections.abc import Callable
from functools import cache

from deploy_core.solve.search.kernel.cache import compile_in_background, is_compiled, is_compiling
from deploy_core.workspace.jobs.child import Child
from deploy_core.workspace.jobs.core_queue import POLL_SECONDS
from deploy_core.workspace.jobs.messages import Compiling, Finished, Found, Update


class _Builder(Child):
    work, retry = "Preparing the search", ""

    def _take(self, reply: Update | Finished | Found) -> None:
        """It has nothing to report. A plan made before it ends uses the slower search."""

    def _cut_short(self) -> str:
        return ""


@cache
def precompile() -> Child | None:
    return None if is_compiled() else _Builder(Compiling())


def wait_until_compiled(should_stop: Callable[[], bool]) -> None:
    compile_in_background()
    while not is_compiled() and is_compiling() and not should_stop():
        time.sleep(POLL_SECONDS)
