"""Settles which column each heading is, from its words, its unit and its cells together. Doubts are asked."""

import re
from collections.abc import Iterator

from deploy_core.intake.notes import Notes, Topic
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
from deploy_core.intake.parse.priority import is_rank
from deploy_core.intake.parse.units import WEIGHT, any_unit, unit_named
from deploy_core.intake.parse.vocabulary import URGENCY_WORDS, WEIGHT_PARTS, Table
from deploy_core.intake.problems import Problem, Spot, nearest, quoted
from deploy_core.intake.words import folded
from deploy_core.scenario.columns import Kind

NO_COLUMN = "none"
LARGEST_LIKELY_FLEET = 200  # units in one row; more is probably a hull or tail number
LATEST_LIKELY_DAY = 400

_UNSUITED = ""  # as a column's name: the heading is none of those that its words suggest
_NEVER_MISSPELT = ("item", "item id", "item name", "vehicle", "dept")
_FOR_SHOW = ("group", "name", "country", "description")  # no plan depends on these
_COUNT_HEADING = re.compile(
    r"(total |no of |number of )?(qty|quantity|amount|count|units|pieces|pcs|items|packages|cartons|boxes|bags|"
    r"pallets|vehicles|containers)"
)
_NO_PAYLOAD = re.compile(
    r"\b(mtow|take ?off|displacement|gross|empty|fuel|crane|cranes|per|rate|ramp|axle)\b"
)
_SUGGESTS_DUE = re.compile(r"\b(eta|day|date|by|arriv\w*|deliver\w*|latest|target|closure|until|before)\b")
_SUGGESTS_READY = re.compile(
    r"\b(etd|depart\w*|ship|pick ?up|dispatch|load\w*|start\w*|free|open|from|eta)\b"
)


def headings_of(
    top: Spot, texts: list[str], table: Table, body: list[list[str]], notes: Notes
) -> dict[str, Heading]:
    """By column name."""
    mapping = _Mapping(top, texts, table, body, notes)
    mapping.pass_over_misfits()
    if table.name == "requirements":
        mapping.settle_weight()
        mapping.settle_weight_unit()
        mapping.settle_items()
        mapping.settle_priority()
        mapping.settle_cargo_days()
    elif table.name == "assets":
        mapping.settle_count()
        mapping.settle_fleet_figures()
    if not mapping.found:
        first = quoted(", ".join(filter(None, texts)))
        names = ", ".join(column.name for column in table.columns if column.required)
        remedy = f"Add a row of headings that includes {names}, or map these."
        notes.problems.append(
            top.error(f"No row has this table's headings: the first reads {first}.", remedy)
        )
    if mapping.found or len(texts) > 1:
        notes.problems += mapping.unused_headings()
    return mapping.found


