"""How days, weights and counts are written. Every page and chart goes through here."""

from dataclasses import dataclass
from datetime import date, timedelta


@dataclass(frozen=True)
class Display:
    day_zero: date | None = None

    @property
    def weight_unit(self) -> str:
        return "short tons"

    @property
    def day_unit(self) -> str:
        return "Day" if self.day_zero is None else f"Date (day 0 is {self.day(0)})"

    def weight(self, tons: float) -> float:
        """A weight as a number, for an axis or a table."""
        return round(tons, 2)

    def tons(self, tons: float) -> str:
        return count(self.weight(tons), "ton")

    def ton_days(self, ton_days: float) -> str:
        return count(self.weight(ton_days), "ton-day")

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


def number(amount: float) -> str:
    """Whole, with separators. Small amounts keep their fraction, so that something never reads as 0."""
    return f"{amount:,.0f}" if abs(amount) >= 10 else f"{round(amount, 2):g}"


def count(amount: float, noun: str, plural: str = "") -> str:
    return f"{number(amount)} {noun if amount == 1 else plural or noun + 's'}"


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
