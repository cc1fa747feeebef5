"""An incremental update recomputes only what changed, and gives the same result as a full rebuild."""

import contextlib
import random

import pytest
from worksheets import PAWL, csv_text, titled

import fmeagraph
from fmeagraph.demo import WORKSHEETS
from fmeagraph.linking import linker
from fmeagraph.linking import updates as relinking
from fmeagraph.linking.link_counts import total_counts
from fmeagraph.linking.linker import Linker
from fmeagraph.model.graph import SHARED
from fmeagraph.store import open_store
from fmeagraph.structure import updates as structure_updates
from fmeagraph.workflows.rebuild import update_derived_data
from fmeagraph.workflows.state import DERIVED, STATE

# Few words, so that they collide.
ITEMS = ["Door", "Latch", "Pawl", "Housing", "Hinge pin"]
MACHINES = ["Press P-12", "Oven V-3"]
STEPS = ["Stamp blank", "Harden tooth", "Rivet", "Final test"]
FAILURES = ["Cracked", "Pin shears", "Pin sheared off", "Door opens", "Door comes open", "Spring too weak"]
CELLS = {
    **dict.fromkeys(("item", "from_item", "to_item"), ITEMS),
    **dict.fromkeys(("mode", "effect", "cause", "problem"), FAILURES),
    **dict.fromkeys(("severity", "occurrence"), ("2", "5", "9")),
    "step": STEPS,
    "step_number": ["10", "20", "30"],
    "machine": MACHINES,
    "level": ["1", "2", "3"],
    "item_number": ["", "", "P-100", "P-200"],
}
CHAIN = ["mode", "effect", "cause", "severity", "occurrence"]
FORMS = [
    *[("design", ["item", *CHAIN])] * 3,
    ("process", ["step_number", "step", *CHAIN]),
    ("process", ["step_number", "step", "item", "machine", *CHAIN]),
    ("machinery", CHAIN),
    ("hazard", ["item", *CHAIN]),
    ("flow", ["step_number", "step", "machine"]),
    ("flow", ["step_number", "step", "item"]),
    *[("bom", ["level", "item_number", "item"])] * 2,
    ("interfaces", ["from_item", "to_item"]),
    ("lessons", ["item", "problem"]),
]


def derived(store):
    entries = {name: store.entries(name) for name in store.collections() if name.startswith(DERIVED)}
    entries.pop("derived: stamp", None)
    return entries | {
        "links": sorted(store.links()),
        "link counts": total_counts(store),
        "items": [*map(sorted, store.graph(SHARED))],
    }


def assert_as_rebuilt(repo):
    repo.backup("copy.db", force=True)
    with contextlib.closing(open_store("copy.db")) as store:
        kept = store.read(lambda: derived(store))
        store.write(lambda: store.put_entries(STATE, {"derivation": None}))
        store.write(lambda: update_derived_data(store))
        assert kept == store.read(lambda: derived(store))


def add_document(repo, pick):
    kind, fields = pick(FORMS)
    subject = pick(MACHINES if kind == "machinery" else [*ITEMS, ""])
    title = [["Item:", subject, "Part Number:", pick(CELLS["item_number"]), "Programme:", pick(["", "C5", "B2"])]]
    rows = [[pick(CELLS[name]) for name in fields] for _ in range(pick([2, 3, 5]))]
    text = csv_text([*([] if kind == "bom" else title), [name.replace("_", " ") for name in fields], *rows])
    columns = dict(zip(fields, "ABCDEFGHI", strict=False))
    repo.import_data(f"sheet{pick(range(14))}.csv", text.encode(), kind=kind, columns=columns, edits="drop")


def change_cell(repo, pick):
    document = pick(repo.documents()).id
    with contextlib.closing(open_store("fmeagraph.db")) as store:
        record = pick(list(store.read(lambda: store.records(document)).values()))
    name = pick(sorted(CELLS.keys() & record.fields.keys()))
    repo.change_rows(document, record.row, {name: pick(CELLS[name])})


