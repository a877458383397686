"""The SQLite file. Each write is one transaction, so a kill leaves it as it was before or after."""

import logging
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from deploy_core.workspace.run import Run, RunEntry
from deploy_core.workspace.saved import Saved
from deploy_core.workspace.storage.migrations import FORMAT_VERSION
from deploy_core.workspace.storage.stored import StoreError, pack, require_known, unpack

FILE_NAME = "workspace.sqlite"
# Run whenever the file is new or of an older format, so each statement must be harmless when repeated.
SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS desks (key TEXT PRIMARY KEY, body BLOB NOT NULL);
CREATE TABLE IF NOT EXISTS scenarios (
    id TEXT PRIMARY KEY, owner TEXT NOT NULL, base TEXT REFERENCES scenarios ON DELETE CASCADE,
    name TEXT NOT NULL, changed REAL NOT NULL, body BLOB NOT NULL);
CREATE TABLE IF NOT EXISTS runs (
    id TEXT PRIMARY KEY, scenario TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE,
    shown REAL NOT NULL, entry BLOB NOT NULL, body BLOB NOT NULL);
CREATE TABLE IF NOT EXISTS stress_tests (
    run TEXT REFERENCES runs ON DELETE CASCADE, kind TEXT, body BLOB NOT NULL, PRIMARY KEY (run, kind));
PRAGMA user_version = {FORMAT_VERSION};
COMMIT;
"""

T = TypeVar("T")
log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Entry:
    """A saved scenario, as a list shows it."""

    id: str
    owner: str  # the key of the only browser that may change it
    base: str | None
    name: str
    changed: float  # seconds since 1970


class Store:
    """Any thread may use it. Every method raises StoreError."""

    def __init__(self, path: Path | None = None) -> None:
        """With no path, it is held in memory."""
        self.path = path
        self._lock = threading.RLock()
        with self._explained():
            if path:
                path.parent.mkdir(parents=True, exist_ok=True)
            self._db = sqlite3.connect(path or ":memory:", 30, isolation_level=None, check_same_thread=False)
            version = self._db.execute("PRAGMA user_version").fetchone()[0]
            require_known(version, str(path))
            self._db.execute("PRAGMA foreign_keys = ON")
            self._db.execute("PRAGMA secure_delete = ON")
            if version < FORMAT_VERSION:
                self._upgrade(is_new=not version)

    def _upgrade(self, is_new: bool) -> None:
        """An older file that cannot be written is still read, and each write then says why it fails."""
        try:
            self._db.executescript(SCHEMA)
        except sqlite3.OperationalError as error:
            self._db.rollback()
            if is_new:
                raise
            log.warning("%s stays in its older format: %s", self.path, error)
            self._db.execute("PRAGMA query_only = ON")  # an older release would misread what we wrote

    def __del__(self) -> None:
        if hasattr(self, "_db"):
            self._db.close()

    @contextmanager
    def together(self) -> Iterator[None]:
        """Make several writes one transaction."""
        with self._lock, self._explained(), self._db:
            self._db.execute("BEGIN IMMEDIATE")
            yield

    def data_version(self) -> int:
        """It changes when another dashboard writes."""
        return int(self._ask("PRAGMA data_version")[0][0])

    def browser_state(self, key: str, kind: type[T]) -> T | None:
        return self._one(kind, "SELECT body FROM desks WHERE key = ?", key)

    def keep_browser_state(self, key: str, state: object) -> None:
        self._ask("REPLACE INTO desks VALUES (?, ?)", key, pack(state))

    def entries(self) -> list[Entry]:
        """The last changed first."""
        rows = self._ask("SELECT id, owner, base, name, changed FROM scenarios ORDER BY changed DESC")
        return [Entry(*row) for row in rows]

    def scenario(self, saved_id: str) -> Saved:
        if saved := self._one(Saved, "SELECT body FROM scenarios WHERE id = ?", saved_id):
            return saved
        raise StoreError("That scenario has been deleted.")

    def keep_scenario(self, owner: str, saved: Saved) -> None:
        self._ask(
            "INSERT INTO scenarios VALUES (?, ?, ?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET name = excluded.name,"
            " changed = excluded.changed, body = excluded.body WHERE owner = excluded.owner",
            *(saved.id, owner, saved.base, saved.name, time.time(), pack(saved)),
        )

    def delete_scenario(self, owner: str, saved_id: str) -> None:
        """With its what-ifs, runs and stress tests."""
        self._ask("DELETE FROM scenarios WHERE id = ? AND owner = ?", saved_id, owner)

    def run_entries(self, saved_id: str) -> list[RunEntry]:
        """The last shown first."""
        rows = self._ask(
            "SELECT entry FROM runs WHERE scenario = ? ORDER BY shown DESC, rowid DESC", saved_id
        )
        return [unpack(entry, RunEntry, "A saved run") for (entry,) in rows]

    def run(self, run_id: str) -> Run | None:
        return self._one(Run, "SELECT body FROM runs WHERE id = ?", run_id)

    def keep_run(self, saved_id: str, run: Run, *, shown: bool = True) -> None:
        """A later plan of the same job takes the earlier one's place. A deleted scenario takes no runs."""
        self._ask(
            "INSERT INTO runs SELECT ?, id, ?, ?, ? FROM scenarios WHERE id = ?"
            " ON CONFLICT (id) DO UPDATE SET entry = excluded.entry, body = excluded.body",
            *(run.id, time.time() if shown else 0, pack(run.entry), pack(run), saved_id),
        )

    def show_run(self, run_id: str) -> None:
        self._ask("UPDATE runs SET shown = ? WHERE id = ?", time.time(), run_id)

    def delete_run(self, owner: str, run_id: str) -> None:
        mine = "SELECT id FROM scenarios WHERE owner = ?"
        self._ask(f"DELETE FROM runs WHERE id = ? AND scenario IN ({mine})", run_id, owner)

    def stress_test(self, run_id: str, kind: str, journal: type[T]) -> T | None:
        return self._one(journal, "SELECT body FROM stress_tests WHERE run = ? AND kind = ?", run_id, kind)

    def keep_stress_test(self, run_id: str, kind: str, journal: object) -> None:
        self._ask(
            "REPLACE INTO stress_tests SELECT id, ?, ? FROM runs WHERE id = ?", kind, pack(journal), run_id
        )

    def _one(self, kind: type[T], query: str, *values: object) -> T | None:
        rows = self._ask(query, *values)
        return unpack(rows[0][0], kind, f"Some saved work in {self.path}") if rows else None

    def _ask(self, query: str, *values: object) -> list[Any]:
        with self._lock, self._explained():
            return self._db.execute(query, values).fetchall()

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.Error, OSError) as error:
            log.exception("The workspace cannot be used")
            raise StoreError(
                f"The workspace {self.path} cannot be used ({getattr(error, 'strerror', None) or error}). "
                "Free some space, or set DEPLOY_PLANNER_HOME to another folder and start again."
            ) from error
