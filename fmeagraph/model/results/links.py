"""Defines the results for links between failures, the map of documents, and their review."""

from typing import Literal

from fmeagraph.model.ratings import Rating
from fmeagraph.model.results.decorator import result
from fmeagraph.model.results.documents import DocumentInfo
from fmeagraph.model.results.failures import Ref

__all__ = [
    "Answer",
    "DocumentLink",
    "DocumentMap",
    "FailureLink",
    "MapLine",
    "ParentSuggestion",
    "PendingLink",
    "ReviewPair",
]


@result
class FailureLink:
    """A link that says that two failures, usually in different documents, are the same failure.

    Attributes:
        id: The id to pass to ``accept_links`` or ``reject_links``.
        lower: The failure as it is written at the lower level.
        upper: The failure as it is written at the upper level.
        status: ``linked``, ``suggested`` or ``rejected``; ``suspect`` if a failure has changed since a person decided;
            or ``candidate`` if the match is too weak to suggest.
        by: What decided the status: ``rule`` or ``person``.
        score: The probability that the two are the same, from 0 to 1.
        why: The reason for the status.
    """

    id: str
    lower: Ref
    upper: Ref
    status: str
    by: str
    score: float
    why: str


@result
class PendingLink(FailureLink):
    """A link that is waiting for review. It also has the fields of ``FailureLink``.

    Attributes:
        severity: The propagated severity of the lower failure without this link.
        would_be: What that severity would be if the link were accepted.
        changes: The number of failure modes with a trace that the link affects.
        near_certain: True if the link is safe enough to accept in bulk.
    """

    severity: Rating | None
    would_be: Rating | None
    changes: int = 0
    near_certain: bool = False


@result
class ReviewPair:
    """The links between two documents that are waiting for review.

    Attributes:
        lower: The lower document.
        upper: The upper document.
        links: The links. Those that affect the most traces come first.
        changes: The number of failure modes with a trace that these links affect.
    """

    lower: DocumentInfo
    upper: DocumentInfo
    links: tuple[PendingLink, ...]
    changes: int


@result
class DocumentLink:
    """A relation in the map: an FMEA is under another, or a control plan or flow belongs to a PFMEA.

    Attributes:
        lower: The lower FMEA, or the control plan or flow.
        upper: The FMEA that it is under.
        status: ``confirmed`` or ``rejected`` by a person, ``known`` from the product structure, or else ``likely`` or
            ``possible``.
        score: The probability that the relation is true, from 0 to 1.
        near_certain: True if the probability is high enough for ``confirm_map``.
        why: The evidence for the relation.
        question: The relation as a yes-or-no question.
        links: The number of linked and suggested failure links that depend on it.
    """

    lower: DocumentInfo
    upper: DocumentInfo
    status: Literal["confirmed", "known", "likely", "possible", "rejected"]
    score: float
    near_certain: bool
    why: str
    question: str
    links: int


@result
class MapLine:
    """One line of the map's tree.

    Attributes:
        depth: The level in the tree. The top is 0.
        document: The document on this line.
        link: Its relation to its parent in the tree. None at the top.
        repeat: True if the document is on an earlier line too. The documents under it are listed only there.
    """

    depth: int
    document: DocumentInfo
    link: DocumentLink | None
    repeat: bool


@result
class DocumentMap:
    """Which document is under which.

    Attributes:
        lines: The map as a tree, depth first.
        unplaced: The documents that should be under another, but have no place yet.
        questions: The relations that nobody has confirmed, the most useful first.
        rejected: The relations that a person rejected.
    """

    lines: tuple[MapLine, ...]
    unplaced: tuple[DocumentInfo, ...]
    questions: tuple[DocumentLink, ...]
    rejected: tuple[DocumentLink, ...]


@result
class ParentSuggestion:
    """A change to the hierarchy of items that the map of documents implies.

    Attributes:
        item: The item's name.
        item_id: The item's id.
        relation: ``parent`` if ``other`` is the item's parent, or ``same`` if they are one item.
        other: The other item's name.
        other_id: The other item's id.
        why: The evidence for the suggestion.
        links: The ids of the failure links that support it.
    """

    item: str
    item_id: str
    relation: str
    other: str
    other_id: str
    why: str
    links: tuple[str, ...]


@result
class Answer:
    """A person's answer on links, documents or items.

    Attributes:
        what: A description of the answer.
        who: The user who gave it.
        when: The date and time, in UTC and ISO format.
    """

    what: str
    who: str
    when: str
