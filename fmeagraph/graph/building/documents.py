"""Builds the graph of any document. BOMs, flows, control plans and other lists are handled in this module."""

import re
from collections.abc import Callable, Mapping, Sequence

from fmeagraph.graph.building.builder import Builder
from fmeagraph.graph.building.fmeas import fmea_graph
from fmeagraph.model.chains import is_draft
from fmeagraph.model.documents import Document, Record
from fmeagraph.model.entries import split_entries
from fmeagraph.model.fields import P_DIAGRAM, item_path, p_diagram_type
from fmeagraph.model.graph import EdgeKind, Factor, Graph, Interface, Lesson, Mention
from fmeagraph.model.identity import key
from fmeagraph.model.outline import Outline
from fmeagraph.model.ratings import parse_rating
from fmeagraph.model.registry import FMEA_KINDS, Kind
from fmeagraph.text.placeholders import is_placeholder

__all__ = ["bom_depths", "document_graph"]

_OUTLINE_NUMBER = re.compile(r"\d+(?:[.\-]\d+)+\.?")
_TIERS = ("vehicle", "system", "subsystem", "assembly", "subassembly", "component", "subcomponent", "part")


def document_graph(document: Document, records: Sequence[Record]) -> Graph:
    """Build a document's graph from that document alone. Draft rows are skipped, so they change no answer."""
    if document.kind in FMEA_KINDS:
        return fmea_graph(document, records)
    builder = Builder(document, Outline(document))
    if document.kind is Kind.BOM:
        _add_bom(builder.outline, records)
    elif document.kind in _ROW_BUILDERS:
        for position, record in enumerate(records):
            if record.fields and not is_draft(record.fields):
                _ROW_BUILDERS[document.kind](builder, position, record)
    return builder.graph()


def bom_depths(records: Sequence[Record]) -> list[int | None]:
    """Return each line's depth, from a level written as 2, "..2", "L2", "1.4.2" or "Subsystem"."""
    levels = [record.fields.get("level", "") for record in records]
    # A spreadsheet may write the level 2 as 2.0, which is not the outline number that it looks like.
    figures = [parse_rating(level) for level in levels]
    if all(
        isinstance(figure, int) and "." not in level[:1] for level, figure in zip(levels, figures, strict=True) if level
    ):
        return [figure if isinstance(figure, int) else None for figure in figures]
    outlined = any(_OUTLINE_NUMBER.fullmatch(level) for level in levels)
    depths: list[int | None] = []
    for level in levels:
        numbers = re.findall(r"\d{1,9}", level)
        if outlined and numbers:
            depths.append(len(numbers) - (numbers[-1] == "0"))
        elif numbers:
            depths.append(int(numbers[0]))
        else:
            depths.append(_TIERS.index(key(level)) if key(level) in _TIERS else None)
    return depths


def _add_bom(outline: Outline, records: Sequence[Record]) -> None:
    lines = [(record.fields, depth) for record, depth in zip(records, bom_depths(records), strict=True)]
    lines = [(fields, depth) for fields, depth in lines if item_path(fields) or "item_number" in fields]
    if any("parent" in fields or "parent_number" in fields for fields, _ in lines):
        _add_parent_child_bom(outline, [fields for fields, _ in lines])
        return
    indented = len({depth for _, depth in lines} - {None}) > 1
    above: list[tuple[int, Mention]] = []
    for fields, depth in lines:
        if depth is None or not indented:
            outline.item_of(fields)
            continue
        while above and above[-1][0] >= depth:
            above.pop()
        mention = _add_bom_line(outline, fields, above[-1][1].id if above else "")
        if above:
            outline.put_under(mention, above[-1][1])
        elif outline.subject and not any(outline.is_subject(*_name_and_number(each)) for each, _ in lines):
            outline.put_under(mention, outline.subject)
        above.append((depth, mention))


def _name_and_number(fields: Mapping[str, str]) -> tuple[str, str]:
    number = fields.get("item_number", "")
    return [number, *item_path(fields)][-1], "" if is_placeholder(number) else number


def _add_bom_line(outline: Outline, fields: Mapping[str, str], scope: str) -> Mention:
    """Add a BOM line's item. An item with no number is identified by its name under its parent."""
    name, number = _name_and_number(fields)
    if outline.subject and outline.is_subject(name, number) and (outline.subject.number or not number):
        return outline.subject
    return outline.add(name, number, ("number", key(number), key(name)) if number else ("name", scope, key(name)))


