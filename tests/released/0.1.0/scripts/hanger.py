"""A rod that hangs from a plate. It says most of what a model can say, and reads no machine of the package."""

import numpy as np

import sizewright as sw
from sizewright.constraints.stress import von_mises


@sw.opaque
def area_of(diameter):
    return np.pi * diameter**2 / 4


def build(m):
    load = m.duty("load", "Q", "kN", default=20, help="The pull")
    length = m.duty("length", "l", "mm", 400, least=50, most=5000)
    safety = m.setting("safety", "x", default=2)
    shock = 1.5 if m.option("service", ["steady", "shocks"]) == "shocks" else 1
    painted = m.flag("painted")

    m.section("Rod")
    materials = sw.catalog(m, "materials")
    steels = materials.take(np.isin(materials.designations, ["S235JR", "C45", "41Cr4"]))
    with m.together():
        steel = m.choose("steel", steels)
        diameter = m.choose("diameter", [6, 8, 10, 12, 16, 20, 25], "d", "mm")
    area = m.quantity("area", area_of(diameter), "A", "mm^2")
    stress = m.quantity("stress", von_mises(shock * load / area, 0), "σ", "MPa")
    allowed = steel.each("allowed", lambda row: {"S235JR": 200, "C45": 400, "41Cr4": 800}[row["designation"]])
    m.require("tension", stress, at_most=allowed / safety, unit="MPa", strength=True)
    m.require("slenderness", length / diameter, at_most=200, kind="practice")
    m.require("handling", diameter, at_least=7, unit="mm", kind="practice", when=steel.has("family", "steel"))
    m.require("stocked", diameter, at_most=16, unit="mm", advice=True)
    dearer = np.where(allowed > 500, 30 * sw.price(m, "stock.C45"), 0)
    sw.made(m, "rod", [sw.Cylinder(diameter, length)], steel, extra_cost=dearer)

    m.section("Plate")
    thickness = m.choose("thickness", [4, 6, 8, 12], "t", "mm")
    side = m.quantity("side", sw.round_up(3 * diameter, [30, 50, 80]), "a", "mm", dimension=True)
    m.require("punching", load / (np.pi * diameter * thickness), at_most=120, unit="MPa", strength=True)
    sw.made(m, "plate", [sw.Box((side, side, thickness), at=(0, 0, length + thickness / 2))], "C45")
    sw.bought(m, "cap", [sw.Cone(20, 10, 5, at=(0, 0, length + thickness))], "fastener", mass=0.01)
    m.objective("height", length + thickness + painted, "mm")
    m.assume("The load acts along the rod.")
    m.curve("Stress", "z (mm)", "σ (MPa)", lambda value: {"rod": ([0, value(length)], [value(stress)] * 2)})
