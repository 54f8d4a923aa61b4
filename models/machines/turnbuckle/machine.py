"""A turnbuckle that tensions a rope from a fork welded to an anchor plate."""

from __future__ import annotations

import numpy as np

from sizewright.engine.modelling.model import Model

from ...parts import catalog
from .eye_bolts import bolts_and_nut, matched_sets, rate_bolt, rate_nut
from .welded_fork import clevis_pin, fork


def build(m: Model) -> None:
    """Two eye bolts, an open nut, a clevis pin and a welded fork."""
    load = m.duty("load", "Q", "N", help="The rope's greatest tension")
    angle = m.duty("rope_angle", "β", "deg", least=0, most=180, help="From the plane of the anchor plate")
    swing = m.duty("rope_swing", "Δβ", "deg", 0, least=0, most=180, help="To each side of the rope's angle")
    safety = m.setting("safety_factor", "X", default=2.8, least=1, help="On yield; 1.9 to 2.9 is usual")

    m.section("Rope")
    # The fork is symmetric, so a rope at 150° loads it as one at 30° does.
    slope = m.quantity("rope_slope", np.minimum(angle, np.pi - angle), "β_0", "deg")
    lowest = m.quantity("lowest_rope_angle", np.maximum(slope - swing, 0), "β_min", "deg")
    highest = m.quantity("highest_rope_angle", np.minimum(slope + swing, np.pi / 2), "β_max", "deg")

    size = m.choose("size", matched_sets(m), help="The eye bolts, with the nut and pin that fit them")
    grade = m.choose("bolt_class", catalog(m, "bolt_classes"), help="The bolts' property class")
    rate_bolt(m, size, grade, load, safety)
    rate_nut(m, size, load, safety)
    steel = fork(m, size, load, safety, (slope, lowest, highest))
    bolts_and_nut(m, size, grade, angle, lowest)
    clevis_pin(m, size, load, safety, grade, steel)

    m.assume("The load is static, and acts in the plane of the fork's arms. Fatigue and shock are not rated.")
    m.assume("The plate's outline is assumed. Its fixings, its bending and the rope's end are not designed.")
    m.assume("The far eye is held against turning while the nut is tightened.")
    m.assume("At least one diameter of each bolt's thread stays in the nut.")
    m.assume("The eye at the fork is reamed to the pin where no standard pin fits it: 32 to 33 mm for M36.")
    m.assume("Butt welds go right through each arm. Set the arms an easy fit on the eye before welding.")
