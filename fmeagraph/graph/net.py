"""The part of the failure net that a walk reached, and the severities that propagate through it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple

from fmeagraph.graph.refs import failures
from fmeagraph.model.documents import Kind
from fmeagraph.model.entries import split_causes
from fmeagraph.model.graph import Edge, EdgeKind, Failure, Graph
from fmeagraph.model.identity import key
from fmeagraph.model.links import Link, Status
from fmeagraph.model.ratings import Rating
from fmeagraph.store import Store

__all__ = ["Hop", "Net", "worst"]


def worst(ratings: Iterable[Rating | None]) -> Rating | None:
    """The highest rating, if any is given."""
    highest = None
    for rating in ratings:
        if rating is not None and (highest is None or rating > highest):
            highest = rating
    return highest


Earlier = tuple[str, Graph, Sequence[tuple[str, str]]]
"""A document, the graph that it once had, and the links that it has lost since: for walking the net as it was."""


class Hop(NamedTuple):
    """One step along a chain, or across a link."""

    to: str
    severity: Rating | None = None
    link: Link | None = None
    condition: str = ""

    @property
    def certain(self) -> bool:
        return self.link is None or self.link.status == Status.LINKED


class Net:
    """``order`` has every failure before those that it leads to, as far as cycles allow. ``ends`` lead nowhere."""

    def __init__(
        self,
        store: Store,
        start: Collection[str],
        *,
        down: bool = False,
        suggested: bool = False,
        earlier: Earlier | None = None,
    ) -> None:
        statuses = (Status.LINKED, Status.SUGGESTED, Status.SUSPECT) if suggested else (Status.LINKED,)
        edges, links = store.reach(start, statuses, down=down)
        ends = [(edge.source, edge.target) for edge in edges] + [(link.lower, link.upper) for link in links]
        self.failures = failures(store, set(start).union(*ends))
        if earlier:
            edges = self._as_it_was(edges, earlier)
        # A hazard's severity is on a scale of its own, so a walk up notes the hazard and does not go into it.
        documents = [] if down else store.documents({link.upper_document for link in links})
        hazardous = {each.id for each in documents if each.kind is Kind.HAZARD}
        self.hazards = [
            link for link in links if link.upper_document in hazardous and link.upper_document != link.lower_document
        ]
        noted = {link.id for link in self.hazards}
        steps = [(link.lower, link.upper, None, link, "") for link in links if link.id not in noted]
        chained = [(edge.source, edge.target, edge.severity, None, edge.condition) for edge in edges]
        self.hops: dict[str, list[Hop]] = {id_: [] for id_ in self.failures}
        for lower, upper, severity, link, condition in sorted([*steps, *chained], key=itemgetter(0, 1)):
            if lower in self.hops and upper in self.hops:  # A suspect link may have lost an end.
                self.hops[upper if down else lower].append(Hop(lower if down else upper, severity, link, condition))
        self._skip_cause_lists(set(start), down)
        self.order, self.cyclic = _depth_first(sorted(start), self.hops)
        self._loops = _loops({id_: self.hops[id_] for id_ in self.order}) if self.cyclic else {}
        self.ends = [id_ for id_ in self.order if not self.hops[id_]] + self._loop_ends()

    def _skip_cause_lists(self, start: Collection[str], down: bool) -> None:
        """Step straight between a cell's entries and its mode. The cell stays where something else leads to it."""
        cells = {id_: set(map(key, split_causes(f.text))) for id_, f in self.failures.items() if f.is_cause_list}
        if not cells:
            return

        def is_entry(failure: str, cell: str, hop: Hop) -> bool:
            return not hop.link and key(self.failures[failure].text) in cells[cell]

        before = dict(self.hops)
        if down:
            for cell in cells.keys() - start:
                self.hops[cell] = [hop for hop in before[cell] if not is_entry(hop.to, cell, hop)]
        for here in (id_ for id_, hops in before.items() if any(hop.to in cells for hop in hops)):
            onward = []
            for hop in self.hops[here]:
                if hop.to not in cells or hop.link:
                    onward.append(hop)
                elif down:
                    entries = [each.to for each in before[hop.to] if is_entry(each.to, hop.to, each)]
                    onward += [hop._replace(to=each) for each in entries] + [hop] * (
                        entries == [] or bool(self.hops[hop.to])
                    )
                else:
                    onward += before[hop.to] if is_entry(here, hop.to, hop) and before[hop.to] else [hop]
            self.hops[here] = onward

    def _as_it_was(self, edges: Sequence[Edge], earlier: Earlier) -> list[Edge]:
        document, graph, lost = earlier
        kept = [edge for edge in edges if self.failures[edge.source].document != document]
        self.failures |= {node.id: node for node in graph.nodes if isinstance(node, Failure)}
        kept += [edge for edge in graph.edges if edge.kind == EdgeKind.LEADS_TO]
        return kept + [Edge(EdgeKind.LEADS_TO, lower, upper) for lower, upper in lost]

    def loops(self) -> set[frozenset[str]]:
        """The failures of each cycle."""
        return set(self._loops.values())

    def _loop_ends(self) -> list[str]:
        """A cycle with no way out is an end too: the failure at which it closes."""
        closed = [
            loop for loop in set(self._loops.values()) if all(h.to in loop for each in loop for h in self.hops[each])
        ]
        place = {id_: index for index, id_ in enumerate(self.order)} if closed else {}
        return sorted(max(loop, key=place.__getitem__) for loop in closed)

    def on_loop(self, failure: str) -> bool:
        return failure in self._loops

    def end_severity(self, end: str, hop: Hop | None) -> Rating | None:
        """An end's rating in the chain by which it is reached."""
        if end in self._loops:
            return worst(self.failures[each].severity for each in self._loops[end])
        return hop.severity if hop and hop.severity is not None else self.failures[end].severity

    def reaches(self, counts: Callable[[Failure], bool] | None = None) -> dict[str, Rating | None]:
        """Each failure's propagated severity: the highest among the ends that it leads to, or those that count."""
        ends = set(self.ends)
        rated = ends if counts is None else {end for end in ends if counts(self.failures[end])}
        found = {end: self.end_severity(end, None) if end in rated else None for end in ends}
        first = {self._loops[id_]: id_ for id_ in reversed(self.order) if id_ in self._loops}
        for id_ in reversed(self.order):
            # In reverse order, a cycle's first member comes last, by when all that follows the cycle is known.
            loop = self._loops.get(id_)
            if id_ in ends or (loop and first[loop] != id_):
                continue
            hops = [hop for member in loop for hop in self.hops[member]] if loop else self.hops[id_]
            found[id_] = severity = worst(
                [self.end_severity(hop.to, hop) if hop.to in rated else found.get(hop.to) for hop in hops]
            )
            if loop:
                found.update(dict.fromkeys(loop, severity))
        return found


def _depth_first(start: Sequence[str], hops: Mapping[str, Sequence[Hop]]) -> tuple[list[str], bool]:
    """Reverse post-order, and whether there is a cycle. No recursion: a chain may be very deep."""
    order: list[str] = []
    done: dict[str, bool] = {}
    cyclic = False
    stack = [("", iter([Hop(id_) for id_ in start if id_ in hops]))]
    while stack:
        here, onward = stack[-1]
        hop = next(onward, None)
        if hop is None:
            done[here] = True
            order.append(stack.pop()[0])
        elif hop.to not in done:
            done[hop.to] = False
            stack.append((hop.to, iter(hops[hop.to])))
        elif not done[hop.to]:
            cyclic = True
    return order[-2::-1], cyclic


def _loops(hops: Mapping[str, Sequence[Hop]]) -> dict[str, frozenset[str]]:
    """For each failure on a cycle, all those that share it."""
    import networkx

    graph = networkx.DiGraph([(here, hop.to) for here, onward in hops.items() for hop in onward])
    loops = [frozenset(members) for members in networkx.strongly_connected_components(graph) if len(members) > 1]
    return {member: loop for loop in loops for member in loop}
