"""The gap in the other direction: special in the PFMEA, and unknown to the design."""

from collections import defaultdict
from collections.abc import Iterator

from fmeagraph.coverage.characteristics import CharacteristicSources, ProcessRow
from fmeagraph.coverage.matching.results import Findings
from fmeagraph.coverage.matching.wording import Matcher
from fmeagraph.model.results import Coverage, Evidence
from fmeagraph.structure.processes import Processes

__all__ = ["reverse_gaps"]

# These classes are the plant's own business, and say nothing about the product.
_OF_THE_PROCESS = 1


def reverse_gaps(
    carriers: CharacteristicSources, found: Findings, processes: Processes, matcher: Matcher
) -> Iterator[tuple[set[str], Coverage]]:
    """Each such characteristic, with the items that its step makes."""
    items = processes.structure.items
    matches = [match for each in found.rows.values() for match in each]
    carried = {id(match.below) for match in matches if not match.verdict.doubt}
    carried_subjects = {match.subject for match in matches if not match.verdict.doubt}
    by_subject = defaultdict(list)
    for match in matches:
        by_subject[match.subject].append(match)
    rows: dict[str, list[ProcessRow]] = defaultdict(list)
    for row in carriers.rows:
        if row.mark and row.mark.rank != _OF_THE_PROCESS and id(row) not in carried:
            rows[next(iter(row.subjects))].append(row)
    for subject, own in rows.items():
        if subject in carried_subjects:
            continue
        first, wording, makes = own[0], own[0].subjects[subject], own[0].operation.makes
        evidence = [
            Evidence(
                "pfmea",
                row.record.fields["mode"],
                f"classed {row.record.fields['classification']}",
                True,
                row.document.id,
                row.document.file,
                *row.record[:2],
            )
            for row in own
        ]
        near = {match.id: match for match in by_subject[subject]}
        for match in near.values():
            document, record = match.designed.sources[0]
            why = f"{match.verdict.why}, but {match.verdict.doubt}"
            evidence.append(
                Evidence(
                    "design", match.designed.node.text, why, False, document.id, document.file, *record[:2], match.id
                )
            )
        verdicts = [matcher.compare(plain, wording) for item in makes for plain in carriers.plain.get(item, ())]
        plain = any(verdict and not verdict.doubt for verdict in verdicts)
        yield (
            makes,
            Coverage(
                characteristic=wording.text,
                id=first.record.fields.get("characteristic_id"),
                item=", ".join(sorted(items[each].text for each in makes)) or first.operation.step.text,
                classification=first.record.fields["classification"],
                status="not_in_design",
                certain=not near,
                evidence=tuple(evidence),
                node=subject,
                warnings=("The design has this characteristic, but does not class it as special.",) * plain,
            ),
        )
