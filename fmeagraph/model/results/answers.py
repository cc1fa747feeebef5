"""The answers to the three questions."""

from dataclasses import field
from typing import Literal

from fmeagraph.model.ratings import Rating
from fmeagraph.model.results.documents import Chain, FailureLink, LessonLearned, Ref
from fmeagraph.model.results.record import result

__all__ = ["Branch", "Coverage", "Evidence", "Hit", "Trace", "TraceEnd"]


@result
class TraceEnd(Ref):
    """An end effect, or going down a root cause.

    ``severity`` is an end effect's rating; for a root cause it is the worst that the cause reaches.
    ``stops_short`` says why this is not the end of the real chain, if it is not.
    ``certain`` is false if the path uses a link that nobody has confirmed.
    """

    severity: Rating | None
    path: tuple[Ref, ...]
    stops_short: str | None
    certain: bool
    needs: tuple[str, ...]
    """The second failures without which the path is not taken."""
    rests_on: tuple[FailureLink, ...] = ()
    """The links on the path that nobody has confirmed."""
    candidates: tuple[FailureLink, ...] = ()
    """The likeliest links by which the chain could go on from here."""


@result
class Branch:
    """One line of a trace's tree: a failure, under every name that links give it.

    ``rated`` is the team's own severity and ``reaches`` the propagated one. A ``repeat`` is drawn out elsewhere.
    """

    depth: int
    refs: tuple[Ref, ...]
    rated: Rating | None
    reaches: Rating | None
    end: bool
    repeat: bool
    certain: bool
    stops_short: str | None
    needs: str | None
    suggested: bool
    """It is reached by a link that nobody has confirmed."""


@result
class Trace:
    """Where a failure leads, or with ``down`` where it comes from. ``ends`` has the worst first.

    ``severity`` is the propagated severity of the start. ``unconfirmed`` counts the suggested and suspect links
    that were not followed, and ``likely`` has the further ends that they lead to. Those count in no severity.
    """

    start: tuple[Ref, ...]
    ends: tuple[TraceEnd, ...]
    down: bool
    severity: Rating | None
    tree: tuple[Branch, ...]
    unconfirmed: int
    hazards: tuple[Ref, ...]
    likely: tuple[TraceEnd, ...] = ()


@result
class Hit(Ref):
    """A similar failure, or with the role ``lesson`` a lesson. ``also`` has others with the same wording."""

    score: float
    opposite: bool
    programme: str | None
    chains: tuple[Chain, ...]
    also: tuple[Ref, ...]
    lessons: tuple[LessonLearned, ...]


@result
class Evidence:
    """One thing that a coverage status rests on. ``match`` is an id that ``link accept`` and ``link reject`` take."""

    source: Literal["design", "pfmea", "control_plan", "waiver"]
    text: str
    why: str
    certain: bool = True
    document: str | None = None
    file: str | None = None
    sheet: str | None = None
    row: int | None = None
    match: str | None = None


@result
class Coverage:
    """How one special characteristic of the design is carried down.

    ``id`` is the team's own number for it, if it has one; ``node`` is fmeagraph's.
    """

    characteristic: str
    id: str | None
    item: str
    classification: str = field(metadata={"alias": "class"})
    status: str
    certain: bool
    evidence: tuple[Evidence, ...]
    node: str
    warnings: tuple[str, ...] = ()

    @property
    def passes(self) -> bool:
        """Whether it passes the gate."""
        return self.certain and self.status in ("covered", "waived")
