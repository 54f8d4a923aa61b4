"""Screw jack whose nut is turned by a lever, on a thrust bearing, while the load holds the screw still."""

from __future__ import annotations

import math

import numpy as np

from sizewright.constraints import pins, plates, threads
from sizewright.constraints.sections import circle_area
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value, round_up
from sizewright.engine.modelling.model import Model
from sizewright.engine.solids.parts import Cylinder

from ...elements.screws.bronze_nut import SEAT_WALL, Nut, bronze_nut, dowel_pin, dowel_shear_limit, nut_height
from ...elements.screws.hand_lever import (
    GRIP,
    hand_force,
    hand_lever,
    lever_bending,
    lever_overhang,
    lever_steel,
)
from ...elements.screws.power_screw import (
    Screw,
    efficiency,
    jack_screw,
    retaining_screws,
    thickest_lever,
    threading_cost,
)
from ...parts import bought, catalog, made
from ...series import greatest, reaching
from .tube_stand import Housing, floor_thickness, tube_stand

_CROWN_STEEL = "C45"
_CROWN_PAD = 0.3  # thread diameters
_CROWN_HUB_WALL = 0.25  # core diameters
_CROWN_RECESS, _RECESS_DEPTH = 0.7, 1  # of the crown's diameter, and mm
_PIN_SHARE = 0.35  # of the core's diameter
_PIN_ROOM = 3  # pin diameters along the crown's socket
_SPIGOT_WALL, _SPIGOT_SHARE = 1.5, 0.3  # mm, and of the bearing's height
_COLLAR_STEP = 6
_COLLAR_RIM = 3  # mm of bronze above and below the lever
_SOCKET_WEB = 1
_LEAST_JOURNAL = 10
_GAP = 1
_CROWNS = [*range(20, 80, 2), *range(80, 251, 5)]
_LEVER_THREADS = (8, 42)  # mm; thicker ones are offered where the torque may ask for them
_THREAD_OVER_CORE = 1.2


def build(m: Model) -> None:
    """Screw jack driven by its nut."""
    screw, lift, crown_height, free_length = jack_screw(m, range(15, 121, 5))
    socket = _crown(m, screw, crown_height)
    height = nut_height(m, screw)
    bearing = _thrust_bearing(m, screw)
    nut_top = bearing.height + height
    _crown_parts(m, nut_top)

    m.section("Screw")
    threaded = m.quantity("threaded_length", lift + nut_top + floor_thickness(m, screw), "l_g", "mm")
    length = m.quantity("screw_length", threaded + socket, "l_c", "mm", dimension=True)
    made(
        m,
        "screw",
        [
            Cylinder(m["thread_mean_diameter"], threaded, at=(0, 0, nut_top), axis="-z"),
            Cylinder(m["spigot_diameter"], socket, at=(0, 0, nut_top)),
        ],
        m["screw_steel"],
        blank=circle_area(screw.thread.diameter) * length,
        extra_cost=threading_cost(m, threaded),
        designation="{thread} × {screw_length}, {screw_steel}",
    )

    nut = bronze_nut(m, screw, height)
    m.require("nut covers the bearing", nut.diameter, at_least=bearing.outside_diameter, unit="mm")
    journal = _driven_nut(m, screw, nut, bearing)
    centring = Cylinder(nut.diameter, _SPIGOT_SHARE * bearing.height, inner=bearing.outside_diameter)
    wall = bearing.height + journal - _GAP
    housing = Housing(nut.diameter, wall, nut_top, m["bearing_mean_diameter"], [centring])
    retaining_screws(m, "nut screws", nut.diameter / 2, wall - _LEAST_JOURNAL / 2, SEAT_WALL)
    tube_stand(m, screw, housing, lift, free_length, stop="practice", left_hand=False)


