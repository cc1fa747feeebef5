"""Locate and read the data files in ontology/, importers/ and queries/, in a wheel or in a checkout."""

from pathlib import Path
from typing import Any

from fmeagraph.model.errors import BadInput

__all__ = ["data_path", "read_text", "read_toml"]

_PACKAGE = Path(__file__).parent


def data_path(*parts: str) -> Path:
    """Return the path of a built-in data file or folder, such as ``data_path("importers", "en.toml")``."""
    packed = _PACKAGE / "_data"
    return (packed if packed.is_dir() else _PACKAGE.parent).joinpath(*parts)


def read_text(path: Path) -> str:
    """Read a UTF-8 or UTF-16 file, removing any byte-order mark.

    Windows editors add a byte-order mark, but TOML and Turtle do not allow one.
    """
    try:
        raw = path.read_bytes()
        return raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except OSError as error:
        raise BadInput(f"{path}: cannot be read ({error.strerror}).") from error
    except UnicodeDecodeError as error:
        raise BadInput(f"{path}: is not UTF-8 text. Save it as UTF-8.") from error


def read_toml(path: Path) -> dict[str, Any]:
    """Read and parse a TOML file."""
    import tomllib  # Imported here because quick commands such as trace read no TOML.

    try:
        return tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise BadInput(f"{path}: is not valid TOML: {error}.") from error
