"""Nominal stresses in round bars, and their combination. Forces in N, moments in N·mm, stresses in MPa."""

from __future__ import annotations

import numpy as np

from ..engine.modelling.expr import Value
from .sections import bending_modulus, circle_area, torsion_modulus


def axial_stress(force: Value, diameter: Value, bore: Value = 0) -> Value:
    """Mean stress, or pressure, of a force on a circle or a ring."""
    return force / circle_area(diameter, bore)


def bending_stress(moment: Value, diameter: Value, bore: Value = 0) -> Value:
    """Greatest bending stress in a round bar or tube."""
    return moment / bending_modulus(diameter, bore)


def torsion_stress(torque: Value, diameter: Value, bore: Value = 0) -> Value:
    """Greatest shear stress in a twisted round bar or tube."""
    return torque / torsion_modulus(diameter, bore)


def von_mises(normal: Value, shear: Value) -> Value:
    """Equivalent stress of one normal and one shear stress (Huber and von Mises)."""
    return np.sqrt(normal**2 + 3 * shear**2)


def bending_diameter(moment: Value, allowable: Value) -> Value:
    """The least diameter, in mm, of a solid bar that carries `moment` at the `allowable` stress."""
    return np.cbrt(32 * moment / (np.pi * allowable))
