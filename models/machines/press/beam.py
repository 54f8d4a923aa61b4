"""A press's cast beam: a hub round the nut, two I-section arms, and a boss on each column."""

from __future__ import annotations

import math
import re

import numpy as np

from sizewright.constraints.sections import i_section_inertia, rectangle_modulus
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model
from sizewright.engine.modelling.table import Record, Table, canonical
from sizewright.engine.solids.parts import Box, Cylinder, Solid

from ...elements.screws.bronze_nut import bronze_nut, seated_nut
from ...elements.screws.power_screw import Screw, growth
from ...parts import catalog, made, price
from ...series import grown
from .handle import survives

LEAST_CAST_WALL = 6

_LEAST_LEDGE = 8
_BOSS = 1.5  # thread diameters
_MOST_HEIGHT_TO_WIDTH = 3
_HUB_WALLS = [5, 6, 7, 8, 9, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32, 36, 40]
# The arms' heights with the thicknesses that suit them, and their widths as shares of the height.
_ARM_SIZES = [
    ((20, 25, 30, 35, 40, 45, 50, 55, 60), (6, 8)),
    ((70, 80, 90, 100), (6, 10)),
    ((120, 140, 160), (10, 15)),
]
_ARM_WIDTHS = (1 / 3, 0.4, 0.5, 0.63, 0.8, 1, 1.25)


class _Sleeve(Cylinder):
    """A tube that is weighed by its wall, which bounds more tightly than by two diameters."""

    wall: Value

    def __init__(self, bore: Value, wall: Value, length: Value) -> None:
        super().__init__(bore + 2 * wall, length, inner=bore)
        object.__setattr__(self, "wall", wall)

    def _gross(self) -> Value:
        return np.pi * self.wall * (self.inner + self.wall) * self.length


def _i_section(designation: str) -> Record | None:
    sizes = re.fullmatch("x".join([r"(\d{1,4}(?:\.\d+)?)"] * 3), canonical(designation))
    if sizes is None:
        return None
    height, width, thickness = map(float, sizes.groups())
    if not 0 < 2 * thickness <= height or width < thickness:
        return None
    return {"height": height, "width": width, "thickness": thickness}


def _i_sections() -> Table:
    names = [
        f"{height}x{width}x{thickness}"
        for heights, thicknesses in _ARM_SIZES
        for height in heights
        for width in (2 * math.ceil(share * height / 2) for share in _ARM_WIDTHS)
        for thickness in thicknesses
        if height >= 3 * thickness and width >= 2 * thickness
    ]
    rows = {name: section for name in names if (section := _i_section(name))}
    units = dict.fromkeys(["height", "width", "thickness"], "mm")
    return Table.of("I-sections", rows, units=units, improvise=_i_section)


def cast_steels(m: Model) -> Table:
    """The steels that the beam may be cast in."""
    materials = catalog(m, "materials")
    return materials.take(materials["family"] == "cast_steel")


def beam_boss(m: Model, screw: Screw) -> Value:
    """The diameter of the bosses that the columns pass through."""
    return m.quantity("beam_boss_diameter", np.ceil(_BOSS * screw.thread.diameter), "d_b", "mm")


def hub_of_beam(m: Model, nut_height: Value) -> Value:
    """Choose the height of the beam's hub, which holds the nut under a ledge."""
    m.section("Beam")
    heights = grown(range(25, 201, 5), growth(m["load"]))
    height = m.choose("beam_height", heights, "h_b", "mm", "The height of the beam's hub")
    ledge = m.quantity("beam_ledge", height - nut_height, "h_l", "mm")
    m.require("ledge above the nut", ledge, at_least=_LEAST_LEDGE, unit="mm", kind="practice")
    return height


