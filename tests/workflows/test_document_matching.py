"""Deciding whether an imported file is a new document, a revision or unchanged."""

import shutil

import pytest
from worksheets import HEAD, LATCH

NUMBERED = "FMEA Number: | DF-7 | Item: | {} | Revision Date: | {}\n" + HEAD + "\n| {} | Door opens | 9 | Wear | 2 | 3"


def outcomes(results):
    return [each.outcome for each in results]


def test_an_unchanged_file_is_a_no_op_and_a_changed_one_a_revision(repo, load):
    results = load(latch=LATCH) + load(latch=LATCH) + load(latch=LATCH.replace("| 9 |", "| 8 |"))
    assert outcomes(results) == ["added", "unchanged", "revised"]
    assert [(each.revision, each.rows) for each in repo.documents()] == [(2, 1)]
    assert repo.rows()[0].severity == 8


def test_the_same_number_and_subject_in_another_file_is_a_revision(repo, load):
    load(a=NUMBERED.format("Latch", "", "Jams"))
    (result,) = load(b=NUMBERED.format("Latch", "", "Sticks"))
    assert result.outcome == "revised"
    assert "a.csv" in result.warnings[0]
    assert [row.mode for row in repo.rows()] == ["Sticks"]


@pytest.mark.parametrize("order", ["ab", "ba", "abab"])
def test_the_later_dated_revision_wins_in_any_order(repo, load, order):
    sheets = {
        "a": NUMBERED.format("Latch", "2026-05-01", "Newer"),
        "b": NUMBERED.format("Latch", "2025-01-01", "Older"),
    }
    for name in order:
        load(**{name: sheets[name]})
    assert [row.mode for row in repo.rows()] == ["Newer"]


def test_importing_two_undated_revisions_again_changes_nothing(repo, load):
    sheets = {"a": NUMBERED.format("Latch", "", "Jams"), "b": NUMBERED.format("Latch", "", "Sticks")}
    load(**sheets)
    assert outcomes(load(**sheets)) == ["superseded", "unchanged"]


def test_files_that_share_only_a_templates_number_or_a_name_are_separate_documents(repo, load, write):
    load(a=NUMBERED.format("Latch", "", "Jams"), b=NUMBERED.format("Hinge", "", "Sags"))
    repo.import_files(
        [write("x/fmea.csv", f"{HEAD}\nA | Jams | Stuck"), write("y/fmea.csv", f"{HEAD}\nA | Sags | Rubs")]
    )
    assert len(repo.documents()) == 4


def test_a_file_overwritten_with_another_fmea_does_not_replace_the_first(repo, load):
    load(export=NUMBERED.format("Latch", "", "Jams"))
    (result,) = load(export=NUMBERED.format("Hinge", "", "Sags"))
    assert "no longer contains DF-7 Latch" in result.warnings[0]
    assert len(repo.documents()) == 2


def test_a_moved_folder_is_recognised(repo, write, tmp_path):
    repo.import_files(write("old/latch.csv", LATCH))
    shutil.move(tmp_path / "old", tmp_path / "new")
    assert outcomes(repo.import_files("new")) == ["unchanged"]
    assert outcomes(repo.import_files(write("new/latch.csv", LATCH.replace("| 9 |", "| 8 |")))) == ["revised"]


def test_a_renamed_file_is_recognised_and_a_copy_gets_a_warning(repo, write):
    repo.import_files(path := write("latch.csv", LATCH))
    assert outcomes(repo.import_files(path.rename("latch v2.csv"))) == ["unchanged"]
    assert [each.file for each in repo.documents()] == ["latch v2.csv"]
    (copy,) = repo.import_files(write("Copy of latch.csv", LATCH))
    assert copy.outcome == "added"
    assert copy.warnings[0].startswith("it has the same content as latch v2.csv")
