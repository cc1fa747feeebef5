"""Load the demo: worksheets for a fictional brake system, with a few deliberate gaps.

They are imported like any other files. The four worksheets for the pad and the hose are deliberately untidy, like
real supplier files: they share few names or wordings with the rest.
"""

import shutil
from pathlib import Path

from fmeagraph.model.errors import BadInput
from fmeagraph.model.results import Imported
from fmeagraph.model.statuses import ImportOutcome
from fmeagraph.repository import Repository

__all__ = ["DEFAULT_DB", "SEARCH", "TRACE", "UNTIDY_TRACE", "WORKSHEETS", "copy_worksheets", "load"]

WORKSHEETS = Path(__file__).parent / "worksheets"
DEFAULT_DB = "fmeagraph-demo.db"

TRACE = "Spindle bearing preload lost"
UNTIDY_TRACE = "HEATER CARTRIDGE BURNT OUT"
SEARCH = "piston sticks after winter salt"


def load(repo: Repository, address: str) -> list[Imported]:
    """Import the demo. Raise BadInput if the repository contains anything but unchanged demo documents."""
    if repo.exists() and (existing := {document.id for document in repo.documents()}):
        unchanged = {
            each.document
            for each in repo.import_files(WORKSHEETS, dry_run=True)
            if each.outcome == ImportOutcome.UNCHANGED.value
        }
        if existing - unchanged:
            raise BadInput(
                f"{address} contains other documents, and the demo is never mixed with them. "
                "Use a separate repository for the demo: fmeagraph demo --db new-demo.db"
            )
    return repo.import_files(WORKSHEETS)


def copy_worksheets(folder: Path) -> list[Path]:
    """Copy the demo worksheets to a folder. Nothing is copied if a different file would be overwritten."""
    copies = {source: folder / source.name for source in sorted(WORKSHEETS.iterdir())}
    try:
        for source, copy in copies.items():
            if copy.exists() and copy.read_bytes() != source.read_bytes():
                raise BadInput(f"{copy} already exists and differs from the demo file. Specify another folder.")
        folder.mkdir(parents=True, exist_ok=True)
        for source, copy in copies.items():
            shutil.copyfile(source, copy)
    except OSError as error:
        raise BadInput(f"{folder}: the worksheets cannot be copied there ({error.strerror}).") from error
    return list(copies.values())
