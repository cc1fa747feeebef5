"""Trace failures up to their end effects, or down to their root causes."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from fmeagraph.graph.net import Hop, Net, worst
from fmeagraph.graph.refs import Refs, main_role, ref_fields
from fmeagraph.linking.links import describe_links
from fmeagraph.model.graph import Failure, Role
from fmeagraph.model.links import CANDIDATE, Link, Status
from fmeagraph.model.ratings import Rating
from fmeagraph.model.results import FailureLink, Ref, Trace, TraceEnd
from fmeagraph.store import Store
from fmeagraph.structure.document_map import STOP_REASONS
from fmeagraph.trace.tree import draw_tree

__all__ = ["trace"]

_MAX_CANDIDATES_SHOWN = 3
_MIN_CANDIDATE_SCORE_DOWN = 0.1  # A root cause normally has nothing below it, so weak candidates would be noise.
_MAX_UNCONFIRMED_PROBABILITY = 0.99  # Only a path with no unconfirmed link has a probability of 1.


class _Route(NamedTuple):
    """The best route found to a failure."""

    severity: Rating
    probability: float
    unconditional: bool
    """It needs no second failure."""
    length: int
    previous: str
    hop: Hop | None

    def is_better_than(self, other: "_Route") -> bool:
        """Compare by severity, then probability, then being unconditional, and then length."""
        return self[:4] > other[:4]


class _EndRoute(NamedTuple):
    """The whole route to one end of a trace, before its links are described."""

    path: list[str]
    conditions: tuple[str, ...]
    stops_short: str | None
    unconfirmed: list[Link]
    candidates: list[Link]


class _Walk:
    """The best route from the starting failures to each failure that they reach."""

    def __init__(self, store: Store, start: Sequence[str], down: bool, suggested: bool) -> None:
        self._store, self._down = store, down
        self.net = Net(store, start, down=down, suggested=suggested)
        self.severities = (
            Net(store, self.net.order, suggested=suggested) if down else self.net
        ).propagated_severities()
        self.routes = _best_routes(self.net, start, down)
        self.refs = _refs(store, self.net, self.routes, down)
        self.unconfirmed: dict[str, list[Link]] = defaultdict(list)
        """The suggested, suspect and candidate links that lead on from each failure."""
        for link in store.links_at(self.net.order):
            source = link.upper if down else link.lower
            if link.status in (Status.SUGGESTED, Status.SUSPECT, CANDIDATE) and source in self.routes:
                self.unconfirmed[source].append(link)

    def ends(self, exclude: Collection[str] = ()) -> tuple[TraceEnd, ...]:
        """Describe the ends of the trace, the most severe first."""
        net, ids = self.net, [end for end in self.net.ends if end not in exclude]
        stop_reasons = self._store.entries(STOP_REASONS, {net.failures[end].document for end in ids})
        routes = [self._end_route(end, stop_reasons) for end in ids]
        # Describe the links of all the ends together, so that the store is read only once.
        links = list({link.id: link for each in routes for link in (*each.unconfirmed, *each.candidates)}.values())
        descriptions = {link.id: link for link in describe_links(self._store, links)} if links else {}
        ends = [self._describe(each, descriptions) for each in routes]
        return tuple(sorted(ends, key=lambda e: (-(e.severity or 0), e.stops_short is not None, e.file, e.row, e.id)))

    def _end_route(self, end: str, stop_reasons: Mapping[str, str]) -> _EndRoute:
        path = _path_to(end, self.routes)
        hops = [hop for id_ in path if (hop := self.routes[id_].hop)]
        stops_short = _stops_short(self.net, self.net.failures[end], stop_reasons, self._down)
        return _EndRoute(
            path=path,
            conditions=tuple(hop.condition for hop in hops if hop.condition),
            stops_short=stops_short,
            unconfirmed=[hop.link for hop in hops if hop.link and not hop.certain],
            candidates=self._candidates(end) if stops_short or self._down else [],
        )

    def _describe(self, route: _EndRoute, links: Mapping[str, FailureLink]) -> TraceEnd:
        end = route.path[-1]
        return TraceEnd(
            **ref_fields(self.refs[end]),
            severity=self.severities[end] if self._down else self.net.end_severity(end, self.routes[end].hop),
            path=tuple(self.refs[id_] for id_ in route.path),
            stops_short=route.stops_short,
            certain=not route.unconfirmed,
            needs=route.conditions,
            rests_on=tuple(links[link.id] for link in route.unconfirmed),
            candidates=tuple(links[link.id] for link in route.candidates),
        )

    def _candidates(self, end: str) -> list[Link]:
        """Return the best unconfirmed links that could continue the chain from an end."""
        links = list(self.unconfirmed.get(end, ()))
        # Going up, the chain could also continue from the mode before the end, unless that already has a link.
        mode = self.routes[end].previous
        if mode and not self._down and not any(hop.link for hop in self.net.hops[mode]):
            links += self.unconfirmed.get(mode, ())
        threshold = _MIN_CANDIDATE_SCORE_DOWN if self._down else 0
        links = [each for each in links if each.status != Status.SUSPECT and each.score >= threshold]
        return sorted(links, key=lambda link: (-link.score, link.id))[:_MAX_CANDIDATES_SHOWN]


def trace(store: Store, start: Sequence[Failure], *, down: bool = False, suggested: bool = False) -> Trace:
    """Trace some failures. A trace never changes direction, so a shared effect does not lead into a sibling part."""
    ids = [failure.id for failure in start]
    walk = _Walk(store, ids, down, suggested)
    ends = walk.ends()
    not_followed = 0
    if not suggested:
        not_followed = sum(link.status != CANDIDATE for links in walk.unconfirmed.values() for link in links)
    certain = {id_: route.probability == 1 for id_, route in walk.routes.items()}
    return Trace(
        start=tuple(walk.refs[id_] for id_ in ids),
        ends=ends,
        down=down,
        severity=worst(walk.severities[id_] for id_ in ids),
        tree=draw_tree(walk.net, ids, walk.refs, walk.severities, certain, {end.id: end for end in ends}),
        unconfirmed=not_followed,
        hazards=_hazards(store, walk.net, walk.routes),
        likely=_Walk(store, ids, down, suggested=True).ends(exclude=walk.routes) if not_followed else (),
    )


def _hazards(store: Store, net: Net, reached: Collection[str]) -> tuple[Ref, ...]:
    """Return the hazards that the reached failures are linked to, directly or through a hazard's cause."""
    if not net.hazards:
        return ()
    linked = {link.upper for link in net.hazards if link.lower in reached and link.upper in net.failures}
    through_causes = [hop.to for id_ in linked if Role.MODE not in net.failures[id_].roles for hop in net.hops[id_]]
    found = [net.failures[id_] for id_ in sorted({*linked, *through_causes}) if Role.MODE in net.failures[id_].roles]
    refs = Refs(store, (each.document for each in found))
    return tuple(refs.of(each) for each in found)


