"""Importing: what a worksheet gives, and when it is the same document."""

import shutil

import pytest
from worksheets import BOM, HEAD, LATCH, chains, grid, titled, write_xlsx

import fmeagraph

NUMBERED = "FMEA Number: | DF-7 | Item: | {} | Revision Date: | {}\n" + HEAD + "\n| {} | Door opens | 9 | Wear | 2 | 3"


def outcomes(results):
    return [each.outcome for each in results]


def test_blank_cells_continue_only_within_their_parent(read):
    rows = read(f"""
        {HEAD}
        Latch | Jams    | Door stays shut | 7 | Ice  | 4 | 3
              |         |                 |   | Dirt | 2 | 5
              | Rattles |                 |   |      |   |
        Hinge | Sags    | Door rubs       | 5 |      |   |
    """)
    assert chains(rows) == [
        ("Latch", "Jams", ["Door stays shut"], 7, "Ice", 4, 3),
        ("Latch", "Jams", ["Door stays shut"], 7, "Dirt", 2, 5),
        ("Latch", "Rattles", [], None, None, None, None),
        ("Hinge", "Sags", ["Door rubs"], 5, None, None, None),
    ]
    assert [(row.row, row.rpn, row.action_priority) for row in rows[:3]] == [
        (2, 84, "M"),
        (3, 70, "M"),
        (4, None, None),
    ]
    assert rows[0].ids.mode == rows[1].ids.mode != rows[2].ids.mode


def test_a_workbook_with_a_title_block_and_merged_cells(repo, tmp_path):
    rows = grid("""
        Process FMEA
        FMEA Number: | PF-1 | Item: | Latch | Key Date: | 15/03/2026
        Op No. | Process Step | Failure Mode | Effect | Sev | Cause | Occ | Current Controls | | Det | Action Results
        | | | | | | | Prevention | Detection | | Actions Taken | Sev | Occ | Det
        10 | Rivet | Rivet loose | Latch rattles | 4 | Low force | 3 | Lock | Camera | 2 | Press changed | 4 | 1 | 2
           |       |             |               |   | Worn tool | 5 |      |        |
    """)
    merges = ["H3:I3", "K3:N3", "A5:A6", "B5:B6", "C5:C6", "D5:D6", "E5:E6", "I5:I6", "J5:J6"]
    repo.import_files(write_xlsx(tmp_path / "line.xlsx", {"PFMEA": rows}, merges))
    (document,), (first, second) = repo.documents(), repo.rows()
    assert (document.name, document.kind, document.header["key_date"]) == ("PF-1 Latch", "process", "2026-03-15")
    assert chains([second]) == [("Rivet", "Rivet loose", ["Latch rattles"], 4, "Worn tool", 5, 2)]
    assert (second.file, second.sheet, second.row) == ("line.xlsx", "PFMEA", 6)
    assert (second.prevention_controls, second.detection_controls) == ((), ("Camera",))
    assert (first.action_taken, first.occurrence, first.revised_occurrence) == ("Press changed", 3, 1)


def test_level_columns_make_a_hierarchy_of_any_depth(repo, read):
    rows = read("""
        Subsystem | Component | Sub-Component | Failure Mode | Effect
        Power     | Fuel      | Tank          | Leaks        | Fire
                  |           | Filter        | Blocked      | Stall
                  | Oil       | Filter        | Blocked      | Seizure
        Chassis   | Frame     |               | Cracked      | Collapse
    """)
    assert [row.item_path for row in rows][2:] == [("Power", "Oil", "Filter"), ("Chassis", "Frame")]
    assert rows[1].ids.mode != rows[2].ids.mode
    assert [(item.depth, item.name) for item in repo.items()] == [
        (0, "Chassis"), (1, "Frame"), (0, "Power"), (1, "Fuel"), (2, "Filter"), (2, "Tank"), (1, "Oil"), (2, "Filter"),
    ]  # fmt: skip


def test_ratings_belong_to_the_chain_and_not_to_the_cause(read):
    rows = read(f"{HEAD}\nLatch | Jams | Stuck | 7 | Ice | 4 | 3\nLatch | Slow | Delay | 3 | Ice | 8 | 2")
    assert rows[0].ids.cause == rows[1].ids.cause
    assert [row.occurrence for row in rows] == [4, 8]


def test_a_column_that_is_not_understood_is_kept(read):
    (row,) = read(f"{HEAD} | Wombat\nLatch | Jams | Stuck | 7 | Ice | 4 | 3 | yes please")
    assert row.extra == {"Wombat": "yes please"}


def test_ids_survive_a_reordering_and_a_change_of_case(read):
    a, b = "Latch | Jams | Stuck | 7 | Ice | 4 | 3", "Hinge | Sags | Rubs | 5 | Wear | 2 | 2"
    before = [row.ids for row in read(f"{HEAD}\n{a}\n{b}")]
    assert [row.ids for row in read(f"{HEAD}\n{b.upper()}\n{a}")] == before[::-1]


