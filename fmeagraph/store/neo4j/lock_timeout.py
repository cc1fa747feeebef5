"""Limit how long a writer waits for a lock.

Neo4j only lets a client set a timeout for a whole transaction, and an import's transaction can be long.
"""

import contextlib
import secrets
import threading

from neo4j import ManagedTransaction, exceptions

from fmeagraph.model.errors import StoreError
from fmeagraph.store.neo4j.connection import Server

__all__ = ["run_with_lock_timeout"]

_WAIT_SECONDS = 120.0
_RETRY_SECONDS = 1

# Any user has permission to terminate their own transactions.
_TERMINATE = """
SHOW TRANSACTIONS YIELD transactionId AS waiting, parameters WHERE parameters.fmeagraph_waiter = $token
TERMINATE TRANSACTIONS waiting YIELD message RETURN message
"""


def run_with_lock_timeout(
    server: Server, transaction: ManagedTransaction, statement: str, **parameters: object
) -> None:
    """Run a statement that takes a lock. If it waits too long, terminate its transaction from a second connection."""
    token, done, timed_out = secrets.token_hex(16), threading.Event(), threading.Event()

    def watch() -> None:
        while not done.wait(_RETRY_SECONDS if timed_out.is_set() else _WAIT_SECONDS):
            timed_out.set()
            with contextlib.suppress(exceptions.Neo4jError, exceptions.DriverError), server.session() as session:
                session.run(_TERMINATE, token=token).consume()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        transaction.run(statement, parameters, fmeagraph_waiter=token).consume()
    except exceptions.Neo4jError:
        if not timed_out.is_set():
            raise
    finally:
        done.set()
        watcher.join()
    if timed_out.is_set():
        raise StoreError(
            f"{server.name}: another program is writing to it, and had not finished after {_WAIT_SECONDS:g} seconds. "
            "Try again when it has finished."
        )
