"""The bevel pair alone, against a monograph's worked example as recomputed without its slips."""

import numpy as np
import pytest
from pytest import approx

import sizewright as sw
from sizewright.engine.modelling.inputs import Inputs
from sizewright.engine.rating.evaluate import rate
from sizewright.models.elements.gears.bevel.pair import bevel_mesh, load_pair

HAND = {
    "pinion_teeth": 14,
    "wheel_teeth": 43,
    "tooth_line": "spiral",
    "spiral_angle": 35,
    "module": 4,
    "face_width": 32,
    "accuracy_class": 7,
    "pattern_check": "full load",
    "gear_material": {"like": "18CrNiMo7 carburised ME", "root_limit": "320 MPa"},
}
STATED = {
    "addendum_factor": 1,
    "clearance_factor": 0.25,
    "profile_shift": 0.4,
    "thickness_shift": -0.00598,
    "backlash": 0.062,
    "pitch_deviation": 0.010,
    "pattern_share": 0.75,
    "root_roughness": 0.0048,
    "preliminary_torque": 77_430,
}
SQUARED = {"squared_root_factor": True}
STRAIGHT = {"tooth_line": "straight", "spiral_angle": 0, "pinion_teeth": 17, "wheel_teeth": 52}
MESH = {
    "preliminary_pinion_mean_diameter": 30.68,
    "preliminary_face_width": 24.544,
    "preliminary_module": 4.1094,
    "mean_transverse_module": 4.8831,
    "mean_cone_distance": 110.41,
    "outer_cone_distance": 126.41,
    "inner_cone_distance": 94.411,
    "outer_transverse_module": 5.5907,
    "transverse_pressure_angle": 23.957,
    "virtual_ratio": 9.4337,
    "virtual_centre_distance": 375.07,
    "base_helix_angle": 32.615,
    "path_of_contact": 19.183,
    "transverse_contact_ratio": 1.3684,
    "overlap_ratio": 1.4606,
    "total_contact_ratio": 2.0014,
    "transverse_base_pitch": 14.019,
    "normal_contact_ratio": 1.9286,
    "normal_virtual_centre_distance": 528.64,
    "pinion_torque": 56.478,
    "design_tangential_force": 2065.4,
    "mean_pitch_line_speed": 5.2977,
    "contact_line_length": 25.974,
    "stiffness_load_correction": 0.86057,
    "stiffness_width_correction": 0.88235,
    "single_pair_stiffness": 10.631,
    "mesh_stiffness": 15.187,
    "resonance_speed": 21871,
    "resonance_ratio": 0.067669,
    "dynamic_coefficient_two": 0.33501,
    "dynamic_coefficient_three": 0.21747,
    "face_load_factor": 1.7,
    "load_sharing_factor": 0.99996,
    "transverse_load_factor_limit": 1.4628,
    "zone_factor": 2.1307,
    "mid_zone_factor": 0.92212,
    "elasticity_factor": 189.81,
    "spiral_angle_factor": 0.90507,
    "relative_curvature_radius": 15.668,
    "lubricant_factor": 0.99215,
    "speed_factor": 0.98353,
    "roughness_factor": 0.9747,
    "contact_ratio_factor": 0.625,
    "projected_contact_line": 21.878,
    "root_load_sharing_factor": 0.99992,
    "root_face_load_factor": 1.7,
    "root_transverse_load_factor_limit": 2.3402,
    "minimum_root_safety": 1.3,
    "normal_path_of_contact": 22.482,
    "contact_ellipse_length": 23.493,
    "load_line_length": 23.493,
    "load_point_offset": 0,
    "load_position_constant": 0.14979,
    "load_sharing_ratio": 1,
    "inertia_factor": 1,
    "projected_load_line": 21.727,
    "nominal_tangential_force": 1652.3,
    "pinion_axial_force": 1327.4,
    "pinion_radial_force": 339.91,
    "pinion_axial_force_reversed": -872.83,
    "pinion_radial_force_reversed": 1056.3,
}
MEMBERS = {
    "pitch_angle": (18.034, 71.966),
    "mean_diameter": (68.363, 209.97),
    "outer_diameter": (78.27, 240.4),
    "outer_addendum": (7.827, 3.3544),
    "outer_dedendum": (4.7521, 9.2247),
    "dedendum_angle": (2.1529, 4.1737),
    "addendum_angle": (4.1737, 2.1529),
    "face_angle": (22.208, 74.119),
    "root_angle": (15.881, 67.792),
    "mean_addendum": (6.6594, 2.753),
    "mean_dedendum": (4.1506, 8.0571),
    "mean_tip_diameter": (81.028, 211.68),
    "mean_root_diameter": (60.47, 204.98),
    "outer_tip_diameter": (93.155, 242.48),
    "outer_root_diameter": (69.233, 234.69),
    "apex_to_crown": (117.78, 35.945),
    "mean_normal_thickness": (7.6242, 4.8762),
    "mean_transverse_thickness": (9.3074, 5.9527),
    "outer_transverse_thickness": (10.656, 6.8154),
    "outer_chordal_thickness": (10.623, 6.8145),
    "mean_chordal_thickness": (7.6084, 4.8758),
    "mean_chordal_height": (6.8613, 2.7617),
    "outer_chordal_height": (8.1714, 3.3694),
    "virtual_teeth": (14.723, 138.9),
    "virtual_diameter": (71.895, 678.24),
    "virtual_tip_diameter": (85.214, 683.74),
    "virtual_base_diameter": (65.702, 619.81),
    "normal_virtual_teeth": (25.333, 238.99),
    "normal_virtual_diameter": (101.33, 955.95),
    "normal_virtual_tip_diameter": (114.65, 961.45),
    "normal_virtual_base_diameter": (95.222, 898.3),
    "load_cycles": (2.1312e09, 6.9388e08),
    "contact_life_factor": (0.89128, 0.92249),
    "permissible_contact_stress": (1001.8, 1036.9),
    "pitting_safety": (2.3215, 2.4028),
    "fillet_angle": (49.169, 57.943),
    "tip_pressure_angle": (33.847, 20.883),
    "tip_load_angle": (33.259, 20.713),
    "bending_arm_in_modules": (2.5074, 2.3951),
    "notch_parameter": (2.6267, 2.6992),
    "stress_correction_factor": (1.708, 1.7793),
    "notch_sensitivity_factor": (1.0012, 1.0018),
    "form_factor": (2.5604, 2.3552),
    "root_chord_in_modules": (2.2866, 2.4645),
    "root_stress_b1": (115.5, 110.68),
    "root_life_factor": (0.87674, 0.89667),
    "permissible_root_stress_b1": (450.86, 461.42),
    "root_safety_b1": (5.0746, 5.4195),
    "lengthwise_load_offset": (3.2546, 3.2546),
    "load_point_distance": (13.714, 8.7687),
    "load_point_pressure_angle": (25.941, 19.34),
    "load_direction_angle": (22.707, 18.964),
    "load_height_above_pitch": (0.94464, -3.0482),
    "load_radius": (37.952, 346.07),
    "cutter_edge_depth": (2.9506, 6.8571),
    "cutter_edge_offset": (6.1631, 6.2109),
    "critical_edge_travel": (3.8479, 11.06),
    "critical_half_chord": (4.5166, 4.9246),
    "critical_load_height": (4.5974, 4.312),
    "fillet_radius_b2": (1.3624, 1.297),
    "form_factor_b2": (0.61314, 0.77159),
    "stress_concentration_b2": (1.9798, 2.1456),
    "toe_increment": (10.244, 10.244),
    "heel_increment": (2.2973, 2.2973),
    "effective_face_width_b2": (27.799, 27.597),
    "geometry_factor_b2": (0.24809, 0.27643),
    "adjustment_factor_b2": (0.97728, 1.0829),
    "combined_geometry_factor_b2": (2.4617, 2.4481),
    "root_stress_b2": (100.36, 99.81),
    "permissible_root_stress_b2": (431.63, 441.44),
    "root_safety_b2": (5.5907, 5.7496),
}


