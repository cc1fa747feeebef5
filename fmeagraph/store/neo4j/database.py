"""Validate and create a repository in a Neo4j database, and run its transactions.

Neo4j has no snapshot isolation: a query sees whatever is committed, and can see part of a commit that is being applied.
This module gives consistent reads as follows.

- There is one writer at a time. It first locks the Repository node, and keeps the lock until its commit is applied.
- Just before it commits, a writer increases ``begun`` on the Clock node, in a separate transaction. After the commit it
  sets ``ended`` to the same value.
- A reader takes no lock. It starts only when the two values are equal, and checks ``begun`` after each query, before it
  uses the rows. If ``begun`` has changed, it starts again, this time with the lock.
"""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from neo4j import ManagedTransaction, Record, exceptions

from fmeagraph.model.errors import NoRepository, StoreError
from fmeagraph.store.neo4j.connection import Server
from fmeagraph.store.neo4j.lock_timeout import run_with_lock_timeout
from fmeagraph.store.neo4j.schema import FORMAT, INDEXES

__all__ = ["Neo4jDatabase"]

T = TypeVar("T")

_BATCH = 2000

_STATE = """
OPTIONAL MATCH (repository:Fmea {id: 'repository'})
OPTIONAL MATCH (clock:Fmea {id: 'clock'})
RETURN repository.format AS format, clock.begun AS begun, clock.ended AS ended
"""
_LOCK = """
MERGE (n:Fmea {id: 'repository'}) ON CREATE SET n:Repository, n.format = $format
SET n.locked = true REMOVE n.locked
"""
_BEGIN = "MERGE (n:Fmea {id: 'clock'}) ON CREATE SET n:Clock SET n.begun = $turn"
_END = "MATCH (n:Fmea {id: 'clock'}) SET n.ended = $turn"


class _NeedsLock(BaseException):
    """Restarts a reader with the lock, because another writer committed or the reader needs to write.

    It is not an Exception, so that no ``except Exception`` in the reader's work can catch it.
    """


@dataclass
class _OpenTransaction:
    """The transaction in progress, and the clock's ``begun`` at its start."""

    transaction: ManagedTransaction
    begun: int
    locked: bool
    changed: bool = False


