"""Helical springs and their seats."""

import numpy as np
from pytest import approx

from sizewright.constraints import springs

INCH, LBF, PSI, POUND = 25.4, 4.44822, 0.00689476, 0.453592
# Shigley, 10th edition, example 10-4, as quoted by the Cruncha project: music wire, 21 active coils.
WIRE, COIL, COILS = 0.092 * INCH, (0.5625 - 0.092) * INCH, 21
MODULUS, DENSITY = 11.75e6 * PSI, 0.284 * POUND / INCH**3


def test_rate_of_shigleys_spring():
    """48.1 lbf/in."""
    assert springs.spring_rate(MODULUS, WIRE, COIL, COILS) == approx(48.1 * LBF / INCH, rel=2e-3)


def test_stress_of_shigleys_spring():
    """39.6 kpsi at 20 lbf, with Bergsträsser's factor of 1.287; Göhner's is within 0.3 % of that."""
    factor = springs.curvature_factor(COIL / WIRE)
    assert factor == approx(1.287, rel=3e-3)
    assert factor * springs.wire_shear_stress(20 * LBF, WIRE, COIL) == approx(39_600 * PSI, rel=3e-3)


def test_weight_and_surge_of_shigleys_spring():
    """The active coils weigh 0.0586 lbf, and surge at 281 Hz."""
    mass = DENSITY * springs.wire_volume(WIRE, COIL, COILS) * COILS / (COILS + 2)
    assert mass == approx(0.0586 * POUND, rel=2e-3)
    assert springs.surge_frequency(MODULUS, DENSITY, WIRE, COIL, COILS) == approx(281, rel=3e-3)


def test_a_narrow_seat_bends_as_a_slender_ring():
    """Statics: half a ring carries a moment of F·e/2π at each cut, on a section of b·t²/6."""
    expected = 1000 * 0.8 / (2 * np.pi) / (1 * 2**2 / 6)
    assert springs.seat_bending_stress(1000, 0.8, 2002, 2000, 2) == approx(expected, rel=1e-3)
