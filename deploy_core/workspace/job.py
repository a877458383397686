"""One solve in a child process, followed by a thread of the server."""

import pickle
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import IO

import deploy_core
from deploy_core.scenario import Scenario
from deploy_core.solve.result import StopReason
from deploy_core.workspace.folder import data_folder
from deploy_core.workspace.messages import STOP, Failed, Finished, Reply, Request, Update
from deploy_core.workspace.run import Options, Run

SECONDS_TO_STOP = 5.0  # after which a worker is ended; its best plan is already here
POLL_SECONDS = 0.1


class Job:
    """Starts when it is made. It never raises: what goes wrong is in `trouble`."""

    def __init__(self, scenario: Scenario, options: Options) -> None:
        self.scenario = scenario
        self.time_limit = options.seconds_for(scenario)
        self.activity = "Starting"
        self.run: Run | None = None  # the best so far
        self.trouble: str | None = None
        self.pid: int | None = None
        self._began = time.monotonic()
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._work, args=(options,), daemon=True)
        self._thread.start()

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    @property
    def stopping(self) -> bool:
        return self._stop.is_set()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    def stop(self) -> None:
        """Ask the search to end. The best plan is kept."""
        self._stop.set()

    def _work(self, options: Options) -> None:
        jobs = data_folder() / "jobs"
        try:
            jobs.mkdir(parents=True, exist_ok=True)
            scratch = Path(tempfile.mkdtemp(dir=jobs))
        except OSError as error:
            self.trouble = (
                f"Planning could not start, because {jobs} cannot be written ({error.strerror}). "
                "Free some space, or set DEPLOY_PLANNER_HOME to a folder that can be."
            )
            return
        try:
            self._follow(Request(self.scenario, options, scratch))
        except OSError as error:
            self.trouble = f"Planning could not start ({error.strerror}). Press Plan to try again."
        finally:
            shutil.rmtree(scratch, ignore_errors=True)

    def _follow(self, request: Request) -> None:
        # Not multiprocessing, whose children would run the Streamlit script again.
        worker = subprocess.Popen(
            [sys.executable, "-m", "deploy_core.workspace.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=Path(deploy_core.__file__).parent.parent,  # so that a checkout needs no installing
        )
        self.pid = worker.pid
        assert worker.stdout is not None
        threading.Thread(target=self._give_orders, args=(worker, request), daemon=True).start()
        with worker.stdout:
            ending = self._read(worker.stdout)
        worker.kill()
        worker.wait()
        if isinstance(ending, Finished):
            self.run = Run(self.scenario, ending.result, ending.packed_lp)
        elif isinstance(ending, Failed):
            self._give_up(f"Planning failed: {ending.reason.rstrip('.')}.")
        elif not self.stopping:
            self._give_up("Planning ended unexpectedly. The computer may have run out of memory.")
        elif self.run:
            self.run = Run(self.scenario, replace(self.run.result, stop_reason=StopReason.STOPPED))

    def _give_orders(self, worker: subprocess.Popen[bytes], request: Request) -> None:
        """Holds the pipe open for as long as the worker lives, since it exits when the pipe closes."""
        assert worker.stdin is not None
        with suppress(OSError), worker.stdin as orders:  # the reader reports a worker that has gone
            pickle.dump(request, orders)
            orders.flush()
            while worker.poll() is None:
                if self._stop.wait(POLL_SECONDS):
                    orders.write(STOP)
                    orders.flush()
                    with suppress(subprocess.TimeoutExpired):
                        worker.wait(SECONDS_TO_STOP)
                    worker.kill()
                    return

    def _read(self, replies: IO[bytes]) -> Finished | Failed | None:
        """Take in updates until the worker's last word, or None if it ends without one."""
        while True:
            try:
                reply: Reply = pickle.load(replies)
            except (EOFError, pickle.UnpicklingError):
                return None
            if not isinstance(reply, Update):
                return reply
            self.activity = reply.activity
            if reply.better:
                self.run = Run(self.scenario, reply.better)

    def _give_up(self, reason: str) -> None:
        kept = " The best plan found until then is kept." if self.run else ""
        self.trouble = f"{reason}{kept} Press Plan to try again."
