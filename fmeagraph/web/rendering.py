"""Renders the HTML templates and locates static files. Values are escaped unless a template marks them safe."""

import importlib.util
import re
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from urllib.parse import quote, urlencode

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from fmeagraph import Evidence, FmeaGraphError, Ref
from fmeagraph.model.fields import HEADER
from fmeagraph.model.identity import key
from fmeagraph.model.locations import row_name
from fmeagraph.model.registry import FMEA_KINDS, Kind
from fmeagraph.web.views.links import percent
from fmeagraph.web.views.map_layout import confidence_label

__all__ = ["STATIC", "graph_library", "render", "row_address", "without_commands"]

STATIC = Path(__file__).parent / "static"

# These patterns depend on how the other packages word their messages.
_COMMAND_HINT = re.compile(r" To (?:see|take|remove|reverse|undo) [^.:]*: fmeagraph .*")
_COMMAND = re.compile(r"(?: with|, as in|, or use)?: fmeagraph (?:action|complete|edit|lesson|link|new)\b.*")
_FLAGS = re.compile(r" \(--[a-z, -]+\)")


@cache
def graph_library() -> Path:
    """Return the path of the vis-network library that pyvis installs.

    The templates of pyvis are not used: they load code from a CDN and do not escape text.
    """
    spec = importlib.util.find_spec("pyvis")
    found = sorted(Path(spec.origin).parent.glob("lib/vis-*/vis-network.min.js")) if spec and spec.origin else []
    if not found:
        raise FmeaGraphError("The pyvis package is missing. Install fmeagraph again to get it.")
    return found[-1]


def row_address(place: Ref | Evidence) -> str:
    """Return the URL of a source row in its worksheet."""
    row = "?" + urlencode({"row": f"{place.sheet or ''}:{place.row}"}) if place.row else ""
    return f"/documents/{quote(place.document or '')}{row}"


def without_commands(message: str) -> str:
    """Remove the command-line advice from a message.

    >>> without_commands("Row 4 has no action. Add one with: fmeagraph action add")
    'Row 4 has no action. Add one.'
    >>> without_commands("Specify who closed it (--by).")
    'Specify who closed it.'
    >>> without_commands("There is no row 9. To see the rows' numbers: fmeagraph rows DOCUMENT")
    'There is no row 9.'
    >>> without_commands("The match was rejected. To reverse this, run: fmeagraph link accept k1")
    'The match was rejected.'
    """
    return _FLAGS.sub("", _COMMAND.sub(".", _COMMAND_HINT.sub("", message)))


def _subject(start: Sequence[Ref]) -> str:
    """Return a title for a trace."""
    if len({key(each.text) for each in start}) == 1:
        return start[0].text
    items = {each.item for each in start}
    return f"The failures of {items.pop()}" if len(items) == 1 else f"{len(start):,} failures"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=lambda value: "" if value is None else value,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters |= {
        "address": row_address,
        "place": lambda place: row_name(place.file, place.sheet, place.row),
        "kind": lambda name: Kind(name).label,
        "words": lambda name: str(name).replace("_", " ").replace("-", " ").capitalize(),
        "sentence": lambda text: text[:1].upper() + text[1:],
        "count": lambda number, one, many="": f"{number:,} {one if number == 1 else many or one + 's'}",
        "moment": lambda when: f"{when[:10]} {when[11:16]} UTC",
        "percent": percent,
        "confidence_label": confidence_label,
        "without_commands": without_commands,
        "subject": _subject,
    }
    environment.globals |= {"KINDS": list(Kind), "FMEA_KINDS": FMEA_KINDS, "HEADER": HEADER, "standalone": False}
    return environment


def render(template: str, **values: object) -> str:
    """Render a template with these values."""
    return _environment().get_template(template).render(values)
