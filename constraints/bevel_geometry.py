"""Geometry of a bevel pair without offset, and of its virtual cylindrical gears (ISO 10300-1:2001).

Lengths are in mm and angles in radians. "Mean" is the middle of the face, "outer" the heel and
"inner" the toe. A formula that names no member serves pinion and wheel alike.
"""

from __future__ import annotations

import numpy as np

from ..engine.modelling.expr import Value

# The monograph's guide values for shafts at right angles, by ratio. Equal gears need no shift.
_SHIFT_RATIOS = (1, 1.25, 1.6, 2, 2.5, 3, 4, 5, 6)
_PROFILE_SHIFTS = (0, 0.19, 0.27, 0.33, 0.38, 0.40, 0.43, 0.44, 0.45)
_THICKNESS_SHIFTS = (0, 0.018, 0.024, 0.030, 0.039, 0.048, 0.065, 0.082, 0.10)
_TEETH_RATIOS = (1, 1.12, 1.25, 1.6, 2, 2.5, 3, 4, 5, 6)
_FEWEST_TEETH = (18, 18, 17, 16, 15, 13, 12, 10, 8, 7)
_MOST_TEETH = (40, 38, 36, 34, 30, 26, 23, 18, 14, 11)


def pinion_pitch_angle(ratio: Value, shaft_angle: Value) -> Value:
    """Half the angle of the pinion's pitch cone. The wheel's is the rest of the shaft angle."""
    return np.arctan(np.sin(shaft_angle) / (ratio + np.cos(shaft_angle)))


def recommended_profile_shift(ratio: Value) -> Value:
    """The pinion's profile shift, in outer transverse modules, at a ratio of 1 to 6."""
    return np.interp(ratio, _SHIFT_RATIOS, _PROFILE_SHIFTS)


def recommended_thickness_shift(ratio: Value) -> Value:
    """What each flank of the pinion gains from the wheel, in mean normal modules."""
    return np.interp(ratio, _SHIFT_RATIOS, _THICKNESS_SHIFTS)


def fewest_pinion_teeth(ratio: Value) -> Value:
    """The low end of the recommended range, at a ratio of 1 to 6."""
    return np.floor(np.interp(ratio, _TEETH_RATIOS, _FEWEST_TEETH) + 0.5)


def most_pinion_teeth(ratio: Value) -> Value:
    """The high end of the recommended range, at a ratio of 1 to 6."""
    return np.floor(np.interp(ratio, _TEETH_RATIOS, _MOST_TEETH) + 0.5)


def depth_along_face(outer_depth: Value, taper_angle: Value, from_heel: Value) -> Value:
    """An addendum or a dedendum at a distance from the heel."""
    return outer_depth - from_heel * np.tan(taper_angle)


def diameter_at_height(pitch_diameter: Value, height: Value, pitch_angle: Value) -> Value:
    """Diameter of the circle `height` above the pitch cone: the tip's, or with a minus sign the root's."""
    return pitch_diameter + 2 * height * np.cos(pitch_angle)


def apex_distance(cone_distance: Value, height: Value, pitch_angle: Value) -> Value:
    """Axial distance from the pitch apex to that circle. With the outer addendum it is apex to crown."""
    return cone_distance * np.cos(pitch_angle) - height * np.sin(pitch_angle)


def mean_thickness(
    module: Value, profile_shift: Value, thickness_shift: Value, pressure_angle: Value, backlash: Value
) -> Value:
    """Mean normal circular thickness. Each member gives up half of the normal `backlash`."""
    nominal = module * (np.pi / 2 + 2 * (thickness_shift + profile_shift * np.tan(pressure_angle)))
    return nominal - backlash / (2 * np.cos(pressure_angle))


def chordal_thickness(thickness: Value, diameter: Value) -> Value:
    """What a tooth calliper reads across a circular `thickness` on the pitch circle."""
    return diameter * np.sin(thickness / diameter)


def chordal_height(addendum: Value, thickness: Value, diameter: Value, pitch_angle: Value) -> Value:
    """The depth to which the calliper is set, square to the pitch cone."""
    return addendum + diameter / 2 * np.cos(pitch_angle) * (1 - np.cos(thickness / diameter))


def arc_spiral_angle(
    cone_distance: Value, mean_distance: Value, mean_angle: Value, cutter_radius: Value
) -> Value:
    """Spiral angle of a circular-arc tooth at another cone distance."""
    turned = (cone_distance**2 - mean_distance**2) / (2 * cutter_radius)
    return np.arcsin((mean_distance * np.sin(mean_angle) + turned) / cone_distance)


def tangent_length(tip_diameter: Value, base_diameter: Value) -> Value:
    """Length of the line of action from the base circle to the tip circle."""
    return np.sqrt(tip_diameter**2 - base_diameter**2) / 2


def path_of_contact(
    pinion_tangent: Value, wheel_tangent: Value, centre_distance: Value, angle: Value
) -> Value:
    """Length of the path of contact of the virtual gears, from each one's `tangent_length`."""
    return pinion_tangent + wheel_tangent - centre_distance * np.sin(angle)


def total_contact_ratio(transverse: Value, overlap: Value) -> Value:
    """The modified contact ratio. Crowned flanks touch inside an ellipse, so the two add as squares."""
    return np.sqrt(transverse**2 + overlap**2)


def contact_line_length(
    width: Value, transverse: Value, overlap: Value, total: Value, base_helix: Value
) -> Value:
    """Length of the middle line of contact, from the three contact ratios."""
    off_centre = (2 - transverse) * (1 - np.minimum(overlap, 1)) / total
    return width * transverse / (total * np.cos(base_helix)) * np.sqrt(1 - off_centre**2)


def undercut_depth(dedendum: Value, edge_radius: Value, pressure_angle: Value) -> Value:
    """How far below the pitch cone the straight flank of the tool reaches."""
    return dedendum - edge_radius * (1 - np.sin(pressure_angle))


def undercut_limit(virtual_diameter: Value, transverse_angle: Value) -> Value:
    """The depth at which that flank passes the interference point and begins to undercut."""
    return virtual_diameter / 2 * np.sin(transverse_angle) ** 2


def cutter_point(
    module: Value, thickness: Value, dedendum: Value, edge_radius: Value, pressure_angle: Value
) -> Value:
    """E, half the flat that the tool's tip keeps between its rounded edges. Below zero the edges cross."""
    rounded = edge_radius * (1 - np.sin(pressure_angle)) / np.cos(pressure_angle)
    return (np.pi * module - thickness) / 2 - dedendum * np.tan(pressure_angle) - rounded
