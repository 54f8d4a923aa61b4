"""An overload clutch's shaft diameter, the sizes that follow from it, and its two keys."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from sizewright import catalogs
from sizewright.constraints import joints
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value, round_up
from sizewright.engine.modelling.inputs import number
from sizewright.engine.modelling.model import Model
from sizewright.engine.modelling.table import Table
from sizewright.engine.solids.parts import Box

from ...parts import bought, catalog
from ...series import grown

_DIAMETERS = [10, 12, 15, 17, *range(20, 81, 5)]  # the bores of thrust bearings
_USUAL_TORQUE = 1.5e6  # N·mm at release, about the most that the bundled nuts and wires serve
_WHOLE_MM = range(1, 2001)
_KEY_PRESSURE_SHARE = 0.65
_KEYWAY_WALL = 2.0
_GUIDE_LENGTH = 1.5  # diameters; a shorter sleeve tilts and jams
_SPARE_TRAVEL = 1.0


@dataclass(frozen=True)
class Seat:
    """The shaft's diameter, and what follows from it."""

    diameter: Value
    key: Row
    sleeve: Value
    hub: Value
    hub_length: Value
    hub_key: Row
    bush: Value
    bearing: Row


def series(m: Model, sizes: Iterable[float]) -> list[float]:
    """A series of the clutch's sizes, which grows with the torque at release."""
    return grown(sizes, (number(m["overload_torque"]) / _USUAL_TORQUE) ** 0.5)


def _within(m: Model, name: str, size: Value, least: Value, most: Value, kind: str) -> None:
    outside = np.maximum(least - size, size - most)
    m.require(name, outside, at_most=0, unit="mm", kind=kind, help="How far the size lies outside its range")


def _standard_key(m: Model, name: str, seat: Value) -> Row:
    key: Row = m.choose(name, catalog(m, "keys"))
    just_over = key.shaft_over + 1e-3
    _within(m, f"{name.replace('_', ' ')} section", seat, just_over, key.shaft_up_to, "practice")
    return key


def _lightest_thrust_bearings(m: Model) -> Table:
    table = catalog(m, "thrust_bearings")
    order = np.lexsort((table["mass"], table["bore"]))
    return table.take(order[np.unique(table["bore"][order], return_index=True)[1]])


def shaft_seat(m: Model) -> Seat:
    """Choose the shaft's diameter, with the thrust bearing and the key sections that go with it."""
    hub_ratio = m.setting("hub_diameter_ratio", "k_p", default=1.8, least=1.2, most=4, help="Hub over shaft")
    length_ratio = m.setting(
        "hub_length_ratio", "k_L", default=3, least=1, most=6, help="Hub length over shaft"
    )
    sleeve_ratio = m.setting("sleeve_ratio", "k_w", default=1.4, least=1.1, most=3, help="Sleeve over shaft")
    m.section("Shaft and hubs")
    with m.together():
        d = m.choose("shaft_diameter", series(m, _DIAMETERS), "d", "mm", "Under both halves")
        bearing = m.choose("thrust_bearing", _lightest_thrust_bearings(m))
        _within(m, "thrust bearing fits the shaft", d, bearing.bore, bearing.bore, "practice")
        key = _standard_key(m, "shaft_key", d)
        # The wheel goes on over the thrust bearing.
        hub = round_up(np.maximum(hub_ratio * d, bearing.outside_diameter), _WHOLE_MM)
        hub = m.quantity("hub_diameter", hub, "D_p", "mm", "The seat for the driven wheel", dimension=True)
        outer_key = _standard_key(m, "hub_key", hub)
    hub_length = m.quantity("hub_length", round_up(length_ratio * d, _WHOLE_MM), "L", "mm", dimension=True)
    sleeve = np.maximum(sleeve_ratio * d, d + 2 * (key.hub_depth + _KEYWAY_WALL))
    sleeve = m.quantity("sleeve_diameter", round_up(sleeve, _WHOLE_MM), "D_s", "mm")
    bush = m.quantity("bush_diameter", d + 2 * np.maximum(1, np.ceil(d / 15)), "D_b", "mm")
    wall = m.quantity("hub_wall", (hub - bush) / 2 - outer_key.shaft_depth, "s_h", "mm", "Under the keyway")
    m.require("hub wall", wall, at_least=_KEYWAY_WALL, unit="mm", kind="practice")
    return Seat(d, key, sleeve, hub, hub_length, outer_key, bush, bearing)


