"""Traces failures up to their end effects, or down to their root causes."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from fmeagraph.graph.net import Hop, Net, worst
from fmeagraph.graph.refs import Refs, fields_of, main_role
from fmeagraph.linking.links import described
from fmeagraph.model.graph import Failure, Role
from fmeagraph.model.links import CANDIDATE, Link, Status
from fmeagraph.model.ratings import Rating
from fmeagraph.model.results import Ref, Trace, TraceEnd
from fmeagraph.store import Store
from fmeagraph.structure.document_map import SHORTFALLS
from fmeagraph.trace.tree import draw_tree

__all__ = ["trace"]


_CANDIDATES_SHOWN = 3
_LEAST_BELOW = 0.1  # A root cause need have nothing below it, so weak candidates would only be noise.
_UNCONFIRMED_MOST = 0.99


class _Way(NamedTuple):
    """The best way found to a failure: the worst rating, then the surest, then no second failure, then the longest."""

    severity: Rating
    probability: float
    alone: bool
    length: int
    previous: str
    hop: Hop | None


class _Walk:
    """The best way from some failures to each one that they reach."""

    def __init__(self, store: Store, start: Sequence[str], down: bool, suggested: bool) -> None:
        self._store, self._down = store, down
        self.net = Net(store, start, down=down, suggested=suggested)
        self.reaches = (Net(store, self.net.order, suggested=suggested) if down else self.net).reaches()
        self.ways = _best_ways(self.net, start, down)
        self.refs = _refs(store, self.net, self.ways, down)
        self.waiting: dict[str, list[Link]] = defaultdict(list)
        """The links that lead on from each failure, and that nobody has confirmed."""
        for link in store.links_at(self.net.order):
            here = link.upper if down else link.lower
            if link.status in (Status.SUGGESTED, Status.SUSPECT, CANDIDATE) and here in self.ways:
                self.waiting[here].append(link)

    def ends(self, apart_from: Collection[str] = ()) -> tuple[TraceEnd, ...]:
        """Describe the ends, the worst first."""
        net, ids = self.net, [end for end in self.net.ends if end not in apart_from]
        shortfalls = self._store.entries(SHORTFALLS, {net.failures[end].document for end in ids})
        shorts = {end: _stops_short(net, net.failures[end], shortfalls, self._down) for end in ids}
        paths = {end: _path(end, self.ways, self.refs) for end in ids}
        hops = {end: [hop for ref in paths[end] if (hop := self.ways[ref.id].hop)] for end in ids}
        unsure = {end: [hop.link for hop in hops[end] if hop.link and not hop.certain] for end in ids}
        onward = {end: self._candidates(end) if shorts[end] or self._down else [] for end in ids}
        links = list({link.id: link for each in (*unsure.values(), *onward.values()) for link in each}.values())
        shown = {link.id: link for link in described(self._store, links)} if links else {}
        ends = [
            TraceEnd(
                **fields_of(self.refs[end]),
                severity=self.reaches[end] if self._down else net.end_severity(end, self.ways[end].hop),
                path=paths[end],
                stops_short=shorts[end],
                certain=not unsure[end],
                needs=tuple(hop.condition for hop in hops[end] if hop.condition),
                rests_on=tuple(shown[link.id] for link in unsure[end]),
                candidates=tuple(shown[link.id] for link in onward[end]),
            )
            for end in ids
        ]
        return tuple(sorted(ends, key=lambda e: (-(e.severity or 0), e.stops_short is not None, e.file, e.row, e.id)))

    def _candidates(self, end: str) -> list[Link]:
        """Going up, the mode before the end counts too, unless a link already leads on from it."""
        mode = self.ways[end].previous
        stuck = mode and not self._down and not any(hop.link for hop in self.net.hops[mode])
        links = [link for each in ((end, mode) if stuck else (end,)) for link in self.waiting.get(each, ())]
        links = [each for each in links if each.status != Status.SUSPECT and each.score >= _LEAST_BELOW * self._down]
        return sorted(links, key=lambda link: (-link.score, link.id))[:_CANDIDATES_SHOWN]


def trace(store: Store, start: Sequence[Failure], *, down: bool = False, suggested: bool = False) -> Trace:
    """Walk from some failures. Going up never turns down again, so a shared effect does not lead into a sibling."""
    ids = [failure.id for failure in start]
    walk = _Walk(store, ids, down, suggested)
    ends = walk.ends()
    waiting = (link for links in walk.waiting.values() for link in links if link.status != CANDIDATE)
    unconfirmed = 0 if suggested else sum(1 for _ in waiting)
    certain = {id_: way.probability == 1 for id_, way in walk.ways.items()}
    return Trace(
        start=tuple(walk.refs[id_] for id_ in ids),
        ends=ends,
        down=down,
        severity=worst(walk.reaches[id_] for id_ in ids),
        tree=draw_tree(walk.net, ids, walk.refs, walk.reaches, certain, {end.id: end for end in ends}),
        unconfirmed=unconfirmed,
        hazards=_hazards(store, walk.net, walk.ways),
        likely=_Walk(store, ids, down, True).ends(apart_from=walk.ways) if unconfirmed else (),
    )


def _hazards(store: Store, net: Net, reached: Collection[str]) -> tuple[Ref, ...]:
    """The hazards that links lead to. A link to a hazard's cause leads to the hazard."""
    if not net.hazards:
        return ()
    linked = {link.upper for link in net.hazards if link.lower in reached and link.upper in net.failures}
    onward = [hop.to for id_ in linked if Role.MODE not in net.failures[id_].roles for hop in net.hops[id_]]
    found = [net.failures[id_] for id_ in sorted({*linked, *onward}) if Role.MODE in net.failures[id_].roles]
    refs = Refs(store, (each.document for each in found))
    return tuple(refs.of(each) for each in found)


