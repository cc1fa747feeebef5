"""Converts an MSR net into the rows of an AIAG-VDA form.

A fault with both causes and effects becomes a mode, with a row for each cause. ``higher_path`` and ``lower_path`` name
the items of the effect and the cause. This makes a fault one node in all its roles, and preserves the net.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

from fmeagraph.ingest.formats.msr.net import Fault, Function, Net, Path, Stage, highest_rating
from fmeagraph.ingest.read_result import Reading
from fmeagraph.ingest.sheets import CellBudget, NotAWorksheet
from fmeagraph.model.documents import Record
from fmeagraph.model.entries import split_causes, split_entries
from fmeagraph.model.ratings import parse_rating
from fmeagraph.model.registry import Kind

__all__ = ["reading_of"]

_Cells = dict[str, str]

_NO_ELEMENT = ("No structure element",)

_LIST_MARK = re.compile(r"\s*(?:[\n;；、•▪■●]|, | / )\s*")

# Columns that are kept with a row, but have no meaning in the graph.
_IDS, _OWN_SEVERITY = "MSR IDs", "Mode's own severity"
_EFFECT_FUNCTION, _CAUSE_FUNCTION = "Function that the effect fails", "Function that the cause fails"
_EXTRA = (_IDS, _OWN_SEVERITY, _EFFECT_FUNCTION, _CAUSE_FUNCTION)


def reading_of(net: Net, kind: Kind) -> Reading:
    """Convert the net to a document. Rows are numbered from 1, in the order of the structure."""
    tops = [path[0] for path in net.paths.values() if len(path) == 1]
    reading = Reading(kind, {"subject": tops[0]} if len(tops) == 1 else {}, {}, [""], warnings=net.warnings)
    if len(net.languages) > 1:
        first, *others = (language for language, _ in net.languages.most_common())
        reading.warnings.append(f"names were read in {first}, and in {', '.join(others)} only where {first} has none.")
    for fault in filter(_exceeds_its_effects, net.faults.values()):
        reading.warnings.append(
            f'"{fault.text}" is rated S {fault.severity}, above all its effects. A trace shows only their severity.'
        )
    order = {path: index for index, path in enumerate(net.paths.values())}
    for path, cells in sorted(_RowBuilder(net).rows, key=lambda row: order.get(row[0], -1)):
        if kind is Kind.PROCESS and path and not cells and len(path) != 2:
            continue  # Only the elements at the second level are steps.
        cells = {name: text for name, text in _with_element(path, cells, kind).items() if text}
        extra = {name: cells.pop(name) for name in _EXTRA if name in cells}
        reading.records.append(Record("", len(reading.records) + 1, cells, extra))
        reading.cells["", len(reading.records)] = {}
    if not reading.records:
        raise NotAWorksheet("it is MSR FMEA XML, but has no structure element, function or fault")
    modes = filter(_is_mode, net.faults.values())
    if kind is Kind.PROCESS and any(cause.causes for mode in modes for cause in mode.causes):
        reading.warnings.append(
            "its failure net has more than three levels, and a PFMEA's rows can store only three. "
            "A trace may stop short until the levels are joined with: fmeagraph link add"
        )
    return reading


def _with_element(path: Path, cells: _Cells, kind: Kind) -> _Cells:
    """Add the row's structure element to its cells. In a PFMEA, this is the step, and all the failures belong to it."""
    names = ("step", "item") if kind is Kind.PROCESS else ("item", "higher_item")
    levels = {f"level_{depth}": name for depth, name in enumerate(path[:-2], 1)}
    if kind is Kind.PROCESS:
        lower = cells.get("lower_item") or cells.get("lower_path", "").rpartition("\n")[2]
        cells = cells | {"higher_path": "", "lower_path": "", "lower_item": lower}
    return levels | dict(zip(names, reversed(path), strict=False)) | cells


def _join_entries(texts: Iterable[str]) -> str:
    """Join texts into one cell, so that each is parsed as one entry.

    Punctuation does not affect a failure's identity.
    """
    entries = tuple(dict.fromkeys(texts))
    if split_entries(plain := "\n".join(entries)) == entries:
        return plain
    commas = str.maketrans(dict.fromkeys(";；•▪■●", ","))
    return "\n".join(f"• {each.translate(commas).rstrip(':：')}" for each in entries)


def _one_cause(text: str) -> str:
    """Change the punctuation of a fault's name, so that it is parsed as one cause."""
    if len(split_causes(text)) == 1:
        return text
    return _LIST_MARK.sub(" - ", text).strip(" -")


def _risk(stages: Sequence[Stage]) -> _Cells:
    """Return the cells for ratings, controls and actions.

    The first stage is the risk analysis, the rest optimisation.
    """
    if not stages:
        return {}
    first, *later = stages
    actions = [task for stage in later for task in (*stage.preventing, *stage.detecting)]
    cells = {
        "occurrence": first.occurrence,
        "detection": first.detection,
        "prevention": _join_entries(task.text for task in first.preventing),
        "detection_control": _join_entries(task.text for task in first.detecting),
        "prevention_action": _join_entries(task.text for stage in later for task in stage.preventing),
        "detection_action": _join_entries(task.text for stage in later for task in stage.detecting),
        "target_date": "\n".join(sorted({task.due for task in actions} - {""})),
        "status": "\n".join(dict.fromkeys(task.status for task in actions if task.status)),
    }
    for stage in later:
        revised = {"revised_occurrence": stage.occurrence, "revised_detection": stage.detection}
        cells |= {name: text for name, text in revised.items() if text}
    return cells


