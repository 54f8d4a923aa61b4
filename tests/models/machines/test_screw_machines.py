"""Both jacks and the press: loopholes are closed, the search is exact, and its designs assemble."""

from functools import cache

import numpy as np
import pytest
from enumeration import assert_matches_enumeration

import sizewright as sw
from sizewright.engine.rating.evaluate import values_at
from sizewright.engine.solids.collisions import assembly_faults

SCREW_JACK, NUT_JACK, PRESS = MACHINES = ("jack-screw-driven", "jack-nut-driven", "press")

# A change to the hand design that saves material, and the check that must then stop it.
LOOPHOLES = [
    (SCREW_JACK, {"thread": "Tr34x10"}, "self-locking"),
    (SCREW_JACK, {"thread": "Tr34x3"}, "most turns"),
    (SCREW_JACK, {"nut_height": 35}, "fewest turns"),
    (SCREW_JACK, {"nut_height": 23}, "nut thread shear"),
    (SCREW_JACK, {"nut_height": 27}, "nut thread bending"),
    (SCREW_JACK, {"nut_bronze": "CuZn38Mn2Pb2"}, "thread pressure on brass"),
    (SCREW_JACK, {"screw_steel": "S235JR"}, "screw steel's hardness"),
    (SCREW_JACK, {"tube": "44.5x4"}, "stepped column buckling"),
    (SCREW_JACK, {"tube": "80x2"}, "tube wall"),
    (SCREW_JACK, {"tube": "140x2.6"}, "tube diameter to wall"),
    (SCREW_JACK, {"tube": "70x2.6"}, "weldable wall"),
    (SCREW_JACK, {"tube": "51x3"}, "tube clears the stop"),
    (SCREW_JACK, {"tube": "100x4"}, "housing floor"),
    (SCREW_JACK, {"tube_length": 305}, "room for the screw"),
    (SCREW_JACK, {"base_diameter": 130, "base_recess": 55}, "base against tipping"),
    (SCREW_JACK, {"base_thickness": 6}, "base bending"),
    (SCREW_JACK, {"nut_diameter": 43}, "nut wall"),
    (SCREW_JACK, {"dowel": "ISO 8734-10"}, "nut wall at the dowels"),
    (SCREW_JACK, {"dowel": "ISO 8734-5", "dowels": 1, "dowel_length": 50}, "dowel within the nut"),
    (SCREW_JACK, {"nut_bronze": "CuAl10Fe3Mn2", "dowels": 1}, "dowel pressure, repeated"),
    (SCREW_JACK, {"stop_bolt": "M8", "stop_bolt_class": "12.9"}, "stop bolt stocked left-handed"),
    (SCREW_JACK, {"lever_radius": 700}, "lever reach"),
    (SCREW_JACK, {"lever_radius": 150}, "core with the hand's push"),
    (SCREW_JACK, {"crown_height": 35}, "head holds lever and crown"),
    (SCREW_JACK, {"stop_bolt": "M8"}, "stop bolt safety"),
    (SCREW_JACK, {"stop_washer_diameter": 37}, "stop washer overlap"),
    (SCREW_JACK, {"lever_radius": 400}, "stop bolt at full hand force"),
    (NUT_JACK, {"bearing": "51101"}, "bearing static safety"),
    (NUT_JACK, {"thread": "Tr28x5"}, "spigot in the bearing"),
    (NUT_JACK, {"crown_diameter": 36}, "crown holds the screw still"),
    (NUT_JACK, {"crown_pin": "ISO 8734-4"}, "crown pin shear"),
    (NUT_JACK, {"lever_thread": "M24x2"}, "nut guided in its housing"),
    (PRESS, {"lever_radius": 250}, "platen under the proof load"),
    (PRESS, {"journal_diameter": 17}, "journal within the core"),
    (PRESS, {"journal_diameter": 12}, "journal torsion"),
    (PRESS, {"beam_height": 40}, "ledge above the nut"),
    (PRESS, {"beam_hub_wall": 5}, "castable hub"),
    (PRESS, {"arm_section": "45x40x3"}, "castable arm"),
    (PRESS, {"arm_section": "60x24x6"}, "arm within the hub's height"),
    (PRESS, {"arm_section": "45x12x6"}, "arm against tipping over"),
    (PRESS, {"column_diameter": 16}, "column shoulder"),
    (PRESS, {"column_steel": "S235JR"}, "column bending and tension"),
    (PRESS, {"column_height": 330}, "room for the stroke"),
    (PRESS, {"tip_radius": 800}, "contact within the tip"),
    (PRESS, {"screw_steel": "E360"}, "tip can be hardened"),
    (PRESS, {"platen_thickness": 10}, "platen stiffness"),
    (PRESS, {"base_thickness": 8}, "base bending"),
]


