"""AIAG-VDA structure and function blocks above a table."""

from tests.ingest.readings import cells, sheet

BLOCKS = """
    Structure analysis (step 2)
    1. Next Higher Level | 2. Focus Element | 3. Next Lower Level
    Pump | {} | Lip
    Function analysis (step 3)
    1. Next Higher Level Function | 2. Focus Element Function | 3. Next Lower Level Function
    Move oil | {} | Press on the shaft
    Failure Effect | S | Failure Mode | Failure Cause | O | D
"""


def test_the_structure_above_a_table_belongs_to_its_rows():
    found = sheet(
        "Design FMEA",
        BLOCKS.format("Seal", "Keep oil in").strip(),
        "Oil loss | 8 | Leaks | Lip worn | 3 | 4",
        "| | | Lip torn | 2 | 5",
        BLOCKS.format("Cap", "Keep dirt out").strip(),
        "Dirt enters | 5 | Cracks | Too brittle | 2 | 6",
    )
    assert cells(found, "higher_item", "item", "function", "mode", "cause") == [
        ("Pump", "Seal", "Keep oil in", "Leaks", "Lip worn"),
        ("Pump", "Seal", "Keep oil in", "Leaks", "Lip torn"),
        ("Pump", "Cap", "Keep dirt out", "Cracks", "Too brittle"),
    ]
    assert (found.warnings, found.header_extra) == ([], {})


def test_a_structure_block_with_several_rows_gets_a_warning():
    lines = BLOCKS.format("Seal", "Keep oil in").strip().replace("| Lip\n", "| Lip\n| | Spring\n")
    (warning,) = sheet(lines, "Oil loss | 8 | Leaks | Lip worn | 3 | 4").warnings
    assert warning.startswith("row 2 has headings for")
