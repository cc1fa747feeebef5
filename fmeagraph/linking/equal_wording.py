"""Decide whether two failures with the same wording can be linked automatically, or only suggested."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from fmeagraph.linking.failures import DocumentFailures
from fmeagraph.linking.sibling_parts import find_named_sibling
from fmeagraph.model.graph import Role
from fmeagraph.model.registry import Kind
from fmeagraph.structure.document_map import MapEdge
from fmeagraph.structure.document_status import is_in_force
from fmeagraph.structure.relations import (
    MODE_TO_CAUSE,
    OF_PARTS,
    ROLE_PAIRS,
    SIDEWAYS,
    EqualWording,
    Relation,
    RelationKind,
)
from fmeagraph.text.words import grammar

__all__ = ["EqualPair", "assigned_items", "reason_not_to_link"]

_MIN_SCORE = 0.8
_MIN_SUPPORT, _STRONG_SUPPORT = 0.2, 0.4
_MIN_EFFECT_WORDS = 3
_TOO_GENERAL = "the wording is too general to identify one failure"
_MAY_BE_SEPARATE = "each item or step could have this failure separately"
_KNOWN_TO_MAKE = (RelationKind.MAKES, RelationKind.MAKES_PART_OF)
_MAKING = (*_KNOWN_TO_MAKE, RelationKind.MAY_MAKE)


class EqualPair(NamedTuple):
    """Two failures with the same wording, each given as a document and an index, and the evidence about them."""

    below: DocumentFailures
    lower: int
    above: DocumentFailures
    upper: int
    roles: tuple[str, str]
    relation: Relation | None
    edge: MapEdge | None
    score: float
    support: float
    """The probability that the two share an effect or a cause."""


def reason_not_to_link(pair: EqualPair, parts_of: Callable[[str], Mapping[str, str]]) -> str:
    """Return why the pair cannot be linked automatically, or an empty string if it can."""
    documents = pair.below.document, pair.above.document
    if documents[0].id != documents[1].id and not all(map(is_in_force, documents)):
        return "one of the FMEAs is marked as no longer in force"
    if pair.relation and pair.roles in ROLE_PAIRS[pair.relation.kind]:
        uncertainty = _check_related_pair(pair, pair.relation, parts_of)
    else:
        uncertainty = _check_unrelated_pair(pair)
    sideways = pair.relation and pair.relation.kind in SIDEWAYS
    if not uncertainty and not sideways and _are_opposite_sides(pair):
        return "the rows are about opposite sides"
    return uncertainty


def _is_distinctive(pair: EqualPair) -> bool:
    """Check whether the wording identifies one failure. A defect name ("Sink mark") does if the chains match too."""
    senses, text = pair.below.vocabulary.senses, pair.below.words[pair.lower]
    sense = senses.of(text)
    words = sum(word not in grammar("stop") for word in sense.words) - ("not" in sense.words)
    if pair.roles[1] == Role.EFFECT:
        # Any two parts may have "Poor appearance" as an effect, and there is no mode to tell them apart.
        return words >= _MIN_EFFECT_WORDS
    return senses.is_distinctive(text) or (words > 1 and _is_strongly_supported(pair))


def _is_strongly_supported(pair: EqualPair) -> bool:
    return pair.score >= _MIN_SCORE and pair.support >= _STRONG_SUPPORT


def _check_related_pair(pair: EqualPair, relation: Relation, parts_of: Callable[[str], Mapping[str, str]]) -> str:
    """Check a pair for which the structure relates the two items or steps."""
    strength, general = ROLE_PAIRS[relation.kind][pair.roles], not _is_distinctive(pair)
    if not relation.sure and not (pair.edge and pair.edge.established):
        return "the FMEAs belong to different programmes"
    if strength is EqualWording.A_HINT:
        return _MAY_BE_SEPARATE
    if general and strength is not EqualWording.ENOUGH:
        return _TOO_GENERAL
    if general and relation.kind in OF_PARTS and pair.roles == MODE_TO_CAUSE:
        ends = pair.below.failures[pair.lower], pair.above.failures[pair.upper]
        senses, parts = pair.below.vocabulary.senses, parts_of(relation.upper_item)
        if other := find_named_sibling(*ends, pair.below, pair.above, relation, parts, senses):
            return f"the upper row may be about {other}"
    return ""


def _check_unrelated_pair(pair: EqualPair) -> str:
    """Check a pair that only the map of documents connects."""
    if not pair.edge or not pair.edge.established:
        return "it is not yet confirmed that one FMEA is under the other"
    if not _is_distinctive(pair):
        return _TOO_GENERAL
    if pair.roles[0] == Role.MODE and pair.roles != MODE_TO_CAUSE:
        return _MAY_BE_SEPARATE
    # Another part could have a mode with the same wording. An effect needs no support: it is about the upper item.
    if pair.score < _MIN_SCORE or (pair.roles[0] == Role.MODE and pair.support < _MIN_SUPPORT):
        return "their rows do not show that it is the same part"
    return ""


def _are_opposite_sides(pair: EqualPair) -> bool:
    """Check whether the rows are about opposite sides, such as a crack in the left and in the right bracket."""
    senses, item = pair.below.vocabulary.senses, pair.below.failures[pair.lower].item
    if not senses.sides(item):
        return False
    effects = pair.above.effect_words(pair.upper)
    effects_on_other_side = bool(effects) and all(senses.on_opposite_sides(item, each) for each in effects)
    return effects_on_other_side or senses.on_opposite_sides(item, pair.above.failures[pair.upper].item)


def assigned_items(pair: EqualPair) -> tuple[str, str]:
    """Return the link's ``lower_item`` and ``upper_item``: the items that it assigns to its upper and lower failure.

    Links that assign different items to one failure conflict, and are only suggested.
    """
    relation, lower, upper = pair.relation, pair.below.failures[pair.lower], pair.above.failures[pair.upper]
    kind = relation.kind if relation else None
    owners = (relation.lower_item, relation.upper_item) if relation else (lower.place, upper.place)
    if _is_strongly_supported(pair) and pair.below.vocabulary.senses.is_distinctive(pair.below.words[pair.lower]):
        owners = lower.document, upper.document  # One FMEA can list the same failure under two of its items.
    lower_item = upper_item = ""
    # A cause belongs to one lower item. An effect can come from many parts, and so can a hazard.
    is_cause = pair.roles[1] == Role.CAUSE and (pair.roles[0] == Role.MODE or kind in _KNOWN_TO_MAKE)
    if is_cause and kind != RelationKind.HAZARD:
        lower_item = f"{_conflict_group(kind, pair.below.document.kind)} {owners[0]}"
    # If the structure does not identify the upper item, only one upper item can be the right one.
    if kind in (None, RelationKind.MAY_MAKE) and pair.roles[1] != Role.EFFECT:
        upper_item = f"{pair.roles[1]} {owners[1]}"
    return lower_item, upper_item


def _conflict_group(relation_kind: str | None, lower_kind: Kind) -> str:
    """Return the group in which an assignment can conflict. A part and the step that makes it do not conflict."""
    if relation_kind in _MAKING or (relation_kind is None and lower_kind is Kind.PROCESS):
        return "made"
    return "step" if relation_kind == RelationKind.FLOW else "part"
