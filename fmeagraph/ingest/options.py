"""Parses the import options, with which a user specifies what fmeagraph cannot detect."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path

from fmeagraph.ingest.columns.heading_detection import Headings
from fmeagraph.ingest.sheets import column_index
from fmeagraph.ingest.vocabulary import IGNORE, load_vocabulary
from fmeagraph.model.errors import BadInput
from fmeagraph.model.registry import FIELDS, Kind, parse_kind
from fmeagraph.risk.scales import RatingScale, built_in_scales, find_scale
from fmeagraph.text.dates import DAY_FIRST, MONTH_FIRST

__all__ = ["EditPolicy", "Options", "parse_options"]

_MEANING_NAMES = {"failure_mode": "mode", "effects": "effect", "class": "classification", "index": "rpn"}
# F, Camera!F or 'Lander, aft'!F, as a spreadsheet's formulas name a column.
_COLUMN = r"(?:(?:'((?:[^']|'')+)'|([^,!']+))!)? *([A-Za-z]{1,2}) *"


class EditPolicy(StrEnum):
    """What to do with edits that were made in the repository, when their file is imported again."""

    KEEP = "keep"
    DROP = "drop"


@dataclass(frozen=True)
class Options:
    """Validated import options.

    ``columns`` maps a sheet name, then a column index, to a meaning. Columns given with no sheet are under None.
    """

    headings: Headings
    kind: Kind | None = None
    columns: Mapping[str | None, Mapping[int, str]] = field(default_factory=dict)
    sheet: str | None = None
    encoding: str | None = None
    dates: str | None = None
    scale: RatingScale | None = None
    edits: str | None = None
    scales: Mapping[str, RatingScale] = field(default_factory=dict)


def _parse_columns(columns: Mapping[str, str]) -> dict[str | None, dict[int, str]]:
    """Parse the ``--column`` options into meanings by sheet and column index."""
    meanings = {IGNORE, *FIELDS}
    given: dict[str | None, dict[int, str]] = {}
    for typed, letters in columns.items():
        meaning = re.sub("[ -]", "_", typed.strip().lower())
        meaning = _MEANING_NAMES.get(meaning, meaning)
        if meaning not in meanings:
            raise BadInput(f'"{typed}" is not a known column meaning. Use one of: {", ".join(sorted(meanings))}.')
        if not re.fullmatch(f"{_COLUMN}(?:,{_COLUMN})*", letters):
            raise BadInput(f'"{letters}" is not a column. Give its letter, as in --column {meaning}=F')
        for quoted, bare, letter in re.findall(f"{_COLUMN}(?:,|$)", letters):
            own = given.setdefault(quoted.replace("''", "'") or bare.strip() or None, {})
            if own.setdefault(column_index(letter), meaning) != meaning:
                raise BadInput(f"Column {letter} was given two meanings.")
    return given


def parse_options(
    kind: str | None = None,
    columns: Mapping[str, str] | None = None,
    form: Path | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    dates: str | None = None,
    scale: str | None = None,
    edits: str | None = None,
    scales: Mapping[str, RatingScale] | None = None,
) -> Options:
    """Validate the options before any file is read. Raise ``BadInput`` if one is wrong."""
    if dates not in (None, DAY_FIRST, MONTH_FIRST):
        raise BadInput(f'"{dates}" is not a date order. Use {DAY_FIRST} or {MONTH_FIRST}.')
    if edits not in (None, *EditPolicy):
        raise BadInput(f'"{edits}" is not a valid choice for edits. Use keep or drop.')
    scales = scales or built_in_scales()
    vocabulary = load_vocabulary(form)
    chosen = parse_kind(kind) if kind else vocabulary.kind
    named = find_scale(scales, scale) if scale else None
    return Options(
        Headings(vocabulary), chosen, _parse_columns(columns or {}), sheet, encoding, dates, named, edits, scales
    )