def rated(given=None, method=None, duty=None, speed=1480, torque=170e3, angle=90, **changes):
    m = sw.Model("bevel pair", Inputs(duty=duty or {}, method=method or {}))
    shaft_angle = np.radians(angle)
    pair = bevel_mesh(m, (1, 6), shaft_angle)
    load = {"torque": torque / 0.98 / pair.tooth_ratio, "speed": speed, "life": 24_000}
    load_pair(pair, **load, application_factor=1.25, shaft_angle=shaft_angle)
    return rate(m, {name: value for name, value in (HAND | changes).items() if value is not None}, given)


def failed(design):
    return {check.name for check in design.failures}


def test_every_step_of_the_worked_example():
    """Recomputed values, with Y_K squared as they have it."""
    design = rated(STATED, SQUARED)
    expected = dict(MESH)
    for name, (pinion, wheel) in MEMBERS.items():
        expected |= {f"pinion_{name}": pinion, f"wheel_{name}": wheel}
    assert {name: design[name] for name in expected} == approx(expected, rel=2e-3)
    assert design["contact_stress"] == approx(474.71, rel=1e-3)
    assert (design["dynamic_factor"], design["transverse_load_factor"]) == approx((1.0822, 1.3734), rel=1e-3)
    assert failed(design) == {"working depth", "pinion tip land"}


