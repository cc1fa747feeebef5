"""The ``Store`` interface. Each test runs on SQLite and on Neo4j."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import pytest

from fmeagraph import StoreError
from fmeagraph.model.documents import Document, Record, Revision
from fmeagraph.model.graph import SHARED, Edge, Failure, Graph, Item, Mention, Step
from fmeagraph.model.identity import key
from fmeagraph.model.links import Link
from fmeagraph.model.registry import Kind
from fmeagraph.store import open_store

AWKWARD = "Größe 漏れ 🙂 ' \" ` \\ $x {y} \x00\n}) DETACH DELETE n //"


@pytest.fixture
def store(address):
    with closing(open_store(address)) as opened:
        yield opened


def document(id_):
    return Document(id_, Kind.DESIGN, AWKWARD, "C:\\a.csv", "a.csv", [""], 1, f"{id_}1", 2, {"z": AWKWARD, "a": ""}, "", {}, {}, "")  # fmt: skip


def failure(id_, text="Jams", severity=None):
    return Failure(id_, id_[0], text, "", "Latch", ["mode"], [""], [4], [0], severity)


def link(lower, upper, status="linked"):
    return Link(f"k{lower}{upper}", lower, upper, lower[0], upper[0], "mode", "cause", status=status)


def put(store, id_, nodes=(), edges=(), records=()):
    store.write(lambda: store.put_document(document(id_), records, Graph(nodes, edges), b"\x00\xff" + id_.encode()))


def get(store, method, *arguments, **options):
    return store.read(lambda: getattr(store, method)(*arguments, **options))


def change(store, method, *arguments):
    store.write(lambda: getattr(store, method)(*arguments))


def ids(things):
    return sorted(each.id for each in things)


def test_only_a_write_creates_a_repository(store):
    with pytest.raises(StoreError, match="There is no repository"):
        get(store, "documents")
    assert not store.exists()
    store.write(lambda: None)
    assert store.exists()
    assert get(store, "documents") == []
    store.close()
    with pytest.raises(StoreError, match="has been closed"):
        store.exists()


def test_documents_and_records_come_back_as_given(store):
    records = [Record("", row, {"mode": AWKWARD, "cause": "Ice"}, {AWKWARD: "x"}) for row in range(12)]
    put(store, "b", records=records)
    put(store, "a")
    assert get(store, "documents") == [document("a"), document("b")]
    assert get(store, "documents", {"b", "c"}) == [document("b")]
    assert list(get(store, "documents")[0].header) == ["z", "a"]
    assert get(store, "digests") == [("a", "a1"), ("b", "b1")]
    assert list(get(store, "records", "b").items()) == list(enumerate(records))
    assert list(get(store, "records", "b", [10, 2, 99])) == [2, 10]
    assert get(store, "search_index", "b") == b"\x00\xffb"
    change(store, "update_document", moved := replace(document("b"), file="b.csv"))
    assert (get(store, "documents", ["b"]), len(get(store, "records", "b"))) == ([moved], 12)


def test_replacing_or_removing_a_document_affects_all_of_it_and_nothing_else(store):
    row, first = Record("", 1, {}, {}), Revision("a", 1, "then", "me", AWKWARD, "a.csv", "a1")
    put(store, "a", [failure("a1"), failure("a2", severity=9)], [Edge("LEADS_TO", "a1", "a2", 9)], [row, row])
    put(store, "b", [failure("b1")], records=[row])
    for revision, content in ((first._replace(number=2), None), (first, None), (first, b"\x00old")):
        change(store, "put_revision", revision, content)
    put(store, "a", [failure("a2", "Sticks")], records=[row])
    assert get(store, "graph", "a") == Graph([failure("a2", "Sticks")], [])
    assert list(get(store, "records", "a")) == [0]
    assert get(store, "revisions", "a") == [first, first._replace(number=2)]
    assert [get(store, "revision_content", "a", number) for number in (1, 2, 3)] == [b"\x00old", None, None]
    change(store, "delete_document", "a")
    assert [get(store, each, "a") for each in ("graph", "records", "revisions")] == [Graph([], []), {}, []]
    assert (get(store, "digests"), get(store, "nodes_of", Failure)) == ([("b", "b1")], [failure("b1")])


def test_nodes_and_edges_keep_their_values_and_types(store):
    nodes = [failure("a2", AWKWARD, 0.005), failure("a1", severity=9), Step("a3", "a", "Paint", "10", "", 0, [], ["x"])]
    edges = [Edge("LEADS_TO", "a1", "a2", None, 0.5, 3, "Ice"), Edge("FAILS", "a1", "a3")]
    put(store, "a", nodes, edges)
    found = get(store, "nodes", ["a1", "a2", "a3", "a", "repository", "none"])
    assert repr([found.pop(each.id) for each in nodes]) == repr(nodes)
    assert found == {}
    assert get(store, "nodes_of", Failure, ["a"]) == [nodes[1], nodes[0]]
    assert get(store, "nodes_of", Failure, []) == []
    assert repr(get(store, "edges", "LEADS_TO", sources={"a1"})) == repr(edges[:1])
    assert get(store, "edges", "FAILS", targets=["a3", "a2", "a3"]) == edges[1:]
    assert get(store, "edges", "FAILS", sources=["a3"]) == get(store, "edges", "FAILS", targets=[]) == []
    assert set(get(store, "graph", "a").edges) == set(edges)


def test_nodes_are_found_by_their_words(store):
    long = " ".join(f"w{number}漏" for number in range(9000))
    texts = {"a1": "Seal leaks", "a2": "Unsealed 漏れ", "a3": "O-ring omitted", "a4": long}
    put(store, "a", [*(failure(*each) for each in texts.items()), Step("a5", "a", "Fit seal", "10", "", 0, [], [])])
    assert ids(get(store, "nodes_worded", [key("ORING OMITTED."), key(long)])) == ["a3", "a4"]
    assert ids(get(store, "nodes_containing", ["sea"], 9)) == ["a1", "a5"]
    assert ids(get(store, "nodes_containing", ["sea", "latch"], 9)) == ["a1"]
    assert ids(get(store, "nodes_containing", ["れ", "o", "w8999"], 9, every=False)) == ["a2", "a3", "a4"]
    assert ids(get(store, "nodes_containing", ["seal"], 9, places=True)) == ["a5"]
    assert len(get(store, "nodes_containing", ["latch"], 2)) == 2
    assert get(store, "nodes_containing", ["*"], 9) == []


@pytest.mark.parametrize("count", [1, 11, 12, 13, 40])
def test_a_prefix_finds_every_word_that_starts_with_it(store, count):
    texts = ["pi", "pio", "pin", *(f"pin{'x' * (number % 3)}{number}é" for number in range(count - 1))]
    put(store, "a", [failure(f"a{number:02}", text) for number, text in enumerate(texts)])
    assert ids(get(store, "nodes_containing", ["pin"], 99)) == [f"a{number:02}" for number in range(2, count + 2)]


def test_items_are_replaced_and_survive_when_a_document_is_replaced(store):
    mention = Mention("am", "a", "Latch", "", False, [], "", True, [])
    latch, door = Item("i1", SHARED, "Latch", "", False), Item("i2", SHARED, "Door", "", False)
    names = Edge("NAMES", "am", "i1")
    put(store, "a", [mention])
    change(store, "put_shared", Graph([latch, door], [names, Edge("PART_OF", "i1", "i2")]))
    put(store, "a", [mention])
    assert get(store, "edges", "NAMES", sources=["am"]) == [names]
    assert get(store, "graph", "a").edges == []
    change(store, "put_shared", after := Graph([latch._replace(number="D-1")], [names]))
    assert get(store, "graph", SHARED) == after
    assert get(store, "nodes_of", Item) == after.nodes


def test_links_are_kept_found_replaced_and_removed(store):
    for name in "abc":
        put(store, name, [failure(f"{name}1")])
    ab, bc = link("a1", "b1")._replace(score=0.75, firm=True, why=AWKWARD), link("b1", "c1")
    change(store, "put_links", [ab._replace(status="suggested"), bc])
    change(store, "put_links", [ab])
    assert sorted(get(store, "links")) == sorted(get(store, "links_at", ["a1", "b1"])) == [ab, bc]
    assert get(store, "links", [bc.id, "none"]) == get(store, "links_at", ["c1"]) == [bc]
    assert (get(store, "links_between", "a", "b"), get(store, "links_between", "b", "a")) == ([ab], [])
    assert get(store, "edges", "SAME_AS", sources=["a1"]) == get(store, "links", []) == []
    change(store, "delete_links", [ab.id])
    assert get(store, "links") == [bc]


def test_a_link_survives_the_deletion_of_its_ends(store):
    put(store, "a", [failure("a1")])
    put(store, "b", [failure("b1")])
    change(store, "put_links", links := [link("a1", "b1"), link("a1", "b9", "suspect")])
    put(store, "a", [failure("a1")])
    change(store, "delete_document", "b")
    assert sorted(get(store, "links_between", "a", "b")) == links
    assert list(get(store, "nodes", ["a1", "b1", "b9"])) == ["a1"]
    put(store, "b", [failure("b1")])
    assert get(store, "reach", ["b1"], ["linked"], down=True).links == links[:1]


def test_reach_follows_one_direction_and_the_given_statuses_and_handles_cycles(store):
    chain = [Edge("LEADS_TO", *pair) for pair in (("a1", "a2"), ("a2", "a1"), ("a3", "a2"))]
    top = Edge("LEADS_TO", "b1", "b2", 10)
    put(store, "a", [failure(f"a{n}") for n in (1, 2, 3, 4)], [*chain, Edge("FAILS", "a1", "a4")])
    put(store, "b", [failure("b1"), failure("b2")], [top])
    change(store, "put_links", [maybe := link("a2", "b1", "suggested"), link("a4", "b1", "rejected")])

    def reach(*arguments, **options):
        return [sorted(part) for part in get(store, "reach", *arguments, **options)]

    assert reach(["a1"], ["linked"]) == [chain[:2], []]
    assert reach(["a1", "a2"], ["linked", "suggested"]) == [[*chain[:2], top], [maybe]]
    assert reach(["b2"], ["suggested"], down=True) == [[*chain, top], [maybe]]
    assert reach(["b2", "none"], []) == [[], []]


@pytest.mark.parametrize(("start", "down"), [("a0x", False), ("a60x", True)])
def test_reach_does_not_enumerate_paths(store, start, down):
    """There are 2^60 paths here, so enumerating them would never finish."""
    edges = [Edge("LEADS_TO", f"a{n}{low}", f"a{n + 1}{high}") for n in range(60) for low in "xy" for high in "xy"]
    put(store, "a", [failure(f"a{n}{side}") for n in range(61) for side in "xy"], edges)
    assert len(get(store, "reach", [start], ["linked"], down=down).edges) == 238


def test_entries_store_any_json_in_order_of_name(store):
    value = {"b": [1, 2.0, None, {"c": AWKWARD}], "a": False}
    change(store, "put_entries", "waivers", {"z": value, AWKWARD: 0, "gone": 1})
    change(store, "put_entries", "decisions", {"z": "other"})
    change(store, "put_entries", "waivers", {"gone": None, "never": None})
    assert repr(get(store, "entries", "waivers")) == repr({AWKWARD: 0, "z": value})
    assert get(store, "entries", "waivers", ["z", "gone"]) == {"z": value}
    assert get(store, "collections") == ["decisions", "waivers"]
    change(store, "put_entries", "decisions", {"z": None})
    assert get(store, "collections") == ["waivers"]


def test_more_rows_than_one_batch_are_all_kept(store):
    change(store, "put_entries", "many", many := {f"{number:04}": number for number in range(4001)})
    assert get(store, "entries", "many") == many


def test_nested_calls_join_the_transaction_and_are_undone_with_it(store):
    put(store, "a")

    def work():
        put(store, "b")
        assert store.exists()
        assert ids(get(store, "documents")) == ["a", "b"]
        raise KeyboardInterrupt

    for outer in (store.write, store.read):
        with pytest.raises(KeyboardInterrupt):
            outer(work)
        assert ids(get(store, "documents")) == ["a"]
    store.read(lambda: put(store, "c"))
    assert ids(get(store, "documents")) == ["a", "c"]


def test_writers_run_one_at_a_time_and_a_reader_never_sees_half_a_write(store, address):
    names, done = [str(number) for number in range(50)], threading.Event()
    change(store, "put_entries", "count", dict.fromkeys(names, 0))

    def count():
        with closing(open_store(address)) as own:
            for _ in range(15):
                own.write(lambda: own.put_entries("count", dict.fromkeys(names, own.entries("count")["0"] + 1)))

    def look():
        assert len({*store.entries("count").values(), *store.entries("count", ["49"]).values()}) == 1

    def watch():
        while not done.is_set():
            store.read(look)

    with ThreadPoolExecutor(3) as pool:
        watcher, writers = pool.submit(watch), [pool.submit(count) for _ in range(2)]
        errors = [each.exception() for each in writers]
        done.set()
        watcher.result()
    assert errors == [None, None]
    assert get(store, "entries", "count") == dict.fromkeys(names, 30)


def test_a_read_is_consistent_when_another_connection_commits(store, address):
    put(store, "a")
    seen = []
    with closing(open_store(address)) as other:

        def work():
            before = store.digests()
            if not other.read(lambda: other.documents(["b"])):
                put(other, "b")
            seen.append(store.digests() == before)

        store.read(work)
    assert seen == [True]


def test_a_reader_neither_waits_for_nor_sees_an_unfinished_write(store, address):
    put(store, "a")
    with closing(open_store(address)) as other:
        assert store.write(lambda: (put(store, "b"), get(other, "digests")))[1] == [("a", "a1")]
