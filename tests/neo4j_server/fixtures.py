"""Fixtures for the tests marked ``neo4j``. If the server cannot start they fail: they are never skipped."""

import pytest

from .server import Server


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("neo4j")) as running:
        yield running


def empty_database(server, monkeypatch):
    """Empty the database, put its password in the environment, and return its address."""
    server.run("MATCH (n) DETACH DELETE n")
    monkeypatch.setenv("NEO4J_PASSWORD", server.password)
    monkeypatch.delenv("NEO4J_USERNAME", raising=False)
    monkeypatch.delenv("NEO4J_DATABASE", raising=False)
    return server.address


@pytest.fixture
def neo4j(server, monkeypatch):
    return empty_database(server, monkeypatch)


@pytest.fixture(params=["sqlite", pytest.param("neo4j", marks=pytest.mark.neo4j)])
def address(request):
    """Return the address of an empty store, once for each kind of store."""
    return request.getfixturevalue("neo4j") if request.param == "neo4j" else "team.db"
