"""Why a chain that ends in an FMEA may have stopped short of the top."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from fmeagraph.model.documents import Kind
from fmeagraph.structure.hierarchy import Structure

__all__ = ["shortfalls"]


def shortfalls(structure: Structure, uppers: Mapping[str, Collection[str]]) -> dict[str, str]:
    """A reason for each FMEA that is not at the top. ``uppers`` has the documents that stand above each."""
    tops: dict[str, set[str]] = defaultdict(set)
    for item, mentions in structure.analysed.items():
        for mention in mentions:
            tops[mention.document].add(structure.subjects.get(mention.document, item))
    return {
        id_: reason
        for id_, document in structure.documents.items()
        if document.kind is not Kind.HAZARD and (reason := _shortfall(structure, id_, tops[id_], uppers.get(id_, ())))
    }


def _shortfall(structure: Structure, document: str, items: set[str], uppers: Collection[str]) -> str:
    kind = structure.documents[document].kind
    above = {ancestor for item in items for ancestor in structure.above(item)} - items
    if kind not in (Kind.PROCESS, Kind.MACHINERY):
        uppers = {each.document for item in above for each in structure.analysed.get(item, ())} - {document}
        uppers = {each for each in uppers if structure.documents[each].kind is not Kind.HAZARD}
    if uppers:
        files = sorted({structure.documents[each].file for each in uppers})
        return f"not linked to anything in {' or '.join(files) if len(files) < 3 else 'the FMEAs above'}"
    if kind is Kind.PROCESS:
        return "no DFMEA is known for what this process makes"
    if kind is Kind.MACHINERY:
        return "no PFMEA step is known to use this machine"
    # An FMEA just under the root of the hierarchy states the root's effects. One further down does not.
    if items and all(any(structure.above(parent) for parent in structure.parents.get(item, ())) for item in items):
        return f"no FMEA is known for {structure.items[min(structure.parents[min(items)])].text}, which this is part of"
    return ""
