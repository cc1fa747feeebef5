"""Compare the context of failures: their items, functions, causes and effects."""

from collections import defaultdict
from collections.abc import Sequence

from fmeagraph.model.graph import EdgeKind, Failure, Function, Lesson
from fmeagraph.store import Store
from fmeagraph.text.term_similarity import TermSimilarity

__all__ = ["context_similarity"]

_MAX_TEXTS = 12


def _contexts(store: Store, nodes: Sequence[Failure | Lesson]) -> dict[str, dict[str, list[str]]]:
    """Return the context texts of each node, by node id and then by facet (item, function, causes or effects)."""
    ids = [node.id for node in nodes]
    neighbours = [("causes", edge.target, edge.source) for edge in store.edges(EdgeKind.LEADS_TO, targets=ids)]
    neighbours += [("effects", edge.source, edge.target) for edge in store.edges(EdgeKind.LEADS_TO, sources=ids)]
    neighbours += [("function", edge.source, edge.target) for edge in store.edges(EdgeKind.FAILS, sources=ids)]
    others = store.nodes({other for *_, other in neighbours})
    contexts: dict[str, dict[str, list[str]]] = {node.id: defaultdict(list, item=[node.item]) for node in nodes}
    for facet, id_, other in sorted(neighbours):
        if isinstance(others[other], Failure | Function):
            contexts[id_][facet].append(others[other].text)
    for node in nodes:
        if isinstance(node, Lesson):
            contexts[node.id]["causes"].append(node.cause)
    return contexts


def context_similarity(
    store: Store, term_similarity: TermSimilarity, own: Failure, others: Sequence[Failure | Lesson]
) -> dict[str, float]:
    """Return the context similarity of ``own`` to each other node, from 0 to 1, by node id.

    The similarity is the mean, over the facets that ``own`` has, of the best match within each facet.
    """
    contexts, sense = _contexts(store, [own, *others]), term_similarity.senses.of
    ours = {
        facet: term_similarity.vectors([sense(t) for t in texts[:_MAX_TEXTS]])
        for facet, texts in contexts[own.id].items()
        if any(texts)
    }
    term_similarity.load_vectors(
        sense(text) for each in contexts.values() for texts in each.values() for text in texts[:_MAX_TEXTS]
    )
    return {
        node.id: sum(
            max(float((vectors @ term_similarity.vectors([sense(text) for text in texts[:_MAX_TEXTS]]).T).max()), 0)
            for facet, vectors in ours.items()
            if (texts := contexts[node.id].get(facet))
        )
        / max(len(ours), 1)
        for node in others
    }
