"""What differs between two versions of a document's rows, and how two people's changes to one version combine."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from fmeagraph.model.documents import Record
from fmeagraph.model.fields import FIGURES, RATINGS, REVISED, item_path
from fmeagraph.model.identity import digest, key
from fmeagraph.model.results import CellChange, Change

__all__ = ["Cells", "Difference", "cells_of", "described_change", "differences", "pair_rows", "record_with"]

Cells = Mapping[str, str]
"""A row's cells by meaning. Those of other columns are under their heading, after a +."""

_NAMING = (
    *("mode", "cause", "characteristic", "process_characteristic", "from_item", "to_item", "problem", "entry"),
    "parent",
)
_LEAST_LIKENESS = 72
_MOST_COMPARISONS = 25_000_000


def cells_of(record: Record) -> dict[str, str]:
    """What a row says. The RPN and the Action Priority only follow from that."""
    cells = {name: text for name, text in record.fields.items() if name not in FIGURES}
    return cells | {f"+{heading}": text for heading, text in record.extra.items()}


def record_with(record: Record, cells: Cells) -> Record:
    """A record with other cells. Its stated figures stay for as long as its ratings do."""
    fields = {name: text for name, text in cells.items() if text and name[0] != "+"}
    for name in FIGURES & record.fields.keys():
        ratings = [REVISED[each] for each in RATINGS] if name.startswith("revised_") else RATINGS
        if all(fields.get(each) == record.fields.get(each) for each in ratings):
            fields.setdefault(name, record.fields[name])
    return record._replace(
        fields=fields, extra={name[1:]: text for name, text in cells.items() if text and name[0] == "+"}
    )


def _place(cells: Cells) -> tuple[str, ...]:
    return tuple(map(key, (*item_path(cells)[-1:], cells.get("step_number") or cells.get("step", ""))))


def _name(cells: Cells) -> tuple[str, ...]:
    return tuple(key(cells.get(name, "")) for name in _NAMING)


# The ways in which a row is known again, the surest first.
_SIGNS: Sequence[Callable[[Cells], Hashable]] = (
    lambda cells: tuple(sorted(cells.items())),
    lambda cells: (_place(cells), _name(cells), key(cells.get("effect", "")), key(cells.get("action", ""))),
    lambda cells: (_place(cells), _name(cells), key(cells.get("effect", ""))),
    lambda cells: (_place(cells), _name(cells)),
    lambda cells: _name(cells) if sum(map(bool, _name(cells))) > 1 else None,  # Its item was renamed.
)


def pair_rows(old: Sequence[Cells], new: Sequence[Cells]) -> dict[int, int]:
    """For each old row that is still there, moved or reworded or not, its place among the new."""
    pairs: dict[int, int] = {}
    fresh = set(range(len(new)))
    for sign in _SIGNS:
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for index in sorted(fresh):
            waiting[sign(new[index])].append(index)
        waiting.pop(None, None)
        for index, cells in enumerate(old):
            if index not in pairs and (found := waiting.get(sign(cells))):
                pairs[index] = found.popleft()
                fresh.remove(pairs[index])
    gone = [index for index in range(len(old)) if index not in pairs]
    return pairs | dict(_reworded(old, gone, new, sorted(fresh)))


def _reworded(
    old: Sequence[Cells], gone: list[int], new: Sequence[Cells], fresh: list[int]
) -> Iterator[tuple[int, int]]:
    if not 0 < len(gone) * len(fresh) <= _MOST_COMPARISONS:
        return
    from rapidfuzz import fuzz, process

    # Each naming cell must stay alike. Another cause under the same mode is another row.
    likeness = None
    for name in _NAMING:
        texts = [
            [rows[index].get(name, "").lower() for index in indexes] for rows, indexes in ((old, gone), (new, fresh))
        ]
        if any(texts[0]) or any(texts[1]):
            ratios = process.cdist(*texts, scorer=fuzz.WRatio, dtype="uint8")
            ratios[[not text for text in texts[0]], :] = 100 * (name != "mode")
            likeness = ratios if likeness is None else likeness.clip(max=ratios)
    if likeness is None:
        return
    taken: set[int] = set()
    for row, index in enumerate(gone):
        for column in (-likeness[row].astype(int)).argsort(kind="stable")[:20]:
            if (
                likeness[row, column] >= _LEAST_LIKENESS
                and column not in taken
                and _place(old[index]) == _place(new[fresh[column]])
            ):
                taken.add(column)
                yield index, fresh[column]
                break


class Difference(NamedTuple):
    """An added row has no ``old`` place, and a removed one no ``new``. ``cells`` has each one before and after."""

    old: int | None
    new: int | None
    cells: Mapping[str, tuple[str, str]]


def differences(old: Sequence[Cells], new: Sequence[Cells]) -> list[Difference]:
    """The rows that were changed or added, in their new order, and then those that were removed."""
    came_from = {after: before for before, after in pair_rows(old, new).items()}
    kept = set(came_from.values())
    places: list[tuple[int | None, int | None]] = [(came_from.get(index), index) for index in range(len(new))]
    places += [(index, None) for index in range(len(old)) if index not in kept]
    found = []
    for before, after in places:
        was, now = ({} if index is None else rows[index] for rows, index in ((old, before), (new, after)))
        cells = {
            name: (was.get(name, ""), now.get(name, "")) for name in {**was, **now} if was.get(name) != now.get(name)
        }
        if cells:
            found.append(Difference(before, after, cells))
    return found


def described_change(difference: Difference, old: Sequence[Record], new: Sequence[Record], salt: str = "") -> Change:
    """A difference as the API shows it. Its id stays the same until either version of its row changes."""
    before, after = (None if i is None else rows[i] for rows, i in ((old, difference.old), (new, difference.new)))
    record = after or before
    assert record is not None
    rerated = any(name.removeprefix("revised_") in RATINGS for name in difference.cells)
    kind = "added" if before is None else "removed" if after is None else "re-rated" if rerated else "changed"
    fields = record.fields
    return Change(
        "x"
        + digest(salt, kind, repr(sorted(difference.cells.items())), repr(sorted(cells_of(record).items())), length=10),
        kind,
        record.row,
        fields.get("step") or next(reversed(item_path(fields)), None),
        next((fields[name] for name in (*_NAMING, "function") if name in fields), None),
        fields.get("cause"),
        tuple(
            CellChange(name.removeprefix("+"), was or None, now or None)
            for name, (was, now) in difference.cells.items()
        ),
    )
