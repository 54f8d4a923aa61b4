"""Screw jack whose screw is turned by a lever, in a fixed nut, under a swivelling crown."""

from __future__ import annotations

import numpy as np

from sizewright.constraints import pins
from sizewright.constraints.sections import circle_area, torsion_modulus
from sizewright.constraints.stress import bending_stress, von_mises
from sizewright.engine.modelling.expr import Value, round_up
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import Cone, Cylinder, Solid

from ...elements.screws.bronze_nut import bronze_nut, nut_height, seated_nut
from ...elements.screws.hand_lever import (
    GRIP,
    hand_force,
    hand_lever,
    lever_bending,
    lever_diameter,
    lever_overhang,
    lever_steel,
)
from ...elements.screws.power_screw import Screw, efficiency, jack_screw, retaining_screws, threading_cost
from ...parts import bought, made
from ...series import endless, greatest, reaching
from .tube_stand import Housing, floor_thickness, tube_stand

_LEAST_HEAD, _MOST_HEAD = 1.1, 1.2  # thread diameters
_LIGAMENT = 4  # mm of steel on every side of the lever's hole and the ball's seat
_BALL_PRESSURE = 150  # MPa on the ball's projected area, in seats that it has bedded into
_BALLS = endless([6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 30, 35, 40, 45, 50, 60, 70, 80])
_CROWN_STEEL = "C45"
_CROWN_DIAMETER, _CROWN_PAD = 1.6, 0.25  # thread diameters
_SKIRT_DEPTH, _SKIRT_WALL = 10, 4
_GAP = 1
_OCTAGON_SIDE = 2**0.5 - 1


def build(m: Model) -> None:
    """Screw jack driven by its screw."""
    screw, lift, crown_height, free_length = jack_screw(m, range(30, 161, 5))
    efficiency(m, screw, screw.torque)
    _head_and_lever(m, screw, lift, crown_height)
    height = nut_height(m, screw)
    _screw_parts(m, screw, lift, height)
    nut = bronze_nut(m, screw, height)
    seated_nut(m, screw, nut, 0)
    housing = Housing(nut.diameter, height, height, (nut.diameter + screw.seat_bore) / 2)
    tube_stand(m, screw, housing, lift, free_length)


def _head_and_lever(m: Model, screw: Screw, lift: Value, crown_height: Value) -> None:
    """Size the screw's head, which has the lever through it and the crown's ball on top."""
    m.section("Head and crown")
    thread = screw.thread
    ball = round_up(np.sqrt(4 * screw.load / (np.pi * _BALL_PRESSURE)), _BALLS)
    ball = m.quantity("ball_diameter", ball, "d_b", "mm")
    pad = m.quantity("crown_pad", np.ceil(ball / 2 + _CROWN_PAD * thread.diameter), "t_k", "mm")
    height = m.quantity("head_height", crown_height - pad - _GAP, "h_h", "mm")
    heads = reaching(range(10, 145), greatest(m, _MOST_HEAD * thread.diameter))
    head = m.choose("head_diameter", heads, "d_h", "mm")
    m.require("smallest head", head, at_least=_LEAST_HEAD * thread.diameter, unit="mm")
    m.require("largest head", head, at_most=_MOST_HEAD * thread.diameter, unit="mm")
    m.require("head takes the ball", head, at_least=ball + 2 * _LIGAMENT, unit="mm", kind="practice")
    m.assume(
        "The ball's friction is neglected. Allow some 5 to 10 % more hand force for it, and keep it greased."
    )

    lever = hand_lever(m, screw.torque, hand_force(m))
    lever_overhang(m, lever, head)
    side = bending_stress(lever.needed * (lift + crown_height / 2), thread.core_diameter)
    side = m.quantity("core_bending_stress", side, "σ_g", "MPa", "From the push of the one hand")
    pushed = von_mises(screw.compression + side, m["core_torsional_stress"])
    pushed = m.quantity("core_stress_with_side_push", pushed, "σ_zg", "MPa")
    allowed = m["screw_steel"].tension_pulsating
    m.require(
        "core with the hand's push", pushed, at_most=allowed, unit="MPa", kind="practice", strength=True
    )

    bar = lever_diameter(m, lever)
    m.require("head beside the lever", head, at_least=bar + 2 * _LIGAMENT, unit="mm", kind="practice")
    least = bar + 2 * _LIGAMENT + np.maximum(_SKIRT_DEPTH, ball / 2)
    m.require("head holds lever and crown", height, at_least=least, unit="mm", kind="practice")
    # The floors keep a hole too large for its head from turning the stresses negative.
    area = m.quantity("head_net_area", np.maximum(circle_area(head) - head * bar, 1), "A_h", "mm^2")
    modulus = np.maximum(torsion_modulus(head) - bar * head**2 / 6, 1)
    modulus = m.quantity("head_net_modulus", modulus, "W_h", "mm^3")
    net = m.quantity("head_stress", von_mises(screw.load / area, screw.torque / modulus), "σ_h", "MPa")
    m.require("head at the lever's hole", net, at_most=allowed, unit="MPa", kind="practice", strength=True)
    steel = lever_steel(m, bar)
    lever_bending(m, lever, bar, steel.bending_pulsating)
    socket = m.quantity(
        "lever_socket_pressure", pins.cross_hole_pressure(screw.torque, head, bar), "p_r", "MPa"
    )
    weaker = np.minimum(m["screw_steel"].pressure_pulsating, steel.pressure_pulsating)
    m.require("lever socket", socket, at_most=weaker, unit="MPa", strength=True)


