"""Compare two failures directly: their wording, items, roles, severities and positions in the structure.

The names of the comparisons, and of their levels, are the keys in ontology/link_weights.toml.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fmeagraph.linking.candidates import RELATION_KINDS, Candidates
from fmeagraph.linking.failures import Bools
from fmeagraph.linking.scope import Scope
from fmeagraph.model.documents import Document
from fmeagraph.model.graph import Role
from fmeagraph.model.registry import DESIGN_KINDS, Kind
from fmeagraph.structure.relations import ROLES_BY_PREFERENCE, RelationKind
from fmeagraph.text.batch_similarity import row_dots
from fmeagraph.text.vectors import Floats, unit

__all__ = ["NOT_COMPARABLE", "compare_pairs", "kinds_of"]

Values = dict[str, NDArray[Any]]

NOT_COMPARABLE = "not comparable"
"""The level of the severity comparison if a rating is missing, or the two are on different scales."""

_SPECIAL_LEVELS = {
    RelationKind.NAMED_PART: "the upper row names the part",
    RelationKind.FLOW: "a later step",
    RelationKind.INTERFACE: "a neighbour",
    RelationKind.HAZARD: "a neighbour",
}
_FITS = "fits the structure, or it is unknown"
_STRUCTURE_LEVELS = np.array([*(_SPECIAL_LEVELS.get(kind, _FITS) for kind in RELATION_KINDS), _FITS, "another place"])
_SKIPS = ("none", "to an item that is not linked", "to a linked item", "to a linked failure")
_SKIP_LEVELS = np.array([[f"{role}, {each}" for each in _SKIPS] for role in (Role.EFFECT, Role.MODE)])
_MIN_SIMILARITY = 0.25
_MANY_TERMS = 5
_SMOOTHING = 20  # As if the scope had this many more texts, so that a short sheet's terms are not all rare.
_SEVERITY_LEVELS = np.array(["same", "1 apart", "2 apart", "3 apart", "further apart", NOT_COMPARABLE])


def kinds_of(lower: Document, upper: Document) -> str:
    """Return the comparison level for the kinds of two documents."""
    if lower.kind is Kind.MACHINERY and upper.kind is not Kind.MACHINERY:
        return "machine to process" if upper.kind is Kind.PROCESS else "machine to design"
    if lower.kind is Kind.PROCESS:
        return "process to design" if upper.kind in DESIGN_KINDS else "process to process"
    return "design to design"


def compare_pairs(scope: Scope, pairs: Candidates) -> Values:
    """Compute every comparison that does not depend on other pairs' scores."""
    lower = scope.lower
    roles = [
        [
            f"{kinds_of(lower.document, each.failures.document)}, {ours} to {theirs}"
            for ours, theirs in ROLES_BY_PREFERENCE
        ]
        for each in scope.uppers
    ]
    in_plant = lower.is_plant_effect[pairs.lower] != scope.concatenate(lambda each: each.is_plant_effect)[pairs.upper]
    vectors = _vector_similarities(scope, pairs)
    is_effect = pairs.roles == ROLES_BY_PREFERENCE.index((Role.EFFECT, Role.EFFECT))
    return {
        **vectors,
        "meaning of the unshared terms": _unshared_similarity(scope, pairs, vectors["meaning"]),
        **_term_overlaps(scope, pairs),
        "roles": np.array(roles)[scope.document_of[pairs.upper], pairs.roles],
        "structure": _STRUCTURE_LEVELS[pairs.relation],
        "levels skipped": _levels_skipped(scope, pairs),
        # A short effect, such as "Customer complaint", is weak evidence. So is a wording that many items have.
        "terms of an effect": np.where(
            is_effect, np.count_nonzero(lower.texts.terms, axis=1)[pairs.lower], _MANY_TERMS
        ),
        "items with the wording": np.bincount(lower.wording_ids)[lower.wording_ids][pairs.lower],
        "severity": _severities(scope, pairs),
        "one lands in the plant": in_plant.astype(float),
        "stays in the plant": lower.has_only_plant_effects[pairs.lower].astype(float),
    }


