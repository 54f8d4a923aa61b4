import sizewright as sw
from sizewright.constraints.stress import bending_stress, torsion_stress, von_mises
from sizewright.models.assemblies.hand_lever import hand_force, hand_lever
from sizewright.models.assemblies.power_screw import power_screw


def build(m):
    load = m.duty("load", "Q", "kN", default=8, help="The clamping force")
    opening = m.duty("opening", "H", "mm", default=150)
    materials = sw.catalog(m, "materials")
    steel = m.choose("steel", materials.take(materials["family"] == "steel"))

    screw = power_screw(m, load)
    shear = m.quantity("shear", torsion_stress(screw.torque, screw.thread.core_diameter), "τ", "MPa")
    stress = m.quantity("stress", von_mises(screw.compression, shear), "σ_z", "MPa")
    m.require("core stress", stress, at_most=steel.tension_pulsating, unit="MPa", strength=True)
    sw.made(m, "screw", [sw.Cylinder(screw.thread.diameter, opening + 60, axis="x")], steel)

    lever = hand_lever(m, screw.torque, hand_force(m))
    bar = m.choose("bar", [8, 10, 12, 14, 16, 20], "d", "mm")
    bending = m.quantity("bending", bending_stress(lever.force * lever.radius, bar), "σ_g", "MPa")
    m.require("bar bending", bending, at_most=steel.bending_pulsating, unit="MPa", strength=True)
    sw.made(m, "bar", [sw.Cylinder(bar, lever.radius + 50, at=(-bar / 2, 0, 0))], steel, process="cut")