def _key(m: Model, name: str, key: Row, seat: Value, torque: Value, symbol: str) -> tuple[Value, Value]:
    """Choose a round-ended key's length. Returns it, and the pressure on the key."""
    length = m.choose(f"{name}_length", catalog(m, "key_lengths")["length"], f"l_{symbol}", "mm")
    _within(m, f"{name.replace('_', ' ')} length is made", length, key.length_min, key.length_max, "validity")
    pressure = joints.key_pressure(torque, seat, key.height, np.maximum(length - key.width, 0))
    return length, m.quantity(f"{name}_pressure", pressure, f"p_{symbol}", "MPa")


def _place_key(m: Model, name: str, key: Row, seat: Value, start: Value, length: Value) -> None:
    at = (start + length / 2, 0, seat / 2 - key.shaft_depth + key.height / 2)
    mass = (
        catalogs.load("materials").record("C45")["density"] * joints.key_area(key.width, length) * key.height
    )
    box = Box((length, key.width, key.height), at=at)
    label = f"DIN 6885 A {{{name}}} x {{{name}_length}}"
    bought(m, name.replace("_", " "), [box], "key", mass=mass, designation=label)


def key_allowable(m: Model, seat_yield: Value = None) -> Value:
    """The pressure allowed on a fixed key, or on its seat where that is of a weaker steel."""
    strength = m.setting("key_yield_strength", "R_ek", "MPa", 305, help="Of the keys' steel")
    yield_strength = strength if seat_yield is None else np.minimum(seat_yield, strength)
    safety = m.setting("safety_factor", "x_e", default=2.5, least=1, help="On yield, for keys and the thread")
    return _KEY_PRESSURE_SHARE * yield_strength / safety


def sliding_key(m: Model, seat: Seat, height: Value, overload: Value) -> None:
    """The key on which the sliding half moves by the jaws' `height`, and the sleeve that covers it."""
    sliding = m.setting("sliding_pressure", "p_s", "MPa", 40, help="Allowed on a key that slides under load")
    d = seat.diameter
    m.section("Keys")
    length, pressure = _key(m, "shaft_key", seat.key, d, overload, "s")
    m.require("sliding key pressure", pressure, at_most=sliding, unit="MPa", kind="practice", strength=True)
    m.section("Sliding half")
    travel = m.quantity("free_travel", height + _SPARE_TRAVEL, "s", "mm")
    m.quantity("sleeve_length", np.maximum(_GUIDE_LENGTH * d, length + travel), "l_sl", "mm")
    _place_key(m, "shaft_key", seat.key, d, height + travel, length)


def hub_key(m: Model, seat: Seat, disc: Value, overload: Value) -> None:
    """The key for the driven wheel, on the hub behind a jaw disc `disc` thick."""
    m.section("Keys")
    length, pressure = _key(m, "hub_key", seat.hub_key, seat.hub, overload, "h")
    allowed = m.quantity("hub_key_allowable", key_allowable(m), "k_dh", "MPa")
    m.require("hub key pressure", pressure, at_most=allowed, unit="MPa", strength=True)
    m.require("hub key fits the hub", length, at_most=seat.hub_length - disc, unit="mm", kind="practice")
    _place_key(m, "hub_key", seat.hub_key, seat.hub, -(seat.hub_length + disc + length) / 2, length)
