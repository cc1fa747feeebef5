"""A machine's reliability as subsystems in series, and the losses that its failures cause."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from fmeagraph.graph.refs import row_ref
from fmeagraph.graph.rows import rows_of
from fmeagraph.model.documents import Document, Kind
from fmeagraph.model.errors import BadInput
from fmeagraph.model.fields import item_path
from fmeagraph.model.identity import key
from fmeagraph.model.ratings import SAFETY
from fmeagraph.model.results import Machine, Ref, Row, Subsystem
from fmeagraph.risk.rating import hours_in
from fmeagraph.store import Store
from fmeagraph.text.phrases import class_of, classes
from fmeagraph.text.placeholders import is_placeholder

__all__ = ["losses_of", "machine"]

_UNSAID = "not stated"
_THOUSANDS_OR_FRACTION = re.compile(r"[1-9]\d{0,2}\.\d{3}(?!\d)")


def losses_of(row: Row) -> list[str]:
    """A row's losses: those that its Loss cell names, or else those that its severity or its effects show."""
    if "loss" not in row.cells and (row.severity or 0) >= SAFETY:
        return ["safety"]
    texts = [row.cells["loss"]] if "loss" in row.cells else row.effects
    return list(dict.fromkeys(filter(None, (class_of(text, "losses") for text in texts)))) or [_UNSAID]


def _member(document: Document, fields: Mapping[str, str]) -> tuple[str, ...]:
    """Whose figures a row gives: the subsystem's, if the sheet has a column for those, and otherwise its item's."""
    path = item_path(fields)
    named = [
        text for name, text in fields.items() if "subsystem" in key(document.headings.get(name, "")) and text in path
    ]
    return tuple(path[: path.index(named[0]) + 1] if named else path) or (
        document.header.get("subject", document.name),
    )


def _figures(store: Store, document: Document, warnings: list[str]) -> dict[tuple[str, ...], dict[str, float]]:
    members: dict[tuple[str, ...], dict[str, float]] = defaultdict(dict)
    for record in store.records(document.id).values():
        path = _member(document, record.fields)
        known = members[path] if record.fields else {}
        for name, worse in (("mtbf", min), ("mttr", max)):
            if is_placeholder(typed := record.fields.get(name, "")):
                continue
            if name == "mtbf" and "mtbf" not in known and _THOUSANDS_OR_FRACTION.match(typed):
                warnings.append(f'Row {record.row}: the point in the MTBF "{typed}" was read as a decimal point.')
            if not (hours := hours_in(typed)):
                warnings.append(f'Row {record.row}: "{typed}" is not a time, so that {name.upper()} was left out.')
            elif known.setdefault(name, hours) != hours:
                known[name] = worse(known[name], hours)
                warnings.append(f"Row {record.row} gives {path[-1]} another {name.upper()}. The worse was taken.")
    return members


def _in_series(
    members: Mapping[tuple[str, ...], Mapping[str, float]], warnings: list[str]
) -> Iterator[tuple[str, ...]]:
    """An assembly's MTBF takes in its parts', so only the outermost counts."""
    rated = {path for path, figures in members.items() if "mtbf" in figures}
    for path in members:
        if not any(path[:depth] in rated for depth in range(1, len(path))):
            if path in rated:
                yield path
            elif rated and not any(each[: len(path)] == path for each in rated):
                warnings.append(f"{path[-1]} has no MTBF, so the machine is less reliable than is shown.")


def _losses(rows: Sequence[Row]) -> dict[str, tuple[Ref, ...]]:
    found: dict[str, dict[str, Ref]] = {name: {} for name in (*classes("losses"), _UNSAID)}
    for row in rows:
        for name in losses_of(row) if row.mode and not row.draft else ():
            found[name].setdefault(row_ref(row).id, row_ref(row))
    return {name: tuple(modes.values()) for name, modes in found.items()}


def machine(store: Store, document: Document, hours: float | None) -> Machine:
    """R(t) = exp(-t / MTBF) for each subsystem over some hours, the weakest first, and their product."""
    if document.kind is not Kind.MACHINERY:
        raise BadInput(
            f"{document.name} is a {document.kind.label}. If it is a machine's, import it with --kind machinery."
        )
    if hours is not None and not 0 < hours < math.inf:
        raise BadInput("--hours must be above zero.")
    warnings: list[str] = []
    members = _figures(store, document, warnings)

    def subsystem(name: str, mtbf: float, mttr: float | None) -> Subsystem:
        return Subsystem(
            name, mtbf, mttr, math.exp(-hours / mtbf) if hours else None, mtbf / (mtbf + mttr) if mttr else None
        )

    parts = [
        subsystem(path[-1], members[path]["mtbf"], members[path].get("mttr")) for path in _in_series(members, warnings)
    ]
    parts.sort(key=lambda each: each.mtbf)
    whole = None
    if parts:
        mtbf = 1 / sum(1 / each.mtbf for each in parts)
        # Each subsystem's repair counts as often as it fails.
        mttr = mtbf * sum((each.mttr or 0) / each.mtbf for each in parts) if all(each.mttr for each in parts) else None
        whole = subsystem(document.header.get("subject", document.name), mtbf, mttr)
    weakest = parts[0].name if parts else None
    return Machine(document.id, hours, whole, tuple(parts), weakest, _losses(rows_of(store, document)), tuple(warnings))
