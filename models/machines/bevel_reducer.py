"""A single-stage bevel reducer: an overhung pinion and a straddled wheel in a split housing.

The pitch apex is the origin, and the output shaft runs along z. Up is y, so the drawing is the plan in the
plane of the joint.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...constraints import bevel_geometry
from ...engine.expr import Value
from ...engine.inputs import number
from ...engine.model import Model
from ..assemblies.bevel_bodies import seated_wheel, wheel_body
from ..assemblies.bevel_input import Space, bevel_space, input_shaft, require_clear_neck, splash_oiling
from ..assemblies.bevel_pair import bevel_mesh, load_pair
from ..assemblies.bevel_steps import PairSteps
from ..assemblies.bevel_teeth import RATIO_RANGE, WIDEST_PITCH_ANGLE
from ..assemblies.drive_duty import DriveDuty, drive_duty
from ..assemblies.gear_shaft import Axis, Shaft, gear_shaft
from ..assemblies.housing import SUMP, Walls, cast_housing, heat_balance, housing_walls, oil_fill
from ..assemblies.shaft_layout import is_nil, weighted

_SUMP_DEPTHS = (SUMP, 40, 50, 60, 80, 100, 125, 160)
_RUNNING_CLEARANCE = 3.0
_WATTS = np.pi / 30_000  # of one N·mm at one rpm


@dataclass(frozen=True)
class _Plan:
    """The pinion's axis, which is (`sine`, 0, `cosine`), and the inner faces of the walls."""

    sine: float
    cosine: float
    x: tuple[Value, Value]
    z: tuple[Value, Value]


def build(m: Model) -> None:
    """A single-stage reducer with straight, skew or spiral bevel gears, at any shaft angle."""
    duty = drive_duty(m)
    shaft_angle = m.duty(
        "shaft_angle", "Σ", "deg", 90, least=10, most=170, help="Between the two gears' axes"
    )
    pair = bevel_mesh(m, _ratios(m, duty, shaft_angle), shaft_angle)
    pair.section("teeth")
    duty.require_ratio(m, pair.tooth_ratio)
    m.section("Losses")
    efficiency = m.quantity("efficiency", 1 - pair.lost_share, "η", "%")
    m.objective("loss", pair.lost_share, "%")
    torque = duty.input_torque(pair.tooth_ratio, efficiency)
    load_pair(
        pair,
        torque=torque,
        speed=duty.speed,
        life=duty.life,
        application_factor=duty.application_factor,
        shaft_angle=shaft_angle,
    )
    pinion, wheel = pair.pinion, pair.wheel
    output_torque = duty.torque_out(pair.tooth_ratio, efficiency)
    m.section("First estimates")
    needed = duty.application_factor * duty.input_torque(duty.ratio, efficiency) * duty.speed * _WATTS
    m.quantity("required_motor_power", needed, "P_N", "kW", help="At the ratio wanted, with K_A")

    walls = housing_walls(m, 0.0125 * (pinion.mean_diameter + wheel.mean_diameter) + 1)
    space = bevel_space(pair, walls)
    plan = _plan(m, pair, walls, space, number(shaft_angle))
    sump = m.choose("sump_depth", _SUMP_DEPTHS, "h_s", "mm", "From the wheel's tips down to the floor")
    inward = input_shaft(pair, duty, walls, space, Axis(along=(plan.sine, 0.0, plan.cosine)))
    outward = gear_shaft(
        m,
        "output",
        duty,
        walls,
        Axis(along="z"),
        [seated_wheel(pair)],
        inside=plan.z,
        torque=output_torque,
        speed=wheel.speed,
        end=1,
        room=space.wheel_room,
    )
    wheel_body(pair, outward, outward.axis)
    require_clear_neck(pair, walls, space, inward, outward, plan.sine, abs(plan.cosine))
    if plan.cosine:
        inward = _slanting_neck(m, pair, walls, space, plan, inward)
    floor = wheel.outer_tip_diameter / 2 + sump
    box = cast_housing(
        m, walls, x=plan.x, y=(-floor, space.wheel_room), z=plan.z, shafts=[inward, outward], up="y"
    )

    m.section("Oil and heat")
    power = m.quantity("input_power", pinion.torque * duty.speed * _WATTS, "P", "kW")
    least, level = splash_oiling(pair, power)
    volume = m.quantity(
        "oil_volume", box.floor_area * (sump + (wheel.outer_tip_diameter / 2 - level)), "V", "L"
    )
    m.require("oil quantity", least, at_most=volume, unit="L", kind="practice")
    oil_fill(m, volume, designation="{oil_volume} L of mineral ISO VG {oil_viscosity}")
    heat_balance(m, box, m.quantity("power_loss", pair.lost_share * power, "P_V", "W"))


