"""Splits a Google-style docstring into its parts, for the OpenAPI document."""

import inspect
import re
from typing import NamedTuple

__all__ = ["Docstring", "parse_docstring"]

_SECTION_HEADING = re.compile(r"^(Args|Attributes|Returns|Raises|Example):\n", re.MULTILINE)
_ENTRY_NAME = re.compile(r"^    (\w+): ", re.MULTILINE)


class Docstring(NamedTuple):
    """The parts of a docstring, as Markdown. A part that the docstring lacks is empty."""

    summary: str
    description: str
    arguments: dict[str, str]
    attributes: dict[str, str]
    returns: str
    raises: dict[str, str]


def parse_docstring(documented: object) -> Docstring:
    """Return the parts of a function's or class's docstring. The example is left out."""
    text = (inspect.getdoc(documented) or "").replace("``", "`")
    prose, sections = _split(_SECTION_HEADING, text)
    summary, _, description = prose.partition("\n")
    return Docstring(
        summary=summary,
        description="\n\n".join(map(_one_line, description.strip().split("\n\n"))),
        arguments=_entries(sections.get("Args", "")),
        attributes=_entries(sections.get("Attributes", "")),
        returns=_one_line(sections.get("Returns", "")),
        raises=_entries(sections.get("Raises", "")),
    )


def _split(heading: re.Pattern[str], text: str) -> tuple[str, dict[str, str]]:
    """Return the text before the first heading, and the text under each heading."""
    before, *parts = heading.split(text)
    return before, dict(zip(parts[::2], parts[1::2], strict=True))


def _entries(section: str) -> dict[str, str]:
    _, entries = _split(_ENTRY_NAME, section)
    return {name: _one_line(text) for name, text in entries.items()}


def _one_line(text: str) -> str:
    return " ".join(text.split())
