"""Lays a trace out as a tree. Linked failures are one failure, so they share a line; each line is drawn out once."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from fmeagraph.graph.net import Hop, Net, worst
from fmeagraph.model.ratings import Rating
from fmeagraph.model.results import Branch, Ref, TraceEnd

__all__ = ["draw_tree"]


def _lines(net: Net) -> dict[str, list[str]]:
    """For each failure, those that confirmed links make it one with, in the order of the walk."""
    joined = defaultdict(list)
    for here in net.order:
        for hop in net.hops[here]:
            if hop.link and hop.certain:
                joined[here].append(hop.to)
                joined[hop.to].append(here)
    place = {id_: index for index, id_ in enumerate(net.order)}
    lines: dict[str, list[str]] = {}
    for id_ in net.order:
        if id_ not in lines:
            line = lines[id_] = [id_]
            for member in line:
                for other in joined[member]:
                    if other not in lines:
                        lines[other] = line
                        line.append(other)
            line.sort(key=place.__getitem__)
    return lines


def draw_tree(
    net: Net,
    start: Sequence[str],
    refs: Mapping[str, Ref],
    reaches: Mapping[str, Rating | None],
    certain: Mapping[str, bool],
    ends: Mapping[str, TraceEnd],
) -> tuple[Branch, ...]:
    """The lines, depth first and worst first."""
    lines = _lines(net)
    height: dict[str, int] = {}
    for id_ in reversed(net.order):
        height[id_] = 1 + max([0, *[height.get(hop.to, 0) for hop in net.hops[id_]]])

    severity = {
        head: worst([ends[each].severity if each in ends else reaches[each] for each in line])
        for head, line in lines.items()
        if head == line[0]
    }

    def heads(ids: Sequence[str]) -> list[str]:
        """Last first, for the stack. The longest way comes before its short cuts."""
        found = {lines[id_][0] for id_ in ids}
        return sorted(found, key=lambda h: (-(severity[h] or 0), -height[h], refs[h].file, refs[h].row, h))[::-1]

    branches: list[Branch] = []
    drawn: set[str] = set()
    stack = [(0, head, Hop(head)) for head in heads(start)]
    while stack:
        depth, head, way = stack.pop()
        line = lines[head]
        hops = [hop for member in line for hop in net.hops[member] if lines[hop.to] is not line]
        onward = [hop.to for hop in hops]
        # A step that is sure, and needs no second failure, outweighs another to the same place.
        ways = {lines[hop.to][0]: hop for hop in sorted(hops, key=lambda hop: (hop.certain, not hop.condition))}
        repeat = head in drawn and bool(onward)
        if depth or head not in drawn:
            short = next((ends[each].stops_short for each in line if each in ends), None)
            is_end, sure = any(each in ends for each in line), any(certain[each] for each in line)
            shown = tuple(refs[each] for each in line)
            rated = net.failures[head].severity
            branches.append(
                Branch(
                    depth,
                    shown,
                    rated,
                    severity[head],
                    is_end,
                    repeat,
                    sure,
                    short,
                    way.condition or None,
                    not way.certain,
                )
            )
        if head not in drawn:
            drawn.add(head)
            stack += [(depth + 1, each, ways[each]) for each in heads(onward)]
    return tuple(branches)
