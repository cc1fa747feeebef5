"""What S x O x D says about columns that their headings do not."""

import math
from collections.abc import Collection, Iterable
from itertools import combinations

from fmeagraph.ingest.columns.column import GIVEN, Column, Unclear, having, title_of
from fmeagraph.ingest.columns.heading_detection import SURE
from fmeagraph.model.fields import RATINGS, REVISED

__all__ = ["gives", "read_revised_set", "use_the_product"]


def use_the_product(
    columns: list[Column], allowed: Collection[str], sheet: str, notes: list[str], warnings: list[str]
) -> None:
    """Where three columns multiply to a fourth, they are the ratings and the RPN, whatever they are headed."""
    rated = [column for column in having(columns, *RATINGS) if column.numbers]
    for column in rated if len(rated) == 3 and not having(columns, "rpn") else ():
        others = [each for each in rated if each is not column]
        if column.heading.upper() == "R" and max(column.numbers.values()) > 5 and gives(others, column, every=True):
            column.meaning = "rpn"  # In a risk matrix, R is the product of the other two.
            return
    missing = [name for name in RATINGS if name in allowed and not having(columns, name, "ratings")]
    spare = [each for each in columns if each.meaning is None and each.numeric >= 0.8 and not each.revised]
    stated = [column for column in having(columns, "rpn") if column.numbers]
    if len(rated) > 1 and any(gives(rated, column) for column in stated):
        return
    # With a factor that cannot be read, the column that completes the product may be two factors in one.
    unreadable = any(each.values and not each.numbers for each in having(columns, *RATINGS))
    for rpn in () if unreadable else stated or spare[:12]:
        for unknown in combinations([each for each in spare[:12] if each is not rpn], len(missing)):
            if len(rated) + len(unknown) < 2 or not gives([*rated, *unknown], rpn, least=2 if unknown else 1):
                continue
            product = " x ".join(each.letter for each in sorted([*rated, *unknown], key=lambda each: each.index))
            if len(unknown) > 1:
                cause = (
                    f"{product} gives {rpn.letter}, so columns {' and '.join(map(str, unknown))} are "
                    f"{' and '.join(map(title_of, missing))}, but their headings do not say which is which"
                )
                raise Unclear(cause, sheet, dict(zip(missing, (each.letter for each in unknown), strict=True)))
            for column, meaning in zip([*unknown, rpn], [*missing, "rpn"], strict=True):
                if column.meaning != meaning:
                    column.meaning, column.score = meaning, SURE
                    notes.append(f"Column {column} was read as {meaning}: {product} gives {rpn.letter}.")
            return
    ranks = [each for each in spare if each.score != GIVEN and not each.options and _could_be_ranks(each)]
    if "detection" in allowed:  # Only a hazard's occurrence is commonly a probability.
        ranks = [each for each in ranks if max(each.numbers.values()) >= 1 or missing == ["occurrence"]]
    for meaning, column in zip(missing, ranks, strict=False):
        warnings.append(
            f"column {column} holds what could be ratings, but its heading is not known. "
            f"If it is {title_of(meaning)}, say so: --column {meaning}={column.letter}"
        )


def read_revised_set(columns: list[Column], notes: list[str]) -> None:
    """Three columns that multiply to the revised RPN are the revised ratings, in the order of the first set."""
    order = [REVISED[each.meaning] for each in having(columns, *RATINGS) if each.meaning]
    for rpn in having(columns, "revised_rpn") if len(order) == 3 else ():
        three = columns[max(rpn.index - 3, 0) : rpn.index]
        unread = [each for each in three if each.meaning is None]
        known = having(columns, *order)
        # A lone letter, among others that are not known, is no evidence: in "A, B, C" the C is not Consequence.
        fitting = all(
            each.score != GIVEN and (each.meaning in (None, name) or (each in known and len(each.stack[-1]) == 1))
            for each, name in zip(three, order, strict=False)
        )
        if unread and fitting and all(each in three for each in known) and len(three) == 3 and gives(three, rpn):
            for column, meaning in zip(three, order, strict=True):
                column.meaning, column.score = meaning, SURE
            letters = " x ".join(each.letter for each in three)
            notes.append(f"{letters} gives {rpn.letter}, so they were read as {', '.join(order)}.")


def _could_be_ranks(column: Column) -> bool:
    numbers = list(column.numbers.values())
    return len(numbers) > 1 and max(numbers) <= 10 and numbers != list(range(1, len(numbers) + 1))


def gives(factors: Iterable[Column], result: Column, least: int = 1, *, every: bool = False) -> bool:
    """Whether the product of some columns is another, on most rows that have them all."""
    factors = list(factors)
    rows = [row for row, value in result.numbers.items() if value and all(row in each.numbers for each in factors)]
    agreeing = sum(math.isclose(math.prod(each.numbers[row] for each in factors), result.numbers[row]) for row in rows)
    return agreeing >= least and agreeing >= (1 if every else 0.6) * len(rows)
