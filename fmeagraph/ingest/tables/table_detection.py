"""Finds the tables on a sheet: each one's header rows, its form, and the rows under it."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from fmeagraph.ingest.columns.heading_detection import CONFIDENT, HeadingMatch, Headings
from fmeagraph.ingest.sheets import Line, Merge, Sheet
from fmeagraph.ingest.tables.aiag_vda_blocks import split_scope, with_structure
from fmeagraph.ingest.tables.form_detection import ANALYSIS, form_with, hazard_follows_a_chain
from fmeagraph.ingest.title_block.labels import is_label_with_value, label_of
from fmeagraph.ingest.title_block.titles import is_form_name
from fmeagraph.ingest.vocabulary import IGNORE, OWN_FORM
from fmeagraph.model.fields import RATINGS
from fmeagraph.model.ratings import parse_rating, split_ratings
from fmeagraph.model.registry import FAILURE_FORMS, FMEA, FORMS

__all__ = ["STRONG_HEADER_SCORE", "Header", "Table", "find_tables", "meanings_in"]

_SEARCHED_LINES = 120
_MAX_HEADER_ROWS = 3
_MAX_LINES_TO_BETTER_HEADER = 12
_MIN_KNOWN_HEADINGS = 2
_MIN_KNOWN_SHARE = 0.25
_MIN_LANGUAGE_SHARE = 0.6  # Of the number of headings that the header's main language has.

# A header scores 1 for each known heading, plus this bonus if its form is recognised.
_KNOWN_FORM_BONUS = 100
STRONG_HEADER_SCORE = _KNOWN_FORM_BONUS + 3
"""The score of a header with a recognised form and three known headings."""

# Texts such as "Date: 9 June", "T7-RP-400" and "CC = critical" appear above a header, never in it.
_TITLE_BLOCK_TEXT = re.compile(r"^[^:：\n(]{2,30}[:：] ?\S{2}|\d{3}|\d[/.]\d+[/.]\d|^\S{1,3} ?= ?\w{3}")


class Header(NamedTuple):
    """A table's header rows.

    ``first`` and ``last`` are indexes into the sheet's lines. ``stacks`` has each column's headings from the top down.
    ``form`` is None if the table looks like an FMEA with no mode column.
    """

    first: int
    last: int
    stacks: list[tuple[str, ...]]
    form: str | None
    score: float


@dataclass
class Table:
    """A header, the lines under it, and the lines above it that belong to no earlier table."""

    sheet: Sheet
    header: Header
    lines: list[Line]
    above: list[Line]
    scope: dict[str, str] = field(default_factory=dict)
    """The fields from AIAG-VDA blocks above the header, which apply to every row."""


def meanings_in(matches: Sequence[HeadingMatch | None], form: str) -> list[list[str]]:
    """Return each column's possible meanings in a form, with those of the header's main language first."""
    by_column = [match.meanings.get(form, []) if match else [] for match in matches]
    language_counts = Counter(
        language
        for match, each in zip(matches, by_column, strict=True)
        if match and not match.short
        for language in {language for _, language in each}
    )
    # Words such as "cause" exist in several languages, so trust a language only if it matches much of the header.
    main = max(language_counts.values(), default=0)
    trusted = {"en", OWN_FORM} | {
        language for language, count in language_counts.items() if count >= max(2, main * _MIN_LANGUAGE_SHARE)
    }
    # One letter does not identify a language, but a full set of three rating letters does.
    lettered = Counter(
        language for meaning, language in {pair for each in by_column for pair in each} if meaning in RATINGS
    )
    trusted |= {language for language, count in lettered.items() if count == 3 > lettered["en"] + 1}
    return [
        list(
            dict.fromkeys(
                meaning
                for meaning, language in sorted(each, key=lambda pair: -language_counts[pair[1]])
                if language in trusted or not (match and match.short)
            )
        )
        for match, each in zip(matches, by_column, strict=True)
    ]


class _HeaderFinder:
    """Finds the headers on one sheet."""

    def __init__(self, sheet: Sheet, headings: Headings, form: str | None, given: Collection[str]) -> None:
        self.lines = [line.clipped() for line in sheet.lines]
        self.headings = headings
        self.form = form
        self.given = given
        self.merges = sorted(sheet.merges)
        self.tops = [merge.top for merge in self.merges]

    def _merges_from(self, first: int, last: int) -> list[Merge]:
        top, bottom = self.lines[first].number, self.lines[last].number
        return self.merges[bisect_left(self.tops, top) : bisect_right(self.tops, bottom)]

    def stacks(self, first: int, last: int) -> list[tuple[str, ...]]:
        """Return each column's headings from the top down. A group heading is repeated for each of its columns."""
        lines = self.lines[first : last + 1]
        width = max(len(line.cells) for line in lines)
        rows = [[line.at(column) for column in range(width)] for line in lines]
        merges = self._merges_from(first, last)
        for index, (line, row) in enumerate(zip(lines, rows, strict=True)):
            spans = [merge for merge in merges if merge.top == line.number and merge.right > merge.left]
            for merge in spans:
                for column in range(merge.left + 1, min(merge.right + 1, width)):
                    row[column] = row[column] or line.at(merge.left)
            if not spans:  # With no merged cells, a group heading extends to the next heading.
                for column in range(1, width):
                    over = [any(below[each] for below in rows[index + 1 :]) for each in (column - 1, column)]
                    if all(over) and not row[column] and not any(above.at(column) for above in lines[:index]):
                        row[column] = row[column - 1]
        return [_stack(column) for column in zip(*rows, strict=True)]

    def _looks_like_header(self, index: int) -> bool:
        """Return whether most of a line's cells are headings."""
        texts = [text for _, text in self.lines[index].filled()]
        rated = (text for text in texts if parse_rating(text) is not None)
        if any(text.endswith((":", "：")) for text in texts) or not all(map(self.headings.is_heading, rated)):
            return False
        hints = {text for text in texts if text[0] + text[-1] in ("<>", "[]")}
        known = [
            text for text in texts if text not in hints and (self.headings.is_heading(text) or self._is_group(text))
        ]
        # "Rating" and "Rationale" count only as sub-headings.
        sub_headings = [
            text for text in texts if text not in known and 3 < len(text) < 20 and self._is_sub_heading(text)
        ]
        return len(known) + len(sub_headings) > len(texts) / 2

    def _is_sub_heading(self, text: str) -> bool:
        return self.headings.is_word(text, "filler") or self.headings.is_word(text, "qualifiers")

    def _is_group(self, text: str) -> bool:
        return len(text) < 80 and any(self.headings.has_words(text, words) for words in ("groups", "revised"))

    def _score_header(self, first: int, last: int) -> Header | None:
        """Return a range of lines as a header with its form and score, or None if it is not a header."""
        stacks = self.stacks(first, last)
        strict = [self.headings.match_stack(stack) for stack in stacks]
        # A heading that spans columns counts once.
        count = len({stack for stack, match in zip(stacks, strict, strict=True) if match})
        width = len(set(filter(None, stacks)))
        if count < _MIN_KNOWN_HEADINGS or count < width * _MIN_KNOWN_SHARE:
            return None
        matches = [
            match or self.headings.match_stack(stack, loose=True) for stack, match in zip(stacks, strict, strict=True)
        ]
        plain = [match if match and match.score >= CONFIDENT and not match.revised else None for match in strict]
        found, confident = (
            {form: {each for column in meanings_in(some, form) for each in column} - {IGNORE} for form in FORMS}
            for some in (matches, plain)
        )
        both = zip(meanings_in(plain, "fmea"), meanings_in(plain, "hazard"), strict=True)
        if any("mode" in fmea and "mode" not in hazard for fmea, hazard in both):
            found["hazard"].discard("mode")  # The table lists failure modes, and the hazards are their effects.
        if "mode" in found["hazard"] and hazard_follows_a_chain(
            meanings_in(strict, "fmea"), meanings_in(strict, "hazard")
        ):
            found["hazard"].discard("mode")
        found["fmea"].update(self.given)
        form = form_with(found, confident, width)
        if self.form and (form or len(found[self.form]) > 1):
            form = self.form
        if form is None and len(found["fmea"] & ANALYSIS) < 2:
            return None
        return Header(first, last, stacks, form, count + (0 if form is None else _KNOWN_FORM_BONUS))

    def header_at(self, first: int, floor: int) -> Header | None:
        """Return the best header that starts at a line, extended by adjacent group rows and sub-heading rows."""
        best = None
        for last in range(first, min(first + _MAX_HEADER_ROWS, len(self.lines))):
            cells = self.lines[last].filled()
            numbers = sum(parse_rating(text) is not None and not self.headings.is_heading(text) for _, text in cells)
            numbers += sum(bool(split_ratings(text)) for _, text in cells)
            labels = sum(text.endswith((":", "：")) for _, text in cells)
            if numbers > (len(cells) / 4 if last == first else 0) or 0 < labels <= len(cells) * 0.6:
                break
            if last > first and self._is_title_row(last - 1):
                break
            if best and self._is_complete(best) and not self._looks_like_header(last):
                break
            header = self._score_header(first, last)
            if header and (best is None or header.score > best.score + (not self._looks_like_header(last))):
                best = header
        if best is None:
            return None
        first, last = best.first, best.last
        while last + 1 < len(self.lines) and last - first < _MAX_HEADER_ROWS and self._continues(best, first, last):
            last += 1
        while first > floor and last - first < _MAX_HEADER_ROWS and self._is_group_row(first - 1):
            first -= 1
        extended = self._score_header(first, last)
        return extended if extended and extended.form == (best.form or extended.form) else best

    def _is_title_row(self, index: int) -> bool:
        """Return whether a line belongs to a title block, as "Product | Oil pump" or "Date: 9 June" does."""
        cells = [text for _, text in self.lines[index].filled()]
        plain = [text for text in cells if not self.headings.is_heading(text)]
        if len(cells) == 1 and (_TITLE_BLOCK_TEXT.search(cells[0]) or is_form_name(cells[0], self.headings)):
            return True
        if sum(is_label_with_value(text, self.headings) for text in cells) > len(cells) / 2:
            return True
        if any(_TITLE_BLOCK_TEXT.search(text) for text in plain):
            return True
        paired = [
            label_of(label, self.headings) is not None
            and not (self.headings.is_heading(value) or self._is_group(value))
            for label, value in zip(cells[::2], cells[1::2], strict=False)
        ]
        return sum(paired) > len(paired) / 2

    def _is_complete(self, header: Header) -> bool:
        """Return whether every column has a unique heading, so that no row of sub-headings is expected."""
        stacks = [stack for stack in header.stacks if stack]
        return header.form is not None and len(set(stacks)) == len(stacks)

    def _continues(self, header: Header, first: int, last: int) -> bool:
        """Return whether the line after ``last`` is part of the header."""
        below = self.lines[last + 1]
        covering = [merge for merge in self._merges_from(first, last) if merge.bottom >= below.number]
        if all(
            _is_spelt_down([line.at(column) for line in self.lines[first : last + 2]]) for column, _ in below.filled()
        ):
            return bool(below.filled())
        return len(covering) > 1 or (self._looks_like_header(last + 1) and len(below.filled()) < len(header.stacks))

    def _is_group_row(self, index: int) -> bool:
        """Return whether a line has group headings for the header below it."""
        cells = self.lines[index].filled()
        if self.lines[index].number < self.lines[index + 1].number - 2 or (len(cells) == 1 and cells[0][0] < 2):
            return False
        if self._is_title_row(index):
            return False
        return self._looks_like_header(index) or (
            len(cells) > 1 and all(text[0] + text[-1] == "()" for _, text in cells)
        )

    def first_header(self) -> Header | None:
        """Return the first header. If a better one follows closely, return that: the first was a title block."""
        best = None
        for index in range(min(len(self.lines), _SEARCHED_LINES)):
            if best and best.form and index > best.last + _MAX_LINES_TO_BETTER_HEADER:
                break
            if best and index > best.last and best.form in FAILURE_FORMS and best.score > STRONG_HEADER_SCORE:
                break
            header = self.header_at(index, 0)
            if header and (best is None or header.score > best.score or _is_same_without_title(header, best)):
                best = header
        return best

    def next_header(self, start: int) -> Header | None:
        """Return the next header from line ``start``: a repeat on the next printed page, or another table's."""
        for index in range(start, len(self.lines)):
            cells = self.lines[index].cells
            if len(cells) < 3 or any(map(str.isdigit, cells)):
                continue
            texts = list(filter(None, cells))
            if sum(map(self.headings.is_exact, texts)) >= 2 and self._looks_like_header(index):
                header = self.header_at(index, start)
                if header and header.form and header.score >= STRONG_HEADER_SCORE:
                    return header
        return None


