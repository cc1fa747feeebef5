"""Creating a repository file, and rejecting files that are not repositories."""

from pathlib import Path

import pytest
from worksheets import LATCH

from tests.store.sqlite_files import sql


@pytest.mark.parametrize(
    "command",
    [["list"], ["rows"], ["links"], ["coverage"], ["trace", "x"], ["similar", "x"], ["show", "x"], ["remove", "x"],
     ["link", "accept", "k1"], ["link", "add", "a", "b"], ["waive", "x", "--reason", "supplier part"]],
)  # fmt: skip
def test_only_an_import_creates_a_repository(run, command):
    assert "There is no repository at fmeagraph.db" in run(*command, status=2).stderr
    assert list(Path().iterdir()) == []


def test_a_refused_import_and_a_dry_run_create_nothing(run, write):
    run("import", write("notes.csv", "Milk | Eggs"), status=2)
    run("import", "--dry-run", write("latch.csv", LATCH))
    assert not Path("fmeagraph.db").exists()


@pytest.mark.parametrize("content", [b"x", b"Item,Failure Mode\n" * 100])
def test_a_file_that_is_not_a_database_is_refused_and_not_changed(run, write, content):
    Path("mine.csv").write_bytes(content)
    assert "not an fmeagraph repository" in run("--db", "mine.csv", "import", write("a.csv", LATCH), status=2).stderr
    assert Path("mine.csv").read_bytes() == content


def test_another_programs_database_is_refused_and_not_changed(run, write):
    sql("CREATE TABLE orders (id)", "other.db")
    before = Path("other.db").read_bytes()
    assert "not an fmeagraph repository" in run("import", write("a.csv", LATCH), "--db", "other.db", status=2).stderr
    assert Path("other.db").read_bytes() == before


@pytest.mark.parametrize(("db", "cause"), [(".", "is a folder"), ("no/such/x.db", "cannot be opened")])
def test_an_unusable_repository_path_is_explained(run, write, db, cause):
    assert cause in run("--db", db, "import", write("a.csv", LATCH), status=2).stderr
