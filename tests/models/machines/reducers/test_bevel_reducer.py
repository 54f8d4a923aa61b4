"""The whole bevel reducer: the monograph's example, the fit of the parts, and the search."""

import numpy as np
import pytest
from enumeration import assert_matches_enumeration
from pytest import approx

import sizewright as sw
from sizewright.engine.errors import InputError
from sizewright.engine.rating.evaluate import rate
from sizewright.engine.solids.collisions import assembly_faults

HAND = sw.load("bevel-reducer").design
NEAR_MITRE = {"pinion_teeth": 24, "wheel_teeth": 29, "face_width": 28, "module": 3.5}
OBTUSE = {"shaft_angle": "120 deg", "output_speed": "1230 rpm"}
OVERHUNG = {
    **{
        name: option
        for name, option in HAND.items()
        if name not in ("hub_length", "output_steel", "output_seat")
    },
    **NEAR_MITRE,
    "face_width": 20,
    "input_bearing_spacing": 75,
    "output_bearing_spacing": 50,
}


def rated(duty=None, **changes):
    return rate(sw.load("bevel-reducer", **(duty or {})).model, {**HAND, **changes})


def failed(design):
    return {check.name for check in design.failures}


def test_the_monographs_design():
    """Its example recomputed. It breaks its own depth rule; our shafts and bearings pass."""
    design = sw.check(sw.load("bevel-reducer"))
    expected = {
        "required_motor_power": 11.240,
        "preliminary_pinion_mean_diameter": 30.68,
        "preliminary_module": 4.1094,
        "ratio_deviation": 2.7268,
        "wheel_speed": 481.86,
        "pinion_torque": 56.478,
        "pinion_pitting_safety": 2.3215,
        "wheel_root_safety_b2": 5.7496,
        "input_axial_load": 1.25 * 1327.4,
        "output_axial_load": 1.25 * 339.91,
    }
    assert {name: design[name] for name in expected} == approx(expected, rel=2e-3)
    assert failed(design) == {"working depth", "pinion tip land"}


def test_gear_masses_are_near_a_hand_estimate():
    """A solid pitch cone, and a rim on a web and a hub, come to 0.883 and 5.37 kg.

    The model adds the pinion's back cone, and gives the wheel a flat back, a longer hub and a stiffer web.
    """
    parts = {part.name: part.mass for part in sw.check(sw.load("bevel-reducer")).parts}
    assert 0.883 < parts["pinion"] < 1.2 * 0.883
    assert 5.374 < parts["wheel"] < 1.3 * 5.374


def test_bearing_loads_of_the_overhung_pinion():
    """By moments about the outer bearing. The thrust, acting at the mesh, opposes the radial force."""
    design = sw.check(sw.load("bevel-reducer"))
    span, arm = design["input_span"], design["input_span"] + design["input_overhang"]
    moment = np.hypot(1652.3 * arm, 339.91 * arm - 1327.4 * 68.363 / 2)
    assert design["input_bearing_a_reaction"] == approx(1.25 * moment / span, rel=1e-3)


def test_bearing_loads_of_the_wheel():
    """By moments about the back bearing. Here too the thrust's couple opposes the radial force."""
    design = sw.check(sw.load("bevel-reducer"))
    arm = design["back_wall"] + design["output_bearing_setback"] - design["wheel_mid_face_position"]
    moment = np.hypot(1652.3 * arm, 1327.4 * arm - 339.91 * 209.97 / 2)
    assert design["output_bearing_a_reaction"] == approx(1.25 * moment / design["output_span"], rel=1e-3)


def test_a_reversible_drive_rates_its_shafts_both_ways():
    """Recomputed: running backwards, the pinion is pulled into mesh by 872.83 N at 56.478 N·m."""
    design = rated({"reversible": True})
    expected = -1.25 * 872.83 * design["pinion_torque"] / 56.478
    assert design["input_axial_load_reversed"] == approx(expected, rel=1e-3)


@pytest.mark.parametrize(("angle", "teeth"), [(30, {}), (60, {}), (90, {}), (120, NEAR_MITRE)])
def test_the_gears_turn_inside_the_housing(angle, teeth):
    """Geometry: in plan, every solid of both gears keeps its distance from the four walls."""
    design = rated(
        {"shaft_angle": f"{angle} deg", "output_speed": "1230 rpm", "wheel_mounting": "straddled"}, **teeth
    )
    left = -design["wheel_room"]
    walls = {0: (left, left + design["housing_inner_length"]), 2: (design["front_wall"], design["back_wall"])}
    for solid in (*design.model.parts["pinion"].solids, *design.model.parts["wheel"].solids):
        for axis, (low, high) in walls.items():
            near, far = (design.value(end) for end in solid.reach()[axis])
            assert low + 5 <= near <= far <= high - 5


