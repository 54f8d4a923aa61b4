"""Hertz contact of involute flanks and their resistance to pitting (ISO 6336-2:2006, method B).

Lengths in mm (roughness too), stresses in MPa, speeds in mm/s, angles in radians.
"""

import numpy as np

from ..engine.modelling.expr import Value

STEEL_MODULUS = 206_000.0
STEEL_POISSON = 0.3


def elasticity_factor(
    pinion_modulus: Value = STEEL_MODULUS,
    wheel_modulus: Value = STEEL_MODULUS,
    pinion_poisson: Value = STEEL_POISSON,
    wheel_poisson: Value = STEEL_POISSON,
) -> Value:
    """Z_E in √MPa: 189.8 for steel on steel."""
    compliance = (1 - pinion_poisson**2) / pinion_modulus + (1 - wheel_poisson**2) / wheel_modulus
    return np.sqrt(1 / (np.pi * compliance))


def zone_factor(base_helix: Value, pressure_angle: Value, working_angle: Value) -> Value:
    """Z_H, from the transverse and the working pressure angle."""
    return np.sqrt(2 * np.cos(base_helix) / (np.cos(pressure_angle) ** 2 * np.tan(working_angle)))


def contact_ratio_factor(contact_ratio: Value, overlap: Value) -> Value:
    """Z_ε, for a transverse contact ratio below 2."""
    share = np.minimum(overlap, 1)
    return np.sqrt((4 - contact_ratio) / 3 * (1 - share) + share / contact_ratio)


def single_pair_ratio(
    teeth: Value,
    mate_teeth: Value,
    tip_angle: Value,
    mate_tip_angle: Value,
    working_angle: Value,
    ratio: Value,
) -> Value:
    """M1 or M2: stress at a gear's inner point of single contact over that at the pitch point.

    `ratio` is the transverse contact ratio.
    """
    own = np.tan(tip_angle) - 2 * np.pi / teeth
    mate = np.tan(mate_tip_angle) - 2 * np.pi * (ratio - 1) / mate_teeth
    return np.tan(working_angle) / np.sqrt(own * mate)


def single_pair_factor(ratio: Value, overlap: Value) -> Value:
    """Z_B or Z_D, from the `single_pair_ratio`."""
    return 1 + np.maximum(ratio - 1, 0) * (1 - np.minimum(overlap, 1))


def nominal_stress(force: Value, diameter: Value, face_width: Value, ratio: Value, factors: Value) -> Value:
    """σ_H0 at the pitch point; `factors` is the product Z_E Z_H Z_ε Z_β, `diameter` the pinion's."""
    return factors * np.sqrt(force * (ratio + 1) / (diameter * ratio) / face_width)


def _film_constant(endurance: Value) -> Value:
    return 0.83 + 0.08 * (np.clip(endurance, 850, 1200) - 850) / 350


def lubricant_factor(viscosity: Value, endurance: Value) -> Value:
    """Z_L; `viscosity` in mm²/s at 40 °C, `endurance` the softer gear's σ_Hlim."""
    constant = _film_constant(endurance)
    return constant + 4 * (1 - constant) / (1.2 + 134 / viscosity) ** 2


def velocity_factor(speed: Value, endurance: Value) -> Value:
    """Z_v, at a pitch-line `speed`."""
    constant = _film_constant(endurance) + 0.02
    return constant + 2 * (1 - constant) / np.sqrt(0.8 + 32_000 / speed)


def roughness_factor(roughness: Value, curvature_radius: Value, endurance: Value) -> Value:
    """Z_R, from the flanks' mean Rz and their relative radius of curvature."""
    relative = 1000 * roughness * np.cbrt(10 / curvature_radius)
    return (3 / relative) ** (0.32 - 0.0002 * np.clip(endurance, 850, 1200))


def relative_curvature_radius(working_diameter: Value, working_angle: Value, ratio: Value) -> Value:
    """ρ_red at the pitch point, from the pinion's working diameter."""
    return working_diameter / 2 * np.sin(working_angle) * ratio / (ratio + 1)


def diameter_from_contact(
    torque: Value, load_factor: Value, width_ratio: Value, allowed: Value, ratio: Value, helical: bool
) -> Value:
    """A first estimate of the pinion's diameter, for steel gears; `torque` in N·mm."""
    constant = 69.0 if helical else 77.0
    return constant * np.cbrt(torque * load_factor * (ratio + 1) / (width_ratio * allowed**2 * ratio))


def diameter_from_load_index(torque: Value, width_ratio: Value, load_index: Value, ratio: Value) -> Value:
    """A first estimate of the pinion's diameter from the load index Q_u in MPa.

    The textbook writes it 270 ∛(P (u + 1)/(n ψ Q_u u)), with P in kW.
    """
    kilowatts_per_rpm = torque * (np.pi / 30e6)
    return 270 * np.cbrt(kilowatts_per_rpm * (ratio + 1) / (width_ratio * load_index * ratio))
