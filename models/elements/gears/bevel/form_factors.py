"""The factors of a bevel pair's rating that depend on the teeth alone, and not on load or material."""

from __future__ import annotations

import numpy as np

from sizewright.constraints import bevel_geometry as geometry
from sizewright.constraints import bevel_loads, bevel_rating, gear_contact, gear_root, heat
from sizewright.constraints import bevel_root_b2 as b2

from ..steps import PairSteps, Steps
from .virtual_gears import rack_of


def root_methods(pair: PairSteps) -> list[str]:
    """The methods by which the roots must pass: `b1`, `b2` or both. The search may not pick the kinder."""
    method = pair.m.option(
        pair.prefix + "root_method", ["both", "B1", "B2"], help="How ISO 10300-3 rates the tooth roots"
    )
    return ["b1", "b2"] if method == "both" else [method.lower()]


def form_factors(pair: PairSteps) -> None:
    """Name the geometry factors of pitting, of the roots and of the mesh loss."""
    _pitting(pair)
    _root_b1(pair)
    if "b2" in root_methods(pair):
        _root_b2(pair)
    _loss(pair)


def _pitting(pair: PairSteps) -> None:
    pair.section("pitting")
    pinion, wheel, angle = pair.pinion, pair.wheel, pair.transverse_pressure_angle
    zone = pair("zone_factor", gear_contact.zone_factor(pair.base_helix_angle, angle, angle), "Z_H")
    middle = bevel_rating.mid_zone_factor(
        angle,
        2 * pinion.tangent_length / pinion.virtual_base_diameter,
        2 * wheel.tangent_length / wheel.virtual_base_diameter,
        pinion.virtual_teeth,
        wheel.virtual_teeth,
        pair.transverse_contact_ratio,
        pair.overlap_ratio,
    )
    middle = pair("mid_zone_factor", middle, "Z_M-B")
    sharing = bevel_rating.load_sharing_factor(pair.total_contact_ratio, pair.overlap_ratio)
    sharing = pair("load_sharing_factor", sharing, "Z_LS")
    spiral = pair("spiral_angle_factor", np.sqrt(np.cos(pair.spiral_angle)), "Z_β")
    bevel = pair("contact_factor", bevel_rating.CONTACT_FACTOR, "Z_K")
    unit_stress = bevel_rating.contact_stress(
        1,
        pinion.virtual_diameter,
        pair.virtual_ratio,
        pair.contact_line_length,
        middle * zone * sharing * spiral * bevel,
    )
    pair("contact_geometry", unit_stress, "Z_G", "1/mm", help="The contact stress over Z_E √F")
    radius = gear_contact.relative_curvature_radius(pinion.virtual_diameter, angle, pair.virtual_ratio)
    pair("relative_curvature_radius", radius / np.cos(pair.base_helix_angle), "ρ_red", "mm")


def _root_b1(pair: PairSteps) -> None:
    """Method B2 takes its notch parameter and the limit of K_Fα from these steps too."""
    pair.section("tooth root")
    ratio = bevel_rating.contact_ratio_factor(pair.transverse_contact_ratio, pair.overlap_ratio)
    ratio = pair("contact_ratio_factor", ratio, "Y_ε")
    line = pair(
        "projected_contact_line", pair.contact_line_length * np.cos(pair.base_helix_angle), "l'_bm", "mm"
    )
    squared = pair.m.flag(
        pair.prefix + "squared_root_factor",
        help="Square the bracket in Y_K, which lowers the stress by B1; the monograph does not",
    )
    bevel = pair("root_factor", bevel_rating.root_factor(line, pair.face_width, squared), "Y_K")
    sharing = pair("root_load_sharing_factor", pair.load_sharing_factor**2, "Y_LS")
    curvature = bevel_loads.lengthwise_curvature_factor(
        pair.cutter_radius, pair.mean_cone_distance, pair.spiral_angle
    )
    pair("lengthwise_curvature_factor", curvature, "K_F0")
    for gear in (pair.pinion, pair.wheel):
        _critical_section(pair, gear)
        factors = gear.form_factor * gear.stress_correction_factor * ratio * bevel * sharing
        gear("combined_geometry_factor_b1", factors, "Y_B")


