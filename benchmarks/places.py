"""How many place names are read rightly, asked about, or read wrongly without a question.

python -m benchmarks.places [FILE.csv ...]

Each name is the destination in a cargo list of its own. `beside` has the list's other destinations, and
`country_column` what a "To country" column says. `right` is a latitude and longitude; or a country's code, for
which the right result is a question that offers only places in that country; or `ask`. The lists in
benchmarks/place_names are model-labelled.
"""

import argparse
import csv
from collections import Counter
from pathlib import Path

from deploy_core.intake import Reading, Upload, read_files
from deploy_core.intake.geography.areas import country_name
from deploy_core.intake.geography.globe import Point, nautical_miles, point_of

LISTS = Path(__file__).with_name("place_names")
NEAR_ENOUGH = 25.0  # nautical miles
OUTCOMES = ("right", "asked", "wrong")
# The user's own site, without coordinates, says nothing about where the others are.
OTHER_TABLES = {"sites.csv": "id\nQQQ-1\n", "settings.csv": "setting,value\nestimate_routes,none\n"}


def read(case: dict[str, str], answers: dict[str, str]) -> Reading:
    country = case["country_column"]
    names = [case["name"], *filter(None, case["beside"].split(";"))]
    rows = [f'R{n},QQQ-1,"{name}",10' + f",{country}" * bool(country) for n, name in enumerate(names)]
    cargo = "\n".join(["id,from,to,stons" + ",To country" * bool(country), *rows])
    texts = {"cargo.csv": cargo} | OTHER_TABLES
    return read_files(*(Upload(name, text.encode()) for name, text in texts.items()), answers=answers)


def outcome(case: dict[str, str]) -> tuple[str, str]:
    """One of OUTCOMES, and what was found or offered."""
    reading = read(case, {})
    questions = [problem for problem in reading.problems if problem.severity == "error"]
    if own := next((question for question in questions if question.value == case["name"]), None):
        is_right = case["right"] == "ask" or (own.choices and _all_in(own.choices, case["right"]))
        return "right" if is_right else "asked", "; ".join(own.choices[:3])
    if questions:  # about the other places, which then say nothing
        reading = read(case, {question.key: "QQQ-1" for question in questions})
    if not reading.scenario:
        return "asked", reading.problems[0].message
    place = reading.scenario.place(reading.scenario.requirements[0].destination)
    point = point_of(place)
    assert point
    return "right" if _is_at(point, case["right"]) else "wrong", f"{place.name} {point}"


def _all_in(choices: tuple[str, ...], country: str) -> bool:
    name = country_name(country)
    return bool(name) and all(f", {name} [" in choice for choice in choices)


def _is_at(point: Point, right: str) -> bool:
    if " " in right:
        north, east = map(float, right.split())
        return nautical_miles(point, (north, east)) <= NEAR_ENOUGH
    return False


def score(path: Path) -> None:
    counts: dict[str, Counter[str]] = {}
    for case in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
        result, found = outcome(case)
        for kind in case["kind"], "all":
            counts.setdefault(kind, Counter())[result] += 1
        if result != "right":
            print(f"  {result}: {case['name']}: {found}")
    print(f"{path.name:12}" + "".join(f"{name:>7}" for name in OUTCOMES))
    for kind in sorted(counts, key=lambda kind: kind == "all"):
        print(f"{kind:12}" + "".join(f"{counts[kind][name]:7}" for name in OUTCOMES))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lists", nargs="*", type=Path, default=sorted(LISTS.glob("*.csv")))
    for names in parser.parse_args().lists:
        score(names)
