"""Both jacks and the press against a textbook's three worked examples, recomputed without its rounding."""

from functools import cache

import pytest
from pytest import approx

import sizewright as sw
from sizewright.engine.units.quantities import factor

# In mm, N, MPa and degrees. Steps that the textbook omits come from a separate calculation.
STEPS = {
    "jack-screw-driven": {
        "screw_buckling_length": 720.0,
        "core_diameter_required": 26.717,
        "screw_slenderness": 106.67,
        "screw_buckling_stress": 182.16,
        "core_compressive_stress": 34.931,
        "screw_buckling_safety": 5.2149,
        "nut_height_required": 34.227,
        "nut_diameter_required": 52.497,
        "thread_mean_diameter": 31.0,
        "lead_angle": 3.5254,
        "apparent_friction_angle": 5.9106,
        "thread_torque": 51521.0,
        "core_torsional_stress": 13.331,
        "core_equivalent_stress": 41.873,
        "lever_radius_required": 206.08,
        "lever_bending_moment": 46250.0,
        "lever_diameter_required": 14.485,
        "lever_socket_pressure": 13.324,
        "ground_pressure": 1.7684,
        "tube_buckling_length": 1440.0,
        "tube_slenderness": 76.725,
        "tube_buckling_stress": 218.7,
        "tube_buckling_safety": 5.4621,
        "nut_seat_pressure": 15.719,
        "dowel_pressure": 26.502,
        "dowel_shear_stress": 13.251,
        "stop_bolt_tensile_stress": 382.44,
        "engaged_turns": 7.5,
        "nut_thread_shear_stress": 6.4014,
        "nut_thread_bending_stress": 14.772,
        "stepped_column_buckling_safety": 3.8707,
        "tipping_angle": 5.9469,
        "base_thickness_required": 12.715,
        "hand_force_needed": 251.32,
        "lever_free_length": 185.0,
        "core_stress_with_side_push": 80.986,
    },
    "jack-nut-driven": {
        "screw_buckling_length": 560.0,
        "core_diameter_required": 19.814,
        "screw_slenderness": 109.27,
        "screw_buckling_stress": 173.59,
        "core_compressive_stress": 30.297,
        "screw_buckling_safety": 5.7297,
        "nut_height_required": 22.575,
        "nut_diameter_required": 39.809,
        "thread_mean_diameter": 23.5,
        "lead_angle": 3.8745,
        "apparent_friction_angle": 5.9106,
        "thread_torque": 20264.0,
        "core_torsional_stress": 11.98,
        "core_equivalent_stress": 36.721,
        "bearing_friction_torque": 962.5,
        "total_torque": 21227.0,
        "lever_radius_required": 84.907,
        "lever_bending_moment": 14500.0,
        "lever_diameter_required": 10.085,
        "ground_pressure": 1.451,
        "tube_buckling_length": 1120.0,
        "tube_slenderness": 72.704,
        "tube_buckling_stress": 223.48,
        "tube_buckling_safety": 7.6352,
        "engaged_turns": 7.0,
        "nut_thread_shear_stress": 5.3814,
        "nut_thread_bending_stress": 12.419,
        "stepped_column_buckling_safety": 4.6153,
        "tipping_angle": 6.1155,
        "base_thickness_required": 8.899,
        "lever_free_length": 58.0,
        "crown_friction_radius_required": 20.264,
    },
    "press": {
        "screw_compressed_length": 335.0,
        "screw_buckling_length": 236.88,
        "screw_slenderness": 61.131,
        "core_compressive_stress": 66.246,
        "screw_buckling_safety": 4.9724,
        "nut_height_required": 36.841,
        "thread_pressure": 12.631,
        "nut_diameter_required": 30.41,
        "thread_mean_diameter": 18.0,
        "lead_angle": 4.0461,
        "apparent_friction_angle": 5.9106,
        "thread_torque": 19749.0,
        "nut_seat_pressure": 21.478,
        "dowel_pressure": 25.648,
        "dowel_shear_stress": 12.824,
        "tip_radius_required": 193.79,
        "tip_contact_diameter": 5.0234,
        "tip_friction_torque": 2093.1,
        "total_torque": 21842.0,
        "efficiency": 0.36433,
        "beam_centre_moment": 781250.0,
        "beam_hub_diameter_required": 53.084,
        "beam_arm_moment": 609380.0,
        "beam_arm_second_moment": 218280.0,
        "beam_arm_section_modulus": 10914.0,
        "beam_arm_bending_stress": 55.834,
        "column_side_force": 78.997,
        "column_bending_moment": 27649.0,
        "column_journal_diameter_required": 12.024,
        "column_shoulder_area": 160.22,
        "column_preload": 13673.0,
        "column_shoulder_pressure": 92.654,
        "column_thread_tensile_stress": 117.73,
        "column_thread_lead_angle": 2.0992,
        "column_thread_friction_angle": 6.5868,
        "column_thread_torsional_stress": 38.534,
        "column_thread_equivalent_stress": 135.33,
        "column_tensile_allowable": 165.0,
        "lever_radius_required": 72.808,
        "lever_bending_moment": 18375.0,
        "lever_diameter_required": 10.493,
        "key_working_length_required": 12.481,
        "key_length_required": 17.481,
        "engaged_turns": 8.75,
        "nut_thread_shear_stress": 8.7448,
        "nut_thread_bending_stress": 20.18,
        "core_equivalent_stress": 84.057,
        "journal_torsional_stress": 83.578,
        "column_journal_stress": 143.24,
        "beam_ledge_shear_stress": 11.368,
        "load_at_full_hand_force": 25122.0,
        "overload_ratio": 2.0098,
    },
}
UTILISATIONS = {
    "jack-screw-driven": {
        "screw buckling": 0.95878,
        "thread pressure": 0.7606,
        "nut guidance": 0.90667,
        "nut diameter": 0.97216,
        "core stress": 0.49262,
        "hand force": 1.0053,
        "lever bending": 0.99696,
        "lever socket": 0.15315,
        "ground pressure": 0.88419,
        "tube buckling": 0.9154,
        "nut seat": 0.56139,
        "dowel pressure": 0.94652,
        "dowel shear": 0.21723,
        "stop bolt": 0.59756,
        "base against tipping": 0.96,
    },
    "jack-nut-driven": {
        "screw buckling": 0.87265,
        "thread pressure": 0.645,
        "nut guidance": 0.89143,
        "nut diameter": 0.847,
        "bearing static rating": 0.23256,
        "core stress": 0.36001,
        "hand force": 0.99891,
        "lever bending": 0.82034,
        "ground pressure": 0.72549,
        "tube buckling": 0.65486,
        "base against tipping": 0.93333,
    },
    "press": {
        "thread pressure": 1.0526,
        "nut diameter": 0.86886,
        "nut seat": 0.76709,
        "dowel pressure": 0.91601,
        "dowel shear": 0.21023,
        "tip contact": 0.9792,
        "beam hub": 0.90422,
        "beam arm": 0.4362,
        "column bending": 0.63355,
        "column shoulder pressure": 0.85003,
        "hand force": 0.48538,
        "lever bending": 0.42104,
        "key pressure": 0.9601,
    },
}
FAILURES = {
    "jack-screw-driven": {"hand force": "method"},
    "jack-nut-driven": {
        "room for the hand": "practice",
        "lever socket": "practice",
        "weldable wall": "practice",
    },
    "press": {
        "thread pressure": "method",
        "platen clears the columns": "practice",
        "beam hub under the proof load": "practice",
    },
}


