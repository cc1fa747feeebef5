"""Links equal wording between two documents. Structure says where to look; text decides."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping

from fmeagraph.linking.sibling_parts import sibling_meant
from fmeagraph.linking.sides import Side
from fmeagraph.model.graph import Failure
from fmeagraph.model.identity import key
from fmeagraph.model.links import Link, link_id
from fmeagraph.structure.relations import OF_PARTS, ROLE_PAIRS, UNKNOWN, Relation, Weight
from fmeagraph.text.senses import Senses

__all__ = ["propose"]

# Between places this loosely related, "Cracked" and "Cracked" are not even worth a look.
_DISTANT = {"makes part of", "may make", "flow", "interface", UNKNOWN}
_DOUBTED = 0.9


def propose(
    below: Side,
    above: Side,
    related: Mapping[tuple[str, str], Relation],
    parts_of: Callable[[str], Mapping[str, str]],
    senses: Senses,
    *,
    obsolete: bool,
) -> Iterator[Link]:
    """The links that the rules find from one document's failures up to another's. One may be ``obsolete``."""
    worded = defaultdict(list)
    for upper in above.failures:
        worded[key(upper.text)].append(upper)
    places = {lower for lower, _ in related}
    for lower in below.failures:
        if lower.place in places:
            for upper in worded.get(key(lower.text), ()):
                relation = related.get((lower.place, upper.place))
                if relation and (link := _equal(lower, upper, relation, senses, above, obsolete)):
                    if link.firm and _is_general_cause(link, lower, senses):
                        parts = parts_of(relation.upper_item)
                        if other := sibling_meant(lower, upper, below, above, relation, parts, senses):
                            reason = f"{link.reason}, but the upper row may be about {other}"
                            link = link._replace(score=_DOUBTED, firm=False, reason=reason)
                    yield link


def _is_general_cause(link: Link, lower: Failure, senses: Senses) -> bool:
    of_a_part = link.relation in OF_PARTS and (link.lower_role, link.upper_role) == ("mode", "cause")
    return of_a_part and not senses.is_distinctive(lower.text)


def _on_the_other_side(lower: Failure, upper: Failure, senses: Senses, above: Side) -> bool:
    """The left bracket's crack is not the right bracket's, though their rows word them alike."""
    if not senses.sides(lower.item):
        return False
    onward = above.led_to(upper)
    leads_there = bool(onward) and all(senses.other_side(lower.item, each) for each in onward)
    return leads_there or senses.other_side(lower.item, upper.item)


def _equal(
    lower: Failure, upper: Failure, relation: Relation, senses: Senses, above: Side, obsolete: bool
) -> Link | None:
    pairs = ROLE_PAIRS[relation.kind]
    roles = next((pair for pair in pairs if pair[0] in lower.roles and pair[1] in upper.roles), None)
    if roles is None:
        return None
    weight = pairs[roles]
    general = weight < Weight.ENOUGH and not senses.is_distinctive(lower.text)
    if general and relation.kind in _DISTANT:
        return None
    if relation.kind == UNKNOWN:
        doubt = ", but no BOM or title block says so"
    elif obsolete:
        doubt = ", but one of the FMEAs is marked as no longer in force"
    elif not relation.sure:
        doubt = ", but the FMEAs are of different programmes"
    elif weight == Weight.A_HINT:
        doubt = ", but each step may have this failure on its own"
    elif general:
        doubt = ", but wording this general could be about anything"
    elif relation.kind not in ("flow", "interface") and _on_the_other_side(lower, upper, senses, above):
        doubt = ", but the rows are about opposite sides"
    else:
        doubt = ""
    # A cause is the failure of one lower item. An effect is the upper item's, however many parts lead to it.
    names_lower = roles[1] == "cause" and (roles[0] == "mode" or relation.kind.startswith("makes"))
    names_lower &= relation.kind != "hazard"  # Any number of items may bring a hazard about.
    family = "made" if "make" in relation.kind else "step" if relation.kind == "flow" else "part"
    return Link(
        *(link_id(lower.id, upper.id), lower.id, upper.id, lower.document, upper.document, *roles),
        relation=relation.kind,
        score=_DOUBTED if doubt else 1.0,
        firm=not doubt,
        reason=f"same wording, and {relation.why}{doubt}",
        lower_item=f"{family} {relation.lower_item}" if names_lower else "",
        upper_item=f"{roles[1]} {relation.upper_item}" if relation.kind == "may make" and roles[1] != "effect" else "",
    )
