"""Root failures that matter most: those that alone reach a safety effect, and those that reach many effects."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from itertools import accumulate

from fmeagraph.graph.net import Net
from fmeagraph.graph.refs import Refs
from fmeagraph.model.documents import Document, Kind
from fmeagraph.model.graph import Failure, Role
from fmeagraph.model.identity import key
from fmeagraph.model.links import Status
from fmeagraph.model.progress import steps
from fmeagraph.model.ratings import SAFETY, TEN_POINT, Rating
from fmeagraph.model.results import Root
from fmeagraph.store import Store
from fmeagraph.text.placeholders import is_placeholder

__all__ = ["common_causes", "single_points"]

_BATCH = 50_000  # Rows whose net is held at once.

Reached = frozenset[tuple[str, Rating]]
"""End failures, each with its rating in the chain by which it is reached."""


def _reached(net: Net, alone: bool) -> dict[str, Reached]:
    """What each failure reaches. With ``alone``, only by steps that need no second failure."""
    ends = set(net.ends)
    found: dict[str, Reached] = {end: frozenset({(end, net.end_severity(end, None) or 0)}) for end in ends}
    changed = True
    while changed:  # Once, unless there is a cycle.
        changed = False
        for id_ in reversed(net.order):
            parts = [
                frozenset({(hop.to, net.end_severity(hop.to, hop) or 0)})
                if hop.to in ends
                else found.get(hop.to, frozenset())
                for hop in net.hops[id_]
                if id_ not in ends and not (alone and hop.condition)
            ]
            reached = parts[0] if len(parts) == 1 else frozenset().union(*parts)
            if id_ not in ends and reached != found.get(id_):
                found[id_], changed = reached, net.cyclic
    return found


def _roots(store: Store, documents: Sequence[Document], alone: bool) -> list[Root]:
    chosen = [each for each in documents if each.kind is not Kind.HAZARD]
    batches: dict[int, list[str]] = defaultdict(list)
    for document, rows in zip(chosen, accumulate(each.rows for each in chosen), strict=True):
        batches[rows // _BATCH].append(document.id)
    roots: dict[str, Root] = {}
    fed: set[str] = set()
    for batch in steps("Tracing", batches.values()):
        roots |= {each.failure.id: each for each in _roots_among(store, batch, alone, fed)}
    found = (each for id_, each in roots.items() if id_ not in fed)
    return sorted(found, key=lambda each: (-(each.severity or 0), each.failure.file, each.failure.row, each.failure.id))


def _roots_among(store: Store, documents: Sequence[str], alone: bool, fed: set[str]) -> Iterator[Root]:
    """Adds to ``fed`` what these documents' failures lead to. A later batch may yet feed one of these roots."""
    own = {each.id: each for each in store.nodes_of(Failure, documents)}
    net = Net(store, own)
    # A cause such as "TBD" names nothing, so the mode above it is the root.
    named = {id_ for id_, each in own.items() if not is_placeholder(each.text) and not each.is_cause_list}
    fed |= {hop.to for id_ in named for hop in net.hops[id_] if hop.link is None or hop.link.status == Status.LINKED}
    refs, reached = Refs(store, (each.document for each in net.failures.values())), _reached(net, alone)
    effect_ref = cache(lambda end: refs.of(net.failures[end], Role.EFFECT))
    for id_ in named - fed:
        if own[id_].roles != [Role.EFFECT] and (effects := _effects(net, refs, reached[id_], alone)):
            shown = tuple(effect_ref(end) for end, _ in effects)
            yield Root(refs.of(own[id_], Role.CAUSE), effects[0][1] or None, shown)


def _effects(net: Net, refs: Refs, reached: Collection[tuple[str, Rating]], safety: bool) -> list[tuple[str, Rating]]:
    """Worst first. One wording in one FMEA is one effect, under however many items."""
    effects: dict[tuple[str, str], tuple[str, Rating]] = {}
    for end, severity in sorted(reached, key=lambda each: (-each[1], each[0])):
        failure = net.failures[end]
        if not safety or (severity >= SAFETY and refs.documents[failure.document].scale == TEN_POINT):
            effects.setdefault((failure.document, key(failure.text)), (end, severity))
    return list(effects.values())


def single_points(store: Store, documents: Sequence[Document]) -> list[Root]:
    """The roots in some FMEAs that reach an effect of S 9 or 10 with no second failure."""
    return _roots(store, documents, True)


def common_causes(store: Store, documents: Sequence[Document]) -> list[Root]:
    """The roots in some FMEAs that reach more than one end effect, the most first."""
    return sorted(
        (each for each in _roots(store, documents, False) if each.effects[1:]), key=lambda each: -len(each.effects)
    )
