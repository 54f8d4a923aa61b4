"""Beams and critical speeds against the closed forms of any handbook of mechanics."""

import numpy as np
from pytest import approx

from sizewright.constraints import vibration
from sizewright.constraints.beams import Beam, mohr_integral

SPAN, STIFFNESS = 400.0, 2e10


def beam(before=0, after=0, stiffness=lambda x: STIFFNESS + 0 * x):
    """Nodes every 10 mm, with `before` and `after` of them outside the supports."""
    x = 10.0 * np.arange(-before, 41 + after)[:, None]
    return Beam(x, stiffness((x[:-1] + x[1:]) / 2), (before, before + 40))


def at(line, node, size):
    loads = np.zeros(line.x.shape, dtype=type(size))
    loads[node] = size
    return loads


def test_mohr_integral_of_two_triangles():
    """l·M·m/3 when they rise together, and l·M·m/6 when they rise apart."""
    assert mohr_integral(6, (0, 5), (0, 2)) == approx(20)
    assert mohr_integral(6, (0, 5), (2, 0)) == approx(10)


def test_a_force_between_the_supports_in_two_planes():
    """f = F·a²·b²/(3·E·I·L) under it, θ = F·a·b·(L + b)/(6·E·I·L) at the nearer support."""
    line, force = beam(), 3000 + 4000j
    slope, deflection = line.bend(at(line, 10, force))
    assert deflection[10, 0] == approx(force * 100**2 * 300**2 / (3 * STIFFNESS * SPAN))
    assert slope[0, 0] == approx(force * 100 * 300 * 700 / (6 * STIFFNESS * SPAN))
    assert line.moments(at(line, 10, force))[0][10, 0] == approx(force * 100 * 300 / SPAN)


def test_a_force_on_either_overhang():
    """f = F·a²·(L + a)/(3·E·I) under it, and mid-span moves the other way by F·a·L²/(16·E·I)."""
    line = beam(8, 8)
    for tip in (0, -1):
        deflection = line.bend(at(line, tip, 1000.0))[1][:, 0]
        assert deflection[tip] == approx(1000 * 80**2 * 480 / (3 * STIFFNESS))
        assert deflection[28] == approx(-1000 * 80 * SPAN**2 / (16 * STIFFNESS))


def test_a_couple_at_mid_span():
    """The moment jumps from C/2 to −C/2, and both supports turn by C·L/(24·E·I)."""
    line = beam()
    forces, couples = at(line, 0, 0.0), at(line, 20, 1e5)
    start, end = line.moments(forces, couples)
    assert (end[19, 0], start[20, 0]) == approx((5e4, -5e4))
    assert line.bend(forces, couples)[0][[0, -1], 0] == approx(1e5 * SPAN / (24 * STIFFNESS))


def test_a_middle_half_twice_as_stiff():
    """A central force sinks it by 3·F·L³/(256·E·I)."""
    line = beam(stiffness=lambda x: np.where(abs(x - 200) < 100, 2, 1) * STIFFNESS)
    assert line.bend(at(line, 20, 1000.0))[1][20, 0] == approx(3 * 1000 * SPAN**3 / (256 * STIFFNESS))


def test_one_disc_on_a_weightless_shaft():
    """ω² = 48·E·I/(m·L³), and the estimate from the sag is exact."""
    line = beam()
    masses = at(line, 20, 25.0)
    expected = 30 / np.pi * np.sqrt(48 * STIFFNESS * 1000 / (25 * SPAN**3))
    assert vibration.critical_speed(vibration.whirling_sag(line, masses)) == approx(expected)
    assert vibration.natural_speeds(line, masses)[0] == approx(expected)


def test_a_bare_plain_shaft():
    """ω = (k·π/L)²·√(E·I/μ); the sag is 5·q·L⁴/(384·E·I), whose estimate is 11 % low."""
    line, per_length = beam(), 0.01
    masses = line.lumped(per_length)
    first = 30 / np.pi * (np.pi / SPAN) ** 2 * np.sqrt(STIFFNESS * 1000 / per_length)
    assert vibration.natural_speeds(line, masses)[:2, 0] == approx([first, 4 * first], rel=1e-4)
    sag = vibration.whirling_sag(line, masses)
    assert sag == approx(5 * per_length * 9.80665 * SPAN**4 / (384 * STIFFNESS), rel=1e-3)
    assert vibration.critical_speed(sag) / first == approx(0.888, abs=1e-3)


def test_an_overhung_mass_cannot_flatter_the_estimate():
    """Under plain gravity these two masses nearly balance, and the sag would promise too high a speed."""
    line = beam(0, 15)
    masses = at(line, 20, 30.0) + at(line, -1, 10.0)
    true = vibration.natural_speeds(line, masses)[0]
    assert vibration.critical_speed(abs(line.bend(9.80665 * masses)[1]).max()) > 1.2 * true
    assert 0.85 * true < vibration.critical_speed(vibration.whirling_sag(line, masses)) <= true


def test_an_undefined_beam_has_no_natural_speed():
    line = beam(stiffness=lambda x: np.nan * x)
    assert np.isnan(vibration.natural_speeds(line, line.lumped(0.01))).all()


def test_discs_in_torsion():
    """Two discs: ω² = c·(Θ1 + Θ2)/(Θ1·Θ2). Three equal ones: ω² = c/Θ, which the sum underrates."""
    spring = 5e7  # N·mm/rad, which is 5e4 N·m/rad
    two = vibration.torsional_critical_speed(vibration.reduced_inertia(2e5, 3e5) / spring)
    assert two == approx(30 / np.pi * np.sqrt(5e4 * 0.5 / (0.2 * 0.3)))
    three = vibration.torsional_critical_speed(2 * vibration.reduced_inertia(2e5, 4e5) / spring)
    assert three == approx(np.sqrt(3) / 2 * 30 / np.pi * np.sqrt(5e4 / 0.2))
