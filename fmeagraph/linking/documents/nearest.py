"""Find the few FMEAs that each FMEA could be under, using an inverted index of the whole repository."""

import base64
from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from itertools import combinations, islice
from zlib import crc32

import numpy as np

from fmeagraph.linking.failures import DocumentFailures
from fmeagraph.model.documents import Document
from fmeagraph.model.graph import Role
from fmeagraph.model.progress import steps
from fmeagraph.model.registry import Kind
from fmeagraph.store import Store
from fmeagraph.structure.document_map import KINDS_ABOVE
from fmeagraph.text.batch_similarity import Ints

__all__ = ["nearest_documents"]

_SIGNATURES = "derived: signatures"

_MAX_NEAREST = 8
_MIN_SHARE_OF_BEST = 0.1  # Of the most similar document's score.
_MAX_TOKENS = 1500
_SMALL_SIGNATURE = 150  # Tokens. Smaller documents get a reduced score, and are never treated as copies.
_MAX_POSTINGS = 30_000  # Per document. Its rarest tokens are looked up first.
_PAIRED_TERMS = 6
_COPY_SHARE = 0.6  # Two versions of the same FMEA have at least this share of their tokens in common.


def _tokens(failures: DocumentFailures, *roles: Role) -> Iterator[str]:
    """Yield the terms, the pairs of terms and the whole wording of each failure in the given roles."""
    for index in np.flatnonzero(failures.has_role(*roles) & ~failures.is_plant_loss).tolist():
        sense = failures.texts.senses[index]
        yield from sense.named_things
        yield from (" ".join(sorted(two)) for two in combinations(list(sense.term_names)[:_PAIRED_TERMS], 2))
        yield "=" + " ".join(sorted(sense.terms))


def _pack(names: Iterable[str], tokens: Iterable[str]) -> str:
    """Hash and encode tokens. A long document keeps only its lowest hashes, so shared tokens survive in both."""
    hashes = [sorted({crc32(each.encode()) for each in part})[:_MAX_TOKENS] for part in (names, tokens)]
    return base64.b64encode(np.unique(np.array([*hashes[0], *hashes[1]], "<u4")).tobytes()).decode()


def _unpack(packed: str) -> Ints:
    return np.frombuffer(base64.b64decode(packed), "<u4").astype(np.int64)


def _signature(failures: DocumentFailures) -> list[str]:
    """Return a document's hashed tokens as a lower FMEA, and as an upper FMEA."""
    names = {
        term for name in failures.names for term in failures.vocabulary.name_sense(name).named_things
    } | failures.codes
    as_lower, as_upper = _tokens(failures, Role.MODE, Role.EFFECT), _tokens(failures, *Role)
    return [_pack(names, as_lower), _pack(names, as_upper)]


def _signatures(
    store: Store, versions: Mapping[str, str], failures_of: Callable[[str], DocumentFailures]
) -> dict[str, tuple[Ints, Ints]]:
    """Return each document's signature, and update the cached ones that are stale."""
    known = store.entries(_SIGNATURES)
    stale = [id_ for id_, version in versions.items() if known.get(id_, [None])[0] != version]
    updated = {id_: [versions[id_], *_signature(failures_of(id_))] for id_ in steps("Indexing documents", stale)}
    store.put_entries(_SIGNATURES, dict.fromkeys(known.keys() - versions.keys()) | updated)
    known |= updated
    return {id_: (_unpack(known[id_][1]), _unpack(known[id_][2])) for id_ in sorted(versions)}


class _TokenIndex:
    """An inverted index from each token to the upper FMEAs that contain it."""

    def __init__(self, signatures: list[Ints]) -> None:
        self._sizes = np.array(list(map(len, signatures)))
        tokens = np.concatenate(signatures)
        order = np.argsort(tokens, kind="stable")
        self._tokens, self._owners = tokens[order], np.repeat(np.arange(len(signatures)), self._sizes)[order]

    def similarity(self, tokens: Ints) -> np.ndarray:
        """Score each document by its shared tokens. Rare tokens count most."""
        starts = np.searchsorted(self._tokens, tokens)
        counts = np.searchsorted(self._tokens, tokens, side="right") - starts
        rarest = np.argsort(counts, kind="stable")
        rarest = rarest[np.cumsum(counts[rarest]) <= _MAX_POSTINGS]
        starts, counts = starts[rarest], counts[rarest]
        postings = np.repeat(starts - np.cumsum(counts) + counts, counts) + np.arange(counts.sum())
        rarity = np.log1p(len(self._sizes) / np.maximum(counts, 1)) ** 2
        shared = np.bincount(self._owners[postings], np.repeat(rarity, counts), len(self._sizes))
        return np.asarray(shared / np.sqrt(self._sizes + _SMALL_SIGNATURE))


def nearest_documents(
    store: Store,
    documents: Mapping[str, Document],
    versions: Mapping[str, str],
    failures_of: Callable[[str], DocumentFailures],
    placed: Set[str],
) -> dict[str, list[str]]:
    """List each FMEA's possible parents, the most similar first. Two ``placed`` FMEAs are never paired."""
    fmeas = {id_: versions[id_] for id_, each in documents.items() if each.kind in KINDS_ABOVE}
    signatures = _signatures(store, fmeas if len(fmeas) > 1 and fmeas.keys() - placed else {}, failures_of)
    if not signatures:
        return {}
    ids, index = list(signatures), _TokenIndex([upper for _, upper in signatures.values()])
    kinds = np.array([documents[id_].kind.value for id_ in ids])
    above = {kind: np.isin(kinds, [each.value for each in uppers]) for kind, uppers in KINDS_ABOVE.items()}
    if Kind.PROCESS.value in kinds:
        above[Kind.MACHINERY] = kinds == Kind.PROCESS.value  # A machine is linked to the design through its process.
    is_placed = np.array([id_ in placed for id_ in ids])
    nearest = {}
    for own, (id_, (as_lower, as_upper)) in enumerate(signatures.items()):
        similarity = index.similarity(as_lower) * above[documents[id_].kind]
        similarity[own] = 0
        threshold = _MIN_SHARE_OF_BEST * similarity.max()
        similarity[is_placed & (id_ in placed)] = 0
        ranked = np.argsort(-similarity, kind="stable")[: np.count_nonzero(similarity > threshold)].tolist()
        others = (e for e in ranked if kinds[e] != kinds[own] or not _is_copy(as_upper, signatures[ids[e]][1]))
        nearest[id_] = [ids[each] for each in islice(others, _MAX_NEAREST)]
    return nearest


def _is_copy(ours: Ints, theirs: Ints) -> bool:
    """Check whether two FMEAs are versions of the same one, as for two programmes. Neither is then the parent."""
    shared = len(np.intersect1d(ours, theirs, assume_unique=True))
    return min(len(ours), len(theirs)) > _SMALL_SIGNATURE and shared >= _COPY_SHARE * max(len(ours), len(theirs))
