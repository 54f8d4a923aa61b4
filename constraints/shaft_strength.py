"""A round shaft under reversed bending and zero-to-peak torsion, sized by allowable stresses.

This is the textbook's method: Huber's hypothesis, with the torque weighted by the ratio α of the
allowable in bending k_go to that in torsion k_sj. Moments in N·mm, diameters in mm, stresses in MPa.
"""

import numpy as np

from ..engine.modelling.expr import Value
from .stress import bending_diameter

ROUNDED_STRESS_RATIO = 3**0.5 / 2
"""The textbook's stand-in for k_go/k_sj. With it, the two branches of `least_diameter` do not meet."""


def equivalent_moment(moment: Value, torque: Value, stress_ratio: Value) -> Value:
    """The bending moment that strains the shaft as much as `moment` and `torque` together."""
    return np.sqrt(moment**2 + (stress_ratio * torque / 2) ** 2)


def equivalent_torque(moment: Value, torque: Value, stress_ratio: Value) -> Value:
    """The torque that strains the shaft as much as `moment` and `torque` together."""
    return np.sqrt((2 * moment / stress_ratio) ** 2 + torque**2)


def diameter_for_torsion(torque: Value, allowable: Value) -> Value:
    """The least solid diameter whose shear stress is `allowable`."""
    return np.cbrt(16 * torque / (np.pi * allowable))


def least_diameter(
    moment: Value,
    torque: Value,
    bending_allowable: Value,
    torsion_allowable: Value,
    stress_ratio: Value = None,
) -> Value:
    """The least solid diameter under both loads.

    Without `stress_ratio`, α is k_go/k_sj, and one formula serves. With it, the textbook's two
    branches apply: bending governs up to T = 2M, and torsion beyond.
    """
    if stress_ratio is None:
        return np.cbrt(
            32 / np.pi * np.sqrt((moment / bending_allowable) ** 2 + (torque / (2 * torsion_allowable)) ** 2)
        )
    return np.where(
        torque <= 2 * moment,
        bending_diameter(equivalent_moment(moment, torque, stress_ratio), bending_allowable),
        diameter_for_torsion(equivalent_torque(moment, torque, stress_ratio), torsion_allowable),
    )
