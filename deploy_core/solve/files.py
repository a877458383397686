"""A result as a folder: `shipments.csv` and `summary.json`."""

import json
import os
from dataclasses import asdict
from pathlib import Path

from deploy_core.plan.files import PLAN_FILE, shipments_csv
from deploy_core.plan.measures import outcomes
from deploy_core.scenario import Scenario
from deploy_core.solve.result import Result

SUMMARY_FILE = "summary.json"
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
        "missed_by_requirement": {name: round(tons, 2) for name, tons in missed.items() if tons},
    }


def write_result(scenario: Scenario, result: Result, folder: str | os.PathLike[str]) -> None:
    """Write `shipments.csv` and `summary.json` in a folder, which is made if need be."""
    summary = json.dumps(summary_of(scenario, result), indent=2, allow_nan=False) + "\n"
    files = {PLAN_FILE: shipments_csv(result.shipments), SUMMARY_FILE: summary.encode()}
    Path(folder).mkdir(parents=True, exist_ok=True)
    # Both are written aside first, so that a full disk leaves an earlier result whole.
    drafts = {name: Path(folder, f".{name}.part") for name in files}
    try:
        for name, draft in drafts.items():
            draft.write_bytes(files[name])
        for name, draft in drafts.items():
            draft.replace(Path(folder, name))
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
