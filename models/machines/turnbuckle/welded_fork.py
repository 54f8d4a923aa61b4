"""A fork of two flat arms welded to an anchor plate, and the clevis pin that holds an eye in it.

The plate's face is z = 0, and the pin lies along y.
"""

from __future__ import annotations

import numpy as np

from sizewright import catalogs
from sizewright.constraints import lugs, welds
from sizewright.constraints.sections import circle_area
from sizewright.constraints.stress import bending_stress
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value, round_up
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import Box, Cylinder, Part, total

from ...parts import bought, catalog, made, price
from ...series import greatest, grown
from .eye_bolts import CLEARANCE, PRESSURE_SHARE

_WELDS = {
    "butt": {"count": 2, "fillet": 0},
    "two fillets": {"count": 2, "fillet": 1},
    "four fillets": {"count": 4, "fillet": 1},
}
_PLATES = [4, 5, 6, 8, 10, 12, 15, 18, 20, 22, 25, 30, 35, 40]
_LARGEST_EYE = 64  # mm, of the bundled bolts; the series grow with a catalogue of larger ones
_WELDABLE_STRENGTH = 520.0  # a stronger unalloyed steel holds too much carbon to weld without preheating
_LIGAMENT_LOAD_FACTOR = 1.5
_UNINSPECTED_QUALITY = 0.8
_GREATEST_THROAT = 0.7
_ELECTRODE_GAP = 20.0
_BEVEL_AREA = 0.6  # of the thickness squared: one bevel of 50°
_MOST_WASHERS = 4
_SPLIT_PIN_LEGS = 2.5  # hole diameters beyond the pin, to bend round it
_SLICES = 8
_MM_IN_M = 1000


def fork(m: Model, size: Row, load: Value, safety: Value, angles: tuple[Value, Value, Value]) -> Row:
    """Arms, welds and plate. `angles` are the rope's: stated, lowest and highest. Returns the steel."""
    materials = catalog(m, "materials")
    steel: Row = m.choose("fork_steel", materials.take(materials["group"] == "structural"))
    larger = greatest(m, m["eye_diameter"]) / _LARGEST_EYE
    arm = m.choose("fork_thickness", grown(range(4, 41), larger), "w", "mm", "Of each arm")
    weld = m.choose("weld", _WELDS, help="How the arms join the plate")
    pin_heights = grown([*range(12, 40), *range(40, 129, 2)], larger)
    lever = m.choose("pin_height", pin_heights, "c", "mm", "The pin's centre above the plate")
    heights = grown([*range(14, 50, 2), *range(50, 201, 5)], larger)
    height = m.choose("fork_height", heights, "h", "mm", "Across an arm: also each weld's length")
    hole, gap, head = m["pin_diameter"], m["eye_width"], m["eye_diameter"]

    m.section("Fork")
    m.require(
        "weldable steel", steel.tensile_strength, at_most=_WELDABLE_STRENGTH, unit="MPa", kind="practice"
    )
    allowed = m.quantity("fork_allowable", steel.yield_strength / safety, "k_f", "MPa")
    pressure = m.quantity("fork_pressure", load / (2 * arm * hole), "p_f", "MPa")
    m.require("fork pressure", pressure, at_most=PRESSURE_SHARE * allowed, unit="MPa", strength=True)
    m.require("fork proportion", arm, at_least=gap / 2, unit="mm")
    tension = m.quantity("fork_tension", load / (2 * arm * np.maximum(height - hole, 0)), "σ_f", "MPa")
    m.require("fork tension", tension, at_most=allowed, unit="MPa", strength=True)
    m.require("least pin height", lever, at_least=head, unit="mm")
    m.require("greatest pin height", lever, at_most=2 * head, unit="mm")
    ligament = m.quantity("ligament", (height - hole) / 2, "e", "mm", "Steel round the hole")
    factored = _LIGAMENT_LOAD_FACTOR * load / 2
    for side, rule in (("end", lugs.least_end_ligament), ("side", lugs.least_side_ligament)):
        needed = rule(factored, arm, hole, steel.yield_strength)
        needed = m.quantity(f"{side}_ligament_required", needed, f"e_{side}", "mm")
        m.require(f"{side} ligament", ligament, at_least=needed, unit="mm", kind="practice")

    inspected = _rate_welds(m, weld, load, angles)
    m.section("Fork")
    plate = m.choose("plate_thickness", grown(_PLATES, larger), "t_p", "mm")
    m.require("plate thickness", plate, at_least=arm, unit="mm", kind="practice")
    plate_length = m.quantity("plate_length", height + 2 * arm, "l_p", "mm", dimension=True)
    plate_width = m.quantity("plate_width", gap + 4 * arm, "b_p", "mm", dimension=True)
    slab = Box((plate_length, plate_width, plate), at=(0, 0, -plate / 2))
    name = "{plate_length} x {plate_width} x {plate_thickness}, {fork_steel}"
    made(m, "anchor plate", [slab], steel, process="cut", designation=name)
    solids = [
        Box((height, arm, lever), at=(0, (gap + arm) / 2, lever / 2)),
        *_round_end(height / 2, arm, (gap + arm) / 2, lever),
        Cylinder(hole, arm, at=(0, gap / 2, lever), axis="y", void=True),
    ]
    name = "{fork_height} x {fork_thickness}, round-ended, hole {pin_diameter} H11, {fork_steel}"
    other = (0, -(gap + arm), 0)
    made(m, "fork arms", solids, steel, process="cut", designation=name, count=2, copies=[other])
    _weld_metal(m, weld, steel, inspected)
    return steel


