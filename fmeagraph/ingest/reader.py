"""Reads one file into documents.

In a workbook, each sheet is a document. In a Word, Markdown or HTML file, all tables of one kind form one document.
"""

import re
from collections.abc import Iterable
from itertools import takewhile
from pathlib import PurePath

from fmeagraph.ingest.checks import (
    choose_scale,
    has_range,
    level_warnings,
    orphan_warnings,
    rating_warnings,
    resolve_dates,
)
from fmeagraph.ingest.columns.assignment import assign_columns
from fmeagraph.ingest.columns.column import AmbiguousColumns, Column
from fmeagraph.ingest.columns.record_fields import field_map
from fmeagraph.ingest.columns.user_choices import UserColumns
from fmeagraph.ingest.formats import read_sheets
from fmeagraph.ingest.formats.json_file import is_json, read_json
from fmeagraph.ingest.formats.msr import is_msr, read_msr
from fmeagraph.ingest.kind_detection import KindEvidence, detect_kind
from fmeagraph.ingest.options import Options
from fmeagraph.ingest.read_result import Reading, on_sheet
from fmeagraph.ingest.rows.records import RecordReader
from fmeagraph.ingest.sheets import BLANK, Line, NotAWorksheet, Sheet, Unreadable
from fmeagraph.ingest.tables.aiag_vda_blocks import unread_scope_warnings
from fmeagraph.ingest.tables.headerless import as_continuation, transposed_advice
from fmeagraph.ingest.tables.interface_matrix import read_matrix
from fmeagraph.ingest.tables.joining import join_ratings
from fmeagraph.ingest.tables.side_content import split_sections
from fmeagraph.ingest.tables.table_detection import STRONG_HEADER_SCORE, Table
from fmeagraph.ingest.title_block.labels import TitleBlock, read_title_block
from fmeagraph.ingest.title_block.titles import contains_form_name, scale_in, subject_in
from fmeagraph.model.fields import BELOW_THE_TABLE, RATINGS, SUBJECT_LABELS
from fmeagraph.model.identity import key
from fmeagraph.model.ratings import scale_top
from fmeagraph.model.registry import FAILURE_FORMS, FMEA, FMEA_KINDS, Kind
from fmeagraph.model.results import ColumnReading

__all__ = ["read_documents"]

# A sheet with enough of these labels is a cover sheet. A glossary of column names has few of them.
_COVER_LABELS = {"number", "prepared_by", "team", "customer", "responsibility", "programme", "original_date"}
_MIN_COVER_LABELS = 2
_MAX_COVER_LINES = 400  # Limited because the cover is parsed again for each table.
_COVER_LINES_PER_SHEET = 40
_EXAMPLE_LENGTH = 80


def read_documents(file: str, data: bytes, options: Options) -> list[Reading]:
    """Return the documents in a file. Raise ``Unreadable`` if it has none, or if it cannot be read without guessing."""
    if is_json(data):
        return read_json(data)
    if is_msr(data):
        _FileReader(file, options)._finish(reading := read_msr(data, options))
        return [reading]
    sheets = read_sheets(data, options.headings.is_heading, options.encoding)
    if options.sheet is not None and all(sheet.name != options.sheet for sheet in sheets):
        raise Unreadable(f'it has no sheet "{options.sheet}". It has: {", ".join(sheet.name for sheet in sheets)}')
    return _FileReader(file, options).read(sheets)


