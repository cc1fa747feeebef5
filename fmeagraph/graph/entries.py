"""Update a collection of derived entries."""

from collections.abc import Mapping

from fmeagraph.store import Store

__all__ = ["replace_entries"]


def replace_entries(store: Store, collection: str, entries: Mapping[str, object]) -> set[str]:
    """Make these a collection's entries, and return the names of those that have changed."""
    before = store.entries(collection)
    changed = {name for name in {*before, *entries} if before.get(name) != entries.get(name)}
    store.put_entries(collection, {name: entries.get(name) for name in changed})
    return changed
