"""Bookbinder's screw press: a two-armed handle turns the screw in a nut that a beam holds on two columns."""

from __future__ import annotations

import numpy as np

from ...constraints import hertz, joints, pins, threads
from ...constraints.sections import circle_area
from ...constraints.stress import torsion_stress
from ...engine.expr import Value
from ...engine.model import Model
from ...engine.solids import Box, Cylinder
from ..assemblies.bronze_nut import bronze_nut, seated_nut
from ..assemblies.hand_lever import BAR_DIAMETERS, GRIP, hand_lever, lever_bending, lever_steel
from ..assemblies.power_screw import (
    Core,
    Screw,
    buckling_safety,
    core_stress,
    efficiency,
    power_screw,
    screw_core,
    threading_cost,
)
from ..assemblies.press_beam import beam_ledge, cast_beam
from ..assemblies.press_frame import TIP_LENGTH, columns, plates_and_columns, survives
from ..parts import bought, catalog, made, price

_GUIDED, _UNGUIDED = 2**-0.5, 2.0  # buckling length over length: clamped and pinned, clamped and free
_OVERLOAD_BUCKLING_SAFETY = 1.5
_TIP_RADII = [*range(40, 200, 20), *range(200, 501, 25), 600, 700, 800]
_HANDLE_GAP = 20  # mm above the beam, beyond one thread diameter
_HUB_STEEL = "E295"
_HUB_RIM = 4  # mm of hub above and below an arm
_KEY_END = 2
_MOST_KEY_LENGTH = 2  # journal diameters: a longer key bears only at one end
_ARMS = 2
_LEAST_SOCKET = 0.8  # arm diameters
_CAP_HEAD = 0.6  # journal diameters


def build(m: Model) -> None:
    """Two-column screw press."""
    load = m.duty("load", "Q", "kN", help="The pressing force")
    lift = m.duty("lift", "H", "mm", help="The platen's stroke")
    width = m.duty("platen_width", "b_p", "mm", 230, least=80, help="The platen's side between the columns")
    depth = m.duty("platen_depth", "l_p", "mm", 320, least=80, help="The platen's other side")
    guided = m.flag(
        "platen_guided", True, help="Forks on the platen run on the columns and steady the screw's end"
    )

    screw = power_screw(m, load, guidance="practice")
    m.section("Beam")
    beam_height = m.choose("beam_height", range(25, 201, 5), "h_b", "mm", "The height of the beam's hub")
    beam_ledge(m, screw, beam_height)
    m.section("Screw")
    length = m.quantity("screw_compressed_length", lift + screw.nut_height / 2 + TIP_LENGTH, "l", "mm")
    core = screw_core(m, screw, (_GUIDED if guided else _UNGUIDED) * length, buckling_safety(m, 3.5))
    torque = _tip(m, screw, core)
    m.section("Screw")
    stress = core_stress(m, screw, core, torque, kind="practice")
    gap = m.quantity(
        "handle_gap", screw.thread.diameter + _HANDLE_GAP, "h_g", "mm", "From beam to handle, closed"
    )
    hub_height = _handle(m, screw, core, torque, beam_height + gap)

    m.section("Screw")
    survives(m, "core", stress, core.steel, m["torque_ratio"])
    m.require(
        "screw buckling at full hand force",
        core.buckling_safety / m["overload_ratio"],
        at_least=_OVERLOAD_BUCKLING_SAFETY,
        kind="practice",
    )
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
        core.steel,
        blank=circle_area(screw.thread.diameter) * whole,
        extra_cost=threading_cost(m, threaded)
        + price(m, "keyway")
        + price(m, "heat_treatment.surface_hardened.batch"),
        designation="{thread} × {screw_length}, hardened tip R{tip_radius}, journal Ø{journal_diameter}, {screw_steel}",
    )

    posts = columns(m, screw, lift, width, gap)
    plates_and_columns(m, screw, posts, lift, (width, depth), beam_height, guided)
    nut = bronze_nut(m, screw, core)
    survives(m, "nut thread", nut.thread_bending, nut.bronze)
    seated_nut(m, screw, nut, 0, open_end="-z")
    cast_beam(m, screw, nut, posts, beam_height)
    m.assume("Holes for bolts, set screws and dowels, and the keyways, are not taken off the masses.")


def _tip(m: Model, screw: Screw, core: Core) -> Value:
    """The screw's spherical end on its flat pad. Returns the whole torque that presses."""
    m.section("Tip")
    allowed = m.setting(
        "tip_pressure_limit", "k_H", "MPa", 950, help="Hertz pressure on the hardened tip and pad"
    )
    friction = m.setting("tip_friction", "μ_t", default=0.1, most=0.5, help="Friction of the tip on its pad")
    load, modulus = screw.load, core.steel.elastic_modulus
    m.quantity("tip_radius_required", hertz.point_contact_radius(load, allowed, modulus), "R_min", "mm")
    radius = m.choose("tip_radius", _TIP_RADII, "R", "mm")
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


def _overload(m: Model, screw: Screw, torque: Value, hardest: Value) -> Value:
    """Name the load that the torque `hardest` makes. Returns that torque over the working `torque`."""
    ratio = m.quantity("torque_ratio", hardest / torque, "k_M")
    # The tip's contact widens with the load. Two steps come within 0.1 % of the root, from above.
    drag = m["tip_friction_torque"]
    estimate = m.quantity("overload_estimate", hardest / (screw.torque + drag * np.cbrt(ratio)), "k_Q′")
    overload = m.quantity("overload_ratio", hardest / (screw.torque + drag * np.cbrt(estimate)), "k_Q")
    m.quantity("load_at_full_hand_force", overload * screw.load, "Q_max", "kN")
    return ratio


