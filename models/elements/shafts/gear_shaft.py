"""A shaft that carries one or two gears between its bearings, which sit in opposite walls.

Choices come in the order bearing, steel, seat; the seal, the end and its length wait until the housing
is added. Each reads few of those before it, which keeps the exact search short.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from sizewright.constraints import fatigue
from sizewright.constraints.sections import circle_inertia
from sizewright.engine.errors import ModelError
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import Solid, total

from ...constants import STEEL_MODULUS
from ...parts import made
from ..bearings.covers import add_cover
from ..bearings.pair import (
    SPIGOT,
    BearingPair,
    add_bearings,
    choose_bearings,
    rate_bearings,
    require_bearing_room,
)
from ..duties.drive_duty import DriveDuty
from ..housings.cast_box import Walls, tube_steel
from .layout import Axis, CutGear, Gear, MeshLoad, SeatedGear, Shaft, is_nil, weighted
from .loads import Reactions, bending, gear_moment, load_cases, reactions, worst
from .outer_end import Outlet, shaft_end
from .sections import (
    SAG_PER_SPAN,
    ShaftSteel,
    add_shaft,
    require_fatigue,
    require_journal,
    require_sag,
    require_slope,
    require_strength,
    shaft_steel,
    shoulder_notch,
)
from .wheel_seat import SHOULDER, Seat, hub_and_web, wheel_seat

__all__ = [
    "Axis",
    "CutGear",
    "MeshLoad",
    "SeatedGear",
    "Shaft",
    "gear_shaft",
    "hub_and_web",
    "require_bearing_room",
]

_COLLAR = 4  # length in mm of a collar beside a hub, or of a worm shaft's shoulder
_BORE_CLEARANCE = 2  # in diameter, for a worm that goes in through a bearing's bore
# The step from the shaft up to a gear that is cut on it, as shares of the shaft's diameter.
_GEAR_STEP, _GEAR_FILLET = 1.4, 0.05


@dataclass(frozen=True)
class _Layout:
    """Where the gears stand. Pairs are (A's side, B's side).

    `gaps` are the free lengths from a wall to its gear, and `arms` each gear's distances from the
    bearings. `spacer_side` is where a wheel slides on, or 0.
    """

    gears: Sequence[Gear]
    faces: tuple[Value, Value]
    width: Value
    gaps: tuple[Value, Value]
    offsets: Sequence[Value]
    spacer_side: int

    def arms(self, span: Value) -> list[tuple[Value, Value]]:
        half = span / 2
        return [(half, half) if is_nil(offset) else (half + offset, half - offset) for offset in self.offsets]


def _layout(name: str, gears: Sequence[Gear], inside: Value, end: int) -> _Layout:
    seated = [gear for gear in gears if isinstance(gear, SeatedGear)]
    if len(gears) not in (1, 2) or len(seated) > 1 or end not in (-1, 0, 1):
        raise ModelError(
            f"The {name} shaft takes one or two gears, at most one seated, and an end of -1, 0 or 1."
        )
    if isinstance(inside, tuple):
        low, high = inside
        width, middle = high - low, (low + high) / 2
    else:
        width, middle, high = inside, 0.0, inside / 2
        low = -high
    offsets = [weighted((1, gear.position), (-1, middle)) for gear in gears]
    first, last = gears[0], gears[-1]
    if len(gears) == 1 and is_nil(offsets[0]):
        gap = (width - first.width) / 2
        gaps = gap, gap
    else:
        gaps = first.position - first.width / 2 - low, high - last.position - last.width / 2
    side = 0
    if seated:
        side = (-1 if seated[0] is first else 1) if len(gears) == 2 else seated[0].fitted_from or -end or -1
    return _Layout(gears, (low, high), width, gaps, offsets, side)


def _necked(layout: _Layout) -> CutGear | None:
    return next((gear for gear in layout.gears if isinstance(gear, CutGear) and gear.necked), None)


def _journal_lengths(layout: _Layout, stub: Value) -> list[Value]:
    """How far each journal runs from its bearing's load centre before the shaft thickens."""
    return [
        stub + gap if side == layout.spacer_side else stub
        for side, gap in zip((-1, 1), layout.gaps, strict=True)
    ]


