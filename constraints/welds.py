"""Butt and fillet welds that join a flat arm to a plate, by the nominal-stress method."""

from __future__ import annotations

import numpy as np

from ..engine.modelling.expr import Value

BUTT_STRENGTH = 0.8
"""A butt weld's allowable stress as a share of the parent metal's."""
FILLET_STRENGTH = 0.65
"""A fillet weld's, whatever the load: it is always rated as if in shear."""
BUTT_SHEAR_WEIGHT = 3.0
"""A butt weld's stresses combine by von Mises."""
FILLET_SHEAR_WEIGHT = 1.0
"""A fillet weld's combine as vectors."""


def effective_length(length: Value, throat: Value) -> Value:
    """Length in mm less one throat at each end for the craters.

    Never negative: a weld that is all crater has an infinite stress, not a small one.
    """
    return np.maximum(length - 2 * throat, 0)


def weld_stresses(
    force: Value, angle: Value, lever: Value, count: Value, throat: Value, length: Value
) -> tuple[Value, Value, Value]:
    """Tension, bending and shear in MPa in `count` parallel welds of effective `length`.

    `force` in N acts `lever` mm above the plate, in the plane of the arms, at `angle` from the plate
    (0 to π/2).
    """
    area = count * throat * length
    along = force * np.cos(angle)
    return force * np.sin(angle) / area, 6 * along * lever / (area * length), along / area


def weld_equivalent_stress(tension: Value, bending: Value, shear: Value, shear_weight: Value) -> Value:
    """Equivalent stress in MPa at the end of the weld where tension and bending add."""
    return np.sqrt((tension + bending) ** 2 + shear_weight * shear**2)


def worst_angle(lever: Value, length: Value, shear_weight: Value) -> Value:
    """The angle from the plate at which a force stresses the welds most.

    The square of the equivalent stress is a quadratic form in the angle's sine and cosine, and this is
    its major axis. The stress falls steadily on either side, as far as 0 and π/2.
    """
    ratio = 6 * lever / length
    return np.arctan(2 / (ratio + (shear_weight - 1) / ratio)) / 2


def fillet_leg(throat: Value) -> Value:
    """Leg in mm of a flat, equal-legged fillet."""
    return np.sqrt(2) * throat


def least_fillet_throat(thickness: Value) -> Value:
    """The least throat in mm that a part of this thickness does not chill and crack."""
    return np.where(thickness <= 10, 3, np.where(thickness <= 20, 4, 5))


def least_fillet_length(throat: Value) -> Value:
    """The shortest fillet in mm that counts as carrying load (EN 1993-1-8)."""
    return np.maximum(30, 6 * throat)
