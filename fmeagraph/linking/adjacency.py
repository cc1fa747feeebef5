"""Edges between numbered nodes, in a form that numpy can follow for many nodes at once."""

from collections.abc import Iterable

import numpy as np

from fmeagraph.text.batch_similarity import Ints

__all__ = ["Adjacency"]


class Adjacency:
    """The neighbours of the nodes 0 to ``size`` - 1."""

    def __init__(self, size: int, edges: Iterable[tuple[int, int]]) -> None:
        self.size = size
        self.edges = sorted(set(edges))
        sources, self._targets = np.array(self.edges, np.int64).reshape(-1, 2).T
        self.counts: Ints = np.bincount(sources, minlength=size)
        self._starts = np.cumsum(self.counts) - self.counts

    def of(self, node: int) -> list[int]:
        """List one node's neighbours."""
        return list(self._targets[self._starts[node] : self._starts[node] + self.counts[node]].tolist())

    def expand(self, nodes: Ints) -> tuple[Ints, Ints]:
        """List every neighbour of some nodes: first each one's place in ``nodes``, then the neighbours."""
        counts = self.counts[nodes]
        places = np.repeat(np.arange(len(nodes)), counts)
        offsets = np.arange(len(places)) - np.repeat(np.cumsum(counts) - counts, counts)
        return places, self._targets[self._starts[nodes][places] + offsets]

    def reversed(self) -> "Adjacency":
        """Return the same edges, turned round."""
        return Adjacency(self.size, ((target, source) for source, target in self.edges))

    def groups(self) -> list[list[int]]:
        """List each node's neighbours."""
        found: list[list[int]] = [[] for _ in range(self.size)]
        for source, target in self.edges:
            found[source].append(target)
        return found
