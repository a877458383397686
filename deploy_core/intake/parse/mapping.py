"""Which column each heading is, while that is being settled, and the ways to settle or ask it."""

import re
from collections.abc import Iterator

from deploy_core.intake.notes import Notes, value_key
from deploy_core.intake.parse.column_cells import ColumnCells
from deploy_core.intake.parse.headings import (
    IGNORE,
    MISSPELLING,
    WEIGHT_WORDS,
    Heading,
    bare_name,
    column_question,
    match,
    meanings,
    names_weight,
)
from deploy_core.intake.parse.vocabulary import Table
from deploy_core.intake.problems import InputProblem, Spot, nearest, quoted
from deploy_core.intake.words import folded
from deploy_core.scenario.columns import Kind

NO_COLUMN = "none"
_UNSUITED = ""  # as a column's name: the heading is none of those that its words suggest
_NEVER_MISSPELT = ("item", "item id", "item name", "vehicle", "dept")
_VAGUE = ("area", "via", "over", "out", "handling", "hours")  # these often mean something else
_PLACES = {"requirements": ("origin", "destination"), "assets": ("location",)}
_FOR_SHOW = ("group", "name", "country", "description")  # no plan depends on these
_NO_CARGO_WEIGHT = re.compile(r"\b(axle|heaviest|tare|priority|urgency|co2|price|cost|rate|limit)\b")
_SUGGESTS_READY = re.compile(
    r"\b(etd|depart\w*|ship|pick ?up|dispatch|load\w*|start\w*|free|open|from|eta)\b"
)


def heading_key(top: Spot, name: str) -> str:
    """Of the answer that says which heading gives a column."""
    return f"heading:{top.table_name}:{name}"


