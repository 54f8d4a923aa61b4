"""A turnbuckle's two eye bolts, with the open nut and the lock nuts between them."""

from __future__ import annotations

import numpy as np

from sizewright import catalogs
from sizewright.constraints import lugs, threads
from sizewright.constraints.sections import circle_area
from sizewright.constraints.stress import axial_stress, torsion_stress, von_mises
from sizewright.engine.errors import InputError
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model
from sizewright.engine.modelling.table import Record, Table
from sizewright.engine.solids.parts import Box, Cylinder, Point, along, total

from ...parts import bought, catalog, price
from ...series import greatest, reaching

CLEARANCE = 2.0
"""Least gap in mm between a moving part and a fixed one."""
PRESSURE_SHARE = 0.5
"""Allowable pressure over allowable tension, for a joint at rest under a varying load."""
_LENGTHS = [*range(35, 100, 5), *range(100, 160, 10), *range(160, 241, 20)]
_FIRST_SIZE_SHARE = 0.75
_EYE_CHAMFERS = 1.0
_MOST_REAMING = 1.0
_STRONGEST_OUTDOORS = 640.0  # class 8.8; stronger bolts crack when they corrode
_SHEAR_SHARE = 0.6
_LOCK_NUT_HEIGHT = 0.5  # of the thread's diameter, as in ISO 4035
_HEXAGON_AS_CIRCLE = 1.05  # the circle of equal area, over the width across flats


def _first_from(table: Table, column: str, size: float, spare: float) -> Record | None:
    fitting = np.flatnonzero((table[column] >= size) & (table[column] <= size + spare))
    return table.record(int(fitting[np.argmin(table[column][fitting])])) if fitting.size else None


def matched_sets(m: Model) -> Table:
    """Each eye bolt for which the catalogues hold a thread, a nut, a pin, a washer and a split pin.

    Their columns join the bolt's, with the prefixes `nut_`, `pin_`, `washer_` and `split_pin_`.
    """
    names = {"": "metric_threads", "nut_": "turnbuckle_nuts", "pin_": "clevis_pins"}
    names |= {"washer_": "pin_washers", "split_pin_": "split_pins"}
    tables = {prefix: catalog(m, name) for prefix, name in names.items()}
    bolts = catalog(m, "eye_bolts")
    rows = {}
    for size in bolts.designations:
        bolt = bolts.record(size)
        pin = _first_from(tables["pin_"], "diameter", bolt["hole"], _MOST_REAMING)
        if pin is None or tables[""].find(size) is None or tables["nut_"].find(size) is None:
            continue
        washer = _first_from(tables["washer_"], "bore", pin["diameter"], _MOST_REAMING)
        split_pin = _first_from(tables["split_pin_"], "diameter", pin["split_pin_hole"], 0)
        if washer is None or split_pin is None:
            continue
        members = [tables[""].record(size), tables["nut_"].record(size), pin, washer, split_pin]
        joined = {
            p + c: member[c] for p, member in zip(tables, members, strict=True) for c in tables[p].numbers
        }
        rows[size] = joined | {column: bolt[column] for column in bolts.numbers}
    if not rows:
        raise InputError(
            f"{m.inputs.where('catalogs', 'eye_bolts')}: no eye bolt has a matching row in each of "
            f"{', '.join(names.values())}. Name the bolts and nuts by their thread, such as M24."
        )
    units = {p + column: unit for p, table in tables.items() for column, unit in table.units.items()}
    return Table.of("eye_bolts", rows, units={**units, **bolts.units})


