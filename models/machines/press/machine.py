"""Bookbinder's screw press: a two-armed handle turns the screw in a nut that a beam holds on two columns."""

from __future__ import annotations

import numpy as np

from sizewright.constraints import buckling, hertz, threads
from sizewright.constraints.sections import circle_area
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import Cylinder

from ...constants import STEEL_MODULUS
from ...elements.screws.bronze_nut import nut_height
from ...elements.screws.power_screw import (
    Screw,
    buckling_safety,
    core_stress,
    efficiency,
    power_screw,
    screw_buckling,
    screw_steel,
    threading_cost,
)
from ...parts import made, price
from ...series import greatest, reaching
from .beam import beam_part, cast_beam, hub_of_beam
from .frame import TIP_LENGTH, columns, frame_parts, plain_plates
from .handle import advise_on_proof_factor, handle_parts, handle_radius, keyed_handle

_GUIDED, _UNGUIDED = 2**-0.5, 2.0  # buckling length over length: clamped and pinned, clamped and free
_OVERLOAD_BUCKLING_SAFETY = 1.5
_TIP_RADII = [10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40, 45, 50, 56, 63, 71, 80, 90, 100, 112, 125, 140]
_TIP_RADII += [160, 180, 200, 224, 250, 280, 315, 355, 400, 450, 500, 560, 630, 710, 800]
_FLATTEST_TIP = 1.25  # of the radius that the contact needs at full hand force
_LEAST_HARDENABLE = 530  # MPa of tensile strength, that of C35


def build(m: Model) -> None:
    """Two-column screw press."""
    load = m.duty("load", "Q", "kN", help="The pressing force")
    lift = m.duty("lift", "H", "mm", help="The platen's stroke")
    width = m.duty("platen_width", "b_p", "mm", 230, least=80, help="The platen's side between the columns")
    depth = m.duty("platen_depth", "l_p", "mm", 320, least=80, help="The platen's other side")
    guided = m.flag(
        "platen_guided", True, help="Forks on the platen run on the columns and steady the screw's end"
    )

    # The handle comes first: the rest must survive the load that it can make.
    screw = power_screw(m, load)
    torque = _tip(m, screw)
    lever = handle_radius(m, screw, torque)
    advise_on_proof_factor(m, screw, _flattest_tip(m, load))
    fixity = _GUIDED if guided else _UNGUIDED
    _require_stout_thread(m, screw, fixity * (lift + TIP_LENGTH))
    _hardenable_steel(m)
    core_stress(m, screw, torque, kind="practice")
    hub_height = keyed_handle(m, screw, torque, lever)

    span = plain_plates(m, load, (width, depth))
    posts = columns(m, screw, span, lift, width)
    height = nut_height(m, screw, guidance="practice")
    beam_height = hub_of_beam(m, height)
    cast_beam(m, screw, height, beam_height, span)
    _buckling(m, screw, lift + height / 2 + TIP_LENGTH, fixity)

    _screw_parts(m, screw, lift, beam_height, hub_height)
    beam_part(m, screw, posts.thread.diameter)
    frame_parts(m, screw, posts, lift, (width, depth), beam_height, guided)
    m.assume("Holes for bolts, set screws and dowels, and the keyways, are not taken off the masses.")


def _require_stout_thread(m: Model, screw: Screw, buckling_length: Value) -> None:
    """What buckling asks of the thread whatever its steel and nut, stated before they are chosen."""
    m.section("Screw")
    least = np.maximum(buckling_safety(m, 3.5), _OVERLOAD_BUCKLING_SAFETY * m["proof_ratio"])
    elastic = buckling.euler_stress(4 * buckling_length / screw.thread.core_diameter, STEEL_MODULUS)
    m.require(
        "thread stout enough for the stroke", elastic / screw.compression, at_least=least, kind="practice"
    )


def _hardenable_steel(m: Model) -> None:
    steel = screw_steel(m)
    m.require(
        "tip can be hardened",
        np.where(steel.has("group", "structural"), 0, steel.tensile_strength),
        at_least=_LEAST_HARDENABLE,
        unit="MPa",
        kind="practice",
        help="It takes the carbon of C35 or more, which a structural steel does not promise",
    )