def _vector_similarities(scope: Scope, pairs: Candidates) -> Values:
    lower = scope.lower

    def cosines(ours: Floats, theirs: Floats) -> Floats:
        return row_dots(ours, theirs, pairs.lower, pairs.upper)

    meaning = scope.concatenate(lambda each: each.texts.meaning)
    successors, predecessors = (
        scope.concatenate(lambda each: each.effect_meaning),
        scope.concatenate(lambda each: each.cause_meaning),
    )
    # Subtract what all upper failures share, such as the product's name, since it does not distinguish them.
    centre = meaning.sum(axis=0) / (len(meaning) + _SMOOTHING)
    return {
        "meaning": cosines(lower.texts.meaning, meaning),
        "meaning beyond the usual": cosines(unit(lower.texts.meaning - centre), unit(meaning - centre)),
        "general meaning": cosines(lower.texts.general, scope.concatenate(lambda each: each.texts.general)),
        "letters": cosines(lower.texts.letters, scope.concatenate(lambda each: each.texts.letters)),
        "meaning of the rows": cosines(lower.row_meaning, scope.concatenate(lambda each: each.row_meaning)),
        "meaning of the effects": cosines(lower.effect_meaning, successors),
        "meaning of the causes": cosines(lower.cause_meaning, predecessors),
        "upper is like a lower cause": cosines(lower.cause_meaning, meaning),
        "upper is like a lower effect": cosines(lower.effect_meaning, meaning),
        "lower is like an upper cause": cosines(lower.texts.meaning, predecessors),
        "lower is like an upper effect": cosines(lower.texts.meaning, successors),
    }


def _term_overlaps(scope: Scope, pairs: Candidates) -> Values:
    """Measure the terms that the two failures share. Terms that are rare in the scope count more."""
    lower = scope.lower
    ours, theirs, context = lower.texts.terms, scope.concatenate(lambda each: each.texts.terms), lower.context[0]
    counts, texts = np.bincount(np.r_[ours.ravel(), theirs.ravel()]), len(ours) + len(theirs) + _SMOOTHING
    rarity = np.log1p(texts / (counts + 1)) / np.log1p(texts)
    rarity[0] = 0
    ours, context, theirs = ours[pairs.lower], context[pairs.lower], theirs[pairs.upper]
    in_words, in_context = np.zeros((2, *theirs.shape), bool)
    for found, terms in ((in_words, ours), (in_context, context)):
        for column in terms.T:
            found |= theirs == column[:, None]
    our_total, their_total = (np.maximum(rarity[each].sum(axis=1), 1e-6) for each in (ours, theirs))
    shared = (rarity[theirs] * in_words).sum(axis=1)
    return {
        "shared terms": shared,
        "share of the terms": 2 * shared / (our_total + their_total),
        "upper terms on the lower row": (rarity[theirs] * (in_words | in_context)).sum(axis=1) / their_total,
    }


def _unshared_similarity(scope: Scope, pairs: Candidates, meaning: Floats) -> Floats:
    """Compare the terms that are not shared. "Nut torque low" and "Nut thread stripped" share only the part."""
    ours, theirs = scope.lower.texts.terms[pairs.lower], scope.concatenate(lambda each: each.texts.terms)[pairs.upper]
    similar = np.flatnonzero(meaning >= _MIN_SIMILARITY)
    shared = (ours[similar, :, None] == theirs[similar, None, :]) & (ours[similar, :, None] > 0)
    sharing = shared.any(axis=(1, 2))
    similar, shared = similar[sharing], shared[sharing]
    remainders = ours[similar] * ~shared.any(axis=2), theirs[similar] * ~shared.any(axis=1)
    one, other = map(scope.lower.vocabulary.sum_of_terms, remainders)
    found = meaning.copy()
    found[similar] = np.where(
        remainders[0].any(axis=1) & remainders[1].any(axis=1), (one * other).sum(axis=1), meaning[similar]
    )
    return found


def _levels_skipped(scope: Scope, pairs: Candidates) -> NDArray[np.str_]:
    """Classify pairs that skip an intermediate FMEA. An upper item that it does not link to is probably unrelated."""
    linked = np.zeros(len(scope.failures), bool)
    linked[scope.linked_from_below] = True
    places = scope.concatenate_ids(lambda each: each.place_of)
    depth = sum(np.isin(groups, groups[linked]) for groups in (scope.document_of, places, np.arange(len(linked))))
    is_mode = scope.lower.has_role(Role.MODE).astype(int)
    return np.asarray(_SKIP_LEVELS[is_mode[pairs.lower], np.asarray(depth)[pairs.upper]])


def _severities(scope: Scope, pairs: Candidates) -> NDArray[np.str_]:
    lower = scope.lower
    ours, theirs = lower.severities[pairs.lower], scope.concatenate(lambda each: each.severities)[pairs.upper]
    # A hazard is rated on its own scale, and a machine's failure is rated by its cost to the plant.
    comparable = [
        other.scale == lower.document.scale
        and other.kind is not Kind.HAZARD
        and (other.kind is Kind.MACHINERY) == (lower.document.kind is Kind.MACHINERY)
        for other in (each.failures.document for each in scope.uppers)
    ]
    rated: Bools = (ours > 0) & (theirs > 0) & np.array(comparable)[scope.document_of[pairs.upper]]
    apart = np.minimum(np.abs(ours - theirs).astype(int), len(_SEVERITY_LEVELS) - 2)
    return _SEVERITY_LEVELS[np.where(rated, apart, -1)]
