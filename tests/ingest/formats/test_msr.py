"""MSR FMEA XML."""

import codecs
import re
from pathlib import Path
from xml.sax.saxutils import escape

import networkx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from worksheets import chains, ends

import fmeagraph
from fmeagraph import FilesRefused

PROLOGUE = '<?xml version="1.0" encoding="ISO-8859-1"?>\n<!DOCTYPE MSRFMEA PUBLIC "-//MSR//DTD MSR FMEA DTD:V2.1.2:MSRFMEA.DTD//EN" "msrfmea.dtd">\n'


def refs(wrapper, tag, ids):
    inside = "".join(f'<{tag} ID-REF="{each}"/>' for each in ids.split())
    return f"<{wrapper}>{inside}</{wrapper}>" if wrapper and inside else inside


def named(tag, id_, name, *inside):
    return f'<{tag} ID="{id_}"><LONG-NAME><L-4 L="EN">{escape(name)}</L-4></LONG-NAME>{"".join(inside)}</{tag}>\n'


def element(id_, name, parts="", functions=""):
    inside = refs("FM-SE-DECOMPOSITION", "FM-STRUCTURE-ELEMENT-REF", parts), refs("FM-SE-FUNCTIONS", "FM-FUNCTION-REF", functions)  # fmt: skip
    return named("FM-STRUCTURE-ELEMENT", id_, name, *inside)


def function(id_, name, needs="", faults=""):
    inside = refs("FM-PREREQUISITES", "FM-FUNCTION-REF", needs), refs("FM-FAULT-REFS", "FM-FAULT-REF", faults)
    return named("FM-FUNCTION", id_, name, *inside)


def stage(occurrence, detection, preventing="", detecting=""):
    tasks = (("OCCURRENCE", occurrence, preventing), ("DETECTION", detection, detecting))
    inside = "".join(
        f"<FM-{kind}-TASKS><RISK-PRIORITY-FACTOR>{rating}</RISK-PRIORITY-FACTOR>{refs('', 'FM-ACTION-REF', ids)}</FM-{kind}-TASKS>"
        for kind, rating, ids in tasks
    )
    return f"<FM-TASK-SETS><FM-TASK-SET>{inside}</FM-TASK-SET></FM-TASK-SETS>"


def fault(id_, name, causes="", severity="", stages=""):
    rated = severity and f"<FM-SIGNIFICANCE><RISK-PRIORITY-FACTOR>{severity}</RISK-PRIORITY-FACTOR></FM-SIGNIFICANCE>"
    history = stages and f"<FM-TASK-HISTORY>{stages}</FM-TASK-HISTORY>"
    return named("FM-FAULT", id_, name, refs("FM-CAUSES", "FM-FAULT-REF", causes), rated, history)


def msr(*objects):
    lists = {
        tag: "".join(each for each in objects if each.startswith(f"<{tag} "))
        for tag in ("FM-STRUCTURE-ELEMENT", "FM-FUNCTION", "FM-FAULT", "FM-ACTION")
    }
    return f"{PROLOGUE}<MSRFMEA>\n{''.join(f'<{tag}S>{text}</{tag}S>' for tag, text in lists.items())}</MSRFMEA>"


WIPER = msr(
    element("E1", "Wiper", "E2 E5", "U1"),
    element("E2", "Drive", "E3", "U2"),
    element("E3", "Motor", "E4", "U3"),
    element("E4", "Bürste", "", "U4"),
    element("E5", "Washer", "E6", "U5"),
    element("E6", "Nozzle"),
    function("U1", "Clear the screen", "U2 U5", "F1 F2"),
    function("U2", "Sweep the blades", "U3", "F3"),
    function("U3", "Give torque", "U4", "F4"),
    function("U4", "Carry current", "", "F5"),
    function("U5", "Hold fluid", "", "F6"),
    fault("F1", "Driver cannot see", "F3", "9"),
    fault("F2", "Smears", "F3", "4"),
    fault("F3", "Blades stand still", "F4"),
    fault("F4", "No torque", "F5 F6"),
    fault("F5", "Brush worn", stages=stage(5, 6, "A1", "A2") + stage(2, "", "A3")),
    fault("F6", "Fluid drips", stages=stage(3, 7)),
    named("FM-ACTION", "A1", "Proven grade"),
    named("FM-ACTION", "A2", "Life test"),
    named("FM-ACTION", "A3", "Longer brush", "<FM-TASK-SCHEDULE><DATE-1>2027-04-30T23:59:59+02:00</DATE-1></FM-TASK-SCHEDULE>"),
)  # fmt: skip


