"""Converts a table's lines into records. It fills in merged cells, ditto marks and blanks, and drops no text."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from fmeagraph.ingest.columns.column import Column, is_tick, with_meaning
from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.ingest.columns.special_characteristics import ticked_class
from fmeagraph.ingest.rows.fill_down import Continuation
from fmeagraph.ingest.rows.multi_row_entries import drop_outline_parents, outline_warnings
from fmeagraph.ingest.rows.row_types import RowClassifier
from fmeagraph.ingest.rows.specification import specification_of
from fmeagraph.ingest.rows.vda_states import Row, StateMerger
from fmeagraph.ingest.sheets import BLANK, ERROR_VALUE, MAX_COLUMNS, Line, Merge, Sheet, column_letter
from fmeagraph.ingest.tables.side_content import split_side_content
from fmeagraph.ingest.tables.table_detection import Table
from fmeagraph.model.documents import Record
from fmeagraph.model.fields import LIMITS, RATINGS, REVISED
from fmeagraph.model.ratings import split_change, split_ratings
from fmeagraph.model.registry import FMEA, Kind

__all__ = ["RecordReader", "spread_merges"]

SECTION_FIELD = "level_0"
"""The field for the item that a section row names."""

_MAX_HINT_ROWS = 4
_MAX_PLACES_LISTED = 10

_SHARED_CELLS: dict[str, tuple[str, ...]] = {"item_function": ("item", "function"), "ratings": RATINGS}
_SHARED_CELLS |= dict.fromkeys(LIMITS, ("specification",))

_DITTO_MARKS = {'"', "''", '""', "”", "“", "„", "〃", "″", "´´", "↑", "^", '-"-', "-//-", "-||-", '--"--', "々"}
_ITEM_AND_FUNCTION = re.compile(r"(?<!\s)(?:\s*\n\s*/?\s*|\s+/\s*|\s*/\s+|\s*[:：]\s+|\s+[-–—]\s+)")


def _is_reliable_if_slipped(name: str) -> bool:
    """Return whether a field is still reliable in a slipped row. These short names seldom contain a stray separator."""
    return name in ("id", "item", "item_function", "step", "step_number", "function", "mode") or "level_" in name


def spread_merges(lines: Sequence[Line], merges: Sequence[Merge]) -> Iterator[Line]:
    """Yield the lines, with each merged cell's text copied to every row that it covers."""
    starting = defaultdict(list)
    for merge in merges:
        if merge.bottom > merge.top and merge.left < MAX_COLUMNS:
            starting[merge.top].append(merge)
    active: dict[int, tuple[int, str]] = {}
    for line in lines:
        if active := {column: each for column, each in active.items() if each[0] >= line.number}:
            cells = line.cells + [""] * (max(active) + 1 - len(line.cells))
            for column, (_, text) in active.items():
                cells[column] = text  # Overwrite any value that is hidden under the merged cell.
            line = Line(line.number, cells)
        for merge in starting.get(line.number, ()):
            if text := line.at(merge.left):
                active[merge.left] = (merge.bottom, text)
        yield line


