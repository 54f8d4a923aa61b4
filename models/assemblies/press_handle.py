"""A press's two-armed handle, keyed to the screw, and the overload that it lets an operator apply."""

from __future__ import annotations

import numpy as np

from ...constraints import joints, pins
from ...constraints.stress import torsion_stress
from ...engine.choices import Row
from ...engine.expr import Value
from ...engine.model import Model
from ...engine.solids import Box, Cylinder
from ..parts import bought, catalog, made, price
from .hand_lever import BAR_DIAMETERS, GRIP, Lever, hand_lever, lever_bending, lever_overhang, lever_steel
from .power_screw import Screw

_HUB_STEEL = "E295"
_HUB_RIM = 4  # mm of hub above and below an arm
_KEY_END = 2
_MOST_KEY_LENGTH = 2  # journal diameters: a longer key bears only at one end
_ARMS = 2
_LEAST_SOCKET = 0.8  # arm diameters
_CAP_HEAD = 0.6  # journal diameters


def survives(m: Model, name: str, stress: Value, material: Row, ratio: Value = None) -> None:
    """Check that a part with this working `stress` does not yield when both hands pull their hardest.

    The stress then grows by `ratio`, which is that of the load unless stated.
    """
    m.require(
        f"{name} at full hand force",
        stress * (m["overload_ratio"] if ratio is None else ratio),
        at_most=material.yield_strength,
        unit="MPa",
        kind="practice",
        help="Nothing stops the operator at the rated load, so nothing may yield beyond it",
    )


def handle_radius(m: Model, screw: Screw, torque: Value) -> Lever:
    """Choose the radius of the handle that gives `torque`, and name the load that its hardest pull makes."""
    lever = hand_lever(m, torque, arms=_ARMS, hand_force=150)
    hardest = m.quantity("full_hand_torque", _ARMS * lever.force * lever.radius, "M_max", "N*m")
    ratio = m.quantity("torque_ratio", hardest / torque, "k_M")
    # The tip's contact widens with the load. Two steps come within 0.1 % of the root, from above.
    drag = m["tip_friction_torque"]
    estimate = m.quantity("overload_estimate", hardest / (screw.torque + drag * np.cbrt(ratio)), "k_Q′")
    overload = m.quantity("overload_ratio", hardest / (screw.torque + drag * np.cbrt(estimate)), "k_Q")
    m.quantity("load_at_full_hand_force", overload * screw.load, "Q_max", "kN")
    return lever


def keyed_handle(m: Model, screw: Screw, lever: Lever, torque: Value) -> Value:
    """Choose the screw's journal, the key, the hub and the arms. Returns the hub's height."""
    m.section("Handle")
    allowed = m.setting(
        "key_pressure_limit", "p_w", "MPa", 100, help="Allowable pressure on the key's flanks"
    )
    steel = catalog(m, "materials").record(_HUB_STEEL)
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
    least = m.quantity("key_working_length_required", least, "l_0", "mm")
    m.quantity("key_length_required", least + key.width, "l_w,min", "mm")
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
        at_most=m["screw_steel"].torsion_pulsating,
        unit="MPa",
        kind="practice",
        strength=True,
    )

    hub = m.choose("handle_hub_diameter", range(25, 121, 5), "d_h", "mm")
    depth = m.quantity("arm_socket_depth", np.floor((hub - journal) / 2 - key.hub_depth), "t_r", "mm")
    overhang, ratio = lever_overhang(m, lever, hub), m["torque_ratio"]
    survives(m, "journal", np.sqrt(3) * twist, m["screw_steel"], ratio)
    crushing = steel["yield_strength"]
    m.require("key at full hand force", pressure * ratio, at_most=crushing, unit="MPa", kind="practice")
    bar = m.choose("lever_diameter", BAR_DIAMETERS, "d_r", "mm")
    m.require("arm's depth in the hub", depth, at_least=bar * _LEAST_SOCKET, unit="mm", kind="practice")
    socket = pins.socket_pressure(lever.force, overhang, bar, np.maximum(depth, 1))
    socket = m.quantity("lever_socket_pressure", socket, "p_r", "MPa")
    arm_steel = lever_steel(m)
    weaker = np.minimum(arm_steel.pressure, steel["pressure"])
    m.require("lever socket", socket, at_most=weaker, unit="MPa", kind="practice", strength=True)
    lever_bending(m, lever, bar, arm_steel.bending)

    m.section("Handle")
    height = m.quantity(
        "handle_hub_height", np.maximum(length + 2 * _KEY_END, bar + 2 * _HUB_RIM), "h_h", "mm"
    )
    return height


def handle_parts(m: Model, bottom: Value) -> None:
    """Add the handle, with its hub on the height `bottom`."""
    m.section("Handle")
    journal, key, length = m["journal_diameter"], m["key"], m["key_length"]
    hub, height, depth = m["handle_hub_diameter"], m["handle_hub_height"], m["arm_socket_depth"]
    bar = m["lever_diameter"]
    middle, root = bottom + height / 2, hub / 2 - depth
    sockets = [Cylinder(bar, depth, at=(x, 0, middle), axis="x") for x in (root, -hub / 2)]
    made(
        m,
        "handle hub",
        [Cylinder(hub, height, inner=journal, at=(0, 0, bottom), less=sockets)],
        _HUB_STEEL,
        extra_cost=price(m, "keyway"),
        designation=f"Ø{{handle_hub_diameter}} × {{handle_hub_height}}, {_HUB_STEEL}",
    )
    arm = m.quantity("lever_length", m["lever_free_length"] + depth + GRIP, "l_r", "mm", dimension=True)
    made(
        m,
        "handle arms",
        [Cylinder(bar, arm, at=(root, 0, middle), axis="x")],
        m["lever_steel"],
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
