"""Assigns a meaning to each column of a table, using its heading, its group heading, its values and the RPN."""

import re
from collections.abc import Collection, Mapping

from fmeagraph.ingest.columns.column import USER_SPECIFIED, Column, with_meaning
from fmeagraph.ingest.columns.conflicts import COMBINED_FIELDS, NUMERIC_FIELDS, resolve_conflicts
from fmeagraph.ingest.columns.functional_safety import read_functional_safety
from fmeagraph.ingest.columns.heading_detection import CONFIDENT, CONTAINED, MISSPELT, HeadingMatch, Headings
from fmeagraph.ingest.columns.neighbours import adjust_by_neighbours
from fmeagraph.ingest.columns.numbers_and_names import separate_codes_from_names
from fmeagraph.ingest.columns.other_scales import exclude_other_scales
from fmeagraph.ingest.columns.planned_controls import read_planned_controls
from fmeagraph.ingest.columns.rpn_evidence import infer_ratings_from_rpn, infer_revised_ratings
from fmeagraph.ingest.columns.special_characteristics import (
    class_or_characteristic,
    drawn_class_warnings,
    find_classes,
    unread_class_warnings,
)
from fmeagraph.ingest.columns.unread_warnings import unread_rating_warnings, unread_warnings
from fmeagraph.ingest.sheets import BLANK
from fmeagraph.ingest.tables.table_detection import Table, meanings_in
from fmeagraph.ingest.vocabulary import IGNORE, OWN_FORM
from fmeagraph.model.fields import ACTIONS, CONTROLS, LEVELS, RATINGS, REVISED
from fmeagraph.model.ratings import split_ratings
from fmeagraph.model.registry import FORMS

__all__ = ["assign_columns"]

_SAMPLE_ROWS = 400
_GRADE = re.compile(r"[A-Za-z]|[A-Z]{1,2}\d?|[IVX]{1,4}|[Ⅰ-Ⅻ]|[+*★]{1,5}")

_TEXT_FIELDS = {
    *COMBINED_FIELDS,
    *("mode", "cause", "mechanism", "root_cause", "function", "item_function", "step", "lesson", "problem", "fix"),
}
_CONTROLS = set(CONTROLS)
_ACTIONS = set(ACTIONS)


def assign_columns(
    table: Table, form: str, headings: Headings, given: Mapping[int, str], notes: list[str], warnings: list[str]
) -> list[Column]:
    """Return the table's columns, each with a meaning or None. Raise ``AmbiguousColumns`` rather than guess."""
    lines, stacks = table.lines[:_SAMPLE_ROWS], table.header.stacks
    stacks = stacks + [()] * (max(given, default=0) + 1 - len(stacks))
    columns = [
        Column(index, stack, {line.number: text for line in lines if (text := line.at(index)) not in ("", BLANK)})
        for index, stack in enumerate(stacks)
    ]
    matches = [headings.match_stack(stack, loose=True) for stack in stacks]
    given = {index: meaning for index, meaning in given.items() if meaning in (*FORMS[form].fields, IGNORE)}
    for column, match, candidates in zip(columns, matches, meanings_in(matches, form), strict=True):
        if column.index in given:
            column.candidates, column.score = [given[column.index]], USER_SPECIFIED
        elif match and not _is_merge_remainder(column, columns, table):
            own = any(language == OWN_FORM for _, language in match.meanings.get(form, ()))
            revised = match.revised and not column.has_changes  # "RPN (before, after)"
            column.score, column.revised = (USER_SPECIFIED, False) if own else (match.score, revised)
            column.candidates = candidates if own else _candidates_in_group(candidates, column, form, headings)
    assigner = _Assigner(columns, table.sheet.name, FORMS[form].fields, headings, notes, warnings)
    assigner.run(matches)
    warnings += (*_hidden_warnings(columns, table), *drawn_class_warnings(columns, table))
    return columns


def _hidden_warnings(columns: list[Column], table: Table) -> list[str]:
    """Warn of hidden columns, which may be out of date. Skip those that are empty, unread or specified by the user."""
    hidden = [
        str(each)
        for each in columns
        if each.meaning
        and each.score != USER_SPECIFIED
        and any(each.index in span for span in table.sheet.hidden_columns)
        if any(line.at(each.index) for line in table.lines)
    ]
    if not hidden:
        return []
    return [f"column {', column '.join(hidden)}: hidden, but imported. To skip a column, use --column ignore=LETTER"]


def _is_merge_remainder(column: Column, columns: list[Column], table: Table) -> bool:
    """Return whether a column is only the empty part of a heading that is merged across several columns."""
    same_heading = [each for each in columns[max(column.index - 1, 0) : column.index + 2] if each.stack == column.stack]
    if len(same_heading) == 1 or any(line.at(column.index) for line in table.lines):
        return False
    return same_heading[0] is not column or bool(same_heading[-1].values)


