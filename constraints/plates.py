"""Flat plates, rated as beams from the statics of a section. Lengths in mm, forces in N, stresses in MPa."""

from __future__ import annotations

import numpy as np

from ..engine.modelling.expr import Value
from .sections import rectangle_inertia, rectangle_modulus

POINT_LOAD_FACTOR = 1.5
"""The peak moment beside a small boss over the section's mean. Round plates give 1.3 to 1.5."""

_NO_WIDTH = 1e-3


def flange_stress(force: Value, overhang: Value, root_diameter: Value, thickness: Value) -> Value:
    """Bending stress in a round flange as radial strips, loaded `overhang` from their root. It errs high."""
    return force * overhang / rectangle_modulus(np.pi * root_diameter, thickness)


def flange_thickness(force: Value, overhang: Value, root_diameter: Value, allowable: Value) -> Value:
    """The thickness at which `flange_stress` is `allowable`."""
    return np.sqrt(flange_stress(force, overhang, root_diameter, 1) / allowable)


def washer_thickness(force: Value, load_circle: Value, head: Value, width: Value, allowable: Value) -> Value:
    """Least thickness of a washer held on the diameter `head` and pushed on the diameter `load_circle`.

    Half the washer bends about a diameter, across which `width` of material remains.
    """
    moment = force * np.maximum(load_circle - head, 0) / (2 * np.pi)
    return np.sqrt(6 * moment / (np.maximum(width, _NO_WIDTH) * allowable))


def platen_stress(moment: Value, width: Value, thickness: Value) -> Value:
    """Peak bending stress in a plate that carries `moment` across `width` from a concentrated force."""
    return POINT_LOAD_FACTOR * moment / rectangle_modulus(width, thickness)


def platen_deflection(force: Value, length: Value, width: Value, thickness: Value, modulus: Value) -> Value:
    """How far the ends of an evenly loaded plate give way, against its middle line where `force` acts."""
    return force * length**3 / (128 * modulus * rectangle_inertia(width, thickness))
