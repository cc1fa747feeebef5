"""Builds a repository of each size from the generated company. Building is slow, so each is cached."""

import shutil
import sys
import tempfile
from pathlib import Path

import fmeagraph
from benchmarks import company, wording
from fmeagraph.model.identity import digest
from fmeagraph.store import migrations
from fmeagraph.workflows.state import DERIVATION

__all__ = ["repository_of"]


def _version() -> str:
    """Return a cache key that changes with the worksheets, the file format and the linking rules."""
    sources = (Path(str(each.__file__)).read_text(encoding="utf-8") for each in (company, wording, migrations))
    return digest(str(DERIVATION), *sources, length=8)


def repository_of(rows: int, cache: Path) -> Path:
    """Return the path of a repository with this many FMEA rows. Build it from the largest smaller one in the cache."""
    folder = cache / _version()
    path, unfinished = folder / f"{rows}.db", folder / f"{rows}.unfinished"
    if path.exists():
        return path
    folder.mkdir(parents=True, exist_ok=True)
    cached_rows = max((size for each in folder.glob("*.db") if (size := int(each.stem)) < rows), default=0)
    if cached_rows and not unfinished.exists():
        shutil.copyfile(folder / f"{cached_rows}.db", copy := folder / "copy")
        copy.replace(unfinished)
    print(f"Building {rows:,} rows in {folder}", file=sys.stderr)
    with tempfile.TemporaryDirectory() as sheets, fmeagraph.open(unfinished, user="benchmark") as repo:
        for number in range(cached_rows // company.FAMILY_ROWS, rows // company.FAMILY_ROWS):
            company.Family(number).write(Path(sheets))
        repo.import_files(sheets)
    return unfinished.replace(path)
