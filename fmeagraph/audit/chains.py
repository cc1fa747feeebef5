"""Chains that are incomplete or say too little."""

from collections.abc import Iterator

from fmeagraph.audit.context import Subject
from fmeagraph.audit.rules import ERROR, NOTE, WARNING, Flag, rule
from fmeagraph.graph.net import worst
from fmeagraph.graph.refs import row_ref
from fmeagraph.model.documents import FMEA_KINDS, Kind, Record
from fmeagraph.model.fields import item_path
from fmeagraph.model.identity import key, node_id
from fmeagraph.model.ratings import SAFETY, TEN_POINT
from fmeagraph.model.results import Ref, Row
from fmeagraph.text.phrases import is_phrase
from fmeagraph.text.placeholders import is_pending, is_placeholder

_MACHINERY = {Kind.MACHINERY}


def _functions(fmea: Subject) -> Iterator[tuple[Ref, list[Record]]]:
    found: dict[tuple[str, ...], list[Record]] = {}
    for record in fmea.records:
        if not is_placeholder(text := record.fields.get("function", "")):
            found.setdefault((key(text), *item_path(record.fields), record.fields.get("step", "")), []).append(record)
    for (*name, step), records in found.items():
        item = step or (name[-1] if name[1:] else "")
        id_ = node_id("u", fmea.document.id, *name, step)
        yield fmea.ref(id_, records[0].fields["function"], "function", item, records[0]), records


@rule(WARNING, "Add the ways in which the function can fail.")
def function_without_mode(fmea: Subject) -> Iterator[Flag]:
    """A function has no failure mode."""
    for function, records in _functions(fmea):
        if not any("mode" in record.fields for record in records):
            yield Flag(function, "It has no failure mode.")


@rule(WARNING, "Say what the mode leads to.", FMEA_KINDS)
def mode_without_effect(fmea: Subject) -> Iterator[Flag]:
    """A mode has no effect."""
    for rows in fmea.modes.values():
        if all(is_pending(text) for row in rows for text in row.effects):
            yield Flag(row_ref(rows[0]), "It has no effect.")


@rule(WARNING, "Add its causes.", FMEA_KINDS)
def mode_without_cause(fmea: Subject) -> Iterator[Flag]:
    """A mode has no cause, and a severity other than 1."""
    if fmea.modes and fmea.used.isdisjoint(("cause", "mechanism", "root_cause")):
        yield Flag(fmea.itself, "There is no column for causes.")
        return
    for rows in fmea.modes.values():
        if all(is_placeholder(row.cause or "") for row in rows) and worst(row.severity for row in rows) != 1:
            yield Flag(row_ref(rows[0]), "It has no cause.")


@rule(NOTE, "A mode that nobody would notice needs no causes or controls.")
def needless_analysis(fmea: Subject) -> Iterator[Flag]:
    """A mode of severity 1 is analysed further."""
    for rows in fmea.modes.values() if fmea.document.scale == TEN_POINT else ():
        if worst(row.severity for row in rows) == 1 and any(row.cause for row in rows):
            yield Flag(row_ref(rows[0]), "It is rated S 1, and still has causes.")


@rule(WARNING, "Say what exactly goes wrong, so that it can be controlled.", FMEA_KINDS)
def vague_cause(fmea: Subject) -> Iterator[Flag]:
    """A cause only blames, as "operator error" does."""
    for row in fmea.rows:
        if row.cause and "root_cause" not in row.cells and is_phrase(row.cause, "vague"):
            yield Flag(row_ref(row, "cause"), "It does not say what goes wrong.")


def _unsafe(fmea: Subject) -> Iterator[list[Row]]:
    for rows in fmea.modes.values() if fmea.document.scale == TEN_POINT else ():
        if (worst(row.severity for row in rows) or 0) >= SAFETY:
            yield rows


@rule(ERROR, "Class it OS, for operator safety.", _MACHINERY)
def safety_without_class(fmea: Subject) -> Iterator[Flag]:
    """A machinery mode of severity 9 or 10 is not classed OS."""
    symbols = fmea.around.symbols
    for rows in _unsafe(fmea):
        if not any(symbols.is_operator_safety(row.classification or "") for row in rows):
            yield Flag(row_ref(rows[0]), "It concerns safety, but is not classed OS.")


@rule(WARNING, "Find the root cause beneath the cause, and put it in the Root Cause column.", _MACHINERY)
def safety_without_root_cause(fmea: Subject) -> Iterator[Flag]:
    """A machinery mode of severity 9 or 10 has no root cause."""
    headed = "root" in fmea.document.headings.get("cause", "").lower()
    for rows in _unsafe(fmea):
        if all(is_placeholder(row.cells.get("cause" if headed else "root_cause", "")) for row in rows):
            yield Flag(row_ref(rows[0]), "It concerns safety, but has no root cause.")


@rule(WARNING, "Give the function a figure that can be measured.", _MACHINERY)
def function_not_measurable(fmea: Subject) -> Iterator[Flag]:
    """A machinery function has no measurable requirement."""
    for function, records in _functions(fmea):
        texts = [each.fields.get(name, "") for each in records for name in ("function", "requirement", "specification")]
        if not any(map(str.isdigit, "".join(texts))):
            yield Flag(function, "Its requirement has no figure.")
