"""Bevel criteria on the branches that the monograph's example never reaches: straight teeth, other angles."""

import numpy as np
import pytest
from pytest import approx

from sizewright.constraints import bevel_geometry as geometry
from sizewright.constraints import bevel_loads as loads
from sizewright.constraints import bevel_rating as rating
from sizewright.constraints import bevel_root_b2 as b2
from sizewright.constraints import gear_contact, gear_root

ALPHA = np.radians(20)
SHAFT_ANGLES = np.radians([45, 60, 90, 120])


@pytest.mark.parametrize("shaft_angle", SHAFT_ANGLES)
def test_pitch_cones_roll_without_slip(shaft_angle):
    """Kinematics: the sines of the pitch angles are in the ratio of the teeth."""
    pinion = geometry.pinion_pitch_angle(1.7, shaft_angle)
    assert np.sin(shaft_angle - pinion) / np.sin(pinion) == approx(1.7)


@pytest.mark.parametrize("shaft_angle", SHAFT_ANGLES)
@pytest.mark.parametrize("spiral", np.radians([0, 35, -35]))
def test_forces_on_pinion_and_wheel_cancel(shaft_angle, spiral):
    """Statics: as vectors in the plane of the axes they are opposite, and the whole is F_t/(cos α cos β)."""
    cone = geometry.pinion_pitch_angle(2.0, shaft_angle)
    pinion, wheel = (1000, ALPHA, spiral, cone), (1000, ALPHA, -spiral, shaft_angle - cone)
    on_pinion = loads.axial_force(*pinion) - 1j * loads.radial_force(*pinion)
    on_wheel = (loads.axial_force(*wheel) + 1j * loads.radial_force(*wheel)) * np.exp(1j * shaft_angle)
    assert on_pinion + on_wheel == approx(0, abs=1e-9)
    assert np.hypot(1000, abs(on_pinion)) == approx(1000 / (np.cos(ALPHA) * np.cos(spiral)))


def spur_pair(teeth=(20, 61)):
    """Tip pressure angles and the contact ratio of plain spur gears."""
    tips = [np.arccos(z * np.cos(ALPHA) / (z + 2)) for z in teeth]
    return tips, sum(z * (np.tan(tip) - np.tan(ALPHA)) for z, tip in zip(teeth, tips, strict=True)) / (
        2 * np.pi
    )


def test_straight_teeth_take_the_factors_of_spur_gears():
    """The cylindrical case: Z_M-B is ISO 6336's M1, and Y_ε is the spur gear's."""
    tips, ratio = spur_pair()
    middle = rating.mid_zone_factor(ALPHA, *np.tan(tips), 20, 61, ratio, 0)
    assert middle == approx(gear_contact.single_pair_ratio(20, 61, *tips, ALPHA, ratio))
    assert rating.contact_ratio_factor(ratio, 0) == approx(gear_root.contact_ratio_factor(ratio, 0))
    assert rating.load_sharing_factor(ratio, 0) == 1
    assert loads.lengthwise_curvature_factor(0, 100, 0) == 1


def test_straight_contact_stress_is_hertzs_at_the_lowest_point_of_single_contact():
    """Closed form: two steel cylinders of the flanks' radii there, pressed by F_t/cos α."""
    tips, ratio = spur_pair()
    module, width, force = 3.0, 25.0, 2000.0
    pinion = module * (10 * np.cos(ALPHA) * np.tan(tips[0]) - np.pi * np.cos(ALPHA))
    wheel = module * 40.5 * np.sin(ALPHA) - pinion
    hertz = np.sqrt(force / np.cos(ALPHA) / width * (1 / pinion + 1 / wheel) * 206_000 / (2 * np.pi * 0.91))
    factors = rating.mid_zone_factor(ALPHA, *np.tan(tips), 20, 61, ratio, 0)
    factors *= gear_contact.zone_factor(0, ALPHA, ALPHA) * gear_contact.elasticity_factor()
    assert rating.contact_stress(force, 20 * module, 61 / 20, width, factors) == approx(hertz)


def test_straight_line_of_contact_is_a_chord_of_the_contact_ellipse():
    """Geometry: the ellipse is ε pitches long and b wide, and the line lies 1 − ε/2 from its centre."""
    chord = 30 * np.sqrt(1 - ((1 - 1.6 / 2) / (1.6 / 2)) ** 2)
    assert geometry.contact_line_length(30, 1.6, 0, 1.6, 0) == approx(chord)


@pytest.mark.parametrize(
    "factor",
    [
        lambda overlap: geometry.contact_line_length(30, 1.4, overlap, np.hypot(1.4, overlap), 0.4),
        lambda overlap: rating.mid_zone_factor(0.4, 0.8, 0.47, 15, 140, 1.4, overlap),
        lambda overlap: rating.contact_ratio_factor(1.4, overlap),
    ],
)
def test_factors_are_continuous_at_full_overlap(factor):
    """Continuity with the branch that the worked example tests."""
    assert factor(1 - 1e-7) == approx(factor(1 + 1e-7), rel=1e-5)
    assert factor(0.5) != approx(factor(1.0), rel=1e-3)


