"""Text for a terminal. Worksheet text is only ever text here: never markup, and never a control code."""

import re
import shutil
import sys
from collections.abc import Iterable, Sequence
from textwrap import fill

import typer

from fmeagraph.model.locations import row_name, sheet_name
from fmeagraph.model.results import Ref

__all__ = ["count", "flat", "ratings", "say", "sheet_of", "source", "styled", "table", "tree_prefixes", "warn"]

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_DEEPEST = 30
_NARROWEST = 15


def flat(text: object) -> str:
    """On one line."""
    return "" if text is None else " ".join(_CONTROL.sub(" ", str(text)).replace("\n", " / ").split())


def styled(text: object, style: str) -> str:
    """``bold``, ``dim`` or a colour. The style is dropped where the output is not a terminal."""
    named = style in ("bold", "dim")
    return typer.style(
        flat(text), fg=None if named else style, bold=style == "bold" or None, dim=style == "dim" or None
    )


def say(line: str = "") -> None:
    """Print a line. Worksheet text in it has been through ``flat`` or ``styled``."""
    typer.echo(line)


def warn(message: str, colour: str = "yellow") -> None:
    """Print to standard error."""
    typer.echo(typer.style(_CONTROL.sub(" ", message), fg=colour), err=True)


def count(number: int, noun: str, plural: str = "") -> str:
    """ "1 row", "2 rows"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def ratings(*ranks: float | None) -> str:
    """ "S 9, O 3, D 4", or as much of it as is rated."""
    return ", ".join(f"{letter} {rank}" for letter, rank in zip("SOD", ranks, strict=True) if rank)


def source(ref: Ref, *, item: bool = True) -> str:
    """Where a failure was written: "Caliper, caliper.xlsx row 14"."""
    return flat(f"{ref.item + ', ' if ref.item and item else ''}{row_name(ref.file, ref.sheet, ref.row)}")


def sheet_of(ref: Ref) -> str:
    """A workbook may hold several FMEAs, so its name alone does not say which."""
    return flat(sheet_name(ref.file, ref.sheet))


def tree_prefixes(depths: Sequence[int]) -> list[tuple[str, str]]:
    """For each line of a tree, what stands before it, and before any further lines of its own."""
    unicode = (sys.stdout.encoding or "").lower().replace("-", "") == "utf8"
    fork, corner, bar = ("├─ ", "└─ ", "│  ") if unicode else ("|- ", "`- ", "|  ")
    more: set[int] = set()
    prefixes = []
    for depth in reversed(depths):
        stem = "".join(bar if level in more else "   " for level in range(max(depth - _DEEPEST, 1), depth))
        own = ("", "") if depth == 0 else (fork, bar) if depth in more else (corner, "   ")
        prefixes.append((stem + own[0], stem + own[1] + (bar if depth + 1 in more else "   ")))
        more.discard(depth + 1)
        more.add(depth)
    return prefixes[::-1]


def table(headings: Sequence[str], rows: Iterable[Sequence[object]], *, whole: Sequence[str] = ()) -> None:
    """Print a table. Text wraps to fit a terminal, except in the ``whole`` columns, which are there to be copied.

    Where the terminal is too narrow, empty columns are left out. If words would still be cut, each row is a paragraph.
    """
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    cells = [[flat(cell) for cell in row] for row in rows]
    width = shutil.get_terminal_size((200, 24)).columns
    if cells and sum(max(map(len, column)) + 2 for column in zip(headings, *cells, strict=True)) > width:
        used = [index for index in range(len(headings)) if any(row[index] for row in cells)]
        headings, *cells = ([row[index] for index in used] for row in (headings, *cells))
        if sum(min(max(map(len, column)), _NARROWEST) + 2 for column in zip(headings, *cells, strict=True)) > width:
            _paragraphs(headings, cells, width)
            return
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, heading in enumerate(headings):
        longest = max([len(heading), *(len(row[index]) for row in cells)])
        keep = heading in whole or longest <= 5
        grid.add_column(Text(heading), overflow="fold", no_wrap=keep, min_width=longest if keep else None)
    for row in cells:
        grid.add_row(*map(Text, row))
    Console(width=width, highlight=False).print(grid, crop=False)


def _paragraphs(headings: Sequence[str], cells: Sequence[Sequence[str]], width: int) -> None:
    """A row's short cells share a line, and each of the others has its own."""
    short = [max(map(len, column)) <= 5 for column in zip(*cells, strict=True)]
    indent = max(map(len, headings)) + 4
    for row in cells:
        filled = [each for each in zip(headings, row, short, strict=True) if each[1]]
        say(styled(", ".join(f"{heading} {text}" for heading, text, brief in filled if brief), "bold"))
        for heading, text in (each[:2] for each in filled if not each[2]):
            label = f"  {heading}:".ljust(indent)
            say(fill(text, max(width, indent + _NARROWEST), initial_indent=label, subsequent_indent=" " * indent))
