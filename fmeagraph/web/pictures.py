"""Where each box of a picture goes. The browser only draws them, and as text on a canvas they are never markup."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from statistics import fmean, median
from typing import Any

import networkx

from fmeagraph import Branch, Connection, ItemTree, Ref, Trace
from fmeagraph.model.locations import sheet_name
from fmeagraph.web.rendering import row_address
from fmeagraph.web.views.continuation import LikelyPath, continuation

__all__ = ["Box", "Picture", "block_picture", "layered", "trace_picture"]

_WIDTH, _ACROSS, _DOWN, _LANE_GAP = 1150, 204, 92, 32
_HALF_A_BOX = 82
_MOST_BOXES = 60
_LIKELY_PATHS = 4
_FOLDED_FIRST = 1000  # Added to the depth of a likely box, so that it never takes a confirmed one's room.


@dataclass
class Box:
    """``look`` is ``plain``, ``start``, ``end``, ``grave``, ``short``, ``likely`` or ``outside``."""

    id: str
    text: str
    note: str = ""
    lane: str = ""
    look: str = "plain"
    href: str = ""
    verdict: str = ""


@dataclass
class Picture:
    """``edges`` run straight, and ``routes`` through their points. ``hidden`` counts the boxes folded away."""

    nodes: list[dict[str, Any]] = field(default_factory=list)
    edges: list[dict[str, Any]] = field(default_factory=list)
    routes: list[dict[str, Any]] = field(default_factory=list)
    lanes: list[dict[str, Any]] = field(default_factory=list)
    hidden: int = 0

    def place(self, box: Box, x: float, y: float) -> None:
        self.nodes.append(asdict(box) | {"x": x, "y": y})

    def frame(self, label: str, top: float, bottom: float, left: float, right: float, *, dashed: bool = False) -> None:
        self.lanes.append(
            {"label": label, "top": top, "bottom": bottom, "left": left, "right": right, "dashed": dashed}
        )


def _from_the_right(graph: "networkx.DiGraph[str]", column: Mapping[str, int]) -> Iterator[str]:
    """Each box, followed by those that lead to it. In this order few arrows cross."""
    seen: set[str] = set()
    waiting = sorted(graph, key=lambda id_: -column[id_])[::-1]
    while waiting:
        if (id_ := waiting.pop()) not in seen:
            seen.add(id_)
            waiting += list(graph.predecessors(id_))[::-1]
            yield id_


def _rows(ids: Sequence[str], graph: "networkx.DiGraph[str]", column: Mapping[str, int]) -> dict[str, float]:
    """Within one lane, a box stands level with the middle of what leads to it, if there is room."""
    rows: dict[str, float] = {}
    free: dict[int, float] = defaultdict(float)
    for id_ in sorted(ids, key=column.__getitem__):
        before = [rows[each] for each in graph.predecessors(id_) if each in rows]
        rows[id_] = max(free[column[id_]], int(median(before)) if before else 0)
        free[column[id_]] = rows[id_] + 1
    return rows


def _route(start: tuple[float, float], end: tuple[float, float], across: float) -> list[tuple[float, float]]:
    """An arrow keeps to the gaps between boxes. One that ran behind a box would seem to come from it."""
    (x, y), (to_x, to_y) = start, end
    leaves, arrives, gutter = (x + _HALF_A_BOX, y), (to_x - _HALF_A_BOX, to_y), across - 2 * _HALF_A_BOX
    if round((to_x - x) / across) == 1:
        return [leaves, arrives]
    gap = y + (_DOWN / 2 if to_y > y else -_DOWN / 2)
    return [leaves, (leaves[0] + gutter * (to_x > x), gap), (arrives[0] - gutter * (to_x > x), gap), arrives]


def _height(lane: Sequence[Box], column: Mapping[str, int]) -> tuple[int, float]:
    """A lane nearer to the end effects stands higher. A chain that stops short is no nearer for having ended."""
    columns = [column[box.id] for box in lane if box.look != "short"] or [column[box.id] - 1 for box in lane]
    return max(columns), fmean(columns)


def _lanes_under(boxes: Sequence[Box], edges: Iterable[tuple[str, str]]) -> dict[str, int]:
    """Count the lanes that lead to each lane, so that an FMEA is drawn above those that stand under it."""
    lane = {box.id: box.lane for box in boxes}
    graph: networkx.DiGraph[str] = networkx.DiGraph()
    graph.add_nodes_from(lane.values())
    graph.add_edges_from((lane[one], lane[other]) for one, other in edges)
    return {name: len(networkx.ancestors(graph, name)) for name in graph}


def layered(boxes: Sequence[Box], edges: Mapping[tuple[str, str], dict[str, Any]]) -> Picture:
    """Left to right along the edges, in a band for each lane."""
    graph: networkx.DiGraph[str] = networkx.DiGraph()
    graph.add_nodes_from(box.id for box in boxes)
    graph.add_edges_from(edges)
    cycles = networkx.condensation(graph)
    # Counted from the right, so that a cause stands just before what it leads to.
    depths = {
        part: -depth for depth, parts in enumerate(networkx.topological_generations(cycles.reverse())) for part in parts
    }
    column = {id_: depths[part] for id_, part in cycles.graph["mapping"].items()}
    lanes: dict[str, list[Box]] = defaultdict(list)
    order = {id_: index for index, id_ in enumerate(_from_the_right(graph, column))}
    for box in sorted(boxes, key=lambda box: order[box.id]):
        lanes[box.lane].append(box)
    picture, top, first = Picture(), 0.0, min(column.values(), default=0)
    across = min(max(_WIDTH / (1 - first), _ACROSS), 2 * _ACROSS)
    under = _lanes_under(boxes, edges)
    for name, own in sorted(lanes.items(), key=lambda lane: (under[lane[0]], _height(lane[1], column)), reverse=True):
        rows = _rows([box.id for box in own], graph, column)
        for box in own:
            picture.place(box, column[box.id] * across, top + (rows[box.id] + 0.5) * _DOWN)
        bottom = top + (max(rows.values()) + 1) * _DOWN
        if name:
            picture.frame(name, top - 22, bottom + 4, (first - 0.5) * across, 0.5 * across)
        top = bottom + _LANE_GAP
    at = {node["id"]: (node["x"], node["y"]) for node in picture.nodes}
    picture.routes = [{"points": _route(at[one], at[other], across), **look} for (one, other), look in edges.items()]
    return picture


def _own(branch: Branch) -> Ref:
    """Of a failure's names, the one in the FMEA that analyses it as a mode."""
    return next((ref for ref in branch.refs if ref.role == "mode"), branch.refs[0])


