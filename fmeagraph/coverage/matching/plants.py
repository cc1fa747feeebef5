"""Find the plants that run the same process. A control at one plant does not cover another."""

from collections import defaultdict
from collections.abc import Iterable

from fmeagraph.model.documents import Document
from fmeagraph.model.identity import key
from fmeagraph.structure.processes import Operation, Processes

__all__ = ["Plants", "applies_at"]


def applies_at(document: Document, plant: str) -> bool:
    """Check whether a document applies at a plant. A document that names no plant applies at all of them."""
    ours, theirs = key(document.header.get("plant", "")), key(plant)
    return ours in theirs or theirs in ours


class Plants:
    """An index of plants. Two run the same process if their PFMEAs have a step with the same name and item."""

    def __init__(self, processes: Processes) -> None:
        self._running: dict[tuple[str, str], set[str]] = defaultdict(set)
        for operation in processes.operations.values():
            if plant := processes.structure.documents[operation.step.document].header.get("plant"):
                for item in operation.makes:
                    self._running[item, key(operation.step.text)].add(plant)

    def running(self, operations: Iterable[Operation]) -> list[str]:
        """Return the plants that have any of these steps."""
        steps = {(item, key(each.step.text)) for each in operations for item in each.makes}
        return sorted({plant for step in steps for plant in self._running.get(step, ())})
