"""Turn a document's scores into links: those that a rule makes, suggestions, and the candidates behind them."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice

import numpy as np

from fmeagraph.linking.equal_wording import EqualPair, claims, doubt_about
from fmeagraph.linking.scoring.link_scores import Scoring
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

_SUGGESTED = 0.4
_ALONE = 0.55  # For the only link of a chain, between places that nothing relates. A wrong one sends a trace astray.
_ALSO_SUGGESTED = 0.7  # For a failure that has a counterpart already.
_REWORDED = 0.8
_WORTH_ASKING = 0.12  # For a chain that still stops short once all else in its document is answered.
_STILL_POSSIBLE = 0.02
_CANDIDATES_KEPT, _LEAST_KEPT = 3, 0.002
_THROUGH_A_LINK = 0.9  # About this share of the likely links are right.
_UPPER_ROLES = (Role.MODE, Role.CAUSE, Role.EFFECT)


class Proposals:
    """A pair is known by its index among the candidates. ``edges`` are the map's, from the lower document."""

    def __init__(
        self, scoring: Scoring, edges: Mapping[str, MapEdge], parts_of: Callable[[str], Mapping[str, str]]
    ) -> None:
        self._scoring, self._edges, self._parts_of = scoring, edges, parts_of
        self._scope, self._pairs, self._scores = scoring.scope, scoring.pairs, scoring.scores.copy()
        self._reasons = Reasons(scoring)
        self._documents = self._scope.document_of[self._pairs.upper]

    def links(self, kept: Collection[str] = ()) -> list[Link]:
        """Propose every link of the document. The suggestions with the ``kept`` ids stay while they are possible."""
        ranked: dict[int, list[int]] = defaultdict(list)
        for pair in self._by_score(np.flatnonzero(self._scores >= _LEAST_KEPT)):
            own = ranked[int(self._pairs.lower[pair])]
            wanted = len(own) < _CANDIDATES_KEPT or self._scores[pair] >= _STILL_POSSIBLE
            if wanted and not self._scoring.is_vetoed(pair):
                own.append(pair)
        chosen = {pair for pair, doubt in self._doubts.items() if not doubt}
        for pairs in ranked.values():
            chosen.update(self._suggested(pairs, chosen))
        chosen -= self._lone_and_weak(chosen, ranked)
        possible = (pair for pairs in ranked.values() for pair in pairs if self._scores[pair] >= _STILL_POSSIBLE)
        chosen.update(pair for pair in possible if kept and self._id(pair) in kept)
        chosen.update(self._last_questions(ranked, chosen))
        behind = (
            pair
            for pairs in ranked.values()
            if not any(self._is_settled(pair) for pair in pairs if pair in chosen)
            for pair in pairs[:_CANDIDATES_KEPT]
        )
        return [self._link(pair, weak=pair not in chosen) for pair in sorted({*chosen, *behind})]

    def best_for(self, failure: str, *, down: bool, limit: int) -> list[Link]:
        """List the likeliest links at one failure, however unlikely. With ``down`` it is an upper one."""
        ends, index = (self._pairs.upper, self._scope.index) if down else (self._pairs.lower, self._scope.lower.index)
        at_failure = np.flatnonzero((ends == index.get(failure, -1)) & (self._scoring.answers != 0))
        found = (pair for pair in self._by_score(at_failure) if not self._scoring.is_vetoed(pair))
        return [self._link(pair, weak=True) for pair in islice(found, limit)]

    def _by_score(self, pairs: np.ndarray) -> list[int]:
        return list(pairs[np.argsort(-self._scores[pairs].round(5), kind="stable")].tolist())

    def _is_accepted(self, pair: int) -> bool:
        return bool(self._scoring.answers[pair] == 1)

    def _is_settled(self, pair: int) -> bool:
        return self._is_accepted(pair) or self._doubts.get(pair) == ""

    def _is_worth_a_look(self, pair: int) -> bool:
        """Much the same wording in directly related places is shown even where the rest of the evidence is thin."""
        reworded = max(self._scoring.comparisons[name][pair] for name in ("meaning", "letters")) >= _REWORDED
        relation = self._relation(pair) if reworded and self._scores[pair] >= _STILL_POSSIBLE else None
        if relation is None:
            return False
        return relation.kind == RelationKind.HAZARD or (self._is_natural(pair) and relation.kind in DIRECT)

    def _is_natural(self, pair: int) -> bool:
        return ROLES_BY_PREFERENCE[int(self._pairs.roles[pair])] in (MODE_TO_CAUSE, EFFECT_TO_MODE)

    def _suggested(self, pairs: Sequence[int], chosen: Collection[int]) -> list[int]:
        """Choose for one failure: its best counterpart, and any other that is likely and adds something."""
        taken = [pair for pair in pairs if pair in chosen or self._is_accepted(pair)]
        for pair in (each for each in pairs if self._scores[each] >= _SUGGESTED or self._is_worth_a_look(each)):
            best = self._best_wording(pair, pairs)
            if best not in taken and not any(self._is_needless(best, other) for other in taken):
                taken.append(best)
        return taken

    def _lone_and_weak(self, chosen: Collection[int], ranked: Mapping[int, Sequence[int]]) -> set[int]:
        """Pick the suggestions that no sure link on their chain bears out, and that are too weak to stand alone."""
        lower, ends = self._scope.lower, self._pairs.lower
        sure = {int(ends[pair]) for pair in chosen if self._is_settled(pair)}
        sure.update(failure for failure, pairs in ranked.items() if pairs and self._scores[pairs[0]] >= _ALONE)
        # Equal wording that is in doubt even between related places says nothing of its neighbours.
        doubted = {int(ends[pair]) for pair in chosen if self._doubts.get(pair) and self._relation(pair)}

        def stands(pair: int) -> bool:
            chain = {*lower.onward.of(ends[pair]), *lower.back.of(ends[pair])}
            if int(ends[pair]) in sure or (chain & sure) - doubted or self._is_worth_a_look(pair):
                return True
            return self._relation(pair) is not None and chain.isdisjoint(doubted)

        return {pair for pair in chosen if not stands(pair)}

    def _best_wording(self, pair: int, pairs: Sequence[int]) -> int:
        """Links may join the upper failure to others. Pick the mode among them, or else the cause, or the top effect.

        A link to one is as good as a link to any, but a trace through the mode shows the whole way up.
        """
        uppers = self._pairs.upper
        same = self._scope.same.of(uppers[pair])
        group = [pair, *(each for each in pairs if uppers[each] in same and self._scores[each] >= _STILL_POSSIBLE)]
        best = min(group, key=lambda each: (self._upper_rank(each), uppers[each] in self._scope.linked_upward))
        self._scores[best] = max(self._scores[best], _THROUGH_A_LINK * self._scores[pair])
        return best

    def _upper_rank(self, pair: int) -> int:
        return _UPPER_ROLES.index(ROLES_BY_PREFERENCE[int(self._pairs.roles[pair])][1])

    def _is_needless(self, pair: int, taken: int) -> bool:
        beside = [self._scope.uppers[self._documents[each]].beside for each in (pair, taken)]
        if beside[0] != beside[1]:
            return False
        if self._pairs.upper[pair] in self._scope.same.of(self._pairs.upper[taken]):
            return self._upper_rank(pair) >= self._upper_rank(taken)
        is_elsewhere = self._is_natural(pair) and self._documents[pair] != self._documents[taken]
        return not (is_elsewhere and self._scores[pair] >= min(_ALSO_SUGGESTED, self._scores[taken]))

    def _last_questions(self, ranked: Mapping[int, Sequence[int]], chosen: Collection[int]) -> Iterator[int]:
        """Once a person has answered all else, offer the best way on for each chain that nobody was asked about."""
        answered = ~np.isnan(self._scoring.answers)
        if not answered.any() or not all(answered[pair] or self._is_settled(pair) for pair in chosen):
            return
        lower = self._scope.lower
        asked = {*self._pairs.lower[answered].tolist(), *self._pairs.lower[list(chosen)].tolist()}
        for mode in np.flatnonzero(lower.has_role(Role.MODE)).tolist():
            chain = [mode, *lower.onward.of(mode)]
            options = [ranked[each][0] for each in chain if ranked.get(each)] if asked.isdisjoint(chain) else []
            best = max(options, key=self._scores.__getitem__, default=None)
            if best is not None and self._scores[best] >= _WORTH_ASKING:
                yield best

    def _relation(self, pair: int) -> Relation | None:
        places = (
            self._scope.lower.failures[self._pairs.lower[pair]].place,
            self._scope.failures[self._pairs.upper[pair]].place,
        )
        return self._scope.uppers[int(self._documents[pair])].relations.get(places)

    @cached_property
    def _equal(self) -> dict[int, EqualPair]:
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
    def _doubts(self) -> dict[int, str]:
        return {pair: doubt_about(equal, self._parts_of) for pair, equal in self._equal.items()}

    def _id(self, pair: int) -> str:
        return link_id(
            self._scope.lower.failures[self._pairs.lower[pair]].id, self._scope.failures[self._pairs.upper[pair]].id
        )

    def _placing(self, pair: int) -> str:
        upper = self._scope.uppers[self._documents[pair]].failures.document
        if relation := self._relation(pair):
            return relation.why
        edge = self._edges.get(upper.id)
        if edge is None:
            return f"but this FMEA is not placed under {upper.file}"
        return f"this FMEA {'stands' if edge.established else 'may stand'} under {upper.file}"

    def _link(self, pair: int, weak: bool) -> Link:
        lower, upper = (
            self._scope.lower.failures[self._pairs.lower[pair]],
            self._scope.failures[self._pairs.upper[pair]],
        )
        relation, doubt = self._relation(pair), self._doubts.get(pair)
        if doubt == "" and relation:
            reason = f"same wording, and {relation.why}"
        else:
            reason = self._reasons.of(pair, self._placing(pair)) + (f", but {doubt}" if doubt else "")
        lower_item, upper_item = (
            claims(self._equal[pair]) if doubt == "" or (doubt and relation and not weak) else ("", "")
        )
        return Link(
            *(self._id(pair), lower.id, upper.id, lower.document, upper.document),
            *ROLES_BY_PREFERENCE[int(self._pairs.roles[pair])],
            relation=str(relation.kind) if relation else "",
            score=round(float(self._scores[pair]), 3),
            firm=doubt == "",
            reason=reason,
            lower_item=lower_item,
            upper_item=upper_item,
            weak=weak,
        )
