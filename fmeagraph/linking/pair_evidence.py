"""Compare two failures by themselves: their words, items, roles, severities and places in the structure."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fmeagraph.linking.candidates import RELATION_KINDS, Candidates
from fmeagraph.linking.failures import Bools
from fmeagraph.linking.scope import Scope
from fmeagraph.model.documents import DESIGN_KINDS, Document, Kind
from fmeagraph.structure.relations import ROLES_BY_PREFERENCE, RelationKind
from fmeagraph.text.comparing import Ints, TermCredits, row_dots
from fmeagraph.text.likeness import LIGHT
from fmeagraph.text.vectors import Floats, unit

__all__ = ["compare_pairs", "kinds_of"]

Values = dict[str, NDArray[Any]]

_DIRECT = (RelationKind.PARENT, RelationKind.NAMED_PART, RelationKind.MAKES, RelationKind.USES)
_STRUCTURE_LEVELS = np.array(
    [
        *(
            "direct"
            if kind in _DIRECT
            else "flow"
            if kind is RelationKind.FLOW
            else "neighbour"
            if kind in (RelationKind.INTERFACE, RelationKind.HAZARD)
            else "indirect"
            for kind in RELATION_KINDS
        ),
        "unknown",
        "elsewhere",
    ]
)
_SEVERITY_LEVELS = np.array(["same", "1 apart", "2 apart", "3 apart", "further apart", "not comparable"])


def kinds_of(lower: Document, upper: Document) -> str:
    """Name the kinds of two documents, as a level of a comparison."""
    if lower.kind is Kind.MACHINERY and upper.kind is not Kind.MACHINERY:
        return "machine to process" if upper.kind is Kind.PROCESS else "machine to design"
    if lower.kind is Kind.PROCESS:
        return "process to design" if upper.kind in DESIGN_KINDS else "process to process"
    return "design to design"


def compare_pairs(scope: Scope, pairs: Candidates) -> Values:
    """Work out each comparison that needs no other pair's score."""
    lower = scope.lower
    roles = [
        [f"{kinds_of(lower.document, each.failures.document)}, {ours} to {theirs}" for ours, theirs in ROLES_BY_PREFERENCE]
        for each in scope.uppers
    ]
    in_plant = lower.lands_in_plant[pairs.lower] != scope.joined(lambda each: each.lands_in_plant)[pairs.upper]
    return {
        **_vectors(scope, pairs),
        **_terms(scope, pairs),
        "roles": np.array(roles)[scope.document_of[pairs.upper], pairs.roles],
        "structure": _STRUCTURE_LEVELS[pairs.relation],
        "severity": _severities(scope, pairs),
        "direction": _directions(scope, pairs),
        "one lands in the plant": in_plant.astype(float),
        "stays in the plant": lower.stays_in_plant[pairs.lower].astype(float),
    }


def _vectors(scope: Scope, pairs: Candidates) -> Values:
    lower = scope.lower

    def cosines(ours: Floats, theirs: Floats) -> Floats:
        return row_dots(ours, theirs, pairs.lower, pairs.upper)

    meaning = scope.joined(lambda each: each.texts.meaning)
    onward, back = scope.joined(lambda each: each.onward_meaning), scope.joined(lambda each: each.back_meaning)
    items = scope.joined(lambda each: each.items[1])
    return {
        "meaning": cosines(lower.texts.meaning, meaning),
        "words": cosines(lower.texts.words, scope.joined(lambda each: each.texts.words)),
        "letters": cosines(lower.texts.letters, scope.joined(lambda each: each.texts.letters)),
        "meaning of the effects": cosines(lower.onward_meaning, onward),
        "meaning of the causes": cosines(lower.back_meaning, back),
        "lower causes and upper words": cosines(lower.back_meaning, meaning),
        "lower effects and upper words": cosines(lower.onward_meaning, meaning),
        "lower words and upper effects": cosines(lower.texts.meaning, onward),
        "lower words and upper causes": cosines(lower.texts.meaning, back),
        "lower function and upper words": cosines(lower.context[1], meaning),
        "lower words and upper function": cosines(lower.texts.meaning, scope.joined(lambda each: each.context[1])),
        "lower item and upper words": cosines(lower.items[1], meaning),
        "lower document and upper words": (meaning @ lower.texts.meaning.mean(axis=0))[pairs.upper] - (meaning @ meaning.mean(axis=0))[pairs.upper],
        "lower document and upper item": (items @ lower.items[1].mean(axis=0))[pairs.upper],
        "row": cosines(unit(lower.texts.meaning+.6*lower.onward_meaning+.6*lower.back_meaning+.6*lower.context[1]), unit(meaning+.6*onward+.6*back+.6*scope.joined(lambda each: each.context[1]))),
        "centred": cosines(unit(lower.texts.meaning+lower.texts.words-meaning.mean(axis=0)*2), unit(meaning+scope.joined(lambda each: each.texts.words)-meaning.mean(axis=0)*2)),
        "items": cosines(lower.items[1], items),
    }


