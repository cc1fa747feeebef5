"""Copies of an FMEA, and updates from their source."""

import pytest
from worksheets import chains, titled

from tests.reuse.rear_piston import HEADINGS, REAR_PISTON


@pytest.fixture
def family(repo, load):
    load(old=titled("Rear piston", REAR_PISTON, head=HEADINGS, number="P-100"))
    repo.new("Van piston", source="old", programme="V4")
    return repo


def test_a_copy_names_its_source_and_omits_its_completed_actions(family):
    row = family.rows("Van piston")[0]
    assert chains([row]) == [("Van piston", "Seizes in bore", ["Brake drags"], 8, "Corrosion of plating", 6, 7)]
    assert (row.action_taken, row.revised_occurrence) == (None, None)
    assert row.extra == {
        "Done in the source": "Twin-lip boot (then rated S 8, O 2, D 3)",
        "Copied from": "Rear piston, row 4",
    }
    assert family.updates() == []


def test_each_change_of_the_source_can_be_taken_or_declined(family, load, run):
    changed = REAR_PISTON.replace("| 3 | 3", "| 5 | 3").replace("Piston seal | Swells ", "Dust boot | Tears ")
    (result,) = load(old=titled("Rear piston", changed, head=HEADINGS, number="P-100"))
    assert "its copies are now out of date: NEW-1 Van piston" in result.warnings[0]
    rerated, added, removed = family.updates("Van piston")
    assert [(each.type, each.text) for each in (rerated, added, removed)] == [
        ("re-rated", "Seizes in bore"), ("added", "Tears"), ("removed", "Swells"),
    ]  # fmt: skip
    assert "occurrence: 3 -> 5" in run("updates").stdout
    run("update", "take", rerated.id)
    run("update", "decline", removed.id)
    assert [each.id for each in family.updates()] == [added.id]
    run("update", "take", added.id)
    assert [(row.mode, row.occurrence) for row in family.rows("Van piston")] == [
        ("Seizes in bore", 6), ("Seizes in bore", 5), ("Cracks", 2), ("Swells", 2), ("Tears", 2),
    ]  # fmt: skip
    assert family.updates() == []


def test_an_update_reports_a_conflict_with_a_copy_edited_in_a_spreadsheet(family, load, tmp_path):
    family.export("van.csv", "Van piston")
    path = tmp_path / "van.csv"
    path.write_text(path.read_text("utf-8").replace("Wall too thin,2", "Wall too thin,1"), "utf-8")
    assert family.import_files(path)[0].outcome == "revised"
    load(old=titled("Rear piston", REAR_PISTON.replace("thin       | 2", "thin | 7"), head=HEADINGS, number="P-100"))
    assert [(each.text, each.conflict) for each in family.updates()] == [("Cracks", "the copy has its own occurrence")]
