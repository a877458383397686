"""An assumed figure gives way to the user's own."""

from typing import Any

from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.parse.cells import Style
from deploy_core.intake.parse.numerals import POINT
from deploy_core.intake.parse.record import Record, read_cell
from deploy_core.intake.problems import Spot
from deploy_core.scenario.columns import columns_of

NO_ROUTE = "no route"


def override(notes: Notes, topic: Topic, text: str, key: str, row_type: type, name: str, assumed: Any) -> Any:
    """The answer under a key, read as a cell of that column. With none, the assumption is listed and used."""
    if not (answer := notes.answer(key)):
        notes.assume(topic, text, key)
        return assumed
    if answer.casefold() == NO_ROUTE and topic in (Topic.LANES, Topic.GROUND):
        return None
    column = next(column for column in columns_of(row_type) if column.name == name)
    where, record = Spot(column=key, value=answer, key=key), Record(Spot())
    read_cell(record, column, answer, Style(POINT), notes, where)
    return record.values.get(column.attribute, assumed)
