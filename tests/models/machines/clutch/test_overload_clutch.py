"""The overload clutch. Expected figures are the report's method, recomputed apart from this code."""

from math import cos, pi, radians, sin

import pytest
from enumeration import assert_matches_enumeration
from pytest import approx

import sizewright as sw
from sizewright.engine.solids.parts import overall_size

ONE_FRICTION = {"scatter": "0 %"}
SOUND = {
    "shaft_diameter": 25, "thrust_bearing": "51105", "shaft_key": "8x7", "hub_key": "14x9",
    "jaw_diameter": 44, "flank_angle": 40, "jaw_height": 3, "shaft_key_length": 80, "jaw_length": 7,
    "jaw_count": 7, "jaw_width": 9, "hub_key_length": 36, "spring_wire": "SH 8", "spring_diameter": 47,
    "active_coils": 6.5, "spring_free_length": 120, "nut": "KM 5", "adjuster_turns": 24, "shaft_steel": "C35",
}  # fmt: skip


def rated(design=None, **changes):
    return sw.check(sw.load("overload-clutch", design=design or {}, **changes))


def failures(design):
    return {check.name for check in design.failures}


def test_the_reports_design():
    design = sw.check(sw.load("overload-clutch"))
    expected = {
        "nominal_torque": 84.883, "overload_torque": 110.35, "shaft_allowable": 76.25,
        "torsion_diameter": 19.461, "shaft_diameter_required": 22.38, "hub_diameter": 54, "hub_length": 90,
        "shaft_key_allowable": 79.3, "jaw_inner_diameter": 42, "jaw_outer_diameter": 54,
        "jaw_half_pitch": 18.85, "jaw_force": 1149.5, "jaw_pressure": 45.978, "jaw_shear": 12.099,
        "locking_angle": 14.574, "flank_friction_angle": 5.7106, "release_force": 435.41,
        "spring_bore": 40.5, "spring_rate": 13.636, "spring_rated_deflection": 42.695,
        "active_coils_required": 1.2402, "spring_index": 10, "curvature_factor": 1.1347,
        "spring_nominal_stress": 547.54, "spring_stress": 621.32, "spring_force_rise": 68.182,
        "thread_pitch_diameter": 26.35, "friction_angle": 9.8264, "lead_angle": 0.69209,
        "dry_locking_angle": 22.026, "uneven_jaw_pressure": 61.304, "jaw_tip_width": 17.03,
        "spring_solid_length": 23.85, "spring_gap_sum": 3.7125, "spring_shortest_length": 27.562,
        "spring_solid_stress": 757.08, "collar_diameter": 36,
    }  # fmt: skip
    assert {name: design[name] for name in expected} == approx(expected, rel=5e-4)
    used = {
        "shaft diameter": 0.746, "shaft key pressure": 1.5591, "hub key pressure": 0.35543,
        "jaw pressure": 0.7663, "jaw bending": 0.42454, "jaw shear": 0.12099, "jaw width": 1.008,
        "able to release": 0.72871, "spring bore": 1.037, "spring force": 0.74787, "coil count": 0.37582,
        "self-locking": 0.070432, "spring buckling": 1.5111 / 5.2,
    }  # fmt: skip
    assert {c.name: c.utilisation for c in design.checks if c.name in used} == approx(used, rel=5e-4)
    assert {part.name: part.mass for part in design.parts}["spring"] == approx(0.093545, rel=5e-4)


def test_as_set_it_neither_holds_nor_releases_at_the_overload():
    design = sw.check(sw.load("overload-clutch"))
    assert {"holds the nominal torque", "releases near the overload"} <= failures(design)
    assert {c.name for c in design.failures if c.kind == "method"} == {
        "shaft key pressure",
        "jaw width",
        "spring bore",
    }
    assert "customary speed" in {check.name for check in design.advice if not check.passes}


def test_the_preload_that_the_report_meant():
    """15 N is 1.1 turns of this spring. The jaws lift at 3.80 N·m and are clear at 21.08."""
    design = rated({"adjuster_turns": 1.1}, method=ONE_FRICTION)
    assert [design[n] for n in ("preload", "lift_torque", "release_torque")] == approx(
        [15, 3.8015, 21.081], rel=5e-4
    )


def test_reset_it_works_at_one_friction_only():
    """367.2 N, or 26.93 turns, holds 1.096 of the nominal torque and is clear at the overload."""
    reset = {"adjuster_turns": 26.929}
    design = rated(reset, method=ONE_FRICTION)
    expected = {
        "greatest_preload": 367.23, "lift_torque": 1.0964 * 84.883, "release_torque": 110.35,
        "greatest_spring_rate": 16.747, "spring_released_length": 36.07, "thread_length_required": 68.73,
    }  # fmt: skip
    assert {name: design[name] for name in expected} == approx(expected, rel=5e-4)
    acting = {"holds the nominal torque", "releases by the overload", "releases near the overload"}
    assert not acting & failures(design)
    scattered = rated(reset, method={"scatter": "20 %"})
    assert {"holds the nominal torque", "releases by the overload"} <= failures(scattered)
    assert scattered["greatest_release_torque"] == approx(2.2677 * 110.35, rel=5e-4)


def test_steeper_flanks_care_less_for_friction():
    design = rated({"flank_angle": 45})
    assert design["release_force"] == approx(3026.2, rel=5e-4)
    assert design["thrust_ratio"] / design["thrust_ratio_dry"] == approx(1.3187, rel=5e-4)


def test_locked_jaws_never_count_as_released():
    assert "releases by the overload" in failures(rated(method={"friction": 0.15}))