class ColumnMapping:
    def __init__(
        self, top: Spot, texts: list[str], table: Table, body: list[list[str]], notes: Notes
    ) -> None:
        self.top, self.texts, self.table, self.notes = top, texts, table, notes
        self.cells = [ColumnCells(text, at, body) for at, text in enumerate(texts)]
        asked = {at: notes.choice(column_question(top, text, table)) for at, text in enumerate(texts) if text}
        self.answered = {at: name for at, name in asked.items() if name}
        for column in table.columns if notes.answers else ():
            if (text := notes.answer(self._key(column.name))) in texts and text:
                self.answered.setdefault(texts.index(text), column.name)
        self.settled = dict(self.answered)
        self.units: dict[int, str] = {}  # by position, where the whole heading is the unit
        self.in_question: set[int] = set()
        self.found = match(texts, table, self.settled)

    def _key(self, name: str) -> str:
        return heading_key(self.top, name)

    def settle(self, at: int, name: str) -> None:
        self.settled[at] = name
        self.found = match(self.texts, self.table, self.settled)

    def guessed(self, name: str) -> Heading | None:
        """The column's heading, unless the user chose it or it is the clean tables' own."""
        heading = self.found.get(name)
        return heading if heading and not heading.is_exact and heading.position not in self.settled else None

    def unused(self) -> list[int]:
        used = {heading.position for heading in self.found.values()}
        used |= {at for at, name in self.settled.items() if name != _UNSUITED}
        return [at for at, text in enumerate(self.texts) if text and at not in used]

    def question(self, heading: Heading, *first: str) -> Spot:
        where = column_question(self.top, heading.text, self.table)
        return where.asking(where.key, dict.fromkeys([*first, *where.choices]))

    def pass_over(self, heading: Heading, reason: str) -> None:
        name = heading.column.name
        where = self.question(heading, IGNORE, name)
        message = f"The column {quoted(heading.text)} {reason}, so it was not used."
        self.notes.problems.append(where.warning(message, f"If it does give the {name}, map it."))
        self.settle(heading.position, IGNORE)

    def ask_meaning(self, heading: Heading, doubt: str, *names: str) -> None:
        message = f"The column {quoted(heading.text)} {doubt}."
        self.notes.problems.append(self.question(heading, *names).error(message, "Say which column it is."))
        self.settle(heading.position, IGNORE)

    def ask_which(self, name: str, positions: list[int], message: str, otherwise: str) -> bool:
        """Asks which of some headings is a column. Returns whether that is still open."""
        if not positions or self.notes.answer(self._key(name)) == NO_COLUMN:
            return False
        choices = [*(self.texts[at] for at in positions), NO_COLUMN]
        where = self.top.at(self.top.row, choices[0]).asking(self._key(name), choices)
        either = " or ".join(quoted(text) for text in choices[:-1][:5])
        self.notes.problems.append(where.error(message.format(either), f"Say which, or none: {otherwise}."))
        self.in_question |= set(positions)
        return True

    def pass_over_misfits(self) -> None:
        """A heading whose cells cannot be its column gives way."""
        for name in list(self.found):
            if not (heading := self.guessed(name)):
                continue
            column, cells = heading.column, self.cells[heading.position]
            is_vague = heading.name in _VAGUE and not any(text[0].isdigit() for text in cells.texts)
            if column.refers_to and cells.are_dates and not cells.are_numbers:
                self.free(heading)
            elif not cells.suit(column):
                if any(
                    c is column for at in self.unused() for _, c, _ in meanings(self.texts[at], self.table)
                ):
                    self.free(heading)
                elif column.only_if_used or name.endswith(("_latitude", "_longitude", "hub")) or is_vague:
                    self.pass_over(heading, f"holds nothing that can be read as {name}")

    def free(self, heading: Heading) -> None:
        """Leaves the heading unused, and open to a question."""
        self.settle(heading.position, _UNSUITED)

    def ask_ready_day(self, otherwise: str, but: str = "") -> None:
        days = [at for at in self.unused() if self.cells[at].are_days and bare_name(self.texts[at]) != but]
        days = [at for at in days if _SUGGESTS_READY.search(folded(self.texts[at]))]
        self.ask_which(
            "available_day", days, "There is no column of ready days, but {} may be one.", otherwise
        )

    def ask_places(self) -> None:
        """A cargo or fleet list that lacks a column of places may have it under words of its own."""
        for name in _PLACES.get(self.table.name, ()):
            is_given = name in self.found or value_key(self.top, name, "") in self.notes.answers
            unused = [] if is_given else self.unused()
            if any(self.misspelt(at) == name for at in unused):
                continue
            cells = [self.cells[at] for at in unused if self.cells[at].texts]
            names = [each.position for each in cells if not (each.are_numbers or each.are_days)]
            message = f"There is no {name} column, but {{}} may be one."
            self.ask_which(name, names, message, "one place is then asked for, for every row")

    def misspelt(self, at: int) -> str | None:
        """The column that a heading is so like, with cells to suit, that passing it over would be rash."""
        spellings = {
            word: column
            for column in self.table.columns
            if column.name not in self.found and not column.name.endswith(_FOR_SHOW)
            for word in self.table.words(column)[: 1 if column.only_if_used else None]
            if len(word) > 3
        }
        name = bare_name(self.texts[at])
        column = spellings.get(nearest(name, frozenset(spellings), MISSPELLING) or "")
        if not column or name in spellings or name in _NEVER_MISSPELT or not self.cells[at].suit(column):
            return None
        is_text = column.kind is Kind.TEXT and not column.refers_to
        return None if is_text and name.startswith(("item", "order", "request")) else column.name

    def unused_headings(self) -> Iterator[InputProblem]:
        found, table = self.found, self.table
        unused = {word: c.name for c in table.columns if c.name not in found for word in table.words(c)}
        for at in (at for at in self.unused() if at not in self.in_question):
            text = self.texts[at]
            rivals = [found[column.name] for _, column, _ in meanings(text, table) if column.name in found]
            unknown = f"The column {quoted(text)} is not known"
            if folded(text) in (folded(heading.text) for heading in found.values()):
                where = self.top.at(self.top.row, text)
                yield where.error("Two columns have this heading.", "Remove or rename one of them.")
            elif rivals:
                message = (
                    f"It was not used, since {quoted(rivals[0].text)} gives the {rivals[0].column.name}."
                )
                yield column_question(self.top, text, table).warning(message, "If that is wrong, map it.")
            elif meant := self.misspelt(at):
                remedy = f"Did you mean {meant}? Map it, rename it, or ignore it."
                yield column_question(self.top, text, table, meant).error(f"{unknown}.", remedy)
            elif meanings(text, table):
                message = f"The column {quoted(text)} was not used."
                yield column_question(self.top, text, table).warning(message, "If it matters, map it.")
            else:
                meant = unused.get(nearest(bare_name(text), frozenset(unused), 0.75) or "")
                meant = None if bare_name(text) in (*_NEVER_MISSPELT, *unused) else meant
                remedy = f"Did you mean {meant}?" if meant else "If it matters, map it to a known column."
                where = column_question(self.top, text, table, meant)
                yield where.warning(f"{unknown}, so it was not used.", remedy)

    def may_be_weight(self, at: int, beside_quantity: bool) -> bool:
        """It takes both a word and a unit to cast doubt on the clean tables' own heading."""
        text = self.texts[at]
        signs = names_weight(text), bool(WEIGHT_WORDS & set(bare_name(text).split()))
        is_other = _NO_CARGO_WEIGHT.search(bare_name(text))
        return (all if beside_quantity else any)(signs) and not is_other and self.cells[at].are_numbers
