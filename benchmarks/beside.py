"""This checkout beside another, such as an earlier release, on the same cases and seeds. Prints two tables.

python -m benchmarks.beside CASES OTHER [--only TEXT...] [--objective NAME...] [--seeds N] [--one-core]
    [--other-limit SECONDS]

OTHER is the folder of the other checkout. With --one-core the two run at the same time, on a core each.
With --other-limit, the other gets one run of that length.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path
from statistics import geometric_mean, median_low
from typing import Any, NamedTuple

import psutil

HERE = Path(__file__).parents[1]
SLACK = {
    "lateness": 0.01,
    "shortfall": 0.001,
}  # for each ton; added to both sides, so that zeros have a ratio


class Solve(NamedTuple):
    missed: float
    value: float
    tons: float
    moves_per_second: float  # of the search's threads together, over the time of its stage
    megabytes: float


def solve_in(checkout: Path, case: Path, objective: str, limit: float, seed: int, workers: int) -> Solve:
    """This file is run as a script, so that the package comes from the checkout."""
    command = [sys.executable, "-P", __file__, "--solve", *map(str, (case, objective, limit, seed, workers))]
    child = psutil.Popen(command, env=os.environ | {"PYTHONPATH": str(checkout)}, stdout=subprocess.PIPE)
    peak = 0
    while True:
        try:
            peak = max(peak, child.memory_info().rss)
            return Solve(**json.loads(child.communicate(timeout=0.2)[0]), megabytes=peak / 1e6)
        except (subprocess.TimeoutExpired, psutil.Error):
            continue


def _solve(case: str, objective: str, limit: str, seed: str, workers: str) -> None:
    began = time.monotonic()
    from deploy_core import make_plan, read_scenario

    try:
        annealer = import_module("deploy_core.solve.search.annealer").Annealer
    except ImportError:  # release 1
        annealer = import_module("deploy_core.solve.annealer").Annealer
    moves, epoch = [], annealer.epoch

    def counted(*arguments: Any, **options: Any) -> Any:
        ended = epoch(*arguments, **options)
        moves.append(ended.moves)
        return ended

    annealer.epoch, scenario = counted, read_scenario(case)
    seconds = float(limit) - (time.monotonic() - began)
    result = make_plan(scenario, objective, time_limit=seconds, seed=int(seed), workers=int(workers) or None)
    ends = {stage.name: stage.seconds for stage in result.stages}
    pace = sum(moves) / max(0.01, ends.get("search", 0.0) - ends["heuristic"])
    print(
        json.dumps(
            {"missed": result.missed, "value": result.value, "tons": scenario.tons, "moves_per_second": pace}
        )
    )


def _cell(objective: str, solves: list[Solve]) -> str:
    from benchmarks.plans import score

    spread = (
        f" ({min(solves).value:,.0f} to {max(solves).value:,.0f})"
        if min(solves)[:2] != max(solves)[:2]
        else ""
    )
    return score(objective, *median_low(solves)[:2]) + spread


def main() -> None:
    from benchmarks.plans import rows_in, time_limit_for

    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("cases", type=Path)
    parser.add_argument("other", type=Path)
    parser.add_argument("--only", nargs="+", default=[""], help="only cases whose names contain one of these")
    parser.add_argument("--objective", nargs="+")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--one-core", action="store_true")
    parser.add_argument("--other-limit", type=float)
    args = parser.parse_args()
    checkouts = HERE, args.other.resolve()
    for checkout in checkouts:
        subprocess.run([sys.executable, "-m", "deploy_core.solve.kernel"], cwd=checkout, check=True)
    print("| Case | Objective | Limit (s) | This | The other | Ratio | Best known | Moves a second | MB |")
    print("|---|---|--:|--:|--:|--:|--:|--:|--:|")
    ratios, paces = defaultdict(list), defaultdict(list)
    with ThreadPoolExecutor(2 if args.one_core else 1) as pool:
        for case, objective, known in rows_in(args.cases.resolve(), args.objective):
            if not any(text in case.name for text in args.only):
                continue
            limit, runs = time_limit_for(case), defaultdict(list)
            for seed in range(args.seeds):
                for side, seconds in enumerate([limit, args.other_limit or limit]):
                    if not (side and seed and args.other_limit):
                        arguments = checkouts[side], case, objective, seconds, seed, int(args.one_core)
                        runs[side].append(pool.submit(solve_in, *arguments))
            sides = [[run.result() for run in side] for side in runs.values()]
            ours, theirs = map(median_low, sides)
            slack = SLACK.get(objective, 0.0) * ours.tons
            ratios[objective].append((ours.value + slack) / (theirs.value + slack))
            if ours.moves_per_second and theirs.moves_per_second:
                paces[objective].append(ours.moves_per_second / theirs.moves_per_second)
            cells = [f"`{case.name}`", objective, str(limit), *(_cell(objective, side) for side in sides)]
            cells += [f"{ratios[objective][-1]:.3f}", f"{known[1]:,.0f}" if known else ""]
            cells += [f"{ours.moves_per_second:,.0f} / {theirs.moves_per_second:,.0f}"]
            cells += [" / ".join(f"{max(x.megabytes for x in side):.0f}" for side in sides)]
            print(f"| {' | '.join(cells)} |", flush=True)
    print("\n| Objective | Rows | Geometric mean of ratios | Of moves a second |\n|---|--:|--:|--:|")
    for objective, each in ratios.items():
        pace = f"{geometric_mean(paces[objective]):.2f}" if paces[objective] else ""
        print(f"| {objective} | {len(each)} | {geometric_mean(each):.3f} | {pace} |")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--solve"]:
        _solve(*sys.argv[2:])
    else:
        main()
