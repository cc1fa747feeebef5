"""Open, validate, create and upgrade a SQLite repository file, and run its transactions."""

import sqlite3
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from fmeagraph.model.errors import NoRepository, StoreError
from fmeagraph.store.migrations import APPLICATION_ID, STEPS

__all__ = ["SqliteFile"]

T = TypeVar("T")

_WAIT_SECONDS = 120
_BUSY_TIMEOUT_SECONDS = 0.1
_RETRY_SECONDS = 0.01
_OLDEST_SQLITE = (3, 34)  # The first version that allows a recursive query with two branches.
_MIN_DATABASE_BYTES = 512
_CACHE_KIB = 65536
_PRIMARY_CODE_MASK = 0xFF  # An extended SQLite error code has the primary code in its lowest byte.

_ERROR_MESSAGES = {
    sqlite3.SQLITE_BUSY: "another program is writing to it. Try again when that has finished",
    sqlite3.SQLITE_READONLY: "it is read-only. Nothing was changed",
    sqlite3.SQLITE_FULL: "the disk is full. The unfinished change was undone",
    sqlite3.SQLITE_IOERR: "the disk reported an error. The unfinished change was undone",
    sqlite3.SQLITE_CORRUPT: "it is damaged. Restore it from a copy, or import the worksheets into a new one",
    sqlite3.SQLITE_NOTADB: "it is not an fmeagraph repository. It was not changed",
    sqlite3.SQLITE_CANTOPEN: "it cannot be opened. Check that its folder exists and that you can write to it",
}


def _retry_while_locked(statement: Callable[[], object]) -> None:
    """Retry a statement until the lock is free or time runs out.

    SQLite's own busy timeout ignores Ctrl-C, and does not apply to a change of journal mode.
    """
    deadline = time.monotonic() + _WAIT_SECONDS
    while True:
        try:
            statement()
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode & _PRIMARY_CODE_MASK != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
        time.sleep(_RETRY_SECONDS)


class SqliteFile:
    """A connection to a repository file, opened on first use."""

    def __init__(self, path: Path) -> None:
        self._name = str(path)
        self._path = path.expanduser().absolute()
        self._connection: sqlite3.Connection | None = None
        self._closed = False

    @property
    def connection(self) -> sqlite3.Connection:
        """Return the connection. Use it only inside ``read`` or ``write``."""
        assert self._connection is not None
        return self._connection

    def exists(self) -> bool:
        """Return whether the file contains a repository. Raise StoreError if it contains something else."""
        return self._translating_errors(lambda: self._open(create=False))

    def read(self, work: Callable[[], T]) -> T:
        """Run ``work`` on a snapshot."""
        if not self.exists():
            raise NoRepository.at(self._name)
        return self._translating_errors(lambda: self._transaction("BEGIN", work))

    def write(self, work: Callable[[], T]) -> T:
        """Run ``work`` as one transaction, with the write lock."""
        self._translating_errors(lambda: self._open(create=True))
        return self._translating_errors(lambda: self._transaction("BEGIN IMMEDIATE", work))

    def close(self) -> None:
        """Close the file. It cannot be opened again through this object."""
        self._disconnect()
        self._closed = True

    def flush(self, *, seal: bool) -> None:
        """Move the write-ahead log into the file. Closing also does this, but does not report a failure.

        With ``seal``, also turn the log off, so that the file can be read in a read-only folder.
        """
        pragma = "PRAGMA journal_mode = DELETE" if seal else "PRAGMA wal_checkpoint(TRUNCATE)"
        self._translating_errors(lambda: self.connection.execute(pragma).fetchall())

    def _disconnect(self) -> None:
        if self._connection is not None:
            self._connection.close()
            self._connection = None

    def _translating_errors(self, work: Callable[[], T]) -> T:
        """Run ``work``, and raise StoreError in place of each SQLite error that a user can act on."""
        try:
            return work()
        except sqlite3.DatabaseError as error:
            cause = _ERROR_MESSAGES.get(getattr(error, "sqlite_errorcode", 0) & _PRIMARY_CODE_MASK)
            if cause is None:
                raise
            raise StoreError(f"{self._name}: {cause}.") from error

    def _transaction(self, begin: str, work: Callable[[], T]) -> T:
        connection = self.connection
        if connection.in_transaction:
            return work()
        try:
            _retry_while_locked(lambda: connection.execute(begin))
            # A plain BEGIN takes no lock. The first read does, and may have to wait for it.
            _retry_while_locked(lambda: connection.execute("PRAGMA user_version").fetchall())
            result = work()
            connection.execute("COMMIT")
        except BaseException:
            connection.rollback()
            raise
        return result

    def _open(self, *, create: bool) -> bool:
        """Connect and upgrade the format, if needed. Return whether there is a repository."""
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
            self._path, timeout=_BUSY_TIMEOUT_SECONDS, isolation_level=None, check_same_thread=False
        )
        try:
            version = self._transaction("BEGIN", self._version)
            if version == 0 and not create:
                self._disconnect()
                return False
            if version < len(STEPS):
                self._upgrade(version)
            self.connection.execute(f"PRAGMA cache_size = -{_CACHE_KIB}")
        except BaseException:
            self._disconnect()
            raise
        return True

    def _version(self) -> int:
        """Validate the file, and return its format version, or 0 if it is empty."""
        owner, version, tables = (
            int(self.connection.execute(query).fetchone()[0])
            for query in ("PRAGMA application_id", "PRAGMA user_version", "SELECT count(*) FROM sqlite_master")
        )
        # SQLite treats a file of one byte as an empty database.
        if owner != APPLICATION_ID and (
            owner or version or tables or 0 < self._path.stat().st_size < _MIN_DATABASE_BYTES
        ):
            raise StoreError(f"{self._name}: {_ERROR_MESSAGES[sqlite3.SQLITE_NOTADB]}.")
        if version > len(STEPS):
            raise StoreError(
                f"{self._name}: it was written by a newer fmeagraph (format {version}; this one reads up to "
                f"{len(STEPS)}). Upgrade fmeagraph to open it. It was not changed."
            )
        return version

    def _upgrade(self, version: int) -> None:
        if version == 0:
            _retry_while_locked(lambda: self.connection.execute("PRAGMA journal_mode = WAL"))

        def run_steps() -> None:
            # Read the version again with the lock: another process may have upgraded the file.
            for step in STEPS[self._version() :]:
                step(self.connection)
            self.connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            self.connection.execute(f"PRAGMA user_version = {len(STEPS)}")

        self._transaction("BEGIN IMMEDIATE", run_steps)
