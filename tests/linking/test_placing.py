"""Documents are placed from their chains, names and numbers, with no BOM."""

import pytest
from worksheets import HEAD, ends, pairs, titled

import fmeagraph
from tests.linking.horn import FOLDER, HORN, LINE, STEPS, SYSTEM, above, found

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
    assert above(repo) == {("horn.csv", "system.csv"), ("line.csv", "horn.csv")}
    assert ("Diaphragm", "Sound level below the legal limit", "Warning") in pairs(repo)
    assert ends(repo.trace("Wrong shim")) == [("Type approval is not met", 8)]


def test_the_map_asks_in_words_and_lists_what_is_unplaced(repo, load):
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


def test_one_equal_wording_is_too_little_for_a_rule(repo, load):
    load(system=SYSTEM, relay=titled("Relay", "Relay | Relay contacts welded | Stays on | 6 | Inrush too high | 2 | 3"))
    assert pairs(repo) == set()


def test_a_no_takes_the_links_away_and_a_yes_makes_them_by_rule(repo, load):
    load(**FOLDER)
    repo.place_document("horn.csv", "system.csv", under=False)
    assert {each.upper.file for each in repo.links(document="horn.csv")} == {"horn.csv"}
    assert [(each.lower.file, each.status) for each in repo.document_map().rejected] == [("horn.csv", "rejected")]
    load(horn=HORN + "\nCover | Dented | Poor look | 2")
    assert ("horn.csv", "system.csv") not in above(repo)
    (line,) = (each for each in repo.place_document("horn.csv", "system.csv").lines if each.document.file == "horn.csv")
    assert (line.link.status, line.link.score) == ("confirmed", 1)
    assert repo.trace("Air gap too large").severity == 8


@pytest.mark.parametrize(
    ("lower", "upper", "cause"),
    [
        ("system.csv", "line.csv", "cannot stand under a PFMEA"),
        ("horn.csv", "horn.csv", "itself"),
        ("system.csv", "horn.csv", "Change that answer first"),
    ],
)
def test_a_place_that_cannot_hold_is_refused(repo, load, lower, upper, cause):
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


def test_like_products_stay_apart_by_their_part_numbers(repo, load):
    def numbered(code):
        return {
            f"{name} {code}": text.replace("Part Number: |  |", f"Project: | {code} |") for name, text in FOLDER.items()
        }

    load(**numbered("HX410"), **numbered("KT920"))
    assert {each.lower.file[-9:] == each.upper.file[-9:] for each in repo.links()} == {True}
    assert len(above(repo)) == 4


def test_where_nothing_tells_two_like_products_apart_no_rule_links(repo, load):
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
    assert found(repo) >= {
        ("Wicklungsdraht gebrochen", "Winding wire broken"),
        ("Niet locker", "Terminal rivet loose"),
        ("Luftspalt zu groß", "Air gap too large"),
        ("Drehmoment der Mutter zu niedrig", "Nut torque too low"),
    }


@pytest.mark.parametrize(
    ("item", "subject", "severity"),
    [
        ("Sill panel\\nSP52-1180-C\\n- Carry the jack", "Sill/SP52-1180-C", 9),
        ("Sill panel 4.20715", "Press line for sills, 4.20715.02", 9),
        ("Sill panel SP52-1180-L", "Sill SP52-1180-R", 5),
        ("Sill panel SP52-1180", "Clip for SP52-1180", 5),
    ],
)
def test_a_part_number_inside_a_name_joins_the_items(repo, load, item, subject, severity):
    load(
        design=titled("Underbody", f"{item} | Seam splits open | Jack slips | 9 | Flange too short"),
        process=titled(
            subject, "Op 20 Weld | Spot missed | Seam splits open | 5 | Tip worn", kind="Process", head=STEPS
        ),
    )
    assert repo.trace("Tip worn").severity == severity


def test_one_shared_name_does_not_join_two_products(repo, load):
    head = "Subsystem | Component | Failure Mode | Effect"
    load(
        boat=f"{head}\nFuel Supply | Primer | Splits | No start\nHull | Bung | Leaks | Sinks",
        stove=f"{head}\nBurner | Fuel Supply | Blocks | No flame\nBurner | Jet | Soots | Smoke",
    )
    assert [each.name for each in repo.items() if each.depth == 0] == ["Burner", "Fuel Supply", "Hull"]


def test_two_names_are_made_one_despite_a_parent_that_was_only_guessed(repo, load):
    load(horn=titled("Disc horn 12V", "Horn cpl. | Silent | No warning | 9"))
    assert repo.show("Horn cpl.").parents == ("Disc horn 12V",)
    repo.merge_items("Horn cpl.", "Disc horn 12V")
    assert len(repo.items()) == 1


def test_two_names_are_made_one_despite_an_earlier_answer_but_not_despite_a_bom(repo, load):
    load(bom="Level | Name\n1 | Horn\n2 | Coil", fmea=f"{HEAD}\nSounder | Silent | No warning | 9")
    repo.set_parent("Sounder", "Horn")
    assert repo.merge_items("Sounder", "Horn").parents == ()
    with pytest.raises(fmeagraph.BadInput, match="cannot be one item"):
        repo.merge_items("Coil", "Horn")
