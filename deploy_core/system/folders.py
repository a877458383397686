"""Folders that can be written.

These use no `tempfile` function in a folder that is not known to be writable: on Windows, those take a refusal
for a clash of names, and try two billion more (cpython gh-66305).
"""

import os
import secrets
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path


def make_writable(folder: Path, mode: int = 0o777) -> None:
    """Make the folder if need be, and try a file in it. Raises OSError."""
    folder.mkdir(mode, parents=True, exist_ok=True)
    probe = folder / f".probe-{secrets.token_hex(8)}"
    probe.open("xb").close()
    probe.unlink()


@contextmanager
def ascii_temporary_folder() -> Iterator[Path]:
    """For the solvers' files. They open a path in the system's narrow encoding, which garbles a name like José."""
    folder = _private_folder()
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _private_folder() -> Path:
    usual, name = tempfile.gettempdir(), f"deploy-planner-{secrets.token_hex(8)}"
    for parent in usual, *_stand_ins(usual):
        if parent and parent.isascii():
            with suppress(OSError):
                Path(parent, name).mkdir(0o700)
                return Path(parent, name)
    Path(usual, name).mkdir(0o700)  # it still works where the narrow encoding is UTF-8
    return Path(usual, name)


def _stand_ins(usual: str) -> list[str]:
    """On Windows, the same folder by its short (8.3) name if it has one. Then folders that all users may write."""
    if sys.platform == "win32":
        import ctypes

        short = ctypes.create_unicode_buffer(32_768)
        ctypes.windll.kernel32.GetShortPathNameW(usual, short, len(short))
        return [short.value, *(os.environ.get(name, "") for name in ("PROGRAMDATA", "PUBLIC"))]
    else:  # noqa: RET505 - mypy skips only a whole branch for another platform
        return ["/tmp", "/var/tmp"]
