"""Writes documents as JSON, with every cell unchanged. ``fmeagraph import`` reads the file back."""

import io
import json
from collections.abc import Iterable

from fmeagraph.model.documents import JSON_FORMAT, Content

__all__ = ["json_bytes"]


def json_bytes(documents: Iterable[tuple[str, Content]]) -> bytes:
    """Return the named documents as JSON. They are encoded one at a time to save memory."""
    entries = (
        {
            "name": name,
            "kind": content.kind,
            "scale": content.scale,
            "header": content.header,
            "header_extra": content.header_extra,
            "headings": content.headings,
            "rows": [
                {"sheet": each.sheet, "row": each.row, "cells": each.fields, "extra": each.extra}
                for each in content.records
            ],
        }
        for name, content in documents
    )
    text = io.BytesIO()
    text.write(_indented({**JSON_FORMAT, "documents": []}).removesuffix(b"]\n}"))
    for index, entry in enumerate(entries):
        if index:
            text.write(b",")
        text.write(b"\n  " + _indented(entry).replace(b"\n", b"\n  "))
    text.write(b"\n ]\n}\n")
    return text.getvalue()


def _indented(value: object) -> bytes:
    return json.dumps(value, ensure_ascii=False, indent=1).encode()
