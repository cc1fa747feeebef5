"""Units of measure, and how to convert between them. All names are in lower case."""

import math
import re
from itertools import pairwise
from typing import NamedTuple

__all__ = ["HARDNESS_SCALES", "LENGTH", "UNIT", "Unit", "is_decimal_multiple", "unit_of", "vickers"]

LENGTH = "m"
_KGF, _LBF, _INCH = 9.80665, 4.448222, 0.0254
_PREFIXES = {"p": 1e-12, "n": 1e-9, "u": 1e-6, "μ": 1e-6, "m": 1e-3, "c": 1e-2, "": 1, "da": 10, "k": 1e3}
_PREFIXES |= {"meg": 1e6, "g": 1e9}


class Unit(NamedTuple):
    """A unit of measure. ``size`` is its value in the base unit of the ``quantity``."""

    quantity: str
    size: float


def _prefixed(name: str, prefixes: str, quantity: str = "") -> dict[str, Unit]:
    """Return a unit and its variants with the given space-separated SI prefixes."""
    return {prefix + name: Unit(quantity or name, _PREFIXES[prefix]) for prefix in ("", *prefixes.split())}


def _named(quantity: str, size: float, *names: str) -> dict[str, Unit]:
    """Return one unit under each of several names."""
    return dict.fromkeys(names, Unit(quantity, size))


def _products(quantity: str, ones: dict[str, float], others: dict[str, float]) -> dict[str, Unit]:
    """Return each product of two units in each spelling: "nm", "n m", "n-m" and so on."""
    return {
        f"{one}{dot}{other}": Unit(quantity, size * other_size)
        for one, size in ones.items()
        for other, other_size in others.items()
        for dot in ("", *" -·.*")
    }


_POUNDS = dict.fromkeys(("lb", "lbs", "lbf"), _LBF)
_FEET = {"ft": 12 * _INCH, "in": _INCH}
_UNITS = {
    **_products("torque", {"n": 1, "kn": 1e3, "mn": 1e-3, "cn": 1e-2, "dan": 10, "kgf": _KGF}, {"m": 1}),
    **_products("torque", {"n": 1, "kgf": _KGF}, {"cm": 1e-2, "mm": 1e-3}),
    **_products("torque", _POUNDS, _FEET),
    **_products("torque", _FEET, _POUNDS),
    **_products("unbalance", {"g": 1, "mg": 1e-3}, {"mm": 1, "cm": 10}),
    **_products("leak", {"mbar": 1}, {"l": 1}),
    **_products("leak", {"pa": 10}, {"m3": 1}),
    **_prefixed("m", "u μ m c k"),
    **_named(LENGTH, 1e-6, "micron", "microns"),
    **_named(LENGTH, _INCH, "inch", "inches"),
    **_named(LENGTH, _INCH / 1000, "mil", "mils", "thou"),
    "mm2": Unit("area", 1e-6),
    "cm2": Unit("area", 1e-4),
    **_prefixed("l", "u μ m c"),
    "cc": Unit("l", 1e-3),
    "cm3": Unit("l", 1e-3),
    "mm3": Unit("l", 1e-6),
    **_named("l/s", 1e-3 / 60, "sccm", "ccm"),
    **_named("l/s", 1 / 60, "lpm", "slpm"),
    **_prefixed("n", "m c da k"),
    "kgf": Unit("n", _KGF),
    "gf": Unit("n", _KGF / 1000),
    "lbf": Unit("n", _LBF),
    **_prefixed("g", "m k"),
    **_prefixed("pa", "k"),
    "hpa": Unit("pa", 100),
    "mpa": Unit("pa", 1e6),
    "gpa": Unit("pa", 1e9),
    "bar": Unit("pa", 1e5),
    "mbar": Unit("pa", 100),
    "psi": Unit("pa", _LBF / _INCH**2),
    "ksi": Unit("pa", 1000 * _LBF / _INCH**2),
    **_prefixed("s", "u μ m"),
    **_named("s", 1, "sec", "seconds"),
    **_named("s", 60, "minutes", "mins"),
    **_named("s", 3600, "h", "hr", "hrs", "hours"),
    **{k: v for name in ("ω", "ohm", "ohms") for k, v in _prefixed(name, "u μ m k meg g", "ohm").items()},
    **{prefix + "f": Unit("f", _PREFIXES[prefix]) for prefix in "pnuμm"},
    **{prefix + "h": Unit("henry", _PREFIXES[prefix]) for prefix in "nuμm"},
    **{k: v for name in ("j", "ah", "wh", "w") for k, v in _prefixed(name, "m k").items()},
    **{k: v for name in ("v", "a") for k, v in _prefixed(name, "u μ m k").items()},
    **_prefixed("hz", "k"),
    **_prefixed("wb", "u μ m"),
    "mt": Unit("tesla", 1e-3),
    "tesla": Unit("tesla", 1),
    "gauss": Unit("tesla", 1e-4),
    **_named("c", 1, "°c", "c", "deg c", "degc"),
    **_named("°", 1, "°", "deg", "degree", "degrees"),
    **_named("°", 1 / 60, "arcmin", "'", "′"),
    "mrad": Unit("°", math.degrees(1e-3)),
    "rad": Unit("°", math.degrees(1)),
    "%": Unit("%", 1),
    "ppm": Unit("%", 1e-4),
    "με": Unit("%", 1e-4),
    **_named("db", 1, "db", "dba"),
    **_named("hb", 1, "hb", "hbw"),
    **_named("lb", 1, "lb", "lbs"),
    **{
        name: Unit(name, 1) for name in ("hrc", "hrb", "hra", "hv", "shore a", "shore d", "rpm", "°f", "oz", "lm", "cd")
    },
}
_IN_CHINESE = {
    "毫米": "mm",
    "微米": "um",
    "牛": "n",
    "千牛": "kn",
    "牛米": "nm",
    "克": "g",
    "毫克": "mg",
    "兆帕": "mpa",
}
_IN_CHINESE |= {"千帕": "kpa", "毫升": "ml", "毫伏": "mv", "毫欧": "mohm", "兆欧": "megohm", "秒": "s"}
_UNITS |= {name: _UNITS[same] for name, same in _IN_CHINESE.items()}
_DIVISORS = _UNITS | {"min": Unit("s", 60), "m2": Unit("area", 1)}
_QUOTIENTS = {"n/area": "pa"}

