"""Conditions on a worm gear's main sizes that its later checks imply.

They read no flank, rim, oil or bearing, and so spare the search of a two-stage drive the sizes that no
such choice could save. They exclude no design that passes the rest.
"""

import numpy as np

from sizewright.constraints import bearings, worm_geometry
from sizewright.constraints import worm_rating as rating
from sizewright.constraints.gear_life import load_cycles
from sizewright.engine.modelling.expr import Value, round_up
from sizewright.engine.modelling.inputs import number
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import extreme

from ...constants import STEEL_MODULUS
from ...elements.duties.drive_duty import DriveDuty
from ...elements.gears.worm.mesh import PRESSURE_ANGLES
from ...elements.gears.worm.rating import WORM_POISSON, allowed_deflection
from ...elements.gears.worm.running import WormMotion
from ...parts import catalog


def screen_sizes(m: Model, motion: WormMotion, least_torque: Value) -> None:
    """Check the sizes under the wheel's `least_torque`."""
    m.section("Worm gear: screening of the sizes")
    sizes, duty = motion.sizes, motion.duty
    torque = m.quantity("least_design_torque", duty.application_factor * least_torque, "T_2min", "N*m")
    force = 2 * torque / sizes.wheel_diameter

    widest = worm_geometry.widest_face(sizes.worm_tip, sizes.starts) / sizes.module
    parameter = rating.contact_parameter(sizes.factor, sizes.teeth, sizes.ratio, sizes.shift, widest, True)
    plain = rating.contact_parameter(sizes.factor, sizes.teeth, sizes.ratio, sizes.shift, widest, False)
    parameter = m.quantity("least_contact_parameter", np.minimum(parameter, plain), "p*_min")
    rims, strengths = catalog(m, "worm_wheel_materials"), []
    for rim in map(rims.record, range(len(rims))):
        modulus = rating.reduced_modulus(
            STEEL_MODULUS, WORM_POISSON, rim["elastic_modulus"], rim["poisson_ratio"]
        )
        strengths.append(
            (motion.sliding_speed <= rim["sliding_limit"]) * (rim["contact_limit"] / np.sqrt(modulus))
        )
    best = m.quantity(
        "best_rim_strength", extreme(np.maximum, strengths), "K_R", help="σ_HlimT/√E_red, in √MPa"
    )
    factors = rating.life_factor(duty.life) * rating.speed_factor(motion.sliding_speed)
    m.require(
        "pitting with the best flanks",
        rating.contact_stress(parameter, torque, 1.0, sizes.centre_distance),
        at_most=best * factors * rating.size_factor(sizes.centre_distance),
        kind="practice",
        help="σ_Hm/√E_red with the widest wheel, and the best profile, rim and oil",
    )

    across = rating.bending_force(force, sizes.lead, 0.0, min(PRESSURE_ANGLES))
    m.require(
        "worm deflection without friction",
        rating.worm_deflection(across, sizes.wheel_throat, sizes.worm_diameter),
        at_most=allowed_deflection(m, sizes.module),
        unit="mm",
        kind="practice",
        help="On the shortest span",
    )


def least_bearing_diameter(m: Model, duty: DriveDuty, thrust: Value) -> Value:
    """The outside diameter below which no bearing lasts the duty under the worm's `thrust`, with K_A."""
    # A bearing's equivalent load is at least Y times its thrust, and no type's Y is lower than these.
    table = catalog(m, "bearings")
    axial = np.where(table["type"] == "tapered_roller", table["y"], bearings.ANGULAR_AXIAL_FACTOR)
    exponent = np.where(
        np.char.endswith(table["type"], "roller"), bearings.ROLLER_EXPONENT, bearings.BALL_EXPONENT
    )
    turns = number(load_cycles(duty.speed, duty.life)) / 1e6
    thrusts = np.where(
        table["type"] == "cylindrical_roller", 0, table["dynamic_rating"] / axial / turns ** (1 / exponent)
    )
    diameters = np.unique(table["outside_diameter"])
    borne = [np.nanmax(thrusts[table["outside_diameter"] <= diameter], initial=0) for diameter in diameters]
    steps, firsts = np.unique(borne, return_index=True)
    return np.interp(round_up(thrust, steps), steps, diameters[firsts])
