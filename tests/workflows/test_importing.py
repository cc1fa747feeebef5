"""Importing a worksheet: the rows, items and ids that it gives."""

import pytest
from worksheets import BOM, HEAD, LATCH, chains, grid, titled, write_xlsx

import fmeagraph


def test_blank_cells_are_filled_down_only_within_their_parent(read):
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


def test_a_workbook_with_a_title_block_and_merged_cells_is_read(repo, tmp_path):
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


def test_removing_a_document_restores_the_state_before_its_import(door, load):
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
