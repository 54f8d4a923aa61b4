"""A power screw's bronze nut, and the seat and dowels that hold one still."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from sizewright.constraints import pins, threads
from sizewright.constraints.stress import axial_stress
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import Cylinder

from ...constants import STEEL_MODULUS
from ...parts import bought, catalog, made
from ...series import greatest, grown, reaching
from .power_screw import LEAST_GUIDANCE, Screw, growth, threading_cost

SEAT_WALL = 5
"""The least wall, in mm, of the steel around a nut."""

_LEAST_TURNS = 6
_ADVISED_GUIDANCE = 1.5  # nut height in thread diameters
_LEAST_WALL = 5
_BRASS_WEAR_SHARE = 0.75
_LEAST_DOWEL = 3
_STEEL_BEHIND_DOWEL = 2
_HEIGHTS = [*range(10, 80), *range(80, 201, 2)]
_DIAMETERS = [*range(18, 90), *range(90, 221, 2)]


@dataclass(frozen=True)
class Nut:
    """The nut's material and sizes, and the bending stress at the roots of its thread."""

    bronze: Row
    height: Value
    diameter: Value
    wall: Value
    thread_bending: Value


def nut_height(m: Model, screw: Screw, guidance: str = "method") -> Value:
    """Choose the nut's height. `guidance` is the kind of the check that it steadies the screw."""
    m.section("Nut")
    load, thread, allowed = screw.load, screw.thread, m["thread_pressure_limit"]
    one_turn = threads.thread_pressure(load, thread.diameter, thread.nut_minor_diameter, 1)
    useful = np.clip(one_turn / (_BRASS_WEAR_SHARE * allowed), _LEAST_TURNS, m["most_turns"])
    tallest = greatest(m, np.maximum(useful * thread.pitch, LEAST_GUIDANCE * thread.diameter))
    height = m.choose("nut_height", reaching(_HEIGHTS, tallest), "H_n", "mm")
    turns = m.quantity("engaged_turns", height / thread.pitch, "z")
    m.quantity("nut_height_required", one_turn * thread.pitch / allowed, "H_n,min", "mm")
    pressure = threads.thread_pressure(load, thread.diameter, thread.nut_minor_diameter, turns)
    pressure = m.quantity("thread_pressure", pressure, "p", "MPa")
    m.require("thread pressure", pressure, at_most=allowed, unit="MPa", strength=True)
    m.require("nut guidance", height, at_least=LEAST_GUIDANCE * thread.diameter, unit="mm", kind=guidance)
    m.require(
        "advised nut height", height, at_most=_ADVISED_GUIDANCE * thread.diameter, unit="mm", advice=True
    )
    m.require("fewest turns", turns, at_least=_LEAST_TURNS, kind="practice")
    m.require("most turns", turns, at_most=m["most_turns"], kind="practice")
    return height


def bronze_nut(m: Model, screw: Screw, height: Value) -> Nut:
    """Choose the nut's bronze and outside diameter."""
    m.section("Nut")
    thread = screw.thread
    materials = catalog(m, "materials")
    bronze = m.choose("nut_bronze", materials.take(materials["family"] == "bronze"))
    m.require(
        "thread pressure on brass",
        m["thread_pressure"],
        at_most=_BRASS_WEAR_SHARE * m["thread_pressure_limit"],
        unit="MPa",
        kind="practice",
        when=bronze.has("group", "brass"),
        help="Brass wears faster than the bronze that the limit is for",
    )
    shear = threads.nut_thread_shear(screw.load, thread.diameter, height)
    shear = m.quantity("nut_thread_shear_stress", shear, "τ_n", "MPa")
    m.require(
        "nut thread shear", shear, at_most=bronze.shear_pulsating, unit="MPa", kind="practice", strength=True
    )
    bending = threads.nut_thread_bending(
        screw.load, thread.diameter, thread.nut_minor_diameter, thread.pitch, height
    )
    bending = m.quantity("nut_thread_bending_stress", bending, "σ_gn", "MPa")
    m.require(
        "nut thread bending",
        bending,
        at_most=bronze.bending_pulsating,
        unit="MPa",
        kind="practice",
        strength=True,
    )

    least = threads.equal_strain_diameter(
        thread.core_diameter, thread.nut_major_diameter, STEEL_MODULUS, bronze.elastic_modulus
    )
    least = m.quantity("nut_diameter_required", least, "D_n,min", "mm")
    diameters = reaching(grown(_DIAMETERS, growth(screw.load)), greatest(m, least))
    diameter = m.choose("nut_diameter", diameters, "D_n", "mm")
    m.require(
        "nut diameter", diameter, at_least=least, unit="mm", help="The nut shortens no more than the screw"
    )
    wall = m.quantity("nut_wall", (diameter - thread.nut_major_diameter) / 2, "g_n", "mm")
    m.require("nut wall", wall, at_least=_LEAST_WALL, unit="mm", kind="practice")
    return Nut(bronze, height, diameter, wall, bending)