@cache
def study(machine):
    return sw.load(machine)


def failing(machine, **changes):
    return {check.name for check in sw.check(study(machine), {**study(machine).design, **changes}).failures}


@pytest.mark.parametrize(("machine", "change", "check"), LOOPHOLES, ids=[row[2] for row in LOOPHOLES])
def test_loophole_is_closed(machine, change, check):
    """The textbook's design passes the check, and the exploit does not."""
    assert check in failing(machine, **change) - failing(machine)


@pytest.mark.parametrize(
    ("strut", "duty"),
    [("screw", {"load": "31 kN", "lift": "240 mm"}), ("tube", {"load": "24.5 kN", "lift": "150 mm"})],
)
def test_tetmajer_is_not_trusted_above_euler_or_yield(strut, duty):
    """By hand: the screw at s = 88.9 has 280 MPa on the line and 262 by Euler; the tube 257 against 235."""
    failures = {check.name for check in sw.check(sw.load(SCREW_JACK, **duty)).failures}
    assert f"{strut} buckling, capped" in failures
    assert f"{strut} buckling" not in failures


@pytest.mark.parametrize(("machine", "reached"), [(SCREW_JACK, 3.87), (NUT_JACK, 4.62)])
def test_stepped_column_has_its_own_limit(machine, reached):
    """The roots of tan(k1·l1)·tan(k2·l2) = k1/k2, found apart from this code, lie between 3.5 and 5."""
    assert sw.check(study(machine))["stepped_column_buckling_safety"] == pytest.approx(reached, rel=2e-3)
    stricter = {check.name for check in sw.check(sw.load(machine, stepped_column_safety=5)).failures}
    assert stricter - failing(machine) == {"stepped column buckling", "stepped column, as built"}


def test_a_hard_pressed_dowel_fails_in_the_press():
    """By hand, 4·19 748/(35·3·12) = 62.7 MPa: within aluminium bronze's static 71, but over 28."""
    change = {"nut_bronze": "CuAl10Fe3Mn2", "dowel": "ISO 8734-3", "dowel_length": 12}
    design = sw.check(study(PRESS), {**study(PRESS).design, **change})
    assert design["dowel_pressure"] == pytest.approx(62.7, rel=1e-3)
    assert set(failing(PRESS, **change)) - set(failing(PRESS)) == {"dowel pressure, repeated"}


def test_the_stop_tightens_its_bolt():
    """From above, a rising screw turns anticlockwise; a lifting nut drags the screw clockwise."""
    design = {"stop_bolt": "M10", "stop_bolt_class": "8.8"}
    left, right = (
        next(part for part in sw.check(s, {**s.design, **design}).parts if part.name == "stop bolt")
        for s in (study(SCREW_JACK), study(NUT_JACK))
    )
    assert left.designation.startswith("M10 LH ×")
    assert right.designation.startswith("M10 ×")
    assert left.cost > right.cost + 1


@pytest.mark.parametrize("machine", MACHINES)
def test_every_check_decides_something(machine):
    """Among random designs for a heavy duty, each check passes some and fails others."""
    model = sw.load(machine, load="40 kN").model
    random = np.random.default_rng(0)
    values = values_at(model, [random.integers(len(c.table), size=5000) for c in model.choices.values()])
    idle = [c.name for c in model.binding_checks if len(np.unique(values[c.excess] <= 0)) < 2]
    # Only a user's own sections can be that thin, and only a light press is overloaded by any handle.
    spared = {"tube diameter to wall", "castable arm", "arm against tipping over"}
    assert set(idle) <= spared