def _critical_section(pair: PairSteps, gear: Steps) -> None:
    teeth, shift, rack = gear.normal_virtual_teeth, gear.mean_shift, rack_of(pair, gear)
    angle = gear("fillet_angle", gear_root.fillet_angle(teeth, shift, rack), "ϑ", "deg")
    chord = gear("root_chord_in_modules", gear_root.root_chord(teeth, shift, angle, rack), "s*_Fn")
    radius = gear("fillet_radius_in_modules", gear_root.fillet_radius(teeth, shift, angle, rack), "ρ*_F")
    load = gear_root.tip_load_angle(teeth, shift, gear.mean_addendum / pair.module, rack)
    load = gear("tip_load_angle", load, "α_Fan", "deg")
    arm = gear("bending_arm_in_modules", gear_root.bending_arm(teeth, shift, angle, load, rack), "h*_Fa")
    gear("form_factor", gear_root.form_factor(chord, arm, load, rack), "Y_Fa")
    notch = gear("notch_parameter", gear_root.notch_parameter(chord, radius), "q_s")
    gear("stress_correction_factor", gear_root.stress_correction_factor(chord, arm, notch), "Y_Sa")
    least, most = gear_root.NOTCH_PARAMETER_RANGE
    gear.require("least notch parameter", notch, at_least=least, kind="validity")
    gear.require("greatest notch parameter", notch, at_most=most, kind="validity")


def _root_b2(pair: PairSteps) -> None:
    pair.section("tooth root by method B2")
    pinion, wheel, width, helix = pair.pinion, pair.wheel, pair.face_width, pair.base_helix_angle
    for gear in (pinion, wheel):
        tangent = geometry.tangent_length(gear.normal_virtual_tip_diameter, gear.normal_virtual_base_diameter)
        gear("normal_tangent_length", tangent, "ρ_van", "mm")
    distance = (pinion.normal_virtual_diameter + wheel.normal_virtual_diameter) / 2
    distance = pair("normal_virtual_centre_distance", distance, "a_vn", "mm")
    path = geometry.path_of_contact(
        pinion.normal_tangent_length, wheel.normal_tangent_length, distance, pair.pressure_angle
    )
    path = pair("normal_path_of_contact", path, "g_vαn", "mm")
    pitch = pair("normal_base_pitch", np.pi * pair.module * np.cos(pair.pressure_angle), "p_bn", "mm")
    ellipse = pair("contact_ellipse_length", b2.ellipse_length(path, width, helix), "g_η", "mm")
    offset = pair("load_point_offset", b2.load_offset(pair.total_contact_ratio, pitch, ellipse), "y_J", "mm")
    line = pair("load_line_length", b2.load_line(ellipse, offset), "g_J", "mm")
    skew = pair("load_position_constant", b2.position_constant(pair.tooth_ratio), "k'")
    contact = b2.Contact(width, helix, path, ellipse, offset, line, skew)
    pair("load_sharing_ratio", b2.load_sharing_ratio(line, offset, pitch), "ε_N")
    pair("inertia_factor", b2.inertia_factor(pair.total_contact_ratio), "Y_i")
    pair("projected_load_line", b2.projected_line(contact), "g_K", "mm")
    for gear, mate, side in pair.members:
        gear("lengthwise_load_offset", b2.lengthwise_offset(contact, side), "g_0", "mm")
        gear("load_point_distance", b2.load_point_distance(contact, side), "y_3", "mm")
        _lewis_section(pair, gear, mate)
        _geometry_factor(pair, gear)


