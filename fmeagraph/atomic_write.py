"""Write output files atomically, so that a failed write never leaves a partial file."""

import contextlib
import os
from collections.abc import Iterable
from pathlib import Path

from fmeagraph.model.errors import BadInput

__all__ = ["save", "suffix_of"]


def suffix_of(path: Path, *allowed: str) -> str:
    """Return a file's extension in lower case. Raise BadInput if it is not one of the allowed extensions."""
    if path.suffix.lower() not in allowed:
        raise BadInput(f"{path}: the file extension decides the format. Use {' or '.join(allowed)}.")
    return path.suffix.lower()


def save(path: Path, data: bytes | Iterable[bytes]) -> None:
    """Write to a temporary file and then rename it, so that an existing file is kept until the new one is complete."""
    if path.is_dir():
        raise BadInput(f"{path} is a folder. Specify the file to write.")
    if not path.parent.is_dir():
        raise BadInput(f"{path}: there is no folder {path.parent}.")
    target = path.resolve()
    temporary = target.with_name(f".{target.name[:100]}.{os.getpid()}.part")
    try:
        with temporary.open("wb") as file:
            file.writelines([data] if isinstance(data, bytes) else data)
        temporary.replace(target)
    except OSError as error:
        raise BadInput(f"{path}: cannot be written ({error.strerror}). If it is open in Excel, close it.") from error
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()
