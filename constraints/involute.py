"""Geometry of an external involute gear pair (ISO 21771). Lengths in mm, angles in radians.

Pressure angles are transverse unless called normal. A shift is in normal modules.
"""

from dataclasses import dataclass

import numpy as np

from ..engine.modelling.expr import Value, opaque


@dataclass(frozen=True)
class Rack:
    """The basic rack, in normal modules. `extra_thickness` widens the tooth, as on a bevel pinion."""

    pressure_angle: Value = np.pi / 9  # 20°
    addendum: Value = 1.0
    dedendum: Value = 1.25
    root_radius: Value = 0.375
    extra_thickness: Value = 0.0

    @property
    def straight_depth(self) -> Value:
        """How far the cutter's straight flank reaches below the datum line."""
        return self.dedendum - self.root_radius * (1 - np.sin(self.pressure_angle))


STANDARD_RACK = Rack()


def involute(angle: Value) -> Value:
    """inv α = tan α − α."""
    return np.tan(angle) - angle


@opaque
def common_factor(pinion_teeth: Value, wheel_teeth: Value) -> Value:
    """Greatest common divisor of two tooth counts. At 1, every tooth meets every other."""
    return np.gcd(np.rint(pinion_teeth).astype(np.int64), np.rint(wheel_teeth).astype(np.int64))


def transverse_pressure_angle(helix_angle: Value, rack: Rack = STANDARD_RACK) -> Value:
    """α_t, in the plane of rotation."""
    return np.arctan(np.tan(rack.pressure_angle) / np.cos(helix_angle))


def base_helix_angle(helix_angle: Value, pressure_angle: Value) -> Value:
    """β_b, on the base cylinder."""
    return np.arctan(np.tan(helix_angle) * np.cos(pressure_angle))


def working_pressure_angle(reference_distance: Value, centre_distance: Value, pressure_angle: Value) -> Value:
    """α_wt of a pair set at `centre_distance` in place of its `reference_distance`."""
    return np.arccos(reference_distance * np.cos(pressure_angle) / centre_distance)


def shift_sum(teeth: Value, working_angle: Value, pressure_angle: Value, rack: Rack = STANDARD_RACK) -> Value:
    """x1 + x2 that closes the mesh without backlash; `teeth` is z1 + z2."""
    return teeth * (involute(working_angle) - involute(pressure_angle)) / (2 * np.tan(rack.pressure_angle))


def tip_pressure_angle(diameter: Value, tip_diameter: Value, pressure_angle: Value) -> Value:
    """α_a, at the tip circle."""
    return np.arccos(diameter * np.cos(pressure_angle) / tip_diameter)


def addendum_contact_ratio(teeth: Value, tip_angle: Value, working_angle: Value) -> Value:
    """One gear's share of the transverse contact ratio ε_α."""
    return teeth * (np.tan(tip_angle) - np.tan(working_angle)) / (2 * np.pi)


def overlap_ratio(face_width: Value, helix_angle: Value, module: Value) -> Value:
    """ε_β, the axial pitches that the face spans."""
    return face_width * (np.sin(helix_angle) / (np.pi * module))


def virtual_teeth(teeth: Value, helix_angle: Value, base_helix: Value) -> Value:
    """z_n of the spur gear that matches the normal section."""
    return teeth / (np.cos(base_helix) ** 2 * np.cos(helix_angle))


def least_shift(teeth: Value, helix_angle: Value, pressure_angle: Value, rack: Rack = STANDARD_RACK) -> Value:
    """The shift below which the cutter undercuts the flank."""
    return rack.straight_depth - teeth * np.sin(pressure_angle) ** 2 / (2 * np.cos(helix_angle))


def tip_thickness(
    teeth: Value,
    shift: Value,
    diameter: Value,
    tip_diameter: Value,
    tip_angle: Value,
    helix_angle: Value,
    pressure_angle: Value,
    rack: Rack = STANDARD_RACK,
) -> Value:
    """s_an, the width of the tip land in the normal section."""
    half_angle = (np.pi / 2 + 2 * shift * np.tan(rack.pressure_angle) + rack.extra_thickness) / teeth
    tip_helix = np.arctan(np.tan(helix_angle) * tip_diameter / diameter)
    return tip_diameter * np.cos(tip_helix) * (half_angle + involute(pressure_angle) - involute(tip_angle))


def tip_curvature_radius(tip_diameter: Value, tip_angle: Value) -> Value:
    """The flank's radius of curvature at the tip: its distance from the base circle on the line of action."""
    return tip_diameter / 2 * np.sin(tip_angle)


def form_curvature_radius(
    diameter: Value, shift: Value, module: Value, pressure_angle: Value, rack: Rack = STANDARD_RACK
) -> Value:
    """The flank's radius of curvature where the involute meets the fillet. Contact must stay above it."""
    sine = np.sin(pressure_angle)
    return diameter / 2 * sine - (rack.straight_depth - shift) * module / sine


def root_specific_sliding(
    lowest_radius: Value, mate_tip_radius: Value, teeth: Value, mate_teeth: Value
) -> Value:
    """Sliding over rolling speed at a flank's lowest point of contact, from the two radii of curvature."""
    return mate_tip_radius * teeth / (lowest_radius * mate_teeth) - 1


def pitch_line_speed(diameter: Value, speed: Value) -> Value:
    """In mm/s, for `speed` in rpm."""
    return np.pi * diameter * speed / 60