class RecordReader:
    """Reads one table. ``before`` is the reader of the previous page, so that blank cells can continue from it."""

    def __init__(
        self,
        table: Table,
        columns: Sequence[Column],
        fields: Mapping[int, str],
        headings: Headings,
        before: "RecordReader | None" = None,
    ) -> None:
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self.tail: list[Line] = []
        self.beside: list[Line] = []
        self.scale = ""
        self._columns = columns
        self.order: dict[str, int] = {}
        for index, name in sorted(fields.items()):
            for each in _SHARED_CELLS.get(name, (name,)):
                self.order.setdefault(each, index)
        changed = [each for each in with_meaning(columns, *REVISED) if each.has_changes]
        self._changed = {fields[each.index] for each in changed if REVISED[fields[each.index]] not in self.order}
        self.order |= {REVISED[name]: self.order[name] for name in self._changed}
        self._table, self._fields, self._headings = table, fields, headings
        self._form = table.header.form or FMEA.name
        self._classifier = RowClassifier(table, columns, fields, headings)
        self._extra_names = _unique_headings(columns)
        self._limits = {name: index for index, name in fields.items() if name in LIMITS}
        # If each step type or class has its own column, a cross means that column's heading.
        types = [column for column in with_meaning(columns, "step_type") if column.stack and column.is_ticked()]
        self._types = {column.index: column.heading for column in types if len(types) > 1}
        self._types |= {
            each.index: name for each in with_meaning(columns, "classification") if (name := ticked_class(each))
        }
        self._splits_function = "function" not in fields.values()
        self._scope = {name: text for name, text in table.scope.items() if name not in self.order}
        self._states = StateMerger(columns, headings)
        if before and before.order == self.order and before._scope == self._scope:
            self._continuation: Continuation = before._continuation
            self._section: str = before._section
        else:
            self._continuation, self._section = Continuation({SECTION_FIELD: -1, **self.order}, self._form), ""

    def read(self, section: str = "") -> list[Record]:
        """Return the table's records. ``section`` is the item for rows that have no section row above them."""
        self._section = section or self._section
        classifier = self._classifier
        lines, self.beside = split_side_content(self._table.lines, self._columns, classifier.is_not_data)
        start = 0
        while start < min(len(lines), _MAX_HINT_ROWS) and self._skip_hint_or_example(lines[start]):
            start += 1
        end = max(classifier.tail_start(lines), start)
        self.tail = [line for line in lines[end:] if not classifier.is_filler(line)]
        kept = [line for line in lines[start:end] if not classifier.is_filler(line)]
        filler = len(lines) - start - len(kept) - len(self.tail)
        if footers := {line.number for line in kept if classifier.is_footer_or_total(line)}:
            for line in kept:
                if line.number in footers:
                    self._report_footer(line)
            kept = [line for line in kept if line.number not in footers]
        records = list(map(self._record, self._states.merge(self._rows(kept), self.notes)))
        if self._form == FMEA.name and "mode" in self.order:
            numbered = {line.number: line for line in kept}
            records = drop_outline_parents(records, numbered, self.order)
            self.warnings += outline_warnings(self._table.sheet, records, numbered, self.order)
        if self.beside:
            self.notes.append(f"{len(self.beside)} rows have text beside the table, which was kept with the notes.")
        if filler:
            self.notes.append(f"{filler} rows were skipped: they contain only zeros, errors or row numbers.")
        self.warnings += _hidden_row_warnings(self._table.sheet, kept)
        return records

    def _rows(self, kept: Sequence[Line]) -> Iterator[Row]:
        """Yield the rows lazily, because a ditto mark needs the finished record above it."""
        for index, (own, line) in enumerate(zip(kept, spread_merges(kept, self._table.sheet.merges), strict=True)):
            following = kept[index + 1] if index + 1 < len(kept) else None
            if (
                own.cells == line.cells
                and BLANK not in own.cells
                and (named := self._classifier.section(own, following, first=index == 0))
            ):
                self._section = named
                if len(cells := own.filled()) > 1 and named == cells[0][1]:
                    self.beside.append(own)
                self.notes.append(f'Row {line.number} ("{named[:60]}") was read as the item of the rows below it.')
            else:
                yield self._row(line)

    def _skip_hint_or_example(self, line: Line) -> bool:
        """Return whether a line is a hint or an example, and report it if so."""
        if BLANK in line.cells:
            return False
        if self._classifier.is_hint(line):
            self.scale = self.scale or self._classifier.scale_in(line)
            self.notes.append(f"Row {line.number} was skipped: it contains hints for filling in the form.")
        elif self._classifier.is_example(line):
            self.warnings.append(f"row {line.number} was skipped: it is marked as an example.")
        else:
            return False
        return True

    def _report_footer(self, line: Line) -> None:
        """Report a footer or a total that is skipped."""
        text = " | ".join(text for _, text in line.filled())[:120]
        message = f'{line.number} ("{text}") was skipped: it looks like a page footer or a total.'
        if self._classifier.may_be_data(line):
            self.warnings.append(f"row {message} To keep it, type {BLANK} in one of its empty cells.")
        else:
            self.notes.append(f"Row {message}")

    def _row(self, line: Line) -> Row:
        """Map a line's cells to fields."""
        sheet = self._table.sheet
        slipped = None if BLANK in line.cells else self._classifier.slipped_at(line)
        if slipped is not None:
            self.warnings.append(
                f'{sheet.cell(line.number, slipped)}: "{line.at(slipped)[:40]}" does not fit its column, so the '
                "row's cells seem to have slipped into the wrong columns. Its ratings, causes and effects "
                "were kept but not read."
            )
        typed: dict[str, str] = {SECTION_FIELD: self._section} if self._section else {}
        extra: dict[str, str] = {}
        for index, text in enumerate(line.cells):
            if not text:
                continue
            name = self._fields.get(index)
            if slipped is not None and not (index < slipped and name and _is_reliable_if_slipped(name)):
                extra[f"Column {column_letter(index)} (slipped)"] = text
            elif name is None or name in self._limits:
                extra[self._extra_names.get(index) or f"Column {column_letter(index)}"] = text
            elif text == BLANK:
                typed.setdefault(name, "")
            elif index in self._types and len(text) == 1:
                if is_tick(text):
                    typed[name] = f"{typed[name]}, {self._types[index]}" if typed.get(name) else self._types[index]
            elif name == "ratings":
                typed.update(zip(RATINGS, split_ratings(text) or [text] * 3, strict=True))
            elif name == "item_function":
                typed.update(self._item_and_function(text))
            else:
                if len(text) < 14 or text[0] == "#":
                    text = self._resolve_cell(text, name, line.number, index)
                typed[name] = f"{typed[name]}\n{text}" if typed.get(name) else text
        for name in self._changed:
            if both := split_change(typed.get(name, "")):
                typed[name], typed[REVISED[name]] = both
        if self._limits and slipped is None:
            self._set_specification(line, typed)
        if self._form == Kind.BOM.form.name and "level" not in self.order and "item" in self.order:
            typed["level"] = str(sheet.indents.get((line.number, self.order["item"]), 0))
        return Row(line.number, typed, extra, slipped is not None)

    def _record(self, row: Row) -> Record:
        fields = {} if row.typed.keys() <= {SECTION_FIELD} else self._continuation.fill(row.typed)
        if fields and self._scope:
            fields = self._scope | fields
        if row.slipped:
            fields = {name: text for name, text in fields.items() if _is_reliable_if_slipped(name)}
        return Record(self._table.sheet.name, row.number, fields, row.extra)

    def _set_specification(self, line: Line, typed: dict[str, str]) -> None:
        """Set the row's specification from its columns of limits."""
        cells = {name: text for name, index in self._limits.items() if (text := line.at(index)) != BLANK}
        specification = specification_of(typed.get("specification", ""), cells)
        if specification is None:
            cell = self._table.sheet.cell(line.number, min(self._limits.values()))
            self.warnings.append(f"{cell}: the limits and the nominal value contradict each other, and were not read.")
        elif specification and typed.get("specification") != "":
            typed["specification"] = specification

    def _resolve_cell(self, text: str, name: str, row: int, column: int) -> str:
        """Replace a ditto mark with the value above.

        Warn of a formula error, but keep it so it is not read as blank.
        """
        cell = self._table.sheet.cell
        if text[0] == "#" and ERROR_VALUE.fullmatch(text) and not name.endswith(("rpn", "action_priority")):
            what = "a formula that was never calculated" if text.startswith("#FORMULA!") else f"the error {text}"
            self.warnings.append(f"{cell(row, column)} contains {what}. Fix it, or open and save the file.")
        elif text in _DITTO_MARKS or (not text[-1].isdigit() and self._headings.is_word(text, "ditto")):
            if above := self._states.above(name) or self._continuation.above(name):
                return above
            self.warnings.append(f"{cell(row, column)} is a ditto mark with nothing above it.")
        return text

    def _item_and_function(self, text: str) -> dict[str, str]:
        """Split the text of an "Item / Function" cell into its two fields."""
        if not self._splits_function:
            return {"item": text}
        if text in _DITTO_MARKS:
            return {}
        if len(text.split()) > 2 and self._headings.starts_with(text, "function_verbs"):
            first = _ITEM_AND_FUNCTION.split(text, maxsplit=1)[0]
            if len(first.split()) > 2:
                return {"function": text}
        item, *function = _ITEM_AND_FUNCTION.split(text, maxsplit=1)
        if function and item and function[0]:
            return {"item": item, "function": function[0]}
        return {"function" if len(text.split()) > 5 else "item": text}


