"""Decide whether two failures of equal wording may be linked by rule. Anything less sure is only suggested."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from fmeagraph.linking.failures import DocumentFailures
from fmeagraph.linking.sibling_parts import sibling_meant
from fmeagraph.model.documents import Kind
from fmeagraph.model.graph import Role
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

__all__ = ["EqualPair", "claims", "doubt_about"]

_LEAST_SCORE = 0.8
_LEAST_SUPPORT, _STRONG_SUPPORT = 0.2, 0.4
_LEAST_WORDS_OF_AN_EFFECT = 3
_GENERAL = "wording this general could be about anything"
_ON_ITS_OWN = "each item or step may have this failure on its own"
_MAKING = (RelationKind.MAKES, RelationKind.MAKES_PART_OF, RelationKind.MAY_MAKE)


class EqualPair(NamedTuple):
    """Two failures of equal wording, each as its document and its index there, and what is known of them."""

    below: DocumentFailures
    lower: int
    above: DocumentFailures
    upper: int
    roles: tuple[str, str]
    relation: Relation | None
    edge: MapEdge | None
    score: float
    support: float
    """How surely the two lead to one effect, or follow from one cause."""


def doubt_about(pair: EqualPair, parts_of: Callable[[str], Mapping[str, str]]) -> str:
    """Say why a rule may not link a pair, or return an empty text if it may."""
    documents = pair.below.document, pair.above.document
    if documents[0].id != documents[1].id and not all(map(is_in_force, documents)):
        return "one of the FMEAs is marked as no longer in force"
    if pair.relation and pair.roles in ROLE_PAIRS[pair.relation.kind]:
        doubt = _doubt_in_structure(pair, pair.relation, parts_of)
    else:
        doubt = _doubt_on_map(pair)
    sideways = pair.relation and pair.relation.kind in SIDEWAYS
    return doubt or ("the rows are about opposite sides" if not sideways and _on_the_other_side(pair) else "")


def _is_distinctive(pair: EqualPair) -> bool:
    """Whether the wording is of one failure. A defect's name, such as "Sink mark", is if the chains agree too."""
    senses, text = pair.below.vocabulary.senses, pair.below.words[pair.lower]
    sense = senses.of(text)
    words = sum(word not in grammar("stop") for word in sense.words) - ("not" in sense.words)
    if pair.roles[1] == Role.EFFECT:
        # Any two parts may have "Poor appearance" as an effect, and no mode says which is meant.
        return words >= _LEAST_WORDS_OF_AN_EFFECT
    return senses.is_distinctive(text) or (words > 1 and _is_borne_out(pair))


def _is_borne_out(pair: EqualPair) -> bool:
    return pair.score >= _LEAST_SCORE and pair.support >= _STRONG_SUPPORT


def _doubt_in_structure(pair: EqualPair, relation: Relation, parts_of: Callable[[str], Mapping[str, str]]) -> str:
    worth, general = ROLE_PAIRS[relation.kind][pair.roles], not _is_distinctive(pair)
    if not relation.sure and not (pair.edge and pair.edge.established):
        return "the FMEAs are of different programmes"
    if worth is EqualWording.A_HINT:
        return _ON_ITS_OWN
    if general and worth is not EqualWording.ENOUGH:
        return _GENERAL
    if general and relation.kind in OF_PARTS and pair.roles == MODE_TO_CAUSE:
        ends = pair.below.failures[pair.lower], pair.above.failures[pair.upper]
        senses, parts = pair.below.vocabulary.senses, parts_of(relation.upper_item)
        if other := sibling_meant(*ends, pair.below, pair.above, relation, parts, senses):
            return f"the upper row may be about {other}"
    return ""


def _doubt_on_map(pair: EqualPair) -> str:
    if not pair.edge or not pair.edge.established:
        return "nothing yet confirms that the one FMEA stands under the other"
    if not _is_distinctive(pair):
        return _GENERAL
    if pair.roles[0] == Role.MODE and pair.roles != MODE_TO_CAUSE:
        return _ON_ITS_OWN
    # Another part may have a failure in the same words. An effect names the upper item itself.
    if pair.score < _LEAST_SCORE or (pair.roles[0] == Role.MODE and pair.support < _LEAST_SUPPORT):
        return "their rows do not show that it is the same part"
    return ""


def _on_the_other_side(pair: EqualPair) -> bool:
    """The left bracket's crack is not the right bracket's, though their rows word them alike."""
    senses, item = pair.below.vocabulary.senses, pair.below.failures[pair.lower].item
    if not senses.sides(item):
        return False
    onward = pair.above.led_to(pair.upper)
    leads_there = bool(onward) and all(senses.other_side(item, each) for each in onward)
    return leads_there or senses.other_side(item, pair.above.failures[pair.upper].item)


def claims(pair: EqualPair) -> tuple[str, str]:
    """Name the item that the link assigns to its upper end, and to its lower end. See ``Link.lower_item``."""
    relation, lower, upper = pair.relation, pair.below.failures[pair.lower], pair.above.failures[pair.upper]
    kind = relation.kind if relation else None
    made = kind in _MAKING or (kind is None and pair.below.document.kind is Kind.PROCESS)
    family = "made" if made else "step" if kind == RelationKind.FLOW else "part"
    # A cause is the failure of one lower item. An effect is the upper item's, however many parts lead to it.
    names_lower = pair.roles[1] == Role.CAUSE and (pair.roles[0] == Role.MODE or kind in _MAKING[:2])
    names_lower &= kind != RelationKind.HAZARD  # Any number of items may bring a hazard about.
    # Where the structure does not say which upper item is meant, it is only one of them.
    names_upper = kind in (None, RelationKind.MAY_MAKE) and pair.roles[1] != Role.EFFECT
    owners = (relation.lower_item, relation.upper_item) if relation else (lower.place, upper.place)
    if _is_borne_out(pair) and pair.below.vocabulary.senses.is_distinctive(pair.below.words[pair.lower]):
        owners = lower.document, upper.document  # An FMEA may well have one failure under two of its items.
    return f"{family} {owners[0]}" if names_lower else "", f"{pair.roles[1]} {owners[1]}" if names_upper else ""
