"""How a column is declared. One declaration drives reading, checks, templates and the docs."""

import dataclasses
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from typing import Any


class Kind(Enum):
    TEXT = auto()
    CHOICE = auto()
    LIST = auto()  # a frozenset of texts, written with ";"
    NUMBER = auto()
    WHOLE = auto()
    DAY = auto()
    DATE = auto()


@dataclass(frozen=True)
class Column:
    name: str  # as written in files
    attribute: str  # as held on a row; differs only where the name is a Python keyword
    kind: Kind
    meaning: str
    required: bool
    default: Any
    unit: str = ""
    blank: str = ""  # what a blank means, where the default does not say it
    choices: tuple[str, ...] = ()
    least: float | None = None
    most: float | None = None
    positive: bool = False
    refers_to: str = ""  # "port" or "place"
    only_if_used: bool = False  # left out of written files while every row has the default


def column(
    kind: Kind, meaning: str, *, default: Any = dataclasses.MISSING, compare: bool = True, **facts: Any
) -> Any:
    """Declare a row's field as a column. One without a default is required."""
    metadata = {"kind": kind, "meaning": meaning, **facts}
    return dataclasses.field(default=default, compare=compare, metadata=metadata)


@cache
def columns_of(row_type: type) -> tuple[Column, ...]:
    def declared(field: dataclasses.Field[Any]) -> Column:
        required = field.default is dataclasses.MISSING
        facts: dict[str, Any] = {"name": field.name, **field.metadata}
        return Column(
            attribute=field.name, required=required, default=None if required else field.default, **facts
        )

    return tuple(declared(field) for field in dataclasses.fields(row_type))
