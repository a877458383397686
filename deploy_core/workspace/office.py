"""The server's desks, one for each browser. One that is long unused leaves memory, and is read again when wanted."""

import threading
from functools import cache
from pathlib import Path
from weakref import WeakValueDictionary

from deploy_core.workspace.desk import Desk
from deploy_core.workspace.folder import data_folder
from deploy_core.workspace.store import FILE_NAME, Store
from deploy_core.workspace.stored import StoreError

MOST_IDLE_DESKS = 12

_opening = threading.Lock()
_store = cache(Store)
# A page or a job may still hold a desk that is no longer recent, and there must never be two of one key.
_alive: WeakValueDictionary[tuple[str, Path], Desk] = WeakValueDictionary()
_recent: list[Desk] = []


def open_desk(key: str) -> Desk:
    """The desk of that key, as it was left."""
    path = data_folder() / FILE_NAME
    with _opening:
        desk = _alive[key, path] = _alive.get((key, path)) or _read(key, path)
        _recent[:] = [desk, *(other for other in _recent if other is not desk)]
        _recent[MOST_IDLE_DESKS:] = [other for other in _recent[MOST_IDLE_DESKS:] if other.unsaved]
        return desk


def _read(key: str, path: Path) -> Desk:
    try:
        return Desk(key, _store(path))
    except StoreError as error:
        desk = Desk(key)
        desk.trouble = f"{error} Until then nothing is saved, so export what you need before you stop."
        desk.unsaved = True
        return desk
