"""Reactions, and the moments, torque and axial force between the stations. None of it reads a choice."""

from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise

import numpy as np

from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.inputs import number
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import total

from .loads import Pair, Station, acts, named_pair


@dataclass(frozen=True)
class Section:
    """The magnitudes of what a cross-section carries. What is absent is a plain 0."""

    moment: Value = 0
    torque: Value = 0
    axial: Value = 0


@dataclass(frozen=True)
class Stretch:
    """The shaft between two neighbouring stations, along which the moments vary linearly."""

    start: Value
    end: Value
    at_start: Pair
    at_end: Pair
    torque: Value
    axial: Value

    def moments(self, x: Value) -> Pair:
        """The moment in each plane."""
        if x is self.start or x is self.end:
            return self.at_start if x is self.start else self.at_end
        share = (x - self.start) / (self.end - self.start)
        horizontal, vertical = (
            total([first, (last - first) * share]) if acts(first) or acts(last) else 0
            for first, last in zip(self.at_start, self.at_end, strict=True)
        )
        return horizontal, vertical

    def section(self, x: Value) -> Section:
        """What the shaft carries at `x`."""
        return Section(resultant(self.moments(x)), self.torque, self.axial)


@dataclass(frozen=True)
class Statics:
    """Stretch k joins the stations k and k + 1. `bearings` holds the numbers of the stations A and B.

    `thrust` is the loads' net axial force, towards B.
    """

    stations: list[Station]
    stretches: list[Stretch]
    bearings: tuple[int, int]
    span: Value
    thrust: Value

    def beside(self, station: int) -> list[Stretch]:
        """The one or two stretches that meet at a station."""
        return self.stretches[max(station - 1, 0) : station + 1]


def present(value: Value) -> bool:
    """Whether a value is anything but the plain 0 that stands for an absent one."""
    return not (isinstance(value, int | float) and value == 0)


def resultant(pair: Pair) -> Value:
    """The magnitude of a value in two planes."""
    parts = [part for part in pair if present(part)]
    return np.hypot(*parts) if len(parts) == 2 else np.abs(parts[0]) if parts else 0


def greatest(values: list[Value]) -> Value:
    """The greatest of some magnitudes."""
    found = list({id(value): value for value in values if present(value)}.values())
    return reduce(np.maximum, found) if found else 0


def worst(sections: list[Section]) -> Section:
    """The greatest moment, torque and axial force of these sections, as if they met in one."""
    return Section(
        greatest([section.moment for section in sections]),
        greatest([section.torque for section in sections]),
        greatest([section.axial for section in sections]),
    )


def solve_statics(m: Model, stations: list[Station]) -> Statics:
    """Put the reactions on the bearings' stations, and find what each stretch carries."""
    m.section("Reactions and moments")
    a, b = (k for k, station in enumerate(stations) if station.is_bearing)
    span = m.quantity("span", stations[b].position - stations[a].position, "L", "mm")
    thrust = total(station.axial for station in stations)
    if present(thrust):
        thrust = m.quantity("thrust", thrust, "F_a", "N", "The loads' net axial force, towards bearing B")
    loads, stations = stations, stations.copy()
    for own, other, sign in ((a, b, 1), (b, a, -1)):
        bearing = loads[own]
        turning = _moments(loads, loads[other].position)
        horizontal, vertical = (
            (moment if sign > 0 else -moment) / span if present(moment) else 0 for moment in turning
        )
        force = named_pair(m, f"reaction_{bearing.label}", (horizontal, vertical), "R", bearing.mark, "N")
        # Each bearing stops the shaft from moving towards its own end.
        held = (np.minimum if sign > 0 else np.maximum)(thrust, 0)
        stations[own] = replace(bearing, force=force, axial=-held if present(thrust) else 0)
    sides = [_either_side(m, stations, k, from_the_end=k >= b) for k in range(len(stations))]
    stretches = []
    for k, (before, after) in enumerate(pairwise(stations)):
        name, mark = f"{before.label}_{after.label}", f"{before.mark}{after.mark}"
        torque = _carried([station.torque for station in stations], k)
        axial = _carried([station.axial for station in stations], k)
        stretches.append(
            Stretch(
                before.position,
                after.position,
                sides[k][1],
                sides[k + 1][0],
                m.quantity(f"torque_{name}", torque, f"T_{mark}", "N*m") if present(torque) else 0,
                m.quantity(f"axial_force_{name}", axial, f"N_{mark}", "N") if present(axial) else 0,
            )
        )
    return Statics(stations, stretches, (a, b), span, thrust)


def _moments(stations: list[Station], x: Value) -> Pair:
    """The bending moment at `x` of these stations, were they all before it."""
    horizontal, vertical = (
        total(
            [
                s.force[plane] * (s.position - x)
                for s in stations
                if present(s.force[plane]) and s.position is not x
            ]
            + [-s.couple[plane] for s in stations if present(s.couple[plane])]
        )
        for plane in (0, 1)
    )
    return horizontal, vertical


def _either_side(m: Model, stations: list[Station], k: int, from_the_end: bool) -> tuple[Pair, Pair]:
    """The moments just before and just after a station. They differ where it applies a couple."""
    station = stations[k]

    def moments(cut: int, suffix: str, prime: str) -> Pair:
        # Summed from the nearer end, an unloaded overhang comes to zero and not to rounding dust.
        pair = _moments(stations[cut:] if from_the_end else stations[:cut], station.position)
        pair = (-pair[0], -pair[1]) if from_the_end else pair
        return named_pair(m, f"moment_{station.label}{suffix}", pair, f"M{prime}", station.mark, "N*m")

    if any(map(present, station.couple)):
        return moments(k, "_before", ""), moments(k + 1, "_after", "′")
    both = moments(k, "", "")
    return both, both


def _carried(values: list[Value], stretch: int) -> Value:
    """The magnitude of the torque or axial force in a stretch: the sum on its side with fewer terms."""
    sides = (
        [value for value in side if present(value)] for side in (values[: stretch + 1], values[stretch + 1 :])
    )
    terms = min(sides, key=len)
    scale = max((abs(number(term)) for term in terms), default=0)
    return np.abs(total(terms)) if abs(number(total(terms))) > 1e-9 * scale else 0
