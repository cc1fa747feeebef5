"""Deciding which mentions name the same item."""

import pytest
from worksheets import BOM, HEAD, titled

from tests.structure.item_trees import ROW, tree


def test_a_part_number_joins_items_whatever_they_are_called(repo, load):
    load(bom=BOM, fmea=titled("Door lock", ROW.format("Door lock"), number="d 110"))
    assert repo.show("Latch").failures[0].text == "Cracked"
    assert "Door lock" not in "".join(tree(repo))


def test_one_name_in_two_subjects_is_two_items(repo, load):
    load(wiper=titled("Wiper", ROW.format("Housing")), pump=titled("Pump", ROW.format("Housing")))
    assert tree(repo) == ["Pump", "  Housing", "Wiper", "  Housing"]


def test_one_name_in_two_sheets_with_no_subject_is_two_items(repo, load):
    load(wiper=f"{HEAD}\n{ROW.format('Housing')}", pump=f"{HEAD}\n{ROW.format('Housing')}\n{ROW.format('Rotor')}")
    assert tree(repo).count("Housing") == 2


def test_a_name_is_found_at_any_depth_within_the_subject(repo, load):
    load(bom=BOM, door=titled("Door", ROW.format("Pawl")))
    assert tree(repo) == ["Vehicle", "  Door", "    Latch", "      Pawl", "      Spring", "    Hinge"]
    assert repo.show("Pawl").parents == ("Latch",)


def test_a_name_that_matches_two_parts_is_joined_to_neither(repo, load):
    load(bom=BOM + "    3 | D-121 | Spring\n", spring=titled("Spring", ROW.format("Spring")))
    assert tree(repo).count("Spring") == 1
    assert tree(repo).count("      Spring") == 2


def test_a_sheets_other_items_decide_between_parts_with_the_same_name(repo, load):
    load(bom=BOM + "    3 | D-121 | Spring\n", parts=f"{HEAD}\n{ROW.format('Pawl')}\n{ROW.format('Spring')}")
    assert [len(repo.show(number).failures) for number in ("D-112", "D-121")] == [1, 0]


def test_a_one_word_name_in_an_unrelated_sheet_is_not_joined(repo, load):
    load(bom=BOM, clock=f"{HEAD}\n" + "\n".join(ROW.format(name) for name in ("Spring", "Dial", "Hand")))
    assert repo.show("D-112").failures == ()


def test_two_part_numbers_are_two_items(repo, load):
    load(bom=BOM, old=titled("Latch", ROW.format("Latch"), number="OLD-110"))
    assert repo.show("D-110").failures == ()


def test_line_numbers_and_placeholders_are_not_part_numbers(repo, load):
    load(**{
        name: titled(name, ROW.format(name), number=number)
        for name, number in {"Latch": "1", "Hinge": "1", "Glass": "TBD", "Seal": "TBD"}.items()
    })  # fmt: skip
    assert tree(repo) == ["Glass", "Hinge", "Latch", "Seal"]


def test_a_name_alone_does_not_join_two_programmes(repo, load):
    load(
        door=titled("Door", ROW.format("Latch"), more="Programme: | C5"),
        latch=titled("Latch", ROW.format("Latch"), more="Programme: | B2"),
    )
    assert tree(repo) == ["Door", "  Latch", "Latch"]


def test_a_machine_is_known_by_its_code(repo, load):
    flow = "Op No. | Process Step | Machine\n10 | Rivet | Press P-12\n20 | Crimp | Press P-13"
    load(flow=flow, press=titled("Riveting press", ROW.format("Ram"), kind="Machinery", label="Machine", number="P-12"))
    assert tree(repo) == ["Riveting press", "  Ram", "Press P-13"]


def test_a_flows_machines_do_not_count_against_its_parts(repo, load):
    flow = "Op No. | Process Step | Machine | Part\n10 | Harden | Oven O-1 | Pawl\n20 | Temper | Oven O-2 | Pawl"
    head = "Op No. | Process Step | Failure Mode | Effect | S"
    pfmea = titled("Latch", "10 | Harden | Tooth too soft | Scrap | 5", kind="Process", head=head)
    load(bom=BOM, flow=flow, pfmea=pfmea, pawl=titled("Pawl", "| Shears | Lets go | 9 | Tooth too soft"))
    assert [(link.status, link.why) for link in repo.links()] == [("linked", "same wording, and step 10 makes Pawl")]


def untitled(*items):
    return "Subsystem | Part | Failure Mode | Effect\n" + "\n".join(f"{each} | Cover | Cracks | Leak" for each in items)


@pytest.mark.parametrize(
    ("theirs", "joined"),
    [
        (["Power System", "Drive Belt", "Speed Sensor"], False),
        (["Power System"], True),
        (["Power System", "Radio Link", "Arm"], True),
    ],
)
def test_sheets_with_no_subject_are_joined_only_if_they_have_much_in_common(repo, load, theirs, joined):
    load(rover=untitled("Power System", "Radio Link", "Wheel Hub", "Mast Camera"), other=untitled(*theirs))
    assert [each.name for each in repo.items()].count("Power System") == (1 if joined else 2)
