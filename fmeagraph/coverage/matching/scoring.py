"""Weigh the evidence that a row or a line deals with a characteristic, where no rule settles it.

The weights are log-odds, set by hand with the fitting products of benchmarks/accuracy in view. They order the
suggestions and choose the likeliest status. No score makes an answer certain.
"""

from typing import NamedTuple

from fmeagraph.coverage.matching.limits import Agreement

__all__ = ["CLEAR_LEAD", "LIKELY_MATCH", "POSSIBLE_MATCH", "Signs"]

LIKELY_MATCH = 0.0
"""From this score, a row counts towards an uncertain status."""

POSSIBLE_MATCH = -3.0
"""From this score, a row keeps "missing" from being certain."""

CLEAR_LEAD = 2.0
"""A match gives way to a rival that scores this much more."""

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
_LIKENESS, _CAUSE_LINK, _MODE_LINK = 6.5, 2.5, 1.0
_SAME_ID, _CLASSED, _SAME_STEP, _ELSEWHERE, _OTHER_SIDE = 4.0, 1.0, 2.5, -1.5, -2.0
_UNMEASURED, _OTHER_SIZE = -1.0, -3.0
_WORTH_SAYING = 0.45


class Signs(NamedTuple):
    """What speaks for and against one match."""

    limits: Agreement
    likeness: float
    """Of their words, from 0 to 1."""
    same_id: bool = False
    classed: bool = False
    """The row or line is marked as special too."""
    cause_link: float = 0.0
    """The probability that the row's mode is the characteristic's own failure."""
    mode_link: float = 0.0
    """The probability of the best other link between their chains."""
    same_step: bool = False
    """The line is at the step of a PFMEA row that deals with the characteristic."""
    elsewhere: bool = False
    """The row is in the process of another part."""
    other_side: bool = False
    other_size: bool = False
    """One size is twice the other, which is another feature and not a limit that is out of date."""
    unmeasured: bool = False
    """The design gives limits, and the row states a requirement with no figure at all."""

    @property
    def score(self) -> float:
        """The log-odds of the match. A row with the characteristic's own failure is always a possible one."""
        score = (
            _BASE
            + _LIMITS[self.limits][0]
            + _LIKENESS * self.likeness
            + _SAME_ID * self.same_id
            + _CLASSED * self.classed
            + _CAUSE_LINK * self.cause_link
            + _MODE_LINK * self.mode_link
            + _SAME_STEP * self.same_step
            + _ELSEWHERE * self.elsewhere
            + _OTHER_SIDE * self.other_side
            + _OTHER_SIZE * self.other_size
            + _UNMEASURED * self.unmeasured
        )
        return max(score, POSSIBLE_MATCH) if self.cause_link >= _WORTH_SAYING else score

    @property
    def why(self) -> str:
        """What speaks for the match, in words."""
        reasons = (
            "the same id" * self.same_id,
            _LIMITS[self.limits][1],
            "similar wording" * (self.likeness >= _WORTH_SAYING),
            "failures that may be the same" * (max(self.cause_link, self.mode_link) >= _WORTH_SAYING),
            "the same step" * self.same_step,
        )
        return ", ".join(filter(None, reasons)) or "among the nearest"