def _add_parent_child_bom(outline: Outline, lines: Sequence[Mapping[str, str]]) -> None:
    def parent_key(fields: Mapping[str, str]) -> str:
        typed = fields.get("parent_number") or fields.get("parent", "")
        return "" if is_placeholder(typed) else key(typed)

    # Two lines "Seal" under different parents are two parts, unless other lines name "Seal" as their parent.
    parents = set(map(parent_key, lines))
    mentions = [
        _add_bom_line(outline, fields, "" if key(_name_and_number(fields)[0]) in parents else parent_key(fields))
        for fields in lines
    ]
    known: dict[str, dict[str, Mention]] = {}
    for mention in mentions:
        for name in {key(mention.text), key(mention.number)}:
            known.setdefault(name, {})[mention.id] = mention
    for fields, mention in zip(lines, mentions, strict=True):
        if name := parent_key(fields):
            found = list(known.get(name, {}).values())
            named = {
                "item": fields.get("parent") or fields["parent_number"],
                "item_number": fields.get("parent_number", ""),
            }
            outline.put_under(mention, found[0] if len(found) == 1 else _add_bom_line(outline, named, ""))


def _add_step(builder: Builder, position: int, record: Record) -> None:
    fields = record.fields
    step = builder.outline.step_of(fields)
    for characteristic in builder.characteristics(fields, step.id, position, step.id):
        for name in ("technique", "control_method"):
            builder.control(fields.get(name, ""), "method", EdgeKind.DETECTS, characteristic)
        builder.control(fields.get("reaction_plan", ""), "reaction", EdgeKind.ADDRESSES, characteristic)


def _add_characteristic(builder: Builder, position: int, record: Record) -> None:
    item = builder.outline.item_of(record.fields)
    builder.characteristics(record.fields, item.id, position, item.id)


def _add_interface(builder: Builder, position: int, record: Record) -> None:
    fields = record.fields
    if "from_item" not in fields or "to_item" not in fields:
        return
    # One end may be outside the subject, so neither is put inside it.
    ends = [builder.outline.item([fields[name]], inside=False) for name in ("from_item", "to_item")]
    kind = fields.get("interface_type", "")
    id_ = builder.id("n", ends[0].id, ends[1].id, key(kind), key(fields.get("function", "")))
    known = builder.nodes.get(id_)
    builder.nodes[id_] = Interface(
        *(id_, builder.document.id, f"{ends[0].text} to {ends[1].text}", [end.id for end in ends], kind),
        *(fields.get("joined", ""), fields.get("attachment", "")),
        [*(known.positions if isinstance(known, Interface) else ()), position],
    )
    for end in ends:
        builder.edge(EdgeKind.CONNECTS, id_, end.id)
    if "function" in fields:
        builder.function(fields["function"], id_)


def _add_factors(builder: Builder, position: int, record: Record) -> None:
    fields = record.fields
    item = builder.outline.item_of(fields)
    owner = builder.function(fields["function"], item.id) if "function" in fields else item.id
    cells = {name: fields[name] for name in P_DIAGRAM if name in fields}
    if "entry" in fields:
        typed = fields.get("entry_type", "").lower()
        cells[p_diagram_type(typed) or typed] = fields["entry"]
    for kind, cell in cells.items():
        for text in split_entries(cell):
            id_ = builder.id("p", item.id, kind, key(text))
            builder.nodes.setdefault(id_, Factor(id_, builder.document.id, text, item.id, kind, position))
            builder.edge(EdgeKind.SPECIFIES, id_, owner)


def _add_lesson(builder: Builder, position: int, record: Record) -> None:
    fields = record.fields
    problem = fields.get("problem") or fields.get("lesson") or fields.get("cause")
    if not problem:
        return
    item = builder.outline.item_of(fields) if "item" in fields or "item_number" in fields else builder.outline.subject
    place, name = (item.id, item.text) if item else ("", "")
    fix = "\n".join(fields[each] for each in ("fix", "lesson") if each in fields)
    id_ = builder.id("l", place, key(problem), key(fields.get("id", "")), key(fix))
    programme = fields.get("programme") or builder.document.header.get("programme", "")
    builder.nodes[id_] = Lesson(
        *(id_, builder.document.id, problem, place, name, fields.get("id", ""), fields.get("cause", ""), fix),
        *(programme, record.sheet, record.row),
    )
    if place:
        builder.edge(EdgeKind.TEACHES, id_, place)


_ROW_BUILDERS: dict[Kind, Callable[[Builder, int, Record], None]] = {
    Kind.FLOW: _add_step,
    Kind.CONTROL_PLAN: _add_step,
    Kind.CHARACTERISTICS: _add_characteristic,
    Kind.INTERFACES: _add_interface,
    Kind.P_DIAGRAM: _add_factors,
    Kind.LESSONS: _add_lesson,
}
