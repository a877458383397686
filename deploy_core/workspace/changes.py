"""The changes that need intake, and a what-if's list of changes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any

from deploy_core.intake import (
    PASSAGES,
    InputError,
    Upload,
    read_scenario,
    scenario_files,
    with_passages_closed,
)
from deploy_core.plan import Plan
from deploy_core.plan.hindsight import require_in_the_future
from deploy_core.plan.past import Unfinished
from deploy_core.report.data.differences import differences
from deploy_core.scenario import Scenario, Settings
from deploy_core.scenario.changes import Change, ChangeError, change_from_json, change_to_json
from deploy_core.scenario.changes.cells import cell_faults
from deploy_core.scenario.changes.change import require
from deploy_core.scenario.changes.operation import Event, LoseUnit, Pin
from deploy_core.scenario.changes.stored import KINDS
from deploy_core.scenario.changes.wording import PLAIN, Wording, counted
from deploy_core.scenario.columns import columns_of
from deploy_core.scenario.tables import ROW_TYPES
from deploy_core.solve.replan.pins import Pins

EDITS_IN_FULL = 3


@dataclass(frozen=True)
class ClosePassage(Change):
    passage: str  # a key of PASSAGES

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Close the {PASSAGES.get(self.passage, self.passage)}"

    def _changed(self, scenario: Scenario) -> Scenario:
        require(self.passage not in scenario.settings.closed_passages, "it is already closed")
        try:
            return with_passages_closed(scenario, [self.passage])
        except InputError as error:
            problem = error.problems[0]
            raise ChangeError(f"{problem.message} {problem.remedy}".rstrip(".")) from None


@dataclass(frozen=True)
class EditTables(Change):
    """Some rows give way to others. Each side holds only the rows that differ."""

    old: Scenario
    new: Scenario

    def sentence(self, wording: Wording = PLAIN) -> str:
        edits = differences(self.old, self.new)
        more = len(edits) - EDITS_IN_FULL
        return "Edit " + "; ".join([*edits[:EDITS_IN_FULL], *[f"and {counted(more, 'other')}"] * (more > 0)])

    def apply(self, scenario: Scenario) -> Scenario:
        """Unlike any other change, it may bring the horizon forward."""
        changed = super().apply(scenario)
        settings = {
            column.attribute: value
            for column in columns_of(Settings)
            if (value := getattr(self.new.settings, column.attribute))
            != getattr(self.old.settings, column.attribute)
        }
        return replace(changed, settings=replace(changed.settings, **settings))

    def _changed(self, scenario: Scenario) -> Scenario:
        tables: dict[str, Any] = {
            table: _edited(table, *(getattr(each, table) for each in (scenario, self.old, self.new)))
            for table in ROW_TYPES
        }
        changed = replace(scenario, **tables)
        flaw = next(flaws(changed), "")
        require(not flaw, flaw)
        return changed


def _edited(table: str, rows: Sequence[Any], old: Sequence[Any], new: Sequence[Any]) -> tuple[Any, ...]:
    """Only the cells that were edited are set, so the edit outlasts changes to the rest of their rows."""

    def name(row: Any) -> tuple[Any, ...]:
        if hasattr(row, "id"):
            return (row.id,)
        return tuple(getattr(row, part, None) for part in ("start", "end", "mode", "place", "first_day"))

    kept, heirs = dict(enumerate(rows)), defaultdict(list)
    for row in new:
        heirs[name(row)].append(row)
    places = defaultdict(list)
    for at, row in kept.items():
        places[name(row)].append(at)
    for was in old:
        alike = places[name(was)]
        require(alike, f"a row of the {table} table that it edits has since gone")
        alike.remove(at := next((at for at in alike if rows[at] == was), alike[0]))
        if heirs[name(was)]:
            now = heirs[name(was)].pop(0)
            cells = {
                column.attribute: getattr(now, column.attribute) for column in columns_of(ROW_TYPES[table])
            }
            kept[at] = replace(rows[at], **{key: x for key, x in cells.items() if x != getattr(was, key)})
        else:
            del kept[at]
    return (*kept.values(), *chain(*heirs.values()))


def edit_of(scenario: Scenario, file: Upload) -> EditTables:
    """The change that puts a file in place of that one of `scenario_files`. Raises InputError, ChangeError."""
    files = scenario_files(scenario) | {file.name: file.data}
    edited = read_scenario(*(Upload(name, data) for name, data in files.items()))

    def only_in(one: Scenario, other: Scenario) -> Scenario:
        tables: dict[str, Any] = {}
        for table in ROW_TYPES:
            shared = set(getattr(other, table))
            tables[table] = tuple(row for row in getattr(one, table) if row not in shared)
        return Scenario(**tables, settings=replace(one.settings, horizon=one.horizon, estimate_routes=None))

    edit = EditTables(only_in(scenario, edited), only_in(edited, scenario))
    require(edit.old != edit.new, "Nothing has been edited.")
    require(
        edited.settings.closed_passages == scenario.settings.closed_passages,
        "Editing closed_passages would not reroute the lanes. Use “Close a canal or strait”.",
    )
    return edit


def flaws(scenario: Scenario) -> Iterator[str]:
    """What intake would have refused, in rows that did not come through it."""
    known = {"port": set(scenario.port_by_id), "place": {*scenario.port_by_id, *scenario.site_by_id}}
    ids = len(scenario.requirement_by_id) + len(scenario.asset_by_id) + len(known["place"])
    if ids < len(scenario.requirements) + len(scenario.assets) + len(scenario.places):
        yield "two rows have the same id"
    for table, row_type in ROW_TYPES.items():
        for column in columns_of(row_type):
            for value in {getattr(row, column.attribute) for row in getattr(scenario, table)} - {None}:
                names = value if isinstance(value, frozenset) else {value}
                if column.refers_to and (unknown := names - known[column.refers_to]):
                    yield f"there is no {column.refers_to} {min(unknown)}"
                yield from (f"in {table}, {fault}" for fault in cell_faults(column, value))


ALL_KINDS: dict[str, type[Change]] = {**KINDS, "close_passage": ClosePassage, "edit_tables": EditTables}


@dataclass(frozen=True, kw_only=True)
class WhatIf:
    """Changes to a base scenario, and what must stay as the base plan has it."""

    stored_changes: tuple[dict[str, Any], ...] = ()
    held_units: frozenset[tuple[str, int]] = frozenset()
    freeze_day: int | None = None

    def __getstate__(self) -> dict[str, object]:
        """Without the cache, as for a Scenario."""
        return {name: value for name, value in vars(self).copy().items() if name != "changes"}

    @cached_property
    def changes(self) -> tuple[Change, ...]:
        return tuple(change_from_json(stored, ALL_KINDS) for stored in self.stored_changes)

    @property
    def is_pinned(self) -> bool:
        return bool(self.held_units or self.pins) or self.freeze_day is not None

    @property
    def pins(self) -> tuple[Pin, ...]:
        """The changes that the solver must be told of."""
        return tuple(change for change in self.changes if isinstance(change, Pin))

    @property
    def reports(self) -> tuple[Event, ...]:
        return tuple(pin for pin in self.pins if isinstance(pin, Event))

    @property
    def today(self) -> int | None:
        """The first day that may change, once the operation has begun."""
        return None if self.freeze_day is None else self.freeze_day + 1

    def pins_on(self, plan: Plan | None, unfinished: tuple[Unfinished, ...] = ()) -> Pins:
        """For the solver. `plan` is the one that has been followed, or whose schedules are held."""
        return Pins(self.held_units, self.freeze_day, self.pins, plan, unfinished)

    def on_top_of(self, base: "WhatIf") -> "WhatIf":
        """A base that was made from a what-if has pins of its own."""
        return replace(self, stored_changes=(*base.stored_changes, *self.stored_changes))

    def as_base(self) -> "WhatIf":
        """What still binds the plan, once the changes are in the tables."""
        pins = (replace(pin, aboard=()) if isinstance(pin, LoseUnit) else pin for pin in self.pins)
        return replace(self, stored_changes=()).with_changes(*pins)

    def with_changes(self, *changes: Change) -> "WhatIf":
        added = (change_to_json(change, ALL_KINDS) for change in changes)
        return replace(self, stored_changes=(*self.stored_changes, *added))

    def without(self, position: int) -> "WhatIf":
        kept = (stored for at, stored in enumerate(self.stored_changes) if at != position)
        return replace(self, stored_changes=tuple(kept))

    def applied_to(self, scenario: Scenario, followed: Pins | None = None) -> tuple[Scenario, dict[int, str]]:
        """A change that no longer fits is left out. Its position is given, with the reason.

        So is one that would undo the past of the plan that has been `followed`.
        """
        misfits = {}
        for position, change in enumerate(self.changes):
            try:
                if followed and followed.past:
                    require_in_the_future(change, scenario, followed.plan or (), followed.past)
                scenario = change.apply(scenario)
            except ChangeError as error:
                misfits[position] = str(error)
        return scenario, misfits
