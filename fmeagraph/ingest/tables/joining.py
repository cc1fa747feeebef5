"""A report may give the failure chains in one table and their ratings or actions in another."""

from collections import defaultdict

from fmeagraph.model.documents import Record
from fmeagraph.model.identity import key

__all__ = ["join_ratings"]


def join_ratings(earlier: list[Record], later: list[Record], warnings: list[str]) -> list[Record]:
    """Add each later record to the one earlier record that has its mode. Returns those that fit none, or several."""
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
            why = "is worded like no row" if not positions else "does not fit just one row"
            warnings.append(f'row {record.row}: "{mode[:60]}" {why} of the tables before, so it is a row of its own.')
    return left


def _agree(first: Record, second: Record) -> bool:
    """Whether joining them would lose nothing."""
    pairs = ((first.fields, second.fields), (first.extra, second.extra))
    return all(key(one[name]) == key(other[name]) for one, other in pairs for name in one.keys() & other.keys())