def change_title(repo, pick):
    repo.change_header(pick(repo.documents()).id, pick([{"subject": pick(ITEMS)}, {"programme": pick(["C5", "B2"])}]))


def remove_document(repo, pick):
    repo.remove(pick(repo.documents()).id)


def decide_link(repo, pick):
    pick([repo.accept_links, repo.reject_links])(pick(repo.links()).id)


def add_link(repo, pick):
    repo.add_link(pick(repo.rows()).ids.mode or "", pick(repo.rows()).ids.cause or "")


def place_item(repo, pick):
    one, other = (pick(repo.items()).id for _ in range(2))
    pick([repo.set_parent, repo.merge_items, lambda item, _: repo.reset_item(item)])(one, other)


def place_document(repo, pick):
    repo.place_document(*(pick(repo.documents()).id for _ in range(2)), under=pick([True, False, None]))


def undo(repo, _):
    repo.undo_answer()


ANSWERS = [decide_link, add_link, place_item, place_document, undo]
CHANGES = [*[add_document, change_cell] * 3, change_title, remove_document, *ANSWERS]


def change_at_random(repo, pick, changes):
    """Make the changes and return how many succeeded. Some are refused, and some have nothing to pick from."""
    made = 0
    for change in changes:
        with contextlib.suppress(fmeagraph.FmeaGraphError, StopIteration):
            change(repo, pick)
            made += 1
        if repo.exists():
            assert_as_rebuilt(repo)
    return made


def picker(seed):
    chance = random.Random(seed)
    return lambda things: next(iter(chance.sample(things, len(things))))


@pytest.mark.parametrize("seed", range(6))
def test_any_sequence_of_changes_gives_the_same_result_as_a_rebuild(repo, seed):
    pick = picker(seed)
    assert change_at_random(repo, pick, [add_document] * 8 + [pick(CHANGES) for _ in range(26)]) > 20


def test_changes_to_the_demo_give_the_same_result_as_a_rebuild(repo):
    repo.import_files(WORKSHEETS)
    changes = [decide_link, change_cell, place_item, remove_document, change_title, remove_document]
    assert change_at_random(repo, picker(1), changes) > 3


def test_an_import_scores_only_the_documents_that_it_touches(door, load, monkeypatch):
    scored, proposals = [], Linker.proposals
    monkeypatch.setattr(
        Linker, "proposals", lambda self, lower, *rest: scored.append(lower) or proposals(self, lower, *rest)
    )
    (hinge,) = load(hinge=titled("Hinge", "Hinge | Worn hinge bush | Squeaks | 4"))
    assert scored == [hinge.document]


def test_an_edit_that_cannot_affect_links_scores_nothing(door, monkeypatch):
    monkeypatch.setattr(linker, "DocumentFailures", lambda *_: pytest.fail("A document was scored again."))
    monkeypatch.setattr(relinking, "compute_structure", lambda _: pytest.fail("The items were matched again."))
    door.change_rows("pawl.csv", 4, {"occurrence": 9, "action": "Harden the tooth"})
    assert door.trace("Tooth too soft").severity == 10


def test_a_rewording_is_linked_without_matching_the_items_again(door, monkeypatch):
    monkeypatch.setattr(relinking, "compute_structure", lambda _: pytest.fail("The items were matched again."))
    door.change_rows("pawl.csv", 4, {"mode": "Rattles", "effect": "Noise"})
    assert door.trace("Tooth too soft").severity == 6


def test_a_new_fmea_is_related_without_relating_the_others_again(door, load, monkeypatch):
    chosen, relations = [], structure_updates.Relations
    monkeypatch.setattr(structure_updates, "Relations", lambda *given: chosen.append(given[-1]) or relations(*given))
    (spring,) = load(spring=PAWL.replace("Pawl", "Spring"))
    assert chosen == [{spring.document}]
