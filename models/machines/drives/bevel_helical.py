"""A bevel stage and a helical stage in one housing, with the motor that drives them.

The intermediate shaft runs along z, with the middle of the bevel wheel at the origin and the helical gears
beyond it. The input comes in along x, and the output lies at +x. Up is y, so the drawing is the plan.
"""

from dataclasses import dataclass

import numpy as np

from sizewright.constraints import lubrication
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.inputs import number
from sizewright.engine.modelling.model import Model

from ...constants import WATTS
from ...elements.duties.drive_duty import DriveDuty, drive_duty
from ...elements.gears.bevel.bodies import outline, wheel_body
from ...elements.gears.bevel.input_side import (
    input_shaft,
    pinion_room,
    require_clear_neck,
    require_short_neck,
    require_splash_speed,
)
from ...elements.gears.bevel.pair import bevel_mesh, load_pair
from ...elements.gears.bevel.teeth import RATIO_RANGE
from ...elements.gears.steps import PairSteps
from ...elements.housings.cast_box import SUMP, Housing, Walls, cast_housing, heat_balance, oil_fill
from ...elements.motors.three_phase import drive_motor, motor_speeds
from ...elements.shafts.gear_shaft import Axis
from ...search_ranges import search_only
from .bevel_frame import Frame, bevel_frame, bore_hub
from .two_stage import (
    ABOVE_NOMINAL,
    HelicalStage,
    OutputSide,
    RatioSplit,
    drive_walls,
    helical_stage,
    name_output,
    output_side,
    ratio_split,
)

_RIGHT_ANGLE = np.pi / 2
_TOWARDS_THE_INPUT = 3 * np.pi / 2  # round the intermediate shaft
_SEARCHED_ANGLES = (0, 25, 35)
_SMALL_JOURNAL = 12.0
_LONGEST_NECK = 1.5
_COLLAR_ROOM = 8.0
_RUNNING_GAP = 5.0
_LEAST_DIP_IN_MODULES = 2.25
_OIL_LEVEL = 0.25  # of the frame's size below the axes, which covers the whole of the lowest bevel tooth
_OIL_MULTIPLIER = 11  # the textbook's, for several stages
_SHAREABLE_TOLERANCE = 0.02


@dataclass(frozen=True)
class _Share:
    """The bevel stage's nominal and least ratio, and the greatest torques that any of its pairs sees."""

    nominal: Value
    least: Value
    pinion_torque: Value
    wheel_torque: Value


def build(m: Model) -> None:
    """A two-stage right-angle drive: a bevel pair, then a helical pair."""
    duty = drive_duty(m, motor_speeds)
    walls = drive_walls(m, duty)
    with m.together():
        split = ratio_split(m, duty, RATIO_RANGE, ", or use bevel-reducer or worm-helical-drive")
        pair = bevel_mesh(m, split.first_ratios, _RIGHT_ANGLE, "bevel_")
    share = _bevel_share(m, split, pair)
    outline(pair)
    frame = bevel_frame(pair, share.nominal, share.wheel_torque, duty.application_factor, _TOWARDS_THE_INPUT)
    _load_bevel(m, split, pair)
    neck = m.quantity("bevel_neck_position", frame.size / 2 + walls.gap, "s_n", "mm")
    apex = (0.0, 0.0, pair.wheel.mid_face_position)
    wheel = wheel_body(pair, Axis(apex, "-z"), frame.hub_diameter)
    inward = input_shaft(
        pair, duty, walls, neck, pinion_room(pair, walls), Axis(apex, "-x"), share.pinion_torque
    )
    require_short_neck(pair, neck, _LONGEST_NECK)
    _shorten_the_search(m)

    stage = helical_stage(m, split, share.least, share.wheel_torque, settled=False)
    _overall_ratio(m, duty, pair.tooth_ratio * stage.pair.mesh.ratio)
    side = _second_stage(m, duty, walls, stage, frame)
    bore_hub(pair, frame, wheel, side.intermediate)
    require_clear_neck(m, walls, neck, inward, side.intermediate)

    radius = m.quantity("larger_wheel_radius", np.maximum(frame.size / 2, side.radius), "r_max", "mm")
    box = cast_housing(
        m,
        walls,
        x=(-neck, side.end),
        y=(-(radius + SUMP), radius + walls.gap),
        z=side.y,
        shafts=[inward, side.intermediate, side.output],
        up="y",
    )
    _oil_and_heat(m, stage, frame, box, radius)
    lost = m.quantity("lost_share", pair.lost_share + stage.lost - pair.lost_share * stage.lost, "ζ", "%")
    m.objective("loss", lost, "%")
    name_output(m, duty, m.quantity("efficiency", 1 - lost, "η", "%"))


def _shorten_the_search(m: Model) -> None:
    """Leave out options that seldom win and multiply the work. A study's `[choices]` can bring them back."""
    search_only(m, "bevel_spiral_angle", _SEARCHED_ANGLES)
    bearings = m.choices["input_bearing"].offered
    # A very small drive would not give tapered rollers the least load that they need.
    suited = (bearings["type"] == "tapered_roller") | (bearings["bore"] <= _SMALL_JOURNAL)
    search_only(m, "input_bearing", bearings.take(suited).designations)
    for name in ("bevel_gear_material", "bevel_pinion_material", "bevel_wheel_material"):
        if name in m.choices:
            table = m.choices[name].offered
            strongest = (table["quality"] == "ME") & (table["treatment"] == "carburised")
            search_only(m, name, table.take((table["quality"] == "MQ") | strongest).designations)


