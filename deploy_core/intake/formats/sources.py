"""Stage 1: paths and uploads become named bytes."""

import io
import os
import zipfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

from deploy_core.intake.limits import MOST_BYTES, MOST_FILES, MOST_UNPACKED
from deploy_core.intake.problems import InputError, Spot


@dataclass(frozen=True)
class Upload:
    """A file that is already in memory. Its name says what kind of file it is."""

    name: str
    data: bytes


Source = str | os.PathLike[str] | Upload


@dataclass(frozen=True)
class File:
    """Its bytes are fetched only if they are wanted, since a folder may hold anything."""

    name: str  # as shown in messages
    size: int
    fetch: Callable[[], bytes]
    bundled: bool = False  # found in a folder or zip, rather than chosen by the user

    @property
    def path(self) -> PurePosixPath:
        return PurePosixPath(self.name.replace("\\", "/"))

    def read(self) -> bytes:
        if self.size > MOST_BYTES:
            raise refusal(self.name, f"It is over {MOST_BYTES // 10**6} MB.", "Remove what is not needed.")
        try:
            return self.fetch()
        except OSError as error:
            raise _unreadable(self.name, error) from error
        except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError) as error:
            raise _bad_zip(self.name) from error


def refusal(file: str, message: str, remedy: str) -> InputError:
    return InputError([Spot(file).error(message, remedy)])


def name_of(source: Source) -> str:
    """What to call a scenario that comes from this source."""
    if isinstance(source, Upload):
        return PurePosixPath(source.name).stem
    path = Path(source).absolute()
    return path.name if os.path.isdir(path) else path.stem  # noqa: PTH112 (Path.is_dir may raise)


def files_of(source: Source) -> list[File]:
    """The file itself, or those in a folder or zip. Raises InputError."""
    if isinstance(source, Upload):
        file = File(source.name, len(source.data), lambda: source.data)
    else:
        path = Path(source)
        try:
            if path.is_dir():
                members = [each for each in sorted(path.iterdir()) if each.is_file()]
                return _visible([_on_disk(member, bundled=True) for member in members])
            file = _on_disk(path, bundled=False)
        except OSError as error:
            raise _unreadable(str(path), error) from error
    return _unzipped(file) if file.path.suffix.lower() == ".zip" else [file]


def _on_disk(path: Path, *, bundled: bool) -> File:
    return File(str(path), path.stat().st_size, path.read_bytes, bundled)


def _unzipped(file: File) -> list[File]:
    data = file.read()
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
        raise _bad_zip(file.name) from error
    members = [member for member in archive.infolist() if not member.filename.endswith("/")]
    if len(members) > MOST_FILES:
        raise refusal(file.name, f"It holds over {MOST_FILES} files.", "Zip only the tables.")
    check_unpacked(file.name, archive)
    return _visible(
        [File(f"{file.name}/{m.filename}", m.file_size, partial(archive.read, m), True) for m in members]
    )


def check_unpacked(name: str, archive: zipfile.ZipFile) -> None:
    if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED:
        message = f"It is over {MOST_UNPACKED // 10**6} MB once unpacked."
        raise refusal(name, message, "Remove what is not needed.")


def _visible(files: list[File]) -> list[File]:
    """Without the hidden files and lock files that macOS and Excel leave about."""
    return [file for file in files if not file.path.name.startswith((".", "~$"))]


def _unreadable(name: str, error: OSError) -> InputError:
    return refusal(name, f"It cannot be read: {error.strerror or error}.", "Check its name and permissions.")


def _bad_zip(name: str) -> InputError:
    return refusal(name, "The zip is damaged, or has a password.", "Unpack it, and give the files inside.")
