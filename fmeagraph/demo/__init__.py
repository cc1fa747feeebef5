"""The demo: the worksheets of an invented brake system, with a few planted gaps. They are imported like any others.

Four of them, on the pad and the hose, are as untidy as a supplier's: they share few names or wordings with the rest.
"""

import shutil
from pathlib import Path

from fmeagraph.model.errors import BadInput
from fmeagraph.model.results import Imported
from fmeagraph.repository import Repository

__all__ = ["DEFAULT_DB", "SEARCH", "TRACE", "UNTIDY_TRACE", "WORKSHEETS", "copy_worksheets", "load"]

WORKSHEETS = Path(__file__).parent / "worksheets"
DEFAULT_DB = "fmeagraph-demo.db"

TRACE = "Spindle bearing preload lost"
UNTIDY_TRACE = "HEATER CARTRIDGE BURNT OUT"
SEARCH = "piston sticks after winter salt"


def load(repo: Repository, address: str) -> list[Imported]:
    """Import the demo, unless the repository has documents that are not exactly the demo's own."""
    if repo.exists() and (held := {document.id for document in repo.documents()}):
        ours = {each.document for each in repo.import_files(WORKSHEETS, dry_run=True) if each.outcome == "unchanged"}
        if held - ours:
            raise BadInput(
                f"{address} has other documents in it, and the demo is never mixed in among them. "
                "Give the demo a repository of its own: fmeagraph demo --db new-demo.db"
            )
    return repo.import_files(WORKSHEETS)


def copy_worksheets(folder: Path) -> list[Path]:
    """Copy the worksheets out. Nothing is copied if that would overwrite a file that differs."""
    copies = {source: folder / source.name for source in sorted(WORKSHEETS.iterdir())}
    try:
        for source, copy in copies.items():
            if copy.exists() and copy.read_bytes() != source.read_bytes():
                raise BadInput(f"{copy} exists, and is not the demo's. Name another folder.")
        folder.mkdir(parents=True, exist_ok=True)
        for source, copy in copies.items():
            shutil.copyfile(source, copy)
    except OSError as error:
        raise BadInput(f"{folder}: the worksheets cannot be copied there ({error.strerror}).") from error
    return list(copies.values())
