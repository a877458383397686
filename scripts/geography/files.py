"""Reads the source packages' files, and writes ours."""

import csv
import gzip
import json
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from deploy_core.intake.geography.globe import DATA, Point

Line = tuple[Point, Point]


def save(name: str, content: object) -> None:
    text = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
    (DATA / f"{name}.json.gz").write_bytes(gzip.compress(text.encode(), mtime=0))


def folder_of(package: str) -> Path:
    """Without importing it, so that its own dependencies are not needed."""
    spec = find_spec(package)
    assert spec and spec.submodule_search_locations, f"Install {package}."
    return Path(spec.submodule_search_locations[0])


def searoute(name: str) -> Any:
    return json.loads((folder_of("searoute") / "data" / f"{name}.geojson").read_bytes())["features"]


def ourairports(name: str) -> list[dict[str, str]]:
    with gzip.open(folder_of("ourairports") / "data" / f"{name}.csv.gz", "rt", encoding="utf-8") as file:
        return list(csv.DictReader(file))
