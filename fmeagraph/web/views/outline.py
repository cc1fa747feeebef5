"""Lay out the map of documents so that each document has one line."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from fmeagraph import DocumentInfo, DocumentLink, DocumentMap
from fmeagraph.web.views.links import percent

__all__ = ["Entry", "Outline", "outline", "sureness"]

_BRIEF_LINES = 20
_BRIEF_UNPLACED = 5


@dataclass(frozen=True)
class Entry:
    """A document under its main upper document, which ``link`` names. ``also`` has its other upper documents."""

    depth: int
    document: DocumentInfo
    link: DocumentLink | None
    also: tuple[DocumentLink, ...]


@dataclass(frozen=True)
class Outline:
    """The tree, and each unplaced document with its likeliest place. ``hidden`` counts the documents left out."""

    entries: Sequence[Entry]
    unplaced: Sequence[tuple[DocumentInfo, DocumentLink | None]]
    hidden: int


def sureness(link: DocumentLink) -> str:
    """Say how sure a document's place is."""
    return f"{percent(link.score)} sure" if link.status in ("likely", "possible") else link.status


def outline(found: DocumentMap, touched: Collection[str] | None = None) -> Outline:
    """Lay out the whole map, or briefly the part around the ``touched`` documents."""
    entries = _entries(found)
    guesses = {each.lower.id: each for each in sorted(found.questions, key=lambda each: each.score)}
    unplaced = [(each, guesses.get(each.id)) for each in found.unplaced]
    if touched is None:
        return Outline(entries, unplaced, 0)
    every = {each.document.id for each in entries} | {each.id for each in found.unplaced}
    entries = _around(entries, touched)
    unplaced = [each for each in unplaced if each[0].id in touched][:_BRIEF_UNPLACED]
    shown = {each.document.id for each in entries} | {each.id for each, _ in unplaced}
    return Outline(entries, unplaced, len(every - shown))


def _entries(found: DocumentMap) -> list[Entry]:
    """Put each document under the one that it shares most links with."""
    documents = {line.document.id: line.document for line in found.lines}
    uppers: dict[str, list[DocumentLink]] = defaultdict(list)
    for line in found.lines:
        if line.link:
            uppers[line.document.id].append(line.link)
    under: dict[str, list[str]] = defaultdict(list)
    for id_, links in uppers.items():
        links.sort(key=lambda link: (-link.links, -link.score))
        under[links[0].upper.id].append(id_)
    entries: dict[str, Entry] = {}
    # After the tops, only documents that stand under each other in a loop are left.
    for top in sorted(documents, key=lambda id_: id_ in uppers):
        stack = [(0, top)]
        while stack:
            depth, id_ = stack.pop()
            if id_ not in entries:
                links = uppers.get(id_, [])
                entries[id_] = Entry(depth, documents[id_], links[0] if depth else None, tuple(links[bool(depth) :]))
                stack += [(depth + 1, each) for each in reversed(under[id_])]
    return list(entries.values())


def _around(entries: Sequence[Entry], touched: Collection[str]) -> list[Entry]:
    """Keep the touched documents with those above them, and then, if there is room, those just below."""
    above = {each.document.id: each.link.upper.id for each in entries if each.link}
    own = [each.document.id for each in entries if each.document.id in touched]
    kept: set[str] = set()
    for id_ in (*own, *(lower for lower, upper in above.items() if upper in touched)):
        if len(kept) >= _BRIEF_LINES:
            break
        while id_ and id_ not in kept:
            kept.add(id_)
            id_ = above.get(id_, "")
    return [each for each in entries if each.document.id in kept]
