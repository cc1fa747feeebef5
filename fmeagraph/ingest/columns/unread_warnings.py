"""Warns about unread columns that may contain a field that the table is missing."""

from collections.abc import Collection, Iterator

from fmeagraph.ingest.columns.column import USER_SPECIFIED, Column, with_meaning
from fmeagraph.ingest.columns.heading_detection import CONFIDENT, Headings
from fmeagraph.ingest.columns.numbers_and_names import is_coded
from fmeagraph.model.fields import ACTIONS, CONTROLS, EFFECTS, LEVELS, LIMITS, RATINGS, REVISED

__all__ = ["unread_rating_warnings", "unread_warnings"]

_NEEDED = {
    "effect": EFFECTS,
    "cause": ("cause", "mechanism", "root_cause"),
    "controls": CONTROLS,
}
_ACTIONS = (*ACTIONS, *REVISED.values())
# The fields that come after each needed field in the usual forms.
_FOLLOWED_BY = {"controls": _ACTIONS} | dict.fromkeys(("effect", "cause"), (*_ACTIONS, *_NEEDED["controls"], "rpn"))
_PLACES = (*LEVELS, "item", "item_number", "item_function", "function", "step", "step_number", "machine")
_MAX_COLUMNS_LISTED = 3


def _is_text(column: Column, longer_than: int = 7) -> bool:
    """Return whether a column contains mostly text."""
    textual = sum(
        len(text.encode()) > longer_than and sum(map(str.isalpha, text[:40])) > 3 for text in column.real_values
    )
    return not column.is_numeric and textual > len(column.real_values) / 2


def _describes_another_column(heading: str, headings: Headings) -> bool:
    """Return whether a heading only describes another column, as "Cause ID" does."""
    return headings.has_words(heading, "qualifiers") and not headings.before_preposition(heading)


def _between_mode_and(unassigned: list[Column], columns: list[Column], meanings: Collection[str]) -> list[Column]:
    """Return the columns of ``unassigned`` that are between the mode and the next column with one of ``meanings``."""
    mode = with_meaning(columns, "mode")[0].index
    end = min((each.index for each in with_meaning(columns, *meanings) if each.index > mode), default=len(columns))
    return [each for each in unassigned if mode < each.index < end]


def _next_to_characteristics(unknown: list[Column], columns: list[Column]) -> list[Column]:
    """Return the unrecognised column, if any, in the usual position of a control plan's specification."""
    named = with_meaning(columns, "characteristic", "process_characteristic", "classification")
    return [each for each in unknown if named and each.index == named[-1].index + 1 and each.real_values]


def _missing_message(missing: Collection[str], unassigned: list[Column], others: Collection[str] = ()) -> str:
    """Return the message about missing fields and unread columns. The caller adds the first word, "no"."""
    names = ", ".join(map(str, unassigned[:_MAX_COLUMNS_LISTED]))
    message = f"column was read as {' or '.join(missing)}, and the text in {names} was not read. "
    flags = [f"--column {name}={unassigned[0].letter}" for name in dict.fromkeys((*missing, *others))]
    if len(flags) == 1:
        return f"{message}If that is the missing column, specify it, as in {flags[0]}"
    return f"{message}Specify what it contains, as in {', '.join(flags)} or --column ignore={unassigned[0].letter}"


def _unread_mode_warnings(unknown: list[Column], headings: Headings) -> Iterator[str]:
    """Warn if a list of parts or steps has failure modes. It may be an FMEA with unrecognised headings."""
    for column in (
        each for each in unknown if each.real_values and not headings.is_word(each.heading, "broad_headings")
    ):
        match = headings.match_stack(column.stack)
        if match and match.score >= CONFIDENT and "mode" in dict(match.meanings.get("fmea", ())):
            yield (
                f"column {column} names failure modes, and was not read. "
                "If the table is an FMEA, use --kind design, or --kind process"
            )


