"""A bevel stage and a helical stage in one housing, with the motor that drives them.

The pitch apex is the origin. The intermediate shaft runs along z with the bevel wheel at its low end, the
input comes in along x, and the output lies at +x. Up is y, so the drawing is the plan in the joint's plane.
"""

import numpy as np

from ...constraints import lubrication
from ...engine.expr import Value
from ...engine.model import Model
from ..assemblies.bevel_bodies import seated_wheel, wheel_body
from ..assemblies.bevel_input import Space, bevel_space, input_shaft, require_clear_neck, splash_oiling
from ..assemblies.bevel_pair import bevel_mesh, load_pair
from ..assemblies.bevel_steps import PairSteps
from ..assemblies.bevel_teeth import RATIO_RANGE
from ..assemblies.drive_duty import drive_duty
from ..assemblies.gear_shaft import Axis
from ..assemblies.housing import SUMP, cast_housing, heat_balance, oil_fill
from ..assemblies.motor import drive_motor
from ..assemblies.two_stage import HelicalStage, drive_walls, helical_stage, output_side, ratio_split

_RIGHT_ANGLE = np.pi / 2
_TOWARDS_THE_INPUT = 3 * np.pi / 2  # round the intermediate shaft
_COLLAR_ROOM = 8.0
_RUNNING_GAP = 5.0
_LEAST_DIP_IN_MODULES = 2.25


def build(m: Model) -> None:
    """A two-stage right-angle drive: a bevel pair, then a helical pair."""
    duty = drive_duty(m)
    walls = drive_walls(m, duty)
    with m.together():
        split = ratio_split(m, duty, RATIO_RANGE, ", or use bevel-reducer or worm-helical-drive")
        pair = bevel_mesh(m, split.first_ratios, _RIGHT_ANGLE, "bevel_")
    m.section("Ratio split")
    split.require_first(m, pair.tooth_ratio)
    gain = pair("torque_ratio", pair.tooth_ratio * (1 - pair.lost_share), "μ_I")
    torque = duty.input_torque(gain) if split.torque is None else split.torque / gain
    load_pair(
        pair,
        torque=torque,
        speed=duty.speed,
        life=duty.life,
        application_factor=duty.application_factor,
        shaft_angle=_RIGHT_ANGLE,
    )
    m.section("Ratio split")
    between = split.torque
    if between is None:
        between = m.quantity("intermediate_torque", pair.pinion.torque * gain, "T_II", "N*m")
    power = m.quantity("input_power", pair.pinion.torque * (np.pi / 30_000 * duty.speed), "P", "kW")
    drive_motor(m, duty, power)
    space = bevel_space(pair, walls)
    inward = input_shaft(pair, duty, walls, space, Axis(along="-x"))

    stage = helical_stage(m, split, pair.tooth_ratio, between)
    side = output_side(
        m,
        duty,
        walls,
        stage,
        seated_wheel(pair, _TOWARDS_THE_INPUT, side=-1),
        lane=_lane(m, pair, space),
        wheel_radius=pair.wheel.outer_tip_diameter / 2,
        along="z",
    )
    wheel_body(pair, side.intermediate, Axis(along="-z"))
    m.assume(
        "With the hands as listed the input turns anticlockwise, seen from its end, and the two thrusts on "
        "the intermediate shaft oppose each other. For a clockwise input, give all four gears the other hand."
    )
    _require_room(m, pair, space, stage, side.y[1])
    require_clear_neck(pair, walls, space, inward, side.intermediate)

    radius = np.maximum(pair.wheel.outer_tip_diameter / 2, side.radius)
    radius = m.quantity("larger_wheel_radius", radius, "r_max", "mm")
    box = cast_housing(
        m,
        walls,
        x=(-space.neck, side.end),
        y=(-(radius + SUMP), radius + walls.gap),
        z=side.y,
        shafts=[inward, side.intermediate, side.output],
        up="y",
    )
    _oil(m, pair, stage, power, box.floor_area, radius + SUMP)
    lost = m.quantity("lost_share", 1 - (1 - pair.lost_share) * (1 - stage.lost), "ζ", "%")
    m.quantity("efficiency", 1 - lost, "η", "%")
    m.objective("loss", lost, "%")
    heat_balance(m, box, m.quantity("power_loss", lost * power, "P_V", "W"))


def _lane(m: Model, pair: PairSteps, space: Space) -> tuple[Value, Value]:
    """From the wall behind the bevel wheel to where the helical gears may begin."""
    m.section("Layout")
    wall = m.quantity("near_wall_distance", np.maximum(space.back, space.pinion_room), "z_1", "mm")
    past_hub = pair.hub_length / 2 + _COLLAR_ROOM - pair.wheel.mid_face_position
    begins = m.quantity(
        "helical_stage_start", np.maximum(past_hub, _RUNNING_GAP - pair.wheel.front_position), "z_II", "mm"
    )
    return -wall, begins


def _require_room(m: Model, pair: PairSteps, space: Space, stage: HelicalStage, far: Value) -> None:
    """The helical pinion turns in front of the bevel pinion's toe, and the far wall stands beside both."""
    m.section("Layout")
    m.require(
        "pinions clear of each other",
        stage.pair.mesh.pinion.tip_diameter / 2,
        at_most=pair.pinion.front_position - _RUNNING_GAP,
        unit="mm",
        kind="practice",
    )
    m.require("bevel pinion within the walls", space.pinion_room, at_most=far, unit="mm", kind="practice")


def _oil(
    m: Model, pair: PairSteps, stage: HelicalStage, power: Value, floor_area: Value, floor: Value
) -> None:
    for_bevel, level = splash_oiling(pair, power)
    mesh = stage.pair.mesh
    for_helical = lubrication.oil_volume(
        power, mesh.pinion.teeth, mesh.helix_angle, m["helical_pitch_line_speed"]
    )
    for_helical = m.quantity("helical_least_oil_volume", for_helical, "V_min", "L")
    level = np.minimum(level, mesh.wheel.tip_diameter / 2 - _LEAST_DIP_IN_MODULES * mesh.module)
    level = m.quantity("oil_level", level, "h_o", "mm", help="Below the axes, so that both wheels dip")
    volume = m.quantity("oil_volume", floor_area * (floor - level), "V", "L")
    m.require("oil quantity", for_bevel + for_helical, at_most=volume, unit="L", kind="practice")
    oil_fill(m, volume, designation="{oil_volume} L of mineral ISO VG {oil_viscosity}")
