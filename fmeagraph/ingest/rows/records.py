"""Turns a table's lines into records: merged cells, ditto marks and blanks filled in, and nothing dropped."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from fmeagraph.ingest.columns.column import Column, having, is_tick
from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.ingest.columns.special_characteristics import ticked_class
from fmeagraph.ingest.rows.fill_down import Continuation
from fmeagraph.ingest.rows.multi_row_entries import outline_warnings, without_openers
from fmeagraph.ingest.rows.row_types import LineSorter
from fmeagraph.ingest.rows.specification import specification_of
from fmeagraph.ingest.rows.vda_states import Row, States
from fmeagraph.ingest.sheets import BLANK, ERROR_VALUE, MAX_COLUMNS, Line, Merge, Sheet, column_letter
from fmeagraph.ingest.tables.side_content import split_side
from fmeagraph.ingest.tables.table_detection import Table
from fmeagraph.model.documents import Record
from fmeagraph.model.fields import LIMITS, RATINGS, REVISED
from fmeagraph.model.ratings import split_change, split_ratings

__all__ = ["RecordReader", "spread_merges"]

BAND = "level_0"

_SHARED_CELLS: dict[str, tuple[str, ...]] = {"item_function": ("item", "function"), "ratings": RATINGS}
_SHARED_CELLS |= dict.fromkeys(LIMITS, ("specification",))

_DITTO_MARKS = {'"', "''", '""', "”", "“", "„", "〃", "″", "´´", "↑", "^", '-"-', "-//-", "-||-", '--"--', "々"}
_ITEM_AND_FUNCTION = re.compile(r"(?<!\s)(?:\s*\n\s*/?\s*|\s+/\s*|\s*/\s+|\s*[:：]\s+|\s+[-–—]\s+)")


def _is_slip_proof(name: str) -> bool:
    """Short names, which seldom hold the stray separator that makes a row slip."""
    return name in ("id", "item", "item_function", "step", "step_number", "function", "mode") or "level_" in name


def spread_merges(lines: Sequence[Line], merges: Sequence[Merge]) -> Iterator[Line]:
    """The lines, with each merged cell's text on every row that it covers."""
    starting = defaultdict(list)
    for merge in merges:
        if merge.bottom > merge.top and merge.left < MAX_COLUMNS:
            starting[merge.top].append(merge)
    active: dict[int, tuple[int, str]] = {}
    for line in lines:
        if active := {column: each for column, each in active.items() if each[0] >= line.number}:
            cells = line.cells + [""] * (max(active) + 1 - len(line.cells))
            for column, (_, text) in active.items():
                cells[column] = text  # A value may lie under a merged cell, where no one can see it.
            line = Line(line.number, cells)
        for merge in starting.get(line.number, ()):
            if text := line.at(merge.left):
                active[merge.left] = (merge.bottom, text)
        yield line


