"""The ``progress`` callback of a repository."""

from worksheets import BOM, DOOR, LATCH

import fmeagraph


def test_an_import_reports_its_files_and_then_its_linking(write):
    reports = []
    with fmeagraph.open(progress=lambda *step: reports.append(step)) as repo:
        repo.import_files([write("bom.csv", BOM), write("door.csv", DOOR), write("latch.csv", LATCH)])
    assert reports[:8] == [(task, done, 3) for task in ("Importing", "Linking") for done in range(4)]


def test_a_callback_gets_no_reports_from_another_repository(write, load):
    reports = []
    with fmeagraph.open("other.db", progress=lambda *step: reports.append(step)) as other:
        other.exists()
        load(door=DOOR)
    assert reports == []
