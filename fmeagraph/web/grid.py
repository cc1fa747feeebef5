"""Renders the rows of a worksheet as HTML. They are most of the page, and a template is several times slower."""

import json
from collections import defaultdict
from collections.abc import Sequence
from html import escape
from itertools import repeat
from statistics import fmean

from markupsafe import Markup

from fmeagraph import Line, Worksheet
from fmeagraph.model.fields import EFFECTS, RATINGS
from fmeagraph.model.identity import digest
from fmeagraph.model.registry import FIELDS, Display

__all__ = ["NARROW", "SHORT", "Grid", "is_named"]

SHORT = {f"{prefix}{name}": name[0].upper() for name in RATINGS for prefix in ("", "revised_")} | {
    "revised_rpn": "RPN",
    "revised_action_priority": "AP",
}
NARROW = {name for name, field in FIELDS.items() if field.display is not Display.TEXT}

_EFFECT_FIELDS = (*EFFECTS, "severity")
_IDENTIFYING_FIELDS = ("item", "step", "mode", "cause", "characteristic", "problem", "from_item", "to_item", "test")
_PLACE_FIELDS = {"higher_item", "item", "item_number", "step_number", "step", "machine", "higher_function", "function"}
_MAX_NARROW_TEXT = 13
_MAX_COLUMN_PIXELS = 340


def _name(line: Line) -> str:
    return f"{line.sheet}:{line.row}"


def is_named(line: Line, name: str) -> bool:
    """Return whether ``name`` refers to this line, as "sheet:row", or as ":row" for any sheet."""
    return name in (_name(line), f":{line.row}")


def _same(line: Line, other: Line, fields: Sequence[str]) -> bool:
    return all(line.cells.get(name) == other.cells.get(name) for name in fields)


def _repeated_fields(line: Line, above: Line, fields: Sequence[str]) -> list[str]:
    """Return the fields that a spreadsheet would merge with the row above."""
    places = [name for name in fields if name in _PLACE_FIELDS or name.startswith("level_")]
    repeated = [name for count, name in enumerate(places, 1) if _same(line, above, places[:count])]
    if line.mode and line.mode == above.mode:
        repeated.append("mode")
        if _same(line, above, _EFFECT_FIELDS):
            repeated += _EFFECT_FIELDS
    return repeated


def _css_classes(field: str, text: str, repeated: bool) -> list[str]:
    classes = []
    if field in NARROW and len(text) <= _MAX_NARROW_TEXT:
        classes.append("n")
    if repeated:
        classes.append("again")
    if field == "mode":
        classes.append("mode")
    if (field.endswith("priority") and text == "H") or (field.endswith("severity") and text in ("9", "10")):
        classes.append("high")
    return classes


def _cell(line: Line, field: str, repeated: bool) -> str:
    text = line.cells.get(field, "")
    classes, extra = _css_classes(field, text, repeated), ""
    if field == "mode" and line.mode:
        extra = f'<a class="extra" tabindex="-1" href="/trace?start={line.mode}">Trace</a>'
    elif field == "severity" and line.reaches and line.reaches > (line.rated or 0):
        extra = (
            f'<span class="extra reach" title="It leads to an end effect rated {line.reaches}">▲ {line.reaches}</span>'
        )
    attribute = f' class="{" ".join(classes)}"' if classes else ""
    return f"<td{attribute}>{escape(text)}{extra}</td>"


class Grid:
    """A worksheet prepared for rendering. ``widths`` has the column width, in pixels, of each field in use."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet = sheet
        self._rendered: dict[tuple[int, int, tuple[str, ...]], str] = {}
        # An edit to a cell that a mode's rows share applies to all those rows, including rows on other pages.
        self._modes: dict[str | None, list[Line]] = defaultdict(list)
        sizes: dict[str, list[int]] = defaultdict(list)
        for line in sheet.lines:
            if line.mode:
                self._modes[line.mode].append(line)
            for name, text in line.cells.items():
                sizes[name].append(len(text))
        means = {name: fmean(lengths) for name, lengths in sizes.items()}
        self.widths = {
            name: min(int(60 + 12 * mean**0.5 + mean / 2), _MAX_COLUMN_PIXELS) for name, mean in means.items()
        }

    def body(self, lines: Sequence[Line], fields: tuple[str, ...], marked: str, merged: bool) -> Markup:
        """Render the rows. With ``merged``, a cell that repeats the cell above looks merged with it."""
        rows = []
        for line, above in zip(lines, (None, *lines) if merged else repeat(None), strict=False):
            if (key := (id(line), id(above), fields)) not in self._rendered:
                self._rendered[key] = self._row(line, above, fields)
            classes = "marked " if is_named(line, marked) else ""
            if "draft" in line.cells:
                classes += "draft"
            rows.append(f'<tr class="{classes}"{self._rendered[key]}')
        return Markup("\n".join(rows))

    def _row(self, line: Line, above: Line | None, fields: Sequence[str]) -> str:
        repeated = _repeated_fields(line, above, fields) if above else []
        data = {
            "row": _name(line),
            "chain": digest(*(line.cells.get(name, "") for name in _IDENTIFYING_FIELDS), length=8),
        }
        if len(shared := self._modes[line.mode]) > 1:
            data["mode-rows"] = json.dumps([_name(each) for each in shared])
            data["effect-rows"] = json.dumps([_name(each) for each in shared if _same(line, each, _EFFECT_FIELDS)])
        opening = "".join(f' data-{name}="{escape(text)}"' for name, text in data.items())
        cells = "".join(_cell(line, name, name in repeated and name in line.cells) for name in fields)
        return f'{opening}><th scope="row">{line.row}</th>{cells}</tr>'
