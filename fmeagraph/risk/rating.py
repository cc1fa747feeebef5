"""Turns a failure rate, a Cpk, an MTBF or a downtime into a rank."""

import math
import re
from collections.abc import Mapping

from fmeagraph.model.errors import BadInput
from fmeagraph.model.fields import RATINGS
from fmeagraph.model.results import Rated, Scale
from fmeagraph.risk.scales import MEASURES, RatingScale

__all__ = ["described_scale", "hours_in", "rate"]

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


def hours_in(text: str, *, bare: bool = True) -> float | None:
    """A time in hours. A number with no unit is hours, if it may be ``bare``.

    >>> hours_in("90 min"), hours_in("2,500"), hours_in("1,5 h"), hours_in("40", bare=False)
    (1.5, 2500.0, 1.5, None)
    """
    plain = re.sub(r"(?<=\d)(?<!^0)[, ](?=\d{3}(?!\d))", "", text.strip().lower()).replace(",", ".")
    match = _TIME.fullmatch(plain)
    return float(match[1]) * _HOURS[(match[2] or "h")[0]] if match and (bare or match[2]) else None


def _values(given: Mapping[str, float | str | None]) -> dict[str, float]:
    values = {}
    for name, typed in ((name, typed) for name, typed in given.items() if typed is not None):
        flag = f"--{name.replace('_', '-')}"
        if name in _IN_MINUTES:
            if not (hours := hours_in(str(typed), bare=False)):
                raise BadInput(f'{flag} takes a time above zero with its unit, such as 40min or 4h, and not "{typed}".')
            values[name] = round(hours * 60, 9)
        elif isinstance(typed, str) or not math.isfinite(typed):
            raise BadInput(f'{flag} takes a number, and not "{typed}".')
        elif name != "cpk" and not (
            0 <= typed <= 1000 if name == "per_1000" else typed >= 1 if name == "one_in" else typed > 0
        ):
            raise BadInput(f"{flag} cannot be {typed:g}.")
        else:
            values[name] = typed
    if "required_time" in values:
        if "mtbf" not in values:
            raise BadInput("--required-time goes with --mtbf.")
        values["mtbf_ratio"] = round(values.pop("mtbf") / values.pop("required_time"), 12)
    if not values:
        raise BadInput("Give something to rate, as in: fmeagraph rate --per-1000 3, or --mtbf 500, or --downtime 40min")
    return values


def _measured(scale: RatingScale, name: str, value: float) -> tuple[str, float] | None:
    """A value in a measure that the scale has. A rate can be given either way round."""
    other = {"per_1000": "one_in", "one_in": "per_1000"}.get(name, "")
    if name not in scale.measures and other in scale.measures:
        return other, round(1000 / value, 12) if value else math.inf
    return (name, value) if name in scale.measures else None


def rate(
    scales: Mapping[str, RatingScale], scale: RatingScale | None, given: Mapping[str, float | str | None]
) -> list[Rated]:
    """A rank for each rating that was measured. Where two criteria apply, the higher wins."""
    values = _values(given)
    able = [each for each in scales.values() if all(_measured(each, *pair) for pair in values.items())]
    scale = scale or next(iter(able), None)
    if scale is None or scale not in able:
        others = f"These have: {', '.join(each.name for each in able)}." if able else "Rate them one at a time."
        raise BadInput(f"{scale.name if scale else 'No one scale'} has {'no ' * bool(scale)}figures for that. {others}")
    best: dict[str, Rated] = {}
    for name, typed in values.items():
        measured, value = _measured(scale, name, typed) or (name, typed)
        measure, rating = scale.measures[measured], MEASURES[name]
        top_rank, limit, _ = measure.limits[0]
        if rating == "occurrence" and top_rank > 1 and value != limit and measure.rank(value) == top_rank:
            raise BadInput(f"{scale.name} gives only ranks {top_rank} and above from that measure, and this is better.")
        rank = measure.rank(value)
        if rating not in best or rank > best[rating].rank:
            best[rating] = Rated(
                rating, rank, scale.name, _PHRASES[name].format(typed), scale.criteria.get(rating, {}).get(rank)
            )
    return list(best.values())


def described_scale(scale: RatingScale) -> Scale:
    """A scale as the API shows it. Where occurrence has no words, its figures stand for them."""
    criteria = {name: dict(scale.criteria.get(name, {})) for name in RATINGS}
    for name, measure in scale.measures.items() if not criteria["occurrence"] else ():
        for rank, limit, strict in measure.limits if MEASURES[name] == "occurrence" else ():
            figure = _PHRASES[name].format(limit) + " and above" * strict
            worst = rank == measure.limits[-1][0]
            figure = (
                f"worse than {_PHRASES[name].format(measure.limits[-2][1])}" if worst and measure.limits[1:] else figure
            )
            criteria["occurrence"][rank] = "; ".join(filter(None, (criteria["occurrence"].get(rank), figure)))
    ordered = [{str(rank): texts[rank] for rank in sorted(texts, reverse=True)} for texts in criteria.values()]
    return Scale(scale.name, scale.title, scale.top, tuple(scale.measures), ordered[0], ordered[1], ordered[2])
