"""Widgets that edit a browser's state.

Streamlit's `on_change` is not safe for this. It is lost if the next edit interrupts the script, and it fires
for a replaced widget that nobody touched. Instead, every page begins by comparing each field with the value
that it last had. A field keeps its key through its own edits and its neighbours', so typing is never cut off.
It gets a new key when its value is changed from elsewhere, so that a late message cannot change it back.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass
from secrets import token_hex
from typing import Any, TypeVar

import streamlit as st

from deploy_core.workspace.browser_state import BrowserState

T = TypeVar("T")
ITS_OWN = object()  # in place of a value, for a widget that holds its own edits, such as a table


@dataclass
class _Field:
    key: str
    base_id: str | None
    version: object
    value: Any
    keep: Callable[[Any], object]


def tie(
    state: BrowserState, name: str, value: Any, keep: Callable[[Any], object], version: object = None
) -> str:
    """The key for a widget whose default is `value`, and whose edits go to `keep`.

    `name` says what is edited, and never where it stands on the page. A new `version` gives a fresh widget.
    """
    fields, base_id = _fields(), _base_id(state)
    field = fields.get(name)
    if (
        field is None
        or (field.base_id, field.version) != (base_id, version)
        or not (value is ITS_OWN or _equal(value, field.value))
    ):
        field = fields[name] = _Field(f"field-{token_hex(8)}", base_id, version, value, keep)
    field.keep = keep
    return field.key


def apply_edits(state: BrowserState) -> None:
    with state.lock:
        for field in list(_fields().values()):
            # Reading a widget may interrupt the script. The edit then waits for the next run.
            value = st.session_state.get(field.key, field.value)
            if not _equal(field.value, value) and field.base_id == _base_id(state):
                field.value = deepcopy(value) if isinstance(value, dict) else value
                field.keep(value)


def after_edits(state: BrowserState, action: Callable[[], object]) -> Callable[[], None]:
    """For a button's `on_click`, which Streamlit calls before the page begins."""

    def act() -> None:
        try:
            apply_edits(state)
        finally:
            action()

    return act


def distinct(labels: Iterable[tuple[T, str]]) -> dict[T, str]:
    """Streamlit tells options apart by their labels alone, so a repeated label gets a number."""
    given = dict(labels)
    taken, uses = set(given.values()), Counter[str]()
    for option, label in given.items():
        uses[label] += 1
        if uses[label] > 1:
            while (numbered := f"{label} ({uses[label]})") in taken:
                uses[label] += 1
            given[option] = numbered
            taken.add(numbered)
    return given


def choose(label: str, labels: Mapping[T, str], **details: Any) -> T | None:
    """A select box, among options whose labels may be equal."""
    shown = distinct(labels.items())
    chosen: T | None = st.selectbox(label, list(shown), format_func=shown.__getitem__, **details)
    return chosen


def _fields() -> dict[str, _Field]:
    fields: dict[str, _Field] = st.session_state.setdefault("fields", {})
    return fields


def _base_id(state: BrowserState) -> str | None:
    return state.base.id if state.base else None


def _equal(known: Any, other: Any) -> bool:
    """A set stands for a list of choices, in whatever order they were made."""
    return bool(known == (frozenset(other) if isinstance(known, frozenset) else other))
