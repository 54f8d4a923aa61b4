"""The geometry of a worm and its wheel: everything about their teeth that does not depend on the load."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from sizewright.constraints import worm_geometry as geometry
from sizewright.constraints import worm_rating as rating
from sizewright.engine.modelling.choices import Row
from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.model import Model

from .tolerances import worm_tolerances

_STARTS = (1, 2, 4)
_WHEEL_TEETH = range(30, 85)
_MODULES = (1.6, 2, 2.5, 3.15, 4, 5, 6.3, 8, 10, 12.5, 16)
# Below this ratio four starts leave gaps, and then too few teeth.
_LOW_RATIO, _MANY_STARTS = 9, (5, 6, 7, 8)
# Above this ratio the wheel has so many teeth that a small gear needs a finer pitch.
_HIGH_RATIO, _FINE_MODULES = 45, (1, 1.25)
_MOST_SPECIAL_TEETH = 120  # the monograph's limit for special gears; 84 is that for general use
_STEEPEST_LEAD = np.radians(27)  # of the method's worms, four starts on q = 8
_DIAMETER_FACTORS = (8, 10, 12.5, 16, 20)
_CENTRE_DISTANCES = sorted({*range(63, 80), *range(80, 200, 2), 125, *range(200, 501, 5)})
_FACE_WIDTHS = (*range(8, 50, 2), *range(50, 100, 5), *range(100, 171, 10))
PRESSURE_ANGLES = (np.radians(20), np.radians(24))
"""Of profiles A, N, I and K, and of profile C."""
_PROFILES = {
    name: {
        "concave": name == "C",
        "involute": name == "I",
        "pressure_angle": PRESSURE_ANGLES[name == "C"],
    }
    for name in "ANIKC"
}
_SMALLEST_CENTRE_DISTANCE = 50
_SHIFTS, _PREFERRED_SHIFT = (-0.5, 1.0), 0.5
_NARROWEST_FACE = 0.45  # of the worm's tip diameter
_THINNEST_WORM = 16  # mm, on the reference cylinder
_RIM_IN_MODULES, _THINNEST_RIM = 2, 6


@dataclass(frozen=True)
class WormSizes:
    """What fixes the space that a pair takes and the arms of its forces."""

    starts: Value
    teeth: Value
    ratio: Value
    module: Value
    factor: Value
    centre_distance: Value
    shift: Value
    lead: Value
    worm_diameter: Value
    worm_tip: Value
    worm_length: Value
    wheel_diameter: Value
    wheel_throat: Value
    wheel_outside: Value


@dataclass(frozen=True)
class WormMesh(WormSizes):
    """A pair's teeth. `dedendum` is in modules; `contact`, `film` and `sliding` are p*, h* and s*."""

    width: Value
    profile: Row
    pressure_angle: Value
    dedendum: Value
    worm_root: Value
    wheel_root: Value
    rim_depth: Value
    contact: Value
    film: Value
    sliding: Value


