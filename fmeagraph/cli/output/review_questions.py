"""Prints the questions of a review, with the two ends of each link side by side."""

import shutil
from collections.abc import Sequence
from textwrap import fill

from fmeagraph import DocumentLink, PendingLink, Ref, Repository
from fmeagraph.cli.output.printing import count, echo, one_line, styled
from fmeagraph.model.links import Status
from fmeagraph.web.views.links import percent, row_of
from fmeagraph.web.views.review_queue import Batch, Topic

__all__ = ["print_batch", "print_topic"]

_MIN_WIDTH, _MAX_WIDTH = 30, 160
_INDENT = " " * 4

_Line = tuple[str, str]
"""Text, and its style."""


def print_topic(topic: Topic, other_pairs: int) -> None:
    """Print the heading for the questions about the map, or about one pair of documents."""
    echo(styled("=" * _width(), "dim"))
    if topic.pair is None:
        echo(
            styled(f"Documents: {count(len(topic.questions), 'question')}. Questions about links come next.", "cyan")
            + "\n"
        )
        return
    about = f"{count(len(topic.questions), 'link')} that could change {count(topic.pair.changes, 'trace')}"
    echo(styled(f"{about}; {count(other_pairs, 'other pair is', 'other pairs are')} waiting.", "cyan"))
    ends = (("Lower", topic.pair.lower), ("Upper", topic.pair.upper))
    _print_columns("", [[(f"{side}: {each.file}", "bold"), (each.name, "dim")] for side, each in ends])
    echo()


def print_batch(repo: Repository, batch: Batch) -> None:
    """Print one question, or a numbered list of near-certain questions."""
    several = len(batch.asked) > 1
    rest = f"{len(batch.later)} more after {'these' if several else 'this'}" if batch.later else "last in this group"
    echo(styled(f"{len(batch.asked)} near-certain ({rest})" if several else f"Question ({rest})", "bold"))
    for number, each in enumerate(batch.asked, 1):
        label = f"{number}." if several else ""
        if isinstance(each, DocumentLink):
            echo(_wrapped(each.question, label))
            echo(_wrapped(f"{percent(each.score)} sure: {each.why}"))
        else:
            _print_link(repo, each, label)
        echo()


def _print_link(repo: Repository, link: PendingLink, label: str) -> None:
    _print_columns(label, [_side(repo, link.lower), _side(repo, link.upper)])
    confidence = "Suspect" if link.status == Status.SUSPECT else f"{percent(link.score)} sure"
    echo(_wrapped(f"{confidence}: {link.why}"))
    if link.would_be != link.severity:
        raised = f"It would raise the lower failure from S {link.severity or '-'} to S {link.would_be}."
        echo(_INDENT + styled(raised, "red"))


def _side(repo: Repository, ref: Ref) -> list[_Line]:
    """Return the lines for one end of a link: its text, its location, and the rest of its row's chain."""
    place = ", ".join(filter(None, (ref.item, f"row {ref.row}")))
    lines = [(ref.text, "bold"), (f"{ref.role}; {place}", "dim")]
    if (row := row_of(repo, ref)) is None:
        return [*lines, ("Its row no longer exists.", "dim")]
    chain = (("cause", "; ".join(row.causes) or row.cause), ("mode", row.mode), ("effect", "; ".join(row.effects)))
    return lines + [(f"{role.capitalize()}: {text}", "dim") for role, text in chain if text and role != ref.role]


def _width() -> int:
    return max(min(shutil.get_terminal_size((120, 24)).columns - 1, _MAX_WIDTH), _MIN_WIDTH)


def _wrapped(text: str, label: str = "") -> str:
    return fill(one_line(text), _width(), initial_indent=label.ljust(len(_INDENT)), subsequent_indent=_INDENT)


def _print_columns(label: str, sides: Sequence[Sequence[_Line]]) -> None:
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    grid = Table.grid(expand=True)
    for width in (len(_INDENT), None, 3, None):
        grid.add_column(width=width, ratio=None if width else 1, overflow="fold")
    lower, upper = (Text("\n").join(Text(one_line(text), style) for text, style in side) for side in sides)
    grid.add_row(Text(label), lower, Text(" |"), upper)
    Console(width=_width(), highlight=False).print(grid)
