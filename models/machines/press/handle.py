"""A press's two-armed handle, keyed to the screw, and the overload that it lets an operator apply."""

from __future__ import annotations

import numpy as np

from sizewright.constraints import joints, pins
from sizewright.constraints.stress import torsion_stress, von_mises
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import Box, Cylinder

from ...elements.joints.keys_and_splines import standard_key
from ...elements.screws.hand_lever import (
    GRIP,
    Lever,
    hand_force,
    hand_lever,
    lever_bending,
    lever_diameter,
    lever_overhang,
    lever_steel,
)
from ...elements.screws.power_screw import Screw, thickest_lever
from ...parts import bought, catalog, made, price
from ...retired import retire_options
from ...series import reaching

_HUB_STEEL = "E295"
_HUB_RIM = 4  # mm of hub above and below an arm
_KEY_END = 2
_MOST_KEY_LENGTH = 2  # journal diameters: a longer key bears only at one end
_ARMS, _HAND_FORCE = 2, 150
_SHORTEST_HANDLE = 115  # mm: a hand beside the smallest hub
_PROOF_FACTORS = [1, 1.1, 1.25, 1.4, 1.6, 1.8, 2, 2.25, 2.5, 2.8, 3.15, 3.55, 4, 4.5, 5, 6.3, 8, 10, 12.5, 16]
_JOURNALS = [*range(8, 31), *range(32, 61, 2)]
_LEAST_SOCKET = 0.8  # arm diameters
_CAP_HEAD = 0.6  # journal diameters


def survives(m: Model, name: str, stress: Value, material: Row, ratio: Value = None) -> None:
    """Check that a part with this working `stress` does not yield when both hands pull their hardest.

    The stress then grows by `ratio`, which is that of the proof load unless stated.
    """
    m.require(
        f"{name} under the proof load" if ratio is None else f"{name} at full hand force",
        stress * (m["proof_ratio"] if ratio is None else ratio),
        at_most=material.yield_strength,
        unit="MPa",
        kind="practice",
        help="Nothing stops the operator at the rated load, so nothing may yield beyond it",
    )


def _overload(screw: Screw, drag: Value, hardest: Value) -> Value:
    """The load that the torque `hardest` makes, over the rated load, under which the tip takes `drag`."""
    # The tip's contact widens with the load. From a tip without friction, four steps come within 0.01 %
    # above the root, and give the same force whatever the rated load.
    ratio = hardest / screw.torque
    for _ in range(4):
        ratio = hardest / (screw.torque + drag * np.cbrt(ratio))
    return ratio


def handle_radius(m: Model, screw: Screw, torque: Value) -> Lever:
    """Choose the handle's radius, and name the load that it can make, which the press must survive."""
    lever = hand_lever(m, torque, hand_force(m, _HAND_FORCE), arms=_ARMS)
    m.section("Overload")
    hardest = m.quantity("full_hand_torque", _ARMS * lever.force * lever.radius, "M_max", "N*m")
    m.quantity("torque_ratio", hardest / torque, "k_M")
    overload = m.quantity("overload_ratio", _overload(screw, m["tip_friction_torque"], hardest), "k_Q")
    m.quantity("load_at_full_hand_force", overload * screw.load, "Q_max", "kN")
    stated = m.choose(
        "proof_factor", _PROOF_FACTORS, "k_p", help="A multiple of the load to survive, beyond the handle's"
    )
    # More than the handle asks is never lighter or cheaper.
    retire_options(m, "proof_factor", [1], lossless=True)
    m.quantity("proof_ratio", np.maximum(stated, overload), "k_P", help="The proof load over the load")
    return lever


def advise_on_proof_factor(m: Model, screw: Screw, drag: Value) -> None:
    """Say where a stated proof factor is less than the handle makes. `drag` is the tip's, at most."""
    m.section("Overload")
    least = m.quantity("least_hand_torque", _ARMS * m["hand_force"] * _SHORTEST_HANDLE, "M_min", "N*m")
    for name, ratio in (("shortest handle", _overload(screw, drag, least)), ("handle", m["overload_ratio"])):
        m.require(
            f"{name} within the proof load",
            ratio,
            at_most=m["proof_factor"],
            kind="practice",
            when=m["proof_factor"] > 1,
            advice=True,
            help="Otherwise the press is rated for what its handle makes, and not for the stated factor",
        )


