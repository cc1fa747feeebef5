"""The ``fmeagraph`` command line: a thin layer over ``Repository``."""

import contextlib
import copy
import gc
import importlib
import io
import os
import pkgutil
import sys
import traceback

import typer

from fmeagraph.cli.app import EXIT_INTERNAL_ERROR, app

__all__ = ["app", "main"]

_PANELS = ("Getting started", "Questions", "Documents", "Links", "Reuse", "Method", "Editing", "History", "Settings")

for _module in pkgutil.walk_packages(__path__, f"{__name__}."):  # Importing a module registers its commands.
    importlib.import_module(_module.name)
app.registered_commands.sort(key=lambda each: (_PANELS.index(str(each.rich_help_panel)), each.name == "query"))


def _app_for(name: str) -> typer.Typer:
    """Return an app with only the named command. Typer takes longer to build them all than a trace takes to run."""
    commands = [each for each in app.registered_commands if each.name == name]
    groups = [each for each in app.registered_groups if each.name == name]
    if not commands and not groups:
        return app
    reduced = copy.copy(app)
    reduced.registered_commands, reduced.registered_groups = commands, groups
    return reduced


def main() -> None:
    """Run the command line."""
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe has a narrow code page. A character outside it must not end the command.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Large jobs create millions of objects and almost no cycles, so run the garbage collector less often.
    gc.set_threshold(1_000_000, 10, 100)
    try:
        _app_for(sys.argv[1] if sys.argv[1:] else "")(prog_name="fmeagraph")
    except Exception:
        # Python would exit with 1, which a script would read as "the check failed".
        traceback.print_exc()
        print("Internal error in fmeagraph. Unfinished changes were undone. Please report this.", file=sys.stderr)
        sys.exit(EXIT_INTERNAL_ERROR)
    finally:
        gc.freeze()  # Skips garbage collection at exit. All files are already closed.
        try:
            sys.stdout.flush()
        except BrokenPipeError:
            with contextlib.suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