def import_msr(repo, text, **options):
    Path("wiper.dat").write_bytes(text if isinstance(text, bytes) else codecs.BOM_UTF8 + text.encode())
    return repo.import_files("wiper.dat", **options)[0]


def edges(repo, label):
    graph = repo.to_networkx()
    text = graph.nodes(data="text")
    return {(text[lower], text[upper]) for lower, upper, kind in graph.edges(data="label") if kind == label}


NAMES = ["Leaks; drips", "1. Stage fails", "runs hot", "Jams:", "Loose (2)", "Noisy", "Torn & frayed"]


def test_an_upload_is_read_from_its_bytes_and_never_from_its_path(repo, tmp_path):
    document = import_msr(repo, WIPER).document
    Path("wiper.dat").write_text("<urn:a> <urn:b> <urn:c> .")
    data = codecs.BOM_UTF8 + WIPER.replace("Smears", "Streaks").encode()
    assert [each.outcome for each in repo.import_data("wiper.dat", data, revises=document)] == ["revised"]
    assert ends(repo.trace("Brush worn")) == [("Driver cannot see", 9), ("Streaks", 4)]
    with pytest.raises(FilesRefused, match=r"^wiper\.dat: .*XML") as refusal:
        repo.import_data("wiper.dat", data[:-20], revises=document)
    assert tmp_path.name not in repr(refusal.value.results)


def test_faults_become_rows_with_their_ratings_controls_and_actions(repo):
    result = import_msr(repo, WIPER)
    assert (result.name, result.kind, result.warnings) == ("Wiper", "design", ())
    assert chains(repo.rows()) == [
        ("Drive", "Blades stand still", ["Driver cannot see"], 9, "No torque", None, None),
        ("Drive", "Blades stand still", ["Smears"], 4, "No torque", None, None),
        ("Motor", "No torque", ["Blades stand still"], 9, "Brush worn", 5, 6),
        ("Motor", "No torque", ["Blades stand still"], 9, "Fluid drips", 3, 7),
    ]
    row = repo.rows()[2]
    assert (row.prevention_controls, row.detection_controls) == (("Proven grade",), ("Life test",))
    assert (row.action, row.cells["target_date"], row.revised_occurrence) == ("Longer brush", "2027-04-30", 2)
    assert [row.cells[name] for name in ("higher_item", "lower_item", "lower_function")] == ["Drive", "Bürste", "Carry current"]  # fmt: skip
    assert import_msr(repo, WIPER).outcome == "unchanged"


def test_the_structure_and_the_function_net_are_kept(repo):
    import_msr(repo, WIPER)
    tree = [(0, "Wiper"), (1, "Drive"), (2, "Motor"), (3, "Bürste"), (1, "Washer"), (2, "Nozzle")]
    assert [(each.depth, each.name) for each in repo.items()] == tree
    assert edges(repo, "SUPPORTS") == {
        ("Carry current", "Give torque"), ("Give torque", "Sweep the blades"),
        ("Sweep the blades", "Clear the screen"), ("Hold fluid", "Clear the screen"),
    }  # fmt: skip
    assert repo.validate() == []


