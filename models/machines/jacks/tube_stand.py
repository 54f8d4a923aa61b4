"""A jack's welded body: nut housing, tube and base, and the stop that keeps the screw in.

The top of the housing's floor is at z = 0, and the jack is drawn lowered.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sizewright.constraints import buckling, plates
from sizewright.constraints.sections import circle_area, circle_inertia, gyration_radius
from sizewright.constraints.stress import axial_stress
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value, round_up
from sizewright.engine.modelling.inputs import number
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import Cylinder, Solid

from ...constants import MM2_IN_DM2
from ...elements.screws.bronze_nut import SEAT_WALL
from ...elements.screws.power_screw import Screw, growth, strut
from ...parts import bought, catalog, made, price
from ...series import greatest, grown, reaching

_PLATE_STEEL = "S235JR"
_WASHER_STEEL = "C45"
_WELDABLE_STRENGTH = 450  # MPa: stronger structural steels hold too much carbon to weld without preheating
_LEAST_FLOOR, _FLOOR_SHARE = 8, 0.25  # mm, and thread diameters
_LEAST_WALL, _MOST_DIAMETER_TO_WALL = 2.5, 50
_THROAT_SHARE = 0.7
_WELD_LAND = 4  # mm of plate beyond the tube, for the fillet
_CLEARANCE = 2
_STOP_OVERLAP = 4
_STOP_SAFETY = 1.5
_STRONGEST_LEFT_HAND = 640  # MPa of yield strength, that of class 8.8
_BOLT_SHARE = 0.6  # of the screw's core
_BOLT_ENGAGEMENT = 1.5  # bolt diameters
_LEAST_WASHER = 3
_RECESS_DEPTH, _RECESS_STEP = 1, 5
_COVER = 2
_MM_IN_M = 1e3
_PLATES = [5, 6, 8, 10, 12, 14, 15, 16, 18, 20, 22, 25, 28, 30, 35, 40, 45, 50, 60]
# The R10 series in N. Levers of like length then ask the same of the stop, which shortens a search.
_PROOF_LOADS = [
    step * 10**power for power in range(8) for step in (10, 12.5, 16, 20, 25, 31.5, 40, 50, 63, 80)
]
_WASHERS = [*range(14, 80), *range(80, 161, 2)]
_BASES = [*range(40, 200, 5), *range(200, 601, 10)]


@dataclass(frozen=True)
class Housing:
    """What the nut asks of the body.

    The wall, of this `bore`, is `height` high; the nut's top is at `top`. The load reaches the floor on
    the diameter `load_circle`. `more` are further solids of the housing.
    """

    bore: Value
    height: Value
    top: Value
    load_circle: Value
    more: Sequence[Solid] = ()


def floor_thickness(m: Model, screw: Screw) -> Value:
    """The thickness of the housing's floor, which the screw passes through."""
    thickness = np.maximum(_LEAST_FLOOR, np.floor(_FLOOR_SHARE * screw.thread.diameter))
    return m.quantity("floor_thickness", thickness, "t_f", "mm")


def tube_stand(
    m: Model,
    screw: Screw,
    housing: Housing,
    lift: Value,
    free_length: Value,
    stop: str = "method",
    left_hand: bool = True,
) -> None:
    """Add the body under a screw that rises `free_length` above its nut.

    `stop` is the kind of the stop bolt's check. The floor's drag on the washer must tighten that bolt:
    it is `left_hand` where the screw is turned, and right-hand where the nut drags the screw round.
    """
    floor = m["floor_thickness"]
    tube, steel = _tube(m, screw, free_length)
    _housing(m, screw, housing, tube)
    first = 5 * math.ceil(number(lift) / 5)
    lengths = [first + room for room in grown(range(5, 81, 5), growth(screw.load))]
    length = m.choose("tube_length", lengths, "l_t", "mm")
    _stepped_column(m, screw, tube, steel, free_length, length + floor + housing.top)
    made(
        m,
        "tube",
        [Cylinder(tube.outside_diameter, length, inner=tube.bore, at=(0, 0, -floor), axis="-z")],
        steel,
        process="tube",
        extra_cost=2 * price(m, "welding") / _MM_IN_M * np.pi * tube.outside_diameter,
        designation="{tube} × {tube_length}, {tube_steel}",
    )
    _end_stop(m, screw, tube.bore, length - lift, -floor - lift, stop, left_hand)
    _base(m, screw.load, tube, 2 * free_length, -floor - length)
    m.assume(
        "The load is central and the ground level and firm. A screw jack takes no side load but the hand's."
    )
    m.assume("The tube's ends are faced and bear on the plates; a fillet weld runs round each.")
    m.assume("Holes for bolts, set screws and dowels are not taken off the masses.")


