"""The cast cover of a bearing's bore, blind or with a seal, and its screws."""

import math

import numpy as np

from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import Cylinder, direction

from ...parts import bought, made, price
from ..housings.cast_box import cast_iron, screw_mass
from ..shafts.layout import Axis, weighted
from .pair import BearingPair

_SPIGOT_WALL = 3  # mm, the thinnest in grey iron
_NOSE = 2  # mm of a spigot that is bored out to the bearing's abutment, to clear its cage
_BLIND_WALL = 0.8  # in screw diameters; the thrust goes from the spigot to the screws, and not through it
_SCREWS_IN_A_COVER = 6
_SCREW_HEAD = (1.5, 0.65)  # across and high, in screw diameters
_SEAL_ROOM = 30  # no stocked seal is more than this wider than its journal


def screw_head_height(pair: BearingPair) -> Value:
    """How far the cover's screws stand out from it."""
    return _SCREW_HEAD[1] * pair.screw


def seal_room(pair: BearingPair) -> Value:
    """How much wider than the journal a seal in this cover may be."""
    return pair.row.each(
        "seal room",
        lambda r: min(r["outside_diameter"] - 2 * _SPIGOT_WALL - r["bore"], _SEAL_ROOM),
        unit="mm",
    )


def add_cover(
    m: Model,
    pair: BearingPair,
    title: str,
    axis: Axis,
    face: Value,
    side: int,
    spigot: Value,
    seal: Row | None,
) -> None:
    """Add a cover and its screws on the boss that ends at `face`. Its `spigot` reaches into the bore."""
    row, thickness = pair.row, pair.cover_thickness
    bore = row.each(
        "spigot bore",
        lambda r: min(r["housing_abutment"], r["outside_diameter"] - 2 * _SPIGOT_WALL),
        unit="mm",
    )
    # The plate is two rings, so that only the small inner one waits for the seal.
    middle = bore if seal is None else row.bore + _SEAL_ROOM
    solids = [
        axis.bar(face, thickness, pair.cover_diameter, middle, side),
        axis.bar(face, spigot, row.outside_diameter, row.housing_abutment, -side),
        axis.bar(face, np.maximum(spigot - _NOSE, 0), row.housing_abutment, bore, -side),
        axis.bar(face, _BLIND_WALL * pair.screw, middle, side=side)
        if seal is None
        else axis.bar(face, thickness, middle, seal.outside_diameter, side),
    ]
    made(m, title, solids, cast_iron(), process="cast", extra_cost=price(m, "bearing_seat"))

    radius = (row.outside_diameter + pair.cover_diameter) / 4
    angles = [2 * math.pi * (screw + 0.5) / _SCREWS_IN_A_COVER for screw in range(_SCREWS_IN_A_COVER)]
    first, *others = (axis.across(angle, 1.0) for angle in angles)
    x, y, z = (side * step for step in direction(axis.along))
    at = axis.beside(weighted((1, face), (side, thickness)), angles[0], radius)
    shifts = [
        [weighted((to - start, radius)) for start, to in zip(first, other, strict=True)] for other in others
    ]
    size = f"{pair.name}_cover_screw"
    screw = m[size] if size in m.quantities else m.quantity(size, pair.screw, "d_s", "mm")
    bought(
        m,
        f"{title} screws",
        [Cylinder(_SCREW_HEAD[0] * screw, screw_head_height(pair), at=at, axis=(x, y, z))],
        "fastener",
        mass=screw_mass(screw, thickness + 2 * screw),
        designation=f"M{{{size}}}",
        count=_SCREWS_IN_A_COVER,
        copies=[(dx, dy, dz) for dx, dy, dz in shifts],
    )