def _screw_parts(m: Model, screw: Screw, lift: Value, nut_top: Value) -> None:
    """Add the lowered screw and all that it carries."""
    m.section("Screw")
    head, height, bar, ball = m["head_diameter"], m["head_height"], m["lever_diameter"], m["ball_diameter"]
    threaded = m.quantity("threaded_length", lift + nut_top + floor_thickness(m, screw), "l_g", "mm")
    length = m.quantity("screw_length", threaded + height, "l_c", "mm", dimension=True)
    top = nut_top + height
    hole = (-head / 2, 0, nut_top + _LIGAMENT + bar / 2)
    made(
        m,
        "screw",
        [
            Cylinder(m["thread_mean_diameter"], threaded, at=(0, 0, nut_top), axis="-z"),
            Cylinder(
                head,
                height,
                at=(0, 0, nut_top),
                less=[
                    Cylinder(bar, head, at=hole, axis="x"),
                    *_half_ball(ball, top + _GAP / 2, -1, _GAP / 2),
                ],
            ),
        ],
        m["screw_steel"],
        blank=circle_area(head) * length,
        extra_cost=threading_cost(m, threaded),
        designation="{thread} × {screw_length}, head Ø{head_diameter} × {head_height}, {screw_steel}",
    )
    m.section("Lever")
    bar_length = m.quantity("lever_length", m["lever_radius"] + head / 2 + GRIP, "l_r", "mm", dimension=True)
    made(
        m,
        "lever",
        [Cylinder(bar, bar_length, at=hole, axis="x")],
        m["lever_steel"],
        process="cut",
        designation="Ø{lever_diameter} × {lever_length}, {lever_steel}",
    )
    _crown(m, screw.thread.diameter, head, ball, m["crown_pad"], top)


def _half_ball(ball: Value, centre: Value, side: int, flat: float = 0) -> list[Solid]:
    """The upper (+1) or lower (-1) half of a ball as an octagon in section, less a slice `flat` thick."""
    axis, belt = "z" if side > 0 else "-z", _OCTAGON_SIDE * ball / 2
    return [
        Cylinder(ball, belt - flat, at=(0, 0, centre + side * flat), axis=axis),
        Cone(ball, 2 * belt, ball / 2 - belt, at=(0, 0, centre + side * belt), axis=axis),
    ]


def _crown(m: Model, thread: Value, head: Value, ball: Value, pad: Value, head_top: Value) -> None:
    m.section("Head and crown")
    bore = head + _GAP
    outside = np.maximum(np.ceil(_CROWN_DIAMETER * thread), bore + 2 * _SKIRT_WALL)
    outside = m.quantity("crown_diameter", outside, "D_k", "mm", dimension=True)
    underside, centre = (0, 0, head_top + _GAP), head_top + _GAP / 2
    made(
        m,
        "crown",
        [
            Cylinder(outside, pad, at=underside, less=_half_ball(ball, centre, 1, _GAP / 2)),
            Cylinder(outside, _SKIRT_DEPTH + _GAP, inner=bore, at=underside, axis="-z"),
        ],
        _CROWN_STEEL,
        blank=circle_area(outside) * (pad + _SKIRT_DEPTH + _GAP),
        designation=f"Ø{{crown_diameter}}, pad {{crown_pad}} thick, {_CROWN_STEEL}",
    )
    bought(
        m,
        "ball",
        [*_half_ball(ball, centre, 1), *_half_ball(ball, centre, -1)],
        "pin",
        designation="Ø{ball_diameter}, hardened",
    )
    retaining_screws(m, "crown screws", head / 2, head_top - _SKIRT_DEPTH / 2, (outside - head) / 2)
