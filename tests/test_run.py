"""run.py and the declared requirements, for computers other than this one."""

import subprocess
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement

import run

MAC = {"sys_platform": "darwin", "platform_machine": "arm64"}
INTEL_MAC = MAC | {"platform_machine": "x86_64"}
WINDOWS = {"sys_platform": "win32", "platform_machine": "AMD64"}


@pytest.mark.parametrize(
    ("system", "python", "has_glpk", "newest_numba"),
    [
        (WINDOWS, "3.14", True, "0.68"),
        (WINDOWS, "3.15", False, "0.68"),
        (WINDOWS | {"platform_machine": "ARM64"}, "3.14", False, "0.68"),
        (MAC, "3.14", True, "0.68"),
        (MAC, "3.15", False, "0.68"),
        (INTEL_MAC, "3.13", True, "0.62.1"),
        (INTEL_MAC, "3.14", True, None),
    ],
)
def test_no_library_is_demanded_where_it_has_no_wheel(system, python, has_glpk, newest_numba):
    lines = (run.ROOT / "requirements.txt").read_text(encoding="utf-8").splitlines()
    listed = [Requirement(line) for line in lines if not line.startswith("#")]
    assert len({(each.name, str(each.marker)) for each in listed}) == len(listed)
    there = system | {"python_version": python}
    wanted = {each.name: each.specifier for each in listed if not each.marker or each.marker.evaluate(there)}
    assert ("swiglpk" in wanted) == has_glpk
    allowed = wanted["numba"].filter(["0.68", "0.62.1"]) if "numba" in wanted else ()
    assert next(iter(allowed), None) == newest_numba


def test_the_first_start_installs_and_compiles_and_the_next_does_neither(tmp_path, monkeypatch, capsys):
    commands = []

    def record(command, **_):
        commands.append(" ".join(command))
        return SimpleNamespace(returncode=int(command[-1] == "swiglpk"))

    for name, path in (
        ("VENV", tmp_path),
        ("PYTHON", tmp_path / "python"),
        ("COMPILED", tmp_path / "compiled"),
    ):
        monkeypatch.setattr(run, name, path)
    run.PYTHON.touch()
    monkeypatch.setattr(subprocess, "run", record)
    monkeypatch.setattr(run, "run", lambda *_: 0)
    assert run.main([]) == 0
    assert "--prefer-binary" in commands[1] and commands[-1].endswith("deploy_core.solve.kernel")
    assert "the only solver is HiGHS" in capsys.readouterr().err
    commands.clear()
    assert run.main([]) == 0 and commands == []
