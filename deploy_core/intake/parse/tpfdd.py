"""What is special to extracts of time-phased force and deployment data."""

from dataclasses import replace
from typing import Any

from deploy_core.intake.parse.headings import Heading
from deploy_core.intake.parse.vocabulary import LOADS
from deploy_core.intake.words import folded
from deploy_core.scenario import Requirement, Scenario
from deploy_core.scenario.compatibility import days_from_pod, days_to_poe

ON_CALL = ("9999", "c999", "c9999", "on call")
NO_MOVE = {"z": "in place (mode Z)", "in place": "in place", "x": "needs no transport (mode X)"}
_SPACE = ("", "0", "\\N")


def not_to_move(rows: dict[int, dict[str, str]], headings: dict[str, Heading]) -> dict[int, str]:
    """Parent, on-call and in-place rows, with the reason for each."""
    ids = [row.get("id", "") for row in rows.values()]
    is_extract = any(folded(heading.text) in ("uln", "rln", "rdd", "lad") for heading in headings.values())
    stems = {name[:n] for name in ids for n in range(1, min(len(name), 12))} if is_extract else set()
    reasons = {}
    for (number, row), name in zip(rows.items(), ids, strict=True):
        reason = NO_MOVE.get(row.get("mode", "").casefold())
        if is_extract and any(
            row.get(day, "").casefold() in ON_CALL for day in ("required_day", "lad", "ead")
        ):
            reason = "on call"
        if is_extract and name in stems and all(row.get(load, "") in _SPACE for load in LOADS):
            reason = "a parent row"
        if reason:
            reasons[number] = f"{name} is {reason}".replace("is needs", "needs") if name else reason
    return reasons


def with_port_days(scenario: Scenario, cargo: Requirement, values: dict[str, Any]) -> Requirement:
    """Without an RLD or RDD, they follow from ALD and LAD, and the ground time to the nearest usable port."""
    for own, at_port, ground_days, sign in (
        ("available_day", "ald", days_to_poe, -1),
        ("required_day", "lad", days_from_pod, 1),
    ):
        if own not in values and at_port in values:
            times = (ground_days(scenario, cargo, port) for port in scenario.ports)
            change: dict[str, Any] = {
                own: values[at_port] + sign * min((t for t in times if t is not None), default=0)
            }
            cargo = replace(cargo, **change)
    return cargo
