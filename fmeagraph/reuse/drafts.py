"""Drafts a control plan, a verification plan, or PFMEA rows for special characteristics that are not covered."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from fmeagraph.coverage.check import CoverageCheck
from fmeagraph.editing.rows import RowName, position_of
from fmeagraph.graph.rows import rows_of
from fmeagraph.model.chains import is_draft
from fmeagraph.model.documents import Content, Document, Record
from fmeagraph.model.errors import BadInput
from fmeagraph.model.identity import key
from fmeagraph.model.ratings import TEN_POINT
from fmeagraph.model.registry import DESIGN_KINDS, Kind
from fmeagraph.model.results import Row
from fmeagraph.model.statuses import CoverageStatus
from fmeagraph.reuse.copies import free_number
from fmeagraph.revisions.saving import content_at, create, next_row, revise
from fmeagraph.store import Store
from fmeagraph.text.class_symbols import Symbols
from fmeagraph.text.placeholders import is_control, is_placeholder

__all__ = ["complete_drafts", "draft_plan", "draft_rows"]

_DRAFT = {"draft": "DRAFT"}
_DRAFTED_FROM = "Drafted from"
_COPIED_HEADER_FIELDS = ("subject", "level", "part_number", "programme", "customer", "company", "plant")
# To complete a draft row, one field of each group must be filled in.
_REQUIRED_FIELDS: Mapping[Kind, list[tuple[str, ...]]] = {
    Kind.PROCESS: [("step", "step_number"), ("mode",), ("cause",), ("severity",), ("occurrence",), ("detection",)],
    Kind.CONTROL_PLAN: [
        ("specification",), ("technique", "control_method"), ("sample_size", "frequency"), ("reaction_plan",),
    ],
    Kind.VERIFICATION_PLAN: [("acceptance",), ("sample_size",)],
}  # fmt: skip


def _join_distinct(texts: Iterable[str | None]) -> str:
    return "; ".join({key(text): text for text in texts if text}.values())


def _draft_record(number: int, cells: Mapping[str, str], source: str, sheet: str = "") -> Record:
    return Record(sheet, number, _DRAFT | {name: text for name, text in cells.items() if text}, {_DRAFTED_FROM: source})


def _strictest_class(rows: Sequence[Row], symbols: Symbols) -> str:
    marked = [
        (mark.rank or 0, row.classification)
        for row in rows
        if row.classification and (mark := symbols.mark(row.classification))
    ]
    return max(marked, default=(0, ""))[1]


def _characteristic_name(row: Row) -> str:
    cells = row.cells
    named = cells.get("characteristic") or cells.get("requirement") or cells.get("process_characteristic")
    return named or f'Free of "{row.mode}"'


def _plan_line(rows: Sequence[Row], characteristic: str, symbols: Symbols) -> dict[str, str]:
    """Return the cells of the control plan line for the PFMEA rows of one characteristic."""
    cells = rows[0].cells
    copied = ("item_number", "step_number", "machine", "characteristic_id", "specification")
    return {name: cells.get(name, "") for name in copied} | {
        "item": cells.get("item", "") if "step" in cells else "",
        "step": rows[0].item or "",
        "characteristic": "" if characteristic == cells.get("process_characteristic") else characteristic,
        "process_characteristic": cells.get("process_characteristic", ""),
        "classification": _strictest_class(rows, symbols),
        "technique": _join_distinct(text for row in rows for text in row.detection_controls if is_control(text)),
        "control_method": _join_distinct(text for row in rows for text in row.prevention_controls if is_control(text)),
    }


def _plan_lines(rows: Sequence[Row], symbols: Symbols) -> Iterator[tuple[dict[str, str], list[Row]]]:
    """Yield a line, with its source rows, for each characteristic at each step that is special or has a control."""
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row in rows:
        step = (row.cells.get("step_number", ""), row.item or "", *row.item_path[-1:])
        groups.setdefault((*step, row.cells.get("characteristic_id", ""), _characteristic_name(row)), []).append(row)
    for (*_, characteristic), own in groups.items():
        line = _plan_line(own, characteristic, symbols)
        if line["classification"] or line["technique"] or line["control_method"]:
            yield line, own


def _verification_tests(rows: Sequence[Row], symbols: Symbols) -> Iterator[tuple[dict[str, str], list[Row]]]:
    """Yield a test, with its source rows, for each detection control of each item, most severe first."""
    groups: dict[tuple[str, str], tuple[str, list[Row]]] = {}
    for row in sorted(rows, key=lambda row: -(row.severity or 0)):
        for text in filter(is_control, row.detection_controls):
            groups.setdefault((row.item or "", key(text)), (text, []))[1].append(row)
    for number, ((item, _), (text, own)) in enumerate(groups.items(), 1):
        verifies = _join_distinct(" from ".join(filter(None, (row.mode, row.cause))) for row in own)
        required = _join_distinct(row.cells.get("specification") or row.cells.get("requirement") for row in own)
        cells = {"id": f"T{number}", "item": item, "test": text, "verifies": verifies, "acceptance": required}
        yield cells | {"classification": _strictest_class(own, symbols)}, own


def draft_plan(store: Store, kind: Kind, source: Document, symbols: Symbols, who: str) -> Document:
    """Create a draft control plan from a PFMEA, or a draft verification plan from a DFMEA."""
    process = kind is Kind.CONTROL_PLAN
    if source.kind not in ({Kind.PROCESS} if process else {*DESIGN_KINDS, Kind.MACHINERY}):
        raise BadInput(
            f"A {kind.label} is drafted from a {'PFMEA' if process else 'DFMEA'}, "
            f"and {source.name} is a {source.kind.label}."
        )
    rows = [row for row in rows_of(store, source) if row.mode and not row.draft]
    records = [
        _draft_record(number, cells, f"{source.name}, row {', '.join(str(row.row) for row in own)}")
        for number, (cells, own) in enumerate((_plan_lines if process else _verification_tests)(rows, symbols), 1)
    ]
    if not records:
        raise BadInput(f"{source.name} has no {'' if process else 'detection '}controls to draft a {kind.label} from.")
    header = {"subject": source.name} | {
        name: source.header[name] for name in _COPIED_HEADER_FIELDS if name in source.header
    }
    content = Content(
        kind,
        header | {"number": free_number(store)},
        records,
        "",
        {_DRAFTED_FROM: f"{source.name}, revision {source.revision}"},
    )
    return create(store, content, "", who, f"drafted from {source.name}")


def _drafted_characteristics(store: Store) -> set[tuple[str, str]]:
    """Return the normalised item and characteristic of every draft row in any PFMEA."""
    return {
        (key(record.fields.get("item", "")), key(record.fields.get("characteristic", "")))
        for each in store.documents()
        if each.kind is Kind.PROCESS
        for record in store.records(each.id).values()
        if is_draft(record.fields)
    }


def _missing_rows(
    store: Store, pfmea: Document | None, check: CoverageCheck, scale: str
) -> Iterator[tuple[dict[str, str], str]]:
    """Yield the cells and the origin of a PFMEA row for each missing characteristic that has no draft row."""
    missing = {
        each.node for each in check.results(None, pfmea.id if pfmea else None) if each.status == CoverageStatus.MISSING
    }
    drafted = _drafted_characteristics(store)
    for designed in (each for each in check.sources.designed if each.node.id in missing):
        node, item, (document, record) = designed.node, check.structure.items[designed.item], designed.sources[0]
        if (key(item.text), key(node.text)) not in drafted:
            cells = {
                "item": item.text,
                "item_number": item.number,
                "characteristic": node.text,
                "specification": node.specification,
                "characteristic_id": node.number,
                "classification": node.classification or "special",
                "mode": record.fields.get("cause") or f"{node.text} not met",
                "effect": record.fields.get("mode", ""),
                "severity": str(designed.severity or "") if document.scale == scale else "",
            }
            yield cells, f"{document.name}, row {record.row}"


def draft_rows(store: Store, pfmea: Document | None, check: CoverageCheck, who: str) -> Document:
    """Add a draft row for each special characteristic that has no coverage and no draft row.

    With ``pfmea``, add rows to it for the items that it makes. Otherwise create a PFMEA for the rows.
    """
    if pfmea and pfmea.kind is not Kind.PROCESS:
        raise BadInput(f"Draft rows go into a PFMEA, and {pfmea.name} is a {pfmea.kind.label}.")
    if pfmea:
        content = content_at(store, pfmea)
        first = next_row(pfmea, content.records)
    else:
        header = {"number": free_number(store), "subject": "Uncovered characteristics", "level": "process"}
        content = Content(Kind.PROCESS, header, [], TEN_POINT)
        first = Record("", 1, {}, {})
    records = [
        _draft_record(number, cells, origin, first.sheet)
        for number, (cells, origin) in enumerate(_missing_rows(store, pfmea, check, content.scale), first.row)
    ]
    if not records:
        raise BadInput(
            "There is nothing to draft: no special characteristic is missing, or each has a draft row already."
        )
    content, why = replace(content, records=[*content.records, *records]), "drafted rows for missing characteristics"
    return revise(store, pfmea, content, who, why) if pfmea else create(store, content, "", who, why)


def complete_drafts(content: Content, rows: Sequence[RowName]) -> Content:
    """Remove the draft mark from the given rows, or from all rows. Refuse a row that lacks a required field."""
    records = list(content.records)
    chosen = [position_of(content, row) for row in rows] or [
        i for i, each in enumerate(records) if is_draft(each.fields)
    ]
    if not chosen or not all(is_draft(records[position].fields) for position in chosen):
        problem = "not all of those are" if rows else "there is none"
        raise BadInput(f"Only draft rows can be completed, and {problem}.")
    for position in chosen:
        record = records[position]
        lacking = [
            " or ".join(group)
            for group in _REQUIRED_FIELDS.get(content.kind, ())
            if all(is_placeholder(record.fields.get(n, "")) for n in group)
        ]
        if lacking:
            raise BadInput(f"Row {record.row} still lacks: {', '.join(lacking)}. Fill it in with: fmeagraph edit set")
        records[position] = record._replace(
            fields={name: text for name, text in record.fields.items() if name != "draft"}
        )
    return replace(content, records=records)
