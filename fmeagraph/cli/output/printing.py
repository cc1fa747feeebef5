"""Formats and prints text for a terminal. Worksheet text is never treated as markup or as control codes."""

import re
import shutil
import sys
from collections.abc import Iterable, Sequence
from textwrap import fill

import typer

from fmeagraph.model.locations import row_name, sheet_name
from fmeagraph.model.results import Ref

__all__ = ["count", "echo", "one_line", "ratings", "sheet_of", "source", "styled", "table", "tree_prefixes", "warn"]

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_MAX_TREE_DEPTH = 30
_MIN_COLUMN_WIDTH = 15
_COLUMN_GAP = 2
_SHORT_CELL_LENGTH = 5  # A column is never wrapped if all its cells are this short, as ratings are.


def one_line(text: object) -> str:
    """Return the text on one line, without control characters."""
    return "" if text is None else " ".join(_CONTROL.sub(" ", str(text)).replace("\n", " / ").split())


def styled(text: object, style: str) -> str:
    """Return the text in a style: ``bold``, ``dim`` or a colour. The style is printed only to a terminal."""
    named = style in ("bold", "dim")
    return typer.style(
        one_line(text), fg=None if named else style, bold=style == "bold" or None, dim=style == "dim" or None
    )


def echo(line: str = "") -> None:
    """Print a line. Pass any worksheet text in it through ``one_line`` or ``styled`` first."""
    typer.echo(line)


def warn(message: str, colour: str = "yellow") -> None:
    """Print to standard error."""
    typer.echo(typer.style(_CONTROL.sub(" ", message), fg=colour), err=True)


def count(number: int, noun: str, plural: str = "") -> str:
    """Return a number with its noun: "1 row", "2 rows"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def ratings(*ranks: float | None) -> str:
    """Return "S 9, O 3, D 4", without any ratings that are missing."""
    return ", ".join(f"{letter} {rank}" for letter, rank in zip("SOD", ranks, strict=True) if rank)


def source(ref: Ref, *, item: bool = True) -> str:
    """Return where a failure is written: "Caliper, caliper.xlsx row 14"."""
    return one_line(f"{ref.item + ', ' if ref.item and item else ''}{row_name(ref.file, ref.sheet, ref.row)}")


def sheet_of(ref: Ref) -> str:
    """Return the file and the sheet of a failure. One workbook may contain several FMEAs."""
    return one_line(sheet_name(ref.file, ref.sheet))


def tree_prefixes(depths: Sequence[int]) -> list[tuple[str, str]]:
    """Return two prefixes for each node of a tree: one for its first line, and one for its other lines."""
    unicode = (sys.stdout.encoding or "").lower().replace("-", "") == "utf8"
    fork, corner, bar = ("├─ ", "└─ ", "│  ") if unicode else ("|- ", "`- ", "|  ")
    more: set[int] = set()
    prefixes = []
    for depth in reversed(depths):
        stem = "".join(bar if level in more else "   " for level in range(max(depth - _MAX_TREE_DEPTH, 1), depth))
        own = ("", "") if depth == 0 else (fork, bar) if depth in more else (corner, "   ")
        prefixes.append((stem + own[0], stem + own[1] + (bar if depth + 1 in more else "   ")))
        more.discard(depth + 1)
        more.add(depth)
    return prefixes[::-1]


def table(headings: Sequence[str], rows: Iterable[Sequence[object]], *, unwrapped: Sequence[str] = ()) -> None:
    """Print a table that fits the terminal. The ``unwrapped`` columns are never wrapped, so they can be copied.

    If the terminal is too narrow, empty columns are left out. If it is still too narrow, each row is a paragraph.
    """
    cells = [[one_line(cell) for cell in row] for row in rows]
    width = shutil.get_terminal_size((200, 24)).columns
    if cells and sum(each + _COLUMN_GAP for each in _column_widths(headings, cells)) > width:
        used = [index for index in range(len(headings)) if any(row[index] for row in cells)]
        headings, *cells = ([row[index] for index in used] for row in (headings, *cells))
        if sum(min(each, _MIN_COLUMN_WIDTH) + _COLUMN_GAP for each in _column_widths(headings, cells)) > width:
            _print_paragraphs(headings, cells, width)
            return
    _print_grid(headings, cells, width, unwrapped)


def _column_widths(headings: Sequence[str], cells: Sequence[Sequence[str]]) -> list[int]:
    return [max(map(len, column)) for column in zip(headings, *cells, strict=True)]


def _print_grid(headings: Sequence[str], cells: Sequence[Sequence[str]], width: int, unwrapped: Sequence[str]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading, longest in zip(headings, _column_widths(headings, cells), strict=True):
        keep = heading in unwrapped or longest <= _SHORT_CELL_LENGTH
        grid.add_column(Text(heading), overflow="fold", no_wrap=keep, min_width=longest if keep else None)
    for row in cells:
        grid.add_row(*map(Text, row))
    Console(width=width, highlight=False).print(grid, crop=False)


def _print_paragraphs(headings: Sequence[str], cells: Sequence[Sequence[str]], width: int) -> None:
    """Print each row as a paragraph: its short cells on one line, and each other cell on its own line."""
    short = [max(map(len, column)) <= _SHORT_CELL_LENGTH for column in zip(*cells, strict=True)]
    indent = max(map(len, headings)) + 4
    for row in cells:
        filled = [each for each in zip(headings, row, short, strict=True) if each[1]]
        echo(styled(", ".join(f"{heading} {text}" for heading, text, brief in filled if brief), "bold"))
        for heading, text in (each[:2] for each in filled if not each[2]):
            label = f"  {heading}:".ljust(indent)
            echo(
                fill(text, max(width, indent + _MIN_COLUMN_WIDTH), initial_indent=label, subsequent_indent=" " * indent)
            )
