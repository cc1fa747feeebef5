"""Group the failures that links join together."""

from collections import defaultdict
from collections.abc import Iterable

__all__ = ["connected_components"]


def connected_components(nodes: Iterable[str], edges: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    """Return the connected component of each node, as a list in the order of ``nodes``.

    Nodes in one component share one list. An edge may pass through a node that is not in ``nodes``.

    >>> connected_components("abc", [("c", "x"), ("x", "a")])
    {'a': ['a', 'c'], 'b': ['b'], 'c': ['a', 'c']}
    """
    # This does not use networkx because every trace runs it, and importing it makes the command 70% slower.
    neighbours = defaultdict(list)
    for one, other in edges:
        neighbours[one].append(other)
        neighbours[other].append(one)
    reached: dict[str, list[str]] = {}
    components = {}
    for node in nodes:
        if node not in reached:
            reached[node], stack = [], [node]
            while stack:
                for other in neighbours[stack.pop()]:
                    if other not in reached:
                        reached[other] = reached[node]
                        stack.append(other)
        reached[node].append(node)
        components[node] = reached[node]
    return components
