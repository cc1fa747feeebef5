"""Converts a failure rate, a Cpk, an MTBF or a downtime to a rank on a rating scale."""

import math
import re
from collections.abc import Iterator, Mapping

from fmeagraph.model.errors import BadInput
from fmeagraph.model.fields import RATINGS
from fmeagraph.model.results import Rated, Scale
from fmeagraph.risk.scales import MEASURES, Measure, RatingScale

__all__ = ["describe_scale", "parse_hours", "rate"]

_TIME = re.compile(r"(\d+(?:\.\d+)?) *(h|hrs?|hours?|m|mins?|minutes?|d|days?)?")
_HOURS = {"h": 1, "m": 1 / 60, "d": 24}
_IN_MINUTES = ("downtime", "bad_parts", "repair")
_PHRASES = {
    "per_1000": "{:g} per 1,000",
    "one_in": "1 in {:,.12g}",
    "cpk": "Cpk {:g}",
    "mtbf": "an MTBF of {:,.12g} h",
    "mtbf_ratio": "an MTBF of {:.3g} times the required time",
    "downtime": "{:g} min down",
    "bad_parts": "{:g} min of bad parts",
    "repair": "a repair of {:g} min",
}


def parse_hours(text: str, *, bare: bool = True) -> float | None:
    """Parse a time and return it in hours. A number with no unit means hours, and is allowed only if ``bare``.

    >>> parse_hours("90 min"), parse_hours("2,500"), parse_hours("1,5 h"), parse_hours("40", bare=False)
    (1.5, 2500.0, 1.5, None)
    """
    plain = re.sub(r"(?<=\d)(?<!^0)[, ](?=\d{3}(?!\d))", "", text.strip().lower()).replace(",", ".")
    match = _TIME.fullmatch(plain)
    return float(match[1]) * _HOURS[(match[2] or "h")[0]] if match and (bare or match[2]) else None


def _is_in_range(name: str, value: float) -> bool:
    if name == "per_1000":
        return 0 <= value <= 1000
    if name == "one_in":
        return value >= 1
    return name == "cpk" or value > 0


def _parse_value(name: str, typed: float | str) -> float:
    """Validate one option. Downtimes and repair times are returned in minutes."""
    flag = f"--{name.replace('_', '-')}"
    if name in _IN_MINUTES:
        if not (hours := parse_hours(str(typed), bare=False)):
            raise BadInput(f'{flag} takes a time above zero with its unit, such as 40min or 4h, and not "{typed}".')
        return round(hours * 60, 9)
    if isinstance(typed, str) or not math.isfinite(typed):
        raise BadInput(f'{flag} takes a number, and not "{typed}".')
    if not _is_in_range(name, typed):
        raise BadInput(f"{flag} cannot be {typed:g}.")
    return typed


def _parse_values(given: Mapping[str, float | str | None]) -> dict[str, float]:
    values = {name: _parse_value(name, typed) for name, typed in given.items() if typed is not None}
    if "required_time" in values:
        if "mtbf" not in values:
            raise BadInput("--required-time needs --mtbf.")
        values["mtbf_ratio"] = round(values.pop("mtbf") / values.pop("required_time"), 12)
    if not values:
        raise BadInput("Give something to rate, as in: fmeagraph rate --per-1000 3, or --mtbf 500, or --downtime 40min")
    return values


def _in_scale_measure(scale: RatingScale, name: str, value: float) -> tuple[str, float] | None:
    """Return a value in one of the scale's measures, converting between "per 1,000" and "1 in" if needed."""
    other = {"per_1000": "one_in", "one_in": "per_1000"}.get(name, "")
    if name not in scale.measures and other in scale.measures:
        return other, round(1000 / value, 12) if value else math.inf
    return (name, value) if name in scale.measures else None


def _choose_scale(
    scales: Mapping[str, RatingScale], requested: RatingScale | None, values: Mapping[str, float]
) -> RatingScale:
    """Return the requested scale, or else the first scale that can rate all the values."""
    suitable = [each for each in scales.values() if all(_in_scale_measure(each, *pair) for pair in values.items())]
    if not suitable:
        advice = "Rate them one at a time."
    elif requested is None or requested in suitable:
        return requested or suitable[0]
    else:
        advice = f"These have: {', '.join(each.name for each in suitable)}."
    problem = f"{requested.name} has no figures for that" if requested else "No single scale has figures for that"
    raise BadInput(f"{problem}. {advice}")


def rate(
    scales: Mapping[str, RatingScale], scale: RatingScale | None, given: Mapping[str, float | str | None]
) -> list[Rated]:
    """Return a rank for each rating that was measured. If two criteria apply, use the higher rank."""
    values = _parse_values(given)
    scale = _choose_scale(scales, scale, values)
    highest: dict[str, Rated] = {}
    for name, typed in values.items():
        measured, value = _in_scale_measure(scale, name, typed) or (name, typed)
        measure, rating = scale.measures[measured], MEASURES[name]
        best_rank, limit, _ = measure.limits[0]
        rank = measure.rank(value)
        if rating == "occurrence" and best_rank > 1 and value != limit and rank == best_rank:
            raise BadInput(
                f"{scale.name} gives only ranks {best_rank} and above from that measure, and this value is better."
            )
        if rating not in highest or rank > highest[rating].rank:
            highest[rating] = Rated(
                rating, rank, scale.name, _PHRASES[name].format(typed), scale.criteria.get(rating, {}).get(rank)
            )
    return list(highest.values())


def _describe_limits(measure: Measure) -> Iterator[tuple[int, str]]:
    """Yield each rank of a measure with its limit in words."""
    phrase = _PHRASES[measure.name]
    for rank, limit, strict in measure.limits:
        if rank == measure.limits[-1][0] and len(measure.limits) > 1:
            yield rank, f"worse than {phrase.format(measure.limits[-2][1])}"
        elif strict:
            yield rank, f"{phrase.format(limit)} and above"
        else:
            yield rank, phrase.format(limit)


def _occurrence_criteria(scale: RatingScale) -> dict[int, str]:
    """Build occurrence criteria from the limits of the scale's measures."""
    texts: dict[int, list[str]] = {}
    for name, measure in scale.measures.items():
        if MEASURES[name] == "occurrence":
            for rank, text in _describe_limits(measure):
                texts.setdefault(rank, []).append(text)
    return {rank: "; ".join(parts) for rank, parts in texts.items()}


def describe_scale(scale: RatingScale) -> Scale:
    """Convert a scale to its API result. If occurrence has no written criteria, show its limits instead."""
    criteria = {name: scale.criteria.get(name, {}) for name in RATINGS}
    criteria["occurrence"] = criteria["occurrence"] or _occurrence_criteria(scale)
    ordered = [{str(rank): texts[rank] for rank in sorted(texts, reverse=True)} for texts in criteria.values()]
    return Scale(scale.name, scale.title, scale.top, tuple(scale.measures), ordered[0], ordered[1], ordered[2])