def test_an_unchanged_file_is_a_no_op_and_a_changed_one_a_revision(repo, load):
    results = load(latch=LATCH) + load(latch=LATCH) + load(latch=LATCH.replace("| 9 |", "| 8 |"))
    assert outcomes(results) == ["added", "unchanged", "revised"]
    assert [(each.revision, each.rows) for each in repo.documents()] == [(2, 1)]
    assert repo.rows()[0].severity == 8


def test_the_same_number_and_subject_in_another_file_is_a_revision(repo, load):
    load(a=NUMBERED.format("Latch", "", "Jams"))
    (result,) = load(b=NUMBERED.format("Latch", "", "Sticks"))
    assert result.outcome == "revised"
    assert "a.csv" in result.warnings[0]
    assert [row.mode for row in repo.rows()] == ["Sticks"]


@pytest.mark.parametrize("order", ["ab", "ba", "abab"])
def test_the_later_dated_revision_wins_in_any_order(repo, load, order):
    sheets = {
        "a": NUMBERED.format("Latch", "2026-05-01", "Newer"),
        "b": NUMBERED.format("Latch", "2025-01-01", "Older"),
    }
    for name in order:
        load(**{name: sheets[name]})
    assert [row.mode for row in repo.rows()] == ["Newer"]


def test_a_folder_with_two_undated_revisions_settles(repo, load):
    sheets = {"a": NUMBERED.format("Latch", "", "Jams"), "b": NUMBERED.format("Latch", "", "Sticks")}
    load(**sheets)
    assert outcomes(load(**sheets)) == ["superseded", "unchanged"]


def test_files_that_share_only_a_templates_number_or_a_name_stay_two(repo, load, write):
    load(a=NUMBERED.format("Latch", "", "Jams"), b=NUMBERED.format("Hinge", "", "Sags"))
    repo.import_files(
        [write("x/fmea.csv", f"{HEAD}\nA | Jams | Stuck"), write("y/fmea.csv", f"{HEAD}\nA | Sags | Rubs")]
    )
    assert len(repo.documents()) == 4


def test_a_file_overwritten_with_another_fmea_does_not_replace_the_first(repo, load):
    load(export=NUMBERED.format("Latch", "", "Jams"))
    (result,) = load(export=NUMBERED.format("Hinge", "", "Sags"))
    assert "no longer holds DF-7 Latch" in result.warnings[0]
    assert len(repo.documents()) == 2


def test_a_moved_folder_is_recognised(repo, write, tmp_path):
    repo.import_files(write("old/latch.csv", LATCH))
    shutil.move(tmp_path / "old", tmp_path / "new")
    assert outcomes(repo.import_files("new")) == ["unchanged"]
    assert outcomes(repo.import_files(write("new/latch.csv", LATCH.replace("| 9 |", "| 8 |")))) == ["revised"]


def test_a_renamed_file_is_recognised_and_a_copy_gets_a_warning(repo, write):
    repo.import_files(path := write("latch.csv", LATCH))
    assert outcomes(repo.import_files(path.rename("latch v2.csv"))) == ["unchanged"]
    assert [each.file for each in repo.documents()] == ["latch v2.csv"]
    (copy,) = repo.import_files(write("Copy of latch.csv", LATCH))
    assert copy.outcome == "added"
    assert copy.warnings[0].startswith("it says just what latch v2.csv says")


def test_removing_a_document_leaves_the_others_as_if_it_had_never_come(door, load):
    before = door.rows(), door.links(), door.items()
    load(spring=titled("Spring", "Coil | Spring snaps | Latch lets go | 9 | Fatigue | 2 | 2"))
    assert len(door.links()) > len(before[1])
    assert door.remove("spring").file == "spring.csv"
    assert (door.rows(), door.links(), door.items()) == before


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        (BOM, "bom"),
        ("Op No. | Process Step | Machine | Part\n10 | Rivet | Press P-1 | Latch", "flow"),
        ("Op No. | Characteristic | Specification | Reaction Plan\n10 | Height | 3 mm | Sort", "control-plan"),
        ("From | To | Type\nPawl | Spring | Physical", "interfaces"),
        ("Problem | Root Cause | Lesson\nIt froze | Water | Seal it", "lessons"),
        (titled("Press", "Ram | Stalls | Line stops | 7 | Wear | 2 | 2", kind="Machinery"), "machinery"),
        ("Process Step | Failure Mode | Effect\nRivet | Loose | Rattle", "process"),
        (f"{HEAD}\nLatch | Jams | Stuck", "design"),
    ],
)  # fmt: skip
def test_the_kind_is_detected(load, text, kind):
    assert [each.kind for each in load(sheet=text)] == [kind]


def test_a_missing_path_stops_the_import_before_anything_is_stored(repo, write):
    with pytest.raises(fmeagraph.BadInput, match=r"nowhere\.csv: there is no such file"):
        repo.import_files([write("latch.csv", LATCH), "nowhere.csv"])
    assert not repo.exists()
