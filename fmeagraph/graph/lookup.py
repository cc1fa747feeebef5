"""Find the document, item, step or failure that a user refers to by its id or by some words."""

from collections.abc import Iterable, Sequence
from typing import NoReturn

from fmeagraph.graph.components import connected_components
from fmeagraph.graph.refs import Refs
from fmeagraph.model.documents import Document
from fmeagraph.model.errors import Ambiguous, NotFound
from fmeagraph.model.graph import EdgeKind, Failure, Item, Mention, Node, Role, Step
from fmeagraph.model.identity import key
from fmeagraph.model.links import Status
from fmeagraph.model.locations import row_name
from fmeagraph.model.lookup_words import findable_words, lookup_words
from fmeagraph.model.registry import Kind
from fmeagraph.store import Store

__all__ = [
    "Findable",
    "failures_of",
    "find",
    "find_document",
    "find_failures",
    "find_one_failure",
    "format_list",
    "items_under",
    "match_documents",
    "raise_not_found",
]

Findable = Failure | Item | Step

_MAX_LISTED = 12
_MAX_NEAREST = 5
_MAX_MATCHES = 500
_MAX_NEAR_MATCHES = 2000
_NEAR_PREFIX_LENGTH = 3  # After no exact match, look for words that start with this many of the same letters.


def format_list(heading: str, lines: Iterable[str]) -> str:
    """Format a heading and an indented list as one message. Truncate a long list."""
    lines = list(lines)
    more = [f"... and {len(lines) - _MAX_LISTED} more"] if len(lines) > _MAX_LISTED else []
    return "\n  ".join([heading, *(" ".join(line.split()) for line in lines[:_MAX_LISTED]), *more])


def raise_not_found(words: str, choices: Sequence[tuple[str, str]], what: str) -> NoReturn:
    """Raise NotFound, and list the nearest choices. Each choice is the text to compare and the line to show."""
    from rapidfuzz import fuzz

    ranked = sorted(choices, key=lambda choice: (-fuzz.WRatio(words.lower(), choice[0].lower()), choice[1]))
    heading = f'No {what} matches "{words}".'
    raise NotFound(
        format_list(f"{heading} The nearest:", (line for _, line in ranked[:_MAX_NEAREST])) if ranked else heading
    )


def match_documents(documents: Sequence[Document], words: str, *, loosely: bool = True) -> list[Document]:
    """Find the documents with this id, name, number, subject or file.

    If there are none, and ``loosely`` is true, find those with a word that starts with each of these words.
    """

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
    """Find the one document that matches an id or some words. Raise NotFound or Ambiguous otherwise."""
    documents = store.documents([words]) or store.documents()
    found = match_documents(documents, words)
    lines = {each.id: f"{each.id}  {each.name} ({each.kind.label}, {each.file})" for each in documents}
    if len(found) > 1:
        raise Ambiguous(
            format_list(
                f'"{words}" matches {len(found)} documents. Specify one by its id:', (lines[d.id] for d in found)
            )
        )
    if not found:
        raise_not_found(words, [(f"{each.name} {each.file}", lines[each.id]) for each in documents], "document")
    return found[0]


def _describe(node: Findable, refs: Refs) -> str:
    if isinstance(node, Failure):
        ref = refs.of(node)
        place = row_name(ref.file, ref.sheet, ref.row)
        role = f"{ref.role} of {ref.item}" if ref.item else ref.role
        return f"{ref.id}  {ref.text} ({role}, {place})"
    if isinstance(node, Step):
        return f"{node.id}  {node.number} {node.text} (step, {refs.documents[node.document].file})"
    return f"{node.id}  {node.text} {node.number} (item)"


def _describe_all(store: Store, nodes: Sequence[Findable]) -> list[str]:
    """Return a line for each node, for a list of choices. An item's line includes its parent."""
    refs = Refs(store, (node.document for node in nodes))
    lines = [_describe(node, refs) for node in nodes]
    items = [node.id for node in nodes if isinstance(node, Item)][:_MAX_LISTED]
    edges = store.edges(EdgeKind.PART_OF, sources=items)
    parents = store.nodes([edge.target for edge in edges])
    under = {edge.source: f" in {parents[edge.target].text}" for edge in sorted(edges, key=lambda edge: edge[:3])}
    return [line + under.get(node.id, "") for node, line in zip(nodes, lines, strict=True)]


def _of_kinds(store: Store, nodes: Iterable[Node], kinds: tuple[type, ...]) -> list[Findable]:
    """Filter and sort nodes. Keep only the steps of PFMEAs: the same step in a flow or a plan has no failures."""
    found = [node for node in nodes if isinstance(node, Findable) and isinstance(node, kinds)]
    steps = [node for node in found if isinstance(node, Step)]
    pfmeas = {each.id for each in store.documents({step.document for step in steps}) if each.kind is Kind.PROCESS}
    kept = [node for node in found if not isinstance(node, Step) or node.document in pfmeas]
    return sorted(kept, key=lambda node: (isinstance(node, Failure), node.text, node.id))


