"""Validates the values that a user types into a document, before they are stored."""

import datetime
import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from fmeagraph.graph.lookup import raise_not_found
from fmeagraph.ingest.sheets import BLANK, clean
from fmeagraph.model.documents import Content
from fmeagraph.model.errors import BadInput
from fmeagraph.model.fields import CONTROLS, EFFECTS, HEADER, HEADER_DATES, RATINGS, item_path
from fmeagraph.model.identity import key
from fmeagraph.model.ratings import TEN_POINT, parse_rating, scale_top
from fmeagraph.model.registry import FIGURES, FMEA_KINDS, Field, Kind, ValueType
from fmeagraph.risk.rating import parse_hours
from fmeagraph.risk.scales import RatingScale, find_scale
from fmeagraph.text.dates import find_date
from fmeagraph.text.phrases import class_of, classes

__all__ = ["check_row", "checked_value", "declared_field", "field_named", "with_header"]

_MAX_CELL_LENGTH = 32767  # Excel's limit.
_NOT_EDITABLE = (ValueType.COMPUTED, ValueType.IMPORT_ONLY)
_NEED_A_MODE = {*EFFECTS, *RATINGS, "cause", "second_failure", *CONTROLS, "action"}
_NEED_A_CAUSE = ("mechanism", "root_cause", "second_cause")
_MUST_DIFFER = (("from_item", "to_item"), ("item", "parent"), ("mode", "cause"))


def _as_field_name(typed: str) -> str:
    return re.sub("[ -]", "_", typed.strip().lower())


def declared_field(kind: Kind, name: str) -> Field:
    """Return a field's declaration. An item level or an unrecognised column is plain text."""
    return kind.form.fields.get(name) or Field(name, name)


def field_named(content: Content, typed: str) -> str:
    """Return the name of the field that a user typed. For an unrecognised column, return "+" and its heading."""
    name = _as_field_name(typed)
    editable = [field for field in content.kind.form.fields.values() if field.value not in _NOT_EDITABLE]
    for field in editable:
        if name == field.name or name in field.aliases:
            return field.name
    if name.startswith("level_") and name in content.headings:
        return name
    if name in FIGURES:
        raise BadInput(f"{typed} is calculated from the ratings, and cannot be set.")
    headings = {key(heading): heading for record in content.records for heading in record.extra}
    if key(typed.removeprefix("+")) not in headings:
        raise_not_found(typed, [(field.name, field.name) for field in editable], f"field of a {content.kind.label}")
    return f"+{headings[key(typed.removeprefix('+'))]}"


def _checked_date(content: Content, name: str, text: str) -> str:
    date, order = find_date(text), content.header.get("date_order", "")
    if date is None or date.rest or not date.iso(order):
        raise BadInput(f'{name}: "{text}" is not a date, or its day and month are unclear. Write it as 2027-03-31.')
    return date.iso(order)


def _checked_past_date(content: Content, name: str, text: str) -> str:
    date = _checked_date(content, name, text)
    # Allow one more day, because the server may be in another time zone.
    if date > (datetime.date.today() + datetime.timedelta(1)).isoformat():
        raise BadInput(f'{name}: "{text}" is in the future. Give it as the target date.')
    return date


def _checked_rating(content: Content, name: str, text: str) -> str:
    rating, top = parse_rating(text), scale_top(content.scale)
    if content.kind is Kind.HAZARD and rating and (not top or (name.endswith("occurrence") and rating < 1)):
        return text
    if not isinstance(rating, int) or not 1 <= rating <= (top or 10):
        raise BadInput(f'{name}: "{text}" is not a whole number from 1 to {top or 10}.')
    return text


def _checked_duration(_: Content, name: str, text: str) -> str:
    if not parse_hours(text):
        raise BadInput(f'{name}: "{text}" is not a time. Give hours, as in 2500, or minutes, as in "40 min".')
    return text


def _checked_loss(_: Content, name: str, text: str) -> str:
    if class_of(text, "losses") is None:
        raise BadInput(f'{name}: "{text}" is not one of: {", ".join(classes("losses"))}.')
    return text


def _checked_number(_: Content, name: str, text: str) -> str:
    if not any(map(str.isdigit, text)):
        raise BadInput(f'{name}: "{text}" is not a number.')
    return text


_CHECKS: Mapping[ValueType, Callable[[Content, str, str], str]] = {
    ValueType.RATING: _checked_rating,
    ValueType.DATE: _checked_date,
    ValueType.PAST_DATE: _checked_past_date,
    ValueType.DURATION: _checked_duration,
    ValueType.LOSS: _checked_loss,
    ValueType.NUMBER: _checked_number,
}


def _checked(content: Content, name: str, value: object, value_type: ValueType) -> str:
    text = "" if value is None else clean(str(value))
    if len(text) > _MAX_CELL_LENGTH:
        raise BadInput(f"{name}: a cell can have at most {_MAX_CELL_LENGTH:,} characters.")
    if text in ("", BLANK):
        return ""
    return _CHECKS[value_type](content, name, text) if value_type in _CHECKS else text


def checked_value(content: Content, name: str, value: object) -> str:
    """Validate a field's value, and return the text to store. None or an empty text clears the cell."""
    return _checked(content, name, value, declared_field(content.kind, name).value)


def _row_problem(kind: Kind, fields: Mapping[str, str]) -> str:
    """Return the first reason why a row is invalid, or an empty text."""
    for group in kind.form.required:
        if fields.keys().isdisjoint(group) and not ("item" in group and item_path(fields)):
            return f"A row of a {kind.label} needs {' or '.join(group)}."
    if kind in FMEA_KINDS and "mode" not in fields and (given := sorted(_NEED_A_MODE & fields.keys())):
        return f"{given[0]} belongs to a failure mode, so give the mode too."
    if "cause" not in fields and (given := [name for name in _NEED_A_CAUSE if name in fields]):
        return f"{given[0]} belongs to a cause, so give the cause too."
    for one, other in _MUST_DIFFER:
        if one in fields and key(fields[one]) == key(fields.get(other, "")):
            return f'{one} and {other} are both "{fields[one]}". They must differ.'
    return ""


def check_row(kind: Kind, fields: Mapping[str, str], before: Mapping[str, str] | None = None) -> None:
    """Raise ``BadInput`` if a row is invalid. A problem that the row had ``before`` does not block other edits."""
    if (problem := _row_problem(kind, fields)) and (before is None or problem != _row_problem(kind, before)):
        raise BadInput(problem)


def with_header(content: Content, typed: Mapping[str, object], scales: Mapping[str, RatingScale]) -> Content:
    """Return the content with some header fields set or cleared."""
    header, scale = dict(content.header), content.scale
    for label, value in typed.items():
        name = _as_field_name(label)
        if name not in HEADER:
            raise_not_found(label, [(each, each) for each in HEADER], "header field")
        if name in HEADER_DATES:
            header[name] = _checked(content, name, value, ValueType.DATE)
        else:
            header[name] = " ".join(_checked(content, f"header {name}", value, ValueType.TEXT).split())
        if name == "scale":
            named = find_scale(scales, header[name] or scale or TEN_POINT)
            scale, header[name] = named.range, "" if named.name == named.range else named.name
    return replace(content, header={name: text for name, text in header.items() if text}, scale=scale)
