"""Audit rules for failure chains that are incomplete or vague."""

from collections.abc import Iterator

from fmeagraph.audit.audited_document import AuditedDocument
from fmeagraph.audit.rules import ERROR, NOTE, WARNING, Flag, rule
from fmeagraph.graph.net import worst
from fmeagraph.graph.refs import row_ref
from fmeagraph.model.documents import Record
from fmeagraph.model.fields import item_path
from fmeagraph.model.identity import key, node_id
from fmeagraph.model.ratings import SAFETY, TEN_POINT
from fmeagraph.model.registry import FMEA_KINDS, Kind
from fmeagraph.model.results import Ref, Row
from fmeagraph.text.phrases import is_phrase
from fmeagraph.text.placeholders import is_pending, is_placeholder

_MACHINERY = {Kind.MACHINERY}


def _functions(fmea: AuditedDocument) -> Iterator[tuple[Ref, list[Record]]]:
    """Yield each function of each item or step, with its records."""
    found: dict[tuple[str, ...], list[Record]] = {}
    for record in fmea.records:
        if not is_placeholder(text := record.fields.get("function", "")):
            found.setdefault((key(text), *item_path(record.fields), record.fields.get("step", "")), []).append(record)
    for (*name, step), records in found.items():
        item = step or (name[-1] if name[1:] else "")
        id_ = node_id("u", fmea.document.id, *name, step)
        yield fmea.ref(id_, records[0].fields["function"], "function", item, records[0]), records


@rule(WARNING, "Add the ways in which the function can fail.")
def function_without_mode(fmea: AuditedDocument) -> Iterator[Flag]:
    """A function has no failure mode."""
    for function, records in _functions(fmea):
        if not any("mode" in record.fields for record in records):
            yield Flag(function, "It has no failure mode.")


@rule(WARNING, "Add the effects of the mode.", FMEA_KINDS)
def mode_without_effect(fmea: AuditedDocument) -> Iterator[Flag]:
    """A mode has no effect."""
    for rows in fmea.modes.values():
        if all(is_pending(text) for row in rows for text in row.effects):
            yield Flag(row_ref(rows[0]), "It has no effect.")


@rule(WARNING, "Add its causes.", FMEA_KINDS)
def mode_without_cause(fmea: AuditedDocument) -> Iterator[Flag]:
    """A mode has no cause, and a severity other than 1."""
    if fmea.modes and fmea.used_fields.isdisjoint(("cause", "mechanism", "root_cause")):
        yield Flag(fmea.document_ref, "There is no column for causes.")
        return
    for rows in fmea.modes.values():
        if all(is_placeholder(row.cause or "") for row in rows) and worst(row.severity for row in rows) != 1:
            yield Flag(row_ref(rows[0]), "It has no cause.")


@rule(NOTE, "A mode that nobody would notice needs no causes or controls.")
def needless_analysis(fmea: AuditedDocument) -> Iterator[Flag]:
    """A mode of severity 1 is analysed further."""
    if fmea.document.scale != TEN_POINT:
        return
    for rows in fmea.modes.values():
        if worst(row.severity for row in rows) == 1 and any(row.cause for row in rows):
            yield Flag(row_ref(rows[0]), "It is rated S 1, and still has causes.")


@rule(WARNING, "Describe exactly what goes wrong, so that it can be controlled.", FMEA_KINDS)
def vague_cause(fmea: AuditedDocument) -> Iterator[Flag]:
    """A cause is vague, such as "operator error"."""
    for row in fmea.rows:
        if row.cause and "root_cause" not in row.cells and is_phrase(row.cause, "vague"):
            yield Flag(row_ref(row, "cause"), "It does not describe what goes wrong.")


def _safety_modes(fmea: AuditedDocument) -> Iterator[list[Row]]:
    """Yield the rows of each mode with a severity of 9 or 10."""
    if fmea.document.scale != TEN_POINT:
        return
    for rows in fmea.modes.values():
        if (worst(row.severity for row in rows) or 0) >= SAFETY:
            yield rows


@rule(ERROR, "Classify it as OS, for operator safety.", _MACHINERY)
def safety_without_class(fmea: AuditedDocument) -> Iterator[Flag]:
    """A machinery mode of severity 9 or 10 is not classed OS."""
    symbols = fmea.context.symbols
    for rows in _safety_modes(fmea):
        if not any(symbols.is_operator_safety(row.classification or "") for row in rows):
            yield Flag(row_ref(rows[0]), "It concerns safety, but is not classed OS.")


@rule(WARNING, "Find the root cause behind the cause, and put it in the Root Cause column.", _MACHINERY)
def safety_without_root_cause(fmea: AuditedDocument) -> Iterator[Flag]:
    """A machinery mode of severity 9 or 10 has no root cause."""
    cause_column_is_root_cause = "root" in fmea.document.headings.get("cause", "").lower()
    for rows in _safety_modes(fmea):
        if all(
            is_placeholder(row.cells.get("cause" if cause_column_is_root_cause else "root_cause", "")) for row in rows
        ):
            yield Flag(row_ref(rows[0]), "It concerns safety, but has no root cause.")


@rule(WARNING, "Give the function a figure that can be measured.", _MACHINERY)
def function_not_measurable(fmea: AuditedDocument) -> Iterator[Flag]:
    """A machinery function has no measurable requirement."""
    for function, records in _functions(fmea):
        texts = [each.fields.get(name, "") for each in records for name in ("function", "requirement", "specification")]
        if not any(map(str.isdigit, "".join(texts))):
            yield Flag(function, "Its requirement has no figure.")
