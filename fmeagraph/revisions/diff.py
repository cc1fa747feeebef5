"""Compares two versions of a document: pairs their rows, and finds the cells that differ."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from fmeagraph.model.documents import Record
from fmeagraph.model.fields import RATINGS, REVISED, item_path
from fmeagraph.model.identity import digest, key
from fmeagraph.model.registry import FIGURES
from fmeagraph.model.results import CellChange, Change
from fmeagraph.model.statuses import ChangeType

__all__ = ["Cells", "Difference", "cells_of", "described_change", "differences", "pair_rows", "record_with"]

Cells = Mapping[str, str]
"""A row's cells by field name. A column with no known field has "+" and its heading as the key."""

_IDENTIFYING_FIELDS = (
    *("mode", "cause", "characteristic", "process_characteristic", "from_item", "to_item", "problem", "entry"),
    "parent",
)
_MIN_SIMILARITY = 72  # Out of 100.
_MAX_CANDIDATES = 20
_MAX_COMPARISONS = 25_000_000


def cells_of(record: Record) -> dict[str, str]:
    """Return a row's cells, without the RPN and the Action Priority, which are derived from the ratings."""
    cells = {name: text for name, text in record.fields.items() if name not in FIGURES}
    return cells | {f"+{heading}": text for heading, text in record.extra.items()}


def record_with(record: Record, cells: Cells) -> Record:
    """Return the record with new cells. Keep its stated RPN and Action Priority if the ratings are unchanged."""
    fields = {name: text for name, text in cells.items() if text and name[0] != "+"}
    for name in FIGURES & record.fields.keys():
        ratings = [REVISED[each] for each in RATINGS] if name.startswith("revised_") else RATINGS
        if all(fields.get(each) == record.fields.get(each) for each in ratings):
            fields.setdefault(name, record.fields[name])
    return record._replace(
        fields=fields, extra={name[1:]: text for name, text in cells.items() if text and name[0] == "+"}
    )


def _item_and_step(cells: Cells) -> tuple[str, ...]:
    return tuple(map(key, (*item_path(cells)[-1:], cells.get("step_number") or cells.get("step", ""))))


def _identifying_texts(cells: Cells) -> tuple[str, ...]:
    return tuple(key(cells.get(name, "")) for name in _IDENTIFYING_FIELDS)


# Keys for matching an old row to a new row, most reliable first.
_MATCH_KEYS: Sequence[Callable[[Cells], Hashable]] = (
    lambda cells: tuple(sorted(cells.items())),
    lambda cells: (
        _item_and_step(cells),
        _identifying_texts(cells),
        key(cells.get("effect", "")),
        key(cells.get("action", "")),
    ),
    lambda cells: (_item_and_step(cells), _identifying_texts(cells), key(cells.get("effect", ""))),
    lambda cells: (_item_and_step(cells), _identifying_texts(cells)),
    # This one matches a row after its item was renamed.
    lambda cells: _identifying_texts(cells) if sum(map(bool, _identifying_texts(cells))) > 1 else None,
)


def pair_rows(old: Sequence[Cells], new: Sequence[Cells]) -> dict[int, int]:
    """Map each old row's index to its new index, even if the row was moved or reworded. Removed rows are omitted."""
    pairs: dict[int, int] = {}
    unpaired_new = set(range(len(new)))
    for match_key in _MATCH_KEYS:
        candidates: dict[Hashable, deque[int]] = defaultdict(deque)
        for index in sorted(unpaired_new):
            candidates[match_key(new[index])].append(index)
        candidates.pop(None, None)
        for index, cells in enumerate(old):
            if index not in pairs and (found := candidates.get(match_key(cells))):
                pairs[index] = found.popleft()
                unpaired_new.remove(pairs[index])
    unpaired_old = [index for index in range(len(old)) if index not in pairs]
    return pairs | dict(_pair_reworded(old, unpaired_old, new, sorted(unpaired_new)))


