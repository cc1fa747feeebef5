"""Search for similar failures: ranking, opposites, languages and filters."""

import pytest
from worksheets import HEAD, titled


def test_a_hit_shows_its_cause_controls_and_action_taken(demo):
    hit = demo.similar("slide pin jammed")[0]
    (chain,) = hit.chains
    assert (hit.text, hit.role, hit.programme, hit.opposite) == (
        "Slide pin jams in its bore",
        "mode",
        "B2 hatchback, 2019",
        False,
    )
    assert (chain.cause, chain.detection_controls) == (
        "Mineral grease swells the rubber bush",
        ("Slide force when new",),
    )
    assert (chain.action_taken, chain.occurrence, chain.revised_occurrence) == ("Silicone grease released", 5, 2)


def test_vectors_find_a_failure_with_no_word_in_common(repo, load):
    load(a=f"{HEAD}\nA | Automobile will not start | Walk\nA | Paint faded | Ugly")
    assert repo.similar("car")[0].text == "Automobile will not start"


def test_bm25_finds_a_code_that_vectors_cannot_tell_apart(repo, load):
    load(a=f"{HEAD}\nA | Relay K174 welded | Stays on\nA | Relay K147 welded | Stays on")
    assert [repo.similar(f"relay {code}")[0].text for code in ("K147", "K174")] == [
        "Relay K147 welded",
        "Relay K174 welded",
    ]


def test_hits_come_best_first_up_to_the_limit(demo):
    scores = [hit.score for hit in demo.similar("caliper leaks", limit=7)]
    assert (len(scores), scores) == (7, sorted(scores, reverse=True))


def test_a_removed_document_is_no_longer_found(door):
    assert door.similar("tooth too soft")[0].file == "pawl.csv"
    door.remove("pawl")
    assert "pawl.csv" not in [hit.file for hit in door.similar("tooth too soft")]


def test_a_query_without_content_words_finds_nothing(demo):
    assert demo.similar("") == demo.similar("?! the") == []


@pytest.mark.parametrize("text", ["xqzvk wlrrp", "asdf qwerty zxcv", "8f3k2 zzzz", "fjdksla"])
def test_nonsense_finds_nothing(demo, text):
    assert demo.similar(text) == []


def test_an_opposite_is_flagged_and_comes_after_the_true_match(repo, load):
    load(a=f"{HEAD}\nA | Damper will not close | Draught\nA | Damper seized shut | Stale air")
    found = [(hit.text, hit.opposite) for hit in repo.similar("damper will not open", role="mode")]
    assert found == [("Damper seized shut", False), ("Damper will not close", True)]


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("密封圈漏油", "油封泄漏"),
        ("轴承", "轴承磨损"),
        ("Dichtung", "Wellendichtung undicht"),
        ("lager verschlissen", "Verschleiß am Lager"),
    ],
)
def test_chinese_and_german_queries_find_their_failures(repo, load, query, found):
    modes = ["油封泄漏", "轴承磨损", "螺栓松动", "Wellendichtung undicht", "Verschleiß am Lager", "Schraube lose"]
    load(a=HEAD + "".join(f"\nA | {mode} | X" for mode in modes))
    assert repo.similar(query)[0].text == found


def test_equal_wording_in_many_fmeas_is_one_hit(repo, load):
    modes = ["Seal leaks", "SEAL LEAKS", "Leaking seal"] * 4
    load(
        **{f"p{n}": titled(f"Pump {n}", f"Seal | {mode} | X") for n, mode in enumerate(modes)},
        z=f"{HEAD}\nA | Gasket weeps | X",
    )
    first, second = repo.similar("seal leaks", limit=2)
    assert (len(first.also), second.text) == (11, "Gasket weeps")


@pytest.fixture
def pumps(repo, load):
    head = "Item | Function | Failure Mode | Effect | Cause"
    load(
        new=titled(
            "Oil pump", "Shaft seal | Keep oil in | Leaks | Oil drips | Lip worn", head=head, more="Programme: | C5"
        ),
        old=titled(
            "Fuel pump", "Shaft seal | Keep fuel in | Weeps | Fuel drips | Lip wears", head=head, more="Programme: | B2"
        ),
        roof=titled("Roof", "Sunroof | Let light through | Leaking | Wet seats | Drain blocked", head=head),
        line="Step | Failure Mode | Effect | Cause\nFill | Nozzle leaks | Mess | Leak at the hose",
    )
    return repo


def test_a_search_from_a_failure_also_compares_its_context(pumps):
    by_words = [ref.text for hit in pumps.similar("Leaks", role="mode", kind="design") for ref in (hit, *hit.also)]
    from_failure = [hit.text for hit in pumps.similar(like="Leaks", role="mode", kind="design")]
    assert (by_words, from_failure) == (["Leaks", "Leaking", "Weeps"], ["Weeps", "Leaking"])


@pytest.mark.parametrize(
    ("filters", "found"),
    [
        ({"kind": "pfmea", "role": "cause"}, {"Leak at the hose"}),
        ({"programme": "b2", "role": "mode"}, {"Weeps"}),
        ({"item": "roof", "role": "mode"}, {"Leaking"}),
        ({"item": "shaft seal", "role": "mode"}, {"Leaks", "Weeps"}),
    ],
)
def test_filters_restrict_the_hits(pumps, filters, found):
    assert {ref.text for hit in pumps.similar("leak", **filters) for ref in (hit, *hit.also)} == found


@pytest.mark.parametrize("flag", ["--kind", "--programme", "--item", "--role"])
def test_an_unknown_filter_value_is_an_error_instead_of_an_empty_result(pumps, run, flag):
    assert '"zzz"' in run("similar", "leak", flag, "zzz", status=2).stderr


@pytest.mark.parametrize(
    ("query", "past"),
    [("Tray rattles", "Flap chatters"), ("Badge detached", "Trim comes away"), ("Dome yellowing", "Skin turns brown")],
)
def test_the_same_way_of_failing_is_found_on_another_part(repo, load, query, past):
    load(a=f"{HEAD}\nA | {past} | Complaint\nA | Pump leaks | Complaint\nA | Wire burnt | Complaint")
    assert repo.similar(query)[0].text == past
