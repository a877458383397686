"""The child process that does one task: `python -m deploy_core.workspace.jobs.worker`."""

import logging
import os
import pickle
import shutil
import signal
import threading
import zlib
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from deploy_core.explain.assessment import Assessment
from deploy_core.explain.remedy import Trials
from deploy_core.solve.result import Progress, Result
from deploy_core.solve.search.kernel.cache import stop_compiling
from deploy_core.workspace.jobs.messages import (
    Assessing,
    Compiling,
    Failed,
    Finished,
    Found,
    Planning,
    Remedying,
    Reply,
    Request,
    Update,
)
from deploy_core.workspace.jobs.precompile import wait_until_compiled
from deploy_core.workspace.log import log_result, start_logging


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server to act on
    orders, replies = _take_pipes()
    start_logging()
    try:
        request: Request = pickle.load(orders)
    except (EOFError, pickle.UnpicklingError):  # the server ended as it sent it
        return
    stop = threading.Event()
    threading.Thread(target=_listen, args=(orders, stop, request.scratch), daemon=True).start()

    def send(reply: Reply) -> None:
        try:
            pickle.dump(reply, replies)
            replies.flush()
        except OSError:
            _leave(request.scratch)

    try:
        if isinstance(request.task, Compiling):
            wait_until_compiled(stop.is_set)
        else:
            ending = _do(request.task, request.scratch, send, stop)
            stop_compiling()  # first, since the server ends a worker once it has the last word
            send(ending)
    except Exception as error:
        logging.getLogger(__package__).exception("The task failed")
        send(Failed(str(error) or type(error).__name__))
    _leave(request.scratch)


def _take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """Move the pipes off the standard streams, where a solver's own printing would garble them."""
    orders, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return orders, replies


def _listen(orders: BinaryIO, stop: threading.Event, scratch: Path) -> None:
    """Any byte means stop. The pipe closes when the server ends, however it ends, and then so do we."""
    while orders.read(1):
        stop.set()
    _leave(scratch)


def _leave(scratch: Path) -> None:
    """Exit at once, without waiting for any solver's threads."""
    stop_compiling()
    shutil.rmtree(scratch, ignore_errors=True)
    os._exit(0)


def _do(
    task: Planning | Assessing | Remedying,
    scratch: Path,
    send: Callable[[Reply], None],
    stop: threading.Event,
) -> Reply:
    # The solvers take a while to load, and the server must be listened to meanwhile.
    from deploy_core.explain.assess import BACKGROUND_SECONDS, assess
    from deploy_core.explain.remedies import find_remedies
    from deploy_core.explain.under_way import as_of_today, too_late

    def so_far(findings: Assessment | Trials) -> None:
        send(Found(findings, final=False))

    match task:
        case Assessing(scenario, result, seconds, pins):
            past = pins.past if pins else None
            late = too_late(scenario, result.shipments, past) if result and past else 0.0

            def dated(assessment: Assessment) -> Assessment:
                return as_of_today(assessment, past, late) if past else assessment

            found = assess(
                scenario,
                time_limit=seconds,
                result=result,
                seconds_if_undecided=0.0 if late else BACKGROUND_SECONDS,
                should_stop=stop.is_set,
                on_progress=lambda assessment: so_far(dated(assessment)),
            )
            return Found(dated(found), final=True)
        case Remedying(scenario, solved, seconds, pins):
            trials = find_remedies(
                scenario,
                solved.shipments,
                solved.objective,
                seconds_each=seconds,
                seed=solved.seed,
                pins=pins,
                on_progress=so_far,
                should_stop=stop.is_set,
            )
            return Found(trials, final=True)
        case planning:
            return _plan(planning, scratch, send, stop)


def _plan(task: Planning, scratch: Path, send: Callable[[Reply], None], stop: threading.Event) -> Finished:
    from deploy_core.workspace.jobs.solving import solve

    lp_file = scratch / "model.lp"
    sent: Result | None = None

    def report(progress: Progress) -> None:
        nonlocal sent
        send(Update(progress.activity, None if progress.best is sent else progress.best))
        sent = progress.best

    finished = solve(task, report, stop.is_set, lp_file)
    log_result(finished.result)
    written = finished.result.program is not None and lp_file.exists()
    return replace(finished, packed_lp=zlib.compress(lp_file.read_bytes(), level=1) if written else None)


if __name__ == "__main__":
    main()
