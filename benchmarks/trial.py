"""One timed solve in a process of its own, so that its seconds and memory are what a user would see."""

import json
import subprocess
import sys
import tempfile
import time
from dataclasses import asdict, dataclass
from pathlib import Path
from unittest.mock import patch

import psutil

from deploy_core import Objective, check_plan, make_plan, read_scenario, write_result

VARIANTS = ("default", "heuristic", "no-lp", "glpk", "columns", "mip")


@dataclass(frozen=True)
class Trial:
    missed: float
    value: float
    cost: float
    optimal: bool
    stages: dict[str, tuple[float, float]]  # when each ended, and the best value then
    seconds: float = 0.0  # from the start of the process to its end
    megabytes: float = 0.0


def run_trial(case: Path, objective: str, variant: str, limit: float, seed: int, keep: Path | None) -> Trial:
    with tempfile.TemporaryDirectory() as scratch:
        folder = keep / f"{case.name}-{objective}-{variant}-{seed}" if keep else Path(scratch)
        arguments = map(str, (case, objective, variant, limit, seed, folder, time.time()))
        began, peak = time.monotonic(), 0
        child = psutil.Popen([sys.executable, "-m", "benchmarks.trial", *arguments], stdout=subprocess.PIPE)
        while True:
            try:
                peak = max(peak, child.memory_info().rss)
                output = child.communicate(timeout=0.1)[0]
                break
            except (subprocess.TimeoutExpired, psutil.Error):
                continue
        measured = {"seconds": time.monotonic() - began, "megabytes": peak / 1e6}
    return Trial(**json.loads(output) | measured)


def _solve(case: str, name: str, variant: str, limit: str, seed: str, folder: str, launched: str) -> Trial:
    scenario, objective = read_scenario(case), Objective(name)
    seconds = float(limit) - (time.time() - float(launched))
    if variant == "mip":
        from benchmarks.exact import exact_plan

        plan, proven = exact_plan(scenario, objective, seconds)
        measures = check_plan(scenario, plan).measures
        return Trial(objective.missed_tons(measures), objective.value_of(measures), measures.cost, proven, {})
    if variant == "no-lp":
        patch("deploy_core.solve.search.chain.Chain.assign_cargo", lambda chain, plan, weights: plan).start()
    result = make_plan(
        scenario,
        objective,
        method=variant if variant in ("heuristic", "columns") else "optimize",
        solver="glpk" if variant == "glpk" else "highs",
        time_limit=seconds,
        seed=int(seed),
    )
    write_result(scenario, result, folder)
    stages = {stage.name: (stage.seconds, stage.value) for stage in result.stages}
    return Trial(result.missed, result.value, result.measures.cost, result.status == "optimal", stages)


if __name__ == "__main__":
    print(json.dumps(asdict(_solve(*sys.argv[1:]))))