def _tube(m: Model, screw: Screw, free_length: Value) -> tuple[Row, Row]:
    m.section("Tube")
    throat = m.setting(
        "weld_throat", "a_w", "mm", 2, help="Throat of the tube's fillet welds; 3 mm for heavy use"
    )
    tube = m.choose("tube", catalog(m, "tubes"), help="The body's seamless tube")
    m.require("tube wall", tube.wall, at_least=_LEAST_WALL, unit="mm", kind="practice")
    m.require(
        "tube diameter to wall",
        tube.outside_diameter / tube.wall,
        at_most=_MOST_DIAMETER_TO_WALL,
        kind="practice",
    )
    m.require(
        "weldable wall",
        tube.wall,
        at_least=throat / _THROAT_SHARE,
        unit="mm",
        kind="practice",
        help="A fillet's throat is at most 0.7 of the thinner part",
    )
    least_bore = screw.seat_bore + _STOP_OVERLAP + _CLEARANCE
    m.require("tube clears the screw", tube.bore, at_least=least_bore, unit="mm", kind="practice")
    materials = catalog(m, "materials")
    weldable = (materials["group"] == "structural") & (materials["tensile_strength"] <= _WELDABLE_STRENGTH)
    steel = m.choose("tube_steel", materials.take(weldable))
    length = m.quantity("tube_buckling_length", 2 * (2 * free_length), "l_s2", "mm")
    radius = m.quantity(
        "tube_gyration_radius", gyration_radius(tube.outside_diameter, tube.bore), "i_2", "mm"
    )
    stress = axial_stress(screw.load, tube.outside_diameter, tube.bore)
    stress = m.quantity("tube_compressive_stress", stress, "σ_c2", "MPa")
    strut(m, "tube", "2", steel, length / radius, stress, m["buckling_safety"])
    return tube, steel


def _stepped_column(m: Model, screw: Screw, tube: Row, steel: Row, free_length: Value, body: Value) -> None:
    m.section("Screw and tube together")
    least = m.setting(
        "stepped_column_safety",
        "x_st",
        default=3.5,
        least=1,
        help="Least safety of screw and tube as one column",
    )
    top = m.quantity("screw_second_moment", circle_inertia(screw.thread.core_diameter), "I_1", "mm^4")
    foot = m.quantity("tube_second_moment", circle_inertia(tube.outside_diameter, tube.bore), "I_2", "mm^4")
    body = m.quantity("body_height", body, "l_2", "mm", "From the base to the top of the nut", dimension=True)
    top, foot = m["screw_steel"].elastic_modulus * top, steel.elastic_modulus * foot
    for name, check, index, length, why in (
        (
            "stepped_column",
            "stepped column buckling",
            "e",
            free_length,
            "With the body as long as the raised screw",
        ),
        ("built_column", "stepped column, as built", "b", body, "With the body's real height"),
    ):
        critical = buckling.stepped_column_load(top, free_length, foot, length)
        critical = m.quantity(f"{name}_buckling_load", critical, f"P_cr,{index}", "kN", why)
        safety = m.quantity(f"{name}_buckling_safety", critical / screw.load, f"x_{index}")
        m.require(check, safety, at_least=least, kind="practice", strength=True, help=why)


def _housing(m: Model, screw: Screw, housing: Housing, tube: Row) -> None:
    m.section("Nut housing")
    floor, steel = m["floor_thickness"], catalog(m, "materials").record(_PLATE_STEEL)
    wall = m.quantity("housing_diameter", housing.bore + 2 * SEAT_WALL, "D_h", "mm")
    outside = np.maximum(wall, np.ceil(tube.outside_diameter) + 2 * _WELD_LAND)
    outside = m.quantity("floor_diameter", outside, "D_f", "mm")
    circle = tube.outside_diameter - tube.wall
    overhang = m.quantity("floor_overhang", np.abs(circle - housing.load_circle) / 2, "e_f", "mm")
    stress = plates.flange_stress(screw.load, overhang, np.minimum(circle, housing.load_circle), floor)
    stress = m.quantity("floor_bending_stress", stress, "σ_gf", "MPa")
    m.require("housing floor", stress, at_most=steel["bending"], unit="MPa", kind="practice", strength=True)
    solids = [
        Cylinder(outside, floor, inner=screw.seat_bore, axis="-z"),
        Cylinder(wall, housing.height, inner=housing.bore),
        *housing.more,
    ]
    made(
        m,
        "nut housing",
        solids,
        steel,
        blank=circle_area(outside) * (floor + housing.height),
        designation="Ø{housing_diameter}, floor Ø{floor_diameter} × {floor_thickness}, " + _PLATE_STEEL,
    )


