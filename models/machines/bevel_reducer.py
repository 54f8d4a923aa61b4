"""A single-stage bevel reducer: an overhung pinion and a straddled wheel in a split housing.

The pitch apex is the origin, and the output shaft runs along z. Up is y, so the drawing is the plan in the
plane of the joint.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...constraints import bevel_geometry, lubrication
from ...engine.expr import Value
from ...engine.inputs import number
from ...engine.model import Model
from ..assemblies.bevel_bodies import choose_hub, cut_pinion, outline, pinion_body, seated_wheel, wheel_body
from ..assemblies.bevel_pair import bevel_mesh, load_pair
from ..assemblies.bevel_steps import PairSteps
from ..assemblies.bevel_teeth import RATIO_RANGE, WIDEST_PITCH_ANGLE
from ..assemblies.drive_duty import DriveDuty, drive_duty
from ..assemblies.gear_shaft import Axis, Shaft, gear_shaft
from ..assemblies.housing import SUMP, Walls, cast_housing, heat_balance, housing_walls, oil_fill
from ..assemblies.overhung_shaft import overhung_shaft
from ..assemblies.shaft_layout import is_nil, weighted
from ..assemblies.shaft_seat import SHOULDER

_SUMP_DEPTHS = (SUMP, 40, 50, 60, 80, 100, 125, 160)
_RUNNING_CLEARANCE = 3.0
_WATTS = np.pi / 30_000  # of one N·mm at one rpm


@dataclass(frozen=True)
class _Plan:
    """Where the walls stand. The pinion's axis is (`sine`, 0, `cosine`), and meets its wall at `neck`.

    `wheel_room` and `pinion_room` are the free radii round the two axes.
    """

    sine: float
    cosine: float
    neck: Value
    wheel_room: Value
    pinion_room: Value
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

    outline(pair)
    walls = housing_walls(m, 0.0125 * (pinion.mean_diameter + wheel.mean_diameter) + 1)
    neck = m.quantity(
        "neck_position", pinion.back_position + walls.gap, "s_n", "mm", help="From the pitch apex"
    )
    pinion_room = m.quantity("pinion_room", pinion.outer_tip_diameter / 2 + walls.gap, "r_1", "mm")
    hub = choose_hub(pair)
    sump = m.choose("sump_depth", _SUMP_DEPTHS, "h_s", "mm", "From the wheel's tips down to the floor")
    plan = _plan(m, pair, walls, number(shaft_angle), hub, neck, pinion_room)

    pinion_shaft = overhung_shaft(
        m,
        "input",
        duty,
        walls,
        Axis(along=(plan.sine, 0.0, plan.cosine)),
        cut_pinion(pair),
        wall=neck,
        torque=pinion.torque,
        speed=duty.speed,
        steel=pinion.material,
        room=pinion_room,
    )
    pinion_body(pair, pinion_shaft)
    wheel_shaft = gear_shaft(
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
        room=plan.wheel_room,
    )
    wheel_body(pair, wheel_shaft)
    pinion_shaft = _fit_together(m, pair, walls, plan, pinion_shaft, wheel_shaft)
    box = cast_housing(
        m,
        walls,
        x=plan.x,
        y=(-(wheel.outer_tip_diameter / 2 + sump), plan.wheel_room),
        z=plan.z,
        shafts=[pinion_shaft, wheel_shaft],
        up="y",
    )
    m.section("Oil and heat")
    power = m.quantity("input_power", pinion.torque * duty.speed * _WATTS, "P", "kW")
    _oil(m, pair, power, box.floor_area, sump)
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


def _plan(
    m: Model, pair: PairSteps, walls: Walls, angle: float, hub: Value, neck: Value, room: Value
) -> _Plan:
    m.section("Housing")
    wheel, sine, cosine = pair.wheel, math.sin(angle), math.cos(angle)
    cosine = 0.0 if is_nil(cosine) else cosine
    wheel_room = m.quantity("wheel_room", wheel.outer_tip_diameter / 2 + walls.gap, "r_2", "mm")
    # The box holds the wheel, its hub, and a cylinder of radius `room` from the pinion's toe to the neck.
    toe = pair.pinion.toe_position
    foremost, hindmost = (toe, neck) if cosine > 0 else (neck, toe)
    front, back = weighted((cosine, foremost), (-sine, room)), weighted((cosine, hindmost), (sine, room))
    back = np.maximum(back, wheel.back_position + walls.gap)
    side = neck
    if cosine:
        tip = bevel_geometry.apex_distance(pair.inner_cone_distance, wheel.inner_addendum, wheel.pitch_angle)
        front = np.minimum(front, tip - walls.gap)
        side = np.maximum(wheel_room, sine * neck + abs(cosine) * room)
    front = np.minimum(front, wheel.mid_face_position - walls.gap - hub / 2)
    back = np.maximum(back, wheel.mid_face_position + walls.gap + hub / 2)
    z = m.quantity("front_wall", front, "z_1", "mm"), m.quantity("back_wall", back, "z_2", "mm")
    return _Plan(sine, cosine, neck, wheel_room, room, (-wheel_room, side), z)


def _fit_together(
    m: Model, pair: PairSteps, walls: Walls, plan: _Plan, inward: Shaft, outward: Shaft
) -> Shaft:
    """Keep the pinion and its neck clear of the output shaft. Returns the input shaft with its whole neck."""
    m.section("Housing")
    m.assume(
        "Shims behind the pinion's inner bearing and under the output covers set the contact pattern. "
        "A gutter in the joint leads splashed oil to the bearings in the neck."
    )
    fits = {"unit": "mm", "kind": "practice"}
    slant = abs(plan.cosine)
    beside = weighted((plan.sine, plan.neck + walls.thickness), (-slant, inward.cover_diameter / 2))
    m.require("neck clear of the output bearings", outward.cover_diameter / 2, at_most=beside, **fits)
    if not slant:
        return inward
    if plan.cosine < 0:
        pinion = pair.pinion
        toe = bevel_geometry.apex_distance(
            pair.inner_cone_distance, pinion.inner_addendum, pinion.pitch_angle
        )
        nearest = plan.sine * toe - slant * pinion.inner_tip_diameter / 2
        collar = (outward.bore + SHOULDER) / 2 + _RUNNING_CLEARANCE
        m.require("pinion clear of the output shaft", collar, at_most=nearest, **fits)
    face, radius = plan.neck + m["input_boss_length"], inward.cover_diameter / 2
    end_wall = plan.z[1] if plan.cosine > 0 else -plan.z[0]
    beyond = np.maximum(
        plan.sine * face - slant * radius - plan.x[1], slant * face - plan.sine * radius - end_wall
    )
    m.require(
        "input cover outside the housing",
        beyond,
        at_least=walls.thickness + walls.flange,
        help="A slanting neck must be long enough to clear the wall and its flange",
        **fits,
    )
    # No wall stands square to a slanting neck, so the neck itself holds all of the inner bearing.
    mouth = inward.axis.bar(plan.neck, walls.thickness, inward.cover_diameter)
    return replace(inward, bosses=[mouth, *inward.bosses])


def _oil(m: Model, pair: PairSteps, power: Value, floor: Value, sump: Value) -> None:
    wheel, velocity = pair.wheel, pair.mean_pitch_line_speed
    m.require("splash oiling", velocity, at_most=lubrication.SPLASH_SPEED, unit="m/s", kind="practice")
    least = lubrication.oil_volume(power, pair.pinion.teeth, pair.spiral_angle, velocity)
    least = m.quantity("least_oil_volume", least, "V_min", "L")
    dip = (wheel.outer_tip_diameter - wheel.inner_root_diameter) / 2
    dip = m.quantity(
        "wheel_dip", dip, "h_d", "mm", help="The oil covers the whole length of the lowest tooth"
    )
    volume = m.quantity("oil_volume", floor * (sump + dip), "V", "L")
    m.require("oil quantity", least, at_most=volume, unit="L", kind="practice")
    oil_fill(m, volume, designation="{oil_volume} L of mineral ISO VG {oil_viscosity}")