def _term_weights(scope: Scope, *sides: Ints) -> Floats:
    """Weigh each term of the vocabulary by how rare it is in the scope."""
    names = scope.lower.vocabulary.names
    counts = np.bincount(np.concatenate([each.ravel() for each in sides]), minlength=len(names))
    texts = sum(map(len, sides))
    weights = np.log1p((texts + 20) / (counts + 1)) / np.log1p(texts + 20)
    weights[0] = 0
    for name, weight in LIGHT.items():
        weights[scope.lower.vocabulary.numbers.get(name, 0)] *= weight
    return np.asarray(weights, np.float32)


def _share(credits: Floats, weights: Floats, if_none: float = 0) -> Floats:
    total = weights.sum(axis=1)
    return np.where(total > 0, (credits * weights).sum(axis=1) / np.maximum(total, 1e-6), if_none)


def _terms(scope: Scope, pairs: Candidates) -> Values:
    lower = scope.lower
    ours, theirs = lower.texts.terms, scope.joined(lambda each: each.texts.terms)
    our_context, their_context = lower.context[0], scope.joined(lambda each: each.context[0])
    credits = TermCredits(lower.vocabulary, (ours, our_context), (theirs, their_context))
    weights, is_way = _term_weights(scope, ours, theirs), np.array(lower.vocabulary.is_way)
    ours, theirs = ours[pairs.lower], theirs[pairs.upper]
    our_best, their_best = credits.best(ours, theirs)
    our_wider = np.maximum(our_best, credits.best(ours, their_context[pairs.upper])[0])
    their_wider = np.maximum(their_best, credits.best(our_context[pairs.lower], theirs)[1])
    both, best, wider = (np.hstack(each) for each in ((ours, theirs), (our_best, their_best), (our_wider, their_wider)))
    return {
        "lower terms found": _share(our_best, weights[ours]),
        "upper terms found": _share(their_best, weights[theirs]),
        "lower things found": _share(our_wider, weights[ours] * ~is_way[ours], 0.5),
        "upper things found": _share(their_wider, weights[theirs] * ~is_way[theirs], 0.5),
        "ways of failing": np.minimum(_share(our_best, weights[ours] * is_way[ours], 0.3), _share(their_best, weights[theirs] * is_way[theirs], 0.3)),
        "ways of failing best": (best * is_way[both] * weights[both]).max(axis=1),
        "rarest shared term": (best**2 * weights[both]).max(axis=1),
        "shared terms": (wider**2 * weights[both]).sum(axis=1) / 2,
        "unshared terms": ((1 - wider) ** 2 * weights[both]).sum(axis=1) / 2,
    }


def _severities(scope: Scope, pairs: Candidates) -> NDArray[np.str_]:
    lower = scope.lower
    ours, theirs = lower.severities[pairs.lower], scope.joined(lambda each: each.severities)[pairs.upper]
    # A hazard is rated on a scale of its own, and a machine's failure by what it costs the plant.
    comparable = [
        other.scale == lower.document.scale
        and other.kind is not Kind.HAZARD
        and (other.kind is Kind.MACHINERY) == (lower.document.kind is Kind.MACHINERY)
        for other in (each.failures.document for each in scope.uppers)
    ]
    rated: Bools = (ours > 0) & (theirs > 0) & np.array(comparable)[scope.document_of[pairs.upper]]
    apart = np.minimum(np.abs(ours - theirs).astype(int), len(_SEVERITY_LEVELS) - 2)
    return _SEVERITY_LEVELS[np.where(rated, apart, -1)]


def _directions(scope: Scope, pairs: Candidates) -> NDArray[np.str_]:
    senses, ours = scope.lower.vocabulary.senses, scope.lower.texts.senses
    theirs = scope.senses
    levels = []
    for a, b in zip(pairs.lower.tolist(), pairs.upper.tolist(), strict=True):
        one, other = ours[a], theirs[b]
        if senses.conflict(one, other):
            levels.append("opposite" if senses.opposite(one, other) else "conflicting")
        elif one.poles & other.poles:
            levels.append("same way")
        elif one.lacking and other.lacking:
            levels.append("both lack")
        elif one.lacking or other.lacking:
            levels.append("one lacks")
        else:
            levels.append("one points" if one.poles or other.poles else "neither points")
    return np.array(levels, str)
