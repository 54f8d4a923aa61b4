"""A shaft's two like bearings, of any radial type, and the room that their covers take."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from sizewright.constraints import bearings
from sizewright.engine.errors import InputError, nearest
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model
from sizewright.engine.modelling.table import Record, Table
from sizewright.engine.solids.parts import along, extreme

from ...parts import bought, catalog, price
from ..duties.drive_duty import DriveDuty
from ..shafts.layout import Axis, Shaft, is_nil, weighted
from ..shafts.loads import Reactions, worst

SPIGOT = 4
"""The least length in mm by which a cover reaches into its bore."""
_COVER_SCREWS = ((62, 6), (95, 8), (math.inf, 10))  # up to each outside diameter
_COVER_RIM = 4.4  # screw diameters that a cover is wider than its bearing
_BETWEEN_COVERS = 2
_SERIES_WITHOUT_NUP = "NU 10"
_SEAL_WIDTHS = ((65, 8), (85, 10), (140, 12), (math.inf, 15))  # on journals up to each diameter


@dataclass(frozen=True)
class _Type:
    """A type's factors (X, Y), where a Y of None is the row's own. The thrust capacity is a share of C0."""

    dynamic: tuple[float, float | None]
    static: tuple[float, float | None]
    slope: float
    thrust_capacity: float = 1
    rollers: bool = False
    adjusted: bool = False


_TYPES = {
    # Half of C0 is the usual limit of thrust; a quarter holds for the light series too.
    "deep_groove": _Type(
        (bearings.DEEP_GROOVE_RADIAL_FACTOR, 0),
        bearings.DEEP_GROOVE_STATIC_FACTORS,
        bearings.DEEP_GROOVE_SLOPE,
        thrust_capacity=0.25,
    ),
    "angular_contact": _Type(
        (bearings.ANGULAR_RADIAL_FACTOR, bearings.ANGULAR_AXIAL_FACTOR),
        (0.5, 0.26),
        bearings.TAPERED_SLOPE,
        adjusted=True,
    ),
    "cylindrical_roller": _Type((1, 0), (1, 0), bearings.CYLINDRICAL_SLOPE, thrust_capacity=0, rollers=True),
    "tapered_roller": _Type(
        (bearings.TAPERED_RADIAL_FACTOR, None),
        (0.5, None),
        bearings.TAPERED_SLOPE,
        rollers=True,
        adjusted=True,
    ),
}


def _type(row: Record) -> _Type:
    kind = row.get("type", "")
    if kind not in _TYPES:
        raise InputError(
            f"Bearing '{row['designation']}' has the unknown type '{kind}'. {nearest(kind, _TYPES)}"
        )
    return _TYPES[kind]


def _step(size: float, steps: Sequence[tuple[float, float]]) -> float:
    return next((value for largest, value in steps if size <= largest), np.nan)


def _screw(row: Record) -> float:
    return _step(row["outside_diameter"], _COVER_SCREWS)


def _axial_factor(row: Record) -> float:
    factor = _type(row).dynamic[1]
    return float(row["y"]) if factor is None else factor


def _static_axial_factor(row: Record) -> float:
    factor = _type(row).static[1]
    return float(row["y0"]) if factor is None else factor


@dataclass(frozen=True)
class BearingPair:
    """The chosen bearing. It acts `centre` from the face of its outer ring that takes the thrust."""

    name: str
    row: Row
    adjusted: Value
    centre: Value
    screw: Value
    cover_diameter: Value
    cover_thickness: Value
    allowed_slope: Value


def _bearing_table(m: Model) -> Table:
    """The catalogue, with what the parts list must add: the locating roller bearing, and the lock nut."""
    table, nuts = catalog(m, "bearings"), catalog(m, "lock_nuts")
    by_bore = dict(zip(nuts["bore"], nuts.designations, strict=True))
    notes = {
        "partner": tuple(
            ", one of them as NUP" * (kind == "cylindrical_roller") for kind in table.texts["type"]
        ),
        "lock_nut": tuple(by_bore.get(bore, "") for bore in table["bore"]),
    }
    return replace(table, texts={**table.texts, **notes})


def choose_bearings(m: Model, name: str, room: Value) -> BearingPair:
    """Choose the bearing. `room` is the distance from the axis to the nearest wall beside it."""
    row = m.choose(f"{name}_bearing", _bearing_table(m), help=f"Both bearings of the {name} shaft")
    if room is not None:
        m.require(
            f"{name} bearing within the walls",
            row.outside_diameter / 2,
            at_most=room,
            unit="mm",
            kind="practice",
            help="The bearing's bore in the housing must not break into the next wall",
        )
    m.require(
        f"{name} locating bearing",
        row.each("locating rings", lambda r: 1 if r.get("series") == _SERIES_WITHOUT_NUP else 2),
        at_least=2,
        kind="practice",
        when=row.has("type", "cylindrical_roller"),
        help="One bearing needs flanges on both rings, and the series NU 10 is not usually made as NUP",
    )
    return BearingPair(
        name,
        row,
        row.each("adjusted", lambda r: _type(r).adjusted),
        row.each(
            "load centre",
            lambda r: r["pressure_centre"] if _type(r).adjusted else r["width"] / 2,
            "a_p",
            "mm",
        ),
        row.each("cover screw", _screw, "d_s", "mm"),
        row.each("cover diameter", lambda r: r["outside_diameter"] + _COVER_RIM * _screw(r), "D_c", "mm"),
        row.each(
            "cover thickness", lambda r: max(_screw(r) + 2, _step(r["bore"], _SEAL_WIDTHS)), "t_c", "mm"
        ),
        row.each("allowed slope", lambda r: _type(r).slope, "θ_max", "mrad"),
    )


def _equivalent_loads(
    m: Model, pair: BearingPair, found: Reactions, thrust_side: int, column: Callable[..., Value]
) -> list[tuple[Value, Value]]:
    """The dynamic and the static equivalent load of A and of B."""
    row, suffix = pair.row, found.case.suffix
    induction = column(
        "induced share",
        lambda r: bearings.induced_thrust(1, _axial_factor(r)) if _type(r).adjusted else 0,
        "k_S",
    )
    radial = {"a": found.a, "b": found.b}
    induced = {
        side: m.quantity(
            f"{pair.name}_bearing_{side}_induced_thrust{suffix}", induction * load, f"S_{side.upper()}", "N"
        )
        for side, load in radial.items()
    }
    listed = column("axial factor", _axial_factor, "Y")
    loads = []
    for side, other, sign in (("a", "b", -1), ("b", "a", 1)):
        stem, mark = f"{pair.name}_bearing_{side}", side.upper()
        external = weighted((sign * thrust_side, found.case.thrust))
        axial = bearings.paired_thrust(induced[side], induced[other], external)
        axial = m.quantity(f"{stem}_axial_load{suffix}", axial, f"F_a{mark}", "N")
        factor = listed
        if not is_nil(external):
            f0 = column("f0", lambda r: r["f0"] if r["type"] == "deep_groove" else 0, "f_0")
            varying = bearings.deep_groove_axial_factor(axial, row.static_rating, f0)
            factor = m.quantity(
                f"{stem}_axial_factor{suffix}", np.where(f0 > 0, varying, listed), f"Y_{mark}"
            )
        dynamic = bearings.equivalent_load(
            radial[side], axial, column("radial factor", lambda r: _type(r).dynamic[0], "X"), factor
        )
        static = bearings.equivalent_load(
            radial[side],
            axial,
            column("static radial factor", lambda r: _type(r).static[0], "X_0"),
            column("static axial factor", _static_axial_factor, "Y_0"),
        )
        loads.append(
            (
                m.quantity(f"{stem}_equivalent_load{suffix}", dynamic, f"P_{mark}", "N"),
                m.quantity(f"{stem}_static_load{suffix}", static, f"P_0{mark}", "N"),
            )
        )
    return loads


def rate_bearings(
    m: Model, pair: BearingPair, cases: Sequence[Reactions], duty: DriveDuty, speed: Value, thrust_side: int
) -> None:
    """Check both bearings. Thrust towards rising s goes to B if `thrust_side` is 1, and to A if −1."""
    name, row = pair.name, pair.row
    columns: dict[str, Value] = {}

    def column(title: str, derive: Callable[[Record], float], symbol: str, unit: str = "") -> Value:
        if title not in columns:
            columns[title] = row.each(title, derive, symbol, unit)
        return columns[title]

    m.require(f"{name} bearing speed", speed, at_most=row.limiting_speed, unit="rpm", kind="practice")
    thrusts = [np.abs(found.case.thrust) for found in cases if not is_nil(found.case.thrust)]
    if thrusts:
        m.require(
            f"{name} bearing thrust",
            worst(thrusts),
            at_most=column(
                "thrust capacity", lambda r: _type(r).thrust_capacity * r["static_rating"], "F_amax", "N"
            ),
            unit="N",
            kind="practice",
            help="Cylindrical rollers take no steady thrust, and deep-groove balls a quarter of C0",
        )
    loads = [_equivalent_loads(m, pair, found, thrust_side, column) for found in cases]
    exponent = column(
        "life exponent",
        lambda r: bearings.ROLLER_EXPONENT if _type(r).rollers else bearings.BALL_EXPONENT,
        "q",
    )
    lives = {}
    for place, side in enumerate("ab"):
        life = bearings.rating_life(
            row.dynamic_rating, worst(case[place][0] for case in loads), speed, exponent
        )
        lives[side] = m.quantity(f"{name}_bearing_{side}_life", life, f"L_h{side.upper()}", "h")
    life = m.quantity(f"{name}_bearing_life", np.minimum(*lives.values()), "L_10h", "h")
    m.require(f"{name} bearing life", life, at_least=duty.life, unit="h", strength=True)

    safety = row.static_rating / worst(static for case in loads for _, static in case)
    m.require(
        f"{name} bearing static safety",
        m.quantity(f"{name}_bearing_static_safety", safety, "s_0"),
        at_least=m.setting("bearing_static_safety", "s_0min", default=2, help="Least C0/P0 of a bearing"),
        kind="practice",
        strength=True,
    )
    lightest = extreme(
        np.minimum,
        (
            np.where(pair.adjusted, np.maximum(a, b), np.minimum(found.a, found.b))
            for found, ((a, _), (b, _)) in zip(cases, loads, strict=True)
        ),
    )
    share = column(
        "least load",
        lambda r: (
            r["dynamic_rating"]
            * (bearings.LEAST_ROLLER_LOAD if _type(r).rollers else bearings.LEAST_BALL_LOAD)
        ),
        "P_min",
        "N",
    )
    m.require(
        f"{name} bearing least load",
        lightest / duty.application_factor,
        at_least=share,
        unit="N",
        kind="practice",
        advice=True,
        help="Too lightly loaded, a bearing may skid: preload it, with a wave spring behind its cover. "
        "In an adjusted pair, a light preload holds the idler one",
    )
    m.assume(
        "Tapered and angular-contact bearings form a pair that is adjusted to a light preload, and act at "
        "their pressure centres. Deep-groove bearings each locate the shaft one way. Of two cylindrical "
        "roller bearings, one is the NUP of the same size, held by retaining rings."
    )


def add_bearings(m: Model, pair: BearingPair, axis: Axis, first: Value, pitch: Value) -> None:
    """Add the two bearings: one from `first` towards rising s, and the other `pitch` further."""
    row = pair.row
    rings = row.each(
        "retaining rings", lambda r: price(m, "retaining_ring") if r["type"] == "cylindrical_roller" else 0
    )
    bought(
        m,
        f"{pair.name} bearings",
        [axis.bar(first, row.width, row.outside_diameter, row.bore)],
        "bearing.{type}",
        row=row,
        extra_cost=rings,
        designation=f"{{{pair.name}_bearing}}{{{pair.name}_bearing.partner}}",
        count=2,
        copies=[along((0.0, 0.0, 0.0), axis.along, pitch)],
    )


def require_bearing_room(m: Model, first: Shaft, second: Shaft, distance: Value) -> None:
    """Keep apart the bearing covers of two parallel shafts that are `distance` apart."""
    needed = (first.cover_diameter + second.cover_diameter) / 2 + _BETWEEN_COVERS
    m.require(
        f"{first.name} and {second.name} bearing covers",
        m.quantity(f"{first.name}_{second.name}_least_distance", needed, "a_min", "mm"),
        at_most=distance,
        unit="mm",
        kind="practice",
        help="The covers of neighbouring bearings must clear each other",
    )
