"""Two lists of one kind are parts of a whole, or versions of the same list."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import PurePosixPath

from deploy_core.intake.formats.grid import Grid
from deploy_core.intake.parse.layout import heading_rows
from deploy_core.intake.parse.vocabulary import NICKNAMES, TABLES
from deploy_core.intake.problems import Spot
from deploy_core.intake.words import folded

JOIN, REPLACE, PASS_OVER, ASK = "join", "replace", "pass over", "ask"

_VERSION = re.compile(
    r"\b(old|new|newer|final|draft|copy|backup|bak|previous|latest|update[ds]?|revised|corrected|fixed|"
    r"archived?|(v|ver|version|rev) ?[0-9]+|(option|coa|alt) ?[0-9a-c]|20[0-9]{2} ?[0-9]{2} ?[0-9]{2})\b"
)
# The cells that say which thing a row is about.
_IDENTITY = {
    "requirements": ("id", "origin", "destination"),
    "lanes": ("from", "to"),
    "ground": ("from", "to", "mode"),
    "outages": ("place", "first_day"),
}


@dataclass(frozen=True, eq=False)
class Claim:
    """A grid that is, or looks like, one of the tables."""

    table: str
    grid: Grid
    by_name: bool
    source: int  # which of the given files, folders and zips it is in

    @cached_property
    def name(self) -> str:
        spot = self.grid.spot
        return folded(f"{PurePosixPath(spot.at().table_name.partition('/')[0]).stem} {spot.sheet}")

    @cached_property
    def things(self) -> set[tuple[str, ...]]:
        headings = heading_rows(self.grid, TABLES[self.table])
        first, found = headings.last, headings.found
        names = _IDENTITY.get(self.table, ("id",))
        rows = self.grid.rows[first:]
        ids = (
            [row[found["id"].position] for row in rows if len(row) > found["id"].position]
            if "id" in found
            else []
        )
        if "id" in names and all(text.isdigit() for text in ids if text):  # row numbers tell no rows apart
            names = (*names[1:], "quantity", "passengers", "group", "type", "location", "mode", "name")
        positions = [found[name].position for name in names if name in found]
        things = (tuple(folded(row[at]) if at < len(row) else "" for at in positions) for row in rows)
        return {thing for thing in things if any(thing)}

    def repeats(self, other: "Claim") -> bool:
        shared = len(self.things & other.things)
        return bool(shared) and 2 * shared >= min(len(self.things), len(other.things))

    def is_named_like(self, other: "Claim") -> bool:
        """As "cargo v2" is named like "cargo", and "cargo (1)"."""
        plain, others = (_VERSION.sub("", each.name).split() for each in (self, other))
        return plain == others or bool(
            re.search(r"\([0-9]+\)\.\w+$", self.grid.spot.file) and plain[:-1] == others
        )


def join_question(claim: Claim) -> Spot:
    spot = claim.grid.spot
    return spot.asking(f"join:{spot.table_name}", (JOIN, REPLACE, PASS_OVER)[claim.table == "settings" :])


def treatment(earlier: list[Claim], claim: Claim) -> tuple[str, list[Claim], bool]:
    """What to do with a further list, which of the earlier ones that concerns, and whether it is sure."""
    versions = [each for each in earlier if claim.repeats(each) or claim.is_named_like(each)]
    if (
        claim.grid.above
        and not versions
        and any(each.grid.spot.file == claim.grid.spot.file for each in earlier)
    ):
        return JOIN, earlier, True  # further down the same sheet
    if beside := [each for each in earlier if each.source == claim.source]:
        if (beside[0].by_name and not claim.by_name) or (claim.grid.hidden and not beside[0].grid.hidden):
            return PASS_OVER, beside, False  # a folder may keep assets_old.csv beside assets.csv
        is_version = versions or any(_VERSION.search(name) for name in _differences(claim, beside[0]))
        is_doubtful = is_version or claim.by_name or claim.table == "settings"
        return ASK if is_doubtful else JOIN, versions or beside, True
    if claim.by_name or claim.table == "settings" or any(each.by_name for each in earlier):
        return REPLACE, earlier, claim.by_name or claim.table != "assets" or bool(versions)
    if versions:
        return REPLACE, versions, True
    nicknames = {word for word, table in NICKNAMES.items() if table == claim.table} | {claim.table}
    whole = [each for each in earlier if each.name in nicknames and each.name in claim.name]
    if whole or any(_VERSION.search(name) for name in _differences(claim, earlier[0])):
        return ASK, whole or earlier, False
    return JOIN, earlier, True


def _differences(first: Claim, second: Claim) -> list[str]:
    """Each one's name, without the words that they share."""
    shared = set(first.name.split()) & set(second.name.split())
    return [" ".join(word for word in each.name.split() if word not in shared) for each in (first, second)]
