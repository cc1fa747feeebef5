"""Gives each column of a table its meaning, from its heading, its group, its values and the RPN."""

import re
from collections.abc import Mapping

from fmeagraph.ingest.columns.column import GIVEN, Column, having
from fmeagraph.ingest.columns.conflicts import JOINED, NUMERIC, settle_rivals
from fmeagraph.ingest.columns.functional_safety import read_functional_safety
from fmeagraph.ingest.columns.heading_detection import CONTAINED, MISSPELT, SURE, Headings, Match
from fmeagraph.ingest.columns.neighbours import read_by_neighbours
from fmeagraph.ingest.columns.numbers_and_names import tell_codes_from_names
from fmeagraph.ingest.columns.other_scales import set_other_scales_apart
from fmeagraph.ingest.columns.planned_controls import read_intended_controls
from fmeagraph.ingest.columns.rpn_evidence import read_revised_set, use_the_product
from fmeagraph.ingest.columns.special_characteristics import (
    class_or_characteristic,
    drawn_classes,
    find_classes,
    unread_classes,
)
from fmeagraph.ingest.columns.unread_warnings import unread_rating_warnings, unread_warnings
from fmeagraph.ingest.sheets import BLANK
from fmeagraph.ingest.tables.table_detection import Table, meanings_in
from fmeagraph.ingest.vocabulary import IGNORE, OWN_FORM
from fmeagraph.model.fields import ACTIONS, CONTROLS, FORMS, LEVELS, RATINGS, REVISED
from fmeagraph.model.ratings import split_ratings

__all__ = ["assign_columns"]

_SAMPLE = 400
_GRADE = re.compile(r"[A-Za-z]|[A-Z]{1,2}\d?|[IVX]{1,4}|[Ⅰ-Ⅻ]|[+*★]{1,5}")

_PROSE = {
    *JOINED,
    *("mode", "cause", "mechanism", "root_cause", "function", "item_function", "step", "lesson", "problem", "fix"),
}
_CONTROLS = set(CONTROLS)
_ACTIONS = set(ACTIONS)


def assign_columns(
    table: Table, form: str, headings: Headings, given: Mapping[int, str], notes: list[str], warnings: list[str]
) -> list[Column]:
    """The table's columns, each with a meaning or none. Raises ``Unclear`` rather than guess."""
    lines, stacks = table.lines[:_SAMPLE], table.header.stacks
    stacks = stacks + [()] * (max(given, default=0) + 1 - len(stacks))
    columns = [
        Column(index, stack, {line.number: text for line in lines if (text := line.at(index)) not in ("", BLANK)})
        for index, stack in enumerate(stacks)
    ]
    matches = [headings.stacked(stack, loose=True) for stack in stacks]
    given = {index: meaning for index, meaning in given.items() if meaning in (*FORMS[form], IGNORE)}
    for column, match, options in zip(columns, matches, meanings_in(matches, form), strict=True):
        if column.index in given:
            column.options, column.score = [given[column.index]], GIVEN
        elif match and not _is_spill(column, columns, table):
            own = any(language == OWN_FORM for _, language in match.senses.get(form, ()))
            revised = match.revised and not column.has_changes  # "RPN (before, after)"
            column.score, column.revised = (GIVEN, False) if own else (match.score, revised)
            column.options = options if own else _in_group(options, column, form, headings)
    assigner = _Assigner(columns, table.sheet.name, FORMS[form], headings, notes, warnings)
    assigner.run(matches)
    warnings += (*_hidden_warnings(columns, table), *drawn_classes(columns, table))
    return columns


def _hidden_warnings(columns: list[Column], table: Table) -> list[str]:
    """A hidden column may be out of date. One that is empty, unread or named by the user changes nothing unawares."""
    hidden = [
        str(each)
        for each in columns
        if each.meaning and each.score != GIVEN and any(each.index in span for span in table.sheet.hidden_columns)
        if any(line.at(each.index) for line in table.lines)
    ]
    said = "hidden, but read like the rest. To leave one out: --column ignore=LETTER"
    return [f"column {', column '.join(hidden)}: {said}"] if hidden else []


