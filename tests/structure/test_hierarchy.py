"""The parents of items."""

from worksheets import BOM, titled

from fmeagraph.structure.hierarchy import compute_structure, stored_structure
from tests.structure.item_trees import ROW, tree


def test_an_item_may_have_several_parents(repo, load):
    load(bom=BOM + "    3 | D-112 | Spring\n")
    assert repo.show("Spring").parents == ("Hinge", "Latch")


def test_a_bom_with_a_cycle_can_be_listed(repo, load):
    load(bom="Parent | Child\nDoor | Latch\nLatch | Door")
    assert tree(repo) == ["Door", "  Latch", "    Door"]


def test_a_title_block_can_name_the_parent(repo, load):
    load(pawl=titled("Pawl", ROW.format("Pawl"), label="Component", more="Subsystem: | Latch"))
    assert tree(repo) == ["Latch", "  Pawl"]


def test_the_stored_structure_equals_the_computed_one(demo):
    store = demo._store
    stored, computed = store.read(lambda: (stored_structure(store), compute_structure(store)))
    assert stored.parents
    assert vars(stored) == vars(computed)
