"""The content of pages, checked without a browser."""

from worksheets import HEAD


def test_nothing_to_check_is_not_shown_as_no_gap(door, client):
    assert "Nothing was checked" in client.get("/panels/gaps").text
    assert "No special characteristics to check" in client.get("/api/v1/report").text


def test_the_top_risks_follow_an_edit(door, client):
    assert "S&nbsp;6" in client.get("/panels/risks").text
    door.change_rows("Pawl", 4, {"severity": 7})
    assert [f"S&nbsp;{rating}" in client.get("/panels/risks").text for rating in (6, 7, 9)] == [False, True, True]


def test_a_forecast_rating_does_not_hide_a_top_risk(door, client):
    door.change_rows("Door", 4, {"occurrence": 8})
    door.add_action("Door", 4, "Add a second latch")
    door.update_action("Door", 4, occurrence=1)
    assert "1 chain of high priority" in client.get("/panels/risks").text
    door.update_action("Door", 4, taken="Second latch released")
    assert "0 chains of high priority" in client.get("/panels/risks").text


def test_the_audit_page_lists_what_it_leaves_out(door, client):
    door.waive_findings(door.audit()[0].id, "A second latch holds")
    door.switch_rule("cycle", False)
    page = client.get("/audit").text
    assert "Show waived findings (1)" in page
    assert "Not checked, because these rules are switched off: Cycle." in page
    assert page.count("Fill in the title block.") == 1


def test_the_risks_page_counts_unrated_chains_and_offers_only_orders_that_apply(repo, load, client):
    (made,) = load(a=f"{HEAD}\nPawl | Shears | Lets go | 4 | Too soft | 2 | 3\nSpring | Sags | Rattles | | Too hot | |")
    repo.change_header(made.document, {"scale": "1-5"})
    page = client.get(f"/documents/{made.document}/risks").text
    assert ("1 chain is missing a rating" in page, 'value="rpn"' in page, 'value="ap"' in page) == (True, True, False)


def test_a_flow_shows_a_class_that_only_a_later_row_gives(load, client):
    rows = "Harden | 50 HRC | Soft | Cold oven |\nHarden | 50 HRC | Brittle | No temper | CC"
    (made,) = load(a=f"Process Step | Requirement | Failure Mode | Cause | Class\n{rows}")
    assert ">CC<" in client.get(f"/documents/{made.document}/diagram").text


def test_no_address_of_a_page_gives_a_server_error(door, client):
    odds = ["-1", "0", "9" * 30, "nan", "-", "%00", "%ff", "a:b", "%22'", "1e999", "%20"]
    own = f"/documents/{door.history('Pawl')[0].document}"
    door.change_rows("Pawl", 4, {"severity": 7})
    pages = {
        own: "layout q sort page row", f"{own}/risks": "by page hours", f"{own}/history": "before after page", "/trace": "start",
        "/similar": "q like kind item role", "/coverage": "document page", "/audit": "document rule", "/links": "status",
        "/review": "document at skip singly", "/map": "page", "/map/imported": "document", "/candidates": "failure down",
    }  # fmt: skip
    addresses = [f"{path}?{name}={odd}" for path, names in pages.items() for name in names.split() for odd in odds]
    addresses += [f"/{kind}/{odd}" for kind in ("items", "documents") for odd in odds]
    assert [each for each in addresses if client.get(each).status_code >= 500] == []
