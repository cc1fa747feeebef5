"""Writes the coverage matrix as an Excel workbook."""

import io
from collections.abc import Sequence
from typing import Any

from fmeagraph.export.styles import A3, LINE, MAX_ROW_HEIGHT, Styles, lines_needed, new_workbook, write_text
from fmeagraph.model.results import Coverage
from fmeagraph.model.statuses import EvidenceSource

__all__ = ["matrix_bytes"]

_COLUMNS = {
    "Item": 20,
    "No.": 9,
    "Characteristic": 32,
    "Class": 7,
    "Status": 18,
    "Design": 30,
    "PFMEA": 55,
    "Control plan": 45,
    "Waiver and warnings": 40,
}


def _cells(answer: Coverage) -> list[str]:
    def evidence_from(source: str) -> list[str]:
        found = [each for each in answer.evidence if each.source == source]
        places = [" row ".join(str(part) for part in (each.file, each.row) if part) for each in found]
        texts = ["" if source == EvidenceSource.DESIGN else each.text for each in found]
        return [
            ". ".join(filter(None, (place, e.why, text))) for place, e, text in zip(places, found, texts, strict=True)
        ]

    status = answer.status.replace("_", " ") + ("" if answer.certain else ", not confirmed")
    return [
        *(answer.item, answer.id or "", answer.characteristic, answer.classification, status.capitalize()),
        *(
            "\n".join(evidence_from(source))
            for source in (EvidenceSource.DESIGN, EvidenceSource.PFMEA, EvidenceSource.CONTROL_PLAN)
        ),
        "\n".join([*evidence_from(EvidenceSource.WAIVER), *answer.warnings]),
    ]


def _write_sheet(sheet: Any, styles: Styles, title: str, answers: Sequence[Coverage]) -> None:
    sheet.merge_range(0, 0, 0, len(_COLUMNS) - 1, title, styles["title"])
    sheet.set_row(0, 28)
    for column, (heading, width) in enumerate(_COLUMNS.items()):
        sheet.set_column(column, column, width)
        sheet.write_string(1, column, heading, styles["heading"])
    for row, answer in enumerate(answers, 2):
        cells = _cells(answer)
        for column, (heading, text) in enumerate(zip(_COLUMNS, cells, strict=True)):
            write_text(sheet, row, column, text, styles["gap" if heading == "Status" and not answer.passes else "text"])
        sheet.set_row(row, min(max(map(lines_needed, cells, _COLUMNS.values())) * LINE + 4, MAX_ROW_HEIGHT))
    sheet.autofilter(1, 0, len(answers) + 1, len(_COLUMNS) - 1)
    sheet.freeze_panes(2, 0)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.set_paper(A3)
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(1)


def matrix_bytes(answers: Sequence[Coverage], reverse: Sequence[Coverage]) -> bytes:
    """Return a workbook with one sheet for the design's special characteristics and one for those only in a PFMEA."""
    out = io.BytesIO()
    with new_workbook(out) as book:
        styles = Styles(book)
        title = f"Special characteristics: {sum(each.passes for each in answers)} of {len(answers)} pass"
        _write_sheet(book.add_worksheet("Coverage"), styles, title, answers)
        title = f"Special in the PFMEA, but not in the design: {len(reverse)}"
        _write_sheet(book.add_worksheet("Not in the design"), styles, title, reverse)
    return out.getvalue()