def _pair_reworded(
    old: Sequence[Cells], unpaired_old: list[int], new: Sequence[Cells], unpaired_new: list[int]
) -> Iterator[tuple[int, int]]:
    """Pair the remaining rows by fuzzy matching. Yield the old index and the new index of each pair."""
    if not 0 < len(unpaired_old) * len(unpaired_new) <= _MAX_COMPARISONS:
        return
    from rapidfuzz import fuzz, process

    # Every identifying cell must be similar: a different cause under the same mode is a different row.
    similarity = None
    for name in _IDENTIFYING_FIELDS:
        texts = [
            [rows[index].get(name, "").lower() for index in indexes]
            for rows, indexes in ((old, unpaired_old), (new, unpaired_new))
        ]
        if any(texts[0]) or any(texts[1]):
            ratios = process.cdist(*texts, scorer=fuzz.WRatio, dtype="uint8")
            ratios[[not text for text in texts[0]], :] = 0 if name == "mode" else 100
            similarity = ratios if similarity is None else similarity.clip(max=ratios)
    if similarity is None:
        return
    taken: set[int] = set()
    for row, index in enumerate(unpaired_old):
        for column in (-similarity[row].astype(int)).argsort(kind="stable")[:_MAX_CANDIDATES]:
            if (
                similarity[row, column] >= _MIN_SIMILARITY
                and column not in taken
                and _item_and_step(old[index]) == _item_and_step(new[unpaired_new[column]])
            ):
                taken.add(column)
                yield index, unpaired_new[column]
                break


class Difference(NamedTuple):
    """One changed row. ``old`` and ``new`` are its indexes: ``old`` is None if it was added, ``new`` if removed.

    ``cells`` has the text before and after, for each cell that changed.
    """

    old: int | None
    new: int | None
    cells: Mapping[str, tuple[str, str]]


def differences(old: Sequence[Cells], new: Sequence[Cells]) -> list[Difference]:
    """Return the changed and added rows in their new order, followed by the removed rows."""
    old_position = {after: before for before, after in pair_rows(old, new).items()}
    kept = set(old_position.values())
    positions: list[tuple[int | None, int | None]] = [(old_position.get(index), index) for index in range(len(new))]
    positions += [(index, None) for index in range(len(old)) if index not in kept]
    found = []
    for before, after in positions:
        was, now = ({} if index is None else rows[index] for rows, index in ((old, before), (new, after)))
        cells = {
            name: (was.get(name, ""), now.get(name, "")) for name in {**was, **now} if was.get(name) != now.get(name)
        }
        if cells:
            found.append(Difference(before, after, cells))
    return found


def _change_type(difference: Difference) -> ChangeType:
    if difference.old is None:
        return ChangeType.ADDED
    if difference.new is None:
        return ChangeType.REMOVED
    rerated = any(name.removeprefix("revised_") in RATINGS for name in difference.cells)
    return ChangeType.RERATED if rerated else ChangeType.CHANGED


def described_change(difference: Difference, old: Sequence[Record], new: Sequence[Record], salt: str = "") -> Change:
    """Convert a difference to its API result. The id is stable until either version of the row changes."""
    before, after = (None if i is None else rows[i] for rows, i in ((old, difference.old), (new, difference.new)))
    record = after or before
    assert record is not None
    kind = _change_type(difference).value
    fields = record.fields
    return Change(
        "x"
        + digest(salt, kind, repr(sorted(difference.cells.items())), repr(sorted(cells_of(record).items())), length=10),
        kind,
        record.row,
        fields.get("step") or next(reversed(item_path(fields)), None),
        next((fields[name] for name in (*_IDENTIFYING_FIELDS, "function") if name in fields), None),
        fields.get("cause"),
        tuple(
            CellChange(name.removeprefix("+"), was or None, now or None)
            for name, (was, now) in difference.cells.items()
        ),
    )
