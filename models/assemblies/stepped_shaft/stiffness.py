"""Deflection, slope, twist and critical speeds of the stepped shaft.

At the bearings, the gears, mid-span and the outermost hubs, Mohr's integral gives a sum with one term
for each step, which the search can bound before every step is chosen. What needs the whole elastic
line is integrated numerically, for whole designs.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ....constraints import vibration
from ....constraints.beams import mohr_integral
from ....constraints.sections import circle_inertia
from ....engine.choices import Row
from ....engine.expr import Value, as_expr
from ....engine.inputs import number
from ....engine.model import Model
from ....engine.solids import extreme, total
from .elastic_line import ElasticLine
from .loads import Pair, named_pair
from .statics import greatest, present, resultant
from .steps import Outline, Step

UnitMoment = Callable[[Value, float], Value]
"""The moment of a unit load at x, given also a plain position that tells which side of a kink x is on."""

# The lecture's moments leave out the shaft's weight, which may therefore use only this share of k_go.
_OWN_WEIGHT_SHARE = 0.1


@dataclass(frozen=True)
class _Piece:
    """Part of a step within one stretch. `near` is a plain position inside it."""

    step: Step
    stretch: int
    start: Value
    end: Value
    moments: tuple[Pair, Pair]
    near: float


def _in_order(terms: list[Value]) -> Value:
    """The sum in the order of the choices, so that a search carries one running value."""
    return total(sorted(terms, key=lambda term: as_expr(term).reads.bit_length()))


class _Mohr:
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
                piece = _Piece(length.step, length.stretch, start, end, (at_start, at_end), (low + high) / 2)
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

    def integral(self, name: str, unit_moment: UnitMoment, letter: str, mark: str, unit: str) -> Value:
        """The resultant of the two planes, each of which goes on the sheet."""
        planes = []
        for plane in (0, 1):
            shares: dict[str, list[Value]] = {}
            for piece in self.pieces:
                moments = [pair[plane] for pair in piece.moments]
                units = [unit_moment(x, piece.near) for x in (piece.start, piece.end)]
                if any(map(present, moments)) and any(map(present, units)):
                    share = mohr_integral(piece.end - piece.start, moments, units)
                    shares.setdefault(piece.step.name, []).append(share)
            terms = [total(share) / self.inertia[step] for step, share in shares.items()]
            planes.append(_in_order(terms) / self.modulus if terms else 0)
        return resultant(named_pair(self.m, name, (planes[0], planes[1]), letter, mark, unit))


def require_stiffness(m: Model, outline: Outline, steel: Row, speed: Value, allowable: Value) -> ElasticLine:
    """Check the stiffness and the critical speeds. `allowable` is the steel's in reversed bending."""
    m.section("Stiffness")
    line = ElasticLine(outline, steel)
    mohr = _Mohr(m, outline, line, steel)
    _deflections(m, outline, line, mohr)
    stress = m.quantity("own_weight_stress", line.own_weight_stress(), "σ_w", "MPa")
    m.require("own weight", stress, at_most=_OWN_WEIGHT_SHARE * allowable, unit="MPa", kind="validity")
    _twist(m, outline, mohr, steel)
    m.section("Critical speeds")
    _whirling(m, line, speed)
    _torsional_speed(m, outline, mohr, steel, speed)
    return line


def _deflections(m: Model, outline: Outline, line: ElasticLine, mohr: _Mohr) -> None:
    statics = outline.statics
    share = m.setting(
        "deflection_ratio",
        "f/L",
        default=0.0003,
        most=0.01,
        help="Allowed deflection over span: 0.0002 to 0.0003",
    )
    per_module = m.setting(
        "gear_deflection_ratio", "f/m", default=0.01, most=1, help="At a gear, over its module: 0.005 to 0.01"
    )
    m.assume(
        "The shaft lies level. What its own weight bends it by is added to the loads' deflection and slope."
    )
    own_sag = m.quantity("own_weight_sag", line.own_weight_sag(), "f_w", "mm")
    own_slope = m.quantity("own_weight_slope", line.own_weight_slope(), "θ_w", "mrad", "At the worse bearing")
    middle = mohr.integral("deflection_mid_span", mohr.force_at(mohr.middle), "f", "m", "mm")
    known = [m.quantity("deflection_mid_span", middle, "f_m", "mm")]
    for k, station in enumerate(statics.stations):
        name, mark = station.label, station.mark
        if station.is_bearing:
            slope = mohr.integral(f"slope_{name}", mohr.couple_at(station.position), "θ", mark, "mrad")
            slope = m.quantity(f"slope_{name}", slope, f"θ_{mark}", "mrad")
            limit = outline.bearings[k].slope_limit
            m.require(f"slope at bearing {mark}", slope + own_slope, at_most=limit, unit="mrad")
        elif station.module is not None or k in (0, len(statics.stations) - 1):
            sag = mohr.integral(f"deflection_{name}", mohr.force_at(station.position), "f", mark, "mm")
            known.append(m.quantity(f"deflection_{name}", sag, f"f_{mark}", "mm"))
            if station.module is not None:
                limit = per_module * station.module
                m.require(f"deflection at gear {mark}", known[-1] + own_sag, at_most=limit, unit="mm")
    sag = extreme(np.maximum, [*known, line.greatest_deflection()])
    sag = m.quantity("greatest_deflection", sag, "f", "mm", "Under the loads, anywhere along the shaft")
    m.require("deflection", sag + own_sag, at_most=share * statics.span, unit="mm")


