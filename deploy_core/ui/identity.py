"""Which browser is asking. A cookie holds its key, since a reload clears Streamlit's own state."""

import streamlit as st

from deploy_core.server import access
from deploy_core.server.cookie import COOKIE, cookie_text, key_from
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.browsers import open_state


def this_browser() -> BrowserState:
    offered = st.context.cookies.get(COOKIE)
    key: str = st.session_state.setdefault(COOKIE, key_from(offered))
    if key != offered or not access.is_enforced():
        # Under `streamlit run`, or behind a proxy that drops the server's cookie, only a script can set it.
        with st.container(key="unseen"):
            st.html(f"<script>document.cookie = '{cookie_text(key)}'</script>", unsafe_allow_javascript=True)
    return open_state(key)
