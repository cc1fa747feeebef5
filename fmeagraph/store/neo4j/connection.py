"""Connect to a Neo4j server, and translate the driver's errors into messages for users."""

import logging
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager

import neo4j
from neo4j import exceptions

from fmeagraph.model.errors import StoreError

__all__ = ["Server"]

_ADDRESS = re.compile(r"[a-z4+]+://(?:[\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?/?", re.IGNORECASE)
_OLDEST_VERSION = (5, 26)  # The first version that accepts labels and relationship types as parameters.
_MAX_PORT = 65535
_CONTEXT_CHARACTERS = 30  # How much text an error shows on each side of an invalid character.

# With no handler, Python would print each of the driver's retries before the error message.
logging.getLogger("neo4j").addHandler(logging.NullHandler())


class Server:
    """A connection to a server, opened on first use."""

    def __init__(self, address: str) -> None:
        # Never show an invalid address in the error: any part of it may be a password.
        parts = _ADDRESS.fullmatch(address)
        if parts is None or int(parts[1] or 0) > _MAX_PORT:
            raise StoreError(
                "A Neo4j address is only a host and a port, as in neo4j://localhost:7687. Set the user, the password "
                "and the database in NEO4J_USERNAME, NEO4J_PASSWORD and NEO4J_DATABASE."
            )
        self._address = address
        self._user = os.environ.get("NEO4J_USERNAME") or "neo4j"
        self._password = os.environ.get("NEO4J_PASSWORD")
        self._database = os.environ.get("NEO4J_DATABASE") or None
        self.name = f"{address} (database {self._database})" if self._database else address
        self._driver: neo4j.Driver | None = None
        self._closed = False

    def session(self, mode: str = neo4j.WRITE_ACCESS) -> neo4j.Session:
        """Open a session that sees the changes of all earlier sessions. By default it uses a cluster's leader."""
        driver = self._connected()
        return driver.session(
            database=self._database,
            default_access_mode=mode,
            bookmark_manager=driver.execute_query_bookmark_manager,
            fetch_size=10_000,
        )

    def close(self) -> None:
        """Close the connection. It cannot be opened again through this object."""
        if self._driver is not None:
            self._driver.close()
        self._driver, self._closed = None, True

    @contextmanager
    def translating_errors(self) -> Iterator[None]:
        """Raise a one-line StoreError in place of any server or network error."""
        try:
            yield
        except (exceptions.Neo4jError, exceptions.DriverError) as error:
            raise StoreError(f"{self.name}: {self._explain(error)}.") from error
        except UnicodeEncodeError as error:
            text = error.object[max(error.start - _CONTEXT_CHARACTERS, 0) : error.end + _CONTEXT_CHARACTERS]
            raise StoreError(
                f"{self.name}: Neo4j cannot store text that contains a broken character. Nothing was changed. "
                f"Type this again: {text!a}"
            ) from error

    def _connected(self) -> neo4j.Driver:
        if self._closed:
            raise StoreError(f"{self.name}: the repository has been closed.")
        if self._driver is None:
            driver = neo4j.GraphDatabase.driver(
                self._address,
                auth=(self._user, self._password) if self._password else None,
                connection_timeout=5,
                connection_acquisition_timeout=15,
                max_transaction_retry_time=5,
                notifications_min_severity="OFF",
                telemetry_disabled=True,
            )
            try:
                self._check_server(driver)
            except BaseException:
                driver.close()
                raise
            self._driver = driver
        return self._driver

    def _check_server(self, driver: neo4j.Driver) -> None:
        """Check the server's version. This is not retried, so that a server that is down is reported immediately."""
        with driver.session(database=self._database) as session:
            agent = session.run("RETURN 1").consume().server.agent
        version = re.match(r"Neo4j/(\d+)\.(\d+)", agent)
        if version and (int(version[1]), int(version[2])) < _OLDEST_VERSION:
            raise StoreError(f"{self.name}: the server is {agent}, and fmeagraph needs 5.26 or later. Upgrade it.")

    def _explain(self, error: exceptions.Neo4jError | exceptions.DriverError) -> str:
        if isinstance(error, exceptions.IncompleteCommit):
            return (
                "the connection was lost while a change was being saved, so it was saved completely or not at all. "
                "When the server is back, check, and run the command again if needed"
            )
        if isinstance(error, exceptions.DriverError | exceptions.DatabaseUnavailable):
            if self._driver is None:
                return (
                    "no Neo4j server answers there. Check that it is running, the host and the port, "
                    "and whether it requires encryption (neo4j+s://)"
                )
            return (
                "the connection to the server was lost, and any unfinished change was undone. "
                "When the server is back, run the command again"
            )
        code = (error.code or "").rpartition(".")[2]
        if code == "Unauthorized" and not self._password:
            return "the server requires a password. Set NEO4J_PASSWORD, and NEO4J_USERNAME if the user is not neo4j"
        causes = {
            "Unauthorized": "the server refused the user or the password. Check NEO4J_USERNAME and NEO4J_PASSWORD",
            "AuthenticationRateLimit": "the server has had too many wrong passwords. Check NEO4J_PASSWORD, and wait",
            "CredentialsExpired": "the password has expired. Change it in Neo4j Browser, and set NEO4J_PASSWORD",
            "Forbidden": "this user is not allowed to do that. Ask for permission to read, write and create indexes",
            "DatabaseNotFound": "the server has no such database. Check NEO4J_DATABASE",
            "MemoryPoolOutOfMemoryError": (
                "the server has too little memory for this, and any unfinished change was undone. "
                "Raise its server.memory.heap.max_size"
            ),
        }
        message = " ".join((error.message or "").split()).rstrip(".")
        return causes.get(
            code, f'the server reported "{message}" ({code}). Any unfinished change was undone. See its log'
        )
