"""Areas, second moments and section moduli of plain cross-sections. Lengths in mm."""

from __future__ import annotations

import numpy as np

from ..engine.modelling.expr import Value


def _less_bore(diameter: Value, bore: Value, power: int) -> Value:
    # A solid section's printed formula should not end in "- 0".
    solid = isinstance(bore, int | float) and bore == 0
    return diameter**power if solid else diameter**power - bore**power


def circle_area(diameter: Value, bore: Value = 0) -> Value:
    """Area of a circle or a ring, in mm²."""
    return np.pi * _less_bore(diameter, bore, 2) / 4


def circle_inertia(diameter: Value, bore: Value = 0) -> Value:
    """Second moment of a circle or a ring about a diameter, in mm⁴. The polar moment is twice this."""
    return np.pi * _less_bore(diameter, bore, 4) / 64


def _cubed(diameter: Value, bore: Value) -> Value:
    solid = isinstance(bore, int | float) and bore == 0
    return diameter**3 if solid else diameter**3 - bore**4 / diameter


def bending_modulus(diameter: Value, bore: Value = 0) -> Value:
    """Section modulus of a circle or a ring in bending, in mm³."""
    return np.pi * _cubed(diameter, bore) / 32


def torsion_modulus(diameter: Value, bore: Value = 0) -> Value:
    """Section modulus of a circle or a ring in torsion, in mm³."""
    return np.pi * _cubed(diameter, bore) / 16


def gyration_radius(diameter: Value, bore: Value = 0) -> Value:
    """Radius of gyration of a circle or a ring, in mm."""
    solid = isinstance(bore, int | float) and bore == 0
    return diameter / 4 if solid else np.sqrt(diameter**2 + bore**2) / 4


def rectangle_modulus(width: Value, height: Value) -> Value:
    """Section modulus of a rectangle bent in the plane of its height, in mm³."""
    return width * height**2 / 6


def rectangle_inertia(width: Value, height: Value) -> Value:
    """Second moment of a rectangle bent in the plane of its height, in mm⁴."""
    return width * height**3 / 12


def i_section_inertia(width: Value, height: Value, thickness: Value) -> Value:
    """Second moment of an I-section whose web and flanges are equally thick, in mm⁴.

    Valid while the flanges leave a web: `height` is at least twice `thickness`.
    """
    return rectangle_inertia(width, height) - rectangle_inertia(width - thickness, height - 2 * thickness)
