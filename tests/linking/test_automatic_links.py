"""When failures with the same wording are linked automatically."""

import pytest
from worksheets import BOM, LATCH, PAWL, ends, pairs, titled

from tests.linking.link_lookup import link_from

PFMEA = "Op No. | Process Step | Failure Mode | Effect | S | Cause | O | D"
FLOW = "Op No. | Process Step | Machine | Part\n10 | Harden | Furnace F-1 | Pawl\n20 | Coil | Coiler C-1 | Spring"


def test_equal_text_is_linked_up_the_hierarchy(door):
    assert {(each.lower.item, each.lower.role, each.upper.item, each.upper.role) for each in door.links()} == {
        ("Pawl", "mode", "Latch", "cause"),
        ("Pawl", "effect", "Latch", "mode"),
        ("Pawl", "effect", "Door", "cause"),
        ("Latch", "mode", "Door", "cause"),
        ("Latch", "effect", "Door", "mode"),
    }
    link = link_from(door, "Pawl tooth shears")
    assert (link.status, link.by, link.score, link.why) == (
        "linked",
        "rule",
        1,
        "same wording, and Pawl is part of Latch",
    )


def test_case_spacing_and_punctuation_do_not_matter_but_numbers_do(repo, load):
    load(
        bom=BOM,
        latch=titled("Latch", "| Lets go | Opens | 9 | Pawl tooth-tip shears\n||||| \n|||| Pawl gap 1.5 mm"),
        pawl=titled("Pawl", "| PAWL  TOOTH TIP SHEARS. | Slips | 6\n| Pawl gap 15 mm | Slips | 6"),
    )
    assert pairs(repo) == {("Pawl", "PAWL  TOOTH TIP SHEARS.", "Latch")}


def test_equal_wording_on_unrelated_parts_is_not_linked(repo, load):
    load(
        bom=BOM,
        latch=titled("Latch", "Latch | Lets go | Door opens | 9 | Cracked | 2 | 2"),
        hinge=titled("Hinge", "Hinge | Cracked | Door sags | 4 | Overload | 2 | 2"),
        seat=titled("Seat", "Frame | Cracked | Seat collapses | 9 | Overload | 2 | 2"),
    )
    assert repo.links() == []
    assert ends(repo.trace("hinge cracked")) == [("Door sags", 4)]


def test_a_cause_that_two_children_could_be_is_only_suggested(repo, load):
    row = "| Cracked | Weak | 5 | Quench | 2 | 2"
    load(bom=BOM, latch=titled("Latch", "| Lets go | Opens | 9 | Cracked"), pawl=titled("Pawl", row))
    assert pairs(repo) == {("Pawl", "Cracked", "Latch")}
    load(spring=titled("Spring", row))
    assert pairs(repo) == set()
    assert {item for item, text, _ in pairs(repo, "suggested") if text == "Cracked"} == {"Pawl", "Spring"}
    repo.reject_links([link.id for link in repo.links() if link.lower.item == "Spring"])
    assert pairs(repo) == {("Pawl", "Cracked", "Latch")}


@pytest.mark.parametrize(
    ("mode", "effect", "status"),
    [
        ("Spring snaps", "Weak", "suggested"),
        ("Spring snaps", "Spring snaps", "linked"),
        ("Spring slips off the pawl", "Weak", "linked"),
        ("Latch lets go", "Weak", "linked"),
    ],
)
def test_a_general_cause_is_not_linked_where_its_row_is_about_a_sibling(repo, load, mode, effect, status):
    load(
        bom=BOM,
        latch=titled("Latch", f"| {mode} | Opens | 9 | Corrosion"),
        pawl=titled("Pawl", f"| Corrosion | {effect} | 5"),
    )
    assert link_from(repo, "Corrosion").status == status


@pytest.mark.parametrize(("part", "mode"), [("Release Cable Assembly", "Cable snaps"), ("Pawl RH", "Right pawl snaps")])
def test_adding_a_sibling_part_makes_a_general_cause_uncertain(repo, load, part, mode):
    bom = "Level | Name\n1 | Latch\n2 | Pawl LH"
    latch = titled("Latch", f"| {mode} | Opens | 9 | Corrosion\n| Jams | Shut | 5 | Corrosion")
    load(bom=bom, latch=latch, pawl=titled("Pawl LH", "| Corrosion | Weak | 5"))
    assert link_from(repo, "Corrosion").status == "linked"
    load(bom=f"{bom}\n2 | {part}")
    link = link_from(repo, "Corrosion")
    assert (link.status, link.why.endswith(f"may be about {part}")) == ("suggested", True)


@pytest.mark.parametrize(
    ("step", "status"), [("Fit pawl", "suggested"), ("Fit spring", "linked"), ("Assemble latch", "linked")]
)
def test_a_step_for_one_part_is_not_linked_to_a_general_cause_of_another_part(repo, load, step, status):
    load(
        bom=BOM,
        flow=f"Op No. | Process Step | Machine | Part\n10 | {step} | Press P-1 | Latch",
        latch=titled("Latch", "| Spring snaps | Opens | 9 | Scratched"),
        pfmea=titled("Latch", f"10 | {step} | Scratched | Scrap | 5", kind="Process", head=PFMEA),
    )
    assert link_from(repo, "Scratched").status == status


