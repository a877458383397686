"""Each browser's state. One that is long unused leaves memory, and is read again when wanted."""

import threading
from functools import cache
from pathlib import Path
from weakref import WeakValueDictionary

from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.storage.folder import data_folder
from deploy_core.workspace.storage.store import FILE_NAME, Store
from deploy_core.workspace.storage.stored import StoreError

MOST_IDLE_BROWSERS = 12

_opening = threading.Lock()
_store = cache(Store)
# A page or a job may still hold a state that is no longer recent, and there must never be two of one key.
_alive: WeakValueDictionary[tuple[str, Path], BrowserState] = WeakValueDictionary()
_recent: list[BrowserState] = []


def open_state(key: str) -> BrowserState:
    """The state of that key, as it was left."""
    path = data_folder() / FILE_NAME
    with _opening:
        state = _alive[key, path] = _alive.get((key, path)) or _read(key, path)
        _recent[:] = [state, *(other for other in _recent if other is not state)]
        _recent[MOST_IDLE_BROWSERS:] = [other for other in _recent[MOST_IDLE_BROWSERS:] if other.unsaved]
    state.catch_up()
    return state


def _read(key: str, path: Path) -> BrowserState:
    try:
        return BrowserState(key, _store(path))
    except StoreError as error:
        state = BrowserState(key)
        state.trouble = f"{error} Until then nothing is saved, so export what you need before you stop."
        state.unsaved = True
        return state