@pytest.mark.parametrize(("start", "item"), [("Brush worn", "Bürste"), ("Fluid drips", "Washer")])
def test_a_trace_runs_through_every_level_even_from_another_branch(repo, start, item):
    import_msr(repo, WIPER)
    trace = repo.trace(start)
    assert ends(trace) == [("Driver cannot see", 9), ("Smears", 4)]
    assert [ref.item for ref in trace.ends[0].path] == [item, "Motor", "Drive", "Wiper"]


def test_a_chain_that_was_never_joined_to_the_top_stops_short(repo):
    import_msr(repo, WIPER.replace(fault("F3", "Blades stand still", "F4"), fault("F3", "Blades stand still")))
    assert [(end.text, end.stops_short) for end in repo.trace("Brush worn").ends] == [
        ("No torque", "no effect is recorded")
    ]


@pytest.mark.parametrize("file", ["out.xlsx", "out.csv", "out.json"])
def test_an_export_keeps_the_net(repo, file):
    import_msr(repo, WIPER)
    assert repo.export(file).warnings == ()
    with fmeagraph.open("other.db") as other:
        other.import_files(file)
        assert chains(other.rows()) == chains(repo.rows())
        assert [ref.item for ref in other.trace("Fluid drips").ends[0].path] == ["Washer", "Motor", "Drive", "Wiper"]
        assert edges(other, "SUPPORTS") == edges(repo, "SUPPORTS")


def test_a_copy_has_its_own_top_item(repo):
    copy = repo.new("Rear wiper", source=import_msr(repo, WIPER).document)
    start = next(row.ids.cause for row in repo.rows(copy.id) if row.cause == "Brush worn")
    assert {end.item for end in repo.trace(start).ends} == {"Rear wiper"}


def test_a_process_has_steps(repo):
    text = msr(
        element("E1", "Pump", "E2", "U1"), element("E2", "Press seal", "E3", "U2"), element("E3", "Press", "", "U3"),
        function("U1", "Hold oil", "U2", "F1"), function("U2", "Seat seal", "U3", "F2"), function("U3", "Push", "", "F3"),
        fault("F1", "Leaks", "F2", "8"), fault("F2", "Seal proud", "F3"), fault("F3", "Force low", stages=stage(4, 3)),
    )  # fmt: skip
    import_msr(repo, text, kind="process")
    assert chains(repo.rows()) == [("Press seal", "Seal proud", ["Leaks"], 8, "Force low", 4, 3)]
    assert edges(repo, "MAKES") == {("Press seal", "Pump")}
    assert "more than three levels" in import_msr(repo, WIPER, kind="process").warnings[0]


@pytest.mark.parametrize("encoding", ["latin-1", "utf-16"])
def test_other_encodings_are_read(repo, encoding):
    import_msr(repo, WIPER.encode(encoding))
    assert "Bürste" in [each.name for each in repo.items()]


def test_names_come_from_the_most_common_language_or_the_short_name(repo):
    text = WIPER.replace('<L-4 L="EN">Motor', '<L-4 L="DE">Antrieb</L-4><L-4 L="EN">Motor')
    text = text.replace('<LONG-NAME><L-4 L="EN">Nozzle</L-4></LONG-NAME>', "<SHORT-NAME>NZ</SHORT-NAME>")
    assert import_msr(repo, text).warnings == ("names were read in EN, and in DE only where EN has none.",)
    assert {"Motor", "NZ"} <= {each.name for each in repo.items()}


