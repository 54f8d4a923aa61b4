"""Root strength of generated bevel teeth by method B2 of ISO 10300-3:2001, which follows AGMA.

The work is done in the mean normal section, in mm and radians. The pinion's concave flank drives:
`side` is +1 for the pinion and -1 for the wheel. `path` is the normal path of contact g_vαn.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..engine.modelling.expr import Value, opaque
from .involute import involute

ROUGHEST_FILLET = 0.016
"""The Rz, in mm, up to which the method needs no surface factor."""
_NEIGHBOURS = (1, 2, 3)
_BISECTIONS, _CHORD_STEPS = 9, 3


class Contact(NamedTuple):
    """The ellipse in which the flanks touch, and the line across it that bends the teeth most."""

    width: Value
    base_helix: Value
    path: Value
    ellipse: Value
    offset: Value
    line: Value
    skew: Value


def ellipse_length(path: Value, width: Value, base_helix: Value) -> Value:
    """g_η, the length of action within the contact ellipse."""
    return np.sqrt(path**2 * np.cos(base_helix) ** 4 + width**2 * np.sin(base_helix) ** 2)


def load_offset(total_ratio: Value, base_pitch: Value, ellipse: Value) -> Value:
    """y_J, from the middle of the path to the worst position of the load."""
    return np.where(total_ratio > 2, 0, base_pitch - ellipse / 2)


def load_line(ellipse: Value, offset: Value) -> Value:
    """g_J, the chord of the ellipse at that position."""
    return np.sqrt(ellipse**2 - 4 * offset**2)


def position_constant(ratio: Value) -> Value:
    """k', by which the centre of pressure lies towards the heel."""
    return (ratio - 1) / (3.2 * ratio + 4)


def lengthwise_offset(contact: Contact, side: int) -> Value:
    """g_0, from the mean section to the centre of pressure, towards the heel."""
    width, helix, path, ellipse, offset, line, skew = contact
    heelward = width * path * line * skew * np.cos(helix) ** 2
    return (heelward - side * width**2 * offset * np.sin(helix)) / ellipse**2


def load_point_distance(contact: Contact, side: int) -> Value:
    """y_3, from where a member's contact begins to the load point."""
    width, helix, path, ellipse, offset, line, skew = contact
    along = path**2 * offset * np.cos(helix) ** 2 + side * width * path * line * skew * np.sin(helix)
    return path / 2 + along / ellipse**2


def load_pressure_angle(
    distance: Value, line_of_action: Value, mate_tangent: Value, base_diameter: Value
) -> Value:
    """α_L at the load point; `line_of_action` is a_vn·sin α_n and `mate_tangent` the mate's share of it."""
    return np.arctan(2 * (distance + line_of_action - mate_tangent) / base_diameter)


def load_direction(load_angle: Value, thickness: Value, diameter: Value, pressure_angle: Value) -> Value:
    """α_h, between the load and the normal to the tooth's centre line."""
    return load_angle - (thickness / diameter - involute(load_angle) + involute(pressure_angle))


def load_height(base_diameter: Value, diameter: Value, direction: Value) -> Value:
    """Δr, from the pitch circle up to where the load crosses the centre line."""
    return (base_diameter / np.cos(direction) - diameter) / 2


def edge_offset(thickness: Value, dedendum: Value, edge_radius: Value, pressure_angle: Value) -> Value:
    """From the tooth's centre line to the centre of the cutter's edge, along the rack."""
    slope = np.tan(pressure_angle)
    return thickness / 2 + dedendum * slope + edge_radius * (1 / np.cos(pressure_angle) - slope)


class Section(NamedTuple):
    """Half the chord s_N of the section that the cutter leaves at some roll, and the load's height h_N."""

    half_chord: Value
    height: Value
    slope: Value


def section_at(
    travel: Value, depth: Value, offset: Value, edge_radius: Value, diameter: Value, rise: Value
) -> Section:
    """The section cut when the edge's centre, `depth` below the pitch line, has rolled on by `travel`."""
    roll = 2 * (offset + travel) / diameter
    sine, cosine = np.sin(roll), np.cos(roll)
    radial, lateral = depth * cosine - travel * sine, depth * sine + travel * cosine
    outward = 1 + edge_radius / np.sqrt(depth**2 + travel**2)
    return Section(
        diameter / 2 * sine - outward * lateral,
        rise + diameter / 2 * (1 - cosine) + outward * radial,
        radial / lateral,
    )


