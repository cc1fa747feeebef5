"""Selects what to show beyond a trace's confirmed links: the likely paths, and the candidates where it stops."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from fmeagraph import FailureLink, Ref, Trace, TraceEnd
from fmeagraph.model.identity import key

__all__ = ["LikelyPath", "PathStep", "Stop", "UnconfirmedPaths", "unconfirmed_paths"]

_MIN_ALTERNATIVE_SCORE = 0.1  # Where a likely path exists, weaker candidates are not worth showing.


@dataclass(frozen=True)
class PathStep:
    """A failure on a path.

    ``link`` is the unconfirmed link that reaches it, if any. ``same`` is true if it is the previous failure as
    another row names it, and not a cause or an effect of that failure.
    """

    ref: Ref
    link: FailureLink | None
    same: bool


@dataclass(frozen=True)
class LikelyPath:
    """A likely end, and the steps to it from ``origin``, the last confirmed failure."""

    end: TraceEnd
    origin: Ref
    steps: tuple[PathStep, ...]


@dataclass(frozen=True)
class Stop:
    """A place where a trace stops but the real chain may not. ``continued`` is true if a likely path starts here."""

    end: TraceEnd
    candidates: tuple[FailureLink, ...]
    continued: bool


@dataclass(frozen=True)
class UnconfirmedPaths:
    """A trace's first likely paths and stops, with the number of each that is left out."""

    down: bool
    several_starts: bool
    paths: Sequence[LikelyPath]
    more_paths: int
    stops: Sequence[Stop]
    more_stops: int


def unconfirmed_paths(trace: Trace, limit: int | None = None) -> UnconfirmedPaths:
    """Return the worst ``limit`` likely paths and stops of a trace. No link is offered twice."""
    paths = [_path(end, trace.down) for end in trace.likely[:limit]]
    stops = list(_stops(trace, paths))
    shown = stops[:limit]
    return UnconfirmedPaths(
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
        threshold = _MIN_ALTERNATIVE_SCORE if continued else 0
        candidates = tuple(link for link in end.candidates if link.id not in offered and link.score >= threshold)
        offered |= {link.id for link in candidates}
        if candidates or (end.stops_short and not end.candidates and not continued):
            yield Stop(end, candidates, continued)