def _is_spelt_down(texts: Sequence[str]) -> bool:
    return len(texts) > 2 and all(text.isalpha() and len(text) < 3 for text in texts)


def _stack(texts: Sequence[str]) -> tuple[str, ...]:
    """Return a column's headings without repeats. A heading spelt down the rows, as "O c c", keeps its letters."""
    stack: list[str] = []
    for text in filter(None, texts):
        if text not in stack or (len(text) == 1 and len(stack) > 1):
            stack.append(text)
    return tuple(stack)


def _is_same_without_title(header: Header, best: Header) -> bool:
    """Return whether ``header`` scores the same as ``best`` without its top row. That row is then a title."""
    return header.score == best.score and best.first < header.first <= best.last


def find_tables(sheet: Sheet, headings: Headings, form: str | None, given: Mapping[int, str]) -> list[Table]:
    """Return the sheet's tables in order. ``form`` and ``given`` (meanings by column) come from the user's options."""
    finder = _HeaderFinder(sheet, headings, form, set(given.values()))
    header = finder.first_header() or _given_header(sheet, form, given)
    tables: list[Table] = []

    def before(following: Header | None, start: int) -> tuple[list[Line], dict[str, str]]:
        lines = sheet.lines[start : following.first if following else None]
        return split_scope(lines, headings) if following and following.form == FMEA.name else (lines, {})

    above, scope = before(header, 0)
    while header:
        following = finder.next_header(header.last + 1)
        lines, next_scope = before(following, header.last + 1)
        tables.append(Table(sheet, header, lines, above, scope))
        carried = following is not None and following.stacks == header.stacks
        header, above, scope = following, [], with_structure(next_scope, scope if carried else {})
    return tables


def _given_header(sheet: Sheet, form: str | None, given: Mapping[int, str]) -> Header | None:
    """Return the first row with text in every column that the user specified. Used if no heading is recognised."""
    if given and (form or "mode" in given.values()):
        for index, line in enumerate(sheet.lines[:_SEARCHED_LINES]):
            if all(line.at(column) and parse_rating(line.at(column)) is None for column in given):
                stacks: list[tuple[str, ...]] = [(text,) if text else () for text in line.clipped().cells]
                return Header(index, index, stacks, form or FMEA.name, 0)
    return None
