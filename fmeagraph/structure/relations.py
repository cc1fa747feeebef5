"""Find how places in different documents are related, such as a part and its assembly, or a step and its part.

A place is a mention of an item, or a process step. The relation decides which of their failures can be linked.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence, Set
from enum import IntEnum, StrEnum
from functools import cache
from typing import NamedTuple

from fmeagraph.model.graph import Interface, Mention, Role
from fmeagraph.model.identity import digest
from fmeagraph.model.registry import Kind
from fmeagraph.structure.hierarchy import Structure
from fmeagraph.structure.processes import Operation, Processes
from fmeagraph.structure.programmes import programmes_differ

__all__ = [
    "DIRECT",
    "EFFECT_TO_MODE",
    "MODE_TO_CAUSE",
    "OF_PARTS",
    "ROLES_BY_PREFERENCE",
    "ROLE_PAIRS",
    "SIDEWAYS",
    "EqualWording",
    "Relation",
    "RelationKind",
    "Relations",
    "context_digests",
]


class RelationKind(StrEnum):
    """How a lower place is related to an upper one."""

    PARENT = "parent"
    ANCESTOR = "ancestor"
    NAMED_PART = "named part"
    SAME_ITEM = "same item"
    MAKES = "makes"
    MAKES_PART_OF = "makes part of"
    MAY_MAKE = "may make"
    USES = "uses"
    FLOW = "flow"
    INTERFACE = "interface"
    HAZARD = "hazard"


class EqualWording(IntEnum):
    """How strong the evidence is when two failures in a pair of roles have the same wording."""

    A_HINT = 0  # The link is only suggested.
    IF_DISTINCTIVE = 1  # They are linked, unless the wording is as general as "Cracked".
    ENOUGH = 2  # They are linked.


# Pairs of a lower and an upper role. M is mode, C is cause and E is effect.
_MC, _MM, _ME = ("mode", "cause"), ("mode", "mode"), ("mode", "effect")
_EC, _EM, _EE = ("effect", "cause"), ("effect", "mode"), ("effect", "effect")
_HINT, _DISTINCTIVE, _ENOUGH = EqualWording

MODE_TO_CAUSE, EFFECT_TO_MODE = _MC, _EM
"""The usual role pairs: a part's mode is its assembly's cause, and its effect is the assembly's mode."""

ROLES_BY_PREFERENCE = [_MC, _EM, _MM, _EC, _EE, _ME]
"""The (lower role, upper role) pairs that a link may have, the most usual first."""

OF_PARTS = (RelationKind.PARENT, RelationKind.MAKES)
"""The relations for which linking uses the names of the upper item's parts."""

DIRECT = (RelationKind.PARENT, RelationKind.NAMED_PART, RelationKind.MAKES, RelationKind.USES)
"""The relations that skip no level."""

SIDEWAYS = (RelationKind.FLOW, RelationKind.INTERFACE, RelationKind.HAZARD)
"""The relations that do not put one document under another."""

ROLE_PAIRS: Mapping[str, Mapping[tuple[str, str], EqualWording]] = {
    RelationKind.PARENT: {_MC: _ENOUGH, _EM: _ENOUGH, _EE: _DISTINCTIVE, _EC: _DISTINCTIVE},
    RelationKind.ANCESTOR: dict.fromkeys((_MC, _EM, _EE, _EC), _DISTINCTIVE),
    RelationKind.NAMED_PART: {_MC: _ENOUGH},
    RelationKind.SAME_ITEM: {_MM: _ENOUGH, _MC: _DISTINCTIVE, _EE: _DISTINCTIVE},
    RelationKind.MAKES: {_MC: _ENOUGH, _EM: _ENOUGH, **dict.fromkeys((_MM, _EC, _EE, _ME), _DISTINCTIVE)},
    RelationKind.MAKES_PART_OF: dict.fromkeys((_MC, _EM, _EC, _EE, _MM, _ME), _DISTINCTIVE),
    RelationKind.MAY_MAKE: dict.fromkeys((_MC, _EM, _MM, _EC, _EE), _DISTINCTIVE),
    RelationKind.USES: {**dict.fromkeys((_MC, _EM, _EC), _DISTINCTIVE), _MM: _HINT},
    RelationKind.FLOW: {**dict.fromkeys((_MC, _EM, _EC), _DISTINCTIVE), _MM: _HINT},
    RelationKind.INTERFACE: dict.fromkeys((_MC, _EC), _DISTINCTIVE),
    RelationKind.HAZARD: dict.fromkeys((_MC, _EC, _EM, _MM), _DISTINCTIVE),
}
"""For each relation, the role pairs that a rule may link, the most usual first."""