def _is_spill(column: Column, columns: list[Column], table: Table) -> bool:
    """Whether this is only the empty side of a heading that is merged across several columns."""
    twins = [each for each in columns[max(column.index - 1, 0) : column.index + 2] if each.stack == column.stack]
    if len(twins) == 1 or any(line.at(column.index) for line in table.lines):
        return False
    return twins[0] is not column or bool(twins[-1].values)


def _has_lettered_ratings(column: Column) -> bool:
    """ "S: 9 O: 4 D: 3" says what it is, whatever it is headed."""
    return sum(text[0] == "S" and bool(split_ratings(text)) for text in column.real) > len(column.real) / 2


def _in_group(options: list[str], column: Column, form: str, headings: Headings) -> list[str]:
    """Controls under "Recommended" or "Implemented" are actions. "Detection" there may still be a rating."""
    rated = [option for option in options if option in NUMERIC]
    for text in column.stack[:-1]:
        group = set(meanings_in([headings.sure(text)], form)[0])
        if (
            group & set(RATINGS)
            and not rated
            and "remarks" not in options
            and headings.is_word(column.stack[-1], "qualifiers")
        ):
            return []  # The "Reason" for a severity is no cause.
        if column.score < SURE and "effect" in options and group & _ACTIONS:
            return ["action_taken"]  # An action's "Result".
        if set(options) & {*_CONTROLS, "action"} and group & _ACTIONS:
            return [*rated, "action_taken" if "action_taken" in group else "action"]
    if column.revised and set(options) & _ACTIONS:
        return [option for option in options if option not in _CONTROLS]
    if column.revised and options and set(options) <= _CONTROLS:
        return ["action_taken"]
    return options


