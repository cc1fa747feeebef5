"""Maps column meanings to record fields. The mapping depends on the kind of document."""

from collections.abc import Sequence

from fmeagraph.ingest.columns.column import Column
from fmeagraph.model.fields import LEVELS
from fmeagraph.model.registry import Kind

__all__ = ["field_map"]


def field_map(columns: Sequence[Column], kind: Kind) -> dict[int, str]:
    """Return the field of each recognised column, by index. Hierarchy columns become level_1, level_2 ... and item."""
    fields = {column.index: column.meaning for column in columns if column.meaning}

    def rename(old: str, new: str) -> None:
        if new not in fields.values():
            fields.update({index: new for index, name in fields.items() if name == old})

    rename("root_cause", "cause")
    rename("mechanism", "cause")
    if kind is Kind.PROCESS and "step" not in fields.values():
        if "higher_item" in fields.values():  # In the AIAG-VDA form, the focus element is the step.
            rename("item", "step")
            rename("higher_item", "item")
        rename("item_function", "step")
    ranks = {name: float(rank) for rank, name in enumerate(LEVELS)}
    if kind not in (Kind.PROCESS, Kind.FLOW, Kind.CONTROL_PLAN):
        ranks["machine"] = -1
    tiers = [index for index, name in fields.items() if name in ranks]
    tiers.sort(key=lambda index: (ranks[fields[index]], index))
    # A plain "Item" has no fixed level, so its column's position decides.
    for index in [index for index, name in fields.items() if name == "item"]:
        later = [
            place for place, each in enumerate(tiers) if each > index and ranks[fields[each]] >= ranks["component"]
        ]
        tiers.insert(later[0] if later else len(tiers), index)
    if tiers and "item_function" not in fields.values():
        fields[tiers.pop()] = "item"
    fields.update({index: f"level_{depth}" for depth, index in enumerate(tiers, 1)})
    return fields
