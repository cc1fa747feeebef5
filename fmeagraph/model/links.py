"""Define links between failures on different rows, and users' link decisions and waivers."""

from enum import StrEnum
from typing import NamedTuple

from fmeagraph.model.identity import digest

__all__ = ["CANDIDATE", "NEAR_CERTAIN", "Decision", "End", "Link", "Status", "Waiver", "link_id"]


class Status(StrEnum):
    """The status of a link. By default, only LINKED links affect a result."""

    LINKED = "linked"
    SUGGESTED = "suggested"
    REJECTED = "rejected"
    SUSPECT = "suspect"


AGAINST = " but "
"""The text that introduces each piece of evidence against a link in ``Link.reason``."""

NEAR_CERTAIN = 0.9
"""Suggestions with at least this probability can be accepted in bulk."""

CANDIDATE = "candidate"
"""The status of a link that is too unlikely to suggest. It is shown only when the user asks for candidates."""


def link_id(lower: str, upper: str) -> str:
    """Return the id of the link between two nodes."""
    return "k" + digest(lower, upper, length=14)


class Link(NamedTuple):
    """A SAME_AS edge. ``status``, ``by`` and ``why`` are the outcome. The other fields come from the linking rules."""

    id: str
    lower: str
    upper: str
    lower_document: str
    upper_document: str
    lower_role: str
    upper_role: str
    relation: str = ""
    """The structural relation between the two items or steps, or "" if there is none."""
    score: float = 1.0
    """The probability that both ends are the same failure."""
    firm: bool = False
    """Whether the evidence is strong enough to link automatically, if no other link competes with this one."""
    reason: str = ""
    lower_item: str = ""
    """The item that the link assigns to the upper failure, if any. Links that assign another item compete with it."""
    upper_item: str = ""
    """The item that the link assigns to the lower failure, if any."""
    weak: bool = False
    """Whether the link is only a candidate."""
    status: str = Status.SUGGESTED
    by: str = "rule"
    why: str = ""

    @property
    def has_counter_evidence(self) -> bool:
        """Return whether the reason includes evidence against the link."""
        return AGAINST in self.reason


class End(NamedTuple):
    """One end of a link as the user saw it when deciding. It can still be shown after the text has changed."""

    id: str
    document: str
    text: str
    role: str
    item: str
    sheet: str
    row: int


class Decision(NamedTuple):
    """A user's decision to accept or reject a link. It becomes suspect when the text of either end changes."""

    lower: End
    upper: End
    accepted: bool
    who: str
    when: str


class Waiver(NamedTuple):
    """A user's reason for accepting a gap."""

    subject: str
    reason: str
    who: str
    when: str
