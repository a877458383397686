"""The columns that many tables share."""

from collections.abc import Iterable

import pandas as pd

from deploy_core.report.display import capital
from deploy_core.report.names import ITEM_NOUNS
from deploy_core.report.view import PlanView
from deploy_core.scenario import Requirement

COUNTS = ("People", "Items", *(f"{capital(noun)}s" for noun in ITEM_NOUNS))
# Shown only where some row has one.
OPTIONAL = (
    *("Description", "Group", "Leg", "Ground miles", "Fuel stops on the way"),
    *("Time", "Hours", "Loaded at", "Unloaded at", "Berth or parking hours"),
    *("Changes at", "Loaded again", "Then by"),
    *(f"{noun}{work}" for noun in COUNTS for work in ("", " off", " on")),
)


def table_of(rows: Iterable[dict[str, object]]) -> pd.DataFrame:
    table = pd.DataFrame(rows)
    return table.drop(columns=[name for name in OPTIONAL if name in table and table[name].isna().all()])


def cargo_cells(cargo: Requirement) -> dict[str, object]:
    return {"Requirement": cargo.id, "Description": cargo.description or None, "Group": cargo.group or None}


def load_cells(view: PlanView, parts: Iterable[tuple[Requirement, float]]) -> dict[str, object]:
    """Some tons of each of several requirements."""
    people, items, total = 0, 0, 0.0
    for cargo, tons in parts:
        people, items, total = people + cargo.people(tons), items + cargo.items_in(tons), total + tons
    weight = view.display.weight(total)
    return {"People": people or None, items_heading(view): items or None, tons_heading(view): weight}


def items_heading(view: PlanView) -> str:
    return f"{capital(view.display.items_noun)}s"


def tons_heading(view: PlanView) -> str:
    return f"{capital(view.display.weight_noun)}s"
