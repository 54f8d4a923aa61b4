"""Strength: the theoretical outline by allowable stresses, and fatigue at every seat and shoulder."""

from dataclasses import dataclass

import numpy as np

from sizewright.constraints import fatigue, shaft_strength
from sizewright.constraints.sections import circle_area
from sizewright.constraints.stress import axial_stress, bending_stress, torsion_stress
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value, round_up
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import total

from .keys import Keyway
from .loads import Pair
from .statics import Section, present, resultant, worst
from .steps import Edge, Outline

# The fillet that a hub's chamfer clears, on seats up to each diameter.
_FILLET_SEATS, _FILLETS = (18, 30, 50, 80, 120, 1000), (0.6, 1.0, 1.6, 2.0, 2.5, 4.0)
# The notch formulas end at this d/D; a lower step is rated as if it were this high.
_SHALLOWEST_STEP = 0.98
# The peak of transverse shear in a round bar, over its mean.
_SHEAR_PEAK = 4 / 3
_LIMITS = (
    ("bending_reversed", "Z_go", 0.45),
    ("bending_pulsating", "Z_gj", 0.66),
    ("torsion_reversed", "Z_so", 0.22),
    ("torsion_pulsating", "Z_sj", 0.46),
)


@dataclass(frozen=True)
class Steel:
    """The chosen steel under this duty. `bending` and `torsion` hold its limits (reversed, zero-to-peak)."""

    row: Row
    cycle: str
    bending: Pair
    torsion: Pair
    bending_allowable: Value
    torsion_allowable: Value
    shear_allowable: Value
    stress_ratio: Value

    def least_diameter(self, moment: Value, torque: Value) -> Value:
        """The theoretical outline under these loads."""
        return shaft_strength.least_diameter(
            moment, torque, self.bending_allowable, self.torsion_allowable, self.stress_ratio
        )


def rate_steel(m: Model, row: Row) -> Steel:
    """The fatigue limits and the allowable stresses of the chosen steel."""
    m.section("Steel")
    cycle = m.option("torque_cycle", ["pulsating", "reversed", "steady"], "How the torque varies", "duty")
    limits = []
    for name, symbol, share in _LIMITS:
        words = name.replace("_", ", ")
        ratio = m.setting(
            f"{name}_ratio",
            symbol.replace("Z", "c"),
            default=share,
            most=1,
            help=f"Fatigue limit in {words}, over R_m",
        )
        limits.append(m.quantity(f"{name}_limit", ratio * row.tensile_strength, symbol, "MPa"))
    factor = m.setting(
        "sizing_safety", "x_z", default=4, least=1, help="Fatigue limit over allowable stress: 3.5 to 4"
    )
    steady = m.setting(
        "yield_safety", "x_Q", default=2.3, least=1, help="The same for a steady torque: 2 to 2.3"
    )
    ratio = m.setting("stress_ratio", "α", default=None, help="In place of the ratio of the two allowables")
    torsion = {
        "pulsating": limits[3] / factor,
        "reversed": limits[2] / factor,
        "steady": fatigue.SHEAR_YIELD * row.yield_strength / steady,
    }[cycle]
    return Steel(
        row,
        cycle,
        (limits[0], limits[1]),
        (limits[2], limits[3]),
        m.quantity("allowable_bending_stress", limits[0] / factor, "k_go", "MPa"),
        m.quantity("allowable_torsion_stress", torsion, "k_s", "MPa"),
        m.quantity("allowable_shear_stress", limits[2] / factor, "k_so", "MPa"),
        ratio,
    )


def _loaded(section: Section) -> bool:
    return any(map(present, (section.moment, section.torque, section.axial)))


def _needed(steel: Steel, section: Section, diameter: Value) -> Value:
    """The least diameter. An axial force N stresses a diameter d as much as a moment N·d/8 does."""
    axial = section.axial * diameter / 8 if present(section.axial) else 0
    return steel.least_diameter(total([section.moment, axial]), section.torque)


