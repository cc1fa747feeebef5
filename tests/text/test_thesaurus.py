"""The built-in thesaurus: synonyms, abbreviations, languages and consistency."""

from collections import defaultdict

import pytest

from fmeagraph.text.failure_meaning import SenseReader
from fmeagraph.text.thesaurus import PLANT_LOSS, load_thesaurus
from fmeagraph.text.words import stem

SENSES = SenseReader(load_thesaurus())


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
def test_a_label_does_not_match_an_unrelated_word_with_the_same_stem(word, label):
    assert stem(word) == stem(label.lower())
    assert SENSES.of(word).terms.isdisjoint(SENSES.of(label).terms)


@pytest.mark.parametrize("text", ["Lot rejected", "100% sorting", "Line stopper", "Nacharbeit", "Paro de línea"])
def test_plant_losses_are_recognised(text):
    assert any(PLANT_LOSS in SENSES.thesaurus.with_ancestors(term) for term in SENSES.of(text).terms)


def test_labels_are_unique_and_every_referenced_concept_has_a_label():
    thesaurus, owners = SENSES.thesaurus, defaultdict(set)
    for concept, labels in thesaurus.labels.items():
        for label in labels:
            if thesaurus.expand_abbreviations(label) == list(label):
                owners[tuple(map(stem, label))].add(concept)
    assert {label: concepts for label, concepts in owners.items() if len(concepts) > 1} == {}
    named = {*thesaurus.related, *thesaurus.opposites}.union(*map(thesaurus.with_ancestors, list(thesaurus.labels)))
    assert named - thesaurus.preferred.keys() == set()
