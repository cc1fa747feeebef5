"""Tracks whether derived data is up to date. Every command imports this module, so keep its imports light."""

import os

from fmeagraph.store import Store

__all__ = ["DERIVATION", "DERIVED", "STATE", "is_up_to_date", "mark_stale", "renew_stamp", "stamp"]

DERIVED = "derived: "
"""The name prefix of the collections that can be rebuilt."""

STATE = "derived: state"
_STAMP = "derived: stamp"

DERIVATION = 4
"""The version of the derived data. Increase it when graphs, links or the search index change, to force a rebuild."""


def is_up_to_date(store: Store) -> bool:
    """Return whether derived data is up to date. It is stale after an interrupted import or an upgrade."""
    return store.entries(STATE) == {"derivation": DERIVATION}


def mark_stale(store: Store) -> None:
    """Mark the items and links as stale. Call this in the transaction that changes a document."""
    store.put_entries(STATE, {"behind": True})


def stamp(store: Store) -> str:
    """Return a cache key that is different after every change to the repository."""
    return str(store.entries(_STAMP).get("stamp")) + str(store.entries(STATE))


def renew_stamp(store: Store) -> None:
    """Change the stamp, which invalidates cached results."""
    store.put_entries(_STAMP, {"stamp": os.urandom(8).hex()})
