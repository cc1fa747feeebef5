"""Commands that list and record lessons learned."""

from collections.abc import Sequence
from typing import Annotated

import typer

from fmeagraph import LessonLearned
from fmeagraph.cli.app import Db, Json, app, command, open_repository, print_result
from fmeagraph.cli.output.printing import echo, one_line, source, styled

PANEL = "Reuse"

lesson = typer.Typer(help="Add a lesson, or tie a lesson to a failure.", no_args_is_help=True)
app.add_typer(lesson, name="lesson", rich_help_panel=PANEL)


def print_lessons(lessons: Sequence[LessonLearned]) -> None:
    """Print each lesson with its cause, its fix and its failures."""
    for index, each in enumerate(lessons):
        about = "; ".join(filter(None, (source(each), each.programme, each.number or each.id)))
        if index:
            echo()
        echo(f"{styled(each.text, 'bold')}  {styled(f'({about})', 'dim')}")
        failures = [("Failure", f"{ref.text} ({source(ref)})") for ref in each.failures]
        for label, text in (("Cause", each.cause), ("Fix", each.fix), *failures):
            if text:
                echo(f"  {label + ':':9}{one_line(text)}")
    if not lessons:
        echo("No lessons.")


@command("lessons", PANEL)
def lessons(
    about: Annotated[str | None, typer.Argument(help="A failure or an item. Default: all lessons.")] = None,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """List lessons learned, with the failures that they are tied to."""
    with open_repository(db) as repo:
        print_result(repo.lessons(about), as_json, print_lessons)


@command("add", None, lesson)
def add(
    problem: Annotated[str, typer.Argument(help="What went wrong.")],
    fix: Annotated[str, typer.Option(help="What fixed the problem, or what to do next time.")],
    cause: Annotated[str, typer.Option(help="The root cause.")] = "",
    item: Annotated[str, typer.Option(help="The item that the lesson is about. Default: the failure's item.")] = "",
    failure: Annotated[list[str] | None, typer.Option(help="A failure to tie the lesson to. Can be repeated.")] = None,
    programme: Annotated[str, typer.Option(help="The programme in which the problem occurred.")] = "",
    origin: Annotated[
        str, typer.Option(help="How the problem was found, such as warranty, campaign, 8D or plant.")
    ] = "",
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Record a lesson."""
    with open_repository(db) as repo:
        added = repo.add_lesson(
            problem, fix, cause=cause, item=item, failures=failure or (), programme=programme, origin=origin
        )
    print_result(added, as_json, lambda each: print_lessons([each]))


@command("tie", None, lesson)
def tie(
    lesson: Annotated[str, typer.Argument(help="The lesson's text, number or id.")],
    failure: Annotated[str, typer.Argument(help="The failure's text or id.")],
    undo: Annotated[bool, typer.Option("--undo", help="Remove the tie between the lesson and this failure.")] = False,
    db: Db = None,
    as_json: Json = False,
) -> None:
    """Tie a lesson to the failure that it is about."""
    with open_repository(db) as repo:
        print_result(repo.tie_lesson(lesson, failure, undo=undo), as_json, lambda each: print_lessons([each]))
