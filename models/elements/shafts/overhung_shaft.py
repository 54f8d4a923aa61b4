"""A shaft whose pinion stands outside its bearings, which sit back to back in a neck of the housing."""

import numpy as np

from sizewright.constraints.sections import circle_inertia
from sizewright.constraints.shaft_bending import overhung_slope
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model

from ...constants import STEEL_MODULUS
from ...parts import bought, catalog, made, price
from ..bearings.pair import SPIGOT, BearingPair, add_bearings, choose_bearings, rate_bearings
from ..duties.drive_duty import DriveDuty
from ..housings.cast_box import Walls, tube_steel
from .layout import Axis, CutGear, Shaft, is_nil
from .loads import Case, load_cases, overhung_bending, reactions, worst
from .outer_end import Outlet, shaft_end
from .sections import (
    SAG_PER_SPAN,
    add_shaft,
    require_journal,
    require_sag,
    require_slope,
    shaft_steel,
)

_SPACINGS = (*range(10, 60, 10), *range(60, 120, 15), *range(120, 241, 20))
_SPAN_PER_OVERHANG = 2
_NUT_CLEARANCE = 2  # in diameter


def _lock_nut(m: Model, pair: BearingPair, cases: list[Case]) -> tuple[Value, Value, Value]:
    """Check the nut that goes with the bearing's bore. Returns its outside diameter, width and mass."""
    nuts = catalog(m, "lock_nuts")
    by_bore = {float(bore): row for row, bore in enumerate(nuts["bore"])}

    def column(key: str, unit: str) -> Value:
        # A bore without a nut raises KeyError, which leaves the value undefined.
        return pair.row.each(f"nut {key}", lambda row: nuts[key][by_bore[row["bore"]]], unit=unit)

    outside = column("outside_diameter", "mm")
    m.require(
        f"{pair.name} lock nut within the bore",
        outside + _NUT_CLEARANCE,
        at_most=pair.row.outside_diameter,
        unit="mm",
        kind="practice",
    )
    if thrusts := [np.abs(case.thrust) for case in cases if not is_nil(case.thrust)]:
        rating = column("axial_rating", "N")
        m.require(f"{pair.name} lock nut thrust", worst(thrusts), at_most=rating, unit="N", kind="practice")
    return outside, column("width", "mm"), column("mass", "kg")


def overhung_shaft(
    m: Model,
    name: str,
    duty: DriveDuty,
    walls: Walls,
    axis: Axis,
    gear: CutGear,
    *,
    wall: Value,
    torque: Value,
    speed: Value,
    steel: Row | None = None,
    room: Value = None,
) -> Shaft:
    """Choose, check, place and price an overhung pinion's shaft. The arguments are as for `gear_shaft`.

    s rises from the pinion, through the inner face of the housing at `wall`, to the shaft's end. The
    shaft goes in from inside; a lock nut behind the outer bearing holds it.
    """
    m.section(f"{name.capitalize()} shaft: loads and bearings")
    torque = m.quantity(f"{name}_design_torque", duty.application_factor * torque, "T", "N*m")
    loads = load_cases(m, name, [gear], duty.application_factor)
    spacing = m.choose(f"{name}_bearing_spacing", _SPACINGS, "l_s", "mm", help="Gap between the two bearings")
    pair = choose_bearings(m, name, room)
    row = pair.row
    m.require(
        f"{name} {gear.name} above the journal",
        gear.root_diameter,
        at_least=row.bore,
        unit="mm",
        kind="practice",
        help="The pinion must not be thinner than its shaft",
    )
    nut_diameter, nut_width, nut_mass = _lock_nut(m, pair, loads)
    span = m.quantity(f"{name}_span", spacing + 2 * pair.centre, "L", "mm")
    setback = m.quantity(f"{name}_bearing_setback", row.width - pair.centre, "e", "mm")
    overhang = m.quantity(f"{name}_overhang", wall - gear.position + setback, "c", "mm")
    m.require(
        f"{name} bearing behind the {gear.name}",
        overhang,
        at_least=gear.width / 2,
        unit="mm",
        kind="validity",
        help="The inner bearing's pressure centre must not fall within the pinion",
    )
    m.require(
        f"{name} span for the overhang",
        span,
        at_least=_SPAN_PER_OVERHANG * overhang,
        unit="mm",
        kind="practice",
        help="On a shorter span the bearings' play and give would move the pinion out of mesh",
    )
    cases = [reactions(m, name, case, [-(span / 2 + overhang)], span) for case in loads]
    rate_bearings(m, pair, cases, duty, speed, thrust_side=-1)

    m.section(f"{name.capitalize()} shaft: stiffness and strength")
    stiffness = m.quantity(
        f"{name}_bending_stiffness", STEEL_MODULUS * circle_inertia(row.bore), "EI", "N*mm^2"
    )
    moment = m.quantity(f"{name}_bending_moment", worst(found.b for found in cases) * span, "M", "N*m")
    require_slope(m, pair, overhung_slope(moment, span) / stiffness)
    sag = worst(overhung_bending(case, overhang, span) for case in loads) / stiffness
    require_sag(m, name, sag, SAG_PER_SPAN * span if gear.sag_limit is None else gear.sag_limit)
    material = shaft_steel(m, name, steel)
    # The moment runs straight from the thrust's couple at the pinion to its value at the bearing.
    couples = [np.hypot(*case.loads[0].couples) for case in loads if not is_nil(case.thrust)]
    require_journal(m, pair, material, worst([moment, *couples]), torque)

    journal = m.quantity(f"{name}_journal_length", 2 * row.width + spacing + nut_width, "l_j", "mm")
    reach = np.maximum(journal + SPIGOT, walls.thickness + walls.flange)
    reach = m.quantity(f"{name}_boss_length", reach, "l_b", "mm")
    recess = np.maximum(SPIGOT, walls.thickness + walls.flange - journal)
    face, between = wall + reach, wall + row.width
    add_bearings(m, pair, axis, wall, row.width + spacing)
    nut = axis.bar(between + spacing + row.width, nut_width, nut_diameter, row.bore)
    bought(
        m,
        f"{name} lock nut",
        [nut],
        "lock_nut",
        mass=nut_mass,
        designation=f"{{{name}_bearing.lock_nut}}, with its washer",
    )
    # An adjusted pair is set by the nut; other bearings are clamped against a sleeve.
    sleeve = axis.bar(between, spacing, row.shaft_abutment, row.bore)
    made(m, f"{name} sleeve", [sleeve], tube_steel(), process="tube", count=1 - pair.adjusted)

    def finish() -> None:
        outer, cutting = shaft_end(m, pair, material, Outlet(axis, face, 1, SPIGOT, recess), torque, speed)
        shoulder = axis.tube(gear.position + gear.width / 2, wall, row.shaft_abutment)
        # The nut's thread with the slot for its washer, and the seat that has no cover of its own.
        more = price(m, "thread_cutting") / 1000 * nut_width + price(m, "keyway") + price(m, "bearing_seat")
        solids = [shoulder, axis.bar(wall, journal, row.bore), *outer]
        add_shaft(m, material, solids, cutting + more, with_gear=steel is not None)

    bores = [
        axis.bar(wall, row.width, row.outside_diameter),
        axis.bar(between, spacing, row.housing_abutment),
        axis.bar(face, row.width + nut_width + recess, row.outside_diameter, side=-1),
    ]
    neck = axis.bar(face, reach - walls.thickness, pair.cover_diameter, side=-1, less=bores)
    return Shaft(name, axis, row, material.row, span, row.bore, pair.cover_diameter, [neck], finish)