def cast_beam(m: Model, screw: Screw, nut_height: Value, height: Value, span: Value) -> None:
    """Choose the nut and the beam round it, which stands on z = 0 and is `height` high at hub and bosses."""
    m.section("Beam")
    load = screw.load
    steel = m.choose("beam_steel", cast_steels(m))
    centre = m.quantity("beam_centre_moment", load * span / 4, "M_gb", "N*m")
    wall = m.choose(
        "beam_hub_wall", grown(_HUB_WALLS, growth(load)), "g_p", "mm", "The hub's steel beside the nut"
    )
    m.require("castable hub", wall, at_least=LEAST_CAST_WALL, unit="mm", kind="practice")
    stress = m.quantity("beam_hub_stress", centre / rectangle_modulus(2 * wall, height), "σ_p", "MPa")
    m.require("beam hub", stress, at_most=steel.bending, unit="MPa", strength=True)
    survives(m, "beam hub", stress, steel)

    nut = bronze_nut(m, screw, nut_height)
    survives(m, "nut thread", nut.thread_bending, nut.bronze)
    m.section("Beam")
    shear = m.quantity(
        "beam_ledge_shear_stress",
        load / (np.pi * nut.diameter * np.maximum(m["beam_ledge"], 0)),
        "τ_l",
        "MPa",
    )
    survives(m, "beam ledge", np.sqrt(3) * shear, steel)
    m.require("beam ledge", shear, at_most=steel.shear, unit="MPa", kind="practice", strength=True)
    least = nut.diameter + centre / (rectangle_modulus(1, height) * steel.bending)
    m.quantity("beam_hub_diameter_required", least, "d_p,min", "mm")
    hub = m.quantity("beam_hub_diameter", nut.diameter + 2 * wall, "d_p", "mm", dimension=True)
    boss = m["beam_boss_diameter"]
    m.quantity("beam_arm_length", (span - hub - boss) / 2, "l_a", "mm")
    m.require("hub between the bosses", span, at_least=hub + boss, unit="mm", kind="validity")
    moment = m.quantity("beam_arm_moment", load * (span - hub) / 4, "M_ga", "N*m")

    section = m.choose("arm_section", _i_sections(), help="Height x width x thickness of web and flanges")
    tall, wide, web = section.height, section.width, section.thickness
    m.require("castable arm", web, at_least=LEAST_CAST_WALL, unit="mm", kind="practice")
    m.require("arm against tipping over", tall / wide, at_most=_MOST_HEIGHT_TO_WIDTH, kind="practice")
    m.require("arm within the hub's height", tall, at_most=height, unit="mm", kind="practice")
    m.require("arm within the hub's width", wide, at_most=hub, unit="mm", kind="practice")
    inertia = m.quantity("beam_arm_second_moment", i_section_inertia(wide, tall, web), "I_x", "mm^4")
    modulus = m.quantity("beam_arm_section_modulus", 2 * inertia / tall, "W_x", "mm^3")
    stress = m.quantity("beam_arm_bending_stress", moment / modulus, "σ_a", "MPa")
    m.require("beam arm", stress, at_most=steel.bending, unit="MPa", strength=True)
    survives(m, "beam arm", stress, steel)
    shear = m.quantity("beam_web_shear_stress", load / (2 * web * (tall - web)), "τ_a", "MPa")
    survives(m, "beam web", np.sqrt(3) * shear, steel)
    m.require("beam web", shear, at_most=steel.shear, unit="MPa", kind="practice", strength=True)

    seated_nut(m, screw, nut, 0, open_end="-z")
    survives(m, "nut seat", m["nut_seat_pressure"], nut.bronze)
    survives(m, "dowel seat", m["dowel_pressure"], nut.bronze)


def beam_part(m: Model, screw: Screw, journal: Value) -> None:
    """Add the beam, with its bosses bored for the columns' `journal`."""
    hub, height, nut_height, span = m["beam_hub_diameter"], m["beam_height"], m["nut_height"], m["span"]
    boss, arm = m["beam_boss_diameter"], m["beam_arm_length"]
    web, tall, wide = (m["arm_section"][size] for size in ("thickness", "height", "width"))
    solids: list[Solid] = [
        _Sleeve(m["nut_diameter"], m["beam_hub_wall"], nut_height),
        Cylinder(hub, m["beam_ledge"], inner=screw.seat_bore, at=(0, 0, nut_height)),
    ]
    for side in (-1, 1):
        x = side * (hub + arm) / 2
        solids.append(Cylinder(boss, height, inner=journal, at=(side * span / 2, 0, 0)))
        solids.append(Box((arm, web, tall - 2 * web), at=(x, 0, height / 2)))
        solids += [Box((arm, wide, web), at=(x, 0, (height + up * (tall - web)) / 2)) for up in (-1, 1)]
    made(
        m,
        "beam",
        solids,
        m["beam_steel"],
        process="cast",
        extra_cost=3 * price(m, "machining.part"),  # boring the nut's seat and the two bosses
        designation="hub Ø{beam_hub_diameter} × {beam_height}, arms I {arm_section}, cast steel {beam_steel}",
    )
