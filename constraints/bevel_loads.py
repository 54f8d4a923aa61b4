"""Tooth forces of a bevel pair, and its load factors by ISO 10300-1:2001 (K_v by method B).

Forces are in N, lengths and deviations in mm, stiffness in N/(mm·µm), speeds in rpm and mm/s.
`force` in the load factors is the tangential force at the mean diameter, times K_A.
"""

from __future__ import annotations

import numpy as np

from ..engine.modelling.expr import Value

MESH_STIFFNESS = 20.0
SINGLE_STIFFNESS = 14.0
FULL_PATTERN = 0.85
"""The share of the face that a sound contact pattern covers under full load."""
SUBCRITICAL_LIMIT = 0.75
_FULL_STIFFNESS_LOAD = 100.0  # N/mm
_CROWNING_FACTOR = 1.5
_STEEL_DENSITY = 7.86e-6  # kg/mm³, as the standard takes it


def axial_force(tangential: Value, pressure_angle: Value, spiral_angle: Value, pitch_angle: Value) -> Value:
    """Thrust on a member, positive away from the apex.

    Give `spiral_angle` positive for a member loaded on its concave flank, negative on its convex.
    """
    separating = np.tan(pressure_angle) * np.sin(pitch_angle) / np.cos(spiral_angle)
    return tangential * (separating + np.tan(spiral_angle) * np.cos(pitch_angle))


def radial_force(tangential: Value, pressure_angle: Value, spiral_angle: Value, pitch_angle: Value) -> Value:
    """Radial force on a member, positive towards its own axis. The sign of `spiral_angle` is as above."""
    separating = np.tan(pressure_angle) * np.cos(pitch_angle) / np.cos(spiral_angle)
    return tangential * (separating - np.tan(spiral_angle) * np.sin(pitch_angle))


def stiffness_load_correction(force: Value, pattern_width: Value) -> Value:
    """C_F: lightly loaded teeth are softer."""
    return np.minimum(force / (_FULL_STIFFNESS_LOAD * pattern_width), 1)


def stiffness_width_correction(pattern_share: Value) -> Value:
    """C_b, for a contact pattern that covers `pattern_share` of the face."""
    return np.minimum(pattern_share / FULL_PATTERN, 1)


def running_in(
    deviation: Value, contact_limit: Value, velocity: Value, hardened: Value, iron: Value
) -> Value:
    """y_α: the part of the pitch deviation that wears away.

    `hardened` is true for any hardened or nitrided surface; `contact_limit` is σ_Hlim in MPa.
    """
    # At speed the oil film spares the flanks, so that only this much deviation counts.
    wearing = np.where(velocity > 10_000, 0.04, np.where(velocity > 5_000, 0.08, np.inf))
    soft = np.where(iron, 0.275, 160 / contact_limit) * np.minimum(deviation, wearing)
    return np.where(hardened, np.minimum(0.075 * deviation, 0.003), soft)


def reduced_mass(pinion_diameter: Value, pressure_angle: Value, ratio: Value) -> Value:
    """Mass of the pair on the line of action, in kg for each mm of face."""
    return _STEEL_DENSITY * np.pi / 8 * (pinion_diameter / np.cos(pressure_angle)) ** 2 / (1 + ratio**-2.0)


def resonance_speed(pinion_teeth: Value, mesh_stiffness: Value, mass: Value) -> Value:
    """The pinion speed at which the teeth mesh at their natural frequency."""
    return 30_000 / (np.pi * pinion_teeth) * np.sqrt(mesh_stiffness / mass)


def least_subcritical_force(pattern_width: Value, full_resonance_ratio: Value) -> Value:
    """The force below which C_F softens the teeth so much that N exceeds its limit.

    `full_resonance_ratio` is N at C_F = 1. A pair that exceeds the limit even then gets the force of C_F = 1.
    """
    return _FULL_STIFFNESS_LOAD * pattern_width * np.minimum(full_resonance_ratio / SUBCRITICAL_LIMIT, 1) ** 2


def profile_coefficient(contact_ratio: Value) -> Value:
    """c_v2, from the total contact ratio."""
    return np.where(contact_ratio > 2, 0.57 / (np.maximum(contact_ratio, 2) - 0.3), 0.34)


def stiffness_coefficient(contact_ratio: Value) -> Value:
    """c_v3, from the total contact ratio."""
    return np.where(contact_ratio > 2, 0.096 / (np.maximum(contact_ratio, 2) - 1.56), 0.23)


def dynamic_constant(deviation_ratio: Value, profile: Value, stiffness: Value) -> Value:
    """K in K_v = 1 + N·K, which holds while N ≤ 0.75. `deviation_ratio` is b·f_p,eff·c'/F."""
    return deviation_ratio * (0.32 + profile) + stiffness


def face_load_factor(mounting_factor: Value, pattern_share: Value) -> Value:
    """K_Hβ by method C, the only one that the standard gives."""
    return _CROWNING_FACTOR * mounting_factor * np.maximum(FULL_PATTERN / pattern_share, 1)


def lengthwise_curvature_factor(cutter_radius: Value, cone_distance: Value, spiral_angle: Value) -> Value:
    """K_F0, by which a small cutter eases the root. It is 1 for straight teeth, and for a radius of 0."""
    curved = (cutter_radius > 0) & (spiral_angle > 0)
    # The stand-ins keep the branch that is not taken finite.
    exponent = 0.279 / np.log10(np.sin(np.where(curved, spiral_angle, 0.5)))
    relative_radius = np.where(curved, cutter_radius / cone_distance, 1)
    return np.clip(0.211 * relative_radius**exponent + 0.789, 1, 1.15)


def transverse_load_factor(contact_ratio: Value, deviation_ratio: Value) -> Value:
    """K_α before its limits. `deviation_ratio` is c_γ·f_p,eff·b/(F·K_v·K_Hβ)."""
    weight = np.where(contact_ratio > 2, np.sqrt(2 - 2 / np.maximum(contact_ratio, 2)), 1)
    return np.minimum(contact_ratio / 2, 1) * (0.9 + 0.4 * deviation_ratio * weight)