def _round_end(radius: Value, thickness: Value, y: Value, z: Value) -> list[Box]:
    """The upper half of a disc centred at height `z`, as slices of exactly its volume."""
    angles = np.linspace(0, np.pi / 2, _SLICES + 1)
    levels, areas = np.sin(angles), np.diff(angles + np.sin(2 * angles) / 2)
    return [
        Box(
            (radius * (area / (top - foot)), thickness, radius * (top - foot)),
            at=(0, y, z + radius * ((foot + top) / 2)),
        )
        for foot, top, area in zip(levels[:-1], levels[1:], areas, strict=True)
    ]


def _rate_welds(m: Model, weld: Row, load: Value, angles: tuple[Value, Value, Value]) -> bool:
    quality = m.setting("weld_quality", "z", default=1, most=1, help="The welds' quality factor")
    inspected = m.flag("welds_inspected", True, "Whether the welds are tested, which is priced")
    share = m.setting("fillet_throat_ratio", "a/w", default=0.42, most=1, help="Throat over arm thickness")
    arm, lever, gap = m["fork_thickness"], m["pin_height"], m["eye_width"]
    angle, lowest, highest = angles
    fillet = weld.fillet

    m.section("Welds")
    m.require("weld inspection", quality, at_most=1 if inspected else _UNINSPECTED_QUALITY, kind="practice")
    throat = m.quantity("weld_throat", np.where(fillet, share, 1) * arm, "a", "mm", dimension=True)
    length = m.quantity("weld_length", welds.effective_length(m["fork_height"], throat), "l_0", "mm")
    shortest = np.where(fillet, welds.least_fillet_length(throat), 2 * throat)
    m.require("weld length", length, at_least=shortest, unit="mm", kind="practice")
    strength = m.quantity("weld_factor", np.where(fillet, welds.FILLET_STRENGTH, welds.BUTT_STRENGTH), "z_0")
    allowed = m.quantity("weld_allowable", quality * strength * m["fork_allowable"], "k'", "MPa")
    weight = np.where(fillet, welds.FILLET_SHEAR_WEIGHT, welds.BUTT_SHEAR_WEIGHT)
    weight = m.quantity("weld_shear_weight", weight, "κ", help="3 for butt welds, 1 for fillets")

    def stress_at(direction: Value, prefix: str, mark: str) -> Value:
        tension, bending, shear = welds.weld_stresses(load, direction, lever, weld.count, throat, length)
        tension = m.quantity(f"{prefix}_tension", tension, f"σ'_r{mark}", "MPa")
        bending = m.quantity(f"{prefix}_bending", bending, f"σ'_g{mark}", "MPa")
        shear = m.quantity(f"{prefix}_shear", shear, f"τ'_t{mark}", "MPa")
        stress = welds.weld_equivalent_stress(tension, bending, shear, weight)
        return m.quantity(f"{prefix}_stress", stress, f"σ'_z{mark}", "MPa")

    m.require("weld stress", stress_at(angle, "weld", ""), at_most=allowed, unit="MPa", strength=True)
    worst = np.clip(welds.worst_angle(lever, length, weight), lowest, highest)
    worst = m.quantity("worst_rope_angle", worst, "β_w", "deg", "Within the rope's swing")
    swung = stress_at(worst, "swung_weld", "w")
    m.require(
        "weld stress over the swing", swung, at_most=allowed, unit="MPa", kind="practice", strength=True
    )

    leg = m.quantity("fillet_leg", fillet * welds.fillet_leg(throat), "z_f", "mm")
    least, most = welds.least_fillet_throat(arm), _GREATEST_THROAT * arm
    m.require("least fillet throat", throat, at_least=least, unit="mm", kind="practice", when=fillet)
    m.require("greatest fillet throat", throat, at_most=most, unit="mm", kind="practice", when=fillet)
    room = np.maximum(_ELECTRODE_GAP, 2 * leg)
    m.require("room for inner fillets", gap, at_least=room, unit="mm", kind="practice", when=weld.count > 2)
    above = m.quantity(
        "eye_gap", lever - m["eye_diameter"] / 2 - leg, "s_e", "mm", "Above the plate or fillets"
    )
    m.require("eye clears the welds", above, at_least=CLEARANCE, unit="mm", kind="practice")
    return inspected


