"""Save and load data, in a SQLite file or a Neo4j database. A store contains no FMEA logic."""

from pathlib import Path

from fmeagraph.model.errors import StoreError
from fmeagraph.store.protocol import Store

__all__ = ["Store", "is_file", "open_store"]

_NEO4J_SCHEMES = {f"{scheme}{security}" for scheme in ("neo4j", "bolt") for security in ("", "+s", "+ssc")}


def is_file(address: str) -> bool:
    """Return whether an address is a file and not a server. One letter before the colon is a Windows drive."""
    scheme, separator, _ = address.partition("://")
    return not separator or len(scheme) < 2


def open_store(address: str) -> Store:
    """Return the store at an address. Nothing is created until the first write."""
    if is_file(address):
        from fmeagraph.store.sqlite.store import SqliteStore

        return SqliteStore(Path(address))
    scheme = address.partition("://")[0]
    if scheme.lower() not in _NEO4J_SCHEMES:
        raise StoreError(
            f"{scheme}:// addresses are not supported: a repository is a file, such as plant.db, "
            "or a Neo4j server, such as neo4j://localhost:7687."
        )
    from fmeagraph.store.neo4j.store import Neo4jStore

    return Neo4jStore(address)
