"""Decide each item's parents, from manual changes, BOMs and FMEAs, in that order of priority."""

from collections.abc import Collection, Iterable, Mapping

import networkx

from fmeagraph.model.documents import Document
from fmeagraph.model.graph import Mention
from fmeagraph.model.registry import Kind

__all__ = ["bom_edges", "find_parents"]

_Edge = tuple[str, str]
"""The ids of a child item and its parent."""


def bom_edges(mentions: Iterable[Mention], documents: Mapping[str, Document], item_of: Mapping[str, str]) -> set[_Edge]:
    """Return the (child, parent) pairs of item ids that BOMs give."""
    return {
        (item_of[mention.id], item_of[parent])
        for mention in mentions
        if documents[mention.document].kind is Kind.BOM
        for parent in mention.parents
    }


def find_parents(
    mentions: Collection[Mention],
    documents: Mapping[str, Document],
    item_of: Mapping[str, str],
    manual: Mapping[str, str],
) -> list[_Edge]:
    """Return the (child, parent) pairs of the hierarchy. ``manual`` has the parents that users have set, by child.

    A manual parent replaces all others. Otherwise all the parents from BOMs are kept. An FMEA may skip levels, so a
    parent from an FMEA is kept only if it adds information and creates no cycle.
    """
    automatic = [mention for mention in mentions if item_of[mention.id] not in manual]
    from_boms = bom_edges(automatic, documents, item_of)
    fixed = from_boms | manual.items()
    upward: networkx.DiGraph[str] = networkx.DiGraph()
    upward.add_nodes_from(item_of.values())
    children = []
    for child, parent in [*sorted(fixed), *_inferred_edges(automatic, item_of, from_boms, fixed)]:
        if child != parent and ((child, parent) in fixed or not networkx.has_path(upward, parent, child)):
            upward.add_edge(child, parent)
            children.append(child)
    for child in dict.fromkeys(children):
        _remove_shortcuts(upward, child, fixed)
    return list(upward.edges)


def _inferred_edges(
    mentions: Collection[Mention], item_of: Mapping[str, str], from_boms: set[_Edge], fixed: set[_Edge]
) -> list[_Edge]:
    """Return the other edges that the documents give: first the direct parents, then those at an unknown depth."""
    direct = {(item_of[mention.id], item_of[parent]) for mention in mentions for parent in mention.parents}
    unknown_depth = {(item_of[mention.id], item_of[mention.within]) for mention in mentions if mention.within}
    in_bom = {item for edge in from_boms for item in edge}
    has_fixed_parent = {child for child, _ in fixed}
    # If a BOM lists both items, what an FMEA calls the "next lower level" may be only a neighbouring part.
    return [
        (child, parent)
        for child, parent in [*sorted(direct), *sorted(unknown_depth)]
        if not (child in has_fixed_parent and child in in_bom and parent in in_bom)
    ]


def _remove_shortcuts(upward: "networkx.DiGraph[str]", child: str, fixed: set[_Edge]) -> None:
    """Remove each inferred parent that is also an ancestor through another parent."""
    parents = list(upward.successors(child))
    if len(parents) > 1:
        implied = {ancestor for parent in parents for ancestor in networkx.descendants(upward, parent)}
        upward.remove_edges_from({(child, ancestor) for ancestor in implied} - fixed)
