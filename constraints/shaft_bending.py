"""Bending of a uniform shaft on two bearings, A and B, under a force and a couple at one point.

The point lies `left` from A and `right` from B. A positive couple loads B and relieves A. Results are
times the bending stiffness E·I, and positive in the direction of the force. Units: N and mm.
"""

from ..engine.modelling.expr import Value


def sag_under_load(force: Value, couple: Value, left: Value, right: Value, span: Value) -> Value:
    """E·I times the deflection at the load itself."""
    return left * right * (force * left * right + couple * (right - left)) / (3 * span)


def sag_before_load(force: Value, couple: Value, at: Value, right: Value, span: Value) -> Value:
    """E·I times the deflection `at` a distance from A, short of the load.

    For a point beyond the load, measure from B and reverse the couple.
    """
    return at * slope_at_bearing(force, couple, right, span) - at**3 * (force * right - couple) / (6 * span)


def slope_at_bearing(force: Value, couple: Value, right: Value, span: Value) -> Value:
    """E·I times the slope at A. For B, pass the distance from A and reverse the couple."""
    return (force * right * (span**2 - right**2) + couple * (3 * right**2 - span**2)) / (6 * span)


def overhung_slope(moment: Value, span: Value) -> Value:
    """E·I times the slope at the bearing next to an overhung load, where the bending moment is `moment`."""
    return moment * span / 3


def overhung_sag(force: Value, couple: Value, overhang: Value, span: Value) -> Value:
    """E·I times the deflection at a load that stands `overhang` outside A."""
    return overhang * (force * overhang * (span + overhang) / 3 - couple * (span / 3 + overhang / 2))