class _Mapping:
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
        self.in_question: set[int] = set()
        self.found = match(texts, table, self.settled)

    def _key(self, name: str) -> str:
        return f"heading:{self.top.table_name}:{name}"

    def _settle(self, at: int, name: str) -> None:
        self.settled[at] = name
        self.found = match(self.texts, self.table, self.settled)

    def _guessed(self, name: str) -> Heading | None:
        """The column's heading, unless the user chose it or it is the clean tables' own."""
        heading = self.found.get(name)
        return heading if heading and not heading.is_exact and heading.position not in self.settled else None

    def _unused(self) -> list[int]:
        used = {heading.position for heading in self.found.values()}
        used |= {at for at, name in self.settled.items() if name != _UNSUITED}
        return [at for at, text in enumerate(self.texts) if text and at not in used]

    def _question(self, heading: Heading, *first: str) -> Spot:
        where = column_question(self.top, heading.text, self.table)
        return where.asking(where.key, dict.fromkeys([*first, *where.choices]))

    def _pass_over(self, heading: Heading, reason: str) -> None:
        name = heading.column.name
        where = self._question(heading, IGNORE, name)
        message = f"The column {quoted(heading.text)} {reason}, so it was not used."
        self.notes.problems.append(where.warning(message, f"If it does give the {name}, map it."))
        self._settle(heading.position, IGNORE)

    def _ask_meaning(self, heading: Heading, doubt: str, *names: str) -> None:
        message = f"The column {quoted(heading.text)} {doubt}."
        self.notes.problems.append(self._question(heading, *names).error(message, "Say which column it is."))
        self._settle(heading.position, IGNORE)

    def _ask_which(self, name: str, positions: list[int], message: str, otherwise: str) -> bool:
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
            if not (heading := self._guessed(name)):
                continue
            column, cells = heading.column, self.cells[heading.position]
            if column.refers_to and cells.are_dates:
                self._free(heading)
            elif not cells.suit(column):
                if any(
                    c is column for at in self._unused() for _, c, _ in meanings(self.texts[at], self.table)
                ):
                    self._free(heading)
                elif column.only_if_used or name.endswith(("_latitude", "_longitude", "hub")):
                    self._pass_over(heading, f"holds nothing that can be read as {name}")

    def _free(self, heading: Heading) -> None:
        """Leaves the heading unused, and open to a question."""
        self._settle(heading.position, _UNSUITED)

    def settle_weight(self) -> None:
        weight, each = self.found.get("quantity"), self.found.get("unit_weight")
        is_named = bool(weight and WEIGHT_WORDS & set(weight.name.split()))
        is_sure = bool(weight and (is_named or weight.position in self.answered))
        if each and not is_sure and not (weight and unit_named(weight.unit, WEIGHT)) and self._find_pieces():
            return
        if each:
            self._free(each)
        if is_sure or (weight and weight.is_exact) or self.found.keys() & set(WEIGHT_PARTS):
            return
        others = [at for at in self._unused() if names_weight(self.texts[at]) and self.cells[at].are_numbers]
        if weight and unit_named(weight.unit, WEIGHT):
            if weight.name in ("", *self.table.words(weight.column)) or not others:
                return
            others.insert(0, weight.position)
        elif each and each.position not in others:
            others.append(each.position)
        otherwise = (
            f"{quoted(weight.text)} is then read as the weight" if weight else "the list has no weight"
        )
        if self._ask_which("quantity", others, "The weight to move may be in {}.", otherwise):
            self._settle(others[0], "quantity")  # meanwhile, so that no row is blamed for having no weight

    def _find_pieces(self) -> bool:
        """The count that goes with the weight of one piece."""
        for at, text in enumerate(self.texts):
            is_count = _COUNT_HEADING.fullmatch(bare_name(text)) and self.cells[at].are_numbers
            if is_count and at not in self.answered and "pieces" not in self.found:
                self._settle(at, "pieces")
        if "pieces" in self.found and (weight := self.found.get("quantity")):
            self._settle(weight.position, IGNORE)
        return "pieces" in self.found

    def settle_weight_unit(self) -> None:
        weight, group = self.found.get("quantity"), self._guessed("group")
        if "unit_weight" not in self.found and (pieces := self.found.get("pieces")):
            self._free(pieces)
        is_stated = not weight or unit_named(weight.unit, WEIGHT)
        if weight and not is_stated and group and group.name == "unit" and "weight_unit" not in self.found:
            units = {any_unit(text) for text in self.cells[group.position].texts}
            follows = group.position == weight.position + 1
            if (follows and (units - {None} or not WEIGHT_WORDS & set(weight.name.split()))) or self._weighs(
                group
            ):
                self._settle(group.position, "weight_unit")
        if not (unit := self.found.get("weight_unit")):
            return
        counted = [at for at in self._unused() if _COUNT_HEADING.fullmatch(bare_name(self.texts[at]))]
        if weight and unit.position not in self.answered and counted and not self._weighs(unit):
            is_stated = True
        if is_stated and (weight or not self.found.keys() & set(WEIGHT_PARTS)):
            self._free(unit)  # it is the unit of some other column

    def _weighs(self, heading: Heading) -> bool:
        return any(unit_named(text, WEIGHT) for text in self.cells[heading.position].texts)

    def settle_items(self) -> None:
        """Only a count may stop cargo from being split."""
        if not (heading := self.found.get("items")) or heading.position in self.answered:
            return
        cells = self.cells[heading.position]
        is_clean = heading.is_exact and "id" in self.found and self.found["id"].is_exact
        if cells.texts and not cells.are_numbers and "description" not in self.found and not heading.is_exact:
            self._settle(heading.position, "description")
        elif cells.texts and not cells.are_numbers:
            self._pass_over(heading, "holds descriptions and not counts")
        elif not is_clean and (cells.are_row_numbers or cells.are_codes or heading.position == 0):
            self._pass_over(heading, "looks like ids and not counts")
        elif cells.texts and not heading.is_exact:
            text = f"{quoted(heading.text)} counts equal things that travel whole ({self.top.table_name})."
            self.notes.assume(Topic.FILES, text, self._question(heading).key, ("items", IGNORE))

    def settle_priority(self) -> None:
        if not (heading := self.found.get("priority")) or heading.position in self.answered:
            return
        words = {folded(text) for text in self.cells[heading.position].texts}
        if "urgency" in self.found:
            self._pass_over(heading, "stands beside an urgency column")
        elif words and words <= URGENCY_WORDS.keys():
            self._settle(heading.position, "urgency")
        elif words and not any(map(is_rank, words)):
            self._pass_over(heading, "holds neither ranks nor words such as high and low")

    def settle_cargo_days(self) -> None:
        for name in "required_day", "available_day":
            heading = self._guessed(name)
            if heading and not heading.unit and heading.name in ("required", "needed", "need", "available"):
                cells = self.cells[heading.position]
                if cells.are_numbers and max(cells.numbers) > LATEST_LIKELY_DAY and not cells.are_codes:
                    self._ask_meaning(heading, "may hold days or amounts", IGNORE, name, "quantity")
        if not self.found.keys() & {"required_day", "lad"}:
            days = [at for at in self._unused() if self._holds_days(at)]
            days.sort(key=lambda at: not _SUGGESTS_DUE.search(folded(self.texts[at]).replace("date", "")))
            message = "There is no deadline column, but {} may be one."
            if self._ask_which("required_day", days, message, "nothing is then ever late"):
                return
        if not self.found.keys() & {"available_day", "ald"}:
            self._ask_ready_day("all cargo is then ready at the start", "eta")

    def _ask_ready_day(self, otherwise: str, but: str = "") -> None:
        days = [at for at in self._unused() if self.cells[at].are_days and bare_name(self.texts[at]) != but]
        days = [at for at in days if _SUGGESTS_READY.search(folded(self.texts[at]))]
        self._ask_which(
            "available_day", days, "There is no column of ready days, but {} may be one.", otherwise
        )

    def _holds_days(self, at: int) -> bool:
        cells, text = self.cells[at], self.texts[at]
        if names_weight(text) or self._misspelt(at):
            return False
        if _SUGGESTS_DUE.search(folded(text)):
            return cells.are_days or cells.are_whole
        return cells.are_dates or (cells.are_days and any(len(each) > 3 for each in cells.texts))

    def settle_count(self) -> None:
        if (heading := self._guessed("count")) and heading.name == "number":
            cells, is_first = self.cells[heading.position], not any(self.texts[: heading.position])
            is_named = "id" in self.found
            if cells.are_row_numbers and (is_first or len(cells.numbers) > 3):
                text = (
                    f"{quoted(heading.text)} numbers the rows, and each is one unit ({self.top.table_name})."
                )
                self.notes.assume(Topic.FLEET, text, self._question(heading).key, (IGNORE, "count"))
                self._settle(heading.position, IGNORE)
            elif set(cells.numbers) - {1} and (
                cells.are_row_numbers or (is_first and is_named) or max(cells.numbers) > LARGEST_LIKELY_FLEET
            ):
                self._ask_meaning(heading, "may count the units, or only number them", "count", IGNORE)
        heading = self._guessed("available_day")
        if heading and not heading.unit and heading.name in ("available", "avail", "availability", "ready"):
            cells = self.cells[heading.position]
            is_fleet = "id" not in self.found or self.found["id"].name in ("asset", "fleet")
            if is_fleet and "count" not in self.found and cells.are_whole and not cells.are_codes:
                self._ask_meaning(heading, "may be how many there are, or a day", "count", "available_day")

    def settle_fleet_figures(self) -> None:
        if "capacity" not in self.found:
            weights = [at for at in self._unused() if names_weight(self.texts[at]) and not self._misspelt(at)]
            weights = [at for at in weights if not _NO_PAYLOAD.search(folded(self.texts[at]))]
            message = "There is no capacity column, but {} may be one."
            self._ask_which("capacity", weights, message, "planning figures are then used")
        if "available_day" not in self.found:
            self._ask_ready_day("all are then free from the start")

    def _misspelt(self, at: int) -> str | None:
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

    def unused_headings(self) -> Iterator[Problem]:
        found, table = self.found, self.table
        unused = {word: c.name for c in table.columns if c.name not in found for word in table.words(c)}
        for at in (at for at in self._unused() if at not in self.in_question):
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
            elif meant := self._misspelt(at):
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
