"""Helical compression springs of round wire, cold coiled, with closed and ground ends (after EN 13906-1).

`wire` and `coil` are the wire's diameter and the coil's mean diameter in mm; `coils` counts the active ones.
"""

from __future__ import annotations

import numpy as np

from ..engine.modelling.expr import Value

END_COILS = 2


def spring_rate(shear_modulus: Value, wire: Value, coil: Value, coils: Value) -> Value:
    """Rate in N/mm, for a spring index from 4 to 20 and at least two active coils."""
    return shear_modulus * wire**4 / (8 * coil**3 * coils)


def curvature_factor(index: Value) -> Value:
    """Göhner's factor for the stress on the inside of the coil; `index` is coil over wire."""
    return 1 + 1.25 / index + 0.875 / index**2 + 1 / index**3


def wire_shear_stress(force: Value, wire: Value, coil: Value) -> Value:
    """Torsional stress in MPa, without the curvature factor."""
    return 8 * force * coil / (np.pi * wire**3)


def solid_length(wire: Value, coils: Value) -> Value:
    """Length in mm with every coil touching the next."""
    return (coils + END_COILS) * wire


def least_gap_sum(wire: Value, coil: Value, coils: Value) -> Value:
    """The room in mm that must stay between the active coils, all together, at the greatest load."""
    return coils * (0.0015 * coil**2 / wire + 0.1 * wire)


def wire_volume(wire: Value, coil: Value, coils: Value) -> Value:
    """Volume in mm³ of the active and end coils."""
    return np.pi**2 / 4 * wire**2 * coil * (coils + END_COILS)


def surge_frequency(shear_modulus: Value, density: Value, wire: Value, coil: Value, coils: Value) -> Value:
    """Lowest natural frequency in Hz between two seats; `density` in kg/mm³."""
    return wire / (2 * np.pi * coil**2 * coils) * np.sqrt(1000 * shear_modulus / (2 * density))


def seat_bending_stress(force: Value, lever: Value, outer: Value, inner: Value, thickness: Value) -> Value:
    """Hoop stress in MPa at the bore of a flat ring, such as a spring's seat, that `force` dishes.

    The force and its reaction act on two circles whose radii differ by `lever`; `outer` and `inner` are
    the ring's diameters. The section turns without bending (Timoshenko's twisted ring).
    """
    return 6 * force * lever / (np.pi * inner * np.log(outer / inner) * thickness**2)
