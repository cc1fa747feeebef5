"""Warnings about results that are incomplete or uncertain."""

from worksheets import HEAD, PAWL


def test_warnings_go_to_standard_error(run, write):
    result = run("import", write("a.csv", f"{HEAD} | RPN\nA | Jams | Stuck | 7 | Ice | 2 | 2 | 30"), "--json")
    assert result.json[0]["warnings"] == ["cell H2: states 30, but 7 x 2 x 2 is 28."]
    assert "a.csv, cell H2" in result.stderr


def test_a_trace_warns_when_it_depends_on_a_suggested_link(door, load, run):
    assert "on unconfirmed links" not in run("trace", "Tooth too soft", "--suggested").stdout
    load(pawl=PAWL.replace("Pawl tooth shears | Latch lets go", "Tooth of the pawl shears | Pawl is useless"))
    assert "1 of these depends on unconfirmed links" in run("trace", "Tooth too soft", "--suggested").stdout


def test_rerating_one_row_of_a_failure_names_the_others(load, run):
    load(a=f"{HEAD}\nPawl | Shears | Lets go | 6 | Too soft | 4 | 5\nPawl | Shears | Lets go | 6 | Too thin | 2 | 5")
    assert "a different severity in row 3." in run("edit", "set", "a.csv", "2", "s=9").stderr
    assert run("edit", "set", "a.csv", "3", "s=9").stderr == ""


def test_missing_ratings_and_an_empty_repository_give_warnings(repo, load, run):
    load(a=f"{HEAD}\nPawl | Shears | Lets go | 6 | Too soft | 4 | 5\nSpring | Sags | Rattles | | Too hot | |")
    assert "1 chain has no S or no O" in run("rank").stderr
    repo.remove("a.csv")
    assert "nothing was checked" in run("audit").stderr
