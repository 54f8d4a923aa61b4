"""A two-column press's frame: columns with preloaded joints, platen and base.

The beam's underside is at z = 0, and the press is drawn closed.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sizewright.constraints import plates, threads
from sizewright.constraints.sections import circle_area
from sizewright.constraints.stress import (
    axial_stress,
    bending_diameter,
    bending_stress,
    torsion_stress,
    von_mises,
)
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.inputs import number
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import Box, Cylinder, Solid

from ...elements.screws.power_screw import Screw, bar_steels, growth, retaining_screws, threading_cost
from ...parts import bought, catalog, made, price
from ...series import greatest, grown, reaching
from .beam import LEAST_CAST_WALL, beam_boss, cast_steels
from .handle import survives

TIP_LENGTH = 20
"""The length of screw, in mm, that stays below the beam when the press is open. It ends in the platen."""

_LEAST_SHOULDER = 2  # mm all round the journal
_WASHER, _STUD_END = 3, 2
_FINGER_ROOM = 15
_HANDLE_GAP = 20  # mm above the beam, beyond one thread diameter
_SIDE_CLEARANCE = 2
_LEAST_CLAMP = 0.8  # journal diameters
_PAD, _PAD_STEEL = 0.3, "C55"  # thread diameters
_BOSS_WALL, _PRONG = 8, 10
_FOOT, _FOOT_GAP = 30, 3
_ROOMS = range(10, 81, 5)  # beside the platen and above the stroke
_USUAL_PLATEN = 400
_PLATES = [6, 8, 10, 12, 14, 15, 16, 18, 20, 22, 25, 28, 30, 35, 40, 45, 50, 60]


@dataclass(frozen=True)
class Columns:
    """The columns' `height` between shoulders, and the `stud` length beyond a clamped part."""

    height: Value
    diameter: Value
    thread: Row
    steel: Row
    span: Value
    stud: Value


def plain_plates(m: Model, load: Value, size: tuple[Value, Value]) -> Value:
    """Choose the platen of this `size`, the columns' span and the base. Returns the span."""
    m.section("Platen and base")
    width, depth = size
    sag = m.setting(
        "plate_deflection_limit", "f_dop", "mm", 0.5, help="How far the platen, or the base, may bow"
    )
    materials = catalog(m, "materials")
    steel = m.choose("plate_steel", materials.take(materials["group"] == "structural"))

    def plate(name: str, index: str, stress_at: Callable[[Value], Value], sides: tuple[Value, Value]) -> None:
        def bow_at(thickness: Value) -> Value:
            longer, shorter = np.maximum(*sides), np.minimum(*sides)
            return plates.platen_deflection(load, longer, shorter, thickness, steel.elastic_modulus)

        needed = np.maximum(np.sqrt(stress_at(1) / steel.bending), np.cbrt(bow_at(1) / sag))
        thickness = m.choose(
            f"{name}_thickness", reaching(_PLATES, greatest(m, needed)), f"t_{name[0]}", "mm"
        )
        stress = m.quantity(f"{name}_stress", stress_at(thickness), f"σ_{index}", "MPa")
        m.require(
            f"{name} bending", stress, at_most=steel.bending, unit="MPa", kind="practice", strength=True
        )
        survives(m, name, stress, steel)
        bow = m.quantity(f"{name}_deflection", bow_at(thickness), f"f_{index}", "mm")
        m.require(f"{name} stiffness", bow, at_most=sag, unit="mm", kind="practice")

    def platen_stress(thickness: Value) -> Value:
        return plates.platen_stress(load * np.maximum(*size) / 8, np.minimum(*size), thickness)

    def base_stress(thickness: Value) -> Value:
        along = plates.platen_stress(load * (span - width / 2) / 4, depth, thickness)
        return np.maximum(along, plates.platen_stress(load * depth / 8, span, thickness))

    plate("platen", "pl", platen_stress, size)
    first = 5 * math.ceil(number(width) / 5)
    spans = [first + room for room in grown(_ROOMS, max(growth(load), number(width) / _USUAL_PLATEN))]
    span = m.choose("span", spans, "L", "mm", "Between the columns' axes")
    plate("base", "b", base_stress, (span, depth))
    m.assume("Platen and base are plain plates on an evenly pressed stack as large as the platen.")
    return span


