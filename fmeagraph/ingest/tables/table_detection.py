"""Finds the tables on a sheet: each one's header rows, its form, and the rows under it."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from fmeagraph.ingest.columns.heading_detection import SURE, Headings, Match
from fmeagraph.ingest.sheets import Line, Merge, Sheet
from fmeagraph.ingest.tables.aiag_vda_blocks import split_scope, with_structure
from fmeagraph.ingest.tables.form_detection import ANALYSIS, form_with, hazard_follows_a_chain
from fmeagraph.ingest.title_block.labels import is_filled_in, label_of
from fmeagraph.ingest.title_block.titles import is_form_name
from fmeagraph.ingest.vocabulary import IGNORE, OWN_FORM
from fmeagraph.model.fields import FORMS, RATINGS
from fmeagraph.model.ratings import parse_rating, split_ratings

__all__ = ["Header", "Table", "find_tables", "meanings_in"]

_SEARCHED_LINES = 120
_MAX_HEADER_ROWS = 3

# "Date: 9 June", "T7-RP-400" and "CC = critical" stand above a header, and never in it.
_STATEMENT = re.compile(r"^[^:：\n(]{2,30}[:：] ?\S{2}|\d{3}|\d[/.]\d+[/.]\d|^\S{1,3} ?= ?\w{3}")


class Header(NamedTuple):
    """``first`` and ``last`` index the sheet's lines. ``form`` is None if it looks like an FMEA with no mode."""

    first: int
    last: int
    stacks: list[tuple[str, ...]]
    form: str | None
    score: float


@dataclass
class Table:
    """A header, the lines under it, and the lines between it and the table before."""

    sheet: Sheet
    header: Header
    lines: list[Line]
    above: list[Line]
    scope: dict[str, str] = field(default_factory=dict)
    """The fields that blocks above the header give all its rows."""


def meanings_in(matches: Sequence[Match | None], form: str) -> list[list[str]]:
    """Each column's possible meanings in a form, those of the header's own language first."""
    senses = [match.senses.get(form, []) if match else [] for match in matches]
    spoken = Counter(
        language
        for match, each in zip(matches, senses, strict=True)
        if match and not match.short
        for language in {language for _, language in each}
    )
    # Words such as "cause" belong to several languages, so a language must explain a good share of the header.
    main = max(spoken.values(), default=0)
    trusted = {"en", OWN_FORM} | {language for language, count in spoken.items() if count >= max(2, main * 0.6)}
    # One letter says nothing of its language, but a whole set of rating letters does.
    lettered = Counter(
        language for meaning, language in {sense for each in senses for sense in each} if meaning in RATINGS
    )
    trusted |= {language for language, count in lettered.items() if count == 3 > lettered["en"] + 1}
    return [
        list(
            dict.fromkeys(
                meaning
                for meaning, language in sorted(each, key=lambda sense: -spoken[sense[1]])
                if language in trusted or not (match and match.short)
            )
        )
        for match, each in zip(matches, senses, strict=True)
    ]