@pytest.mark.parametrize("design", [{}, SOUND, SOUND | {"jaw_diameter": 80}, SOUND | {"spring_diameter": 70}])
def test_the_envelope_is_the_box_round_every_solid(design):
    clutch = rated(design)
    x, y, z = map(clutch.value, overall_size(clutch.model.parts.values()))
    assert clutch.objectives["envelope"] == approx(x * y * z / 1e6)


def test_a_sound_design_passes():
    assert rated(SOUND).feasible


@pytest.mark.parametrize(
    "check, design",
    [
        ("holds the nominal torque", {"adjuster_turns": 20}),
        ("releases by the overload", {"adjuster_turns": 26}),
        ("spring rate", {"active_coils": 4}),
        ("able to release when dry", {"flank_angle": 20}),
        ("release torque when dry", {"flank_angle": 35}),
        ("room for the friction range", {"flank_angle": 25}),
        ("flank angle", {"flank_angle": 70}),
        ("coils stay apart", {"spring_free_length": 110}),
        ("spring stress when solid", {"spring_free_length": 140}),
        ("spring stress", {"spring_wire": "SL 8"}),
        ("least spring index", {"spring_wire": "SH 13"}),
        ("usual spring index", {"spring_diameter": 110}),
        ("greatest spring index", {"spring_diameter": 170}),
        ("fewest coils", {"active_coils": 1.5}),
        ("usual coils", {"active_coils": 2.5}),
        ("spring buckling", {"spring_free_length": 250}),
        ("spring clears the sleeve", {"spring_diameter": 44}),
        ("jaw height", {"jaw_height": 2}),
        ("jaw length", {"jaw_length": 3}),
        ("fewest jaws", {"jaw_count": 2}),
        ("most jaws", {"jaw_count": 16}),
        ("jaw tip", {"jaw_height": 10}),
        ("jaw backlash", {"jaw_width": 7}),
        ("uneven jaw pressure", {"jaw_length": 5}),
        ("jaws outside the sleeve", {"jaw_length": 9}),
        ("room for jaws", {"jaw_diameter": 36}),
        ("disc bending", {"jaw_diameter": 50, "flank_angle": 85}),
        ("shaft key section", {"shaft_key": "10x8"}),
        ("hub key section", {"hub_key": "8x7"}),
        ("shaft key length is made", {"shaft_key_length": 100}),
        ("hub key fits the hub", {"hub_key_length": 70}),
        ("hub wall", {"hub_key": "22x14"}),
        ("sliding key pressure", {"shaft_key_length": 50}),
        ("free travel", {"adjuster_turns": 35}),
        ("parts pass over the thread", {"nut": "KM 6"}),
        ("shaft step", {"nut": "KM 4"}),
        ("washer bending", {"nut": "KM 0"}),
        ("thread tension", {"nut": {"like": "KM 0", "bore": 5}}),
        ("thread shear", {"nut": {"like": "KM 5", "height": 0.5}}),
        ("thrust bearing fits the shaft", {"thrust_bearing": "51106"}),
        ("thrust bearing load", {"thrust_bearing": {"like": "51105", "static_rating": "5 kN"}}),
        ("thrust bearing speed", {"thrust_bearing": {"like": "51105", "limiting_speed": 800}}),
    ],
)
def test_a_loophole_is_closed(check, design):
    assert check in failures(rated(SOUND | design))


def test_the_search_against_enumeration():
    choices = SOUND | {
        "jaw_diameter": [44, 52], "flank_angle": [40, 45], "jaw_length": [7, 8, 12], "jaw_count": [3, 4, 7],
        "jaw_width": [9, 20, 27], "spring_wire": ["SH 8", "SM 8.5"], "spring_diameter": [46, 47, 49],
        "active_coils": [6.5, 7], "spring_free_length": [120, 125], "nut": ["KM 5", "M22x1.5"],
        "adjuster_turns": [22.25, 23, 24], "shaft_steel": ["C35", "C45"],
    }  # fmt: skip
    assert len(assert_matches_enumeration(sw.load("overload-clutch", choices=choices)).designs) > 2


def test_every_design_on_the_front_holds_and_releases():
    """By a balance of forces on the chosen sizes alone, at both ends of the friction range."""
    front = sw.pareto(sw.load("overload-clutch"), ["mass", "cost"])
    assert front.status == "optimal"
    nominal = 8e6 / (900 * pi / 30)
    for design in front.designs:
        sizes, pitch = design.choices, design.records["nut"]["pitch"]
        wire, angle = float(sizes["spring_wire"].split()[1]), radians(sizes["flank_angle"])
        rate = 80_000 * wire**4 / (8 * sizes["spring_diameter"] ** 3 * sizes["active_coils"])
        for mu in (0.09, 0.1, 0.11):
            wedge = (sin(angle) - mu * cos(angle)) / (cos(angle) + mu * sin(angle))
            thrust = 2 * wedge / sizes["jaw_diameter"] - 2 * mu / sizes["shaft_diameter"]
            assert rate * sizes["adjuster_turns"] * pitch >= 1.05 * nominal * thrust
            assert rate * (sizes["adjuster_turns"] * pitch + sizes["jaw_height"]) <= 1.3 * nominal * thrust


@pytest.mark.parametrize("duty", [{"power": "1000 kW"}, {"overload_factor": 1.05}])
def test_a_duty_beyond_the_catalogues_is_infeasible(duty):
    assert sw.optimize(sw.load("overload-clutch", **duty), "mass").status == "infeasible"
