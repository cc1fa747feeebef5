"""Pick the pairs of failures that are worth comparing, so that the cost grows with the rows and not with the pairs."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from fmeagraph.linking.failures import ROLE_BITS, Bools, DocumentFailures
from fmeagraph.linking.scope import Scope, Upper
from fmeagraph.model.graph import Role
from fmeagraph.structure.relations import ROLE_PAIRS, ROLES_BY_PREFERENCE, RelationKind
from fmeagraph.text.batch_similarity import Ints
from fmeagraph.text.vectors import Floats

__all__ = ["ELSEWHERE", "RELATION_KINDS", "UNRELATED", "Candidates", "find_candidates"]

RELATION_KINDS = list(RelationKind)
UNRELATED, ELSEWHERE = len(RELATION_KINDS), len(RELATION_KINDS) + 1
"""The structure says nothing of the lower place in this document; or it relates it to other places there."""

_NEAREST = 16
_CHAIN_SHARE = 0.4  # What the neighbours in the chain count, beside the failure's own words.
_MOST_EQUAL = 40
_CHUNK = 256
_NO_ROLES = -1


class Candidates(NamedTuple):
    """Pairs of a lower and an upper failure, in order. Each array has a row for each pair."""

    lower: Ints
    upper: Ints
    """Indexes in the scope."""
    roles: Ints
    """Indexes in ``ROLES_BY_PREFERENCE``."""
    relation: Ints
    """Indexes in ``RELATION_KINDS``, or else ``UNRELATED`` or ``ELSEWHERE``."""
    equal: Bools
    """Whether their words are equal."""


def _role_table(beside: bool) -> Ints:
    """By a relation and the role bits of a lower and an upper failure, the most natural roles that they could have."""
    table = np.full((ELSEWHERE + 1, 8, 8), _NO_ROLES)
    bits = np.arange(8)
    for relation in range(ELSEWHERE + 1):
        own = ROLE_PAIRS[RELATION_KINDS[relation]] if relation < UNRELATED else ()
        for roles in reversed([*own, *(() if beside else ROLES_BY_PREFERENCE)]):
            fits = np.ix_(bits & ROLE_BITS[roles[0]] != 0, bits & ROLE_BITS[roles[1]] != 0)
            table[relation][fits] = ROLES_BY_PREFERENCE.index(roles)
    return table


_ROLE_TABLES = {beside: _role_table(beside) for beside in (False, True)}


def _place_relations(lower: DocumentFailures, upper: Upper) -> Ints:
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


def _search_vectors(failures: DocumentFailures, chain_share: float) -> Floats:
    texts = failures.texts
    chain = chain_share * np.hstack([failures.onward_meaning, failures.back_meaning])
    return np.hstack([texts.meaning, chain], dtype=np.float32)


def _nearest(lower: DocumentFailures, upper: Upper, relations: Ints) -> Iterator[tuple[Ints, Ints]]:
    above = upper.failures
    rows = np.flatnonzero(lower.has_role(Role.MODE, Role.EFFECT))
    if upper.beside:
        rows = rows[(relations.min(axis=1) < UNRELATED)[lower.place_of[rows]]]
    ours, theirs = _search_vectors(lower, _CHAIN_SHARE), _search_vectors(above, 1)
    for at in range(0, len(rows), _CHUNK):
        chunk = rows[at : at + _CHUNK]
        scores = ours[chunk] @ theirs.T
        scores[:, above.is_list] = -np.inf
        if upper.beside:
            kinds = relations[lower.place_of[chunk]][:, above.place_of]
            scores[_ROLE_TABLES[True][kinds, lower.roles[chunk, None], above.roles] == _NO_ROLES] = -np.inf
        best = np.argpartition(-scores, min(_NEAREST, len(theirs)) - 1, axis=1)[:, :_NEAREST]
        found = np.isfinite(np.take_along_axis(scores, best, axis=1))
        yield np.broadcast_to(chunk[:, None], best.shape)[found], best[found]


def _equal(lower: DocumentFailures, above: DocumentFailures) -> list[tuple[int, int]]:
    worded = defaultdict(list)
    for index, words in enumerate(above.keys):
        worded[words].append(index)
    return [(index, other) for index, words in enumerate(lower.keys) for other in worded.get(words, ())[:_MOST_EQUAL]]


def find_candidates(scope: Scope, decided: Collection[tuple[str, str]] = ()) -> Candidates:
    """Pair each mode and effect with its nearest failures in each upper document, and with those of equal words.

    The pairs that a person has ``decided``, by their ids, are always among them.
    """
    lower, found = scope.lower, [np.zeros((4, 0), np.int64)]
    for start, upper in zip(scope.starts, scope.uppers, strict=False):
        above, relations = upper.failures, _place_relations(lower, upper)
        listed = _equal(lower, above)
        listed += [(lower.index[a], above.index[b]) for a, b in decided if a in lower.index and b in above.index]
        pairs = [np.array(listed, np.int64).reshape(-1, 2).T, *map(np.array, _nearest(lower, upper, relations))]
        ours, theirs = np.concatenate(pairs, axis=1)
        kinds = relations[lower.place_of[ours], above.place_of[theirs]]
        roles = _ROLE_TABLES[upper.beside][kinds, lower.roles[ours], above.roles[theirs]]
        usable = (roles != _NO_ROLES) & ((ours != theirs) | (above.document.id != lower.document.id))
        found.append(np.array([ours, theirs + start, roles, kinds])[:, usable])
    table = np.concatenate(found, axis=1)
    _, first = np.unique(table[0] * len(scope.failures) + table[1], return_index=True)
    ours, theirs, roles, kinds = table[:, first]
    numbers = dict(zip(lower.keys, lower.wordings.tolist(), strict=True))
    wordings = np.array([numbers.get(words, -1) for each in scope.uppers for words in each.failures.keys], np.int64)
    return Candidates(ours, theirs, roles, kinds, lower.wordings[ours] == wordings[theirs])
