"""FMEAs that no structure joins. Distinctive wording that they share says where to look, and implies a parent."""

import base64
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from fmeagraph.linking.sides import Side
from fmeagraph.model.documents import DESIGN_KINDS, Document, Kind
from fmeagraph.model.graph import Failure
from fmeagraph.model.links import Link
from fmeagraph.store import Store
from fmeagraph.structure.hierarchy import Structure
from fmeagraph.structure.programmes import programmes_differ
from fmeagraph.structure.relations import UNKNOWN, Relation
from fmeagraph.structure.updates import Arrangement
from fmeagraph.text.senses import Senses

__all__ = ["guessed_relations", "stranger_links", "stranger_pairs"]

# For each FMEA, hashes of its distinctive wordings; and for each pair that shares one, a mark. With these, an import
# need not read every other document.
_SIGNATURES, _SHARING = "derived: signatures", "derived: shared wording"

_ABOVE = {
    **dict.fromkeys(DESIGN_KINDS, DESIGN_KINDS),
    Kind.PROCESS: DESIGN_KINDS,
    Kind.MACHINERY: frozenset({Kind.PROCESS, Kind.MACHINERY}),
}
_STOCK = 3
_AS_LOWER, _AS_UPPER = {"mode": b"c", "effect": b"m"}, {"cause": b"c", "mode": b"m"}


def _marks(side: Side, senses: Senses, roles: Mapping[str, bytes]) -> Iterator[tuple[int, Failure]]:
    """A wording's mark is the same in any order, inflection or synonym."""
    for failure, sense in zip(side.failures, side.senses, strict=True):
        if senses.is_distinctive(failure.text):
            terms = " ".join(sorted(sense.terms)).encode()
            for role in failure.roles:
                if role in roles:
                    yield crc32(roles[role] + terms) << 32 | crc32(terms[::-1]), failure


def _pack(marks: Iterable[tuple[int, Failure]]) -> str:
    return base64.b64encode(np.array(sorted({mark for mark, _ in marks}), "<u8").tobytes()).decode()


def _unpack(packed: str) -> NDArray[np.uint64]:
    return np.frombuffer(base64.b64decode(packed), "<u8")


def _sharing(store: Store, wanted: Mapping[str, str], side_of: Callable[[str], Side], senses: Senses) -> list[str]:
    """The pairs of FMEAs in which a lower role's wording has an upper role. ``wanted`` has each FMEA's version."""
    known = store.entries(_SIGNATURES)
    changed = {id_ for id_ in {*wanted, *known} if wanted.get(id_) != known.get(id_, [None])[0]}
    fresh = {
        id_: [wanted[id_], *(_pack(_marks(side_of(id_), senses, roles)) for roles in (_AS_LOWER, _AS_UPPER))]
        if id_ in wanted
        else None
        for id_ in sorted(changed)
    }
    marks = {id_: (_unpack(each[1]), _unpack(each[2])) for id_, each in (known | fresh).items() if each and changed}
    pairs: dict[str, bool | None] = {name: None for name in store.entries(_SHARING) if changed & set(name.split(" "))}
    for one in changed & marks.keys():
        for lower, upper in (pair for other in marks.keys() - {one} for pair in ((one, other), (other, one))):
            ours, theirs = marks[lower][0], marks[upper][1]
            if len(theirs) and (theirs[np.minimum(theirs.searchsorted(ours), len(theirs) - 1)] == ours).any():
                pairs[f"{lower} {upper}"] = True
    store.put_entries(_SIGNATURES, fresh)
    store.put_entries(_SHARING, pairs)
    return list(store.entries(_SHARING))


def stranger_pairs(
    store: Store,
    documents: Mapping[str, Document],
    arrangement: Arrangement,
    side_of: Callable[[str], Side],
    senses: Senses,
    versions: Mapping[str, str],
) -> set[tuple[str, str]]:
    """The lower and upper FMEAs that share wording, where nothing is known above the lower one."""
    placed, roots = arrangement.uppers, arrangement.roots
    # Reading an FMEA's wordings is dear, so it waits until there is another that it could be a stranger to.
    trees = {id_: roots[id_] for id_, each in documents.items() if each.kind in _ABOVE}
    every, loose = set(trees.values()), {tree for id_, tree in trees.items() if id_ not in placed}
    apart = {
        id_: versions[id_]
        for id_, tree in trees.items()
        if any(map(tree.isdisjoint, loose if id_ in placed else every))
    }
    pairs = set()
    for lower, upper in (name.split(" ") for name in _sharing(store, apart, side_of, senses)):
        programmes = (documents[each].header.get("programme", "") for each in (lower, upper))
        fits = documents[upper].kind in _ABOVE[documents[lower].kind] and not programmes_differ(*programmes)
        # Two items of one known hierarchy are where it says they are.
        if fits and lower not in placed and roots[lower].isdisjoint(roots[upper]):
            pairs.add((lower, upper))
    return pairs


def stranger_links(store: Store) -> list[Link]:
    """The links that rest on shared wording alone."""
    pairs = (name.split(" ") for name in store.entries(_SHARING))
    return [link for pair in pairs for link in store.links_between(*pair) if link.relation == UNKNOWN]


def guessed_relations(lower: Side, upper: Side, structure: Structure, senses: Senses) -> Iterator[Relation]:
    """A relation between each two places that share a distinctive wording."""
    above = defaultdict(list)
    for mark, failure in _marks(upper, senses, _AS_UPPER):
        above[mark].append(failure)
    below = defaultdict(list)
    for mark, failure in _marks(lower, senses, _AS_LOWER):
        below[mark].append(failure)
    places = {
        (ours.place, theirs.place): (ours, theirs)
        for mark, own in below.items()
        # Many parts may share an effect. But a mode or a cause that many items have is stock wording.
        if len(above.get(mark, ())) < _STOCK and sum("mode" in each.roles for each in own) < _STOCK
        for ours in own
        for theirs in above.get(mark, ())
    }
    for (place, other), ends in places.items():
        names = [each.item or structure.documents[each.document].name for each in ends]
        kinds = [structure.documents[each.document].kind for each in ends]
        verb = "makes" if kinds[0] is Kind.PROCESS else "is used by" if kinds[1] is Kind.PROCESS else "is part of"
        why = f"it would mean that {names[0]} {verb} {names[1]}"
        yield Relation(place, other, UNKNOWN, why, place, other, True)