def require_strength(m: Model, outline: Outline, steel: Steel, keyways: dict[int, Keyway]) -> None:
    """Keep every step outside the theoretical outline, and check every notch for fatigue."""
    m.assume(
        "The shaft turns under loads of fixed direction, which act at the middles of their hubs and include "
        "any shocks. Each seat is rated for the greatest moment and torque anywhere along it."
    )
    for k in range(len(outline.statics.stations)):
        _seat(m, outline, k, steel, keyways.get(k))
    for edge in outline.edges:
        if edge.stepped is not False and _loaded(edge.section):
            _shoulder(m, outline, edge, steel)


def _seat(m: Model, outline: Outline, k: int, steel: Steel, keyway: Keyway | None) -> None:
    m.section("Theoretical outline")
    station, seat = outline.statics.stations[k], outline.seats[k]
    label, mark, diameter = station.label, station.mark, seat.diameter
    words = f"journal {mark}" if station.is_bearing else f"seat {mark}"
    if station.is_bearing and present(reaction := resultant(station.force)):
        shear = m.quantity(
            f"{seat.name}_shear", _SHEAR_PEAK * reaction / circle_area(diameter), f"τ_{mark}", "MPa"
        )
        m.require(
            f"shear of {words}",
            shear,
            at_most=steel.shear_allowable,
            unit="MPa",
            kind="practice",
            strength=True,
        )
    sides = outline.statics.beside(k)
    pairs = [side.moments(station.position) for side in sides]
    pairs = pairs[:1] if pairs[0] is pairs[-1] else pairs
    middle = worst(
        [Section(resultant(pair)) for pair in pairs] + [Section(0, s.torque, s.axial) for s in sides]
    )
    if present(middle.moment):
        moment = m.quantity(f"moment_{label}", middle.moment, f"M_{mark}", "N*m")
        ratio = (
            steel.bending_allowable / steel.torsion_allowable
            if steel.stress_ratio is None
            else steel.stress_ratio
        )
        equivalent = shaft_strength.equivalent_moment(moment, middle.torque, ratio)
        m.quantity(f"equivalent_moment_{label}", equivalent, f"M_e{mark}", "N*m")
        least = steel.least_diameter(moment, middle.torque)
        m.quantity(f"least_diameter_{label}", least, f"d_min{mark}", "mm", "At the middle of the seat")
        middle = Section(moment, middle.torque, middle.axial)
    section = worst([middle, *(edge.section for edge in outline.edges_of(seat))])
    if not _loaded(section):
        return
    if present(section.moment):
        moment = m.quantity(
            f"{seat.name}_moment", section.moment, f"M_max{mark}", "N*m", "The greatest along it"
        )
        section = Section(moment, section.torque, section.axial)
    least = m.quantity(f"{seat.name}_outline", _needed(steel, section, diameter), f"d_t{mark}", "mm")
    m.require(f"outline at {words}", diameter, at_least=least, unit="mm", strength=True)
    if keyway:
        m.require(
            f"outline under keyway {mark}",
            diameter - keyway.depth,
            at_least=least,
            unit="mm",
            kind="practice",
        )
    m.section("Fatigue")
    tensile = _kept(m, seat.name, mark, diameter) * steel.row.tensile_strength
    if keyway:
        factors = fatigue.keyway_factors(diameter, tensile, keyway.count)
    else:
        m.assume("A bearing's ring, and a hub without a key, are rated for fatigue as press fits.")
        factors = fatigue.press_fit_factors(diameter, tensile)
    safety = _safety(m, seat.name, mark, steel, section, diameter, factors)
    where = f"keyway {mark}" if keyway else words
    m.require(f"fatigue at {where}", safety, at_least=_least_safety(m), strength=True)


def _kept(m: Model, name: str, mark: str, diameter: Value) -> Value:
    return m.quantity(f"{name}_strength_share", fatigue.strength_size_factor(diameter), f"K_1,{mark}")


def _least_safety(m: Model) -> Value:
    return m.setting("fatigue_safety", "δ_min", default=1.5, least=1, help="1.5 to 1.7 for ordinary work")


