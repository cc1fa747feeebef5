"""Define the SQLite schema as a list of migration steps.

A new repository runs every step, and an older one runs the steps that it is missing, so both get the same schema. The
format version is the number of steps that have run. Never change a released step: add another.

Only the documents, records, revisions and entries tables store users' data. The other tables are derived from those,
and ``workflows.rebuild`` rebuilds them when the code that derives them changes.
"""

import sqlite3
from collections.abc import Callable

__all__ = ["APPLICATION_ID", "STEPS"]

APPLICATION_ID = int.from_bytes(b"FMEA")

# Primary key columns come first. Otherwise the integrity check of SQLite 3.40 reports NULLs that do not exist.
_FIRST = """
CREATE TABLE documents (id TEXT PRIMARY KEY, data TEXT NOT NULL) WITHOUT ROWID;
CREATE TABLE records (
    document TEXT NOT NULL, position INTEGER NOT NULL, data TEXT NOT NULL, UNIQUE (document, position)
);
CREATE TABLE revisions (
    document TEXT NOT NULL, number INTEGER NOT NULL, data TEXT NOT NULL, content BLOB, UNIQUE (document, number)
);
CREATE TABLE entries (
    collection TEXT NOT NULL, name TEXT NOT NULL, data TEXT NOT NULL, PRIMARY KEY (collection, name)
) WITHOUT ROWID;

CREATE TABLE nodes (
    number INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, document TEXT NOT NULL, kind TEXT NOT NULL,
    data TEXT NOT NULL, key TEXT
);
CREATE INDEX nodes_by_document ON nodes (document, kind);
CREATE INDEX nodes_by_key ON nodes (key) WHERE key IS NOT NULL;
CREATE VIRTUAL TABLE words USING fts5 (text, tokenize = 'ascii', detail = none, columnsize = 0);
CREATE TABLE edges (
    source TEXT NOT NULL, kind TEXT NOT NULL, target TEXT NOT NULL, document TEXT NOT NULL,
    severity, occurrence, detection, condition TEXT NOT NULL, PRIMARY KEY (source, kind, target)
) WITHOUT ROWID;
CREATE INDEX edges_by_target ON edges (target, kind);
CREATE TABLE links (
    id TEXT NOT NULL UNIQUE, lower TEXT NOT NULL, upper TEXT NOT NULL, lower_document TEXT NOT NULL,
    upper_document TEXT NOT NULL, status TEXT NOT NULL, data TEXT NOT NULL
);
CREATE INDEX links_by_lower ON links (lower, status, upper);
CREATE INDEX links_by_upper ON links (upper, status, lower);
CREATE INDEX links_by_documents ON links (lower_document, upper_document);
CREATE TABLE search_index (document TEXT NOT NULL UNIQUE, data BLOB NOT NULL)
"""


def _first(connection: sqlite3.Connection) -> None:
    # executescript would commit, and a step must stay inside its transaction.
    for statement in _FIRST.split(";"):
        connection.execute(statement)


STEPS: list[Callable[[sqlite3.Connection], None]] = [_first]
