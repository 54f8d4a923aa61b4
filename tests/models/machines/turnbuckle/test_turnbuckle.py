"""The turnbuckle. Expected figures are the worksheet's method, recomputed apart from this code."""

import pytest
from enumeration import assert_matches_enumeration
from pytest import approx

import sizewright as sw

FILLETS = {"weld": "four fillets", "fork_height": 75}


def rated(design=None, **changes):
    return sw.check(sw.load("turnbuckle", design=design or {}, **changes))


def failures(design):
    return {check.name for check in design.failures}


def test_the_example_with_butt_welds():
    design = rated()
    expected = {
        "bolt_allowable": 107.14, "core_diameter_required": 17.802, "core_tension": 61.679,
        "lead_angle": 2.4797, "friction_angle": 9.8264, "thread_torque": 48.104, "core_torsion": 29.204,
        "core_stress": 79.768, "core_safety": 3.7609, "eye_section": 600, "eye_tension": 33.333,
        "eye_pressure": 31.348, "eye_pressure_allowable": 53.571, "nut_length": 250,
        "fork_allowable": 98.214, "pin_moment": 150, "pin_bending": 143.49, "washer_thickness": 4,
        "pin_length_required": 77, "split_pin_diameter": 5, "split_pin_length": 36, "weld_throat": 15,
        "weld_allowable": 78.571, "weld_length": 50, "weld_tension": 6.6667, "weld_bending": 69.282,
        "weld_shear": 11.547, "weld_stress": 78.538, "pin_shear": 26.307, "turning_torque": 96.207,
        "turning_bar": 384.83, "nut_thread_shear": 14.737, "ball_eye_tension": 41.44, "thread_length": 60,
        "end_ligament_required": 16.485, "side_ligament_required": 9.1515,
    }  # fmt: skip
    assert {name: design[name] for name in expected} == approx(expected, rel=5e-4)
    used = {
        "core tension": 0.76756, "core stress": 0.7445, "eye tension": 0.31111, "eye pressure": 0.58516,
        "fork pressure": 0.61708, "fork proportion": 1, "pin bending": 0.73585, "pin length": 0.9625,
        "fork tension": 0.11703, "weld stress": 0.99957,
    }  # fmt: skip
    assert {c.name: c.utilisation for c in design.checks if c.name in used} == approx(used, rel=5e-4)
    assert design.feasible


def test_the_example_with_fillets():
    design = rated(FILLETS)
    expected = {
        "weld_throat": 6.3, "weld_allowable": 63.839, "weld_length": 62.4, "weld_tension": 6.3594,
        "weld_bending": 52.956, "weld_shear": 11.015, "weld_stress": 60.329, "eye_gap": 20.09,
    }  # fmt: skip
    assert {name: design[name] for name in expected} == approx(expected, rel=5e-4)
    assert design.feasible
    assert rated(FILLETS | {"weld": "two fillets"})["weld_stress"] == approx(2 * 60.329, rel=5e-4)


def test_masses():
    """The standards list 0.794 kg for the bolt and 0.270 kg for the pin; the forks are closed forms."""
    butt, fillet = ({part.name: part.mass for part in rated(design).parts} for design in ({}, FILLETS))
    assert butt["left-hand eye bolt"] == butt["right-hand eye bolt"] == approx(0.794, rel=5e-3)
    assert butt["clevis pin"] == approx(0.270, rel=1e-2)
    assert butt["fork arms"] + butt["welds"] == approx(1.4444, rel=5e-4)
    assert fillet["fork arms"] + fillet["welds"] == approx(1.4073, rel=5e-4)


def test_lock_nuts_use_up_thread():
    """60 mm of thread less 24 engaged, twice; each thin nut takes 12 more."""
    assert rated(method={"lock_nuts": False})["take_up_available"] == 72
    assert rated()["take_up_available"] == 48


@pytest.mark.parametrize("basis, used", [("pulsating", 1.2477), ("safety-factor", 1.1993)])
def test_the_pin_passes_only_on_its_static_allowable(basis, used):
    (failure,) = rated(method={"pin_allowable": basis}).failures
    assert (failure.name, failure.utilisation) == ("pin bending", approx(used, rel=5e-4))


