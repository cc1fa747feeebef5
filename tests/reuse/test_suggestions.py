"""Suggestions from similar items and steps."""

from worksheets import titled

from tests.reuse.rear_piston import HEADINGS, REAR_PISTON


def test_suggest_offers_what_a_similar_item_has_and_this_one_lacks(repo, load):
    load(
        old=titled("Rear caliper", REAR_PISTON, head=HEADINGS),
        new=titled("Front caliper", "Piston | Seized in its bore | Drag | 8 | Plating corrodes | 5 | 5"),
        lessons="Part | Problem | Fix\nPiston | Overheats on passes | Use phenolic\nPiston | Seizes in bore | Grease it",
    )
    found = repo.suggest("new")
    assert [(each.type, each.text, each.under, each.source.file, each.source.row) for each in found] == [
        ("lesson", "Overheats on passes", None, "lessons.csv", 2),
        ("mode", "Cracks", None, "old.csv", 6),
        ("cause", "Bore too small", "Seized in its bore", "old.csv", 5),
        ("action", "Twin-lip boot", "Plating corrodes", "old.csv", 4),
        ("control", "Salt spray test", "Plating corrodes", "old.csv", 4),
    ]
    action = found[3]
    assert (action.occurrence, action.detection, action.revised_occurrence, action.revised_detection) == (6, 7, 2, 3)


def test_suggest_compares_steps_with_steps(repo, load):
    load(
        a="Step | Failure Mode | Effect\nTighten cover bolts | Torque too low | Leak\nPaint | Runs | Rework",
        b="Step | Failure Mode | Effect\nTighten screws | Torque too high | Stripped",
    )
    assert [(each.item, each.text) for each in repo.suggest("b")] == [("Tighten screws", "Torque too low")]
