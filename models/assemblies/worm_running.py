"""A worm gear at work: its rim material and oil, friction, losses, efficiency and forces."""

from dataclasses import dataclass

import numpy as np

from ...constraints import worm_geometry, worm_rating
from ...constraints import worm_losses as losses
from ...engine.choices import Row
from ...engine.expr import Value
from ...engine.inputs import number
from ...engine.model import Model
from ..parts import catalog
from .drive_duty import DriveDuty
from .worm_mesh import WormMesh

_WATTS = np.pi / 30_000  # of 1 N·mm at 1 rpm
_OIL_GRADES = (220, 680)


@dataclass(frozen=True)
class WormRunning:
    """Torques, powers and forces are nominal. `thrust` is the wheel's, and so the worm's tangential force."""

    mesh: WormMesh
    duty: DriveDuty
    rim: Row
    oil: Row
    polyglycol: Value
    sliding_speed: Value
    friction_angle: Value
    wheel_speed: Value
    wheel_torque: Value
    wheel_power: Value
    worm_torque: Value
    input_power: Value
    mesh_loss: Value
    loss: Value
    efficiency: Value
    wheel_force: Value
    thrust: Value
    radial_force: Value


def worm_running(m: Model, mesh: WormMesh, duty: DriveDuty, wheel_torque: Value) -> WormRunning:
    """Choose the rim's material and the oil, and find the losses and forces with the worm driving.

    `wheel_torque` may depend on earlier choices. If it is None, it is what the duty's power leaves.
    """
    if number(duty.speed) > worm_rating.HIGHEST_SPEED:
        raise m.refuse(
            "speed", f"the method holds up to {worm_rating.HIGHEST_SPEED:g} rpm. Give a lower speed."
        )
    rim = m.choose("wheel_material", catalog(m, "worm_wheel_materials"), help="Of the worm wheel's rim")
    oil = m.choose("oil", catalog(m, "worm_oils"))
    polyglycol = oil.has("kind", "polyglycol")
    sliding, friction = _friction(m, mesh, duty.speed, rim, oil, polyglycol)

    m.section("Worm gear: losses")
    centres, lead = mesh.centre_distance, mesh.lead
    speed = m.quantity("wheel_speed", duty.speed / mesh.ratio, "n_2", "rpm")
    forward = m.quantity("mesh_efficiency", losses.mesh_efficiency(lead, friction), "η_z", "%")
    idle = m.quantity("no_load_loss", losses.no_load_loss(centres, duty.speed), "P_V0", "W")
    seal = m.quantity("seal_loss", losses.seal_loss(mesh.worm_diameter, duty.speed), "P_VD", "W")

    def load_losses(torque: Value) -> tuple[Value, Value]:
        in_bearings = losses.bearing_loss(_WATTS * torque * speed, centres, mesh.ratio, mesh.wheel_diameter)
        return losses.mesh_loss(torque, speed, forward), in_bearings

    if wheel_torque is None:
        m.require(
            "power above the idle losses", idle + seal, at_most=duty.power / 2, unit="W", kind="validity"
        )
        # The other losses grow in step with the torque, so no iteration is needed.
        wheel_torque = (duty.power - idle - seal) / (_WATTS * speed + sum(load_losses(1.0)))
    torque = m.quantity("wheel_torque", wheel_torque, "T_2", "N*m")
    power = m.quantity("wheel_power", _WATTS * torque * speed, "P_2", "kW")
    in_mesh, in_bearings = load_losses(torque)
    in_mesh = m.quantity("mesh_loss", in_mesh, "P_Vz", "W")
    in_bearings = m.quantity("bearing_loss", in_bearings, "P_VLP", "W")
    loss = m.quantity("worm_gear_loss", in_mesh + in_bearings + idle + seal, "P_V", "W")
    taken = m.quantity("input_power", power + loss if duty.power is None else duty.power, "P_1", "kW")
    efficiency = m.quantity("worm_gear_efficiency", 1 / (1 + loss / power), "η", "%")
    worm_torque = m.quantity("worm_torque", taken / (_WATTS * duty.speed), "T_1", "N*m")
    m.assume(
        "The worm drives. Losses and heat are those of the nominal torque, with adjusted bearings and one "
        "seal on the worm shaft; stresses and the oil film take the application factor too."
    )
    _name_self_locking(m, lead, friction)

    m.section("Worm gear: forces")
    force = m.quantity(
        "wheel_tangential_force", 2 * torque / mesh.wheel_diameter, "F_t2", "N", "The worm's thrust"
    )
    thrust = losses.worm_tangential_force(force, lead, friction)
    thrust = m.quantity("worm_tangential_force", thrust, "F_t1", "N", "The wheel's thrust")
    radial = m.quantity(
        "radial_force", losses.radial_force(force, lead, friction, mesh.pressure_angle), "F_r", "N"
    )
    return WormRunning(
        mesh, duty, rim, oil, polyglycol, sliding, friction, speed, torque, power,
        worm_torque, taken, in_mesh, loss, efficiency, force, thrust, radial,
    )  # fmt: skip


