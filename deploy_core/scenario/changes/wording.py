"""How sentences write names, days and weights. A caller may supply its own way, such as dates and tonnes."""

from collections.abc import Sequence
from typing import Protocol


class Wording(Protocol):
    def place(self, place: str) -> str: ...
    def cargo(self, requirement: str) -> str: ...
    def day(self, day: int) -> str: ...
    def days(self, first: int, last: int) -> str: ...
    def tons(self, tons: float) -> str: ...
    def ton_days(self, ton_days: float) -> str: ...


class PlainWording:
    def place(self, place: str) -> str:
        return place

    def cargo(self, requirement: str) -> str:
        return requirement

    def day(self, day: int) -> str:
        return f"day {day}"

    def days(self, first: int, last: int) -> str:
        return self.day(first) if first == last else f"days {first} to {last}"

    def tons(self, tons: float) -> str:
        return counted(tons, "ton")

    def ton_days(self, ton_days: float) -> str:
        return counted(ton_days, "ton-day")


PLAIN: Wording = PlainWording()


def figure(amount: float) -> str:
    return f"{amount:,.0f}" if abs(amount) >= 10 else f"{round(amount, 2):g}"


def counted(amount: float, noun: str, plural: str = "") -> str:
    return f"{figure(amount)} {noun if amount == 1 else plural or noun + 's'}"


def listed(names: Sequence[str], most: int = 3) -> str:
    """Such as "A, B and C", or "A, B and 5 others"."""
    shown = list(names) if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1:,} others"]
    return " and ".join(filter(None, [separator(shown).join(shown[:-1]), *shown[-1:]]))


def separator(names: Sequence[str]) -> str:
    """A comma would make two places of "Roseau, Dominica"."""
    return "; " if any(", " in name for name in names) else ", "


def shifted(days: int) -> str:
    return f"{counted(abs(days), 'day')} {'later' if days >= 0 else 'sooner'}"