def _buckling(m: Model, screw: Screw, length: Value, fixity: float) -> None:
    """The screw's core in compression over `length` between nut and platen."""
    m.section("Screw")
    length = m.quantity("screw_compressed_length", length, "l", "mm")
    safety = screw_buckling(m, screw, fixity * length, m["buckling_safety"])
    m.require(
        "screw buckling under the proof load",
        safety / m["proof_ratio"],
        at_least=_OVERLOAD_BUCKLING_SAFETY,
        kind="practice",
    )


def _screw_parts(m: Model, screw: Screw, lift: Value, beam_height: Value, hub_height: Value) -> None:
    """Add the screw, run down until the press is closed, and the handle on it."""
    m.section("Screw")
    gap = m["handle_gap"]
    threaded = m.quantity("threaded_length", lift + beam_height + gap, "l_g", "mm")
    whole = m.quantity("screw_length", TIP_LENGTH + threaded + hub_height, "l_c", "mm", dimension=True)
    made(
        m,
        "screw",
        [
            Cylinder(screw.thread.core_diameter, TIP_LENGTH, at=(0, 0, -lift), axis="-z"),
            Cylinder(m["thread_mean_diameter"], threaded, at=(0, 0, -lift)),
            Cylinder(m["journal_diameter"], hub_height, at=(0, 0, beam_height + gap)),
        ],
        m["screw_steel"],
        blank=circle_area(screw.thread.diameter) * whole,
        extra_cost=threading_cost(m, threaded)
        + price(m, "keyway")
        + price(m, "heat_treatment.surface_hardened.batch"),
        designation="{thread} × {screw_length}, hardened tip R{tip_radius}, "
        "journal Ø{journal_diameter}, {screw_steel}",
    )
    handle_parts(m, beam_height + gap)


def _flattest_tip(m: Model, load: Value) -> Value:
    """Hold the tip to the flattest that is of use, and return that one's friction torque."""
    m.section("Tip")
    needed = hertz.point_contact_radius(m["load_at_full_hand_force"], m["tip_pressure_limit"], STEEL_MODULUS)
    flattest = m.quantity("flattest_tip_radius", _FLATTEST_TIP * needed, "R_max", "mm")
    m.require(
        "tip no flatter than it needs",
        m["tip_radius"],
        at_most=flattest,
        unit="mm",
        kind="practice",
        help="A flat tip bears on its edge when the platen tilts",
    )
    contact = hertz.point_contact_diameter(load, flattest, STEEL_MODULUS)
    drag = threads.pivot_torque(load, contact, m["tip_friction"])
    return m.quantity("greatest_tip_torque", drag, "M_t,max", "N*m")


def _tip(m: Model, screw: Screw) -> Value:
    """The screw's spherical end on its flat pad. Returns the whole torque that presses."""
    m.section("Tip")
    load, modulus = screw.load, STEEL_MODULUS
    allowed = m.setting(
        "tip_pressure_limit", "k_H", "MPa", 950, help="Hertz pressure on the hardened tip and pad"
    )
    friction = m.setting("tip_friction", "μ_t", default=0.1, most=0.5, help="Friction of the tip on its pad")
    least = m.quantity(
        "tip_radius_required", hertz.point_contact_radius(load, allowed, modulus), "R_min", "mm"
    )
    radius = m.choose("tip_radius", reaching(_TIP_RADII, greatest(m, _FLATTEST_TIP * least)), "R", "mm")
    pressure = m.quantity("tip_pressure", hertz.point_contact_pressure(load, radius, modulus), "σ_H", "MPa")
    m.require("tip contact", pressure, at_most=allowed, unit="MPa", strength=True)
    contact = m.quantity(
        "tip_contact_diameter", hertz.point_contact_diameter(load, radius, modulus), "d_0", "mm"
    )
    m.require(
        "contact within the tip", contact, at_most=screw.thread.core_diameter / 2, unit="mm", kind="practice"
    )
    drag = m.quantity("tip_friction_torque", threads.pivot_torque(load, contact, friction), "M_t", "N*m")
    torque = m.quantity("total_torque", screw.torque + drag, "M_c", "N*m")
    efficiency(m, screw, torque)
    return torque
