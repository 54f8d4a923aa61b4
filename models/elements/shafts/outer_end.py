"""The outer end of a gear shaft: its seal, and the joint for a coupling."""

import re
from dataclasses import dataclass, replace

import numpy as np

from sizewright.constraints.joints import LONGEST_JOINT
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model
from sizewright.engine.modelling.table import Record, Table, canonical
from sizewright.engine.solids.parts import Solid

from ...parts import bought, catalog
from ...retired import journal_above_end
from ..bearings.covers import add_cover, screw_head_height, seal_room
from ..bearings.pair import BearingPair
from ..joints.keys_and_splines import (
    END_DIAMETERS,
    add_keys,
    joint_cost,
    joint_length,
    joint_notch,
    joint_table,
    rate_joint,
)
from .layout import Axis, weighted
from .sections import ShaftSteel, require_fatigue, require_strength

SLIDING_STEP = 1
"""The least step in diameter, in mm, where a part only has to slide over."""
_LIP_STEP = 2  # a seal's lip must clear the edges of keyways and splines
_SEAL_SPEED = 12_000  # mm/s, for a nitrile lip
_COUPLING_GAP = 4  # between the cover's screw heads and the coupling
_LENGTHS = (15, 18, *range(20, 90, 5), *range(90, 261, 10))
_SIZE = r"(\d{1,3}(?:\.\d{1,2})?)"


@dataclass(frozen=True)
class Outlet:
    """Where a shaft leaves the housing: on this `side`, through a boss that ends at `face`.

    The cover's `spigot` reaches into the boss, and the journal ends `recess` short of its face.
    """

    axis: Axis
    face: Value
    side: int
    spigot: Value
    recess: Value


def _seals(m: Model) -> Table:
    """The smallest seal for each shaft diameter: a larger one is no better, and may not fit the cover."""
    seals = catalog(m, "seals")

    def improvise(designation: str) -> Record | None:
        if seals.find(designation) is not None:
            return seals.record(designation)
        sizes = re.fullmatch("x".join([_SIZE] * 3), canonical(designation))
        bore, outside, width = map(float, sizes.groups()) if sizes else (0, 0, 0)
        if not (0 < bore < outside and width > 0):
            return None
        densities = seals["mass"] / ((seals["outside_diameter"] ** 2 - seals["bore"] ** 2) * seals["width"])
        mass = float(np.median(densities)) * (outside**2 - bore**2) * width
        return {"bore": bore, "outside_diameter": outside, "width": width, "mass": mass}

    order = np.lexsort((seals["outside_diameter"], seals["bore"]))
    _, firsts = np.unique(seals["bore"][order], return_index=True)
    return replace(seals.take(order[firsts]), improvise=improvise)


def _choose_seal(m: Model, pair: BearingPair, speed: Value) -> Row:
    name = pair.name
    seal: Row = m.choose(f"{name}_seal", _seals(m), help=f"Lip seal of the {name} shaft")
    m.require(
        f"{name} step at the journal",
        seal.bore + SLIDING_STEP,
        at_most=pair.row.bore,
        unit="mm",
        kind="practice",
        help="The bearing must slide over the seal's seat",
    )
    m.require(
        f"{name} seal within the spigot",
        np.maximum(seal.outside_diameter - pair.row.bore, 0),
        at_most=seal_room(pair),
        unit="mm",
        kind="practice",
        help="How much wider the seal is than the journal. A larger one would cut the spigot off its cover",
    )
    m.require(
        f"{name} seal speed", np.pi * seal.bore * speed / 60, at_most=_SEAL_SPEED, unit="m/s", kind="practice"
    )
    return seal


def _choose_end(m: Model, steel: ShaftSteel, seal: Row, torque: Value) -> tuple[Row, Value]:
    name, title = steel.name, f"{steel.name} end"
    joint = m.choose(
        f"{name}_end", joint_table(m, END_DIAMETERS), help="A spline, or a diameter and its keys"
    )
    m.require(
        f"{name} step at the seal",
        joint.outside_diameter + _LIP_STEP,
        at_most=seal.bore,
        unit="mm",
        kind="practice",
        help="The seal must pass over the end, and the coupling needs a shoulder",
    )
    least = require_strength(m, title, steel, joint.diameter, 0.0, torque)
    m.require(f"{title} under the keyway", joint.core_diameter, at_least=least, unit="mm", kind="practice")
    require_fatigue(
        m, title, steel, joint.diameter, 0.0, torque, lambda tensile, _: joint_notch(joint, tensile)
    )

    length = m.choose(f"{name}_end_length", _LENGTHS, "l_e", "mm", help=f"Length of the {name} shaft's end")
    working = rate_joint(
        m, title, joint, steel.row.pressure_pulsating, torque, joint_length(m, joint, length)
    )
    m.require(
        f"{title} working length",
        working,
        at_most=LONGEST_JOINT * joint.diameter,
        unit="mm",
        kind="practice",
        help="In a longer joint the load crowds at one end",
    )
    m.require(
        f"{title} hub length",
        length,
        at_least=joint.outside_diameter,
        unit="mm",
        kind="practice",
        help="A coupling's hub is held at one end only, and would rock on an end shorter than it is thick",
    )
    return joint, length


def shaft_end(
    m: Model, pair: BearingPair, steel: ShaftSteel, outlet: Outlet, torque: Value, speed: Value
) -> tuple[list[Solid], Value]:
    """Choose, check and place all that lies beyond the journal. `torque` includes the application factor.

    Returns the shaft's solids out there, and the cost of cutting its joint.
    """
    name, axis, face, side = pair.name, outlet.axis, outlet.face, outlet.side
    m.section(f"{name.capitalize()} shaft: seal and end")
    m.assume(
        "The shafts' ends carry couplings, and so torque alone. A pulley or sprocket needs its own check."
    )
    m.assume(
        "Couplings are neither weighed nor priced. Splines are rated without the run-out of their cutter."
    )
    seal = _choose_seal(m, pair, speed)
    joint, length = _choose_end(m, steel, seal, torque)
    journal_above_end(m, name, pair.row.bore, torque, steel.row.torsion_pulsating, _LIP_STEP + SLIDING_STEP)

    outside = pair.cover_thickness + screw_head_height(pair) + _COUPLING_GAP
    shoulder = weighted((1, face), (side, outside))
    add_cover(m, pair, f"{name} seal cover", axis, face, side, outlet.spigot, seal)
    bought(
        m,
        f"{name} seal",
        [axis.bar(face, seal.width, seal.outside_diameter, seal.bore, side)],
        "seal",
        row=seal,
    )
    add_keys(m, f"{name} end", joint, axis, weighted((1, shoulder), (side, length / 2)))
    solids = [
        axis.bar(shoulder, outside + outlet.recess, seal.bore, side=-side),
        axis.bar(shoulder, length, joint.mean_diameter, side=side),
    ]
    return solids, joint_cost(m, joint)
