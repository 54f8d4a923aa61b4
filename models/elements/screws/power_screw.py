"""A trapezoidal power screw in compression: its thread, steel, buckling and core stress."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sizewright.constraints import buckling, threads
from sizewright.constraints.stress import axial_stress, bending_diameter, torsion_stress, von_mises
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.inputs import number
from sizewright.engine.modelling.model import Model
from sizewright.engine.modelling.table import Table
from sizewright.engine.solids.parts import Cylinder, Point

from ...parts import bought, catalog, price
from ...series import greatest, reaching

STEEL_MODULUS = 210_000
"""In MPa, for what is sized before the screw's steel is known. Steels differ little in it."""

LEAST_GUIDANCE = 1.2
"""The least height of a nut that steadies its screw, in thread diameters."""

_LEAST_SCREW_STRENGTH = 470  # MPa, that of E295: a softer screw tears when cut, and galls in the nut
_USUAL_LOAD = 50_000  # N, the most that hands raise on a lever of the usual reach
_SEAT_CLEARANCE = 1
_SET_SCREW = 5
_MM_IN_M = 1000


@dataclass(frozen=True)
class Screw:
    """A thread under `load`, and the `torque` that moves it."""

    load: Value
    thread: Row
    torque: Value
    compression: Value
    seat_bore: Value
    """The hole through which the screw passes the nut's seat."""


def growth(load: Value) -> float:
    """The factor by which the series of a screw machine grow with its `load`."""
    return number(load) / _USUAL_LOAD


def bar_steels(m: Model) -> Table:
    """The steels that are used as delivered. Carburising steels owe their allowables to a later treatment."""
    materials = catalog(m, "materials")
    return materials.take((materials["family"] == "steel") & (materials["group"] != "carburising"))


def thickest_lever(m: Model, moment: Value) -> float:
    """The bar that takes the greatest `moment` in the weakest steel, for series to reach."""
    weakest = np.nanmin(bar_steels(m)["bending_pulsating"], initial=np.inf)
    return greatest(m, bending_diameter(moment, weakest))


def power_screw(m: Model, load: Value) -> Screw:
    """Choose the thread."""
    m.section("Thread")
    friction = m.setting("thread_friction", "μ", default=0.1, most=0.5, help="Friction of steel on bronze")
    allowed = m.setting("thread_pressure_limit", "p_dop", "MPa", 12, help="Wear limit on the thread's flanks")
    turns = m.setting(
        "most_turns", "z_max", default=10, least=6, help="Further turns of a nut carry next to nothing"
    )
    margin = m.setting(
        "self_locking_margin",
        "Δρ",
        "deg",
        1,
        least=0,
        most=10,
        help="Friction angle less lead angle, at least",
    )
    thread = m.choose("thread", catalog(m, "trapezoidal_threads"), help="The screw's trapezoidal thread")
    mean = m.quantity("thread_mean_diameter", (thread.diameter + thread.nut_minor_diameter) / 2, "d_s", "mm")
    lead = m.quantity("lead_angle", threads.lead_angle(thread.pitch, mean), "γ", "deg")
    apparent = threads.friction_angle(friction, threads.TRAPEZOIDAL_FLANK)
    apparent = m.quantity("apparent_friction_angle", apparent, "ρ′", "deg")
    torque = m.quantity("thread_torque", threads.thread_torque(load, mean, lead, apparent), "M_s", "N*m")
    m.require(
        "self-locking",
        lead + margin,
        at_most=apparent,
        unit="deg",
        kind="practice",
        help="Otherwise the load runs the screw back when the lever is let go",
    )

    m.require(
        "thread large enough",
        threads.thread_pressure(load, thread.diameter, thread.nut_minor_diameter, turns),
        at_most=allowed,
        unit="MPa",
        kind="practice",
        help="The pressure in the tallest nut that is of use",
    )
    m.require(
        "pitch coarse enough",
        turns * thread.pitch,
        at_least=LEAST_GUIDANCE * thread.diameter,
        unit="mm",
        kind="practice",
        help="The tallest nut that is of use must steady the screw",
    )
    seat_bore = m.quantity("seat_bore", np.ceil(thread.nut_major_diameter + _SEAT_CLEARANCE), "D_s", "mm")
    m.section("Screw")
    compression = m.quantity(
        "core_compressive_stress", axial_stress(load, thread.core_diameter), "σ_c", "MPa"
    )
    return Screw(load, thread, torque, compression, seat_bore)


