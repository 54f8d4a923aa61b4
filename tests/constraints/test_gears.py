"""Gear criteria against closed forms and published figures. The whole examples are in tests/models."""

import numpy as np
from pytest import approx, mark

from sizewright.constraints import gear_contact, gear_life, gear_load, gear_root, heat, involute, lubrication


def test_a_standard_spur_pinion_is_undercut_below_seventeen_teeth():
    """The classical limit 2/sin²20° = 17.1, for a cutter whose straight flank is one module deep."""
    angle = np.radians(20)
    assert involute.least_shift(17, 0, angle) > 0 > involute.least_shift(18, 0, angle)


def test_common_factor_takes_arrays():
    """By inspection."""
    assert list(involute.common_factor(np.array([19.0, 18.0, 20.0]), np.array([77.0, 72.0, 78.0]))) == [
        1,
        18,
        2,
    ]


@mark.parametrize(
    ("teeth", "shift", "form", "correction"), [(20.412, 0.53384, 2.1433, 1.8172), (82.722, 0, 2.2243, 1.7758)]
)
def test_tooth_form_of_the_helical_example(teeth, shift, form, correction):
    """The textbook's helical pair, recomputed independently; its chart reads 3.92 for the pinion."""
    assert gear_root.tooth_form(teeth, shift, 1 + shift)[:2] == approx((form, correction), rel=1e-4)


def test_a_sharper_rack_raises_the_root_stress():
    """The same recomputation gives 4.2879 for a root radius of 0.25 modules."""
    form = gear_root.tooth_form(20.412, 0.53384, 1.53384, involute.Rack(root_radius=0.25))
    assert form.form_factor * form.stress_correction_factor == approx(4.2879, rel=1e-4)


def test_the_fillet_angle_solves_its_equation_over_all_practical_teeth():
    """Substitution into θ = slope · tan θ − offset."""
    teeth, shift = np.meshgrid(np.geomspace(10, 500, 30), np.linspace(-0.6, 1.0, 17))
    slope, offset = 2 * (shift - 0.875) / teeth, 3.0 / teeth - np.pi / 3
    angle = gear_root.solve_fillet_angle(slope, offset)
    assert angle == approx(slope * np.tan(angle) - offset, abs=1e-9)


def test_root_factors_are_one_for_the_test_gear():
    """They are defined relative to a gear with q_s = 2.5, Rz = 10 µm and a module of 5 mm."""
    assert gear_root.notch_sensitivity_factor(2.5) == approx(1)
    assert gear_root.surface_factor(0.010) == approx(1, abs=2e-3)
    assert gear_root.size_factor(np.array([2, 5, 10, 40])) == approx([1, 1, 0.95, 0.8])


def test_film_and_life_factors_of_the_iso_example():
    """ISO/TR 6336-30:2017 example 1, as transcribed in an open drivetrain library."""
    assert gear_contact.elasticity_factor() == approx(189.8117, rel=1e-6)
    assert gear_contact.lubricant_factor(320, 1500) == approx(1.04739, rel=1e-5)
    assert gear_contact.velocity_factor(2664, 1500) == approx(0.96911, rel=1e-4)
    assert gear_life.pitting_life_factor(np.array([1.08e9, 1.783e8])) == approx([0.910, 0.962], abs=5e-4)


def test_life_factors_pass_through_the_standards_corner_points():
    """ISO 6336-2 and -3: the static end, the knee and 10¹⁰ cycles; flat beyond both ends."""
    assert gear_life.pitting_life_factor(np.array([1e3, 5e7, 1e11])) == approx([1.6, 1, 0.85])
    assert gear_life.pitting_life_factor(np.array([1e5, 2e6]), nitrided=1.0) == approx([1.3, 1])
    assert gear_life.bending_life_factor(np.array([1e3, 3e6, 1e10])) == approx([2.5, 1, 0.85])
    assert gear_life.bending_life_factor(1e3, nitrided=1.0) == approx(1.6)


def test_dynamic_factor_matches_the_textbooks_charts_at_their_line_load():
    """The charts, drawn for 350 N/mm, read 1.02 (helical, grade 7) and 1.1 (spur, grade 8)."""
    assert gear_load.dynamic_factor(7, 350, 428.2, helical=True) == approx(1.02, abs=0.005)
    assert gear_load.dynamic_factor(8, 350, 962.2, helical=False) == approx(1.1, abs=0.02)


def test_face_load_factor_follows_a_triangular_load_beyond_two():
    """A triangular load over part of the face peaks at 2 √(linear − 1) times the mean."""
    assert gear_load.face_load_factor(np.array([1.5, 2.0, 5.0])) == approx([1.5, 2.0, 4.0])


def test_lightly_loaded_teeth_do_not_share_the_load():
    """DIN 3990's table: ε_α/cos²β_b, and at least 1.4, at or below 100 N/mm."""
    factor = gear_load.transverse_load_factor(6, np.array([90, 110]), 1.6, 0.0, helical=True)
    assert factor == approx([1.6, 1.0])


def test_viscosity_passes_through_both_measured_points():
    """By construction; between them it lies below the geometric mean."""
    assert lubrication.viscosity_at(np.array([40, 100]), 220, 19) == approx([220, 19])
    assert 19 < lubrication.viscosity_at(70, 220, 19) < np.sqrt(220 * 19)


def test_flash_temperature_is_bloks_formula():
    """Written out with the rolling speeds and the Hertzian half-width."""
    pinion, wheel, ratio, load, omega = 6.0, 36.0, 4.0, 300.0, 1000 * np.pi / 30
    half_width = np.sqrt(8 * load / (np.pi * 206_000 / 0.91) / (1 / pinion + 1 / wheel))
    sliding = abs(np.sqrt(omega * pinion) - np.sqrt(omega / ratio * wheel))
    expected = 1.11 * 0.07 * load * sliding / (13.8 * np.sqrt(2 * half_width))
    geometry = lubrication.flash_geometry(pinion, wheel, ratio)
    assert lubrication.flash_temperature(0.07, load, 1000, geometry) == approx(expected)


def test_oil_volume_and_heat_of_the_helical_example():
    """The textbook prints 0.65 L; 234 W from 1.2 × 0.1956 m² at 18 W/(m²·K) is 55.4 K."""
    assert lubrication.oil_volume(15_000, 19, np.radians(13), 2321.3) == approx(0.648e6, rel=1e-3)
    assert heat.temperature_rise(234.19, 18, 1.2 * 195_580) == approx(55.43, rel=1e-3)
