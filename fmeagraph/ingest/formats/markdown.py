"""Reads Markdown tables. A row's number is its line number in the file."""

import html
import re

from fmeagraph.ingest.formats.html import escape_long_references, mark_superscripts
from fmeagraph.ingest.sheets import CellBudget, Sheet, clean

__all__ = ["has_markdown_table", "read_markdown", "without_tags"]

_RULE_CELL = re.compile(r":?[-–—=]+:?")
_PIPE = re.compile(r"(?<!\\)\|")
_BREAK = re.compile(r"</?br\s*/?>|</?(?:p|li|div|details|summary)(?:\s[^<>]*)?>", re.IGNORECASE)
# The tags are listed explicitly, so that "gap <min> at start" stays as typed.
_TAG = re.compile(
    r"</?(?:a|b|i|u|s|em|strong|span|font|sub|sup|ul|ol|code|small|mark|center|nobr|img)(?:\s+\w+=[^<>]*)?\s*/?>",
    re.IGNORECASE,
)
_EMPHASIS = re.compile(r"(?<![\w\\])(\*{1,3}|_{1,3}|`)(?=\S)(.{1,2000}?)(?<=[^\s\\])\1(?![\w*])")
_LINK = re.compile(r"!?\[([^\[\]]*)\]\([^()\s]*\)")
_STRUCK = re.compile(r"~~[^~\s][^~]*~~|<(?:s|del|strike)>", re.IGNORECASE)
_COMMENT = re.compile(r"^ {0,3}<!--.*?(?:(-->)|\Z)", re.DOTALL | re.MULTILINE)
_MARKER = "\ufffe"  # A marker: this character never occurs in text.
_ESCAPE = re.compile(r"\\([!-/:-@\[-`{-~])")


def _is_rule(line: str) -> bool:
    return "|" in line and all(_RULE_CELL.fullmatch(cell.strip()) for cell in line.strip().strip("|").split("|"))


def has_markdown_table(text: str) -> bool:
    """Return whether any line is the rule under a table's header, such as "|---|---|"."""
    return "|" in text and any(map(_is_rule, text.splitlines()))


def without_tags(text: str) -> str:
    """Remove HTML formatting tags from a text."""
    return _TAG.sub("", _BREAK.sub("\n", mark_superscripts(text))) if "<" in text else text


def _plain(text: str) -> str:
    text = _LINK.sub(r"\1", without_tags(text))
    if sum(map(text.count, "*_`")) < 500:  # Each unclosed mark needs a slow search.
        text = _EMPHASIS.sub(r"\2", text)
    text = html.unescape(escape_long_references(_ESCAPE.sub(r"\1", text)))
    return "\n".join(line.strip(" ") for line in text.split("\n") if line.strip())


def _cells(line: str, width: int | None, edge_pipes: bool) -> list[str]:
    cells = _PIPE.split(line.strip())
    if not cells[-1]:
        cells.pop()
    # In a table without edge pipes, a leading pipe closes an empty first cell.
    if cells and not cells[0] and (edge_pipes or width is None or len(cells) > width):
        cells.pop(0)
    return [_plain(cell) for cell in cells]


def _mark_comment(comment: re.Match[str]) -> str:
    """Replace each line of a comment with a marker, to keep the line numbers. Leave an unclosed comment unchanged."""
    return "\n".join(_MARKER * (comment[0].count("\n") + 1)) if comment[1] else comment[0]


def _fits(line: str, table: Sheet) -> bool:
    edge_pipes = line.lstrip().startswith("|")
    return edge_pipes and bool(table.lines) and len(_cells(line, None, edge_pipes)) == len(table.lines[0].cells)


def _add_row(sheet: Sheet, number: int, line: str, width: int, edge_pipes: bool) -> None:
    sheet.add(number, _cells(line, width, edge_pipes))
    if ("~~" in line or "<" in line) and _STRUCK.search(line):
        marked = _cells(_STRUCK.sub(_MARKER, line), width, edge_pipes)
        sheet.struck[number] = [column for column, text in enumerate(marked) if _MARKER in text]


def read_markdown(text: str, budget: CellBudget) -> list[Sheet]:
    """Return a sheet for each table, with the text before it as captions."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    lines = (_COMMENT.sub(_mark_comment, text) if "<!--" in text else text).split("\n")
    sheets: list[Sheet] = []
    captions: list[str] = []
    width: int | None = None
    edge_pipes = False
    for index, line in enumerate(lines):
        if line.startswith(_MARKER) and not (line := line[1:]).strip():
            continue
        if "|" in line and not _is_rule(line) and index + 1 < len(lines) and _is_rule(lines[index + 1]):
            if width is None:
                sheets.append(Sheet(f"Table {len(sheets) + 1}", budget, embedded=True, captions=captions))
                captions, edge_pipes = [], line.lstrip().startswith("|")
                width = len(_cells(line, None, edge_pipes))
        elif width is None and sheets and not captions and line.lstrip().startswith("|"):
            # Only blank lines interrupted the table, so it continues.
            width = len(sheets[-1].lines[0].cells) if sheets[-1].lines else 0
        elif width is None and sheets and "|" not in lines[index - 1] and _fits(line, sheets[-1]):
            sheets[-1].warnings.append(
                f"row {index + 1} and the rows directly under it were not read, because text separates them from "
                "the table. If they belong to it, repeat the table's header above them."
            )
        if width is not None and "|" in line:
            if not _is_rule(line):
                _add_row(sheets[-1], index + 1, line, width, edge_pipes)
        else:
            width = None
            if caption := clean(_plain(line.strip().lstrip("#>-+ ").removeprefix("* "))):
                captions.append(caption)
    return sheets
