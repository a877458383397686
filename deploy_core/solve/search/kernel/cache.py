"""Where compiled code is kept, how it gets there without holding up a plan, and why if it does not."""

import hashlib
import logging
import os
import re
import signal
import subprocess
import sys
import tempfile
import textwrap
import time
import traceback
from contextlib import ExitStack, suppress
from functools import cache
from importlib import import_module
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

import platformdirs
from filelock import FileLock, Timeout

from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.search.parameters import Parameters
from deploy_core.system.folders import make_writable

ENTRY = f"{__package__}.entry"
MARKER, LOCK, FAILURE = "compiled", "compiling.lock", "failure.txt"
MODEL_SOURCES = ("arrays", "bookings", "resources", "routes", "timing", "uses")  # that the kernel compiles in
SECONDS_BEFORE_RETRY = 3600  # a cause such as a full disk may pass
LONGEST_CAUSE = 240  # characters
# Numba repeats this for each function on the way to the fault, and may colour its text.
NUMBA_PREAMBLE = re.compile(r"Failed in nopython mode pipeline .*|\x1b\[\d*m")
# Numba's settings that change the code that it makes.
SETTINGS = ("CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "BOUNDSCHECK", "OPT", "DISABLE_JIT")

log = logging.getLogger(__name__)
_started: list[subprocess.Popen[bytes]] = []
_unrecorded: list[str] = []  # causes of failure that could not be written to the folder


@cache
def folder() -> Path:
    """Numba notices a change only in an entry point's own file, so each state of the sources gets a folder."""
    here = Path(__file__).parent
    digest = hashlib.sha256(ascii((here, TOLERANCE, Parameters().as_record().dtype, _compiler())).encode())
    sources = {*here.glob("*.py"), *(here.parents[1] / "model" / f"{name}.py" for name in MODEL_SOURCES)}
    for path in sorted(sources - {Path(__file__), here / "__main__.py"}):
        digest.update(path.read_bytes())
    name = f"kernel-{digest.hexdigest()[:16]}"
    for parent in (
        platformdirs.user_cache_path("deploy-planner"),
        Path(tempfile.gettempdir()) / "deploy-planner",
    ):
        with suppress(OSError):
            make_writable(parent / name, 0o700)
            return parent / name
    return Path(tempfile.mkdtemp(prefix="deploy-planner-"))


def _compiler() -> list[object]:
    """All else that makes numba compile afresh. If the marker outlived any of it, a solve would stall unannounced."""
    try:
        numba = version("numba")
        facts: list[object] = [sys.version, numba, version("llvmlite"), version("numpy"), _processor()]
    except (PackageNotFoundError, ImportError, OSError):  # `load` reports it
        return []
    if tuple(map(int, numba.split(".")[:2])) < (0, 68):  # these may go by the file's date, not its text
        facts.append(Path(__file__).with_name("entry.py").stat().st_mtime)
    return [*facts, *(os.environ.get(f"NUMBA_{name}") for name in SETTINGS)]


def _processor() -> tuple[str, ...]:
    from llvmlite import binding

    try:
        features = binding.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell on some systems
        features = ""
    return binding.get_process_triple(), binding.get_host_cpu_name(), features


def is_compiled() -> bool:
    """A tool that tidies caches may have taken the code and left the marker."""
    return (folder() / MARKER).exists() and any(folder().glob("*/*.nbc"))


def is_compiling() -> bool:
    """In any process. The system frees the lock however its holder ends."""
    _note_endings()
    if _started:
        return True
    try:
        with FileLock(folder() / LOCK, timeout=0.1):  # another process may be asking just now
            return False
    except Timeout:
        return True
    except (OSError, NotImplementedError):
        return False


def failure() -> str | None:
    """Why the last attempt to compile failed, until one succeeds."""
    _note_endings()
    if is_compiled():
        return None
    try:
        return (folder() / FAILURE).read_text(encoding="utf-8").partition("\n")[0]
    except OSError:
        return _unrecorded[-1] if _unrecorded else None


def advice(step: str = "Plan again") -> str:
    """What to do about a plan that was made without the search."""
    if cause := failure():
        report = folder() / FAILURE
        details = f" The details are in {report}." if report.exists() else ""
        return (
            f"The search could not be compiled on this computer ({cause.rstrip('.')}).{details} "
            "Once that is mended, run: python -m deploy_core.solve.kernel"
        )
    if is_compiled():
        return f"The search is ready now. {step} for a better plan."
    return f"The search is still being compiled, which happens once. {step} in a minute."


def load() -> bool:
    """Import the kernel, compiling it here if need be. Gives whether that worked; if not, `failure` says why."""
    with ExitStack() as held:
        if not is_compiled():
            with suppress(OSError, NotImplementedError):  # without the lock, the work may only be done twice
                held.enter_context(FileLock(folder() / LOCK))
        try:
            import_module(ENTRY)
        except Exception as error:
            _record(f"{type(error).__name__}: {error}", traceback.format_exc())
            _remove(MARKER, "*/*.nb[ci]")  # if the cache was damaged, the next attempt starts without it
            return False
    _remove(FAILURE)
    return True


def _remove(*patterns: str) -> None:
    for path in (path for pattern in patterns for path in folder().glob(pattern)):
        with suppress(OSError):
            path.unlink()


def compile_in_background() -> None:
    """Start compiling, unless that is done or under way. It goes on after a short solve ends, to serve the next."""
    if is_compiled() or is_compiling() or _failed_lately():
        return
    log.info("Compiling the search into %s", folder())
    quiet = subprocess.DEVNULL
    try:
        command, root = (
            [sys.executable, "-m", __package__],
            Path(__file__).parents[__package__.count(".") + 1],
        )
        _started.append(subprocess.Popen(command, cwd=root, stdin=quiet, stdout=quiet, stderr=quiet))
    except OSError as error:
        _record(f"the compiler could not start: {error.strerror}")


def stop_compiling() -> None:
    """End any compiling that this process started."""
    while _started:
        process = _started.pop()
        process.kill()
        process.wait()


def _failed_lately() -> bool:
    try:
        return time.time() - (folder() / FAILURE).stat().st_mtime < SECONDS_BEFORE_RETRY
    except OSError:
        return bool(_unrecorded)


def _note_endings() -> None:
    """A compiler that crashes, or runs out of memory or disk, cannot say so itself."""
    for process in [process for process in _started if process.poll() is not None]:
        with suppress(ValueError):  # another thread has noted it
            _started.remove(process)
            interrupted = process.returncode in (-signal.SIGINT, 0xC000013A)  # Ctrl-C; the same on Windows
            if not (interrupted or is_compiled() or _failed_lately()):
                _record(f"the compiler ended with status {process.returncode}; memory or disk may be short")


def _record(cause: str, details: str = "") -> None:
    cause = textwrap.shorten(NUMBA_PREAMBLE.sub("", cause), LONGEST_CAUSE)
    log.error("The search could not be compiled: %s", cause)
    log.info("%s", details)
    try:
        (folder() / FAILURE).write_text(f"{cause}\n\n{details}", encoding="utf-8", errors="replace")
    except OSError:
        _unrecorded.append(cause)
        _remove(FAILURE)  # a full disk leaves it empty