def _friction(
    m: Model, mesh: WormMesh, speed: Value, rim: Row, oil: Row, polyglycol: Value
) -> tuple[Value, Value]:
    m.section("Worm gear: friction")
    sliding = worm_geometry.sliding_speed(mesh.worm_diameter, speed, mesh.lead)
    sliding = m.quantity("sliding_speed", sliding, "v_g", "m/s")
    slowest, fastest = worm_rating.SLIDING_SPEEDS
    m.require("least sliding speed", sliding, at_least=slowest, unit="m/s", kind="validity")
    m.require("greatest sliding speed", sliding, at_most=fastest, unit="m/s", kind="validity")
    m.require(
        "sliding speed for the rim",
        sliding,
        at_most=rim.sliding_limit,
        unit="m/s",
        help="Aluminium bronze and iron scuff at all but a crawl",
    )
    m.require(
        "rated kind of oil",
        oil.has("kind", "mineral", "polyglycol"),
        at_least=1,
        kind="validity",
        help="The method has curves for mineral oil and polyglycol only",
    )
    m.require("thinnest oil", oil.grade, at_least=_OIL_GRADES[0], kind="practice", help="ISO VG")
    m.require("thickest oil", oil.grade, at_most=_OIL_GRADES[1], kind="practice", help="ISO VG")
    roughness = m.setting(
        "worm_roughness", "Ra_1", "µm", 0.4, least=0.4, most=1.6, help="Of the ground flanks"
    )
    scale = m.setting(
        "worm_friction_factor",
        "k_μ",
        default=1,
        least=0.5,
        most=2,
        help="Scales the method's friction in the mesh",
    )
    base = m.quantity("base_friction", losses.base_friction(sliding, polyglycol), "μ_0T")
    size = m.quantity("friction_size_factor", losses.friction_size_factor(mesh.centre_distance), "Y_S")
    shape = m.quantity("friction_geometry_factor", losses.friction_geometry_factor(mesh.film), "Y_G")
    material = m.quantity("friction_material_factor", rim.friction_factor, "Y_W")
    finish = m.quantity("friction_roughness_factor", losses.friction_roughness_factor(roughness), "Y_R")
    friction = m.quantity("worm_mesh_friction", scale * finish * size * shape * material * base, "μ_zm")
    return sliding, m.quantity("friction_angle", np.arctan(friction), "ρ", "deg")


def _name_self_locking(m: Model, lead: Value, friction: Value) -> None:
    m.section("Worm gear: self-locking")
    backward = losses.back_driving_efficiency(lead, friction)
    m.quantity("back_driving_mesh_efficiency", backward, "η'_z", "%", "With the wheel driving, at this speed")
    m.quantity("self_locking_running", lead <= friction, help="1 if the load cannot keep the gear turning")
    at_rest = m.setting("static_friction", "μ_s", default=0.1, most=0.3, help="Of the worm's flanks at rest")
    m.quantity("self_locking_at_rest", np.tan(lead) <= at_rest, help="1 if the load cannot start the gear")
    m.assume("Self-locking is reported and never relied on: vibration undoes it. A held load needs a brake.")