class RecordReader:
    """Reads one table. Given the reader of the page before, it carries on from that page's last row."""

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
        changed = [each for each in having(columns, *REVISED) if each.has_changes]
        self._changed = {fields[each.index] for each in changed if REVISED[fields[each.index]] not in self.order}
        self.order |= {REVISED[name]: self.order[name] for name in self._changed}
        self._table, self._fields, self._headings = table, fields, headings
        self._form = table.header.form or "fmea"
        self._sorter = LineSorter(table, columns, fields, headings)
        self._extra_names = _unique_headings(columns)
        self._limits = {name: index for index, name in fields.items() if name in LIMITS}
        # Where each type of step, or each class, has a column of its own, a mark stands for its column's heading.
        types = [column for column in having(columns, "step_type") if column.stack and column.is_ticked()]
        self._types = {column.index: column.heading for column in types if len(types) > 1}
        self._types |= {each.index: name for each in having(columns, "classification") if (name := ticked_class(each))}
        self._splits_function = "function" not in fields.values()
        self._scope = {name: text for name, text in table.scope.items() if name not in self.order}
        self._states = States(columns, headings)
        if before and before.order == self.order and before._scope == self._scope:
            self._continuation: Continuation = before._continuation
            self._band: str = before._band
        else:
            self._continuation, self._band = Continuation({BAND: -1, **self.order}, self._form), ""

    def read(self, band: str = "") -> list[Record]:
        """The records. ``band`` names the item of rows that stand under no band of their own."""
        self._band = band or self._band
        sorter = self._sorter
        lines, self.beside = split_side(self._table.lines, self._columns, sorter.is_no_row)
        start = 0
        while start < min(len(lines), 4) and self._skips(lines[start]):
            start += 1
        end = max(sorter.tail_start(lines), start)
        self.tail = [line for line in lines[end:] if not sorter.is_filler(line)]
        kept = [line for line in lines[start:end] if not sorter.is_filler(line)]
        filler = len(lines) - start - len(kept) - len(self.tail)
        if asides := {line.number for line in kept if sorter.is_aside(line)}:
            for line in kept:
                if line.number in asides:
                    self._set_aside(line)
            kept = [line for line in kept if line.number not in asides]
        records = list(map(self._record, self._states.folded(self._rows(kept), self.notes)))
        if self._form == "fmea" and "mode" in self.order:
            numbered = {line.number: line for line in kept}
            records = without_openers(records, numbered, self.order)
            self.warnings += outline_warnings(self._table.sheet, records, numbered, self.order)
        if self.beside:
            self.notes.append(f"{len(self.beside)} rows have text beside the table, which was kept with the notes.")
        if filler:
            self.notes.append(f"{filler} rows with nothing but zeros, errors or row numbers were passed over.")
        self.warnings += _withdrawn_warnings(self._table.sheet, kept)
        return records

    def _rows(self, kept: Sequence[Line]) -> Iterator[Row]:
        """One at a time, for a ditto mark needs the record above it."""
        for index, (own, line) in enumerate(zip(kept, spread_merges(kept, self._table.sheet.merges), strict=True)):
            following = kept[index + 1] if index + 1 < len(kept) else None
            if (
                own.cells == line.cells
                and BLANK not in own.cells
                and (named := self._sorter.band(own, following, first=index == 0))
            ):
                self._band = named
                if len(cells := own.filled()) > 1 and named == cells[0][1]:
                    self.beside.append(own)
                self.notes.append(f'Row {line.number} ("{named[:60]}") was read as the item of the rows below it.')
            else:
                yield self._row(line)

    def _skips(self, line: Line) -> bool:
        if BLANK in line.cells:
            return False
        if self._sorter.is_hint(line):
            self.scale = self.scale or self._sorter.scale_in(line)
            self.notes.append(f"Row {line.number} holds hints for filling in the form, and was passed over.")
        elif self._sorter.is_example(line):
            self.warnings.append(f"row {line.number} is marked as an example, and was passed over.")
        else:
            return False
        return True

    def _set_aside(self, line: Line) -> None:
        text = " | ".join(text for _, text in line.filled())[:120]
        said = f'{line.number} ("{text}") was taken for a page footer or a total, and passed over.'
        if self._sorter.may_be_a_row(line):
            self.warnings.append(f"row {said} To keep it, type {BLANK} in one of its empty cells.")
        else:
            self.notes.append(f"Row {said}")

    def _row(self, line: Line) -> Row:
        sheet = self._table.sheet
        slipped = None if BLANK in line.cells else self._sorter.slipped_at(line)
        if slipped is not None:
            self.warnings.append(
                f'{sheet.cell(line.number, slipped)}: "{line.at(slipped)[:40]}" does not fit its column, so the '
                "row's cells seem to have slipped. Its ratings, causes and effects were kept but not read."
            )
        typed: dict[str, str] = {BAND: self._band} if self._band else {}
        extra: dict[str, str] = {}
        for index, text in enumerate(line.cells):
            if not text:
                continue
            name = self._fields.get(index)
            if slipped is not None and not (index < slipped and name and _is_slip_proof(name)):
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
                    text = self._resolved(text, name, line.number, index)
                typed[name] = f"{typed[name]}\n{text}" if typed.get(name) else text
        for name in self._changed:
            if both := split_change(typed.get(name, "")):
                typed[name], typed[REVISED[name]] = both
        if self._limits and slipped is None:
            self._specify(line, typed)
        if self._form == "bom" and "level" not in self.order and "item" in self.order:
            typed["level"] = str(sheet.indents.get((line.number, self.order["item"]), 0))
        return Row(line.number, typed, extra, slipped is not None)

    def _record(self, row: Row) -> Record:
        fields = {} if row.typed.keys() <= {BAND} else self._continuation.fill(row.typed)
        if fields and self._scope:
            fields = self._scope | fields
        if row.slipped:
            fields = {name: text for name, text in fields.items() if _is_slip_proof(name)}
        return Record(self._table.sheet.name, row.number, fields, row.extra)

    def _specify(self, line: Line, typed: dict[str, str]) -> None:
        cells = {name: text for name, index in self._limits.items() if (text := line.at(index)) != BLANK}
        specification = specification_of(typed.get("specification", ""), cells)
        if specification is None:
            cell = self._table.sheet.cell(line.number, min(self._limits.values()))
            self.warnings.append(f"{cell}: the limits and the nominal value contradict each other, and were not read.")
        elif specification and typed.get("specification") != "":
            typed["specification"] = specification

    def _resolved(self, text: str, name: str, row: int, column: int) -> str:
        """A ditto mark's meaning. An error stays as it is, so that it is not taken for a blank."""
        cell = self._table.sheet.cell
        if text[0] == "#" and ERROR_VALUE.fullmatch(text) and not name.endswith(("rpn", "action_priority")):
            what = "a formula that was never calculated" if text.startswith("#FORMULA!") else f"the error {text}"
            self.warnings.append(f"{cell(row, column)} holds {what}. Mend it, or open and save the file.")
        elif text in _DITTO_MARKS or (not text[-1].isdigit() and self._headings.is_word(text, "ditto")):
            if above := self._states.above(name) or self._continuation.above(name):
                return above
            self.warnings.append(f"{cell(row, column)} is a ditto mark with nothing above it.")
        return text

    def _item_and_function(self, text: str) -> dict[str, str]:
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


def _withdrawn_warnings(sheet: Sheet, lines: Sequence[Line]) -> Iterator[str]:
    """Rows that a person who reads the sheet would not count."""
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
            more = f" and {len(places) - 10} more rows" if len(places) > 10 else ""
            yield f"{', '.join(places[:10])}{more}: {what}, but read like the rest. Delete what no longer applies."


def _unique_headings(columns: Sequence[Column]) -> dict[int, str]:
    names: dict[int, str] = {}
    for column in columns:
        if column.heading and (column.meaning is None or column.meaning in LIMITS):
            repeated = column.heading in names.values()
            names[column.index] = f"{column.heading} ({column.letter})" if repeated else column.heading
    return names