def _lewis_section(pair: PairSteps, gear: Steps, mate: Steps) -> None:
    alpha, edge, thickness = pair.pressure_angle, pair.cutter_edge_radius, gear.mean_normal_thickness
    diameter, base = gear.normal_virtual_diameter, gear.normal_virtual_base_diameter
    action = pair.normal_virtual_centre_distance * np.sin(alpha)
    angle = b2.load_pressure_angle(gear.load_point_distance, action, mate.normal_tangent_length, base)
    angle = gear("load_point_pressure_angle", angle, "α_L", "deg")
    direction = gear(
        "load_direction_angle", b2.load_direction(angle, thickness, diameter, alpha), "α_h", "deg"
    )
    rise = gear("load_height_above_pitch", b2.load_height(base, diameter, direction), "Δr_y", "mm")
    depth = gear("cutter_edge_depth", gear.mean_dedendum - edge, "g_y", "mm")
    offset = gear(
        "cutter_edge_offset", b2.edge_offset(thickness, gear.mean_dedendum, edge, alpha), "g_o", "mm"
    )
    travel = gear(
        "critical_edge_travel", b2.critical_travel(depth, offset, edge, diameter, rise), "g_x", "mm"
    )
    section = b2.section_at(travel, depth, offset, edge, diameter, rise)
    gear("critical_half_chord", section.half_chord, "s_N", "mm")
    gear("critical_load_height", section.height, "h_N", "mm")
    gear("fillet_radius_b2", b2.fillet_radius(depth, edge, diameter), "r_f", "mm")


def _geometry_factor(pair: PairSteps, gear: Steps) -> None:
    chord, height, offset = gear.critical_half_chord, gear.critical_load_height, gear.lengthwise_load_offset
    width, projected, spiral = pair.face_width, pair.projected_load_line, pair.spiral_angle
    outer_module, mean_module = pair.outer_transverse_module, pair.mean_transverse_module
    form = gear("form_factor_b2", b2.form_factor(chord, height, gear.load_direction_angle, outer_module), "Y")
    notch = b2.stress_concentration(chord, height, gear.fillet_radius_b2, pair.pressure_angle)
    notch = gear("stress_concentration_b2", notch, "Y_f")
    toe = gear("toe_increment", b2.unloaded_end(width, projected, offset, spiral), "Δb_i", "mm")
    heel = gear("heel_increment", b2.unloaded_end(width, projected, -offset, spiral), "Δb_e", "mm")
    carrying = b2.effective_width(projected, toe, heel, height, spiral)
    carrying = gear("effective_face_width_b2", carrying, "b_ce", "mm")
    radius = gear.virtual_diameter / 2 * (1 + offset / pair.mean_cone_distance) + gear.load_height_above_pitch
    radius = gear("load_radius", radius, "r_my", "mm")
    strength = form / (notch * pair.load_sharing_ratio * pair.inertia_factor)
    placing = (2 * radius / gear.virtual_diameter) * (carrying / width) * (mean_module / outer_module)
    geometry_factor = gear("geometry_factor_b2", strength * placing, "Y_J")
    adjustment = gear(
        "adjustment_factor_b2", b2.adjustment_factor(notch, chord, height, pair.pressure_angle), "Y_A"
    )
    combined = adjustment / geometry_factor * mean_module * pair.module / outer_module**2
    gear("combined_geometry_factor_b2", combined, "Y_P")


def _loss(pair: PairSteps) -> None:
    pair.section("losses")
    for gear in (pair.pinion, pair.wheel):
        recess = gear.tangent_length - gear.virtual_diameter / 2 * np.sin(pair.transverse_pressure_angle)
        gear("addendum_contact_ratio", recess / pair.transverse_base_pitch, "ε_v")
    factor = heat.mesh_loss_factor(
        pair.pinion.virtual_teeth,
        pair.virtual_ratio,
        pair.base_helix_angle,
        pair.pinion.addendum_contact_ratio,
        pair.wheel.addendum_contact_ratio,
    )
    pair("mesh_loss_factor", factor, "H_V")
