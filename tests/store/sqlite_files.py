"""Data and functions that the tests of SQLite repositories share."""

import sqlite3
from contextlib import closing

from worksheets import LATCH

import fmeagraph

REVISED = LATCH.replace("Pawl tooth shears | 3", "Pawl tooth shears | 7") + "\nLatch | Latch squeaks | Noise | 2 | Dry"


def sql(statement, path="fmeagraph.db"):
    with closing(sqlite3.connect(path, isolation_level=None)) as connection:
        return connection.execute(statement).fetchall()


def snapshot(db):
    """Check the file's integrity, and return everything that a user can see in it."""
    with closing(sqlite3.connect(db)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    with fmeagraph.open(db) as repo:
        documents = [(each.name, each.revision) for each in repo.documents()]
        return documents, repo.rows(), repo.links(), repo.items(), repo.similar("latch squeaks or pawl shears")


def press_ctrl_c(*_):
    raise KeyboardInterrupt