class _Finder:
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
        """Each column's headings from the top down. A group's heading reaches over all of its columns."""
        lines = self.lines[first : last + 1]
        width = max(len(line.cells) for line in lines)
        rows = [[line.at(column) for column in range(width)] for line in lines]
        merges = self._merges_from(first, last)
        for index, (line, row) in enumerate(zip(lines, rows, strict=True)):
            spans = [merge for merge in merges if merge.top == line.number and merge.right > merge.left]
            for merge in spans:
                for column in range(merge.left + 1, min(merge.right + 1, width)):
                    row[column] = row[column] or line.at(merge.left)
            if not spans:  # Saved without merges, a group reaches to the next heading.
                for column in range(1, width):
                    over = [any(below[each] for below in rows[index + 1 :]) for each in (column - 1, column)]
                    if all(over) and not row[column] and not any(above.at(column) for above in lines[:index]):
                        row[column] = row[column - 1]
        return [_stack(column) for column in zip(*rows, strict=True)]

    def _header_like(self, index: int) -> bool:
        texts = [text for _, text in self.lines[index].filled()]
        rated = (text for text in texts if parse_rating(text) is not None)
        if any(text.endswith((":", "：")) for text in texts) or not all(map(self.headings.is_heading, rated)):
            return False
        hints = {text for text in texts if text[0] + text[-1] in ("<>", "[]")}
        known = [
            text for text in texts if text not in hints and (self.headings.is_heading(text) or self._is_group(text))
        ]
        # "Rating" and "Rationale" are no headings alone, but are under one.
        lesser = [text for text in texts if text not in known and 3 < len(text) < 20 and self._is_sub_heading(text)]
        return len(known) + len(lesser) > len(texts) / 2

    def _is_sub_heading(self, text: str) -> bool:
        return self.headings.is_word(text, "filler") or self.headings.is_word(text, "qualifiers")

    def _is_group(self, text: str) -> bool:
        return len(text) < 80 and any(self.headings.has_words(text, words) for words in ("groups", "revised"))

    def _judge(self, first: int, last: int) -> Header | None:
        stacks = self.stacks(first, last)
        sure = [self.headings.stacked(stack) for stack in stacks]
        # A heading that spans columns counts once.
        count = len({stack for stack, match in zip(stacks, sure, strict=True) if match})
        width = len(set(filter(None, stacks)))
        if count < 2 or count < width * 0.25:
            return None
        matches = [match or self.headings.stacked(stack, loose=True) for stack, match in zip(stacks, sure, strict=True)]
        plain = [match if match and match.score >= SURE and not match.revised else None for match in sure]
        found, firm = (
            {form: {each for column in meanings_in(some, form) for each in column} - {IGNORE} for form in FORMS}
            for some in (matches, plain)
        )
        both = zip(meanings_in(plain, "fmea"), meanings_in(plain, "hazard"), strict=True)
        if any("mode" in fmea and "mode" not in hazard for fmea, hazard in both):
            found["hazard"].discard("mode")  # It lists failure modes, and the hazards are only what they lead to.
        if "mode" in found["hazard"] and hazard_follows_a_chain(meanings_in(sure, "fmea"), meanings_in(sure, "hazard")):
            found["hazard"].discard("mode")
        found["fmea"].update(self.given)
        form = form_with(found, firm, width)
        if self.form and (form or len(found[self.form]) > 1):
            form = self.form
        if form is None and len(found["fmea"] & ANALYSIS) < 2:
            return None
        return Header(first, last, stacks, form, count + (0 if form is None else 100))

    def header_at(self, first: int, floor: int) -> Header | None:
        """The best header that starts at a line, grown by the group and sub-heading rows that touch it."""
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
            if best and self._is_whole(best) and not self._header_like(last):
                break
            header = self._judge(first, last)
            if header and (best is None or header.score > best.score + (not self._header_like(last))):
                best = header
        if best is None:
            return None
        first, last = best.first, best.last
        while last + 1 < len(self.lines) and last - first < _MAX_HEADER_ROWS and self._continues(best, first, last):
            last += 1
        while first > floor and last - first < _MAX_HEADER_ROWS and self._is_group_row(first - 1):
            first -= 1
        grown = self._judge(first, last)
        return grown if grown and grown.form == (best.form or grown.form) else best

    def _is_title_row(self, index: int) -> bool:
        """Whether a line has labels, each with a value beside it, as in "Product | Oil pump", or states something."""
        cells = [text for _, text in self.lines[index].filled()]
        plain = [text for text in cells if not self.headings.is_heading(text)]
        if len(cells) == 1 and (_STATEMENT.search(cells[0]) or is_form_name(cells[0], self.headings)):
            return True
        if sum(is_filled_in(text, self.headings) for text in cells) > len(cells) / 2:
            return True
        if any(_STATEMENT.search(text) for text in plain):
            return True
        paired = [
            label_of(label, self.headings) is not None
            and not (self.headings.is_heading(value) or self._is_group(value))
            for label, value in zip(cells[::2], cells[1::2], strict=False)
        ]
        return sum(paired) > len(paired) / 2

    def _is_whole(self, header: Header) -> bool:
        """Whether every column has a heading of its own, so that no row of sub-headings is to be expected."""
        stacks = [stack for stack in header.stacks if stack]
        return header.form is not None and len(set(stacks)) == len(stacks)

    def _continues(self, header: Header, first: int, last: int) -> bool:
        below = self.lines[last + 1]
        covering = [merge for merge in self._merges_from(first, last) if merge.bottom >= below.number]
        if all(
            _is_spelt_down([line.at(column) for line in self.lines[first : last + 2]]) for column, _ in below.filled()
        ):
            return bool(below.filled())
        return len(covering) > 1 or (self._header_like(last + 1) and len(below.filled()) < len(header.stacks))

    def _is_group_row(self, index: int) -> bool:
        cells = self.lines[index].filled()
        if self.lines[index].number < self.lines[index + 1].number - 2 or (len(cells) == 1 and cells[0][0] < 2):
            return False
        if self._is_title_row(index):
            return False
        return self._header_like(index) or (len(cells) > 1 and all(text[0] + text[-1] == "()" for _, text in cells))

    def first_header(self) -> Header | None:
        """The first header, unless a better one follows so closely that the first was a title block."""
        best = None
        for index in range(min(len(self.lines), _SEARCHED_LINES)):
            if best and best.form and index > best.last + 12:
                break
            if best and index > best.last and best.form in ("fmea", "hazard") and best.score > 103:
                break
            header = self.header_at(index, 0)
            if header and (best is None or header.score > best.score or _tighter(header, best)):
                best = header
        return best

    def next_header(self, start: int) -> Header | None:
        """A header further down: the same one on the next printed page, or another table's."""
        for index in range(start, len(self.lines)):
            cells = self.lines[index].cells
            if len(cells) < 3 or any(map(str.isdigit, cells)):
                continue
            texts = list(filter(None, cells))
            if sum(map(self.headings.is_exact, texts)) >= 2 and self._header_like(index):
                header = self.header_at(index, start)
                if header and header.form and header.score >= 103:
                    return header
        return None


