"""What a bevel pair's accuracy class and fit put on the drawing. A size beyond a table is left undefined."""

from __future__ import annotations

import numpy as np

from sizewright.models.parts import catalog

from ..steps import PairSteps
from .bands import banded
from .teeth import of_fit

ACCURACY_CLASSES = (6, 7, 8, 9)
_FLANK_ROUGHNESS = (0.0032, 0.0048, 0.008, 0.0125)  # Rz by class: ground, lapped, finish-cut, cut


def tolerances(pair: PairSteps) -> None:
    """Name the tolerances. The rating reads the pitch deviation and the roughness."""
    m, grade, module, distance = pair.m, pair.accuracy_class, pair.module, pair.mean_cone_distance
    pair.section("tolerances")
    pitches, fits = catalog(m, "bevel_pitch_tolerances"), of_fit(pair, "bevel_fits")
    sizes = ["accuracy_class", "module", "diameter"]
    deviation = banded(pitches, "pitch_deviation", sizes, clamp=True)
    runout = banded(pitches, "runout", sizes)
    thinning = banded(catalog(m, "bevel_thinning"), "thinning", ["module", "diameter", "pitch_angle"])
    thickness = banded(of_fit(pair, "bevel_thickness_tolerances"), "thickness_tolerance", ["runout"])
    displacement = banded(
        catalog(m, "bevel_mounting_tolerances"),
        "axial_displacement",
        ["accuracy_class", "module", "cone_distance", "pitch_angle"],
    )
    factor = pair("thinning_factor", banded(fits, "thinning_factor", ["accuracy_class"])(grade), "K_r")
    for gear in (pair.pinion, pair.wheel):
        diameter, cone = gear.mean_diameter, gear.pitch_angle
        gear("pitch_deviation", deviation(grade, module, diameter), "f_pt", "µm", help="Plus or minus")
        gear("runout", runout(grade, module, diameter), "F_r", "µm")
        gear(
            "least_thinning",
            factor * thinning(module, diameter, cone),
            "E_scs",
            "µm",
            help="Of the mean chord, below that of a tooth without backlash",
        )
        gear(
            "thickness_tolerance", thickness(gear.runout), "T_sc", "µm", help="Of the mean chord, beyond that"
        )
        gear(
            "axial_displacement",
            displacement(grade, module, distance, cone),
            "f_AM",
            "µm",
            help="Plus or minus",
        )
    angle = banded(of_fit(pair, "bevel_backlash"), "shaft_angle_tolerance", ["cone_distance", "pitch_angle"])
    pair(
        "shaft_angle_tolerance",
        angle(distance, pair.pinion.pitch_angle),
        "E_Σ",
        "µm",
        help="Plus or minus, at R_m",
    )
    pair("pitch_deviation", np.maximum(pair.pinion.pitch_deviation, pair.wheel.pitch_deviation), "f_pt", "µm")
    pair("flank_roughness", np.interp(grade, ACCURACY_CLASSES, _FLANK_ROUGHNESS), "Rz", "µm")

    pair.require("finest class", grade, at_least=pitches["accuracy_class"].min(), kind="validity")
    pair.require("class for the fit", grade, at_most=fits["accuracy_class"].max(), kind="validity")
    pair.require("tabulated module", module, at_most=pitches["module"].max(), unit="mm", kind="validity")
    largest = pitches["diameter"].max()
    pair.require("tabulated diameter", pair.wheel.mean_diameter, at_most=largest, unit="mm", kind="validity")
