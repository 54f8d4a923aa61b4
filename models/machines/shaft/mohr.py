"""Deflections and slopes by Mohr's integral: sums with one term for each step, which a search can bound."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from sizewright.constraints.beams import mohr_integral
from sizewright.constraints.sections import circle_inertia
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value, as_expr
from sizewright.engine.modelling.inputs import number
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import total

from .elastic_line import ElasticLine
from .loads import Pair, named_pair
from .statics import present, resultant
from .steps import Outline, Step

UnitMoment = Callable[[Value, float], Value]
"""The moment of a unit load at x, given also a plain position that tells which side of a kink x is on."""


@dataclass(frozen=True)
class Piece:
    """Part of a step within one stretch. `near` is a plain position inside it."""

    step: Step
    stretch: int
    start: Value
    end: Value
    moments: tuple[Pair, Pair]
    near: float


def in_order(terms: list[Value]) -> Value:
    """The sum in the order of the choices, so that a search carries one running value."""
    return total(sorted(terms, key=lambda term: as_expr(term).reads.bit_length()))


class Mohr:
    """Mohr's integrals over the steps."""

    def __init__(self, m: Model, outline: Outline, line: ElasticLine, steel: Row) -> None:
        self.m, self.modulus = m, steel.elastic_modulus
        statics = outline.statics
        self.first, self.second = (statics.stations[k].position for k in statics.bearings)
        self.span = statics.span
        self.middle = m.quantity("mid_span", (self.first + self.second) / 2, "x_m", "mm")
        self.inertia = {
            step.name: m.quantity(
                f"{step.name}_inertia", circle_inertia(step.diameter), f"I_{step.mark}", "mm^4"
            )
            for step in outline.steps
        }
        known = {edge.x.serial: edge.moments for edge in outline.edges}
        self.pieces = []
        for length in line.lengths:
            if length.stretch is None:
                continue
            cuts = [(length.start, length.nominal[0]), (length.end, length.nominal[1])]
            if length.nominal[0] < number(self.middle) < length.nominal[1]:
                cuts.insert(1, (self.middle, number(self.middle)))
            stretch = statics.stretches[length.stretch]
            for (start, low), (end, high) in pairwise(cuts):
                at_start, at_end = (known.get(x.serial) or stretch.moments(x) for x in (start, end))
                if end is self.middle:
                    known[end.serial] = at_end
                piece = Piece(length.step, length.stretch, start, end, (at_start, at_end), (low + high) / 2)
                self.pieces.append(piece)

    def force_at(self, at: Value) -> UnitMoment:
        """For the deflection at a place."""
        first, second, span = self.first, self.second, self.span
        a, b, place = number(first), number(second), number(at)

        def moment(x: Value, near: float) -> Value:
            if not a < near < b:
                return at - x if place < near < a else x - at if b < near < place else 0
            if near < place:
                return (x - first) * (second - at) / span
            return (second - x) * (at - first) / span

        return moment

    def couple_at(self, bearing: Value) -> UnitMoment:
        """For the slope at a bearing, towards higher positions."""
        other = self.second if bearing is self.first else self.first
        a, b = number(self.first), number(self.second)
        return lambda x, near: (other - x) / self.span if a < near < b else 0

    def shares(self, unit_moment: UnitMoment) -> list[dict[str, Value]]:
        """∫M·m·dx of each step that has any, by its name, for each plane."""
        # Neighbouring pieces share an end, whose unit moment should stand on the sheet once.
        known: dict[int, Value] = {}

        def unit_at(x: Value, near: float) -> Value:
            moment = unit_moment(x, near)
            return known.setdefault(x.serial, moment) if present(moment) else 0

        planes = []
        for plane in (0, 1):
            shares: dict[str, list[Value]] = {}
            for piece in self.pieces:
                moments = [pair[plane] for pair in piece.moments]
                units = [unit_at(x, piece.near) for x in (piece.start, piece.end)]
                if any(map(present, moments)) and any(map(present, units)):
                    share = mohr_integral(piece.end - piece.start, moments, units)
                    shares.setdefault(piece.step.name, []).append(share)
            planes.append({step: total(share) for step, share in shares.items()})
        return planes

    def over_stiffness(self, shares: dict[str, Value]) -> Value:
        """Σ share/(E·I) over the steps."""
        terms = [share / self.inertia[step] for step, share in shares.items()]
        return in_order(terms) / self.modulus if terms else 0

    def resultant(
        self, name: str, shares: list[dict[str, Value]], letter: str, mark: str, unit: str
    ) -> Value:
        """A deflection or a slope from its `shares`. It goes on the sheet with its two planes."""
        horizontal, vertical = map(self.over_stiffness, shares)
        planes = named_pair(self.m, name, (horizontal, vertical), letter, mark, unit)
        return self.m.quantity(name, resultant(planes), f"{letter}_{mark}", unit)

    def over_polar_moments(self, weights: list[Value]) -> Value:
        """Σ w·l/J, with a weight w for each stretch."""
        return in_order(
            [
                weights[piece.stretch] * (piece.end - piece.start) / (2 * self.inertia[piece.step.name])
                for piece in self.pieces
                if present(weights[piece.stretch])
            ]
        )
