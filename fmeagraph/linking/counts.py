"""How many links have each status. Counts are kept for each pair of documents, so an import need not read them all."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from fmeagraph.model.links import Link
from fmeagraph.store import Store

__all__ = ["SCORED", "count_links", "counts_by_pair", "forget_counts", "links_by_pair", "pair_of", "tally"]

SCORED = "derived: scored pairs"
"""Has an entry for each pair of documents that may have links."""

_COUNTS = "derived: link counts"


def pair_of(link: Link) -> str:
    """The name of the pair of documents that a link joins."""
    return f"{link.lower_document} {link.upper_document}"


def links_by_pair(store: Store, document: str | None = None) -> Iterator[list[Link]]:
    """All links, or those with an end in one document, without holding them all at once."""
    pairs = (name.split(" ") for name in store.entries(SCORED))
    return (store.links_between(*pair) for pair in pairs if document in (None, *pair))


def forget_counts(store: Store, pairs: Iterable[str]) -> None:
    """Note that links between some pairs have come, gone or changed their status."""
    store.put_entries(_COUNTS, dict.fromkeys(pairs))


def _uncounted(store: Store) -> dict[str, Counter[str]]:
    pairs = store.entries(SCORED).keys() - store.entries(_COUNTS).keys()
    return {pair: Counter(link.status for link in store.links_between(*pair.split(" "))) for pair in pairs}


def count_links(store: Store) -> None:
    """Keep the counts that are not yet known."""
    store.put_entries(_COUNTS, _uncounted(store))


def counts_by_pair(store: Store) -> dict[str, Mapping[str, int]]:
    """The counts between each two documents."""
    return store.entries(_COUNTS) | _uncounted(store)


def tally(store: Store) -> Counter[str]:
    """The counts over the whole repository."""
    total: Counter[str] = Counter()
    for counts in counts_by_pair(store).values():
        total.update(counts)
    return total