UNIT = rf"(?:{'|'.join(sorted(map(re.escape, _UNITS), key=len, reverse=True))})(?![^\W_23])(?:/\w+)?"
"""A regular expression for a unit. It does not read the fit in "12 H7" as hours."""

# Approximate equivalents for steel, as in the usual conversion tables.
_TO_VICKERS = {
    "hv": {0: 0, 3000: 3000},
    "hrc": {20: 238, 25: 266, 30: 302, 35: 345, 40: 392, 45: 446, 50: 513, 55: 595, 60: 697, 65: 832, 68: 940},
    "hrb": {60: 107, 70: 125, 80: 150, 90: 185, 100: 240},
    "hb": {76: 80, 618: 650},
}
HARDNESS_SCALES = frozenset(_TO_VICKERS)


def unit_of(name: str) -> Unit:
    """Look up a unit that ``UNIT`` matched.

    >>> unit_of("n/mm2") == unit_of("mpa")
    True
    """
    numerator, _, denominator = name.partition("/")
    unit = _UNITS["cc" if denominator and numerator == "ccm" else numerator]  # Alone, "ccm" is a leak rate.
    if not denominator:
        return unit
    divisor = _DIVISORS.get(denominator, Unit(denominator, 1))
    quantity = f"{unit.quantity}/{divisor.quantity}"
    return Unit(_QUOTIENTS.get(quantity, quantity), unit.size / divisor.size)


def is_decimal_multiple(one: Unit, other: Unit) -> bool:
    """Return whether two units differ by a power of ten, so that converting a value needs no rounding."""
    power = math.log10(one.size / other.size)
    return math.isclose(power, round(power), abs_tol=1e-9)


def vickers(value: float, scale: str) -> float:
    """Convert a hardness to an approximate Vickers (HV) value. Return NaN outside the range of the scale."""
    for (low, at_low), (high, at_high) in pairwise(_TO_VICKERS[scale].items()):
        if low <= value <= high:
            return at_low + (at_high - at_low) * (value - low) / (high - low)
    return value if math.isinf(value) else math.nan
