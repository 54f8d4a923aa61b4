"""Dowels along a joint, and bars in sockets. Lengths in mm, forces in N, torques in N·mm, results in MPa."""

from __future__ import annotations

from ..engine.modelling.expr import Value


def seam_dowel_pressure(torque: Value, seam: Value, diameter: Value, length: Value, count: Value) -> Value:
    """Pressure on dowels that lie along a round joint of diameter `seam`, half in each part."""
    return 4 * torque / (count * seam * diameter * length)


def seam_dowel_shear(torque: Value, seam: Value, diameter: Value, length: Value, count: Value) -> Value:
    """Shear stress in the lengthwise section of the same dowels."""
    return 2 * torque / (count * seam * diameter * length)


def cross_hole_pressure(torque: Value, shaft: Value, diameter: Value) -> Value:
    """Peak pressure of a bar that passes through a `shaft` and turns it; it rises linearly from the axis."""
    return 6 * torque / (shaft**2 * diameter)


def socket_pressure(force: Value, overhang: Value, diameter: Value, depth: Value) -> Value:
    """Peak pressure at the mouth of a blind socket, whose bar carries `force` at `overhang` from it."""
    return force * (4 + 6 * overhang / depth) / (diameter * depth)
