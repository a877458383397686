"""One cell of a row, checked and worded by its column's declaration."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, TypeVar

from deploy_core.scenario.changes.change import ChangeError, require
from deploy_core.scenario.changes.wording import Wording, figure
from deploy_core.scenario.columns import Column, Kind, columns_of
from deploy_core.scenario.tables import Asset, Port, Requirement

Row = TypeVar("Row", Asset, Port, Requirement)
Value = int | float | str | None  # None is a blank

_WORDS = {
    "turnaround_hours": "turnaround, in hours,",
    "hours_per_day": "hours under way a day",
    "area": "deck area",
    "items": "number of whole items",
}


def column_of(row_type: type, name: str) -> Column:
    for column in columns_of(row_type):
        if column.name == name and column.kind in (Kind.NUMBER, Kind.WHOLE, Kind.DAY, Kind.CHOICE):
            return column
    raise ChangeError(f"There is no figure {name!r} to change.")


def with_cell(row: Row, name: str, value: Value) -> Row:
    column = column_of(type(row), name)
    require(value is not None or not column.required, f"the {name} cannot be blank")
    if value is None:
        return replace(row, **{column.attribute: column.default})
    for fault in cell_faults(column, value):
        raise ChangeError(fault)
    typed: Any = (
        value if column.kind is Kind.CHOICE else float(value) if column.kind is Kind.NUMBER else int(value)
    )
    return replace(row, **{column.attribute: typed})


def cell_faults(column: Column, value: Any) -> Iterator[str]:
    """What intake would have refused in a cell that is not blank."""
    name = column.name.replace("_", " ")
    if column.choices and value not in column.choices:
        yield f"the {name} must be {' or '.join(column.choices)}"
    if column.kind not in (Kind.NUMBER, Kind.WHOLE, Kind.DAY):
        return
    if isinstance(value, str) or not math.isfinite(value):
        yield f"the {name} must be a number"
    elif column.kind is not Kind.NUMBER and value != int(value):
        yield f"the {name} must be a whole number"
    elif column.positive and value <= 0:
        yield f"the {name} must be more than 0"
    elif column.least is not None and value < column.least:
        yield f"the {name} must be {column.least:g} or more"
    elif column.most is not None and value > column.most:
        yield f"the {name} must be {column.most:g} or less"


def setting_sentence(row_type: type, name: str, whose: str, value: Value, wording: Wording) -> str:
    shown = cell_text(column_of(row_type, name), value, wording)
    return f"Set the {_WORDS.get(name, name.replace('_', ' '))} of {whose} to {shown}"


def cell_text(column: Column, value: Any, wording: Wording) -> str:
    if value in (None, "", frozenset()):
        return column.blank or "blank"
    if column.kind is Kind.LIST:
        return "; ".join(sorted(value))
    if isinstance(value, str) or column.kind is Kind.DATE:
        return str(value)
    if column.kind is Kind.DAY:
        return wording.day(int(value))
    if column.unit == "short tons":
        return wording.tons(value)
    return f"{figure(value)} {column.unit}".strip()
