"""What the structure says of two places: how they are related, and which of their failures could be one."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from enum import IntEnum, StrEnum
from functools import cache
from typing import NamedTuple

from fmeagraph.model.documents import Kind
from fmeagraph.model.graph import Interface
from fmeagraph.model.identity import digest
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
    "positions",
]


class RelationKind(StrEnum):
    """How a lower place stands to an upper one."""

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
    """What equal wording is worth between two roles."""

    A_HINT = 0  # It makes a suggestion.
    IF_DISTINCTIVE = 1  # It makes a link, unless it is as general as "Cracked".
    ENOUGH = 2  # It makes a link.


_MC, _MM, _ME = ("mode", "cause"), ("mode", "mode"), ("mode", "effect")
_EC, _EM, _EE = ("effect", "cause"), ("effect", "mode"), ("effect", "effect")
_HINT, _DISTINCTIVE, _ENOUGH = EqualWording

MODE_TO_CAUSE, EFFECT_TO_MODE = _MC, _EM
"""The natural roles: a part's mode is its assembly's cause, and its effect is the assembly's mode."""

ROLES_BY_PREFERENCE = [_MC, _EM, _MM, _EC, _EE, _ME]
"""The (lower role, upper role) pairs that a link may have, the most natural first."""

OF_PARTS = (RelationKind.PARENT, RelationKind.MAKES)
"""The relations in which linking reads the names of the upper item's parts."""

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
"""For each relation, the role pairs that a rule may link, the most natural first."""

# A failure is sought this many steps down the line. It bounds the work on a very long flow.
_STEPS_AHEAD = 60


class Relation(NamedTuple):
    """Two places. ``sure`` is false where their documents are of different programmes."""

    lower: str
    upper: str
    kind: str
    why: str
    lower_item: str
    upper_item: str
    sure: bool