def _ratios(m: Model, duty: DriveDuty, shaft_angle: Value) -> tuple[float, float]:
    """The tooth ratios that may serve, or a refusal if the method holds for none."""
    wanted, tolerance = number(duty.ratio), number(duty.ratio_tolerance)
    if wanted > RATIO_RANGE[1] * (1 + 1e-9):
        raise m.refuse(
            "ratio" if m["ratio"] is not None else "output_speed",
            f"a ratio of {wanted:.3g} is beyond one bevel stage, whose tooth counts and shifts are tabulated "
            f"up to {RATIO_RANGE[1]:g}. Use bevel-helical-drive or worm-reducer.",
        )
    least, angle = max(wanted * (1 - tolerance), RATIO_RANGE[0]), number(shaft_angle)
    cone = angle - bevel_geometry.pinion_pitch_angle(least, angle)
    if cone > WIDEST_PITCH_ANGLE:
        raise m.refuse(
            "shaft_angle",
            f"at a ratio of {wanted:.3g} the wheel's pitch angle would be {math.degrees(cone):.0f}°. "
            f"The method stops at {math.degrees(WIDEST_PITCH_ANGLE):.0f}°, short of a crown wheel. "
            "Give a smaller shaft angle or ratio.",
        )
    return least, wanted * (1 + tolerance)


def _plan(m: Model, pair: PairSteps, walls: Walls, space: Space, angle: float) -> _Plan:
    """The box holds the wheel, its hub, and the pinion's room from its toe to the neck."""
    m.section("Housing")
    sine, cosine = math.sin(angle), math.cos(angle)
    cosine = 0.0 if is_nil(cosine) else cosine
    toe, neck, room = pair.pinion.toe_position, space.neck, space.pinion_room
    foremost, hindmost = (toe, neck) if cosine > 0 else (neck, toe)
    front, back = weighted((cosine, foremost), (-sine, room)), weighted((cosine, hindmost), (sine, room))
    side = neck
    if cosine:
        front = np.minimum(front, pair.wheel.front_position - walls.gap)
        side = np.maximum(space.wheel_room, sine * neck + abs(cosine) * room)
    front = np.minimum(front, pair.wheel.mid_face_position - walls.gap - pair.hub_length / 2)
    front = m.quantity("front_wall", front, "z_1", "mm")
    back = m.quantity("back_wall", np.maximum(back, space.back), "z_2", "mm")
    return _Plan(sine, cosine, (-space.wheel_room, side), (front, back))


def _slanting_neck(
    m: Model, pair: PairSteps, walls: Walls, space: Space, plan: _Plan, inward: Shaft
) -> Shaft:
    """What a shaft angle other than 90° adds. Returns the input shaft with its whole neck."""
    slant = abs(plan.cosine)
    if plan.cosine < 0:
        nearest = plan.sine * pair.pinion.front_position - slant * pair.pinion.inner_tip_diameter / 2
        collar = m["output_collar_diameter"] / 2 + _RUNNING_CLEARANCE
        m.require("pinion clear of the output shaft", collar, at_most=nearest, unit="mm", kind="practice")
    face, radius = space.neck + m["input_boss_length"], inward.cover_diameter / 2
    end_wall = plan.z[1] if plan.cosine > 0 else -plan.z[0]
    beyond = np.maximum(
        plan.sine * face - slant * radius - plan.x[1], slant * face - plan.sine * radius - end_wall
    )
    m.require(
        "input cover outside the housing",
        beyond,
        at_least=walls.thickness + walls.flange,
        unit="mm",
        kind="practice",
        help="A slanting neck must be long enough to clear the wall and its flange",
    )
    # No wall stands square to a slanting neck, so the neck itself holds all of the inner bearing.
    mouth = inward.axis.bar(
        space.neck, walls.thickness, inward.cover_diameter, inward.bearing.outside_diameter
    )
    return replace(inward, bosses=[mouth, *inward.bosses])
