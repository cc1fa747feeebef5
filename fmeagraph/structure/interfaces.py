"""List the interfaces, with the two items that each one connects."""

from fmeagraph.model.graph import EdgeKind, Interface
from fmeagraph.model.results import Connection
from fmeagraph.store import Store

__all__ = ["connections"]


def connections(store: Store) -> list[Connection]:
    """Return every interface, in order of document and row."""
    interfaces = sorted(store.nodes_of(Interface), key=lambda each: (each.document, each.positions[0]))
    item_of = {
        e.source: e.target for e in store.edges(EdgeKind.NAMES, sources={end for i in interfaces for end in i.ends})
    }
    items = store.nodes(set(item_of.values()))
    found = []
    for each in interfaces:
        one, other = (items[item_of[end]] for end in each.ends)
        details = (each.type or None, each.joined or None, each.attachment or None)
        found.append(Connection(each.id, each.document, one.text, one.id, other.text, other.id, *details))
    return found
