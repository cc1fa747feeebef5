"""The ``fmeagraph`` command: a thin layer over ``Repository``."""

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

from fmeagraph.cli.app import FAULT, app

__all__ = ["app", "main"]

_PANELS = ("Getting started", "Questions", "Documents", "Links", "Reuse", "Method", "Editing", "History", "Settings")

for _module in pkgutil.walk_packages(__path__, f"{__name__}."):  # Each adds its commands.
    importlib.import_module(_module.name)
app.registered_commands.sort(key=lambda each: (_PANELS.index(str(each.rich_help_panel)), each.name == "query"))


def _app_for(name: str) -> typer.Typer:
    """Typer builds every command before it runs one, which takes longer than a trace does. So give it only that one."""
    commands = [each for each in app.registered_commands if each.name == name]
    groups = [each for each in app.registered_groups if each.name == name]
    if not commands and not groups:
        return app
    narrow = copy.copy(app)
    narrow.registered_commands, narrow.registered_groups = commands, groups
    return narrow


def main() -> None:
    """Run the command."""
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe has a narrow code page. A character outside it must not end the command.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Long work makes millions of objects and almost no cycles. The default would search them again and again.
    gc.set_threshold(1_000_000, 10, 100)
    try:
        _app_for(sys.argv[1] if sys.argv[1:] else "")(prog_name="fmeagraph")
    except Exception:
        # Python's own status for this is 1, which a script would read as "gaps were found".
        traceback.print_exc()
        print(
            "fmeagraph met a fault of its own, and undid what it had not finished. Please report it.", file=sys.stderr
        )
        sys.exit(FAULT)
    finally:
        gc.freeze()  # Spares the search for cycles at exit. Every file has been closed by now.
        try:
            sys.stdout.flush()
        except BrokenPipeError:
            with contextlib.suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