@pytest.mark.parametrize(
    ("before", "after", "warning"),
    [
        ("<MSRFMEA>", "<MSRFMEA><FM-HEAD><TEAM/>\n<TEAM/></FM-HEAD>", "not imported: FM-HEAD (line 3), TEAM (2 times, from line 3)."),
        ('<FM-FAULT-REF ID-REF="F5"/><FM', '<FM-FAULT-REF ID-REF="F9"/><FM', 'the FM-FAULT-REF to "F9" was skipped: the file has no such ID'),
        ("Smears", "Smears &deg;", "kept as typed: &deg;"),
        ("Smears", "Driver cannot see", "were read as one"),
        ('<FM-ACTION-REF ID-REF="A2"/>', "", 'belong to no fault, and were not imported: "Life test"'),
        ('<FM-FAULT-REFS><FM-FAULT-REF ID-REF="F6"/></FM-FAULT-REFS>', "", 'faults belong to no element: "Fluid drips"'),
        ('<FM-STRUCTURE-ELEMENT-REF ID-REF="E6"/>', '<FM-STRUCTURE-ELEMENT-REF ID-REF="E4"/>', '"Bürste" is also under "Washer"'),
        ("</FM-TASK-SETS><FM-TASK-SETS>", "", "rate occurrence 5 and 2. The worst was used"),
        (">9<", ">12<", "severity 12 is outside the 1-10 scale"),
        (fault("F4", "No torque", "F5 F6"), fault("F4", "No torque", "F5 F6", "10"), "rated S 10, above all its effects"),
    ],
)  # fmt: skip
def test_every_loss_or_choice_is_reported(repo, before, after, warning):
    assert warning in "\n".join(import_msr(repo, WIPER.replace(before, after), dry_run=True).warnings)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (WIPER[:-40], "not well-formed XML: unclosed token: line"),
        (WIPER.replace('.dtd">', '.dtd" [<!ENTITY a SYSTEM "secret.txt">]>'), 'line 2 declares the entity "a"'),
        (WIPER.replace('ID="F2"', 'ID="F1"'), 'FM-FAULT on line 16 repeats the ID "F1"'),
        (msr(element("E1", "Hen", "E2"), element("E2", "Egg", "E1")), "has a cycle"),
        (msr(), "has no structure element"),
        (WIPER.replace("ISO-8859-1", "UTF-8").encode("latin-1"), "should be UTF-8, but line 7 is not"),
    ],
    ids=["cut short", "entity", "same id", "cycle", "empty", "encoding"],
)
def test_an_invalid_file_is_refused_with_the_location(repo, text, cause):
    with pytest.raises(FilesRefused, match=f"wiper.dat: .*{re.escape(cause)}"):
        import_msr(repo, text)
    assert not repo.exists()


@settings(max_examples=15)
@given(
    parents=st.tuples(*(st.integers(0, index) for index in range(3))),
    places=st.tuples(*(st.integers(0, 3) for _ in NAMES)),
    leads=st.sets(st.tuples(st.integers(0, 6), st.integers(0, 6)).filter(lambda pair: pair[0] != pair[1]), max_size=10),
)
def test_any_net_is_kept_edge_for_edge(tmp_path_factory, parents, places, leads):
    def having(prefix, values, wanted, first=0):
        return " ".join(f"{prefix}{index}" for index, value in enumerate(values, first) if value == wanted)

    text = msr(
        *(element(f"E{n}", f"Part {n}", having("E", parents, n, 1), f"U{n}") for n in range(4)),
        *(function(f"U{n}", f"Job {n}", "", having("F", places, n)) for n in range(4)),
        *(
            fault(f"F{n}", name, " ".join(f"F{a}" for a, b in leads if b == n), "7" * (n % 2))
            for n, name in enumerate(NAMES)
        ),
    )
    with fmeagraph.open(tmp_path_factory.mktemp("net") / "net.db") as repo:
        import_msr(repo, text)
        graph = repo.to_networkx()
    words = [re.findall("[A-Za-z]+", name) for name in NAMES]
    number = {id_: words.index(re.findall("[A-Za-z]+", data["text"])) for id_, data in graph.nodes.items() if data["label"] == "Failure"}  # fmt: skip
    assert sorted((n, graph.nodes[id_]["item"]) for id_, n in number.items()) == [(n, f"Part {p}") for n, p in enumerate(places)]  # fmt: skip
    assert {(number[a], number[b]) for a, b in networkx.edges(graph.subgraph(number))} == leads