@cache
def hand_design(machine):
    return sw.check(sw.load(machine))


@pytest.mark.parametrize("machine", STEPS)
def test_steps_of_the_hand_design(machine):
    """The textbook's results, within the 0.5 % that its rounding supports."""
    design = hand_design(machine)
    found = {}
    for name in STEPS[machine]:
        unit = design.model[name].data.unit
        found[name] = design[name] * (1 if unit == "deg" else factor(unit))
    assert found == approx(STEPS[machine], rel=5e-3)


@pytest.mark.parametrize("machine", UTILISATIONS)
def test_utilisations_of_the_hand_design(machine):
    """The textbook's results over its own limits."""
    found = {check.name: check.utilisation for check in hand_design(machine).checks}
    assert {name: found[name] for name in UTILISATIONS[machine]} == approx(UTILISATIONS[machine], rel=5e-3)


@pytest.mark.parametrize("machine", FAILURES)
def test_what_the_hand_design_fails(machine):
    """The textbook rounds one lever down, accepts a short nut, and never rates the rest."""
    assert {check.name: check.kind for check in hand_design(machine).failures} == FAILURES[machine]


@pytest.mark.parametrize(
    ("machine", "part", "mass"),
    [
        ("jack-screw-driven", "nut", 0.61495),
        ("jack-screw-driven", "tube", 1.4116 * 320 / 360),
        ("jack-nut-driven", "tube", 0.75094 * 265 / 280),
        ("jack-screw-driven", "lever", 0.29166 * 275 / 225),
        ("press", "nut", 0.22043),
    ],
)
def test_masses_of_plain_parts(machine, part, mass):
    """Volume times density by hand, scaled where the part's length here is another."""
    assert {found.name: found.mass for found in hand_design(machine).parts}[part] == approx(mass, rel=1e-3)


def test_press_screw_with_the_textbooks_buckling_line():
    """The textbook gives C55 the line of C45, and finds a safety of 4.4848, or 4.4805 with its final nut."""
    study = sw.load("press", design={"screw_steel": "C45"})
    assert sw.check(study)["screw_buckling_safety"] == approx(4.4805, rel=1e-4)


def test_press_screw_without_guides_for_the_platen():
    """Euler's load for a strut that is free at one end and 335 mm long is 1.0465 times the rated load."""
    design = sw.check(sw.load("press", method={"platen_guided": False}), given=False)
    assert design["screw_buckling_safety"] == approx(1.0465 * (335 / 337.5) ** 2, rel=1e-3)
    assert "screw buckling" in [check.name for check in design.failures]


def test_press_beam_yields_under_both_hands():
    """150 N on each 150 mm arm makes 25 122 N, and 232.61 MPa in a hub that yields at 200."""
    (check,) = (c for c in hand_design("press").checks if c.name == "beam hub under the proof load")
    assert (check.demand, check.limit) == approx((232.61, 200), rel=1e-3)
