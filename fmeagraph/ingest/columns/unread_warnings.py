"""Warns of a column that went unread, where the analysis lacks something that it could hold."""

from collections.abc import Collection, Iterator

from fmeagraph.ingest.columns.column import GIVEN, Column, having
from fmeagraph.ingest.columns.heading_detection import SURE, Headings
from fmeagraph.ingest.columns.numbers_and_names import is_coded
from fmeagraph.model.fields import ACTIONS, CONTROLS, EFFECTS, LEVELS, LIMITS, RATINGS, REVISED

__all__ = ["unread_rating_warnings", "unread_warnings"]

_NEEDED = {
    "effect": EFFECTS,
    "cause": ("cause", "mechanism", "root_cause"),
    "controls": CONTROLS,
}
_ACTIONS = (*ACTIONS, *REVISED.values())
# What forms put after each of them.
_FOLLOWED_BY = {"controls": _ACTIONS} | dict.fromkeys(("effect", "cause"), (*_ACTIONS, *_NEEDED["controls"], "rpn"))
_PLACES = (*LEVELS, "item", "item_number", "item_function", "function", "step", "step_number", "machine")
_NAMED_AT_MOST = 3


def _is_worded(column: Column, longer_than: int = 7) -> bool:
    worded = sum(len(text.encode()) > longer_than and sum(map(str.isalpha, text[:40])) > 3 for text in column.real)
    return column.numeric < 0.5 and worded > len(column.real) / 2


def _is_about_another(heading: str, headings: Headings) -> bool:
    return headings.has_words(heading, "qualifiers") and not headings.before_preposition(heading)


def _before(spare: list[Column], columns: list[Column], meanings: Collection[str]) -> list[Column]:
    """The spare columns between the mode and the first of some others."""
    mode = having(columns, "mode")[0].index
    end = min((each.index for each in having(columns, *meanings) if each.index > mode), default=len(columns))
    return [each for each in spare if mode < each.index < end]


def _next_to_characteristics(unknown: list[Column], columns: list[Column]) -> list[Column]:
    """The unknown column that stands where a control plan has its specification."""
    named = having(columns, "characteristic", "process_characteristic", "classification")
    return [each for each in unknown if named and each.index == named[-1].index + 1 and each.real]


def _said(missing: Collection[str], spare: list[Column], others: Collection[str] = ()) -> str:
    names = ", ".join(map(str, spare[:_NAMED_AT_MOST]))
    said = f"column was read as {' or '.join(missing)}, and the text in {names} was not read. "
    flags = [f"--column {name}={spare[0].letter}" for name in dict.fromkeys((*missing, *others))]
    if len(flags) == 1:
        return f"{said}If that is it, say so, as in {flags[0]}"
    return f"{said}Say what it holds, as in {', '.join(flags)} or --column ignore={spare[0].letter}"


def _unread_failures(unknown: list[Column], headings: Headings) -> Iterator[str]:
    """A list of parts or steps that names their failure modes may be an FMEA whose other headings are not known."""
    for column in (each for each in unknown if each.real and not headings.is_word(each.heading, "broad_headings")):
        match = headings.stacked(column.stack)
        if match and match.score >= SURE and "mode" in dict(match.senses.get("fmea", ())):
            yield (
                f"column {column} names failure modes, and was not read. "
                "If the table is an FMEA, say so: --kind design, or --kind process"
            )


def unread_warnings(
    columns: list[Column], allowed: Collection[str], headings: Headings, notes: list[str]
) -> Iterator[str]:
    """Text that is not read, where forms have something that this one lacks. Text elsewhere gets only a note."""
    unknown = [
        each for each in columns if each.meaning is None and not (each.options or each.score == GIVEN or each.misfit)
    ]
    unknown = [each for each in unknown if not _is_about_another(each.heading, headings)]
    spare = list(filter(_is_worded, unknown))
    if spare and "reaction_plan" in allowed and not having(columns, "characteristic", "process_characteristic"):
        yield f"no {_said(['characteristic'], spare)}"
    unspecified = "reaction_plan" in allowed and not having(columns, "specification", *LIMITS)
    if unspecified and (after := _next_to_characteristics(unknown, columns)):
        yield f"no {_said(['specification'], after)}"
    if "quantity" in allowed or "step_type" in allowed:
        yield from _unread_failures(unknown, headings)
    modes = having(columns, "mode")
    if not modes:
        return
    if "detection" not in allowed:
        for column in (each for each in columns if each.meaning is None and each.real and each.options[:1] == ["mode"]):
            notes.append(
                f"Column {modes[0]} was read as the hazard, and {column} was kept but not read. "
                f"For the other: --column mode={column.letter}"
            )
        rated = max((each.index for each in having(columns, *RATINGS)), default=len(columns))
        later = [each for each in spare if each.index > rated and not is_coded(each)]
        if later and not having(columns, "controls", *_ACTIONS):
            yield f"no {_said(['controls'], later)}"
        return
    ahead = [each for each in unknown if each.index < modes[0].index and _is_worded(each, 3) and not is_coded(each)]
    if ahead and not having(columns, *_PLACES):
        yield f"no {_said(['item'], ahead)}"
    missing = [name for name, meanings in _NEEDED.items() if not having(columns, *meanings)]
    if "controls" in missing and not having(columns, "detection"):
        missing.remove("controls")
    placed = {name: found for name in missing if (found := _before(spare, columns, _FOLLOWED_BY[name]))}
    if placed:
        # Wherever the column stands, it may hold anything that the table lacks.
        others = [*missing, *([] if having(columns, *_ACTIONS) else ["action"])]
        others += [] if having(columns, *_NEEDED["controls"]) else ["controls"]
        yield f"no {_said(placed, max(placed.values(), key=len), others)}"
    elif missing and (later := _before(spare, columns, ())):
        notes.append(f"No {_said(missing, later)}")


def unread_rating_warnings(columns: list[Column], headings: Headings) -> Iterator[str]:
    """A rating that is given only as a revised one, or that a second column gives otherwise."""
    analysed = having(columns, *EFFECTS, *_NEEDED["cause"])  # A report's table of actions has only the revised set.
    for name in RATINGS:
        read = having(columns, name, "ratings")
        for column in having(columns, REVISED[name]) if analysed and not read else ():
            if column.numbers and column.score != GIVEN:
                yield (
                    f"column {column} was read as the {name} after action, and no column as the {name} before it. "
                    f"If it is the row's own, say so: --column {name}={column.letter}"
                )
        for column in columns if read and read[0].score != GIVEN else ():
            spare = column.meaning is None and column.score != GIVEN and column.numeric >= 0.8 and not column.misfit
            if spare and column.numbers != read[0].numbers and _ends_in(column.heading, name, headings):
                yield (
                    f"columns {read[0]} and {column} could both be {name}, and only {read[0].letter} was read. "
                    f"For the other: --column {name}={column.letter}"
                )


def _ends_in(heading: str, rating: str, headings: Headings) -> bool:
    *others, last = heading.replace("_", " ").split() or [""]
    match = headings.sure(last) if others and len(last) > 2 else None
    return match is not None and [meaning for meaning, _ in match.senses.get("fmea", ())][:1] == [rating]