def test_y_k_is_the_monographs_unless_the_study_squares_it():
    """The monograph prints Y_K = 1.231, against 1.0366 when squared."""
    assert rated(STATED)["pinion_root_stress_b1"] == approx(115.5 * 1.231 / 1.0366, rel=2e-3)


@pytest.mark.parametrize(
    ("check", "limits", "stress", "safeties"),
    [
        ("full load", (1300, 320), 504.98, (2.1823, 3.6624, 3.9114, 4.035, 4.1497)),
        ("test gears", (1300, 320), 580.17, (1.8995, 3.1551, 3.3696, 3.4761, 3.5749)),
        ("test gears", (1000, 200), 580.17, (1.421, 1.972, 2.106, 2.1725, 2.2343)),
    ],
)
def test_the_example_in_a_true_class_7(check, limits, stress, safeties):
    """Recomputed variants: tabulated pitch deviations, an ordinary mounting, and the cheaper steel."""
    steel = {"like": "20MnCr5 carburised ML", "contact_limit": limits[0], "root_limit": limits[1]}
    given = {name: value for name, value in STATED.items() if name != "pitch_deviation"}
    design = rated(given, SQUARED, pattern_check=check, gear_material=steel)
    names = [f"{gear}_root_safety_{method}" for method in ("b1", "b2") for gear in ("pinion", "wheel")]
    assert design["contact_stress"] == approx(stress, rel=2e-3)
    assert [design[name] for name in ["pinion_pitting_safety", *names]] == approx(safeties, rel=2e-3)


def test_b2_below_a_total_contact_ratio_of_two():
    """The recomputed variant with mean addenda (1 ± 0.34) m and dedenda (1.25 ∓ 0.34) m."""
    depths = {"pinion_mean_addendum": 5.36, "wheel_mean_addendum": 2.64}
    depths |= {"pinion_mean_dedendum": 3.64, "wheel_mean_dedendum": 6.36}
    design = rated(STATED | depths | {"thickness_shift": 0.048}, SQUARED)
    expected = {
        "total_contact_ratio": 1.8905,
        "dynamic_factor": 1.0836,
        "unclamped_transverse_factor": 1.2974,
        "contact_stress": 490.43,
        "pinion_root_safety_b1": 5.8705,
        "wheel_root_safety_b1": 5.3248,
        "pinion_root_safety_b2": 5.3473,
        "wheel_root_safety_b2": 5.0639,
    }
    assert {name: design[name] for name in expected} == approx(expected, rel=5e-3)


def test_tolerances_and_cutter_come_from_the_monographs_tables():
    """Read by hand for class 7, fit C, m = 4, R_m = 110, diameters 68 and 210, angles 18° and 72°."""
    design = rated()
    expected = {
        "pitch_deviation": (18, 20),
        "runout": (40, 56),
        "least_thinning": (2.7 * 22, 2.7 * 30),
        "thickness_tolerance": (70, 95),
        "axial_displacement": (80, 30),
    }
    for name, values in expected.items():
        assert (design[f"pinion_{name}"], design[f"wheel_{name}"]) == approx(values)
    assert (design["shaft_angle_tolerance"], design["cutter_radius"]) == approx((45, 114.3))
    assert rated(module=3, face_width=24)["backlash"] == approx(62)
    assert np.isnan(rated(module=8, face_width=64)["wheel_runout"])


@pytest.mark.parametrize("form", ["constant-clearance", "proportional", "uniform"])
def test_depth_forms(form):
    """By definition: the clearance is the same at both ends, or tapers with the cone, or no depth tapers."""
    design = rated(method={"depth_form": form})
    heel, toe = (
        design[f"pinion_{end}_dedendum"] - design[f"wheel_{end}_addendum"] for end in ("outer", "inner")
    )
    taper = design["inner_cone_distance"] / design["outer_cone_distance"]
    assert toe / heel == approx(taper if form == "proportional" else 1)
    dedendum = design["wheel_inner_dedendum"] / design["wheel_outer_dedendum"]
    assert dedendum == approx(1 if form == "uniform" else taper)


