"""Count links by status. The counts are cached per pair of documents, so an import need not read every link."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from fmeagraph.model.links import Link
from fmeagraph.store import Store

__all__ = [
    "SCORED_PAIRS",
    "counts_by_pair",
    "invalidate_counts",
    "links_by_pair",
    "pair_of",
    "total_counts",
    "update_counts",
]

SCORED_PAIRS = "derived: scored pairs"
"""Has an entry for each pair of documents that may have links."""

_COUNTS = "derived: link counts"


def pair_of(link: Link) -> str:
    """Return the storage key of the pair of documents that a link joins."""
    return f"{link.lower_document} {link.upper_document}"


def links_by_pair(store: Store, document: str | None = None) -> Iterator[list[Link]]:
    """Yield all links, or those with an end in ``document``, one pair of documents at a time to save memory."""
    pairs = (name.split(" ") for name in store.entries(SCORED_PAIRS))
    return (store.links_between(*pair) for pair in pairs if document in (None, *pair))


def invalidate_counts(store: Store, pairs: Iterable[str]) -> None:
    """Drop the cached counts of some pairs of documents, after their links have changed."""
    store.put_entries(_COUNTS, dict.fromkeys(pairs))


def _uncounted(store: Store) -> dict[str, Counter[str]]:
    pairs = store.entries(SCORED_PAIRS).keys() - store.entries(_COUNTS).keys()
    return {pair: Counter(link.status for link in store.links_between(*pair.split(" "))) for pair in pairs}


def update_counts(store: Store) -> None:
    """Compute and cache the counts that are missing."""
    store.put_entries(_COUNTS, _uncounted(store))


def counts_by_pair(store: Store) -> dict[str, Mapping[str, int]]:
    """Return the counts by status for each pair of documents."""
    return store.entries(_COUNTS) | _uncounted(store)


def total_counts(store: Store) -> Counter[str]:
    """Return the counts by status for the whole repository."""
    total: Counter[str] = Counter()
    for counts in counts_by_pair(store).values():
        total.update(counts)
    return total