SHRUNKEN = {
    SCREW_JACK: {
        "thread": ["Tr32x6", "Tr34x6", "Tr36x6"],
        "crown_height": [45, 50, 60],
        "screw_steel": ["E295", "C45"],
        "head_diameter": [38, 40],
        "lever_radius": [210, 220],
        "lever_diameter": [15, 16],
        "nut_height": [41, 46],
        "nut_bronze": ["CuSn10Pb10", "CuZn38Mn2Pb2", "CuAl10Fe3Mn2"],
        "nut_diameter": [52, 54, 58],
        "dowels": [1, 2],
        "tube": ["50x3", "57x2.9", "60x3"],
        "tube_steel": ["S235JR", "S275JR"],
        "stop_bolt": ["M8", "M10"],
        "stop_washer_diameter": [40, 45],
        "base_recess": [55, 90],
        "base_thickness": [12, 14],
    },
    NUT_JACK: {
        "thread": ["Tr24x3", "Tr26x5"],
        "crown_height": [25, 30],
        "crown_diameter": [40, 48],
        "nut_height": [30, 32, 35],
        "bearing": ["51106", "51206"],
        "nut_bronze": ["CuZn38Mn2Pb2", "CuAl10Fe3Mn2"],
        "nut_diameter": [47, 52],
        "lever_thread": ["M14x1", "M16x1"],
        "collar_diameter": [54, 58, 70],
        "lever_radius": [130, 140],
        "tube": ["38x2.9", "44.5x2.9"],
        "tube_length": [265, 270],
        "stop_bolt_class": ["8.8", "12.9"],
        "base_diameter": [110, 120],
        "base_recess": [40, 75],
        "base_thickness": [8, 10],
    },
    PRESS: {
        "proof_factor": [1.6, 1.8],
        "plate_steel": ["S275JR", "E295"],
        "span": [250, 255],
        "thread": ["Tr20x4", "Tr22x5"],
        "column_thread": ["M10x1.25", "M14x1.5"],
        "column_diameter": [18, 20],
        "column_steel": ["E295", "37MnSi5"],
        "nut_height": [37, 42],
        "beam_height": [45, 50],
        "beam_steel": ["200-400", "270-480"],
        "beam_hub_wall": [8, 10],
        "nut_bronze": ["CuSn10Pb10", "CuAl10Fe3Mn2"],
        "arm_section": ["45x18x6", "40x50x8"],
        "handle_hub_diameter": [40, 55],
        "lever_radius": [120, 130],
        "lever_diameter": [10, 14],
    },
}


def shrunken(machine):
    return sw.load(machine, choices={**study(machine).design, **SHRUNKEN[machine]})


@pytest.mark.parametrize("objectives", [("mass", "cost"), ("envelope", "loss", "utilisation")])
@pytest.mark.parametrize("machine", MACHINES)
def test_search_matches_enumeration(machine, objectives):
    """Every combination of a shrunken machine, rated one by one."""
    assert assert_matches_enumeration(shrunken(machine), objectives).designs


@pytest.mark.parametrize("machine", MACHINES)
def test_lightest_design_can_be_assembled(machine):
    """The whole catalogues do at least as well as the shrunken ones, with no part colliding or floating."""
    result = sw.optimize(study(machine), "mass")
    assert result.status == "optimal"
    assert result.best["mass"] <= sw.optimize(shrunken(machine), "mass").best["mass"]
    assert result.best["mass"] < sw.check(study(machine))["mass"]
    assert assembly_faults(result.best) == []


@pytest.mark.parametrize("machine", MACHINES)
def test_load_beyond_a_hand_is_infeasible(machine):
    """60 kN needs a thread of 44 mm or more and so over 200 N·m; hands at 600 mm give 150 or 180."""
    assert sw.pareto(sw.load(machine, load="60 kN"), ["mass", "cost"]).status == "infeasible"


@pytest.mark.parametrize("section", ["40x50", "40x50x0", "10x50x8", "40x5x8"])
def test_impossible_arm_section_is_refused(section):
    """Flanges that overlap, or are narrower than their web, are no I-section."""
    with pytest.raises(sw.InputError, match="arm_section"):
        failing(PRESS, arm_section=section)