def _box(branch: Branch, down: bool) -> Box:
    ref = _own(branch)
    severity = f"S {branch.reaches}" if branch.end and not down and branch.reaches else ""
    verdict = ", ".join(filter(None, (severity, "stops short" * bool(branch.stops_short))))
    end = "grave" if branch.reaches in (9, 10) else "end"
    look = "start" if branch.depth == 0 else "short" if branch.stops_short else end if severity else "plain"
    return Box(ref.id, ref.text, ref.item, sheet_name(ref.file, ref.sheet), look, row_address(ref), verdict)


class _Net:
    """The boxes and arrows of some traces. Each box has a rank: the highest are folded away first."""

    def __init__(self) -> None:
        self.boxes: dict[str, tuple[int, Box]] = {}
        self.edges: dict[tuple[str, str], dict[str, Any]] = {}
        self._box_of: dict[str, str] = {}

    def add_tree(self, trace: Trace) -> None:
        path: list[str] = []
        for branch in trace.tree:
            box = _box(branch, trace.down)
            id_ = next((self._box_of[ref.id] for ref in branch.refs if ref.id in self._box_of), box.id)
            self._box_of |= {ref.id: id_ for ref in branch.refs if ref.id not in self._box_of}
            # What lies above is what matters most, so it is folded last.
            self.boxes.setdefault(id_, (branch.depth * (3 if trace.down else 1), box))
            path[branch.depth :] = [id_]
            if branch.depth:
                self._join(path[-2], id_, trace.down, branch.suggested, "and" * bool(branch.needs))

    def add_likely(self, path: LikelyPath, down: bool) -> None:
        last = self._box_of[path.origin.id]
        for depth, step in enumerate(path.steps):
            ref = step.ref
            id_ = self._box_of.setdefault(ref.id, last if step.same and not step.link else ref.id)
            box = Box(id_, ref.text, ref.item, sheet_name(ref.file, ref.sheet), "likely", row_address(ref))
            self.boxes.setdefault(id_, (_FOLDED_FIRST + depth, box))
            self._join(last, id_, down, bool(step.link), "")
            last = id_
        end = self.boxes[last][1]
        if end.look == "likely" and path.end.severity and not down:
            end.verdict = f"would be S {path.end.severity}"

    def _join(self, near: str, far: str, down: bool, dashes: bool, label: str) -> None:
        if near != far:
            self.edges.setdefault((far, near) if down else (near, far), {"dashes": dashes, "label": label})