def keyed_handle(m: Model, screw: Screw, torque: Value, lever: Lever) -> Value:
    """Choose the screw's journal, the key, the hub and the arms. Returns the hub's height."""
    m.section("Handle")
    allowed = m.setting(
        "key_pressure_limit", "p_w", "MPa", 100, help="Allowable pressure on the key's flanks"
    )
    steel = catalog(m, "materials").record(_HUB_STEEL)
    # Journal and hub are offered well beyond what the thickest arm could ask of them.
    thickest = thickest_lever(m, torque)
    journal = m.choose("journal_diameter", reaching(_JOURNALS, 1.5 * thickest), "d_j", "mm")
    m.require(
        "journal within the core", journal, at_most=screw.thread.core_diameter, unit="mm", kind="practice"
    )
    standard = standard_key(m, journal)

    def key(column: str, symbol: str) -> Value:
        return m.quantity(
            f"key_{column}", standard(column), symbol, "mm", "Of the standard key for the journal"
        )

    width, key_height = key("width", "b_w"), key("height", "h_w")
    twist = m.quantity(
        "journal_torsional_stress", torsion_stress(torque, journal - key("shaft_depth", "t_1")), "τ_j", "MPa"
    )
    m.require(
        "journal torsion",
        twist,
        at_most=m["screw_steel"].torsion_pulsating,
        unit="MPa",
        kind="practice",
        strength=True,
    )
    length = m.choose("key_length", catalog(m, "key_lengths")["length"], "l_w", "mm")
    m.require("shortest stock key", length, at_least=key("length_min", "l_w0"), unit="mm", kind="validity")
    m.require("key length", length, at_most=_MOST_KEY_LENGTH * journal, unit="mm", kind="practice")
    flank = joints.key_flank_moment(journal, key_height / 2)
    least = joints.least_working_length(torque, flank, allowed)
    least = m.quantity("key_working_length_required", least, "l_0", "mm")
    m.quantity("key_length_required", least + width, "l_w,min", "mm")
    pressure = m.quantity("key_pressure", joints.flank_pressure(torque, flank, length - width), "p_wp", "MPa")
    m.require("key pressure", pressure, at_most=allowed, unit="MPa", strength=True)

    hub = m.choose("handle_hub_diameter", reaching(range(25, 121, 5), 4 * thickest), "d_h", "mm")
    depth = m.quantity(
        "arm_socket_depth", np.floor((hub - journal) / 2 - key("hub_depth", "t_2")), "t_r", "mm"
    )
    overhang, ratio = lever_overhang(m, lever, hub), m["torque_ratio"]
    pressed = screw.compression * m["overload_ratio"]
    survives(m, "core", von_mises(pressed, m["core_torsional_stress"] * ratio), m["screw_steel"], 1)
    survives(m, "journal", np.sqrt(3) * twist, m["screw_steel"], ratio)
    crushing = steel["yield_strength"]
    m.require("key at full hand force", pressure * ratio, at_most=crushing, unit="MPa", kind="practice")
    bar = lever_diameter(m, lever)
    m.require("arm's depth in the hub", depth, at_least=bar * _LEAST_SOCKET, unit="mm", kind="practice")
    socket = pins.socket_pressure(lever.force, overhang, bar, np.maximum(depth, 1))
    socket = m.quantity("lever_socket_pressure", socket, "p_r", "MPa")
    arm_steel = lever_steel(m, bar)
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
    journal, length = m["journal_diameter"], m["key_length"]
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
    seat = (0, journal / 2 - m["key_shaft_depth"] + m["key_height"] / 2, middle)
    bought(
        m,
        "key",
        [Box((m["key_width"], m["key_height"], length), at=seat)],
        "key",
        designation="{key_width}x{key_height}x{key_length}",
    )
    top = bottom + height
    cap = [
        Cylinder(journal + 2 * _HUB_RIM, _KEY_END, at=(0, 0, top)),
        Cylinder(_CAP_HEAD * journal, _HUB_RIM, at=(0, 0, top + _KEY_END)),
    ]
    bought(m, "hub screw", cap, "fastener", designation="with washer, into the journal's end")