@pytest.mark.parametrize(
    ("factor", "step"),
    [
        (lambda total: loads.transverse_load_factor(total, 0.8), 1e-5),
        (lambda total: rating.load_sharing_factor(total, 1.5), 1e-5),
        (b2.inertia_factor, 1e-5),
        # The standard rounds these two constants.
        (loads.profile_coefficient, 0.02),
        (loads.stiffness_coefficient, 0.06),
    ],
)
def test_factors_are_continuous_at_a_total_contact_ratio_of_two(factor, step):
    """Continuity with the branch that the worked example tests."""
    assert factor(2 - 1e-7) == approx(factor(2 + 1e-7), rel=step)


def test_load_sharing_is_the_middle_lines_share_of_three():
    """The monograph's general form: each line carries its length times the pressure 1 − (f/f_max)^1.5."""
    away = 1 / (2.6 / 2)
    neighbour = (1 - away**1.5) * np.sqrt(1 - away**2)
    assert rating.load_sharing_factor(2.6, 2.2) == approx(np.sqrt(1 / (1 + 2 * neighbour)))


@pytest.mark.parametrize("side", [1, -1])
def test_b2_loads_straight_teeth_alone_at_the_highest_point_of_single_contact(side):
    """The cylindrical case: that point lies one base pitch along the path, and no neighbour helps."""
    pitch, path = 10.0, 16.0
    ellipse = b2.ellipse_length(path, 30, 0)
    offset = b2.load_offset(path / pitch, pitch, ellipse)
    contact = b2.Contact(30, 0, path, ellipse, offset, b2.load_line(ellipse, offset), 0.15)
    assert b2.load_point_distance(contact, side) == approx(pitch)
    assert b2.load_sharing_ratio(contact.line, offset, pitch) == approx(1)
    assert b2.projected_line(contact) == approx(geometry.contact_line_length(30, 1.6, 0, 1.6, 0))


@pytest.mark.parametrize("diameter", [14.0, 25.0, 300.0])
def test_b2_section_is_the_weakest_of_the_fillet(diameter):
    """Plain enumeration: Lewis's parabola touches where s²/h is least."""
    tooth = (0.9, 1.45, 0.3, diameter, 0.2)
    every = b2.section_at(np.linspace(0.2, 2.2, 20_000), *tooth)
    found = b2.section_at(b2.critical_travel(*tooth), *tooth)
    assert found.half_chord**2 / found.height == approx(np.min(every.half_chord**2 / every.height), rel=1e-6)


def test_b2_section_is_undefined_without_a_fillet_to_touch():
    """A dedendum shallower than the cutter's edge radius has no such section, and must not pass."""
    with np.errstate(all="ignore"):
        assert np.isnan(b2.critical_travel(-0.1, 1.45, 0.3, 25.0, 0.2))


def test_b2_stress_concentration_at_25_degrees():
    """Dolan and Broghamer's constants as the monograph interpolates them: 0.1436, 0.1045 and 0.4955."""
    expected = 0.14364 + 6**0.10455 * 2**0.49545
    assert b2.stress_concentration(4.5, 4.5, 1.5, np.radians(25)) == approx(expected, rel=1e-4)


def test_root_factor_in_both_forms():
    """The monograph prints 1.231 for its example; with the bracket squared it is 1.0366."""
    assert rating.root_factor(21.878, 32) == approx(1.231, rel=1e-3)
    assert rating.root_factor(21.878, 32, squared=True) == approx(1.0366, rel=1e-3)


def test_a_small_cutter_eases_the_root_by_at_most_fifteen_percent():
    """By hand: q = −1.1557 at 35°, and 0.211 × 0.7^q + 0.789 = 1.1076."""
    factors = loads.lengthwise_curvature_factor(np.array([120, 70, 30]), 100, np.radians(35))
    assert factors == approx([1, 1.1076, 1.15], rel=1e-4)


@pytest.mark.parametrize(
    ("velocity", "hardened", "iron", "expected"),
    [(4e3, 1, 0, 3), (4e3, 0, 0, 25), (8e3, 0, 0, 20), (11e3, 0, 0, 10), (8e3, 0, 1, 22), (11e3, 0, 1, 11)],
)
def test_running_in_meets_the_monographs_caps(velocity, hardened, iron, expected):
    """100 µm at σ_Hlim = 640: the caps are 3, 12 800/σ, 6400/σ, 22 and 11 µm."""
    assert 1000 * loads.running_in(0.1, 640, velocity, hardened, iron) == approx(expected)


def test_material_factors_at_the_points_of_the_monographs_tables():
    """Life curves, Z_W and Y_X at their tabulated ends; Y_R is 1 at the test gear's 10 µm."""
    assert rating.pitting_life_factor(np.array([1e5, 2e6, 1e10]), 1, 1) == approx([1.1, 1, 0.85])
    assert rating.bending_life_factor(np.array([1e3, 3e6, 1e10]), 1, 1) == approx([1.1, 1, 0.85])
    assert rating.work_hardening_factor(np.array([100, 300, 500])) == approx([1.2, 1.1, 1])
    assert rating.size_factor(10, np.array([1, 0])) == approx([0.95, 0.97])
    nitrided, soft = np.array([0, 1, 0]), np.array([0, 0, 1])
    assert rating.surface_factor(0.010, nitrided, soft) == approx(1, abs=2e-3)
    assert rating.surface_factor(0.001, nitrided, soft) == approx([1.12, 1.025, 1.07], abs=0.015)
