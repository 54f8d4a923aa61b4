"""What serves a heavier duty serves a lighter one."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import sizewright as sw

SMALL_HELICAL = {
    "speed": "2800 rpm",
    "ratio": 3,
    "choices": {"pinion_steel": "20MnCr5 carburised", "wheel_steel": "20MnCr5 carburised"},
}


def least_mass(machine, **settings):
    result = sw.optimize(sw.load(machine, **settings), "mass")
    assert result.status == "optimal"
    return result.best


def test_a_reducer_of_120_watts_is_no_heavier_than_one_of_500_and_gets_advice():
    small, larger = (least_mass("helical-reducer", power=p, **SMALL_HELICAL) for p in ("120 W", "500 W"))
    assert small["mass"] <= larger["mass"]
    assert "input bearing least load" in [check.name for check in small.advice if not check.passes]


def test_a_press_of_4_kilonewtons_is_no_heavier_than_one_of_5():
    assert least_mass("press", load="4 kN")["mass"] <= least_mass("press", load="5 kN")["mass"]


@pytest.mark.parametrize("load", ["12.5 kN", "3 kN", "100 N"])
def test_a_press_is_rated_for_what_its_handle_makes_whatever_its_load(load):
    """The textbook's press: 45 N·m on Tr20x4 and a tip of 200 mm, solved for the load by root finding."""
    arm = 18.0 / 2 * np.tan(np.arctan(4 / (np.pi * 18.0)) + np.arctan(0.1 / np.cos(np.radians(15))))
    hardest = brentq(lambda q: q * (arm + 0.1 / 3 * 2.2 * np.cbrt(q * 200 / 210e3)) - 45e3, 1, 1e6)
    design = sw.check(sw.load("press", load=load, design={"proof_factor": 1}))
    assert design["load_at_full_hand_force"] == approx(hardest / 1000, rel=1e-4)
    platen = next(check for check in design.checks if check.name == "platen under the proof load")
    assert platen.demand == approx(1.5 * hardest * 320 / 8 / (230 * 12**2 / 6), rel=1e-4)


def test_a_stated_proof_factor_below_the_handles_draws_advice():
    design = sw.check(sw.load("press", design={"proof_factor": 1.25}))
    unmet = {check.name for check in design.advice if not check.passes}
    assert {"handle within the proof load", "shortest handle within the proof load"} <= unmet
    assert design["proof_ratio"] == approx(2.01, abs=0.005)


@pytest.mark.parametrize(
    ("machine", "key", "unit", "settings"),
    [
        ("spur-reducer", "power", "kW", {"rating": "textbook"}),
        ("spur-reducer", "power", "kW", {"rating": "iso-6336"}),
        ("helical-reducer", "power", "kW", {"rating": "textbook"}),
        ("helical-reducer", "power", "kW", {"rating": "iso-6336"}),
        ("bevel-reducer", "output_torque", "N*m", {}),
    ],
)
def test_teeth_never_rate_worse_under_less_load(machine, key, unit, settings):
    """The loads pass through 100 N/mm, where the methods' factors change, in steps of 25 %."""
    study, used = sw.load(machine, **settings), []
    for load in 0.05 * 1.25 ** np.arange(30):
        checks = sw.check(study.updated({key: f"{load} {unit}"}), given=False).checks
        teeth = [c for c in checks if c.name.startswith(("pinion", "wheel")) and c.strength]
        used.append([check.utilisation for check in teeth])
        assert "below resonance" not in [check.name for check in checks if not check.passes]
    assert len(used[0]) >= 4
    assert np.diff(used, axis=0).min() > -1e-9


def test_teeth_just_under_100_newtons_a_millimetre_rate_as_just_over():
    study = sw.load("helical-reducer")
    step = 15 * 100 / sw.check(study, given=False)["line_load"]
    under, over = (sw.check(study.updated({"power": f"{step * share} kW"})) for share in (0.9, 1.000001))
    demands = [next(c.demand for c in d.checks if c.name == "wheel contact stress") for d in (under, over)]
    assert demands[0] == approx(demands[1], rel=1e-5)
    assert under["contact_stress"] > 1.1 * over["contact_stress"]


def test_an_idling_bevel_pair_is_rated_at_the_edge_of_resonance_with_advice():
    design = sw.check(sw.load("bevel-reducer", output_torque="0.2 N*m"))
    assert design["resonance_ratio"] == approx(0.75)
    assert design["rated_tangential_force"] > design["design_tangential_force"]
    assert "load enough to run quietly" in [check.name for check in design.advice if not check.passes]


def test_coarse_accuracy_is_advice_for_bevel_teeth_without_strength_to_spare():
    small = {"module": 1.5, "face_width": 12, "accuracy_class": 9}
    design = sw.check(sw.load("bevel-reducer", output_torque="10 N*m", design=small))
    assert design["unclamped_transverse_factor"] > design["normal_contact_ratio"]
    assert "accuracy for the load" not in [check.name for check in design.failures]
    assert "accuracy for quiet running" in [check.name for check in design.advice if not check.passes]
