"""A SQLite file as a repository: recognising, creating and upgrading it, and its transactions."""

import sqlite3
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from fmeagraph.model.errors import StoreError
from fmeagraph.store.migrations import APPLICATION_ID, STEPS

__all__ = ["SqliteFile"]

T = TypeVar("T")

_WAIT_SECONDS = 120
_NAP_SECONDS = 0.1
_OLDEST_SQLITE = (3, 34)  # A recursive query with two branches.

_CAUSES = {
    sqlite3.SQLITE_BUSY: "another program is writing to it. Try again when that has finished",
    sqlite3.SQLITE_READONLY: "it is read-only. Nothing was changed",
    sqlite3.SQLITE_FULL: "the disk is full. The unfinished change was undone",
    sqlite3.SQLITE_IOERR: "the disk reported an error. The unfinished change was undone",
    sqlite3.SQLITE_CORRUPT: "it is damaged. Restore it from a copy, or import the worksheets into a new one",
    sqlite3.SQLITE_NOTADB: "it is not an fmeagraph repository. It was left as it is",
    sqlite3.SQLITE_CANTOPEN: "it cannot be opened. Check that its folder exists and that you may write there",
}


def _patiently(statement: Callable[[], object]) -> None:
    """Wait for a lock here. SQLite's own waiting is deaf to Ctrl-C, and it does not wait to change the journal mode."""
    deadline = time.monotonic() + _WAIT_SECONDS
    while True:
        try:
            statement()
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode & 0xFF != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
        time.sleep(_NAP_SECONDS / 10)


class SqliteFile:
    """One connection, opened when first needed."""

    def __init__(self, path: Path) -> None:
        self._name = str(path)
        self._path = path.expanduser().absolute()
        self._connection: sqlite3.Connection | None = None
        self._closed = False

    @property
    def connection(self) -> sqlite3.Connection:
        """The connection, inside ``read`` or ``write``."""
        assert self._connection is not None
        return self._connection

    def exists(self) -> bool:
        """Whether the file holds a repository. Refuses one that holds something else."""
        return self._guarded(lambda: self._open(create=False))

    def read(self, work: Callable[[], T]) -> T:
        """Run ``work`` on a snapshot."""
        if not self.exists():
            raise StoreError(
                f"There is no repository at {self._name}. Make one with: fmeagraph import YOUR-FILES, "
                "or name another with --db."
            )
        return self._guarded(lambda: self._transaction("BEGIN", work))

    def write(self, work: Callable[[], T]) -> T:
        """Run ``work`` with the write lock, all or nothing."""
        self._guarded(lambda: self._open(create=True))
        return self._guarded(lambda: self._transaction("BEGIN IMMEDIATE", work))

    def close(self) -> None:
        """Close for good."""
        self._disconnect()
        self._closed = True

    def flush(self, *, seal: bool) -> None:
        """Move the log into the file, which closing would also do, but without a word if it failed.

        A sealed file keeps no log, so it can be read in a folder that cannot be written.
        """
        pragma = "PRAGMA journal_mode = DELETE" if seal else "PRAGMA wal_checkpoint(TRUNCATE)"
        self._guarded(lambda: self.connection.execute(pragma).fetchall())

    def _disconnect(self) -> None:
        if self._connection is not None:
            self._connection.close()
            self._connection = None

    def _guarded(self, work: Callable[[], T]) -> T:
        try:
            return work()
        except sqlite3.DatabaseError as error:
            cause = _CAUSES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF)
            if cause is None:
                raise
            raise StoreError(f"{self._name}: {cause}.") from error

    def _transaction(self, begin: str, work: Callable[[], T]) -> T:
        connection = self.connection
        if connection.in_transaction:
            return work()
        try:
            _patiently(lambda: connection.execute(begin))
            # A plain BEGIN takes no lock. The first read does, and may have to wait for it.
            _patiently(lambda: connection.execute("PRAGMA user_version").fetchall())
            result = work()
            connection.execute("COMMIT")
        except BaseException:
            connection.rollback()
            raise
        return result

    def _open(self, *, create: bool) -> bool:
        if self._closed:
            raise StoreError(f"{self._name}: the repository has been closed.")
        if self._connection is not None:
            return True
        if sqlite3.sqlite_version_info < _OLDEST_SQLITE:
            raise StoreError(f"This Python has SQLite {sqlite3.sqlite_version}; fmeagraph needs 3.34 or later.")
        if self._path.is_dir():
            raise StoreError(f"{self._name} is a folder. A repository is a file, such as plant.db.")
        if not create and not self._path.exists():
            return False
        self._connection = sqlite3.connect(
            self._path, timeout=_NAP_SECONDS, isolation_level=None, check_same_thread=False
        )
        try:
            version = self._transaction("BEGIN", self._version)
            if version == 0 and not create:
                self._disconnect()
                return False
            if version < len(STEPS):
                self._upgrade(version)
            self.connection.execute("PRAGMA cache_size = -65536")
        except BaseException:
            self._disconnect()
            raise
        return True

    def _version(self) -> int:
        """The format version, or 0 for an empty file."""
        owner, version, tables = (
            int(self.connection.execute(query).fetchone()[0])
            for query in ("PRAGMA application_id", "PRAGMA user_version", "SELECT count(*) FROM sqlite_master")
        )
        # SQLite takes a file of one byte for an empty database.
        if owner != APPLICATION_ID and (owner or version or tables or 0 < self._path.stat().st_size < 512):
            raise StoreError(f"{self._name}: {_CAUSES[sqlite3.SQLITE_NOTADB]}.")
        if version > len(STEPS):
            raise StoreError(
                f"{self._name}: it was written by a newer fmeagraph (format {version}; this one reads up to "
                f"{len(STEPS)}). Upgrade fmeagraph to open it. It was left as it is."
            )
        return version

    def _upgrade(self, version: int) -> None:
        if version == 0:
            _patiently(lambda: self.connection.execute("PRAGMA journal_mode = WAL"))

        def run_steps() -> None:
            # Asked again under the lock: another process may have got there first.
            for step in STEPS[self._version() :]:
                step(self.connection)
            self.connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            self.connection.execute(f"PRAGMA user_version = {len(STEPS)}")

        self._transaction("BEGIN IMMEDIATE", run_steps)
