"""Drafts from an FMEA: a control plan, a verification plan, and PFMEA rows for uncovered characteristics."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from fmeagraph.coverage.check import CoverageCheck
from fmeagraph.editing.rows import RowName, position_of
from fmeagraph.graph.rows import rows_of
from fmeagraph.model.chains import is_draft
from fmeagraph.model.documents import DESIGN_KINDS, Content, Document, Kind, Record
from fmeagraph.model.errors import BadInput
from fmeagraph.model.identity import key
from fmeagraph.model.ratings import TEN_POINT
from fmeagraph.model.results import Row
from fmeagraph.reuse.copies import free_number
from fmeagraph.revisions.saving import content_at, create, next_row, revise
from fmeagraph.store import Store
from fmeagraph.text.class_symbols import Symbols
from fmeagraph.text.placeholders import is_control, is_placeholder

__all__ = ["completed", "draft_plan", "draft_rows"]

_DRAFT = {"draft": "DRAFT"}
_SOURCE = "Drafted from"
_CARRIED = ("subject", "level", "part_number", "programme", "customer", "company", "plant")
# What a person must have filled in: one field of each group.
_COMPLETE: Mapping[Kind, list[tuple[str, ...]]] = {
    Kind.PROCESS: [("step", "step_number"), ("mode",), ("cause",), ("severity",), ("occurrence",), ("detection",)],
    Kind.CONTROL_PLAN: [
        ("specification",), ("technique", "control_method"), ("sample_size", "frequency"), ("reaction_plan",),
    ],
    Kind.VERIFICATION_PLAN: [("acceptance",), ("sample_size",)],
}  # fmt: skip


def _joined(texts: Iterable[str | None]) -> str:
    return "; ".join({key(text): text for text in texts if text}.values())


def _record(number: int, cells: Mapping[str, str], source: str, sheet: str = "") -> Record:
    return Record(sheet, number, _DRAFT | {name: text for name, text in cells.items() if text}, {_SOURCE: source})


def _strictest(rows: Sequence[Row], symbols: Symbols) -> str:
    marked = [
        (mark.rank or 0, row.classification)
        for row in rows
        if row.classification and (mark := symbols.mark(row.classification))
    ]
    return max(marked, default=(0, ""))[1]


def _plan_lines(rows: Sequence[Row], symbols: Symbols) -> Iterator[tuple[dict[str, str], list[Row]]]:
    """One line for each characteristic at each step, if it is special or has a control."""
    groups: dict[tuple[str, ...], list[Row]] = {}
    for row in rows:
        named = (
            row.cells.get("characteristic") or row.cells.get("requirement") or row.cells.get("process_characteristic")
        )
        name = (
            row.cells.get("step_number", ""),
            row.item or "",
            *row.item_path[-1:],
            row.cells.get("characteristic_id", ""),
        )
        groups.setdefault((*name, named or f'Free of "{row.mode}"'), []).append(row)
    for (*_, named), own in groups.items():
        cells = own[0].cells
        line = {
            name: cells.get(name, "")
            for name in ("item_number", "step_number", "machine", "characteristic_id", "specification")
        }
        line |= {
            "item": cells.get("item", "") if "step" in cells else "",
            "step": own[0].item or "",
            "characteristic": "" if named == cells.get("process_characteristic") else named,
            "process_characteristic": cells.get("process_characteristic", ""),
            "classification": _strictest(own, symbols),
            "technique": _joined(text for row in own for text in row.detection_controls if is_control(text)),
            "control_method": _joined(text for row in own for text in row.prevention_controls if is_control(text)),
        }
        if line["classification"] or line["technique"] or line["control_method"]:
            yield line, own


def _tests(rows: Sequence[Row], symbols: Symbols) -> Iterator[tuple[dict[str, str], list[Row]]]:
    """One test for each detection control of each item, the gravest first."""
    groups: dict[tuple[str, str], tuple[str, list[Row]]] = {}
    for row in sorted(rows, key=lambda row: -(row.severity or 0)):
        for text in filter(is_control, row.detection_controls):
            groups.setdefault((row.item or "", key(text)), (text, []))[1].append(row)
    for number, ((item, _), (text, own)) in enumerate(groups.items(), 1):
        verifies = _joined(" from ".join(filter(None, (row.mode, row.cause))) for row in own)
        required = _joined(row.cells.get("specification") or row.cells.get("requirement") for row in own)
        cells = {"id": f"T{number}", "item": item, "test": text, "verifies": verifies, "acceptance": required}
        yield cells | {"classification": _strictest(own, symbols)}, own


def draft_plan(store: Store, kind: Kind, source: Document, symbols: Symbols, who: str) -> Document:
    """A new control plan from a PFMEA, or a new verification plan from a DFMEA."""
    process = kind is Kind.CONTROL_PLAN
    if source.kind not in ({Kind.PROCESS} if process else {*DESIGN_KINDS, Kind.MACHINERY}):
        raise BadInput(
            f"A {kind.label} is drafted from a {'PFMEA' if process else 'DFMEA'}, "
            f"and {source.name} is a {source.kind.label}."
        )
    rows = [row for row in rows_of(store, source) if row.mode and not row.draft]
    records = [
        _record(number, cells, f"{source.name}, row {', '.join(str(row.row) for row in own)}")
        for number, (cells, own) in enumerate((_plan_lines if process else _tests)(rows, symbols), 1)
    ]
    if not records:
        raise BadInput(f"{source.name} has no {'' if process else 'detection '}controls to draft a {kind.label} from.")
    header = {"subject": source.name} | {name: source.header[name] for name in _CARRIED if name in source.header}
    content = Content(
        kind,
        header | {"number": free_number(store)},
        records,
        "",
        {_SOURCE: f"{source.name}, revision {source.revision}"},
    )
    return create(store, content, "", who, f"drafted from {source.name}")


def draft_rows(store: Store, pfmea: Document | None, check: CoverageCheck, who: str) -> Document:
    """A row for each missing characteristic that has none yet: in a PFMEA, for what it makes; or in a new one."""
    if pfmea and pfmea.kind is not Kind.PROCESS:
        raise BadInput(f"Draft rows go into a PFMEA, and {pfmea.name} is a {pfmea.kind.label}.")
    missing = {each.node for each in check.answers(None, pfmea.id if pfmea else None) if each.status == "missing"}
    drafted = {
        (key(record.fields.get("item", "")), key(record.fields.get("characteristic", "")))
        for each in store.documents()
        if each.kind is Kind.PROCESS
        for record in store.records(each.id).values()
        if is_draft(record.fields)
    }
    content = (
        content_at(store, pfmea) if pfmea else Content(Kind.PROCESS, {"number": free_number(store)}, [], TEN_POINT)
    )
    last = next_row(pfmea, content.records) if pfmea else Record("", 1, {}, {})
    records: list[Record] = []
    for designed in (each for each in check.carriers.designed if each.node.id in missing):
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
                "severity": str(designed.severity or "") * (document.scale == content.scale),
            }
            records.append(_record(last.row + len(records), cells, f"{document.name}, row {record.row}", last.sheet))
    if not records:
        raise BadInput(
            "There is nothing to draft: no special characteristic is missing, or each has a draft row already."
        )
    content, why = replace(content, records=[*content.records, *records]), "drafted rows for missing characteristics"
    if pfmea:
        return revise(store, pfmea, content, who, why)
    return create(
        store,
        replace(content, header={**content.header, "subject": "Uncovered characteristics", "level": "process"}),
        "",
        who,
        why,
    )


def completed(content: Content, rows: Sequence[RowName]) -> Content:
    """Take the draft mark off some rows, or all, once each has what only a person can give it."""
    records = list(content.records)
    chosen = [position_of(content, row) for row in rows] or [
        i for i, each in enumerate(records) if is_draft(each.fields)
    ]
    if not chosen or not all(is_draft(records[position].fields) for position in chosen):
        raise BadInput(
            "Only draft rows can be completed, and " + ("not all of those are." if rows else "there is none.")
        )
    for position in chosen:
        record = records[position]
        lacking = [
            " or ".join(group)
            for group in _COMPLETE.get(content.kind, ())
            if all(is_placeholder(record.fields.get(n, "")) for n in group)
        ]
        if lacking:
            raise BadInput(f"Row {record.row} still lacks: {', '.join(lacking)}. Fill it in with: fmeagraph edit set")
        records[position] = record._replace(
            fields={name: text for name, text in record.fields.items() if name != "draft"}
        )
    return replace(content, records=records)
