"""A directed graph stored as numpy arrays, so that the neighbours of many nodes can be looked up at once."""

from collections.abc import Iterable

import numpy as np

from fmeagraph.text.batch_similarity import Ints

__all__ = ["Adjacency"]


class Adjacency:
    """Adjacency lists for the nodes 0 to ``size`` - 1."""

    def __init__(self, size: int, edges: Iterable[tuple[int, int]]) -> None:
        self.size = size
        self.edges = sorted(set(edges))
        sources, self._targets = np.array(self.edges, np.int64).reshape(-1, 2).T
        self.counts: Ints = np.bincount(sources, minlength=size)
        self._starts = np.cumsum(self.counts) - self.counts

    def of(self, node: int) -> list[int]:
        """Return one node's neighbours."""
        return list(self._targets[self._starts[node] : self._starts[node] + self.counts[node]].tolist())

    def expand(self, nodes: Ints) -> tuple[Ints, Ints]:
        """Return two parallel arrays with one entry per outgoing edge: the index in ``nodes``, and the neighbour."""
        counts = self.counts[nodes]
        indexes = np.repeat(np.arange(len(nodes)), counts)
        offsets = np.arange(len(indexes)) - np.repeat(np.cumsum(counts) - counts, counts)
        return indexes, self._targets[self._starts[nodes][indexes] + offsets]

    def reversed(self) -> "Adjacency":
        """Return the graph with every edge reversed."""
        return Adjacency(self.size, ((target, source) for source, target in self.edges))

    def groups(self) -> list[list[int]]:
        """Return the list of neighbours of every node."""
        found: list[list[int]] = [[] for _ in range(self.size)]
        for source, target in self.edges:
            found[source].append(target)
        return found