def _shoulder(m: Model, outline: Outline, edge: Edge, steel: Steel) -> None:
    words, name, mark = edge.words, f"shoulder_{edge.name}", edge.mark
    seat, gap = (edge.before, edge.after) if edge.after.station is None else (edge.after, edge.before)
    m.section("Theoretical outline")
    thin = m.quantity(f"{name}_diameter", np.minimum(seat.diameter, gap.diameter), f"d_{mark}′", "mm")
    least = m.quantity(f"outline_{edge.name}", _needed(steel, edge.section, thin), f"d_t{mark}", "mm")
    m.require(f"outline {words}", thin, at_least=least, unit="mm", strength=True)
    m.section("Fatigue")
    thick = np.maximum(np.maximum(seat.diameter, gap.diameter), thin / _SHALLOWEST_STEP)
    thick = m.quantity(f"{name}_height", thick, f"D_{mark}′", "mm")
    # Half of the step's height stays flat, for a hub to bear on.
    fillet = np.minimum(np.interp(round_up(thin, _FILLET_SEATS), _FILLET_SEATS, _FILLETS), (thick - thin) / 4)
    if (
        seat.station in outline.bearings
        and outline.statics.bearings[0] <= edge.stretch < outline.statics.bearings[1]
    ):
        fillet = outline.bearings[seat.station].row.shaft_fillet
    fillet = m.quantity(f"{name}_fillet", fillet, f"ρ_{mark}", "mm")
    kept = _kept(m, name, mark, thin)
    factors = fatigue.shoulder_factors(
        thin, thick, fillet, kept * steel.row.tensile_strength, kept * steel.row.yield_strength
    )
    m.assume("Shoulders are turned to Rz 6.3 µm, with the fillets that the sheet gives.")
    safety = _safety(m, name, mark, steel, edge.section, thin, factors)
    m.require(f"fatigue {words}", safety, at_least=_least_safety(m), strength=True, when=edge.stepped)


def _safety(
    m: Model, name: str, mark: str, steel: Steel, section: Section, diameter: Value, factors: Pair
) -> Value:
    """The safety against fatigue of one notch, whose factors β in bending and in torsion are given."""
    size = m.quantity(f"{name}_size_factor", fatigue.size_factor(diameter), f"γ_{mark}")
    normal = (
        bending_stress(section.moment, diameter) if present(section.moment) else 0,
        axial_stress(section.axial, diameter) if present(section.axial) else 0,
    )
    shear: Pair = (0, 0)
    if present(section.torque):
        peak = torsion_stress(section.torque, diameter)
        half = peak / 2
        shear = {"pulsating": (half, half), "reversed": (peak, 0), "steady": (0, peak)}[steel.cycle]
    strength = steel.row.yield_strength
    safeties = []
    for kind, letter, (amplitude, mean), factor, limits, yielding in (
        ("bending", "σ", normal, factors[0], steel.bending, strength),
        ("torsion", "τ", shear, factors[1], steel.torsion, fatigue.SHEAR_YIELD * strength),
    ):
        if present(mean):
            mean = m.quantity(f"{name}_{kind}_mean", mean, f"{letter}_m{mark}", "MPa")
        if present(amplitude):
            amplitude = m.quantity(f"{name}_{kind}_amplitude", amplitude, f"{letter}_a{mark}", "MPa")
            amplitude = (
                m.quantity(f"{name}_{kind}_notch_factor", factor, f"β_{letter}{mark}") * size * amplitude
            )
        elif not present(mean):
            continue
        safety = _overloaded(m, amplitude, mean, limits, yielding)
        safeties.append(m.quantity(f"{name}_{kind}_safety", safety, f"δ_{letter}{mark}"))
    combined = fatigue.combined_safety(*safeties) if len(safeties) == 2 else safeties[0]
    return m.quantity(f"{name}_safety", combined, f"δ_{mark}")


def _overloaded(m: Model, amplitude: Value, mean: Value, limits: Pair, yielding: Value) -> Value:
    """The safety in whichever of the lecture's three cases applies."""
    case = m.option("overload", ["constant-ratio", "constant-mean"], "What an overload leaves unchanged")
    if not present(mean):
        return fatigue.safety_reversed(amplitude, limits[0])
    rule = fatigue.safety_constant_ratio if case == "constant-ratio" else fatigue.safety_constant_mean
    return rule(amplitude, mean, *limits, yielding)
