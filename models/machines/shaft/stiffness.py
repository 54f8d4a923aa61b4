"""Deflection, slope, twist and critical speeds of the stepped shaft.

At the bearings, the gears, mid-span and the outermost hubs, Mohr's integral gives a sum with one term
for each step, which the search can bound before every step is chosen. What needs the whole elastic
line is integrated numerically, for whole designs.
"""

import numpy as np

from sizewright.constraints import vibration
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.inputs import number
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import extreme, total

from .elastic_line import ElasticLine
from .hints import Hints
from .mohr import Mohr
from .statics import greatest, present
from .steps import Outline

# The lecture's moments leave out the shaft's weight, which may therefore use only this share of k_go.
_OWN_WEIGHT_SHARE = 0.1


def require_stiffness(m: Model, outline: Outline, steel: Row, speed: Value, allowable: Value) -> ElasticLine:
    """Check the stiffness and the critical speeds. `allowable` is the steel's in reversed bending."""
    m.section("Stiffness")
    line = ElasticLine(outline, steel)
    mohr = Mohr(m, outline, line, steel)
    hints = Hints(outline, line, mohr, steel)
    _deflections(m, outline, line, mohr, hints)
    stress = m.quantity("own_weight_stress", line.own_weight_stress(), "σ_w", "MPa")
    m.require("own weight", stress, at_most=_OWN_WEIGHT_SHARE * allowable, unit="MPa", kind="validity")
    _twist(m, outline, mohr, steel)
    m.section("Critical speeds")
    _whirling(m, line, speed, hints)
    _torsional_speed(m, outline, mohr, steel, speed)
    hints.give(m)
    return line


def _deflections(m: Model, outline: Outline, line: ElasticLine, mohr: Mohr, hints: Hints) -> None:
    statics = outline.statics
    share = m.setting(
        "deflection_ratio",
        "k_L",
        default=0.0003,
        most=0.01,
        help="Allowed deflection over span: 0.0002 to 0.0003",
    )
    per_module = m.setting(
        "gear_deflection_ratio", "k_m", default=0.01, most=1, help="At a gear, over its module: 0.005 to 0.01"
    )
    m.assume(
        "The shaft lies level. What its own weight bends it by, with no relief from the overhangs, is "
        "added to the loads' deflection and slope."
    )
    own_sag = m.quantity("own_weight_sag", line.own_weight_sag(), "f_w", "mm")
    own_slope = m.quantity("own_weight_slope", line.own_weight_slope(), "θ_w", "mrad", "At the worse bearing")
    allowed = share * statics.span
    shares = mohr.shares(mohr.force_at(mohr.middle))
    known = [mohr.resultant("deflection_mid_span", shares, "f", "m", "mm")]
    hints.bending("deflection", shares, allowed)
    for k, station in enumerate(statics.stations):
        name, mark = station.label, station.mark
        outermost = k in (0, len(statics.stations) - 1)
        if station.is_bearing:
            shares = mohr.shares(mohr.couple_at(station.position))
            slope = mohr.resultant(f"slope_{name}", shares, "θ", mark, "mrad")
            check, limit = f"slope at bearing {mark}", outline.bearings[k].slope_limit
            m.require(check, slope + own_slope, at_most=limit, unit="mrad")
            hints.bending(check, shares, limit, with_own_sag=False)
        elif station.module is not None or outermost:
            shares = mohr.shares(mohr.force_at(station.position))
            known.append(mohr.resultant(f"deflection_{name}", shares, "f", mark, "mm"))
            hints.bending("deflection", shares, allowed)
            if station.module is not None:
                check, limit = f"deflection at gear {mark}", per_module * station.module
                m.require(check, known[-1] + own_sag, at_most=limit, unit="mm")
                hints.bending(check, shares, limit)
    sag = extreme(np.maximum, [*known, line.greatest_deflection()])
    sag = m.quantity("greatest_deflection", sag, "f", "mm", "Under the loads, anywhere along the shaft")
    m.require("deflection", sag + own_sag, at_most=allowed, unit="mm")


def _twist(m: Model, outline: Outline, mohr: Mohr, steel: Row) -> None:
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
        angle = mohr.over_polar_moments([stretch.torque for stretch in stretches]) / steel.shear_modulus
        m.quantity("twist_angle", angle, "φ", "deg", "The twists of all steps, added without their signs")


def _whirling(m: Model, line: ElasticLine, speed: Value, hints: Hints) -> None:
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
        hints.whirling(
            "critical speed", (vibration.BELOW_CRITICAL * vibration.critical_speed(1) / speed) ** 2
        )
        return
    second = m.quantity("second_natural_speed", line.natural_speed(1), "n_2", "rpm", "From the second mode")
    near = speed > vibration.BELOW_CRITICAL * first
    m.require("critical speed", speed, at_least=vibration.ABOVE_CRITICAL * first, unit="rpm", when=near)
    m.require("second critical speed", speed, at_most=vibration.BELOW_CRITICAL * second, unit="rpm")


def _torsional_speed(m: Model, outline: Outline, mohr: Mohr, steel: Row, speed: Value) -> None:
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
    critical = vibration.torsional_critical_speed(mohr.over_polar_moments(inertias) / steel.shear_modulus)
    critical = m.quantity("torsional_critical_speed", critical, "n_t", "rpm")
    m.require("torsional critical speed", speed, at_most=vibration.BELOW_CRITICAL * critical, unit="rpm")
