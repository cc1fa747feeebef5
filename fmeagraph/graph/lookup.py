"""Finds what a person means by an id or by some words."""

from collections.abc import Iterable, Sequence
from typing import NoReturn

from fmeagraph.graph.refs import Refs
from fmeagraph.model.distances import distances
from fmeagraph.model.documents import Document
from fmeagraph.model.errors import Ambiguous, NotFound
from fmeagraph.model.graph import EdgeKind, Failure, Item, Mention, Node, Role, Step
from fmeagraph.model.identity import key
from fmeagraph.model.links import Status
from fmeagraph.model.locations import row_name
from fmeagraph.model.lookup_words import findable_words, lookup_words
from fmeagraph.store import Store

__all__ = [
    "Findable",
    "documents_named",
    "failures_of",
    "find",
    "find_document",
    "find_failures",
    "find_one",
    "items_under",
    "listing",
    "nearest",
]

Findable = Failure | Item | Step

_LISTED = 12
_SEARCHED = 500


def listing(heading: str, lines: Iterable[str]) -> str:
    """A message that lists some things, cut short if they are many."""
    lines = list(lines)
    more = [f"... and {len(lines) - _LISTED} more"] if len(lines) > _LISTED else []
    return "\n  ".join([heading, *(" ".join(line.split()) for line in lines[:_LISTED]), *more])


def nearest(words: str, choices: Sequence[tuple[str, str]], what: str) -> NoReturn:
    """Refuse words that fit nothing. Each choice is its words, and the line that lists it."""
    from rapidfuzz import fuzz

    ranked = sorted(choices, key=lambda choice: (-fuzz.WRatio(words.lower(), choice[0].lower()), choice[1]))
    heading = f'No {what} fits "{words}".'
    raise NotFound(listing(f"{heading} The nearest:", (line for _, line in ranked[:5])) if ranked else heading)


def documents_named(documents: Sequence[Document], words: str, *, loosely: bool = True) -> list[Document]:
    """The documents with this id, name, number, subject or file; failing that, those with all these words."""

    def names(document: Document) -> list[str]:
        header, file = document.header, document.file
        return [document.name, file, file.rpartition(".")[0], header.get("number", ""), header.get("subject", "")]

    wanted = lookup_words(words)
    found = [each for each in documents if words in (each.id, each.source)]
    found = found or [each for each in documents if key(words) and key(words) in map(key, names(each))]
    if found or not loosely or not wanted:
        return found
    haystacks = [lookup_words(" ".join([*names(each), each.kind.label, *each.sheets])) for each in documents]
    return [
        document
        for document, haystack in zip(documents, haystacks, strict=True)
        if all(any(each.startswith(word) for each in haystack) for word in wanted)
    ]


def find_document(store: Store, words: str) -> Document:
    """The one document that some words name."""
    documents = store.documents([words]) or store.documents()
    found = documents_named(documents, words)
    lines = {each.id: f"{each.id}  {each.name} ({each.kind.label}, {each.file})" for each in documents}
    if len(found) > 1:
        raise Ambiguous(
            listing(f'"{words}" fits {len(found)} documents. Give one\'s id:', (lines[d.id] for d in found))
        )
    if not found:
        nearest(words, [(f"{each.name} {each.file}", lines[each.id]) for each in documents], "document")
    return found[0]


def _line(node: Findable, refs: Refs) -> str:
    if isinstance(node, Failure):
        ref = refs.of(node)
        place = row_name(ref.file, ref.sheet, ref.row)
        return f"{ref.id}  {ref.text} ({ref.role}{f' of {ref.item}' * bool(ref.item)}, {place})"
    if isinstance(node, Step):
        return f"{node.id}  {node.number} {node.text} (step, {refs.documents[node.document].file})"
    return f"{node.id}  {node.text} {node.number} (item)"


def _lines(store: Store, nodes: Sequence[Findable]) -> list[str]:
    refs = Refs(store, (node.document for node in nodes))
    lines = [_line(node, refs) for node in nodes]
    items = [node.id for node in nodes if isinstance(node, Item)][:_LISTED]
    edges = store.edges(EdgeKind.PART_OF, sources=items)
    parents = store.nodes([edge.target for edge in edges])
    under = {edge.source: f" in {parents[edge.target].text}" for edge in sorted(edges, key=lambda edge: edge[:3])}
    return [line + under.get(node.id, "") for node, line in zip(nodes, lines, strict=True)]


def _usable(store: Store, nodes: Iterable[Node], kinds: tuple[type, ...]) -> list[Findable]:
    """Of a step that several documents have, only the PFMEA's has failures."""
    found = [node for node in nodes if isinstance(node, Findable) and isinstance(node, kinds)]
    steps = [node for node in found if isinstance(node, Step)]
    analysed = {each.id for each in store.documents({step.document for step in steps}) if each.kind == "process"}
    kept = [node for node in found if not isinstance(node, Step) or node.document in analysed]
    return sorted(kept, key=lambda node: (isinstance(node, Failure), node.text, node.id))


