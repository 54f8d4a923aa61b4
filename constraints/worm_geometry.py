"""Geometry of a cylindrical worm and its wheel, on shafts crossed at 90°.

Index 1 is the worm and 2 the wheel. `module` is the worm's axial module, `factor` its diameter
factor q = d1/m, and `shift` the wheel's profile shift in modules. Lengths in mm, angles in radians.
"""

from __future__ import annotations

import numpy as np

from ..engine.modelling.expr import Value

CLEARANCE = 0.2
"""Tip clearance, in modules."""


def lead_angle(starts: Value, factor: Value) -> Value:
    """Lead angle γ on the worm's reference cylinder."""
    return np.arctan(starts / factor)


def profile_shift(centres: Value, module: Value, factor: Value, teeth: Value) -> Value:
    """The wheel's shift x2 that brings the pair to the centre distance `centres`."""
    return centres / module - (factor + teeth) / 2


def dedendum_factor(lead: Value, involute: Value) -> Value:
    """Dedendum in modules. An involute (ZI) worm takes its clearance in the normal module."""
    return 1 + CLEARANCE * np.where(involute, np.cos(lead), 1.0)


def throat_diameter(module: Value, teeth: Value, shift: Value) -> Value:
    """The wheel's tip diameter d_a2 in its mid-plane."""
    return module * (teeth + 2 * (1 + shift))


def wheel_root_diameter(module: Value, teeth: Value, shift: Value, dedendum: Value) -> Value:
    """The wheel's root diameter d_f2 in its mid-plane; `dedendum` in modules."""
    return module * (teeth - 2 * (dedendum - shift))


def outside_allowance(starts: Value) -> Value:
    """The most, in modules, by which the wheel's outside diameter may exceed its throat diameter."""
    return np.interp(starts, [1, 2, 4], [2.0, 1.5, 1.0])


def chord(diameter: Value, centres: Value, other_diameter: Value) -> Value:
    """The chord that a cylinder of `other_diameter` on the crossing shaft cuts from one of `diameter`.

    It gives the least length of thread (wheel outside, worm tip), and the wheel's width on the worm's
    reference cylinder (worm reference, wheel outside) or at the root (root throat, wheel outside).
    """
    return np.sqrt(diameter**2 - (2 * centres - other_diameter) ** 2)


def widest_face(tip_diameter: Value, starts: Value) -> Value:
    """The widest wheel that a worm of `tip_diameter` keeps in useful contact."""
    return tip_diameter * np.where(starts < 4, 0.75, 0.67)


def wrap_angle(width: Value, tip_diameter: Value, module: Value) -> Value:
    """Half the angle through which a wheel of `width` wraps the worm."""
    return np.arcsin(width / (tip_diameter - module / 2))


def base_lead_angle(lead: Value, pressure_angle: Value) -> Value:
    """Lead angle γ_b on the base cylinder of an involute worm."""
    return np.arccos(np.cos(lead) * np.cos(pressure_angle))


def axial_pressure_angle(lead: Value, pressure_angle: Value) -> Value:
    """The pressure angle in the worm's axial section, which is the wheel's mid-plane."""
    return np.arctan(np.tan(pressure_angle) / np.cos(lead))


def contact_ratio(teeth: Value, shift: Value, axial_angle: Value) -> Value:
    """Contact ratio in the wheel's mid-plane, where the worm acts as a rack."""
    sine, cosine = np.sin(axial_angle), np.cos(axial_angle)
    wheel_tip = np.sqrt((teeth / 2 + 1 + shift) ** 2 - (teeth / 2 * cosine) ** 2) - teeth / 2 * sine
    return (wheel_tip + (1 - shift) / sine) / (np.pi * cosine)


def sliding_speed(diameter: Value, speed: Value, lead: Value) -> Value:
    """Sliding speed v_g in mm/s on the worm's reference `diameter`, at `speed` rpm."""
    return np.pi * diameter * speed / (60 * np.cos(lead))
