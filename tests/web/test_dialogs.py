"""Each button and dialog that changes something, in a real browser."""

import pytest
from playwright.sync_api import expect

HAZARDS = "Hazard Analysis\nHazard | Cause | Effect | S | O\nFinger trapped | Door closes by itself | Injury | 8 | 3"


@pytest.fixture
def use(page):
    """Presses a button, fills in its dialog if it has one, and waits for the page that follows."""
    page.on("dialog", lambda asked: asked.accept())

    def use(button, within="main", **fields):
        if (more := page.locator(".menu", has_text=button)).count():
            more.locator("summary").click()
        with page.expect_navigation():
            page.locator(within).get_by_role("button", name=button).first.click()
            for name, text in fields.items():
                page.locator(f"dialog[open] [name='{name}']").fill(text)
            if fields:
                page.locator("dialog[open] .primary").click()

    return use


def address(repo, name, tab=""):
    return f"/documents/{repo.history(name)[0].document}{tab}"


def test_a_new_document_is_edited_copied_restored_and_removed(page, repo, use):
    page.goto("/documents")
    use("New document", subject="Hinge")
    page.get_by_role("button", name="Add a row").click()
    for name, text in {"item": "Hinge", "mode": "Sags", "effect": "Door rubs", "severity": "4"}.items():
        page.locator(f"#row [name='cells.{name}']").fill(text)
    page.keyboard.press("Enter")
    expect(page.locator("#revision")).to_have_text("revision 2")
    use("Edit the title block", **{"fields.programme": "V4"})
    expect(page.locator(".title-block")).to_contain_text("V4")
    use("Create a copy", subject="Tailgate hinge")

    (source,) = [each.id for each in repo.documents() if each.header["subject"] == "Hinge"]
    repo.change_rows(source, 1, {"severity": 6})
    with page.expect_navigation():
        page.get_by_role("link", name="Suggestions").click()
    use("Apply")
    assert [each.severity for each in repo.rows()] == [6, 6]

    page.goto(f"/documents/{source}/history")
    use("Restore")
    use("Release")
    assert (repo.rows(source)[0].severity, repo.history(source)[-1].released_by) == (4, "quality engineer")
    page.goto(address(repo, "Tailgate hinge"))
    use("Remove the document")
    assert [each.id for each in repo.documents()] == [source]


def test_actions_drafts_hazards_and_findings(page, door, load, use):
    load(hazards=HAZARDS)
    page.goto(address(door, "Pawl"))
    page.locator("tbody th").click()
    use("Recommend an action", text="Temper twice", target_date="2031-03-31")
    assert [(each.text, each.target_date) for each in door.actions("Pawl")] == [("Temper twice", "2031-03-31")]

    door.change_rows("Pawl", 4, {"detection_control": "Pull test"})
    use("Draft a verification plan")
    expect(page.locator("tr.draft")).to_contain_text("Pull test")

    page.goto(address(door, "hazards", "/risks"))
    use("Close", evidence="The closer was taken out")
    assert door.hazards()[0].closed == "eliminated"

    page.goto("/audit?rule=severity-below-end-effect")
    use("Waive", reason="A second latch holds")
    assert len([each for each in door.audit(waived=True) if each.waived]) == 1
    page.locator("summary", has_text="rules").click()
    use("Switch off")
    assert len([each for each in door.rules() if not each.on]) == 1


def test_items_links_lessons_and_settings(page, door, use, tmp_path):
    page.goto(f"/items/{door.show('Spring').id}")
    use("Set its parent", parent="Hinge")
    assert door.show("Spring").parents == ("Hinge",)

    page.goto("/links")
    use("Add a link", lower="Tooth too soft", upper="Occupant falls out")
    assert [each.lower.text for each in door.links() if each.by == "person"] == ["Tooth too soft"]

    page.goto("/lessons")
    use("Add a lesson", problem="Teeth broke in frost", fix="Temper twice", item="Pawl")
    use("Tie to a failure", failure="Tooth too soft")
    assert [each.text for each in door.lessons()[0].failures] == ["Tooth too soft"]

    (symbols := tmp_path / "ours.toml").write_text('[classes.vital]\nrank = 1\nsymbols = ["V"]')
    page.goto("/downloads")
    page.locator("tr", has_text="Symbols").get_by_role("button").click()
    page.set_input_files("dialog[open] input", symbols)
    with page.expect_navigation():
        page.locator("dialog[open] .primary").click()
    assert [each.name for each in door.settings() if each.source] == ["symbols"]


def test_a_hazard_is_reduced_to_a_probability_in_a_dialog_that_names_it(page, repo, load):
    load(hazards=HAZARDS.replace("| 3", "| 0.1"))
    page.goto(address(repo, "hazards", "/risks"))
    page.get_by_role("button", name="Close…").click()
    expect(page.locator("dialog[open] .about")).to_have_text("Finger trapped")
    page.get_by_label("How").select_option("reduced")
    page.get_by_label("Reduced occurrence").fill("0.01")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("dialog[open] .error")).to_have_text("Give the evidence: how that was verified.")
    page.errors.clear()  # The browser logs the failed request.
    page.get_by_label("Evidence").fill("Probe test")
    with page.expect_navigation():
        page.get_by_role("button", name="Save").click()
    assert repo.hazards()[0].closed == "reduced"


def test_the_rating_dialog_shows_the_failure(page, door):
    page.goto(address(door, "Pawl"))
    page.get_by_role("gridcell", name="4", exact=True).dblclick()
    expect(page.locator("#cell .about")).to_have_text("Tooth too soft → Pawl tooth shears")
