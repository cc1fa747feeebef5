"""Complete user tasks, in a real browser."""

import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect
from worksheets import BOM, DOOR, HEAD, LATCH, grid, titled, write_xlsx

from fmeagraph.demo import WORKSHEETS

expect.set_options(timeout=30_000)

PAWL = titled(
    "Pawl",
    "Pawl | Tooth of the pawl shears | Pawl is useless | 6 | Tooth too soft | 4 | 5 | CC | Tooth hardness 50-54 HRC",
    head="Item | Failure Mode | Effect | S | Zork | O | D | Class | Requirement",
)
HARDENING = titled(
    "Pawl",
    "10 | Harden | Quench missed | 9 | | Tooth hardness 50-54 HRC | Recipe lock",
    kind="Process",
    head="Op No. | Process Step | Failure Mode | S | Class | Requirement | Prevention",
)
TWO_CAUSES = f"{HEAD}\nPawl | Shears | Lets go | 6 | Too soft | 4 | 5\nPawl | Shears | Lets go | 6 | Too thin | 2 | 5\nSpring | Sags | Rattles | 3 | Too hot | 7 | 2"


def cell(page, field, row=0):
    fields = page.locator("thead tr:last-child th").evaluate_all("all => all.map(each => each.dataset.field)")
    return page.locator(".sheet tbody tr").nth(row).locator("> *").nth(fields.index(field))


def edit(page, field, text, row=0):
    page.wait_for_load_state()
    cell(page, field, row).dblclick(position={"x": 4, "y": 4})
    page.keyboard.type(text)
    page.keyboard.press("Enter")


def go(page, name):
    with page.expect_navigation():
        page.get_by_role("navigation", name="Main").get_by_role("link", name=name, exact=True).click()


def open_worksheet(page, repo, name):
    page.goto(f"/documents/{repo.history(name)[0].document}")


def drawn(page, what):
    page.wait_for_selector(".picture img[src]", state="attached")
    return json.loads(page.locator(".picture").get_attribute("data-picture"))[what]


def click_box(page, words):
    (box,) = [each for each in drawn(page, "nodes") if words == each["text"]]
    at = page.evaluate(
        "box => document.querySelector('.picture').network.canvasToDOM(box)", {"x": box["x"], "y": box["y"]}
    )
    page.locator(".picture canvas").click(position=at)


def test_from_dropped_files_to_a_closed_gap(page, write):
    page.goto("/")
    sheets = {"bom": BOM, "door": DOOR, "latch": LATCH, "pawl": PAWL, "hardening": HARDENING}
    page.set_input_files("#drop input", [write(f"{name}.csv", text) for name, text in sheets.items()])
    expect(page.get_by_role("button", name="Import 5 files")).to_be_visible()
    assert not Path("fmeagraph.db").exists()

    pawl = page.locator(".file", has_text="pawl.csv")
    pawl.get_by_text("How the columns were read").click()
    pawl.get_by_label("E Zork").select_option("cause")
    expect(pawl.get_by_role("button", name="Reset E = Cause")).to_be_enabled()
    page.get_by_role("button", name="Import 5 files").click()
    page.get_by_role("link", name="See the results").click()
    expect(page.locator(".card", has_text="Coverage gaps")).to_contain_text("Unmarked")

    page.goto("/trace?start=Tooth too soft")
    expect(page.locator(".lead")).to_contain_text("S 6")
    page.get_by_label("Follow suggested links").check()
    expect(page.locator(".lead")).to_contain_text("S 10")
    expect(page.locator(".lead")).to_contain_text("1 depends on unconfirmed links")
    assert {each["dashes"] for each in drawn(page, "routes")} == {True, False}

    go(page, "Review")
    asked = ["Tooth of the pawl shears", "Pawl tooth shears", "Pawl is useless", "Latch lets go"]
    expect(page.locator("#asked h3")).to_have_text(asked)
    with page.expect_navigation():
        page.keyboard.press("a")
    expect(page.locator(".undo")).to_contain_text("accepted 2 links")

    page.keyboard.press("/")
    page.keyboard.type("Tooth too soft\n")
    expect(page.locator(".lead")).to_contain_text("S 10")
    boxes = {each["text"]: each["x"] for each in drawn(page, "nodes")}
    assert boxes["Tooth too soft"] < boxes["Latch lets go"] < boxes["Occupant falls out"]

    click_box(page, "Occupant falls out")
    expect(page.locator("tr.marked")).to_contain_text("Door opens while driving")
    edit(page, "severity", "8")
    page.get_by_role("link", name="See the impact").click()
    expect(page.locator("tr", has_text="Tooth of the pawl shears")).to_contain_text("S 10 → S 8")
    page.goto("/trace?start=Tooth too soft")
    expect(page.locator(".lead")).to_contain_text("S 8")

    go(page, "Coverage")
    expect(page.locator("#passed")).to_have_text("0 of 1 pass")
    page.get_by_role("link", name="hardening.csv row 4").click()
    edit(page, "classification", "CC")
    expect(page.locator("#revision")).to_have_text("revision 2")
    go(page, "Coverage")
    expect(page.locator("#passed")).to_have_text("1 of 1 pass")
    page.get_by_role("button", name="Reject this match").click()
    expect(page.locator("#passed")).to_have_text("0 of 1 pass")
    page.get_by_role("button", name="Accept instead").click()
    expect(page.locator("#passed")).to_have_text("1 of 1 pass")