class Relations:
    """``pairs`` has the relations between each lower and upper document, where either is one of the ``chosen``.

    Whatever is read here must count in ``positions``, or a change to it would go unseen.
    """

    def __init__(
        self, structure: Structure, processes: Processes, interfaces: Sequence[Interface], chosen: Set[str]
    ) -> None:
        self._structure, self._chosen = structure, chosen
        own = [item for item, mentions in structure.analysed.items() if any(m.document in chosen for m in mentions)]
        self._near = {each for item in own for each in structure.lineage(item)}
        self.pairs: dict[tuple[str, str], dict[tuple[str, str], Relation]] = defaultdict(dict)
        self._hierarchy()
        for operation in processes.operations.values():
            self._operation(operation)
        for pfmea in processes.companions:
            self._flow([processes.operations[step.id] for step in processes.steps[pfmea]])
        for line in processes.lines():
            self._flow(line)
        for interface in interfaces:
            self._interface(*(structure.item_of[end] for end in interface.ends))

    def _name(self, item: str) -> str:
        return self._structure.items[item].text

    def _add(self, lower: tuple[str, str, str], upper: tuple[str, str, str], kind: str, why: str) -> None:
        """Each end is a document, a place and an item."""
        if lower[0] not in self._chosen and upper[0] not in self._chosen:
            return
        documents, items = self._structure.documents, self._structure.items
        if documents[lower[0]].kind is Kind.HAZARD:
            return  # Failures lead to hazards, and never the other way.
        kind = RelationKind.HAZARD if documents[upper[0]].kind is Kind.HAZARD else kind
        programmes = documents[lower[0]].header.get("programme", ""), documents[upper[0]].header.get("programme", "")
        # Part numbers hold across programmes, and a machine serves many.
        sure = (
            kind == RelationKind.USES
            or not programmes_differ(*programmes)
            or all(end[2] in items and items[end[2]].number for end in (lower, upper))
        )
        relation = Relation(lower[1], upper[1], kind, why, lower[2], upper[2], sure)
        self.pairs[lower[0], upper[0]].setdefault((lower[1], upper[1]), relation)

    def _ends(self, item: str) -> Iterator[tuple[str, str, str]]:
        return ((mention.document, mention.id, item) for mention in self._structure.analysed.get(item, ()))

    def _hierarchy(self) -> None:
        structure = self._structure
        for item, mentions in structure.analysed.items():
            for lower in (mention for mention in mentions if item in self._near and mention.roles != ["cause"]):
                end = (lower.document, lower.id, item)
                for ancestor, levels in structure.above(item).items():
                    why = f"{self._name(item)} is part of {self._name(ancestor)}"
                    for upper in self._ends(ancestor):
                        self._add(end, upper, RelationKind.PARENT if levels == 1 else RelationKind.ANCESTOR, why)
                for other in mentions:
                    if other.document == lower.document:
                        continue
                    if other.roles == ["cause"]:
                        self._add(
                            end,
                            (other.document, other.id, item),
                            RelationKind.NAMED_PART,
                            f"both rows name {other.text}",
                        )
                    elif (
                        self._is_deeper(lower.document, other.document)
                        or structure.documents[other.document].kind is Kind.HAZARD
                    ):
                        self._add(
                            end,
                            (other.document, other.id, item),
                            RelationKind.SAME_ITEM,
                            f"both are about {other.text}",
                        )

    def _is_deeper(self, document: str, other: str) -> bool:
        subjects = self._structure.subjects
        return document in subjects and subjects.get(other) in self._structure.above(subjects[document])

    def _operation(self, operation: Operation) -> None:
        structure, step = self._structure, operation.step
        if step.document not in self._chosen and self._near.isdisjoint((*operation.makes, *operation.uses)):
            return
        label = f"step {step.number or step.text}"
        for item in sorted(operation.makes):
            end, name = (step.document, step.id, item), self._name(item)
            # With only the PFMEA's subject to go on, the step may be making any of its parts.
            whole = operation.exact or not structure.children.get(item)
            for upper in self._ends(item):
                self._add(
                    end, upper, RelationKind.MAKES if whole else RelationKind.MAKES_PART_OF, f"{label} makes {name}"
                )
            for ancestor in structure.above(item):
                for upper in self._ends(ancestor):
                    self._add(
                        end, upper, RelationKind.MAKES_PART_OF, f"{label} makes {name}, part of {self._name(ancestor)}"
                    )
            for part in structure.below(item):
                for upper in self._ends(part):
                    self._add(end, upper, RelationKind.MAY_MAKE, f"{label} makes {name}, which has {self._name(part)}")
        for machine in sorted(operation.uses):
            for part in (machine, *structure.below(machine)):
                for lower in self._ends(part):
                    self._add(
                        lower,
                        (step.document, step.id, step.id),
                        RelationKind.USES,
                        f"{label} uses {self._name(machine)}",
                    )

    def _flow(self, operations: Sequence[Operation]) -> None:
        if self._chosen.isdisjoint(each.step.document for each in operations):
            return
        for index, earlier in enumerate(operations):
            for later in operations[index + 1 : index + 1 + _STEPS_AHEAD]:
                if not earlier.twins.isdisjoint(later.twins) and earlier.step.document != later.step.document:
                    continue  # Two PFMEAs of the same step.
                if not (earlier.exact and later.exact) or self._structure.related(earlier.makes, later.makes):
                    lower, upper = ((each.step.document, each.step.id, each.step.id) for each in (earlier, later))
                    names = [each.step.number or each.step.text for each in (earlier, later)]
                    self._add(lower, upper, RelationKind.FLOW, f"step {names[0]} comes before step {names[1]}")

    def _interface(self, one: str, other: str) -> None:
        mentions = self._structure.mentions
        if not self._structure.related([one], [other]):
            for item, neighbour in ((one, other), (other, one)):
                for lower in self._ends(item):
                    # A cause that its row puts on the neighbour is the neighbour's own failure.
                    for upper in (end for end in self._ends(neighbour) if mentions[end[1]].roles != ["cause"]):
                        self._add(
                            lower, upper, RelationKind.INTERFACE, f"{self._name(item)} adjoins {self._name(neighbour)}"
                        )


def positions(structure: Structure, processes: Processes, interfaces: Sequence[Interface]) -> dict[str, str]:
    """For each document, a digest of its items' parts, and of all that ``Relations`` reads beyond its own outline.

    The relations between two documents follow from their two outlines and positions, and from nothing else.
    """
    neighbours: dict[str, set[str]] = defaultdict(set)
    for interface in interfaces:
        one, other = (structure.item_of[end] for end in interface.ends)
        neighbours[one].add(other)
        neighbours[other].add(one)

    @cache
    def standing(item: str) -> str:
        above, holds = sorted(structure.above(item).items()), bool(structure.children.get(item))
        return digest(repr((*structure.items[item], above, holds, sorted(neighbours.get(item, ())))))

    facts: dict[str, list[str]] = {id_: [] for id_ in structure.documents}
    for mention in structure.mentions.values():
        if mention.roles or mention.subject:
            item = structure.item_of[mention.id]
            facts[mention.document] += (mention.id, standing(item), repr(structure.parts(item)))
    for id_, each in processes.operations.items():
        makes, uses = (map(standing, sorted(items)) for items in (each.makes, each.uses))
        facts[each.step.document] += (id_, *makes, str(each.exact), *uses, *sorted(each.twins))
    for line in processes.lines():
        for document in {each.step.document for each in line}:
            facts[document].append(digest(*(each.step.id for each in line)))
    return {id_: digest(*each) for id_, each in facts.items()}
