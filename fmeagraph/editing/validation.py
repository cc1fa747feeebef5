"""Checks what a person types into a document, before any of it is stored."""

import datetime
import re
from collections.abc import Mapping
from dataclasses import replace

from fmeagraph.graph.lookup import nearest
from fmeagraph.ingest.sheets import BLANK, clean
from fmeagraph.model.documents import FMEA_KINDS, Content, Kind
from fmeagraph.model.errors import BadInput
from fmeagraph.model.fields import (
    CONTROLS,
    EFFECTS,
    FIGURES,
    FORMS,
    HEADER,
    HEADER_DATES,
    LEVELS,
    RATINGS,
    form_of,
    item_path,
)
from fmeagraph.model.identity import key
from fmeagraph.model.ratings import parse_rating
from fmeagraph.risk.rating import hours_in
from fmeagraph.risk.scales import RatingScale, find_scale
from fmeagraph.text.dates import find_date
from fmeagraph.text.phrases import class_of, classes

__all__ = ["check_row", "checked_value", "field_named", "with_header"]

_ALIASES = {
    "s": "severity",
    "o": "occurrence",
    "d": "detection",
    "class": "classification",
    "effects": "effect",
    "failure_mode": "mode",
    "hazard": "mode",
    "from": "from_item",
    "to": "to_item",
    "name": "item",
}
_NOT_TYPED = {*FIGURES, *LEVELS, "item_function", "ratings"}
_DATES = ("target_date", "completion_date", "date", *HEADER_DATES)
_LONGEST = 32767
# What a row of each form cannot do without: one field of each group.
_NEEDS: Mapping[str, list[tuple[str, ...]]] = {
    "bom": [("item", "item_number")],
    "flow": [("step", "step_number")],
    "control-plan": [("step", "step_number"), ("characteristic", "process_characteristic")],
    "verification-plan": [("test",)],
    "interfaces": [("from_item",), ("to_item",)],
    "p-diagram": [("input", "output", "control_factor", "noise_factor", "error_state", "entry")],
    "characteristics": [("characteristic",)],
    "lessons": [("problem", "lesson")],
    "hazard": [("mode",)],
    "fmea": [("item", "item_number", "step", "step_number", "function", "characteristic", "requirement", "mode")],
}
_ON_A_MODE = {*EFFECTS, *RATINGS, "cause", "second_failure", *CONTROLS, "action"}
_ON_A_CAUSE = ("mechanism", "root_cause", "second_cause")


def field_named(content: Content, typed: str) -> str:
    """The field that a person means. Another column of the document is named by its heading, after a +."""
    name = re.sub("[ -]", "_", typed.strip().lower())
    name = _ALIASES.get(name, name)
    known = [each for each in FORMS[form_of(content.kind)] if each not in _NOT_TYPED]
    if name in known or (name.startswith("level_") and name in content.headings):
        return name
    if name in FIGURES:
        raise BadInput(f"{typed} follows from the ratings, and cannot be set.")
    headings = {key(heading): heading for record in content.records for heading in record.extra}
    if key(typed.removeprefix("+")) not in headings:
        nearest(typed, [(each, each) for each in known], f"field of a {content.kind.label}")
    return f"+{headings[key(typed.removeprefix('+'))]}"


def _date(name: str, text: str, order: str) -> str:
    date = find_date(text)
    if date is None or date.rest or not date.iso(order):
        raise BadInput(f'{name}: "{text}" is not a date that can be read one way only. Write it as 2027-03-31.')
    # A day's grace, since the server may be in another time zone.
    if name == "completion_date" and date.iso(order) > (datetime.date.today() + datetime.timedelta(1)).isoformat():
        raise BadInput(f'{name}: "{text}" is in the future. Give it as the target date.')
    return date.iso(order)


def _rating(name: str, text: str, content: Content) -> str:
    rating, top = parse_rating(text), int(content.scale.partition("-")[2] or 0)
    if content.kind is Kind.HAZARD and rating and (not top or (name.endswith("occurrence") and rating < 1)):
        return text
    if not isinstance(rating, int) or not 1 <= rating <= (top or 10):
        raise BadInput(f'{name}: "{text}" is not a whole number from 1 to {top or 10}.')
    return text


def checked_value(content: Content, name: str, value: object) -> str:
    """A cell's text as it is to be stored. Nothing clears the cell."""
    text = "" if value is None else clean(str(value))
    if len(text) > _LONGEST:
        raise BadInput(f"{name}: a cell holds at most {_LONGEST:,} characters.")
    if text in ("", BLANK):
        return ""
    if name.removeprefix("revised_") in RATINGS:
        return _rating(name, text, content)
    if name in _DATES:
        return _date(name, text, content.header.get("date_order", ""))
    if name in ("mtbf", "mttr") and not hours_in(text):
        raise BadInput(f'{name}: "{text}" is not a time. Give hours, as in 2500, or minutes, as in "40 min".')
    if name == "loss" and class_of(text, "losses") is None:
        raise BadInput(f'loss: "{text}" is not one of: {", ".join(classes("losses"))}.')
    if name == "level" and content.kind is Kind.BOM and not any(map(str.isdigit, text)):
        raise BadInput(f'level: "{text}" is not a number.')
    return text


def _fault(kind: Kind, fields: Mapping[str, str]) -> str:
    for group in _NEEDS[form_of(kind)]:
        if fields.keys().isdisjoint(group) and not ("item" in group and item_path(fields)):
            return f"A row of a {kind.label} needs {' or '.join(group)}."
    if kind in FMEA_KINDS and "mode" not in fields and (given := sorted(_ON_A_MODE & fields.keys())):
        return f"{given[0]} belongs to a failure mode, so give the mode too."
    if "cause" not in fields and (given := [name for name in _ON_A_CAUSE if name in fields]):
        return f"{given[0]} goes with a cause, so give the cause too."
    for one, other in (("from_item", "to_item"), ("item", "parent"), ("mode", "cause")):
        if one in fields and key(fields[one]) == key(fields.get(other, "")):
            return f'{one} and {other} are both "{fields[one]}". They must differ.'
    return ""


def check_row(kind: Kind, fields: Mapping[str, str], before: Mapping[str, str] | None = None) -> None:
    """Refuse a row that makes no sense. A fault that it already had does not stop an edit to something else."""
    if (fault := _fault(kind, fields)) and (before is None or fault != _fault(kind, before)):
        raise BadInput(fault)


def with_header(content: Content, typed: Mapping[str, object], scales: Mapping[str, RatingScale]) -> Content:
    """Content with some header fields set or cleared."""
    header, scale = dict(content.header), content.scale
    for label, value in typed.items():
        name = re.sub("[ -]", "_", label.strip().lower())
        if name not in HEADER:
            nearest(label, [(each, each) for each in HEADER], "header field")
        header[name] = " ".join(
            checked_value(content, name if name in HEADER_DATES else f"header {name}", value).split()
        )
        if name == "scale":
            named = find_scale(scales, header[name] or scale or "1-10")
            scale, header[name] = named.range, named.name * (named.name != named.range)
    return replace(content, header={name: text for name, text in header.items() if text}, scale=scale)
