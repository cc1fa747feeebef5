"""Joins each PFMEA to its flow and its control plan, to learn what each step makes and which machine it uses."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from fmeagraph.model.documents import Kind
from fmeagraph.model.graph import Step
from fmeagraph.structure.flows_and_plans import Companion, find_companions
from fmeagraph.structure.hierarchy import Structure

__all__ = ["Operation", "Processes"]

_PROCESS_KINDS = (Kind.PROCESS, Kind.FLOW, Kind.CONTROL_PLAN)


@dataclass
class Operation:
    """A PFMEA's step, with what the other documents say about it.

    If nothing says which part it makes, ``makes`` is the PFMEA's subject and ``exact`` is false.
    """

    step: Step
    makes: set[str] = field(default_factory=set)
    exact: bool = False
    uses: set[str] = field(default_factory=set)
    twins: set[str] = field(default_factory=set)
    """The same step in the flow and the control plan."""


class Processes:
    """``operations`` has every PFMEA step. ``companions`` has each PFMEA's flows and plans, and whether surely so."""

    def __init__(self, structure: Structure, steps: Sequence[Step]) -> None:
        self.structure = structure
        self.steps: dict[str, list[Step]] = defaultdict(list)
        for step in sorted(steps, key=lambda step: (step.document, step.order)):
            self.steps[step.document].append(step)
        self.operations: dict[str, Operation] = {}
        self.companions: dict[str, dict[str, bool]] = {}
        self.made_at: dict[str, set[str]] = defaultdict(set)
        """The parts made at a flow's or a plan's step, where its PFMEA's step is known to make some."""
        self.is_product = cache(self._is_product)
        products = {document: self.products(document) for document in self.steps}
        known = {document for document, items in products.items() if any(map(self.is_product, items))}
        for pfmea, companions in find_companions(structure, self.steps, products, known).items():
            self._join(pfmea, companions)

    def _is_product(self, item: str) -> bool:
        """Whether the design knows an item, rather than only a process document, where it may name anything."""
        documents = self.structure.documents
        return any(documents[each].kind not in _PROCESS_KINDS for each in self.structure.documents_of(item))

    def products(self, document: str) -> set[str]:
        """The items that a process document says it is about."""
        made = {self.structure.item_of[each] for step in self.steps.get(document, ()) for each in step.makes}
        return made | ({self.structure.subjects[document]} if document in self.structure.subjects else set())

    def lines(self) -> Iterator[list[Operation]]:
        """For each flow that runs through several PFMEAs, their steps in its order."""
        analysed: dict[str, list[Operation]] = defaultdict(list)
        for operation in self.operations.values():
            for twin in operation.twins:
                analysed[twin].append(operation)
        for document, steps in self.steps.items():
            line = [
                each for step in steps for each in analysed[step.id] if self.companions[each.step.document][document]
            ]
            if self.structure.documents[document].kind is Kind.FLOW and len({each.step.document for each in line}) > 1:
                yield line

    def _join(self, pfmea: str, companions: Mapping[str, Companion]) -> None:
        structure, steps = self.structure, self.steps[pfmea]
        subject = structure.subjects.get(pfmea)
        self.companions[pfmea] = {other: each.sure for other, each in companions.items()}
        twins: dict[str, list[Step]] = defaultdict(list)
        for ours, theirs in (pair for each in companions.values() for pair in each.twins):
            twins[ours.id].append(theirs)
        for step in steps:
            sure_twins = [each for each in twins[step.id] if self.companions[pfmea][each.document]]
            own = {structure.item_of[each] for each in step.makes}
            told = {structure.item_of[each] for twin in sure_twins for each in twin.makes}
            made = set(filter(self.is_product, own)) or set(filter(self.is_product, told))
            uses = {structure.item_of[each] for twin in (step, *sure_twins) for each in twin.uses}
            # A part that the design does not know is still not one of the parts that it does know.
            named = own if "step" in structure.documents[pfmea].headings else set()
            makes = made or named or told or ({subject} if subject else set())
            exact = bool(made or named or told)
            self.operations[step.id] = Operation(step, makes, exact, uses, {each.id for each in twins[step.id]})
            for twin in twins[step.id] if exact else ():
                self.made_at[twin.id] |= makes
