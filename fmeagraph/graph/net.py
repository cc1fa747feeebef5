"""Load the failures that can be reached from some starting failures, and propagate severities through them."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from operator import itemgetter
from typing import NamedTuple

from fmeagraph.graph.refs import load_failures
from fmeagraph.model.entries import split_causes
from fmeagraph.model.graph import Edge, EdgeKind, Failure, Graph
from fmeagraph.model.identity import key
from fmeagraph.model.links import Link, Status
from fmeagraph.model.ratings import Rating
from fmeagraph.model.registry import Kind
from fmeagraph.store import Store

__all__ = ["Hop", "Net", "worst"]


def worst(ratings: Iterable[Rating | None]) -> Rating | None:
    """Return the highest rating, or None if there is none."""
    highest = None
    for rating in ratings:
        if rating is not None and (highest is None or rating > highest):
            highest = rating
    return highest


EarlierRevision = tuple[str, Graph, Sequence[tuple[str, str]]]
"""A document's id, its graph at an earlier revision, and the (lower, upper) links that it has lost since then."""


class Hop(NamedTuple):
    """A move from one failure to the next, along a chain or across a link."""

    to: str
    severity: Rating | None = None
    link: Link | None = None
    condition: str = ""
    """A second failure that must also occur, if there is one."""

    @property
    def certain(self) -> bool:
        """Return False if the hop crosses a link that is not confirmed."""
        return self.link is None or self.link.status == Status.LINKED


class Net:
    """The part of the failure net that can be reached from ``start``: up to the effects, or ``down`` to the causes.

    With ``suggested``, unconfirmed links are followed too. With ``earlier``, one document is at an earlier revision.
    """

    def __init__(
        self,
        store: Store,
        start: Collection[str],
        *,
        down: bool = False,
        suggested: bool = False,
        earlier: EarlierRevision | None = None,
    ) -> None:
        statuses = (Status.LINKED, Status.SUGGESTED, Status.SUSPECT) if suggested else (Status.LINKED,)
        edges, links = store.reach(start, statuses, down=down)
        pairs = [(edge.source, edge.target) for edge in edges] + [(link.lower, link.upper) for link in links]
        self.failures = load_failures(store, set(start).union(*pairs))
        if earlier:
            edges = self._use_earlier_revision(edges, earlier)
        self.hazards = [] if down else _links_to_hazards(store, links)
        """The links into a hazard analysis. They are not followed, because it has its own severity scale."""
        if self.hazards:
            skipped = {link.id for link in self.hazards}
            links = [link for link in links if link.id not in skipped]
        self.hops = _hops(self.failures, edges, links, down)
        self._skip_cause_lists(start, down)
        self.order, self.cyclic = _topological_order(sorted(start), self.hops)
        """``order`` has each failure before those that it leads to, except within a cycle."""
        self._cycles = _cycles({id_: self.hops[id_] for id_ in self.order}) if self.cyclic else {}
        self.ends = [id_ for id_ in self.order if not self.hops[id_]] + self._closed_cycle_ends()
        """The failures that lead nowhere, and one failure from each cycle that has no exit."""

    def _use_earlier_revision(self, edges: Sequence[Edge], earlier: EarlierRevision) -> list[Edge]:
        """Add the earlier revision's failures, and return the edges with its chains in place of the current ones."""
        document, graph, lost_links = earlier
        kept = [edge for edge in edges if self.failures[edge.source].document != document]
        self.failures |= {node.id: node for node in graph.nodes if isinstance(node, Failure)}
        kept += [edge for edge in graph.edges if edge.kind == EdgeKind.LEADS_TO]
        return kept + [Edge(EdgeKind.LEADS_TO, lower, upper) for lower, upper in lost_links]

    def _skip_cause_lists(self, start: Collection[str], down: bool) -> None:
        """Connect each cause that is listed in a cell directly to the mode. Keep the cell if anything else uses it."""
        cells = {id_: set(map(key, split_causes(f.text))) for id_, f in self.failures.items() if f.is_cause_list}
        if not cells:
            return
        before = dict(self.hops)

        def is_entry(failure: str, cell: str, hop: Hop) -> bool:
            return not hop.link and key(self.failures[failure].text) in cells[cell]

        def bypass(source: str, hop: Hop) -> list[Hop]:
            """Return the hops that replace this one."""
            cell = hop.to
            if cell not in cells or hop.link:
                return [hop]
            if not down:
                return before[cell] if is_entry(source, cell, hop) and before[cell] else [hop]
            direct = [hop._replace(to=each.to) for each in before[cell] if is_entry(each.to, cell, each)]
            return direct if direct and not self.hops[cell] else [*direct, hop]

        if down:
            for cell in cells.keys() - set(start):
                self.hops[cell] = [hop for hop in before[cell] if not is_entry(hop.to, cell, hop)]
        for source, hops in before.items():
            if any(hop.to in cells for hop in hops):
                self.hops[source] = [each for hop in self.hops[source] for each in bypass(source, hop)]

    def cycles(self) -> set[frozenset[str]]:
        """Return the failure ids of each cycle."""
        return set(self._cycles.values())

    def _closed_cycle_ends(self) -> list[str]:
        """Return the last failure of each cycle that has no exit."""
        closed = [cycle for cycle in self.cycles() if all(hop.to in cycle for id_ in cycle for hop in self.hops[id_])]
        position = {id_: index for index, id_ in enumerate(self.order)} if closed else {}
        return sorted(max(cycle, key=position.__getitem__) for cycle in closed)

    def on_cycle(self, failure: str) -> bool:
        """Return whether a failure is part of a cycle."""
        return failure in self._cycles

    def end_severity(self, end: str, hop: Hop | None) -> Rating | None:
        """Return an end's severity in the chain that reaches it. For a cycle, return its highest severity."""
        if end in self._cycles:
            return worst(self.failures[each].severity for each in self._cycles[end])
        return hop.severity if hop and hop.severity is not None else self.failures[end].severity

    def propagated_severities(self, include: Callable[[Failure], bool] | None = None) -> dict[str, Rating | None]:
        """Return each failure's propagated severity: the highest among the ends that it leads to.

        If ``include`` is given, only the ends that it accepts are counted.
        """
        ends = set(self.ends)
        counted = ends if include is None else {end for end in ends if include(self.failures[end])}
        found = {end: self.end_severity(end, None) if end in counted else None for end in ends}
        first_member = {self._cycles[id_]: id_ for id_ in reversed(self.order) if id_ in self._cycles}
        for id_ in reversed(self.order):
            # Compute a cycle once, at its first member. In reverse order, all that follows the cycle is known by then.
            cycle = self._cycles.get(id_)
            if id_ in ends or (cycle and first_member[cycle] != id_):
                continue
            hops = [hop for member in cycle for hop in self.hops[member]] if cycle else self.hops[id_]
            found[id_] = severity = worst(
                [self.end_severity(hop.to, hop) if hop.to in counted else found.get(hop.to) for hop in hops]
            )
            if cycle:
                found.update(dict.fromkeys(cycle, severity))
        return found


