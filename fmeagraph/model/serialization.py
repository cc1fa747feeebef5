"""Encode and decode stored JSON. Uses orjson, and falls back to the standard library for values that it rejects."""

import json
from typing import Any

import orjson

__all__ = ["decode_json", "encode_json"]


def encode_json(value: object) -> str:
    r"""Encode a value as compact JSON. A named tuple becomes a list.

    >>> print(encode_json({"Größe": (1, 0.5, None)}), encode_json("\ud800"))
    {"Größe":[1,0.5,null]} "\ud800"
    """
    try:
        return orjson.dumps(value, _as_list, orjson.OPT_NON_STR_KEYS).decode()
    except orjson.JSONEncodeError:  # An unpaired surrogate, or an integer larger than 64 bits.
        return json.dumps(value, separators=(",", ":"))


def decode_json(text: str | bytes) -> Any:
    """Decode JSON that ``encode_json`` produced."""
    try:
        return orjson.loads(text)
    except orjson.JSONDecodeError:
        return json.loads(text)


def _as_list(value: object) -> list[object]:
    if isinstance(value, tuple):
        return list(value)
    raise TypeError
