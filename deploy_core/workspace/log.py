"""The log that a user sends with a report of a fault. Commands, the server and its workers all append to it."""

import logging
import os
import platform
import sys
from contextlib import suppress
from functools import lru_cache
from importlib import metadata
from logging.handlers import WatchedFileHandler
from pathlib import Path

from deploy_core.solve.result import Result
from deploy_core.workspace.storage.folder import data_folder

FILE_NAME = "deploy-planner.log"
VERBOSE_VARIABLE = "DEPLOY_PLANNER_VERBOSE"  # so that workers inherit the choice
LARGEST = 2_000_000  # bytes; a larger log is set aside, in place of the one before it
LINE = logging.Formatter("%(asctime)s [%(process)d] %(levelname)s %(name)s: %(message)s")
PACKAGES = ("deploy-planner", "numba", "numpy", "highspy", "swiglpk", "pyomo", "pandas", "streamlit")
# Streamlit logs a page's traceback under the last name, prints it, and passes it to no parent.
OURS, WARNINGS, PAGES = map(logging.getLogger, ("deploy_core", "py.warnings", "streamlit.error_util"))

log = logging.getLogger(__name__)


class _LogFile(WatchedFileHandler):
    """A log that cannot be written never stops the work."""

    def emit(self, record: logging.LogRecord) -> None:
        with suppress(OSError):
            super().emit(record)

    def handleError(self, record: logging.LogRecord) -> None:
        """Or a full disk would fill the terminal with tracebacks."""


class _Terminal(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        with suppress(OSError):
            print(self.format(record), file=sys.stderr, flush=True)


def log_file() -> Path:
    return data_folder() / FILE_NAME


def start_logging() -> None:
    """Calling it again costs nothing."""
    _start(log_file(), bool(os.environ.get(VERBOSE_VARIABLE)))


def log_result(result: Result) -> None:
    facts = ("objective", "method", "solver", "seed", "status", "stop_reason", "missed", "value", "bound")
    log.info("Planned: %s", ", ".join(f"{name} {getattr(result, name)}" for name in facts))


@lru_cache(maxsize=1)
def _start(path: Path, verbose: bool) -> None:
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.stat().st_size > LARGEST:
            path.replace(path.with_suffix(".old.log"))
    file, terminal = _LogFile(path, encoding="utf-8", errors="backslashreplace", delay=True), _Terminal()
    for logger, handlers in (
        (OURS, [file, *[terminal] * verbose]),
        (WARNINGS, [file, terminal]),
        (PAGES, [file]),
    ):
        for old in [each for each in logger.handlers if isinstance(each, _LogFile | _Terminal)]:
            logger.removeHandler(old)
            old.close()
        for handler in handlers:
            handler.setFormatter(LINE)
            logger.addHandler(handler)
    OURS.setLevel(logging.DEBUG if verbose else logging.INFO)
    logging.captureWarnings(True)
    versions = ", ".join(f"{name} {_version(name)}" for name in PACKAGES)
    log.info("Python %s on %s %s; %s", platform.python_version(), sys.platform, platform.machine(), versions)


def _version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return "not installed"
