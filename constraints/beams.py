"""A slender beam on two simple supports, with or without overhangs (Euler–Bernoulli).

Lengths in mm, forces in N, moments in N·mm. Forces and deflections are positive the same way, and
a moment is positive where it bows the beam that way: E·I·w″ = −M. A couple is positive if it lowers
the moment from its place onwards, as an axial force does that acts off the axis on the positive side.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..engine.modelling.expr import Value

Array = NDArray[Any]


def mohr_integral(length: Value, moments: Sequence[Value], unit_moments: Sequence[Value]) -> Value:
    """∫M·m·dx over a `length` along which both vary linearly between the given end values.

    With m the moment of a unit force (or couple), this over E·I is what the length adds to the
    deflection (or slope) at that force.
    """
    (start, end), (unit_start, unit_end) = moments, unit_moments
    return length * (start * (2 * unit_start + unit_end) + end * (unit_start + 2 * unit_end)) / 6


@dataclass(frozen=True)
class Beam:
    """Many stepped beams at once, in plain arrays whose first axis runs along the beam.

    `x` holds the nodes, `stiffness` the E·I of each length between them, and `supports` the numbers
    of two nodes. Loads act at nodes, where the results are exact. Complex loads are two planes at once.
    """

    x: Array
    stiffness: Array
    supports: tuple[int, int]

    def moments(self, forces: Array, couples: Array | None = None) -> tuple[Array, Array]:
        """The bending moment at the start and at the end of each length."""
        first, second = self.supports
        turning = (forces * (self.x[second] - self.x)).sum(axis=0)
        if couples is not None:
            turning = turning + couples.sum(axis=0)
        reaction = -turning / (self.x[second] - self.x[first])
        shear = _running(forces[:-1])[1:]
        shear[first:] += reaction
        shear[second:] -= reaction + forces.sum(axis=0)
        change = shear * np.diff(self.x, axis=0)
        ends = -_running(change if couples is None else change + couples[:-1])[1:]
        return ends + change, ends

    def bend(self, forces: Array, couples: Array | None = None) -> tuple[Array, Array]:
        """The slope and the deflection at each node."""
        first, second = self.supports
        start, end = self.moments(forces, couples)
        length = np.diff(self.x, axis=0)
        flexibility = length / self.stiffness
        slope = _running(-flexibility / 2 * (start + end))
        deflection = _running(length * (slope[:-1] - flexibility / 6 * (2 * start + end)))
        tilt = (deflection[second] - deflection[first]) / (self.x[second] - self.x[first])
        return slope - tilt, deflection - deflection[first] - tilt * (self.x - self.x[first])

    def lumped(self, per_length: Array) -> Array:
        """A spread load or mass as shares at the nodes: half of each length's at either end."""
        half = per_length * np.diff(self.x, axis=0) / 2
        shares = np.zeros(self.x.shape)
        shares[:-1] += half
        shares[1:] += half
        return shares


def _running(changes: Array) -> Array:
    """Zero, and then the running sum. For many beams this loop is several times faster than np.cumsum."""
    sums = np.zeros((len(changes) + 1, *changes.shape[1:]), dtype=changes.dtype)
    for node, change in enumerate(changes):
        sums[node + 1] = sums[node] + change
    return sums
