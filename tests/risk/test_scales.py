"""Rating scales, and converting a measured value to a rank."""

import pytest
from worksheets import titled


@pytest.mark.parametrize(
    ("given", "rank"),
    [
        ({"per_1000": 2}, 5), ({"per_1000": 3}, 6), ({"per_1000": 60}, 10), ({"per_1000": 0.001}, 1), ({"one_in": 500}, 5),
        ({"per_1000": 2, "scale": "aiag4-design"}, 6), ({"per_1000": 0.0001, "scale": "aiag4-design"}, 2),
        ({"per_1000": 0, "scale": "aiag4-design"}, 1),
        ({"one_in": 2000, "scale": "aiag-older"}, 4), ({"one_in": 1999, "scale": "aiag-older"}, 5),
        ({"cpk": 1.33}, 3), ({"cpk": 1.32}, 4), ({"cpk": 0.32}, 10), ({"cpk": 2}, 1),
        ({"mtbf": 350}, 6), ({"mtbf": 349}, 7), ({"mtbf": 25000}, 1), ({"mtbf": 120, "required_time": 120}, 7),
        ({"mtbf": 10000, "scale": "ford-machinery"}, 2), ({"mtbf": 10001, "scale": "ford-machinery"}, 1),
        ({"mtbf": 1.5, "scale": "ford-machinery"}, 10), ({"one_in": 1000, "scale": "ford-machinery"}, 8),
        ({"downtime": "4h"}, 7), ({"downtime": "40min"}, 5), ({"downtime": "8h"}, 7), ({"downtime": "9 hours"}, 8),
        ({"downtime": "3.5h"}, 6), ({"downtime": "3.5h", "scale": "ford-machinery"}, 7),
        ({"downtime": "20min", "bad_parts": "3h"}, 7), ({"repair": "45min"}, 7),
    ],
)  # fmt: skip
def test_a_measured_value_gets_its_rank(repo, given, rank):
    assert [each.rank for each in repo.rate(**given)] == [rank]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--downtime", "40"], "with its unit"),
        (["--cpk", "1", "--scale", "j1739-design"], "These have: aiag-older"),
        (["--per-1000", "2000"], "cannot be 2000"),
        (["--one-in", "50000", "--scale", "ford-machinery"], "only ranks 7 and above"),
        ([], "Give something to rate"),
    ],
)
def test_a_value_that_cannot_be_rated_is_refused(run, flags, cause):
    assert cause in run("rate", *flags, status=2).stderr


OURS = '[ours]\ntop = 5\nper_1000 = { 5 = 100, 3 = 1, 1 = 0.1 }\n[ours.severity]\n5 = "Unsafe"\n'


def test_an_fmea_can_use_a_teams_own_scale_and_keeps_it_in_an_export(door, run, write, tmp_path):
    (tmp_path / "ours.toml").write_text(OURS)
    run("use", "scales", "ours.toml")
    assert (door.rate(per_1000=0.5, scale="ours")[0].rank, door.scales("ours")[0].severity) == (3, {"5": "Unsafe"})
    (result,) = door.import_files(
        write("hinge.csv", titled("Hinge", "Hinge | Sags | Rubs | 5 | Soft pin | 5 | 5")), scale="ours"
    )
    door.export("out.csv", "hinge")
    door.import_files("out.csv")
    assert [each.scale for each in door.documents()].count("ours") == 2
    assert door.rows(result.document)[0].action_priority is None
    (tmp_path / "ours.toml").write_text(OURS.replace("3 = 1,", "3 = 0.01,"))
    assert "must get worse as the rank rises" in run("use", "scales", "ours.toml", status=2).stderr
