"""A lever, or a handle of two arms, that is turned by hand."""

from __future__ import annotations

from dataclasses import dataclass

from sizewright.constraints.stress import bending_diameter, bending_stress
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model

from ...series import greatest, reaching
from .power_screw import bar_steels, thickest_lever

GRIP = 50
"""The bar runs this far, half a hand in mm, beyond the radius at which the force acts."""

_BAR_DIAMETERS = [*range(8, 31), *range(32, 51, 2)]
_LEAST_FREE_LENGTH, _LEAST_GRIP = 100, 10
_RADII = [*range(60, 250, 5), *range(250, 600, 10), *range(600, 1501, 50)]


@dataclass(frozen=True)
class Lever:
    """One hand can give `force`, and must give `needed`."""

    radius: Value
    force: Value
    needed: Value


def hand_force(m: Model, default: float = 250) -> Value:
    """The setting for what one hand can give."""
    return m.setting("hand_force", "F_r", "N", default, help="The force of one hand")


def hand_lever(m: Model, torque: Value, force: Value, arms: int = 1) -> Lever:
    """Choose the radius at which `arms` hands of this `force` give `torque`."""
    m.section("Lever")
    reach = m.setting("lever_reach", "r_max", "mm", 600, help="The longest lever that there is room to swing")
    least = m.quantity("lever_radius_required", torque / (arms * force), "r_min", "mm")
    radii = reaching(_RADII, greatest(m, least))
    radius = m.choose("lever_radius", radii, "r", "mm", "From the screw's axis to the middle of the hand")
    needed = m.quantity("hand_force_needed", torque / (arms * radius), "F", "N")
    m.require("hand force", needed, at_most=force, unit="N")
    m.require("lever reach", radius, at_most=reach, unit="mm", kind="practice")
    return Lever(radius, force, needed)


def lever_overhang(m: Model, lever: Lever, hub: Value) -> Value:
    """The lever's length from a hub of this diameter to the middle of the hand."""
    m.section("Lever")
    overhang = m.quantity("lever_free_length", lever.radius - hub / 2, "a", "mm")
    m.require("room for the hand", overhang, at_least=_LEAST_FREE_LENGTH, unit="mm", kind="practice")
    return overhang


def lever_diameter(m: Model, lever: Lever) -> Value:
    """Choose the diameter of a plain bar."""
    bars = reaching(_BAR_DIAMETERS, thickest_lever(m, lever.force * lever.radius))
    return m.choose("lever_diameter", bars, "d_r", "mm")


def lever_steel(m: Model, diameter: Value) -> Row:
    """Choose the steel of a lever of this `diameter`."""
    m.require("lever thick enough to grip", diameter, at_least=_LEAST_GRIP, unit="mm", kind="practice")
    steel: Row = m.choose("lever_steel", bar_steels(m))
    return steel


def lever_bending(m: Model, lever: Lever, diameter: Value, allowable: Value) -> None:
    """Check the lever's section of this `diameter` at the hub, under the full force of a hand."""
    moment = m.quantity("lever_bending_moment", lever.force * m["lever_free_length"], "M_g", "N*m")
    m.quantity("lever_diameter_required", bending_diameter(moment, allowable), "d_r,min", "mm")
    stress = m.quantity("lever_bending_stress", bending_stress(moment, diameter), "σ_gr", "MPa")
    m.require("lever bending", stress, at_most=allowable, unit="MPa", strength=True)
