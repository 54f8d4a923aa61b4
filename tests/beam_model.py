"""A small cantilever with a pin, whose every design can be listed in plain Python."""

import itertools
import math

STEELS = {
    "mild": {"allowable": 100.0, "density": 7.8e-6, "price": 1.0},
    "alloy": {"allowable": 200.0, "density": 7.8e-6, "price": 3.0},
}
OPTIONS = {
    "steel": list(STEELS),
    "width": [10, 12, 16, 20, 25],
    "height": [20, 25, 32, 40, 50, 63],
    "pin": [4, 5, 6, 8, 10],
}


def build(m):
    load, length = m.duty("load", "F", "N"), m.duty("length", "l", "mm")
    steel = m.choose("steel", STEELS)
    width, height, pin = (m.choose(name, OPTIONS[name], unit="mm") for name in ("width", "height", "pin"))
    moment = m.quantity("moment", load * length, unit="N*m")
    modulus = m.quantity("modulus", width * height**2 / 6, unit="mm^3")
    stress = m.quantity("stress", moment / modulus, unit="MPa")
    m.quantity("safety", steel.allowable / stress)
    m.require("bending", stress, at_most=steel.allowable, unit="MPa", strength=True)
    m.require("proportion", height / width, at_most=3, kind="practice")
    m.require("pin shear", load / (math.pi * pin**2 / 4), at_most=150, unit="MPa", strength=True)
    m.require("pin fits", width, at_least=2 * pin, unit="mm", kind="practice")
    mass = m.objective("mass", steel.density * (width * height * length + 100 * pin**2), "kg")
    m.objective("cost", mass * steel.price)


def rated(design, load=1000, length=500):
    """The utilisation of each check, the mass and the cost, worked out without the engine."""
    steel, width, height, pin = STEELS[design["steel"]], design["width"], design["height"], design["pin"]
    used = {
        "bending": 6 * load * length / (width * height**2) / steel["allowable"],
        "proportion": height / width / 3,
        "pin shear": load / (math.pi * pin**2 / 4) / 150,
        "pin fits": 2 * pin / width,
    }
    mass = steel["density"] * (width * height * length + 100 * pin**2)
    return used, {"mass": mass, "cost": mass * steel["price"]}


def designs(**options):
    options = OPTIONS | options
    return [dict(zip(options, picks, strict=True)) for picks in itertools.product(*options.values())]


def passing(checks=None, load=1000, length=500, **options):
    """Every design that passes `checks`, by default all."""
    return [
        design
        for design in designs(**options)
        if all(u <= 1 + 1e-9 for n, u in rated(design, load, length)[0].items() if not checks or n in checks)
    ]


def least(found, objective="mass", **duty):
    return min(rated(design, **duty)[1][objective] for design in found)
