"""Brings stored values up to today's format, as they are read. What is on disk is never rewritten for this.

A new field needs only a default that keeps the old meaning. Any other change needs a step here. Either needs a
new format, so that an older release refuses the value instead of dropping what it does not know.
"""

from collections.abc import Callable
from typing import Any

Stored = dict[str, Any]


def _to_format_2(value: Stored) -> None:
    """Format 1 was written before people had to travel whole, so its plans are not held to that rule."""
    in_export = [run for member in value.get("members", ()) for run in member["runs"]]
    for run in [value] if "result" in value else in_export:
        run["may_split_people"] = True


STEPS: tuple[Callable[[Stored], None], ...] = (_to_format_2,)  # the first takes format 1, and so on
FORMAT_VERSION = len(STEPS) + 1


def migrated(value: Stored, version: int) -> Stored:
    """Changes the value in place."""
    for step in STEPS[version - 1 :]:
        step(value)
    return value