def _best_routes(net: Net, start: Sequence[str], down: bool) -> dict[str, _Route]:
    """Find the best route to each failure. A hop back to a visited failure closes a cycle, and is skipped."""
    ends = set() if down else set(net.ends)

    def severity(failure: str, hop: Hop | None) -> Rating:
        return (net.end_severity(failure, hop) or 0) if failure in ends else 0

    routes = {id_: _Route(severity(id_, None), 1, True, 0, "", None) for id_ in start}
    visited = set()
    for source in net.order:
        visited.add(source)
        before = routes[source]
        for hop in net.hops[source]:
            probability = min(hop.link.score, _MAX_UNCONFIRMED_PROBABILITY) if hop.link and not hop.certain else 1
            route = _Route(
                severity(hop.to, hop),
                before.probability * probability,
                before.unconditional and not hop.condition,
                before.length + 1,
                source,
                hop,
            )
            if hop.to not in visited and (hop.to not in routes or route.is_better_than(routes[hop.to])):
                routes[hop.to] = route
    return routes


def _refs(store: Store, net: Net, routes: Mapping[str, _Route], down: bool) -> dict[str, Ref]:
    """Return a ref for each failure, in the role that it has on its route."""
    all_refs = Refs(store, (failure.document for failure in net.failures.values()))
    refs: dict[str, Ref] = {}
    first, last = (Role.EFFECT, Role.CAUSE) if down else (Role.CAUSE, Role.EFFECT)
    for id_ in net.order:
        route, failure = routes[id_], net.failures[id_]
        if route.hop is None:
            role = main_role(failure)
        elif route.hop.link:
            role = route.hop.link.lower_role if down else route.hop.link.upper_role
        else:
            role = Role.MODE if refs[route.previous].role == first else last
        refs[id_] = all_refs.of(failure, role)
    return refs


def _path_to(end: str, routes: Mapping[str, _Route]) -> list[str]:
    """Return the ids of the failures on the best route, from the start to an end."""
    path = [end]
    while previous := routes[path[-1]].previous:
        path.append(previous)
    return path[::-1]


def _stops_short(net: Net, end: Failure, stop_reasons: Mapping[str, str], down: bool) -> str | None:
    """Return why a chain stops short at this end, or None if it is complete."""
    # The trace and root-causes queries in queries/ return these same sentences.
    if net.on_cycle(end.id):
        return "the chain loops back on itself"
    if down:
        return None if Role.CAUSE in end.roles else "no cause is recorded"
    return stop_reasons.get(end.document) if Role.EFFECT in end.roles else "no effect is recorded"
