"""Reads tick boxes such as "☐ Design ☒ Process". A choice that is not ticked does not describe the document."""

import re
from collections.abc import Sequence

from fmeagraph.ingest.sheets import Line

__all__ = ["without_boxes"]

_EMPTY = r"[☐□◻❏]|\[ ?\]|\( \)|^_{2,9}(?= ?[^\W\d_])"
_TICKED = r"[☒☑⊠■✓✔]|\[[xX✓]\]|\([xX✓]\)|^_{1,9}[xX]_{1,9}"
_BOX = re.compile(f"({_EMPTY})|{_TICKED}")
_CHOICE = re.compile(rf"(?:({_EMPTY})|{_TICKED}) *((?:(?!{_EMPTY}|{_TICKED}).)*)")


def without_boxes(lines: Sequence[Line]) -> tuple[list[Line], list[str]]:
    """Return the lines with the boxes and unticked choices removed, and the list of ticked choices."""
    ticked: list[str] = []

    def chosen(choice: re.Match[str]) -> str:
        if not choice[1]:
            ticked.append(choice[2].strip())
        # Keep "☐ System: Brakes": it has a value, although the document is not about that level.
        return choice[2] if not choice[1] or choice[2].partition(":")[2].strip("_ ") else ""

    def cell(text: str) -> str:
        if len(text) > 300 or not _BOX.search(text):
            return text
        # If each box comes after its choice, the text after a box is the next choice.
        if behind := not _BOX.match(text) and re.fullmatch(rf"([^:]*:)?(.*)(?:{_EMPTY}|{_TICKED})", text):
            starts = [len(behind[1] or ""), *(box.end() for box in _BOX.finditer(text))]
            pairs = zip(starts, _BOX.finditer(text), strict=False)
            names = [text[start : box.start()].strip() for start, box in pairs if not box[1]]
            ticked.extend(names)
            return " ".join([behind[1] or "", *names]).strip()
        return _CHOICE.sub(chosen, text).strip()

    return [Line(line.number, list(map(cell, line.cells))) for line in lines], ticked
