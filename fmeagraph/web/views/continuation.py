"""Arrange what lies beyond a trace's confirmed links: the likely paths, and the candidates where it stops."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from fmeagraph import FailureLink, Ref, Trace, TraceEnd
from fmeagraph.model.identity import key

__all__ = ["Continuation", "LikelyPath", "PathStep", "Stop", "continuation"]

_LEAST_ALTERNATIVE = 0.1  # Beside a likely path, weaker candidates are only noise.


@dataclass(frozen=True)
class PathStep:
    """A failure on a path. It is reached by an unconfirmed ``link``, or is the ``same`` as the last, or follows it."""

    ref: Ref
    link: FailureLink | None
    same: bool


@dataclass(frozen=True)
class LikelyPath:
    """A likely end, and the steps to it from ``origin``, the last failure that is confirmed."""

    end: TraceEnd
    origin: Ref
    steps: tuple[PathStep, ...]


@dataclass(frozen=True)
class Stop:
    """An end that is not the end of the real chain. It is ``continued`` if a likely path goes on from it."""

    end: TraceEnd
    candidates: tuple[FailureLink, ...]
    continued: bool


@dataclass(frozen=True)
class Continuation:
    """The first paths and stops of a trace, and how many more there are."""

    down: bool
    several_starts: bool
    paths: Sequence[LikelyPath]
    more_paths: int
    stops: Sequence[Stop]
    more_stops: int


def continuation(trace: Trace, most: int | None = None) -> Continuation:
    """Choose the ``most`` worst paths and stops. No link is offered twice."""
    paths = [_path(end, trace.down) for end in trace.likely[:most]]
    stops = list(_stops(trace, paths))
    shown = stops[:most]
    return Continuation(
        trace.down, len(trace.start) > 1, paths, len(trace.likely) - len(paths), shown, len(stops) - len(shown)
    )


def _path(end: TraceEnd, down: bool) -> LikelyPath:
    links = {(e.upper.id, e.lower.id) if down else (e.lower.id, e.upper.id): e for e in end.rests_on}
    steps = [
        PathStep(ref, links.get((last.id, ref.id)), last.document != ref.document or key(last.text) == key(ref.text))
        for last, ref in pairwise(end.path)
    ]
    first = next((index for index, step in enumerate(steps) if step.link), 0)
    return LikelyPath(end, end.path[first], tuple(steps[first:]))


def _stops(trace: Trace, paths: Sequence[LikelyPath]) -> Iterator[Stop]:
    offered = {link.id for path in paths for link in path.end.rests_on}
    origins = {path.origin.id for path in paths}
    for end in (*trace.ends, *(path.end for path in paths)):
        continued = end.id in origins
        least = _LEAST_ALTERNATIVE if continued else 0
        fresh = tuple(link for link in end.candidates if link.id not in offered and link.score >= least)
        offered |= {link.id for link in fresh}
        if fresh or (end.stops_short and not end.candidates and not continued):
            yield Stop(end, fresh, continued)