def _thrust_bearing(m: Model, screw: Screw) -> Row:
    m.section("Thrust bearing")
    friction = m.setting(
        "bearing_friction", "μ_t", default=0.005, most=0.2, help="Friction of the thrust bearing"
    )
    safety = m.setting(
        "bearing_static_safety", "s_0", default=2, least=1, help="Least static rating over load"
    )
    bearing: Row = m.choose("bearing", catalog(m, "thrust_bearings"))
    major = screw.thread.nut_major_diameter
    m.require("bearing clears the thread", bearing.bore, at_least=major, unit="mm")
    m.require(
        "spigot in the bearing", (bearing.bore - major) / 2, at_least=_SPIGOT_WALL, unit="mm", kind="practice"
    )
    m.require("bearing static rating", screw.load, at_most=bearing.static_rating, unit="kN", strength=True)
    m.require(
        "bearing static safety",
        bearing.static_rating / screw.load,
        at_least=safety,
        kind="practice",
        strength=True,
    )
    mean = m.quantity("bearing_mean_diameter", (bearing.bore + bearing.outside_diameter) / 2, "d_m", "mm")
    drag = m.quantity(
        "bearing_friction_torque", threads.collar_torque(screw.load, mean, friction), "M_t", "N*m"
    )
    efficiency(m, screw, m.quantity("total_torque", screw.torque + drag, "M_c", "N*m"))
    m.assume("The housing centres the lower washer of the bearing, and is bored to clear the upper one.")
    solid = Cylinder(bearing.outside_diameter, bearing.height, inner=bearing.bore)
    bought(m, "thrust bearing", [solid], "bearing.{type}", row=bearing)
    return bearing


def _crown(m: Model, screw: Screw, crown_height: Value) -> Value:
    """A crown pinned to the screw, whose rim grips the load. Returns the depth of its socket."""
    m.section("Crown")
    friction = m.setting("crown_friction", "μ_k", default=0.1, most=1, help="Friction between crown and load")
    thread, steel = screw.thread, catalog(m, "materials").record(_CROWN_STEEL)
    spigot = m.quantity("spigot_diameter", np.floor(thread.core_diameter), "d_z", "mm")
    hub = m.quantity("crown_hub_diameter", np.ceil((1 + 2 * _CROWN_HUB_WALL) * spigot), "d_k", "mm")
    pad = m.quantity("crown_pad", np.ceil(_CROWN_PAD * thread.diameter), "t_k", "mm")
    socket = m.quantity("crown_socket_depth", crown_height - pad - _RECESS_DEPTH, "h_z", "mm")

    pin = dowel_pin(m, "crown_pin", "The cross pin that takes the thread's torque to the crown")
    m.require("pin within the spigot", pin.diameter, at_most=_PIN_SHARE * spigot, unit="mm", kind="practice")
    m.require("crown holds its pin", socket, at_least=_PIN_ROOM * pin.diameter, unit="mm", kind="practice")
    shear = m.quantity(
        "crown_pin_shear_stress", screw.torque / (spigot * circle_area(pin.diameter)), "τ_k", "MPa"
    )
    m.require(
        "crown pin shear", shear, at_most=dowel_shear_limit(m), unit="MPa", kind="practice", strength=True
    )
    pressure = pins.cross_hole_pressure(screw.torque, spigot, pin.diameter)
    pressure = m.quantity("crown_pin_pressure", pressure, "p_k", "MPa")
    allowed = m["screw_steel"].pressure_pulsating
    m.require("crown pin pressure", pressure, at_most=allowed, unit="MPa", kind="practice", strength=True)
    length = round_up(np.maximum(hub - 2 * _GAP, pin.length_min), catalog(m, "dowel_lengths")["length"])
    length = m.quantity("crown_pin_length", length, "l_k", "mm")
    m.require("longest stock pin", length, at_most=pin.length_max, unit="mm", kind="validity")

    least = m.quantity(
        "crown_friction_radius_required", screw.torque / (friction * screw.load), "r_k,min", "mm"
    )
    gripping = (1 + _CROWN_RECESS) / 4
    outside = m.choose("crown_diameter", reaching(_CROWNS, greatest(m, least / gripping)), "D_k", "mm")
    m.require("crown covers its hub", outside, at_least=hub, unit="mm", kind="validity")
    radius = m.quantity("crown_friction_radius", gripping * outside, "r_k", "mm")
    m.require(
        "crown holds the screw still",
        radius,
        at_least=least,
        unit="mm",
        kind="practice",
        help="Otherwise the screw turns with the nut, and nothing is lifted",
    )
    bending = plates.flange_stress(screw.load, np.maximum(radius - hub / 2, 0), hub, pad)
    bending = m.quantity("crown_bending_stress", bending, "σ_gk", "MPa")
    m.require(
        "crown bending",
        bending,
        at_most=steel["bending_pulsating"],
        unit="MPa",
        kind="practice",
        strength=True,
    )
    m.assume("The load cannot turn. Hold the crown by hand until it grips the load.")
    return socket