def _is_spelt_down(texts: Sequence[str]) -> bool:
    return len(texts) > 2 and all(text.isalpha() and len(text) < 3 for text in texts)


def _stack(texts: Sequence[str]) -> tuple[str, ...]:
    """A heading that is repeated down its rows counts once. One that is spelt down them, "O c c", keeps its letters."""
    stack: list[str] = []
    for text in filter(None, texts):
        if text not in stack or (len(text) == 1 and len(stack) > 1):
            stack.append(text)
    return tuple(stack)


def _tighter(header: Header, best: Header) -> bool:
    """As good a header without the first's top row, which was then a title."""
    return header.score == best.score and best.first < header.first <= best.last


def find_tables(sheet: Sheet, headings: Headings, form: str | None, given: Mapping[int, str]) -> list[Table]:
    """The sheet's tables, in order. ``form`` and ``given`` (meanings by column) are what the user has said."""
    finder = _Finder(sheet, headings, form, set(given.values()))
    header = finder.first_header() or _given_header(sheet, form, given)
    tables: list[Table] = []

    def before(following: Header | None, start: int) -> tuple[list[Line], dict[str, str]]:
        lines = sheet.lines[start : following.first if following else None]
        return split_scope(lines, headings) if following and following.form == "fmea" else (lines, {})

    above, scope = before(header, 0)
    while header:
        following = finder.next_header(header.last + 1)
        lines, next_scope = before(following, header.last + 1)
        tables.append(Table(sheet, header, lines, above, scope))
        carried = following is not None and following.stacks == header.stacks
        header, above, scope = following, [], with_structure(next_scope, scope if carried else {})
    return tables


def _given_header(sheet: Sheet, form: str | None, given: Mapping[int, str]) -> Header | None:
    """With no heading that we know, the header is the first row with text in every column that the user named."""
    if given and (form or "mode" in given.values()):
        for index, line in enumerate(sheet.lines[:_SEARCHED_LINES]):
            if all(line.at(column) and parse_rating(line.at(column)) is None for column in given):
                stacks: list[tuple[str, ...]] = [(text,) if text else () for text in line.clipped().cells]
                return Header(index, index, stacks, form or "fmea", 0)
    return None
