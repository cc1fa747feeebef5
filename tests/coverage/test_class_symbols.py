"""Which class symbols make a characteristic special."""

import pytest
from worksheets import titled

from tests.coverage.pawl import HARDNESS, design, process


def test_an_unknown_symbol_is_special_and_a_dash_is_not(repo, load):
    load(a=design(mark="Q"), b=design(mark="-", item="Spring"), c=design(mark="X", item="Hinge"))
    assert [each.classification for each in repo.coverage()] == ["Q", "X"]


def test_a_class_is_not_filled_down_to_the_next_requirement(repo, load):
    load(a=design() + "\n||||| Root radius 1 mm min | Notch")
    assert [each.characteristic for each in repo.coverage()] == [HARDNESS]


def test_a_companys_symbols_replace_the_built_in_ones(repo, pawl_status, run, tmp_path):
    assert pawl_status(design=design(mark="A"), pfmea=process(mark="C")) == ["covered"]
    (tmp_path / "ours.toml").write_text('not_special = ["C"]\n[classes.top]\nrank = 2\nsymbols = ["A"]')
    run("use", "symbols", "ours.toml")
    assert pawl_status() == ["unmarked"]
    (tmp_path / "ours.toml").write_text("[classes.top]")
    assert "ours.toml: a symbol table needs" in run("use", "symbols", "ours.toml", status=2).stderr


@pytest.mark.parametrize(
    ("heading", "marks"), [("Special Characteristics", "▼◇"), ("Special Characteristics", "⊕⬟"), ("CTQ", "★▼")]
)
def test_a_column_of_marks_is_the_class(repo, load, heading, marks):
    rows = f"Slips | 9 | Rim worn | {marks[0]}\nSqueals | 5 | Rim rough | {marks[1]}\nDull | 2 | No paint |"
    load(design=titled("Pulley", rows, head=f"Failure Mode | S | Cause | {heading}"))
    assert [(each.classification, each.evidence[0].row) for each in repo.coverage()] == [(marks[0], 4), (marks[1], 5)]
