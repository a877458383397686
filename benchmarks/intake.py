"""Reading speed and its growth, and sea distances against a table of known ones.

python -m benchmarks.intake [--distances FILE.csv]

The file has the columns from, to (UN/LOCODEs), from_name, to_name, miles and miles_without_suez_and_panama.
"""

import argparse
import csv
import io
import statistics
import time
from datetime import date, timedelta
from pathlib import Path
from random import Random

from xlsxwriter import Workbook

from deploy_core.intake import Upload, read_scenario
from deploy_core.intake.formats.csv_text import csv_bytes
from deploy_core.intake.geography.gazetteer import look_up
from deploy_core.intake.geography.sea import sea_miles

HEADINGS = ["Ref", "Commodity", "From", "To", "Weight (MT)", "Ready date", "Needed by", "Transport"]
ORIGINS = ("Oakland", "Long Beach", "Denver", "Tacoma", "KSUU", "Chicago")
DESTINATIONS = ("Manila", "Cebu", "Davao", "Baguio", "RPLL")
FLEET = Upload("fleet.csv", b"Name,Type,Qty,Location\nRoRo,roro,20,San Diego\nLift,C-17,20,KSUU\n")
CLOSURES = {"miles": (), "miles_without_suez_and_panama": ("suez", "panama")}


def cargo_list(size: int, form: str) -> Upload:
    random, rows = Random(0), []
    for number in range(size):
        ready = date(2027, 3, 1) + timedelta(random.randrange(60))
        places = random.choice(ORIGINS), random.choice(DESTINATIONS)
        days = f"{ready:%d-%b-%y}", f"{ready + timedelta(40):%d %B %Y}"
        weight, mode = f"{random.uniform(1, 3000):,.1f}", random.choice(("Sea", "Air", ""))
        rows.append([f"{number:05}", "Rice", *places, weight, *days, mode])
    if form == "csv":
        return Upload("cargo.csv", csv_bytes(HEADINGS, rows))
    with Workbook(buffer := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([HEADINGS, *rows]):
            sheet.write_row(number, 0, row)
    return Upload("cargo.xlsx", buffer.getvalue())


def reading_speed() -> None:
    print("form    rows  seconds  (the first includes loading the place data)")
    for form, size in ("csv", 5000), ("csv", 5000), ("csv", 50000), ("xlsx", 5000), ("xlsx", 50000):
        cargo, began = cargo_list(size, form), time.perf_counter()
        read = len(read_scenario(cargo, FLEET).requirements)
        print(f"{form:5}{read:7,}{time.perf_counter() - began:9.2f}")


def sea_distances(path: Path) -> None:
    rows = list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))
    for column, closed in CLOSURES.items():
        errors = []
        for row in rows:
            a, b = (look_up(row[end], "sea") or look_up(row[f"{end}_name"], "sea") for end in ("from", "to"))
            miles = (sea_miles(a[0].point, b[0].point, closed) if a and b else None) or 0.0
            pair = f"{row['from_name']} to {row['to_name']}: {miles:,.0f} against {row[column]}"
            errors.append((abs(miles / float(row[column]) - 1), pair))
        median, close = statistics.median(e for e, _ in errors), sum(e <= 0.06 for e, _ in errors)
        print(f"{column}: median error {median:.1%}; {close} of {len(errors)} within 6%")
        for error, pair in sorted(errors, reverse=True)[:5]:
            print(f"  {error:6.1%}  {pair}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--distances", type=Path, metavar="FILE", help="measure these, and not the speed")
    distances = parser.parse_args().distances
    sea_distances(distances) if distances else reading_speed()
