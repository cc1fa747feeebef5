"""Decide in which PFMEAs to seek a characteristic, from the item hierarchy and the map of documents."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

from fmeagraph.coverage.characteristics import Designed
from fmeagraph.model.documents import DESIGN_KINDS
from fmeagraph.structure.document_map import LIKELY, DocumentMap
from fmeagraph.structure.processes import Processes

__all__ = ["Scope", "Scopes"]


class Scope(NamedTuple):
    """The PFMEAs of one characteristic. Each of the first three sets holds the one before it."""

    known: frozenset[str]
    """They are known to make the item, an assembly that holds it, or one of its parts."""
    own: frozenset[str]
    """They probably do."""
    product: frozenset[str]
    """They make some part of the same product."""
    refused: frozenset[str]
    """A person has said that they do not stand under the characteristic's DFMEA."""


class Scopes:
    """``unplaced`` are the PFMEAs that are not known to belong to any product."""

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
        self._of = cache(self._work_out)
        self._product = cache(lambda uppers: frozenset().union(*(self._under.get(each, ()) for each in uppers)))

    def of(self, designed: Designed) -> Scope:
        """Look up the PFMEAs of a characteristic."""
        return self._of(designed.item, frozenset(document.id for document, _ in designed.sources))

    def _likely_above(self, document: str) -> list[str]:
        return [upper for upper, edge in self._edges.get(document, {}).items() if edge.probability >= LIKELY]

    def _work_out(self, item: str, sources: frozenset[str]) -> Scope:
        structure = self._structure
        # A list of characteristics is not on the map, so the DFMEAs that name its item stand in for it.
        designs = {each for each in sources if structure.documents[each].kind in DESIGN_KINDS}
        designs = designs or {e for e in structure.documents_of(item) if structure.documents[e].kind in DESIGN_KINDS}
        known = {pfmea for each in structure.lineage(item) for pfmea in self._making.get(each, ())}
        under = [(pfmea, self._edges[pfmea][each]) for each in designs for pfmea in self._under.get(each, ())]
        known.update(pfmea for pfmea, edge in under if edge.established and edge.direct)
        own = known.union(pfmea for pfmea, _ in under)
        product = self._product(frozenset(designs.union(*map(self._likely_above, designs))))
        decisions = structure.document_decisions
        refused = frozenset(
            pfmea
            for pfmea in (*own, *product, *self.unplaced)
            if decisions and designs
            if all((pfmea, each) in decisions and not decisions[pfmea, each].accepted for each in designs)
        )
        if refused or not own <= product:
            product = (product | own) - refused
        return Scope(frozenset(known - refused), frozenset(own - refused), product, refused)
