import asyncio
import re
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from deploy_core.cli import main
from deploy_core.server.access import PASSWORD_VARIABLE, Access, refusal
from deploy_core.server.cookie import COOKIE
from deploy_core.server.gate import Gate
from tests.server.running import Server

PASSWORD = "pässword one"
FORM = "password=p%C3%A4ssword+one"


@pytest.fixture(scope="module")
def guarded(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("guarded"), PASSWORD) as server:
        yield server


def test_by_default_it_serves_this_computer_alone_from_any_folder(tmp_path):
    with Server(tmp_path) as server:
        assert server.ask("/")[0] == 200
        listening = [
            c.laddr for c in psutil.Process(server.process.pid).net_connections() if c.status == "LISTEN"
        ]
        assert listening == [server.address]
        assert server.socket_status() == 101
        assert server.socket_status(Origin="http://elsewhere.invalid") == 403
        assert server.socket_status(Host="elsewhere.invalid") == 403


@pytest.mark.parametrize(("password", "advice"), [("", "--behind-proxy"), ("short", "too short")])
def test_it_will_not_listen_beyond_loopback_unguarded(monkeypatch, capsys, password, advice):
    monkeypatch.setenv(PASSWORD_VARIABLE, password)
    monkeypatch.setattr("deploy_core.server.app.serve", lambda *_: pytest.fail("It started."))
    assert main(["--host", "0.0.0.0"]) == 2
    assert advice in capsys.readouterr().err


def test_a_password_or_a_proxy_allows_it():
    assert Access("0.0.0.0", PASSWORD).fault is Access("0.0.0.0", behind_proxy=True).fault is None


def test_streamlit_run_shows_nothing_where_a_guard_is_needed(monkeypatch):
    assert refusal("127.0.0.1", None) is None
    assert "no log-in" in refusal("0.0.0.0", None)
    assert "no log-in" in refusal(None, "192.0.2.1")
    monkeypatch.setenv(PASSWORD_VARIABLE, PASSWORD)
    assert "cannot ask for it" in refusal("127.0.0.1", None)


@pytest.mark.parametrize(
    "path", ["/", "/cargo", "/media/any.csv", "/_stcore/metrics", "/_stcore/health/../.."]
)
def test_the_password_guards_every_path(guarded, path):
    assert guarded.ask(path)[0] == guarded.ask(path, Cookie="deploy_planner_pass=in.made.up")[0] == 401


def test_the_password_guards_the_socket_and_uploads(guarded):
    assert guarded.socket_status() == 403
    assert guarded.ask("/_stcore/upload_file/a/b", "PUT", "x")[0] == 401
    assert guarded.ask("/_stcore/health")[0] == 200


def test_only_the_right_password_gives_a_pass(guarded):
    status, headers = guarded.ask("/cargo", "POST", "password=guess")
    assert (status, headers["Set-Cookie"]) == (401, None)
    status, headers = guarded.ask("//cargo", "POST", FORM)
    assert (status, headers["Location"]) == (303, "/cargo")
    cookie = headers["Set-Cookie"].split(";")[0]
    assert (guarded.ask("/cargo", Cookie=cookie)[0], guarded.socket_status(Cookie=cookie)) == (200, 101)


def test_the_server_sets_and_renews_the_browsers_cookie(guarded):
    cookie = guarded.ask("/", "POST", FORM)[1]["Set-Cookie"].split(";")[0]

    def given(path, cookies):
        return [
            text for text in guarded.ask(path, Cookie=cookies)[1].get_all("Set-Cookie", []) if COOKIE in text
        ]

    (first,) = given("/cargo", f"{cookie}; {COOKIE}=not-a-key")
    assert re.match(f"{COOKIE}=[0-9a-f]{{32}}; .*Max-Age=31536000.*HttpOnly", first)
    assert given("/", f"{cookie}; {first.split(';')[0]}") == [first]
    assert given("/_stcore/health", cookie) == []


def test_only_wrong_passwords_that_are_waited_for_delay_a_log_in(monkeypatch):
    delays, statuses = [], []

    async def sleep(seconds):
        delays.append(seconds)

    async def send(message):
        statuses.extend([message["status"]] if "status" in message else [])

    async def log_in(gate, form, abandoned):
        messages = asyncio.Queue()
        messages.put_nowait({"type": "http.request", "body": form.encode()})
        if abandoned:
            messages.put_nowait({"type": "http.disconnect"})
        await gate({"type": "http", "method": "POST", "path": "/", "headers": []}, messages.get, send)

    async def queue_up():
        gate = Gate(None, PASSWORD)
        for form, abandoned in [
            *[("password=no", True)] * 12,
            (FORM, True),
            ("password=no", False),
            (FORM, False),
        ]:
            await log_in(gate, form, abandoned)

    monkeypatch.setattr("deploy_core.server.gate.asyncio.sleep", sleep)
    with ThreadPoolExecutor() as thread:  # Playwright may have a loop running in this one
        thread.submit(asyncio.run, queue_up()).result()
    assert len([seconds for seconds in delays if seconds]) == 1 and statuses == [401] * 14 + [303]
