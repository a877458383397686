"""The manual's commands and examples run as they are written, and its links lead somewhere."""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from deploy_core.cli import main, make_parser
from deploy_core.home import HOME
from scripts.table_reference import reference
from tests.workspace.conftest import home  # noqa: F401

PAGES = [HOME / "README.md", HOME / "sample_data" / "README.md", *sorted((HOME / "docs").glob("*.md"))]
SHORT = {
    "what-if": ["--time-limit", "1"],
    "solve": ["--time-limit", "1"],
    "stress": ["--method", "heuristic"],
}


def blocks(page, language):
    found = re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S)
    return [body for kind, body in found if kind == language]


def commands(page):
    """Blocks with no language show only the form of a command."""
    lines = "".join(blocks(page, "sh")).replace("\\\n", " ").splitlines()
    return [words for line in lines if (words := shlex.split(line, comments=True))]


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    shutil.copytree(HOME / "sample_data", tmp_path / "sample_data")
    monkeypatch.chdir(tmp_path)


@pytest.mark.usefixtures("checkout")
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if any(words[0] == "deploy-planner" for words in commands(page))],
    ids=lambda p: p.name,
)
def test_commands_run(page):
    """Those that need a server or a cluster are only parsed here, and run by those parts' own tests."""
    for program, *arguments in commands(page):
        if program == "deploy-planner":
            make_parser().parse_args(arguments)
            if arguments and not arguments[0].startswith("--") and "--scheduler" not in arguments:
                assert main([*arguments, *SHORT.get(arguments[0], [])]) == 0, arguments


@pytest.mark.usefixtures("checkout")
@pytest.mark.parametrize(
    "code", [code for page in PAGES for code in blocks(page, "python")], ids=lambda _: ""
)
def test_python_examples_run(code):
    names = {}
    exec(re.sub(r"time_limit=\d+", "time_limit=1", code), names)
    assert names["scenario"].requirements


def test_every_module_that_is_named_starts():
    named = {words[2] for page in PAGES for words in commands(page) if words[:2] == ["python", "-m"]}
    own = sorted(name for name in named if name.startswith("benchmarks."))
    assert own
    for name in own:
        subprocess.run([sys.executable, "-m", name, "--help"], cwd=HOME, check=True, capture_output=True)


def test_every_flag_is_in_the_manual():
    manual, parser = "".join(page.read_text(encoding="utf-8") for page in PAGES), make_parser()
    [below] = (action.choices for action in parser._actions if isinstance(action, argparse._SubParsersAction))
    flags = {flag for each in (parser, *below.values()) for flag in each._option_string_actions}
    assert [flag for flag in flags - {"-h", "--help"} if flag not in manual] == []


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    links = re.findall(r"]\(([^)#:]+)[)#]", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_the_table_reference_is_up_to_date():
    assert (HOME / "docs" / "tables.md").read_text(encoding="utf-8") == reference()


@pytest.mark.skipif(
    not os.environ.get("CI"), reason="Installing from wheels needs a package index. CI runs it."
)
def test_it_installs_from_a_folder_of_wheels_with_no_index(tmp_path):
    source, elsewhere = tmp_path / "source", tmp_path / "elsewhere"
    shutil.copytree(HOME, source, ignore=shutil.ignore_patterns(".venv", ".git", ".*_cache", "__pycache__"))
    gather, *install = (
        words for words in commands(HOME / "docs" / "installing.md") if "wheels" in words or "venv" in words
    )
    subprocess.run([sys.executable, *gather[1:]], cwd=source, check=True)
    elsewhere.mkdir()
    shutil.move(source / "wheels", elsewhere)
    shutil.rmtree(source)
    bare = {name: value for name, value in os.environ.items() if not name.startswith(("PIP_", "PYTHON"))}
    bare |= {"PIP_CONFIG_FILE": os.devnull, "PIP_COMPILE": "false"}
    for program, *arguments in install:
        found = sys.executable if program == "python" else elsewhere / program
        subprocess.run([found, *arguments], cwd=elsewhere, env=bare, check=True)
    [lists] = elsewhere.glob("planner/lib/*/site-packages/deploy_core/_app/sample_data/two-lists")
    for arguments in (
        ["solve", lists, "--method", "heuristic", "--out", "plan"],
        ["brief", lists, "--plan", "plan", "--out", "brief.pptx"],
    ):
        subprocess.run(
            [elsewhere / "planner/bin/deploy-planner", *arguments], cwd=elsewhere, env=bare, check=True
        )
    assert (elsewhere / "brief.pptx").stat().st_size
    shutil.rmtree(elsewhere)  # a gigabyte, which pytest would keep