def _has_lettered_ratings(column: Column) -> bool:
    """Return whether most cells look like "S: 9 O: 4 D: 3", which are ratings under any heading."""
    return (
        sum(text[0] == "S" and bool(split_ratings(text)) for text in column.real_values) > len(column.real_values) / 2
    )


def _candidates_in_group(candidates: list[str], column: Column, form: str, headings: Headings) -> list[str]:
    """Adjust a column's candidate meanings for the group heading above it.

    For example, controls under "Recommended" or "Implemented" are actions, but "Detection" there may still be a rating.
    """
    rated = [candidate for candidate in candidates if candidate in NUMERIC_FIELDS]
    for text in column.stack[:-1]:
        group = set(meanings_in([headings.match_strict(text)], form)[0])
        if (
            group & set(RATINGS)
            and not rated
            and "remarks" not in candidates
            and headings.is_word(column.stack[-1], "qualifiers")
        ):
            return []  # The "Reason" for a severity is not a cause.
        if column.score < CONFIDENT and "effect" in candidates and group & _ACTIONS:
            return ["action_taken"]  # An action's "Result".
        if set(candidates) & {*_CONTROLS, "action"} and group & _ACTIONS:
            return [*rated, "action_taken" if "action_taken" in group else "action"]
    if column.revised and set(candidates) & _ACTIONS:
        return [candidate for candidate in candidates if candidate not in _CONTROLS]
    if column.revised and candidates and set(candidates) <= _CONTROLS:
        return ["action_taken"]
    return candidates


