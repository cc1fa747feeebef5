"""Builds an FMEA's function net: a diagram of which function serves which."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from fmeagraph import DocumentInfo, Ref, Row
from fmeagraph.model.graph import Role
from fmeagraph.model.identity import key
from fmeagraph.model.links import Status
from fmeagraph.web.context import Context
from fmeagraph.web.pictures.layers import layered
from fmeagraph.web.pictures.picture import Box, Picture
from fmeagraph.web.rendering import row_address

__all__ = ["function_picture"]

_MAX_FUNCTIONS = 80

_FunctionChain = list[Box | None]
"""Functions that each serve the next. None is an empty cell."""


def function_picture(context: Context, document: DocumentInfo) -> tuple[Picture, list[Box]]:
    """Return the diagram, and separately the functions that are not connected to any other."""
    boxes: dict[str, Box] = {}
    edges: dict[tuple[str, str], dict[str, Any]] = {}
    for chain in (*_chains_in_rows(context, document), *_chains_from_links(context, document)):
        for box in filter(None, chain):
            boxes.setdefault(box.id, box)
        for lower, upper in pairwise(chain):
            if lower and upper and lower.id != upper.id:
                edges[lower.id, upper.id] = {}
    connected = {id_ for pair in edges for id_ in pair}
    kept = [box for box in boxes.values() if box.id in connected][:_MAX_FUNCTIONS]
    ids = {box.id for box in kept}
    picture = layered(kept, {pair: style for pair, style in edges.items() if ids.issuperset(pair)})
    picture.hidden = len(connected) - len(kept)
    return picture, [box for box in boxes.values() if box.id not in connected]


def _chains_in_rows(context: Context, document: DocumentInfo) -> Iterator[_FunctionChain]:
    """Yield each row's functions. An AIAG-VDA form has columns for the lower and the higher function."""
    for row in context.cached_call("rows", document.id):
        yield [_box(row, name) for name in ("lower_function", "function", "higher_function")]


def _chains_from_links(context: Context, document: DocumentInfo) -> Iterator[_FunctionChain]:
    """Yield the two functions of each link. A function serves another if its failure makes the other fail."""
    # Skip links inside one document: an earlier step can make a later step fail without serving its function.
    links = [
        link
        for link in context.repo.links(status=Status.LINKED, document=document.id)
        if (link.lower.role, link.upper.role) == (Role.MODE, Role.CAUSE) and link.lower.document != link.upper.document
    ]
    documents = {end.document for link in links for end in (link.lower, link.upper)}
    rows = {(row.document, row.sheet, row.row): row for id_ in documents for row in context.cached_call("rows", id_)}
    for link in links:
        yield [_box(rows[end.document, end.sheet, end.row], "function") for end in (link.lower, link.upper)]


def _box(row: Row, name: str) -> Box | None:
    """Return the box for one of a row's function cells, or None if the cell is empty."""
    if name not in row.cells:
        return None
    above = row.item_path[-1:] if "step" in row.cells else row.item_path[-2:-1]
    owners = {"function": row.item, "lower_function": row.cells.get("lower_item"), "higher_function": "".join(above)}
    owner = owners[name] or ""
    href = row_address(Ref("", "", "", "", row.document, row.file, row.sheet, row.row))
    return Box(f"{key(owner)} {key(row.cells[name])}", row.cells[name], owner, href=href)