def test_the_two_root_methods_agree_on_straight_teeth():
    """Two independent methods, made to share endurance limits; on the example they differ by 10 to 15 %."""
    design = rated(method=SQUARED, speed=720, accuracy_class=6, **STRAIGHT)
    assert design.feasible
    assert design["minimum_root_safety"] == 1.5
    for gear in ("pinion", "wheel"):
        assert design[f"{gear}_root_stress_b2"] == approx(design[f"{gear}_root_stress_b1"], rel=0.3)


def test_nearly_parallel_shafts_give_the_cylindrical_pair():
    """The limit Σ → 0: the virtual gears are the gears, and plain 20/61 spur teeth have ε = 1.6722."""
    teeth = {**STRAIGHT, "pinion_teeth": 20, "wheel_teeth": 61}
    design = rated({"profile_shift": 0}, angle=0.01, **teeth)
    assert (design["pinion_virtual_teeth"], design["virtual_ratio"]) == approx((20, 3.05))
    assert design["transverse_contact_ratio"] == approx(1.6722, rel=1e-3)


def test_a_soft_wheel_is_work_hardened_by_a_hard_smooth_pinion():
    """The monograph: Z_W = 1.2 − (250 − 130)/1700, and Z_E = 181.4 for steel on nodular iron."""
    unlike = {"gear_material": None, "wheel_material": "EN-GJS-700-2 normalised MQ"}
    unlike |= {"pinion_material": "20MnCr5 carburised MQ", "method": {"unlike_materials": True}}
    design = rated(**unlike)
    assert (design["work_hardening_factor"], design["elasticity_factor"]) == approx((1.1294, 181.4), rel=1e-3)
    assert rated(**unlike, accuracy_class=8)["work_hardening_factor"] == 1


def test_teeth_bent_both_ways_keep_seven_tenths_of_their_strength():
    """The customary reversed-bending factor."""
    assert rated(duty={"reversible": True})["wheel_root_safety_b1"] == approx(
        0.7 * rated()["wheel_root_safety_b1"]
    )


@pytest.mark.parametrize(
    ("check", "exploit"),
    [
        ("face width to cone distance", {"face_width": 40}),
        ("face width to module", {"pinion_teeth": 23, "wheel_teeth": 70, "face_width": 44}),
        ("least face width", {"face_width": 20}),
        ("pinion fewest teeth", {"pinion_teeth": 10, "wheel_teeth": 31}),
        ("pinion most teeth", {"pinion_teeth": 27, "wheel_teeth": 82}),
        ("greatest ratio", {"pinion_teeth": 9, "wheel_teeth": 61}),
        ("hunting teeth", {"wheel_teeth": 42}),
        ("overlap", {"spiral_angle": 30, "face_width": 28}),
        ("greatest spiral angle", {"spiral_angle": 50}),
        ("least spiral angle", {"spiral_angle": 0}),
        ("wheel pitch angle", {"angle": 120}),
        ("speed of straight teeth", STRAIGHT),
        ("speed for the tooth line", {**STRAIGHT, "speed": 990}),
        ("uniform depth", {**STRAIGHT, "method": {"depth_form": "uniform"}}),
        (
            "pinion undercut",
            {**STRAIGHT, "pinion_teeth": 12, "wheel_teeth": 37, "given": {"profile_shift": 0}},
        ),
        (
            "pinion undercut at the toe",
            {"method": {"depth_form": "uniform"}, "given": {"profile_shift": -0.2}},
        ),
        (
            "pinion tip land at the toe",
            {"method": {"depth_form": "uniform"}, "given": {"profile_shift": 0.9}},
        ),
        ("pinion cutter point", {"method": {"cutter_edge": 0.4, "pressure_angle": "25 deg"}}),
        ("fillet within the clearance", {**STRAIGHT, "method": {"cutter_edge": 0.4}}),
        ("accuracy for the load", {"accuracy_class": 9}),
        ("class for the fit", {"accuracy_class": 9, "method": {"backlash_fit": "D"}}),
        ("module for case hardening", {"module": 1.25, "face_width": 10}),
        ("tabulated module", {"module": 12, "face_width": 96}),
        ("below resonance", {"speed": 24_000}),
        ("pinion pitting", {"torque": 1500e3}),
        ("wheel root by B1", {"torque": 1200e3}),
        ("wheel root by B2", {"torque": 1200e3}),
    ],
)
def test_loopholes_are_closed(check, exploit):
    """Each design breaks the named rule, which the example's teeth at the recommended depth all meet."""
    assert check in failed(rated(**{"accuracy_class": 6, **exploit}))


def test_the_example_at_the_recommended_depth_passes():
    assert failed(rated(accuracy_class=6)) == set()