def _is_one(store: Store, nodes: Sequence[Findable]) -> bool:
    """Whether these are all one failure: linked to each other, or one effect that an FMEA names under many items."""
    found = [node for node in nodes if isinstance(node, Failure)]
    if len(found) < len(nodes) or len(found) >= _SEARCHED:
        return False
    joined: dict[str, list[str]] = {}
    pairs = [(link.lower, link.upper) for link in store.links_at([f.id for f in found]) if link.status == Status.LINKED]
    pairs += [(f.id, f"{f.document} {key(f.text)}") for f in found if Role.EFFECT in f.roles]
    for one, other in pairs:
        joined.setdefault(one, []).append(other)
        joined.setdefault(other, []).append(one)
    return {failure.id for failure in found[1:]} <= distances(found[0].id, joined).keys()


def find(store: Store, words: str, kinds: tuple[type, ...], what: str, *, several: bool = True) -> list[Findable]:
    """The one thing that an id or some words name. A failure may come under several linked names."""
    wanted = lookup_words(words)
    found = _usable(store, store.nodes([words.strip()]).values(), kinds)
    found = found or _usable(store, store.nodes_worded([key(words)]), kinds)
    if not found:
        found = _usable(store, store.nodes_containing(wanted, _SEARCHED), kinds)
        found = [node for node in found if not (isinstance(node, Failure) and node.is_cause_list)] or found
        for fits in (_is_numbered, _has_only, _has_itself):
            if narrower := [node for node in found if fits(node, wanted)]:
                found = narrower
                break
    if not found:
        near = [word[:length] for word in wanted for length in (len(word), 3)]
        others = _usable(store, store.nodes_containing(near, 4 * _SEARCHED, every=False), kinds)
        nearest(words, list(zip((node.text for node in others), _lines(store, others), strict=True)), what)
    if len(found) > 1 and not (several and _is_one(store, found)):
        count = f"{len(found)}{' or more' * (len(found) >= _SEARCHED)}"
        heading = f'"{words}" fits {count} things. Add words, such as the item\'s name, or give an id:'
        raise Ambiguous(listing(heading, _lines(store, found)))
    return found


def _is_numbered(node: Findable, words: Sequence[str]) -> bool:
    return not isinstance(node, Failure) and lookup_words(node.number) == words


def _has_only(node: Findable, words: Sequence[str]) -> bool:
    """The words are the whole text, with at most its item's name beside it."""
    return set(lookup_words(node.text)) <= set(words) <= set(findable_words(node).split())


def _has_itself(node: Findable, words: Sequence[str]) -> bool:
    own = lookup_words(node.text)
    return all(any(each.startswith(word) for each in own) for word in words)


def find_one(store: Store, words: str) -> Failure:
    """The one failure, in one document, that an id or some words name."""
    (failure,) = find(store, words, (Failure,), "failure", several=False)
    assert isinstance(failure, Failure)
    return failure


def items_under(store: Store, item: str) -> set[str]:
    """An item and all its parts."""
    found, frontier = {item}, {item}
    while frontier:
        frontier = {edge.source for edge in store.edges(EdgeKind.PART_OF, targets=frontier)} - found
        found |= frontier
    return found


def find_failures(store: Store, words: str, if_none: str = "") -> list[Failure]:
    """A failure under all its linked names, or the modes of an item or a step. ``if_none`` ends the refusal."""
    first, *_ = found = find(store, words, (Failure, Item, Step), "failure or item")
    if isinstance(first, Failure):
        return [each for each in found if isinstance(each, Failure)]
    if modes := failures_of(store, first):
        return modes
    raise NotFound(f"No FMEA has a failure of {first.text}{if_none}.")


def failures_of(store: Store, thing: Item | Step) -> list[Failure]:
    """A step's failure modes, or those of an item and all its parts, in the order of their rows."""
    if isinstance(thing, Step):
        places, documents, only_causes = {thing.id}, {thing.document}, set()
    else:
        names = store.edges(EdgeKind.NAMES, targets=items_under(store, thing.id))
        mentions = [
            m for m in store.nodes([edge.source for edge in names]).values() if isinstance(m, Mention) and m.roles
        ]
        places, documents = {each.id for each in mentions}, {each.document for each in mentions}
        only_causes = {each.id for each in mentions if Role.MODE not in each.roles}
    found = [
        failure
        for failure in store.nodes_of(Failure, documents)
        if failure.place in places and (Role.MODE in failure.roles or failure.place in only_causes)
        if not failure.is_cause_list
    ]
    return sorted(found, key=lambda failure: (failure.document, failure.positions[0], failure.id))