def test_a_refused_file_is_counted_at_the_top(page, write):
    page.goto("/import")
    page.set_input_files("#drop input", [write("door.csv", DOOR), write("notes.csv", "Milk | Eggs\nOne | Two")])
    page.get_by_role("button", name="Import 1 file").click()
    expect(page.locator("#batch")).to_contain_text("1 imported. See the results 1 refused")


def test_the_mode_stays_visible_when_a_row_is_scrolled(page, repo):
    repo.import_files(WORKSHEETS / "PFMEA Caliper Line.xlsx")
    open_worksheet(page, repo, "PFMEA")
    page.locator("tbody th").first.focus()
    page.keyboard.press("End")
    expect(cell(page, "step")).not_to_be_in_viewport()
    expect(cell(page, "mode")).to_be_in_viewport(ratio=0.95)


def test_an_ambiguous_column_is_resolved_with_a_button(page, repo, write):
    page.goto("/import")
    page.set_input_files(
        "#drop input",
        write("pawl.csv", "Item | Failure Mode | Severity | Cause | Severity\nPawl | Shears | 9 | Too soft | 4"),
    )
    page.get_by_role("button", name="C is Severity").click()
    page.get_by_role("button", name="Import 1 file").click()
    expect(page.get_by_text("1 imported")).to_be_visible()
    assert repo.rows()[0].severity == 9


def test_a_correction_applies_only_to_its_own_sheet(page, repo, tmp_path):
    sheets = {
        name: grid(f"{HEAD} | Zork\n{name} | Sags | Rubs | 4 | Worn | 2 | 3 | Grease it")
        for name in ("Pawl", "Hinge, o'side")
    }
    page.goto("/import")
    page.set_input_files("#drop input", write_xlsx(tmp_path / "door.xlsx", sheets))
    page.get_by_text("How the columns were read").nth(1).click()
    page.get_by_label("H Zork").nth(1).select_option("action")
    expect(page.get_by_role("button", name="Reset")).to_be_enabled()
    page.get_by_role("button", name="Import 1 file").click()
    expect(page.get_by_text("1 imported")).to_be_visible()
    assert {each.item: each.action for each in repo.rows()} == {"Pawl": None, "Hinge, o'side": "Grease it"}


def test_a_worksheet_is_edited_by_keyboard(page, repo, load):
    load(pawl=TWO_CAUSES)
    open_worksheet(page, repo, "pawl")
    cell(page, "effect").click()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Enter")
    expect(page.locator("#cell .help button")).to_have_count(10)
    page.keyboard.type("9\n")
    expect(page.locator("#revision")).to_have_text("revision 2")
    assert [each.severity for each in repo.rows()] == [9, 9, 3]
    expect(cell(page, "rpn")).to_have_text("180")

    for key in ("ArrowDown", "Home", "Enter", "Enter"):
        page.keyboard.press(key)
    page.locator("#row").get_by_label("Potential Failure Mode").press_sequentially("Spring sagging")
    expect(page.locator("#row .help")).to_contain_text("cause: Too hot")
    page.keyboard.press("Enter")
    expect(page.locator("#revision")).to_have_text("revision 3")
    assert [(each.item, each.mode) for each in repo.rows()][1:3] == [("Pawl", "Shears"), ("Pawl", "Spring sagging")]

    page.keyboard.press("Enter")
    page.get_by_role("button", name="Remove the row").click()
    expect(page.locator(".sheet tbody tr")).to_have_count(3)
    assert [each.mode for each in repo.rows()] == ["Shears", "Shears", "Sags"]


