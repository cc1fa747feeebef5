"""Whether a row with a general cause, such as "Corrosion", is about another part than the one that has that mode."""

from collections.abc import Mapping

from fmeagraph.linking.failures import DocumentFailures
from fmeagraph.model.graph import Failure
from fmeagraph.model.identity import key
from fmeagraph.structure.relations import Relation, RelationKind
from fmeagraph.text.senses import Senses
from fmeagraph.text.words import grammar

__all__ = ["sibling_meant"]


def sibling_meant(
    lower: Failure,
    upper: Failure,
    below: DocumentFailures,
    above: DocumentFailures,
    relation: Relation,
    parts: Mapping[str, str],
    senses: Senses,
) -> str:
    """The name of that part, if any. ``parts`` has the upper item's by id."""
    parent = senses.of(upper.item).things
    if relation.kind == RelationKind.PARENT:
        ours = {parts.get(relation.lower_item, lower.item)}
    else:  # A step that makes the assembly is about the parts that it names, or else about any.
        ours = set(_named(lower.item, parts, parent, senses) or parts.values())
    effects = set(map(key, below.led_to(below.index[lower.id])))
    for mode in above.led_to(above.index[upper.id]):
        named = _named(mode, parts, parent, senses)
        if named and ours.isdisjoint(named) and key(mode) not in effects:
            return min(named)
    return ""


def _named(text: str, parts: Mapping[str, str], parent: frozenset[str], senses: Senses) -> list[str]:
    named = [name for name in parts.values() if _names(text, name, parent, senses)]
    # "Left hinge sags" has the last word of both hinges, and is about the one.
    return [name for name in named if senses.of(name).things - parent <= senses.of(text).things] or named


def _names(text: str, part: str, parent: frozenset[str], senses: Senses) -> bool:
    """A "Service Plug Assembly" is called a plug. A word of the parent's own name points to none of its parts."""
    sense, padding = senses.of(part), {term for word in grammar("assemblies") for term in senses.of(word).terms}
    words = [term for term in sense.said if term not in senses.sides(part) and term not in padding and term[1:]]
    telling = [term for term in words if term not in parent]
    said = senses.of(text).terms
    return bool(telling) and (said.issuperset(words) or (words[-1] in telling and words[-1] in said))
