"""Eyes, forks, the loose pin that joins them, and the thread that pulls on them."""

from __future__ import annotations

import numpy as np

from ..engine.modelling.expr import Value


def clevis_pin_moment(force: Value, arm: Value, eye: Value) -> Value:
    """Greatest moment in N·mm in a loose pin, through an `eye` so wide and two arms each `arm` thick."""
    return force / 2 * (arm / 2 + eye / 4)


def least_end_ligament(force: Value, thickness: Value, hole: Value, yield_strength: Value) -> Value:
    """Steel in mm needed beyond a pin hole in one plate, in line with the factored `force` (EN 1993-1-8)."""
    return force / (2 * thickness * yield_strength) + 2 * hole / 3


def least_side_ligament(force: Value, thickness: Value, hole: Value, yield_strength: Value) -> Value:
    """Steel in mm needed on each side of the hole."""
    return force / (2 * thickness * yield_strength) + hole / 3


def ball_eye_section(head: Value, width: Value, hole: Value) -> Value:
    """Area in mm² across the hole of an eye that is a ball of diameter `head` between two flats."""
    return width / 2 * np.sqrt(head**2 - width**2) + head**2 / 2 * np.arcsin(width / head) - hole * width


def ball_eye_volume(head: Value, width: Value, hole: Value) -> Value:
    """Volume in mm³ of that eye."""
    return np.pi * width * (head**2 / 4 - width**2 / 12 - hole**2 / 4)


def thread_shear(force: Value, diameter: Value, engagement: Value) -> Value:
    """Stress in MPa that would strip a metric thread, whose roots fill three quarters of the `engagement`."""
    return force / (0.75 * np.pi * diameter * engagement)
