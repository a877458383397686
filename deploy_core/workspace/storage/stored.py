"""Values as compressed JSON. The names of their fields are stored, so a change needs a new format version."""

import gzip
import io
import zlib
from dataclasses import dataclass
from typing import Any, TypeVar

import msgspec

FORMAT_VERSION = 1
MOST_UNPACKED = 10**9  # bytes

T = TypeVar("T")


class StoreError(Exception):
    """Work cannot be saved or opened. The message is for the planner."""


@dataclass(frozen=True)
class _Versioned:
    format_version: int


def to_json(value: object) -> bytes:
    return msgspec.json.encode(value, order="deterministic", enc_hook=_from_numpy)


def _from_numpy(number: Any) -> Any:
    return number.item()


def pack(value: object) -> bytes:
    return gzip.compress(to_json(value), compresslevel=3, mtime=0)


def unpack(data: bytes, kind: type[T], what: str, *, versioned: bool = False) -> T:
    """`what` names the data in a message. Raises StoreError."""
    try:
        text = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MOST_UNPACKED)
        if versioned:
            require_known(msgspec.json.decode(text, type=_Versioned).format_version, what)
        return msgspec.json.decode(text, type=kind, strict=False)
    except (OSError, EOFError, zlib.error, msgspec.DecodeError, RecursionError) as error:
        detail = f" ({error})" if isinstance(error, msgspec.ValidationError) else ""
        raise StoreError(f"{what} is damaged, or was not made by Deployment Planner{detail}.") from error


def require_known(version: int, what: str) -> None:
    if version > FORMAT_VERSION:
        raise StoreError(
            f"{what} is from a newer Deployment Planner: it has format {version}, and this one reads up to "
            f"{FORMAT_VERSION}. Upgrade to open it."
        )
