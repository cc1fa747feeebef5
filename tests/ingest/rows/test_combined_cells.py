"""Cells that contain several fields or entries."""


def test_three_ratings_in_one_cell(read):
    assert read("Failure Mode | Effect | S/O/D | RPN\nLeaks | Fire | 9/4/3 | 108")[0].rpn == 108


def test_cells_with_several_entries_are_split(read):
    (row,) = read("""
        Item / Function | Failure Mode | Effects | S | Controls
        Seal\\nKeep oil in | Leaks | 1. Oil loss (6)\\n2. Fire (9) | 9 | P - Harder lip\\nD - Leak test\\nD - Teardown
    """)
    assert (row.item, row.function, row.effects) == ("Seal", "Keep oil in", ("Oil loss", "Fire"))
    assert (row.prevention_controls, row.detection_controls) == (("Harder lip",), ("Leak test", "Teardown"))
