"""One row's values."""

from dataclasses import dataclass, field
from typing import Any

from deploy_core.intake.cells import BadCell, Style, is_blank, value_of
from deploy_core.intake.headings import Heading
from deploy_core.intake.notes import Notes, Topic, cell_key
from deploy_core.intake.problems import Spot, quoted
from deploy_core.scenario.columns import Column, Kind


@dataclass(frozen=True)
class Record:
    """A row's readable cells, by attribute. Rows with errors are kept, so that their ids are still known."""

    spot: Spot
    values: dict[str, Any] = field(default_factory=dict)
    unreadable: set[str] = field(default_factory=set)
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
                notes.assume(
                    Topic.FILES, f"{quoted(text)} read as {value} ({record.spot.table_name}, {column.name})."
                )
        elif column.required:
            raise BadCell("is blank", f"Fill it in. {column.meaning}")
    except BadCell as bad:
        record.unreadable.add(column.attribute)
        where = where or record.cell(column.name, text)
        where = where.asking(
            f"{bad.question}:{where.table_name}" if bad.question and where.file else where.key, bad.choices
        )
        # One answer settles a whole file, so it is asked once.
        if not (bad.question and any(problem.key == where.key for problem in notes.problems)):
            notes.problems.append(
                where.error(f"{quoted(text) if text else 'The cell'} {bad.complaint}.", bad.remedy)
            )
