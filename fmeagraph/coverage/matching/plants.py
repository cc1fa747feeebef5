"""Plants that make the same thing. What one of them controls is not controlled at the other."""

from collections import defaultdict
from collections.abc import Iterable

from fmeagraph.model.documents import Document
from fmeagraph.model.identity import key
from fmeagraph.structure.processes import Operation, Processes

__all__ = ["Plants", "is_at"]


def is_at(document: Document, plant: str) -> bool:
    """A document that names no plant holds at all of them."""
    ours, theirs = key(document.header.get("plant", "")), key(plant)
    return ours in theirs or theirs in ours


class Plants:
    """Two plants run the same process if their PFMEAs have a step of one name, for one item."""

    def __init__(self, processes: Processes) -> None:
        self._running: dict[tuple[str, str], set[str]] = defaultdict(set)
        for operation in processes.operations.values():
            if plant := processes.structure.documents[operation.step.document].header.get("plant"):
                for item in operation.makes:
                    self._running[item, key(operation.step.text)].add(plant)

    def running(self, operations: Iterable[Operation]) -> list[str]:
        """The plants that have any of these steps."""
        steps = {(item, key(each.step.text)) for each in operations for item in each.makes}
        return sorted({plant for step in steps for plant in self._running.get(step, ())})
