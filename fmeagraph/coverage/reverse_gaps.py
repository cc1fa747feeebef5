"""Find the characteristics that a PFMEA classes as special but the design does not."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from fmeagraph.coverage.characteristics import CharacteristicSources, ProcessRow
from fmeagraph.coverage.matching.matches import Match
from fmeagraph.coverage.matching.results import MatchResults
from fmeagraph.coverage.matching.wording import WordingMatcher
from fmeagraph.model.results import Coverage, Evidence
from fmeagraph.structure.processes import Processes

__all__ = ["reverse_gaps"]

# Classes of this rank are about the process, not the product, so the design need not have them.
_PROCESS_CLASS_RANK = 1
_NOT_SPECIAL_IN_DESIGN = "The design has this characteristic, but does not class it as special."


def reverse_gaps(
    sources: CharacteristicSources, found: MatchResults, processes: Processes, matcher: WordingMatcher
) -> Iterator[tuple[set[str], Coverage]]:
    """Yield the items that the step makes, and the result, for each characteristic that is special only in a PFMEA."""
    items = processes.structure.items
    matches = [match for each in found.rows.values() for match in each]
    by_subject: dict[str, dict[str, Match[ProcessRow]]] = defaultdict(dict)
    for match in matches:
        by_subject[match.subject][match.id] = match
    for subject, rows in _unmatched_special_rows(sources.rows, matches).items():
        first, wording, makes = rows[0], rows[0].subjects[subject], rows[0].operation.makes
        uncertain = by_subject[subject].values()
        verdicts = (matcher.compare(each, wording) for item in makes for each in sources.non_special.get(item, ()))
        in_design = any(verdict and not verdict.uncertainty for verdict in verdicts)
        yield (
            makes,
            Coverage(
                characteristic=wording.text,
                id=first.record.fields.get("characteristic_id"),
                item=", ".join(sorted(items[each].text for each in makes)) or first.operation.step.text,
                classification=first.record.fields["classification"],
                status="not_in_design",
                certain=not uncertain,
                evidence=(*map(_row_evidence, rows), *map(_design_evidence, uncertain)),
                node=subject,
                warnings=(_NOT_SPECIAL_IN_DESIGN,) if in_design else (),
            ),
        )


def _unmatched_special_rows(
    rows: Sequence[ProcessRow], matches: Sequence[Match[ProcessRow]]
) -> dict[str, list[ProcessRow]]:
    """Return the rows that are classed as special and have no certain match in the design, by their first subject."""
    certain = [match for match in matches if not match.verdict.uncertainty]
    matched_rows, matched_subjects = {id(match.row_or_line) for match in certain}, {match.subject for match in certain}
    unmatched: dict[str, list[ProcessRow]] = defaultdict(list)
    for row in rows:
        subject = next(iter(row.subjects))
        is_special = row.mark and row.mark.rank != _PROCESS_CLASS_RANK
        if is_special and id(row) not in matched_rows and subject not in matched_subjects:
            unmatched[subject].append(row)
    return unmatched


def _row_evidence(row: ProcessRow) -> Evidence:
    fields, document = row.record.fields, row.document
    why = f"classed {fields['classification']}"
    return Evidence("pfmea", fields["mode"], why, True, document.id, document.file, *row.record[:2])


def _design_evidence(match: Match[ProcessRow]) -> Evidence:
    document, record = match.designed.sources[0]
    why = f"{match.verdict.why}, but {match.verdict.uncertainty}"
    return Evidence("design", match.designed.node.text, why, False, document.id, document.file, *record[:2], match.id)
