"""Format 1 becomes format 2. That release 1's own files open whole is tested in tests/release."""

import gzip
import json
import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest

from deploy_core import Shipment
from deploy_core.cli import main
from deploy_core.workspace.storage.archive import read_archive
from deploy_core.workspace.storage.store import Store
from deploy_core.workspace.storage.stored import StoreError, pack
from tests.release.facts import CROSSING, STORED


def export(change, **top):
    """Release 1's export of the exercise, with its base's last run changed."""
    archive = json.loads(gzip.decompress((STORED / "exercise.deployplan").read_bytes()))
    change(archive["members"][0]["runs"][-1])
    return gzip.compress(json.dumps(archive | top).encode())


def last_run(data):
    return read_archive("sent", data).members[0].runs[-1]


def ask(path, query):
    with closing(sqlite3.connect(path)) as db:
        return db.execute(query).fetchall()


@pytest.fixture
def path(tmp_path):
    return shutil.copyfile(STORED / "workspace.sqlite", tmp_path / "workspace.sqlite")


def test_opening_marks_the_file_and_rewrites_no_row(path):
    before, store = ask(path, "SELECT * FROM runs"), Store(path)
    assert all(store.run(key).may_split_people for key, *_ in before)
    assert (ask(path, "PRAGMA user_version"), ask(path, "SELECT * FROM runs")) == ([(2,)], before)


def test_new_fields_are_stored_as_format_2_beside_the_old_rows(path):
    store = Store(path)
    key, scenario = ask(path, "SELECT id, scenario FROM runs")[0]
    old = store.run(key)
    leg = Shipment(requirement="R", quantity=1, depart_day=1, arrive_day=None, load_hour=2.5, journey="1")
    new = replace(old, id="new", result=replace(old.result, shipments=(leg,)), may_split_people=False)
    store.keep_run(scenario, new)
    [(body,)] = ask(path, "SELECT body FROM runs WHERE id = 'new'")
    assert json.loads(gzip.decompress(body))["format_version"] == 2
    again = Store(path).run("new")
    assert again.result == new.result and not again.may_split_people


def test_an_older_file_that_cannot_be_written_still_opens(path, monkeypatch):
    connect = sqlite3.connect
    with monkeypatch.context() as patch:
        patch.setattr(
            sqlite3, "connect", lambda _, *a, **k: connect(f"{path.as_uri()}?mode=ro", *a, uri=True, **k)
        )
        store = Store(path)
    saved = store.scenario(store.entries()[0].id)
    with pytest.raises(StoreError, match="readonly"):
        store.keep_scenario("someone", replace(saved, id="new"))
    assert ask(path, "PRAGMA user_version") == [(1,)]


@pytest.mark.parametrize(("more", "differ"), [(0.01, False), (500, True)])
def test_stored_figures_are_kept_and_a_real_difference_is_noticed(more, differ):
    stored = last_run(export(lambda run: None)).result.measures.cost + more
    run = last_run(export(lambda run: run["result"]["measures"].update(cost=stored)))
    assert (run.result.measures.cost, run.figures_differ) == (stored, differ)


def test_only_a_plan_from_format_1_may_split_a_person():
    def split(run):
        next(row for row in run["result"]["shipments"] if row["requirement"] == "TROOPS")["quantity"] -= 0.1

    assert last_run(pack(read_archive("sent", export(split)))).may_split_people
    with pytest.raises(StoreError, match="no whole number"):
        last_run(export(split, format_version=2))


def test_a_half_done_stress_test_of_other_tables_is_kept_and_can_go_on(tmp_path, capsys):
    out = shutil.copytree(STORED / "stress", tmp_path / "out")
    options, aside = ["--lose=ports", "--method=heuristic", "--seed=7"], out / "earlier-1"
    assert main(["stress", str(CROSSING), *options, f"--out={out}"]) == 0
    assert f"kept in {aside}" in capsys.readouterr().err
    assert (aside / "stress.csv").read_bytes() == (STORED / "stress" / "stress.csv").read_bytes()
    assert main(["stress", str(aside / "scenario"), *options, f"--out={aside}"]) == 0
    assert "Cases to run: 3 of 6" in capsys.readouterr().err