def rate_bolt(m: Model, size: Row, grade: Row, load: Value, safety: Value) -> None:
    """The bolt's core under tension and the torque of tightening, and the section across its eye."""
    friction = m.setting("thread_friction", "μ", default=0.15, most=0.5, help="Friction in the threads")
    m.section("Eye bolts")
    allowed = m.quantity("bolt_allowable", grade.yield_strength / safety, "k_r", "MPa")
    core = m.quantity("core_diameter", size.core_diameter, "d_3", "mm")
    needed = np.sqrt(4 * load / (np.pi * _FIRST_SIZE_SHARE * allowed))
    m.quantity("core_diameter_required", needed, "d_3min", "mm")
    tension = m.quantity("core_tension", axial_stress(load, core), "σ_r", "MPa")
    m.require("core tension", tension, at_most=_FIRST_SIZE_SHARE * allowed, unit="MPa", strength=True)
    lead = m.quantity("lead_angle", threads.lead_angle(size.pitch, size.pitch_diameter), "γ", "deg")
    grip = m.quantity("friction_angle", threads.friction_angle(friction, threads.METRIC_FLANK), "ρ'", "deg")
    torque = threads.thread_torque(load, size.pitch_diameter, lead, grip)
    torque = m.quantity("thread_torque", torque, "M_s", "N*m")
    torsion = m.quantity("core_torsion", torsion_stress(torque, core), "τ_s", "MPa")
    stress = m.quantity("core_stress", von_mises(tension, torsion), "σ_z", "MPa")
    m.require("core stress", stress, at_most=allowed, unit="MPa", strength=True)
    m.quantity("core_safety", grade.yield_strength / stress, "X_rz")
    m.require("self-locking", lead, at_most=grip, unit="deg", kind="practice")
    m.require(
        "bolt class for outdoor use",
        grade.yield_strength,
        at_most=_STRONGEST_OUTDOORS,
        unit="MPa",
        kind="practice",
    )

    hole = m.quantity("pin_diameter", size.pin_diameter, "d_0", "mm", "Also the eye's hole", dimension=True)
    width = m.quantity("eye_width", size.eye_width, "S", "mm")
    head = m.quantity("eye_diameter", size.head, "D_1", "mm")
    section = m.quantity("eye_section", (head - hole) * width, "A_1", "mm^2")
    tension = m.quantity("eye_tension", load / section, "σ_e", "MPa")
    m.require("eye tension", tension, at_most=allowed, unit="MPa", strength=True)
    section = m.quantity("ball_eye_section", lugs.ball_eye_section(head, width, hole), "A_1b", "mm^2")
    tension = m.quantity("ball_eye_tension", load / section, "σ_eb", "MPa")
    m.require("ball eye tension", tension, at_most=allowed, unit="MPa", kind="practice", strength=True)
    m.quantity("eye_pressure", load / (hole * (width - _EYE_CHAMFERS)), "p_e", "MPa")


def rate_nut(m: Model, size: Row, load: Value, safety: Value) -> None:
    """The nut's straps and threads, and the effort of turning it."""
    hand = m.setting("hand_force", "F_h", "N", 250, help="Pull on the bar that turns the nut")
    bar = m.setting("longest_bar", "l_bar", "mm", 1000, help="A longer turning bar draws a warning")
    m.section("Nut")
    m.quantity("nut_length", size.nut_length, "L", "mm", dimension=True)
    allowed = m.quantity("nut_allowable", size.nut_yield_strength / safety, "k_n", "MPa")
    tension = load / (2 * size.nut_strap_width * size.nut_strap_thickness)
    tension = m.quantity("nut_tension", tension, "σ_n", "MPa")
    m.require("nut tension", tension, at_most=allowed, unit="MPa", kind="practice", strength=True)
    m.require("thread engagement", size.nut_boss_length, at_least=size.diameter, unit="mm", kind="practice")
    shear = lugs.thread_shear(load, size.diameter, size.diameter)
    shear = m.quantity("nut_thread_shear", shear, "τ_n", "MPa", "With one diameter of thread engaged")
    m.require(
        "nut thread shear", shear, at_most=_SHEAR_SHARE * allowed, unit="MPa", kind="practice", strength=True
    )
    torque = m.quantity("turning_torque", 2 * m["thread_torque"], "M_n", "N*m")
    needed = m.quantity("turning_bar", torque / hand, "l_b", "mm")
    m.require("turning bar", needed, at_most=bar, unit="mm", kind="practice", advice=True)


