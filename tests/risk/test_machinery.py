"""A machine's reliability and losses."""

import math

import pytest

PRESS = """
    Machinery FMEA
    Machine: | Press
    System     | Subsystem | Component | Part | MTBF  | MTTR   | Failure Mode | Effect                 | Loss
    Hydraulics | Pump      | Rotor     | Vane | 1,000 | 2      | Vane wears   | Cycle time grows       |
               |           | Shaft     | Key  | 1,000 | 2      | Key shears   | Machine down for a day |
    Controls   | Guarding  | Switch    | Cam  | 250   | 30 min | Cam loose    | Hand reaches the die   | Safety
               | Panel     | Relay     | Coil |       |        | Coil open    | Lamp dark              |
"""


def test_an_mtbf_that_may_have_a_point_for_thousands_gets_a_warning(repo, load):
    load(press=PRESS.replace("1,000", "1.000"))
    assert repo.machine("press").warnings[0] == 'Row 4: the point in the MTBF "1.000" was read as a decimal point.'


def test_a_machines_reliability_is_that_of_its_subsystems_in_series(repo, load):
    load(press=PRESS)
    machine = repo.machine("press", hours=250)
    assert [(each.name, round(each.reliability, 2)) for each in machine.subsystems] == [
        ("Guarding", 0.37),
        ("Pump", 0.78),
    ]
    assert (machine.weakest, machine.whole.mtbf, machine.whole.mttr) == ("Guarding", 200, pytest.approx(0.8))
    assert machine.whole.reliability == pytest.approx(math.exp(-1) * math.exp(-0.25))
    assert machine.warnings == ("Panel has no MTBF, so the machine is less reliable than is shown.",)
    assert max(item.depth for item in repo.items()) == 4


def test_a_machines_modes_are_grouped_by_loss(repo, load):
    load(press=PRESS)
    losses = repo.machine("press").losses
    assert len(losses) == 9
    assert {name: [ref.text for ref in modes] for name, modes in losses.items() if modes} == {
        "safety": ["Cam loose"], "reduced cycle": ["Vane wears"], "breakdown": ["Key shears"], "not stated": ["Coil open"],
    }  # fmt: skip
