"""The room that a bevel first stage takes in a drive's housing, and its wheel's hub and seat."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from sizewright.engine.modelling.expr import Value, round_up
from sizewright.engine.solids.parts import Part

from ...constants import STEEL_DENSITY
from ...elements.gears.bevel.bodies import HUB_LENGTHS, seated_wheel
from ...elements.gears.steps import PairSteps, Steps
from ...elements.shafts.gear_shaft import MeshLoad, SeatedGear, Shaft
from ...retired import retire_options
from ...series import stepped_up

_SIZES = (50, 56, 63, 71, 80, 90, 100, 112, 125, 140, 160, 180, 200, 224, 250, 280, 315, 355, 400, 450, 500)
_HUB = 0.22  # the shortest hub, over the frame's size
_HUB_BY_TORQUE = 0.62  # the hub's length over ∛T, with T in N·mm
_HUB_ACROSS = 1.6  # over its length
_TEETH_BEYOND_HUB = 3.0  # mm


@dataclass(frozen=True)
class Frame:
    """`size` is the diameter that the pair takes round the wheel's axis."""

    size: Value
    hub_length: Value
    hub_diameter: Value


def bevel_frame(pair: PairSteps, design_torque: Value) -> Frame:
    """The frame of an outlined right-angle pair, with a hub for the wheel's `design_torque`."""
    step = Steps(pair.m, pair.prefix + "frame_")
    pair.section("frame")
    fit = pair.choose(
        "frame",
        ["close", "standard"],
        help="The housing closely round the bevel gears, or of the next standard size",
        default="standard",
    )
    retire_options(pair.m, pair.prefix + "frame", ["close"])
    # The pinion's back lies a little beyond the wheel's tips.
    size = 2 * pair.pinion.back_position
    size = np.where(fit.has("designation", "close"), np.ceil(size), round_up(size, _SIZES))
    size = step("size", size, "D_F", "mm", dimension=True)
    hub = np.maximum(_HUB * size, _HUB_BY_TORQUE * np.cbrt(design_torque))
    # So that a lighter duty can have a heavier one's hub.
    longer = pair.choose(
        "hub_step", [0, 1], help="1 for the next hub above the least that the rule gives", default=0
    )
    hub = pair("hub_length", stepped_up(round_up(hub, HUB_LENGTHS), HUB_LENGTHS, longer), "l_h", "mm")
    pinion, wheel = pair.pinion, pair.wheel
    middle = wheel.mid_face_position
    for name, demand in (
        ("pinion clear of the near wall", pinion.outer_tip_diameter / 2 - middle),
        ("rim within the hub's length", wheel.back_position - middle),
        ("teeth within the hub's length", middle - wheel.front_position - _TEETH_BEYOND_HUB),
    ):
        pair.require(name, demand, at_most=hub / 2, unit="mm", kind="validity")
    return Frame(size, hub, step("hub_diameter", _HUB_ACROSS * hub, "d_h", "mm"))


def wheel_on_shaft(pair: PairSteps, angle: float) -> SeatedGear:
    """The loaded wheel at position 0, with its back towards falling s and the pinion at `angle` round it."""

    def turned(load: MeshLoad) -> MeshLoad:
        return replace(load, axial=-load.axial, angle=angle)

    wheel = seated_wheel(pair)
    pressure = pair.m.setting(
        pair.prefix + "hub_pressure",
        "p_hub",
        "MPa",
        95,
        help="What the wheel's material must bear in its joint",
    )
    return replace(
        wheel,
        position=0.0,
        load=turned(wheel.load),
        reverse=wheel.reverse and turned(wheel.reverse),
        fitted_from=0,
        hub_pressure=pressure,
    )


def bore_hub(pair: PairSteps, frame: Frame, wheel: Part, shaft: Shaft) -> None:
    """Bore the `wheel`, which was priced as a solid blank, to its seat on `shaft`."""
    pair.section("frame")
    allowed = pair.wheel.material.pressure_pulsating
    pair.require(
        "hub pressure for the frame", pair.hub_pressure, at_most=allowed, unit="MPa", kind="validity"
    )
    pair.require(
        "seat within the hub", shaft.hub_diameter, at_most=frame.hub_diameter, unit="mm", kind="practice"
    )
    assert shaft.seated is not None
    start = shaft.seated.position - frame.hub_length / 2
    hub = shaft.axis.bar(start, frame.hub_length, frame.hub_diameter, shaft.bore)
    swarf = STEEL_DENSITY * np.pi / 4 * shaft.bore**2 * frame.hub_length
    pair.m.parts[wheel.name] = replace(wheel, solids=[*wheel.solids[:-1], hub], mass=wheel.mass - swarf)