def bolts_and_nut(m: Model, size: Row, grade: Row, angle: Value, lowest_angle: Value) -> None:
    """Choose the bolts' length, and place them along the rope, fully let out."""
    wanted = m.duty("take_up", "Δl", "mm", 30, least=0, help="How far the turnbuckle must shorten")
    locked = m.flag("lock_nuts", True, "A thin nut on each bolt, which uses up some of its thread")
    lengths = reaching(_LENGTHS, greatest(m, size.length_max))
    length = m.choose("bolt_length", lengths, "l", "mm", "From the eye's centre to the bolt's end")
    d, head, height = size.diameter, m["eye_diameter"], m["pin_height"]
    m.section("Adjustment")
    m.require("shortest bolt made", length, at_least=size.length_min, unit="mm", kind="validity")
    m.require("longest bolt made", length, at_most=size.length_max, unit="mm", kind="validity")
    thread = 2 * d + np.where(length < 125, 6, np.where(length <= 200, 12, 25))
    thread = m.quantity("thread_length", thread, "b", "mm")
    lock = m.quantity("lock_nut_height", _LOCK_NUT_HEIGHT * d, "m_l", "mm") if locked else 0
    travel = m.quantity("take_up_available", 2 * (thread - total([d, lock])), "Δl_max", "mm", dimension=True)
    m.require("take-up", travel, at_least=wanted, unit="mm", kind="practice")
    m.require("bolt ends clear each other", thread, at_most=size.nut_length / 2, unit="mm", kind="practice")
    shank = m.quantity("plain_shank", length - thread, "l_s", "mm", "From the pin to a fully tightened nut")
    m.require("plain shank", shank, at_least=head, unit="mm", kind="practice")
    m.require(
        "nut clears the fork", shank, at_least=m["fork_height"] / 2 + CLEARANCE, unit="mm", kind="practice"
    )
    gap = height + shank * np.sin(lowest_angle) - size.nut_width / 2 * np.cos(lowest_angle)
    gap = m.quantity("nut_gap", gap, "s_n", "mm", "Under the turning nut, with the rope at its lowest")
    m.require("nut clears the plate", gap, at_least=CLEARANCE, unit="mm", kind="practice")
    nut_start = length - d
    span = m.quantity("open_length", 2 * nut_start + size.nut_length, "L_max", "mm", "Between eyes", True)

    pin: Point = (0, 0, height)
    out: Point = (np.cos(angle), 0, np.sin(angle))
    back: Point = (-out[0], 0, -out[2])
    _eye_bolt(m, "right-hand", size, grade, pin, out)
    _eye_bolt(m, "left-hand", size, grade, along(pin, out, span), back)
    _nut(m, size, along(pin, out, nut_start), out, angle)
    if locked:
        at = along(pin, out, nut_start - lock)
        ring = Cylinder(_HEXAGON_AS_CIRCLE * size.across_flats, lock, inner=d, at=at, axis=out)
        other = along((0, 0, 0), out, size.nut_length + lock)
        name = "thin nut {size}, one right-hand and one left-hand"
        bought(m, "lock nuts", [ring], "fastener", designation=name, count=2, copies=[other])


def _eye_bolt(m: Model, hand: str, size: Row, grade: Row, centre: Point, axis: Point) -> None:
    d, hole, width, head = size.diameter, m["pin_diameter"], m["eye_width"], m["eye_diameter"]
    neck = (head + np.sqrt(head**2 - d**2)) / 4
    ball = lugs.ball_eye_volume(head, width, hole) / (circle_area(head, hole) * width)
    solids = [
        Cylinder(head, width, inner=hole, at=along(centre, "-y", width / 2), axis="y", fill=ball),
        Cylinder(d, m["plain_shank"] - neck, at=along(centre, axis, neck), axis=axis),
        Cylinder(
            size.pitch_diameter, m["thread_length"], at=along(centre, axis, m["plain_shank"]), axis=axis
        ),
    ]
    mass = catalogs.load("materials").record("C45")["density"] * total(solid.volume() for solid in solids)
    surcharge = (grade.price_factor - 1) * (price(m, "eye_bolt") + price(m, "eye_bolt.mass") * mass)
    name = f"eye bolt {{size}} x {{bolt_length}}, class {{bolt_class}}, {hand}"
    if hand == "right-hand":
        surcharge += price(m, "machining.part") * (hole > size.hole)  # reamed to the next standard pin
    bought(m, f"{hand} eye bolt", solids, "eye_bolt", mass=mass, extra_cost=surcharge, designation=name)


def _nut(m: Model, size: Row, start: Point, axis: Point, angle: Value) -> None:
    length, boss = size.nut_length, size.nut_boss_length
    bosses = [
        Cylinder(size.nut_boss_diameter, boss, inner=size.diameter, at=along(start, axis, offset), axis=axis)
        for offset in (0, length - boss)
    ]
    middle, across = along(start, axis, length / 2), (-axis[2], 0, axis[0])
    strap = (length - boss, size.nut_strap_width, (size.nut_width - size.nut_window) / 2)
    offset = (size.nut_width + size.nut_window) / 4
    straps = [Box(strap, at=along(middle, across, side), tilt=angle) for side in (offset, -offset)]
    name = "open turnbuckle nut {size}"
    bought(m, "nut", [*bosses, *straps], "turnbuckle_nut", mass=size.nut_mass, designation=name)
