"""Rules that match mentions by name, where no part number decides.

Many products have a "Housing", so a name counts only under a shared parent, or where it matches just one known item.
Each rule yields pairs of ids of groups to merge.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from fmeagraph.structure.mention_groups import Group, Groups
from fmeagraph.structure.programmes import programmes_differ

__all__ = ["NAME_RULES"]


def _could_be_same(one: Group, other: Group) -> bool:
    """Return False if one group contains the other, both have part numbers, or one document lists both."""
    nested = one.id in other.ancestors or other.id in one.ancestors
    return not (nested or (one.number and other.number)) and one.documents.isdisjoint(other.documents)


def _match_siblings(groups: Groups) -> Iterator[tuple[str, str]]:
    """Match groups that have the same name and the same parent."""
    by_parent_and_name: dict[tuple[str, str], list[Group]] = defaultdict(list)
    for group, names in groups.with_shared_names:
        for parent in group.parents:
            for name in names:
                by_parent_and_name[parent, name].append(group)
    for siblings in by_parent_and_name.values():
        if sum(bool(group.number) for group in siblings) > 1:
            siblings = [group for group in siblings if not group.number]
        yield from ((siblings[0].id, group.id) for group in siblings[1:])


def _match_nested(groups: Groups) -> Iterator[tuple[str, str]]:
    """Match a group to the only one of that name deeper inside its parent, or else to an ancestor of that name."""
    deeper: dict[tuple[str, str], list[Group]] = defaultdict(list)
    for group, names in groups.with_shared_names:
        for ancestor, levels in group.ancestors.items():
            if levels > 1:
                for name in names:
                    deeper[ancestor, name].append(group)
    for group, names in groups.with_shared_names:
        found = {
            each.id
            for parent in group.parents
            for name in names
            for each in deeper.get((parent, name), ())
            if _could_be_same(group, each)
        }
        found = found or _ancestors_with_same_name(group, groups)
        if len(found) == 1:
            yield group.id, found.pop()


def _ancestors_with_same_name(group: Group, groups: Groups) -> set[str]:
    """Find the ancestors that another document knows by this name, if the group has one document and no number."""
    if len(group.documents) > 1 or group.number:
        return set()
    ancestors = (groups.by_id[id_] for id_ in group.ancestors)
    return {each.id for each in ancestors if each.names & group.names and each.documents - group.documents}


def _match_roots(groups: Groups) -> Iterator[tuple[str, str]]:
    """Match a group that has no parent to a known item of that name."""
    matcher = _RootMatcher(groups)
    for root in matcher.roots:
        yield from ((root.id, each.id) for each in matcher.matches(root))


NAME_RULES = (_match_siblings, _match_nested, _match_roots)
"""The rules, the most reliable first."""


class _RootMatcher:
    """Finds the matches for roots, which are the groups that have no parent."""

    def __init__(self, groups: Groups) -> None:
        self._documents = groups.documents
        self._by_name: dict[str, list[Group]] = defaultdict(list)
        self._by_document: dict[str, list[Group]] = defaultdict(list)
        for group in groups.by_id.values():
            for name in group.names:
                self._by_name[name].append(group)
            for document in group.documents:
                self._by_document[document].append(group)
        self.roots = [group for group in groups.by_id.values() if not group.parents]
        self._candidates = {root.id: self._find_candidates(root) for root in self.roots}
        self._candidate_ids = {each.id for found in self._candidates.values() for each in found}
        self._mostly_known: dict[str, bool] = {}

    def _find_candidates(self, root: Group) -> list[Group]:
        """Find the groups that share a name with a root, and that nothing shows to be a different item."""
        same_name = {each.id: each for name in sorted(root.names) for each in self._by_name[name] if each is not root}
        return [
            each
            for each in same_name.values()
            if _could_be_same(root, each)
            and (each.declared or (each.analysed and not root.analysed and not root.declared))
            and not _all_programmes_differ(root.programmes, each.programmes)
        ]

    def matches(self, root: Group) -> list[Group]:
        """Return the groups to merge a root with."""
        candidates = [each for each in self._candidates[root.id] if self._has_supporting_evidence(root, each)]
        if not candidates or self._has_ambiguous_name(root):
            return []
        neighbours = [each for document in root.documents for each in self._by_document[document]]
        # A single word is weak evidence, unless most of the document's other names are known too.
        if not root.declared and not root.multi_word and not self._most_neighbours_known(root, neighbours):
            return []
        return _choose(root, candidates, neighbours)

    def _has_supporting_evidence(self, root: Group, other: Group) -> bool:
        """Check for more than a name in the rows: two products may each have a "Power System" and nothing else."""
        return (
            root.named_outside_rows
            or other.named_outside_rows
            or not self._source_files(root).isdisjoint(self._source_files(other))
            or any(map(self._most_top_items_known, root.documents | other.documents))
        )

    def _source_files(self, group: Group) -> set[str]:
        return {self._documents[id_].source for id_ in group.documents} - {""}

    def _has_ambiguous_name(self, root: Group) -> bool:
        """Return whether two numbered items have the root's name, so that the name alone could mean either."""
        if not root.number:
            return False
        return any(each.number and each is not root for name in root.names for each in self._by_name[name])

    def _is_known_elsewhere(self, group: Group) -> bool:
        return len(group.documents) > 1 or bool(self._candidates.get(group.id))

    def _most_top_items_known(self, document: str) -> bool:
        """Return whether most of a document's top-level items also appear in other documents."""
        if document not in self._mostly_known:
            own = {each.id: each for each in self._by_document[document]}
            tops = [each for each in own.values() if own.keys().isdisjoint(each.parents)]
            known = sum(self._is_known_elsewhere(each) or each.id in self._candidate_ids for each in tops)
            self._mostly_known[document] = _is_majority(known, len(tops))
        return self._mostly_known[document]

    def _most_neighbours_known(self, root: Group, neighbours: Sequence[Group]) -> bool:
        # The machines in a flow are no evidence about its parts, nor the parts about its machines.
        same_kind = [each for each in neighbours if each.machine == root.machine]
        return _is_majority(sum(map(self._is_known_elsewhere, same_kind)), len(same_kind))


def _choose(root: Group, candidates: list[Group], neighbours: Sequence[Group]) -> list[Group]:
    """Choose among a root's candidates. ``neighbours`` are the groups in the same documents as the root."""
    definite = [each for each in candidates if each.parents or each.number]
    if len(definite) > 1:
        return _closest(definite, neighbours)
    if definite:
        return definite
    if len(candidates) > 1 and not root.declared:
        return [each for each in candidates if each.declared][:1]
    return candidates


def _closest(candidates: Sequence[Group], neighbours: Sequence[Group]) -> list[Group]:
    """Return the candidate that shares the most ancestors with the neighbours, or none if there is a tie."""
    lineages = [{each.id, *each.ancestors} for each in neighbours if len(each.documents) > 1]
    shared = [sum(len(lineage & each.ancestors.keys()) for lineage in lineages) for each in candidates]
    best = [each for each, count in zip(candidates, shared, strict=True) if count == max(shared)]
    return best if len(best) == 1 else []


def _is_majority(count: int, total: int) -> bool:
    return count * 2 > total


def _all_programmes_differ(ours: set[str], theirs: set[str]) -> bool:
    return bool(ours and theirs) and all(programmes_differ(one, other) for one in ours for other in theirs)
