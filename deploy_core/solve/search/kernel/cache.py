"""Where compiled code is kept, and how it gets there without holding up a plan."""

import hashlib
import subprocess
import sys
import tempfile
import time
from functools import cache
from importlib.metadata import version
from pathlib import Path

import platformdirs
import psutil

from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.model.bookings import BOOKING, BY_LAND
from deploy_core.solve.model.problem import DUST, NEVER, UNLIMITED

LONGEST_COMPILE = 900  # seconds; a claim older than this was left by a process that died
_started: list[subprocess.Popen[bytes]] = []


@cache
def folder() -> Path:
    """Numba notices a change only in an entry point's own file, so each state of the sources gets a folder."""
    here = Path(__file__).parent
    constants = (BOOKING, BY_LAND, DUST, NEVER, TOLERANCE, UNLIMITED)
    digest = hashlib.sha256(f"{here}{sys.version}{version('numba')}{version('numpy')}{constants}".encode())
    for path in sorted(set(here.glob("*.py")) - {Path(__file__)}):
        digest.update(path.read_bytes())
    name = f"kernel-{digest.hexdigest()[:16]}"
    for parent in (
        platformdirs.user_cache_path("deploy-planner"),
        Path(tempfile.gettempdir()) / "deploy-planner",
    ):
        try:
            (parent / name).mkdir(parents=True, exist_ok=True, mode=0o700)
            with tempfile.TemporaryFile(dir=parent / name):
                return parent / name
        except OSError:
            continue
    return Path(tempfile.mkdtemp(prefix="deploy-planner-"))


def is_compiled() -> bool:
    return (folder() / "compiled").exists()


def is_compiling() -> bool:
    claim = folder() / "compiling"
    try:
        process = psutil.Process(int(claim.read_text(encoding="ascii")))
        return (
            process.status() != psutil.STATUS_ZOMBIE and time.time() - claim.stat().st_mtime < LONGEST_COMPILE
        )
    except (OSError, ValueError, psutil.Error):
        return False


def compile_in_background() -> None:
    """Start compiling, unless that is done or under way. It goes on after a short solve ends, to serve the next."""
    if is_compiled() or is_compiling():
        return
    process = subprocess.Popen(
        [sys.executable, "-m", __package__],
        cwd=Path(__file__).parents[4],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _started.append(process)
    try:
        (folder() / "compiling").write_text(str(process.pid), encoding="ascii")
    except OSError:  # a full disk, where the compiled code could not be kept either
        stop_compiling()


def stop_compiling() -> None:
    """End any compiling that this process started."""
    for process in _started:
        process.kill()
        process.wait()