def columns(m: Model, screw: Screw, span: Value, lift: Value, platen_width: Value) -> Columns:
    """Choose the two columns, which carry half the load each and are bent by the thread's torque."""
    m.section("Columns")
    friction = m.setting(
        "column_thread_friction", "μ_c", default=0.1, most=0.5, help="Friction under tightening"
    )
    first = 5 * math.ceil(number(lift) / 5) + TIP_LENGTH
    larger = max(growth(screw.load), 1)
    rooms = grown(_ROOMS, max(larger, greatest(m, m["platen_thickness"]) / _PLATES[-1]))
    height = m.choose("column_height", [first + room for room in rooms], "H_c", "mm", "From base to beam")
    side = m.quantity("column_side_force", screw.torque / span, "F_b", "N")
    moment = m.quantity("column_bending_moment", side * height, "M_gc", "N*m")
    metric = catalog(m, "metric_threads")
    stocked = (metric["selected"] == "yes") & np.isfinite(metric["across_flats"])
    sizes = (metric["diameter"] >= 8) & (metric["diameter"] <= 48 * larger)
    thread = m.choose("column_thread", metric.take(stocked & sizes), help="Its diameter is the journals' too")
    gap = m.quantity(
        "handle_gap", screw.thread.diameter + _HANDLE_GAP, "h_g", "mm", "From beam to handle, closed"
    )
    stud = m.quantity("stud_length", np.ceil(_WASHER + thread.nut_height + _STUD_END), "l_w", "mm")
    m.require(
        "handle clears the column nuts",
        gap,
        at_least=stud + _FINGER_ROOM,
        unit="mm",
        kind="practice",
    )
    journal = thread.diameter
    bars = catalog(m, "bars")["diameter"]
    diameter = m.choose("column_diameter", bars[bars <= 80 * larger], "D_c", "mm")
    m.require(
        "platen clears the columns",
        span - platen_width - diameter,
        at_least=_SIDE_CLEARANCE,
        unit="mm",
        kind="practice",
    )

    m.require("column shoulder", diameter, at_least=journal + 2 * _LEAST_SHOULDER, unit="mm", kind="practice")
    boss = beam_boss(m, screw)
    m.require("boss covers the shoulder", boss, at_least=diameter, unit="mm", kind="practice")
    m.require("boss wall", boss, at_least=journal + 2 * LEAST_CAST_WALL, unit="mm", kind="practice")
    bending = m.quantity("column_bending_stress", bending_stress(moment, journal), "σ_gc", "MPa")
    pulled = m.quantity(
        "column_journal_stress", bending + axial_stress(screw.load / 2, journal), "σ_jc", "MPa"
    )

    area = m.quantity("column_shoulder_area", circle_area(diameter, journal), "A_d", "mm^2")
    tilt = m.quantity("column_shoulder_bending", bending_stress(moment, diameter, journal), "p_m", "MPa")
    preload = m.quantity(
        "column_preload", screw.load / 2 + area * tilt, "Q_w", "kN", "The least that keeps the shoulder shut"
    )
    # At that preload the pressure falls to nothing on one side, and so doubles on the other.
    peak = m.quantity("column_shoulder_pressure", 2 * tilt, "p_d", "MPa")
    at_rest = m.quantity(
        "column_seat_pressure", screw.load / 2 / area + tilt, "p_w", "MPa", "With the press unloaded"
    )
    softest = float(cast_steels(m)["pressure"].min())
    m.require("column seat in the beam", at_rest, at_most=softest, unit="MPa", kind="practice", strength=True)
    lead = m.quantity(
        "column_thread_lead_angle", threads.lead_angle(thread.pitch, thread.pitch_diameter), "γ_c", "deg"
    )
    apparent = threads.friction_angle(friction, threads.METRIC_FLANK)
    apparent = m.quantity("column_thread_friction_angle", apparent, "ρ′_c", "deg")
    torque = threads.thread_torque(preload, thread.pitch_diameter, lead, apparent)
    torque = m.quantity("column_thread_torque", torque, "M_w", "N*m")
    face = threads.collar_torque(preload, (thread.across_flats + thread.clearance_hole) / 2, friction)
    m.quantity("column_tightening_torque", torque + face, "M_d", "N*m", "For each column nut")
    tension = m.quantity(
        "column_thread_tensile_stress", axial_stress(preload, thread.core_diameter), "σ_rc", "MPa"
    )
    shear = m.quantity(
        "column_thread_torsional_stress", torsion_stress(torque, thread.core_diameter), "τ_c", "MPa"
    )
    stress = m.quantity("column_thread_equivalent_stress", von_mises(tension, shear), "σ_zc", "MPa")

    steel = m.choose("column_steel", bar_steels(m))
    allowed = m.quantity("column_tensile_allowable", steel.tension, "k_r", "MPa")
    m.quantity("column_journal_diameter_required", bending_diameter(moment, steel.bending), "d_c,min", "mm")
    m.require("column bending", bending, at_most=steel.bending, unit="MPa", strength=True)
    m.require(
        "column bending and tension",
        pulled,
        at_most=steel.bending,
        unit="MPa",
        kind="practice",
        strength=True,
    )
    m.require("column shoulder pressure", peak, at_most=steel.pressure, unit="MPa", strength=True)
    m.require("column thread", stress, at_most=allowed, unit="MPa", strength=True)
    survives(m, "column", pulled, steel)
    m.assume("The columns are a tight fit in the base, and their nuts are tightened to the stated torque.")
    return Columns(height, diameter, thread, steel, span, stud)


