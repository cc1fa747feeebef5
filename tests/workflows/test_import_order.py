"""The graph depends only on the files, and not on the order in which they were imported."""

import tempfile
from contextlib import closing
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st
from worksheets import csv_text

import fmeagraph
from fmeagraph.demo import WORKSHEETS
from fmeagraph.model.graph import SHARED
from fmeagraph.store import open_store

# Few names, so that they collide.
names = st.sampled_from(["Door", "Latch", "Pawl", "Housing"])
texts = st.sampled_from(["Cracked", "Pin shears", "Pin sheared off", "Door opens", "Spring too weak", ""])
numbers = st.sampled_from(["", "", "P-100", "P-200"])
fmeas = st.builds(
    lambda kind, subject, number, rows: [
        [f"{kind} FMEA"],
        ["Item:", subject, "Part Number:", number],
        ["Item", "Failure Mode", "Effect", "Cause", "S"],
        *rows,
    ],
    st.sampled_from(["Design", "Design", "Process"]),
    names | st.just(""),
    numbers,
    st.lists(st.tuples(names, texts.filter(bool), texts, texts, st.integers(1, 10)), min_size=1, max_size=4),
)
boms = st.lists(st.tuples(st.integers(1, 3), numbers, names), min_size=2, max_size=5).map(
    lambda rows: [["Level", "Part Number", "Name"], *rows]
)


def graph_after(batches, remove=()):
    with tempfile.TemporaryDirectory() as folder:
        with fmeagraph.open(Path(folder, "a.db")) as repo:
            for batch in batches:
                repo.import_files(batch)
            for file in remove:
                repo.remove(file.name)
            answers = repo.documents(), repo.rows(), repo.links(), repo.coverage(), repo.similar("pin broken")
        with closing(open_store(str(Path(folder, "a.db")))) as store:
            graphs = store.read(lambda: [store.graph(each) for each in (SHARED, *(d.id for d in answers[0]))])
    return answers, [sorted(map(repr, [*graph.nodes, *graph.edges])) for graph in graphs]


@given(st.lists(fmeas | boms, min_size=3, max_size=6), st.randoms())
def test_import_order_repeats_and_removals_do_not_change_the_graph(sheets, random):
    with tempfile.TemporaryDirectory() as folder:
        files = [Path(folder, f"sheet{index}.csv") for index in range(len(sheets))]
        for file, rows in zip(files, sheets, strict=True):
            file.write_text(csv_text(rows))
        shuffled = random.sample(files * 2, len(files) * 2)
        assert graph_after([[file] for file in shuffled], remove=files[:1]) == graph_after([files[1:]])


@settings(max_examples=4)
@given(st.permutations(sorted(WORKSHEETS.iterdir())))
def test_the_demo_gives_the_same_graph_in_any_order(files):
    assert graph_after([[file] for file in files]) == graph_after([WORKSHEETS])
