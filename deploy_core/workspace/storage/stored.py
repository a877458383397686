"""Values as compressed JSON, each with its format. The names of fields are stored: see `migrations`."""

import gzip
import io
import zlib
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

import msgspec

from deploy_core.workspace.storage.migrations import FORMAT_VERSION, migrated

MOST_UNPACKED = 10**9  # bytes

T = TypeVar("T")


class StoreError(Exception):
    """Work cannot be saved or opened. The message is for the planner."""


@dataclass(frozen=True)
class _Versioned:
    format_version: Annotated[int, msgspec.Meta(ge=1)] = 1  # the database of format 1 gave none in its rows


def _from_numpy(number: Any) -> Any:
    return number.item()


def pack(value: object) -> bytes:
    """The value must be a dataclass with some field. The format is written before its fields."""
    text = msgspec.json.encode(value, order="deterministic", enc_hook=_from_numpy)
    return gzip.compress(b'{"format_version":%d,%b' % (FORMAT_VERSION, text[1:]), compresslevel=3, mtime=0)


def unpack(data: bytes, kind: type[T], what: str) -> T:
    """`what` names the data in a message. Raises StoreError."""
    try:
        text = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MOST_UNPACKED)
        version = msgspec.json.decode(text, type=_Versioned).format_version
        require_known(version, what)
        if version < FORMAT_VERSION:
            text = _migrate(text, version)
        return msgspec.json.decode(text, type=kind, strict=False)
    except (OSError, EOFError, zlib.error, msgspec.DecodeError, RecursionError) as error:
        detail = f" ({error})" if isinstance(error, msgspec.ValidationError) else ""
        raise StoreError(f"{what} is damaged, or was not made by Deployment Planner{detail}.") from error


def _migrate(text: bytes, version: int) -> bytes:
    try:
        return msgspec.json.encode(migrated(msgspec.json.decode(text), version))
    except (KeyError, TypeError) as error:
        raise msgspec.ValidationError(f"it does not have the form of format {version}") from error


def require_known(version: int, what: str) -> None:
    if version > FORMAT_VERSION:
        raise StoreError(
            f"{what} is from a newer Deployment Planner: it has format {version}, and this one reads up to "
            f"{FORMAT_VERSION}. Upgrade to open it."
        )
