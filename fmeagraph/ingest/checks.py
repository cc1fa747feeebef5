"""Checks a document after all its rows are read: its rating scale, its ratings and RPNs, and its dates."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from fmeagraph.graph.building.documents import bom_depths
from fmeagraph.model.documents import Record
from fmeagraph.model.fields import EFFECTS, HEADER_DATES, RATINGS
from fmeagraph.model.ratings import (
    SCALE_RANGE,
    TEN_POINT,
    action_priority,
    parse_rating,
    power_of_ten,
    ratings_of,
    scale_top,
)
from fmeagraph.model.registry import Kind
from fmeagraph.text.dates import DAY_FIRST, MONTH_FIRST, date_order, find_date
from fmeagraph.text.placeholders import is_placeholder

__all__ = [
    "Locate",
    "choose_scale",
    "has_range",
    "level_warnings",
    "orphan_warnings",
    "rating_warnings",
    "resolve_dates",
]

Locate = Callable[[Record, str], str]
"""Returns the location of a record's field, such as "cell F3", for a message."""

_DATES = ("target_date", "owner_and_date", "completion_date", "date")
_MIN_ROWS_TO_INFER_SCALE = 6


def has_range(heading: str) -> bool:
    """Return whether a heading states its scale, as in "Severity (1-10)"."""
    return SCALE_RANGE.search(heading) is not None


def choose_scale(records: Sequence[Record], kind: Kind, rating_headings: Iterable[str], notes: list[str]) -> str:
    """Return the scale that the headings state or the ratings suggest, or "" if the document has no ratings."""
    rated = [ratings for record in records if any(ratings := ratings_of(record.fields))]
    if not rated:
        return ""
    highest = max(rating or 0 for ratings in rated for rating in ratings)
    stated = [int(match[1]) for heading in rating_headings if (match := SCALE_RANGE.search(heading))]
    if stated and (highest <= max(stated) or max(stated) == 10):
        return f"1-{max(stated)}"
    if kind is Kind.HAZARD:  # A hazard analysis has custom scales, and its occurrence may be a probability.
        return ""
    if highest > 5:
        return TEN_POINT
    if len(rated) < _MIN_ROWS_TO_INFER_SCALE:
        notes.append("No rating is above 5, but there are few rows, so a 1-10 scale was assumed. If not: --scale 1-5")
        return TEN_POINT
    notes.append("No rating is above 5, so a 1-5 scale was assumed, with no Action Priority. If not: --scale 1-10")
    return "1-5"


def rating_warnings(records: Sequence[Record], kind: Kind, scale: str, locate: Locate) -> Iterator[str]:
    """Yield warnings for ratings that are unreadable or outside the scale, and for wrong RPNs and Action Priorities."""
    top = None if kind is Kind.HAZARD else scale_top(scale)
    for name in RATINGS:
        typed = [record for record in records if name in record.fields]
        unread = [
            record
            for record in typed
            if parse_rating(text := record.fields[name]) is None and not is_placeholder(text) and text[0] != "#"
        ]
        if len(unread) > max(len(typed) / 2, 1):
            example = f'{locate(unread[0], name)}: "{unread[0].fields[name][:30]}"'
            yield f"{example}: {name} has letters or words. They are kept as text, and not used as ratings."
        else:
            for record in unread:
                yield f'{locate(record, name)}: "{record.fields[name][:30]}" is not a rating, so {name} is unrated.'
        for record in typed:
            rating = parse_rating(record.fields[name])
            if name != "severity" and "\n" in record.fields[name] and _has_several_ratings(record.fields[name]):
                yield (
                    f"{locate(record, name)} has several ratings, and {rating} was used as the {name}. "
                    "Put each rating in its own row."
                )
            if top and rating and not 1 <= rating <= top:
                yield f"{locate(record, name)}: {name} {rating} is outside the {scale} scale."
    yield from _calculation_warnings(records, kind, scale, locate)


