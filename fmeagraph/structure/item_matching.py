"""Decides which documents' mentions are of one item.

Part numbers decide first. Names decide only within a shared parent, or where one name fits one known item. Every
round looks at all mentions at once and in order of id, so the order of import cannot matter.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import chain

from fmeagraph.model.distances import distances
from fmeagraph.model.documents import FMEA_KINDS, Document, Kind
from fmeagraph.model.graph import Mention
from fmeagraph.model.identity import key
from fmeagraph.model.lookup_words import joined_words
from fmeagraph.structure.programmes import programmes_differ
from fmeagraph.text.part_numbers import number_in, without_revision
from fmeagraph.text.placeholders import is_placeholder

__all__ = ["group_mentions", "part_number", "with_numbers"]

_MACHINE_CODE = re.compile(r"\b[A-Za-z]{1,4}[- ]?\d{1,5}\b")
_LINE_NUMBER = re.compile(r"\d{3}|\d\d?(?:\.\d\d?)+|0+|x+")

Pair = tuple[str, str]


def part_number(mention: Mention) -> str:
    """The key of a number that means the same in every document. A line number such as 3 or 1.2 does not."""
    return _part_number(mention.number)


def with_numbers(mentions: Sequence[Mention]) -> list[Mention]:
    """Give each mention that has no part number the one in its name.

    A number that a document has in the names of several of its items is their assembly's, and identifies none of them.
    """
    found = {each.id: number for each in mentions if not each.number and (number := number_in(each.text))}
    names: dict[Pair, set[str]] = defaultdict(set)
    for each in mentions:
        if each.id in found and not each.subject:
            names[each.document, found[each.id]].add(key(each.text))
    return [
        each._replace(number=found[each.id])
        if each.id in found and (each.subject or len(names[each.document, found[each.id]]) == 1)
        else each
        for each in mentions
    ]


@lru_cache(maxsize=1 << 16)
def _part_number(typed: str) -> str:
    number = key(typed)
    return "" if len(number) < 3 or _LINE_NUMBER.fullmatch(number) or is_placeholder(typed) else number


@dataclass(slots=True)
class _Group:
    """The mentions that are so far known to be of one item."""

    id: str
    number: str = ""
    names: set[str] = field(default_factory=set)
    documents: set[str] = field(default_factory=set)
    programmes: set[str] = field(default_factory=set)
    containers: set[str] = field(default_factory=set)
    declared: bool = False
    """It is a subject, or has a number or a place in a hierarchy, and is not just a name in an Item column."""
    anchored: bool = False
    """It is a subject, has a number, or is in a list of parts, steps or the like: not only an FMEA's rows name it."""
    analysed: bool = False
    wordy: bool = False
    machine: bool = False


def _names(mention: Mention) -> set[str]:
    """The keys of its name, its number, and both in either order."""
    name, number = "" if is_placeholder(mention.text) else key(mention.text), part_number(mention)
    bare = key(mention.text.replace(mention.number, " ")) if name and number else ""
    names = {name, bare, number, _joined(name, number), _joined(number, name)} - {""}
    if not mention.machine:
        return names
    # Machines go by their asset codes: "Press P-12".
    names.update(key(code) for code in _MACHINE_CODE.findall(mention.text) if " " not in code and len(code) > 2)
    return {f"machine {each}" for each in names}


def _joined(one: str, other: str) -> str:
    """A key has a space only between two figures."""
    return f"{one} {other}" if one[-1:].isdigit() and other[:1].isdigit() else one + other


