"""Friction, forces, losses and temperatures of a worm gear, by method C of ISO/TR 14521.

Losses arise at the nominal torque, without the application factor. Friction does not depend on
temperature in this method, so nothing iterates. Units: mm, N, N·mm, rpm, mm/s, W, radians, °C.
"""

from __future__ import annotations

import numpy as np

from ..engine.modelling.expr import Value

SUMP_FIT_CENTRES = (63.0, 400.0)
SUMP_FIT_SPEEDS = (60.0, 3000.0)
SUMP_FIT_RATIOS = (10.0, 40.0)
"""The gearboxes to which `sump_coefficients` was fitted: ribbed cast iron. Its scatter is about 10 K."""

OIL_SPECIFIC_HEAT = 1900.0
"""In J/(kg·K)."""


def base_friction(sliding_speed: Value, polyglycol: Value) -> Value:
    """μ_0T of the reference gear. The polyglycol is the kind without ethylene oxide (EO:PO = 0:1)."""
    speed = sliding_speed / 1000
    return np.where(
        polyglycol,
        np.minimum(0.096, 0.018 + 0.026 / (speed + 0.2) ** 0.78),
        np.minimum(0.1, 0.028 + 0.026 / (speed + 0.17) ** 0.76),
    )


def friction_size_factor(centres: Value) -> Value:
    """Y_S."""
    return np.sqrt(100 / np.clip(centres, 65, 250))


def friction_geometry_factor(film_parameter: Value) -> Value:
    """Y_G, from h*."""
    return np.sqrt(0.07 / film_parameter)


def friction_roughness_factor(roughness: Value) -> Value:
    """Y_R, from the worm's Ra in mm."""
    return (roughness / 0.0005) ** 0.25


def mesh_efficiency(lead: Value, friction_angle: Value) -> Value:
    """η_z with the worm driving."""
    return np.tan(lead) / np.tan(lead + friction_angle)


def back_driving_efficiency(lead: Value, friction_angle: Value) -> Value:
    """η_z with the wheel driving. At zero or below, the gear locks itself."""
    return np.tan(lead - friction_angle) / np.tan(lead)


def worm_tangential_force(wheel_force: Value, lead: Value, friction_angle: Value) -> Value:
    """The driving worm's tangential force, which is the wheel's thrust, from the wheel's tangential force."""
    return wheel_force * np.tan(lead + friction_angle)


def radial_force(wheel_force: Value, lead: Value, friction_angle: Value, pressure_angle: Value) -> Value:
    """The force that parts a driving worm from its wheel."""
    return wheel_force * np.tan(pressure_angle) / np.cos(lead + friction_angle)


def mesh_loss(torque: Value, wheel_speed: Value, efficiency: Value) -> Value:
    """P_Vz. The method rounds π/30 to 0.1."""
    return 0.1 * torque / 1000 * wheel_speed * (1 / efficiency - 1)


def no_load_loss(centres: Value, speed: Value) -> Value:
    """P_V0, at the worm's `speed`."""
    return 0.89e-4 * centres * speed ** (4 / 3)


def bearing_loss(
    power: Value, centres: Value, ratio: Value, wheel_diameter: Value, adjusted: Value = True
) -> Value:
    """P_VLP of both shafts at the output `power`: bearings `adjusted` against each other, or one floating."""
    return np.where(adjusted, 0.03, 0.013) * power * centres**0.44 * ratio / wheel_diameter


def seal_loss(worm_diameter: Value, speed: Value) -> Value:
    """P_VD of one seal on the worm shaft."""
    return 11.78e-6 * worm_diameter**2 * speed


def sump_coefficients(
    centres: Value, ratio: Value, speed: Value, viscosity: Value, fan: Value
) -> tuple[Value, Value]:
    """c1 in K/(N·m) and c0 in K, of the sump's temperature rise; `viscosity` in mm²/s at 40 °C."""
    turns, grade = speed / 60, viscosity / 100
    # Without the floor, c0 would fall to nothing for an oil of 220.3 mm²/s.
    off_grade = np.maximum(0.1, np.abs(grade - 2.203))
    load = np.where(
        fan,
        0.039 * (turns + 2) ** 0.34 * grade**-0.17 * ratio**-0.22 * (centres - 48) ** 0.34,
        0.034 * (turns + 0.22) ** 0.43 * (10.8 - grade) ** -0.0636 * ratio**-0.18 * (centres - 20.4) ** 0.26,
    )
    idle = np.where(
        fan,
        0.081 * (turns - 0.23) ** 0.7 * grade**0.41 * (centres + 32) ** 0.63,
        0.0523 * (turns + 0.28) ** 0.68 * off_grade**0.0237 * (centres + 22.36) ** 0.915,
    )
    return load, idle


def sump_oil_factor(ratio: Value, speed: Value, polyglycol: Value) -> Value:
    """c2: mineral oil has more friction, and runs hotter."""
    return np.where(
        polyglycol, 1.0, 1 + 9 / ((0.012 * ratio + 0.092) * np.sqrt(speed) - 0.745 * ratio + 82.877)
    )


def fitted_sump_rise(load: Value, idle: Value, oil_factor: Value, torque: Value, centres: Value) -> Value:
    """The sump's rise over ambient in K with splash lubrication, from c1, c0 and c2."""
    return (load * torque / 1000 / (centres / 63) ** 3 + idle) * oil_factor


def ribbed_area(centres: Value) -> Value:
    """Cooling surface in mm² of a well-ribbed worm gear housing."""
    return 90 * centres**1.85


def housing_heat_transfer(speed: Value, fan: Value) -> Value:
    """k in W/(m²·K) of a housing whose worm dips in the oil and turns at `speed`, with or without a fan."""
    return np.minimum(50.0, 6.6 * (1 + np.where(fan, 0.4, 0.23) * (speed / 60) ** 0.75))


def wheel_heat_transfer(speed: Value, immersed: Value = True) -> Value:
    """α_L in W/(m²·K) from the wheel's teeth to the oil, at the worm's `speed`."""
    return np.where(immersed, 1.0, 0.8) * (1940 + 15 * np.maximum(speed, 150))


def spray_wheel_rise(loss: Value, ratio: Value, speed: Value, feed_viscosity: Value, centres: Value) -> Value:
    """How far the wheel's teeth run above the sprayed oil, in K; `feed_viscosity` in mm²/s."""
    by_speed = (72.5 * ratio / np.maximum(speed, 150)) ** 0.35
    return 16 * by_speed * (feed_viscosity / 55) ** 0.35 * (160 / centres) ** 0.6 * loss / 1000


def spray_cooling(density: Value, flow: Value, warming: Value) -> Value:
    """P_K, the heat that `flow` l/min of oil carries off as it warms by `warming` K; `density` in kg/mm³."""
    return OIL_SPECIFIC_HEAT * density * flow * 1e6 / 60 * warming
