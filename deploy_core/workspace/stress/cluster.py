"""Cases on a Dask cluster. The scheduler gives a lost worker's case to another."""

import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

from deploy_core.intake.formats.sources import refusal
from deploy_core.solve.result import Method, Result
from deploy_core.workspace.jobs.core_queue import POLL_SECONDS
from deploy_core.workspace.jobs.messages import Planning
from deploy_core.workspace.jobs.precompile import wait_until_compiled
from deploy_core.workspace.stress.local import Endings, Pool

_one_at_a_time = threading.Lock()  # or cases in one worker would share a core, and get less search


@contextmanager
def cluster(address: str, say: Callable[[str], None]) -> Iterator[Pool]:
    """Raises InputError if Dask is not installed, or the scheduler does not answer."""
    try:
        from distributed import Client
    except ImportError:
        raise refusal("--scheduler", "It needs Dask.", 'Run: pip install "deploy-planner[dask]"') from None
    connect: Any = Client
    try:
        client = connect(address, set_as_default=False)
    except (OSError, ValueError) as error:
        remedy = "Check the address, which looks like tcp://HOST:8786."
        raise refusal(address, "No Dask scheduler answers there.", remedy) from error
    with client:
        if not client.nthreads():
            say("The scheduler has no workers yet. Waiting for one.")
        yield partial(_on_cluster, client)


def _on_cluster(client: Any, tasks: Mapping[str, Planning], stop: threading.Event) -> Endings:
    # In a closure, so that Dask does not take the scenario apart in search of futures.
    futures = {name: client.submit(partial(_solve_case, task), pure=False) for name, task in tasks.items()}
    while futures and not stop.wait(POLL_SECONDS):
        for name in [name for name, future in futures.items() if future.status not in ("pending", "lost")]:
            try:
                ending = futures.pop(name).result()
            except Exception as error:  # such as the loss of the scheduler
                ending = _failure(error)
            yield name, ending


def _solve_case(task: Planning) -> Result | str:
    from deploy_core.workspace.jobs.solving import solve

    with _one_at_a_time:
        if task.options.method is Method.OPTIMIZE:
            wait_until_compiled(lambda: False)
        try:
            return solve(task).result
        except (
            Exception
        ) as error:  # as text, since a traceback that Dask cannot unpack leaves the case pending
            return _failure(error)


def _failure(error: Exception) -> str:
    return f"Planning failed: {str(error) or type(error).__name__}"
