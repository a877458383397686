"""A real server on a free loopback port."""

import os
import socket
import subprocess
import sys
from http.client import HTTPConnection
from pathlib import Path

from deploy_core.home import HOME
from tests.workspace.states import wait_until


class Server:
    """As a context, it also fails the test if the server or a worker tried to reach beyond loopback."""

    def __init__(self, folder, password="", *, by_streamlit=False):
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.address = free.getsockname()
        self.folder, self.url = folder, f"http://127.0.0.1:{self.address[1]}"
        self._password = password
        plain = ["streamlit", "run", str(HOME / "dashboard.py"), "--server.port"]
        self._command = [*(plain if by_streamlit else ["deploy_core", "--port"]), str(self.address[1])]

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()
        assert (self.folder / "outside.log").read_text() == ""

    def start(self):
        environment = os.environ | {
            "DEPLOY_PLANNER_HOME": str(self.folder),
            "DEPLOY_PLANNER_PASSWORD": self._password,
            "STREAMLIT_SERVER_HEADLESS": "true",
            "PYTHONPATH": os.pathsep.join(map(str, (Path(__file__).with_name("watch"), HOME))),
            "OUTSIDE_LOG": str(self.folder / "outside.log"),
        }
        self.process = subprocess.Popen(
            [sys.executable, "-m", *self._command], cwd=self.folder, env=environment
        )
        wait_until(self._listening)

    def kill(self):
        self.process.kill()
        self.process.wait()

    def ask(self, path, method="GET", body=None, **headers):
        """The status and headers of the answer."""
        connection = HTTPConnection(*self.address, timeout=120)
        try:
            connection.request(
                method, path, body, {name.replace("_", "-"): text for name, text in headers.items()}
            )
            answer = connection.getresponse()
            return answer.status, answer.headers
        finally:
            connection.close()

    def socket_status(self, **headers):
        """101 if the pages' WebSocket opens."""
        upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec_WebSocket_Version": "13"}
        return self.ask("/_stcore/stream", Sec_WebSocket_Key="A" * 22 + "==", **upgrade | headers)[0]

    def _listening(self):
        assert self.process.poll() is None, "The server ended as it started."
        with socket.socket() as probe:
            return probe.connect_ex(self.address) == 0
