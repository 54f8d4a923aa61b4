"""Jaws with inclined flanks, which ride out of mesh against a spring.

`angle` is the flank's, from the axis. `ring` is the jaws' mean diameter; a jaw's `length` is radial,
its `width` runs round the ring at mid-height, and its `height` is axial.
"""

from __future__ import annotations

import numpy as np

from ..engine.modelling.expr import Value


def thrust_per_torque(angle: Value, friction: Value, ring: Value, shaft: Value) -> Value:
    """Axial force in N that each N·mm of torque sets against the spring as the jaws ride up.

    The flanks' wedge force, less the friction of the sliding half on its key at diameter `shaft`.
    At or below zero the clutch is locked, and no torque opens it.
    """
    return 2 * (np.tan(angle - np.arctan(friction)) / ring - friction / shaft)


def locking_angle(friction: Value, ring: Value, shaft: Value) -> Value:
    """The flank angle below which the clutch is locked, to first order in `friction`."""
    return np.arctan(friction * (1 + ring / shaft))


def exact_locking_angle(friction: Value, ring: Value, shaft: Value) -> Value:
    """The flank angle at which `thrust_per_torque` is zero."""
    return np.arctan(friction) + np.arctan(friction * ring / shaft)


def jaw_force(torque: Value, ring: Value, count: Value) -> Value:
    """Tangential force in N on each of `count` jaws that share the torque."""
    return 2 * torque / (ring * count)


def half_pitch(ring: Value, count: Value) -> Value:
    """The width in mm at which a jaw just fills the gap opposite."""
    return np.pi * ring / (2 * count)


def tip_width(width: Value, height: Value, angle: Value) -> Value:
    """Width in mm of the flat on top of a jaw with both flanks inclined."""
    return width - height * np.tan(angle)


def jaw_bending_stress(force: Value, length: Value, width: Value, height: Value) -> Value:
    """Root stress in MPa with `force` at the tip."""
    return 6 * force * height / (length * width**2)
