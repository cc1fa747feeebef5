"""List the best link candidates for one failure, including those that score too low to be suggested."""

from collections.abc import Iterator, Sequence
from itertools import islice

from fmeagraph.linking.linker import NEAREST, Linker
from fmeagraph.linking.links import ID_SEPARATOR, describe_links
from fmeagraph.model.graph import EdgeKind, Failure, Role
from fmeagraph.model.links import CANDIDATE, Link, Status
from fmeagraph.model.results import FailureLink
from fmeagraph.store import Store
from fmeagraph.structure.document_map import DocumentMap, load_map

__all__ = ["link_candidates"]

_MAX_RESCORED = 8  # Only this many lower documents are scored again. The rest give only their stored candidates.
_MAX_UNPLACED = 3
_EXTRA_CANDIDATES = 4  # Candidates in the failure's own document are dropped later, so ask for more than the limit.


def link_candidates(
    store: Store, linker: Linker, start: Sequence[Failure], down: bool, limit: int
) -> list[FailureLink]:
    """Return the existing links and the best candidates of some failures. For a cause, always search downwards."""
    down = down or all(each.roles == [Role.CAUSE] for each in start)
    edges, found = load_map(store), dict[str, Link]()
    for failure in start:
        entries = store.edges(EdgeKind.LEADS_TO, targets=[failure.id]) if failure.is_cause_list else []
        ids = [failure.id, *sorted(edge.source for edge in entries)]
        searches = _searches_below if down else _searches_above
        for lower, unplaced in searches(store, linker, edges, failure):
            proposals = linker.proposals(lower, edges, unplaced)
            if proposals is None:
                continue
            for link in (
                each for id_ in ids for each in proposals.best_for(id_, down=down, limit=limit + _EXTRA_CANDIDATES)
            ):
                found[link.id] = link._replace(
                    id=link.lower + ID_SEPARATOR + link.upper, status=CANDIDATE, why=link.reason
                )
        found |= {link.id: link for link in store.links_at(ids) if (link.upper if down else link.lower) in ids}
    links = [e for e in found.values() if e.status != Status.REJECTED and e.lower_document != e.upper_document]
    return describe_links(store, sorted(links, key=lambda e: (e.status != Status.LINKED, -e.score))[:limit])


def _searches_above(
    store: Store, linker: Linker, edges: DocumentMap, failure: Failure
) -> Iterator[tuple[str, list[str]]]:
    """Yield the failure's document, with a few unplaced upper documents to score it against as well."""
    own = failure.document
    nearest = store.entries(NEAREST, [own]).get(own) or linker.documents
    others = (id_ for id_ in nearest if id_ not in edges.get(own, ()) and linker.may_be_placed(own, id_, edges))
    yield own, list(islice(others, _MAX_UNPLACED))


def _searches_below(
    store: Store, linker: Linker, edges: DocumentMap, failure: Failure
) -> Iterator[tuple[str, list[str]]]:
    """Yield each lower document to score. One that is unplaced comes with the failure's document as an extra upper."""
    own = failure.document
    placed = sorted((not e[own].direct, -e[own].probability, lower) for lower, e in edges.items() if own in e)
    yield from ((lower, []) for *_, lower in placed[:_MAX_RESCORED])
    near = [lower for lower, uppers in store.entries(NEAREST).items() if own in uppers]
    others = (
        id_
        for id_ in near or linker.documents
        if own not in edges.get(id_, ()) and linker.may_be_placed(id_, own, edges)
    )
    yield from ((lower, [own]) for lower in islice(others, max(_MAX_UNPLACED - len(placed), 0)))