def _end_stop(
    m: Model, screw: Screw, tube_bore: Value, room: Value, screw_end: Value, kind: str, left_hand: bool
) -> None:
    """A washer on the screw's end meets the housing's floor at full lift, and must hold the whole load."""
    m.section("End stop")
    metric = catalog(m, "metric_threads")
    bolts = metric.take((metric["series"] == "coarse") & np.isfinite(metric["across_flats"]))
    hand = "Left" if left_hand else "Right"
    bolt = m.choose("stop_bolt", bolts, help=f"{hand}-handed, so that the stop tightens it")
    m.require(
        "stop bolt within the core",
        bolt.diameter,
        at_most=_BOLT_SHARE * screw.thread.core_diameter,
        unit="mm",
        kind="practice",
    )
    grade = m.choose("stop_bolt_class", catalog(m, "bolt_classes"))
    if left_hand:
        m.require(
            "stop bolt stocked left-handed",
            grade.yield_strength,
            at_most=_STRONGEST_LEFT_HAND,
            unit="MPa",
            kind="practice",
            help="Above class 8.8 a left-hand bolt is made to order",
        )
    stress = m.quantity(
        "stop_bolt_tensile_stress", axial_stress(screw.load, bolt.core_diameter), "σ_r", "MPa"
    )
    m.require("stop bolt", stress, at_most=grade.yield_strength, unit="MPa", kind=kind, strength=True)
    m.require(
        "stop bolt safety",
        grade.yield_strength / stress,
        at_least=_STOP_SAFETY,
        kind="practice",
        strength=True,
    )

    hardest = screw.load * m["hand_force"] / m["hand_force_needed"]
    hardest = m.quantity("load_at_full_hand_force", hardest, "Q_max", "kN")
    hardest = m.quantity("stop_proof_load", round_up(hardest, _PROOF_LOADS), "Q_st", "kN")
    m.require(
        "stop bolt at full hand force",
        axial_stress(hardest, bolt.core_diameter),
        at_most=grade.yield_strength,
        unit="MPa",
        kind="practice",
        help="A light jack's lever can wind the screw against its stop with far more than the load",
    )

    least = screw.seat_bore + _STOP_OVERLAP
    washer = m.choose("stop_washer_diameter", reaching(_WASHERS, greatest(m, least)), "D_w", "mm")
    m.require("stop washer overlap", washer, at_least=least, unit="mm", kind="practice")
    m.require("tube clears the stop", tube_bore, at_least=washer + _CLEARANCE, unit="mm", kind="practice")
    steel = catalog(m, "materials").record(_WASHER_STEEL)
    # The load at the allowable stress, or the hardest pull at yield.
    force = np.maximum(screw.load, hardest * (steel["bending"] / steel["yield_strength"]))
    force = m.quantity("stop_washer_load", force, "Q_w", "kN")
    thickness = plates.washer_thickness(
        force, screw.seat_bore, bolt.across_flats, washer - bolt.clearance_hole, steel["bending"]
    )
    thickness = m.quantity(
        "stop_washer_thickness", np.maximum(np.ceil(thickness), _LEAST_WASHER), "t_w", "mm"
    )
    needed = m.quantity("stop_height", thickness + bolt.head_height + _CLEARANCE, "h_st", "mm")
    m.require(
        "room for the screw",
        room,
        at_least=needed,
        unit="mm",
        kind="practice",
        help="The tube's length beyond the lift holds the stop of the lowered screw",
    )
    length = round_up(thickness + _BOLT_ENGAGEMENT * bolt.diameter, catalog(m, "bolt_lengths")["length"])
    length = m.quantity("stop_bolt_length", length, "l_st", "mm")
    made(
        m,
        "stop washer",
        [Cylinder(washer, thickness, inner=bolt.clearance_hole, at=(0, 0, screw_end), axis="-z")],
        steel,
        designation=f"Ø{{stop_washer_diameter}} × {{stop_washer_thickness}}, {_WASHER_STEEL}",
    )
    head = (0, 0, screw_end - thickness)
    solids = [
        Cylinder(bolt.across_flats, bolt.head_height, at=head, axis="-z"),
        Cylinder(bolt.diameter, length, at=head),
    ]
    mass = steel["density"] * (solids[0].volume() + solids[1].volume())
    dearer = (grade.price_factor - 1) * (price(m, "fastener") + price(m, "fastener.mass") * mass)
    bought(
        m,
        "stop bolt",
        solids,
        "fastener",
        mass=mass,
        extra_cost=dearer + price(m, "fastener.left_hand") if left_hand else dearer,
        designation="{stop_bolt}"
        + (" LH" if left_hand else "")
        + " × {stop_bolt_length}, class {stop_bolt_class}",
    )


