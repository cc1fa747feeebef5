"""What a user has stored: documents and their records. The graph is built from these, and can be built again."""

import zlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from fmeagraph.model.errors import BadInput
from fmeagraph.model.identity import digest
from fmeagraph.model.serialization import packed, unpacked

__all__ = [
    "DESIGN_KINDS",
    "FMEA_KINDS",
    "JSON_FORMAT",
    "Content",
    "Document",
    "Kind",
    "Record",
    "Revision",
    "parse_kind",
    "usual_scale",
]

JSON_FORMAT = {"format": "fmeagraph documents", "version": 1}
"""How an exported JSON file begins."""


class Kind(StrEnum):
    """The kinds of document."""

    CONCEPT = "concept"
    DESIGN = "design"
    PROCESS = "process"
    MACHINERY = "machinery"
    FMECA = "fmeca"
    HAZARD = "hazard"
    BOM = "bom"
    FLOW = "flow"
    CONTROL_PLAN = "control-plan"
    VERIFICATION_PLAN = "verification-plan"
    INTERFACES = "interfaces"
    P_DIAGRAM = "p-diagram"
    CHARACTERISTICS = "characteristics"
    LESSONS = "lessons"

    @property
    def label(self) -> str:
        """What an engineer calls it."""
        return _LABELS[self]


_LABELS = {
    Kind.CONCEPT: "concept FMEA",
    Kind.DESIGN: "DFMEA",
    Kind.PROCESS: "PFMEA",
    Kind.MACHINERY: "machinery FMEA",
    Kind.FMECA: "FMECA",
    Kind.HAZARD: "hazard analysis",
    Kind.BOM: "BOM",
    Kind.FLOW: "process flow",
    Kind.CONTROL_PLAN: "control plan",
    Kind.VERIFICATION_PLAN: "verification plan",
    Kind.INTERFACES: "interface list",
    Kind.P_DIAGRAM: "P-diagram",
    Kind.CHARACTERISTICS: "characteristics list",
    Kind.LESSONS: "lessons learned",
}

DESIGN_KINDS = frozenset({Kind.CONCEPT, Kind.DESIGN, Kind.FMECA})
FMEA_KINDS = DESIGN_KINDS | {Kind.PROCESS, Kind.MACHINERY, Kind.HAZARD}
_KIND_NAMES = {
    **{kind.value: kind for kind in Kind},
    "dfmea": Kind.DESIGN,
    "pfmea": Kind.PROCESS,
    "mfmea": Kind.MACHINERY,
    "dvp": Kind.VERIFICATION_PLAN,
}


def parse_kind(name: str) -> Kind:
    """A kind of document, by its name or its usual abbreviation."""
    kind = _KIND_NAMES.get(name.lower().replace(" ", "-").replace("_", "-"))
    if kind is None:
        raise BadInput(f'"{name}" is not a kind of document. Use one of: {", ".join(Kind)}.')
    return kind


def usual_scale(kind: Kind) -> str:
    """The scale whose criteria are offered to an FMEA on 1-10 that names none."""
    return {Kind.PROCESS: "j1739-process", Kind.MACHINERY: "j1739-machinery"}.get(kind, "j1739-design")


class Record(NamedTuple):
    """One row of a source, as typed, with merged and continued cells filled in.

    ``fields`` maps meanings (see ``model.fields``) to text, and has no blanks. ``extra`` maps the headings that
    were not understood to their text.
    """

    sheet: str
    row: int
    fields: Mapping[str, str]
    extra: Mapping[str, str]


@dataclass(frozen=True, slots=True)
class Content:
    """Everything that a document says. A record's position is its index in ``records``."""

    kind: Kind
    header: Mapping[str, str]
    records: Sequence[Record]
    scale: str = ""
    header_extra: Mapping[str, str] = field(default_factory=dict)
    headings: Mapping[str, str] = field(default_factory=dict)
    """The source's heading for each field."""

    def _json(self) -> str:
        return packed([self.kind, self.header, self.records, self.scale, self.header_extra, self.headings])

    def digest(self) -> str:
        """Equal for equal content."""
        return digest(self._json(), length=32)

    def pack(self) -> bytes:
        """The form in which a past revision is kept."""
        return zlib.compress(self._json().encode())

    @classmethod
    def unpack(cls, data: bytes) -> "Content":
        """The reverse of ``pack``."""
        kind, header, records, *rest = unpacked(zlib.decompress(data))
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
    """Its kind, number and subject, by which it is known in any file. Empty if it lacks a number or a subject."""
    base: int = 1
    """The revision that was last imported. Any later one is an edit."""

    def content(self, records: Sequence[Record]) -> Content:
        """This document's content, given its records."""
        return Content(self.kind, self.header, records, self.scale, self.header_extra, self.headings)


class Revision(NamedTuple):
    """One state of a document, and how it came about."""

    document: str
    number: int
    when: str
    who: str
    why: str
    source: str
    digest: str
    released_by: str = ""
    released_on: str = ""
