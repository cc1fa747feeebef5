"""Report the progress of long loops, without passing a callback through every layer."""

from collections.abc import Callable, Collection, Iterator
from contextvars import ContextVar
from typing import TypeVar

__all__ = ["LISTENER", "Progress", "steps"]

T = TypeVar("T")

Progress = Callable[[str, int, int], None]
"""A callback that receives the name of a stage, the number of steps done and the total number of steps."""

LISTENER: ContextVar[Progress | None] = ContextVar("progress", default=None)


def steps(stage: str, values: Collection[T]) -> Iterator[T]:
    """Yield the values, reporting progress to the listener before each one and after the last."""
    listener = LISTENER.get()
    for done, value in enumerate(values):
        if listener:
            listener(stage, done, len(values))
        yield value
    if listener and values:
        listener(stage, len(values), len(values))
