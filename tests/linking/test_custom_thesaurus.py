"""Linking with a user's own thesaurus."""

import pytest
from worksheets import BOM, titled

from tests.linking.link_lookup import suggested

THESAURUS = """
@prefix : <urn:fmeagraph:thesaurus:> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
:pawl a skos:Concept ; skos:prefLabel "pawl" ; skos:altLabel "klinke" ; skos:hiddenLabel "PWL" .
:shear skos:altLabel "gronked" .
"""


def test_a_users_thesaurus_is_kept_in_the_repository_and_used(repo, load, run, tmp_path):
    load(
        bom=BOM,
        latch=titled("Latch", "Latch | Lets go | Opens | 9 | Pawl shears"),
        pawl=titled("Pawl", "Pawl | Klinke gronked | Scrap | 6"),
    )
    assert suggested(repo) == set()
    (tmp_path / "ours.ttl").write_text(THESAURUS, encoding="utf-8-sig")
    run("use", "thesaurus", "ours.ttl")
    (tmp_path / "ours.ttl").unlink()
    assert suggested(repo) == {("Klinke gronked", "Pawl shears")}
    assert {hit.text for hit in repo.similar("PWL", limit=2)} == {"Klinke gronked", "Pawl shears"}
    run("use", "thesaurus", "--default")
    assert suggested(repo) == set()


@pytest.mark.parametrize(("text", "cause"), [(":a :b", "is not valid Turtle"), ("# Nothing", "gives no SKOS label")])
def test_an_invalid_thesaurus_is_refused_and_changes_nothing(door, run, tmp_path, text, cause):
    (tmp_path / "ours.ttl").write_text(text)
    assert cause in run("use", "thesaurus", "ours.ttl", status=2).stderr
    assert [each.source for each in door.settings()] == [None] * 4
