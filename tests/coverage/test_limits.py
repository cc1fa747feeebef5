"""Limits are compared by value, however they are written."""

import math
import random
from decimal import Decimal

import pytest

from fmeagraph.coverage.matching.limits import AGREEING, Agreement, agreement, search_keys
from fmeagraph.text.specifications.limits import parse_specification, same_limits

UNITS = [("mm", "µm", 1000), ("Nm", "Ncm", 100), ("kN", "daN", 100), ("bar", "kPa", 100), ("g·cm", "gmm", 10)]
UNITS += [("mWb", "µWb", 1000), ("MPa", "N/mm²", 1), ("ml/min", "cm³/min", 1)]
FORMS = ["{mid} ± {half} {u}", "{mid} {u} +/-{half} {u}", "{low}-{high} {u}", "{low} to {high} {u}", "{low}~{high}{u}"]
FORMS += ["{low} +{width}/-0 {u}", "{high} 0/-{width} {u}", "{mid} +{half} -{half} {u}", "{low} +{width} {u}"]
FORMS += ["min {low} {u}, max {high} {u}", "{low} min / {high} {u} max", "between {low} and {high} {u}"]


def written(rng, low, half, units):
    unit, factor = rng.choice([(units[0], 1), units[1:]])
    values = {"low": low, "half": half, "mid": low + half, "high": low + 2 * half, "width": 2 * half}
    mark = rng.choice(".,")
    figures = {name: f"{(value * factor).normalize():f}".replace(".", mark) for name, value in values.items()}
    return "Size " + rng.choice(FORMS).format(u=unit, **figures)


def test_any_two_notations_of_a_range_agree_and_a_moved_limit_does_not():
    rng = random.Random(7)
    for _ in range(1500):
        low, half = Decimal(rng.randint(200, 9000)) / 100, Decimal(rng.randint(1, 40)) / 100
        units = rng.choice(UNITS)
        texts = [written(rng, low, each, units) for each in (half, half, half + Decimal("0.01"))]
        ours, same, wider = (parse_specification(each).limits for each in texts)
        assert same_limits(ours, same), texts
        assert agreement(ours, same) is Agreement.SAME_RANGE, texts
        assert any(math.isclose(a, b) for a in search_keys(ours) for b in search_keys(same)), texts
        assert same_limits(ours, wider) is False, texts
        assert agreement(ours, wider) not in AGREEING, texts


@pytest.mark.parametrize(
    ("ours", "theirs", "expected"),
    [
        ("2°15' max", "≤ 2.25°", Agreement.SAME_LIMIT),
        ("0.25° max", "15 arcmin or less", Agreement.SAME_LIMIT),
        ("0.04 max", "max 40 µm", Agreement.SAME_LIMIT),
        ("no void over 0.4 mm", "shall not exceed 400 µm", Agreement.SAME_LIMIT),
        ("2x10-6 Pa·m3/s max", "2E-5 mbar l/s max", Agreement.SAME_LIMIT),
        ("不小于0.2千牛", "200 N min", Agreement.SAME_LIMIT),
        ("12,000 bis 12,018 mm", "Ø12 +0.018/0", Agreement.SAME_RANGE),
        ("5 kN min", "510 kgf min", Agreement.CONVERTED),
        ("5 kN min", "450 kgf min", Agreement.DIFFERENT),
        ("HV390~445", "40-45 HRC", Agreement.CONVERTED),
        ("HV390~445", "50-55 HRC", Agreement.DIFFERENT),
        ("3 mm min", "3.2 ± 0.2 mm", Agreement.SHARED_FIGURE),
        ("3 mm min", "3 mm max", Agreement.DIFFERENT),
        ("3 mm min", "3 kN min", Agreement.OTHER_QUANTITY),
        ("5 ml/min max at 2 bar", "5 ml/min max at 1 bar", Agreement.DIFFERENT),
        ("5 ml/min max at 2 bar", "9 ml/min max at 2 bar", Agreement.DIFFERENT),
    ],
)
def test_agreement_grades_two_specifications(ours, theirs, expected):
    assert agreement(parse_specification(ours).limits, parse_specification(theirs).limits) is expected


@pytest.mark.parametrize(
    ("failure", "limit"),
    [
        ("Web thinner than 2 mm", "2 mm min"),
        ("Gap > 0.3 mm", "0.3 mm max"),
        ("Web too thin (2 mm min)", "2 mm min"),
        ("Web too thin (spec > 2 mm)", "2 mm min"),
    ],
)
def test_a_failure_states_the_limit_that_it_breaks(failure, limit):
    assert parse_specification(failure, True).limits == parse_specification(limit).limits
