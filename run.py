"""Runs Deployment Planner from this folder, after setting it up in .venv. Needs only Python 3.11 or later.

python run.py              opens the dashboard
python run.py test [...]   runs the tests; further arguments go to pytest
python run.py solve ...    or any other arguments of deploy-planner
"""

import hashlib
import os
import signal
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
COMPILED = VENV / "search-compiled"
OLDEST_PYTHON = (3, 11)
SUPPORTED = "docs/installing.md lists the systems and versions of Python that are supported."


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"This is Python {sys.version.split()[0]}. Deployment Planner needs 3.11 or later.")
    if arguments[:1] == ["test"]:
        set_up(for_tests=True)
        return run("pytest", arguments[1:], ROOT)
    set_up(for_tests=False)
    compile_search()
    return run("deploy_core", arguments, Path.cwd())


def set_up(for_tests: bool) -> None:
    """Installs only when the dependencies have changed, so that later starts need no network."""
    wanted = (ROOT / "requirements.txt").read_bytes() + (ROOT / "pyproject.toml").read_bytes()
    fingerprint = hashlib.sha256(wanted + os.fsencode(ROOT)).hexdigest()
    stamps = [VENV / "set-up-to-run", *([VENV / "set-up-to-test"] if for_tests else [])]
    if PYTHON.exists() and stamps[-1].exists() and stamps[-1].read_text(encoding="ascii") == fingerprint:
        return
    print(f"Setting up {VENV}. The first time, this takes a few minutes.", file=sys.stderr, flush=True)
    pip = [str(PYTHON), "-m", "pip", "--disable-pip-version-check"]
    if not PYTHON.exists() or subprocess.run([*pip, "--version"], capture_output=True).returncode:
        try:
            venv.create(VENV, clear=True, with_pip=True, symlinks=os.name != "nt")
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"{VENV} could not be made: {error}\nOn Debian or Ubuntu, install python3-venv.")
    # An older wheel is better than a newer release that needs a compiler.
    install = [*pip, "install", "--prefer-binary", "--editable", ".[dev]" if for_tests else "."]
    if subprocess.run(install, cwd=ROOT, stdout=sys.stderr).returncode:
        sys.exit(
            f"The libraries could not be installed. See pip's message above, and run this again.\n{SUPPORTED}"
        )
    # requirements.txt leaves GLPK out where it has had no wheel. There may be one by now.
    if subprocess.run([*pip, "install", "--only-binary", ":all:", "swiglpk"], capture_output=True).returncode:
        print("GLPK has no wheel for this computer and Python, so the only solver is HiGHS.", file=sys.stderr)
    COMPILED.unlink(missing_ok=True)
    for stamp in stamps:
        stamp.write_text(fingerprint, encoding="ascii")


def compile_search() -> None:
    """Now, so that the first plan is as good as later ones. If it fails, it says why, and the product still starts."""
    sources = sorted(ROOT.glob("deploy_core/solve/search/kernel/*.py"))
    fingerprint = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
    if not COMPILED.exists() or COMPILED.read_text(encoding="ascii") != fingerprint:
        subprocess.run([str(PYTHON), "-m", "deploy_core.solve.kernel"], cwd=ROOT, stdout=sys.stderr)
        COMPILED.write_text(fingerprint, encoding="ascii")


def run(module: str, arguments: "list[str]", folder: Path) -> int:
    command = [str(PYTHON), "-m", module, *arguments]
    if os.name != "nt":
        os.chdir(folder)
        os.execv(PYTHON, command)  # so that every signal reaches the program itself
    signal.signal(signal.SIGINT, lambda *_: None)  # the child gets Ctrl-C too, and ends in its own way
    return subprocess.call(command, cwd=folder)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        print("Interrupted. Run this again to finish setting up.", file=sys.stderr)
        sys.exit(130)