def trace_picture(traces: Sequence[Trace]) -> Picture:
    """Put causes on the left and end effects on the right. Of a large net, what is nearest to the start is kept."""
    net = _Net()
    for trace in traces:
        net.add_tree(trace)
    for trace in traces:
        for path in continuation(trace, _LIKELY_PATHS).paths:
            net.add_likely(path, trace.down)
    boxes, edges = net.boxes, net.edges
    kept = set(sorted(boxes, key=lambda id_: boxes[id_][0])[:_MOST_BOXES])
    folded: dict[str, int] = defaultdict(int)
    for pair in edges:
        if len(shown := kept.intersection(pair)) == 1:
            folded[shown.pop()] += 1
    for id_, count in folded.items():
        boxes[id_][1].verdict = f"{boxes[id_][1].verdict} +{count} hidden".strip()
    picture = layered(
        [box for id_, (_, box) in boxes.items() if id_ in kept], {p: e for p, e in edges.items() if kept.issuperset(p)}
    )
    picture.hidden = len(boxes) - len(kept)
    return picture


def block_picture(tree: Sequence[ItemTree], connections: Iterable[Connection]) -> Picture:
    """An item's parts inside its boundary, and their neighbours outside it."""
    parts = [each for each in tree if each.depth == 1] or list(tree[:1])
    holder, current = {}, tree[0].id
    for each in tree:
        current = each.id if each.depth == 1 else current
        holder[each.id] = current
    names = {each.id: each.name for each in parts[:_MOST_BOXES]}
    outside: dict[str, str] = {}
    joins: dict[tuple[str, str], list[Connection]] = defaultdict(list)
    for join in connections:
        ends = [(holder.get(id_, id_), name) for id_, name in ((join.item_id, join.item), (join.other_id, join.other))]
        if ends[0][0] != ends[1][0] and (join.item_id in holder or join.other_id in holder):
            joins[ends[0][0], ends[1][0]].append(join)
            for id_, name in ends:
                (names if id_ in holder else outside).setdefault(id_, name)
    picture = Picture(hidden=sum(each.id not in names for each in parts))
    graph: networkx.Graph[str] = networkx.Graph(list(joins))
    graph.add_nodes_from(names)
    # Neighbours stand side by side round a ring, so that few lines cross.
    ring = [id_ for id_ in networkx.dfs_preorder_nodes(graph) if id_ in names]
    radius = max(len(ring) * 30, 90) * (len(ring) > 1)
    angles = {id_: 2 * math.pi * index / len(ring) for index, id_ in enumerate(ring)}
    for id_, angle in angles.items():
        picture.place(
            Box(id_, names[id_], href=f"/items/{id_}"),
            -1.6 * radius * math.cos(angle),
            -0.85 * radius * math.sin(angle),
        )
    wide, high = 1.6 * radius + 110, 0.85 * radius + 45
    picture.frame(f"Scope: {tree[0].name}", -high - 20, high, -wide, wide, dashed=True)
    rows: dict[bool, int] = defaultdict(int)
    for id_, name in outside.items():
        on_left = math.cos(angles[next(each for each in graph[id_] if each in angles)]) >= 0
        picture.place(
            Box(id_, name, look="outside", href=f"/items/{id_}"),
            (wide + 170) * (-1 if on_left else 1),
            (rows[on_left] + 1) // 2 * 80 * (-1) ** rows[on_left],
        )
        rows[on_left] += 1
    for (one, other), own in joins.items():
        loose = all((each.joined or "").lower() in ("no", "n", "false", "not joined") for each in own)
        label = "\n".join(dict.fromkeys(text for each in own for text in (each.type, each.attachment) if text))
        picture.edges.append({"from": one, "to": other, "label": label[:80], "dashes": loose})
    return picture
