"""The worm reducer: a monograph's example recomputed, the loopholes, the refusals and the search.

The example is 960 N·m at 1470 / 14.75 rpm on a 125 mm pair. Expected values are its figures worked out
again, apart from this code, with its errors mended.
"""

from functools import cache

import numpy as np
import pytest
from enumeration import assert_matches_enumeration
from pytest import approx

import sizewright as sw
from sizewright.engine.errors import InputError
from sizewright.engine.rating.evaluate import rate
from sizewright.engine.solids.collisions import assembly_faults

HAND = sw.load("worm-reducer").design
APPROXIMATION = {"sump_estimate": "approximation"}


@cache
def model(**study):
    return sw.load("worm-reducer", **study).model


def rated(study=None, given=None, **changes):
    return rate(model(**(study or {})), {**HAND, **changes}, given or {})


def failed(design):
    return {check.name for check in design.failures}


def assert_values(design, expected, rel=5e-3):
    assert {name: design[name] for name in expected} == approx(expected, rel=rel)


@pytest.fixture(scope="module")
def example():
    return rated(APPROXIMATION, {"outer_addendum": 1.5, "input_span": 193.3})


GEOMETRY = {
    "worm_ratio": 14.75, "lead_angle": 11.31, "worm_helix_angle": 78.69, "axial_pitch": 9.896, "lead": 39.584,
    "normal_pitch": 9.7038, "normal_module": 3.0888, "worm_reference_diameter": 63, "worm_tip_diameter": 69.3,
    "worm_dedendum": 3.78, "worm_root_diameter": 55.44, "tooth_depth": 6.93, "worm_axial_thickness": 4.948,
    "worm_normal_thickness": 4.8519, "base_lead_angle": 22.862, "worm_base_diameter": 29.884,
    "base_pitch": 9.1186, "worm_length": 76.689, "wheel_pitch_diameter": 185.85, "wheel_addendum": 3.725,
    "wheel_dedendum": 3.205, "wheel_throat_diameter": 193.3, "wheel_root_diameter": 179.44,
    "wheel_outside_diameter": 196.3, "throat_radius": 28.35, "wrap_half_angle": 29.107,
    "profile_shift": 0.18254, "unshifted_centre_distance": 124.42, "tip_clearance": 0.63,
    "worm_operating_diameter": 64.15, "wheel_mean_diameter": 187,
    "wheel_width_on_worm_reference_cylinder": 32.944, "largest_usable_wheel_width": 45.771,
}  # fmt: skip
LOSSES = {
    "wheel_speed": 99.661, "sliding_speed": 4.9451, "base_friction": 0.025246,
    "friction_size_factor": 0.89443,
    "film_parameter": 0.078641, "friction_geometry_factor": 0.94346, "friction_roughness_factor": 0.94574,
    "worm_mesh_friction": 0.019141, "mesh_efficiency": 90.916, "back_driving_mesh_efficiency": 90.085,
    "wheel_power": 10.019, "mesh_loss": 955.92, "no_load_loss": 185.95, "bearing_loss": 198.4,
    "seal_loss": 68.73, "worm_gear_loss": 1409, "input_power": 11.428, "worm_gear_efficiency": 87.671,
    "worm_torque": 74.238, "wheel_tangential_force": 10_267, "worm_tangential_force": 2258.6,
    "radial_force": 3826.4,
}  # fmt: skip
HEAT = {
    "sump_load_coefficient": 0.24345, "sump_idle_rise": 43.036, "sump_temperature": 92.957,
    "temperature_safety": 1.1833, "ribbed_housing_area": 0.68159, "heat_transfer_coefficient": 23.317,
    "wheel_heat_transfer_coefficient": 23_990, "wheel_cooling_area": 0.008602,
    "wheel_temperature_rise": 4.6322,
    "wheel_bulk_temperature": 97.589, "oil_density": 963.71, "kinematic_viscosity": 39.164,
    "dynamic_viscosity": 0.037743, "spray_flow_required": 3.1833,
}  # fmt: skip
PITTING = {
    "design_wheel_torque": 1200, "reduced_modulus": 150_620, "contact_parameter": 0.81494,
    "mean_contact_stress": 349.66, "life_factor": 1.0889, "speed_factor": 0.74764, "size_factor": 0.99586,
    "lubricant_factor": 1, "limiting_contact_stress": 421.57, "pitting_safety": 1.2057,
}  # fmt: skip
WEAR = {
    "sliding_path_parameter": 31.877, "wheel_load_cycles": 8.9695e7, "wear_path": 8.2969e8,
    "film_thickness": 0.23817, "lubricant_structure_factor": 3.1485, "film_wear_parameter": 0.74989,
    "flank_wear": 0.24094, "wear_limit_pointed_tooth": 2.6034, "wear_limit_backlash": 0.92665,
    "wear_safety": 3.8459, "worn_bronze_mass": 0.039112,
}  # fmt: skip
ROOT_AND_DEFLECTION = {
    "design_wheel_tangential_force": 12_834, "root_thickness": 7.9589, "form_factor": 1.1478,
    "root_shear_stress": 51.837, "root_safety": 1.9291, "preliminary_module": 2.8524,
    "worm_deflection": 0.0050779, "deflection_limit": 0.0126, "deflection_safety": 2.4813,
}  # fmt: skip


