"""The thesaurus, opposites and negation."""

from collections import defaultdict

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fmeagraph.text.senses import Senses
from fmeagraph.text.thesaurus import PLANT_LOSS, load_thesaurus
from fmeagraph.text.words import stem

SENSES = Senses(load_thesaurus())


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
def test_opposites(one, other):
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
def test_what_only_looks_opposite(one, other):
    assert not opposite(one, other)
    assert not opposite(other, one)


@pytest.mark.parametrize(
    ("one", "other"),
    [("Casing corroded", "Rusty enclosure"), ("Temp too high", "Overheating"), ("Loss of signal", "Signal missing")],
)
def test_synonyms_and_abbreviations_give_the_same_terms(one, other):
    assert SENSES.of(one).terms == SENSES.of(other).terms


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Brkt ht NG", "Bracket height out of tolerance"),
        ("Hsg OD o/s", "Housing outside diameter too large"),
        ("Gewinde n.i.O.", "Thread not to drawing"),
        ("Assembled w/o washer", "Assembled without washer"),
        ("MIL illuminates", "Warning light lit"),
        ("Abnormal sound from gear", "Gear noise"),
        ("Caulking force less", "Insufficient staking force"),
        ("Operator forgets clip", "Worker omits clip"),
        ("Does not seal", "Seal leaks"),
        ("Riss in der Welle", "Shaft cracked"),
        ("弹簧生锈", "Spring corroded"),
        ("Fuga de aceite", "Fuite de l'huile"),
    ],
)
def test_shorthand_and_other_languages_give_the_same_terms(one, other):
    assert SENSES.of(one).terms == SENSES.of(other).terms


@pytest.mark.parametrize(
    ("word", "label"),
    [
        ("well", "Welle"),
        ("federal", "Feder"),
        ("ventilation", "Ventil"),
        ("neck", "necking"),
        ("several", "severed"),
        ("inverter", "inverted"),
        ("concentration", "concentricity"),
        ("operation", "operator"),
    ],
)
def test_a_label_does_not_claim_another_word_with_its_stem(word, label):
    assert stem(word) == stem(label.lower())
    assert SENSES.of(word).terms.isdisjoint(SENSES.of(label).terms)


@pytest.mark.parametrize("text", ["Lot rejected", "100% sorting", "Line stopper", "Nacharbeit", "Paro de línea"])
def test_losses_to_the_plant(text):
    assert any(PLANT_LOSS in SENSES.thesaurus.families(term) for term in SENSES.of(text).terms)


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
def test_opposition_is_mutual_and_nothing_is_its_own_opposite(one, other):
    assert opposite(one, other) == opposite(other, one)
    assert not opposite(one, one)


def test_no_label_belongs_to_two_concepts_and_every_concept_that_is_named_has_one():
    thesaurus, owners = SENSES.thesaurus, defaultdict(set)
    for concept, labels in thesaurus.labels.items():
        for label in labels:
            if thesaurus.spell_out(label) == list(label):
                owners[tuple(map(stem, label))].add(concept)
    assert {label: concepts for label, concepts in owners.items() if len(concepts) > 1} == {}
    named = {*thesaurus.related, *thesaurus.opposites}.union(*map(thesaurus.families, list(thesaurus.labels)))
    assert named - thesaurus.preferred.keys() == set()


@pytest.mark.parametrize(
    ("one", "other"),
    [("Sump does not drain moisture", "Moisture collects in sump"), ("Boot takes longer", "Slow boot")],
)
def test_what_agrees_is_no_conflict(one, other):
    assert not SENSES.conflict(SENSES.of(one), SENSES.of(other))


def test_a_phrase_that_names_its_part_is_distinctive():
    assert [SENSES.is_distinctive(text) for text in ("Dry solder joints", "Cold joint")] == [True, False]
