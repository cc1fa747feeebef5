"""Reads one file into documents. A sheet is a document; so are all the tables of one kind in a text file."""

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
    scale_top,
    settle_dates,
)
from fmeagraph.ingest.columns.assignment import assign_columns
from fmeagraph.ingest.columns.column import Column, Unclear
from fmeagraph.ingest.columns.record_fields import field_map
from fmeagraph.ingest.columns.user_choices import GivenColumns
from fmeagraph.ingest.formats import read_sheets
from fmeagraph.ingest.formats.json_file import is_json, read_json
from fmeagraph.ingest.formats.msr import is_msr, read_msr
from fmeagraph.ingest.kind_detection import detect_kind
from fmeagraph.ingest.options import Options
from fmeagraph.ingest.reading import Reading, on_sheet
from fmeagraph.ingest.rows.records import RecordReader
from fmeagraph.ingest.sheets import BLANK, Line, NotAWorksheet, Sheet, Unreadable
from fmeagraph.ingest.tables.aiag_vda_blocks import unread_scope
from fmeagraph.ingest.tables.headerless import carried_on, on_its_side
from fmeagraph.ingest.tables.interface_matrix import read_matrix
from fmeagraph.ingest.tables.joining import join_ratings
from fmeagraph.ingest.tables.side_content import split_sections
from fmeagraph.ingest.tables.table_detection import Table
from fmeagraph.ingest.title_block.labels import TitleBlock, read_title_block
from fmeagraph.ingest.title_block.titles import names_a_form, scale_in, subject_in
from fmeagraph.model.documents import FMEA_KINDS, Kind
from fmeagraph.model.fields import BELOW_THE_TABLE, RATINGS, SUBJECT_LABELS, form_of
from fmeagraph.model.identity import key
from fmeagraph.model.results import ColumnReading

__all__ = ["read_documents"]

# A sheet with this many of these labels is a cover. A glossary of column names has few of them.
_COVER_LABELS = {"number", "prepared_by", "team", "customer", "responsibility", "programme", "original_date"}
_COVER_LEAST = 2
_COVER_LINES = 400  # The cover is read again for each table.
_EXAMPLE_LENGTH = 80


