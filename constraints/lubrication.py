"""Gear oil: viscosity, quantity and scuffing. Viscosity in mm²/s, temperatures in °C, speeds in mm/s."""

import numpy as np

from ..engine.modelling.expr import Value

SPLASH_SPEED = 12_000.0
"""The pitch-line speed up to which a dipping wheel oils the mesh."""
_THERMAL_CONTACT = 13.8  # N/(mm·√s·K), steel
_STEEL_REDUCED_MODULUS = 206_000 / (1 - 0.3**2)


def viscosity_at(temperature: Value, at_40: Value, at_100: Value) -> Value:
    """Kinematic viscosity by Ubbelohde and Walther, from its values at 40 and 100 °C."""
    cold, hot = np.log10(np.log10(at_40 + 0.7)), np.log10(np.log10(at_100 + 0.7))
    share = np.log10((temperature + 273) / 313) / np.log10(373 / 313)
    return 10 ** (10 ** (cold + (hot - cold) * share)) - 0.7


def oil_volume(
    power: Value, pinion_teeth: Value, helix_angle: Value, speed: Value, multiplier: Value = 3.5
) -> Value:
    """The sump's volume in mm³ for a `power` in W. `multiplier` runs from 3.5 (one stage) to 11 (several)."""
    return (
        1000 * multiplier * power * (0.1 / (pinion_teeth * np.cos(helix_angle)) + 0.03 / (2 + speed / 1000))
    )


def flash_geometry(pinion_radius: Value, wheel_radius: Value, ratio: Value) -> Value:
    """What the flash temperature owes to the point of contact, from the two radii of curvature in mm."""
    sliding = np.abs(np.sqrt(pinion_radius) - np.sqrt(wheel_radius / ratio))
    return sliding * (1 / pinion_radius + 1 / wheel_radius) ** 0.25


def flash_temperature(friction: Value, line_load: Value, pinion_speed: Value, geometry: Value) -> Value:
    """Blok's flash temperature in K of steel flanks; normal `line_load` in N/mm, `pinion_speed` in rpm."""
    constant = 1.11 / (_THERMAL_CONTACT * np.sqrt(2)) * (np.pi * _STEEL_REDUCED_MODULUS / 8) ** 0.25
    return constant * friction * line_load**0.75 * np.sqrt(np.pi * pinion_speed / 30) * geometry


def scuffing_temperature(viscosity: Value) -> Value:
    """The contact temperature at which a mineral oil without additives scuffs; `viscosity` at 40 °C."""
    return 63 + 33 * np.log(viscosity)