class _FileReader:
    """Reads the sheets of one file in order, and collects their tables into documents."""

    def __init__(self, file: str, options: Options) -> None:
        self.file, self.options, self.headings = file, options, options.headings
        self.readings: list[Reading] = []
        self.cover: list[Line] = []
        self.skipped_sheets: list[str] = []
        self.no_mode_errors: list[AmbiguousColumns] = []
        self.transposed_errors: list[Unreadable] = []
        self.previous: tuple[Table, RecordReader, Reading] | None = None

    def read(self, sheets: list[Sheet]) -> list[Reading]:
        options = self.options
        form = options.kind.form.name if options.kind else None
        chosen = [sheet for sheet in sheets if options.sheet in (None, sheet.name)]
        self.given = UserColumns(chosen, form, options)
        tables = [self.given.tables(sheet) if options.sheet in (None, sheet.name) else [] for sheet in sheets]
        analyses = sum(bool(each) and each[0].header.form in FAILURE_FORMS for each in tables)
        forms = {table.header.form for each in tables for table in each}
        for sheet, found in zip(sheets, tables, strict=True):
            if sheet.embedded and FMEA.name in forms and found and found[0].header.form not in (FMEA.name, None):
                found = found if found[0].header.score > STRONG_HEADER_SCORE else []  # Skip a report's minor tables.
            if found and found[0].header.form:
                self._read_sheet(sheet, found, several=analyses > 1)
            elif (
                self.previous
                and options.sheet is None
                and (table := as_continuation(sheet, self.previous[0], self.previous[1].order))
            ):
                source = self.previous[0].sheet.name
                self._read_sheet(sheet, [table], several=analyses > 1)
                warning = (
                    f'it has no headings, so the headings of "{source}" were used. '
                    "If its columns are different, add headings to it."
                )
                self.previous[2].warnings.append(on_sheet(sheet.name, warning))
            elif options.sheet in (None, sheet.name):
                self._read_other(sheet, found)
                self.previous = None
        readings = [reading for reading in self.readings if any(record.fields for record in reading.records)]
        if not readings:
            raise self._nothing_found(sheets)
        for reading in readings:
            self._finish(reading)
        self.skipped_sheets += [each.sheets[0] for each in self.readings if not any(each is kept for kept in readings)]
        if self.skipped_sheets:
            names = ", ".join(f'"{name}"' for name in self.skipped_sheets)
            readings[0].notes.append(f"No worksheet rows were found on {names}.")
        for error in self.no_mode_errors:
            hint = f'--sheet "{error.sheet}" {error.flags}'
            readings[0].warnings.append(f"{on_sheet(error.sheet, 'not imported')}: {error}. If it is an FMEA: {hint}")
        readings[0].warnings += [f"{on_sheet(each.sheet, 'not imported')}: {each}." for each in self.transposed_errors]
        return readings

    def _nothing_found(self, sheets: list[Sheet]) -> Unreadable:
        """Return the error that best explains why the file has no document."""
        if self.no_mode_errors or self.transposed_errors:
            return (self.no_mode_errors or self.transposed_errors)[0]
        if self.readings:
            return NotAWorksheet("it has headings, but no rows under them")
        if not any(sheet.lines or sheet.captions for sheet in sheets):
            return NotAWorksheet("it has no table" if all(sheet.embedded for sheet in sheets) else "it is empty")
        return NotAWorksheet(
            "no row has the headings of an FMEA, BOM, process flow, control plan or other known list. "
            "If it is an FMEA, name its columns, as in --column mode=B --column effect=C --column cause=E. "
            "If it is another list, specify its kind, as in --kind bom"
        )

    def _read_other(self, sheet: Sheet, found: list[Table]) -> None:
        """Read a sheet with no recognised table: a matrix, a cover sheet, a scale, or an FMEA with no mode column."""
        if matrix := read_matrix(sheet):
            reading = self._reading_for(Kind.INTERFACES, self._title_block(sheet, matrix[0]), sheet)
            reading.records += matrix[1]
            return
        if found and len(found[0].lines) > 0:
            columns = assign_columns(found[0], "fmea", self.headings, {}, [], [])
            meanings = {column.meaning for column in columns}
            if "cause" in meanings or sum(each.meaning in RATINGS and each.is_numeric for each in columns) > 1:
                unassigned = [
                    each for each in columns if each.meaning is None and each.real_values and not each.is_numeric
                ]
                # In every form, the mode comes before the ratings.
                rated = min((each.index for each in columns if each.meaning in RATINGS), default=len(columns))
                unassigned = [each for each in unassigned if each.index < rated]
                flags = {"mode": unassigned[0].letter if len(unassigned) == 1 else "LETTER"}
                self.no_mode_errors.append(AmbiguousColumns("no column has a failure mode heading", sheet.name, flags))
                return
        if advice := transposed_advice(sheet, self.headings):
            self.transposed_errors.append(Unreadable(advice, sheet.name))
            return
        lines = [*_as_lines(sheet.captions), *sheet.lines[:_COVER_LINES_PER_SHEET]]
        if (
            not self.readings
            and len(read_title_block(lines, self.headings).header.keys() & _COVER_LABELS) >= _MIN_COVER_LABELS
        ):
            self.cover += lines[: max(_MAX_COVER_LINES - len(self.cover), 0)]
        elif sheet.embedded and not self.readings and len(self.cover) < _MAX_COVER_LINES:
            self.cover += _as_lines(sheet.captions[:1] if self.cover else _title_lines(sheet))
        if sheet.lines:
            self.skipped_sheets.append(sheet.name)

    def _title_block(self, sheet: Sheet, above: list[Line]) -> TitleBlock:
        """Return a table's title block, with missing values filled in from the cover sheet."""
        own = read_title_block([*_as_lines(_title_lines(sheet)), *above], self.headings)
        cover = read_title_block(self.cover, self.headings)
        if "subject" in own.header and key(own.header["subject"]) != key(cover.header.get("subject", "")):
            for name in ("part_number", "parent", "level"):
                cover.header.pop(name, None)
        if sheet.embedded and "title" in cover.header:
            own.header.pop("title", None)  # It is only this table's caption.
        return TitleBlock(cover.header | own.header, cover.extra | own.extra, own.texts + cover.texts)

    def _reading_for(self, kind: Kind, block: TitleBlock, sheet: Sheet) -> Reading:
        """Return the document that a table belongs to: an earlier one that it continues, or else a new one."""
        for reading in self.readings:
            named = [name for name in ("number", "subject") if name in block.header and name in reading.header]
            same = all(key(block.header[name]) == key(reading.header[name]) for name in named)
            if same and reading.kind is kind and (sheet.embedded or sheet.name in reading.sheets):
                break
        else:
            reading = Reading(kind, block.header, block.extra)
            self.readings.append(reading)
        if sheet.name not in reading.sheets:
            reading.sheets.append(sheet.name)
            reading.warnings += [on_sheet(sheet.name, warning) for warning in sheet.warnings]
            if sheet.hidden:
                reading.warnings.append(f'sheet "{sheet.name}" is hidden, but was imported.')
        return reading

    def _read_sheet(self, sheet: Sheet, tables: list[Table], *, several: bool) -> None:
        """Read a sheet's tables into records. ``several`` is true if more than one sheet has an analysis."""
        before: RecordReader | None = None
        last: Reading | None = None
        # A page break may split a Word table in two, with or without repeating its header.
        if (
            self.previous
            and sheet.embedded
            and not sheet.captions
            and tables[0].header.stacks == self.previous[0].header.stacks
        ):
            _, before, last = self.previous
        for table, section in (
            split_sections(tables, self._section_in)
            if tables[0].header.form == FMEA.name
            else [(each, "") for each in tables]
        ):
            notes: list[str] = []
            warnings: list[str] = []
            form = table.header.form or FMEA.name
            columns = assign_columns(table, form, self.headings, self.given.of(table), notes, warnings)
            meanings = {column.meaning for column in columns if column.meaning}
            if form in FAILURE_FORMS and "mode" not in meanings:
                raise AmbiguousColumns("no column has a failure mode heading", sheet.name, {"mode": "LETTER"})
            block = self._title_block(sheet, table.above or (before.tail if before else []))
            kind = self._detect_kind(table, block, columns, last, notes)
            reading = self._reading_for(kind, block, sheet)
            reading.stated_scale = reading.stated_scale or scale_in([*sheet.captions, *block.texts], self.headings)
            fields = field_map(columns, kind)
            reader = RecordReader(table, columns, fields, self.headings, before if reading is last else None)
            # In a text file with several tables, each table's caption names its item.
            captioned = several and sheet.captions and not {"item", "step"} & reader.order.keys() and kind in FMEA_KINDS
            caption = sheet.captions[-1] if captioned and meanings & {"effect", "cause"} else ""
            if form == FMEA.name:
                warnings += unread_scope_warnings(table.above, self.headings)
            if table.scope:
                notes.append("The structure and functions above the table were applied to each of its rows.")
            if section:
                notes.append(f'"{section}", above the headings, was read as the item of the rows below them.')
            records = reader.read(section or self._item_in(caption))
            reading.cells.update({(sheet.name, record.row): reader.order for record in records})
            adds_columns = reading.records and not set(fields.values()) <= reading.headings.keys()
            if sheet.embedded and adds_columns and not meanings & {"effect", "cause", "end_effect", "local_effect"}:
                records = join_ratings(reading.records, records, warnings)
            reading.records += records
            reading.notes += [f"{sheet.name}: {note}" if sheet.embedded else note for note in notes + reader.notes]
            reading.warnings += [on_sheet(sheet.name, warning) for warning in warnings + reader.warnings]
            self._record_columns(reading, table, columns, fields)
            _keep_as_notes(reading, reader.beside)
            reading.stated_scale = reader.scale or reading.stated_scale
            before, last = reader, reading
            self.previous = (table, reader, reading) if form in FAILURE_FORMS else None
        if before and last and before.tail:
            texts = _keep_as_notes(last, before.tail)
            last.notes.append(f'From row {before.tail[0].number} ("{texts[0][:50]}") on, the rows were read as notes.')

    def _section_in(self, text: str) -> str:
        """Return the item that a section heading names, or ""."""
        return "" if contains_form_name(text, self.headings) else self._item_in(text)

    def _item_in(self, caption: str) -> str:
        """Return the item that a table's caption names, or ""."""
        label, colon, value = caption.partition(":")
        if colon and self.headings.vocabulary.labels.get(key(label)) in SUBJECT_LABELS:
            return value.strip()
        if (
            colon
            and contains_form_name(label, self.headings)
            and (subject := subject_in(f"FMEA:{value}", self.headings))
        ):
            return subject
        named = len(caption) < 80 and not colon and not caption.endswith(".") and "FME" not in caption
        return re.sub(r"^(?:\d+(?:\.\d+)*\.?|[A-Z]\.) ", "", caption) if named else ""

    def _detect_kind(
        self, table: Table, block: TitleBlock, columns: list[Column], last: Reading | None, notes: list[str]
    ) -> Kind:
        """Return the kind of document that a table belongs to, and add a note on how it was detected."""
        form = table.header.form or FMEA.name
        if self.options.kind:
            return self.options.kind
        clues = {
            KindEvidence.TITLE_BLOCK: block.texts,
            KindEvidence.HEADINGS: [column.heading for column in columns],
            KindEvidence.SHEET_NAME: [table.sheet.name],
            KindEvidence.FILE_NAME: [PurePath(self.file).stem],
        }
        meanings = {column.meaning for column in columns if column.meaning}
        kind, evidence = detect_kind(form, clues, meanings, self.headings.vocabulary)
        if form == FMEA.name and not evidence and block.header.get("level") == "process":
            kind, evidence = Kind.PROCESS, KindEvidence.PROCESS_SUBJECT
        earlier = last or (self.readings[-1] if table.sheet.embedded and self.readings else None)
        if (
            earlier
            and earlier.kind.form.name == form
            and (evidence != KindEvidence.TITLE_BLOCK or kind is earlier.kind)
        ):
            return earlier.kind
        if form == FMEA.name and evidence:
            notes.append(f"Read as a {kind.label}, from {evidence}.")
        elif form == FMEA.name:
            notes.append(
                "Read as a DFMEA, because the file does not state its kind. If not: --kind process, or --kind machinery"
            )
        return kind

    def _record_columns(self, reading: Reading, table: Table, columns: list[Column], fields: dict[int, str]) -> None:
        """Record how each column was read, for the import report."""
        sheet = table.sheet
        for column in columns:
            identity = (column.letter, column.heading, column.meaning)
            shown = ColumnReading(sheet.name, *identity, _example(column, table))
            # One sheet's columns are adjacent in the list, so the search can stop at the previous sheet.
            own = takewhile(lambda each: each.sheet == sheet.name, reversed(reading.columns))
            same = next((each for each in own if (each.column, each.heading, each.meaning) == identity), None)
            if same is None and (column.stack or column.values):
                reading.columns.append(shown)
            elif same and shown.example and not same.example:  # It was empty on the earlier pages.
                reading.columns[reading.columns.index(same)] = shown
            if column.index in fields:
                reading.headings.setdefault(fields[column.index], column.heading)

    def _finish(self, reading: Reading) -> None:
        """Set a document's subject, dates and scale, and run the checks that need all its rows."""
        unnamed = reading.header.keys().isdisjoint(("subject", "part_number"))
        if unnamed and (subject := subject_in(reading.header.get("title", ""), self.headings)):
            reading.header["subject"] = subject
            reading.notes.append(f'The subject, "{subject}", was taken from the title.')
        reading.warnings += resolve_dates(reading.header, reading.records, self.options.dates, reading.locate)
        if reading.kind is Kind.BOM:
            reading.warnings += level_warnings(reading.records, reading.locate)
        if reading.kind in FMEA_KINDS:
            reading.warnings += orphan_warnings(reading.records, reading.locate)
            typed = reading.header.pop("scale", "")
            scale = self.options.scale or self.options.scales.get(typed.lower())
            stated = [typed, *(reading.headings.get(name, "") for name in RATINGS)]
            if reading.stated_scale and not scale and not any(map(has_range, stated)):
                stated.append(reading.stated_scale)
                reading.notes.append(f"The text above the table gives the scale as {reading.stated_scale}.")
            reading.scale = scale.range if scale else choose_scale(reading.records, reading.kind, stated, reading.notes)
            if name := (
                scale.name if scale and scale.name != scale.range else "" if scale or scale_top(typed) else typed
            ):
                reading.header["scale"] = name
            reading.warnings += rating_warnings(reading.records, reading.kind, reading.scale, reading.locate)


def _keep_as_notes(reading: Reading, lines: list[Line]) -> list[str]:
    """Append lines to the document's notes, and return their texts."""
    texts = [" | ".join(text for _, text in line.filled()) for line in lines]
    if texts:
        earlier = reading.header_extra.get(BELOW_THE_TABLE)
        reading.header_extra[BELOW_THE_TABLE] = "\n".join([earlier, *texts] if earlier else texts)
    return texts


def _example(column: Column, table: Table) -> str:
    """Return the first value in a column, to show in the import report."""
    further = (text for line in table.lines if (text := line.at(column.index)) and text != BLANK)
    return next(iter(column.values.values()) if column.values or not column.stack else further, "")[:_EXAMPLE_LENGTH]


def _title_lines(sheet: Sheet) -> list[str]:
    """Return the captions that count as a text file's title block: the title, and the "Label: value" lines."""
    return [text for index, text in enumerate(sheet.captions) if (index == 0 or ":" in text[:40]) and len(text) < 200]


def _as_lines(texts: Iterable[str]) -> list[Line]:
    return [Line(0, [text]) for text in texts]
