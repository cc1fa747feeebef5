"""The map of documents, and what awaits a person."""

from typing import Literal

from fmeagraph.model.results.documents import DocumentInfo, PendingLink
from fmeagraph.model.results.record import result

__all__ = ["Answer", "DocumentLink", "DocumentMap", "MapLine", "ReviewPair"]


@result
class DocumentLink:
    """That one FMEA stands under another, or that a control plan or a flow goes with a PFMEA.

    It is ``confirmed`` or ``rejected`` by a person, ``known`` from the structure, or else ``likely`` or ``possible``
    with the probability ``score``. ``question`` asks it in words. ``links`` counts those that rest on it.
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
    """One line of the map's tree. ``link`` joins it to the line above it. A ``repeat`` is drawn out elsewhere."""

    depth: int
    document: DocumentInfo
    link: DocumentLink | None
    repeat: bool


@result
class DocumentMap:
    """What stands under what. ``questions`` has the links that nobody has confirmed, the most useful first."""

    lines: tuple[MapLine, ...]
    unplaced: tuple[DocumentInfo, ...]
    questions: tuple[DocumentLink, ...]
    rejected: tuple[DocumentLink, ...]


@result
class ReviewPair:
    """The links that await a person between two documents. ``changes`` counts the modes whose traces they bear on."""

    lower: DocumentInfo
    upper: DocumentInfo
    links: tuple[PendingLink, ...]
    changes: int


@result
class Answer:
    """A person's answer on links, documents or items, in words."""

    what: str
    who: str
    when: str
