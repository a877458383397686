"""Whether the search is compiled, and what is said if it cannot be. Nothing is really compiled here."""

import os
import subprocess
import sys
import time

import pytest
from filelock import FileLock

from deploy_core.solve.search.kernel import __main__ as command
from deploy_core.solve.search.kernel import cache


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setattr(cache.platformdirs, "user_cache_path", lambda name: tmp_path)
    cache.folder.cache_clear()
    yield
    cache.stop_compiling()
    cache.folder.cache_clear()


def pretend_compiled():
    (cache.folder() / "code").mkdir()
    (cache.folder() / "code" / "search.nbc").touch()
    (cache.folder() / cache.MARKER).touch()
    assert cache.is_compiled()


def compile_with(monkeypatch, script):
    """Gives the list of the compilers started."""
    started, popen = [], subprocess.Popen

    def start(_, **options):
        started.append(popen([sys.executable, "-c", script], **options))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", start)
    cache.compile_in_background()
    return started


def test_the_marker_does_not_hold_on_another_processor(monkeypatch):
    pretend_compiled()
    monkeypatch.setattr("llvmlite.binding.get_host_cpu_name", lambda: "another")
    cache.folder.cache_clear()
    assert not cache.is_compiled()


def test_the_marker_does_not_hold_without_the_code():
    pretend_compiled()
    (cache.folder() / "code" / "search.nbc").unlink()
    assert not cache.is_compiled()


def test_a_failed_build_gives_its_cause_until_one_succeeds(monkeypatch, capsys):
    assert cache.failure() is None and "in a minute" in cache.advice()
    monkeypatch.setattr(cache, "ENTRY", "a_missing_compiler")
    assert command.main() == 1
    said = capsys.readouterr().err
    assert "No module named 'a_missing_compiler'" in said and cache.advice() in said
    assert "in a minute" not in cache.advice() and "Traceback" in (cache.folder() / cache.FAILURE).read_text()
    monkeypatch.setattr(cache, "ENTRY", "math")
    assert cache.load() and cache.failure() is None


def test_the_cause_is_not_lost_behind_numbas_preamble(monkeypatch):
    def fail(_):
        raise TypeError(
            "Failed in nopython mode pipeline (step: nopython frontend)\n" * 9 + "No max(int, bool)"
        )

    monkeypatch.setattr(cache, "import_module", fail)
    assert not cache.load() and cache.failure() == "TypeError: No max(int, bool)"


def test_a_damaged_cache_is_reported_and_emptied(monkeypatch):
    pretend_compiled()
    monkeypatch.setattr(cache, "ENTRY", "a_missing_compiler")
    assert not cache.load() and cache.failure() and not list(cache.folder().rglob("*.nbc"))


def test_a_compiler_that_dies_is_reported_and_tried_again_only_later(monkeypatch):
    started = compile_with(monkeypatch, "import os; os._exit(9)")
    started[0].wait()
    assert "status 9" in cache.failure() and not cache.is_compiling()
    cache.compile_in_background()
    assert len(started) == 1
    os.utime(cache.folder() / cache.FAILURE, (0, time.time() - cache.SECONDS_BEFORE_RETRY - 1))
    cache.compile_in_background()
    assert len(started) == 2


def test_stopping_is_no_failure(monkeypatch):
    compile_with(monkeypatch, "import time; time.sleep(600)")
    assert cache.is_compiling()
    cache.stop_compiling()
    assert cache.failure() is None and not cache.is_compiling()


def test_no_compiler_starts_beside_anothers(monkeypatch):
    with FileLock(cache.folder() / cache.LOCK):
        assert cache.is_compiling() and compile_with(monkeypatch, "") == []
