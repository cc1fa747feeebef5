"""The graph that each kind of imported document gives."""

import pytest
from worksheets import ends

from fmeagraph.model.graph import EdgeKind, Factor, Interface


def graph_of(repo, result):
    return repo._read(lambda: repo._store.graph(result.document))


def tree(repo):
    """Return the parent of each item."""
    path, parents = [], {}
    for item in repo.items():
        path[item.depth :] = [item.name]
        parents[item.name] = path[-2] if item.depth else None
    return parents


def test_the_aiag_vda_form_builds_the_hierarchy_and_the_function_net(repo, load):
    (result,) = load(
        a="""
        Structure Analysis (Step 2) | | | Function Analysis (Step 3) | | | Failure Analysis (Step 4)
        1. Next Higher Level | 2. Focus Element | 3. Next Lower Level or Characteristic Type \
        | 1. Next Higher Level Function and Requirement | 2. Focus Element Function and Requirement \
        | 3. Next Lower Level Function and Requirement or Characteristic \
        | 1. Failure Effects (FE) to the Next Higher Level Element and/or End User | Severity (S) of FE \
        | 2. Failure Mode (FM) of the Focus Element | 3. Failure Cause (FC) of the Next Lower Element or Characteristic
        Window | Motor | Brush | Raise glass | Give torque | Carry current | Glass stays down | 6 | No torque | Brush worn
    """
    )
    assert tree(repo) == {"Window": None, "Motor": "Window", "Brush": "Motor"}
    graph = graph_of(repo, result)
    text = {node.id: node.text for node in graph.nodes}
    net = {(text[edge.source], text[edge.target]) for edge in graph.edges if edge.kind == EdgeKind.SUPPORTS}
    assert net == {("Carry current", "Give torque"), ("Give torque", "Raise glass")}
    assert ends(repo.trace("Brush")) == [("Glass stays down", 6)]


def test_the_aiag_vda_process_form(repo, load):
    (result,) = load(
        a="""
        1. Process Item | 2. Process Step | 3. Process Work Element | Failure Effects (FE) | S | Failure Mode (FM) | Failure Cause (FC)
        Motor | OP 30 Press bearing | Machine | Noise | 5 | Bearing too shallow | Press stops early
    """
    )
    (row,) = repo.rows()
    assert (result.kind, row.item, row.item_path) == ("process", "OP 30 Press bearing", ("Motor",))
    assert row.cells["lower_item"] == "Machine"


def test_fmeca_effects_form_a_chain(repo, load):
    (result,) = load(
        a="""
        Item  | Failure Mode | Local Effect | Next Higher Level Effect | End Effect   | Severity
        Valve | Sticks       | No flow      | Engine starves           | Thrust is lost | 10
    """
    )
    (end,) = repo.trace("Sticks").ends
    assert result.kind == "fmeca"
    assert [ref.text for ref in end.path] == ["Sticks", "No flow", "Engine starves", "Thrust is lost"]


@pytest.mark.parametrize(
    "bom",
    [
        "Level | Name\n0 | Door\n.1 | Latch\n..2 | Pawl\n.1 | Hinge",
        "Level | Description\n1 | Door\n1.1 | Latch\n1.1.1 | Pawl\n1.2 | Hinge",
        "Level | Name\n1.0 | Door\n2.0 | Latch\n3.0 | Pawl\n2.0 | Hinge",
        "Parent | Child\nLatch | Pawl\nDoor | Hinge\nDoor | Latch",
        "System | Subsystem | Component\nDoor | Latch | Pawl\n | Hinge |",
    ],
)
def test_a_bom_in_each_of_its_forms(repo, load, bom):
    assert load(a=bom)[0].kind == "bom"
    assert tree(repo) == {"Door": None, "Hinge": "Door", "Latch": "Door", "Pawl": "Latch"}


def test_a_bom_row_with_no_level_gets_a_warning(load):
    (result,) = load(a="Level | Name\n0 | Door\n | Latch\n1 | Hinge")
    assert result.warnings == ('cell A3: no level can be read, so "Latch" has no parent.',)


def test_a_bom_indented_with_spaces(repo, tmp_path):
    (tmp_path / "a.csv").write_text("Part Number,Name,Qty\nD-1,Door,1\nD-2,  Latch,1\nD-3,    Pawl,2\nD-4,  Hinge,2\n")
    repo.import_files(tmp_path / "a.csv")
    assert tree(repo) == {"Door": None, "Hinge": "Door", "Latch": "Door", "Pawl": "Latch"}


@pytest.mark.parametrize(
    "text",
    [
        "From | To | Type\nMotor | Gear | energy\nGear | Arm | physical",
        " | Motor | Gear | Arm\nMotor | | E |\nGear | | | P\nArm | | |",
    ],
)
def test_interfaces_as_a_list_or_a_matrix(repo, load, text):
    (result,) = load(a=text)
    found = {(node.text, node.type) for node in graph_of(repo, result).nodes if isinstance(node, Interface)}
    assert found == {("Motor to Gear", "energy"), ("Gear to Arm", "physical")}


@pytest.mark.parametrize(
    "text",
    [
        "Item | Noise Factors | Error States\nLatch | Dust; Ice | Rattles",
        "Item | Factor Type | Entry\nLatch | Noise factor | Dust\n | | Ice\n | Error state | Rattles",
    ],
)
def test_a_p_diagram_in_columns_or_in_rows(repo, load, text):
    (result,) = load(a=text)
    found = {(node.type, node.text) for node in graph_of(repo, result).nodes if isinstance(node, Factor)}
    assert found == {("noise_factor", "Dust"), ("noise_factor", "Ice"), ("error_state", "Rattles")}


def test_a_list_of_special_characteristics_feeds_coverage(repo, load):
    assert load(a="No. | Part | Characteristic | Class\nCC-1 | Pawl | Tooth hardness | CC")[0].kind == "characteristics"
    assert [(each.id, each.item, each.status) for each in repo.coverage()] == [("CC-1", "Pawl", "missing")]
