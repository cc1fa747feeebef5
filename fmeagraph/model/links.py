"""Links between failures that different rows name, and what people have decided about them."""

from enum import StrEnum
from typing import NamedTuple

from fmeagraph.model.identity import digest

__all__ = ["CANDIDATE", "NEAR_CERTAIN", "Decision", "End", "Link", "Status", "Waiver", "link_id"]


class Status(StrEnum):
    """Only LINKED changes an answer unasked."""

    LINKED = "linked"
    SUGGESTED = "suggested"
    REJECTED = "rejected"
    SUSPECT = "suspect"


AGAINST = " but "
"""How each part of a reason begins that speaks against the link."""

NEAR_CERTAIN = 0.9
"""From this probability, suggestions may be accepted together."""

CANDIDATE = "candidate"
"""The status of a link that is too unlikely to suggest. It is shown only where a person asks for candidates."""


def link_id(lower: str, upper: str) -> str:
    """The id of the link between two nodes."""
    return "k" + digest(lower, upper, length=14)


class Link(NamedTuple):
    """A SAME_AS edge. The first part is what the rules found; ``status``, ``by`` and ``why`` are the outcome."""

    id: str
    lower: str
    upper: str
    lower_document: str
    upper_document: str
    lower_role: str
    upper_role: str
    relation: str = ""
    """How the structure relates the two places, if it does."""
    score: float = 1.0
    """The probability that the two are one failure."""
    firm: bool = False
    """The evidence is enough to link by rule, unless there is a rival."""
    reason: str = ""
    lower_item: str = ""
    """Set if the link says which item's failure the upper one is; links that say otherwise are its rivals."""
    upper_item: str = ""
    """The same, seen from the lower failure."""
    weak: bool = False
    """It is only a candidate."""
    status: str = Status.SUGGESTED
    by: str = "rule"
    why: str = ""

    @property
    def doubted(self) -> bool:
        """Whether its reason ends with something that speaks against it."""
        return AGAINST in self.reason


class End(NamedTuple):
    """One end of a decision as the person saw it, so that it can still be shown when the text has changed."""

    id: str
    document: str
    text: str
    role: str
    item: str
    sheet: str
    row: int


class Decision(NamedTuple):
    """A person's word on a link. It is suspect once an end no longer reads as it did."""

    lower: End
    upper: End
    accepted: bool
    who: str
    when: str


class Waiver(NamedTuple):
    """A person's reason why a gap may stand."""

    subject: str
    reason: str
    who: str
    when: str
