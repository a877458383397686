"""What a user can send with a report of a fault."""

import pytest

from deploy_core.cli import check, main
from deploy_core.workspace import log
from tests.release.facts import CROSSING


@pytest.fixture(autouse=True)
def log_file(tmp_path, monkeypatch):
    monkeypatch.setenv("DEPLOY_PLANNER_HOME", str(tmp_path / "data"))
    monkeypatch.setenv(log.VERBOSE_VARIABLE, "")
    return log.log_file()


def solve(tmp_path, before=(), after=()):
    return main([*before, "solve", str(CROSSING), "--method=heuristic", f"--out={tmp_path / 'plan'}", *after])


@pytest.mark.parametrize(("before", "after"), [((), ()), (["--verbose"], ()), ((), ["--verbose"])])
def test_a_solve_is_logged_and_verbose_prints_it(tmp_path, log_file, capsys, before, after):
    assert solve(tmp_path, before, after) == 0
    printed = capsys.readouterr()
    for words in "highspy 1.", "Planned: objective lateness":
        assert log_file.read_text().count(words) == 1 and words not in printed.out
        assert (words in printed.err) == bool(before or after)


def test_a_fault_names_the_log_which_has_the_traceback(log_file, monkeypatch, capsys):
    monkeypatch.setattr(check, "load_scenario", lambda args: 1 / 0)
    assert main(["check", "any", "--plan", "any"]) == 3
    said = capsys.readouterr().err
    assert "ZeroDivisionError" in said and str(log_file) in said and "Traceback" not in said
    assert "Traceback" in log_file.read_text()


def test_work_goes_on_where_no_log_can_be_written(tmp_path, capsys):
    (tmp_path / "data").touch()
    assert solve(tmp_path) == 0 and "Traceback" not in capsys.readouterr().err


def test_a_large_log_is_set_aside(log_file):
    log_file.parent.mkdir()
    log_file.write_bytes(b"x" * (log.LARGEST + 1))
    log.start_logging()
    assert log_file.stat().st_size < 1000 < log_file.with_suffix(".old.log").stat().st_size
