"""The map, the review, candidates and likely paths, in a real browser."""

import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.cli.wiper import FOLDER, KILN, MACHINE_CAUSE, VEHICLE_EFFECT, answered, reject_guesses

expect.set_options(timeout=30_000)


@pytest.fixture
def wiper(repo, load):
    load(**FOLDER)
    return repo


def press(page, key):
    with page.expect_navigation():
        page.keyboard.press(key)


def click(page, name, within="main"):
    with page.expect_navigation():
        page.locator(within).get_by_role("button", name=name).first.click()


def test_from_untidy_files_to_the_vehicle_with_no_item_command(page, repo, write):
    page.goto("/")
    page.set_input_files("#drop input", [write(f"{name}.csv", text) for name, text in FOLDER.items()])
    page.get_by_role("button", name="Import 4 files").click()
    expect(page.locator("#map li")).to_contain_text(["system.csv", "motor.csv", "line.csv", "press.csv"])

    page.goto(f"/trace?start={MACHINE_CAUSE}")
    expect(page.locator(".lead")).not_to_contain_text("S 9")
    expect(page.locator("#up .tree")).not_to_contain_text(VEHICLE_EFFECT)
    expect(page.locator("#up .likely article").first).to_contain_text(f"{VEHICLE_EFFECT} Would be S 9")
    picture = json.loads(page.locator(".picture").get_attribute("data-picture"))
    assert [(e["look"], e["verdict"]) for e in picture["nodes"] if e["text"] == VEHICLE_EFFECT] == [
        ("likely", "would be S 9")
    ]
    assert any(each["dashes"] for each in picture["routes"])

    click(page, "Confirm th", "#up .likely")
    expect(page.locator(".lead")).to_contain_text("Propagated severity S 9")
    expect(page.locator("#up .tree")).to_contain_text(VEHICLE_EFFECT)
    click(page, "Undo", "#notice")
    assert answered(repo) == set()


def test_a_folder_is_reviewed_by_keyboard_documents_first(page, wiper):
    page.goto("/")
    page.get_by_role("link", name="Confirm the map of documents").click()
    expect(page.locator("#asked")).to_contain_text(re.compile(r"(Is|Does) the \w+ in \"\w+\.csv\""))
    page.wait_for_load_state()
    for _ in range(40):
        if not page.locator("#asked").count():
            break
        press(page, "y")
    expect(page.locator(".empty")).to_contain_text("Nothing is waiting")
    assert wiper.trace(MACHINE_CAUSE).severity == 9


def test_near_certain_links_are_accepted_together_and_can_be_undone(page, wiper):
    sure = {link.id for link in wiper.review_pairs()[0].links if link.near_certain}
    page.goto("/review")
    press(page, "p")
    expect(page.locator("#asked .sides")).to_have_count(len(sure))
    press(page, "a")
    assert answered(wiper) == sure
    expect(page.locator(".undo")).to_contain_text(f"Undo: you accepted {len(sure)} links")
    press(page, "u")
    assert answered(wiper) == set()

    press(page, "n")
    expect(page.locator("#asked .sides")).to_have_count(1)
    first = page.locator("#asked .sides").inner_text()
    press(page, "s")
    assert page.locator("#asked .sides").inner_text() != first
    press(page, "b")
    assert page.locator("#asked .sides").inner_text() == first
    assert answered(wiper, "rejected") == set()
    press(page, "r")
    assert len(answered(wiper, "rejected")) == 1


def test_an_unplaced_document_is_placed_with_a_picker(page, wiper, load):
    load(kiln=KILN)
    reject_guesses(wiper, "kiln.csv")
    page.goto("/map")
    page.locator("#unplaced").get_by_role("button", name="Place it").click()
    page.get_by_label("is under").select_option(label="Line 2 final assy (line.csv)")
    click(page, "Place", "dialog")
    kiln = page.locator("#placed li", has_text="kiln.csv")
    expect(kiln).to_contain_text("Confirmed")
    click(page, "Remove this answer", "#placed")
    expect(page.locator("main .tag", has_text="Confirmed")).to_have_count(0)


def test_a_candidate_is_accepted_from_a_failures_page(page, wiper):
    page.goto("/trace?start=Connector latch breaks")
    page.get_by_role("link", name="Link candidates").click()
    page.wait_for_load_state()
    click(page, "Same failure")
    expect(page.locator(".question").first).to_contain_text("Linked")
    assert len(answered(wiper)) == 1


def test_a_standalone_trace_has_the_likely_path_with_its_command(page, wiper, run):
    run("trace", "Armature shaft seized in bearing", "--html", "trace.html")
    page.goto(Path("trace.html").resolve().as_uri())
    expect(page.locator(".likely").first).to_contain_text(VEHICLE_EFFECT)
    expect(page.locator(".likely").last).to_contain_text(MACHINE_CAUSE)
    expect(page.locator(".likely code").first).to_contain_text("fmeagraph link accept")
    expect(page.locator(".likely :is(a, button)")).to_have_count(0)


def addresses(repo):
    start = repo.rows("motor.csv")[0].ids.mode
    imported = f"/map/imported?document={repo.documents()[0].id}"
    return [
        "/map",
        imported,
        "/review",
        "/review?skip=documents",
        f"/trace?start={start}",
        f"/candidates?failure={start}",
    ]


def test_a_viewer_sees_no_button_that_changes_anything(wiper, load, client_of):
    load(kiln=KILN)
    wiper.add_user("auditor", "a long password")
    client = client_of()
    client.post("/sign-in", data={"name": "auditor", "password": "a long password"})
    for address in addresses(wiper):
        answer = client.get(address)
        assert answer.status_code == 200
        assert not re.search("data-api|data-open", answer.text), address


def test_user_text_is_escaped(repo, load, client):
    planted = {name: re.sub("(motor|cpl)", r"\1 <u class=planted>", text) for name, text in FOLDER.items()}
    load(**planted)
    repo.reject_links(next(link.id for link in repo.pending_links() if "planted" in link.lower.text))
    pages = [client.get(address).text for address in addresses(repo)]
    assert not any("<u class" in each for each in pages)
    assert sum("&lt;u class" in each for each in pages) >= 5


def test_the_pages_fit_a_phone(page, wiper):
    page.set_viewport_size({"width": 420, "height": 800})
    for address in addresses(wiper):
        page.goto(address)
        assert page.evaluate("document.documentElement.scrollWidth") <= 420, address


def test_coverage_warns_that_nothing_was_checked(wiper, client):
    assert "Nothing was checked. This is not a pass." in client.get("/coverage").text
