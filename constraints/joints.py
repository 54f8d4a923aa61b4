"""Joints between a shaft and a hub: parallel keys and straight-sided splines.

Torques in N·mm, sizes in mm, stresses in MPa. A joint's *flank moment* is its loaded flank height
times its radius, summed over the flanks that carry: the torque for 1 MPa on 1 mm of length. It lets
keys and splines be rated by one formula.
"""

import numpy as np

from ..engine.modelling.expr import Value

SPLINE_SHARE = 0.75
"""The share of a spline's teeth that carry, given its pitch errors."""
SECOND_KEY_SHARE = 0.5
"""What a second key adds to the first, since the two never bear alike."""
LONGEST_JOINT = 1.5
"""Working length over diameter. Beyond it the shaft's twist crowds the load at one end."""


def key_flank_moment(diameter: Value, flank_height: Value, keys: Value = 1) -> Value:
    """Flank moment of `keys` keys in mm². The textbook takes half the key's height as the flank."""
    return keys * flank_height * diameter / 2


def spline_flank_moment(minor: Value, major: Value, teeth: Value, share: Value = SPLINE_SHARE) -> Value:
    """Flank moment of a straight-sided spline in mm², ignoring chamfers."""
    return share * teeth * (major**2 - minor**2) / 8


def carrying_keys(keys: Value) -> Value:
    """How many of one or two keys may be counted on."""
    return 1 + SECOND_KEY_SHARE * (keys - 1)


def flank_pressure(torque: Value, flank_moment: Value, length: Value) -> Value:
    """Mean pressure on the flanks over the working `length`, which leaves out a key's round ends."""
    return torque / (flank_moment * length)


def least_working_length(torque: Value, flank_moment: Value, allowable: Value) -> Value:
    """The working length at which the flank pressure is `allowable`."""
    return torque / (flank_moment * allowable)


def key_pressure(torque: Value, diameter: Value, height: Value, length: Value, keys: Value = 1) -> Value:
    """The textbook's key pressure: half of `height` bears over the working `length`; keys share equally."""
    return flank_pressure(torque, key_flank_moment(diameter, height / 2, keys), length)


def spline_pressure(torque: Value, minor: Value, major: Value, teeth: Value, length: Value) -> Value:
    """Flank pressure of a straight-sided spline, three quarters of whose teeth carry."""
    return flank_pressure(torque, spline_flank_moment(minor, major, teeth), length)


def key_shear(torque: Value, diameter: Value, width: Value, length: Value, keys: Value = 1) -> Value:
    """Shear stress across the keys. With standard sections the flank pressure governs first."""
    return 2 * torque / (keys * diameter * width * length)


def key_area(width: Value, length: Value) -> Value:
    """Plan area in mm² of a round-ended key of overall `length`."""
    return width * (length - (1 - np.pi / 4) * width)
