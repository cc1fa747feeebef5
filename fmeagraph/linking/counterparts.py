"""Find a failure's likeliest counterparts in other documents, however unlikely they are."""

from collections.abc import Iterator, Sequence
from itertools import islice

from fmeagraph.linking.linker import NEAREST, Linker
from fmeagraph.linking.links import ID_SEPARATOR, described
from fmeagraph.model.graph import EdgeKind, Failure, Role
from fmeagraph.model.links import CANDIDATE, Link, Status
from fmeagraph.model.results import FailureLink
from fmeagraph.store import Store
from fmeagraph.structure.document_map import DocumentMap, load_map

__all__ = ["link_candidates"]

_MOST_BELOW = 8  # Lower documents that are scored again. The others give only the candidates that they have stored.
_MOST_UNPLACED = 3
_SPARE = 4  # For the candidates that turn out to be in the failure's own document.


def link_candidates(
    store: Store, linker: Linker, start: Sequence[Failure], down: bool, limit: int
) -> list[FailureLink]:
    """List the links that exist at some failures, and the best that could. A cause has counterparts only below."""
    down = down or all(each.roles == [Role.CAUSE] for each in start)
    edges, found = load_map(store), dict[str, Link]()
    for failure in start:
        entries = store.edges(EdgeKind.LEADS_TO, targets=[failure.id]) if failure.is_cause_list else []
        ids = [failure.id, *sorted(edge.source for edge in entries)]
        for lower, unplaced in _below(store, linker, edges, failure) if down else _above(store, linker, edges, failure):
            proposals = linker.proposals(lower, edges, unplaced)
            if proposals is None:
                continue
            for link in (each for id_ in ids for each in proposals.best_for(id_, down=down, limit=limit + _SPARE)):
                found[link.id] = link._replace(
                    id=link.lower + ID_SEPARATOR + link.upper, status=CANDIDATE, why=link.reason
                )
        found |= {link.id: link for link in store.links_at(ids) if (link.upper if down else link.lower) in ids}
    links = [e for e in found.values() if e.status != Status.REJECTED and e.lower_document != e.upper_document]
    return described(store, sorted(links, key=lambda e: (e.status != Status.LINKED, -e.score))[:limit])


def _above(store: Store, linker: Linker, edges: DocumentMap, failure: Failure) -> Iterator[tuple[str, list[str]]]:
    own = failure.document
    nearest = store.entries(NEAREST, [own]).get(own) or linker.documents
    others = (id_ for id_ in nearest if id_ not in edges.get(own, ()) and linker.may_be_placed(own, id_, edges))
    yield own, list(islice(others, _MOST_UNPLACED))


def _below(store: Store, linker: Linker, edges: DocumentMap, failure: Failure) -> Iterator[tuple[str, list[str]]]:
    own = failure.document
    placed = sorted((not e[own].direct, -e[own].probability, lower) for lower, e in edges.items() if own in e)
    yield from ((lower, []) for *_, lower in placed[:_MOST_BELOW])
    near = [lower for lower, uppers in store.entries(NEAREST).items() if own in uppers]
    others = (
        id_
        for id_ in near or linker.documents
        if own not in edges.get(id_, ()) and linker.may_be_placed(id_, own, edges)
    )
    yield from ((lower, [own]) for lower in islice(others, max(_MOST_UNPLACED - len(placed), 0)))
