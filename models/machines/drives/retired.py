"""The drives' retired checks and steps: former bounds on their loads, and early forms of later checks."""

import re

import numpy as np

from sizewright.catalogs.reading.notices import notify
from sizewright.constraints import bevel_geometry, bevel_loads, worm_geometry
from sizewright.constraints import worm_losses as losses
from sizewright.constraints import worm_rating as rating
from sizewright.constraints.shaft_strength import diameter_for_torsion
from sizewright.engine.modelling.expr import Value, round_up
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import extreme

from ...constants import STEEL_MODULUS, WATTS
from ...elements.gears.bevel.rating import reversible
from ...elements.gears.bevel.teeth import SPIRAL_ANGLES
from ...elements.gears.steps import PairSteps, Steps
from ...elements.gears.worm.mesh import PRESSURE_ANGLES
from ...elements.gears.worm.rating import WORM_POISSON, allowed_deflection
from ...elements.gears.worm.running import WormMotion, WormRunning, wheel_forces
from ...parts import catalog
from ...retired import retired
from .two_stage import ABOVE_NOMINAL, RatioSplit

_R20_TORQUES = 10 ** (np.arange(10, 161) / 20)
_MOST_FRICTION_FACTOR = 1.6
# Shares of a frame's size, and the allowance on its force.
_MEAN_DIAMETER, _NOSE, _MODULE, _REACH, _FORCE = 0.76, 0.29, 1 / 90, 1.05, 1.03
_LOAD_CASE = re.compile(
    r"intermediate_(bearing_[ab]|pinion|wheel)_\w*(load|factor|thrust|reaction|couple)(_reversed)?"
)


def of_both_drives(m: Model, split: RatioSplit, output_torque: Value) -> None:
    """Call it last."""
    duty, ratio = split.duty, m["helical_actual_ratio"]
    with retired(m):
        standard = np.minimum(round_up(ratio / ABOVE_NOMINAL, [*split.offered, np.inf]), 2 * ratio)
        m.require("helical ratio near a standard one", ratio, at_least=standard, kind="practice")
        strongest = float(np.nanmax(catalog(m, "materials")["torsion_pulsating"]))
        thinnest = diameter_for_torsion(duty.application_factor * output_torque, strongest)
        for name in ("first wheel clear of the {}", "{} above the worm's bearing"):
            if check := m.checks.get(name.format("output shaft")):
                needed = check.demand + (thinnest - m["output_bearing"].shaft_abutment) / 2
                weaker = name.format("thinnest output shaft")
                m.require(weaker, needed, at_most=check.limit, unit="mm", kind="practice")
        if check := m.checks.get("motor power"):
            torque = duty.input_torque(duty.ratio * (1 + duty.ratio_tolerance))
            lossless = duty.application_factor * torque * (WATTS * duty.speed)
            m.require("motor power without losses", lossless, at_most=check.limit, unit="kW", kind="practice")


def of_worm_stage(m: Model, motion: WormMotion, run: WormRunning, greatest_torque: Value) -> None:
    """The loads under the worst profile, rim and oil, and the screening of the sizes by them."""
    sizes = motion.sizes
    with retired(m):
        m.quantity("input_rated_torque", round_up(run.worm_torque, _R20_TORQUES), "T_1r", "N*m")
        most = motion.friction_angle(False, _MOST_FRICTION_FACTOR)
        most = m.quantity("greatest_friction_angle", most, "ρ_max", "deg")
        wheel_forces(m, "greatest_", sizes, greatest_torque, most, max(PRESSURE_ANGLES))
        m.require("friction allowed for", run.friction_angle, at_most=most, unit="deg", kind="validity")
        least = run.wheel_torque
        if motion.duty.power is not None:
            m.require("torque allowed for", least, at_most=greatest_torque, unit="N*m", kind="validity")
            least = motion.torque_left(losses.mesh_efficiency(sizes.lead, most))
        _screening(m, motion, least)