def _links_to_hazards(store: Store, links: Sequence[Link]) -> list[Link]:
    """Return the links that lead into a hazard analysis from another document."""
    documents = store.documents({link.upper_document for link in links})
    analyses = {each.id for each in documents if each.kind is Kind.HAZARD}
    return [link for link in links if link.upper_document in analyses and link.upper_document != link.lower_document]


def _hops(ids: Iterable[str], edges: Sequence[Edge], links: Sequence[Link], down: bool) -> dict[str, list[Hop]]:
    """Return the hops from each failure, in order of id."""
    across_links = [(link.lower, link.upper, None, link, "") for link in links]
    along_chains = [(edge.source, edge.target, edge.severity, None, edge.condition) for edge in edges]
    hops: dict[str, list[Hop]] = {id_: [] for id_ in ids}
    for lower, upper, severity, link, condition in sorted([*across_links, *along_chains], key=itemgetter(0, 1)):
        if lower in hops and upper in hops:  # One end of a suspect link may no longer exist.
            hops[upper if down else lower].append(Hop(lower if down else upper, severity, link, condition))
    return hops


def _topological_order(start: Sequence[str], hops: Mapping[str, Sequence[Hop]]) -> tuple[list[str], bool]:
    """Return the failures in reverse depth-first post-order, and whether there is a cycle."""
    # This does not use networkx because every trace runs it: importing it makes the command 70% slower, and
    # its search is at least four times slower. It does not use recursion because a chain can be very deep.
    order: list[str] = []
    finished: dict[str, bool] = {}
    cyclic = False
    stack = [("", iter([Hop(id_) for id_ in start if id_ in hops]))]  # A dummy root, which leads to each start.
    while stack:
        current, remaining = stack[-1]
        hop = next(remaining, None)
        if hop is None:
            finished[current] = True
            order.append(stack.pop()[0])
        elif hop.to not in finished:
            finished[hop.to] = False
            stack.append((hop.to, iter(hops[hop.to])))
        elif not finished[hop.to]:
            cyclic = True
    order.pop()  # The dummy root.
    return order[::-1], cyclic


def _cycles(hops: Mapping[str, Sequence[Hop]]) -> dict[str, frozenset[str]]:
    """Return the strongly connected component of each failure that is on a cycle."""
    import networkx

    graph = networkx.DiGraph([(source, hop.to) for source, onward in hops.items() for hop in onward])
    cycles = [frozenset(members) for members in networkx.strongly_connected_components(graph) if len(members) > 1]
    return {member: cycle for cycle in cycles for member in cycle}
