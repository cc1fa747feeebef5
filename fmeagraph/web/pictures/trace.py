"""Builds the diagram of a trace."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from fmeagraph import Branch, Trace
from fmeagraph.model.graph import Role
from fmeagraph.model.locations import sheet_name
from fmeagraph.web.pictures.layers import layered
from fmeagraph.web.pictures.picture import MAX_BOXES, Box, Look, Picture
from fmeagraph.web.rendering import row_address
from fmeagraph.web.views.likely_paths import LikelyPath, unconfirmed_paths

__all__ = ["trace_picture"]

_LIKELY_PATHS = 4
_SAFETY_SEVERITIES = (9, 10)
_CAUSE_DISTANCE_FACTOR = 3  # Effects matter more than causes, so causes are hidden first.
_LIKELY_DISTANCE = 1000  # Added for a likely box, so that it is hidden before any confirmed box.


def trace_picture(traces: Sequence[Trace]) -> Picture:
    """Lay out causes on the left and end effects on the right. If there are too many, keep those near the start."""
    graph = _TraceGraph()
    for trace in traces:
        graph.add_tree(trace)
    for trace in traces:
        for path in unconfirmed_paths(trace, _LIKELY_PATHS).paths:
            graph.add_likely(path, trace.down)
    kept = set(sorted(graph.boxes, key=graph.distances.__getitem__)[:MAX_BOXES])
    hidden_neighbours = Counter(ends.pop() for pair in graph.edges if len(ends := kept.intersection(pair)) == 1)
    for id_, count in hidden_neighbours.items():
        graph.boxes[id_].verdict = f"{graph.boxes[id_].verdict} +{count} hidden".strip()
    picture = layered(
        [box for id_, box in graph.boxes.items() if id_ in kept],
        {pair: style for pair, style in graph.edges.items() if kept.issuperset(pair)},
    )
    picture.hidden = len(graph.boxes) - len(kept)
    return picture


def _box(branch: Branch, down: bool) -> Box:
    # A linked failure has several names. Prefer the one from the FMEA that analyses it as a mode.
    ref = next((ref for ref in branch.refs if ref.role == Role.MODE), branch.refs[0])
    rated_end = bool(branch.end and not down and branch.reaches)
    notes = []
    if rated_end:
        notes.append(f"S {branch.reaches}")
    if branch.stops_short:
        notes.append("stops short")
    lane = sheet_name(ref.file, ref.sheet)
    return Box(ref.id, ref.text, ref.item, lane, _look(branch, rated_end), row_address(ref), ", ".join(notes))


def _look(branch: Branch, rated_end: bool) -> Look:
    if branch.depth == 0:
        return Look.START
    if branch.stops_short:
        return Look.STOPS_SHORT
    if not rated_end:
        return Look.PLAIN
    return Look.SAFETY if branch.reaches in _SAFETY_SEVERITIES else Look.END


class _TraceGraph:
    """The boxes and arrows of some traces. The boxes with the greatest distance from the start are hidden first."""

    def __init__(self) -> None:
        self.boxes: dict[str, Box] = {}
        self.distances: dict[str, int] = {}
        self.edges: dict[tuple[str, str], dict[str, Any]] = {}
        self._box_of: dict[str, str] = {}

    def add_tree(self, trace: Trace) -> None:
        path: list[str] = []
        for branch in trace.tree:
            box = _box(branch, trace.down)
            id_ = next((self._box_of[ref.id] for ref in branch.refs if ref.id in self._box_of), box.id)
            self._box_of |= {ref.id: id_ for ref in branch.refs if ref.id not in self._box_of}
            self._add_box(id_, box, branch.depth * _CAUSE_DISTANCE_FACTOR if trace.down else branch.depth)
            path[branch.depth :] = [id_]
            if branch.depth:
                self._add_edge(path[-2], id_, trace.down, branch.suggested, "and" if branch.needs else "")

    def add_likely(self, path: LikelyPath, down: bool) -> None:
        last = self._box_of[path.origin.id]
        for depth, step in enumerate(path.steps):
            ref = step.ref
            id_ = self._box_of.setdefault(ref.id, last if step.same and not step.link else ref.id)
            box = Box(id_, ref.text, ref.item, sheet_name(ref.file, ref.sheet), Look.LIKELY, row_address(ref))
            self._add_box(id_, box, _LIKELY_DISTANCE + depth)
            self._add_edge(last, id_, down, bool(step.link), "")
            last = id_
        end = self.boxes[last]
        if end.look is Look.LIKELY and path.end.severity and not down:
            end.verdict = f"would be S {path.end.severity}"

    def _add_box(self, id_: str, box: Box, distance: int) -> None:
        self.boxes.setdefault(id_, box)
        self.distances.setdefault(id_, distance)

    def _add_edge(self, near: str, far: str, down: bool, dashes: bool, label: str) -> None:
        if near != far:
            self.edges.setdefault((far, near) if down else (near, far), {"dashes": dashes, "label": label})