def _best_ways(net: Net, start: Sequence[str], down: bool) -> dict[str, _Way]:
    ends = set() if down else set(net.ends)
    ways = {id_: _Way(id_ in ends and (net.end_severity(id_, None) or 0), 1, True, 0, "", None) for id_ in start}
    passed = set()
    for here in net.order:
        passed.add(here)
        for hop in net.hops[here]:
            severity = (net.end_severity(hop.to, hop) or 0) if hop.to in ends else 0
            way = _Way(
                severity,
                ways[here].probability
                * (min(hop.link.score, _UNCONFIRMED_MOST) if hop.link and not hop.certain else 1),
                ways[here].alone and not hop.condition,
                ways[here].length + 1,
                here,
                hop,
            )
            if hop.to not in passed and (hop.to not in ways or way[:4] > ways[hop.to][:4]):
                ways[hop.to] = way
    return ways


def _refs(store: Store, net: Net, ways: Mapping[str, _Way], down: bool) -> dict[str, Ref]:
    """A ref for each failure, in the role that it has on the way to it."""
    maker = Refs(store, (failure.document for failure in net.failures.values()))
    refs: dict[str, Ref] = {}
    first, last = (Role.EFFECT, Role.CAUSE) if down else (Role.CAUSE, Role.EFFECT)
    for id_ in net.order:
        way, failure = ways[id_], net.failures[id_]
        if way.hop is None:
            role = main_role(failure)
        elif way.hop.link:
            role = way.hop.link.lower_role if down else way.hop.link.upper_role
        else:
            role = Role.MODE if refs[way.previous].role == first else last
        refs[id_] = maker.of(failure, role)
    return refs


def _path(end: str, ways: Mapping[str, _Way], refs: Mapping[str, Ref]) -> tuple[Ref, ...]:
    path = [end]
    while previous := ways[path[-1]].previous:
        path.append(previous)
    return tuple(refs[id_] for id_ in reversed(path))


def _stops_short(net: Net, end: Failure, shortfalls: Mapping[str, str], down: bool) -> str | None:
    if net.on_loop(end.id):
        return "the chain loops back on itself"
    if down:
        return None if Role.CAUSE in end.roles else "no cause is recorded"
    return shortfalls.get(end.document) if Role.EFFECT in end.roles else "no effect is recorded"
