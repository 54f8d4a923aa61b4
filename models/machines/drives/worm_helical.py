"""A worm stage and a helical stage in one housing, with the motor that drives them."""

from dataclasses import replace

import numpy as np

from sizewright.constraints.worm_rating import life_factor
from sizewright.engine.modelling.expr import Value, round_up
from sizewright.engine.modelling.inputs import number
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import Box

from ...elements.duties.drive_duty import DriveDuty, drive_duty
from ...elements.gears.worm.bodies import (
    COVER_OVERHANG,
    WormSpace,
    cooling_ribs,
    seated_worm_wheel,
    worm_cooling,
    worm_oil,
    worm_on_shaft,
    worm_space,
    worm_wheel_body,
)
from ...elements.gears.worm.heat import wider_ratios, worm_heat, worm_ratios
from ...elements.gears.worm.mesh import WormSizes, worm_mesh, worm_sizes
from ...elements.gears.worm.rating import rate_worm_gear
from ...elements.gears.worm.running import (
    WormForces,
    greatest_forces,
    least_torque,
    require_within,
    worm_motion,
    worm_running,
)
from ...elements.housings.cast_box import SUMP, Walls, cast_housing
from ...elements.motors.three_phase import drive_motor, motor_speeds
from ...parts import catalog
from ...search_ranges import search_only, search_up_to
from ...series import stepped_up
from .two_stage import (
    HELICAL_RATIOS,
    HelicalStage,
    OutputSide,
    RatioSplit,
    drive_walls,
    helical_stage,
    name_output,
    output_side,
    ratio_split,
    rough_output_torque,
)
from .worm_screening import least_bearing_diameter, screen_sizes

_LATER = HELICAL_RATIOS[0], HELICAL_RATIOS[-1]
_RADIAL_SURCHARGE = 1.1  # about the least that its radial load adds to a worm bearing's thrust
_ALLOWANCES = (0, 12, 25, 40, 60)  # %
_WHOLE_MM = range(1001)
_HUB_IN_CUBE_ROOTS = 0.52  # of the torque in N·mm: 1.4 times the diameter that twists to 100 MPa
_CENTRE_DISTANCES = (
    63, 67, 71, 75, 80, 86, 90, 96, 100, 106, 112, 118, 125, 132, 140, 150, 160, 170, 180, 190, 200,
    210, 225, 235, 250, 265, 280, 300, 315, 335, 355, 375, 400,
)  # fmt: skip
_FARTHEST_CENTRES = (1.45, 35)  # times ∛(T/Z_h²) with T in N·mm, plus mm: far above what a duty needs
_TORQUES = 10 ** (np.arange(10, 161) / 20)  # R20, in N·mm
_CLEARANCE = 3  # mm from the boss of the worm's inner bearing to the walls and the helical gears


def _rated_torque(m: Model, torque: Value) -> Value:
    """The worm's torque raised to a preferred number, so that like gears share one input shaft."""
    m.section("Input shaft: loads and bearings")
    return m.quantity(
        "input_rated_torque", round_up(torque, _TORQUES), "T_1r", "N*m", "The next preferred number"
    )


def _choose_sizes(m: Model, duty: DriveDuty) -> tuple[RatioSplit, WormSizes]:
    """All that the second stage reads of the first."""
    least, most, _ = worm_ratios(m, duty, _LATER)
    with m.together():
        split = ratio_split(m, duty, (least, most), wider_ratios(m))
        sizes = worm_sizes(m, lambda ratio: split.require_first(m, ratio), split.first_ratios)
    search_only(m, "centre_distance", _CENTRE_DISTANCES)
    slope, allowance = _FARTHEST_CENTRES
    size = np.cbrt(rough_output_torque(duty) / split.offered[0] / number(life_factor(duty.life)) ** 2)
    search_up_to(m, "centre_distance", slope * size + allowance)
    return split, sizes


def _choose_width(m: Model, duty: DriveDuty, walls: Walls, sizes: WormSizes, loads: WormForces) -> Value:
    """The worm gear's share of the housing's width: the least that could do, and an allowance."""
    m.section("Housing")
    bearing = least_bearing_diameter(m, duty, _RADIAL_SURCHARGE * duty.application_factor * loads.tangential)
    bearing = m.quantity("least_input_bearing_diameter", bearing, "D_min", "mm", "From its thrust")
    hub = np.maximum(sizes.worm_tip, _HUB_IN_CUBE_ROOTS * np.cbrt(duty.application_factor * loads.torque))
    least = m.quantity("least_inner_width", np.maximum(bearing, hub + 2 * walls.gap), "b_wmin", "mm")
    allowance = m.choose(
        "width_allowance", _ALLOWANCES, "k_b", "%", "For a larger worm bearing or a longer hub"
    )
    search_only(m, "width_allowance", _ALLOWANCES[:1])
    needed = round_up(least * (1 + allowance), _WHOLE_MM)
    # The widths that a search takes do not move with the load, so a lighter duty can have a heavier one's.
    step = m.choose(
        "width_step", range(9), help="Which of the standard widths that suffice; 0 for none", default=0
    )
    search_only(m, "width_step", range(1, 6))
    widths = sorted({*range(40, 1001, 10), *np.ceil(catalog(m, "bearings")["outside_diameter"])})
    narrowest = round_up(sizes.worm_tip + 2 * walls.gap, _WHOLE_MM)
    first = np.where(needed > narrowest, round_up(needed, widths), narrowest)
    width = np.where(step > 0, stepped_up(first, widths, step - 1), needed)
    return m.quantity("inner_width", width, "b_w", "mm")


