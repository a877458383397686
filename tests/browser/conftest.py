"""A real Chromium, at a real server."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.server.running import Server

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


@pytest.fixture(scope="module")
def dashboard(request, browser, tmp_path_factory):
    """A test module may set SERVER to the arguments that it wants."""
    with Server(tmp_path_factory.mktemp("server"), **getattr(request.module, "SERVER", {})) as running:
        yield running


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
        context.route(lambda url: not url.startswith((server, "file:")), block)
        page = context.new_page()
        page.on(
            "websocket", lambda ws: ws.url.startswith(server.replace("http", "ws")) or outside.append(ws.url)
        )
        page.goto(route)
        return page

    yield open_route
    for context in contexts:
        context.close()
    assert outside == []