def _handle(m: Model, screw: Screw, core: Core, torque: Value, bottom: Value) -> Value:
    """The handle's hub, keyed to the screw at the height `bottom`, and its arms. Returns the hub's height."""
    m.section("Handle")
    allowed = m.setting(
        "key_pressure_limit", "p_w", "MPa", 100, help="Allowable pressure on the key's flanks"
    )
    steel = catalog(m, "materials").record(_HUB_STEEL)
    with m.together():
        journal = m.choose("journal_diameter", [*range(8, 31), *range(32, 61, 2)], "d_j", "mm")
        key = m.choose("key", catalog(m, "keys"))
        length = m.choose("key_length", catalog(m, "key_lengths")["length"], "l_w", "mm")
    m.require(
        "journal within the core", journal, at_most=screw.thread.core_diameter, unit="mm", kind="practice"
    )
    # Journals are whole millimetres, and a key's range leaves out its lower end.
    m.require(
        "smallest journal for the key", journal, at_least=key.shaft_over + 0.5, unit="mm", kind="validity"
    )
    m.require("largest journal for the key", journal, at_most=key.shaft_up_to, unit="mm", kind="validity")
    m.require("shortest stock key", length, at_least=key.length_min, unit="mm", kind="validity")
    m.require("key length", length, at_most=_MOST_KEY_LENGTH * journal, unit="mm", kind="practice")
    flank = joints.key_flank_moment(journal, key.height / 2)
    least = joints.least_working_length(torque, flank, allowed)
    m.quantity(
        "key_length_required",
        m.quantity("key_working_length_required", least, "l_0", "mm") + key.width,
        "l_w,min",
        "mm",
    )
    pressure = m.quantity(
        "key_pressure", joints.flank_pressure(torque, flank, length - key.width), "p_wp", "MPa"
    )
    m.require("key pressure", pressure, at_most=allowed, unit="MPa", strength=True)
    twist = m.quantity(
        "journal_torsional_stress", torsion_stress(torque, journal - key.shaft_depth), "τ_j", "MPa"
    )
    m.require(
        "journal torsion",
        twist,
        at_most=core.steel.torsion_pulsating,
        unit="MPa",
        kind="practice",
        strength=True,
    )

    hub = m.choose("handle_hub_diameter", range(25, 121, 5), "d_h", "mm")
    depth = m.quantity("arm_socket_depth", np.floor((hub - journal) / 2 - key.hub_depth), "t_r", "mm")
    lever = hand_lever(m, torque, hub, arms=_ARMS, hand_force=150)
    ratio = _overload(m, screw, torque, _ARMS * lever.force * lever.radius)
    survives(m, "journal", np.sqrt(3) * twist, core.steel, ratio)
    crushing = steel["yield_strength"]
    m.require("key at full hand force", pressure * ratio, at_most=crushing, unit="MPa", kind="practice")
    bar = m.choose("lever_diameter", BAR_DIAMETERS, "d_r", "mm")
    m.require("arm's depth in the hub", depth, at_least=bar * _LEAST_SOCKET, unit="mm", kind="practice")
    socket = pins.socket_pressure(lever.force, lever.overhang, bar, np.maximum(depth, 1))
    socket = m.quantity("lever_socket_pressure", socket, "p_r", "MPa")
    arm_steel = lever_steel(m)
    weaker = np.minimum(arm_steel.pressure, steel["pressure"])
    m.require("lever socket", socket, at_most=weaker, unit="MPa", kind="practice", strength=True)
    lever_bending(m, lever, bar, arm_steel.bending)

    m.section("Handle")
    height = m.quantity(
        "handle_hub_height", np.maximum(length + 2 * _KEY_END, bar + 2 * _HUB_RIM), "h_h", "mm"
    )
    middle, root = bottom + height / 2, hub / 2 - depth
    sockets = [Cylinder(bar, depth, at=(x, 0, middle), axis="x", void=True) for x in (root, -hub / 2)]
    made(
        m,
        "handle hub",
        [Cylinder(hub, height, inner=journal, at=(0, 0, bottom)), *sockets],
        steel,
        extra_cost=price(m, "keyway"),
        designation=f"Ø{{handle_hub_diameter}} × {{handle_hub_height}}, {_HUB_STEEL}",
    )
    arm = m.quantity("lever_length", lever.overhang + depth + GRIP, "l_r", "mm", dimension=True)
    made(
        m,
        "handle arms",
        [Cylinder(bar, arm, at=(root, 0, middle), axis="x")],
        arm_steel,
        process="cut",
        designation="Ø{lever_diameter} × {lever_length}, pressed in, {lever_steel}",
        count=_ARMS,
        copies=[(-2 * root - arm, 0, 0)],
    )
    seat = (0, journal / 2 - key.shaft_depth + key.height / 2, middle)
    bought(
        m,
        "key",
        [Box((key.width, key.height, length), at=seat)],
        "key",
        row=key,
        designation="{key}x{key_length}",
    )
    top = bottom + height
    cap = [
        Cylinder(journal + 2 * _HUB_RIM, _KEY_END, at=(0, 0, top)),
        Cylinder(_CAP_HEAD * journal, _HUB_RIM, at=(0, 0, top + _KEY_END)),
    ]
    bought(m, "hub screw", cap, "fastener", designation="with washer, into the journal's end")
    return height
