"""Documents are placed from their chains, names and numbers, with no BOM."""

import pytest
from worksheets import ends, pairs, titled

import fmeagraph
from tests.linking.horn import FOLDER, HORN, LINE, STEPS, SYSTEM, map_edges
from tests.linking.link_lookup import made_or_suggested

KETTLE = titled(
    "Kettle",
    """
    Lid | Lid pops open when pouring | User is scalded | 9 | Catch worn | 2 | 3
    Body | Water drips from the base | Worktop gets wet | 5 | Gasket hardened | 2 | 3
    Switch | Does not switch off at the boil | Kettle boils dry | 8 | Steam tube blocked | 2 | 3
    """,
)


def test_matching_chains_place_each_fmea_and_equal_wording_is_then_linked(repo, load):
    load(**FOLDER)
    assert map_edges(repo) == {("horn.csv", "system.csv"), ("line.csv", "horn.csv")}
    assert ("Diaphragm", "Sound level below the legal limit", "Warning") in pairs(repo)
    assert ends(repo.trace("Wrong shim")) == [("Type approval is not met", 8)]


def test_the_map_has_questions_and_lists_unplaced_documents(repo, load):
    load(**FOLDER, kettle=KETTLE)
    drawn = repo.document_map()
    assert [(line.depth, line.document.file) for line in drawn.lines] == [
        (0, "system.csv"),
        (1, "horn.csv"),
        (2, "line.csv"),
    ]
    assert [each.file for each in drawn.unplaced] == ["kettle.csv"]
    assert 'Is the item in "horn.csv" (Disc horn 12V) a part of the item in "system.csv" (Audible warning)?' in [
        each.question for each in drawn.questions
    ]
    assert repo.links(document="kettle.csv") == []


def test_one_equal_wording_is_not_enough_for_an_automatic_link(repo, load):
    load(system=SYSTEM, relay=titled("Relay", "Relay | Relay contacts welded | Stays on | 6 | Inrush too high | 2 | 3"))
    assert pairs(repo) == set()


def test_rejecting_a_placement_removes_its_links_and_confirming_it_makes_them(repo, load):
    load(**FOLDER)
    repo.place_document("horn.csv", "system.csv", under=False)
    assert {each.upper.file for each in repo.links(document="horn.csv")} == {"horn.csv"}
    assert [(each.lower.file, each.status) for each in repo.document_map().rejected] == [("horn.csv", "rejected")]
    load(horn=HORN + "\nCover | Dented | Poor look | 2")
    assert ("horn.csv", "system.csv") not in map_edges(repo)
    (line,) = (each for each in repo.place_document("horn.csv", "system.csv").lines if each.document.file == "horn.csv")
    assert (line.link.status, line.link.score) == ("confirmed", 1)
    assert repo.trace("Air gap too large").severity == 8


@pytest.mark.parametrize(
    ("lower", "upper", "cause"),
    [
        ("system.csv", "line.csv", "cannot be under a PFMEA"),
        ("horn.csv", "horn.csv", "itself"),
        ("system.csv", "horn.csv", "Change that answer first"),
    ],
)
def test_an_impossible_placement_is_refused(repo, load, lower, upper, cause):
    load(**FOLDER)
    repo.place_document("horn.csv", "system.csv")
    with pytest.raises(fmeagraph.BadInput, match=cause):
        repo.place_document(lower, upper)


def test_a_pfmea_that_skips_a_level_reaches_the_vehicles_effect(repo, load):
    load(
        **{
            **FOLDER,
            "line": LINE
            + "\nOP 60 test | Dead horn passed | End user: Other road users are not warned | 9 | Microphone bypassed",
        }
    )
    (end,) = repo.trace("Microphone bypassed").ends
    assert (end.file, end.text, end.certain) == ("system.csv", "Other road users are not warned", True)


def test_similar_products_are_separated_by_their_part_numbers(repo, load):
    def numbered(code):
        return {
            f"{name} {code}": text.replace("Part Number: |  |", f"Project: | {code} |") for name, text in FOLDER.items()
        }

    load(**numbered("HX410"), **numbered("KT920"))
    assert {each.lower.file[-9:] == each.upper.file[-9:] for each in repo.links()} == {True}
    assert len(map_edges(repo)) == 4


def test_indistinguishable_products_get_no_automatic_links(repo, load):
    load(horn=HORN, one=SYSTEM, other=SYSTEM.replace("Audible warning", "Warning signal"))
    assert pairs(repo) == set()
    assert {each.upper.file for each in repo.document_map().questions} == {"one.csv", "other.csv"}
    repo.place_document("horn.csv", "one.csv")
    assert {each.upper.file for each in repo.links()} == {"one.csv"}


def test_a_pfmea_in_german_is_linked_to_an_english_dfmea(repo, load):
    german = """
        10 Wickeln | Wicklungsdraht gebrochen | Hupe ohne Funktion | 9 | Drahtzug zu hoch
        20 Nieten | Niet locker | Hupe ohne Funktion | 9 | Presskraft zu gering
        30 Einstellen | Luftspalt zu groß | Schalldruck zu niedrig | 8 | Falsche Scheibe
        40 Schrauben | Drehmoment der Mutter zu niedrig | Klappern | 4 | Schrauber verschlissen
    """
    load(system=SYSTEM, horn=HORN, werk=titled("Linie 2", german, kind="Process", head=STEPS))
    assert made_or_suggested(repo) >= {
        ("Wicklungsdraht gebrochen", "Winding wire broken"),
        ("Niet locker", "Terminal rivet loose"),
        ("Luftspalt zu groß", "Air gap too large"),
        ("Drehmoment der Mutter zu niedrig", "Nut torque too low"),
    }
