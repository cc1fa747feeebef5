"""An MSR file's XML, and which of its elements have been read. No DTD is fetched, and no entity is expanded."""

import codecs
import re
from collections import Counter
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from fmeagraph.ingest.sheets import Budget, Unreadable, clean

__all__ = ["Tree", "is_msr"]

_MARKS = ((codecs.BOM_UTF8, "utf-8-sig"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
_START = re.compile(r"(?:\s|<\?.*?\?>|<!--.*?-->)*+<(?:!DOCTYPE\s+)?MSRFMEA[\s>/\[]", re.DOTALL)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")


def _marked(data: bytes) -> str | None:
    return next((name for mark, name in _MARKS if data.startswith(mark)), None)


def is_msr(data: bytes) -> bool:
    """Whether a file's root is MSRFMEA."""
    return _START.match(data[: 2**14].decode(_marked(data) or "latin-1", "replace")) is not None


def _decoded(data: bytes, given: str | None) -> str:
    """Real exports begin with a UTF-8 mark and yet declare ISO-8859-1. The mark is right."""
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
    """``warnings`` has what there is to say about the XML itself."""

    def __init__(self, data: bytes, encoding: str | None) -> None:
        self.lines: dict[Element, int] = {}
        self.warnings: list[str] = []
        self.root = self._parse(_decoded(data, encoding))
        self._read = {self.root}

    def _parse(self, text: str) -> Element:
        builder, budget, parser = TreeBuilder(), Budget(), expat.ParserCreate("utf-8")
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
            self.warnings.append(f"its DTD is not fetched, so these were kept as typed: {' '.join(sorted(entities))}")
        return builder.close()

    def all(self, element: Element, path: str) -> list[Element]:
        """The elements at a path. They, and those on the way to them, count as read."""
        found = [element]
        for tag in path.split("/"):
            found = [child for parent in found for child in parent if child.tag == tag]
            self._read.update(found)
        return found

    def text(self, element: Element) -> str:
        """All of an element's text on one line. What is inside it is only its formatting, and counts as read."""
        self._read.update(element.iter())
        return " ".join(clean("".join(element.itertext())).split())

    def texts(self, element: Element, path: str) -> list[str]:
        """The texts at a path, without the blank ones."""
        return [text for each in self.all(element, path) if (text := self.text(each))]

    def unread(self) -> list[str]:
        """Each name that was not read somewhere, with how often and where first."""
        unread = [each for each in self.lines if each not in self._read]
        first = {each.tag: self.lines[each] for each in reversed(unread)}
        counts = Counter(each.tag for each in unread)
        return [f"{tag} ({f'{count} times, from ' * (count > 1)}line {first[tag]})" for tag, count in counts.items()]
