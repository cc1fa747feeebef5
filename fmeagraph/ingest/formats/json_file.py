"""Reads the JSON that ``export`` writes."""

import json
import re
from typing import Any

from fmeagraph.ingest.read_result import Reading
from fmeagraph.ingest.sheets import NotAWorksheet, Unreadable, clean
from fmeagraph.model.documents import JSON_FORMAT, Record
from fmeagraph.model.fields import HEADER
from fmeagraph.model.registry import Kind

__all__ = ["is_json", "read_json"]

_START = re.compile(rb'(?:\xef\xbb\xbf)?\s*(?:\[\s*)?\{\s*"')
_LEVEL = re.compile(r"level_[0-9]{1,3}")


def is_json(data: bytes) -> bool:
    """Return whether a file begins like JSON."""
    return _START.match(data) is not None


def read_json(data: bytes) -> list[Reading]:
    """Return the documents. Each gets a sheet named after it, as in a workbook."""
    try:
        whole = json.loads(data)
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"it is not valid JSON: {error}") from error
    if not isinstance(whole, dict) or whole.get("format") != JSON_FORMAT["format"]:
        raise NotAWorksheet("it is JSON, but not an fmeagraph export")
    if whole.get("version") != JSON_FORMAT["version"]:
        raise Unreadable("it was written by a newer fmeagraph. Upgrade fmeagraph to read it")
    readings: list[Reading] = []
    for number, entry in enumerate(_member(whole, "documents", list, "the file"), 1):
        name = clean(_member(entry, "name", str, f"document {number}"))
        sheet = f"{name} {number}" if any(name in each.sheets for each in readings) else name
        readings.append(_document(entry, sheet, f"document {number}"))
    if not readings:
        raise NotAWorksheet("it has no documents")
    return readings


def _member(entry: object, name: str, kind: type, where: str) -> Any:
    """Return one member of a JSON object. Raise ``Unreadable`` if it has the wrong type."""
    value = entry.get(name, kind()) if isinstance(entry, dict) else None
    if type(value) is not kind:
        wanted = {str: "text", list: "a list", dict: "an object", int: "a whole number"}[kind]
        raise Unreadable(f'{where}: "{name}" must be {wanted}')
    return value


def _texts(entry: object, name: str, where: str) -> dict[str, str]:
    texts = _member(entry, name, dict, where)
    return {clean(key): text for key in texts if (text := clean(_member(texts, key, str, f"{where}, {name}")))}


def _document(entry: dict[str, Any], sheet: str, where: str) -> Reading:
    if entry.get("kind") not in list(Kind):
        raise Unreadable(f'{where}: "kind" must be one of: {", ".join(Kind)}')
    header = _texts(entry, "header", where)
    reading = Reading(Kind(entry["kind"]), header, _texts(entry, "header_extra", where), [sheet])
    reading.scale, reading.headings = clean(_member(entry, "scale", str, where)), _texts(entry, "headings", where)
    if unknown := header.keys() - set(HEADER):
        raise Unreadable(f'{where}: "{min(unknown)}" is not a header field. Put it under "header_extra"')
    known = set(reading.kind.form.fields)
    for number, row in enumerate(_member(entry, "rows", list, where), 1):
        place = f"{where}, row {number}"
        cells = _texts(row, "cells", place)
        if unknown := {name for name in cells.keys() - known if not _LEVEL.fullmatch(name)}:
            raise Unreadable(f'{place}: "{min(unknown)}" is not a known column meaning. Put it under "extra"')
        if not 0 <= (stated := _member(row, "row", int, place)) < 2**31:
            raise Unreadable(f'{place}: "row" must be the number of a row')
        reading.records.append(Record(sheet, stated or number, cells, _texts(row, "extra", place)))
    return reading
