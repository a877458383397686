"""Runs Streamlit, with the gate before it and with nothing that reaches outside."""

import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

import streamlit as st
from starlette.middleware import Middleware
from streamlit import net_util

from deploy_core.home import HOME
from deploy_core.server.access import Access, enforce, is_loopback
from deploy_core.server.cookie import BrowserCookie
from deploy_core.server.gate import Gate


def serve(access: Access, port: int | None) -> None:
    """Returns when the server is stopped."""
    # Streamlit asks an outside service for this machine's address, to print it and to judge a WebSocket
    # from an unknown origin. No setting turns that off.
    for lookup in "get_external_ip", "get_internal_ip":
        setattr(net_util, lookup, lambda: None)
    # config.toml says the same, but only these outrank STREAMLIT_ variables in the user's environment.
    settings: dict[str, object] = {"server.address": access.host, "browser.gatherUsageStats": False}
    settings["server.allowedHosts"] = ["*"] if access.is_guarded else ["localhost", access.host]
    if port:
        settings["server.port"] = port

    @asynccontextmanager
    async def lifespan(_: object) -> AsyncIterator[None]:
        if is_loopback(access.host) and not access.behind_proxy and not st.get_option("server.headless"):
            address = f"http://localhost:{st.get_option('server.port')}"
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        yield

    # Streamlit reads the .streamlit folder beside the program that it takes itself to be.
    script = HOME / "dashboard.py"
    sys.argv[:] = [str(script)]
    gates = [Middleware(Gate, access.password)] if access.password else []
    enforce(access)
    st.App(script, middleware=[*gates, Middleware(BrowserCookie)], lifespan=lifespan).run(config=settings)
