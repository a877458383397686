"""Which browser is asking. A cookie holds its key, since a reload clears Streamlit's own state."""

import re
import secrets

import streamlit as st

from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.browsers import open_state

COOKIE = "deploy_planner_desk"
COOKIE_SECONDS = 365 * 24 * 3600


def this_browser() -> BrowserState:
    if COOKIE not in st.session_state:
        offered = str(st.context.cookies.get(COOKIE))
        st.session_state[COOKIE] = offered if re.fullmatch("[0-9a-f]{32}", offered) else secrets.token_hex(16)
    key = st.session_state[COOKIE]
    # Streamlit reads cookies, but cannot set them.
    cookie = f"{COOKIE}={key}; path=/; max-age={COOKIE_SECONDS}; samesite=lax"
    with st.container(key="unseen"):
        st.html(f"<script>document.cookie = '{cookie}'</script>", unsafe_allow_javascript=True)
    return open_state(key)
