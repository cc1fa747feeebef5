"""How findings are reported: summaries, waivers and disabled rules."""

from pathlib import Path

from worksheets import titled

from tests.audit.clean_fmea import SECOND, fmea, one


def test_many_findings_are_summarised(load, run):
    load(a=titled("Pawl", "\n".join(f"Pawl | Mode {n} | Opens | 9 | Operator error | 3 | 3" for n in range(200))))
    printed = run("audit", status=1).stdout
    assert "ERROR  high-risk-without-action  (200)" in printed
    assert len(printed.splitlines()) < 40
    assert len(run("audit", "--rule", "vague-cause", "--json").json) == 1


def test_a_waiver_survives_a_reimport_and_expires_when_the_ratings_change(repo, load, run):
    load(**one({"S": "9", "Action": ""}))
    (finding,) = repo.audit()
    run("finding", "waive", finding.id, "--reason", "Second latch holds")
    load(a=fmea(SECOND | {"Effect": "Noise"}, {"S": "9", "Action": ""}))
    assert run("audit", "--waived", "--json").json[0]["waived"].startswith("Second latch holds (quality engineer")
    load(**one({"S": "10", "Action": ""}))
    run("audit", status=1)
    assert "nothing was changed" in run("finding", "waive", finding.id, "--reason", "Again", status=2).stderr


def test_a_rule_can_be_switched_off_and_on(load, run):
    load(**one({"RPN": "70"}))
    run("rule", "off", "stated-rpn-wrong")
    run("audit")
    run("rule", "on", "stated-rpn-wrong")
    run("audit", status=1)
    assert "stated-rpn-wrong" in run("rule", "off", "stated-rpn", status=2).stderr


def test_an_audit_lists_what_was_waived_and_what_was_not_checked(repo, load, run):
    load(**one({"S": "9", "Action": ""}))
    repo.waive_findings(repo.audit()[0].id, "Second latch holds")
    repo.switch_rule("cycle", False)
    assert run("audit").stdout.splitlines() == [
        "No findings.", "Not shown: 1 waived finding. To show them, add --waived.", "Not checked, because these rules are switched off: cycle.",
    ]  # fmt: skip
    assert "1 waived finding." in run("audit", "--waived").stdout
    assert "switched off: cycle" in run("audit", "--json").stderr


def test_a_report_lists_what_was_waived_and_what_was_not_checked(door, run):
    door.waive_findings(door.audit()[0].id, "A second latch holds the door")
    door.switch_rule("team-of-one", False)
    run("report", "--to", "report.html")
    page = Path("report.html").read_text(encoding="utf-8")
    assert [
        text for text in ("and 1 waived", "A second latch holds", "switched off: Team of one") if text not in page
    ] == []