def _has_several_ratings(text: str) -> bool:
    """Return whether a cell has different ratings on several lines.

    This is fine for severity, where the worst effect sets the row's rating. But the worst O and the worst D may belong
    to different causes.
    """
    ratings = set(map(parse_rating, text.split("\n")))
    return len(ratings - {None}) > 1 and parse_rating(text) is not None


def _calculation_warnings(records: Sequence[Record], kind: Kind, scale: str, locate: Locate) -> Iterator[str]:
    """Yield a warning for each RPN or Action Priority in the file that differs from the calculated one."""
    stated = []
    for record in records:
        ratings = ratings_of(record.fields)
        rated = ratings[:2] if kind is Kind.HAZARD else ratings
        if (rpn := parse_rating(record.fields.get("rpn", ""))) and all(rated):
            stated.append((record, rpn, [rating for rating in rated if rating]))
        typed = record.fields.get("action_priority", "").upper()
        if typed in ("H", "M", "L") and (priority := action_priority(ratings, scale)) not in (None, typed):
            yield f"{locate(record, 'action_priority')}: states AP {typed}, but the ratings give {priority}."
    scaling = power_of_ten(rpn / math.prod(factors) for _, rpn, factors in stated) if kind is Kind.HAZARD else 1
    for record, rpn, factors in stated:
        if scaling != 1:
            factors.append(scaling)
        if not math.isclose(product := math.prod(factors), rpn, rel_tol=1e-3, abs_tol=1e-9):
            yield f"{locate(record, 'rpn')}: states {rpn}, but {' x '.join(map(str, factors))} is {product:g}."


def orphan_warnings(records: Sequence[Record], locate: Locate) -> Iterator[str]:
    """Yield a warning for each row that has a cause or ratings, but no failure mode of its own or from above."""
    for record in records:
        if "cause" in record.fields and "mode" not in record.fields:
            yield (
                f"{locate(record, 'mode')}: the row has a cause but no failure mode, "
                "and does not continue the mode above."
            )
        elif (
            "mode" not in record.fields and any(ratings_of(record.fields)) and record.fields.keys().isdisjoint(EFFECTS)
        ):
            yield (
                f"{locate(record, 'mode')}: the row has ratings but no failure mode, "
                "and does not continue the mode above."
            )


def level_warnings(records: Sequence[Record], locate: Locate) -> Iterator[str]:
    """Yield a warning for each row of an indented BOM that has no level."""
    depths = bom_depths(records)
    if len(set(depths) - {None}) <= 1:
        return
    for record, depth in zip(records, depths, strict=True):
        if depth is None and "item" in record.fields and record.fields.keys().isdisjoint(("parent", "parent_number")):
            yield f'{locate(record, "level")}: no level can be read, so "{record.fields["item"][:40]}" has no parent.'


def resolve_dates(
    header: dict[str, str], records: Sequence[Record], given: str | None, locate: Locate
) -> Iterator[str]:
    """Decide the order of day and month, and rewrite the header's dates as year-month-day.

    Yield a warning if the order cannot be decided.
    """
    typed: list[tuple[Record | None, str, Mapping[str, str]]] = [(None, name, header) for name in HEADER_DATES]
    typed += [(record, name, record.fields) for record in records for name in _DATES if name in record.fields]
    dates = [
        (record, name, texts[name], date) for record, name, texts in typed if (date := find_date(texts.get(name, "")))
    ]
    stated = header.pop("date_order", "")
    order = given or date_order(date for *_, date in dates) or (stated if stated in (DAY_FIRST, MONTH_FIRST) else "")
    ambiguous = [(record, name, text) for record, name, text, date in dates if not date.iso("")]
    if ambiguous and order:
        header["date_order"] = order
    elif ambiguous:
        record, name, text = ambiguous[0]
        yield (
            f'{locate(record, name) if record else "title block"}: the date in "{text[:60]}" could be day-first or '
            "month-first, and the document's other dates do not show which. Such dates are kept as typed. "
            "Specify which: --dates day-first, or --dates month-first"
        )
    for record, name, _, date in dates:
        if record is None and not date.rest and (iso := date.iso(order)):
            header[name] = iso
