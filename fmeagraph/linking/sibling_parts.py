"""Detect when a general cause, such as "Corrosion", is about a sibling of the part that has it as a mode."""

from collections.abc import Mapping

from fmeagraph.linking.failures import DocumentFailures
from fmeagraph.model.graph import Failure
from fmeagraph.model.identity import key
from fmeagraph.structure.relations import Relation, RelationKind
from fmeagraph.text.failure_meaning import SenseReader
from fmeagraph.text.words import grammar

__all__ = ["find_named_sibling"]


def find_named_sibling(
    lower: Failure,
    upper: Failure,
    below: DocumentFailures,
    above: DocumentFailures,
    relation: Relation,
    parts: Mapping[str, str],
    senses: SenseReader,
) -> str:
    """Return the name of the sibling part that the upper row is about, or an empty string.

    ``parts`` has the names of the upper item's parts, by id.
    """
    parent = senses.of(upper.item).named_things
    if relation.kind == RelationKind.PARENT:
        ours = {parts.get(relation.lower_item, lower.item)}
    else:  # A step that makes the assembly applies to the parts that it names, or to all if it names none.
        ours = set(_parts_named_in(lower.item, parts, parent, senses) or parts.values())
    effects = set(map(key, below.effect_words(below.index[lower.id])))
    for mode in above.effect_words(above.index[upper.id]):
        named = _parts_named_in(mode, parts, parent, senses)
        if named and ours.isdisjoint(named) and key(mode) not in effects:
            return min(named)
    return ""


def _parts_named_in(text: str, parts: Mapping[str, str], parent: frozenset[str], senses: SenseReader) -> list[str]:
    named = [name for name in parts.values() if _mentions_part(text, name, parent, senses)]
    # "Left hinge sags" matches both hinges by their last word, so prefer the one that is named in full.
    return [name for name in named if senses.of(name).named_things - parent <= senses.of(text).named_things] or named


def _mentions_part(text: str, part: str, parent: frozenset[str], senses: SenseReader) -> bool:
    """Check whether a text names a part. "Plug" names a "Service Plug Assembly"; words of the parent's name do not."""
    sense, assembly_words = senses.of(part), {term for word in grammar("assemblies") for term in senses.of(word).terms}
    words = [
        term for term in sense.term_names if term not in senses.sides(part) and term not in assembly_words and term[1:]
    ]
    distinctive = [term for term in words if term not in parent]
    terms = senses.of(text).terms
    return bool(distinctive) and (terms.issuperset(words) or (words[-1] in distinctive and words[-1] in terms))
