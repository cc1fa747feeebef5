"""Importing an RDF export: it only adds data, and a damaged or unsafe file is refused."""

import json
import socket
from pathlib import Path

import pytest
from worksheets import DOOR, PAWL

import fmeagraph
from fmeagraph import BadInput, FilesRefused
from tests.export.stored_state import put_entries, stored_state


def test_a_file_cannot_add_secrets_or_load_a_model(door, monkeypatch):
    put_entries(door, "private: tokens", {"mallory": "known"})
    with monkeypatch.context() as patch:
        patch.setattr("fmeagraph.export.stored_data.UNEXPORTED_PREFIXES", ("derived: ",))
        door.export("planted.ttl")
    put_entries(door, "settings", {"model": {"value": "no/such/folder"}})
    door.export("model.ttl")
    with fmeagraph.open("other.db") as other:
        with pytest.raises(FilesRefused, match="private: tokens"):
            other.import_files("planted.ttl")
        assert "no/such/folder" in other.import_files("model.ttl")[0].warnings[0]
        assert stored_state(other)[1] == {}


def test_an_import_adds_documents_but_overwrites_nothing(door, load):
    door.export("latch.ttl", "latch")
    door.export("pawl.ttl", "pawl")
    door.export("old.ttl")
    door.remove("latch")
    assert [each.outcome for each in door.import_files(["latch.ttl", "pawl.ttl"])] == ["added", "unchanged"]
    assert door.trace("Tooth too soft").severity == 10
    door.remove("latch")
    load(pawl=PAWL.replace("| 6 |", "| 7 |"))
    before = stored_state(door)
    with pytest.raises(FilesRefused, match=r"old\.ttl: the repository has another version of Pawl"):
        door.import_files("old.ttl")
    assert stored_state(door) == before


def test_an_old_export_does_not_restore_a_decision(door):
    link = door.links(status="linked")[0].id
    door.accept_links(link)
    door.export("old.ttl")
    assert "decisions" in door.export("one.ttl", "latch").warnings[0]
    door.reject_links(link)
    with pytest.raises(FilesRefused, match='"decisions" differ'):
        door.import_files("old.ttl")
    put_entries(door, "decisions", {link: None})
    with pytest.raises(FilesRefused, match='"decisions" differ'):
        door.import_files("old.ttl")


@pytest.mark.parametrize("name", ["all.ttl", "all.jsonld"])
def test_an_upload_is_read_from_its_bytes(door, name):
    data = Path(door.export(name).file).read_bytes()
    Path(name).unlink()
    with fmeagraph.open("other.db") as other:
        with pytest.raises(FilesRefused, match=rf"^{name}: it is not valid"):
            other.import_data(name, data[:-30])
        assert [each.outcome for each in other.import_data(name, data, dry_run=True)] == ["added"] * 4
        assert not other.exists()
        assert [(each.file, each.outcome) for each in other.import_data(name, data)] == [(name, "added")] * 4
        assert stored_state(other) == stored_state(door)


def test_an_upload_never_reads_or_reveals_the_path_of_the_file_it_revises(door, tmp_path):
    upload = Path("pawl.csv").read_bytes().replace(b",6,", b",7,")
    Path("pawl.csv").write_bytes(exported := Path(door.export("all.ttl").file).read_bytes())
    assert [each.outcome for each in door.import_data("pawl.csv", upload, revises="pawl.csv")] == ["revised"]
    assert door.rows("pawl.csv")[0].severity == 7
    for data, cause in ((exported, "the repository has another version"), (b"<urn:a> <urn:b> 1 .", "it is RDF, but")):
        with pytest.raises(FilesRefused, match=rf"^pawl\.csv: {cause}") as refusal:
            door.import_data("pawl.csv", data, revises="pawl.csv")
        assert tmp_path.name not in repr(refusal.value.results)


def test_a_dry_run_stores_nothing_and_a_folder_import_skips_rdf(door, write):
    write("in/door.csv", DOOR)
    door.export("in/all.ttl")
    with fmeagraph.open("other.db") as other:
        assert [each.outcome for each in other.import_files("in/all.ttl", dry_run=True)] == ["added"] * 4
        assert not other.exists()
        assert [each.outcome for each in other.import_files("in")] == ["skipped", "added"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: text[: text.rindex("\n\n")], "cut short"),
        (lambda text: text.replace("Tooth too soft", "Tooth too hard"), "edited"),
        (lambda text: text[:-30], "not valid Turtle: .*line"),
        (lambda text: text.replace("fg:version 1", "fg:version 2"), "newer fmeagraph"),
        (lambda text: "<urn:a> <urn:b> <urn:c> .", "not an fmeagraph export"),
    ],
)
def test_a_damaged_file_is_refused_whole(door, change, cause):
    file = Path(door.export("a.ttl").file)
    file.write_text(change(file.read_text(encoding="utf-8")), encoding="utf-8")
    with fmeagraph.open("other.db") as other:
        with pytest.raises(FilesRefused, match=f"a.ttl: .*{cause}"):
            other.import_files(file)
        assert not other.exists()


def test_an_edit_to_only_the_graph_gives_a_warning(door):
    file = Path(door.export("a.ttl").file)
    file.write_bytes(file.read_bytes().replace(b"fg:severity 6", b"fg:severity 8"))
    assert "changes were not imported" in door.import_files(file)[0].warnings[0]


@pytest.mark.parametrize("context", ['"{}"', '{{"@version": 1.1, "@import": "{}"}}'])
def test_a_remote_context_is_never_fetched(repo, context):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        address = f"http://127.0.0.1:{server.getsockname()[1]}/context"
        Path("a.jsonld").write_text(f'{{"@context": {context.format(address)}, "@id": "urn:a", "name": "b"}}')
        for use in (repo.import_files, repo.validate):
            with pytest.raises(BadInput, match="does not download anything"):
                use("a.jsonld")
        with pytest.raises(BlockingIOError):
            server.accept()


@pytest.mark.parametrize(
    "text",
    [
        '{"@context":' + '{"a":{"@id":"urn:a","@context":' * 40 + "{}" + "}}" * 40 + "}",
        json.dumps({"@context": {f"t{n}": f"t{n + 1}:x" for n in range(400)}}),
        "<urn:a> <urn:b> " + "<<( <urn:a> <urn:b> " * 400 + "1" + " )>>" * 400 + " .",
    ],
    ids=["contexts", "terms", "triples"],
)
def test_nesting_that_could_crash_the_parser_is_refused(repo, text):
    Path("deep").write_text(text)
    with pytest.raises(FilesRefused, match="which is the limit"):
        repo.import_files("deep")
