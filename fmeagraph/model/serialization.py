"""JSON as repositories hold it. orjson does the work, and the standard library takes the little that it refuses."""

import json
from typing import Any

import orjson

__all__ = ["packed", "unpacked"]


def packed(value: object) -> str:
    r"""Compact JSON. A named tuple is a list.

    >>> print(packed({"Größe": (1, 0.5, None)}), packed("\ud800"))
    {"Größe":[1,0.5,null]} "\ud800"
    """
    try:
        return orjson.dumps(value, _as_list, orjson.OPT_NON_STR_KEYS).decode()
    except orjson.JSONEncodeError:  # Half of a surrogate pair, or a number past 64 bits.
        return json.dumps(value, separators=(",", ":"))


def unpacked(text: str | bytes) -> Any:
    """The reverse of ``packed``."""
    try:
        return orjson.loads(text)
    except orjson.JSONDecodeError:
        return json.loads(text)


def _as_list(value: object) -> list[object]:
    if isinstance(value, tuple):
        return list(value)
    raise TypeError