def _weld_metal(m: Model, weld: Row, steel: Row, inspected: bool) -> None:
    arm, length, gap, leg = m["fork_thickness"], m["fork_height"], m["eye_width"], m["fillet_leg"]
    places = (((gap + leg) / 2 + arm, weld.fillet), ((gap - leg) / 2, weld.count > 2))
    solids = [
        Box((length, leg, leg), at=(0, side, leg / 2), fill=0.5, present=present)
        for y, present in places
        for side in (y, -y)
    ]
    # A butt weld refills the bevel that was cut for it, so it costs and adds no mass.
    deposit = steel.density * np.where(weld.fillet, 1, _BEVEL_AREA) * m["weld_throat"] ** 2
    running = price(m, "welding") + np.where(weld.fillet, 0, price(m, "welding.bevel"))
    cost = weld.count * length * (running / _MM_IN_M + price(m, "welding.deposit") * deposit)
    cost = total([cost, price(m, "welding.inspection") if inspected else 0])
    mass = weld.count * weld.fillet * deposit * length
    m.add_part(Part("welds", solids, mass, cost, "{weld}, throat {weld_throat}"))


def clevis_pin(m: Model, size: Row, load: Value, safety: Value, grade: Row, fork_steel: Row) -> None:
    """The pin, its washers and its split pin, and the pressure between it and the eye."""
    basis = m.option(
        "pin_allowable",
        ["static", "pulsating", "safety-factor"],
        "The steel table's static or pulsating stresses, or its yield strength over the safety factor",
    )
    steel = m.choose("pin_steel", catalog(m, "pin_steels"))
    lengths = catalog(m, "clevis_lengths")["length"]
    length = m.choose("pin_length", lengths, "l_pin", "mm")
    d, gap, arm, lever = m["pin_diameter"], m["eye_width"], m["fork_thickness"], m["pin_height"]

    m.section("Pin")
    weaker = np.minimum(grade.yield_strength, steel.yield_strength)
    allowed = m.quantity("eye_pressure_allowable", PRESSURE_SHARE * weaker / safety, "p_dop", "MPa")
    m.require("eye pressure", m["eye_pressure"], at_most=allowed, unit="MPa", strength=True)
    others = np.maximum(grade.yield_strength, fork_steel.yield_strength)
    m.require(
        "pin stronger than its seats", steel.yield_strength, at_least=others, unit="MPa", kind="practice"
    )
    if basis == "safety-factor":
        in_bending = steel.yield_strength / safety
        in_shear = in_bending / np.sqrt(3)
    else:
        suffix = "" if basis == "static" else "_pulsating"
        in_bending, in_shear = steel[f"bending{suffix}"], steel[f"shear{suffix}"]
    moment = m.quantity("pin_moment", lugs.clevis_pin_moment(load, arm, gap), "M_g", "N*m")
    bending = m.quantity("pin_bending", bending_stress(moment, d), "σ_g", "MPa")
    m.require("pin bending", bending, at_most=in_bending, unit="MPa", strength=True)
    shear = m.quantity("pin_shear", load / (2 * circle_area(d)), "τ_p", "MPa")
    m.require("pin shear", shear, at_most=in_shear, unit="MPa", kind="practice", strength=True)

    washer = m.quantity("washer_thickness", size.washer_thickness, "g", "mm")
    cross = m.quantity("split_pin_diameter", size.pin_split_pin_hole, "d_1", "mm")
    needed = m.quantity(
        "pin_length_required", 2 * arm + gap + washer + cross + size.pin_hole_to_end, "l_obl", "mm"
    )
    m.require("pin length", length, at_least=needed, unit="mm")
    m.require("longest pin made", length, at_most=size.pin_length_max, unit="mm", kind="validity")
    washers = 1 + np.floor(np.maximum(length - needed, 0) / washer + 1e-9)
    washers = m.quantity("washers", washers, "n_w", help="Enough to take up the pin's spare length")
    m.require("washer stack", washers, at_most=_MOST_WASHERS, kind="practice")
    legs = np.maximum(d + _SPLIT_PIN_LEGS * cross, size.split_pin_length_min)
    legs = m.quantity(
        "split_pin_length", round_up(legs, catalog(m, "split_pin_lengths")["length"]), "l_z", "mm"
    )

    face = gap / 2 + arm
    drilled = length - face - size.pin_hole_to_end
    cross_hole = Cylinder(cross, d, at=(-d / 2, drilled, lever), axis="x")
    solids = [
        Cylinder(size.pin_head_diameter, size.pin_head_height, at=(0, -face, lever), axis="-y"),
        Cylinder(d, length, at=(0, -face, lever), axis="y", less=[cross_hole]),
    ]
    mass = catalogs.load("materials").record("C45")["density"] * total(solid.volume() for solid in solids)
    surcharge = (steel.price_factor - 1) * (price(m, "pin") + price(m, "pin.mass") * mass)
    name = "ISO 2341 B {pin_diameter} x {pin_length}, {pin_steel}"
    bought(m, "clevis pin", solids, "pin", mass=mass, extra_cost=surcharge, designation=name)
    ring = Cylinder(
        size.washer_outside_diameter, washer, inner=size.washer_bore, at=(0, face, lever), axis="y"
    )
    stack = [(0, place * washer, 0) for place in range(1, _MOST_WASHERS)]
    bought(
        m, "washers", [ring], "fastener", designation="ISO 8738 {pin_diameter}", count=washers, copies=stack
    )
    wire = Cylinder(size.split_pin_shank_diameter, legs, at=(-legs / 2, drilled, lever), axis="x")
    bought(
        m, "split pin", [wire], "fastener", designation="ISO 1234 {split_pin_diameter} x {split_pin_length}"
    )