def _base(m: Model, load: Value, tube: Row, raised_height: Value, top: Value) -> None:
    m.section("Base")
    ground = m.setting("ground_pressure_limit", "p_g", "MPa", 2, help="Allowable pressure on the ground")
    stance = m.setting(
        "base_to_height", "k_b", default=0.2, most=1, help="Least base diameter over the raised jack's height"
    )
    steel = catalog(m, "materials").record(_PLATE_STEEL)
    bearing = np.sqrt(4 * load / (np.pi * ground) + (tube.bore + _RECESS_STEP) ** 2)
    widest = max(greatest(m, bearing), greatest(m, stance * raised_height))
    outside = m.choose("base_diameter", reaching(_BASES, widest), "D_o", "mm")
    m.require("base against tipping", outside, at_least=stance * raised_height, unit="mm", kind="practice")
    m.quantity("tipping_angle", np.arctan(outside / (2 * raised_height)), "φ", "deg")
    weld = tube.outside_diameter + 2 * _WELD_LAND
    m.require("base takes the weld", outside, at_least=weld, unit="mm", kind="practice")
    recesses = reaching(range(15, 301, _RECESS_STEP), greatest(m, tube.bore))
    recess = m.choose("base_recess", recesses, "D_i", "mm", "The base stands on the ring outside this")
    m.require("recess spans the bore", recess, at_least=tube.bore, unit="mm", kind="practice")
    m.require("recess within the base", recess, at_most=outside - 2 * SEAT_WALL, unit="mm", kind="validity")
    pressure = m.quantity("ground_pressure", axial_stress(load, outside, recess), "p_gr", "MPa")
    m.require("ground pressure", pressure, at_most=ground, unit="MPa")

    overhang = np.abs((outside + recess) / 4 - tube.outside_diameter / 2)
    overhang = m.quantity("base_overhang", overhang, "e", "mm")
    least = plates.flange_thickness(load, overhang, tube.outside_diameter, steel["bending"])
    m.quantity("base_thickness_required", least, "t_min", "mm", "Above the recess")
    # A tube under a fifth of the base's diameter would be changed before the plate is thickened for it.
    thickest = greatest(m, plates.flange_thickness(load, 1 / 4, 1 / 5, steel["bending"])) + _RECESS_DEPTH
    thickness = m.choose("base_thickness", reaching(_PLATES, thickest), "t", "mm")
    stress = plates.flange_stress(load, overhang, tube.outside_diameter, thickness - _RECESS_DEPTH)
    stress = m.quantity("base_bending_stress", stress, "σ_gb", "MPa")
    m.require("base bending", stress, at_most=steel["bending"], unit="MPa", kind="practice", strength=True)
    m.assume("The base is a plain plate without ribs, rated as radial strips.")
    plate = thickness - _RECESS_DEPTH
    solids = [
        Cylinder(outside, plate, inner=tube.bore, at=(0, 0, top), axis="-z"),
        Cylinder(outside, _RECESS_DEPTH, inner=recess, at=(0, 0, top - plate), axis="-z"),
    ]
    made(
        m,
        "base",
        solids,
        steel,
        process="cut",
        extra_cost=price(m, "machining.surface") / MM2_IN_DM2 * 2 * circle_area(outside),  # facing
        designation=f"Ø{{base_diameter}} × {{base_thickness}}, recess Ø{{base_recess}}, {_PLATE_STEEL}",
    )
    cover = Cylinder(tube.bore, _COVER, at=(0, 0, top - plate))
    made(
        m,
        "bottom cover",
        [cover],
        steel,
        process="cut",
        designation=f"{_COVER} mm sheet, pressed in, {_PLATE_STEEL}",
    )
