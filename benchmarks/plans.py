"""How good the plans are, and what each stage adds. Prints one table.

python -m benchmarks.plans [CASES] [--only TEXT...] [--objective NAME...] [--seeds N] [--compare VARIANT...]

CASES holds a folder for each scenario, and perhaps best-known.csv, whose rows are then the ones run.
Without it, cases are generated.
"""

import argparse
import csv
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median_low

from benchmarks.generate import KINDS, generate, write_case
from benchmarks.trial import VARIANTS, Trial, run_trial
from deploy_core import Objective, read_scenario
from deploy_core.solve.result import PATTERN_PROGRAM

TIME_LIMITS = ((25, 3), (150, 10), (1500, 30), (10**9, 120))  # by the most requirements
HEADINGS = {
    "heuristic": "Heuristic (s)",
    "no-lp": "Without cargo LP",
    "glpk": "With GLPK (program s)",
    "columns": "Columns",
    "mip": "Plain MIP",
}
Known = tuple[float, float] | None


def rows_in(folder: Path, objectives: list[str] | None) -> Iterator[tuple[Path, str, Known]]:
    if (folder / "best-known.csv").exists():
        with (folder / "best-known.csv").open(encoding="utf-8", newline="") as file:
            for row in csv.DictReader(file):
                if not objectives or row["objective"] in objectives:
                    yield folder / row["case"], row["objective"], (float(row["missed"]), float(row["value"]))
    else:
        for case in sorted(path for path in folder.iterdir() if path.is_dir()):
            yield from ((case, objective, None) for objective in objectives or ["lateness"])


def time_limit_for(case: Path) -> int:
    size = len(read_scenario(case).requirements)
    return next(seconds for most, seconds in TIME_LIMITS if size <= most)


def score(objective: str, missed: float, value: float) -> str:
    return f"{value:,.0f}" + (f", {missed:,.0f} t missed" if missed and objective != "shortfall" else "")


def program_stage(trial: Trial) -> tuple[float, float]:
    """The seconds that the pattern program took, and what it took off the value."""
    if PATTERN_PROGRAM not in trial.stages:
        return 0.0, 0.0
    before, after = list(trial.stages.values())[-2:]
    return after[0] - before[0], before[1] - after[1]


def rival(variant: str, objective: str, trial: Trial) -> str:
    seconds = {"heuristic": trial.stages.get("heuristic", (0.0,))[0], "glpk": program_stage(trial)[0]}
    return score(objective, trial.missed, trial.value) + (
        f" ({seconds[variant]:.2f})" if variant in seconds else ""
    )


def table_row(case: Path, objective: str, known: Known, args: argparse.Namespace) -> list[str]:
    limit = time_limit_for(case)
    trials = [run_trial(case, objective, "default", limit, seed, args.keep) for seed in range(args.seeds)]
    middle = median_low((trial.missed, trial.value, number) for number, trial in enumerate(trials))
    trial, (program_seconds, program_gain) = trials[middle[2]], program_stage(trials[middle[2]])
    ratio = f"{trial.value / known[1]:.3f}" if known and known[1] else ""
    return [
        f"`{case.name}`",
        objective,
        str(limit),
        score(objective, trial.missed, trial.value) + " *" * trial.optimal,
        *((score(objective, *known), ratio) if known else ()),
        f"{trial.cost / 1e6:,.1f}",
        f"{max(trial.seconds for trial in trials):.1f}",
        f"{max(trial.megabytes for trial in trials):.0f}",
        f"{program_gain:,.0f} ({program_seconds:.2f})",
        *(
            ""
            if variant == "mip" and limit > 10
            else rival(variant, objective, run_trial(case, objective, variant, limit, 0, args.keep))
            for variant in args.compare
        ),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("cases", type=Path, nargs="?")
    parser.add_argument("--only", nargs="+", default=[""], help="only cases whose names contain one of these")
    parser.add_argument("--objective", nargs="+", choices=[objective.value for objective in Objective])
    parser.add_argument("--seeds", type=int, default=3, help="the default method's median is shown")
    parser.add_argument("--compare", nargs="*", choices=VARIANTS[1:], default=VARIANTS[1:])
    parser.add_argument("--keep", type=Path, help="a folder in which to keep the plans")
    args = parser.parse_args()
    subprocess.run([sys.executable, "-m", "deploy_core.solve.search.kernel"], check=True)
    with tempfile.TemporaryDirectory() as scratch:
        if args.cases is None:
            for case in (
                generate(kind, size, seed=1) for kind in KINDS for size in ("tiny", "small", "usual", "large")
            ):
                write_case(case, Path(scratch, case.scenario.name))
        rows = list(rows_in(args.cases or Path(scratch), args.objective))
        known = ["Best known", "Ratio"] if rows and rows[0][2] else []
        headings = [
            "Case",
            "Objective",
            "Limit (s)",
            "Default (* proven)",
            *known,
            "Cost (M)",
            "Most s",
            "Most MB",
        ]
        headings += ["Program's gain (s)", *(HEADINGS[variant] for variant in args.compare)]
        print(f"| {' | '.join(headings)} |\n|---|---|{'--:|' * (len(headings) - 2)}")
        for folder, objective, best in rows:
            if any(text in folder.name for text in args.only):
                print(f"| {' | '.join(table_row(folder, objective, best, args))} |", flush=True)


if __name__ == "__main__":
    main()
