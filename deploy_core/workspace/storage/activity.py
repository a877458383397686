"""What dashboards on one data folder must know of each other: who is editing, and who is planning.

These are small files beside the store. Where they cannot be written, neither can the store, which says so.
"""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from enum import Enum, auto
from pathlib import Path

import psutil
from filelock import FileLock

LONGEST_WAIT = 60  # seconds, for another dashboard's edit


class Search(Enum):
    RUNNING = auto()  # in this dashboard or another
    CUT_OFF = auto()  # its dashboard ended first


class ActivityLocks:
    def __init__(self, store: Path | None) -> None:
        self._folder = store and store.with_name("activity")

    @contextmanager
    def editing(self, browser: str) -> Iterator[None]:
        with ExitStack() as stack:
            if self._folder:
                with suppress(OSError):
                    lock = FileLock(self._folder / f"{browser}.lock", LONGEST_WAIT, is_singleton=True)
                    stack.enter_context(lock)
            yield

    def begin_search(self, saved_id: str) -> None:
        if self._folder:
            with suppress(OSError):
                self._folder.mkdir(exist_ok=True)
                (self._folder / f"{saved_id}.search").write_text(_signature(psutil.Process()), "ascii")

    def end_search(self, saved_id: str) -> None:
        if self._folder:
            with suppress(OSError):
                (self._folder / f"{saved_id}.search").unlink()

    def search(self, saved_id: str) -> Search | None:
        """What became of a search that was begun, and has not ended."""
        try:
            signature = (self._folder / f"{saved_id}.search").read_text("ascii") if self._folder else ""
        except (OSError, ValueError):
            return None
        with suppress(psutil.Error, ValueError):
            if _signature(psutil.Process(int(signature.partition(" ")[0]))) == signature:
                return Search.RUNNING
        return Search.CUT_OFF if signature else None


def _signature(process: psutil.Process) -> str:
    """With its start, since a process's number is used again."""
    return f"{process.pid} {process.create_time():.0f}"
