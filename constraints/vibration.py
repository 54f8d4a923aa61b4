"""Critical speeds of a shaft on two rigid bearings, in bending and in torsion.

Lengths in mm, masses in kg, moments of inertia in kg·mm², speeds in rpm. Wheels are point masses in
bending: their gyroscopic moments are left out.
"""

import numpy as np

from ..engine.modelling.expr import Value
from .beams import Array, Beam

GRAVITY = 9.80665
"""In N/kg."""
BELOW_CRITICAL = 0.85
ABOVE_CRITICAL = 1.25
"""The band around a critical speed, as shares of it, in which a shaft must not run."""
_MM_IN_M = 1000
_RPM = 30 / np.pi


def critical_speed(sag: Value) -> Value:
    """The first critical speed in bending, √(g/f), from the greatest `sag` under weight alone.

    Exact for one mass on a weightless shaft. Otherwise it errs low, by 11 % for a plain bare shaft,
    provided that `sag` is the `whirling_sag`.
    """
    return _RPM * np.sqrt(GRAVITY * _MM_IN_M / sag)


def whirling_weights(beam: Beam, masses: Array) -> Array:
    """The weights of `masses` at the nodes, with those outside the bearings reversed.

    A whirling shaft throws its overhangs opposite to its span. Under plain gravity the two would
    offset each other, and promise too high a critical speed.
    """
    first, second = beam.supports
    weights = GRAVITY * masses
    weights[:first] *= -1
    weights[second + 1 :] *= -1
    return weights


def whirling_sag(beam: Beam, masses: Array) -> Array:
    """The greatest sag under the `whirling_weights`."""
    sag: Array = np.abs(beam.bend(whirling_weights(beam, masses))[1]).max(axis=0)
    return sag


def natural_speeds(beam: Beam, masses: Array) -> Array:
    """The critical speeds in bending, lowest first along the first axis, for `masses` at the nodes.

    The arrays have the axes (node, beam). Only the modes that the nodes can trace are accurate.
    """
    unit_forces = np.eye(len(beam.x))[:, None, :] * np.ones(beam.x.shape)[..., None]
    flexibility = Beam(beam.x[..., None], beam.stiffness[..., None], beam.supports).bend(unit_forces)[1]
    roots = np.sqrt(np.maximum(masses.T, 0) / _MM_IN_M)
    dynamic = roots[:, :, None] * flexibility.transpose(1, 0, 2) * roots[:, None, :]
    defined = np.isfinite(dynamic).all(axis=(1, 2))
    inverse_squares = np.linalg.eigvalsh(np.where(defined[:, None, None], dynamic, 0))[:, ::-1].T
    # The bearings' nodes cannot move, so their modes are infinitely fast.
    speeds = _RPM / np.sqrt(np.maximum(inverse_squares, np.finfo(float).tiny))
    return np.where(defined, speeds, np.nan)


def reduced_inertia(one_side: Value, other_side: Value) -> Value:
    """The inertia that a length of shaft feels when those on its two sides swing against each other."""
    return one_side * other_side / (one_side + other_side)


def torsional_critical_speed(swing: Value) -> Value:
    """The first critical speed in torsion. `swing` is Σ Θ·l/(G·J) over the shaft's lengths.

    With the `reduced_inertia` as Θ, this is exact for two discs and errs low for more (Dunkerley).
    """
    return _RPM * np.sqrt(_MM_IN_M / swing)
