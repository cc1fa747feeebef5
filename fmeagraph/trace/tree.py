"""Lay out a trace as a tree.

Failures that confirmed links join are the same failure, so they share one line of the tree. A line that is reached
again is marked as a repeat, and what follows it is not drawn again.
"""

from collections.abc import Iterable, Mapping, Sequence

from fmeagraph.graph.components import connected_components
from fmeagraph.graph.net import Hop, Net, worst
from fmeagraph.model.ratings import Rating
from fmeagraph.model.results import Branch, Ref, TraceEnd

__all__ = ["draw_tree"]


class _Lines:
    """The lines of the tree. Each is identified by its head, which is its first failure in the net's order."""

    def __init__(
        self, net: Net, refs: Mapping[str, Ref], severities: Mapping[str, Rating | None], ends: Mapping[str, TraceEnd]
    ) -> None:
        self._net, self._refs = net, refs
        linked = [(id_, hop.to) for id_ in net.order for hop in net.hops[id_] if hop.link and hop.certain]
        self.members = connected_components(net.order, linked)
        """For each failure, all the failures on its line."""
        self.severity = {
            head: worst([ends[each].severity if each in ends else severities[each] for each in line])
            for head, line in self.members.items()
            if head == line[0]
        }
        self._height = _heights(net)

    def heads(self, failures: Iterable[str]) -> list[str]:
        """Return the heads of some failures' lines: the most severe first, and a long path before its shortcuts."""
        refs, severity, height = self._refs, self.severity, self._height
        found = {self.members[id_][0] for id_ in failures}
        return sorted(found, key=lambda id_: (-(severity[id_] or 0), -height[id_], refs[id_].file, refs[id_].row, id_))

    def next_lines(self, head: str) -> dict[str, Hop]:
        """Return the best hop to each line that follows a line: a certain hop, then one with no second failure."""
        line = self.members[head]
        hops = [hop for member in line for hop in self._net.hops[member] if self.members[hop.to] is not line]
        hops.sort(key=lambda hop: (hop.certain, not hop.condition))
        return {self.members[hop.to][0]: hop for hop in hops}


def _heights(net: Net) -> dict[str, int]:
    """Return the length of the longest path from each failure."""
    heights: dict[str, int] = {}
    for id_ in reversed(net.order):
        heights[id_] = 1 + max([0, *[heights.get(hop.to, 0) for hop in net.hops[id_]]])
    return heights


def draw_tree(
    net: Net,
    start: Sequence[str],
    refs: Mapping[str, Ref],
    severities: Mapping[str, Rating | None],
    certain: Mapping[str, bool],
    ends: Mapping[str, TraceEnd],
) -> tuple[Branch, ...]:
    """Return the lines of the tree, depth first and most severe first. ``severities`` are the propagated ones."""
    lines = _Lines(net, refs, severities, ends)
    branches: list[Branch] = []
    drawn: set[str] = set()
    stack = [(0, head, Hop(head)) for head in reversed(lines.heads(start))]
    while stack:
        depth, head, hop = stack.pop()
        if depth == 0 and head in drawn:
            continue
        members, following = lines.members[head], lines.next_lines(head)
        own_ends = [ends[each] for each in members if each in ends]
        branches.append(
            Branch(
                depth=depth,
                refs=tuple(refs[each] for each in members),
                rated=net.failures[head].severity,
                reaches=lines.severity[head],
                end=bool(own_ends),
                repeat=head in drawn and bool(following),
                certain=any(certain[each] for each in members),
                stops_short=own_ends[0].stops_short if own_ends else None,
                needs=hop.condition or None,
                suggested=not hop.certain,
            )
        )
        if head not in drawn:
            drawn.add(head)
            stack += [(depth + 1, each, following[each]) for each in reversed(lines.heads(following))]
    return tuple(branches)
