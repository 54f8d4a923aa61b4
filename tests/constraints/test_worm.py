"""Worm criteria on their own. The monograph's example as a whole is in the machine's tests."""

import numpy as np
import pytest
from pytest import approx

from sizewright.constraints import worm_geometry as geometry
from sizewright.constraints import worm_losses as losses
from sizewright.constraints import worm_rating as rating

INCH, POUND, HORSEPOWER = 25.4, 4.44822, 745.7
LEAD = np.arctan(4 / 20)
ALPHA = np.radians(20)


def test_speeds_forces_and_efficiency_of_an_agma_example():
    """Shigley's example 15-4 (10th edition, figures at second hand): 2 starts, 22 teeth, 1.5 in pitch.

    Its friction coefficient acts on the inclined flank, so the friction angle is atan(f / cos 20°).
    """
    module = 1.5 * INCH / np.pi
    lead = geometry.lead_angle(2, 2.5 * INCH / module)
    friction = np.arctan(0.0191 / np.cos(ALPHA))
    assert np.degrees(lead) == approx(20.905, rel=1e-4)
    assert geometry.sliding_speed(2.5 * INCH, 1720, lead) == approx(1205.1 * 12 * INCH / 60, rel=1e-4)
    assert losses.mesh_efficiency(lead, friction) == approx(0.942, abs=1e-3)
    assert losses.back_driving_efficiency(lead, friction) == approx(0.939, abs=1e-3)
    worm_force = losses.worm_tangential_force(1222 * POUND, lead, friction)
    assert worm_force == approx(495.4 * POUND, rel=2e-3)
    assert worm_force * 2.5 * INCH * np.pi * 1720 / 60e3 == approx(16.9 * HORSEPOWER, rel=5e-3)
    # The method's 0.1 for π/30 leaves its mesh loss 4.5 % under the true one.
    torque = 1222 * POUND * 22 * module / 2
    loss = losses.mesh_loss(torque, 1720 / 11, losses.mesh_efficiency(lead, friction))
    assert loss * np.pi / 3 == approx(0.979 * HORSEPOWER, rel=0.01)


def test_forces_without_friction_are_the_components_of_one_normal_force():
    """Closed form: the flank's normal leans by the lead and the normal pressure angle."""
    across = losses.worm_tangential_force(1.0, LEAD, 0.0), losses.radial_force(1.0, LEAD, 0.0, ALPHA)
    assert np.linalg.norm([1.0, *across]) == approx(1 / (np.cos(LEAD) * np.cos(ALPHA)))
    assert rating.bending_force(1.0, LEAD, 0.0, ALPHA) == approx(np.hypot(*across))


def test_a_gear_locks_itself_once_the_friction_angle_reaches_the_lead_angle():
    """Closed form: driving back then yields nothing, and driving forward under a half."""
    assert losses.back_driving_efficiency(0.05, 0.05) == approx(0)
    assert losses.back_driving_efficiency(0.05, 0.06) < 0
    assert losses.mesh_efficiency(0.05, 0.05) == approx((1 - np.tan(0.05) ** 2) / 2)


def test_deflection_is_that_of_a_simply_supported_steel_bar():
    """Closed form F l³ / 48 E I; the method rounds its constant by 1 %."""
    bar = 5000 * 200**3 / (48 * 210_000 * np.pi * 50**4 / 64)
    assert rating.worm_deflection(5000, 200, 50) == approx(bar, rel=0.012)


def test_first_estimates_of_the_monographs_example():
    """The monograph's first sizing, recomputed with the width ratio 0.75 (q + 2)."""
    module = rating.first_module(1200e3, 20, 59, LEAD, 100)
    assert module == approx(2.8524, rel=1e-3)
    parameter = rating.contact_parameter(20, 59, 14.75, 0.2, 46 / module)
    assert parameter == approx(0.68592, rel=1e-3)
    assert rating.first_centre_distance(parameter, 1200e3, 150_622, 433.39) == approx(102.28, rel=1e-3)


def test_the_printed_parameters_come_from_a_wheel_48_mm_wide():
    """The monograph prints p* = 0.760 and h* = 0.080, and 2.855e-5 mm on its 37 mm span."""
    assert rating.contact_parameter(20, 59, 14.75, 0.1825, 48 / 3.15) == approx(0.760, abs=1e-3)
    assert rating.film_parameter(20, 59, 14.75, 0.1825, 48 / 3.15) == approx(0.080, abs=5e-4)
    force = rating.bending_force(10_330.9, LEAD, np.arctan(0.016), ALPHA)
    assert rating.worm_deflection(force, 37, 63) == approx(2.855e-5, rel=1e-3)


@pytest.mark.parametrize(("factor", "teeth", "ratio"), [(8, 30, 30), (10, 41, 20.5), (20, 59, 14.75)])
def test_the_concave_profile_is_the_plain_one_scaled(factor, teeth, ratio):
    """No figure is printed for profile C. Its fits are the others' times 0.78, 1.35 (but 1/z2) and 1.2."""
    mesh, lead = (factor, teeth, ratio, 0.3, 0.7 * factor), np.arctan(teeth / ratio / factor)
    assert rating.contact_parameter(*mesh, True) == approx(0.78 * rating.contact_parameter(*mesh), rel=0.015)
    plain = rating.film_parameter(*mesh) - 1 / teeth
    assert rating.film_parameter(*mesh, True) - 1 / teeth == approx(1.35 * plain, rel=0.02)
    assert rating.sliding_parameter(ratio, lead, True) == approx(
        1.2 * rating.sliding_parameter(ratio, lead), rel=0.01
    )


def test_mineral_oil_at_the_methods_limits():
    """The monograph's formulas by hand: 0.028 + 0.026/5.17^0.76, and the caps on friction and wear."""
    assert losses.base_friction(5000, False) == approx(0.03546, rel=1e-3)
    assert losses.base_friction(0, False) == 0.1
    assert rating.reference_wear_intensity(0.5, False) == approx(2.058e-10, rel=1e-3)
    assert rating.reference_wear_intensity(0.01, False) == 4e-7
    assert losses.sump_oil_factor(20, 1500, False) == approx(1.1113, rel=1e-3)


def test_root_life_factor_meets_the_knees_of_the_monographs_table():
    """1.25 at 8.3e5 cycles, 1.5 at 2.3e5, 2 at 4e4, and 1 from 3e6."""
    assert rating.root_life_factor(np.array([8.3e5, 2.3e5, 4e4]), 2.5) == approx([1.25, 1.5, 2.0], rel=0.02)
    assert rating.root_life_factor(np.array([1e3, 1e8]), 1.25) == approx([1.25, 1.0])


def test_spray_figures_of_the_monographs_example():
    """Recomputed: oil of 81.7 mm²/s fed at 20 °C gives 38.2 °C; 9.55 l/min carry 1.1 × 1409 W at 5 K."""
    assert 20 + losses.spray_wheel_rise(955.92, 14.75, 1470, 81.7, 125) == approx(38.224, rel=1e-3)
    assert losses.spray_cooling(1.025e-6, 9.55, 5) == approx(1.1 * 1409, rel=1e-3)
