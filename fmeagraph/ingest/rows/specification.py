"""Builds one specification text from a control plan's columns for limits, nominal value, tolerance and unit."""

import re
from collections.abc import Mapping
from decimal import Decimal

from fmeagraph.text.placeholders import is_placeholder
from fmeagraph.text.specifications.limits import parse_specification

__all__ = ["specification_of"]

_FIGURE = re.compile(r"[-+]?(?:\d{1,12}(?:[.,]\d{1,15})?|\.\d{1,15})")
_EXPONENT = re.compile(r"[-+]?\d(?:\.\d{1,15})?[eE][-+]\d{1,2}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,. \u202f])\d{3}(?:\1\d{3}){0,3}(?:(?!\1)[.,]\d{1,15})?")
_DECIMALS = re.compile(r"[-+]?[\d,. \u202f]{0,20}([.,])(?:\d{1,2}|\d{4,15})")
_SIGNED = ("±", "+", "-")


def _value(text: str) -> float | None:
    return float(text.replace(",", ".")) if _FIGURE.fullmatch(text) else None


def _normalise_numbers(cells: Mapping[str, str]) -> dict[str, str]:
    """Remove exponents and thousands separators. The comma in "1,800" is one only if the row has a decimal point."""
    points = {match[1] for text in cells.values() if (match := _DECIMALS.fullmatch(text))}
    marks = " \u202f" + ({".": ",", ",": "."}[points.pop()] if len(points) == 1 else "")
    plain = {}
    for name, text in cells.items():
        if (grouped := _GROUPED.fullmatch(text)) and grouped[1] in marks:
            text = text.replace(grouped[1], "")
        plain[name] = f"{Decimal(text):f}" if _EXPONENT.fullmatch(text) else text
    return plain


def specification_of(typed: str, cells: Mapping[str, str]) -> str | None:
    """Return a row's specification, or None if its figures contradict each other.

    A ``typed`` specification that states its own limits is returned unchanged.

    >>> specification_of("", {"lower_limit": "37.95", "upper_limit": "38.05", "nominal": "38", "unit": "mm"})
    '37.95 to 38.05 mm'
    >>> specification_of("38", {"tolerance": "0.05", "unit": "mm"}), specification_of("", {"upper_limit": "3"})
    ('38 ±0.05 mm', 'max 3')
    """
    values = _normalise_numbers(
        {name: text for name, text in cells.items() if name == "unit" or not is_placeholder(text)}
    )
    low, high, nominal, tolerance, unit = (
        values.get(name, "") for name in ("lower_limit", "upper_limit", "nominal", "tolerance", "unit")
    )
    unit = "" if is_placeholder(unit) and unit not in "%°" else unit
    if _value(typed) is not None and not nominal:
        nominal, typed = typed, ""
    elif nominal and not tolerance and (typed.startswith(_SIGNED) or _value(typed) is not None):
        tolerance, typed = typed, ""
    if typed and (
        (tolerance and tolerance in typed) or any(each.low != each.high for each in parse_specification(typed).limits)
    ):
        return typed
    figures = _range(low, high, nominal) if low or high else _toleranced(nominal, tolerance)
    if figures is None:
        return None
    if unit and figures[-1:].isdigit():
        figures = f"{figures} {unit}"
    return typed if figures in typed else f"{typed} {figures}".strip()


def _toleranced(nominal: str, tolerance: str) -> str:
    symmetric = tolerance[:1].isdigit() and _value(tolerance) is not None
    sign = "±" if symmetric else ""
    return f"{nominal} {sign}{tolerance}".strip()


def _range(low: str, high: str, nominal: str) -> str | None:
    minimum, maximum, target = map(_value, (low, high, nominal))
    if minimum is not None and maximum is not None and minimum > maximum:
        return None
    if target is not None and (
        (minimum is not None and target < minimum) or (maximum is not None and target > maximum)
    ):
        # The limits are deviations from the nominal value, if they lie on both sides of zero.
        signed = minimum is not None and maximum is not None and minimum <= 0 <= maximum
        return f"{nominal} +{high.lstrip('+')}/{low}" if signed else None
    return f"{low} to {high}" if low and high else f"min {low}" if low else f"max {high}"
