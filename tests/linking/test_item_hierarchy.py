"""How the items that linking depends on are matched, merged and given parents."""

import pytest
from worksheets import BOM, HEAD, LATCH, pairs, titled

import fmeagraph
from tests.linking.horn import STEPS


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


def test_items_can_be_merged_despite_a_guessed_parent(repo, load):
    load(horn=titled("Disc horn 12V", "Horn cpl. | Silent | No warning | 9"))
    assert repo.show("Horn cpl.").parents == ("Disc horn 12V",)
    repo.merge_items("Horn cpl.", "Disc horn 12V")
    assert len(repo.items()) == 1


def test_items_can_be_merged_despite_an_earlier_answer_but_not_despite_a_bom(repo, load):
    load(bom="Level | Name\n1 | Horn\n2 | Coil", fmea=f"{HEAD}\nSounder | Silent | No warning | 9")
    repo.set_parent("Sounder", "Horn")
    assert repo.merge_items("Sounder", "Horn").parents == ()
    with pytest.raises(fmeagraph.BadInput, match="cannot be one item"):
        repo.merge_items("Coil", "Horn")


def test_two_items_can_be_merged(repo, load):
    load(bom=BOM, latch=LATCH, pawl=titled("Ratchet catch", "Ratchet catch | Pawl tooth shears | Scrap | 6"))
    assert repo.merge_items("Ratchet catch", "Pawl").parents == ("Latch",)
    assert pairs(repo) == {("Ratchet catch", "Pawl tooth shears", "Latch")}


def test_a_parent_replaces_the_boms_and_cannot_make_a_loop(door):
    assert door.set_parent("Spring", "Hinge").parents == ("Hinge",)
    with pytest.raises(fmeagraph.BadInput, match="would make a loop"):
        door.set_parent("Door", "Pawl")


def test_an_fmea_does_not_put_one_of_a_boms_items_under_its_neighbour(repo, load):
    load(
        bom=BOM,
        latch="Next Higher Level | Focus Element | Next Lower Level | Failure Mode | Cause\nDoor | Latch | Hinge | Sticks | Sags",
    )
    assert repo.show("D-120").parents == ("Door",)
