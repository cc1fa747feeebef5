"""Builds an item's block diagram: its parts, their neighbours and the interfaces between them."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import networkx

from fmeagraph import Connection, ItemTree
from fmeagraph.web.pictures.picture import MAX_BOXES, Box, Look, Picture

__all__ = ["block_picture"]

_NOT_JOINED = ("no", "n", "false", "not joined")
_MAX_LABEL_LENGTH = 80

# The parts are on an ellipse. Lengths are in pixels.
_RADIUS_PER_PART, _MIN_RADIUS = 30, 90
_STRETCH_X, _STRETCH_Y = 1.6, 0.85
_MARGIN_X, _MARGIN_Y = 110, 45
_NEIGHBOUR_DISTANCE, _NEIGHBOUR_SPACING = 170, 80


def block_picture(tree: Sequence[ItemTree], connections: Iterable[Connection]) -> Picture:
    """Lay out an item's parts inside its boundary, and their neighbours outside it."""
    parts = [each for each in tree if each.depth == 1] or list(tree[:1])
    block_of = _blocks(tree)
    inside = {each.id: each.name for each in parts[:MAX_BOXES]}
    outside: dict[str, str] = {}
    interfaces: dict[tuple[str, str], list[Connection]] = defaultdict(list)
    for each in connections:
        one, other = block_of.get(each.item_id, each.item_id), block_of.get(each.other_id, each.other_id)
        if one != other and (each.item_id in block_of or each.other_id in block_of):
            interfaces[one, other].append(each)
            for id_, name in ((one, each.item), (other, each.other)):
                (inside if id_ in block_of else outside).setdefault(id_, name)
    graph: networkx.Graph[str] = networkx.Graph(list(interfaces))
    graph.add_nodes_from(inside)
    picture = _place_blocks(graph, inside, outside, f"Scope: {tree[0].name}")
    picture.edges = [_edge(*pair, between) for pair, between in interfaces.items()]
    picture.hidden = sum(part.id not in inside for part in parts)
    return picture


def _blocks(tree: Sequence[ItemTree]) -> dict[str, str]:
    """Map each item to the block that shows it: the top-level part that contains it."""
    block_of, current = {}, tree[0].id
    for each in tree:
        if each.depth == 1:
            current = each.id
        block_of[each.id] = current
    return block_of


def _place_blocks(
    graph: "networkx.Graph[str]", inside: Mapping[str, str], outside: Mapping[str, str], label: str
) -> Picture:
    """Place the parts on a ring inside a frame, and each neighbour on the side nearest to its part."""
    picture = Picture()
    # Depth-first order puts connected parts next to each other, so that few lines cross.
    ring = [id_ for id_ in networkx.dfs_preorder_nodes(graph) if id_ in inside]
    radius = max(len(ring) * _RADIUS_PER_PART, _MIN_RADIUS) if len(ring) > 1 else 0
    angles = {id_: 2 * math.pi * index / len(ring) for index, id_ in enumerate(ring)}
    for id_, angle in angles.items():
        x, y = -_STRETCH_X * radius * math.cos(angle), -_STRETCH_Y * radius * math.sin(angle)
        picture.place(Box(id_, inside[id_], href=f"/items/{id_}"), x, y)
    half_width, half_height = _STRETCH_X * radius + _MARGIN_X, _STRETCH_Y * radius + _MARGIN_Y
    picture.frame(label, -half_height - 20, half_height, -half_width, half_width, dashed=True)
    placed: Counter[int] = Counter()
    for id_, name in outside.items():
        part = next(each for each in graph[id_] if each in angles)
        side = -1 if math.cos(angles[part]) >= 0 else 1
        row = (placed[side] + 1) // 2 * (-1) ** placed[side]  # 0, -1, 1, -2, 2, ...
        box = Box(id_, name, look=Look.OUTSIDE, href=f"/items/{id_}")
        picture.place(box, side * (half_width + _NEIGHBOUR_DISTANCE), row * _NEIGHBOUR_SPACING)
        placed[side] += 1
    return picture


def _edge(one: str, other: str, interfaces: Sequence[Connection]) -> dict[str, Any]:
    """Return one line for all the interfaces between two blocks. It is dashed if none of them is a joint."""
    dashed = all((each.joined or "").lower() in _NOT_JOINED for each in interfaces)
    label = "\n".join(dict.fromkeys(text for each in interfaces for text in (each.type, each.attachment) if text))
    return {"from": one, "to": other, "label": label[:_MAX_LABEL_LENGTH], "dashes": dashed}
