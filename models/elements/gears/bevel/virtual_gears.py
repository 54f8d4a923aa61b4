"""The virtual cylindrical gears of a bevel pair, and the rules against pointed and undercut teeth."""

from __future__ import annotations

import numpy as np

from sizewright.constraints import bevel_geometry as geometry
from sizewright.constraints import involute
from sizewright.engine.modelling.expr import Value

from ..steps import PairSteps, Steps

_TIP_LAND_IN_MODULES = 0.3
_END_TIP_LAND_IN_MODULES = 0.2
_SPIRAL_OVERLAP = 1.25


def virtual_gears(pair: PairSteps) -> None:
    """Name the virtual gears at the middle of the face, and the pinion's at its two ends."""
    _transverse_section(pair)
    _normal_section(pair)
    _ends_of_the_face(pair)


def rack_of(pair: PairSteps, gear: Steps) -> involute.Rack:
    """The crown gear that cuts this member as it is dimensioned, backlash included."""
    return involute.Rack(
        pressure_angle=pair.pressure_angle,
        dedendum=gear.cutter_addendum_in_modules,
        root_radius=pair.cutter_edge,
        extra_thickness=gear.extra_thickness,
    )


def _transverse_section(pair: PairSteps) -> None:
    pair.section("virtual gears")
    pinion, wheel, spiral = pair.pinion, pair.wheel, pair.spiral_angle
    rack = involute.Rack(pair.pressure_angle)
    angle = pair("transverse_pressure_angle", involute.transverse_pressure_angle(spiral, rack), "α_vt", "deg")
    helix = pair("base_helix_angle", involute.base_helix_angle(spiral, angle), "β_vb", "deg")
    for gear in (pinion, wheel):
        gear("virtual_teeth", gear.teeth / np.cos(gear.pitch_angle), "z_v")
        pitch = gear("virtual_diameter", gear.mean_diameter / np.cos(gear.pitch_angle), "d_v", "mm")
        tip = gear("virtual_tip_diameter", pitch + 2 * gear.mean_addendum, "d_va", "mm")
        base = gear("virtual_base_diameter", pitch * np.cos(angle), "d_vb", "mm")
        gear("tangent_length", geometry.tangent_length(tip, base), "ρ_va", "mm")
    distance = pair(
        "virtual_centre_distance", (pinion.virtual_diameter + wheel.virtual_diameter) / 2, "a_v", "mm"
    )
    path = geometry.path_of_contact(pinion.tangent_length, wheel.tangent_length, distance, angle)
    path = pair("path_of_contact", path, "g_vα", "mm")
    pitch = pair("transverse_base_pitch", np.pi * pair.mean_transverse_module * np.cos(angle), "p_et", "mm")
    transverse = pair("transverse_contact_ratio", path / pitch, "ε_vα")
    overlap = pair("overlap_ratio", involute.overlap_ratio(pair.face_width, spiral, pair.module), "ε_vβ")
    total = pair("total_contact_ratio", geometry.total_contact_ratio(transverse, overlap), "ε_vγ")
    line = geometry.contact_line_length(pair.face_width, transverse, overlap, total, helix)
    pair("contact_line_length", line, "l_bm", "mm")
    pair.require("least contact ratio", transverse, at_least=1, kind="validity")
    pair.require("greatest contact ratio", transverse, at_most=2, kind="validity")
    spiral_teeth = pair.tooth_line.has("designation", "spiral")
    pair.require("overlap", overlap, at_least=_SPIRAL_OVERLAP, kind="practice", when=spiral_teeth)


def _normal_section(pair: PairSteps) -> None:
    pair.section("virtual gears")
    flattening = np.cos(pair.base_helix_angle) ** 2
    pair("normal_contact_ratio", pair.transverse_contact_ratio / flattening, "ε_vαn")
    for gear in (pair.pinion, pair.wheel):
        pitch = gear("normal_virtual_diameter", gear.virtual_diameter / flattening, "d_vn", "mm")
        teeth = gear("normal_virtual_teeth", pitch / pair.module, "z_vn")
        tip = gear("normal_virtual_tip_diameter", pitch + 2 * gear.mean_addendum, "d_van", "mm")
        gear("normal_virtual_base_diameter", pitch * np.cos(pair.pressure_angle), "d_vbn", "mm")
        at_tip = gear(
            "tip_pressure_angle", involute.tip_pressure_angle(pitch, tip, pair.pressure_angle), "α_an", "deg"
        )
        land = involute.tip_thickness(
            teeth, gear.mean_shift, pitch, tip, at_tip, 0, pair.pressure_angle, rack_of(pair, gear)
        )
        land = gear("tip_land", land, "s_an", "mm")
        gear.require(
            "tip land", land, at_least=_TIP_LAND_IN_MODULES * pair.module, unit="mm", kind="practice"
        )
        _no_undercut(
            pair, gear, "", gear.mean_dedendum, gear.virtual_diameter, pair.transverse_pressure_angle
        )


def _no_undercut(
    pair: PairSteps, gear: Steps, where: str, dedendum: Value, diameter: Value, angle: Value
) -> None:
    depth = geometry.undercut_depth(dedendum, pair.cutter_edge_radius, pair.pressure_angle)
    limit = geometry.undercut_limit(diameter, angle)
    gear.require(f"undercut{where}", depth, at_most=limit, unit="mm", kind="practice")


def _ends_of_the_face(pair: PairSteps) -> None:
    """A pinion that is sound in the middle may still be pointed at either end, or undercut at the toe."""
    pair.section("toe and heel")
    pinion, mean, rack = pair.pinion, pair.mean_cone_distance, rack_of(pair, pair.pinion)
    # A planed tooth is an arc of endless radius.
    radius = np.where(pair.cutter_radius > 0, pair.cutter_radius, np.inf)
    for place, letter, end in (("inner", "i", "toe"), ("outer", "e", "heel")):
        distance = getattr(pair, f"{place}_cone_distance")
        spiral = geometry.arc_spiral_angle(distance, mean, pair.spiral_angle, radius)
        spiral = pair(f"{place}_spiral_angle", spiral, f"β_{letter}", "deg")
        angle = pair(
            f"{place}_pressure_angle", involute.transverse_pressure_angle(spiral, rack), f"α_{letter}t", "deg"
        )
        pitch = pinion(
            f"{place}_virtual_diameter", pinion.virtual_diameter * distance / mean, f"d_v{letter}", "mm"
        )
        tip = pitch + 2 * getattr(pinion, f"{place}_addendum")
        at_tip = pinion(
            f"{place}_tip_angle", involute.tip_pressure_angle(pitch, tip, angle), f"α_a{letter}", "deg"
        )
        land = involute.tip_thickness(
            pinion.virtual_teeth, pinion.mean_shift, pitch, tip, at_tip, spiral, angle, rack
        )
        land = pinion(f"{place}_tip_land", land, f"s_a{letter}", "mm")
        least = _END_TIP_LAND_IN_MODULES * pair.module
        pinion.require(f"tip land at the {end}", land, at_least=least, unit="mm", kind="practice")
        if end == "toe":
            _no_undercut(pair, pinion, " at the toe", pinion.inner_dedendum, pitch, angle)
