"""Writes a file whole or not at all."""

import contextlib
import os
from collections.abc import Iterable
from pathlib import Path

from fmeagraph.model.errors import BadInput

__all__ = ["save", "suffix_of"]


def suffix_of(path: Path, *allowed: str) -> str:
    """A file's ending, which picks its format."""
    if path.suffix.lower() not in allowed:
        raise BadInput(f"{path}: the file's ending picks its format. Use {' or '.join(allowed)}.")
    return path.suffix.lower()


def save(path: Path, data: bytes | Iterable[bytes]) -> None:
    """What was at the path stays until the new file is complete."""
    if path.is_dir():
        raise BadInput(f"{path} is a folder. Name the file to write.")
    if not path.parent.is_dir():
        raise BadInput(f"{path}: there is no folder {path.parent}.")
    target = path.resolve()
    draft = target.with_name(f".{target.name[:100]}.{os.getpid()}.part")
    try:
        with draft.open("wb") as file:
            file.writelines([data] if isinstance(data, bytes) else data)
        draft.replace(target)
    except OSError as error:
        raise BadInput(f"{path}: cannot be written ({error.strerror}). If it is open in Excel, close it.") from error
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
