"""One row's values."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any

from deploy_core.intake.notes import Notes, Topic, cell_key
from deploy_core.intake.parse.cells import BadCell, Style, is_blank, is_nothing, value_of
from deploy_core.intake.parse.headings import Heading
from deploy_core.intake.problems import Spot, quoted
from deploy_core.scenario.columns import Column, Kind


@dataclass(frozen=True)
class Record:
    """A row's readable cells, by attribute. Rows with errors are kept, so that their ids are still known."""

    spot: Spot
    values: dict[str, Any] = field(default_factory=dict)
    unreadable: set[str] = field(default_factory=set)
    unlimited: set[str] = field(
        default_factory=set
    )  # blank on purpose, so that no planning figure goes there
    headings: dict[str, Heading] = field(default_factory=dict)

    def cell(self, column: str, value: object = "") -> Spot:
        heading = self.headings[column].text if column in self.headings else column
        return self.spot.at(self.spot.row, heading, str(value)).asking(cell_key(self.spot, column))


Records = dict[str, list[Record]]  # by table; every table has a key


def read_cell(
    record: Record, column: Column, text: str, style: Style, notes: Notes, where: Spot | None = None
) -> None:
    try:
        if not is_blank(text, column):
            value = record.values[column.attribute] = value_of(text, column, style)
            if column.kind is Kind.CHOICE and value != text.casefold():
                _say(f"{quoted(text)} read as {value}", record, column, notes)
            elif column.name == "urgency" and text[0].isalpha():
                _say(f"{quoted(text)} read as {value:g}", record, column, notes)
            elif column.kind is Kind.DAY and type(value) is int and text[0] in "cCnN":
                notes.has_c_days = True
            elif isinstance(value, date) and len(text) == 5 and text.isdigit():
                _say("Five-digit numbers read as a spreadsheet's dates", record, column, notes)
        elif column.required:
            raise BadCell("is blank", f"Fill it in. {column.meaning}")
        elif text not in ("", "\\N"):
            if not is_nothing(text):
                record.unlimited.add(column.attribute)
            _say(f"{quoted(text)} read as a blank", record, column, notes)
    except BadCell as bad:
        record.unreadable.add(column.attribute)
        where = where or record.cell(column.name, text)
        if not bad.question:
            where = where.asking(where.key, bad.choices)
        elif where.file:
            where = where.asking(f"{bad.question}:{where.table_name}", bad.choices)
        problem = where.error(f"{quoted(text) if text else 'The cell'} {bad.complaint}.", bad.remedy)
        if bad.question:
            notes.ask_once(problem)
        else:
            notes.problems.append(problem)


def _say(reading: str, record: Record, column: Column, notes: Notes) -> None:
    where = ", ".join(filter(None, (record.spot.table_name, column.name)))
    notes.assume(Topic.FILES, f"{reading} ({where}).")
