"""Sections, stresses, threads, buckling, point contact and pins, against worked examples and closed forms."""

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import eigh

from sizewright.constraints import buckling, hertz, pins, sections, stress, threads

STEEL = 210_000


def test_double_square_thread_of_shigleys_example():
    """Shigley, 10th edition, example 8-1 (second-hand): 32 x 4, two starts, 6.4 kN, friction 0.08."""
    angles = threads.lead_angle(8, 30), threads.friction_angle(0.08, 0)
    raising, lowering = threads.thread_torque(6400, 30, *angles), threads.lowering_torque(6400, 30, *angles)
    collar = threads.collar_torque(6400, 40, 0.08)
    assert (raising, lowering, collar) == approx((15_940, -466, 10_240), rel=2e-3)
    assert (raising + collar, lowering + collar) == approx((26_180, 9_770), rel=1e-3)
    assert threads.screw_efficiency(6400, 8, raising + collar) == approx(0.311, rel=2e-3)
    assert stress.torsion_stress(raising + collar, 28) == approx(6.07, rel=1e-3)
    assert stress.axial_stress(6400, 28) == approx(10.39, rel=1e-3)
    assert threads.thread_pressure(0.38 * 6400, 32, 28, 1) == approx(12.9, rel=1e-3)


def test_ring_properties_by_numerical_integration():
    """A 56 x 3 tube summed in thin rings."""
    edges = np.linspace(25, 28, 2001)
    radius = (edges[1:] + edges[:-1]) / 2
    rings = 2 * np.pi * radius * np.diff(edges)
    area, inertia = rings.sum(), (rings * radius**2).sum() / 2
    assert sections.circle_area(56, 50) == approx(area)
    assert sections.circle_inertia(56, 50) == approx(inertia)
    assert sections.bending_modulus(56, 50) == approx(inertia / 28)
    assert sections.torsion_modulus(56, 50) == approx(2 * inertia / 28)
    assert sections.gyration_radius(56, 50) == approx(np.sqrt(inertia / area))


def test_press_screw_with_the_textbooks_own_constants():
    """Textbook press: the line 335 - 0.62 s asks for a 13.80 core, and gives 297.1 MPa at s = 61.13."""
    assert buckling.tetmajer_diameter(3.5 * 12_500, 236.88, 335, 0.62) == approx(13.802, rel=1e-4)
    assert buckling.buckling_stress(61.131, STEEL, 335, 0.62, 90) == approx(297.10, rel=1e-4)


@pytest.mark.parametrize("steel", [(303, 1.29, 112), (310, 1.19, 105), (335, 0.62, 90), (470, 2.3, 86)])
def test_capped_buckling_stress_never_rewards_slenderness(steel):
    """A longer strut is never stronger, and none is stronger than Euler's or than yield."""
    slenderness = np.linspace(1, 250, 2000)
    capped = buckling.capped_buckling_stress(slenderness, STEEL, *steel, 290)
    assert np.all(np.diff(capped) <= 0)
    assert capped[0] == 290
    assert np.all(capped <= buckling.buckling_stress(slenderness, STEEL, *steel))
    assert capped[-1] == approx(np.pi**2 * STEEL / 250**2)


def _finite_element_buckling(sections_from_foot, elements=8):
    size = 2 * (elements * len(sections_from_foot) + 1)
    elastic, geometric = np.zeros((size, size)), np.zeros((size, size))
    at = 0
    for rigidity, length in sections_from_foot:
        h = length / elements
        scale = np.outer([1, h, 1, h], [1, h, 1, h])
        bend = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
        sway = np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]])
        for _ in range(elements):
            elastic[at : at + 4, at : at + 4] += rigidity / h**3 * bend * scale
            geometric[at : at + 4, at : at + 4] += sway * scale / (30 * h)
            at += 2
    return 1 / eigh(geometric[2:, 2:], elastic[2:, 2:], eigvals_only=True)[-1]


@pytest.mark.parametrize("stiffer", [0.01, 0.5, 1, 6.7, 300])
@pytest.mark.parametrize("foot_length", [40, 360, 2000])
def test_stepped_column_against_finite_elements(stiffer, foot_length):
    """The lowest eigenvalue of a beam-element model of the same cantilever."""
    expected = _finite_element_buckling([(5e9 * stiffer, foot_length), (5e9, 360)])
    assert buckling.stepped_column_load(5e9, 360, 5e9 * stiffer, foot_length) == approx(expected, rel=1e-4)


def test_point_contact_against_hertzs_closed_form():
    """Johnson, Contact Mechanics: a³ = 3QR/4E* and p = 3Q/2πa². The textbook's a is 1 % short."""
    contact = np.cbrt(3 * 12_500 * 200 / (4 * STEEL / (2 * (1 - 0.3**2))))
    peak = 3 * 12_500 / (2 * np.pi * contact**2)
    assert hertz.point_contact_pressure(12_500, 200, STEEL) == approx(peak, rel=2e-3)
    assert hertz.point_contact_diameter(12_500, 200, STEEL) == approx(2 * contact, rel=1e-2)
    assert hertz.point_contact_radius(12_500, peak, STEEL) == approx(200, rel=3e-3)


def test_socket_pressure_balances_force_and_moment():
    """Statics: a linear pressure with this peak carries the bar's force and its moment about the mouth."""
    force, overhang, diameter, depth = 250, 58, 12, 13.75
    mouth = pins.socket_pressure(force, overhang, diameter, depth)
    bottom = 2 * force / (diameter * depth) - mouth
    assert diameter * depth**2 * (mouth / 6 + bottom / 3) == approx(-force * overhang)
    assert mouth == approx(44.408, rel=1e-4)