def worm_sizes(
    m: Model, require_ratio: Callable[[Value], None], ratios: tuple[float, float] = (10, 40)
) -> WormSizes:
    """Choose the teeth, module, diameter factor and centre distance. Call it inside `m.together()`.

    `require_ratio` is called with the actual ratio, to state the caller's check on it. The series
    follow `ratios`, the least and greatest that this check lets pass.
    """
    m.section("Worm gear: main sizes")
    low, high = ratios[0] < _LOW_RATIO, ratios[1] > _HIGH_RATIO
    most_teeth = int(np.clip(ratios[1] + 1e-9, _WHEEL_TEETH[-1], _MOST_SPECIAL_TEETH))
    starts = m.choose("starts", _STARTS + _MANY_STARTS * low, "z_1", help="Threads of the worm")
    teeth = m.choose("wheel_teeth", range(_WHEEL_TEETH[0], most_teeth + 1), "z_2")
    module = m.choose("module", _FINE_MODULES * high + _MODULES, "m_x", "mm", "The worm's axial module")
    factor = m.choose("diameter_factor", _DIAMETER_FACTORS, "q", help="The worm's diameter in modules")
    centres = m.choose("centre_distance", _CENTRE_DISTANCES, "a", "mm", "It sets the wheel's profile shift")
    ratio = m.quantity("worm_ratio", teeth / starts, "u")
    require_ratio(ratio)
    lead = m.quantity("lead_angle", geometry.lead_angle(starts, factor), "γ", "deg")
    m.quantity("unshifted_centre_distance", module * (factor + teeth) / 2, "a_d", "mm")
    shift = m.quantity("profile_shift", geometry.profile_shift(centres, module, factor, teeth), "x_2")
    diameter = m.quantity("worm_reference_diameter", factor * module, "d_1", "mm")
    tip = m.quantity("worm_tip_diameter", module * (factor + 2), "d_a1", "mm", dimension=True)
    m.quantity("wheel_pitch_diameter", teeth * module, "d_2", "mm")
    mean = m.quantity("wheel_mean_diameter", 2 * centres - diameter, "d_m2", "mm")
    throat = m.quantity("wheel_throat_diameter", geometry.throat_diameter(module, teeth, shift), "d_a2", "mm")
    outer = geometry.outside_allowance(starts) * module / 2
    outer = m.quantity("outer_addendum", outer, "h_e2", "mm", help="The greatest that the starts allow")
    outside = m.quantity("wheel_outside_diameter", throat + 2 * outer, "d_e2", "mm", dimension=True)
    length = m.quantity("worm_length", geometry.chord(outside, centres, tip), "b_1", "mm", dimension=True)
    sizes = WormSizes(
        starts, teeth, ratio, module, factor, centres, shift, lead,
        diameter, tip, length, mean, throat, outside,
    )  # fmt: skip
    _require_proportions(m, sizes, most_teeth)
    if low:
        m.require(
            "greatest lead angle",
            lead,
            at_most=_STEEPEST_LEAD,
            unit="deg",
            kind="validity",
            when=starts > _STARTS[-1],
            help="The method's tables hold no steeper thread",
        )
    return sizes


def worm_mesh(m: Model, sizes: WormSizes) -> WormMesh:
    """Choose the wheel's width and the worm's profile."""
    m.section("Worm gear: flanks")
    module, lead = sizes.module, sizes.lead
    width = m.choose("wheel_width", _FACE_WIDTHS, "b_2H", "mm", "Of the wheel's teeth at their roots")
    profile = m.choose("profile", _PROFILES, help="The worm's flank: ZA, ZN, ZI, ZK or the concave ZC")
    angle = m.quantity("pressure_angle", profile.pressure_angle, "α_0", "deg")
    dedendum = geometry.dedendum_factor(lead, profile.involute)
    dedendum = m.quantity("dedendum_factor", dedendum, "h_f*", help="In modules")
    m.quantity("tip_clearance", (dedendum - 1) * module, "c", "mm")
    root = m.quantity("worm_root_diameter", module * (sizes.factor - 2 * dedendum), "d_f1", "mm")
    wheel_root = geometry.wheel_root_diameter(module, sizes.teeth, sizes.shift, dedendum)
    wheel_root = m.quantity("wheel_root_diameter", wheel_root, "d_f2", "mm")
    rim = m.quantity("rim_depth", np.maximum(_RIM_IN_MODULES * module, _THINNEST_RIM), "s_K", "mm")
    fit = (sizes.factor, sizes.teeth, sizes.ratio, sizes.shift, width / module, profile.concave)
    sliding = rating.sliding_parameter(sizes.ratio, lead, profile.concave)
    mesh = WormMesh(
        **vars(sizes),
        width=width,
        profile=profile,
        pressure_angle=angle,
        dedendum=dedendum,
        worm_root=root,
        wheel_root=wheel_root,
        rim_depth=rim,
        contact=m.quantity("contact_parameter", rating.contact_parameter(*fit), "p*"),
        film=m.quantity("film_parameter", rating.film_parameter(*fit), "h*"),
        sliding=m.quantity("sliding_path_parameter", sliding, "s*"),
    )
    _require_width(m, mesh)
    _name_drawing_sizes(m, mesh)
    return mesh


