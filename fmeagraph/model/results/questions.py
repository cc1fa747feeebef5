"""Defines the results of the three main questions: traces, similar failures and coverage."""

from dataclasses import field
from typing import Literal

from fmeagraph.model.ratings import Rating
from fmeagraph.model.results.decorator import result
from fmeagraph.model.results.failures import Chain, LessonLearned, Ref
from fmeagraph.model.results.links import FailureLink
from fmeagraph.model.statuses import CoverageStatus

__all__ = ["Branch", "Coverage", "Evidence", "Hit", "Trace", "TraceEnd"]


@result
class TraceEnd(Ref):
    """An end effect, or in a downward trace a root cause. It also has the fields of ``Ref``.

    Attributes:
        severity: The rating of an end effect. For a root cause, the worst severity that it leads to.
        path: The failures from the start of the trace to this end.
        stops_short: Why the real chain may continue beyond this end. None if the chain is complete.
        certain: False if the path uses a link that nobody has confirmed.
        needs: The second failures that must also occur for this path.
        rests_on: The unconfirmed links that the path depends on.
        candidates: The most likely links by which the chain could continue.
    """

    severity: Rating | None
    path: tuple[Ref, ...]
    stops_short: str | None
    certain: bool
    needs: tuple[str, ...]
    rests_on: tuple[FailureLink, ...] = ()
    candidates: tuple[FailureLink, ...] = ()


@result
class Branch:
    """One line of a trace's tree. Failures that confirmed links join share one line.

    Attributes:
        depth: The level in the tree. The start is 0.
        refs: Each place where the failure is written.
        rated: The severity that the team gave it.
        reaches: Its propagated severity.
        end: True if it is an end of the trace.
        repeat: True if it is on an earlier line too. The tree continues only from there.
        certain: False if the path to it uses a link that nobody has confirmed.
        stops_short: Why the real chain may continue beyond this end.
        needs: A second failure that must also occur for the step to this line.
        suggested: True if the step to this line is a link that nobody has confirmed.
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


@result
class Trace:
    """Where a failure leads to, or in a downward trace where it comes from.

    Attributes:
        start: The failures that the trace starts from.
        ends: The end effects or root causes, worst first.
        down: True for a downward trace.
        severity: The propagated severity of the start.
        tree: The whole trace as a tree, depth first.
        unconfirmed: The number of suggested and suspect links that were not followed.
        hazards: The hazards that the traced failures are linked to.
        likely: The further ends that the unconfirmed links lead to. They do not count in any severity.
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
    """A similar failure or lesson. It also has the fields of ``Ref``.

    Attributes:
        score: How similar it is, from 0 to 1.
        opposite: True if it is the opposite failure, such as "too long" for "too short".
        programme: The programme that it comes from.
        chains: Rows that contain it, with their causes, controls and actions.
        also: Other failures that have the same wording.
        lessons: The lessons about it.
    """

    score: float
    opposite: bool
    programme: str | None
    chains: tuple[Chain, ...]
    also: tuple[Ref, ...]
    lessons: tuple[LessonLearned, ...]


@result
class Evidence:
    """One piece of evidence for a coverage status.

    Attributes:
        source: Where it comes from.
        text: The characteristic as it is written there, or the reason for a waiver. It is empty if nothing was found.
        why: Why it counts as evidence.
        certain: False if a person should check it.
        document: The document's id.
        file: The name of the file.
        sheet: The name of the sheet.
        row: The row number, as in the spreadsheet.
        match: The id to pass to ``accept_links`` or ``reject_links``.
    """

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
    """Whether one special characteristic is carried down from the design to the process.

    Attributes:
        characteristic: The characteristic as it is written.
        id: The team's own number for it, if it has one.
        item: The name of its item.
        classification: Its class, such as ``CC``. In JSON this field is named ``class``.
        status: ``covered`` or ``waived``; ``missing`` from the PFMEA, ``unmarked`` or ``uncontrolled`` in the PFMEA, or
            ``not_in_control_plan``. In the reverse direction it is ``not_in_design``.
        certain: False if an unconfirmed match, or a document with no place, could change the status.
        evidence: The evidence for the status.
        node: The id that fmeagraph gives the characteristic.
        warnings: Problems that a person should check.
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
        """Return True if the characteristic is certainly covered, or is waived."""
        return self.certain and self.status in (CoverageStatus.COVERED, CoverageStatus.WAIVED)
