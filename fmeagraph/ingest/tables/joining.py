"""Joins the tables of a report that has the failure chains in one table, and ratings or actions in another."""

from collections import defaultdict

from fmeagraph.model.documents import Record
from fmeagraph.model.identity import key

__all__ = ["join_ratings"]


def join_ratings(earlier: list[Record], later: list[Record], warnings: list[str]) -> list[Record]:
    """Merge each later record into the earlier record with the same mode. Return those with no single match."""
    by_mode = defaultdict(list)
    for position, record in enumerate(earlier):
        by_mode[key(record.fields.get("mode", ""))].append(position)
    left = []
    for record in later:
        mode = record.fields.get("mode", "")
        positions = by_mode[key(mode)] if mode else []
        if len(positions) == 1 and _agree(earlier[positions[0]], record):
            first = earlier[positions[0]]
            earlier[positions[0]] = first._replace(
                fields={**record.fields, **first.fields}, extra={**record.extra, **first.extra}
            )
            continue
        left.append(record)
        if mode:
            why = "matches no row" if not positions else "does not match exactly one row"
            warnings.append(
                f'row {record.row}: "{mode[:60]}" {why} of the earlier tables, so it was imported as a separate row.'
            )
    return left


def _agree(first: Record, second: Record) -> bool:
    """Return whether two records agree on every value that they both have."""
    pairs = ((first.fields, second.fields), (first.extra, second.extra))
    return all(key(one[name]) == key(other[name]) for one, other in pairs for name in one.keys() & other.keys())
