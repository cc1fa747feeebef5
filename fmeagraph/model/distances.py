"""Breadth-first search over a plain mapping. It spares quick commands the import of networkx."""

from collections.abc import Iterable, Mapping
from typing import TypeVar

__all__ = ["distances"]

T = TypeVar("T")


def distances(start: T, steps: Mapping[T, Iterable[T]]) -> dict[T, int]:
    """Everything that can be reached from a start, with the fewest steps to it. The start itself is left out."""
    found, frontier = {start: 0}, [start]
    for here in frontier:
        for there in steps.get(here, ()):
            if there not in found:
                found[there] = found[here] + 1
                frontier.append(there)
    del found[start]
    return found