class Neo4jDatabase:
    """Runs one transaction at a time. A nested ``read`` or ``write`` joins the open transaction."""

    def __init__(self, address: str) -> None:
        self._server = Server(address)
        self._open: _OpenTransaction | None = None

    def exists(self) -> bool:
        """Return whether the database contains a repository. Raise StoreError if its format is too new."""
        if self._open:
            return True
        with self._server.translating_errors(), self._server.session() as session:
            return session.execute_write(self._state)["format"] is not None

    def read(self, work: Callable[[], T]) -> T:
        """Run ``work`` on one consistent state. It runs again if a writer commits meanwhile."""
        if self._open:
            return work()

        def unlocked(transaction: ManagedTransaction) -> T:
            state = self._state(transaction)
            if state["format"] is None:
                raise NoRepository.at(self._server.name)
            if state["begun"] != state["ended"]:
                raise _NeedsLock
            return self._run_in(_OpenTransaction(transaction, state["begun"], locked=False), work)

        with self._server.translating_errors():
            # Not execute_read: in a cluster that goes to a follower, which may lag behind another process's write.
            with contextlib.suppress(_NeedsLock), self._server.session() as session:
                return session.execute_write(unlocked)
            return self._run_locked(work)

    def write(self, work: Callable[[], T]) -> T:
        """Run ``work`` as one transaction, with the lock."""
        if self._open:
            self._require_lock()
            return work()
        with self._server.translating_errors():
            if not self.exists():
                self._create_indexes()
            return self._run_locked(work)

    def close(self) -> None:
        """Close the connection. It cannot be opened again through this object."""
        self._server.close()

    def _fetch(self, query: str, **parameters: object) -> list[Record]:
        assert self._open is not None
        try:
            rows = list(self._open.transaction.run(query, parameters))
        except exceptions.Neo4jError as error:
            # A writer may have deleted a node while the query was reading it.
            if self._open.locked or error.is_retryable():
                raise
            raise _NeedsLock from error
        self._require_same_state()
        return rows

    def _change(self, query: str, **parameters: object) -> list[Record]:
        self._require_lock().changed = True
        return self._fetch(query, **parameters)

    def _change_each(self, query: str, rows: Sequence[object], **parameters: object) -> None:
        """Run a query for each ``row``, in batches."""
        for start in range(0, len(rows), _BATCH):
            self._change(f"UNWIND $rows AS row {query}", rows=rows[start : start + _BATCH], **parameters)

    def _require_same_state(self) -> None:
        assert self._open is not None
        if not self._open.locked and self._state(self._open.transaction)["begun"] != self._open.begun:
            raise _NeedsLock

    def _require_lock(self) -> _OpenTransaction:
        assert self._open is not None
        if not self._open.locked:
            raise _NeedsLock
        return self._open

    def _run_in(self, opened: _OpenTransaction, work: Callable[[], T]) -> T:
        self._open = opened
        try:
            return work()
        finally:
            self._open = None

    def _run_locked(self, work: Callable[[], T]) -> T:
        def locked(transaction: ManagedTransaction) -> tuple[T, int | None]:
            run_with_lock_timeout(self._server, transaction, _LOCK, format=FORMAT)
            state = self._state(transaction)
            opened = _OpenTransaction(transaction, state["begun"] or 0, locked=True)
            result = self._run_in(opened, work)
            if opened.changed or not opened.begun:
                self._set_clock(_BEGIN, opened.begun + 1)
                return result, opened.begun + 1
            # If the two values differ, a writer crashed during its commit. Repair the clock.
            return result, None if state["ended"] == opened.begun else opened.begun

        with self._server.session() as session:
            result, turn = session.execute_write(locked)
        if turn is not None:
            # The change is saved. If this fails, the next reader takes the lock and repairs the clock.
            with contextlib.suppress(exceptions.Neo4jError, exceptions.DriverError):
                self._set_clock(_END, turn)
        return result

    def _set_clock(self, query: str, turn: int) -> None:
        with self._server.session() as session:
            session.run(query, turn=turn).consume()

    def _state(self, transaction: ManagedTransaction) -> Record:
        state = transaction.run(_STATE).single(strict=True)
        if isinstance(state["format"], int) and state["format"] > FORMAT:
            raise StoreError(
                f"{self._server.name}: it was written by a newer fmeagraph (format {state['format']}; this one reads "
                f"up to {FORMAT}). Upgrade fmeagraph to open it. It was not changed."
            )
        return state

    def _create_indexes(self) -> None:
        """Create the indexes, which cannot share a transaction with data."""

        def create(transaction: ManagedTransaction, statement: str) -> None:
            run_with_lock_timeout(self._server, transaction, statement)

        with self._server.session() as session:
            # fmeagraph commits the clock before its other nodes, so read the clock second to avoid a race.
            labelled = session.run("MATCH (n:Fmea) WHERE NOT n:Clock RETURN 1 LIMIT 1").values()
            if labelled and session.execute_write(self._state)["begun"] is None:
                raise StoreError(
                    f"{self._server.name}: it has nodes with the label Fmea that fmeagraph did not make. They were "
                    "not changed. Give them another label, or specify another database in NEO4J_DATABASE."
                )
            for statement in INDEXES.values():
                try:
                    session.execute_write(create, statement)
                except exceptions.ClientError as error:
                    if "AlreadyExists" not in (error.code or ""):  # Another process may be creating it too.
                        raise
            present: list[Any] = session.run("SHOW INDEXES YIELD name").value()
            for name in INDEXES.keys() & present:
                session.run("CALL db.awaitIndex($name)", name=name).consume()