def read_documents(file: str, data: bytes, options: Options) -> list[Reading]:
    """The documents in a file. Raises ``Unreadable`` if it has none, or if reading it would take a guess."""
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
    def __init__(self, file: str, options: Options) -> None:
        self.file, self.options, self.headings = file, options, options.headings
        self.readings: list[Reading] = []
        self.cover: list[Line] = []
        self.passed_over: list[str] = []
        self.modeless: list[Unclear] = []
        self.turned: list[Unreadable] = []
        self.previous: tuple[Table, RecordReader, Reading] | None = None

    def read(self, sheets: list[Sheet]) -> list[Reading]:
        options = self.options
        form = form_of(options.kind) if options.kind else None
        chosen = [sheet for sheet in sheets if options.sheet in (None, sheet.name)]
        self.given = GivenColumns(chosen, form, options)
        tables = [self.given.tables(sheet) if options.sheet in (None, sheet.name) else [] for sheet in sheets]
        analyses = sum(bool(each) and each[0].header.form in ("fmea", "hazard") for each in tables)
        listed = {table.header.form for each in tables for table in each}
        for sheet, found in zip(sheets, tables, strict=True):
            if sheet.part and "fmea" in listed and found and found[0].header.form not in ("fmea", None):
                found = found if found[0].header.score > 103 else []  # A report's small side tables.
            if found and found[0].header.form:
                self._read_sheet(sheet, found, several=analyses > 1)
            elif (
                self.previous
                and options.sheet is None
                and (table := carried_on(sheet, self.previous[0], self.previous[1].order))
            ):
                source = self.previous[0].sheet.name
                self._read_sheet(sheet, [table], several=analyses > 1)
                said = f'it has no headings, and was read under those of "{source}". If they differ, give it its own.'
                self.previous[2].warnings.append(on_sheet(sheet.name, said))
            elif options.sheet in (None, sheet.name):
                self._read_other(sheet, found)
                self.previous = None
        readings = [reading for reading in self.readings if any(record.fields for record in reading.records)]
        if not readings:
            raise self._nothing_found(sheets)
        for reading in readings:
            self._finish(reading)
        self.passed_over += [each.sheets[0] for each in self.readings if not any(each is kept for kept in readings)]
        if self.passed_over:
            names = ", ".join(f'"{name}"' for name in self.passed_over)
            readings[0].notes.append(f"No worksheet rows were found on {names}.")
        for error in self.modeless:
            hint = f'--sheet "{error.sheet}" {error.flags}'
            readings[0].warnings.append(f"{on_sheet(error.sheet, 'not imported')}: {error}. If it is an FMEA: {hint}")
        readings[0].warnings += [f"{on_sheet(each.sheet, 'not imported')}: {each}." for each in self.turned]
        return readings

    def _nothing_found(self, sheets: list[Sheet]) -> Unreadable:
        if self.modeless or self.turned:
            return (self.modeless or self.turned)[0]
        if self.readings:
            return NotAWorksheet("it has headings, but no rows under them")
        if not any(sheet.lines or sheet.captions for sheet in sheets):
            return NotAWorksheet("it has no table" if all(sheet.part for sheet in sheets) else "it is empty")
        return NotAWorksheet(
            "no row has the headings of an FMEA, BOM, process flow, control plan or other known list. "
            "If it is an FMEA, name its columns, as in --column mode=B --column effect=C --column cause=E. "
            "If it is another list, say which, as in --kind bom"
        )

    def _read_other(self, sheet: Sheet, found: list[Table]) -> None:
        """A sheet with no table that we know: a matrix, a cover, a scale, or an FMEA whose mode column is unclear."""
        if matrix := read_matrix(sheet):
            reading = self._reading(Kind.INTERFACES, self._title_block(sheet, matrix[0]), sheet)
            reading.records += matrix[1]
            return
        if found and len(found[0].lines) > 0:
            columns = assign_columns(found[0], "fmea", self.headings, {}, [], [])
            meanings = {column.meaning for column in columns}
            if "cause" in meanings or sum(each.meaning in RATINGS and each.numeric >= 0.5 for each in columns) > 1:
                spare = [each for each in columns if each.meaning is None and each.real and each.numeric < 0.5]
                # No form has the mode after its ratings.
                rated = min((each.index for each in columns if each.meaning in RATINGS), default=len(columns))
                spare = [each for each in spare if each.index < rated]
                flags = {"mode": spare[0].letter if len(spare) == 1 else "LETTER"}
                self.modeless.append(Unclear("no column is headed as the failure mode", sheet.name, flags))
                return
        if advice := on_its_side(sheet, self.headings):
            self.turned.append(Unreadable(advice, sheet.name))
            return
        lines = [*_as_lines(sheet.captions), *sheet.lines[:40]]
        if (
            not self.readings
            and len(read_title_block(lines, self.headings).header.keys() & _COVER_LABELS) >= _COVER_LEAST
        ):
            self.cover += lines[: max(_COVER_LINES - len(self.cover), 0)]
        elif sheet.part and not self.readings and len(self.cover) < _COVER_LINES:
            self.cover += _as_lines(sheet.captions[:1] if self.cover else _title_lines(sheet))
        if sheet.lines:
            self.passed_over.append(sheet.name)

    def _title_block(self, sheet: Sheet, above: list[Line]) -> TitleBlock:
        own = read_title_block([*_as_lines(_title_lines(sheet)), *above], self.headings)
        cover = read_title_block(self.cover, self.headings)
        if "subject" in own.header and key(own.header["subject"]) != key(cover.header.get("subject", "")):
            for name in ("part_number", "parent", "level"):
                cover.header.pop(name, None)
        if sheet.part and "title" in cover.header:
            own.header.pop("title", None)  # It is only the heading over this table.
        return TitleBlock(cover.header | own.header, cover.extra | own.extra, own.texts + cover.texts)

    def _reading(self, kind: Kind, block: TitleBlock, sheet: Sheet) -> Reading:
        """The document that a table belongs to: a new one, unless it carries on another."""
        for reading in self.readings:
            named = [name for name in ("number", "subject") if name in block.header and name in reading.header]
            same = all(key(block.header[name]) == key(reading.header[name]) for name in named)
            if same and reading.kind is kind and (sheet.part or sheet.name in reading.sheets):
                break
        else:
            reading = Reading(kind, block.header, block.extra)
            self.readings.append(reading)
        if sheet.name not in reading.sheets:
            reading.sheets.append(sheet.name)
            reading.warnings += [on_sheet(sheet.name, warning) for warning in sheet.warnings]
            if sheet.hidden:
                reading.warnings.append(f'sheet "{sheet.name}" is hidden, and was imported like any other.')
        return reading

    def _read_sheet(self, sheet: Sheet, tables: list[Table], *, several: bool) -> None:
        before: RecordReader | None = None
        last: Reading | None = None
        # A page break divides a Word table, with or without its header.
        if (
            self.previous
            and sheet.part
            and not sheet.captions
            and tables[0].header.stacks == self.previous[0].header.stacks
        ):
            _, before, last = self.previous
        for table, section in (
            split_sections(tables, self._section_in)
            if tables[0].header.form == "fmea"
            else [(each, "") for each in tables]
        ):
            notes: list[str] = []
            warnings: list[str] = []
            form = table.header.form or "fmea"
            columns = assign_columns(table, form, self.headings, self.given.of(table), notes, warnings)
            meanings = {column.meaning for column in columns if column.meaning}
            if form in ("fmea", "hazard") and "mode" not in meanings:
                raise Unclear("no column is headed as the failure mode", sheet.name, {"mode": "LETTER"})
            block = self._title_block(sheet, table.above or (before.tail if before else []))
            kind = self._kind(table, block, columns, last, notes)
            reading = self._reading(kind, block, sheet)
            reading.stated_scale = reading.stated_scale or scale_in([*sheet.captions, *block.texts], self.headings)
            fields = field_map(columns, kind)
            reader = RecordReader(table, columns, fields, self.headings, before if reading is last else None)
            # In a text file of several tables, the heading over each one says what it is about.
            captioned = several and sheet.captions and not {"item", "step"} & reader.order.keys() and kind in FMEA_KINDS
            caption = sheet.captions[-1] if captioned and meanings & {"effect", "cause"} else ""
            warnings += unread_scope(table.above, self.headings) if form == "fmea" else ()
            if table.scope:
                notes.append("The structure and functions above the table were given to each of its rows.")
            if section:
                notes.append(f'"{section}", above the headings, was read as the item of the rows below them.')
            records = reader.read(section or self._item_in(caption))
            reading.cells.update({(sheet.name, record.row): reader.order for record in records})
            adds_columns = reading.records and not set(fields.values()) <= reading.headings.keys()
            if sheet.part and adds_columns and not meanings & {"effect", "cause", "end_effect", "local_effect"}:
                records = join_ratings(reading.records, records, warnings)
            reading.records += records
            reading.notes += [f"{sheet.name}: {note}" if sheet.part else note for note in notes + reader.notes]
            reading.warnings += [on_sheet(sheet.name, warning) for warning in warnings + reader.warnings]
            self._note_columns(reading, table, columns, fields)
            _keep_as_notes(reading, reader.beside)
            reading.stated_scale = reader.scale or reading.stated_scale
            before, last = reader, reading
            self.previous = (table, reader, reading) if form in ("fmea", "hazard") else None
        if before and last and before.tail:
            texts = _keep_as_notes(last, before.tail)
            last.notes.append(f'From row {before.tail[0].number} ("{texts[0][:50]}") on, the rows were read as notes.')

    def _section_in(self, text: str) -> str:
        return "" if names_a_form(text, self.headings) else self._item_in(text)

    def _item_in(self, caption: str) -> str:
        label, colon, value = caption.partition(":")
        if colon and self.headings.vocabulary.labels.get(key(label)) in SUBJECT_LABELS:
            return value.strip()
        if colon and names_a_form(label, self.headings) and (subject := subject_in(f"FMEA:{value}", self.headings)):
            return subject
        named = len(caption) < 80 and not colon and not caption.endswith(".") and "FME" not in caption
        return re.sub(r"^(?:\d+(?:\.\d+)*\.?|[A-Z]\.) ", "", caption) if named else ""

    def _kind(
        self, table: Table, block: TitleBlock, columns: list[Column], last: Reading | None, notes: list[str]
    ) -> Kind:
        form = table.header.form or "fmea"
        if self.options.kind:
            return self.options.kind
        clues = {
            "its title block": block.texts,
            "its headings": [column.heading for column in columns],
            "the sheet's name": [table.sheet.name],
            "the file's name": [PurePath(self.file).stem],
        }
        meanings = {column.meaning for column in columns if column.meaning}
        kind, evidence = detect_kind(form, clues, meanings, self.headings.vocabulary)
        if form == "fmea" and not evidence and block.header.get("level") == "process":
            kind, evidence = Kind.PROCESS, "its subject, which is a process"
        earlier = last or (self.readings[-1] if table.sheet.part and self.readings else None)
        if earlier and form_of(earlier.kind) == form and (evidence != "its title block" or kind is earlier.kind):
            return earlier.kind
        if form == "fmea" and evidence:
            notes.append(f"Read as a {kind.label}, from {evidence}.")
        elif form == "fmea":
            notes.append(
                "Read as a DFMEA, as nothing says what kind it is. If not: --kind process, or --kind machinery"
            )
        return kind

    def _note_columns(self, reading: Reading, table: Table, columns: list[Column], fields: dict[int, str]) -> None:
        sheet = table.sheet
        for column in columns:
            told = (column.letter, column.heading, column.meaning)
            shown = ColumnReading(sheet.name, *told, _example(column, table))
            # A sheet's columns come together, so the earlier sheets' need not be searched.
            own = takewhile(lambda each: each.sheet == sheet.name, reversed(reading.columns))
            same = next((each for each in own if (each.column, each.heading, each.meaning) == told), None)
            if same is None and (column.stack or column.values):
                reading.columns.append(shown)
            elif same and shown.example and not same.example:  # It was empty on the earlier pages.
                reading.columns[reading.columns.index(same)] = shown
            if column.index in fields:
                reading.headings.setdefault(fields[column.index], column.heading)

    def _finish(self, reading: Reading) -> None:
        unnamed = reading.header.keys().isdisjoint(("subject", "part_number"))
        if unnamed and (subject := subject_in(reading.header.get("title", ""), self.headings)):
            reading.header["subject"] = subject
            reading.notes.append(f'The subject, "{subject}", was taken from the title.')
        reading.warnings += settle_dates(reading.header, reading.records, self.options.dates, reading.locate)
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
    texts = [" | ".join(text for _, text in line.filled()) for line in lines]
    if texts:
        earlier = reading.header_extra.get(BELOW_THE_TABLE)
        reading.header_extra[BELOW_THE_TABLE] = "\n".join([earlier, *texts] if earlier else texts)
    return texts


def _example(column: Column, table: Table) -> str:
    further = (text for line in table.lines if (text := line.at(column.index)) and text != BLANK)
    return next(iter(column.values.values()) if column.values or not column.stack else further, "")[:_EXAMPLE_LENGTH]


def _title_lines(sheet: Sheet) -> list[str]:
    """Of a text file's prose, only the title and the labelled lines are a title block."""
    return [text for index, text in enumerate(sheet.captions) if (index == 0 or ":" in text[:40]) and len(text) < 200]


def _as_lines(texts: Iterable[str]) -> list[Line]:
    return [Line(0, [text]) for text in texts]
