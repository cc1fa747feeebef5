"""Validating a repository or an RDF file against the SHACL shapes."""

from pathlib import Path

import pytest
from worksheets import LATCH, PAWL, titled


def test_the_demo_conforms(demo):
    assert demo.validate() == []


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        ("fg:severity 6", "fg:severity -1", "severity is -1. A severity is one number above 0."),
        ("fg:severity 6", 'fg:severity "high"', "A severity is one number above 0."),
        ("fg:occurrence 4", "fg:occurrence 11", "above the top of its document's scale"),
        ('fg:text "Tooth too soft" ;', "", "It must have one text."),
    ],
)
def test_a_bad_graph_does_not_conform(load, run, before, after, message):
    load(pawl=PAWL)
    run("export", "--to", "a.ttl")
    Path("a.ttl").write_bytes(Path("a.ttl").read_bytes().replace(before.encode(), after.encode()))
    output = run("validate", "a.ttl", "--db", "none.db", status=1).stdout
    assert message in output
    assert "pawl.csv row 4" in output


def test_an_unknown_kind_of_document_does_not_conform(load, run):
    load(pawl=PAWL)
    run("export", "--to", "a.ttl")
    Path("a.ttl").write_bytes(Path("a.ttl").read_bytes().replace(b'fg:kind "design"', b'fg:kind "recipe"'))
    (violation,) = run("validate", "a.ttl", "--json", status=1).json
    assert (violation["value"], violation["message"]) == ("recipe", "A document must have one known kind.")


def test_validate_checks_the_repository_and_refuses_a_file_with_nothing_to_check(load, run):
    load(latch=LATCH)
    assert run("validate", "--json").json == []
    load(pin=titled("Pin", "Pin | Bent | Jams | 12 | Too thin | 2 | 3"))
    assert {each["text"] for each in run("validate", "--json", status=1).json} == {"Bent", "Jams", "Too thin"}
    Path("other.ttl").write_text("<urn:a> a <urn:b> .")
    assert "would check nothing" in run("validate", "other.ttl", status=2).stderr
    assert "none.ttl: it cannot be read" in run("validate", "none.ttl", status=2).stderr
