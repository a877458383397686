"""One task in a child process, followed by a thread of the server."""

import logging
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from abc import ABC, abstractmethod
from contextlib import suppress
from pathlib import Path
from typing import IO, ClassVar

import deploy_core
from deploy_core.workspace.jobs.core_queue import CORE_QUEUE, POLL_SECONDS
from deploy_core.workspace.jobs.messages import STOP, Failed, Finished, Found, Reply, Request, Task, Update

SECONDS_TO_STOP = 5.0  # after which a worker is ended; what it found is already here

log = logging.getLogger(__name__)


class Child(ABC):
    """It never raises: what goes wrong is in `trouble`."""

    work: ClassVar[str]  # such as "Planning"
    retry: ClassVar[str]  # how to try again

    def __init__(self, task: Task, cores: int = 0) -> None:
        """Starts the work, so a subclass sets its own fields first. It queues for the cores that it asks."""
        self.trouble: str | None = None
        self.pid: int | None = None
        self._began: float | None = None
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._queue_and_work, args=(task,), daemon=True)
        CORE_QUEUE.join(self, cores)
        self._thread.start()

    @abstractmethod
    def _take(self, reply: Update | Finished | Found) -> None: ...

    @abstractmethod
    def _cut_short(self) -> str:
        """Called if the worker ends without its last word. Gives a sentence on what is kept, if any."""

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    @property
    def stopping(self) -> bool:
        return self._stop.is_set()

    @property
    def seconds(self) -> float:
        return 0.0 if self._began is None else time.monotonic() - self._began

    @property
    def ahead(self) -> int:
        """How many jobs it is waiting behind."""
        return CORE_QUEUE.ahead_of(self)

    def stop(self) -> None:
        """Ask the work to end. What it has found is kept."""
        self._stop.set()

    def wait(self, seconds: float | None = None) -> None:
        self._thread.join(seconds)

    def _queue_and_work(self, task: Task) -> None:
        try:
            if CORE_QUEUE.wait(self, self._stop):
                self._began = time.monotonic()
                self._work(task)
                level = logging.ERROR if self.trouble else logging.INFO
                log.log(
                    level,
                    "%s [%s] ended after %.1f s. %s",
                    self.work,
                    self.pid,
                    self.seconds,
                    self.trouble or "",
                )
        finally:
            CORE_QUEUE.leave(self)
            self._ended()

    def _ended(self) -> None:  # noqa: B027
        """Called last, however the work ends, and even if it never began."""

    def _work(self, task: Task) -> None:
        try:
            scratch = Path(tempfile.mkdtemp(prefix="deploy-planner-job-"))
        except OSError as error:
            self.trouble = (
                f"{self.work} could not start, because no temporary folder can be made ({error.strerror}). "
                f"Free some space. {self.retry}"
            )
            return
        try:
            self._follow(Request(task, scratch))
        except OSError as error:
            self.trouble = f"{self.work} could not start ({error.strerror}). {self.retry}"
        finally:
            shutil.rmtree(scratch, ignore_errors=True)

    def _follow(self, request: Request) -> None:
        # Not multiprocessing, whose children would run the Streamlit script again.
        worker = subprocess.Popen(
            [sys.executable, "-m", "deploy_core.workspace.jobs.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # Then all that it writes goes with the folder, even if it is killed.
            env=os.environ | dict.fromkeys(("TMPDIR", "TEMP"), str(request.scratch)),
            cwd=Path(deploy_core.__file__).parent.parent,  # so that a checkout needs no installing
        )
        self.pid = worker.pid
        assert worker.stdout is not None
        threading.Thread(target=self._give_orders, args=(worker, request), daemon=True).start()
        with worker.stdout:
            ending = self._read(worker.stdout)
        worker.kill()
        worker.wait()
        if isinstance(ending, Failed):
            self._give_up(f"{self.work} failed: {ending.reason.rstrip('.')}.")
        elif ending:
            self._take(ending)
        elif self.stopping:
            self._cut_short()
        else:
            self._give_up(f"{self.work} ended unexpectedly. The computer may have run out of memory.")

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

    def _read(self, replies: IO[bytes]) -> Reply | None:
        """Take in updates until the worker's last word, or None if it ends without one."""
        while True:
            try:
                reply: Reply = pickle.load(replies)
            except (EOFError, pickle.UnpicklingError):
                return None
            if isinstance(reply, Finished | Failed) or (isinstance(reply, Found) and reply.final):
                return reply
            self._take(reply)

    def _give_up(self, reason: str) -> None:
        self.trouble = " ".join(filter(None, [reason, self._cut_short(), self.retry]))