def _crown_parts(m: Model, nut_top: Value) -> None:
    outside, hub, spigot = m["crown_diameter"], m["crown_hub_diameter"], m["spigot_diameter"]
    pad, socket, pin, length = m["crown_pad"], m["crown_socket_depth"], m["crown_pin"], m["crown_pin_length"]
    under_pad = nut_top + socket
    made(
        m,
        "crown",
        [
            Cylinder(hub, socket, inner=spigot, at=(0, 0, nut_top)),
            Cylinder(outside, pad, at=(0, 0, under_pad)),
            Cylinder(outside, _RECESS_DEPTH, inner=_CROWN_RECESS * outside, at=(0, 0, under_pad + pad)),
        ],
        _CROWN_STEEL,
        blank=circle_area(outside) * m["crown_height"],
        designation=f"Ø{{crown_diameter}} × {{crown_height}}, socket Ø{{spigot_diameter}}, {_CROWN_STEEL}",
    )
    solid = Cylinder(pin.diameter, length, at=(-length / 2, 0, nut_top + socket / 2), axis="x")
    bought(m, "crown pin", [solid], "pin", row=pin, designation="{crown_pin} × {crown_pin_length}")


def _driven_nut(m: Model, screw: Screw, nut: Nut, bearing: Row) -> Value:
    """The nut's collar and the lever screwed into it. Returns the length of the nut below the collar."""
    m.section("Lever")
    thread = screw.thread
    metric = catalog(m, "metric_threads")
    fine = (metric["series"] == "fine") & (metric["preference"] <= 2) & (metric["restricted_use"] == "no")
    thinnest, thickest = _LEVER_THREADS
    thickest = max(thickest, math.ceil(_THREAD_OVER_CORE * thickest_lever(m, m["total_torque"])))
    sizes = (metric["diameter"] >= thinnest) & (metric["diameter"] <= thickest)
    end = m.choose("lever_thread", metric.take(fine & sizes))
    height = m.quantity("collar_height", end.diameter + 2 * _COLLAR_RIM, "h_c", "mm")
    journal = m.quantity("nut_journal_length", nut.height - height, "l_n", "mm")
    m.require(
        "nut guided in its housing",
        journal,
        at_least=_LEAST_JOURNAL,
        unit="mm",
        kind="practice",
        help="The length below the collar takes the hand's push and the retaining screws",
    )
    # A socket twice as deep as the lever is thick bears less than the lever's own bending allows.
    collars = reaching(range(24, 241, 2), greatest(m, thread.nut_major_diameter + 4 * end.diameter))
    collar = m.choose("collar_diameter", collars, "D_c", "mm", "The nut's collar, which takes the lever")
    m.require("nut collar", collar, at_least=nut.diameter + _COLLAR_STEP, unit="mm")
    lever = hand_lever(m, m["total_torque"], hand_force(m))
    overhang = lever_overhang(m, lever, collar)
    depth = np.maximum((collar - thread.nut_major_diameter) / 2 - _SOCKET_WEB, _SOCKET_WEB)
    depth = m.quantity("lever_socket_depth", np.floor(depth), "t_r", "mm")
    pressure = pins.socket_pressure(lever.force, overhang, end.diameter, depth)
    pressure = m.quantity("lever_socket_pressure", pressure, "p_r", "MPa")
    m.require(
        "lever socket", pressure, at_most=nut.bronze.pressure, unit="MPa", kind="practice", strength=True
    )
    steel = lever_steel(m, end.diameter)
    lever_bending(m, lever, end.core_diameter, steel.bending_pulsating)

    mean, under = m["thread_mean_diameter"], bearing.height
    start = (collar / 2 - depth, 0, under + journal + height / 2)
    spigot = _SPIGOT_SHARE * bearing.height
    made(
        m,
        "nut",
        [
            Cylinder(nut.diameter, journal, inner=mean, at=(0, 0, under)),
            Cylinder(
                collar,
                height,
                inner=mean,
                at=(0, 0, under + journal),
                less=[Cylinder(end.diameter, depth, at=start, axis="x")],
            ),
            Cylinder(bearing.bore, spigot, inner=thread.nut_major_diameter, at=(0, 0, under), axis="-z"),
        ],
        nut.bronze,
        blank=circle_area(collar) * (nut.height + spigot),
        extra_cost=threading_cost(m, nut.height + depth),
        designation="{thread}, Ø{nut_diameter} × {nut_height}, collar Ø{collar_diameter}, {nut_bronze}",
    )
    length = m.quantity("lever_length", overhang + depth + GRIP, "l_r", "mm", dimension=True)
    made(
        m,
        "lever",
        [Cylinder(end.diameter, length, at=start, axis="x")],
        steel,
        process="cut",
        extra_cost=threading_cost(m, depth),
        designation="{lever_thread} × {lever_length}, {lever_steel}",
    )
    return journal
