"""Fixtures for the tests of SQLite repositories."""

import pytest
from worksheets import BOM, DOOR, LATCH

import fmeagraph
from tests.store.sqlite_files import snapshot


@pytest.fixture
def before(write):
    """Create and close a repository with a BOM, a door and its latch. Return its snapshot."""
    with fmeagraph.open() as repo:
        repo.import_files([write("bom.csv", BOM), write("door.csv", DOOR), write("latch.csv", LATCH)])
    return snapshot("fmeagraph.db")
