"""A real server on a free loopback port, and a real Chromium."""

import os
import shutil
import socket
import subprocess
import sys

import pytest
from playwright.sync_api import expect, sync_playwright

from deploy_core.home import HOME
from tests.workspace.desks import wait_until

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
PATIENCE = 120_000  # milliseconds; it only keeps a failure from hanging


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, BROWSERS)), None)
    if program is None:
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("The browser tests need Chromium or Chrome on PATH, and there is none.")
    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


class Server:
    def __init__(self, folder):
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.address = free.getsockname()
        self.folder, self.url = folder, f"http://127.0.0.1:{self.address[1]}"

    def start(self):
        flags = [f"--server.port={self.address[1]}", "--server.headless=true"]
        command = [sys.executable, "-m", "streamlit", "run", str(HOME / "dashboard.py"), *flags]
        environment = os.environ | {"DEPLOY_PLANNER_HOME": str(self.folder)}
        self.process = subprocess.Popen(command, cwd=self.folder, env=environment)
        wait_until(self._listening)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def _listening(self):
        assert self.process.poll() is None, "The server ended as it started."
        with socket.socket() as probe:
            return probe.connect_ex(self.address) == 0


@pytest.fixture(scope="module")
def dashboard(browser, tmp_path_factory):
    running = Server(tmp_path_factory.mktemp("server"))
    try:
        running.start()
        yield running
    finally:
        running.kill()


@pytest.fixture(scope="module")
def server(dashboard):
    """The dashboard's address."""
    return dashboard.url


@pytest.fixture
def visit(browser, server):
    """Opens a route in a browser of its own. A request to anywhere else is blocked, and fails the test."""
    contexts, outside = [], []

    def block(route):
        outside.append(route.request.url)
        route.abort()

    def open_route(route="/"):
        context = browser.new_context(base_url=server, viewport={"width": 1366, "height": 768})
        contexts.append(context)
        context.set_default_timeout(PATIENCE)
        context.route(lambda url: not url.startswith(server), block)
        page = context.new_page()
        page.goto(route)
        return page

    yield open_route
    for context in contexts:
        context.close()
    assert outside == []
