"""Shaft strength, joints, bearings and fatigue against worked examples."""

import numpy as np
from pytest import approx, mark

from sizewright.constraints import bearings, fatigue, joints, shaft_strength


def close(expected):
    return approx(expected, rel=1e-3)


def test_least_diameters_of_the_helical_reducer():
    """Textbook example, recomputed: bending governs at the pinion and torsion at the wheel."""
    alpha = shaft_strength.ROUNDED_STRESS_RATIO
    assert shaft_strength.diameter_for_torsion(179_050, 124) == close(19.446)
    assert shaft_strength.least_diameter(204_680, 179_050, 114, 124, alpha) == close(26.942)
    assert shaft_strength.least_diameter(240_330, 725_620, 114, 124, alpha) == close(33.478)


@mark.parametrize("stress_ratio", [None, 85 / 102])
def test_least_diameter_of_the_spur_reducers_wheel_seat(stress_ratio):
    """Textbook example, recomputed. With α = k_go/k_sj the branches and the single formula agree."""
    assert shaft_strength.least_diameter(392_040, 1_650_400, 85, 102, stress_ratio) == close(45.606)


def test_joint_pressures_of_the_textbooks_reducers():
    """Spline 6×21×25 over 25 mm; two 12×8×70 keys on 65 mm, which use 0.995 of 110 MPa."""
    assert joints.spline_pressure(179_050, 21, 25, 6, 25) == close(69.198)
    assert joints.key_pressure(1_650_400, 65, 8, 70 - 12, keys=2) == close(0.99494 * 110)
    assert joints.carrying_keys(np.array([1, 2])).tolist() == [1, 1.5]


def test_key_of_shigleys_example_7_6():
    """In inches and pounds: 0.87 against crushing and 0.75 against shear, at a design factor of 1.5."""
    flank = joints.key_flank_moment(1.4375, 0.375 / 2)
    assert joints.least_working_length(4200, flank, 54_000 / 1.5) == approx(0.87, abs=0.005)
    assert joints.key_shear(4200, 1.4375, 0.375, 0.75) == approx(31_200 / 1.5, rel=5e-3)


def test_tapered_pair_of_the_helical_reducer():
    """Textbook example, recomputed: two 32206 under 4548.5 and 4205.8 N, and a thrust of 1864.8 N."""
    induced_a, induced_b = (bearings.induced_thrust(load, 1.6) for load in (4548.5, 4205.8))
    axial_a = bearings.paired_thrust(induced_a, induced_b, 1864.8)
    axial_b = bearings.paired_thrust(induced_b, induced_a, -1864.8)
    assert (axial_a, axial_b) == close((3179.1, 1314.3))
    assert bearings.equivalent_load(4548.5, axial_a, 0.4, 1.6) == close(6906)
    assert bearings.equivalent_load(4205.8, axial_b, 0.4, 1.6) == close(4205.8)
    assert bearings.rating_life(50_100, 6906, 1000, 10 / 3) == close(12_318)


def test_required_ratings_of_the_spur_reducer():
    """Textbook example, recomputed: 6272.6 N at 1480 rpm for 15 000 h."""
    assert bearings.required_rating(6272.6, 1480, 15_000, bearings.BALL_EXPONENT) == close(69_016)
    assert bearings.required_rating(6272.6, 1480, 15_000, bearings.ROLLER_EXPONENT) == close(54_300)


def test_ball_bearing_of_shigleys_example_11_4():
    """In pounds. Shigley tabulates on Fa/C0, which is ISO's table with f0 = 12.3."""
    assert bearings.deep_groove_limit_ratio(400, 4450, 12.3) == approx(0.285, abs=1e-3)
    load = bearings.deep_groove_load(500, 400, 4450, 12.3)
    assert load == approx(890.8, rel=2e-3)
    assert bearings.rating_life(7900, load, 720, 3) == approx(16_150, rel=5e-3)


def lecture_safety(diameter, moment, notch):
    """Steel 45 of the lecture's example under 800 N·m, zero to peak."""
    size = fatigue.size_factor(diameter)
    bending = fatigue.safety_reversed(notch[0] * size * 32 * moment / (np.pi * diameter**3), 250)
    shear = 8 * 800_000 / (np.pi * diameter**3)
    torsion = fatigue.safety_constant_ratio(notch[1] * size * shear, shear, 167.5, 300, 0.58 * 420)
    return fatigue.combined_safety(bending, torsion)


def test_keyed_seat_of_the_lectures_shaft():
    """The lecture's first seat at 60 mm, worked separately with the closed forms of DIN 743."""
    notch = fatigue.keyway_factors(60, 670 * fatigue.strength_size_factor(60))
    assert notch == close((2.4496, 1.4635))
    assert fatigue.size_factor(60) == close(1.3649)
    assert lecture_safety(60, 687_390, notch) == close(2.2243)


def test_shoulder_and_spline_of_the_lectures_shaft():
    """A step from 70 to 80 mm with a 2 mm fillet, and a 62 mm spline, worked separately."""
    kept = fatigue.strength_size_factor(70)
    assert fatigue.shoulder_shape_factors(70, 80, 2) == close((2.2603, 1.6071))
    assert fatigue.shoulder_notch_factors(70, 80, 2, 420 * kept) == close((1.9300, 1.4422))
    notch = fatigue.shoulder_factors(70, 80, 2, 670 * kept, 420 * kept)
    assert lecture_safety(70, 1_352_100, notch) == close(2.1592)
    assert fatigue.spline_factors(62, 670 * fatigue.strength_size_factor(62)) == close((1.0667, 1.1483))


def test_the_three_cases_of_overload():
    """Read off the limit line through (0, 250) and (225, 450), cut off at 420."""
    assert fatigue.safety_reversed(100, 250) == 2.5
    assert fatigue.safety_constant_ratio(100, 50, 250, 450, 420) == close(2.3684)
    assert fatigue.safety_constant_mean(100, 50, 250, 450, 420) == close(1.9630)
    assert fatigue.safety_constant_ratio(10, 200, 250, 450, 420) == close(2)
