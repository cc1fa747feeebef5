"""Defines the results that describe items and their interfaces, and the details that ``show`` returns."""

from collections.abc import Mapping
from typing import Literal

from fmeagraph.model.results.decorator import result
from fmeagraph.model.results.documents import DocumentInfo
from fmeagraph.model.results.failures import LessonLearned, Ref, Row
from fmeagraph.model.results.links import FailureLink

__all__ = ["Connection", "Details", "ItemTree"]


@result
class ItemTree:
    """One line of the hierarchy of items.

    Attributes:
        depth: The level in the hierarchy. The top is 0.
        id: The item's id.
        name: The item's name.
        number: Its part number.
        machine: True if the item is a machine.
        documents: The ids of the documents that analyse it, or have it as their subject.
    """

    depth: int
    id: str
    name: str
    number: str | None
    machine: bool
    documents: tuple[str, ...]


@result
class Connection:
    """An interface between two items.

    Attributes:
        id: The interface's id.
        document: The id of the document that lists it.
        item: The name of the first item.
        item_id: The id of the first item.
        other: The name of the second item.
        other_id: The id of the second item.
        type: The type of interface as it is written, such as ``Material``.
        joined: Whether the items are joined, as it is written.
        attachment: How they are attached.
    """

    id: str
    document: str
    item: str
    item_id: str
    other: str
    other_id: str
    type: str | None
    joined: str | None
    attachment: str | None


@result
class Details:
    """The details of one document, item, step or failure. Fields that do not apply are empty.

    Attributes:
        type: What was found.
        id: Its id.
        name: Its name or text.
        documents: The document itself, or the documents that it appears in.
        parents: The names of the parents of the item, or of the document's subject.
        items: The item and its parts, or the items that the document names.
        failures: The failure modes of the item or step, or each place where the failure is written.
        rows: The rows that contain the failure.
        links: The links of the failure.
        lines: The rows of a document that is not an FMEA, each with its cells by field.
        lessons: The lessons about it.
    """

    type: Literal["document", "item", "step", "failure"]
    id: str
    name: str
    documents: tuple[DocumentInfo, ...] = ()
    parents: tuple[str, ...] = ()
    items: tuple[ItemTree, ...] = ()
    failures: tuple[Ref, ...] = ()
    rows: tuple[Row, ...] = ()
    links: tuple[FailureLink, ...] = ()
    lines: tuple[Mapping[str, str], ...] = ()
    lessons: tuple[LessonLearned, ...] = ()
