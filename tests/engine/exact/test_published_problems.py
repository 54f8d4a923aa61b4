"""Two classic discrete problems. The optima are the published ones; the fronts come from full enumeration."""

import numpy as np
from pytest import approx

import sizewright as sw


def gear_train():
    m = sw.Model("gear train")
    a, b, c, d = (m.choose(name, range(12, 61)) for name in "abcd")
    m.objective("error", (1 / 6.931 - a * b / (c * d)) ** 2)
    m.objective("largest", np.maximum(np.maximum(a, b), np.maximum(c, d)))
    return m


def clutch_brake():
    m = sw.Model("clutch brake")
    inner, outer = m.choose("inner", range(60, 81)), m.choose("outer", range(90, 111))
    thickness = m.choose("thickness", np.arange(1, 3.1, 0.5))
    force, faces = m.choose("force", range(600, 1001, 10)), m.choose("faces", range(2, 10))
    area = np.pi * (outer**2 - inner**2)
    radius = 2 / 3 * (outer**3 - inner**3) / (outer**2 - inner**2)
    omega = 250 * np.pi / 30
    torque, pressure, speed = 0.5 * force * faces * radius / 1000, force / area, omega * radius / 1000
    m.objective("mass", 7.8e-6 * area * thickness * (faces + 1))
    m.require("stops", m.objective("time", 55 * omega / (torque + 3)), at_most=15)
    m.require("width", outer - inner, at_least=20)
    m.require("length", (faces + 1) * (thickness + 0.5), at_most=30)
    m.require("pressure", pressure, at_most=1)
    m.require("heat", pressure * speed, at_most=10)
    m.require("speed", speed, at_most=10)
    m.require("torque", torque, at_least=60)
    return m


def test_sandgrens_gear_train():
    best = sw.optimize(gear_train(), "error").best
    assert best.objectives["error"] == approx(2.700857149e-12, rel=1e-8, abs=0)
    assert ({best["a"], best["b"]}, {best["c"], best["d"]}) == ({16, 19}, {43, 49})
    front = sw.pareto(gear_train(), ["error", "largest"])
    assert (front.status, len(front.designs)) == ("optimal", 28)


def test_deb_and_srinivasans_clutch_brake():
    front = sw.pareto(clutch_brake(), ["mass", "time"])
    assert (front.status, front.combinations, len(front.designs)) == ("optimal", 723_240, 86)
    assert front.designs[0].point(["mass", "time"]) == approx([0.313656611, 11.6472933])
    assert front.designs[-1].point(["mass", "time"]) == approx([1.39675209, 3.31733188])