def _is_mode(fault: Fault) -> bool:
    """Return whether a fault is a mode with causes.

    An unrated fault below the top level is not an end effect, even if it has no effects: its chain stops short.
    """
    return bool(fault.causes and (fault.effects or (len(fault.path) > 1 and not fault.severity)))


def _exceeds_its_effects(fault: Fault) -> bool:
    """Return whether a fault's own severity is higher than that of all its effects."""
    reached = parse_rating(highest_rating(each.effective_severity for each in fault.effects))
    return reached is not None and (parse_rating(fault.severity) or 0) > reached


class _RowBuilder:
    """Builds ``rows``: the structure element and the other cells of each row."""

    def __init__(self, net: Net) -> None:
        self.rows: list[tuple[Path, _Cells]] = []
        self._budget = CellBudget()
        self._supports: set[tuple[Function, Function]] = set()
        self._named: set[Function] = set()
        tops = [path for path in net.paths.values() if len(path) == 1]
        self._default_path = tops[0] if len(tops) == 1 else _NO_ELEMENT
        for fault in net.faults.values():
            for cells in self._of_fault(fault):
                self._add(fault.path, cells)
        # Add rows for the functions, function links and structure elements that no failure's row includes.
        for function in net.functions.values():
            for higher in (each for each in function.supports if (function, each) not in self._supports):
                self._add(function.path, self._function(function) | self._higher(function, higher))
        for function in (each for each in net.functions.values() if each not in self._named):
            self._add(function.path, self._function(function))
        shown = {path[:depth] for path, _ in self.rows for depth in range(len(path) + 1)}
        shown |= {(*path, cells["lower_item"]) for path, cells in self.rows if "lower_item" in cells}
        self.rows += [(path, {}) for path in net.paths.values() if path not in shown]

    def _add(self, path: Path, cells: _Cells) -> None:
        self._budget.spend(len(path) + len(cells) + sum(map(len, cells.values())) // 20)
        self.rows.append((path or self._default_path, cells))

    def _path(self, path: Path) -> str:
        return "\n".join(path or self._default_path)

    def _function(self, function: Function) -> _Cells:
        self._named.add(function)
        return {"function": function.text}

    def _higher(self, function: Function, higher: Function) -> _Cells:
        self._supports.add((function, higher))
        self._named.add(higher)
        return {"higher_function": higher.text, "higher_path": self._path(higher.path)}

    def _of_fault(self, fault: Fault) -> Iterator[_Cells]:
        """Yield the rows in which a fault is the mode."""
        if _is_mode(fault):
            for above in self._effect_cells(fault, fault.effects):
                for cause in fault.causes:
                    yield self._mode(fault) | above | self._cause(fault, cause) | {_IDS: f"{fault.id} {cause.id}"}
        # Ratings and controls go on the rows where a fault is a cause. If there is no such row, it needs its own.
        needs_own_row = not any(map(_is_mode, fault.effects)) and (fault.stages or not (fault.causes or fault.effects))
        direct = [] if fault.causes else [each for each in fault.effects if not _is_mode(each)]
        if needs_own_row or direct:
            for above in self._effect_cells(fault, direct or fault.effects):
                yield self._mode(fault) | above | _risk(fault.stages) | {_IDS: fault.id}

    def _mode(self, fault: Fault) -> _Cells:
        return (self._function(fault.functions[0]) if fault.functions else {}) | {"mode": fault.text}

    def _effect_cells(self, mode: Fault, effects: Sequence[Fault]) -> Iterator[_Cells]:
        """Yield the effect cells: one set for each function and severity among the effects."""
        groups: dict[Function | None, list[Fault]] = {}
        for effect in effects:
            groups.setdefault(next(iter(effect.functions), None), []).append(effect)
        if not groups:
            yield {"severity": mode.severity}
        for function, group in groups.items():
            # A row has one severity, so effects that are rated differently get rows of their own.
            for severity in dict.fromkeys(each.effective_severity for each in group):
                texts = _join_entries(each.text for each in group if each.effective_severity == severity)
                cells = {"effect": texts, "higher_path": self._path(group[0].path)}
                cells["severity"] = severity or mode.severity
                if mode.severity != cells["severity"]:
                    cells[_OWN_SEVERITY] = mode.severity
                if function and mode.functions and function in mode.functions[0].supports:
                    cells |= self._higher(mode.functions[0], function)
                elif function:
                    cells[_EFFECT_FUNCTION] = function.text
                yield cells

    def _cause(self, mode: Fault, cause: Fault) -> _Cells:
        cells = {"cause": _one_cause(cause.text)} | _risk(cause.stages)
        if mode.path and cause.path[:-1] == mode.path:
            cells["lower_item"] = cause.path[-1]
        elif cause.path != mode.path:
            cells["lower_path"] = self._path(cause.path)
        if cause.functions and mode.functions and mode.functions[0] in cause.functions[0].supports:
            self._supports.add((cause.functions[0], mode.functions[0]))
            self._named.add(cause.functions[0])
            cells["lower_function"] = cause.functions[0].text
        elif cause.functions:
            cells[_CAUSE_FUNCTION] = cause.functions[0].text
        return cells