class _Resolver:
    def __init__(self, mentions: Sequence[Mention], documents: Mapping[str, Document]) -> None:
        self.mentions, self.documents = mentions, documents
        self.names = {mention.id: _names(mention) for mention in mentions}
        self.wordy = {mention.id for mention in mentions if " " in joined_words(mention.text)}
        self.leader = {mention.id: mention.id for mention in mentions}
        self.number = {mention.id: part_number(mention) for mention in mentions}
        self.groups: dict[str, _Group] = {}
        self.above: dict[str, dict[str, int]] = {}
        self.rivals: list[tuple[_Group, set[str]]] = []
        """The groups that share a name with another, each with those names."""

    def find(self, mention: str) -> str:
        while (leader := self.leader[mention]) != mention:
            self.leader[mention] = mention = self.leader[leader]
        return mention

    def join(self, pairs: Iterable[Pair], *, despite_numbers: bool = False) -> bool:
        joined = False
        for pair in sorted(pairs):
            one, other = sorted(map(self.find, pair))
            numbers = {self.number[one], self.number[other]} - {""}
            if one != other and (len(numbers) < 2 or despite_numbers):
                self.leader[other], self.number[one], joined = one, min(numbers, default=""), True
        return joined

    def survey(self) -> None:
        self.groups = {}
        leader = {mention.id: self.find(mention.id) for mention in self.mentions}
        for mention in self.mentions:
            id_ = leader[mention.id]
            group = self.groups.get(id_) or self.groups.setdefault(id_, _Group(id_, self.number[id_]))
            document = self.documents[mention.document]
            group.names |= self.names[mention.id]
            group.documents.add(document.id)
            if programme := document.header.get("programme"):
                group.programmes.add(programme)
            for each in (*mention.parents, mention.within):
                if each and leader[each] != id_:
                    group.containers.add(leader[each])
            listed_machine = mention.machine and document.kind is not Kind.MACHINERY
            group.declared |= mention.subject or listed_machine or document.kind is Kind.BOM
            group.anchored |= mention.subject or bool(group.number) or document.kind not in FMEA_KINDS
            group.analysed |= document.kind in FMEA_KINDS and document.kind is not Kind.PROCESS
            group.machine |= mention.machine
            group.wordy |= mention.id in self.wordy
        for group in self.groups.values():
            group.declared |= bool(group.containers or group.number)
            for container in group.containers:
                self.groups[container].declared = True
        containers = {id_: group.containers for id_, group in self.groups.items()}
        self.above = {id_: distances(id_, containers) for id_ in self.groups}
        counts = Counter(chain.from_iterable(group.names for group in self.groups.values()))
        shared = {name for name, count in counts.items() if count > 1}
        self.rivals = [(group, names) for group in self.groups.values() if (names := group.names & shared)]

    def could_be(self, one: _Group, other: _Group) -> bool:
        """A document that lists both tells them apart, and so do two numbers."""
        nested = one.id in self.above[other.id] or other.id in self.above[one.id]
        return not (nested or (one.number and other.number)) and one.documents.isdisjoint(other.documents)

    def siblings(self) -> Iterator[Pair]:
        """One name under one parent."""
        named: dict[Pair, list[_Group]] = defaultdict(list)
        for group, names in self.rivals:
            for container in group.containers:
                for name in names:
                    named[container, name].append(group)
        for namesakes in (each for each in named.values() if len(each) > 1):
            if sum(bool(group.number) for group in namesakes) > 1:
                namesakes = [group for group in namesakes if not group.number]
            yield from ((namesakes[0].id, group.id) for group in namesakes[1:])

    def inside(self) -> Iterator[Pair]:
        """A name within a subject, where just one item of that name lies deeper inside it, or is it, or holds it."""
        deeper: dict[Pair, list[_Group]] = defaultdict(list)
        for group, names in self.rivals:
            for ancestor, distance in self.above[group.id].items():
                for name in names if distance > 1 else ():
                    deeper[ancestor, name].append(group)
        for group, names in self.rivals:
            found = {
                each.id
                for container in group.containers
                for name in names
                for each in deeper.get((container, name), ())
                if self.could_be(group, each)
            }
            if not found and len(group.documents) == 1 and not group.number:
                holders = (self.groups[each] for each in self.above[group.id])
                found = {each.id for each in holders if each.names & group.names and each.documents - group.documents}
            if len(found) == 1:
                yield group.id, found.pop()

    def roots(self) -> Iterator[Pair]:
        """A name with nothing above it, where one known item has that name."""
        named: dict[str, list[_Group]] = defaultdict(list)
        for group in self.groups.values():
            for name in group.names:
                named[name].append(group)
        roots = [group for group in self.groups.values() if not group.containers]
        namesakes = {root.id: self._namesakes(root, named) for root in roots}
        by_document: dict[str, list[_Group]] = defaultdict(list)
        for group in self.groups.values():
            for document in group.documents:
                by_document[document].append(group)
        claimed = {each.id for found in namesakes.values() for each in found}

        @cache
        def belongs(document: str) -> bool:
            """Whether most of the items at the top of a document are known elsewhere."""
            own = {each.id: each for each in by_document[document]}
            tops = [each for each in own.values() if own.keys().isdisjoint(each.containers)]
            known = sum(len(each.documents) > 1 or each.id in claimed or bool(namesakes.get(each.id)) for each in tops)
            return known * 2 > len(tops)

        for root in roots:
            # Two products may each have a "Power System", and nothing else in common.
            found = [
                each
                for each in namesakes[root.id]
                if root.anchored
                or each.anchored
                or self._share_a_file(root, each)
                or any(map(belongs, root.documents | each.documents))
            ]
            fellows = [each for document in root.documents for each in by_document[document]] if found else []
            if not root.declared and not root.wordy:
                # One plain word is weak evidence, unless most of the document's other names are known too.
                # A flow's machines say nothing of its parts.
                peers = [each for each in fellows if each.machine == root.machine]
                known = sum(len(each.documents) > 1 or bool(namesakes.get(each.id)) for each in peers)
                found = found if known * 2 > len(peers) else []
            definite = [each for each in found if each.containers or each.number]
            if len(definite) > 1:
                found = self._nearest(definite, fellows)
            elif len(found) > 1 and (definite or not root.declared):
                found = definite or [each for each in found if each.declared][:1]
            if root.number and any(each.number and each is not root for name in root.names for each in named[name]):
                continue  # Another numbered item has this name, so a bare name could be either.
            yield from ((root.id, each.id) for each in found)

    def _share_a_file(self, one: _Group, other: _Group) -> bool:
        ours, theirs = ({self.documents[id_].source for id_ in each.documents} - {""} for each in (one, other))
        return not ours.isdisjoint(theirs)

    def _namesakes(self, root: _Group, named: Mapping[str, list[_Group]]) -> list[_Group]:
        found = {each.id: each for name in sorted(root.names) for each in named[name] if each is not root}
        return [
            each
            for each in found.values()
            if self.could_be(root, each)
            and (each.declared or (each.analysed and not root.analysed and not root.declared))
            and not _apart(root.programmes, each.programmes)
        ]

    def _nearest(self, namesakes: list[_Group], fellows: list[_Group]) -> list[_Group]:
        """Of several namesakes, the one that shares the most ancestors with the document's other items."""
        lines = [{each.id, *self.above[each.id]} for each in fellows if len(each.documents) > 1]
        shared = [sum(len(line & self.above[each.id].keys()) for line in lines) for each in namesakes]
        best = [each for each, count in zip(namesakes, shared, strict=True) if count == max(shared)]
        return best if len(best) == 1 else []


