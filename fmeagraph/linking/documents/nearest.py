"""Find the few FMEAs that each one might stand under, through an index of the whole repository."""

import base64
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from itertools import combinations, islice
from zlib import crc32

import numpy as np

from fmeagraph.linking.failures import DocumentFailures
from fmeagraph.model.documents import Document, Kind
from fmeagraph.model.graph import Role
from fmeagraph.model.progress import steps
from fmeagraph.store import Store
from fmeagraph.structure.document_map import KINDS_ABOVE
from fmeagraph.text.batch_similarity import Ints

__all__ = ["nearest_documents"]

_SIGNATURES = "derived: signatures"

_NEAREST = 8
_LEAST_SHARE = 0.1  # Of the nearest document's likeness.
_MOST_TOKENS = 1500
_MOST_POSTINGS = 30_000  # For each document. Its rarest tokens are looked up first.
_PAIRED_TERMS = 6
_COPY = 0.6  # The share of its own tokens that another version of the same FMEA has.


def _tokens(failures: DocumentFailures, *roles: Role) -> Iterator[str]:
    """Yield the terms of the failures in some roles, each two of them, and each whole wording."""
    for index in np.flatnonzero(failures.has_role(*roles) & ~failures.is_plant_loss).tolist():
        sense = failures.texts.senses[index]
        yield from sense.things
        yield from (" ".join(sorted(two)) for two in combinations(list(sense.said)[:_PAIRED_TERMS], 2))
        yield "=" + " ".join(sorted(sense.terms))


def _pack(names: Iterable[str], tokens: Iterable[str]) -> str:
    """Keep the lowest hashes of a long document. Two documents then keep the same ones of those that they share."""
    hashes = [sorted({crc32(each.encode()) for each in part})[:_MOST_TOKENS] for part in (names, tokens)]
    return base64.b64encode(np.unique(np.array([*hashes[0], *hashes[1]], "<u4")).tobytes()).decode()


def _unpack(packed: str) -> Ints:
    return np.frombuffer(base64.b64decode(packed), "<u4").astype(np.int64)


def _signature(failures: DocumentFailures) -> list[str]:
    """Hash what a document says as a lower FMEA, and what it says as an upper one."""
    names = {term for name in failures.names for term in failures.vocabulary.name_sense(name).things} | failures.codes
    as_lower, as_upper = _tokens(failures, Role.MODE, Role.EFFECT), _tokens(failures, *Role)
    return [_pack(names, as_lower), _pack(names, as_upper)]


def _signatures(
    store: Store, versions: Mapping[str, str], failures_of: Callable[[str], DocumentFailures]
) -> dict[str, tuple[Ints, Ints]]:
    known = store.entries(_SIGNATURES)
    stale = [id_ for id_, version in versions.items() if known.get(id_, [None])[0] != version]
    fresh = {id_: [versions[id_], *_signature(failures_of(id_))] for id_ in steps("Indexing documents", stale)}
    store.put_entries(_SIGNATURES, dict.fromkeys(known.keys() - versions.keys()) | fresh)
    known |= fresh
    return {id_: (_unpack(known[id_][1]), _unpack(known[id_][2])) for id_ in sorted(versions)}


class _Index:
    """The documents that have each token, as upper FMEAs."""

    def __init__(self, signatures: list[Ints]) -> None:
        self._sizes = np.array(list(map(len, signatures)))
        tokens = np.concatenate(signatures)
        order = np.argsort(tokens, kind="stable")
        self._tokens, self._owners = tokens[order], np.repeat(np.arange(len(signatures)), self._sizes)[order]

    def likeness(self, tokens: Ints) -> np.ndarray:
        """Score each document by the tokens that it shares, the rare ones counting most."""
        starts = np.searchsorted(self._tokens, tokens)
        counts = np.searchsorted(self._tokens, tokens, side="right") - starts
        rarest = np.argsort(counts, kind="stable")
        rarest = rarest[np.cumsum(counts[rarest]) <= _MOST_POSTINGS]
        starts, counts = starts[rarest], counts[rarest]
        postings = np.repeat(starts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
        rarity = np.log1p(len(self._sizes) / np.maximum(counts, 1)) ** 2
        shared = np.bincount(self._owners[postings], np.repeat(rarity, counts), len(self._sizes))
        return np.asarray(shared / np.sqrt(self._sizes + _MOST_TOKENS / 10))


def nearest_documents(
    store: Store,
    documents: Mapping[str, Document],
    versions: Mapping[str, str],
    failures_of: Callable[[str], DocumentFailures],
    settled: Set[str],
) -> dict[str, list[str]]:
    """List the FMEAs of a fitting kind that read most like each one, in order. No two ``settled`` are paired."""
    fmeas = {id_: versions[id_] for id_, each in documents.items() if each.kind in KINDS_ABOVE}
    signatures = _signatures(store, fmeas if len(fmeas) > 1 and fmeas.keys() - settled else {}, failures_of)
    if not signatures:
        return {}
    ids, index = list(signatures), _Index([upper for _, upper in signatures.values()])
    kinds = np.array([documents[id_].kind.value for id_ in ids])
    above = {kind: np.isin(kinds, [each.value for each in uppers]) for kind, uppers in KINDS_ABOVE.items()}
    if Kind.PROCESS.value in kinds:
        above[Kind.MACHINERY] = kinds == Kind.PROCESS.value  # It reaches the design through its process.
    is_settled = np.array([id_ in settled for id_ in ids])
    nearest = {}
    for own, (id_, (as_lower, as_upper)) in enumerate(signatures.items()):
        likeness = index.likeness(as_lower) * above[documents[id_].kind]
        likeness[own] = 0
        least = _LEAST_SHARE * likeness.max()
        likeness[is_settled & (id_ in settled)] = 0
        ranked = np.argsort(-likeness, kind="stable")[: np.count_nonzero(likeness > least)].tolist()
        others = (e for e in ranked if kinds[e] != kinds[own] or not _is_copy(as_upper, signatures[ids[e]][1]))
        nearest[id_] = [ids[each] for each in islice(others, _NEAREST)]
    return nearest


def _is_copy(ours: Ints, theirs: Ints) -> bool:
    """Whether two FMEAs are versions of one, as for two programmes. Neither then stands under the other."""
    shared = len(np.intersect1d(ours, theirs, assume_unique=True))
    return min(len(ours), len(theirs)) > _MOST_TOKENS / 10 and shared >= _COPY * max(len(ours), len(theirs))
