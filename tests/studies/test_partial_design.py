"""A design that states only some choices. Expected completions come from plain enumeration."""

import json
from dataclasses import replace
from itertools import product

import pytest
from pytest import approx

import sizewright as sw
from sizewright.dashboards.common import wording
from sizewright.dashboards.pages.audit import audit_markdown
from sizewright.dashboards.sheet.document import sheet_html
from sizewright.engine.diagnosis.budget import Budget
from sizewright.engine.diagnosis.completion import complete
from sizewright.models.registry import MACHINES

SIZES = (10, 20, 30, 40, 50)
STEELS = {"mild": {"strength": 100, "weight": 1.0}, "hard": {"strength": 300, "weight": 1.1}}
GEARS = (
    "pinion_teeth",
    "wheel_teeth",
    "helix_angle",
    "module",
    "centre_distance",
    "pinion_shift",
    "face_width",
)


def tie(m):
    """A rod, and a sleeve that must go over it and carry the same load."""
    load = m.duty("load", unit="N", default=50_000)
    rod, sleeve = m.choose("rod", SIZES, unit="mm"), m.choose("sleeve", SIZES, unit="mm")
    steel = m.choose("steel", STEELS)
    stress = m.quantity("rod_stress", load / rod**2, unit="MPa")
    m.quantity("allowed", steel.strength, unit="MPa")
    m.require("rod stress", stress, at_most=steel.strength, strength=True)
    m.require("sleeve fits", sleeve, at_least=rod + 1, kind="practice")
    m.require("sleeve stress", load / (sleeve**2 - rod**2), at_most=100, strength=True)
    m.objective("mass", steel.weight * rod**2 + sleeve**2)


def partial(machine, names):
    study = sw.load(machine)
    return replace(study, design={name: study.design[name] for name in names})


@pytest.mark.parametrize("stated", [{"rod": 20}, {"rod": 23.5}, {"sleeve": 40}, {"steel": "mild"}])
def test_the_completion_is_the_lightest_that_passes(stated):
    study = sw.load(model=tie)
    wholes = [
        sw.check(study, {"rod": rod, "sleeve": sleeve, "steel": steel, **stated})
        for rod, sleeve, steel in product(SIZES, SIZES, STEELS)
    ]
    lightest = min((whole for whole in wholes if whole.feasible), key=lambda whole: whole.objective("mass"))
    for design in (sw.check(study, stated), sw.check(study.model, stated)):
        assert design.choices == lightest.choices and design.completion.proved
        assert design.completed == [name for name in design.choices if name not in stated]
    assert lightest.completed == [] and lightest.to_dict()["completion"] is None


def test_a_stated_size_that_fails_gets_the_steel_that_comes_nearest_and_a_sound_rest():
    """50 kN on 10 × 10 mm is 500 MPa. The sleeve needs 500 mm² more, so 30 mm."""
    design = sw.check(sw.load(model=tie), {"rod": 10})
    assert design.choices == {"rod": 10, "sleeve": 30, "steel": "hard"}
    assert design.completion.unavoidable == ("rod stress",) and design.completion.settled
    assert [(check.name, check.utilisation) for check in design.failures] == [("rod stress", approx(5 / 3))]


def test_a_conflict_keeps_the_fit_and_blames_the_stated_size():
    """In a 20 mm sleeve only the 10 mm rod fits. At 29 kN it holds, if hard, but the sleeve does not."""
    study = sw.load(model=tie, load="29 kN", check_limits={"sleeve stress": 90})
    design = sw.check(study, {"sleeve": 20})
    assert design.choices == {"rod": 10, "sleeve": 20, "steel": "hard"}
    assert [check.name for check in design.failures] == ["sleeve stress"]


def test_readings_steer_the_completion():
    study = sw.load(
        model=tie, design={"rod": 20}, given={"rod_stress": "90 MPa"}, printed={"allowed": "200 MPa"}
    )
    assert (sw.check(study).choices["steel"], sw.check(study, given=False).choices["steel"]) == (
        "mild",
        "hard",
    )
    assert [value.verdict for value in sw.audit(study).printed] == ["open"]


def test_a_completion_that_is_cut_short_claims_nothing():
    model = sw.load(model=tie).model
    design = complete(model, {"rod": 40}, budget=Budget.of(None, None).rationed(0))
    assert not (design.feasible or design.completion.proved or design.completion.settled)
    assert "one may exist" in " ".join(wording.completion_lines(design))


def test_the_repair_of_a_partial_design_counts_stated_choices_only():
    audit = sw.audit(sw.load(model=tie), {"rod": 10})
    assert (audit.standing, audit.repair.size) == ("infeasible", 1)
    assert audit.repair.design.choices == {"rod": 20, "sleeve": 30, "steel": "hard"}
    assert "Change 1 stated choice" in audit_markdown(audit)


@pytest.mark.parametrize(("weight", "repaired"), [(3, {"a": 10, "b": 20}), (1 / 3, {"a": 20, "b": 10})])
def test_of_equally_small_repairs_the_lighter_wins(weight, repaired):
    def plates(m):
        a, b = (m.choose(name, [10, 20], unit="mm") for name in "ab")
        m.require("stiffness", a + b, at_least=30)
        m.objective("mass", weight * a + b)

    repair = sw.audit(sw.load(model=plates), {"a": 10, "b": 10}).repair
    assert (repair.design.choices, repair.size, repair.proved) == (repaired, 1, True)


@pytest.mark.parametrize("machine", MACHINES)
def test_a_hand_design_without_its_last_choices_is_no_worse(machine):
    study = sw.load(machine)
    whole = sw.check(study)
    stated = [name for name in study.model.choices if name in study.design][:-3]
    design = sw.check(partial(machine, stated))
    assert design.completed and design.completion.proved
    assert all(design.choices[name] == whole.choices[name] for name in stated)
    assert set(design.completion.unavoidable) <= {check.name for check in whole.failures}
    if set(whole.off_catalogue).isdisjoint(design.completed):
        assert len(design.failures) <= len(whole.failures)
    if whole.feasible:
        assert design.objective("mass") <= whole.objective("mass") * (1 + 1e-9)


def test_gears_alone_through_the_commands(run, tmp_path):
    path, whole = tmp_path / "gears.toml", tmp_path / "whole.toml"
    study = partial("helical-reducer", GEARS)
    study.save(path)
    ran = run("check", path, "--out", whole, "--out", tmp_path / "out.json")
    assert ran.code == 1 and "Proved: the stated sizes fail" in ran.out
    assert "wheel root stress" in ran.out.partition("Failed by every completion:")[2].splitlines()[0]
    design = json.loads((tmp_path / "out.json").read_text())["designs"][0]
    assert set(design["completed"]) == set(design["choices"]) - set(GEARS)
    assert f"{design['choices']['input_bearing']} *" in ran.out
    saved = sw.check(str(whole))
    assert saved.choices == design["choices"] and saved.given and not saved.completed
    assert f"{design['choices']['input_bearing']} *" in sheet_html(sw.check(study))


def test_a_search_shows_a_partial_design(run, tmp_path):
    partial("turnbuckle", ["size"]).save(tmp_path / "part.toml")
    ran = run("pareto", tmp_path / "part.toml", "--out", tmp_path / "front.html")
    assert ran.code == 0 and "open choices filled in" in ran.out