def _require_proportions(m: Model, mesh: WormSizes, most_teeth: int) -> None:
    centres, shift = mesh.centre_distance, mesh.shift
    m.require(
        "least centre distance", centres, at_least=_SMALLEST_CENTRE_DISTANCE, unit="mm", kind="validity"
    )
    # Offset by 1, because the ratio of two shifts near zero would be no measure of utilisation.
    m.require("least profile shift", 1 + shift, at_least=1 + _SHIFTS[0], kind="validity", help="1 + x_2")
    m.require("greatest profile shift", shift, at_most=_SHIFTS[1], kind="validity")
    m.require(
        "preferred profile shift",
        shift,
        at_most=_PREFERRED_SHIFT,
        kind="practice",
        help="More shift thins the wheel's tips",
    )
    m.require("fewest wheel teeth", mesh.teeth, at_least=_WHEEL_TEETH[0], kind="practice")
    m.require("most wheel teeth", mesh.teeth, at_most=most_teeth, kind="practice")
    m.require(
        "hunting teeth",
        np.remainder(mesh.teeth, mesh.starts),
        at_least=1,
        kind="practice",
        when=mesh.starts > 2,
        help="With more than two starts, the wheel's teeth are no multiple of them",
    )
    m.require("least diameter factor", mesh.factor, at_least=_DIAMETER_FACTORS[0], kind="practice")
    m.require(
        "least worm diameter",
        mesh.worm_diameter,
        at_least=_THINNEST_WORM,
        unit="mm",
        kind="practice",
        help="The standard pairs of module and diameter factor hold no thinner hob",
    )


def _require_width(m: Model, mesh: WormMesh) -> None:
    centres, width = mesh.centre_distance, mesh.width
    m.require(
        "wheel width for the worm",
        width,
        at_most=geometry.widest_face(mesh.worm_tip, mesh.starts),
        unit="mm",
        kind="validity",
        help="The fitted contact stress falls to nothing with the width; the real contact does not spread",
    )
    usable = geometry.chord(2 * centres - mesh.wheel_root, centres, mesh.wheel_outside)
    m.require(
        "wheel width within the throat",
        width,
        at_most=np.ceil(m.quantity("largest_usable_wheel_width", usable, "b_2max", "mm")),
        unit="mm",
        kind="practice",
        help="Beyond the root's chord, taken to the next millimetre, the rim has no teeth",
    )
    m.require(
        "least wheel width",
        width,
        at_least=_NARROWEST_FACE * mesh.worm_tip,
        unit="mm",
        kind="practice",
        help="The method presumes a wheel that wraps the worm",
    )


def _name_drawing_sizes(m: Model, mesh: WormMesh) -> None:
    m.section("Worm gear: sizes for the drawing")
    module, lead, centres, shift = mesh.module, mesh.lead, mesh.centre_distance, mesh.shift
    pitch = m.quantity("axial_pitch", np.pi * module, "p_x", "mm")
    m.quantity("lead", pitch * mesh.starts, "p_z", "mm")
    m.quantity("worm_helix_angle", np.pi / 2 - lead, "β_1", "deg")
    m.quantity("normal_module", module * np.cos(lead), "m_n", "mm")
    m.quantity("normal_pitch", pitch * np.cos(lead), "p_n", "mm")
    m.quantity("worm_dedendum", mesh.dedendum * module, "h_f1", "mm")
    m.quantity("tooth_depth", (1 + mesh.dedendum) * module, "h", "mm")
    thickness = m.quantity("worm_axial_thickness", pitch / 2, "s_x1", "mm", help="Without backlash")
    m.quantity("worm_normal_thickness", thickness * np.cos(lead), "s_n1", "mm")
    m.quantity("worm_operating_diameter", 2 * centres - mesh.teeth * module, "d_w1", "mm")
    only = "Of an involute worm only"
    base = m.quantity(
        "base_lead_angle", geometry.base_lead_angle(lead, mesh.pressure_angle), "γ_b", "deg", only
    )
    m.quantity("worm_base_diameter", module * mesh.starts / np.tan(base), "d_b1", "mm", only)
    m.quantity("base_pitch", pitch * np.cos(base), "p_b", "mm", only)
    m.quantity("wheel_addendum", module * (1 + shift), "h_a2", "mm")
    m.quantity("wheel_dedendum", module * (mesh.dedendum - shift), "h_f2", "mm")
    m.quantity("throat_radius", centres - mesh.wheel_throat / 2, "r_k", "mm")
    chord = geometry.chord(mesh.worm_diameter, centres, mesh.wheel_outside)
    chord = m.quantity("wheel_width_on_worm_reference_cylinder", chord, "b_2", "mm")
    m.quantity("wrap_half_angle", geometry.wrap_angle(chord, mesh.worm_tip, module), "ϑ", "deg")
    axial = geometry.axial_pressure_angle(lead, mesh.pressure_angle)
    axial = m.quantity("axial_pressure_angle", axial, "α_x", "deg")
    m.quantity("mid_plane_contact_ratio", geometry.contact_ratio(mesh.teeth, shift, axial), "ε_α")
    worm_tolerances(m, module, centres, mesh.worm_diameter, mesh.teeth * module, mesh.width)
