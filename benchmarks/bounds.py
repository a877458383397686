"""How long `assess` takes, and how close the bounds come to the best known plans.

python -m benchmarks.bounds CASES, where CASES holds a folder for each scenario, and best-known.csv.
It exits with 1 if a bound exceeds a known plan, or a case with a punctual plan is called not supportable.
"""

import argparse
import csv
import json
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

from deploy_core import Objective, read_scenario
from deploy_core.explain.assessment import Verdict
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.bounds.bound import effort_for, relaxed_bound
from deploy_core.solve.model.problem import problem_of


def assessed(case: Path, limit: float | None) -> tuple[dict[str, Any], float]:
    """The command's answer, and its seconds from start to exit."""
    began = time.monotonic()
    command = [sys.executable, "-m", "deploy_core", "assess", str(case), "--json"]
    command += ["--time-limit", str(limit)] if limit else []
    answer = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    return answer, time.monotonic() - began


def gap(objective: Objective, bound: float, known: float, tons: float) -> str:
    if objective is Objective.SHORTFALL:
        return f"{(known - bound) / tons:.1%} of all tons"
    return f"{(known - bound) / known:.0%}" if known else "0%"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path)
    parser.add_argument("--only", default="", help="only the cases whose names contain this")
    parser.add_argument("--time-limit", type=float, help="for assess")
    args = parser.parse_args()
    known = defaultdict(list)
    with (args.cases / "best-known.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            if args.only in row["case"]:
                known[row["case"]].append(
                    (Objective(row["objective"]), float(row["missed"]), float(row["value"]))
                )
    faults = []
    print("| Case | Verdict | Seconds | Objective | Best known | `assess` | Own bound | CPU seconds | Gap |")
    print("|---|---|--:|---|--:|--:|--:|--:|--:|")
    for case, rows in known.items():
        answer, seconds = assessed(args.cases / case, args.time_limit)
        scenario = read_scenario(args.cases / case)
        heading = f"{case} | {answer['verdict']} | {seconds:.1f}"
        if answer["verdict"] == Verdict.NOT_SUPPORTABLE and any(o.on_time_only and not m for o, m, _ in rows):
            faults.append(f"{case} is called not supportable, but has a plan with nothing late.")
        for objective, missed, value in rows:
            began, problem = time.process_time(), problem_of(scenario)
            own = relaxed_bound(problem, objective, missed=missed, value=value, seconds=effort_for(problem))
            cpu, quick = time.process_time() - began, answer["bounds"][objective]
            least_missed, best = max(own.missed, answer["missed_at_least"][objective]), max(own.value, quick)
            if least_missed > missed + TOLERANCE or best > value + TOLERANCE:
                faults.append(f"{case}, {objective}: a bound exceeds the best known plan.")
            figures = f"{value:,.0f} | {quick:,.0f} | {own.value:,.0f} | {cpu:.1f}"
            print(
                f"| {heading} | {objective} | {figures} | {gap(objective, best, value, scenario.tons)} |",
                flush=True,
            )
            heading = " | | "
    print(*faults, sep="\n", file=sys.stderr)
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main())