# A step is related to at most this many later steps. This limits the work on a very long flow.
_MAX_STEPS_AHEAD = 60


class Relation(NamedTuple):
    """A relation between two places. ``sure`` is false if their documents are for different programmes."""

    lower: str
    upper: str
    kind: str
    why: str
    lower_item: str
    upper_item: str
    sure: bool


class _End(NamedTuple):
    """One end of a relation. For a step in a flow or using a machine, ``item`` is the step's id."""

    document: str
    place: str
    item: str


def _step_end(operation: Operation) -> _End:
    return _End(operation.step.document, operation.step.id, operation.step.id)


def _step_label(operation: Operation) -> str:
    return f"step {operation.step.number or operation.step.text}"


def _has_only_causes(mention: Mention) -> bool:
    return mention.roles == [Role.CAUSE]


class Relations:
    """Finds the relations that have at least one end in the ``chosen`` documents.

    Every input used here must be covered by ``context_digests``. Otherwise a change to it leaves stale relations.
    """

    def __init__(
        self, structure: Structure, processes: Processes, interfaces: Sequence[Interface], chosen: Set[str]
    ) -> None:
        self._structure, self._chosen = structure, chosen
        self._ends = {
            item: [_End(mention.document, mention.id, item) for mention in mentions]
            for item, mentions in structure.analysed.items()
        }
        own = [item for item, ends in self._ends.items() if any(end.document in chosen for end in ends)]
        self._affected_items = {each for item in own for each in structure.lineage(item)}
        self.pairs: dict[tuple[str, str], dict[tuple[str, str], Relation]] = defaultdict(dict)
        """The relations, by the lower and the upper document, and then by the lower and the upper place."""
        self._add_hierarchy()
        self._add_processes(processes)
        for interface in interfaces:
            self._add_interface(*(structure.item_of[end] for end in interface.ends))

    def _name(self, item: str) -> str:
        return self._structure.items[item].text

    def _add(self, lower: _End, upper: _End, kind: RelationKind, why: str) -> None:
        """Add a relation, unless the two places already have one."""
        if lower.document not in self._chosen and upper.document not in self._chosen:
            return
        items = self._structure.items
        below, above = self._structure.documents[lower.document], self._structure.documents[upper.document]
        if below.kind is Kind.HAZARD:
            return  # Failures lead to hazards, never the reverse.
        if above.kind is Kind.HAZARD:
            kind = RelationKind.HAZARD
        # A machine serves many programmes, and a part number means the same in all of them.
        sure = (
            kind is RelationKind.USES
            or not programmes_differ(below.header.get("programme", ""), above.header.get("programme", ""))
            or all(end.item in items and items[end.item].number for end in (lower, upper))
        )
        relation = Relation(lower.place, upper.place, kind, why, lower.item, upper.item, sure)
        self.pairs[lower.document, upper.document].setdefault((lower.place, upper.place), relation)

    def _add_to_item(self, lower: _End, item: str, kind: RelationKind, why: str) -> None:
        """Add a relation up to each mention of an item that has failures."""
        for upper in self._ends.get(item, ()):
            self._add(lower, upper, kind, why)

    def _add_hierarchy(self) -> None:
        """Relate each item to its ancestors, and to the same item in other documents."""
        for item, mentions in self._structure.analysed.items():
            if item not in self._affected_items:
                continue
            for mention, lower in zip(mentions, self._ends[item], strict=True):
                if _has_only_causes(mention):
                    continue
                for ancestor, levels in self._structure.above(item).items():
                    kind = RelationKind.PARENT if levels == 1 else RelationKind.ANCESTOR
                    self._add_to_item(lower, ancestor, kind, f"{self._name(item)} is part of {self._name(ancestor)}")
                self._add_same_item(lower)

    def _add_same_item(self, lower: _End) -> None:
        structure = self._structure
        for other, upper in zip(structure.analysed[lower.item], self._ends[lower.item], strict=True):
            if other.document == lower.document:
                continue
            if _has_only_causes(other):
                self._add(lower, upper, RelationKind.NAMED_PART, f"both rows name {other.text}")
            elif (
                self._has_lower_subject(lower.document, other.document)
                or structure.documents[other.document].kind is Kind.HAZARD
            ):
                self._add(lower, upper, RelationKind.SAME_ITEM, f"both are about {other.text}")

    def _has_lower_subject(self, document: str, other: str) -> bool:
        """Return whether one document's subject is part of another's."""
        subjects = self._structure.subjects
        return document in subjects and subjects.get(other) in self._structure.above(subjects[document])

    def _add_processes(self, processes: Processes) -> None:
        for operation in processes.operations.values():
            items = (*operation.makes, *operation.uses)
            if operation.step.document in self._chosen or not self._affected_items.isdisjoint(items):
                self._add_parts_made(operation)
                self._add_machines_used(operation)
        for pfmea in processes.companions:
            self._add_flow([processes.operations[step.id] for step in processes.steps[pfmea]])
        for operations in processes.shared_flows():
            self._add_flow(operations)

    def _add_parts_made(self, operation: Operation) -> None:
        """Relate a step to each item that it makes, and to that item's ancestors and descendants."""
        structure, step = self._structure, operation.step
        for item in sorted(operation.makes):
            lower, why = _End(step.document, step.id, item), f"{_step_label(operation)} makes {self._name(item)}"
            # If only the PFMEA's subject is known, the step may make any of its parts.
            whole = operation.exact or not structure.children.get(item)
            self._add_to_item(lower, item, RelationKind.MAKES if whole else RelationKind.MAKES_PART_OF, why)
            for ancestor in structure.above(item):
                self._add_to_item(lower, ancestor, RelationKind.MAKES_PART_OF, f"{why}, part of {self._name(ancestor)}")
            for part in structure.below(item):
                self._add_to_item(lower, part, RelationKind.MAY_MAKE, f"{why}, which has {self._name(part)}")

    def _add_machines_used(self, operation: Operation) -> None:
        """Relate each machine, and each of its parts, to the step that uses it."""
        for machine in sorted(operation.uses):
            why = f"{_step_label(operation)} uses {self._name(machine)}"
            for part in (machine, *self._structure.below(machine)):
                for lower in self._ends.get(part, ()):
                    self._add(lower, _step_end(operation), RelationKind.USES, why)

    def _add_flow(self, operations: Sequence[Operation]) -> None:
        """Relate each step to the later steps that may work on the same part."""
        if self._chosen.isdisjoint(each.step.document for each in operations):
            return
        for index, earlier in enumerate(operations):
            for later in operations[index + 1 : index + 1 + _MAX_STEPS_AHEAD]:
                if (
                    not earlier.matching_steps.isdisjoint(later.matching_steps)
                    and earlier.step.document != later.step.document
                ):
                    continue  # This is one step, which two PFMEAs analyse.
                if not (earlier.exact and later.exact) or self._structure.related(earlier.makes, later.makes):
                    why = f"{_step_label(earlier)} comes before {_step_label(later)}"
                    self._add(_step_end(earlier), _step_end(later), RelationKind.FLOW, why)

    def _add_interface(self, one: str, other: str) -> None:
        """Relate the two items of an interface in both directions, unless one contains the other."""
        if self._structure.related([one], [other]):
            return
        for item, neighbour in ((one, other), (other, one)):
            why = f"{self._name(item)} adjoins {self._name(neighbour)}"
            for lower in self._ends.get(item, ()):
                for upper in self._ends.get(neighbour, ()):
                    # A cause that a row assigns to the neighbour is the neighbour's own failure.
                    if not _has_only_causes(self._structure.mentions[upper.place]):
                        self._add(lower, upper, RelationKind.INTERFACE, why)


