"""Bookbinder's screw press: a two-armed handle turns the screw in a nut that a beam holds on two columns."""

from __future__ import annotations

import numpy as np

from ...constraints import buckling, hertz, threads
from ...constraints.sections import circle_area
from ...engine.expr import Value
from ...engine.model import Model
from ...engine.solids import Cylinder
from ..assemblies.bronze_nut import nut_height
from ..assemblies.power_screw import (
    STEEL_MODULUS,
    Screw,
    buckling_safety,
    core_stress,
    efficiency,
    power_screw,
    screw_buckling,
    screw_steel,
    threading_cost,
)
from ..assemblies.press_beam import beam_part, cast_beam, hub_of_beam
from ..assemblies.press_frame import TIP_LENGTH, columns, frame_parts, plain_plates
from ..assemblies.press_handle import (
    handle_parts,
    keyed_handle,
    proof_factor,
    require_short_handle_fits,
)
from ..parts import made, price

_GUIDED, _UNGUIDED = 2**-0.5, 2.0  # buckling length over length: clamped and pinned, clamped and free
_OVERLOAD_BUCKLING_SAFETY = 1.5
_TIP_RADII = [40, 45, 50, 56, 63, 71, 80, 90, 100, 112, 125, 140, 160, 180, 200, 224, 250, 280, 315, 355, 400]
_TIP_RADII += [450, 500, 560, 630, 710, 800]
_FLATTEST_TIP = 1.25  # of the radius that the contact needs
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

    # The plates are most of the mass, so they come first. The handle is held to the load that they survive.
    proof_factor(m)
    span = plain_plates(m, load, (width, depth))
    screw = power_screw(m, load)
    fixity = _GUIDED if guided else _UNGUIDED
    _require_stout_thread(m, screw, fixity * (lift + TIP_LENGTH))
    require_short_handle_fits(m, screw, _flattest_tip(m, load))
    posts = columns(m, screw, span, lift, width)
    height = nut_height(m, screw, guidance="practice")
    beam_height = hub_of_beam(m, height)
    cast_beam(m, screw, height, beam_height, span)
    _screw_steel(m, screw, lift + height / 2 + TIP_LENGTH, fixity)
    torque = _tip(m, screw)
    core_stress(m, screw, torque, kind="practice")
    hub_height = keyed_handle(m, screw, torque)

    _screw_parts(m, screw, lift, beam_height, hub_height)
    beam_part(m, screw, posts.thread.diameter)
    frame_parts(m, screw, posts, lift, (width, depth), beam_height, guided)
    m.assume("Holes for bolts, set screws and dowels, and the keyways, are not taken off the masses.")


def _require_stout_thread(m: Model, screw: Screw, buckling_length: Value) -> None:
    """What buckling asks of the thread whatever its steel and nut, stated before they are chosen."""
    m.section("Screw")
    least = np.maximum(buckling_safety(m, 3.5), _OVERLOAD_BUCKLING_SAFETY * m["proof_factor"])
    elastic = buckling.euler_stress(4 * buckling_length / screw.thread.core_diameter, STEEL_MODULUS)
    m.require(
        "thread stout enough for the stroke", elastic / screw.compression, at_least=least, kind="practice"
    )


def _screw_steel(m: Model, screw: Screw, length: Value, fixity: float) -> None:
    """The screw's steel, and its core in compression over `length` between nut and platen."""
    steel = screw_steel(m)
    m.require(
        "tip can be hardened",
        np.where(steel.has("group", "structural"), 0, steel.tensile_strength),
        at_least=_LEAST_HARDENABLE,
        unit="MPa",
        kind="practice",
        help="It takes the carbon of C35 or more, which a structural steel does not promise",
    )
    length = m.quantity("screw_compressed_length", length, "l", "mm")
    safety = screw_buckling(m, screw, fixity * length, m["buckling_safety"])
    m.require(
        "screw buckling under the proof load",
        safety / m["proof_factor"],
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
    """Name the least radius of the tip, and return the friction torque of the flattest that is allowed."""
    m.section("Tip")
    allowed = m.setting(
        "tip_pressure_limit", "k_H", "MPa", 950, help="Hertz pressure on the hardened tip and pad"
    )
    friction = m.setting("tip_friction", "μ_t", default=0.1, most=0.5, help="Friction of the tip on its pad")
    least = m.quantity(
        "tip_radius_required", hertz.point_contact_radius(load, allowed, STEEL_MODULUS), "R_min", "mm"
    )
    contact = hertz.point_contact_diameter(load, _FLATTEST_TIP * least, STEEL_MODULUS)
    return m.quantity("greatest_tip_torque", threads.pivot_torque(load, contact, friction), "M_t,max", "N*m")


def _tip(m: Model, screw: Screw) -> Value:
    """The screw's spherical end on its flat pad. Returns the whole torque that presses."""
    m.section("Tip")
    load, modulus, least = screw.load, STEEL_MODULUS, m["tip_radius_required"]
    allowed, friction = m["tip_pressure_limit"], m["tip_friction"]
    radius = m.choose("tip_radius", _TIP_RADII, "R", "mm")
    m.require(
        "tip no flatter than it needs",
        radius,
        at_most=_FLATTEST_TIP * least,
        unit="mm",
        kind="practice",
        help="A flat tip bears on its edge when the platen tilts",
    )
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
