"""Lays out a directed graph from left to right, with a horizontal lane for each FMEA."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from statistics import fmean, median
from typing import Any

import networkx

from fmeagraph.model.generations import generation_numbers
from fmeagraph.web.pictures.picture import Box, Look, Picture

__all__ = ["layered"]

# In pixels.
_WIDTH = 1150
_MIN_COLUMN_WIDTH = 204
_ROW_HEIGHT = 92
_LANE_GAP = 32
_HALF_BOX_WIDTH = 82


def layered(boxes: Sequence[Box], edges: Mapping[tuple[str, str], dict[str, Any]]) -> Picture:
    """Lay out the boxes so that the edges point from left to right, with a horizontal band for each lane."""
    graph: networkx.DiGraph[str] = networkx.DiGraph()
    graph.add_nodes_from(box.id for box in boxes)
    graph.add_edges_from(edges)
    column = _columns(graph)
    picture, top, first = Picture(), 0.0, min(column.values(), default=0)
    column_width = min(max(_WIDTH / (1 - first), _MIN_COLUMN_WIDTH), 2 * _MIN_COLUMN_WIDTH)
    for name, lane in _lanes_from_top(boxes, graph, column):
        rows = _rows([box.id for box in lane], graph, column)
        for box in lane:
            picture.place(box, column[box.id] * column_width, top + (rows[box.id] + 0.5) * _ROW_HEIGHT)
        bottom = top + (max(rows.values()) + 1) * _ROW_HEIGHT
        if name:
            picture.frame(name, top - 22, bottom + 4, (first - 0.5) * column_width, 0.5 * column_width)
        top = bottom + _LANE_GAP
    centre = {node["id"]: (node["x"], node["y"]) for node in picture.nodes}
    picture.routes = [
        {"points": _route(centre[start], centre[end], column_width), **style} for (start, end), style in edges.items()
    ]
    return picture


def _columns(graph: "networkx.DiGraph[str]") -> dict[str, int]:
    """Number the columns from 0 on the right down to the left, so that a cause is next to what it leads to."""
    return {id_: -number for id_, number in generation_numbers(graph, from_end=True).items()}


def _lanes_from_top(
    boxes: Sequence[Box], graph: "networkx.DiGraph[str]", column: Mapping[str, int]
) -> list[tuple[str, list[Box]]]:
    """Group the boxes by lane, and put each FMEA's lane above the lanes of the FMEAs under it."""
    order = {id_: index for index, id_ in enumerate(_depth_first_from_right(graph, column))}
    lanes: dict[str, list[Box]] = defaultdict(list)
    for box in sorted(boxes, key=lambda box: order[box.id]):
        lanes[box.lane].append(box)
    under = _count_lanes_under(boxes, graph.edges)
    return sorted(lanes.items(), key=lambda lane: (under[lane[0]], _height(lane[1], column)), reverse=True)


def _depth_first_from_right(graph: "networkx.DiGraph[str]", column: Mapping[str, int]) -> list[str]:
    """List each box, followed by the boxes that lead to it. In this order few arrows cross."""
    backwards: networkx.DiGraph[str] = networkx.DiGraph()
    backwards.add_nodes_from(sorted(graph, key=lambda id_: -column[id_]))
    backwards.add_edges_from((id_, before) for id_ in graph for before in graph.predecessors(id_))
    return list(networkx.dfs_preorder_nodes(backwards))


def _count_lanes_under(boxes: Sequence[Box], edges: Iterable[tuple[str, str]]) -> dict[str, int]:
    """Count the lanes that lead to each lane."""
    lane = {box.id: box.lane for box in boxes}
    graph: networkx.DiGraph[str] = networkx.DiGraph()
    graph.add_nodes_from(lane.values())
    graph.add_edges_from((lane[start], lane[end]) for start, end in edges)
    return {name: len(networkx.ancestors(graph, name)) for name in graph}


def _height(lane: Sequence[Box], column: Mapping[str, int]) -> tuple[int, float]:
    """Return a sort key that is higher for a lane nearer to the end effects.

    A chain that stops short ends in the last column too, but is not an end effect, so its box does not count.
    """
    columns = [column[box.id] for box in lane if box.look != Look.STOPS_SHORT] or [column[box.id] - 1 for box in lane]
    return max(columns), fmean(columns)


def _rows(ids: Sequence[str], graph: "networkx.DiGraph[str]", column: Mapping[str, int]) -> dict[str, float]:
    """Give each box of a lane a row: the median row of the boxes that lead to it, or else the next free row."""
    rows: dict[str, float] = {}
    free: dict[int, float] = defaultdict(float)
    for id_ in sorted(ids, key=column.__getitem__):
        before = [rows[each] for each in graph.predecessors(id_) if each in rows]
        rows[id_] = max(free[column[id_]], int(median(before)) if before else 0)
        free[column[id_]] = rows[id_] + 1
    return rows


def _route(start: tuple[float, float], end: tuple[float, float], column_width: float) -> list[tuple[float, float]]:
    """Return the points of an arrow. It runs between the boxes: behind a box, it would seem to start there."""
    (x, y), (to_x, to_y) = start, end
    leaves, arrives = (x + _HALF_BOX_WIDTH, y), (to_x - _HALF_BOX_WIDTH, to_y)
    if round((to_x - x) / column_width) == 1:
        return [leaves, arrives]
    gutter = column_width - 2 * _HALF_BOX_WIDTH if to_x > x else 0
    gap = y + (_ROW_HEIGHT / 2 if to_y > y else -_ROW_HEIGHT / 2)
    return [leaves, (leaves[0] + gutter, gap), (arrives[0] - gutter, gap), arrives]
