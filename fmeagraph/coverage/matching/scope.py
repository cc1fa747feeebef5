"""Choose which PFMEAs to search for a characteristic, using the item hierarchy and the map of documents."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import chain
from typing import NamedTuple

from fmeagraph.coverage.characteristics import DesignCharacteristic
from fmeagraph.model.registry import DESIGN_KINDS
from fmeagraph.structure.document_map import LIKELY, DocumentMap
from fmeagraph.structure.processes import Processes

__all__ = ["Scope", "ScopeFinder"]


class Scope(NamedTuple):
    """The PFMEAs to search for one characteristic. Each of the first three sets contains the one before it."""

    known: frozenset[str]
    """PFMEAs known to make the item, an assembly that contains it, or one of its parts."""
    own: frozenset[str]
    """PFMEAs that are known or likely to make one of those."""
    product: frozenset[str]
    """PFMEAs that make any part of the same product."""
    rejected: frozenset[str]
    """PFMEAs that, according to a user, are not under the characteristic's DFMEA."""


class ScopeFinder:
    """Finds each characteristic's scope. ``unplaced`` has the PFMEAs that are not known to belong to any product."""

    def __init__(self, processes: Processes, edges: DocumentMap) -> None:
        self._structure, self._edges = processes.structure, edges
        self._making: dict[str, set[str]] = defaultdict(set)
        for operation in processes.operations.values():
            for item in operation.makes:
                self._making[item].add(operation.step.document)
        self._under: dict[str, set[str]] = defaultdict(set)
        for pfmea in processes.companions:
            for upper in self._likely_above(pfmea):
                self._under[upper].add(pfmea)
        placed = set().union(*self._under.values(), *(v for k, v in self._making.items() if processes.is_product(k)))
        self.unplaced = frozenset(processes.companions.keys() - placed)
        self._cached_scope = cache(self._compute)
        self._product = cache(lambda uppers: frozenset().union(*(self._under.get(each, ()) for each in uppers)))

    def of(self, designed: DesignCharacteristic) -> Scope:
        """Return the PFMEAs to search for a characteristic."""
        return self._cached_scope(designed.item, frozenset(document.id for document, _ in designed.sources))

    def _likely_above(self, document: str) -> list[str]:
        return [upper for upper, edge in self._edges.get(document, {}).items() if edge.probability >= LIKELY]

    def _compute(self, item: str, sources: frozenset[str]) -> Scope:
        designs = self._dfmeas(item, sources)
        known = {pfmea for each in self._structure.lineage(item) for pfmea in self._making.get(each, ())}
        under = [(pfmea, self._edges[pfmea][each]) for each in designs for pfmea in self._under.get(each, ())]
        known.update(pfmea for pfmea, edge in under if edge.established and edge.direct)
        own = known.union(pfmea for pfmea, _ in under)
        product = self._product(frozenset(designs.union(*map(self._likely_above, designs))))
        rejected = self._rejected(chain(own, product, self.unplaced), designs)
        if rejected or not own <= product:
            product = (product | own) - rejected
        return Scope(frozenset(known - rejected), frozenset(own - rejected), product, rejected)

    def _dfmeas(self, item: str, sources: frozenset[str]) -> set[str]:
        """Return the DFMEAs among the sources. A list of characteristics is not on the map, so use its item's."""
        documents = self._structure.documents
        designs = {each for each in sources if documents[each].kind in DESIGN_KINDS}
        return designs or {each for each in self._structure.documents_of(item) if documents[each].kind in DESIGN_KINDS}

    def _rejected(self, pfmeas: Iterable[str], designs: set[str]) -> frozenset[str]:
        """Return the PFMEAs that users have rejected for every one of these DFMEAs."""
        decisions = self._structure.document_decisions
        if not decisions or not designs:
            return frozenset()
        return frozenset(
            pfmea
            for pfmea in pfmeas
            if all((pfmea, each) in decisions and not decisions[pfmea, each].accepted for each in designs)
        )