def frame_parts(
    m: Model,
    screw: Screw,
    posts: Columns,
    lift: Value,
    size: tuple[Value, Value],
    beam_height: Value,
    guided: bool,
) -> None:
    """Check that the columns fit the plates, and add them all."""
    m.section("Platen and base")
    width, depth = size
    steel, platen, base = m["plate_steel"], m["platen_thickness"], m["base_thickness"]
    seat = np.maximum(m["column_shoulder_pressure"], m["column_seat_pressure"])
    m.require(
        "column seat in the base", seat, at_most=steel.pressure, unit="MPa", kind="practice", strength=True
    )

    pad = m.quantity("pad_thickness", np.ceil(_PAD * screw.thread.diameter), "t_t", "mm")
    m.require(
        "room for the stroke",
        posts.height,
        at_least=lift + TIP_LENGTH + pad + platen,
        unit="mm",
        kind="practice",
    )
    _platen(m, screw, posts, steel, (width, depth, platen), -lift - TIP_LENGTH, guided)

    journal, span = posts.thread.diameter, posts.span
    m.require("base clamps the columns", base, at_least=_LEAST_CLAMP * journal, unit="mm", kind="practice")

    top, length = (
        -posts.height,
        m.quantity("base_length", span + 2 * posts.diameter, "L_b", "mm", dimension=True),
    )
    # The part under the platen is a solid of its own, so that a search can weigh it before the columns.
    middle, end = top - base / 2, (length - width) / 2
    solids = [Box((width, depth, base), at=(0, 0, middle))]
    for side in (-1, 1):
        hole = Cylinder(journal, base, at=(side * span / 2, 0, top), axis="-z")
        solids.append(Box((end, depth, base), at=(side * (width + end) / 2, 0, middle), less=[hole]))
    made(
        m,
        "base",
        solids,
        steel,
        designation="{base_length} × {platen_depth} × {base_thickness}, {plate_steel}",
    )
    x, y = width - _FOOT, depth - _FOOT
    tall = m.quantity("foot_height", posts.stud + _FOOT_GAP, "h_f", "mm")
    foot = Cylinder(_FOOT, tall, at=(-x / 2, -y / 2, top - base), axis="-z")
    label, others = f"Ø{_FOOT} × {{foot_height}}, S235JR", [(x, 0, 0), (0, y, 0), (x, y, 0)]
    made(m, "feet", [foot], "S235JR", process="cut", designation=label, count=4, copies=others)

    left, thread = -span / 2, posts.thread
    made(
        m,
        "columns",
        [
            Cylinder(posts.diameter, posts.height, at=(left, 0, top)),
            Cylinder(journal, beam_height + posts.stud, at=(left, 0, 0)),
            Cylinder(journal, base + posts.stud, at=(left, 0, top), axis="-z"),
        ],
        posts.steel,
        blank=circle_area(posts.diameter) * (posts.height + beam_height + base + 2 * posts.stud),
        extra_cost=threading_cost(m, 2 * posts.stud),
        designation="Ø{column_diameter} × {column_height}, ends {column_thread}, {column_steel}",
        count=2,
        copies=[(span, 0, 0)],
    )
    for name, face, axis, sign in (("upper", beam_height, "z", 1), ("lower", top - base, "-z", -1)):
        nut = [
            Cylinder(2 * journal, _WASHER, inner=thread.clearance_hole, at=(left, 0, face), axis=axis),
            Cylinder(
                thread.across_flats,
                thread.nut_height,
                inner=journal,
                at=(left, 0, face + sign * _WASHER),
                axis=axis,
            ),
        ]
        label = "{column_thread}, class 8, with washer"
        bought(m, f"{name} column nuts", nut, "fastener", designation=label, count=2, copies=[(span, 0, 0)])