@pytest.mark.parametrize("expected", [GEOMETRY, LOSSES, HEAT, PITTING, WEAR, ROOT_AND_DEFLECTION])
def test_the_monographs_example(example, expected):
    assert_values(example, expected)


def test_the_hand_design_overheats_by_the_balance_and_passes_with_a_fan():
    bare, fanned = sw.check(sw.load("worm-reducer")), rated(cooling="fan")
    assert_values(bare, {"sump_temperature_by_balance": 108.66, "temperature_safety": 1.0123})
    assert failed(bare) == {"temperature"}
    expected = {
        "sump_load_coefficient": 0.24809,
        "sump_idle_rise": 26.142,
        "sump_temperature_by_approximation": 76.633,
        "heat_transfer_coefficient": 35.672,
        "sump_temperature": 77.95,
    }
    assert_values(fanned, expected)
    assert fanned.feasible
    assert not assembly_faults(fanned)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"cooling": "fan"}, (81.265, 0.32181, 0.17199, 1.2057, 1.9472)),
        ({"cooling": "spray"}, (80.461, 0.32699, 0.16895, 1.2057, 1.948)),
        ({"oil": "polyglycol 460"}, (100.95, 0.35816, 0.15257, 1.2057, 1.9523)),
        ({"oil": "polyglycol 680"}, (102.37, 0.47233, 0.11191, 1.2057, 1.9629)),
        ({"wheel_width": 33.187}, (99.881, 0.19707, 0.42108, 1.0094, 1.3577)),
    ],
)
def test_variants_of_the_example(changes, expected):
    names = ("wheel_bulk_temperature", "film_thickness", "flank_wear", "pitting_safety", "root_safety")
    assert_values(rated(APPROXIMATION, **changes), dict(zip(names, expected, strict=True)))


def test_the_standards_deflection_limit():
    design = rated({"deflection_rule": "din-3996"}, {"input_span": 193.3})
    assert_values(design, {"deflection_limit": 0.070993, "deflection_safety": 13.981})


def test_mineral_oil_carries_less_and_must_stay_cooler():
    """Z_oil = 0.89 gives the example a pitting safety of 1.073; the sump's limit is 90 °C."""
    assert_values(rated(oil="mineral 460"), {"pitting_safety": 1.073, "oil_temperature_limit": 90})


def test_a_stated_power_gives_back_the_torque_that_needs_it():
    assert_values(rated({"power": "11.428 kW"}), {"wheel_torque": 960, "worm_torque": 74.238}, rel=1e-4)


def test_starts_add_wear():
    """Twenty an hour add 30 %."""
    assert rated({**APPROXIMATION, "starts_per_hour": 20})["flank_wear"] == approx(1.3 * 0.24094, rel=5e-3)


def test_tooth_set_is_credited_only_on_request_and_in_a_coarse_class():
    """The monograph's table: 1.25 below 8.3e5 cycles for tin bronze of class 8."""
    short = {"life": "100 h"}
    studies = (
        short,
        {**short, "allow_tooth_set": True},
        {**short, "allow_tooth_set": True, "accuracy_class": 8},
    )
    assert [rated(study)["root_life_factor"] for study in studies] == approx([1, 1, 1.25])


