"""Find single points of failure and common causes, among the root failures, which have no cause of their own."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate

from fmeagraph.graph.net import Net
from fmeagraph.graph.refs import Refs
from fmeagraph.model.documents import Document
from fmeagraph.model.graph import Failure, Role
from fmeagraph.model.identity import key
from fmeagraph.model.progress import steps
from fmeagraph.model.ratings import SAFETY, TEN_POINT, Rating
from fmeagraph.model.registry import Kind
from fmeagraph.model.results import Root
from fmeagraph.store import Store
from fmeagraph.text.placeholders import is_placeholder

__all__ = ["common_causes", "single_points"]

_BATCH = 50_000  # The number of rows for which the failure net is in memory at one time.

_RatedEnds = frozenset[tuple[str, Rating]]
"""The ids of end effects, each with its severity in the chain that reaches it."""


def _ends_reached(net: Net, unconditional: bool) -> dict[str, _RatedEnds]:
    """Return the ends that each failure reaches. With ``unconditional``, skip hops that need a second failure."""
    ends = set(net.ends)
    found: dict[str, _RatedEnds] = {end: frozenset({(end, net.end_severity(end, None) or 0)}) for end in ends}
    repeat = True
    while repeat:  # One pass is enough, unless there is a cycle.
        repeat = False
        for id_ in reversed(net.order):
            if id_ in ends:
                continue
            by_hop = [
                frozenset({(hop.to, net.end_severity(hop.to, hop) or 0)})
                if hop.to in ends
                else found.get(hop.to, frozenset())
                for hop in net.hops[id_]
                if not (unconditional and hop.condition)
            ]
            reached = by_hop[0] if len(by_hop) == 1 else frozenset().union(*by_hop)
            if reached != found.get(id_):
                found[id_], repeat = reached, net.cyclic
    return found


def _roots(store: Store, documents: Sequence[Document], *, single_points_only: bool) -> list[Root]:
    """Return the root failures of some FMEAs with their end effects, the most severe first."""
    fmeas = [each for each in documents if each.kind is not Kind.HAZARD]
    batches: dict[int, list[str]] = defaultdict(list)
    for document, rows in zip(fmeas, accumulate(each.rows for each in fmeas), strict=True):
        batches[rows // _BATCH].append(document.id)
    roots: dict[str, Root] = {}
    caused: set[str] = set()
    for batch in steps("Tracing", batches.values()):
        roots |= {each.failure.id: each for each in _roots_in_batch(store, batch, single_points_only, caused)}
    # A later batch may have found a cause for a root of an earlier batch.
    found = (each for id_, each in roots.items() if id_ not in caused)
    return sorted(found, key=lambda each: (-(each.severity or 0), each.failure.file, each.failure.row, each.failure.id))


def _roots_in_batch(
    store: Store, documents: Sequence[str], single_points_only: bool, caused: set[str]
) -> Iterator[Root]:
    """Yield the failures that have no known cause so far. Add to ``caused`` all that this batch's failures lead to."""
    own = {each.id: each for each in store.nodes_of(Failure, documents)}
    net = Net(store, own)
    # A placeholder such as "TBD" is not a cause, so the mode above it is the root.
    real = {id_ for id_, each in own.items() if not is_placeholder(each.text) and not each.is_cause_list}
    caused |= {hop.to for id_ in real for hop in net.hops[id_] if hop.certain}
    refs = Refs(store, (each.document for each in net.failures.values()))
    reached = _ends_reached(net, unconditional=single_points_only)
    effect_ref = cache(lambda end: refs.of(net.failures[end], Role.EFFECT))
    for id_ in real - caused:
        if own[id_].roles == [Role.EFFECT]:
            continue
        if effects := _distinct_effects(net, refs, reached[id_], safety_only=single_points_only):
            _, highest = effects[0]
            yield Root(refs.of(own[id_], Role.CAUSE), highest or None, tuple(effect_ref(end) for end, _ in effects))


def _distinct_effects(net: Net, refs: Refs, ends: _RatedEnds, *, safety_only: bool) -> list[tuple[str, Rating]]:
    """Return the ends, the most severe first. The same wording in one FMEA counts once, even under several items."""
    effects: dict[tuple[str, str], tuple[str, Rating]] = {}
    for end, severity in sorted(ends, key=lambda each: (-each[1], each[0])):
        failure = net.failures[end]
        if not safety_only or (severity >= SAFETY and refs.documents[failure.document].scale == TEN_POINT):
            effects.setdefault((failure.document, key(failure.text)), (end, severity))
    return list(effects.values())


def single_points(store: Store, documents: Sequence[Document]) -> list[Root]:
    """Return the root failures in some FMEAs that reach an effect of S 9 or 10 with no second failure."""
    return _roots(store, documents, single_points_only=True)


def common_causes(store: Store, documents: Sequence[Document]) -> list[Root]:
    """Return the root failures in some FMEAs that reach several end effects, those with the most effects first."""
    roots = _roots(store, documents, single_points_only=False)
    return sorted((each for each in roots if len(each.effects) > 1), key=lambda each: -len(each.effects))
