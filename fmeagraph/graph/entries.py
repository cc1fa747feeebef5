"""Replace a collection of entries in the store, writing only what has changed."""

from collections.abc import Mapping

from fmeagraph.store import Store

__all__ = ["replace_entries"]


def replace_entries(store: Store, collection: str, entries: Mapping[str, object]) -> set[str]:
    """Replace all of a collection's entries. Return the names of those that were added, changed or removed."""
    before = store.entries(collection)
    changed = {name for name in {*before, *entries} if before.get(name) != entries.get(name)}
    store.put_entries(collection, {name: entries.get(name) for name in changed})
    return changed
