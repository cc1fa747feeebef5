"""Bounds the wait for another writer. Neo4j lets a client limit only a whole transaction, and ours may be long."""

import contextlib
import secrets
import threading

from neo4j import ManagedTransaction, exceptions

from fmeagraph.model.errors import StoreError
from fmeagraph.store.neo4j.connection import Server

__all__ = ["run_in_turn"]

_WAIT_SECONDS = 120.0

# Any user may end a transaction of their own.
_GIVE_UP = """
SHOW TRANSACTIONS YIELD transactionId AS waiting, parameters WHERE parameters.fmeagraph_waiter = $token
TERMINATE TRANSACTIONS waiting YIELD message RETURN message
"""


def run_in_turn(server: Server, transaction: ManagedTransaction, statement: str, **parameters: object) -> None:
    """Run a statement that takes a lock. If it waits too long, its transaction is ended from a second connection."""
    token, done, late = secrets.token_hex(16), threading.Event(), threading.Event()

    def watch() -> None:
        while not done.wait(1 if late.is_set() else _WAIT_SECONDS):
            late.set()
            with contextlib.suppress(exceptions.Neo4jError, exceptions.DriverError), server.session() as session:
                session.run(_GIVE_UP, token=token).consume()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        transaction.run(statement, parameters, fmeagraph_waiter=token).consume()
    except exceptions.Neo4jError:
        if not late.is_set():
            raise
    finally:
        done.set()
        watcher.join()
    if late.is_set():
        raise StoreError(
            f"{server.name}: another program is writing to it, and had not finished after {_WAIT_SECONDS:g} seconds. "
            "Try again when it has."
        )
