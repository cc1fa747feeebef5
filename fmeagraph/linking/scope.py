"""A document, and the documents in which its failures may have counterparts."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fmeagraph.linking.adjacency import Adjacency
from fmeagraph.linking.failures import DocumentFailures
from fmeagraph.model.distances import distances
from fmeagraph.structure.relations import Relation

__all__ = ["Scope", "Upper"]


class Upper(NamedTuple):
    """A document in which counterparts are sought."""

    failures: DocumentFailures
    probability: float
    """That it stands above the lower document."""
    relations: Mapping[tuple[str, str], Relation]
    """What the structure says of each pair of a lower and an upper place."""
    beside: bool = False
    """It does not stand above as a whole, so only its related places count: a neighbour, or the document itself."""


class Scope:
    """The upper documents' failures are numbered in one run, in the order of ``uppers``.

    ``links`` are those among the upper documents, each as a lower and an upper failure's id.
    """

    def __init__(self, lower: DocumentFailures, uppers: Sequence[Upper], links: Iterable[tuple[str, str]] = ()) -> None:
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

    def joined(self, part: Callable[[DocumentFailures], NDArray[Any]]) -> NDArray[Any]:
        """Join one array of each upper document. Narrower tables are padded with zeros."""
        parts = [part(each.failures) for each in self.uppers]
        if len(parts) == 1:
            return parts[0]
        if parts[0].ndim > 1 and len({each.shape[1] for each in parts}) > 1:
            width = max(each.shape[1] for each in parts)
            parts = [np.pad(each, ((0, 0), (0, width - each.shape[1]))) for each in parts]
        return np.concatenate(parts)

    def numbered(self, part: Callable[[DocumentFailures], NDArray[Any]]) -> NDArray[Any]:
        """Join one array of group numbers from each upper document, so that no two documents share a number."""
        return np.asarray(self.joined(part) + np.array(self.starts)[self.document_of])

    @cached_property
    def onward(self) -> Adjacency:
        """What each upper failure leads to, in its own document."""
        edges = (
            (start + a, start + b)
            for start, each in zip(self.starts, self.uppers, strict=False)
            for a, b in each.failures.onward.edges
        )
        return Adjacency(len(self.failures), edges)

    @cached_property
    def back(self) -> Adjacency:
        """What leads to each upper failure, in its own document."""
        return self.onward.reversed()

    @cached_property
    def same(self) -> Adjacency:
        """For each upper failure, the others that links make one with it."""
        joined = defaultdict(list)
        for a, b in self._links:
            joined[a].append(b)
            joined[b].append(a)
        # Three steps join an effect, the mode above it, that mode's cause above, and their other lower wordings.
        near = {a: {c for b in ones for c in (b, *joined[b][:8])} - {a} for a, ones in joined.items()}
        return Adjacency(len(self.failures), ((a, b) for a, others in near.items() for b in others))

    @cached_property
    def reach(self) -> Adjacency:
        """All that each upper failure leads to, through any number of chains and links."""
        steps = dict(enumerate(self.onward.groups()))
        chained = {a: list(onward) for a, onward in steps.items()}
        for a, b in self._links:
            steps[a].append(b)
        same = self.same.groups()
        edges = ((a, d) for a in steps for b in (a, *same[a]) for c in chained[b] for d in (c, *distances(c, steps)))
        return Adjacency(len(self.failures), edges)
