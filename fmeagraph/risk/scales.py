"""Loads rating scales from ontology/scales.toml, and from a team's own file in the same format."""

import re
from collections.abc import Mapping
from functools import cache
from typing import Any, NamedTuple

from fmeagraph.datafiles import data_path, read_toml
from fmeagraph.model.errors import BadInput
from fmeagraph.model.fields import RATINGS

__all__ = ["MEASURES", "Measure", "RatingScale", "built_in_scales", "find_scale", "parse_scales"]

MEASURES = {
    "per_1000": "occurrence",
    "one_in": "occurrence",
    "cpk": "occurrence",
    "mtbf": "occurrence",
    "mtbf_ratio": "occurrence",
    "downtime": "severity",
    "bad_parts": "severity",
    "repair": "severity",
}
"""Maps each measure to the rating that it determines."""

_TOP_LIMIT = 1000
_FACTOR_LIMIT = 1e12
_MORE_IS_BETTER = {"one_in", "cpk", "mtbf", "mtbf_ratio"}
_STRICT_LIMIT = re.compile(r"(?:under|over) (\d+(?:\.\d+)?)")


class Measure(NamedTuple):
    """A quantity that determines a rank, such as Cpk.

    ``limits`` has one entry per rank, best first: the rank, its worst value, and whether that value is excluded.
    """

    name: str
    limits: list[tuple[int, float, bool]]

    def rank(self, value: float) -> int:
        """Return the rank for a value. A value between two limits gets the worse rank."""
        sign = -1 if self.name in _MORE_IS_BETTER else 1
        matching = (
            rank
            for rank, limit, strict in self.limits
            if sign * value < sign * limit or (value == limit and not strict)
        )
        return next(matching, self.limits[-1][0])


class RatingScale(NamedTuple):
    """A rating scale. With ``probability``, occurrence runs from 0 to 1. A hazard's index is S x O x ``factor``."""

    name: str
    title: str
    top: int
    criteria: Mapping[str, Mapping[int, str]]
    measures: Mapping[str, Measure]
    probability: bool = False
    factor: float = 1

    @property
    def range(self) -> str:
        return f"1-{self.top}"


def _parse_measure(name: str, figures: Mapping[str, Any]) -> Measure:
    limits = []
    for rank, figure in figures.items():
        strict = _STRICT_LIMIT.fullmatch(figure) if isinstance(figure, str) else None
        limits.append((int(rank), float(strict[1] if strict else figure), bool(strict)))
    values = [limit for _, limit, _ in sorted(limits)]
    if not values or values != sorted(values, reverse=name in _MORE_IS_BETTER):
        raise ValueError(f"the figures of {name} must get worse as the rank rises")
    return Measure(name, sorted(limits))


def _parse_scale(name: str, entry: Mapping[str, Any]) -> RatingScale:
    if unknown := entry.keys() - {"title", "top", "probability", "factor", "like", *RATINGS, *MEASURES}:
        raise ValueError(f'"{min(unknown)}" is not known. Use title, top, like, {", ".join((*RATINGS, *MEASURES))}')
    criteria = {each: {int(rank): str(text) for rank, text in entry[each].items()} for each in RATINGS if each in entry}
    measures = {each: _parse_measure(each, entry[each]) for each in MEASURES if each in entry}
    top, factor = int(entry.get("top", 10)), float(entry.get("factor", 1))
    ranks = [rank for each in criteria.values() for rank in each] + [e[0] for m in measures.values() for e in m.limits]
    if not 1 < top < _TOP_LIMIT or not all(1 <= rank <= top for rank in ranks) or not 0 < factor < _FACTOR_LIMIT:
        raise ValueError(f"its ranks must run from 1 to its top, {top}, and its factor must be above 0")
    return RatingScale(
        name, str(entry.get("title", name)), top, criteria, measures, bool(entry.get("probability")), factor
    )


def parse_scales(tables: Mapping[str, Any], source: str) -> dict[str, RatingScale]:
    """Parse the scales in a file. A scale that is ``like`` another inherits the settings that it omits."""
    entries, scales = dict(_built_in_tables()), {}
    for name, entry in tables.items():
        try:
            if name in entries or not re.fullmatch(r"[a-z][a-z0-9-]*", name):
                raise ValueError("its name must be new, and in lower case letters, digits and hyphens")
            if "like" in entry and entry["like"] not in entries:
                raise ValueError(f'there is no scale "{entry["like"]}" to use for "like"')
            entries[name] = {**entries.get(entry.get("like"), {}), **entry}
            scales[name] = _parse_scale(name, entries[name])
        except (ValueError, TypeError, AttributeError) as error:
            raise BadInput(f"{source}: the scale [{name}] cannot be used: {error}.") from error
    return scales


@cache
def _built_in_tables() -> dict[str, Any]:
    tables = read_toml(data_path("ontology", "scales.toml"))
    for name, entry in tables.items():
        tables[name] = {**tables.get(entry.get("like"), {}), **entry}
    return tables


@cache
def built_in_scales() -> dict[str, RatingScale]:
    """Return the scales that every repository has."""
    return {name: _parse_scale(name, entry) for name, entry in _built_in_tables().items()}


def find_scale(scales: Mapping[str, RatingScale], typed: str) -> RatingScale:
    """Find a scale by name. For a range such as 1-5, return a scale with no criteria."""
    if (range_only := re.fullmatch(r"[01]\s*-\s*(\d{1,3})", typed.strip())) and int(range_only[1]) > 1:
        return RatingScale(
            f"1-{int(range_only[1])}", f"Ranks from 1 to {int(range_only[1])}", int(range_only[1]), {}, {}
        )
    if typed.strip().lower() not in scales:
        raise BadInput(f'"{typed}" is not a scale. Give a range such as 1-5, or one of: {", ".join(scales)}.')
    return scales[typed.strip().lower()]