def test_an_uncertain_general_link_does_not_support_the_rest_of_its_chain(repo, load):
    latch, pawl = "| Spring snaps | Opens | 6 | Corrosion", "| Corrosion | Stains the trim | 6"
    load(bom=BOM, latch=titled("Latch", latch), pawl=titled("Pawl", pawl))
    assert pairs(repo, "suggested") == {("Pawl", "Corrosion", "Latch")}


def test_a_row_that_names_another_part_is_not_linked(repo, load):
    head = "Focus Element | Next Lower Level | Failure Mode | Effect | S | Cause"
    row = "| Cracked | Weak | 5"
    latch = titled("Latch", "Latch | Spring | Lets go | Opens | 9 | Cracked", head=head)
    load(bom=BOM, latch=latch, pawl=titled("Pawl", row), spring=titled("Spring", row))
    assert pairs(repo) | pairs(repo, "suggested") == {("Spring", "Cracked", "Spring")}


def test_placeholders_are_never_linked(repo, load):
    load(bom=BOM, latch=titled("Latch", "| Jams | None | 1 | TBD"), pawl=titled("Pawl", "| TBD | None | 1"))
    assert repo.links() == []


def test_levels_within_one_sheet_are_linked(repo, load):
    load(
        all="""
        System | Component | Failure Mode | Effect  | Cause
        Latch  |           | Lets go      | Opens   | Pawl snaps
        Latch  | Pawl      | Pawl snaps   | Lets go |
        """
    )
    assert pairs(repo) == {("Pawl", "Pawl snaps", "Latch"), ("Pawl", "Lets go", "Latch")}


def test_a_machine_links_to_its_step_and_the_step_to_its_part(door, load):
    rows = """
        10 | Harden | Tooth too soft | Scrap | 5 | Furnace runs cold | 2 | 2
        20 | Coil   | Tooth too soft | Scrap | 5 | Furnace runs cold | 2 | 2
    """
    furnace = "Heater | Furnace runs cold | Downtime | 4 | Element burnt out | 2 | 2"
    load(
        flow=FLOW,
        pfmea=titled("Latch", rows, kind="Process", head=PFMEA),
        furnace=titled("Furnace F-1", furnace, kind="Machinery", label="Machine"),
    )
    assert {pair for pair in pairs(door) if pair[0] not in ("Pawl", "Latch")} == {
        ("Heater", "Furnace runs cold", "Harden"),
        ("Harden", "Tooth too soft", "Pawl"),
    }
    assert ends(door.trace("Element burnt out"))[0] == ("Occupant falls out", 10)


def test_a_failure_is_passed_down_the_line_and_never_up(repo, load):
    rows = """
        10 | Wash  | Oil left on part | Paint peels | 5 | Paint too thick
        20 | Paint | Paint too thick  | Runs        | 3 | Oil left on part
    """
    load(pfmea=titled("Panel", rows, kind="Process", head=PFMEA))
    assert pairs(repo) == {("Wash", "Oil left on part", "Paint")}


def test_an_interface_links_neighbours(repo, load):
    load(
        bom=BOM,
        hinge=titled("Hinge", "| Door hangs low | Uneven gap | 3"),
        latch=titled("Latch", "| Misses striker | Door stays open | 8 | Door hangs low"),
    )
    assert pairs(repo) == set()
    load(interfaces="From | To | Type\nLatch | Hinge | Physical")
    assert pairs(repo) == {("Hinge", "Door hangs low", "Latch")}


def test_another_programme_is_only_suggested(repo, load):
    bom = "Level | Name\n1 | Latch\n2 | Pawl"
    load(
        bom=bom,
        latch=LATCH.replace("|  | ", "|  | Programme: | C5"),
        pawl=PAWL.replace("|  | ", "|  | Programme: | B2"),
    )
    assert pairs(repo) == set()


def test_an_obsolete_fmea_is_only_suggested(repo, load):
    row = "Pawl | Pawl tooth shears | Latch lets go | 6 | Tooth too soft | 4 | 5"
    load(bom=BOM, latch=LATCH, pawl=titled("Pawl", row, more="Status: | Obsolete"))
    assert pairs(repo) == set()
    assert ("Pawl", "Pawl tooth shears", "Latch") in pairs(repo, "suggested")
    assert all(link.why.endswith("no longer in force") for link in repo.links(status="suggested"))


def test_a_file_renamed_as_obsolete_loses_its_links_until_it_is_named_as_before(repo, load, write):
    load(bom=BOM, latch=LATCH)
    repo.import_files(path := write("pawl.csv", PAWL))
    assert (linked := pairs(repo))
    repo.import_files(renamed := path.rename(path.with_name("pawl (obsolete).csv")))
    assert (pairs(repo), pairs(repo, "suggested")) == (set(), linked)
    repo.import_files(renamed.rename(path))
    assert pairs(repo) == linked
