"""Buckling of struts: Euler's curve, Tetmajer's line, and a column of two sections. Units: mm, N, MPa."""

from __future__ import annotations

import numpy as np

from ..engine.modelling.expr import Value, opaque

_NEWTON_STEPS = 4


def euler_stress(slenderness: Value, modulus: Value) -> Value:
    """Elastic buckling stress. `slenderness` is the buckling length over the radius of gyration."""
    return np.pi**2 * modulus / slenderness**2


def tetmajer_stress(slenderness: Value, intercept: Value, slope: Value) -> Value:
    """Inelastic buckling stress on Tetmajer's line; valid below the steel's limiting slenderness."""
    return intercept - slope * slenderness


def buckling_stress(
    slenderness: Value, modulus: Value, intercept: Value, slope: Value, limit: Value
) -> Value:
    """The textbook rule: Euler from the `limit` of slenderness upwards, Tetmajer below it."""
    return np.where(
        slenderness >= limit,
        euler_stress(slenderness, modulus),
        tetmajer_stress(slenderness, intercept, slope),
    )


def capped_buckling_stress(
    slenderness: Value, modulus: Value, intercept: Value, slope: Value, limit: Value, yield_strength: Value
) -> Value:
    """The least of Euler, Tetmajer and yield, so that it never rises with slenderness.

    The tabulated lines miss Euler's curve at the limit by up to 9 %, and pass above yield for stocky struts.
    """
    line = tetmajer_stress(np.minimum(slenderness, limit), intercept, slope)
    return np.minimum(np.minimum(euler_stress(slenderness, modulus), line), yield_strength)


def euler_diameter(load: Value, buckling_length: Value, modulus: Value) -> Value:
    """The diameter of the solid round strut whose elastic buckling load is `load`."""
    return (64 * load * buckling_length**2 / (np.pi**3 * modulus)) ** 0.25


def tetmajer_diameter(load: Value, buckling_length: Value, intercept: Value, slope: Value) -> Value:
    """The diameter of the solid round strut that buckles on Tetmajer's line under `load`."""
    half = 2 * slope * buckling_length / intercept
    return half + np.sqrt(half**2 + 4 * load / (np.pi * intercept))


def _stepped_column_load(
    top_rigidity: Value, top_length: Value, foot_rigidity: Value, foot_length: Value
) -> Value:
    """Elastic buckling load of a column of two sections, clamped at its foot and free at its top.

    The lowest root of tan(k₁l₁)·tan(k₂l₂) = k₁/k₂ with k = √(P/EI), 1 being the top section
    (Timoshenko and Gere, Theory of Elastic Stability). A rigidity is E·I in N·mm².
    """
    with np.errstate(all="ignore"):
        top, foot = top_length / np.sqrt(top_rigidity), foot_length / np.sqrt(foot_rigidity)
        ratio = np.sqrt(np.divide(foot_rigidity, top_rigidity))
        # With tan y ≈ y/(1 - (2y/π)²) it is a quadratic in P, whose lower root starts Newton's method.
        pole = (2 / np.pi) ** 2
        half = (pole * (top**2 + foot**2) + top * foot / ratio) / 2
        root = (half + np.sqrt(np.maximum(half**2 - (pole * top * foot) ** 2, 0))) ** -0.5
        for _ in range(_NEWTON_STEPS):
            sin1, cos1 = np.sin(root * top), np.cos(root * top)
            sin2, cos2 = np.sin(root * foot), np.cos(root * foot)
            slope = cos1 * sin2 * (top + ratio * foot) + sin1 * cos2 * (foot + ratio * top)
            root = root - (sin1 * sin2 - ratio * cos1 * cos2) / slope
        return np.where((top_length >= 0) & (foot_length >= 0), root**2, np.nan)


_stepped_column_load.__name__ = "stepped_column_load"
stepped_column_load = opaque(_stepped_column_load, slopes=(1, -1, 1, -1))
