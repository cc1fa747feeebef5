"""Summarise each set of mentions that has been matched so far, as the input to the name-matching rules."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import chain

import networkx

from fmeagraph.model.documents import Document
from fmeagraph.model.graph import Mention
from fmeagraph.model.identity import key
from fmeagraph.model.lookup_words import joined_words
from fmeagraph.model.registry import FMEA_KINDS, Kind
from fmeagraph.structure.mention_numbers import part_number
from fmeagraph.text.placeholders import is_placeholder

__all__ = ["Group", "GroupBuilder", "Groups"]

_MACHINE_CODE = re.compile(r"\b[A-Za-z]{1,4}[- ]?\d{1,5}\b")
_MIN_MACHINE_CODE_LENGTH = 3


@dataclass(slots=True)
class Group:
    """The mentions that are known so far to name one item."""

    id: str
    number: str = ""
    names: set[str] = field(default_factory=set)
    documents: set[str] = field(default_factory=set)
    programmes: set[str] = field(default_factory=set)
    parents: set[str] = field(default_factory=set)
    """The groups that a document puts it in, directly or at an unknown depth."""
    ancestors: dict[str, int] = field(default_factory=dict)
    """All the groups above it, with the number of levels up to each."""
    declared: bool = False
    """It is a subject, or has a number or a place in a hierarchy. It is not only a name in an Item column."""
    named_outside_rows: bool = False
    """It is a subject, has a number, or is in a document that is not an FMEA, such as a BOM or a flow."""
    analysed: bool = False
    """An FMEA other than a PFMEA names it."""
    multi_word: bool = False
    machine: bool = False


class Groups:
    """All the groups in one round of matching."""

    def __init__(self, by_id: Mapping[str, Group], documents: Mapping[str, Document]) -> None:
        self.by_id, self.documents = by_id, documents
        counts = Counter(chain.from_iterable(group.names for group in by_id.values()))
        shared = {name for name, count in counts.items() if count > 1}
        self.with_shared_names = [(group, names) for group in by_id.values() if (names := group.names & shared)]
        """Each group that has a name in common with another group, and those names."""


class GroupBuilder:
    """Builds the groups for each round. The names are normalised only once."""

    def __init__(self, mentions: Sequence[Mention], documents: Mapping[str, Document]) -> None:
        self._mentions, self._documents = mentions, documents
        self._names = {mention.id: _name_keys(mention) for mention in mentions}
        self._multi_word = {mention.id for mention in mentions if " " in joined_words(mention.text)}

    def build(self, group_ids: Mapping[str, str], numbers: Mapping[str, str]) -> Groups:
        """Build the groups, given the group id of each mention and the part number of each group."""
        groups: dict[str, Group] = {}
        for mention in self._mentions:
            id_ = group_ids[mention.id]
            if id_ not in groups:
                groups[id_] = Group(id_, numbers[id_])
            self._add_mention(groups[id_], mention)
            for parent in (*mention.parents, mention.within):
                if parent and group_ids[parent] != id_:
                    groups[id_].parents.add(group_ids[parent])
        _add_ancestors(groups)
        return Groups(groups, self._documents)

    def _add_mention(self, group: Group, mention: Mention) -> None:
        document = self._documents[mention.document]
        group.names |= self._names[mention.id]
        group.documents.add(document.id)
        if programme := document.header.get("programme"):
            group.programmes.add(programme)
        subject_or_numbered = mention.subject or bool(group.number)
        listed_machine = mention.machine and document.kind is not Kind.MACHINERY
        group.declared |= subject_or_numbered or listed_machine or document.kind is Kind.BOM
        group.named_outside_rows |= subject_or_numbered or document.kind not in FMEA_KINDS
        group.analysed |= document.kind in FMEA_KINDS and document.kind is not Kind.PROCESS
        group.machine |= mention.machine
        group.multi_word |= mention.id in self._multi_word


def _add_ancestors(groups: Mapping[str, Group]) -> None:
    """Set the ancestors of each group that is in a hierarchy, and mark it as declared."""
    upward: networkx.DiGraph[str] = networkx.DiGraph()
    upward.add_edges_from((id_, parent) for id_, group in groups.items() for parent in group.parents)

    @cache  # Siblings have the same ancestors, so search once for all of them.
    def levels_through(parents: frozenset[str]) -> dict[str, int]:
        layers = networkx.bfs_layers(upward, list(parents))
        return {ancestor: level for level, layer in enumerate(layers, 1) for ancestor in layer}

    for id_ in upward:
        group = groups[id_]
        group.declared = True
        group.ancestors = dict(levels_through(frozenset(group.parents)))
        group.ancestors.pop(id_, None)  # A BOM can contain a cycle.


def _name_keys(mention: Mention) -> set[str]:
    """Return the normalised forms that a mention can match by: its name, its number, and both in either order."""
    name = "" if is_placeholder(mention.text) else key(mention.text)
    number = part_number(mention)
    without_number = key(mention.text.replace(mention.number, " ")) if name and number else ""
    names = {name, without_number, number, _join_keys(name, number), _join_keys(number, name)} - {""}
    if not mention.machine:
        return names
    # A machine is also known by its asset code, as in "Press P-12".
    codes = _MACHINE_CODE.findall(mention.text)
    names.update(key(code) for code in codes if " " not in code and len(code) >= _MIN_MACHINE_CODE_LENGTH)
    return {f"machine {each}" for each in names}


def _join_keys(first: str, second: str) -> str:
    """Join two keys as ``key`` would: with a space only between two digits."""
    return f"{first} {second}" if first[-1:].isdigit() and second[:1].isdigit() else first + second