class _Assigner:
    """Chooses the meaning of each column of one table from its candidates."""

    def __init__(
        self,
        columns: list[Column],
        sheet: str,
        allowed: Collection[str],
        headings: Headings,
        notes: list[str],
        warnings: list[str],
    ) -> None:
        self.columns, self.sheet, self.allowed, self.headings = columns, sheet, allowed, headings
        self.notes, self.warnings = notes, warnings

    def run(self, matches: list[HeadingMatch | None]) -> None:
        """Set every column's meaning, and add the notes and warnings. The order of the steps matters."""
        self._exclude_side_tables()
        for column in self.columns:
            if column.score != USER_SPECIFIED:
                column.candidates = self._fitting_candidates(column)
            # A company's form may use one heading for both a rating and a text.
            elif column.real_values and len(column.candidates) > 1:
                graded = self._contains_ratings(column)
                column.candidates = [
                    each for each in column.candidates if (each in _TEXT_FIELDS) != graded
                ] or column.candidates
        self._choose()
        adjust_by_neighbours(self.columns, self.allowed, self.headings)
        separate_codes_from_names(self.columns, self.allowed)
        exclude_other_scales(self.columns, self.headings)
        self.warnings += read_functional_safety(self.columns, self.allowed, self.headings)
        self._mark_revised_ratings()
        resolve_conflicts(self.columns, self.sheet, self.allowed, self.headings)
        if "classification" in self.allowed:
            find_classes(self.columns, self.headings, self.notes)
        if "rpn" in self.allowed:
            self._read_qualified_ratings()
            infer_ratings_from_rpn(self.columns, self.allowed, self.sheet, self.notes, self.warnings)
            infer_revised_ratings(self.columns, self.notes)
            self.warnings += unread_rating_warnings(self.columns, self.headings)
        if "mode" in self.allowed or "reaction_plan" in self.allowed:
            self.warnings += unread_class_warnings(self.columns, self.allowed, self.headings)
        self.warnings += unread_warnings(self.columns, self.allowed, self.headings, self.notes)
        if "mode" in self.allowed:
            self.warnings += read_planned_controls(self.columns, self.headings)
        for column, match in zip(self.columns, matches, strict=True):
            if column.unread_warning and column.meaning is None:
                self.warnings.append(column.unread_warning)
            if column.meaning == IGNORE:
                column.meaning = None
            elif column.meaning and match and (column.score <= CONTAINED or column.score == MISSPELT):
                how = "from a similar heading" if column.score == MISSPELT else "from part of its heading"
                self.notes.append(
                    f"Column {column} was read as {column.meaning}, {how}. If not: --column ignore={column.letter}"
                )

    def _with_meaning(self, *meanings: str) -> list[Column]:
        return with_meaning(self.columns, *meanings)

    def _read_qualified_ratings(self) -> None:
        """Read a column such as "Occurrence rate" as a missing rating, if its cells are 1 to 10."""
        unassigned = [
            each
            for each in self.columns
            if each.meaning is None and each.score != USER_SPECIFIED and each.is_strictly_numeric
        ]
        ranks = [each for each in unassigned if each.stack and set(each.numbers.values()) <= set(range(1, 11))]
        for name in (name for name in RATINGS if name in self.allowed and not self._with_meaning(name, "ratings")):
            named = [each for each in ranks if name in self._unqualified(each.heading)]
            if len(named) == 1:
                named[0].meaning = name
                self.notes.append(
                    f"Column {named[0]} was read as {name}, from its cells. If not: --column ignore={named[0].letter}"
                )

    def _unqualified(self, heading: str) -> list[str]:
        """Return the meaning of a heading without its qualifier, such as "rate" or "number"."""
        match = self.headings.match_strict(self.headings.without(heading, "qualifiers"))
        qualified = self.headings.has_words(heading, "qualifiers")
        return meanings_in([match], "fmea")[0][:1] if qualified and match and not (match.revised or match.short) else []

    def _exclude_side_tables(self) -> None:
        """Ignore any separate table, such as a scale or a legend, that an empty column divides from the analysis."""
        groups: list[list[Column]] = [[]]
        for column in self.columns:
            if column.stack or column.values:
                groups[-1].append(column)
            elif groups[-1]:
                groups.append([])
        if len(groups) < 2:
            return
        main = max(groups, key=lambda group: len({each.candidates[0] for each in group if each.candidates}))
        known = {candidate for column in main for candidate in column.candidates}
        for group in groups:
            meanings = {column.candidates[0] for column in group if column.candidates}
            revised_set = len(meanings & NUMERIC_FIELDS) > 1 and all(column.candidates for column in group)
            rated = any(column.revised or column.score == USER_SPECIFIED for column in group)
            if (
                group is not main
                and meanings & known
                and not (revised_set or rated or (meanings & _TEXT_FIELDS) - known)
            ):
                self.notes.append(f"Columns {group[0].letter} to {group[-1].letter} are a separate table.")
                for column in group:
                    column.candidates = []

    def _contains_ratings(self, column: Column) -> bool:
        """Return whether a column contains ratings: numbers, letters, or words such as "High"."""
        numbers = {column.values[row] for row in column.numbers}
        grades = sum(
            text in numbers or bool(_GRADE.fullmatch(text)) or self.headings.is_made_of(text, "rating_words")
            for text in column.real_values
        )
        sentences = sum(len(text.split()) > 3 and text not in numbers for text in column.real_values)
        return column.is_numeric or (
            grades >= 0.6 * len(column.real_values) and sentences <= 0.2 * len(column.real_values)
        )

    def _has_rated_descriptions(self, column: Column) -> bool:
        """Return whether the column's numbers follow descriptions, as in "Oil loss (8)", and not "High (8)"."""
        texts = [column.values[row] for row in column.numbers]
        wordings = [text for text in texts if text[:2].isalpha() and not self.headings.is_made_of(text, "rating_words")]
        return column.is_numeric and len(wordings) > len(texts) / 2

    def _fitting_candidates(self, column: Column) -> list[str]:
        """Return the candidate meanings that fit the column's values."""
        candidates = column.candidates
        if column.revised and (not column.real_values or self._contains_ratings(column)):
            candidates = [candidate for candidate in candidates if candidate in REVISED] or candidates
        if column.revised:
            candidates = [
                candidate for candidate in candidates if candidate != "mode"
            ]  # "Residual risk" is not a mode.
        if "ratings" in self.allowed and not column.revised and _has_lettered_ratings(column):
            apart = any(each.candidates[:1] == ["severity"] and each.is_numeric for each in self.columns)
            return [] if apart or self.headings.has_words(column.heading, "revised") else ["ratings"]
        if "ratings" in candidates:
            together = sum(map(bool, map(split_ratings, column.real_values))) > len(column.real_values) / 2
            candidates = (
                ["ratings"] if together and not column.revised else [each for each in candidates if each != "ratings"]
            )
        if "step_type" in self.allowed and "step" in candidates and column.is_ticked():
            return ["step_type"]  # "Operation", beside "Move" and "Inspect".
        if column.values and "classification" in candidates and "characteristic" in candidates:
            return class_or_characteristic(column, self.columns)
        if not column.real_values:
            return candidates
        if all(self.headings.is_word(text, "answers") for text in column.values.values()):
            # With yes and no in its cells, "Detectable?" or "Control in place?" is a question, not a rating or a
            # control.
            candidates = [candidate for candidate in candidates if candidate not in (*NUMERIC_FIELDS, *_CONTROLS)]
        bare_numbers = sum(text.replace(".", "", 1).isdigit() for text in column.real_values) >= 0.8 * len(
            column.real_values
        )
        if bare_numbers and candidates[:1] == ["step"]:
            return ["step_number"]
        if bare_numbers and candidates and candidates[0] in ("item", *LEVELS):
            return ["id"] if "id" in self.allowed else []
        if candidates[:1] == ["step_number"] and not any(
            character.isdigit() for character in "".join(column.real_values)
        ):
            return ["step"] if len(max(column.real_values, key=len)) > 3 else candidates
        rated = [candidate for candidate in candidates if candidate in NUMERIC_FIELDS]
        textual = [
            candidate
            for candidate in candidates
            if candidate not in NUMERIC_FIELDS and not (bare_numbers and candidate in _TEXT_FIELDS)
        ]
        if rated and any(
            each.candidates[:1] == ["occurrence"] and each.values == column.values for each in self.columns
        ):
            # The same text as the occurrence column is a placeholder for a rating.
            textual = [each for each in textual if each != "detection_control"]
        if rated and set(textual) & _TEXT_FIELDS and self._has_rated_descriptions(column):
            if not any(
                each.candidates[:1] == rated[:1] and each.is_numeric for each in self.columns if each is not column
            ):
                self.warnings.append(
                    f"column {column} was read as {textual[0]}, and the numbers in its cells were not read as "
                    f"{rated[0]}. Move the numbers to their own column, or use --column {rated[0]}={column.letter}"
                )
            return textual
        if rated and self._contains_ratings(column):
            return rated if column.is_numeric or not textual else rated + [o for o in textual if o not in _TEXT_FIELDS]
        short = max(map(len, column.real_values)) <= 25
        if rated and not textual and (short or column.numeric_share > 0.2) and column.score >= CONFIDENT:
            return rated
        if candidates and not textual and column.score >= CONFIDENT:
            content = "numbers" if bare_numbers else "text"
            column.unread_warning = f"column {column} contains {content}, so it was not read as {candidates[0]}."
        return textual

    def _choose(self) -> None:
        """Choose each column's meaning. Columns with one candidate go first, and the others take a free meaning."""
        taken: set[tuple[str, bool]] = set()
        for column in sorted(
            self.columns, key=lambda each: (len(each.candidates) > 1, -each.score, not each.real_values)
        ):
            if not column.candidates:
                continue
            candidates = column.candidates
            if not column.real_values and len(candidates) > 1 and set(candidates) & NUMERIC_FIELDS:
                # An empty "Detection" column is a rating if it is next to other ratings.
                beside = self.columns[max(column.index - 1, 0) : column.index + 2]
                among = any(each is not column and set(each.candidates[:1]) & NUMERIC_FIELDS for each in beside)
                among = among or all(
                    (candidate, column.revised) in taken for candidate in candidates if candidate not in NUMERIC_FIELDS
                )
                among = among and any(
                    (each, column.revised) not in taken for each in candidates if each in NUMERIC_FIELDS
                )
                repeated_next = any(
                    each.candidates == candidates for each in self.columns[column.index + 1 : column.index + 2]
                )
                candidates = [
                    candidate
                    for candidate in candidates
                    if (candidate in NUMERIC_FIELDS) == (among and not repeated_next)
                ] or candidates
            free = [candidate for candidate in candidates if (candidate, column.revised) not in taken]
            # Two numeric columns with the same heading get the same meaning.
            alike = (
                each for each in self.columns if each.stack == column.stack and each.is_numeric and column.is_numeric
            )
            repeated = [each.meaning for each in alike if each.meaning in candidates and column.score != USER_SPECIFIED]
            column.meaning = (repeated or free or candidates)[0]
            if column.score >= CONFIDENT:
                taken.add((column.meaning, column.revised))
            if column.revised and column.meaning in REVISED:
                column.meaning = REVISED[column.meaning]

    def _mark_revised_ratings(self) -> None:
        """Mark a second set of rating columns as the revised ratings."""
        twice = {
            meaning: found
            for meaning in REVISED
            if len(found := [each for each in self._with_meaning(meaning) if each.score > CONTAINED]) > 1
        }
        actions = [column.index for column in self._with_meaning(*_ACTIONS)]
        for meaning, found in twice.items():
            others = [each for name, each in twice.items() if name != meaning]
            for later in found[1:]:
                first = found[0].index
                after_action = any(first < index < later.index for index in actions)
                in_a_set = any(
                    first < each[0].index < later.index or first < each[1].index < later.index for each in others
                )
                as_words = bool(later.real_values and found[0].real_values) and later.is_numeric != found[0].is_numeric
                if later.score != USER_SPECIFIED and (after_action or in_a_set) and (after_action or not as_words):
                    later.meaning = None if self._with_meaning(REVISED[meaning]) else REVISED[meaning]