def context_digests(structure: Structure, processes: Processes, interfaces: Sequence[Interface]) -> dict[str, str]:
    """Return a digest for each document of its items' parts, and of all that ``Relations`` uses beyond its outline.

    The relations between two documents depend only on their two outlines and these two digests.
    """
    neighbours: dict[str, set[str]] = defaultdict(set)
    for interface in interfaces:
        one, other = (structure.item_of[end] for end in interface.ends)
        neighbours[one].add(other)
        neighbours[other].add(one)

    @cache
    def item_digest(item: str) -> str:
        ancestors, has_parts = sorted(structure.above(item).items()), bool(structure.children.get(item))
        return digest(repr((*structure.items[item], ancestors, has_parts, sorted(neighbours.get(item, ())))))

    facts: dict[str, list[str]] = {id_: [] for id_ in structure.documents}
    for mention in structure.mentions.values():
        if mention.roles or mention.subject:
            item = structure.item_of[mention.id]
            facts[mention.document] += (mention.id, item_digest(item), repr(structure.parts(item)))
    for id_, each in processes.operations.items():
        makes, uses = (map(item_digest, sorted(items)) for items in (each.makes, each.uses))
        facts[each.step.document] += (id_, *makes, str(each.exact), *uses, *sorted(each.matching_steps))
    for operations in processes.shared_flows():
        for document in {each.step.document for each in operations}:
            facts[document].append(digest(*(each.step.id for each in operations)))
    return {id_: digest(*each) for id_, each in facts.items()}