def _platen(
    m: Model,
    screw: Screw,
    posts: Columns,
    steel: Row,
    size: tuple[Value, Value, Value],
    tip: Value,
    guided: bool,
) -> None:
    """The platen on the base, with the boss whose pad the screw's end, at the height `tip`, presses on."""
    width, _, thickness = size
    core, pad = screw.thread.core_diameter, m["pad_thickness"]
    middle, face = thickness / 2 - posts.height, thickness - posts.height
    boss = core + 2 * _BOSS_WALL
    solids: list[Solid] = [
        Box(size, at=(0, 0, middle)),
        Cylinder(boss, tip - pad - face, at=(0, 0, face)),
        Cylinder(boss, pad + TIP_LENGTH - _SIDE_CLEARANCE, inner=core, at=(0, 0, tip - pad)),
    ]
    if guided:
        # A fork round each column, with half the side clearance as play.
        shoe = np.maximum(posts.span - width - posts.diameter - _SIDE_CLEARANCE / 2, 0) / 2
        reach, aside = shoe + posts.diameter, (posts.diameter + _SIDE_CLEARANCE / 2 + _PRONG) / 2
        for side in (-1, 1):
            solids.append(Box((shoe, posts.diameter, thickness), at=(side * (width + shoe) / 2, 0, middle)))
            solids += [
                Box((reach, _PRONG, thickness), at=(side * (width + reach) / 2, y, middle))
                for y in (-aside, aside)
            ]
    made(
        m,
        "platen",
        solids,
        steel,
        designation="{platen_width} × {platen_depth} × {platen_thickness}, {plate_steel}",
    )
    made(
        m,
        "pressure pad",
        [Cylinder(core, pad, at=(0, 0, tip - pad))],
        _PAD_STEEL,
        extra_cost=price(m, "heat_treatment.surface_hardened.batch"),
        designation=f"Ø{{thread.core_diameter}} × {{pad_thickness}}, {_PAD_STEEL} hardened",
    )
    retaining_screws(m, "platen screws", core / 2, tip + TIP_LENGTH / 2, _BOSS_WALL)