def _require_stiffness(
    m: Model,
    pair: BearingPair,
    layout: _Layout,
    cases: Sequence[Reactions],
    span: Value,
    stub: Value,
    body: Value,
) -> None:
    """Bending of a shaft of diameter `body` throughout, plus the give of its thinner journals."""
    name, arms = pair.name, layout.arms(span)
    stiffness = m.quantity(f"{name}_bending_stiffness", STEEL_MODULUS * circle_inertia(body), "EI", "N*mm^2")
    softer = np.maximum(1 / (STEEL_MODULUS * circle_inertia(pair.row.bore)) - 1 / stiffness, 0)
    softer = m.quantity(f"{name}_journal_compliance", softer, "c_j", "1/(N*mm^2)")
    lengths = _journal_lengths(layout, stub + _COLLAR if _necked(layout) else stub)
    slopes, sags = [], []
    for found in cases:
        uniform_sags, uniform_slopes = bending(found.case, arms, span)
        turns = [
            load * length**2 / 2 * softer for load, length in zip((found.a, found.b), lengths, strict=True)
        ]
        slopes += [slope / stiffness + turn for slope, turn in zip(uniform_slopes, turns, strict=True)]
        drops = [2 / 3 * turn * length for turn, length in zip(turns, lengths, strict=True)]
        sags.append(
            [
                sag / stiffness + ((drops[0] + drops[1]) / 2 if left is right else worst(drops))
                for sag, (left, right) in zip(uniform_sags, arms, strict=True)
            ]
        )
    require_slope(m, pair, worst(slopes))
    for place, gear in enumerate(layout.gears):
        limit = SAG_PER_SPAN * span
        limit = limit if gear.sag_limit is None else np.minimum(limit, gear.sag_limit)
        require_sag(m, _title(name, layout, gear), worst(case[place] for case in sags), limit)


def _title(name: str, layout: _Layout, gear: Gear) -> str:
    return f"{name} {gear.name}" if len(layout.gears) > 1 else name


def _require_cut_gear_fits(m: Model, pair: BearingPair, gear: CutGear) -> None:
    row, title = pair.row, f"{pair.name} {gear.name}"
    if gear.necked:
        m.require(
            f"{title} through the bore",
            gear.tip_diameter + _BORE_CLEARANCE,
            at_most=row.outside_diameter,
            unit="mm",
            kind="practice",
            help=f"The {gear.name} goes into the housing through a bearing's bore",
        )
    else:
        m.require(
            f"{title} above the shoulder",
            gear.root_diameter,
            at_least=np.maximum(row.shaft_abutment, row.bore + SHOULDER),
            unit="mm",
            kind="practice",
            help="The cutter must run out clear of the bearing's shoulder",
        )


def _rate_cut_gear(
    m: Model, steel: ShaftSteel, gear: CutGear, body: Value, moment: Value, torque: Value
) -> None:
    title = f"{steel.name} {gear.name} section"
    require_strength(m, title, steel, gear.root_diameter, moment, torque)
    notch = shoulder_notch(body, _GEAR_STEP * body, _GEAR_FILLET * body, fatigue.TURNED)
    require_fatigue(m, title, steel, body, moment, torque, notch)
    m.assume(f"Beside a gear that is cut on it, a shaft has a fillet of {_GEAR_FILLET:g} of its diameter.")


def _inner_solids(m: Model, pair: BearingPair, axis: Axis, layout: _Layout, seat: Seat | None) -> list[Solid]:
    """The journals and all between them, but for cut gears. Adds the wheel's spacer as a part."""
    row, necked = pair.row, _necked(layout)
    shoulder = row.shaft_abutment
    solids = []
    for side, face, gap in zip((-1, 1), layout.faces, layout.gaps, strict=True):
        solids.append(axis.bar(face, row.width, row.bore, side=side))
        if necked and side != layout.spacer_side:
            solids.append(axis.bar(face, _COLLAR, shoulder, side=-side))
            solids.append(axis.bar(face - side * _COLLAR, gap - _COLLAR, necked.root_diameter, side=-side))
        else:
            solids.append(
                axis.bar(face, gap, row.bore if side == layout.spacer_side else shoulder, side=-side)
            )
    if len(layout.gears) == 2:
        first, last = layout.gears
        between = first.position + first.width / 2, last.position - last.width / 2
        solids.append(axis.tube(*between, necked.root_diameter if necked else shoulder))
    if seat is not None:
        gear = next(gear for gear in layout.gears if isinstance(gear, SeatedGear))
        side, collar = layout.spacer_side, np.maximum(seat.collar, shoulder)
        outer, inner = (weighted((1, gear.position), (way, gear.width / 2)) for way in (side, -side))
        solids.append(axis.bar(inner, gear.width, seat.joint.mean_diameter, side=side))
        solids.append(axis.bar(inner, _COLLAR, collar, shoulder, -side))
        spacer = [
            axis.bar(outer, layout.gaps[side > 0], shoulder, row.bore, side),
            axis.bar(outer, _COLLAR, collar, shoulder, side),
        ]
        made(m, f"{pair.name} spacer", spacer, tube_steel(), process="tube")
    return solids


