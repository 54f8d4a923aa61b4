"""Screw threads under an axial load: torque, self-locking, wear pressure and stripping.

Lengths in mm, forces in N, torques in N·mm, stresses in MPa, angles in radians.
"""

from __future__ import annotations

import numpy as np

from ..engine.modelling.expr import Value
from .sections import circle_area

TRAPEZOIDAL_FLANK = float(np.radians(15))
METRIC_FLANK = float(np.radians(30))
TRAPEZOIDAL_ROOT_WIDTH = 0.65
"""The width of a trapezoidal tooth at its root, in pitches."""


def lead_angle(lead: Value, mean_diameter: Value) -> Value:
    """The helix's slope. `lead` is the pitch times the number of starts."""
    return np.arctan(lead / (np.pi * mean_diameter))


def friction_angle(friction: Value, flank: Value) -> Value:
    """The apparent friction angle on a flank that leans by `flank`, half the thread's angle."""
    return np.arctan(friction / np.cos(flank))


def thread_torque(load: Value, mean_diameter: Value, lead: Value, friction: Value) -> Value:
    """Torque that moves the thread against `load`, from the `lead` angle and the `friction` angle."""
    return load * mean_diameter * np.tan(lead + friction) / 2


def lowering_torque(load: Value, mean_diameter: Value, lead: Value, friction: Value) -> Value:
    """Torque that moves the thread with `load`, from the two angles; negative if it runs back by itself."""
    return load * mean_diameter * np.tan(friction - lead) / 2


def collar_torque(load: Value, mean_diameter: Value, friction: Value) -> Value:
    """Friction torque of a narrow collar or a thrust bearing, from its coefficient of friction."""
    return friction * load * mean_diameter / 2


def pivot_torque(load: Value, diameter: Value, friction: Value) -> Value:
    """Friction torque of a full circle under even pressure."""
    return friction * load * diameter / 3


def screw_efficiency(load: Value, lead: Value, torque: Value) -> Value:
    """Work done on the load over work done by `torque`, for a `lead` in mm."""
    return load * lead / (2 * np.pi * torque)


def thread_pressure(load: Value, diameter: Value, nut_minor: Value, turns: Value) -> Value:
    """Mean pressure on the flanks of the engaged `turns`, which decides wear."""
    return load / (circle_area(diameter, nut_minor) * turns)


def nut_thread_shear(load: Value, diameter: Value, height: Value) -> Value:
    """Mean shear stress at the roots of a trapezoidal nut's teeth."""
    return load / (TRAPEZOIDAL_ROOT_WIDTH * np.pi * diameter * height)


def nut_thread_bending(load: Value, diameter: Value, nut_minor: Value, pitch: Value, height: Value) -> Value:
    """Bending stress at the roots of a trapezoidal nut's teeth, each a cantilever loaded at half depth."""
    return (
        1.5 * load * (diameter - nut_minor) / (np.pi * TRAPEZOIDAL_ROOT_WIDTH**2 * diameter * pitch * height)
    )


def equal_strain_diameter(core: Value, nut_major: Value, screw_modulus: Value, nut_modulus: Value) -> Value:
    """The outside diameter at which a nut shortens as its screw does, so that the turns share the load."""
    return np.sqrt(core**2 * screw_modulus / nut_modulus + nut_major**2)
