"""Turn a document's scores into automatic links, suggestions and candidates."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice

import numpy as np

from fmeagraph.linking.equal_wording import EqualPair, assigned_items, reason_not_to_link
from fmeagraph.linking.scoring.link_scores import LinkScoring
from fmeagraph.linking.scoring.reasons import Reasons
from fmeagraph.model.graph import Role
from fmeagraph.model.links import Link, link_id
from fmeagraph.structure.document_map import MapEdge
from fmeagraph.structure.relations import (
    DIRECT,
    EFFECT_TO_MODE,
    MODE_TO_CAUSE,
    ROLES_BY_PREFERENCE,
    Relation,
    RelationKind,
)

__all__ = ["Proposals"]

_SUGGEST_SCORE = 0.4
_UNSUPPORTED_SCORE = 0.55  # Needed by a chain's only link between unrelated items: a wrong one misleads a trace.
_SECOND_SUGGESTION_SCORE = 0.7  # Needed if the failure already has a link or a suggestion.
_REWORDED_SIMILARITY = 0.8
_LAST_QUESTION_SCORE = 0.12  # Needed for a chain that still stops short after all suggestions are answered.
_POSSIBLE_SCORE = 0.02
_CANDIDATES_KEPT, _MIN_CANDIDATE_SCORE = 3, 0.002
_LINK_RELIABILITY = 0.9  # About this share of the likely links are right.
_UPPER_ROLES = (Role.MODE, Role.CAUSE, Role.EFFECT)  # In order of preference.


class Proposals:
    """Chooses one document's links from its scores.

    A ``pair`` is an index into the candidates. ``edges`` are the map's edges from this document.
    """

    def __init__(
        self, scoring: LinkScoring, edges: Mapping[str, MapEdge], parts_of: Callable[[str], Mapping[str, str]]
    ) -> None:
        self._scoring, self._edges, self._parts_of = scoring, edges, parts_of
        self._scope, self._pairs, self._scores = scoring.scope, scoring.pairs, scoring.scores.copy()
        self._reasons = Reasons(scoring)
        self._documents = self._scope.document_of[self._pairs.upper]

    def links(self, kept: Collection[str] = ()) -> list[Link]:
        """Propose all links of the document. Suggestions with the ``kept`` ids remain while they are possible."""
        ranked = self._ranked_by_failure()
        chosen = {pair for pair, uncertainty in self._uncertainties.items() if not uncertainty}
        for pairs in ranked.values():
            chosen.update(self._suggestions_for(pairs, chosen))
        chosen -= self._unsupported(chosen, ranked)
        if kept:
            possible = (pair for pairs in ranked.values() for pair in pairs if self._scores[pair] >= _POSSIBLE_SCORE)
            chosen.update(pair for pair in possible if self._id(pair) in kept)
        chosen.update(self._last_questions(ranked, chosen))
        candidates = self._stored_candidates(ranked, chosen)
        return [self._link(pair, weak=pair not in chosen) for pair in sorted({*chosen, *candidates})]

    def _ranked_by_failure(self) -> dict[int, list[int]]:
        """Return each lower failure's possible pairs, best first, without those that are vetoed."""
        ranked: dict[int, list[int]] = defaultdict(list)
        for pair in self._by_score(np.flatnonzero(self._scores >= _MIN_CANDIDATE_SCORE)):
            own = ranked[int(self._pairs.lower[pair])]
            wanted = len(own) < _CANDIDATES_KEPT or self._scores[pair] >= _POSSIBLE_SCORE
            if wanted and not self._scoring.is_vetoed(pair):
                own.append(pair)
        return ranked

    def _stored_candidates(self, ranked: Mapping[int, Sequence[int]], chosen: Collection[int]) -> Iterator[int]:
        """Yield the best few pairs of each failure that is not yet linked."""
        for pairs in ranked.values():
            if not any(self._is_linked(pair) for pair in pairs if pair in chosen):
                yield from pairs[:_CANDIDATES_KEPT]

    def best_for(self, failure: str, *, down: bool, limit: int) -> list[Link]:
        """Return one failure's best candidates, however low they score. With ``down``, it is the upper failure."""
        ends, index = (self._pairs.upper, self._scope.index) if down else (self._pairs.lower, self._scope.lower.index)
        at_failure = np.flatnonzero((ends == index.get(failure, -1)) & (self._scoring.answers != 0))
        found = (pair for pair in self._by_score(at_failure) if not self._scoring.is_vetoed(pair))
        return [self._link(pair, weak=True) for pair in islice(found, limit)]

    def _by_score(self, pairs: np.ndarray) -> list[int]:
        return list(pairs[np.argsort(-self._scores[pairs].round(5), kind="stable")].tolist())

    def _is_accepted(self, pair: int) -> bool:
        return bool(self._scoring.answers[pair] == 1)

    def _is_linked_by_rule(self, pair: int) -> bool:
        return pair in self._uncertainties and not self._uncertainties[pair]

    def _is_linked(self, pair: int) -> bool:
        return self._is_accepted(pair) or self._is_linked_by_rule(pair)

    def _is_close_rewording(self, pair: int) -> bool:
        """Check for very similar wording in directly related items. That is suggested even with a low score."""
        reworded = max(self._scoring.comparisons[name][pair] for name in ("meaning", "letters")) >= _REWORDED_SIMILARITY
        relation = self._relation(pair) if reworded and self._scores[pair] >= _POSSIBLE_SCORE else None
        if relation is None:
            return False
        return relation.kind == RelationKind.HAZARD or (self._has_natural_roles(pair) and relation.kind in DIRECT)

    def _has_natural_roles(self, pair: int) -> bool:
        return ROLES_BY_PREFERENCE[int(self._pairs.roles[pair])] in (MODE_TO_CAUSE, EFFECT_TO_MODE)

    def _suggestions_for(self, pairs: Sequence[int], chosen: Collection[int]) -> list[int]:
        """Choose one failure's suggestions: its best pair, and any other that is likely and not redundant."""
        selected = [pair for pair in pairs if pair in chosen or self._is_accepted(pair)]
        for pair in (each for each in pairs if self._scores[each] >= _SUGGEST_SCORE or self._is_close_rewording(each)):
            best = self._best_equivalent(pair, pairs)
            if best not in selected and not any(self._is_redundant(best, other) for other in selected):
                selected.append(best)
        return selected

    def _unsupported(self, chosen: Collection[int], ranked: Mapping[int, Sequence[int]]) -> set[int]:
        """Find the suggestions that have no strong link on their chain, and score too low to be shown without one."""
        lower, ends = self._scope.lower, self._pairs.lower
        strong = {int(ends[pair]) for pair in chosen if self._is_linked(pair)}
        strong.update(
            failure for failure, pairs in ranked.items() if pairs and self._scores[pairs[0]] >= _UNSUPPORTED_SCORE
        )
        # Equal wording that is uncertain even between related items does not support the rest of its chain.
        uncertain = {int(ends[pair]) for pair in chosen if self._uncertainties.get(pair) and self._relation(pair)}

        def is_supported(pair: int) -> bool:
            chain = {*lower.successors.of(ends[pair]), *lower.predecessors.of(ends[pair])}
            if int(ends[pair]) in strong or (chain & strong) - uncertain or self._is_close_rewording(pair):
                return True
            return self._relation(pair) is not None and chain.isdisjoint(uncertain)

        return {pair for pair in chosen if not is_supported(pair)}

    def _best_equivalent(self, pair: int, pairs: Sequence[int]) -> int:
        """Choose among the upper failures that links join to this one: the mode, else the cause, else the top effect.

        A link to any of them is equally correct, but a trace through the mode shows the whole path upwards.
        """
        uppers = self._pairs.upper
        same = self._scope.equivalents.of(uppers[pair])
        group = [pair, *(each for each in pairs if uppers[each] in same and self._scores[each] >= _POSSIBLE_SCORE)]
        best = min(group, key=lambda each: (self._upper_rank(each), uppers[each] in self._scope.linked_upward))
        self._scores[best] = max(self._scores[best], _LINK_RELIABILITY * self._scores[pair])
        return best

    def _upper_rank(self, pair: int) -> int:
        return _UPPER_ROLES.index(ROLES_BY_PREFERENCE[int(self._pairs.roles[pair])][1])

    def _is_redundant(self, pair: int, selected: int) -> bool:
        """Check whether a pair adds nothing to one that is already selected for the same failure."""
        one, other = (self._scope.uppers[self._documents[each]] for each in (pair, selected))
        if one.related_places_only != other.related_places_only:
            return False
        if self._pairs.upper[pair] in self._scope.equivalents.of(self._pairs.upper[selected]):
            return self._upper_rank(pair) >= self._upper_rank(selected)
        is_elsewhere = self._has_natural_roles(pair) and self._documents[pair] != self._documents[selected]
        return not (is_elsewhere and self._scores[pair] >= min(_SECOND_SUGGESTION_SCORE, self._scores[selected]))

    def _last_questions(self, ranked: Mapping[int, Sequence[int]], chosen: Collection[int]) -> Iterator[int]:
        """Yield the best pair of each chain that has had no suggestion, once all other suggestions are answered."""
        answered = ~np.isnan(self._scoring.answers)
        if not answered.any() or not all(answered[pair] or self._is_linked(pair) for pair in chosen):
            return
        lower = self._scope.lower
        asked = {*self._pairs.lower[answered].tolist(), *self._pairs.lower[list(chosen)].tolist()}
        for mode in np.flatnonzero(lower.has_role(Role.MODE)).tolist():
            chain = [mode, *lower.successors.of(mode)]
            options = [ranked[each][0] for each in chain if ranked.get(each)] if asked.isdisjoint(chain) else []
            best = max(options, key=self._scores.__getitem__, default=None)
            if best is not None and self._scores[best] >= _LAST_QUESTION_SCORE:
                yield best

    def _relation(self, pair: int) -> Relation | None:
        places = (
            self._scope.lower.failures[self._pairs.lower[pair]].place,
            self._scope.failures[self._pairs.upper[pair]].place,
        )
        return self._scope.uppers[int(self._documents[pair])].relations.get(places)

    @cached_property
    def _equal(self) -> dict[int, EqualPair]:
        """Return the pairs that have the same wording."""
        scope, pairs, comparisons = self._scope, self._pairs, self._scoring.comparisons
        support = np.maximum(comparisons["same effect further up"], comparisons["same cause"])
        found = {}
        for pair in np.flatnonzero(pairs.equal).tolist():
            above = scope.uppers[self._documents[pair]].failures
            ends = (
                scope.lower,
                int(pairs.lower[pair]),
                above,
                int(pairs.upper[pair]) - scope.starts[self._documents[pair]],
            )
            known = ROLES_BY_PREFERENCE[pairs.roles[pair]], self._relation(pair), self._edges.get(above.document.id)
            found[pair] = EqualPair(*ends, *known, float(self._scores[pair]), float(support[pair]))
        return found

    @cached_property
    def _uncertainties(self) -> dict[int, str]:
        """Return, for each pair with the same wording, why it cannot be linked automatically, or an empty string."""
        return {pair: reason_not_to_link(equal, self._parts_of) for pair, equal in self._equal.items()}

    def _id(self, pair: int) -> str:
        return link_id(
            self._scope.lower.failures[self._pairs.lower[pair]].id, self._scope.failures[self._pairs.upper[pair]].id
        )

    def _describe_relation(self, pair: int) -> str:
        upper = self._scope.uppers[self._documents[pair]].failures.document
        if relation := self._relation(pair):
            return relation.why
        edge = self._edges.get(upper.id)
        if edge is None:
            return f"but this FMEA is not placed under {upper.file}"
        return f"this FMEA {'is' if edge.established else 'may be'} under {upper.file}"

    def _link(self, pair: int, weak: bool) -> Link:
        lower = self._scope.lower.failures[self._pairs.lower[pair]]
        upper = self._scope.failures[self._pairs.upper[pair]]
        relation, uncertainty, firm = self._relation(pair), self._uncertainties.get(pair), self._is_linked_by_rule(pair)
        if firm and relation:
            reason = f"same wording, and {relation.why}"
        else:
            reason = self._reasons.of(pair, self._describe_relation(pair)) + (
                f", but {uncertainty}" if uncertainty else ""
            )
        lower_item = upper_item = ""
        if firm or (uncertainty and relation and not weak):
            lower_item, upper_item = assigned_items(self._equal[pair])
        return Link(
            *(self._id(pair), lower.id, upper.id, lower.document, upper.document),
            *ROLES_BY_PREFERENCE[int(self._pairs.roles[pair])],
            relation=str(relation.kind) if relation else "",
            score=round(float(self._scores[pair]), 3),
            firm=firm,
            reason=reason,
            lower_item=lower_item,
            upper_item=upper_item,
            weak=weak,
        )
