"""Every row of a cargo or fleet list gets an id of its own."""

from collections import Counter
from pathlib import PurePosixPath

from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.parse.record import Record
from deploy_core.intake.problems import Spot

ADD_ROW_NUMBERS = "add row numbers"
MOST_TO_MEND = 3  # blank or repeated ids in one list, before they are one question


def list_name(spot: Spot) -> str:
    """A sheet's name, or else its file's."""
    is_named = spot.sheet and not spot.sheet.casefold().startswith(("sheet", "tabelle", "feuil", "hoja"))
    return spot.sheet if is_named else PurePosixPath(spot.table_name.partition("/")[0]).stem


def give_ids(lists: list[list[Record]], noun: str, notes: Notes) -> None:
    lists = [records for records in lists if records]
    for records in lists:
        _within(records, noun, notes)
    uses = Counter(name for records in lists for name in {record.values.get("id") for record in records})
    names = [list_name(records[0].spot) for records in lists]
    for records, name in zip(lists, names, strict=True):
        if any(uses[record.values["id"]] > 1 for record in records if "id" in record.values):
            table_name = records[0].spot.table_name
            prefix = name if names.count(name) == 1 else table_name
            notes.assume(
                Topic.FILES, f"Ids in {table_name} start with {prefix}, since other lists have them too."
            )
            for record in (record for record in records if "id" in record.values):
                record.values["id"] = f"{prefix} {record.values['id']}"


def _within(records: list[Record], noun: str, notes: Notes) -> None:
    top = records[0].spot.at()
    if "id" not in records[0].headings:
        if noun == "requirement":
            notes.assume(Topic.FILES, f"Requirements are named by their rows ({top.table_name}).")
        for record in records:
            record.values.setdefault("id", _by_row(record, noun))
        return
    uses = Counter(record.values.get("id") for record in records)
    lacking = [
        r for r in records if "id" not in r.unreadable and ("id" not in r.values or uses[r.values["id"]] > 1)
    ]
    question = top.asking(f"ids:{top.table_name}", (ADD_ROW_NUMBERS,))
    if lacking and not notes.choice(question):
        if len(records) - len(uses.keys() - {None}) <= MOST_TO_MEND:  # repeats are told with other conflicts
            for record in (record for record in lacking if "id" not in record.values):
                notes.problems.append(
                    record.cell("id").error("The cell is blank.", f"Give the {noun} an id.")
                )
            return
        where = lacking[0].cell("id", lacking[0].values.get("id", "")).asking(question.key, question.choices)
        message = f"{len(lacking):,} rows have no id, or share one."
        notes.problems.append(where.error(message, "If each row counts, add row numbers to tell them apart."))
    for record in lacking:
        name = record.values.get("id")
        record.values["id"] = f"{name} (row {record.spot.row})" if name else _by_row(record, noun)


def _by_row(record: Record, noun: str) -> str:
    row = record.spot.row
    return f"Row {row}" if noun == "requirement" else f"{record.values.get('type', 'Asset')} (row {row})"
