"""A shaft's steel, the checks of its sections and its stiffness, and the shaft as a priced part."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from sizewright.constraints import fatigue, shaft_strength
from sizewright.constraints.stress import bending_diameter, bending_stress, torsion_stress
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model
from sizewright.engine.modelling.table import Record
from sizewright.engine.solids.parts import Solid, total

from ...parts import catalog, made, price
from ..bearings.pair import BearingPair
from .layout import is_nil

"""MPa, the same for every shaft steel."""
SAG_PER_SPAN = 0.0003
# Fatigue limits as shares of the tensile strength: reversed bending, reversed and zero-to-peak torsion.
_BENDING_LIMIT, _TORSION_LIMIT, _PULSATING_TORSION_LIMIT = 0.45, 0.25, 0.48

Notch = Callable[[Value, Value], tuple[Value, Value]]
"""The notch factors in bending and torsion, from the part's tensile and yield strengths."""


@dataclass(frozen=True)
class ShaftSteel:
    """The steel of the shaft `name`, and its ratio α of the allowables in bending and torsion."""

    name: str
    row: Row
    stress_ratio: Value


def shaft_steel(m: Model, name: str, row: Row | None) -> ShaftSteel:
    """Choose a steel, unless a gear that is cut on the shaft has decided it."""
    if row is None:
        materials = catalog(m, "materials")
        row = m.choose(
            f"{name}_steel", materials.take(materials["family"] == "steel"), help=f"Of the {name} shaft"
        )
    ratio = m.quantity(f"{name}_stress_ratio", row.bending_reversed / row.torsion_pulsating, "α")
    m.assume("Shafts bend fully reversed, and their torque pulsates from zero to K_A times the nominal.")
    return ShaftSteel(name, row, ratio)


def require_strength(
    m: Model, title: str, steel: ShaftSteel, diameter: Value, moment: Value, torque: Value
) -> Value:
    """The textbook's check of a section. Returns the least diameter that would pass."""
    stem, row, alpha = title.replace(" ", "_"), steel.row, steel.stress_ratio
    if is_nil(moment):
        allowed, symbol = row.torsion_pulsating, "τ"
        stress, least = torsion_stress(torque, diameter), shaft_strength.diameter_for_torsion(torque, allowed)
    else:
        allowed, symbol = row.bending_reversed, "σ_z"
        if not is_nil(torque):
            # The two agree unless a hand calculation has rounded α.
            allowed = np.where(torque <= 2 * moment, allowed, alpha * row.torsion_pulsating)
            equivalent = shaft_strength.equivalent_moment(moment, torque, alpha)
            moment = m.quantity(f"{stem}_equivalent_moment", equivalent, "M_z", "N*m")
        stress, least = bending_stress(moment, diameter), bending_diameter(moment, allowed)
    stress = m.quantity(f"{stem}_stress", stress, symbol, "MPa")
    m.require(f"{title} strength", stress, at_most=allowed, unit="MPa", strength=True)
    return m.quantity(f"{stem}_least_diameter", least, "d_min", "mm")