def _screening(m: Model, motion: WormMotion, least_torque: Value) -> None:
    sizes, duty, speed = motion.sizes, motion.duty, motion.sliding_speed
    torque = m.quantity("least_design_torque", duty.application_factor * least_torque, "T_2min", "N*m")
    widest = worm_geometry.widest_face(sizes.worm_tip, sizes.starts) / sizes.module
    shape = sizes.factor, sizes.teeth, sizes.ratio, sizes.shift, widest
    parameter = np.minimum(rating.contact_parameter(*shape, True), rating.contact_parameter(*shape, False))
    parameter = m.quantity("least_contact_parameter", parameter, "p*_min")
    strengths = []
    for rim in catalog(m, "worm_wheel_materials").records:
        modulus = rating.reduced_modulus(
            STEEL_MODULUS, WORM_POISSON, rim["elastic_modulus"], rim["poisson_ratio"]
        )
        strengths.append((speed <= rim["sliding_limit"]) * (rim["contact_limit"] / np.sqrt(modulus)))
    best = m.quantity("best_rim_strength", extreme(np.maximum, strengths), "K_R")
    factors = rating.life_factor(duty.life) * rating.speed_factor(speed)
    m.require(
        "pitting with the best flanks",
        rating.contact_stress(parameter, torque, 1.0, sizes.centre_distance),
        at_most=best * factors * rating.size_factor(sizes.centre_distance),
        kind="practice",
    )
    across = rating.bending_force(2 * torque / sizes.wheel_diameter, sizes.lead, 0.0, min(PRESSURE_ANGLES))
    m.require(
        "worm deflection without friction",
        rating.worm_deflection(across, sizes.wheel_throat, sizes.worm_diameter),
        at_most=allowed_deflection(m, sizes.module),
        unit="mm",
        kind="practice",
    )


def of_bevel_stage(pair: PairSteps, torque: Value) -> None:
    """The smallest wheel that a frame admitted, and its forces under `torque`. Call it last."""
    m, step = pair.m, Steps(pair.m, pair.prefix + "frame_")
    with retired(m):
        allowed = m.setting("bevel_loss_allowance", "ζ_I", "%", 2, most=10, help="Retired: it has no effect")
        if m.inputs.as_typed("bevel_loss_allowance") is not None:
            where = m.inputs.where("method", "bevel_loss_allowance")
            notify(m.inputs.origin, f"{where} is retired and has no effect: the pair's own loss is used.")
        pair.require("loss within its allowance", pair.lost_share, at_most=allowed, unit="%", kind="validity")
        m.quantity("input_torque", pair.pinion.torque, "T_I", "N*m")
        ratio, size = pair.nominal_ratio, step.size
        diameter = step("mean_diameter", _MEAN_DIAMETER * size, "d_F", "mm")
        reach = pair.wheel.mid_face_position + pair.pinion.outer_tip_diameter / 2
        nose = step("nose", _NOSE * size, "x_F", "mm")
        for name, demand, limit in (
            ("wheel large enough for the frame", diameter, pair.wheel.mean_diameter),
            ("module large enough for the frame", step("module", _MODULE * size, "m_F", "mm"), pair.module),
            ("pinion behind the frame's nose", nose, pair.pinion.front_position),
            ("pinion within the frame's reach", reach, step("reach", _REACH * size / ratio, "z_F", "mm")),
        ):
            pair.require(name, demand, at_most=limit, unit="mm", kind="validity")
        steepest = step("spiral_angle", np.radians(max(SPIRAL_ANGLES)), "β_F", "deg")
        pair.require(
            "spiral angle for the frame", pair.spiral_angle, at_most=steepest, unit="deg", kind="validity"
        )
        cone = np.pi / 2 - bevel_geometry.pinion_pitch_angle(ratio, np.pi / 2)
        cone = step("pitch_angle", cone, "δ_F", "deg")
        force = step("tangential_force", _FORCE * 2 * torque / diameter, "F_tF", "N")
        spirals = {"": -steepest, "_alternative": 0.0} | ({"_reversed": steepest} if reversible(pair) else {})
        for suffix, spiral in spirals.items():
            angles = pair.pressure_angle, spiral, cone
            step(f"radial_force{suffix}", bevel_loads.radial_force(force, *angles), "F_rF", "N")
            step(f"axial_force{suffix}", bevel_loads.axial_force(force, *angles), "F_aF", "N")
        # The shaft had a second load case, with straight teeth. Both are now that of the teeth chosen.
        for name, node in list(m.quantities.items()):
            if _LOAD_CASE.fullmatch(name):
                m.quantity(f"{name}_alternative", node, node.data.symbol, node.data.unit)
