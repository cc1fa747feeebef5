"""Score the evidence that a row or line matches a characteristic, for matches that no rule decides.

The weights are log-odds. They are not fitted, but were chosen using the fitting products in benchmarks/accuracy. They
rank the suggestions and choose the likeliest status. A score never makes a status certain.
"""

from typing import NamedTuple

from fmeagraph.coverage.matching.limits import Agreement

__all__ = ["LIKELY_MATCH", "POSSIBLE_MATCH", "WINNING_MARGIN", "MatchEvidence"]

LIKELY_MATCH = 0.0
"""A row with at least this score counts towards an uncertain status."""

POSSIBLE_MATCH = -3.0
"""A row with at least this score makes the status "missing" uncertain."""

WINNING_MARGIN = 2.0
"""A match loses to a competing match that scores this much more."""

_BASE = -5.5
_LIMITS = {
    Agreement.SAME_RANGE: (6.0, "the same limits"),
    Agreement.SAME_LIMIT: (4.5, "the same limit"),
    Agreement.CONVERTED: (4.5, "about the same limits after conversion"),
    Agreement.SHARED_FIGURE: (3.0, "a figure in common"),
    Agreement.UNKNOWN: (0.0, ""),
    Agreement.OTHER_QUANTITY: (-1.5, ""),
    Agreement.DIFFERENT: (-2.5, ""),
}
_SIMILARITY, _CAUSE_LINK, _MODE_LINK = 6.5, 2.5, 1.0
_SAME_ID, _CLASSED, _SAME_STEP, _ELSEWHERE, _OTHER_SIDE = 4.0, 1.0, 2.5, -1.5, -2.0
_UNMEASURED, _OTHER_SIZE = -1.0, -3.0
_MIN_TO_MENTION = 0.45  # A lower similarity or link probability is left out of the reason.
_POSSIBLE_CAUSE_LINK = 0.45


class MatchEvidence(NamedTuple):
    """The evidence for and against one match."""

    limits: Agreement
    similarity: float
    """The similarity of their wordings, from 0 to 1."""
    same_id: bool = False
    classed: bool = False
    """The row or line is marked as special too."""
    cause_link: float = 0.0
    """The probability that the row's mode is the characteristic's own failure."""
    mode_link: float = 0.0
    """The probability of the best other link between their chains."""
    same_step: bool = False
    """The line is at the step of a PFMEA row that matches the characteristic."""
    elsewhere: bool = False
    """The row is in the process of another part."""
    on_opposite_sides: bool = False
    other_size: bool = False
    """One size is more than twice the other, which suggests a different feature and not an outdated limit."""
    unmeasured: bool = False
    """The design gives limits, and the row states a requirement with no figure at all."""

    @property
    def score(self) -> float:
        """Return the log-odds of the match. A row with the characteristic's own failure is always possible."""
        score = (
            _BASE
            + _LIMITS[self.limits][0]
            + _SIMILARITY * self.similarity
            + _SAME_ID * self.same_id
            + _CLASSED * self.classed
            + _CAUSE_LINK * self.cause_link
            + _MODE_LINK * self.mode_link
            + _SAME_STEP * self.same_step
            + _ELSEWHERE * self.elsewhere
            + _OTHER_SIDE * self.on_opposite_sides
            + _OTHER_SIZE * self.other_size
            + _UNMEASURED * self.unmeasured
        )
        return max(score, POSSIBLE_MATCH) if self.cause_link >= _POSSIBLE_CAUSE_LINK else score

    @property
    def why(self) -> str:
        """Describe the evidence for the match."""
        reasons = []
        if self.same_id:
            reasons.append("the same id")
        if limits := _LIMITS[self.limits][1]:
            reasons.append(limits)
        if self.similarity >= _MIN_TO_MENTION:
            reasons.append("similar wording")
        if max(self.cause_link, self.mode_link) >= _MIN_TO_MENTION:
            reasons.append("failures that may be the same")
        if self.same_step:
            reasons.append("the same step")
        return ", ".join(reasons) or "one of the closest matches"
