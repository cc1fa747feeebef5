"""Stored documents, their records and their revisions. The graph is derived from these, and can be rebuilt."""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from fmeagraph.model.identity import digest
from fmeagraph.model.registry import Kind
from fmeagraph.model.serialization import decode_json, encode_json

__all__ = ["JSON_FORMAT", "Content", "Document", "Record", "Revision"]

JSON_FORMAT = {"format": "fmeagraph documents", "version": 1}
"""The first entries of an exported JSON file."""


class Record(NamedTuple):
    """One row of a source, as typed, with merged and continued cells filled in.

    ``fields`` maps field names (see ``model.registry``) to text, and has no blanks. ``extra`` maps the headings that
    were not recognised to their text.
    """

    sheet: str
    row: int
    fields: Mapping[str, str]
    extra: Mapping[str, str]


@dataclass(frozen=True, slots=True)
class Content:
    """The whole content of a document. A record's position is its index in ``records``."""

    kind: Kind
    header: Mapping[str, str]
    records: Sequence[Record]
    scale: str = ""
    header_extra: Mapping[str, str] = field(default_factory=dict)
    headings: Mapping[str, str] = field(default_factory=dict)
    """The source's heading for each field."""

    def _json(self) -> str:
        return encode_json([self.kind, self.header, self.records, self.scale, self.header_extra, self.headings])

    def digest(self) -> str:
        """Return a hash that is equal for equal content."""
        return digest(self._json(), length=32)

    def pack(self) -> bytes:
        """Serialise and compress the content, to store it as a past revision."""
        return zlib.compress(self._json().encode())

    @classmethod
    def unpack(cls, data: bytes) -> "Content":
        """Restore content from the result of ``pack``."""
        kind, header, records, *rest = decode_json(zlib.decompress(data))
        return cls(Kind(kind), header, [Record(*record) for record in records], *rest)


@dataclass(frozen=True, slots=True)
class Document:
    """A stored document, without its records."""

    id: str
    kind: Kind
    name: str
    source: str
    """The path that it was last imported from."""
    file: str
    sheets: Sequence[str]
    revision: int
    digest: str
    rows: int
    header: Mapping[str, str]
    scale: str
    header_extra: Mapping[str, str]
    headings: Mapping[str, str]
    identity: str
    """Its kind, number and subject, which identify it in any file. Empty if it has no number or no subject."""
    base: int = 1
    """The revision that was last imported. Any later one is an edit."""

    def content(self, records: Sequence[Record]) -> Content:
        """Combine this document's header with its records."""
        return Content(self.kind, self.header, records, self.scale, self.header_extra, self.headings)


class Revision(NamedTuple):
    """One version of a document: who saved it, when and why."""

    document: str
    number: int
    when: str
    who: str
    why: str
    source: str
    digest: str
    released_by: str = ""
    released_on: str = ""