def _apart(ours: set[str], theirs: set[str]) -> bool:
    return bool(ours and theirs) and all(programmes_differ(one, other) for one in ours for other in theirs)


def _revisions(numbered: Sequence[Mention]) -> Iterator[Pair]:
    """Pair the mentions whose numbers differ only by a revision.

    A document that lists two of them tells them apart. Two suffixes in figures may be two variants, so neither joins.
    """
    families: dict[tuple[bool, str], list[Mention]] = defaultdict(list)
    for each in numbered:
        families[each.machine, key(without_revision(each.number))].append(each)
    for (_, bare), family in families.items():
        listed = {(each.document, part_number(each)) for each in family if part_number(each) != bare}
        in_figures = {number for _, number in listed if number.removeprefix(bare).strip(" .-").isdigit()}
        if len(listed) == len(dict(listed)) and len(in_figures) < 2:
            yield from ((family[0].id, each.id) for each in family[1:])


def group_mentions(
    mentions: Sequence[Mention], documents: Mapping[str, Document], same: Iterable[Pair] = ()
) -> dict[str, str]:
    """For each mention, the least id among the mentions of its item. ``same`` are pairs that a person has joined."""
    resolver = _Resolver(sorted(mentions, key=lambda mention: mention.id), documents)
    first: dict[tuple[bool, str], str] = {}
    numbered = [mention for mention in resolver.mentions if resolver.number[mention.id]]
    resolver.join([(first.setdefault((m.machine, resolver.number[m.id]), m.id), m.id) for m in numbered])
    resolver.join([*_revisions(numbered), *same], despite_numbers=True)
    while True:
        resolver.survey()
        if not any(resolver.join(rule()) for rule in (resolver.siblings, resolver.inside, resolver.roots)):
            return {mention.id: resolver.find(mention.id) for mention in mentions}