def _is_one_failure(store: Store, nodes: Sequence[Findable]) -> bool:
    """Return whether the nodes are all one failure: linked together, or one effect under several items of an FMEA."""
    found = [node for node in nodes if isinstance(node, Failure)]
    if len(found) < len(nodes) or len(found) >= _MAX_MATCHES:
        return False
    ids = [failure.id for failure in found]
    pairs = [(link.lower, link.upper) for link in store.links_at(ids) if link.status == Status.LINKED]
    pairs += [(each.id, f"{each.document} {key(each.text)}") for each in found if Role.EFFECT in each.roles]
    return connected_components(ids, pairs)[ids[0]] == ids


def find(store: Store, words: str, kinds: tuple[type, ...], what: str, *, several: bool = True) -> list[Findable]:
    """Find the one node that matches an id or some words. Raise NotFound or Ambiguous otherwise.

    With ``several``, return all the matches if they are one failure under several linked names. ``what`` names the
    ``kinds`` in error messages.
    """
    found = (
        _of_kinds(store, store.nodes([words.strip()]).values(), kinds)
        or _of_kinds(store, store.nodes_worded([key(words)]), kinds)
        or _search(store, lookup_words(words), kinds)
    )
    if not found:
        prefixes = [word[:length] for word in lookup_words(words) for length in (len(word), _NEAR_PREFIX_LENGTH)]
        others = _of_kinds(store, store.nodes_containing(prefixes, _MAX_NEAR_MATCHES, every=False), kinds)
        raise_not_found(
            words, list(zip((node.text for node in others), _describe_all(store, others), strict=True)), what
        )
    if len(found) > 1 and not (several and _is_one_failure(store, found)):
        count = f"{len(found)} or more" if len(found) >= _MAX_MATCHES else str(len(found))
        heading = f'"{words}" matches {count} things. Add words, such as the item\'s name, or specify an id:'
        raise Ambiguous(format_list(heading, _describe_all(store, found)))
    return found


def _search(store: Store, words: Sequence[str], kinds: tuple[type, ...]) -> list[Findable]:
    """Search the full-text index, and keep only the closest kind of match."""
    found = _of_kinds(store, store.nodes_containing(words, _MAX_MATCHES), kinds)
    found = [node for node in found if not (isinstance(node, Failure) and node.is_cause_list)] or found
    for matches in (_matches_number, _matches_whole_text, _matches_part_of_text):
        if closer := [node for node in found if matches(node, words)]:
            return closer
    return found


def _matches_number(node: Findable, words: Sequence[str]) -> bool:
    return not isinstance(node, Failure) and lookup_words(node.number) == words


def _matches_whole_text(node: Findable, words: Sequence[str]) -> bool:
    """Return whether the words are the node's whole text, with or without its item's name."""
    return set(lookup_words(node.text)) <= set(words) <= set(findable_words(node).split())


def _matches_part_of_text(node: Findable, words: Sequence[str]) -> bool:
    """Return whether each word starts a word of the node's own text, not counting its item's name."""
    own = lookup_words(node.text)
    return all(any(each.startswith(word) for each in own) for word in words)


def find_one_failure(store: Store, words: str) -> Failure:
    """Find the one failure, in one document, that matches an id or some words."""
    (failure,) = find(store, words, (Failure,), "failure", several=False)
    assert isinstance(failure, Failure)
    return failure


def items_under(store: Store, item: str) -> set[str]:
    """Return the ids of an item and all its parts."""
    # This queries the store one level at a time. networkx would need the whole hierarchy to be loaded first.
    found, frontier = {item}, {item}
    while frontier:
        frontier = {edge.source for edge in store.edges(EdgeKind.PART_OF, targets=frontier)} - found
        found |= frontier
    return found


def find_failures(store: Store, words: str, if_none: str = "") -> list[Failure]:
    """Find a failure under all its linked names, or the modes of an item or a step.

    ``if_none`` is added to the error message for an item or a step that has no failures.
    """
    first, *_ = found = find(store, words, (Failure, Item, Step), "failure or item")
    if isinstance(first, Failure):
        return [each for each in found if isinstance(each, Failure)]
    if modes := failures_of(store, first):
        return modes
    raise NotFound(f"No FMEA has a failure of {first.text}{if_none}.")


def failures_of(store: Store, place: Item | Step) -> list[Failure]:
    """Return a step's failure modes, or those of an item and all its parts, in the order of their rows."""
    if isinstance(place, Step):
        places, documents, only_causes = {place.id}, {place.document}, set()
    else:
        names = store.edges(EdgeKind.NAMES, targets=items_under(store, place.id))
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