def gear_shaft(
    m: Model,
    name: str,
    duty: DriveDuty,
    walls: Walls,
    axis: Axis,
    gears: Sequence[Gear],
    *,
    inside: Value,
    torque: Value,
    speed: Value,
    end: int,
    steel: Row | None = None,
    room: Value = None,
) -> Shaft:
    """Choose, check, place and price a shaft with its bearings, joints, seal and covers.

    `gears` stand in order of rising s. `inside` is the width between the walls, centred on the axis's
    origin, or else the pair of their positions. `torque` and the gears' loads are nominal. `end` is the
    side (±1) on which the shaft leaves the housing, or 0. `steel` is that of a gear cut on the shaft.
    `room` is the distance from the axis to the nearest wall beside it. The caller makes the gears' solids.
    """
    layout = _layout(name, gears, inside, end)
    m.section(f"{name.capitalize()} shaft: loads and bearings")
    torque = m.quantity(f"{name}_design_torque", duty.application_factor * torque, "T", "N*m")
    loads = load_cases(m, name, gears, duty.application_factor)
    pair = choose_bearings(m, name, room)
    row, necked = pair.row, _necked(layout)
    for gear in gears:
        if isinstance(gear, CutGear):
            _require_cut_gear_fits(m, pair, gear)
    # Face to face: a tapered or angular-contact bearing's thrust face is its outer one.
    setback = m.quantity(f"{name}_bearing_setback", row.width - pair.centre, "e", "mm")
    span = m.quantity(f"{name}_span", layout.width + 2 * setback, "L", "mm")
    m.require(
        f"{name} bearings outside the gears",
        (layout.gaps[0] if layout.gaps[0] is layout.gaps[1] else np.minimum(*layout.gaps)) + setback,
        at_least=0,
        unit="mm",
        kind="validity",
        help="The pressure centres of a face-to-face pair must not fall within a gear",
    )
    cases = [reactions(m, name, case, layout.offsets, span) for case in loads]
    rate_bearings(m, pair, cases, duty, speed, thrust_side=1)

    m.section(f"{name.capitalize()} shaft: stiffness and strength")
    stub, body = np.maximum(setback, 0), necked.root_diameter if necked else row.shaft_abutment
    _require_stiffness(m, pair, layout, cases, span, stub, body)
    moments = [
        m.quantity(
            f"{_title(name, layout, gear).replace(' ', '_')}_bending_moment",
            worst(gear_moment(found, place, *arms) for found in cases),
            "M",
            "N*m",
        )
        for place, (gear, arms) in enumerate(zip(gears, layout.arms(span), strict=True))
    ]
    # A millimetre at least keeps the journal's safety finite where a bearing acts inside its shoulder.
    lengths = _journal_lengths(layout, np.maximum(setback, 1))
    journal_moment = worst(
        load * length for found in cases for load, length in zip((found.a, found.b), lengths, strict=True)
    )
    material = shaft_steel(m, name, steel)
    require_journal(m, pair, material, journal_moment, torque if end else 0.0)
    seat, seated = None, None
    for gear, moment in sorted(
        zip(gears, moments, strict=True), key=lambda item: isinstance(item[0], SeatedGear)
    ):
        if isinstance(gear, CutGear):
            _rate_cut_gear(m, material, gear, body, moment, torque)
        else:
            seat, seated = wheel_seat(m, pair, material, axis, gear, moment, torque), gear

    solids = _inner_solids(m, pair, axis, layout, seat)
    add_bearings(m, pair, axis, layout.faces[0] - row.width, layout.width + row.width)
    reach = np.maximum(row.width + SPIGOT, walls.thickness + walls.flange)
    reach = m.quantity(f"{name}_boss_length", reach, "l_b", "mm")
    spigot = np.maximum(SPIGOT, walls.thickness + walls.flange - row.width)
    faces = {
        side: weighted((1, wall), (side, reach)) for side, wall in zip((-1, 1), layout.faces, strict=True)
    }
    bosses = []
    for side, face in faces.items():
        bore = axis.bar(face, reach, row.outside_diameter, side=-side)
        bosses.append(axis.bar(face, reach - walls.thickness, pair.cover_diameter, side=-side, less=[bore]))
        if side != end:
            title = f"{name} blind cover" if end else f"{name} cover {'A' if side < 0 else 'B'}"
            add_cover(m, pair, title, axis, face, side, spigot, None)

    def finish() -> None:
        outer: list[Solid] = []
        cutting: Value = 0.0
        if end:
            outer, cutting = shaft_end(
                m, pair, material, Outlet(axis, faces[end], end, spigot, spigot), torque, speed
            )
        cutting = total([seat.cost if seat else 0, cutting])
        add_shaft(m, material, [*solids, *outer], cutting, with_gear=steel is not None)

    hub = (seated, seat.joint.mean_diameter, seat.hub_diameter) if seat else (None, None, None)
    return Shaft(name, axis, row, material.row, span, row.bore, pair.cover_diameter, bosses, finish, *hub)
