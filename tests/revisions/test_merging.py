"""Merging edits with a new version of the imported file."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from worksheets import PAWL

import fmeagraph
from fmeagraph.model.documents import Content, Record
from fmeagraph.model.registry import Kind
from fmeagraph.revisions.merging import merge


def test_an_unchanged_file_leaves_edits_alone(edited, load):
    assert load(pawl=PAWL)[0].outcome == "unchanged"
    assert [row.severity for row in edited.rows("pawl")] == [9, 9]


def test_a_changed_file_is_merged_with_the_edits_and_says_so(edited, load):
    for occurrence in (7, 8):
        (result,) = load(pawl=PAWL.replace("| 4 | 5", f"| {occurrence} | 5"))
        assert "were kept" in result.warnings[0]
        assert [(r.severity, r.cause, r.occurrence) for r in edited.rows("pawl")] == [
            (9, "Tooth too soft", occurrence),
            (9, "Root too sharp", None),
        ]


@pytest.mark.parametrize(("edits", "severities"), [("keep", [9, 9]), ("drop", [7])])
def test_a_file_that_conflicts_is_refused_until_the_user_chooses(edited, write, edits, severities):
    path = write("pawl.csv", PAWL.replace("| 6 |", "| 7 |"))
    with pytest.raises(fmeagraph.FilesRefused, match='severity was edited to "9", but the file has "7"'):
        edited.import_files(path)
    assert len(edited.history("pawl")) == 3
    edited.import_files(path, edits=edits)
    assert [row.severity for row in edited.rows("pawl")] == severities


MODES = st.dictionaries(st.sampled_from(["Leaks", "Cracks", "Jams", "Corrodes"]), st.sampled_from("123"))


@given(MODES, MODES)
def test_merging_with_a_side_that_did_not_change_gives_the_other(base, changed):
    def content(modes):
        return Content(
            Kind.DESIGN, {}, [Record("", n, {"mode": m, "severity": s}, {}) for n, (m, s) in enumerate(modes.items())]
        )

    for ours, theirs in ((changed, base), (base, changed), (changed, changed)):
        merged, conflicts = merge(content(base), content(ours), content(theirs))
        assert (sorted(tuple(each.fields.values()) for each in merged.records), conflicts) == (
            sorted(changed.items()),
            [],
        )
