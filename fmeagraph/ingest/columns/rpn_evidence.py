"""Uses S x O x D = RPN to identify rating columns that have unknown headings."""

import math
from collections.abc import Collection, Iterable
from itertools import combinations

from fmeagraph.ingest.columns.column import USER_SPECIFIED, AmbiguousColumns, Column, display_name, with_meaning
from fmeagraph.ingest.columns.heading_detection import CONFIDENT
from fmeagraph.model.fields import RATINGS, REVISED

__all__ = ["infer_ratings_from_rpn", "infer_revised_ratings", "is_product"]

_MIN_AGREEING_SHARE = 0.6
_MAX_COLUMNS_TRIED = 12


def infer_ratings_from_rpn(
    columns: list[Column], allowed: Collection[str], sheet: str, notes: list[str], warnings: list[str]
) -> None:
    """Read three columns as the ratings, and a fourth as the RPN, if it is their product, under any headings."""
    rated = [column for column in with_meaning(columns, *RATINGS) if column.numbers]
    if len(rated) == 3 and not with_meaning(columns, "rpn"):
        for column in rated:
            others = [each for each in rated if each is not column]
            if (
                column.heading.upper() == "R"
                and max(column.numbers.values()) > 5
                and is_product(others, column, every=True)
            ):
                column.meaning = "rpn"  # In a risk matrix, R is the product of the other two.
                return
    missing = [name for name in RATINGS if name in allowed and not with_meaning(columns, name, "ratings")]
    unassigned = [each for each in columns if each.meaning is None and each.is_strictly_numeric and not each.revised]
    stated = [column for column in with_meaning(columns, "rpn") if column.numbers]
    if len(rated) > 1 and any(is_product(rated, column) for column in stated):
        return
    # If one rating is unreadable, the column that completes the product may be the product of two ratings.
    unreadable = any(each.values and not each.numbers for each in with_meaning(columns, *RATINGS))
    products = [] if unreadable else stated or unassigned[:_MAX_COLUMNS_TRIED]
    for rpn in products:
        for unknown in combinations(
            [each for each in unassigned[:_MAX_COLUMNS_TRIED] if each is not rpn], len(missing)
        ):
            if len(rated) + len(unknown) < 2 or not is_product([*rated, *unknown], rpn, min_rows=2 if unknown else 1):
                continue
            product = " x ".join(each.letter for each in sorted([*rated, *unknown], key=lambda each: each.index))
            if len(unknown) > 1:
                cause = (
                    f"{product} gives {rpn.letter}, so columns {' and '.join(map(str, unknown))} are "
                    f"{' and '.join(map(display_name, missing))}, but their headings do not show which is which"
                )
                raise AmbiguousColumns(cause, sheet, dict(zip(missing, (each.letter for each in unknown), strict=True)))
            for column, meaning in zip([*unknown, rpn], [*missing, "rpn"], strict=True):
                if column.meaning != meaning:
                    column.meaning, column.score = meaning, CONFIDENT
                    notes.append(f"Column {column} was read as {meaning}: {product} gives {rpn.letter}.")
            return
    ranks = [
        each for each in unassigned if each.score != USER_SPECIFIED and not each.candidates and _could_be_ratings(each)
    ]
    if "detection" in allowed:  # Only a hazard's occurrence is commonly a probability.
        ranks = [each for each in ranks if max(each.numbers.values()) >= 1 or missing == ["occurrence"]]
    for meaning, column in zip(missing, ranks, strict=False):
        warnings.append(
            f"column {column} may contain ratings, but its heading is not recognised. "
            f"If it is {display_name(meaning)}, use --column {meaning}={column.letter}"
        )


def infer_revised_ratings(columns: list[Column], notes: list[str]) -> None:
    """Read three columns that multiply to the revised RPN as the revised ratings, in the order of the initial ones."""
    order = [REVISED[each.meaning] for each in with_meaning(columns, *RATINGS) if each.meaning]
    if len(order) != 3:
        return
    for rpn in with_meaning(columns, "revised_rpn"):
        three = columns[max(rpn.index - 3, 0) : rpn.index]
        unread = [each for each in three if each.meaning is None]
        known = with_meaning(columns, *order)
        # Ignore a match on a single letter among unknown ones: in "A, B, C" the C is not Consequence.
        fitting = all(
            each.score != USER_SPECIFIED
            and (each.meaning in (None, name) or (each in known and len(each.stack[-1]) == 1))
            for each, name in zip(three, order, strict=False)
        )
        if unread and fitting and all(each in three for each in known) and len(three) == 3 and is_product(three, rpn):
            for column, meaning in zip(three, order, strict=True):
                column.meaning, column.score = meaning, CONFIDENT
            letters = " x ".join(each.letter for each in three)
            notes.append(f"{letters} gives {rpn.letter}, so they were read as {', '.join(order)}.")


def _could_be_ratings(column: Column) -> bool:
    numbers = list(column.numbers.values())
    return len(numbers) > 1 and max(numbers) <= 10 and numbers != list(range(1, len(numbers) + 1))


def is_product(factors: Iterable[Column], result: Column, min_rows: int = 1, *, every: bool = False) -> bool:
    """Return whether ``result`` is the product of ``factors`` on most of the rows that have all the values.

    At least ``min_rows`` rows must agree. With ``every``, all must.
    """
    factors = list(factors)
    rows = [row for row, value in result.numbers.items() if value and all(row in each.numbers for each in factors)]
    agreeing = sum(math.isclose(math.prod(each.numbers[row] for each in factors), result.numbers[row]) for row in rows)
    return agreeing >= min_rows and agreeing >= (1 if every else _MIN_AGREEING_SHARE) * len(rows)
