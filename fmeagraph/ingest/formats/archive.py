"""Reads an xlsx, docx or ods file as a zip archive of XML files."""

import io
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree import ElementTree

from fmeagraph.ingest.sheets import MAX_UNPACKED_BYTES, Unreadable

__all__ = ["DAMAGED", "Archive", "attribute", "children", "tag"]

DAMAGED = "it is damaged or incomplete. If it opens in its own program, save it again from there"

_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError, ValueError, KeyError)


class Archive:
    """A zip archive with a limit on its unpacked size. zipfile itself stops at each member's stated size."""

    def __init__(self, data: bytes) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_ERRORS as error:
            raise Unreadable(DAMAGED) from error
        if sum(member.file_size for member in self._zip.infolist()) > MAX_UNPACKED_BYTES:
            raise Unreadable(
                f"it unpacks to more than {MAX_UNPACKED_BYTES >> 20} MB, which is the limit. "
                "Split it into several files"
            )
        self._names = {name.lower().replace("\\", "/"): name for name in self._zip.namelist()}

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def read(self, name: str) -> bytes:
        try:
            return self._zip.read(self._names[name.lower()])
        except _ZIP_ERRORS as error:
            raise Unreadable(DAMAGED) from error

    def xml(self, name: str) -> ElementTree.Element:
        data = self.read(name)
        if b"<!ENTITY" in data:
            raise Unreadable("it declares XML entities, which no office program does")
        try:
            return ElementTree.fromstring(data)
        except (ElementTree.ParseError, LookupError, ValueError) as error:
            raise Unreadable(DAMAGED) from error


def tag(element: ElementTree.Element) -> str:
    """Return an element's name without its namespace, which differs between the strict and the usual formats."""
    return element.tag.rpartition("}")[2]


def attribute(element: ElementTree.Element, name: str, default: str = "") -> str:
    """Return an attribute's value, in any namespace."""
    return next((value for key, value in element.attrib.items() if key.rpartition("}")[2] == name), default)


def children(element: ElementTree.Element, names: set[str], through: set[str]) -> list[ElementTree.Element]:
    """Return the children with these names. Also search inside the wrapper elements named in ``through``."""
    found = []
    stack = list(reversed(element))
    while stack:
        child = stack.pop()
        if tag(child) in names:
            found.append(child)
        elif tag(child) in through:
            stack.extend(reversed(child))
    return found
