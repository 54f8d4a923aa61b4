"""A press's cast beam: a hub round the nut, two I-section arms, and a boss on each column."""

from __future__ import annotations

import numpy as np

from ...constraints.sections import i_section_inertia, rectangle_modulus
from ...engine.expr import Value
from ...engine.model import Model
from ...engine.solids import Box, Cylinder, Solid
from ...engine.table import Table
from ..parts import catalog, made, price
from .bronze_nut import bronze_nut, seated_nut
from .power_screw import Screw
from .press_handle import survives

LEAST_CAST_WALL = 6

_LEAST_LEDGE = 8
_BOSS = 1.5  # thread diameters
_MOST_HEIGHT_TO_WIDTH = 3


def cast_steels(m: Model) -> Table:
    """The steels that the beam may be cast in."""
    materials = catalog(m, "materials")
    return materials.take(materials["family"] == "cast_steel")


def hub_of_beam(m: Model, nut_height: Value) -> Value:
    """Choose the height of the beam's hub, which holds the nut under a ledge."""
    m.section("Beam")
    height = m.choose("beam_height", range(25, 201, 5), "h_b", "mm", "The height of the beam's hub")
    ledge = m.quantity("beam_ledge", height - nut_height, "h_l", "mm")
    m.require("ledge above the nut", ledge, at_least=_LEAST_LEDGE, unit="mm", kind="practice")
    return height


def cast_beam(m: Model, screw: Screw, nut_height: Value, height: Value, span: Value) -> None:
    """Choose the nut and the beam round it, which stands on z = 0 and is `height` high at hub and bosses."""
    nut = bronze_nut(m, screw, nut_height)
    survives(m, "nut thread", nut.thread_bending, nut.bronze)
    seated_nut(m, screw, nut, 0, open_end="-z")
    m.section("Beam")
    load = screw.load
    steel = m.choose("beam_steel", cast_steels(m))
    centre = m.quantity("beam_centre_moment", load * span / 4, "M_gb", "N*m")
    hub = m.choose("beam_hub_diameter", [*range(30, 60, 2), *range(60, 251, 5)], "d_p", "mm")
    shear = m.quantity(
        "beam_ledge_shear_stress", load / (np.pi * nut.diameter * m["beam_ledge"]), "τ_l", "MPa"
    )
    m.require("beam ledge", shear, at_most=steel.shear, unit="MPa", kind="practice", strength=True)
    least = nut.diameter + centre / (rectangle_modulus(1, height) * steel.bending)
    m.quantity("beam_hub_diameter_required", least, "d_p,min", "mm")
    m.require("beam hub wall", hub, at_least=nut.diameter + 2 * LEAST_CAST_WALL, unit="mm", kind="practice")
    # The floor keeps a hub that is narrower than its nut from turning the stress negative.
    stress = m.quantity(
        "beam_hub_stress",
        centre / rectangle_modulus(np.maximum(hub - nut.diameter, 0.1), height),
        "σ_p",
        "MPa",
    )
    m.require("beam hub", stress, at_most=steel.bending, unit="MPa", strength=True)
    survives(m, "beam hub", stress, steel)
    boss = m.quantity("beam_boss_diameter", np.ceil(_BOSS * screw.thread.diameter), "d_b", "mm")
    m.quantity("beam_arm_length", (span - hub - boss) / 2, "l_a", "mm")
    m.require("hub between the bosses", span, at_least=hub + boss, unit="mm", kind="validity")
    moment = m.quantity("beam_arm_moment", load * (span - hub) / 4, "M_ga", "N*m")

    web = m.choose("arm_thickness", [4, 5, 6, 8, 10, 12, 15, 20], "g", "mm", "Of the web and the flanges")
    tall = m.choose("arm_height", [*range(20, 60, 2), *range(60, 201, 5)], "h_t", "mm")
    wide = m.choose("arm_width", [*range(12, 40, 2), *range(40, 121, 5)], "b_t", "mm")
    m.require("castable arm", web, at_least=LEAST_CAST_WALL, unit="mm", kind="practice")
    m.require("flanges leave a web", tall, at_least=3 * web, unit="mm", kind="validity")
    m.require("flanges overhang the web", wide, at_least=2 * web, unit="mm", kind="validity")
    m.require("arm against tipping over", tall / wide, at_most=_MOST_HEIGHT_TO_WIDTH, kind="practice")
    m.require("arm within the hub's height", tall, at_most=height, unit="mm", kind="practice")
    m.require("arm within the hub's width", wide, at_most=hub, unit="mm", kind="practice")
    inertia = m.quantity("beam_arm_second_moment", i_section_inertia(wide, tall, web), "I_x", "mm^4")
    modulus = m.quantity("beam_arm_section_modulus", 2 * inertia / tall, "W_x", "mm^3")
    stress = m.quantity("beam_arm_bending_stress", moment / modulus, "σ_a", "MPa")
    m.require("beam arm", stress, at_most=steel.bending, unit="MPa", strength=True)
    survives(m, "beam arm", stress, steel)
    shear = m.quantity("beam_web_shear_stress", load / (2 * web * (tall - web)), "τ_a", "MPa")
    m.require("beam web", shear, at_most=steel.shear, unit="MPa", kind="practice", strength=True)


def beam_part(m: Model, screw: Screw, journal: Value) -> None:
    """Add the beam, with its bosses bored for the columns' `journal`."""
    hub, height, nut_height, span = m["beam_hub_diameter"], m["beam_height"], m["nut_height"], m["span"]
    boss, arm = m["beam_boss_diameter"], m["beam_arm_length"]
    web, tall, wide = m["arm_thickness"], m["arm_height"], m["arm_width"]
    solids: list[Solid] = [
        Cylinder(hub, nut_height, inner=m["nut_diameter"]),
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
        designation="hub Ø{beam_hub_diameter} × {beam_height}, "
        "arms I {arm_height} × {arm_width} × {arm_thickness}, cast steel {beam_steel}",
    )
