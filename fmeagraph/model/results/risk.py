"""Defines the results for scales, rankings, audit findings, actions, hazards and machines."""

from collections.abc import Mapping

from fmeagraph.model.ratings import Rating
from fmeagraph.model.results.decorator import result
from fmeagraph.model.results.failures import Ref

__all__ = ["Action", "Finding", "Hazard", "Machine", "Rated", "Risk", "Root", "Rule", "Scale", "Subsystem"]


@result
class Scale:
    """A rating scale.

    Attributes:
        name: The name to pass as ``scale``.
        title: Its full title.
        top: Its highest rank.
        measures: The figures that ``rate`` can convert on this scale, such as ``cpk``.
        severity: The criteria for each severity rank, worst first.
        occurrence: The criteria for each occurrence rank, worst first.
        detection: The criteria for each detection rank, worst first.
    """

    name: str
    title: str
    top: int
    measures: tuple[str, ...]
    severity: Mapping[str, str]
    occurrence: Mapping[str, str]
    detection: Mapping[str, str]


@result
class Rated:
    """The rank for a measured figure.

    Attributes:
        rating: The rating that the figure measures: ``severity`` or ``occurrence``.
        rank: The rank.
        scale: The name of the scale.
        measured: The figure, in words.
        criteria: The scale's criteria for this rank, if it has any.
    """

    rating: str
    rank: int
    scale: str
    measured: str
    criteria: str | None


@result
class Risk:
    """One failure chain in a ranking.

    Attributes:
        place: Its position in the ranking, counted from 1.
        failure: The failure mode.
        effects: The effects of the mode.
        cause: The cause.
        severity: The severity rating.
        occurrence: The occurrence rating.
        detection: The detection rating.
        rpn: Severity x occurrence x detection.
        index: Severity x occurrence. For a hazard, it is multiplied by the factor of the scale.
        action_priority: The Action Priority: ``H``, ``M`` or ``L``.
        safety: True if the severity is 9 or 10 on a scale of 1-10.
        reaches: The propagated severity of the mode.
        revised: True if the chain has revised ratings.
    """

    place: int
    failure: Ref
    effects: tuple[str, ...]
    cause: str | None
    severity: Rating | None
    occurrence: Rating | None
    detection: Rating | None
    rpn: Rating | None
    index: Rating | None
    action_priority: str | None
    safety: bool
    reaches: Rating | None
    revised: bool


@result
class Root:
    """A root cause, which is a failure with no failure under it, and the end effects that it leads to.

    Attributes:
        failure: The root cause.
        severity: The severity of its worst end effect.
        effects: The end effects, worst first.
    """

    failure: Ref
    severity: Rating | None
    effects: tuple[Ref, ...]


@result
class Finding:
    """A problem that the audit found.

    Attributes:
        id: The id to pass to ``waive_findings``.
        rule: The name of the rule that found it.
        level: ``error``, ``warning`` or ``note``.
        message: What is wrong.
        subject: What it is about, and where that is written. Its ``row`` is 0 for a whole document.
        remedy: How to fix it.
        waived: The reason for its waiver, with who gave it and when. None if it is not waived.
    """

    id: str
    rule: str
    level: str
    message: str
    subject: Ref
    remedy: str
    waived: str | None


@result
class Rule:
    """An audit rule.

    Attributes:
        name: The name to pass to ``audit`` or ``switch_rule``.
        level: ``error``, ``warning`` or ``note``.
        summary: What the rule looks for.
        remedy: How to fix what it finds.
        on: True if the rule is switched on.
    """

    name: str
    level: str
    summary: str
    remedy: str
    on: bool


@result
class Action:
    """One round of action on a failure chain.

    Attributes:
        failure: The failure mode.
        cause: The cause.
        round: Which of the chain's actions this is, counted from 1.
        text: The recommended action.
        owner: Who is responsible.
        target_date: When it is due: an ISO date, or the cell's text if that is not a clear date.
        status: ``open``, ``completed`` or ``cancelled``.
        overdue: True if it is open and its target date has passed.
        taken: What was done.
        completion_date: When it was completed.
        severity: The severity rating.
        occurrence: The occurrence rating.
        detection: The detection rating.
        revised_severity: The severity after the action.
        revised_occurrence: The occurrence after the action.
        revised_detection: The detection after the action.
    """

    failure: Ref
    cause: str | None
    round: int
    text: str | None
    owner: str | None
    target_date: str | None
    status: str
    overdue: bool
    taken: str | None
    completion_date: str | None
    severity: Rating | None
    occurrence: Rating | None
    detection: Rating | None
    revised_severity: Rating | None
    revised_occurrence: Rating | None
    revised_detection: Rating | None


@result
class Hazard:
    """A hazard in a hazard analysis.

    Attributes:
        place: Its position in the ranking of its analysis, counted from 1.
        hazard: The hazard, and where it is written.
        effects: Its effects.
        cause: Its cause.
        severity: The severity rating.
        occurrence: The occurrence rating, or a probability.
        index: The hazard index: severity x occurrence x the factor of the scale.
        revised_index: The index from the revised ratings, if there are any.
        closed: ``eliminated``, ``reduced`` or ``accepted``. None if the hazard is open.
        by: Who is responsible, or who accepted it.
        evidence: What was done, or why it was accepted.
        failures: The failures that are linked to it.
    """

    place: int
    hazard: Ref
    effects: tuple[str, ...]
    cause: str | None
    severity: Rating | None
    occurrence: Rating | None
    index: Rating | None
    revised_index: Rating | None
    closed: str | None
    by: str | None
    evidence: str | None
    failures: tuple[Ref, ...]


@result
class Subsystem:
    """The reliability figures of a machine, or of one of its subsystems.

    Attributes:
        name: Its name.
        mtbf: The mean time between failures, in hours.
        mttr: The mean time to repair, in hours.
        reliability: The probability that it runs for the required hours without a failure. None if no hours were given.
        availability: MTBF / (MTBF + MTTR). None if the MTTR is not known.
    """

    name: str
    mtbf: float
    mttr: float | None
    reliability: float | None
    availability: float | None


@result
class Machine:
    """The reliability of a machine, calculated from its subsystems in series.

    Attributes:
        document: The id of the machinery FMEA.
        hours: How long the machine must run.
        whole: The figures for the whole machine. None if no subsystem has an MTBF.
        subsystems: The figures for each subsystem, lowest MTBF first.
        weakest: The name of the subsystem with the lowest MTBF.
        losses: The failure modes, by the type of loss that they cause.
        warnings: Figures that were missing, unclear or in conflict.
    """

    document: str
    hours: float | None
    whole: Subsystem | None
    subsystems: tuple[Subsystem, ...]
    weakest: str | None
    losses: Mapping[str, tuple[Ref, ...]]
    warnings: tuple[str, ...]
