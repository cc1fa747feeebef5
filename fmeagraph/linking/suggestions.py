"""Suggests links between failures that two teams worded differently.

The text is one witness and the graph is another: where two rows already share a failure, their neighbours in the chain
are likely to be one too. Each failure then keeps only its best counterpart.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from fmeagraph.linking.sides import Side
from fmeagraph.model.identity import key
from fmeagraph.model.links import Link, link_id
from fmeagraph.structure.relations import ROLE_PAIRS, UNKNOWN, Relation
from fmeagraph.text.likeness import Likeness, shared_words

__all__ = ["suggest_links"]

Pair = tuple[int, int]
Roles = tuple[str, str]

_MC, _EM = ("mode", "cause"), ("effect", "mode")
# How far the structure alone speaks for a mode being the cause above, or an effect the mode above.
_PRIORS = {
    **dict.fromkeys(("parent", "named part", "makes", "uses"), 0.0),
    **dict.fromkeys(("may make", "makes part of", "same item", "interface", "flow", "ancestor", "hazard"), -0.1),
    UNKNOWN: -0.2,
}
_UNUSUAL_ROLES = -0.25
_GRAPH, _SEVERITY, _POLES = 0.5, 0.05, 0.05
_ENOUGH = 0.35
_ALONE = 0.4  # With no witness in the graph, the wording must be this alike.
_BARE = 0.2  # Below this, only the graph speaks for it, and the severities must not speak against.
_WITNESS = 0.5
_LOOSENESS = 2
_OTHER_WAY = 0.7
_REWORDED = 0.75
_NEAREST, _LEAST_COSINE, _CHUNK = 3, 0.2, 512
_MOST_NEIGHBOURS = 40
_ROUNDS = 2
_TOO_CLOSE = 0.08


class _Candidate(NamedTuple):
    score: float
    pair: Pair
    roles: Roles
    relation: Relation
    text: float
    witness: Pair | None
    """The neighbouring pair that speaks for it."""


def suggest_links(
    lower: Side, upper: Side, related: Mapping[tuple[str, str], Relation], equal: Sequence[Link], likeness: Likeness
) -> Iterator[Link]:
    """Suggestions from one document up to another, beside the links that ``equal`` wording has given."""
    if lower.failures and upper.failures:
        yield from _Suggester(lower, upper, related, equal, likeness).links()


class _Suggester:
    def __init__(
        self,
        lower: Side,
        upper: Side,
        related: Mapping[tuple[str, str], Relation],
        equal: Sequence[Link],
        likeness: Likeness,
    ) -> None:
        self.lower, self.upper, self.related, self.likeness = lower, upper, related, likeness
        self.equal = {(lower.index[link.lower], upper.index[link.upper]): link for link in equal}
        self.settled = {(pair[0], link.lower_role) for pair, link in self.equal.items()}
        self.explained = {pair[1] for pair, link in self.equal.items() if (link.lower_role, link.upper_role) == _MC}

    def links(self) -> Iterator[Link]:
        by_text = set(self._nearest())
        chosen: list[_Candidate] = []
        judge = cache(self._judge)  # From one round to the next, few pairs gain or lose a witness.
        # "Cracked" and "Cracked" prove nothing of their neighbours while their own link is in doubt.
        distinctive, failures = self.likeness.senses.is_distinctive, self.lower.failures
        sound = [pair for pair, link in self.equal.items() if link.firm or distinctive(failures[pair[0]].text)]
        for _ in range(_ROUNDS + 1):
            anchors = dict.fromkeys(sound, 1.0)
            # A suggestion is a witness only as far as its own wording bears it out. Else two would prove each other.
            anchors |= {each.pair: min(each.text / _REWORDED, 1) for each in chosen if each.text >= _WITNESS}
            evidence = self._evidence(anchors)
            candidates = (judge(pair, *evidence.get(pair, (0.0, None))) for pair in by_text | evidence.keys())
            before, chosen = (
                chosen,
                self._best(sorted(filter(None, candidates), key=lambda each: (-each.score, each.pair))),
            )
            if [each.pair for each in before] == [each.pair for each in chosen]:
                break
        return map(self._link, chosen)

    def _nearest(self) -> Iterator[Pair]:
        """For each lower failure that has no link yet, the few related upper ones that read most like it."""
        lower, upper = self.lower, self.upper
        at: dict[str, list[int]] = defaultdict(list)
        for index, failure in enumerate(upper.failures):
            at[failure.place].append(index)
        reach: dict[str, list[str]] = defaultdict(list)
        for place, other in sorted(self.related):
            reach[place].append(other)
        groups: dict[tuple[str, ...], list[int]] = defaultdict(list)
        places = {place: tuple(above) for place, above in reach.items()}
        for index, failure in enumerate(lower.failures):
            if failure.place in places and any(r != "cause" and (index, r) not in self.settled for r in failure.roles):
                groups[places[failure.place]].append(index)
        for above, rows in groups.items():
            for role in ("cause", "mode", "effect"):
                columns = np.array([i for place in above for i in at[place] if role in upper.failures[i].roles], int)
                theirs = upper.vectors[columns].T
                for start in range(0, len(rows) if len(columns) else 0, _CHUNK):
                    cosines = lower.vectors[rows[start : start + _CHUNK]] @ theirs
                    for _ in range(1 if role == "effect" else _NEAREST):
                        best = cosines.argmax(axis=1)
                        for row in np.flatnonzero(cosines[np.arange(len(best)), best] >= _LEAST_COSINE):
                            yield rows[start + row], int(columns[best[row]])
                        cosines[np.arange(len(best)), best] = 0

    def _evidence(self, anchors: Mapping[Pair, float]) -> dict[Pair, tuple[float, Pair | None]]:
        """For each pair beside an anchor, how far that speaks for it. The more rivals it has there, the less."""
        found: dict[Pair, tuple[float, Pair | None]] = {}
        for anchor, strength in sorted(anchors.items()):
            for ours, theirs in zip(self.lower.chains, self.upper.chains, strict=True):
                lowers = [
                    each
                    for each in ours.get(anchor[0], ())
                    if any(
                        role != "cause" and (each, role) not in self.settled for role in self.lower.failures[each].roles
                    )
                ]
                uppers = [each for each in theirs.get(anchor[1], ()) if each not in self.explained]
                if 0 < len(lowers) * len(uppers) <= _MOST_NEIGHBOURS:
                    share = strength * (1 + 0.25 * (min(len(lowers), len(uppers)) - 1)) ** -0.5
                    share /= (max(len(lowers), len(uppers)) / min(len(lowers), len(uppers))) ** 0.2
                    for pair in ((one, other) for one in lowers for other in uppers):
                        if share > found.get(pair, (0.0, None))[0]:
                            found[pair] = (share, anchor)
        return found

    def _text(self, pair: Pair, least: float) -> float | None:
        """How alike two failures read. None if they cannot be one, or read less alike than ``least``."""
        ours, theirs = pair
        lower, upper, likeness = self.lower, self.upper, self.likeness
        numbers = lower.numbers[ours], upper.numbers[theirs]
        if lower.plant_losses[ours] != upper.plant_losses[theirs] or (all(numbers) and numbers[0] != numbers[1]):
            return None
        if lower.signs[ours] and upper.signs[theirs] and lower.signs[ours].isdisjoint(upper.signs[theirs]):
            return None
        one, other = lower.senses[ours], upper.senses[theirs]
        # "Cracked" on the gear is "Gear cracked" one level up.
        words = likeness.between(one, other, likeness.senses.of(lower.failures[ours].item).things)
        meant = max(words, (words + float(lower.vectors[ours] @ upper.vectors[theirs])) / 2)
        # A phrase of the thesaurus may be whole in one text and split in the other.
        spelt = shared if (shared := shared_words(one, other)) > _REWORDED else 0
        # Most pairs end here, before the dearer checks, which can only count against them.
        if max(meant, spelt) < least or likeness.senses.conflict(one, other):
            return None
        # "Seal twisted" and "Seal scored" share their part, and are still two failures.
        ways = lower.ways[ours], upper.ways[theirs]
        if ways[0].said and ways[1].said and likeness.between(*ways) < _OTHER_WAY / 2:
            meant *= _OTHER_WAY
        return text if (text := max(meant, spelt)) >= least else None

    def _judge(self, pair: Pair, graph: float, witness: Pair | None) -> _Candidate | None:
        lower, upper = self.lower.failures[pair[0]], self.upper.failures[pair[1]]
        relation = self.related.get((lower.place, upper.place))
        if relation is None or key(lower.text) == key(upper.text):
            return None
        fitting = (each for each in ROLE_PAIRS[relation.kind] if each[0] in lower.roles and each[1] in upper.roles)
        roles = next((each for each in fitting if (pair[0], each[0]) not in self.settled), None)
        if roles is None:
            return None
        prior, least = _PRIORS[relation.kind], 0.0
        if not self._is_usual(roles, relation) or not relation.sure or pair[1] in self.explained:
            prior, least = prior + _UNUSUAL_ROLES, _REWORDED
        # A hazard is rated on a scale of its own, and stands above every item, so only its wording can speak for it.
        hazard = relation.kind == "hazard"
        apart = abs(lower.severity - upper.severity) if lower.severity and upper.severity and not hazard else None
        least = max(least, _REWORDED * hazard, 0 if graph else _ALONE - prior, _BARE if (apart or 0) > 3 else 0)
        if (text := self._text(pair, least)) is None:
            return None
        one, other = self.lower.senses[pair[0]], self.upper.senses[pair[1]]
        score = text + _GRAPH * graph * (1 + _LOOSENESS * prior) + prior + _POLES * bool(one.poles & other.poles)
        if apart is not None:
            score += _SEVERITY * max(1 - apart, -2)
        general = not all(self.likeness.senses.is_distinctive(each.text) for each in (lower, upper))
        if score < _ENOUGH or (general and _PRIORS[relation.kind] < 0 and not graph):
            return None
        # A step's "Cracked", which only makes scrap, could be of anything that the step handles.
        bare = text < _REWORDED and not graph and not self.likeness.senses.is_distinctive(lower.text)
        if bare and relation.kind == "makes" and self.lower.stays_in_plant(pair[0]):
            return None
        return _Candidate(round(score, 4), pair, roles, relation, text, witness)

    def _is_usual(self, roles: Roles, relation: Relation) -> bool:
        if relation.kind == "same item":
            return roles == ("mode", "mode")
        return roles in (_MC, _EM) or (roles == ("effect", "cause") and relation.kind in ("flow", "interface"))

    def _best(self, candidates: Sequence[_Candidate]) -> list[_Candidate]:
        """Each lower failure has one wording above, and each upper cause one below. A mode may be many effects."""
        above: dict[int, str] = {}
        below: dict[tuple[int, str], str] = {}
        chosen = []
        sharing: list[dict[int, list[_Candidate]]] = [defaultdict(list), defaultdict(list)]
        for each in candidates:
            sharing[0][each.pair[0]].append(each)
            sharing[1][each.pair[1]].append(each)
        for each in candidates:
            one, other = each.pair
            ours, theirs = key(self.lower.failures[one].text), key(self.upper.failures[other].text)
            taken = each.roles[1] == "cause" and below.get((other, each.roles[0]), ours) != ours
            if above.get(one, theirs) != theirs or (taken and each.text < _REWORDED):
                continue
            if not self._is_toss_up(
                each, [*sharing[0][one], *(e for e in sharing[1][other] if e.pair[0] not in above)]
            ):
                above[one] = theirs
                below.setdefault((other, each.roles[0]), ours)
                chosen.append(each)
        return chosen

    def _is_toss_up(self, candidate: _Candidate, rivals: Sequence[_Candidate]) -> bool:
        """Whether its opposite would do as well: "too high" and "too low" may both fit a text that takes no side."""
        opposite = self.likeness.senses.opposite
        return any(
            opposite(side.senses[candidate.pair[end]], side.senses[rival.pair[end]])
            for rival in rivals
            if rival.score > candidate.score - _TOO_CLOSE
            for end, side in enumerate((self.lower, self.upper))
            if rival.pair[end] != candidate.pair[end]
        )

    def _link(self, found: _Candidate) -> Link:
        lower, upper = self.lower.failures[found.pair[0]], self.upper.failures[found.pair[1]]
        wording = "nearly the same" if found.text >= _REWORDED else "similar" if found.text >= 0.35 else "different"
        reasons = [f"{wording} wording"]
        if found.witness:
            ours, theirs = self.lower.failures[found.witness[0]].text, self.upper.failures[found.witness[1]].text
            verb = "lead to" if found.witness[0] in self.lower.chains[0].get(found.pair[0], ()) else "follow from"
            reasons.append(
                f'both {verb} "{theirs}"' if key(ours) == key(theirs) else f'they {verb} "{ours}" and "{theirs}"'
            )
        if lower.severity and upper.severity and found.relation.kind != "hazard":
            same = lower.severity == upper.severity
            reasons.append(
                f"both are S {lower.severity}" if same else f"S {lower.severity} below and {upper.severity} above"
            )
        reasons.append(found.relation.why + ("" if found.relation.sure else ", but in another programme"))
        return Link(
            *(link_id(lower.id, upper.id), lower.id, upper.id, lower.document, upper.document, *found.roles),
            relation=found.relation.kind,
            # Equal wording scores 0.9 or more, and must stay ahead.
            score=round(0.5 + 0.39 * min((found.score - _ENOUGH) / 0.8, 1), 3),
            reason="; ".join(reasons),
            weak=found.text < _REWORDED,
        )