def test_aluminium_bronze_leaves_the_wear_curve_on_a_thick_film():
    """The note to the monograph's table of wear factors: 600e-9 from 0.07 µm."""
    design = rated(wheel_material="CuAl10Ni", oil="mineral 680", cooling="spray")
    assert design["film_thickness"] > 0.07
    assert design["wear_intensity"] == approx(600e-9)


def test_an_involute_worm_has_less_clearance():
    """0.2 m cos γ, by the monograph."""
    assert rated(profile="I")["tip_clearance"] == approx(0.2 * 3.15 * np.cos(np.arctan(0.2)))


def test_self_locking_is_reported():
    """One start on q = 20 leans by 2.9°, under the 5.7° of a friction of 0.1; four lean by 11.3°."""
    assert rated()["self_locking_at_rest"] == 0
    single = rated(starts=1)
    assert (single["self_locking_at_rest"], single["self_locking_running"]) == (1, 0)


@pytest.mark.parametrize(
    ("study", "expected"),
    [
        ({}, (20, 53, 60, 12, 100, 105 + 71, 45)),
        ({"accuracy_class": 5, "backlash_fit": "E"}, (9, 22, 24, 7.1, 40, 42 + 28, 22)),
    ],
)
def test_tolerances(study, expected):
    """Read from the monograph's tables for a = 125, d1 = 63, d2 = 186, m = 3.15 and b = 46, in µm."""
    names = (
        "worm_runout", "wheel_runout", "centre_distance_tolerance", "shaft_angle_tolerance", "least_backlash",
        "least_thread_thinning", "thread_thickness_tolerance",
    )  # fmt: skip
    assert_values(rated(study), dict(zip(names, expected, strict=True)), rel=1e-9)


def test_masses_are_near_a_hand_estimate(example):
    """The bronze rim as a plain ring weighs 2.37 kg, and a ribbed housing with its covers about 39 kg."""
    parts = {part.name: part.mass for part in example.parts}
    assert parts["wheel rim"] == approx(2.3716, rel=0.01)
    iron = sum(mass for name, mass in parts.items() if name in ("housing", "cooling ribs") or "cover" in name)
    assert iron == approx(39.26, rel=0.15)


@pytest.mark.parametrize(
    "better",
    [
        {"cooling": "fan"},
        {"cooling": "spray"},
        {"profile": "C"},
        {"wheel_material": "CuSn12Ni"},
        {"oil": "polyglycol 220"},
    ],
)
def test_whatever_makes_it_stronger_has_a_price(better):
    plain = {"profile": "K", "wheel_material": "CuSn12", "oil": "mineral 220"}
    assert rated(**plain | better).objective("cost") > rated(**plain).objective("cost") + 5


@pytest.mark.parametrize(
    ("check", "changes"),
    [
        ("pitting", {"wheel_material": "CuSn12", "wheel_width": 34}),
        ("wear", {"oil": "mineral 220"}),
        ("root shear", {"wheel_width": 22}),
        ("worm deflection", {"diameter_factor": 12.5, "centre_distance": 112}),
        ("wheel width for the worm", {"wheel_width": 60}),
        ("wheel width within the throat", {"wheel_width": 46.4}),
        ("least wheel width", {"wheel_width": 30}),
        ("least profile shift", {"centre_distance": 122}),
        ("preferred profile shift", {"centre_distance": 127}),
        ("greatest profile shift", {"centre_distance": 128}),
        ("hunting teeth", {"wheel_teeth": 60}),
        ("fewest wheel teeth", {"starts": 2, "wheel_teeth": 29}),
        ("least diameter factor", {"diameter_factor": 6}),
        ("sliding speed for the rim", {"wheel_material": "CuAl10Ni"}),
        ("wear rated for rim and oil", {"wheel_material": "CuAl10Ni"}),
        ("wear rated for rim and oil", {"wheel_material": "EN-GJS-400", "oil": "mineral 220"}),
        ("thinnest oil", {"oil": "polyglycol 100"}),
        ("least ratio for the sump", {"wheel_teeth": 39}),
        ("worm clear of the walls", {"inner_width": 80}),
        ("input bearing within the walls", {"inner_width": 95}),
        ("input bearing below the joint", {"input_bearing": "31320"}),
    ],
)
def test_a_check_stops_the_design_that_exploits_it(check, changes):
    assert check in failed(rated(**changes))


