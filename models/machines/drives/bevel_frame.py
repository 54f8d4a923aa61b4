"""The frame of a bevel first stage: a standard size, from which the rest of a drive takes room and loads.

The second stage, its shafts and the housing read the frame and never the teeth. So of all the bevel pairs
that share a frame, the search keeps only the best before it turns to the second stage.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from sizewright.constraints import bevel_geometry, bevel_loads
from sizewright.engine.modelling.expr import Value, round_up
from sizewright.engine.solids.parts import Part

from ...constants import STEEL_DENSITY
from ...elements.gears.bevel.bodies import HUB_LENGTHS, SAG_IN_MODULES
from ...elements.gears.bevel.rating import reversible
from ...elements.gears.bevel.teeth import SPIRAL_ANGLES
from ...elements.gears.steps import PairSteps, Steps
from ...elements.shafts.gear_shaft import MeshLoad, SeatedGear, Shaft
from ...series import stepped_up

_SIZES = (50, 56, 63, 71, 80, 90, 100, 112, 125, 140, 160, 180, 200, 224, 250, 280, 315, 355, 400, 450, 500)
# Shares of the frame's size: the least mean diameter of the wheel, the least distance from the wheel's axis
# to the pinion's toe, the least module, and the shortest hub.
_MEAN_DIAMETER, _NOSE, _MODULE, _HUB = 0.76, 0.29, 1 / 90, 0.22
_HUB_BY_TORQUE = 0.62  # the hub's length over ∛T, with T in N·mm
_HUB_ACROSS = 1.6  # over its length
# Of the size over the ratio: how far the pinion's tips may reach along the wheel's axis from its mid-face.
_PINION_REACH = 1.05
_TEETH_BEYOND_HUB = 3.0  # mm
_FORCE_ALLOWANCE = 1.03  # for a pitch angle off the nominal one


@dataclass(frozen=True)
class Frame:
    """`size` holds the wheel's outside diameter, and `wheel` is what its shaft is rated for, at position 0.

    The pinion keeps `nose` from the wheel's axis, and stays within `reach` of the wheel's mid-face.
    """

    size: Value
    hub_length: Value
    hub_diameter: Value
    nose: Value
    reach: Value
    wheel: SeatedGear


def bevel_frame(
    pair: PairSteps, ratio: Value, torque: Value, application_factor: Value, angle: float
) -> Frame:
    """The least frame that holds an outlined right-angle pair, at a nominal `ratio` and the wheel's `torque`.

    The wheel's back is towards falling s, and the pinion lies at `angle` round its shaft.
    """
    m, step = pair.m, Steps(pair.m, pair.prefix + "frame_")
    pair.section("frame")
    # The pinion's back lies a little beyond the wheel's tips.
    size = step("size", round_up(2 * pair.pinion.back_position, _SIZES), "D_F", "mm", dimension=True)
    hub = np.maximum(_HUB * size, _HUB_BY_TORQUE * np.cbrt(application_factor * torque))
    # So that a lighter duty can have a heavier one's hub.
    longer = pair.choose(
        "hub_step", [0, 1], help="1 for the next hub above the least that the rule gives", default=0
    )
    hub = pair("hub_length", stepped_up(round_up(hub, HUB_LENGTHS), HUB_LENGTHS, longer), "l_h", "mm")
    step("mean_diameter", _MEAN_DIAMETER * size, "d_F", "mm", help="The least that the wheel may have")
    module = step("module", _MODULE * size, "m_F", "mm", help="The least that the teeth may have")
    pressure = m.setting(
        pair.prefix + "hub_pressure",
        "p_hub",
        "MPa",
        95,
        help="What the wheel's material must bear in its joint",
    )
    spiral, straight = _loads(pair, step, ratio, torque, angle)
    reverse = spiral[1] if reversible(pair) else None
    frame = Frame(
        size,
        hub,
        step("hub_diameter", _HUB_ACROSS * hub, "d_h", "mm"),
        step("nose", _NOSE * size, "x_F", "mm", help="Kept free round the wheel's axis"),
        step(
            "reach",
            _PINION_REACH * size / ratio,
            "z_F",
            "mm",
            help="Of the pinion, from the wheel's mid-face",
        ),
        SeatedGear(
            "wheel",
            0.0,
            hub,
            spiral[0],
            SAG_IN_MODULES * module,
            reverse,
            hub_pressure=pressure,
            alternatives=straight,
        ),
    )
    _require_fit(pair, step, frame)
    return frame


def _loads(pair: PairSteps, step: Steps, ratio: Value, torque: Value, angle: float) -> list[list[MeshLoad]]:
    """The wheel's loads with the steepest spiral and with straight teeth, for each sense of rotation."""
    pair.m.assume(
        "The bevel wheel's shaft is rated for the smallest wheel that the frame admits, both with the "
        "steepest spiral and, as the alternative, with straight teeth. The gears chosen load it less."
    )
    steepest = step("spiral_angle", np.radians(max(SPIRAL_ANGLES)), "β_F", "deg")
    cone = step("pitch_angle", np.pi / 2 - bevel_geometry.pinion_pitch_angle(ratio, np.pi / 2), "δ_F", "deg")
    force = step("tangential_force", _FORCE_ALLOWANCE * 2 * torque / step.mean_diameter, "F_tF", "N")

    def load(spiral: Value, suffix: str) -> MeshLoad:
        angles = pair.pressure_angle, spiral, cone
        radial = step(f"radial_force{suffix}", bevel_loads.radial_force(force, *angles), "F_rF", "N")
        axial = step(f"axial_force{suffix}", bevel_loads.axial_force(force, *angles), "F_aF", "N")
        return MeshLoad(force, radial, -axial, step.mean_diameter / 2, angle)

    spiral, straight = [load(-steepest, "")], [load(0.0, "_alternative")]
    if reversible(pair):
        spiral.append(replace(load(steepest, "_reversed"), tangential=-force))
        straight.append(replace(straight[0], tangential=-force))
    return [spiral, straight]


def _require_fit(pair: PairSteps, step: Steps, frame: Frame) -> None:
    pinion, wheel = pair.pinion, pair.wheel
    middle, radius, half_hub = wheel.mid_face_position, pinion.outer_tip_diameter / 2, frame.hub_length / 2
    for name, demand, limit in (
        ("wheel large enough for the frame", step.mean_diameter, wheel.mean_diameter),
        ("module large enough for the frame", step.module, pair.module),
        ("pinion behind the frame's nose", frame.nose, pinion.front_position),
        ("pinion within the frame's reach", middle + radius, frame.reach),
        ("pinion clear of the near wall", radius - middle, half_hub),
        ("rim within the hub's length", wheel.back_position - middle, half_hub),
        ("teeth within the hub's length", middle - wheel.front_position - _TEETH_BEYOND_HUB, half_hub),
    ):
        pair.require(name, demand, at_most=limit, unit="mm", kind="validity")
    pair.require(
        "spiral angle for the frame",
        pair.spiral_angle,
        at_most=step.spiral_angle,
        unit="deg",
        kind="validity",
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
