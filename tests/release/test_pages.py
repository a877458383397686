"""Release 1's bookmarks and cookie lead to the stored work, in a real browser."""

import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

import deploy_core
from tests.release.facts import COOKIE, COOKIE_NAME, names

ROUTES = ["", *names("why what-if compare briefing schedules ports cargo map stress inputs model workspace")]
PATIENCE = 180  # seconds; it only keeps a failure from hanging


@pytest.fixture
def page():
    program = next(filter(None, map(shutil.which, names("chromium chromium-browser google-chrome"))), None)
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("This needs Chromium or Chrome on PATH.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program).new_page()


@pytest.fixture
def address(stored):
    with socket.create_server(("127.0.0.1", 0)) as free:
        host, port = free.getsockname()
    options = "--host", host, "--port", str(port), "--behind-proxy"
    root = Path(deploy_core.__file__).parents[1]
    with subprocess.Popen([sys.executable, "-m", "deploy_core", *options], cwd=root) as server:
        try:
            deadline = time.monotonic() + PATIENCE
            while not is_listening(host, port):
                assert server.poll() is None and time.monotonic() < deadline
                time.sleep(0.1)
            yield f"http://{host}:{port}"
        finally:
            server.kill()


def is_listening(host, port):
    with socket.socket() as probe:
        return probe.connect_ex((host, port)) == 0


def test_every_route_opens_its_own_page_on_the_stored_work(page, address):
    expect.set_options(timeout=1000 * PATIENCE)
    page.set_default_timeout(1000 * PATIENCE)
    page.context.add_cookies([{"name": COOKIE_NAME, "value": COOKIE, "url": address}])
    titles = set()
    for route in ROUTES:
        page.goto(f"{address}/{route}")
        expect(page.locator("body")).to_contain_text("Exercise Kestrel")
        expect(page.locator("[data-test-script-state=notRunning]")).to_have_count(1)
        assert not page.get_by_test_id("stException").count(), route
        assert page.url.partition("?")[0] == f"{address}/{route}"
        assert "Page not found" not in page.locator("body").inner_text(), route
        titles.add(page.title())
    assert len(titles) == len(ROUTES)
