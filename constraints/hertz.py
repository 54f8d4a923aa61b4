"""Hertz contact of a sphere on a flat of the same steel (Poisson's ratio 0.3). Units: mm, N, MPa."""

from __future__ import annotations

import numpy as np

from ..engine.modelling.expr import Value

_PRESSURE_FACTOR = 0.388
_DIAMETER_FACTOR = 2.2


def point_contact_pressure(load: Value, radius: Value, modulus: Value) -> Value:
    """The pressure at the centre of the contact. Valid while the contact is small beside `radius`."""
    return _PRESSURE_FACTOR * np.cbrt(load * modulus**2 / radius**2)


def point_contact_diameter(load: Value, radius: Value, modulus: Value) -> Value:
    """The diameter of the circle of contact."""
    return _DIAMETER_FACTOR * np.cbrt(load * radius / modulus)


def point_contact_radius(load: Value, allowable: Value, modulus: Value) -> Value:
    """The least radius of the sphere that keeps the pressure within `allowable`."""
    return modulus * np.sqrt(load * (_PRESSURE_FACTOR / allowable) ** 3)