def test_the_swing_covers_every_angle_within_it():
    """The butt welds reach 84.2 MPa at 10°, which is the worst of a swing from 10° to 50°."""
    swung = rated(rope_swing="20 deg")
    assert swung["swung_weld_stress"] == approx(rated(rope_angle="10 deg")["weld_stress"], rel=1e-3)
    assert swung["swung_weld_stress"] == approx(84.2, rel=1e-3)
    assert failures(swung) == {"weld stress over the swing"}
    assert rated(rope_angle="150 deg")["weld_stress"] == approx(78.538, rel=5e-4)


@pytest.mark.parametrize(
    "check, design, changes",
    [
        ("weld length", {"fork_height": 29}, {}),
        ("weld stress", {"fork_height": 29}, {}),
        ("weld length", FILLETS | {"fork_height": 45}, {}),
        ("least fillet throat", FILLETS, {"method": {"fillet_throat_ratio": 0.2}}),
        ("greatest fillet throat", FILLETS, {"method": {"fillet_throat_ratio": 0.8}}),
        ("room for inner fillets", FILLETS | {"size": "M16"}, {}),
        ("room for inner fillets", FILLETS | {"fork_thickness": 30}, {}),
        ("weld inspection", {}, {"method": {"welds_inspected": False}}),
        ("weld stress", FILLETS, {"method": {"weld_quality": 0.8}}),
        ("bolt class for outdoor use", {"bolt_class": "12.9"}, {}),
        ("pin stronger than its seats", {"pin_steel": "E295"}, {}),
        ("weldable steel", {"fork_steel": "E360"}, {}),
        ("take-up", {}, {"take_up": "50 mm"}),
        ("plain shank", {"bolt_length": 90}, {}),
        ("shortest bolt made", {"bolt_length": 80}, {}),
        ("longest bolt made", {"size": "M12"}, {}),
        ("bolt ends clear each other", {"size": {"like": "M24", "nut_length": 110}}, {}),
        ("thread engagement", {"size": {"like": "M24", "nut_boss_length": 20}}, {}),
        ("nut thread shear", {}, {"load": "70 kN"}),
        ("nut tension", {"bolt_class": "8.8"}, {"load": "52 kN"}),
        ("end ligament", {"fork_height": 50}, {}),
        ("side ligament", {"fork_height": 38}, {}),
        ("least pin height", {"pin_height": 40}, {}),
        ("eye clears the welds", FILLETS | {"pin_height": 30}, {}),
        ("nut clears the fork", {"bolt_length": 100, "fork_height": 100}, {}),
        (
            "nut clears the plate",
            {"size": "M6", "pin_height": 13, "bolt_length": 60},
            {"rope_angle": "0 deg"},
        ),
        ("ball eye tension", {}, {"load": "55 kN"}),
        ("pin shear", {}, {"load": "85 kN"}),
        ("washer stack", {"pin_length": 100}, {}),
        ("self-locking", {}, {"method": {"thread_friction": 0.03}}),
        ("plate thickness", {"plate_thickness": 10}, {}),
    ],
)
def test_a_loophole_is_closed(check, design, changes):
    assert check in failures(rated(design, **changes))


def test_the_search_against_enumeration():
    choices = {
        "size": ["M20", "M24"], "bolt_class": ["5.6", "5.8"], "fork_thickness": [12, 15, 16],
        "pin_height": [34, 42], "fork_height": [65, 70, 75, 95], "plate_thickness": [12, 15],
        "bolt_length": [85, 100], "pin_steel": ["E335", "C45 tempered"], "pin_length": [65, 80],
    }  # fmt: skip
    assert len(assert_matches_enumeration(sw.load("turnbuckle", choices=choices)).designs) > 1


def test_the_load_range_ends_with_the_largest_nut():
    """The M36 nut's two straps of 26 × 15 carry 65.5 kN at 235/2.8 MPa."""
    best = sw.optimize(sw.load("turnbuckle", load="65 kN"), "mass").best
    assert (best["size"], best["pin_diameter"]) == ("M36", 33)
    assert sw.optimize(sw.load("turnbuckle", load="66 kN"), "mass").status == "infeasible"


def test_an_angle_below_the_plate_is_refused():
    with pytest.raises(sw.InputError, match="rope_angle"):
        rated(rope_angle="-5 deg")
