"""A result as a folder: `shipments.csv`, `summary.json`, and the completed `scenario`."""

import json
import os
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

from deploy_core.intake import Assumption, scenario_files
from deploy_core.plan.files import PLAN_FILE, shipments_csv
from deploy_core.plan.measures import outcomes
from deploy_core.scenario import Scenario
from deploy_core.solve.result import Result

SUMMARY_FILE = "summary.json"
SCENARIO_FOLDER = "scenario"
FORMAT_VERSION = 1


def summary_of(scenario: Scenario, result: Result) -> dict[str, object]:
    missed = {
        outcome.requirement.id: outcome.shortfall if result.objective.on_time_only else outcome.missed
        for outcome in outcomes(scenario, result.shipments)
    }
    return {
        "format_version": FORMAT_VERSION,
        "objective": result.objective,
        "status": result.status,
        "missed": result.missed,
        "value": result.value,
        "bound": result.bound,
        "seconds": round(result.seconds, 2),
        **asdict(result.measures),
        "method": result.method,
        "solver": result.solver,
        "seed": result.seed,
        "stop_reason": result.stop_reason,
        "lacked_search": result.lacked_search,
        "missed_by_requirement": {name: round(tons, 2) for name, tons in missed.items() if tons},
        "day_zero": scenario.settings.day_zero and scenario.settings.day_zero.isoformat(),
        "unlimited_ports": [port.id for port in scenario.unlimited_ports],
    }


def write_result(
    scenario: Scenario, result: Result, folder: str | os.PathLike[str], assumptions: Iterable[Assumption] = ()
) -> None:
    """Write `shipments.csv`, `summary.json` and `scenario/` in a folder, which is made if need be."""
    assumed = [{"topic": each.topic, "text": each.text, "key": each.key} for each in assumptions]
    summary = json.dumps(summary_of(scenario, result) | {"assumptions": assumed}, indent=2, allow_nan=False)
    files = {PLAN_FILE: shipments_csv(result.shipments, scenario), SUMMARY_FILE: f"{summary}\n".encode()}
    files |= {f"{SCENARIO_FOLDER}/{name}": data for name, data in scenario_files(scenario).items()}
    Path(folder, SCENARIO_FOLDER).mkdir(parents=True, exist_ok=True)
    # All are written aside first, so that a full disk leaves an earlier result whole.
    drafts = {name: Path(folder, f".{Path(name).name}.part") for name in files}
    try:
        for name, draft in drafts.items():
            draft.write_bytes(files[name])
        for name, draft in drafts.items():
            draft.replace(Path(folder, name))
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
