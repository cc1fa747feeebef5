"""How alike the surroundings of two failures are: their items, functions, causes and effects."""

from collections import defaultdict
from collections.abc import Sequence

from fmeagraph.model.graph import EdgeKind, Failure, Function, Lesson
from fmeagraph.store import Store
from fmeagraph.text.term_similarity import Likeness

__all__ = ["context_likeness"]

_MOST_TEXTS = 12


def _contexts(store: Store, nodes: Sequence[Failure | Lesson]) -> dict[str, dict[str, list[str]]]:
    ids = [node.id for node in nodes]
    around = [("causes", edge.target, edge.source) for edge in store.edges(EdgeKind.LEADS_TO, targets=ids)]
    around += [("effects", edge.source, edge.target) for edge in store.edges(EdgeKind.LEADS_TO, sources=ids)]
    around += [("function", edge.source, edge.target) for edge in store.edges(EdgeKind.FAILS, sources=ids)]
    others = store.nodes({other for *_, other in around})
    contexts: dict[str, dict[str, list[str]]] = {node.id: defaultdict(list, item=[node.item]) for node in nodes}
    for facet, id_, other in sorted(around):
        if isinstance(others[other], Failure | Function):
            contexts[id_][facet].append(others[other].text)
    for node in nodes:
        if isinstance(node, Lesson):
            contexts[node.id]["causes"].append(node.cause)
    return contexts


def context_likeness(
    store: Store, likeness: Likeness, own: Failure, others: Sequence[Failure | Lesson]
) -> dict[str, float]:
    """For each of the others, from 0 to 1: the mean, over what the failure has around it, of the best match."""
    contexts, sense = _contexts(store, [own, *others]), likeness.senses.of
    ours = {
        facet: likeness.vectors([sense(t) for t in texts[:_MOST_TEXTS]])
        for facet, texts in contexts[own.id].items()
        if any(texts)
    }
    likeness.learn(sense(text) for each in contexts.values() for texts in each.values() for text in texts[:_MOST_TEXTS])
    return {
        node.id: sum(
            max(float((vectors @ likeness.vectors([sense(text) for text in texts[:_MOST_TEXTS]]).T).max()), 0)
            for facet, vectors in ours.items()
            if (texts := contexts[node.id].get(facet))
        )
        / max(len(ours), 1)
        for node in others
    }