def _hidden_row_warnings(sheet: Sheet, lines: Sequence[Line]) -> Iterator[str]:
    """Yield warnings for hidden and struck-through rows, which the author may consider deleted."""
    if not (sheet.hidden_rows or sheet.struck):
        return
    hidden = [f"row {line.number}" for line in lines if line.number in sheet.hidden_rows]
    struck = [
        sheet.cell(line.number, min(columns))
        for line in lines
        if (columns := list(filter(line.at, sheet.struck.get(line.number, ()))))
    ]
    for places, what in ((hidden, "hidden"), (struck, "struck through")):
        if places:
            unlisted = len(places) - _MAX_PLACES_LISTED
            more = f" and {unlisted} more rows" if unlisted > 0 else ""
            listed = ", ".join(places[:_MAX_PLACES_LISTED])
            yield f"{listed}{more}: {what}, but imported. Delete anything that no longer applies."


def _unique_headings(columns: Sequence[Column]) -> dict[int, str]:
    """Return a unique name for each column that is kept as extra text."""
    names: dict[int, str] = {}
    for column in columns:
        if column.heading and (column.meaning is None or column.meaning in LIMITS):
            repeated = column.heading in names.values()
            names[column.index] = f"{column.heading} ({column.letter})" if repeated else column.heading
    return names