def test_the_wheel_overhangs_where_the_pinion_bars_a_through_shaft():
    """At 120° a near mitre's pinion reaches the output's axis. K_Hβ-be is from the monograph's table."""
    design = rate(sw.load("bevel-reducer", **OBTUSE).model, {**OVERHUNG, "pattern_check": "test gears"})
    assert design["mounting_factor"] == approx(1.5)
    assert assembly_faults(design) == []
    straddled = rated({**OBTUSE, "wheel_mounting": "straddled"}, **NEAR_MITRE, pattern_check="test gears")
    assert straddled["mounting_factor"] == approx(1.32)
    assert "pinion clear of the output shaft" in failed(straddled)


def test_bearing_loads_of_an_overhung_wheel():
    """The pinion's force, reversed and resolved on the wheel's axis; then moments about the outer bearing."""
    design = rate(sw.load("bevel-reducer", **OBTUSE).model, OVERHUNG)
    sine, cosine = np.sin(np.radians(120)), np.cos(np.radians(120))
    thrust, inwards = design["pinion_axial_force"], design["pinion_radial_force"]
    radial, axial = thrust * sine + inwards * cosine, inwards * sine - thrust * cosine
    span, arm = design["output_span"], design["output_span"] + design["output_overhang"]
    moment = np.hypot(
        design["nominal_tangential_force"] * arm, radial * arm - axial * design["wheel_mean_diameter"] / 2
    )
    assert design["output_bearing_a_reaction"] == approx(1.25 * moment / span)


def test_the_parts_list_gives_the_hands():
    """The trade's rule: turning anticlockwise seen from its back, a right-hand pinion leaves the mesh."""
    spiral = {part.name: part.designation for part in rated().parts}
    assert "35° right-hand" in spiral["pinion"]
    assert "35° left-hand" in spiral["wheel"]
    assert not any("hand" in part.designation for part in rated(tooth_line="straight", spiral_angle=0).parts)


@pytest.mark.parametrize(
    ("check", "duty", "changes"),
    [
        ("ratio deviation", {}, {"wheel_teeth": 39}),
        ("input pinion above the journal", {}, {"input_bearing": "30211"}),
        ("pinion heel above the shoulder", {}, {"input_bearing": "30213"}),
        ("hub within the rim", {}, {"module": 2, "face_width": 16, "output_seat": "55 key"}),
        ("hub as long as the face", {}, {"hub_length": 30}),
        ("neck clear of the output bearings", {"shaft_angle": "20 deg"}, {"module": 1.5, "face_width": 14}),
        ("input cover outside the housing", {"shaft_angle": "45 deg"}, {"input_bearing_spacing": 10}),
        (
            "pinion clear of the output shaft",
            {**OBTUSE, "shaft_angle": "125 deg", "wheel_mounting": "straddled"},
            NEAR_MITRE,
        ),
        ("splash oiling", {"speed": "4440 rpm", "output_speed": "1485 rpm"}, {}),
        ("oil quantity", {"output_torque": "1200 N*m"}, {}),
        ("oil temperature", {"output_torque": "900 N*m"}, {}),
    ],
)
def test_loopholes_are_closed(check, duty, changes):
    """Each design breaks a rule that the bundled one meets."""
    assert check in failed(rated(duty, **changes))


@pytest.mark.parametrize(
    ("duty", "words"),
    [
        ({"output_speed": "200 rpm"}, "output_speed.*beyond one bevel stage.*bevel-helical-drive"),
        ({"shaft_angle": "120 deg"}, "shaft_angle.*crown wheel.*smaller.*at most 1.73"),
    ],
)
def test_duties_outside_the_method_are_refused(duty, words):
    with pytest.raises(InputError, match=words):
        _ = sw.load("bevel-reducer", **duty).model


def test_the_search_finds_the_front_of_plain_enumeration():
    choices = {
        **HAND,
        "pinion_teeth": [14, 15],
        "wheel_teeth": [43, 44],
        "tooth_line": ["skew", "spiral"],
        "spiral_angle": [25, 35],
        "module": [2.75, 3, 3.5],
        "face_width": [20, 22, 25],
        "accuracy_class": [6, 7, 8],
        "pattern_check": ["test gears", "light load"],
        "gear_material": ["41Cr4 surface-hardened MQ", "20MnCr5 carburised MQ", "18CrNiMo7 carburised ME"],
        "hub_length": [55, 60],
        "input_bearing": ["32206", "32007", "33206"],
        "input_bearing_spacing": [30, 40],
    }
    assert len(assert_matches_enumeration(sw.load("bevel-reducer", choices=choices)).designs) > 2


def test_the_search_with_an_overhung_wheel_matches_enumeration():
    choices = {
        **OVERHUNG,
        "spiral_angle": [35, 40],
        "module": [3.5, 4],
        "face_width": [22, 23, 26],
        "accuracy_class": [6, 7, 8],
        "pattern_check": ["test gears", "light load"],
        "input_bearing": ["30208", "32208"],
        "input_bearing_spacing": [50, 75],
        "input_seal": "38x55x8",
        "input_end": "35 key",
        "input_end_length": 65,
        "output_bearing": ["30208", "32208"],
        "sump_depth": [30, 60],
        "output_bearing_spacing": [30, 50],
    }
    assert assert_matches_enumeration(sw.load("bevel-reducer", choices=choices, **OBTUSE)).designs
