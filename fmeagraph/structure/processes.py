"""Joins each PFMEA to its flow and its control plan, to learn what each step makes and which machine it uses."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache

from fmeagraph.model.documents import Kind
from fmeagraph.model.graph import Step
from fmeagraph.model.identity import key
from fmeagraph.model.wording import lookup_words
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


def _number(step: Step) -> str:
    """Op 10, OP010, 10.0 and 10 are one number."""
    return key(step.number).lstrip("abcdefghijklmnopqrstuvwxyz").lstrip("0").removesuffix(".0") or key(step.number)


def _words(step: Step) -> set[str]:
    return {word[:4] for word in lookup_words(step.text) if len(word) > 3}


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
        self._known_reach = cache(self._reach)
        self._by_name: dict[str, set[str]] = defaultdict(set)
        lists = [each for each in self.steps if structure.documents[each].kind is not Kind.PROCESS]
        for document in lists:
            for step in self.steps[document]:
                self._by_name[key(step.text)].add(document)
            if document in structure.subjects:
                self._by_name[structure.subjects[document]].add(document)
        for document in list(self.steps):
            if structure.documents[document].kind is Kind.PROCESS:
                self._join(document)

    def is_product(self, item: str) -> bool:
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

    def _join(self, pfmea: str) -> None:
        structure, steps = self.structure, self.steps[pfmea]
        subject = structure.subjects.get(pfmea)
        twins: dict[str, list[Step]] = defaultdict(list)
        self.companions[pfmea] = {}
        names = [subject or "", *(key(step.text) for step in steps)]
        for other in sorted({document for name in names for document in self._by_name.get(name, ())}):
            if self._are_for_others(pfmea, other):
                continue
            pairs = self._twins(steps, self.steps[other])
            sure = self._same_process(pfmea, other, len({ours.id for ours, _ in pairs}))
            if sure is not None:
                self.companions[pfmea][other] = sure
            for ours, theirs in pairs if sure is not None else ():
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

    def _twins(self, ours: Sequence[Step], theirs: Sequence[Step]) -> list[tuple[Step, Step]]:
        by_number, by_name = defaultdict(list), defaultdict(list)
        for step in theirs:
            by_number[_number(step)].append(step)
            by_name[key(step.text)].append(step)
            by_name[key(f"{step.number} {step.text}") if step.number else ""].append(step)
        pairs = []
        for step in ours:
            numbered = by_number[_number(step)] if step.number else []
            named = by_name[key(step.text)] if step.text else []
            found = [each for each in numbered if each in named]
            found = found or (named if len({_number(each) for each in named}) == 1 else [])
            found = found or [each for each in numbered if _words(each) & _words(step) or step.text == step.number]
            pairs += [(step, each) for each in found]
        return pairs

    def _same_process(self, pfmea: str, other: str, shared_steps: int) -> bool | None:
        """True if a flow or plan is the PFMEA's, False if it may be, and None if it is not."""
        subjects = self.structure.subjects
        if pfmea in subjects and subjects.get(other) == subjects[pfmea]:
            return True
        if not shared_steps or shared_steps * 2 < min(len(self.steps[pfmea]), len(self.steps[other])):
            return None
        ours, theirs = self.products(pfmea), self.products(other)
        return not ours or not theirs or self.structure.related(ours, theirs)

    def _are_for_others(self, pfmea: str, other: str) -> bool:
        """Whether each is for a product that the design knows, and those are unrelated. Steps may agree even so."""
        ours, theirs = self._known_reach(pfmea), self._known_reach(other)
        return bool(ours[0] and theirs[0]) and ours[0].isdisjoint(theirs[1]) and theirs[0].isdisjoint(ours[1])

    def _reach(self, document: str) -> tuple[set[str], set[str]]:
        """A document's products, if the design knows any; and those with all that holds them."""
        products = self.products(document)
        if not any(map(self.is_product, products)):
            return set(), set()
        return products, products.union(*map(self.structure.above, products))