def require_fatigue(
    m: Model, title: str, steel: ShaftSteel, diameter: Value, moment: Value, torque: Value, notch: Notch
) -> None:
    """Fatigue of a notched section, with bending and torque growing together under overload."""
    stem, row = title.replace(" ", "_"), steel.row
    kept = m.quantity(f"{stem}_strength_size_factor", fatigue.strength_size_factor(diameter), "K_1")
    size = m.quantity(f"{stem}_size_factor", fatigue.size_factor(diameter), "γ")
    tensile = row.tensile_strength
    in_bending, in_torsion = notch(kept * tensile, kept * row.yield_strength)
    safeties = []
    if not is_nil(moment):
        beta = m.quantity(f"{stem}_bending_notch_factor", in_bending, "β_σ")
        amplitude = m.quantity(f"{stem}_bending_amplitude", bending_stress(moment, diameter), "σ_a", "MPa")
        safety = fatigue.safety_reversed(beta * size * amplitude, _BENDING_LIMIT * tensile)
        safeties.append(m.quantity(f"{stem}_bending_safety", safety, "δ_σ"))
    if not is_nil(torque):
        beta = m.quantity(f"{stem}_torsion_notch_factor", in_torsion, "β_τ")
        amplitude = m.quantity(
            f"{stem}_torsion_amplitude", torsion_stress(torque, diameter) / 2, "τ_a", "MPa"
        )
        # Amplitude and mean are equal, so the limit is found for 1 MPa of each and the load appears once.
        limit = fatigue.safety_constant_ratio(
            beta * size,
            1,
            _TORSION_LIMIT * tensile,
            _PULSATING_TORSION_LIMIT * tensile,
            fatigue.SHEAR_YIELD * row.yield_strength,
        )
        limit = m.quantity(f"{stem}_limit_amplitude", limit, "τ_alim", "MPa")
        safeties.append(m.quantity(f"{stem}_torsion_safety", limit / amplitude, "δ_τ"))
    safety = fatigue.combined_safety(*safeties) if len(safeties) == 2 else safeties[0]
    m.require(
        f"{title} fatigue",
        m.quantity(f"{stem}_fatigue_safety", safety, "δ"),
        at_least=m.setting(
            "shaft_fatigue_safety", "δ_min", default=1.5, least=1, help="Least safety at a notch"
        ),
        kind="practice",
        strength=True,
    )


def shoulder_notch(diameter: Value, shoulder: Value, radius: Value, roughness: float) -> Notch:
    """The notch of a step from `diameter` up to `shoulder`."""
    return lambda tensile, strength: fatigue.shoulder_factors(
        diameter, shoulder, radius, tensile, strength, roughness
    )


def require_slope(m: Model, pair: BearingPair, slope: Value) -> None:
    """Hold the shaft's slope in its bearings to what their type bears."""
    slope = m.quantity(f"{pair.name}_shaft_slope", slope, "θ", "mrad")
    m.require(f"{pair.name} shaft slope", slope, at_most=pair.allowed_slope, unit="mrad", kind="practice")


def require_sag(m: Model, title: str, sag: Value, limit: Value) -> None:
    """Hold the shaft's deflection at a gear to what the mesh bears."""
    sag = m.quantity(f"{title.replace(' ', '_')}_shaft_deflection", sag, "f", "µm")
    m.require(f"{title} shaft deflection", sag, at_most=limit, unit="µm", kind="practice")


def require_journal(m: Model, pair: BearingPair, steel: ShaftSteel, moment: Value, torque: Value) -> None:
    """Strength and fatigue of a journal at its shoulder, whose fillet the bearing limits."""
    row, title = pair.row, f"{pair.name} journal"
    moment = m.quantity(f"{pair.name}_journal_moment", moment, "M_j", "N*m")
    require_strength(m, title, steel, row.bore, moment, torque)
    notch = shoulder_notch(row.bore, row.shaft_abutment, row.shaft_fillet, fatigue.GROUND)
    require_fatigue(m, title, steel, row.bore, moment, torque, notch)


def add_shaft(
    m: Model, steel: ShaftSteel, solids: Sequence[Solid], joint_costs: Value, with_gear: bool
) -> None:
    """Add the shaft. One `with_gear` shares the batch of heat treatment that its gear pays for."""

    def treatment(row: Record, suffix: str = "") -> float:
        name = row.get("treatment") or row.get("condition")
        key = f"heat_treatment.{name}{suffix}"
        return 0 if catalog(m, "prices").find(key) is None else price(m, key)

    row = steel.row
    mass = row.density * total(solid.volume() for solid in solids)
    batch = 0 if with_gear else row.each("heat treatment batch", lambda r: treatment(r, ".batch"))
    extra = total([joint_costs, batch, row.each("heat treatment", treatment) * mass])
    made(m, f"{steel.name} shaft", solids, row, extra_cost=extra)