def unread_warnings(
    columns: list[Column], allowed: Collection[str], headings: Headings, notes: list[str]
) -> Iterator[str]:
    """Yield a warning for unread text in the usual position of a missing field. Other unread text gets a note."""
    unknown = [
        each
        for each in columns
        if each.meaning is None and not (each.candidates or each.score == USER_SPECIFIED or each.unread_warning)
    ]
    unknown = [each for each in unknown if not _describes_another_column(each.heading, headings)]
    unassigned = list(filter(_is_text, unknown))
    if (
        unassigned
        and "reaction_plan" in allowed
        and not with_meaning(columns, "characteristic", "process_characteristic")
    ):
        yield f"no {_missing_message(['characteristic'], unassigned)}"
    unspecified = "reaction_plan" in allowed and not with_meaning(columns, "specification", *LIMITS)
    if unspecified and (after := _next_to_characteristics(unknown, columns)):
        yield f"no {_missing_message(['specification'], after)}"
    if "quantity" in allowed or "step_type" in allowed:
        yield from _unread_mode_warnings(unknown, headings)
    modes = with_meaning(columns, "mode")
    if not modes:
        return
    if "detection" not in allowed:
        for column in (
            each for each in columns if each.meaning is None and each.real_values and each.candidates[:1] == ["mode"]
        ):
            notes.append(
                f"Column {modes[0]} was read as the hazard, and {column} was kept but not read. "
                f"To read the other, use --column mode={column.letter}"
            )
        rated = max((each.index for each in with_meaning(columns, *RATINGS)), default=len(columns))
        later = [each for each in unassigned if each.index > rated and not is_coded(each)]
        if later and not with_meaning(columns, "controls", *_ACTIONS):
            yield f"no {_missing_message(['controls'], later)}"
        return
    before_mode = [each for each in unknown if each.index < modes[0].index and _is_text(each, 3) and not is_coded(each)]
    if before_mode and not with_meaning(columns, *_PLACES):
        yield f"no {_missing_message(['item'], before_mode)}"
    missing = [name for name, meanings in _NEEDED.items() if not with_meaning(columns, *meanings)]
    if "controls" in missing and not with_meaning(columns, "detection"):
        missing.remove("controls")
    placed = {name: found for name in missing if (found := _between_mode_and(unassigned, columns, _FOLLOWED_BY[name]))}
    if placed:
        # The column may contain any of the missing fields, whatever its position.
        others = list(missing)
        if not with_meaning(columns, *_ACTIONS):
            others.append("action")
        if not with_meaning(columns, *_NEEDED["controls"]):
            others.append("controls")
        yield f"no {_missing_message(placed, max(placed.values(), key=len), others)}"
    elif missing and (later := _between_mode_and(unassigned, columns, ())):
        notes.append(f"No {_missing_message(missing, later)}")


def unread_rating_warnings(columns: list[Column], headings: Headings) -> Iterator[str]:
    """Yield a warning for a rating that has only a revised column, or a second column with different values."""
    analysed = with_meaning(
        columns, *EFFECTS, *_NEEDED["cause"]
    )  # A report's table of actions has only the revised set.
    for name in RATINGS:
        read = with_meaning(columns, name, "ratings")
        if analysed and not read:
            for column in with_meaning(columns, REVISED[name]):
                if column.numbers and column.score != USER_SPECIFIED:
                    yield (
                        f"column {column} was read as the {name} after action, but no column as the {name} before it. "
                        f"If it is the initial rating, use --column {name}={column.letter}"
                    )
        if read and read[0].score != USER_SPECIFIED:
            for column in columns:
                unassigned = (
                    column.meaning is None
                    and column.score != USER_SPECIFIED
                    and column.is_strictly_numeric
                    and not column.unread_warning
                )
                if unassigned and column.numbers != read[0].numbers and _ends_in(column.heading, name, headings):
                    yield (
                        f"columns {read[0]} and {column} could both be {name}, and only {read[0].letter} was read. "
                        f"To read the other, use --column {name}={column.letter}"
                    )


def _ends_in(heading: str, rating: str, headings: Headings) -> bool:
    *others, last = heading.replace("_", " ").split() or [""]
    match = headings.match_strict(last) if others and len(last) > 2 else None
    return match is not None and [meaning for meaning, _ in match.meanings.get("fmea", ())][:1] == [rating]