def test_sorting_and_filtering(page, repo, load):
    load(pawl=TWO_CAUSES)
    open_worksheet(page, repo, "pawl")
    page.get_by_role("link", name="O", exact=True).click()
    expect(page.locator("tbody th")).to_have_text(["4", "2", "3"])
    page.get_by_label("Filter the rows").fill("pawl THIN")
    page.keyboard.press("Enter")
    expect(page.locator("tbody th")).to_have_text(["3"])


def expect_conflicts(page, count):
    assert ["409" in each for each in page.errors] == [True] * count
    page.errors.clear()


def test_a_stale_edit_keeps_what_was_typed(page, repo, load):
    load(pawl=TWO_CAUSES)
    open_worksheet(page, repo, "pawl")
    repo.change_rows("pawl", 2, {"occurrence": 6})
    edit(page, "occurrence", "3")
    expect(page.locator("#cell .error")).to_contain_text("The cell now contains “6”")
    expect(page.locator("#cell textarea")).to_have_value("3")
    assert repo.rows()[0].occurrence == 6
    page.keyboard.press("Enter")
    expect(page.locator("#revision")).to_have_text("revision 3")
    assert repo.rows()[0].occurrence == 3
    expect_conflicts(page, 1)


def test_a_stale_edit_never_changes_a_different_row_with_the_same_number(page, repo, load):
    load(pawl=TWO_CAUSES)
    open_worksheet(page, repo, "pawl")
    load(pawl=TWO_CAUSES.replace("\n", "\nHinge | Squeaks | Noise | 2 | Dry | 5 | 5\n", 1))
    edit(page, "occurrence", "3")
    expect(page.locator("#cell .error")).to_contain_text("changed or moved")
    page.keyboard.press("Enter")
    page.keyboard.press("Escape")
    page.reload()
    assert [each.occurrence for each in repo.rows()] == [5, 4, 2, 7]
    expect_conflicts(page, 1)


def test_dialogs_waive_a_gap_and_complete_an_action(page, repo):
    page.goto("/")
    page.get_by_role("button", name="Load the demo").click()
    expect(page.get_by_role("link", name="6 gaps")).to_be_visible()
    go(page, "Coverage")
    page.locator("tr", has_text="Casting nodularity").get_by_role("button", name="Waive…").click()
    page.keyboard.type("The foundry controls it\n")
    expect(page.locator("#passed")).to_have_text("7 of 12 pass")

    page.goto("/actions?status=overdue")
    page.locator("tr", has_text="Cut insert life").get_by_role("button").click()
    page.locator("#action").get_by_label("Status").select_option("completed")
    page.get_by_label("Action taken").fill("Counter set to 400")
    page.get_by_label("Revised occurrence").fill("2")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("tr", has_text="Cut insert life")).to_have_count(0)
    (done,) = [each for each in repo.actions() if each.taken == "Counter set to 400"]
    assert (done.status, done.owner, done.revised_occurrence) == ("completed", "Process engineer", 2)


def test_a_viewer_signs_in_and_is_offered_no_change(page, door):
    door.add_user("auditor", "correct horse battery")
    open_worksheet(page, door, "Pawl")
    page.get_by_label("Name").fill("auditor")
    page.get_by_label("Password").fill("correct horse battery")
    page.keyboard.press("Enter")
    expect(page.locator(".sheet")).to_contain_text("Tooth too soft")
    page.wait_for_load_state()
    expect(page.locator("dialog, [data-api]")).to_have_count(0)
    page.get_by_role("button", name="Sign out").click()
    page.goto("/")
    expect(page.get_by_label("Password")).to_be_visible()


