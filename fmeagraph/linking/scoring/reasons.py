"""Put the evidence for a link into words."""

from functools import cached_property

from fmeagraph.linking.scoring.chain_evidence import Support
from fmeagraph.linking.scoring.link_scores import Scoring

__all__ = ["Reasons"]

_NEARLY_THE_SAME, _SIMILAR = 0.75, 0.4
_WORTH_SAYING = 0.25


class Reasons:
    """Reads a finished scoring. A pair is known by its index among the candidates."""

    def __init__(self, scoring: Scoring) -> None:
        self._scoring, self._scope, self._pairs = scoring, scoring.scope, scoring.pairs

    @cached_property
    def _supports(self) -> dict[str, Support]:
        chains, scores = self._scoring.chains, self._scoring.scores
        return {"lead to": chains.same_effects(scores), "follow from": chains.same_causes(scores)}

    def _words(self, pair: int) -> tuple[str, str]:
        return self._scope.lower.words[self._pairs.lower[pair]], self._scope.words[self._pairs.upper[pair]]

    def _value(self, name: str, pair: int) -> float:
        return float(self._scoring.comparisons[name][pair])

    def of(self, pair: int, placing: str) -> str:
        """List what speaks for a pair, then what speaks against it. ``placing`` says how its rows are related."""
        said = [self._wording(pair), *self._chains(pair), self._severities(pair), placing]
        if self._value("other effect", pair) >= 2 * _WORTH_SAYING:
            said.append("but the lower row's effect seems to be another one")
        if self._value("rival in the document", pair) > self._scoring.scores[pair] + _WORTH_SAYING:
            said.append("but another failure there fits better")
        return "; ".join(filter(None, said))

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
        said = []
        for verb, support in self._supports.items():
            if support.score[pair] >= _WORTH_SAYING:
                witness = support.witness[pair]
                (ours, theirs), equal = self._words(witness), self._pairs.equal[witness]
                said.append(f'both {verb} "{theirs}"' if equal else f'they {verb} "{ours}" and "{theirs}"')
        if not said and self._value("same effect further up", pair) >= _WORTH_SAYING:
            said.append("they reach the same effect further up")
        if self._value("linked wording", pair) >= 2 * _WORTH_SAYING:
            said.append("it matches another FMEA's wording of the same failure")
        return said

    def _severities(self, pair: int) -> str:
        if self._scoring.comparisons["severity"][pair] == "not comparable":
            return ""
        ours = self._scope.lower.failures[self._pairs.lower[pair]].severity
        theirs = self._scope.failures[self._pairs.upper[pair]].severity
        return f"both are S {ours}" if ours == theirs else f"S {ours} below and {theirs} above"
