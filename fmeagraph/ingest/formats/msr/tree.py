"""Parses an MSR file's XML, and tracks which elements were read. It fetches no DTD and expands no entity."""

import codecs
import re
from collections import Counter
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from fmeagraph.ingest.sheets import CellBudget, Unreadable, clean

__all__ = ["Tree", "is_msr"]

_BYTE_ORDER_MARKS = ((codecs.BOM_UTF8, "utf-8-sig"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
_START = re.compile(r"(?:\s|<\?.*?\?>|<!--.*?-->)*+<(?:!DOCTYPE\s+)?MSRFMEA[\s>/\[]", re.DOTALL)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")


def _marked(data: bytes) -> str | None:
    return next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)


def is_msr(data: bytes) -> bool:
    """Return whether a file's root element is MSRFMEA."""
    return _START.match(data[: 2**14].decode(_marked(data) or "latin-1", "replace")) is not None


def _decoded(data: bytes, given: str | None) -> str:
    """Decode the file. A byte-order mark overrides the declaration: real UTF-8 exports declare ISO-8859-1."""
    declared = _DECLARED.match(data)
    encoding = _marked(data) or given or (declared[1].decode() if declared else "utf-8")
    try:
        # What Windows calls ISO-8859-1 has dashes and the euro sign where the standard has control codes.
        windows = codecs.lookup(encoding).name == "iso8859-1" and not re.search(b"[\x81\x8d\x8f\x90\x9d]", data)
        return data.decode("cp1252" if windows else encoding)
    except LookupError as error:
        raise Unreadable(f'"{encoding}" is not a known encoding. Name one with --encoding') from error
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise Unreadable(f"it should be {encoding}, but line {line} is not. Name another with --encoding") from error


class Tree:
    """A parsed MSR file. ``lines`` has each element's line number, and ``warnings`` has problems in the XML itself."""

    def __init__(self, data: bytes, encoding: str | None) -> None:
        self.lines: dict[Element, int] = {}
        self.warnings: list[str] = []
        self.root = self._parse(_decoded(data, encoding))
        self._read = {self.root}

    def _parse(self, text: str) -> Element:
        builder, budget, parser = TreeBuilder(), CellBudget(), expat.ParserCreate("utf-8")
        entities: set[str] = set()

        def start(tag: str, attributes: dict[str, str]) -> None:
            budget.spend(1 + len(attributes))
            self.lines[builder.start(tag, attributes)] = parser.CurrentLineNumber

        def declared(name: str, *_: object) -> None:
            raise Unreadable(
                f'line {parser.CurrentLineNumber} declares the entity "{name}", and entities are never expanded. '
                "Export it again without them"
            )

        def skipped(name: str, _: object) -> None:
            entities.add(f"&{name};")
            builder.data(f"&{name};")

        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = start, builder.end
        parser.CharacterDataHandler = builder.data
        parser.EntityDeclHandler, parser.SkippedEntityHandler = declared, skipped
        try:
            parser.Parse(text.encode(errors="replace"), True)
        except expat.ExpatError as error:
            raise Unreadable(f"it is not well-formed XML: {error}") from error
        if entities:
            self.warnings.append(
                f"its DTD is not downloaded, so these entities were kept as typed: {' '.join(sorted(entities))}"
            )
        return builder.close()

    def all(self, element: Element, path: str) -> list[Element]:
        """Return the elements at a path, and mark them and their ancestors as read."""
        found = [element]
        for tag in path.split("/"):
            found = [child for parent in found for child in parent if child.tag == tag]
            self._read.update(found)
        return found

    def text(self, element: Element) -> str:
        """Return all of an element's text on one line. Mark its children, which are only formatting, as read."""
        self._read.update(element.iter())
        return " ".join(clean("".join(element.itertext())).split())

    def texts(self, element: Element, path: str) -> list[str]:
        """Return the texts at a path, without the blank ones."""
        return [text for each in self.all(element, path) if (text := self.text(each))]

    def unread(self) -> list[str]:
        """List the tags that were not read, each with its count and its first line."""
        unread = [each for each in self.lines if each not in self._read]
        first = {each.tag: self.lines[each] for each in reversed(unread)}
        counts = Counter(each.tag for each in unread)
        return [
            f"{tag} ({count} times, from line {first[tag]})" if count > 1 else f"{tag} (line {first[tag]})"
            for tag, count in counts.items()
        ]
