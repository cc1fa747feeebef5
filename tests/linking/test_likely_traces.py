"""A trace keeps the results of suggested links separate from confirmed results."""

from tests.linking.link_lookup import made_or_suggested


def test_a_trace_keeps_what_is_likely_apart_from_what_is_confirmed(horn):
    trace = horn.trace("Clutch worn")
    ((end,), (likely,)) = trace.ends, trace.likely
    assert (end.file, end.candidates[0].upper.file) == ("line.csv", "horn.csv")
    assert (likely.text, likely.certain) == ("Owner dislikes the sound", False)
    horn.accept_links([each.id for each in likely.rests_on])
    trace = horn.trace("Clutch worn")
    assert (likely.text in [each.text for each in trace.ends], trace.likely) == (True, ())


def test_a_likely_severity_is_never_the_propagated_one(horn):
    horn.change_rows("line.csv", 8, {"severity": "2"})
    trace = horn.trace("Clutch worn")
    assert ("Nut undertorqued", "Nut torque too low") in made_or_suggested(horn)
    assert (trace.severity, [each.severity for each in trace.likely]) == (2, [4])
