"""Matching a column's heading to its meaning."""

import pytest
from worksheets import HEAD, chains

from tests.ingest.readings import CAP, SEAL, cells, meanings, sheet, warned

SEAL_CHAIN = [("Seal", "Leaks", ["Oil loss"], 8, "Lip worn", 3, 4)]


@pytest.mark.parametrize(
    "head",
    [
        "1. Item | 2. Failure Mode | 3. Effect | 4. Severity | 5. Cause | 6. Occurrence | 7. Detection",
        "Item (9) | Potential Failure Mode (10) | Effect(s) (11) | S e v | Cause(s) | O c c u r | D e t e c",
        "ItemName | FailureMode | FailureEffect | SevRating | FailureCause | OccRating | DetRating",
        "item | failure_mode | failure_effect | severity | failure_cause | occurrence | detection",
        "Item | Potental Failure Mode | Efects of Failure | Severety | Cause | Occurrance | Detecton",
        "Item | Failure Mode\\nHow can it go wrong here? | Effect - what does the user see? | Severity (1-10) "
        "| Cause: why? | Occurrence\\n1 is rare, 10 is certain | Detection [10 = never]",
        "\ufeffItem | Failure\u200b Mode | Effect\xa0 | Sev. | Cause | Prob. | Det.",
        "Item | Failure Mode | Consequence | Consequence | Cause | Likelihood | Detectability",
    ],
)
def test_common_variants_of_headings_are_recognised(read, head):
    assert chains(read(f"{head}\n{SEAL}")) == SEAL_CHAIN


@pytest.mark.parametrize("heading", ["Efeito no motorista", "EFEITO NO MOTORISTA"])
def test_portuguese_no_is_a_preposition(heading):
    found = sheet(f"Modo de falha | {heading} | Severidade | Causa", "Vaza | Perda de freio | 8 | Junta gasta")
    assert cells(found, "effect") == [("Perda de freio",)]


def test_english_no_means_number():
    found = sheet(f"{HEAD} | Cause no", f"{SEAL} | C-1", f"{CAP} | C-2")
    assert meanings(found)[-1] is None


def test_a_long_heading_with_a_different_word_is_not_a_misspelling():
    found = sheet("Fehlerart | Folge | B | Aktuelle Lenkungsmaßnahme", "Riss | Leck | 8 | Sichtprüfung")
    assert meanings(found)[-1] == "controls"
    found = sheet(f"{HEAD} | Current process selection controls", f"{SEAL} | Leak test")
    assert meanings(found)[-1] != "prevention"


def test_a_misspelt_heading_gets_a_note():
    found = sheet(HEAD.replace("Effect", "Consequnces"), SEAL)
    assert any("effect, from a similar heading" in note for note in found.notes)


def test_a_vietnamese_letter_does_not_count_as_a_second_script():
    found = sheet("Failure mode | Effect | Mức độ | D", "Leaks | Oil loss | 8 | 4", "Cracks | Dirt enters | 5 | 6")
    assert warned(found, "--column severity=C")
    found = sheet("Failure mode | Effect | Tác động | D", "Leaks | Oil loss | 8 | 4", "Cracks | Dirt enters | 5 | 6")
    assert meanings(found)[2] is None


@pytest.mark.parametrize(
    "heading", ["Controller", "Default", "Production", "effect_de", "系统负荷", "Release mechanism"]
)
def test_a_heading_that_only_resembles_a_known_one_is_kept_but_not_used(read, heading):
    assert read(f"{HEAD} | {heading}\n{SEAL} | Other")[0].extra == {heading: "Other"}


def test_the_start_of_a_heading_has_priority_over_its_end(read):
    assert read("Failure Mode | Effect on part / line | S\nLeaks | Scrap | 4")[0].effects == ("Scrap",)


def test_a_letter_under_a_group_heading_is_not_read_as_its_plural(read):
    (row,) = read(
        "Item | Failure | Failure | Failure | Risk\nItem | Effect | S | Mode | O\nPawl | Lets go | 9 | Shears | 3"
    )
    assert (row.mode, row.severity, row.occurrence) == ("Shears", 9, 3)


def test_abbreviated_headings_and_company_initials(repo, load):
    plan, bom = load(
        a="Control Plan\nPart Name: | Pawl | ACME P/N | D-111 | TOOL P/N | T-9\nOp | Step | Product Char. | Proc Char | Meas. Tech. | Reaction Plan\n10 | Harden | Hardness | Oil temperature | Tester | Hold",
        b="Level | ACME P/N | Name\n0 | D-110 | Latch\n1 | D-111 | Pawl",
    )
    assert [each.meaning for each in plan.columns][2:5] == ["characteristic", "process_characteristic", "technique"]
    assert (repo.show(plan.document).documents[0].header["part_number"], bom.columns[1].meaning) == (
        "D-111",
        "item_number",
    )


@pytest.mark.parametrize(
    ("heading", "cell", "meaning"),
    [
        ("Spec. Char. Desig.", "A", "classification"),
        ("Process Name", "Press in", "step"),
        ("Area/Individual Responsible & Completion Date", "Design, 2025-08-15", "owner_and_date"),
        ("Existing Controls?", "Y", None),
    ],
)
def test_a_heading_is_matched_as_a_whole(reading, heading, cell, meaning):
    assert reading(f"{HEAD} | {heading}\n{SEAL} | {cell}").columns[-1].meaning == meaning


def test_a_failure_given_with_its_cause_is_the_mode():
    assert meanings(sheet("Failure and cause | Effect | S", "Leaks as the lip wears | Fire | 8"))[0] == "mode"


@pytest.mark.parametrize(
    "head",
    [
        "Failure Mode | Probability | Corrective Measure",
        "Mode de défaillance | Proba. | Action de mitigation",
        "Modo de falha | Probabilidade | Correção",
    ],
)
def test_synonyms_for_action(head):
    assert meanings(sheet(head, "Leaks | 3 | New lip")) == ["mode", "occurrence", "action"]
