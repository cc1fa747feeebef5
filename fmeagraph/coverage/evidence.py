"""Describe the rows and lines that a coverage status is based on."""

from collections.abc import Iterator, Sequence
from typing import Literal

from fmeagraph.coverage.characteristics import DesignCharacteristic, PlanLine, ProcessRow
from fmeagraph.coverage.matching.matches import Match
from fmeagraph.model.locations import row_name
from fmeagraph.model.results import Evidence

__all__ = ["design_evidence", "line_evidence", "row_evidence", "row_warnings"]


def design_evidence(designed: DesignCharacteristic) -> list[Evidence]:
    """Describe each design row that states a characteristic."""
    text = designed.wording.text if designed.wording.implied else designed.node.text
    why = f"classed {designed.node.classification or 'as special'}"
    return [
        Evidence("design", text, why, True, document.id, document.file, record.sheet, record.row)
        for document, record in designed.sources
    ]


def _match_evidence(
    source: Literal["pfmea", "control_plan"], text: str, match: Match[ProcessRow] | Match[PlanLine]
) -> Evidence:
    verdict, document, record = match.verdict, match.row_or_line.document, match.row_or_line.record
    why = f"{verdict.why}, but {verdict.uncertainty}" if verdict.uncertainty else verdict.why
    return Evidence(
        source, text, why, not verdict.uncertainty, document.id, document.file, record.sheet, record.row, match.id
    )


def row_evidence(match: Match[ProcessRow]) -> Evidence:
    """Describe a PFMEA row, with its class and its controls."""
    row, step = match.row_or_line, match.row_or_line.operation.step
    classed = f"classed {row.record.fields['classification']}" if row.mark else "not classed as special"
    controls = f"controls: {'; '.join(row.controls)}" if row.controls else "no control"
    return _match_evidence(
        "pfmea", f"{match.wording.text} (step {step.number or step.text}; {classed}; {controls})", match
    )


def line_evidence(match: Match[PlanLine]) -> Evidence:
    """Describe a control plan's line, with its method."""
    line = match.row_or_line
    method = "; ".join(filter(None, map(line.record.fields.get, ("technique", "control_method")))) or "no method"
    text = f"{line.node.text} {line.node.specification}".strip()
    return _match_evidence("control_plan", f"{text} (step {line.step.number or line.step.text}; {method})", match)


def row_warnings(designed: DesignCharacteristic, matches: Sequence[Match[ProcessRow]]) -> Iterator[str]:
    """Yield a warning for each weakness in the rows that certainly match a characteristic."""
    for row in (each.row_or_line for each in matches):
        place = row_name(row.document.file, row.record.sheet, row.record.row)
        if row.mark and row.mark.rank and designed.mark.rank and row.mark.rank < designed.mark.rank:
            classes = row.record.fields["classification"], designed.node.classification
            yield f"{place} classes it as {classes[0]}, which is weaker than the design's {classes[1]}."
        if row.severity and designed.severity and row.severity < designed.severity:
            yield f"{place} rates its severity as {row.severity}, below the DFMEA's {designed.severity}."
        if not row.controls and any(each.row_or_line.controls for each in matches):
            yield f"{place} has no control, although other rows for this characteristic have one."
