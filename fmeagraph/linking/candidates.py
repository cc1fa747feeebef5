"""Select the pairs of failures to score, so that scoring does not have to compare every failure with every other."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from fmeagraph.linking.failures import ROLE_BITS, Bools, DocumentFailures
from fmeagraph.linking.scope import Scope, UpperDocument
from fmeagraph.model.graph import Role
from fmeagraph.structure.relations import ROLE_PAIRS, ROLES_BY_PREFERENCE, RelationKind
from fmeagraph.text.batch_similarity import Ints
from fmeagraph.text.vectors import Floats

__all__ = ["ELSEWHERE", "RELATION_KINDS", "UNRELATED", "Candidates", "find_candidates"]

RELATION_KINDS = list(RelationKind)
UNRELATED, ELSEWHERE = len(RELATION_KINDS), len(RELATION_KINDS) + 1
"""Extra relation codes for a pair of items or steps that the structure does not relate.

``UNRELATED``: the lower one has no relation in the upper document. ``ELSEWHERE``: it is related to another one there.
"""

_NEAREST_PER_DOCUMENT = 16
_CHAIN_WEIGHT = 0.4  # The weight of a failure's causes and effects, relative to its own words.
_MAX_EQUAL_WORDINGS = 40
_CHUNK_SIZE = 256
_NO_ROLES = -1


class Candidates(NamedTuple):
    """Sorted pairs of a lower and an upper failure. Each array has one entry per pair."""

    lower: Ints
    upper: Ints
    """Indexes in the scope."""
    roles: Ints
    """Indexes in ``ROLES_BY_PREFERENCE``."""
    relation: Ints
    """Indexes in ``RELATION_KINDS``, or else ``UNRELATED`` or ``ELSEWHERE``."""
    equal: Bools
    """Whether the two have the same wording."""


def _role_table(related_places_only: bool) -> Ints:
    """Build a table of the preferred role pair, indexed by relation, lower role bits and upper role bits."""
    table = np.full((ELSEWHERE + 1, 8, 8), _NO_ROLES)
    bits = np.arange(8)
    for relation in range(ELSEWHERE + 1):
        own = ROLE_PAIRS[RELATION_KINDS[relation]] if relation < UNRELATED else ()
        for roles in reversed([*own, *(() if related_places_only else ROLES_BY_PREFERENCE)]):
            fits = np.ix_(bits & ROLE_BITS[roles[0]] != 0, bits & ROLE_BITS[roles[1]] != 0)
            table[relation][fits] = ROLES_BY_PREFERENCE.index(roles)
    return table


_ROLE_TABLES = {related_places_only: _role_table(related_places_only) for related_places_only in (False, True)}


def _place_relations(lower: DocumentFailures, upper: UpperDocument) -> Ints:
    """Build a table of relation codes, indexed by the lower and the upper item or step."""
    table = np.full((len(lower.places), len(upper.failures.places)), UNRELATED, np.int8)
    known = [
        (lower.places[ours], upper.failures.places[theirs], RELATION_KINDS.index(RelationKind(relation.kind)))
        for (ours, theirs), relation in upper.relations.items()
        if ours in lower.places and theirs in upper.failures.places
    ]
    rows, columns, kinds = np.array(known, np.int64).reshape(-1, 3).T
    table[rows] = ELSEWHERE
    table[rows, columns] = kinds
    return np.asarray(table)


def _search_vectors(failures: DocumentFailures, chain_weight: float) -> Floats:
    texts = failures.texts
    chain = chain_weight * np.hstack([failures.effect_meaning, failures.cause_meaning])
    return np.hstack([texts.meaning, chain], dtype=np.float32)


def _nearest_pairs(lower: DocumentFailures, upper: UpperDocument, relations: Ints) -> Iterator[tuple[Ints, Ints]]:
    """Yield, in chunks, each lower mode and effect paired with the upper failures nearest in meaning."""
    above = upper.failures
    rows = np.flatnonzero(lower.has_role(Role.MODE, Role.EFFECT))
    if upper.related_places_only:
        rows = rows[(relations.min(axis=1) < UNRELATED)[lower.place_of[rows]]]
    ours, theirs = _search_vectors(lower, _CHAIN_WEIGHT), _search_vectors(above, 1)
    for at in range(0, len(rows), _CHUNK_SIZE):
        chunk = rows[at : at + _CHUNK_SIZE]
        scores = ours[chunk] @ theirs.T
        scores[:, above.is_list] = -np.inf
        if upper.related_places_only:
            kinds = relations[lower.place_of[chunk]][:, above.place_of]
            scores[_ROLE_TABLES[True][kinds, lower.roles[chunk, None], above.roles] == _NO_ROLES] = -np.inf
        best = np.argpartition(-scores, min(_NEAREST_PER_DOCUMENT, len(theirs)) - 1, axis=1)[:, :_NEAREST_PER_DOCUMENT]
        found = np.isfinite(np.take_along_axis(scores, best, axis=1))
        yield np.broadcast_to(chunk[:, None], best.shape)[found], best[found]


def _equal_pairs(lower: DocumentFailures, above: DocumentFailures) -> list[tuple[int, int]]:
    by_wording = defaultdict(list)
    for index, words in enumerate(above.keys):
        by_wording[words].append(index)
    return [
        (index, other)
        for index, words in enumerate(lower.keys)
        for other in by_wording.get(words, ())[:_MAX_EQUAL_WORDINGS]
    ]


def find_candidates(scope: Scope, decided: Collection[tuple[str, str]] = ()) -> Candidates:
    """Pair each mode and effect with the most similar failures, and those of equal wording, in each upper document.

    ``decided`` lists the pairs of failure ids that a user has accepted or rejected. They are always included.
    """
    lower, found = scope.lower, [np.zeros((4, 0), np.int64)]
    for start, upper in zip(scope.starts, scope.uppers, strict=False):
        above, relations = upper.failures, _place_relations(lower, upper)
        listed = _equal_pairs(lower, above)
        listed += [(lower.index[a], above.index[b]) for a, b in decided if a in lower.index and b in above.index]
        pairs = [np.array(listed, np.int64).reshape(-1, 2).T, *map(np.array, _nearest_pairs(lower, upper, relations))]
        ours, theirs = np.concatenate(pairs, axis=1)
        kinds = relations[lower.place_of[ours], above.place_of[theirs]]
        roles = _ROLE_TABLES[upper.related_places_only][kinds, lower.roles[ours], above.roles[theirs]]
        usable = (roles != _NO_ROLES) & ((ours != theirs) | (above.document.id != lower.document.id))
        found.append(np.array([ours, theirs + start, roles, kinds])[:, usable])
    table = np.concatenate(found, axis=1)
    _, first = np.unique(table[0] * len(scope.failures) + table[1], return_index=True)
    ours, theirs, roles, kinds = table[:, first]
    numbers = dict(zip(lower.keys, lower.wording_ids.tolist(), strict=True))
    wording_ids = np.array([numbers.get(words, -1) for each in scope.uppers for words in each.failures.keys], np.int64)
    return Candidates(ours, theirs, roles, kinds, lower.wording_ids[ours] == wording_ids[theirs])
