"""Combine a document with the upper documents that it is scored against."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from fmeagraph.linking.adjacency import Adjacency
from fmeagraph.linking.failures import DocumentFailures
from fmeagraph.structure.relations import Relation

__all__ = ["Scope", "UpperDocument"]

_MAX_INDIRECT_LINKS = 8  # How many of a linked failure's own links are followed.


class UpperDocument(NamedTuple):
    """A document that is searched for the upper ends of links."""

    failures: DocumentFailures
    probability: float
    """The probability that it is above the lower document."""
    relations: Mapping[tuple[str, str], Relation]
    """The relation from the structure for each pair of a lower and an upper item or step."""
    related_places_only: bool = False
    """True for a neighbour or the lower document itself. It is not above, so only related items and steps count."""


class Scope:
    """A lower document and its upper documents. The upper failures are numbered consecutively across ``uppers``.

    ``links`` are the links among the upper documents, as pairs of a lower and an upper failure id.
    """

    def __init__(
        self, lower: DocumentFailures, uppers: Sequence[UpperDocument], links: Iterable[tuple[str, str]] = ()
    ) -> None:
        self.lower, self.uppers = lower, uppers
        sizes = [len(each.failures.failures) for each in uppers]
        self.starts = [0, *accumulate(sizes)]
        self.document_of = np.repeat(np.arange(len(uppers)), sizes)
        self.failures = [failure for each in uppers for failure in each.failures.failures]
        self.words = [words for each in uppers for words in each.failures.words]
        self.index = {failure.id: index for index, failure in enumerate(self.failures)}
        self._links = [(self.index[a], self.index[b]) for a, b in links if a in self.index and b in self.index]
        self.linked_upward = {lower for lower, _ in self._links}
        self.linked_from_below = sorted({upper for _, upper in self._links})
        self.senses = [sense for each in uppers for sense in each.failures.texts.senses]

    def concatenate(self, part: Callable[[DocumentFailures], NDArray[Any]]) -> NDArray[Any]:
        """Concatenate one array from each upper document. Narrower tables are padded with zeros."""
        parts = [part(each.failures) for each in self.uppers]
        if len(parts) == 1:
            return parts[0]
        if parts[0].ndim > 1 and len({each.shape[1] for each in parts}) > 1:
            width = max(each.shape[1] for each in parts)
            parts = [np.pad(each, ((0, 0), (0, width - each.shape[1]))) for each in parts]
        return np.concatenate(parts)

    def concatenate_ids(self, part: Callable[[DocumentFailures], NDArray[Any]]) -> NDArray[Any]:
        """Concatenate one array of ids from each upper document, offset so that no two documents share an id."""
        return np.asarray(self.concatenate(part) + np.array(self.starts)[self.document_of])

    @cached_property
    def successors(self) -> Adjacency:
        """Return what each upper failure leads to within its own document."""
        edges = (
            (start + a, start + b)
            for start, each in zip(self.starts, self.uppers, strict=False)
            for a, b in each.failures.successors.edges
        )
        return Adjacency(len(self.failures), edges)

    @cached_property
    def predecessors(self) -> Adjacency:
        """Return what leads to each upper failure within its own document."""
        return self.successors.reversed()

    @cached_property
    def equivalents(self) -> Adjacency:
        """Return, for each upper failure, the other failures that one or two links join to it."""
        joined = defaultdict(list)
        for a, b in self._links:
            joined[a].append(b)
            joined[b].append(a)
        # Two links are enough to join an effect, the mode above it, and the cause above that mode.
        near = {a: {c for b in ones for c in (b, *joined[b][:_MAX_INDIRECT_LINKS])} - {a} for a, ones in joined.items()}
        return Adjacency(len(self.failures), ((a, b) for a, others in near.items() for b in others))

    @cached_property
    def reachable(self) -> Adjacency:
        """Return everything that each upper failure leads to, through any number of chains and links."""
        graph: nx.DiGraph[int] = nx.DiGraph()
        graph.add_edges_from([*self.successors.edges, *self._links])
        downstream = {
            effect: {effect, *nx.descendants(graph, effect)} for effect in {b for _, b in self.successors.edges}
        }
        successors = self.successors.groups()
        edges = (
            (failure, reached)
            for failure, equivalents in enumerate(self.equivalents.groups())
            for start in (failure, *equivalents)
            for effect in successors[start]
            for reached in downstream[effect]
        )
        return Adjacency(len(self.failures), edges)