def strut(
    m: Model, name: str, index: str, steel: Row, slenderness: Value, stress: Value, safety: Value
) -> Value:
    """Check a strut under `stress` for buckling, and return the safety that can be relied on."""
    slenderness = m.quantity(f"{name}_slenderness", slenderness, f"s_{index}")
    line = (steel.elastic_modulus, steel.tetmajer_intercept, steel.tetmajer_slope, steel.limit_slenderness)
    critical = buckling.buckling_stress(slenderness, *line)
    critical = m.quantity(f"{name}_buckling_stress", critical, f"R_w{index}", "MPa")
    reached = m.quantity(f"{name}_buckling_safety", critical / stress, f"x_w{index}")
    m.require(f"{name} buckling", reached, at_least=safety, strength=True)
    capped = buckling.capped_buckling_stress(slenderness, *line, steel.yield_strength)
    capped = m.quantity(f"{name}_capped_buckling_stress", capped, f"R_c{index}", "MPa")
    capped = m.quantity(f"{name}_capped_buckling_safety", capped / stress, f"x_c{index}")
    m.require(
        f"{name} buckling, capped",
        capped,
        at_least=safety,
        kind="practice",
        strength=True,
        help="Tetmajer's line counts only where it lies below Euler's curve and the yield strength",
    )
    return capped


def buckling_safety(m: Model, default: float) -> Value:
    """The setting that every strut of a machine is held to."""
    return m.setting("buckling_safety", "x_w", default=default, least=1, help="Least safety against buckling")


def screw_steel(m: Model) -> Row:
    """Choose the screw's steel."""
    m.section("Screw")
    steel: Row = m.choose("screw_steel", bar_steels(m))
    m.require(
        "screw steel's hardness",
        steel.tensile_strength,
        at_least=_LEAST_SCREW_STRENGTH,
        unit="MPa",
        kind="practice",
        help="By its tensile strength: a softer screw galls in the nut",
    )
    return steel


def screw_buckling(m: Model, screw: Screw, buckling_length: Value, safety: Value) -> Value:
    """Check the core for buckling, and return the safety that can be relied on."""
    m.section("Screw")
    core, steel = screw.thread.core_diameter, m["screw_steel"]
    length = m.quantity("screw_buckling_length", buckling_length, "l_s", "mm")
    critical = safety * screw.load
    elastic = buckling.euler_diameter(critical, length, steel.elastic_modulus)
    inelastic = buckling.tetmajer_diameter(critical, length, steel.tetmajer_intercept, steel.tetmajer_slope)
    elastic = m.quantity("euler_core_diameter", elastic, "d_3E", "mm")
    inelastic = m.quantity("tetmajer_core_diameter", inelastic, "d_3T", "mm")
    estimate = np.where(4 * length / elastic >= steel.limit_slenderness, elastic, inelastic)
    m.quantity(
        "core_diameter_required", estimate, "d_3,min", "mm", "The first estimate of a hand calculation"
    )
    return strut(m, "screw", "1", steel, 4 * length / core, screw.compression, safety)


def core_stress(m: Model, screw: Screw, torque: Value, kind: str = "method") -> Value:
    """Check the core under the load and `torque` together, and return its equivalent stress."""
    m.section("Screw")
    shear = torsion_stress(torque, screw.thread.core_diameter)
    shear = m.quantity("core_torsional_stress", shear, "τ_s", "MPa")
    stress = m.quantity("core_equivalent_stress", von_mises(screw.compression, shear), "σ_z", "MPa")
    m.require(
        "core stress",
        stress,
        at_most=m["screw_steel"].tension_pulsating,
        unit="MPa",
        kind=kind,
        strength=True,
    )
    return stress


def jack_screw(m: Model, crown_heights: range) -> tuple[Screw, Value, Value, Value]:
    """A jack's duty and its screw as a free-standing strut: the screw, lift, crown height and free length."""
    load = m.duty("load", "Q", "kN", help="The load to lift")
    lift = m.duty("lift", "H", "mm", help="The screw's travel")
    screw = power_screw(m, load)
    # The most that it may have to hold is the lever, and as much again for the crown's seat.
    heights = reaching(crown_heights, 2 * thickest_lever(m, screw.torque))
    crown_height = m.choose(
        "crown_height", heights, "H_k", "mm", "From the nut to the top of the lowered crown"
    )
    free_length = m.quantity("screw_free_length", lift + crown_height, "l", "mm")
    screw_steel(m)
    screw_buckling(m, screw, 2 * free_length, buckling_safety(m, 5))
    core_stress(m, screw, screw.torque)
    return screw, lift, crown_height, free_length


def efficiency(m: Model, screw: Screw, torque: Value) -> None:
    """Name the efficiency under the whole driving `torque`, and offer the loss as an objective."""
    share = threads.screw_efficiency(screw.load, screw.thread.pitch, torque)
    m.objective("loss", 1 - m.quantity("efficiency", share, "η", "%"))
    m._shares = ("loss",)


def threading_cost(m: Model, length: Value) -> Value:
    """The price of cutting `length` mm of thread."""
    return price(m, "thread_cutting") / _MM_IN_M * length


def retaining_screws(m: Model, name: str, radius: Value, height: Value, length: Value) -> None:
    """Two dog-point screws at `height`. Their tips run in a groove at `radius` and keep a part on."""
    start: Point = (radius, 0, height)
    bought(
        m,
        name,
        [Cylinder(_SET_SCREW, length, at=start, axis="x")],
        "fastener",
        designation=f"M{_SET_SCREW} dog-point set screw",
        count=2,
        copies=[(-2 * radius - length, 0, 0)],
    )
