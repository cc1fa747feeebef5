"""Whether what is derived is in step with the documents. Kept light: every command asks."""

import os

from fmeagraph.store import Store

__all__ = ["DERIVATION", "DERIVED", "STATE", "is_in_step", "mark_behind", "restamp", "stamp"]

DERIVED = "derived: "
"""How the name of a collection begins, if it can be built again."""

STATE = "derived: state"
_STAMP = "derived: stamp"

DERIVATION = 4
"""Raise this when graphs, links or the search index come to be built differently. They are then built again."""


def is_in_step(store: Store) -> bool:
    """False after an import that was cut short, and after an upgrade."""
    return store.entries(STATE) == {"derivation": DERIVATION}


def mark_behind(store: Store) -> None:
    """Note, in the transaction that changes a document, that items and links have yet to follow."""
    store.put_entries(STATE, {"behind": True})


def stamp(store: Store) -> str:
    """A mark that is new after every change, so that answers can be remembered until then."""
    return str(store.entries(_STAMP).get("stamp")) + str(store.entries(STATE))


def restamp(store: Store) -> None:
    """Note a change."""
    store.put_entries(_STAMP, {"stamp": os.urandom(8).hex()})
