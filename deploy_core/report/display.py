"""How names, days, weights and counts are written. Every page and chart goes through here."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property

from deploy_core.plan import Plan
from deploy_core.report.names import item_noun, items_noun, place_names
from deploy_core.scenario import Requirement, Scenario
from deploy_core.scenario.changes.wording import listed, separator
from deploy_core.scenario.tables import SHORT_TONS_IN

PORTS_NAMED = 4
PERSON = "person"
PLURALS = {PERSON: "people", "aircraft": "aircraft", "kg": "kg", "lb": "lb"}
SMALL_UNITS = {"kilograms": "kg", "pounds": "lb"}  # their figures are long, so sentences use the symbols


@dataclass(frozen=True)
class Display:
    day_zero: date | None = None
    weight_unit: str = "short tons"
    scenario: Scenario = field(default_factory=Scenario, compare=False, repr=False)  # for its names

    @classmethod
    def of(cls, scenario: Scenario) -> "Display":
        """In the planner's own names, units and dates."""
        return cls(scenario.settings.day_zero, scenario.settings.show_weights_in or cls.weight_unit, scenario)

    @cached_property
    def _places(self) -> dict[str, str]:
        return place_names(self.scenario)

    @cached_property
    def items_noun(self) -> str:
        return items_noun(self.scenario)

    def place(self, place: str) -> str:
        return self._places.get(place, place)

    def cargo(self, requirement: str, most: int = 60) -> str:
        """Its name, then its id, in about so many characters. Its unit comes between, if there is room."""
        cargo = self.scenario.requirement_by_id.get(requirement)
        name = (cargo.description or cargo.group) if cargo else ""
        if not name or name in requirement:
            return shorten(requirement, most)
        key = shorten(requirement, most // 2)
        if cargo and cargo.group not in name and len(full := f"{name} ({cargo.group}, {key})") <= most:
            return full
        return f"{shorten(name, most - len(key) - 3)} ({key})"

    @property
    def weight_noun(self) -> str:
        return self.weight_unit.removeprefix("short ").removesuffix("s")

    @property
    def day_unit(self) -> str:
        return "Day" if self.day_zero is None else f"Date (day 0 is {self.day(0)})"

    def weight(self, tons: float) -> float:
        """A weight as a number, for an axis or a table."""
        return round(tons / SHORT_TONS_IN[self.weight_unit], 2)

    def tons(self, tons: float) -> str:
        return count(self.in_sentence(tons), self._symbol)

    @property
    def _symbol(self) -> str:
        return SMALL_UNITS.get(self.weight_unit, self.weight_noun)

    def in_sentence(self, tons: float) -> float:
        """Totals are kept to a hundredth of a ton, so the last digit of kilograms would vary from page to page."""
        weight = self.weight(tons)
        return round(weight, -1) if self.weight_unit in SMALL_UNITS and abs(weight) >= 1000 else weight

    def load(self, cargo: Requirement, tons: float) -> str:
        """Some tons of one requirement."""
        return self.mixed_load([(cargo, tons)])

    def mixed_load(self, parts: Iterable[tuple[Requirement, float]]) -> str:
        """Some tons of each of several requirements. People and items are counted as such."""
        total, loose, pieces = 0.0, False, Counter[str]()
        for cargo, tons in parts:
            total += tons
            if cargo.passengers:
                pieces[PERSON] += cargo.people(tons)
            elif cargo.items:
                pieces[item_noun(cargo)] += cargo.items_in(tons)
            elif tons:
                loose = True
        counts = [count(many, noun) for noun, many in pieces.most_common() if many]
        if not counts:
            return self.tons(total)
        if loose:
            return f"{self.tons(total)}, including {listed(counts, len(counts))}"
        only_people = len(counts) == 1 and pieces[PERSON]
        return counts[0] if only_people else f"{listed(counts, len(counts))} ({self.tons(total)})"

    def money(self, amount: float) -> str:
        """A sign goes before the figure, and a code or word after it."""
        currency = shorten(self.scenario.settings.currency, 12)
        return f"{number(amount)} {currency}" if currency[-1:].isalpha() else f"{currency}{number(amount)}"

    def ton_days(self, ton_days: float) -> str:
        return count(self.in_sentence(ton_days), f"{self._symbol}-day")

    def day_cell(self, day: int | None) -> int | date | None:
        """A day as a value that sorts, for a table."""
        return day if day is None or self.day_zero is None else self.day_zero + timedelta(days=day)

    def tick(self, day: int) -> str:
        shown = self.day_cell(day)
        return f"{shown.day} {shown:%b}" if isinstance(shown, date) else str(day)

    def day(self, day: int) -> str:
        shown = self.day_cell(day)
        return f"{self.tick(day)} {shown.year}" if isinstance(shown, date) else f"day {day}"

    def days(self, first: int, last: int) -> str:
        if first == last:
            return self.day(first)
        return f"{self.tick(first)} to {self.day(last)}" if self.day_zero else f"days {first} to {last}"

    def moment(self, day: int, hour: float | None) -> str:
        return self.day(day) if hour is None else f"{self.day(day)} at {clock(hour)}"

    def restate(self, sentence: str) -> str:
        """A sentence that is in day numbers and short tons, as the checker's are."""
        sentence = re.sub(r"\bday (-?\d{1,4})\b", lambda day: self.day(int(day[1])), sentence)
        return re.sub(
            r"\b(\d[\d,]*(?:\.\d+)?) (?:short )?tons\b",
            lambda tons: self.tons(float(tons[1].replace(",", ""))),
            sentence,
        )


def unlimited_ports(scenario: Scenario, plan: Plan) -> str:
    """The caution that goes beside a verdict, or nothing. The busiest ports are named."""
    tons: dict[str | None, float] = defaultdict(float)
    for shipment in plan if scenario.unlimited_ports else ():
        tons[shipment.poe] += shipment.quantity
        tons[shipment.pod] += shipment.quantity
    used = sorted((port.id for port in scenario.unlimited_ports if port.id in tons), key=lambda id: -tons[id])
    display = Display.of(scenario)
    names = [display.place(port) for port in used]
    if not names:
        return ""
    more = f" and {len(names) - PORTS_NAMED:,} more" if len(names) > PORTS_NAMED else ""
    named = names[:PORTS_NAMED]
    return f"Assumes unlimited ports, which flatters the plan: {separator(named).join(named)}{more}."


def number(amount: float) -> str:
    """Whole, with separators. Small amounts keep their fraction, so that something never reads as 0."""
    return f"{amount:,.0f}" if abs(amount) >= 10 else f"{round(amount, 2):g}"


def count(amount: float, noun: str, plural: str = "") -> str:
    return f"{number(amount)} {noun if amount == 1 else plural or PLURALS.get(noun, noun + 's')}"


def clock(hour: float) -> str:
    minutes = min(round(60 * hour), 24 * 60 - 1)
    return f"{minutes // 60:02}:{minutes % 60:02}"


def percent(share: float) -> str:
    """Rounding never turns "nearly all" into 100%, or "a little" into 0%."""
    whole = round(100 * share)
    return "under 1%" if whole == 0 < share else f"{min(whole, 99) if share < 1 else whole}%"


def shorten(text: str, most: int) -> str:
    """Cut from the middle, since names in a series tend to differ at the end."""
    tail = (most - 1) // 3
    return text if len(text) <= most else f"{text[: most - 1 - tail]}…{text[-tail:]}"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]
