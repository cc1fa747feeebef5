"""Traces failures up to their end effects, or down to their root causes."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from fmeagraph.graph.net import Hop, Net, worst
from fmeagraph.graph.refs import Refs, fields_of, main_role
from fmeagraph.model.graph import Failure, Role
from fmeagraph.model.links import Status
from fmeagraph.model.ratings import Rating
from fmeagraph.model.results import Ref, Trace, TraceEnd
from fmeagraph.store import Store
from fmeagraph.structure.document_map import SHORTFALLS
from fmeagraph.trace.tree import draw_tree

__all__ = ["trace"]


class _Way(NamedTuple):
    """The best way found to a failure: the worst rating, then no doubt, then no second failure, then the most steps."""

    severity: Rating
    certain: bool
    alone: bool
    length: int
    previous: str
    hop: Hop | None


def trace(store: Store, start: Sequence[Failure], *, down: bool = False, suggested: bool = False) -> Trace:
    """Walk from some failures. Going up never turns down again, so a shared effect does not lead into a sibling."""
    ids = [failure.id for failure in start]
    net = Net(store, ids, down=down, suggested=suggested)
    reaches = (Net(store, net.order, suggested=suggested) if down else net).reaches()
    ways = _best_ways(net, ids, down)
    refs = _refs(store, net, ways, down)
    shortfalls = store.entries(SHORTFALLS, {net.failures[end].document for end in net.ends})
    ends = []
    for end in net.ends:
        severity = reaches[end] if down else net.end_severity(end, ways[end].hop)
        short = _stops_short(net, net.failures[end], shortfalls, down)
        path, sure = _path(end, ways, refs), ways[end].certain
        needs = tuple(hop.condition for ref in path if (hop := ways[ref.id].hop) and hop.condition)
        ends.append(
            TraceEnd(**fields_of(refs[end]), severity=severity, path=path, stops_short=short, certain=sure, needs=needs)
        )
    ends.sort(key=lambda end: (-(end.severity or 0), end.stops_short is not None, end.file, end.row, end.id))
    waiting = [] if suggested else store.links_at(net.order)
    unconfirmed = sum(
        link.status in (Status.SUGGESTED, Status.SUSPECT) and (link.upper if down else link.lower) in ways
        for link in waiting
    )
    certain = {id_: way.certain for id_, way in ways.items()}
    tree = draw_tree(net, ids, refs, reaches, certain, {end.id: end for end in ends})
    severity = worst(reaches[id_] for id_ in ids)
    return Trace(
        tuple(refs[id_] for id_ in ids), tuple(ends), down, severity, tree, unconfirmed, _hazards(store, net, ways)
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
    ways = {id_: _Way(id_ in ends and (net.end_severity(id_, None) or 0), True, True, 0, "", None) for id_ in start}
    passed = set()
    for here in net.order:
        passed.add(here)
        for hop in net.hops[here]:
            severity = (net.end_severity(hop.to, hop) or 0) if hop.to in ends else 0
            way = _Way(
                severity,
                ways[here].certain and hop.certain,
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
