"""Words that several reasons share."""

from collections.abc import Iterable

from deploy_core.intake.complete.cargo_classes import GENERAL, class_of
from deploy_core.scenario import Requirement
from deploy_core.scenario.changes.wording import Wording, counted, listed

CRAFT = {"sea": "ship", "air": "aircraft", "any": "ship or aircraft"}


def kind_of(cargo: Requirement) -> str:
    """Such as "vehicles" or "general cargo"."""
    return _as_noun(cargo.cargo_type)


def broad_kind_of(cargo: Requirement) -> str:
    """Where each row is its own commodity, tents and blankets still want the same lift."""
    is_commodity = cargo.cargo_type == cargo.description
    return _as_noun(class_of(cargo.cargo_type) or GENERAL) if is_commodity else kind_of(cargo)


def _as_noun(cargo_type: str) -> str:
    return cargo_type if cargo_type.endswith("s") else f"{cargo_type} cargo"


def amount(cargo: Requirement, tons: float, wording: Wording) -> str:
    """People and items are counted. A part of one is left out."""
    if not cargo.pieces:
        return wording.tons(tons)
    whole = int(tons / cargo.piece_tons + 1e-3)
    return counted(whole, "item") if cargo.items else counted(whole, "person", "people")


def places(ids: Iterable[str], wording: Wording) -> str:
    return listed([wording.place(place) for place in ids])


def during(first: int, last: int, wording: Wording) -> str:
    """Such as "on days 2 to 4", or "from 2 Feb to 4 Feb 2027"."""
    days = wording.days(first, last)
    return f"{'on' if first == last or days.startswith('days') else 'from'} {days}"


def opening(text: str) -> str:
    """For the start of a sentence. A user's name is left as it was typed."""
    return f"T{text[1:]}" if text.startswith("the ") else text