@opaque
def critical_travel(depth: Value, offset: Value, edge_radius: Value, diameter: Value, rise: Value) -> Value:
    """The travel at which Lewis's parabola touches the fillet; undefined if it never does."""

    def miss(travel: Value) -> Value:
        section = section_at(travel, depth, offset, edge_radius, diameter, rise)
        return section.half_chord - 2 * section.height * section.slope

    # By the second bound the fillet has turned parallel to the centre line.
    low, high = 0.05 * depth, np.minimum(6 * depth, np.sqrt(depth * diameter / 2))
    at_low, at_high = miss(low), miss(high)
    bracketed = (at_low < 0) & (at_high > 0)
    for step in range(_BISECTIONS + _CHORD_STEPS):
        trial = low + (high - low) * (0.5 if step < _BISECTIONS else at_low / (at_low - at_high))
        at_trial = miss(trial)
        short = at_trial < 0
        low, at_low = np.where(short, trial, low), np.where(short, at_trial, at_low)
        high, at_high = np.where(short, high, trial), np.where(short, at_high, at_trial)
    return np.where(bracketed, trial, np.nan)


def form_factor(half_chord: Value, height: Value, direction: Value, outer_module: Value) -> Value:
    """Y, Lewis's factor with the relief that the radial load gives."""
    return 2 / (3 * outer_module * (height / half_chord**2 - np.tan(direction) / (3 * half_chord)))


def fillet_radius(depth: Value, edge_radius: Value, diameter: Value) -> Value:
    """r_f, the least radius of the fillet."""
    return edge_radius + depth**2 / (diameter / 2 + depth)


def stress_concentration(half_chord: Value, height: Value, radius: Value, pressure_angle: Value) -> Value:
    """Y_f, after Dolan and Broghamer."""
    beyond = np.degrees(pressure_angle) - 20
    notch, stubbiness = 2 * half_chord / radius, 2 * half_chord / height
    return 0.18 - beyond / 137.5 + notch ** (0.15 - beyond / 110) * stubbiness ** (0.45 + beyond / 110)


def load_sharing_ratio(line: Value, offset: Value, base_pitch: Value) -> Value:
    """ε_N, the share of the load on the tooth in question."""
    total = line**3
    for pitches in _NEIGHBOURS:
        away = pitches * base_pitch
        for sense in (2, -2):
            total = total + np.maximum(line**2 - 4 * away * (away + sense * offset), 0) ** 1.5
    return line**3 / total


def inertia_factor(total_ratio: Value) -> Value:
    """Y_i, for the rougher running of a pair whose total contact ratio is below 2."""
    return np.maximum(2 / total_ratio, 1)


def projected_line(contact: Contact) -> Value:
    """g_K, the line of contact seen along the tooth."""
    return contact.width * contact.path * contact.line * np.cos(contact.base_helix) ** 2 / contact.ellipse**2


def unloaded_end(width: Value, projected: Value, offset: Value, spiral_angle: Value) -> Value:
    """Δb, the length of tooth beyond the line of contact: at the toe for +g_0, at the heel for −g_0."""
    return np.clip((width - projected) / 2 + offset, 0, width - projected) / np.cos(spiral_angle)


def effective_width(projected: Value, toe: Value, heel: Value, height: Value, spiral_angle: Value) -> Value:
    """b_ce, the length of root that carries the load."""
    return projected + height * np.cos(spiral_angle) * (np.arctan(toe / height) + np.arctan(heel / height))


def adjustment_factor(concentration: Value, half_chord: Value, height: Value, pressure_angle: Value) -> Value:
    """Y_A, which lets the method use the same endurance limits as B1."""
    return concentration / (2.3 * (1 - half_chord * np.tan(pressure_angle) / (3 * height)))


def notch_sensitivity_factor(notch: Value) -> Value:
    """Y_δrelT, from the notch parameter q_s."""
    return np.where(notch < 1.5, 0.95, 1)
