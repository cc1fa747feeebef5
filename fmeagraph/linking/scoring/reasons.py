"""Write the reason that is shown with a link, from the evidence behind its score."""

from functools import cached_property

from fmeagraph.linking.scoring.chain_evidence import Support
from fmeagraph.linking.scoring.link_scores import LinkScoring
from fmeagraph.linking.scoring.pair_evidence import NOT_COMPARABLE

__all__ = ["Reasons"]

_NEARLY_THE_SAME, _SIMILAR = 0.75, 0.4
# Weaker evidence than this is not mentioned.
_MIN_CHAIN_SUPPORT = 0.25
_MIN_INDIRECT_EVIDENCE = 0.5
_MIN_COMPETITOR_LEAD = 0.25


class Reasons:
    """Explains a finished scoring. A ``pair`` is an index into the candidates."""

    def __init__(self, scoring: LinkScoring) -> None:
        self._scoring, self._scope, self._pairs = scoring, scoring.scope, scoring.pairs

    @cached_property
    def _supports(self) -> dict[str, Support]:
        chains, scores = self._scoring.chains, self._scoring.scores
        return {"lead to": chains.same_effects(scores), "are caused by": chains.same_causes(scores)}

    def _words(self, pair: int) -> tuple[str, str]:
        return self._scope.lower.words[self._pairs.lower[pair]], self._scope.words[self._pairs.upper[pair]]

    def _value(self, name: str, pair: int) -> float:
        return float(self._scoring.comparisons[name][pair])

    def of(self, pair: int, relation: str) -> str:
        """Return the evidence for a pair, then the evidence against it. ``relation`` describes how its rows relate.

        Evidence against a pair must start with "but", because ``Link.has_counter_evidence`` searches for it.
        """
        phrases = [self._wording(pair), *self._chains(pair), self._severities(pair), relation]
        if self._value("other effect", pair) >= _MIN_INDIRECT_EVIDENCE:
            phrases.append("but the lower row seems to have a different effect")
        if self._value("rival in the document", pair) > self._scoring.scores[pair] + _MIN_COMPETITOR_LEAD:
            phrases.append("but another failure in the upper FMEA matches better")
        return "; ".join(filter(None, phrases))

    def _wording(self, pair: int) -> str:
        found = max(self._value(name, pair) for name in ("share of the terms", "letters"))
        if self._pairs.equal[pair]:
            return "same wording"
        if found >= _NEARLY_THE_SAME:
            return "nearly the same wording"
        if found >= _SIMILAR:
            return "similar wording"
        return "similar meaning" if self._value("meaning", pair) >= _SIMILAR else "different wording"

    def _chains(self, pair: int) -> list[str]:
        phrases = []
        for verb, support in self._supports.items():
            if support.score[pair] >= _MIN_CHAIN_SUPPORT:
                supporting_pair = support.supporting_pair[pair]
                (ours, theirs), equal = self._words(supporting_pair), self._pairs.equal[supporting_pair]
                phrases.append(f'both {verb} "{theirs}"' if equal else f'they {verb} "{ours}" and "{theirs}"')
        if not phrases and self._value("same effect further up", pair) >= _MIN_CHAIN_SUPPORT:
            phrases.append("they reach the same effect further up")
        if self._value("linked wording", pair) >= _MIN_INDIRECT_EVIDENCE:
            phrases.append("it matches another FMEA's wording of the same failure")
        return phrases

    def _severities(self, pair: int) -> str:
        if self._scoring.comparisons["severity"][pair] == NOT_COMPARABLE:
            return ""
        ours = self._scope.lower.failures[self._pairs.lower[pair]].severity
        theirs = self._scope.failures[self._pairs.upper[pair]].severity
        return f"both are S {ours}" if ours == theirs else f"S {ours} in the lower row and {theirs} in the upper row"
