"""Calculates a machine's reliability from its subsystems in series, and groups its failure modes by loss."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from fmeagraph.graph.refs import row_ref
from fmeagraph.graph.rows import rows_of
from fmeagraph.model.documents import Document
from fmeagraph.model.errors import BadInput
from fmeagraph.model.fields import item_path
from fmeagraph.model.identity import key
from fmeagraph.model.ratings import SAFETY
from fmeagraph.model.registry import Kind
from fmeagraph.model.results import Machine, Ref, Row, Subsystem
from fmeagraph.risk.rating import parse_hours
from fmeagraph.store import Store
from fmeagraph.text.phrases import class_of, classes
from fmeagraph.text.placeholders import is_placeholder

__all__ = ["losses_of", "machine"]

_NOT_STATED = "not stated"
_THOUSANDS_OR_FRACTION = re.compile(r"[1-9]\d{0,2}\.\d{3}(?!\d)")


def losses_of(row: Row) -> list[str]:
    """Return the losses in a row's Loss cell. If it has none, infer them from the severity or the effects."""
    if "loss" not in row.cells and (row.severity or 0) >= SAFETY:
        return ["safety"]
    texts = [row.cells["loss"]] if "loss" in row.cells else row.effects
    return list(dict.fromkeys(filter(None, (class_of(text, "losses") for text in texts)))) or [_NOT_STATED]


def _subsystem_path(document: Document, fields: Mapping[str, str]) -> tuple[str, ...]:
    """Return the path that a row's MTBF and MTTR apply to: its subsystem if that has a column, or else its item."""
    path = item_path(fields)
    named = [
        text for name, text in fields.items() if "subsystem" in key(document.headings.get(name, "")) and text in path
    ]
    return tuple(path[: path.index(named[0]) + 1] if named else path) or (
        document.header.get("subject", document.name),
    )


def _read_mtbf_and_mttr(
    store: Store, document: Document, warnings: list[str]
) -> dict[tuple[str, ...], dict[str, float]]:
    """Return the MTBF and MTTR of each subsystem in hours. Append any problems to ``warnings``."""
    figures_by_path: dict[tuple[str, ...], dict[str, float]] = defaultdict(dict)
    for record in store.records(document.id).values():
        path = _subsystem_path(document, record.fields)
        known = figures_by_path[path] if record.fields else {}
        for name, worse in (("mtbf", min), ("mttr", max)):
            if is_placeholder(typed := record.fields.get(name, "")):
                continue
            if name == "mtbf" and "mtbf" not in known and _THOUSANDS_OR_FRACTION.match(typed):
                warnings.append(f'Row {record.row}: the point in the MTBF "{typed}" was read as a decimal point.')
            if not (hours := parse_hours(typed)):
                warnings.append(f'Row {record.row}: "{typed}" is not a time, so that {name.upper()} was skipped.')
            elif known.setdefault(name, hours) != hours:
                known[name] = worse(known[name], hours)
                warnings.append(f"Row {record.row} gives {path[-1]} another {name.upper()}. The worse value was used.")
    return figures_by_path


def _in_series(
    figures_by_path: Mapping[tuple[str, ...], Mapping[str, float]], warnings: list[str]
) -> Iterator[tuple[str, ...]]:
    """Yield the outermost subsystems that have an MTBF. An assembly's MTBF already includes its parts."""
    rated = {path for path, figures in figures_by_path.items() if "mtbf" in figures}
    for path in figures_by_path:
        if not any(path[:depth] in rated for depth in range(1, len(path))):
            if path in rated:
                yield path
            elif rated and not any(each[: len(path)] == path for each in rated):
                warnings.append(f"{path[-1]} has no MTBF, so the machine is less reliable than is shown.")


def _modes_by_loss(rows: Sequence[Row]) -> dict[str, tuple[Ref, ...]]:
    found: dict[str, dict[str, Ref]] = {name: {} for name in (*classes("losses"), _NOT_STATED)}
    for row in rows:
        if row.mode and not row.draft:
            for name in losses_of(row):
                found[name].setdefault(row_ref(row).id, row_ref(row))
    return {name: tuple(modes.values()) for name, modes in found.items()}


def machine(store: Store, document: Document, hours: float | None) -> Machine:
    """Return R(t) = exp(-t / MTBF) over ``hours`` for each subsystem, weakest first, and for the whole machine."""
    if document.kind is not Kind.MACHINERY:
        raise BadInput(
            f"{document.name} is a {document.kind.label}. If it is a machinery FMEA, import it with --kind machinery."
        )
    if hours is not None and not 0 < hours < math.inf:
        raise BadInput("--hours must be above zero.")
    warnings: list[str] = []
    figures_by_path = _read_mtbf_and_mttr(store, document, warnings)

    def subsystem(name: str, mtbf: float, mttr: float | None) -> Subsystem:
        return Subsystem(
            name, mtbf, mttr, math.exp(-hours / mtbf) if hours else None, mtbf / (mtbf + mttr) if mttr else None
        )

    parts = [
        subsystem(path[-1], figures_by_path[path]["mtbf"], figures_by_path[path].get("mttr"))
        for path in _in_series(figures_by_path, warnings)
    ]
    parts.sort(key=lambda each: each.mtbf)
    whole = None
    if parts:
        mtbf = 1 / sum(1 / each.mtbf for each in parts)
        # Weight each subsystem's repair time by its failure rate.
        mttr = mtbf * sum((each.mttr or 0) / each.mtbf for each in parts) if all(each.mttr for each in parts) else None
        whole = subsystem(document.header.get("subject", document.name), mtbf, mttr)
    weakest = parts[0].name if parts else None
    return Machine(
        document.id, hours, whole, tuple(parts), weakest, _modes_by_loss(rows_of(store, document)), tuple(warnings)
    )
