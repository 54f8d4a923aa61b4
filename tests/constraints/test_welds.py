"""Welds, eyes and clutch jaws, against numerical work that shares no formula with them."""

import numpy as np
import pytest
from pytest import approx

from sizewright.constraints import jaws, lugs, welds


@pytest.mark.parametrize("weight", [1, 3])
@pytest.mark.parametrize("lever, length", [(50, 50), (20, 150), (80, 30)])
def test_the_worst_angle_is_the_peak_of_a_scan(lever, length, weight):
    angles = np.radians(np.linspace(0, 90, 9001))
    stress = welds.weld_equivalent_stress(*welds.weld_stresses(1e4, angles, lever, 2, 5, length), weight)
    assert welds.worst_angle(lever, length, weight) == approx(angles[stress.argmax()], abs=2e-4)


def test_a_weld_shorter_than_its_craters_has_no_length():
    assert welds.effective_length(28.8, 15) == 0


def test_a_ball_eye_against_a_count_of_cells():
    """An M24 eye: a ball of 42 between flats 30 apart, less a cylinder of 22."""
    across = (np.arange(30_000) + 0.5) / 1000 - 15
    radius = np.sqrt(21**2 - across**2)
    assert lugs.ball_eye_section(42, 30, 22) == approx(30 * np.mean(2 * radius - 22))
    assert lugs.ball_eye_volume(42, 30, 22) == approx(30 * np.mean(np.pi * (radius**2 - 11**2)))


def test_jaw_thrust_against_a_balance_of_forces():
    """Resolve the flank's normal force and its friction, then take off the key's friction."""
    angle, friction, ring, shaft = np.radians(40), 0.12, 50, 25
    normal = 2 / ring / (np.cos(angle) + friction * np.sin(angle))
    axial = normal * (np.sin(angle) - friction * np.cos(angle)) - friction * 2 / shaft
    assert jaws.thrust_per_torque(angle, friction, ring, shaft) == approx(axial)
    locked = jaws.exact_locking_angle(friction, ring, shaft)
    assert jaws.thrust_per_torque(locked, friction, ring, shaft) == approx(0, abs=1e-12)
