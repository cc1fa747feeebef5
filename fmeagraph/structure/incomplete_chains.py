"""Explain why a chain that ends in an FMEA may stop short of the end effect."""

from collections import defaultdict
from collections.abc import Mapping

from fmeagraph.model.documents import Document
from fmeagraph.model.registry import Kind
from fmeagraph.structure.document_map import LIKELY, DocumentMap
from fmeagraph.structure.hierarchy import Structure

__all__ = ["hierarchy_gaps", "lacks_links", "stop_reasons"]

_NOTHING_ABOVE = {
    Kind.PROCESS: "no DFMEA is known for what this process makes",
    Kind.MACHINERY: "no PFMEA step is known to use this machine",
}
_NOT_LINKED = "not linked to anything in"  # Repositories store this text, so it must not change.
_MAX_FILES_NAMED = 2


def hierarchy_gaps(structure: Structure) -> dict[str, str]:
    """Find the FMEAs that should have another FMEA above them. Return the name of each one's parent item."""
    top_items: dict[str, set[str]] = defaultdict(set)
    for item, mentions in structure.analysed.items():
        for mention in mentions:
            top_items[mention.document].add(structure.subjects.get(mention.document, item))
    # An FMEA directly under the root of the hierarchy gives the root's effects, so only deeper FMEAs have a gap.
    return {
        id_: structure.items[min(structure.parents[min(items)])].text
        for id_, items in top_items.items()
        if all(any(structure.above(parent) for parent in structure.parents.get(item, ())) for item in items)
    }


def stop_reasons(documents: Mapping[str, Document], edges: DocumentMap, gaps: Mapping[str, str]) -> dict[str, str]:
    """Return why chains stop short, for each FMEA that is not at the top. ``gaps`` is from ``hierarchy_gaps``."""
    reasons = {}
    for id_, document in documents.items():
        above = (edge.upper for edge in edges.get(id_, {}).values() if edge.probability >= LIKELY)
        if files := sorted({documents[each].file for each in above}):
            where = " or ".join(files) if len(files) <= _MAX_FILES_NAMED else "the FMEAs above"
            reasons[id_] = f"{_NOT_LINKED} {where}"
        elif document.kind in _NOTHING_ABOVE:
            reasons[id_] = _NOTHING_ABOVE[document.kind]
        elif id_ in gaps and document.kind is not Kind.HAZARD:
            reasons[id_] = f"no FMEA is known for {gaps[id_]}, which this is part of"
    return reasons


def lacks_links(reason: str) -> bool:
    """Check whether a stored reason means that an FMEA above is known, and only the links to it are missing."""
    return reason.startswith(_NOT_LINKED)
