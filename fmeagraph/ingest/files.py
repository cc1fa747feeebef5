"""Finds the files to import, from paths, folders, wildcards and uploads."""

import glob
import os
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from pathlib import Path
from typing import NamedTuple

from fmeagraph.ingest.sheets import MAX_FILE_BYTES, Unreadable, clean
from fmeagraph.model.errors import BadInput

__all__ = ["Source", "find_sources", "read_bytes", "uploaded"]

_SYSTEM_FILES = {"thumbs.db", "desktop.ini"}


class Source(NamedTuple):
    """A file to import.

    ``named`` is false for a file that was found in a folder or by a wildcard. ``skipped`` is the reason not to read the
    file, if there is one.
    """

    path: Path
    named: bool
    skipped: str = ""
    data: bytes | None = None
    """The content of an upload. Its ``path`` only identifies it, and is never opened."""


def find_sources(paths: Iterable[str | os.PathLike[str]]) -> list[Source]:
    """Return each file once, sorted so that the order of ``paths`` does not matter."""
    sources: dict[Path, Source] = {}
    for typed in paths:
        path = Path(typed).expanduser()
        # The Windows command prompt leaves wildcards to the program.
        matches = [path] if os.path.lexists(path) else [Path(each) for each in glob.glob(str(path))]  # noqa: PTH207
        if not matches:
            raise BadInput(f"{typed}: there is no such file or folder.")
        for match in matches:
            if match.is_dir():
                sources = {source.path.resolve(): source for source in _walk(match)} | sources
            else:
                sources[match.resolve()] = Source(match, match == path, _skip_reason(match) if match != path else "")
    if not sources:
        raise BadInput("There are no files to import: the folder is empty.")
    return [sources[path] for path in sorted(sources)]


def _walk(folder: Path) -> Iterator[Source]:
    def refuse(error: OSError) -> None:
        raise BadInput(f"{error.filename}: the folder cannot be read ({error.strerror}).")

    for root, folders, files in os.walk(folder, onerror=refuse):
        for name in folders:
            if name.startswith(".") or name == "__MACOSX" or Path(root, name).is_symlink():
                yield Source(Path(root, name), False, "it is a hidden folder, or a link to a folder")
        folders[:] = [name for name in folders if not name.startswith(".") and name != "__MACOSX"]
        for name in files:
            yield Source(Path(root, name), False, _skip_reason(Path(root, name)))


def _skip_reason(path: Path) -> str:
    """Return the reason to skip a file that the user did not name, or "" if it should be read."""
    if path.name.startswith(("~$", ".~lock.")):
        return "it is the lock file of a document that is open in Office"
    if path.name.startswith(".") or path.name.lower() in _SYSTEM_FILES:
        return "it is a hidden or system file"
    if path.name.endswith((".db", ".db-wal", ".db-shm")):
        # Just opening and closing a SQLite file would release this process's locks on it.
        return "it is a database"
    return "" if path.is_file() else "it is not an ordinary file"


def uploaded(name: str, data: bytes, revises: str = "") -> Source:
    """Return the source for an upload.

    Two uploads with the same name are different files, unless ``revises`` gives the path of the earlier one.
    """
    name = clean(name.replace("\\", "/").rpartition("/")[2].replace("\n", " "))[:200].strip(". ") or "worksheet"
    if revises and Path(revises).name != name:
        raise BadInput(
            f"{name} cannot revise a document that came from {Path(revises).name}. Rename the file to match."
        )
    return Source(Path(revises or f"uploaded {blake2b(data, digest_size=8).hexdigest()}/{name}"), True, data=data)


def read_bytes(path: Path) -> bytes:
    """Return a file's content. Raise ``Unreadable`` if it is too large or cannot be read."""
    try:
        with path.open("rb") as file:
            data = b"" if os.fstat(file.fileno()).st_size > MAX_FILE_BYTES else file.read(2**16)
            while data and len(data) <= MAX_FILE_BYTES and (more := file.read(len(data))):  # A pipe has no size.
                data += more
            if len(data) > MAX_FILE_BYTES or file.read(1):
                raise Unreadable(
                    f"it is larger than {MAX_FILE_BYTES >> 20} MB, which is the limit. Split it into several files"
                )
            return data
    except OSError as error:
        raise Unreadable(
            f"it cannot be read ({error.strerror}). If it is open in another program, close it there"
        ) from error
