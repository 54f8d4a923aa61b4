"""The two rolling bearings. Each sits against an inner shoulder, and takes the thrust towards its own end."""

from dataclasses import dataclass

import numpy as np

from sizewright.constraints import bearings
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import Cylinder

from ...elements.duties.service_life import service_life
from ...parts import bought, catalog
from .loads import Pair, Station
from .statics import Statics, present, resultant

# A shoulder may rise this share of the way from the bore to the outside; the cage comes next.
_HIGHEST_SHOULDER = 0.4
# Beyond this share of C0, thrust runs the balls of the lighter series over the groove's edge.
_MOST_THRUST = 0.25
_TAPERED_STATIC_FACTOR = 0.5


@dataclass(frozen=True)
class Bearing:
    """A chosen bearing. `reaches` tell how far it extends before and after its station, `longest_reach`
    bounds them for the whole catalogue, and `offset` tells that they differ.
    """

    row: Row
    reaches: Pair
    longest_reach: float
    abutments: tuple[Value, Value]
    slope_limit: float
    offset: bool

    @property
    def bore(self) -> Value:
        """The journal's diameter."""
        return self.row.bore


def _tapered(m: Model) -> bool:
    kinds = ["deep-groove", "tapered-roller"]
    return m.option("bearing_type", kinds, "Tapered roller bearings are mounted face to face") != kinds[0]


def choose_bearing(m: Model, station: Station, inwards: int) -> Bearing:
    """Choose the bearing of a station. `inwards` is +1 if the span lies towards higher positions."""
    tapered = _tapered(m)
    table, kind = catalog(m, "bearings"), "tapered_roller" if tapered else "deep_groove"
    if not np.any(table["type"] == kind):
        raise m.refuse(
            "bearing_type", f"the catalogue of bearings has no type {kind}. Add some, or change it."
        )
    table = table.take(table["type"] == kind)
    row = m.choose(f"bearing_{station.label}", table)
    half = row.width / 2
    outer, inner = (row.pressure_centre, row.width - row.pressure_centre) if tapered else (half, half)
    highest = row.bore + _HIGHEST_SHOULDER * (row.outside_diameter - row.bore)
    return Bearing(
        row,
        (outer, inner) if inwards > 0 else (inner, outer),
        float(np.nanmax([table["width"], table["pressure_centre"]] if tapered else table["width"] / 2)),
        (row.shaft_abutment, highest),
        bearings.TAPERED_SLOPE if tapered else bearings.DEEP_GROOVE_SLOPE,
        tapered,
    )


def rate_bearings(m: Model, statics: Statics, chosen: dict[int, Bearing], speed: Value) -> None:
    """Check both bearings' life, static safety and speed, and count them as parts."""
    m.section("Bearings")
    life = service_life(m, "The least basic life of each bearing, in hours or in years of service", 10_000)
    safety = m.setting(
        "bearing_static_safety", "s_0", default=2, help="A bearing's static rating over its load"
    )
    m.assume(
        "Each bearing sits against an inner shoulder and is held outside by the housing, which must leave "
        "the axial play that the bearings and the shaft's warming need."
    )
    tapered = _tapered(m)
    radial, induced = {}, {}
    for k in statics.bearings:
        station = statics.stations[k]
        radial[k] = m.quantity(
            f"reaction_{station.label}", resultant(station.force), f"R_{station.mark}", "N"
        )
        if tapered:
            thrust = bearings.induced_thrust(radial[k], chosen[k].row.y)
            induced[k] = m.quantity(f"induced_thrust_{station.label}", thrust, f"S_{station.mark}", "N")
    a, b = statics.bearings
    for k, other, towards in ((a, b, -statics.thrust), (b, a, statics.thrust)):
        station, row = statics.stations[k], chosen[k].row
        name, mark = f"bearing_{station.label}", station.mark
        dynamic = static = radial[k]
        if tapered:
            axial = bearings.paired_thrust(induced[k], induced[other], towards)
            axial = m.quantity(f"{name}_thrust", axial, f"F_a{mark}", "N")
            dynamic = bearings.equivalent_load(radial[k], axial, bearings.TAPERED_RADIAL_FACTOR, row.y)
            static = bearings.equivalent_load(radial[k], axial, _TAPERED_STATIC_FACTOR, row.y0)
        elif present(statics.thrust):
            axial = m.quantity(f"{name}_thrust", np.maximum(towards, 0), f"F_a{mark}", "N")
            dynamic = bearings.deep_groove_load(radial[k], axial, row.static_rating, row.f0)
            static = bearings.deep_groove_static_load(radial[k], axial)
            m.require(
                f"thrust on bearing {mark}",
                axial,
                at_most=_MOST_THRUST * row.static_rating,
                unit="N",
                kind="validity",
            )
        dynamic = m.quantity(f"{name}_load", dynamic, f"P_{mark}", "N")
        exponent = bearings.ROLLER_EXPONENT if tapered else bearings.BALL_EXPONENT
        # Rated by load, a bearing that carries nothing has no infinite life to print.
        needed = bearings.required_rating(dynamic, speed, life, exponent)
        needed = m.quantity(f"{name}_required_rating", needed, f"C_{mark}", "kN", "For the life")
        m.require(
            f"life of bearing {mark}",
            needed,
            at_most=row.dynamic_rating,
            unit="kN",
            kind="practice",
            strength=True,
        )
        m.require(
            f"static load on bearing {mark}",
            safety * static,
            at_most=row.static_rating,
            unit="kN",
            kind="practice",
        )
        m.require(f"speed of bearing {mark}", speed, at_most=row.limiting_speed, unit="rpm", kind="practice")
        least = (bearings.LEAST_ROLLER_LOAD if tapered else bearings.LEAST_BALL_LOAD) * row.dynamic_rating
        m.require(
            f"least load on bearing {mark}", dynamic, at_least=least, unit="N", kind="practice", advice=True
        )
        ring = Cylinder(
            row.outside_diameter,
            row.width,
            inner=row.bore,
            axis="x",
            at=(station.position - chosen[k].reaches[0], 0, 0),
        )
        bought(m, f"bearing {mark}", [ring], "bearing.{type}", row=row)