class _Assigner:
    def __init__(
        self,
        columns: list[Column],
        sheet: str,
        allowed: tuple[str, ...],
        headings: Headings,
        notes: list[str],
        warnings: list[str],
    ) -> None:
        self.columns, self.sheet, self.allowed, self.headings = columns, sheet, allowed, headings
        self.notes, self.warnings = notes, warnings

    def run(self, matches: list[Match | None]) -> None:
        self._set_side_tables_apart()
        for column in self.columns:
            if column.score != GIVEN:
                column.options = self._fitting(column)
            elif column.real and len(column.options) > 1:  # A form may use one heading for a rating and for a text.
                graded = self._is_graded(column)
                column.options = [each for each in column.options if (each in _PROSE) != graded] or column.options
        self._choose()
        read_by_neighbours(self.columns, self.allowed, self.headings)
        tell_codes_from_names(self.columns, self.allowed)
        set_other_scales_apart(self.columns, self.headings)
        self.warnings += read_functional_safety(self.columns, self.allowed, self.headings)
        self._tell_revised_from_initial()
        settle_rivals(self.columns, self.sheet, self.allowed, self.headings)
        if "classification" in self.allowed:
            find_classes(self.columns, self.headings, self.notes)
        if "rpn" in self.allowed:
            self._read_qualified_ratings()
            use_the_product(self.columns, self.allowed, self.sheet, self.notes, self.warnings)
            read_revised_set(self.columns, self.notes)
            self.warnings += unread_rating_warnings(self.columns, self.headings)
        if "mode" in self.allowed or "reaction_plan" in self.allowed:
            self.warnings += unread_classes(self.columns, self.allowed, self.headings)
        self.warnings += unread_warnings(self.columns, self.allowed, self.headings, self.notes)
        if "mode" in self.allowed:
            self.warnings += read_intended_controls(self.columns, self.headings)
        for column, match in zip(self.columns, matches, strict=True):
            if column.misfit and column.meaning is None:
                self.warnings.append(column.misfit)
            if column.meaning == IGNORE:
                column.meaning = None
            elif column.meaning and match and (column.score <= CONTAINED or column.score == MISSPELT):
                how = "from a similar heading" if column.score == MISSPELT else "from part of its heading"
                self.notes.append(
                    f"Column {column} was read as {column.meaning}, {how}. If not: --column ignore={column.letter}"
                )

    def _having(self, *meanings: str) -> list[Column]:
        return having(self.columns, *meanings)

    def _read_qualified_ratings(self) -> None:
        """Over ranks, "Occurrence rate" and "Severity number" are the ratings, if no other column is."""
        spare = [each for each in self.columns if each.meaning is None and each.score != GIVEN and each.numeric >= 0.8]
        ranks = [each for each in spare if each.stack and set(each.numbers.values()) <= set(range(1, 11))]
        for name in (name for name in RATINGS if name in self.allowed and not self._having(name, "ratings")):
            named = [each for each in ranks if name in self._unqualified(each.heading)]
            if len(named) == 1:
                named[0].meaning = name
                self.notes.append(
                    f"Column {named[0]} was read as {name}, from its cells. If not: --column ignore={named[0].letter}"
                )

    def _unqualified(self, heading: str) -> list[str]:
        match = self.headings.sure(self.headings.without(heading, "qualifiers"))
        qualified = self.headings.has_words(heading, "qualifiers")
        return meanings_in([match], "fmea")[0][:1] if qualified and match and not (match.revised or match.short) else []

    def _set_side_tables_apart(self) -> None:
        """Past an empty column, a table of its own may stand beside the analysis: a scale, a count, a key."""
        groups: list[list[Column]] = [[]]
        for column in self.columns:
            if column.stack or column.values:
                groups[-1].append(column)
            elif groups[-1]:
                groups.append([])
        if len(groups) < 2:
            return
        main = max(groups, key=lambda group: len({each.options[0] for each in group if each.options}))
        known = {option for column in main for option in column.options}
        for group in groups:
            meanings = {column.options[0] for column in group if column.options}
            revised_set = len(meanings & NUMERIC) > 1 and all(column.options for column in group)
            rated = any(column.revised or column.score == GIVEN for column in group)
            if group is not main and meanings & known and not (revised_set or rated or (meanings & _PROSE) - known):
                self.notes.append(f"Columns {group[0].letter} to {group[-1].letter} are a table of their own.")
                for column in group:
                    column.options = []

    def _is_graded(self, column: Column) -> bool:
        """Numbers, letters or words such as "High"."""
        numbers = {column.values[row] for row in column.numbers}
        grades = sum(
            text in numbers or bool(_GRADE.fullmatch(text)) or self.headings.is_made_of(text, "rating_words")
            for text in column.real
        )
        wordy = sum(len(text.split()) > 3 and text not in numbers for text in column.real)
        return column.numeric >= 0.5 or (grades >= 0.6 * len(column.real) and wordy <= 0.2 * len(column.real))

    def _has_rated_wordings(self, column: Column) -> bool:
        """Whether its numbers follow wordings, as in "Oil loss (8)", and not grades, as in "High (8)"."""
        texts = [column.values[row] for row in column.numbers]
        wordings = [text for text in texts if text[:2].isalpha() and not self.headings.is_made_of(text, "rating_words")]
        return column.numeric >= 0.5 and len(wordings) > len(texts) / 2

    def _fitting(self, column: Column) -> list[str]:
        """The meanings that the column's values allow."""
        options = column.options
        if column.revised and (not column.real or self._is_graded(column)):
            options = [option for option in options if option in REVISED] or options
        if column.revised:
            options = [option for option in options if option != "mode"]  # "Residual risk" is no failure mode.
        if "ratings" in self.allowed and not column.revised and _has_lettered_ratings(column):
            apart = any(each.options[:1] == ["severity"] and each.numeric >= 0.5 for each in self.columns)
            return [] if apart or self.headings.has_words(column.heading, "revised") else ["ratings"]
        if "ratings" in options:
            together = sum(map(bool, map(split_ratings, column.real))) > len(column.real) / 2
            options = (
                ["ratings"] if together and not column.revised else [each for each in options if each != "ratings"]
            )
        if "step_type" in self.allowed and "step" in options and column.is_ticked():
            return ["step_type"]  # "Operation", beside "Move" and "Inspect".
        if column.values and "classification" in options and "characteristic" in options:
            return class_or_characteristic(column, self.columns)
        if not column.real:
            return options
        if all(self.headings.is_word(text, "answers") for text in column.values.values()):
            # "Detectable?" and "Control in place?" over yes and no are questions about the row.
            options = [option for option in options if option not in (*NUMERIC, *_CONTROLS)]
        bare_numbers = sum(text.replace(".", "", 1).isdigit() for text in column.real) >= 0.8 * len(column.real)
        if bare_numbers and options[:1] == ["step"]:
            return ["step_number"]
        if bare_numbers and options and options[0] in ("item", *LEVELS):
            return ["id"] if "id" in self.allowed else []
        if options[:1] == ["step_number"] and not any(character.isdigit() for character in "".join(column.real)):
            return ["step"] if len(max(column.real, key=len)) > 3 else options
        rated = [option for option in options if option in NUMERIC]
        worded = [option for option in options if option not in NUMERIC and not (bare_numbers and option in _PROSE)]
        if rated and any(each.options[:1] == ["occurrence"] and each.values == column.values for each in self.columns):
            worded = [each for each in worded if each != "detection_control"]  # Both only say that they are to come.
        if rated and set(worded) & _PROSE and self._has_rated_wordings(column):
            if not any(
                each.options[:1] == rated[:1] and each.numeric >= 0.5 for each in self.columns if each is not column
            ):
                self.warnings.append(
                    f"column {column} was read as {worded[0]}, and the numbers in its cells were not read as "
                    f"{rated[0]}. Give them a column, or say: --column {rated[0]}={column.letter}"
                )
            return worded
        if rated and self._is_graded(column):
            return rated if column.numeric >= 0.5 or not worded else rated + [o for o in worded if o not in _PROSE]
        terse = max(map(len, column.real)) <= 25
        if rated and not worded and (terse or column.numeric > 0.2) and column.score >= SURE:
            return rated
        if options and not worded and column.score >= SURE:
            held = "numbers" if bare_numbers else "text"
            column.misfit = f"column {column} holds {held}, so it was not read as {options[0]}."
        return worded

    def _choose(self) -> None:
        """Columns that can mean one thing choose first. The others take a meaning that is still free."""
        taken: set[tuple[str, bool]] = set()
        for column in sorted(self.columns, key=lambda each: (len(each.options) > 1, -each.score, not each.real)):
            if not column.options:
                continue
            options = column.options
            if not column.real and len(options) > 1 and set(options) & NUMERIC:
                # An empty "Detection" is a rating if it stands among ratings.
                beside = self.columns[max(column.index - 1, 0) : column.index + 2]
                among = any(each is not column and set(each.options[:1]) & NUMERIC for each in beside)
                among = among or all((option, column.revised) in taken for option in options if option not in NUMERIC)
                among = among and any((each, column.revised) not in taken for each in options if each in NUMERIC)
                twin = any(each.options == options for each in self.columns[column.index + 1 : column.index + 2])
                options = [option for option in options if (option in NUMERIC) == (among and not twin)] or options
            free = [option for option in options if (option, column.revised) not in taken]
            # A heading that comes twice over the same kind of values means the same both times.
            alike = (
                each for each in self.columns if each.stack == column.stack and each.numeric >= 0.5 <= column.numeric
            )
            repeated = [each.meaning for each in alike if each.meaning in options and column.score != GIVEN]
            column.meaning = (repeated or free or options)[0]
            if column.score >= SURE:
                taken.add((column.meaning, column.revised))
            if column.revised and column.meaning in REVISED:
                column.meaning = REVISED[column.meaning]

    def _tell_revised_from_initial(self) -> None:
        """A second set of ratings is the revised one."""
        twice = {
            meaning: found
            for meaning in REVISED
            if len(found := [each for each in self._having(meaning) if each.score > CONTAINED]) > 1
        }
        actions = [column.index for column in self._having(*_ACTIONS)]
        for meaning, found in twice.items():
            others = [each for name, each in twice.items() if name != meaning]
            for later in found[1:]:
                first = found[0].index
                after_action = any(first < index < later.index for index in actions)
                in_a_set = any(
                    first < each[0].index < later.index or first < each[1].index < later.index for each in others
                )
                as_words = bool(later.real and found[0].real) and (later.numeric >= 0.5) != (found[0].numeric >= 0.5)
                if later.score != GIVEN and (after_action or in_a_set) and (after_action or not as_words):
                    later.meaning = None if self._having(REVISED[meaning]) else REVISED[meaning]
