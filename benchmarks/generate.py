"""Seeded, invented scenarios.

python -m benchmarks.generate FOLDER [--kind KIND...] [--size SIZE...] [--theatre THEATRE...] [--seed N...]
"""

import argparse
from dataclasses import dataclass, replace
from itertools import product, starmap
from pathlib import Path
from random import Random

from benchmarks.scenarios.deployment import SIZES
from benchmarks.scenarios.feeder import feeder
from benchmarks.scenarios.islands import islands
from benchmarks.scenarios.planted import planted
from benchmarks.scenarios.surge import surge
from benchmarks.scenarios.theatres import THEATRES
from deploy_core.intake import scenario_files
from deploy_core.plan import Plan
from deploy_core.plan.files import shipments_csv
from deploy_core.scenario import Scenario

KINDS = ("surge", "planted", "feeder", "islands")
OWN_THEATRES = {"feeder": "caribbean", "islands": "vanuatu"}


@dataclass(frozen=True)
class Case:
    scenario: Scenario  # its name says how it was made
    planted: Plan | None = None  # a valid plan with nothing late or missed, where one is known


def generate(kind: str, size: str, seed: int = 0, theatre: str = "atlantic") -> Case:
    """The same arguments give the same case. The feeder and islands kinds have theatres of their own."""
    name = f"{kind}-{OWN_THEATRES.get(kind, theatre)}-{size}-{seed}"
    random, plan = Random(name), None
    if kind == "surge":
        scenario = surge(THEATRES[theatre], SIZES[size], random)
    elif kind == "planted":
        scenario, plan = planted(THEATRES[theatre], SIZES[size], random)
    elif kind == "feeder":
        scenario = feeder(SIZES[size], random)
    elif kind == "islands":
        scenario, plan = islands(SIZES[size], random)
    else:
        raise ValueError(f"The kind must be one of {', '.join(KINDS)}, not {kind}.")
    return Case(replace(scenario, name=name), plan)


def write_case(case: Case, folder: Path) -> None:
    files = scenario_files(case.scenario)
    if case.planted is not None:
        files["planted.csv"] = shipments_csv(case.planted)
    folder.mkdir(parents=True, exist_ok=True)
    for name, data in files.items():
        (folder / name).write_bytes(data)


def main() -> None:
    parser = argparse.ArgumentParser(description="Write a folder for each combination of the choices.")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--kind", nargs="+", choices=KINDS, default=KINDS)
    parser.add_argument("--size", nargs="+", choices=list(SIZES), default=list(SIZES))
    parser.add_argument("--seed", nargs="+", type=int, default=[0])
    parser.add_argument("--theatre", nargs="+", choices=list(THEATRES), default=["atlantic"])
    args = parser.parse_args()
    cases = starmap(generate, product(args.kind, args.size, args.seed, args.theatre))
    for name, case in {case.scenario.name: case for case in cases}.items():
        folder = args.folder / name
        write_case(case, folder)
        print(f"{folder}: {len(case.scenario.requirements):,} requirements, {case.scenario.tons:,.0f} tons")


if __name__ == "__main__":
    main()