def _shares_tolerance(duty: DriveDuty) -> bool:
    """Whether the ratio's tolerance is wide enough to give each stage its own part of it."""
    return duty.window is None and number(duty.ratio_tolerance) >= _SHAREABLE_TOLERANCE


def _bevel_share(m: Model, split: RatioSplit, pair: PairSteps) -> _Share:
    """Hold the bevel pair to the ratios and the loss that the split leaves it."""
    m.section("Ratio split")
    duty = split.duty
    nominal = m.quantity("bevel_nominal_ratio", duty.ratio / split.nominal, "u_I")
    low, high = 1 - duty.ratio_tolerance, 1 + duty.ratio_tolerance
    # The ratios that every helical pair of the split completes, or else those that some pair does.
    low, high = (low, high / ABOVE_NOMINAL) if _shares_tolerance(duty) else (low / ABOVE_NOMINAL, high)
    least = m.quantity("bevel_least_ratio", low * nominal, "u_Imin")
    most = m.quantity("bevel_greatest_ratio", high * nominal, "u_Imax")
    m.require("bevel ratio high enough", pair.tooth_ratio, at_least=least, kind="validity")
    m.require("bevel ratio low enough", pair.tooth_ratio, at_most=most, kind="validity")
    allowed = m.setting(
        "bevel_loss_allowance", "ζ_I", "%", 2, most=10, help="What the housing and the input shaft allow for"
    )
    m.require("bevel loss within its allowance", pair.lost_share, at_most=allowed, unit="%", kind="validity")
    if split.torque is None:
        entering = m.quantity("input_torque", duty.input_torque(most), "T_I", "N*m")
        leaving = m.quantity("intermediate_torque", entering * most, "T_II", "N*m", help="At most")
    else:
        leaving = split.torque
        entering = m.quantity("input_torque", leaving / (least * (1 - allowed)), "T_I", "N*m", help="At most")
    return _Share(nominal, least, entering, leaving)


def _overall_ratio(m: Model, duty: DriveDuty, ratio: Value) -> None:
    m.section("Ratio split")
    actual = m.quantity("actual_ratio", ratio, "u")
    if _shares_tolerance(duty):
        m.quantity("actual_output_speed", duty.speed / actual, "n_out", "rpm")
        # Each stage keeps to its part, so the whole needs no check that would tie the two together.
        m.quantity("ratio_deviation", actual / duty.ratio - 1, "Δu", "%")
    else:
        duty.require_ratio(m, actual)


def _second_stage(m: Model, duty: DriveDuty, walls: Walls, stage: HelicalStage, frame: Frame) -> OutputSide:
    """The helical gears on their shafts. Their pinion turns in front of the bevel pinion's toe."""
    half = frame.hub_length / 2
    lane = -(half + walls.gap), half + _COLLAR_ROOM
    side = output_side(m, duty, walls, stage, frame.wheel, lane=lane, wheel_radius=frame.size / 2, along="z")
    m.section("Layout")
    radius = stage.pair.mesh.pinion.tip_diameter / 2
    m.require(
        "pinions clear of each other", radius + _RUNNING_GAP, at_most=frame.nose, unit="mm", kind="practice"
    )
    m.require(
        "bevel pinion within the walls",
        frame.reach + walls.gap,
        at_most=side.y[1],
        unit="mm",
        kind="practice",
    )
    m.assume(
        "The helical hands too are for an anticlockwise input: the pinion's thrust then opposes the force "
        "that parts the bevel gears. For a clockwise input, give all four gears the other hand."
    )
    return side


def _load_bevel(m: Model, split: RatioSplit, pair: PairSteps) -> None:
    """Pick the motor and rate the pair."""
    duty = split.duty
    gain = pair("torque_ratio", pair.tooth_ratio * (1 - pair.lost_share), "μ_I")
    torque = duty.input_torque(gain) if split.torque is None else split.torque / gain
    power = m.quantity("input_power", torque * (WATTS * duty.speed), "P", "kW")
    drive_motor(m, duty, power)
    load_pair(
        pair,
        torque=torque,
        speed=duty.speed,
        life=duty.life,
        application_factor=duty.application_factor,
        shaft_angle=_RIGHT_ANGLE,
    )
    require_splash_speed(pair)


def _oil_and_heat(m: Model, stage: HelicalStage, frame: Frame, box: Housing, radius: Value) -> None:
    m.section("Oil and heat")
    mesh = stage.pair.mesh
    power = m.quantity("intermediate_power", stage.torque * stage.speed * WATTS, "P_II", "kW")
    velocity = m["helical_pitch_line_speed"]
    least = lubrication.oil_volume(power, mesh.pinion.teeth, mesh.helix_angle, velocity, _OIL_MULTIPLIER)
    least = m.quantity("least_oil_volume", least, "V_min", "L")
    level = np.minimum(
        _OIL_LEVEL * frame.size, mesh.wheel.tip_diameter / 2 - _LEAST_DIP_IN_MODULES * mesh.module
    )
    level = m.quantity("oil_level", level, "h_o", "mm", help="Below the axes, so that both wheels dip")
    volume = m.quantity("oil_volume", box.floor_area * (radius + SUMP - level), "V", "L")
    m.require("oil quantity", least, at_most=volume, unit="L", kind="practice")
    oil_fill(m, volume, designation="{oil_volume} L of mineral ISO VG {oil_viscosity}")
    allowed = m["bevel_loss_allowance"]
    heat_balance(m, box, m.quantity("power_loss", (allowed / (1 - allowed) + stage.lost) * power, "P_V", "W"))
