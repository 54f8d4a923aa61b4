"""Own models that are made of the package's assemblies and machines."""

from math import isclose, pi

import sizewright as sw
from sizewright.engine.inputs import Input
from sizewright.models.assemblies.drive_duty import drive_duty
from sizewright.models.assemblies.gear_shaft import (
    Axis,
    CutGear,
    MeshLoad,
    SeatedGear,
    gear_shaft,
    hub_and_web,
)
from sizewright.models.assemblies.housing import cast_housing, housing_walls
from sizewright.models.assemblies.overhung_shaft import overhung_shaft

DUTY = {"power": "15 kW", "speed": "1000 rpm", "ratio": 4, "life": "12000 h"}
TORQUE = 15e6 / (1000 * pi / 30)


def wheel_in_a_box(m):
    duty = drive_duty(m)
    walls = housing_walls(m, 0.025 * 112 + 1)
    wheel = SeatedGear("wheel", 0.0, 43, MeshLoad(6400, 2600, 1500, 90))
    shaft = gear_shaft(
        m, "output", duty, walls, Axis(along="y"), [wheel], inside=64, torque=4 * TORQUE, speed=250, end=1
    )
    rim = sw.Cylinder(180, 43, inner=150, axis="y", at=(0, -21.5, 0))
    sw.made(m, "wheel", [rim, *hub_and_web(m, shaft, 150, 43)], "C45")
    cast_housing(m, walls, x=(-100, 100), y=(-32, 32), z=(-130, 100), shafts=[shaft])


def overhung_pinion(m):
    duty = drive_duty(m)
    walls = housing_walls(m, 8)
    pinion = CutGear("pinion", 0.0, 30, 60, 72, MeshLoad(4300, 1500, 400, 33))
    shaft = overhung_shaft(m, "input", duty, walls, Axis(), pinion, wall=26, torque=TORQUE, speed=duty.speed)
    cast_housing(m, walls, x=(-150, 26), y=(-90, 90), z=(-120, 90), shafts=[shaft])


for build, name, ratio in ((wheel_in_a_box, "output", 4), (overhung_pinion, "input", 1)):
    best = sw.optimize(sw.load(model=build, **DUTY)).best
    assert best.feasible and f"{name}_bearing" in best.choices
    assert isclose(best[f"{name}_design_torque"], 1.25 * ratio * TORQUE / 1000)


def pulled(m):
    pulls = m.rows("pulls", [Input("force", unit="kN")])
    area = m.choose("area", [10, 20, 40], unit="mm^2")
    m.require("tension", sum(row["force"] for row in pulls) / area, at_most=100, unit="MPa")
    m.objective("section", area, "mm^2")


assert sw.optimize(sw.load(model=pulled, pulls=[{"force": "1 kN"}, {"force": "500 N"}])).best["area"] == 20
assert sw.optimize(sw.load(model="vice.py", load="12 kN")).best.feasible
ours = sw.check(sw.load("studies/jack-screw-driven.hand.toml", model="ours.py"))
assert "stocked bar" in [check.name for check in ours.checks]
