"""The seat of a wheel on its shaft, and the hub and web that stand on it."""

from dataclasses import dataclass

import numpy as np

from sizewright.constraints.joints import LONGEST_JOINT
from sizewright.constraints.shaft_strength import equivalent_torque
from sizewright.engine.errors import ModelError
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import Solid

from ..bearings.pair import BearingPair
from ..joints.keys_and_splines import (
    SEAT_DIAMETERS,
    SHORTEST_HUB,
    add_keys,
    joint_cost,
    joint_length,
    joint_notch,
    joint_table,
    rate_joint,
)
from .layout import Axis, SeatedGear, Shaft
from .outer_end import SLIDING_STEP
from .sections import ShaftSteel, require_fatigue, require_strength

SHOULDER = 6
"""The step in diameter, in mm, that locates a hub."""
_HUB = 1.6  # hub diameter over the seat's
WEB = 0.3
"""The thickness of a wheel's web over its face width."""


@dataclass(frozen=True)
class Seat:
    """The joint, the diameters of the collar beside it and of the hub, and the cost of cutting both parts."""

    joint: Row
    collar: Value
    hub_diameter: Value
    cost: Value


def wheel_seat(
    m: Model, pair: BearingPair, steel: ShaftSteel, axis: Axis, gear: SeatedGear, moment: Value, torque: Value
) -> Seat:
    """Choose and check the joint under a wheel. The loads include the application factor."""
    name, title = pair.name, f"{pair.name} seat"
    m.section(f"{name.capitalize()} shaft: seat of the {gear.name}")
    joint = m.choose(
        f"{name}_seat", joint_table(m, SEAT_DIAMETERS), help="A spline, or a diameter and its keys"
    )
    m.require(
        f"{name} step at the seat",
        joint.diameter,
        at_least=pair.row.bore + SLIDING_STEP,
        unit="mm",
        kind="practice",
        help="The wheel must slide over the journal",
    )
    m.require(
        f"{title} hub length",
        gear.hub_length,
        at_least=SHORTEST_HUB * joint.diameter,
        unit="mm",
        kind="practice",
        help="A shorter hub would rock",
    )
    m.quantity(
        f"{name}_seat_equivalent_torque", equivalent_torque(moment, torque, steel.stress_ratio), "T_z", "N*m"
    )
    least = require_strength(m, title, steel, joint.diameter, moment, torque)
    m.require(f"{title} under the keyway", joint.core_diameter, at_least=least, unit="mm", kind="practice")
    require_fatigue(
        m, title, steel, joint.diameter, moment, torque, lambda tensile, _: joint_notch(joint, tensile)
    )
    length = joint_length(m, joint, gear.hub_length, LONGEST_JOINT * joint.diameter)
    bearable = steel.row.pressure_pulsating
    if gear.hub_pressure is not None:
        bearable = np.minimum(bearable, gear.hub_pressure)
    rate_joint(m, title, joint, bearable, torque, length)
    add_keys(m, title, joint, axis, gear.position)
    collar = m.quantity(f"{name}_collar_diameter", joint.outside_diameter + SHOULDER, "d_c", "mm")
    hub = m.quantity(f"{name}_hub_diameter", _HUB * joint.outside_diameter, "d_h", "mm")
    return Seat(joint, collar, hub, 2 * joint_cost(m, joint))


def hub_and_web(m: Model, shaft: Shaft, rim_bore: Value, face_width: Value) -> list[Solid]:
    """The solids of the shaft's wheel inside its rim. The shaft's price covers the joint in the hub."""
    gear, axis = shaft.seated, shaft.axis
    if gear is None:
        raise ModelError(f"The {shaft.name} shaft has no seat for a wheel. Give it a SeatedGear.")
    m.require(
        f"{shaft.name} hub within the rim",
        shaft.hub_diameter,
        at_most=rim_bore,
        unit="mm",
        kind="practice",
        help="The wheel needs a full hub and a full rim between its bore and its teeth",
    )
    web = WEB * face_width
    return [
        axis.bar(gear.position - gear.hub_length / 2, gear.hub_length, shaft.hub_diameter, shaft.bore),
        axis.bar(gear.position - web / 2, web, rim_bore, shaft.hub_diameter),
    ]