def every_page(repo):
    yield from (
        "/",
        "/documents",
        "/structure",
        "/import",
        "/trace",
        "/coverage",
        "/map",
        "/review",
        "/links",
        "/audit",
        "/actions",
        "/lessons",
        "/downloads",
        "/docs",
    )
    for each in {each.kind: each for each in repo.documents()}.values():
        drawable = each.kind in ("design", "process", "machinery", "flow", "p-diagram")
        tabs = [
            "",
            "/history",
            "/suggestions",
        ]
        if drawable:
            tabs.append("/diagram")
        if each.kind in ("design", "machinery", "hazard"):
            tabs.append("/risks")
        yield from (f"/documents/{each.id}{tab}" for tab in tabs)
    for each in repo.items()[:3]:
        yield f"/items/{each.id}"


def visit(page, address):
    assert page.goto(address).status == 200, address
    expect(page.locator("[aria-busy=true]")).to_have_count(0)
    if page.locator(".picture").count():
        assert drawn(page, "nodes")


def test_every_page_of_the_demo_opens(page, repo):
    repo.import_files(WORKSHEETS)
    for address in (*every_page(repo), "/trace?start=Front Caliper", "/similar?q=piston sticks"):
        visit(page, address)


def test_worksheet_text_is_never_markup(page, repo, load, write, run):
    def marked(text):
        return f"""{text} "'></script><u class=planted>x</u>"""

    def fmea(item, mode, effect, cause):
        cells = [
            marked(item),
            marked(mode),
            marked(effect),
            "9",
            marked(cause),
            "2",
            "3",
            "CC",
            *map(marked, ("Bore", "Hold", "Fix it", "Buyer", "Note")),
        ]
        return titled(
            marked(item),
            " | ".join(cells),
            head=f"{HEAD} | Class | Requirement | Function | Action | Owner | {marked('Zork')}",
        )

    lower = fmea("Latch", "Lets go", "Opens", "Worn")
    load(
        door=fmea("Door", "Opens", "Falls", "Lets go"),
        latch=lower,
        joins=f"From | To | Type\n{marked('Door')} | {marked('Latch')} | {marked('Bolt')}",
    )
    repo.add_lesson(marked("Opens"), marked("Fix"))
    repo.change_rows("Latch", 4, {"prevention": marked("Test")}, why=marked("Because"))
    start = repo.rows("Latch")[0].ids.mode
    run("trace", start, "--suggested", "--html", "trace.html")
    run("report", "--to", "report.html")
    standalone = [Path(name).resolve().as_uri() for name in ("trace.html", "report.html")]
    seen = 0
    for address in (
        *every_page(repo),
        "/similar?q=opens",
        f"/trace?start={marked('zz')}",
        *standalone,
        f"/trace?start={start}",
    ):
        visit(page, address)
        assert page.locator(".planted").count() == 0, address
        seen += "<u class=planted>" in page.locator("main").inner_text()
    assert seen >= 20
    box = drawn(page, "nodes")[0]
    at = page.evaluate(
        "box => document.querySelector('.picture').network.canvasToDOM(box)", {"x": box["x"], "y": box["y"]}
    )
    page.locator(".picture canvas").hover(position=at)
    expect(page.locator(".vis-tooltip")).to_contain_text("<u class=planted>")
    page.goto("/import")
    page.set_input_files("#drop input", write("again.csv", lower))
    expect(page.locator(".columns")).to_contain_text("<u class=planted>")
    assert page.locator(".planted").count() == 0


def test_a_large_diagram_hides_boxes_and_counts_them(page, load):
    load(pawl=HEAD + "".join(f"\nPawl | Shears | Lets go | 9 | Cause {number} | 2 | 3" for number in range(100)))
    page.goto("/trace?start=Shears")
    expect(page.locator(".picture")).to_contain_text("42 more boxes are hidden")
    labels = [each["text"] + each["verdict"] for each in drawn(page, "nodes")]
    assert (len(labels), sum("+42 hidden" in each for each in labels), sum("Lets go" in each for each in labels)) == (
        60,
        1,
        1,
    )


@pytest.mark.parametrize("command", [("trace", "Tooth too soft", "--html"), ("report", "--to")])
def test_a_standalone_page_needs_nothing_else(page, door, run, command):
    run(*command, "page.html")
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    visit(page, Path("page.html").resolve().as_uri())
    expect(page.locator("main")).to_contain_text("Pawl tooth shears")
    assert len([each for each in requests if not each.startswith("data:")]) == 1
    assert page.locator("a").count() == 0
    assert 1 <= len(re.findall(rb"/Type\s*/Page\b", page.pdf())) <= 6
