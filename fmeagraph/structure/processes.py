"""Combine each PFMEA with its flows and control plans, to find what each step makes and which machines it uses."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

from fmeagraph.model.graph import Step
from fmeagraph.model.registry import Kind
from fmeagraph.structure.flows_and_plans import Companion, find_companions
from fmeagraph.structure.hierarchy import Structure

__all__ = ["Operation", "Processes"]

_PROCESS_KINDS = (Kind.PROCESS, Kind.FLOW, Kind.CONTROL_PLAN)


@dataclass
class Operation:
    """A PFMEA step, with the items that it makes and the machines that it uses.

    If no document gives the part that it makes, ``makes`` is the PFMEA's subject and ``exact`` is false.
    """

    step: Step
    makes: set[str] = field(default_factory=set)
    exact: bool = False
    uses: set[str] = field(default_factory=set)
    matching_steps: set[str] = field(default_factory=set)
    """The ids of the same step in the flows and the control plans."""


class Processes:
    """All the process steps in the repository, matched across PFMEAs, flows and control plans."""

    def __init__(self, structure: Structure, steps: Sequence[Step]) -> None:
        self.structure = structure
        self.steps: dict[str, list[Step]] = defaultdict(list)
        """Each document's steps, in order."""
        for step in sorted(steps, key=lambda step: (step.document, step.order)):
            self.steps[step.document].append(step)
        self.operations: dict[str, Operation] = {}
        """The operation for each PFMEA step, by the step's id."""
        self.companions: dict[str, dict[str, bool]] = {}
        """Each PFMEA's flows and control plans, and whether each match is certain."""
        self.made_at: dict[str, set[str]] = defaultdict(set)
        """The parts made at each step of a flow or a plan, where they are known for the matching PFMEA step."""
        self.is_product = cache(self._is_product)
        products = {document: self.products(document) for document in self.steps}
        in_design = {document for document, items in products.items() if any(map(self.is_product, items))}
        for pfmea, companions in find_companions(structure, self.steps, products, in_design).items():
            self._add_pfmea(pfmea, companions)

    def _is_product(self, item: str) -> bool:
        """Return whether a design document names an item. In a process document alone, a name may be anything."""
        documents = self.structure.documents
        return any(documents[each].kind not in _PROCESS_KINDS for each in self.structure.documents_of(item))

    def products(self, document: str) -> set[str]:
        """Return the items that a process document is about: its subject, and what its steps make."""
        items = {self.structure.item_of[each] for step in self.steps.get(document, ()) for each in step.makes}
        if document in self.structure.subjects:
            items.add(self.structure.subjects[document])
        return items

    def shared_flows(self) -> Iterator[list[Operation]]:
        """Yield the operations, in order, of each flow that covers several PFMEAs."""
        by_plan_step: dict[str, list[Operation]] = defaultdict(list)
        for operation in self.operations.values():
            for step_id in operation.matching_steps:
                by_plan_step[step_id].append(operation)
        for document, steps in self.steps.items():
            if self.structure.documents[document].kind is Kind.FLOW:
                matched = (each for step in steps for each in by_plan_step[step.id])
                operations = [each for each in matched if self.companions[each.step.document][document]]
                if len({each.step.document for each in operations}) > 1:
                    yield operations

    def _add_pfmea(self, pfmea: str, companions: Mapping[str, Companion]) -> None:
        self.companions[pfmea] = {plan: each.certain for plan, each in companions.items()}
        matches: dict[str, list[Step]] = defaultdict(list)
        for companion in companions.values():
            for ours, theirs in companion.step_pairs:
                matches[ours.id].append(theirs)
        for step in self.steps[pfmea]:
            self._add_operation(step, matches[step.id])

    def _add_operation(self, step: Step, matches: Sequence[Step]) -> None:
        """Add a PFMEA step. ``matches`` are the same step in the flows and the control plans."""
        structure = self.structure
        certain = [each for each in matches if self.companions[step.document][each.document]]
        makes = self._parts_made(step, certain)
        uses = {structure.item_of[machine] for each in (step, *certain) for machine in each.uses}
        operation = Operation(step, makes, bool(makes), uses, {each.id for each in matches})
        if makes:
            for each in matches:
                self.made_at[each.id] |= makes
        elif subject := structure.subjects.get(step.document):
            operation.makes = {subject}
        self.operations[step.id] = operation

    def _parts_made(self, step: Step, matches: Sequence[Step]) -> set[str]:
        """Return the parts that a step makes. Prefer parts that a design document names, then the PFMEA's own."""
        structure = self.structure
        from_pfmea = {structure.item_of[part] for part in step.makes}
        from_plans = {structure.item_of[part] for each in matches for part in each.makes}
        if products := set(filter(self.is_product, from_pfmea)) or set(filter(self.is_product, from_plans)):
            return products
        # Keep a part that no design document names: it shows that the step does not make one of the others.
        if from_pfmea and "step" in structure.documents[step.document].headings:
            return from_pfmea
        return from_plans
