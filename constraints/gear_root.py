"""Tooth-root bending with the load at the tip (ISO 6336-3:1996 method C; DIN 3990-3).

`teeth` is the virtual count z_n. The tooth's lengths are in normal modules, angles in radians.
"""

from typing import NamedTuple

import numpy as np

from ..engine.modelling.expr import Value, opaque
from .involute import STANDARD_RACK, Rack, involute

NOTCH_PARAMETER_RANGE = (1.0, 8.0)
"""Where the stress correction factor holds."""
TEST_GEAR_FACTOR = 2.0
"""Y_ST, the stress correction factor of the gears on which σ_Flim is measured."""
_NEWTON_STEPS = 6


def _fillet_centre(shift: Value, rack: Rack) -> Value:
    return rack.root_radius - rack.dedendum + shift


@opaque
def solve_fillet_angle(slope: Value, offset: Value) -> Value:
    """The root of θ = slope · tan θ − offset; undefined where Newton's method does not settle."""
    angle: Value = np.pi / 4
    for _ in range(_NEWTON_STEPS):
        tangent = np.tan(angle)
        step = (angle - slope * tangent + offset) / (1 - slope * (1 + tangent**2))
        angle = angle - step
    return np.where(np.abs(step) < 1e-6, angle, np.nan)


def fillet_angle(teeth: Value, shift: Value, rack: Rack = STANDARD_RACK) -> Value:
    """θ, which fixes where the 30° tangent touches the fillet."""
    alpha = rack.pressure_angle
    tip_flat = (
        np.pi / 4
        - rack.extra_thickness / 2
        - rack.dedendum * np.tan(alpha)
        - rack.root_radius * (1 - np.sin(alpha)) / np.cos(alpha)
    )
    return solve_fillet_angle(
        2 * _fillet_centre(shift, rack) / teeth, (np.pi - 2 * tip_flat) / teeth - np.pi / 3
    )


def root_chord(teeth: Value, shift: Value, angle: Value, rack: Rack = STANDARD_RACK) -> Value:
    """s_Fn, the thickness of the critical section; `angle` is the fillet angle."""
    centre = _fillet_centre(shift, rack)
    return teeth * np.sin(np.pi / 3 - angle) + np.sqrt(3) * (centre / np.cos(angle) - rack.root_radius)


def fillet_radius(teeth: Value, shift: Value, angle: Value, rack: Rack = STANDARD_RACK) -> Value:
    """ρ_F, at the critical section."""
    centre = _fillet_centre(shift, rack)
    return rack.root_radius + 2 * centre**2 / (np.cos(angle) * (teeth * np.cos(angle) ** 2 - 2 * centre))


def tip_load_angle(teeth: Value, shift: Value, addendum: Value, rack: Rack = STANDARD_RACK) -> Value:
    """α_Fan, the direction of a load at the tip; `addendum` is (d_a − d)/(2 m_n)."""
    alpha = rack.pressure_angle
    at_tip = np.arccos(teeth * np.cos(alpha) / (teeth + 2 * addendum))
    half_angle = (np.pi / 2 + 2 * shift * np.tan(alpha) + rack.extra_thickness) / teeth
    return np.tan(at_tip) - involute(alpha) - half_angle


def bending_arm(
    teeth: Value, shift: Value, angle: Value, load_angle: Value, rack: Rack = STANDARD_RACK
) -> Value:
    """h_Fa, from the critical section to where the load crosses the tooth's centre line."""
    rise = teeth * (np.cos(rack.pressure_angle) / np.cos(load_angle) - np.cos(np.pi / 3 - angle))
    return (rise + rack.root_radius - _fillet_centre(shift, rack) / np.cos(angle)) / 2


def form_factor(chord: Value, arm: Value, load_angle: Value, rack: Rack = STANDARD_RACK) -> Value:
    """Y_Fa."""
    return 6 * arm * np.cos(load_angle) / (chord**2 * np.cos(rack.pressure_angle))


def notch_parameter(chord: Value, radius: Value) -> Value:
    """q_s."""
    return chord / (2 * radius)


def stress_correction_factor(chord: Value, arm: Value, notch: Value) -> Value:
    """Y_Sa, for a notch parameter within `NOTCH_PARAMETER_RANGE`."""
    return (1.2 + 0.13 * chord / arm) * notch ** (1 / (1.21 + 2.3 * arm / chord))


class ToothForm(NamedTuple):
    """Y_Fa, Y_Sa and q_s."""

    form_factor: Value
    stress_correction_factor: Value
    notch_parameter: Value


def tooth_form(teeth: Value, shift: Value, addendum: Value, rack: Rack = STANDARD_RACK) -> ToothForm:
    """The steps above in one call."""
    angle = fillet_angle(teeth, shift, rack)
    chord = root_chord(teeth, shift, angle, rack)
    load_angle = tip_load_angle(teeth, shift, addendum, rack)
    arm = bending_arm(teeth, shift, angle, load_angle, rack)
    notch = notch_parameter(chord, fillet_radius(teeth, shift, angle, rack))
    return ToothForm(
        form_factor(chord, arm, load_angle, rack), stress_correction_factor(chord, arm, notch), notch
    )


def contact_ratio_factor(contact_ratio: Value, base_helix: Value) -> Value:
    """Y_ε, which moves the load from the tip to the outer point of single contact."""
    return 0.25 + 0.75 * np.cos(base_helix) ** 2 / contact_ratio


def helix_factor(overlap: Value, helix_angle: Value) -> Value:
    """Y_β, for up to 30°. The standard caps the overlap ratio at 1 first; some textbooks do not."""
    return 1 - overlap * (helix_angle / np.radians(120))


def nominal_stress(force: Value, face_width: Value, module: Value, factors: Value) -> Value:
    """σ_F0 in MPa; `factors` is the product Y_Fa Y_Sa Y_ε Y_β."""
    return force / (face_width * module) * factors


def notch_sensitivity_factor(notch: Value, slip_layer: Value = 0.003) -> Value:
    """Y_δrelT for long life; `slip_layer` in mm, 0.003 for case-hardened steel."""
    return (1 + np.sqrt(slip_layer * (1 + 2 * notch) / 5)) / (1 + np.sqrt(1.2 * slip_layer))


def surface_factor(roughness: Value) -> Value:
    """Y_RrelT of tempered and case-hardened steel; `roughness` is the fillet's Rz in mm, 0.001 to 0.04."""
    return 1.674 - 0.529 * (1000 * roughness + 1) ** 0.1


def size_factor(module: Value) -> Value:
    """Y_X of surface-hardened steel, which is on the safe side for tempered steel."""
    return np.clip(1.05 - 0.01 * module, 0.8, 1.0)
