"""Opposites, negation and distinctive texts."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fmeagraph.text.failure_meaning import SenseReader
from fmeagraph.text.thesaurus import load_thesaurus

SENSES = SenseReader(load_thesaurus())


def opposite(one, other):
    return SENSES.opposite(SENSES.of(one), SENSES.of(other))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Damper stuck open", "Damper stuck closed"),
        ("Damper will not open", "Damper jammed open"),
        ("Flap doesn't close", "Flap cannot open"),
        ("Nut overtightened", "Nut torque too low"),
        ("Oven overheats", "Oven temperature too low"),
        ("Paint film too thick", "Paint film too thin"),
        ("Lamp does not flash", "Lamp flashes unexpectedly"),
        ("Fuse does not blow on a fault", "Fuse blows without a fault"),
        ("Hook fails to latch", "Hook fails to unlatch"),
        ("Undetected overpressure", "Undetected low pressure"),
        ("Druck zu hoch", "Druck zu niedrig"),
        ("压力过高", "压力过低"),
        ("Bore dia u/s", "Bore diameter too large"),
        ("Hardness on higher side", "Hardness less"),
        ("Presión demasiado alta", "Presión baja"),
    ],
)
def test_opposite_failures_are_recognised(one, other):
    assert opposite(one, other)
    assert opposite(other, one)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Damper will not open", "Damper stuck shut"),
        ("Oven overheats", "Oven temperature too high"),
        ("Undetected overpressure", "Overpressure not detected"),
        ("Does not prevent overheating", "Temperature too high"),
        ("Slow response", "Response time too long"),
        ("High pressure pump leaks", "Pump pressure too low"),
        ("Friction too high at low temperature", "Excessive friction"),
        ("Left mirror cracked", "Right mirror cracked"),
        ("Voltage too high", "Paint too thin"),
        ("Gap too large or too small", "Gap too small"),
    ],
)
def test_texts_that_only_look_opposite_are_not_opposite(one, other):
    assert not opposite(one, other)
    assert not opposite(other, one)


WORDS = [
    "not",
    "no",
    "without",
    "too",
    "high",
    "low",
    "open",
    "closed",
    "valve",
    "at",
    "unlock",
    "lock",
    "unintended",
    "or",
]


TEXTS = st.lists(st.sampled_from(WORDS), max_size=6).map(" ".join)


@given(TEXTS, TEXTS)
def test_opposite_is_symmetric_and_no_text_is_its_own_opposite(one, other):
    assert opposite(one, other) == opposite(other, one)
    assert not opposite(one, one)


@pytest.mark.parametrize(
    ("one", "other"),
    [("Sump does not drain moisture", "Moisture collects in sump"), ("Boot takes longer", "Slow boot")],
)
def test_texts_that_agree_do_not_conflict(one, other):
    assert not SENSES.conflict(SENSES.of(one), SENSES.of(other))


def test_a_phrase_that_names_its_part_is_distinctive():
    assert [SENSES.is_distinctive(text) for text in ("Dry solder joints", "Cold joint")] == [True, False]
