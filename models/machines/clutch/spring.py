"""The helical spring of an overload clutch, and its setting."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sizewright import catalogs
from sizewright.constraints import springs
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model

from ...parts import catalog
from .jaws import Flanks, Jaws
from .seat import series

_COILS = [*range(16, 40, 2), *range(40, 60), *range(60, 100, 2), *range(100, 241, 5)]
_FREE_LENGTHS = [*range(20, 100, 2), *range(100, 300, 5), *range(300, 501, 10)]
_TURNS = np.arange(1, 100.1, 0.25)
_THINNEST_WIRE = 1.0
_INDEX_RANGE = (4, 20)
_USUAL_INDEX = 12
_LEAST_COILS, _USUAL_COILS = 2, 3
_WORKING_STRESS, _SOLID_STRESS = 0.5, 0.56  # of the wire's tensile strength
_SLENDERNESS = 5.2  # both ends are held square and centred
_BORE_CLEARANCE = 1.0
_EARLIEST_RELEASE = 0.95


@dataclass(frozen=True)
class Spring:
    """A chosen spring. It may work down to the length `shortest`."""

    wire: Row
    coil: Value
    bore: Value
    outside: Value
    free_length: Value
    shortest: Value
    rate: Value
    mass: Value


def clutch_spring(m: Model, jaws: Jaws, sleeve: Value, speed: Value) -> Spring:
    """Choose and rate a spring that lies round the `sleeve`."""
    modulus = m.setting("shear_modulus", "G", "MPa", 80_000, help="Of the spring wire")
    stroke = m.setting("spring_stroke", "f_r", "mm", 12, help="The stroke that the count of coils must allow")
    wires = catalog(m, "spring_wire")
    with m.together():
        wire = m.choose("spring_wire", wires.take(wires["diameter"] >= _THINNEST_WIRE))
        coil = m.choose("spring_diameter", series(m, _COILS), "D", "mm", "The coil's mean diameter")
    coils = m.choose("active_coils", np.arange(2.5, 16, 0.5), "z")
    free = m.choose("spring_free_length", series(m, _FREE_LENGTHS), "L_0", "mm")
    force, density = jaws.flanks.release_force, catalogs.load("materials").record("C45")["density"]

    m.section("Spring")
    d = m.quantity("wire_diameter", wire.diameter, "d_s", "mm")
    index = m.quantity("spring_index", coil / d, "w")
    m.require("least spring index", index, at_least=_INDEX_RANGE[0], kind="validity")
    m.require("greatest spring index", index, at_most=_INDEX_RANGE[1], kind="validity")
    m.require("usual spring index", index, at_most=_USUAL_INDEX, kind="practice")
    bore = m.quantity("spring_bore", coil - d, "D_i", "mm")
    outside = m.quantity("spring_outside_diameter", coil + d, "D_e", "mm", dimension=True)
    m.require("spring bore", bore, at_least=sleeve, unit="mm")
    m.require("spring clears the sleeve", bore, at_least=sleeve + _BORE_CLEARANCE, unit="mm", kind="practice")
    curvature = m.quantity("curvature_factor", springs.curvature_factor(index), "K")
    nominal = m.quantity("spring_nominal_stress", springs.wire_shear_stress(force, d, coil), "τ", "MPa")
    stress = m.quantity("spring_stress", curvature * nominal, "τ_n", "MPa")
    allowed = _WORKING_STRESS * wire.tensile_strength
    m.require("spring stress", stress, at_most=allowed, unit="MPa", kind="practice", strength=True)

    rate = m.quantity("spring_rate", springs.spring_rate(modulus, d, coil, coils), "c", "N/mm")
    m.require("spring rate", rate, at_most=jaws.flanks.greatest_rate, unit="N/mm", kind="practice")
    needed = springs.spring_rate(modulus, d, coil, 1) * stroke / force
    m.require("coil count", coils, at_least=m.quantity("active_coils_required", needed, "z_c"))
    m.require("fewest coils", coils, at_least=_LEAST_COILS, kind="validity")
    m.require("usual coils", coils, at_least=_USUAL_COILS, kind="practice")
    solid = m.quantity("spring_solid_length", springs.solid_length(d, coils), "L_c", "mm")
    gaps = m.quantity("spring_gap_sum", springs.least_gap_sum(d, coil, coils), "S_a", "mm")
    shortest = m.quantity("spring_shortest_length", solid + gaps, "L_n", "mm")
    rated = m.quantity("spring_rated_force", rate * (free - shortest), "P_n", "N")
    m.quantity("spring_rated_deflection", rated / rate, "f_n", "mm")
    m.require("spring force", force, at_most=rated, unit="N")
    closed = springs.wire_shear_stress(rate * (free - solid), d, coil)
    closed = m.quantity("spring_solid_stress", closed, "τ_c", "MPa")
    allowed = _SOLID_STRESS * wire.tensile_strength
    m.require("spring stress when solid", closed, at_most=allowed, unit="MPa", kind="practice")
    m.require("spring buckling", free / coil, at_most=_SLENDERNESS, kind="practice")
    surge = springs.surge_frequency(modulus, density, d, coil, coils)
    surge = m.quantity("surge_frequency", surge, "f_e", help="In Hz")
    m.require(
        "spring surge",
        speed * jaws.count / 60,
        at_most=surge,
        kind="practice",
        advice=True,
        help="Jaws passed each second by a stalled clutch, against the spring's own frequency in Hz",
    )

    mass = density * springs.wire_volume(d, coil, coils)
    return Spring(wire, coil, bore, outside, free, shortest, rate, mass)


def set_spring(m: Model, spring: Spring, flanks: Flanks, pitch: Value, overload: Value) -> Value:
    """Choose the nut's turns, and rate the torques at which the clutch then acts. Returns the set length."""
    turns = m.choose("adjuster_turns", _TURNS, "n_t", help="Of the nut, from where it first grips the spring")
    m.section("Setting")
    rise = m.quantity("spring_force_rise", spring.rate * flanks.height, "W", "N", "While the jaws ride out")
    m.quantity("greatest_preload", m["clearing_force"] - rise, "N_max", "N")
    deflection = m.quantity("preload_deflection", turns * pitch, "Δx_N", "mm")
    preload = m.quantity("preload", spring.rate * deflection, "N", "N")
    lifted = m.quantity(
        "lifted_force", spring.rate * (deflection + flanks.height), "F_2", "N", "The jaws are clear"
    )
    m.quantity("lift_torque", preload / flanks.thrust, "M_1", "N*m", "The jaws start to lift")
    m.quantity("release_torque", lifted / flanks.thrust, "M_2", "N*m", "The jaws are clear")
    earliest = m.quantity("least_lift_torque", preload / flanks.slippery_thrust, "M_1min", "N*m")
    latest = m.quantity("greatest_release_torque", lifted / flanks.sticky_thrust, "M_2max", "N*m")
    m.require(
        "holds the nominal torque", earliest, at_least=flanks.holding_torque, unit="N*m", kind="practice"
    )
    m.require("releases by the overload", latest, at_most=overload, unit="N*m", kind="practice")
    m.require(
        "releases near the overload",
        latest,
        at_least=_EARLIEST_RELEASE * overload,
        unit="N*m",
        kind="practice",
    )
    length = m.quantity("spring_set_length", spring.free_length - deflection, "L_1", "mm", dimension=True)
    released = m.quantity("spring_released_length", length - flanks.height, "L_2", "mm")
    m.require("coils stay apart", released, at_least=spring.shortest, unit="mm", kind="practice")
    return length
