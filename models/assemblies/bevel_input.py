"""The input side of a bevel drive: the pinion on its overhung shaft, and the room that the pair takes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...constraints import lubrication
from ...engine.expr import Value
from .bevel_bodies import choose_hub, cut_pinion, outline, pinion_body
from .bevel_steps import PairSteps
from .drive_duty import DriveDuty
from .gear_shaft import Axis, Shaft
from .housing import Walls
from .overhung_shaft import overhung_shaft
from .shaft_layout import weighted


@dataclass(frozen=True)
class Space:
    """Distances from the pitch apex, and the free radii round the two axes.

    `neck` is along the pinion's axis, to the mouth of its neck. `back` is along the wheel's, to the
    nearest that a wall may stand behind it.
    """

    neck: Value
    back: Value
    pinion_room: Value
    wheel_room: Value


def bevel_space(pair: PairSteps, walls: Walls) -> Space:
    """Shape the gears, choose the wheel's hub, and find the room that they need."""
    outline(pair)
    pinion, wheel = pair.pinion, pair.wheel
    hub = choose_hub(pair)
    back = np.maximum(wheel.back_position, wheel.mid_face_position + hub / 2) + walls.gap
    return Space(
        pair("neck_position", pinion.back_position + walls.gap, "s_n", "mm", help="From the pitch apex"),
        wheel("back_room", back, "s_r", "mm"),
        pinion("room", pinion.outer_tip_diameter / 2 + walls.gap, "r", "mm"),
        wheel("room", wheel.outer_tip_diameter / 2 + walls.gap, "r", "mm"),
    )


def input_shaft(pair: PairSteps, duty: DriveDuty, walls: Walls, space: Space, axis: Axis) -> Shaft:
    """Add the pinion and its shaft. `axis` starts at the pitch apex."""
    m, pinion = pair.m, pair.pinion
    shaft = overhung_shaft(
        m,
        "input",
        duty,
        walls,
        axis,
        cut_pinion(pair),
        wall=space.neck,
        torque=pinion.torque,
        speed=duty.speed,
        steel=pinion.material,
        room=space.pinion_room,
    )
    pinion_body(pair, shaft)
    m.assume(
        "Shims behind the pinion's inner bearing and under the covers of the wheel's shaft set the contact "
        "pattern. A gutter in the joint leads splashed oil to the bearings in the neck."
    )
    return shaft


def require_clear_neck(
    pair: PairSteps,
    walls: Walls,
    space: Space,
    inward: Shaft,
    crossing: Shaft,
    sine: float = 1,
    slant: float = 0,
) -> None:
    """Keep the neck off the bosses of the wheel's shaft. `sine` and `slant` are sin Σ and |cos Σ|."""
    pair.m.section("Housing")
    beside = weighted((sine, space.neck + walls.thickness), (-slant, inward.cover_diameter / 2))
    name = f"neck clear of the {crossing.name} bearings"
    pair.m.require(name, crossing.cover_diameter / 2, at_most=beside, unit="mm", kind="practice")


def splash_oiling(pair: PairSteps, power: Value) -> tuple[Value, Value]:
    """The least oil that the stage needs, and how far below the axes its surface may lie."""
    pair.m.section("Oil and heat")
    velocity = pair.mean_pitch_line_speed
    pair.require("splash oiling", velocity, at_most=lubrication.SPLASH_SPEED, unit="m/s", kind="practice")
    least = lubrication.oil_volume(power, pair.pinion.teeth, pair.spiral_angle, velocity)
    level = pair.wheel.inner_root_diameter / 2
    return (
        pair("least_oil_volume", least, "V_min", "L"),
        pair(
            "oil_level",
            level,
            "h_o",
            "mm",
            help="Below the axes: the oil covers the whole of the lowest tooth",
        ),
    )
