"""What release 1 stored opens whole. The expected values are the files' own JSON, read without the product."""

import base64
import csv
import gzip
import json
import sqlite3
from collections.abc import Mapping, Set
from contextlib import closing
from datetime import date

import pytest

from deploy_core import check_plan
from tests.release.adapter import Workspace
from tests.release.facts import COOKIE, EXERCISE, STORED, names

KINDS_OF_CHANGE = names(
    "limit_place keep_open add_capacity add_berths add_equipment lose_lift delay_lift add_lift add_cargo"
    " drop_cargo grow_cargo delay_cargo move_due_dates free_ports free_mode extend_horizon close_passage"
    " edit_tables"
)


def decoded(data):
    return json.loads(gzip.decompress(data))


def rows(query):
    with closing(sqlite3.connect(f"{(STORED / 'workspace.sqlite').as_uri()}?immutable=1", uri=True)) as db:
        found = [(*keys, decoded(body)) for *keys, body in db.execute(query)]
    assert found
    return found


def assert_holds(opened, written, where="", but=()):
    """Every written value is there, unchanged. There may be more fields."""
    if isinstance(written, dict):
        for key in written.keys() - {"format_version", *but}:
            value = opened[key] if isinstance(opened, Mapping) else getattr(opened, key)
            assert_holds(value, written[key], f"{where}.{key}")
    elif isinstance(written, list):
        items = sorted(opened) if isinstance(opened, Set) else opened
        assert len(items) == len(written), where
        for number, (item, expected) in enumerate(zip(items, written, strict=True)):
            assert_holds(item, expected, f"{where}[{number}]")
    elif isinstance(opened, bytes):
        assert opened == base64.b64decode(written), where
    elif isinstance(opened, date):
        assert opened == type(opened).fromisoformat(written), where
    else:
        assert opened == written, where


def named(workspace, name):
    [saved] = [saved for saved in workspace.scenarios() if saved.name == name]
    return saved


@pytest.fixture
def workspace(stored):
    return Workspace(stored / "workspace.sqlite", COOKIE)


@pytest.mark.parametrize("written_to_since", [False, True])
def test_a_workspace_holds_all_that_it_did(workspace, stored, written_to_since):
    [(left_off,)] = rows("SELECT body FROM desks")
    assert_holds(workspace.left_off(), left_off)
    if written_to_since:
        workspace.import_file((stored / "lists.deployplan").read_bytes())
        workspace = Workspace(stored / "workspace.sqlite", COOKIE)
    scenarios = {saved.id: saved for saved in workspace.scenarios()}
    for key, saved in rows("SELECT id, body FROM scenarios"):
        assert_holds(scenarios[key], saved)
    for key, scenario, entry in rows("SELECT id, scenario, entry FROM runs"):
        assert_holds({each.id: each for each in workspace.run_entries(scenario)}[key], entry)
    for key, written in rows("SELECT id, body FROM runs"):
        assert_holds(run := workspace.run(key), written)
        check = check_plan(run.scenario, run.result.shipments)
        assert check.valid
        assert_holds(check.measures, written["result"]["measures"])
    for run, kind, journal in rows("SELECT run, kind, body FROM stress_tests"):
        assert_holds(workspace.stress_test(run, kind), journal)


def test_every_kind_of_change_still_applies(workspace):
    kinds = set()
    for saved in workspace.scenarios():
        opened = workspace.open(saved.id)
        assert opened.scenario and opened.changes_left_out == [], saved.name
        assert opened.run.id == workspace.run_entries(saved.id)[0].id
        kinds |= {change["kind"] for change in saved.what_if.stored_changes}
    assert kinds == set(KINDS_OF_CHANGE)


@pytest.mark.parametrize("name", ["Exercise Kestrel", "Places", "Lift", "Cargo", "Pinned"])
def test_full_tables_and_their_changes_mean_what_they_did(workspace, name):
    opened = workspace.open(named(workspace, name).id)
    assert opened.scenario == opened.run.scenario and not opened.is_outdated


def test_answers_still_settle_what_they_did(workspace):
    """Estimates may improve, so only what the user said is fixed."""
    scenario = workspace.open(named(workspace, "Horn relief").id).scenario
    assert [row.id for row in scenario.requirements] == ["Rice", "Tents", "Pumps", "Blankets"]
    assert [row.quantity * 0.90718474 for row in scenario.requirements] == pytest.approx([2400, 800, 60, 300])
    assert (scenario.asset_by_id["MV Plover"].speed, scenario.asset_by_id["Freighters"].capacity) == (13, 40)
    assert scenario.place("Djibouti").capacity == 1500
    assert (scenario.place("Lakeside").latitude, scenario.settings.marking) == (11.15, "EXERCISE")
    miles = {frozenset((row.start, row.end)): row.miles for row in (*scenario.lanes, *scenario.ground)}
    assert (miles[frozenset(("LGAV", "HDAM"))], miles[frozenset(("Lakeside", "Djibouti"))]) == (1950, 60)
    assert "SOBBO" not in scenario.port_by_id
    changed = workspace.open(named(workspace, "Canal shut").id).scenario
    assert (changed.settings.closed_passages, changed.asset_by_id["Freighters"].speed) == ({"suez"}, 380)


@pytest.mark.parametrize("name", ["exercise", "lists"])
def test_an_export_imports_whole_and_so_does_its_own_export(tmp_path, name):
    data = (STORED / f"{name}.deployplan").read_bytes()
    members = decoded(data)["members"]
    for database in "first.sqlite", "second.sqlite":
        workspace = Workspace(tmp_path / database, COOKIE)
        workspace.import_file(data)
        assert len(workspace.scenarios()) == len(members)
        base = named(workspace, members[0]["scenario"]["name"])
        for member in members:
            saved = named(workspace, member["scenario"]["name"])
            assert_holds(saved, member["scenario"], but=("id", "base"))
            assert saved.base == (base.id if member["scenario"]["base"] else None)
            runs = [workspace.run(entry.id) for entry in reversed(workspace.run_entries(saved.id))]
            for run, written in zip(runs, member["runs"], strict=True):
                assert_holds(run, written, but=("id", "base_run"))
                assert run.base_run == (workspace.run_entries(base.id)[0].id if saved.base else None)
        data = workspace.export(base.id)


def test_a_half_done_stress_test_runs_only_what_is_left(command, stored):
    def table():
        with (stored / "stress" / "stress.csv").open(encoding="utf-8-sig", newline="") as file:
            return {row["case"]: row for row in csv.DictReader(file)}

    before, journal = table(), stored / "stress" / "stress-journal.json.gz"
    begun = decoded(journal.read_bytes())
    options = "--lose ports --method heuristic --seed 7"
    done = command("stress", EXERCISE, *options.split(), "--out", stored / "stress")
    assert done.status == 0 and len(before) == 3
    after = table()
    assert after.keys() == {"base", "HOME", "AWAY", "SPARE", "BASE", "STRIP"}
    ended = decoded(journal.read_bytes())
    assert_holds(ended["start"], begun["start"])
    for case, result in begun["finished"].items():
        # A case may take a later one's better plan, but is not solved again.
        assert ended["finished"][case]["seconds"] == result["seconds"]
        figures = [
            [float(rows[case][key]) for key in ("undelivered", "lateness")] for rows in (after, before)
        ]
        assert figures[0] <= figures[1]