def _require_room(
    m: Model, sizes: WormSizes, space: WormSpace, boss: Value, stage: HelicalStage, side: OutputSide
) -> None:
    m.section("Layout")
    for name, diameter in side.shaft_diameters.items():
        m.require(
            f"{name} above the worm's bearing",
            boss + _CLEARANCE + diameter / 2,
            at_most=sizes.centre_distance,
            unit="mm",
            kind="practice",
        )
    m.require(
        "helical wheel dips in the oil",
        side.radius - stage.pair.mesh.module,
        at_least=-space.oil_level,
        unit="mm",
        kind="practice",
        help="By a module at least; the oil stands to the top of the worm",
    )


def _require_collar_clear(m: Model, near: Value, far: Value, depth: Value, distance: Value) -> None:
    """The helical wheel's collar reaches over the bulkhead, which stands from `near` to `far` in x."""
    beside = np.maximum(np.maximum(distance - far, near - distance), 0)
    room = m.quantity("bulkhead_distance_from_output", np.hypot(beside, depth), "r_c", "mm")
    needed = m["output_collar_diameter"] / 2 + _CLEARANCE
    m.require("wheel's collar clear of the bulkhead", needed, at_most=room, unit="mm", kind="practice")


def build(m: Model) -> None:
    """A two-stage drive: a worm gear, then a helical pair."""
    duty = drive_duty(m, motor_speeds)
    walls = drive_walls(m, duty)
    split, sizes = _choose_sizes(m, duty)
    motion = worm_motion(m, sizes, duty)
    greatest = greatest_forces(m, motion, split.torque)
    screen_sizes(m, motion, least_torque(motion, greatest))
    space = worm_space(m, sizes, walls, _choose_width(m, duty, walls, sizes, greatest))

    with m.together():
        mesh = worm_mesh(m, sizes)
    run = worm_running(m, mesh, motion, split.torque)
    require_within(m, run, greatest)
    helical_heat = m.quantity("helical_heat", split.allowed_loss * run.wheel_power, "P_VII", "W")
    surface = m.setting(
        "helical_surface",
        "s_II",
        "%",
        50,
        least=0,
        most=200,
        help="Cooling surface that the second stage adds",
    )
    heat = worm_heat(m, run, helical_heat, surface, _LATER)
    rate_worm_gear(m, run, heat.viscosity)
    drive_motor(m, duty, run.input_power)
    worm_shaft = worm_on_shaft(m, replace(run, worm_torque=_rated_torque(m, run.worm_torque)), walls, space)
    search_only(m, "worm_steel", ["16MnCr5 carburised"])
    # Finished now, so that first stages of the same sizes merge before the second is searched.
    worm_shaft.finish()

    stage = helical_stage(m, split, sizes.ratio, greatest.torque)
    m.assume(
        "The helical gears share the worm's oil, but are rated as in a mineral one of the stated viscosity."
    )
    m.section("Layout")
    boss = m.quantity("worm_bearing_room", space.width / 2 + COVER_OVERHANG + _CLEARANCE, "r_b", "mm")
    wheel = seated_worm_wheel(m, sizes, greatest, space, both_ways=True)
    side = output_side(m, duty, walls, stage, wheel, lane=(-boss, boss), wheel_radius=sizes.wheel_outside / 2)
    worm_wheel_body(m, run, side.intermediate)
    _require_room(m, sizes, space, boss, stage, side)
    bulkhead = space.reach, space.reach + walls.thickness, sizes.centre_distance - boss
    _require_collar_clear(m, *bulkhead, stage.pair.mesh.centre_distance)

    under_worm = sizes.centre_distance + np.maximum(boss, sizes.worm_tip / 2 + SUMP)
    floor = -m.quantity("floor_depth", np.maximum(under_worm, side.radius + SUMP), "h_f", "mm")
    top = m.quantity("ceiling_height", np.maximum(space.reach, side.radius + walls.gap), "h_c", "mm")
    m.assume(
        "The worm goes in through the input's bore. Its far bearing sits in a bulkhead, and is fitted with "
        "its cover from above, before the output shaft."
    )
    height = boss - sizes.centre_distance - floor
    centre = space.reach + walls.thickness / 2, 0.0, floor + height / 2
    bosses = [*worm_shaft.bosses, Box((walls.thickness, 2 * boss, height), at=centre)]
    shafts = [replace(worm_shaft, bosses=bosses, finish=lambda: None), side.intermediate, side.output]
    box = cast_housing(m, walls, x=(-space.reach, side.end), y=side.y, z=(floor, top), shafts=shafts)
    # Ribbed whatever the cooling, so that the second stage need not read it.
    lid = top + walls.thickness
    ribs = cooling_ribs(m, heat.surface, box, lid, space.reach)
    worm_oil(m, run, space, box, floor)
    worm_cooling(m, run, heat, space, worm_shaft, lid + ribs)
    m.section("Efficiency")
    efficiency = m.quantity("efficiency", run.efficiency * (1 - stage.lost), "η_ges", "%")
    m.objective("loss", 1 - efficiency, "%")
    name_output(m, duty, efficiency)