@pytest.mark.parametrize(
    ("check", "study"),
    [
        ("spray cooling", {"output_torque": "30 kN*m"}),
        ("sprayed wheel temperature", {"output_torque": "3 kN*m"}),
        ("cooler above the air", {"ambient_temperature": "50 degC"}),
        ("power turns the gear", {"power": "0.25 kW"}),
    ],
)
def test_spray_and_a_small_power_are_no_way_out(check, study):
    assert check in failed(rated(study, cooling="spray"))


def test_a_fast_worm_needs_a_spray():
    """By hand: a worm of 80 mm and 11.3° slides at 12.4 m/s at 2900 rpm."""
    fast = {"speed": "2900 rpm", "ratio": 14.75}
    assert "splash oiling" in failed(rated(fast, module=4, centre_distance=158, cooling="fan"))
    assert "splash oiling" not in failed(rated(fast, module=4, centre_distance=158, cooling="spray"))


def test_the_ribs_give_the_surface_that_the_balance_presumes():
    """Geometry: ribs at a pitch of 25 mm add twice their depth to each 25 mm of wall. A spray needs none."""
    ribbed, sprayed = rated(), rated(cooling="spray")
    assert ribbed["cooling_area"] * (1 + 2 * ribbed["rib_depth"] / 25) == approx(0.68159, rel=1e-3)
    assert "cooling ribs" not in {part.name for part in sprayed.parts}
    assert assembly_faults(ribbed) == assembly_faults(sprayed) == []


def test_the_printed_span_cannot_be_built():
    """Both bearings would stand on the thread. The deflection on it would be 3.56e-5 mm."""
    design = rated(given={"input_span": 37})
    assert "worm bearing span" in failed(design)
    assert design["worm_deflection"] == approx(3.5612e-5, rel=5e-3)


@pytest.mark.parametrize(
    ("study", "words"),
    [
        ({"ratio": 60, "sump_estimate": "approximation"}, "from 10 to 40.*worm-helical-drive.*balance"),
        ({"ratio": 4}, "ratio: .*from 5 to 100.*bevel-reducer"),
        ({"ratio": 7, "sump_estimate": "approximation"}, "ratio: .*bevel-helical-drive"),
        ({"output_speed": "5 rpm"}, "output_speed: a ratio of 294"),
        ({"ratio": 101}, "from 5 to 100.*worm-helical-drive"),
        ({"speed": "4000 rpm"}, "speed: .*60 to 3000"),
        ({"speed": "6000 rpm", "sump_estimate": "balance"}, "up to 5000"),
        ({"backlash_fit": "E"}, "backlash_fit: .*5 or 6"),
    ],
)
def test_a_duty_outside_the_method_is_refused_with_the_reason(study, words):
    with pytest.raises(InputError, match=words):
        sw.check(sw.load("worm-reducer", **study))


@pytest.mark.parametrize("objectives", [("mass", "cost"), ("cost", "loss")])
def test_the_search_matches_enumeration(objectives):
    free = {
        "wheel_teeth": [58, 59],
        "module": [3.15, 4],
        "diameter_factor": [16, 20],
        "centre_distance": [122, 125, 148],
        "wheel_width": [34, 46],
        "profile": ["I", "K", "C"],
        "wheel_material": ["CuSn12", "CuSn12Ni", "CuAl10Ni"],
        "oil": ["mineral 680", "polyglycol 220", "polyglycol 460"],
        "cooling": ["none", "fan", "spray"],
        "inner_width": [105, 110],
        "input_bearing": ["31308", "31309", "31310"],
    }
    result = assert_matches_enumeration(sw.load("worm-reducer", choices={**HAND, **free}), objectives)
    assert result.designs


def test_an_impossible_duty_is_proved_so():
    assert sw.optimize(sw.load("worm-reducer", output_torque="100 kN*m"), "mass").status == "infeasible"
