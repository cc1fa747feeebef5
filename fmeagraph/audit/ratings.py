"""Audit rules for ratings that conflict with their effects, their controls, their scale or the stated RPN."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator

from fmeagraph.audit.audited_document import AuditedDocument
from fmeagraph.audit.rules import ERROR, WARNING, Flag, flag_chain, rule
from fmeagraph.graph.net import worst
from fmeagraph.graph.refs import row_ref
from fmeagraph.model.fields import RATINGS
from fmeagraph.model.identity import key
from fmeagraph.model.ratings import TEN_POINT, Rating, action_priority, parse_rating, ratings_of, scale_top
from fmeagraph.model.registry import FMEA_KINDS, Kind
from fmeagraph.model.results import Row
from fmeagraph.risk.ranking import hazard_factor
from fmeagraph.text.phrases import has_phrase
from fmeagraph.text.placeholders import is_control, is_placeholder

_SEVERITY_IN_BRACKETS = re.compile(r"[(\[](?:S(?:ev)?\s*[=:]?\s*)?(10|[1-9])[)\]]\.?$")
# The best detection rating that each kind of process check allows. A double visual inspection is rated 7.
_BEST_DETECTION = {"random": 8, "visual": 7}
_RPN_TOLERANCE = 1e-3


def _describe_worst_end(fmea: AuditedDocument, mode: str) -> str:
    """Name the end effect that gives a mode its propagated severity, as text to append to the message."""
    net, reached = fmea.net, fmea.propagated_severities[mode]
    ends, seen, stack = fmea.ends, {mode}, [mode]
    # The visiting order decides which of several equally severe ends is named, and no networkx search has this order.
    while stack:
        for hop in net.hops[stack.pop()]:
            if hop.to in ends and net.end_severity(hop.to, hop) == reached:
                end = net.failures[hop.to]
                return f': "{end.text}", in {fmea.context.documents[end.document].name}'
            if hop.to not in seen and fmea.propagated_severities.get(hop.to) == reached:
                seen.add(hop.to)
                stack.append(hop.to)
    return ""


@rule(ERROR, "Raise the severity, or reject the link by which the mode reaches that effect.")
def severity_below_end_effect(fmea: AuditedDocument) -> Iterator[Flag]:
    """A mode is rated lower than an end effect that it reaches."""
    for id_, rows in fmea.modes.items():
        rated, reached = worst(row.severity for row in rows), fmea.propagated_severities.get(id_)
        if rated and reached and rated < reached:
            message = (
                f"It is rated S {rated}, but reaches an end effect of S {reached}{_describe_worst_end(fmea, id_)}."
            )
            yield Flag(row_ref(rows[0]), message, (rated, reached))


@rule(ERROR, "Give the row the severity of its worst effect.")
def severity_below_worst_effect(fmea: AuditedDocument) -> Iterator[Flag]:
    """A row is rated lower than the figure in brackets after one of its effects."""
    for row, *_ in fmea.chains:
        stated = [match for text in row.effects if (match := _SEVERITY_IN_BRACKETS.search(text))]
        own = worst(int(match[1]) for match in stated) if len(stated) == len(row.effects) else None
        if row.severity and own and row.severity < own:
            yield flag_chain(row, f"It is rated S {row.severity}, but one of its effects is marked {own}.", own)


@rule(WARNING, "Give the effect one severity, or word the two cases differently.")
def effect_rated_differently(fmea: AuditedDocument) -> Iterator[Flag]:
    """One effect has different severities in one FMEA."""
    rated: dict[str, dict[Rating, Row]] = defaultdict(dict)
    for row in fmea.rows:
        # A row's severity is that of its worst effect, so skip rows with several effects.
        if row.severity and len(row.effects) == 1 and not is_placeholder(row.effects[0]):
            rated[key(row.effects[0])].setdefault(row.severity, row)
    for rows in rated.values():
        if len(rows) > 1:
            places = " and ".join(f"S {severity} in row {rows[severity].row}" for severity in sorted(rows))
            yield Flag(row_ref(rows[min(rows)], "effect"), f"It is rated {places}.", sorted(rows))


@rule(WARNING, "Name the detection control, or give the worst detection rating.")
def detection_without_control(fmea: AuditedDocument) -> Iterator[Flag]:
    """Detection is rated better than the worst, with no detection control."""
    top = scale_top(fmea.document.scale) or 10
    uncontrolled = [
        chain[0]
        for chain in fmea.chains
        if (chain[0].detection or top) < top
        and not any(is_control(text) for row in chain for text in row.detection_controls)
    ]
    if uncontrolled and fmea.used_fields.isdisjoint(("controls", "detection_control")):
        yield Flag(fmea.document_ref, "Detection is rated, but there is no column for detection controls.")
    else:
        yield from (
            flag_chain(row, f"It is rated D {row.detection}, with no detection control.") for row in uncontrolled
        )


def _manual_check_kind(control: str) -> str:
    """Return the key of ``_BEST_DETECTION`` that applies to a control, or "" if none does."""
    if has_phrase(control, "random"):
        return "random"
    if has_phrase(control, "visual") and not has_phrase(control, "instrumented"):
        return "visual"
    return ""


@rule(WARNING, "Give a worse detection rating, or add a control that does not rely on a person.", {Kind.PROCESS})
def detection_too_good(fmea: AuditedDocument) -> Iterator[Flag]:
    """Detection is rated better than a visual or random check allows."""
    if fmea.document.scale != TEN_POINT:
        return
    for chain in fmea.chains:
        kinds = [_manual_check_kind(text) for row in chain for text in row.detection_controls if is_control(text)]
        best = min((_BEST_DETECTION.get(kind, 1) for kind in kinds), default=1)
        if (rated := chain[0].detection) and rated < best:
            yield flag_chain(chain[0], f"It is rated D {rated}, but a {kinds[0]} check allows {best} at best.")


@rule(ERROR, "Correct the ratings or the stated figure.", FMEA_KINDS)
def stated_rpn_wrong(fmea: AuditedDocument) -> Iterator[Flag]:
    """A stated RPN or index is not what the ratings give."""
    hazard = fmea.document.kind is Kind.HAZARD
    factor = hazard_factor(fmea.rows, None) if hazard else 1
    for row in fmea.rows:
        for prefix in ("", "revised_"):
            ratings = ratings_of(row.cells, prefix)
            factors = [*ratings[:2], factor] if hazard else list(ratings)
            if (stated := parse_rating(row.cells.get(prefix + "rpn", ""))) and all(factors):
                product = math.prod(each or 0 for each in factors)
                if not math.isclose(stated, product, rel_tol=_RPN_TOLERANCE):
                    yield flag_chain(
                        row,
                        f"It states {stated}, but the {prefix.replace('_', ' ')}ratings give {product:g}.",
                        prefix,
                        stated,
                    )


@rule(ERROR, "Correct the ratings or the stated Action Priority.")
def stated_priority_wrong(fmea: AuditedDocument) -> Iterator[Flag]:
    """A stated Action Priority is not what the ratings give."""
    for row in fmea.rows:
        for prefix in ("", "revised_"):
            stated = row.cells.get(prefix + "action_priority", "").capitalize()
            priority = action_priority(ratings_of(row.cells, prefix), fmea.document.scale)
            if priority and stated in ("H", "M", "L", "High", "Medium", "Low") and stated[0] != priority:
                yield flag_chain(
                    row,
                    f"It states AP {stated}, but the {prefix.replace('_', ' ')}ratings give {priority}.",
                    prefix,
                    stated,
                )


@rule(ERROR, "Use a rank of the FMEA's scale, or name the right scale.", FMEA_KINDS)
def rating_off_scale(fmea: AuditedDocument) -> Iterator[Flag]:
    """A rating is not a rank of the FMEA's scale."""
    top = scale_top(fmea.document.scale)
    if not top:
        return
    for row in fmea.rows:
        for name in (prefix + each for prefix in ("", "revised_") for each in RATINGS):
            rating = parse_rating(row.cells.get(name, ""))
            probability = fmea.document.kind is Kind.HAZARD and name.endswith("occurrence") and (rating or 0) < 1
            if rating and not probability and not (isinstance(rating, int) and rating <= top):
                yield flag_chain(
                    row, f"Its {name.replace('_', ' ')}, {rating}, is not on the {fmea.document.scale} scale.", name
                )