def _twist(m: Model, outline: Outline, mohr: _Mohr, steel: Row) -> None:
    limit = m.setting("twist_limit", "φ′_max", "deg/m", 0.25, help="The twist allowed on a length")
    binding = m.flag("limit_twist", help="Enforce the twist limit, as a long transmission shaft needs")
    stretches = outline.statics.stretches
    rates = []
    for step in outline.steps:
        torque = greatest([stretches[piece.stretch].torque for piece in mohr.pieces if piece.step is step])
        if present(torque):
            rates.append(torque / (2 * mohr.inertia[step.name]))
    if rates:
        rate = extreme(np.maximum, rates) / steel.shear_modulus
        rate = m.quantity("twist_rate", rate, "φ′", "deg/m", "In the step that twists most")
        m.require("twist", rate, at_most=limit, unit="deg/m", advice=not binding)
        angle = _over_polar_moments(mohr, [stretch.torque for stretch in stretches]) / steel.shear_modulus
        m.quantity("twist_angle", angle, "φ", "deg", "The twists of all steps, added without their signs")


def _over_polar_moments(mohr: _Mohr, weights: list[Value]) -> Value:
    """Σ w·l/J, with a weight w for each stretch."""
    return _in_order(
        [
            weights[piece.stretch] * (piece.end - piece.start) / (2 * mohr.inertia[piece.step.name])
            for piece in mohr.pieces
            if present(weights[piece.stretch])
        ]
    )


def _whirling(m: Model, line: ElasticLine, speed: Value) -> None:
    supercritical = m.flag("supercritical", help="Let the shaft pass through a critical speed in bending")
    m.assume("Critical speeds take the bearings as rigid and the wheels as point masses.")
    sag = m.quantity(
        "whirling_sag", line.whirling_sag(), "f_g", "mm", "Under the weights, overhung ones reversed"
    )
    critical = vibration.critical_speed(sag)
    critical = m.quantity("critical_speed", critical, "n_cr", "rpm", "The lecture's estimate, which errs low")
    first = m.quantity("first_natural_speed", line.natural_speed(0), "n_1", "rpm", "From the first mode")
    if not supercritical:
        m.require("critical speed", speed, at_most=vibration.BELOW_CRITICAL * critical, unit="rpm")
        return
    second = m.quantity("second_natural_speed", line.natural_speed(1), "n_2", "rpm", "From the second mode")
    near = speed > vibration.BELOW_CRITICAL * first
    m.require("critical speed", speed, at_least=vibration.ABOVE_CRITICAL * first, unit="rpm", when=near)
    m.require("second critical speed", speed, at_most=vibration.BELOW_CRITICAL * second, unit="rpm")


def _torsional_speed(m: Model, outline: Outline, mohr: _Mohr, steel: Row, speed: Value) -> None:
    stations = outline.statics.stations
    discs = [k for k, station in enumerate(stations) if present(station.inertia)]
    gaps = range(len(stations) - 1)
    inertias: list[Value] = [0 for _ in gaps]
    if len(discs) == 1:
        # The lecture's case: one disc on a shaft that is held where the torque enters or leaves.
        disc = discs[0]
        held = [k for k, station in enumerate(stations) if k != disc and present(station.torque)]
        if held:
            end = max(held, key=lambda k: abs(number(stations[k].torque)))
            inertias = [stations[disc].inertia if min(disc, end) <= k < max(disc, end) else 0 for k in gaps]
            m.assume(
                f"In torsion the shaft is held at load {stations[end].label}, whose inertia is not given."
            )
    elif discs:
        for k in range(discs[0], discs[-1]):
            sides = (total(s.inertia for s in side) for side in (stations[: k + 1], stations[k + 1 :]))
            name = f"reduced_inertia_{stations[k].label}_{stations[k + 1].label}"
            symbol = f"Θ_{stations[k].mark}{stations[k + 1].mark}"
            inertias[k] = m.quantity(name, vibration.reduced_inertia(*sides), symbol, "kg*m^2")
        m.assume(
            "In torsion only the inertias given swing: add a driven machine's to the hub that drives it."
        )
    if not any(map(present, inertias)):
        m.assume("The critical speed in torsion is not checked: no wheel's inertia swings against anything.")
        return
    critical = vibration.torsional_critical_speed(_over_polar_moments(mohr, inertias) / steel.shear_modulus)
    critical = m.quantity("torsional_critical_speed", critical, "n_t", "rpm")
    m.require("torsional critical speed", speed, at_most=vibration.BELOW_CRITICAL * critical, unit="rpm")