def dowel_pin(m: Model, name: str, help: str) -> Row:
    """Choose a dowel that is stout enough to be driven into a joint."""
    pin: Row = m.choose(name, catalog(m, "dowel_pins"), help=help)
    check = f"{name.replace('_', ' ')} stout enough"
    m.require(check, pin.diameter, at_least=_LEAST_DOWEL, unit="mm", kind="practice")
    return pin


def dowel_shear_limit(m: Model) -> Value:
    """The setting for every dowel of a machine."""
    return m.setting("dowel_shear_limit", "k_t", "MPa", 61, help="Allowable shear stress in a dowel")


def seated_nut(m: Model, screw: Screw, nut: Nut, bottom: Value, open_end: str = "z") -> None:
    """Press the nut into a seat, pin it along the joint, and add it and its dowels.

    The nut stands on the height `bottom`. The dowels are driven from the end that `open_end` points to.
    """
    m.section("Nut seat")
    height, allowed = nut.height, nut.bronze.pressure
    seat = m.quantity(
        "nut_seat_pressure", axial_stress(screw.load, nut.diameter, screw.seat_bore), "p_s", "MPa"
    )
    m.require("nut seat", seat, at_most=allowed, unit="MPa", strength=True)

    dowel = dowel_pin(m, "dowel", "The dowels that keep the nut from turning")
    m.require("nut wall at the dowels", nut.wall, at_least=dowel.diameter, unit="mm", kind="practice")
    behind = SEAT_WALL - dowel.diameter / 2
    m.require("seat wall at the dowels", behind, at_least=_STEEL_BEHIND_DOWEL, unit="mm", kind="practice")
    count = m.choose("dowels", [1, 2, 3], "n_k", help="More than three cannot be made to share the torque")
    length = m.choose("dowel_length", catalog(m, "dowel_lengths")["length"], "l_k", "mm")
    m.require("dowel within the nut", length, at_most=height, unit="mm", kind="practice")
    m.require("shortest stock dowel", length, at_least=dowel.length_min, unit="mm", kind="validity")
    m.require("longest stock dowel", length, at_most=dowel.length_max, unit="mm", kind="validity")
    joint = (screw.torque, nut.diameter, dowel.diameter, length, count)
    pressure = m.quantity("dowel_pressure", pins.seam_dowel_pressure(*joint), "p_k", "MPa")
    m.require("dowel pressure", pressure, at_most=allowed, unit="MPa", strength=True)
    repeated = m.setting(
        "dowel_pressure_limit", "p_kdop", "MPa", 28, help="On a dowel's hole, whatever the bronze"
    )
    m.require(
        "dowel pressure, repeated",
        pressure,
        at_most=repeated,
        unit="MPa",
        kind="practice",
        strength=True,
        help="The torque reverses with every stroke, so a hard bronze's static pressure cannot be used",
    )
    shear = m.quantity("dowel_shear_stress", pins.seam_dowel_shear(*joint), "τ_k", "MPa")
    m.require("dowel shear", shear, at_most=dowel_shear_limit(m), unit="MPa", strength=True)
    m.assume("The nut is pressed into its seat (H7/s6), but the dowels alone are counted on for the torque.")

    made(
        m,
        "nut",
        [Cylinder(nut.diameter, height, inner=m["thread_mean_diameter"], at=(0, 0, bottom))],
        nut.bronze,
        blank=np.pi / 4 * nut.diameter**2 * height,
        extra_cost=threading_cost(m, height),
        designation="{thread}, Ø{nut_diameter} × {nut_height}, {nut_bronze}",
    )
    radius = nut.diameter / 2
    start = bottom + height - length if open_end == "z" else bottom
    turns = [2 * np.pi * piece / count for piece in (1, 2)]
    bought(
        m,
        "dowels",
        [Cylinder(dowel.diameter, length, at=(radius, 0, start))],
        "pin",
        row=dowel,
        designation="{dowel} × {dowel_length}",
        count=count,
        copies=[(radius * (np.cos(turn) - 1), radius * np.sin(turn), 0) for turn in turns],
    )
