"""The audit, against the plain enumeration in beam_model.py and the slips in the bundled sources."""

import subprocess
import sys
from pathlib import Path

import pytest
from beam_model import OPTIONS, build, least, passing, rated
from pytest import approx

import sizewright as sw
from sizewright.studies.audit.printed_values import compare_printed

HEAVY = {"steel": "mild", "width": 25, "height": 50, "pin": 8}
WEAK = {"steel": "mild", "width": 11, "height": 33, "pin": 5}


def beam(design, **more):
    return sw.load(model=build, load="1 kN", length="500 mm", design=design, **more)


def verdicts(study):
    return {v.name: (v.verdict, *v.inherits) for v in compare_printed(study, study.rate())}


def changed(one, other):
    return sum(one[name] != other[name] for name in one)


def with_own(design):
    return {name: list(dict.fromkeys([*OPTIONS[name], design[name]])) for name in OPTIONS}


def test_savings_with_its_own_materials_and_with_free_ones():
    audit, own = sw.audit(beam(HEAVY)), rated(HEAVY)[1]
    assert (audit.standing, audit.materials, audit.unproved) == ("dominated", ("steel",), ())
    for name in ("mass", "cost"):
        assert audit.saving(name) == approx(1 - least(passing(), name) / own[name])
        assert audit.saving(name, True) == approx(1 - least(passing(steel=["mild"]), name) / own[name])
    rivals = [design for design in passing() if rated(design)[1]["cost"] <= own["cost"]]
    assert audit.dominated_by.objective("mass") == approx(least(rivals))


def test_a_design_of_the_front_is_on_it():
    for design in sw.pareto(beam(HEAVY)).designs:
        audit = sw.audit(beam(design.choices))
        assert (audit.standing, audit.dominated_by, audit.repair) == ("on_front", None, None)


def test_without_time_the_standing_is_undecided():
    audit = sw.audit(beam(HEAVY), time_limit=0)
    assert audit.standing == "undecided" and "front" in audit.unproved


@pytest.mark.parametrize("design", [WEAK, {"steel": "mild", "width": 10, "height": 20, "pin": 10}])
def test_the_repair_changes_the_fewest_choices(design):
    audit = sw.audit(beam(design))
    feasible = passing(**with_own(design))
    assert audit.standing == "infeasible" and audit.repair.proved
    assert audit.repair.design.choices in feasible
    assert len(audit.repair.changed) == min(changed(design, other) for other in feasible)


def test_the_repair_takes_the_nearest_size_and_keeps_those_off_the_catalogue():
    """Widths of 16, 20 and 25 mm would all take the 8 mm pin; so would a pin of 6, 5 or 4 mm the width."""
    repair = sw.audit(beam({"steel": "alloy", "width": 15, "height": 33, "pin": 8})).repair
    assert repair.design.choices == {"steel": "alloy", "width": 16, "height": 33, "pin": 8}
    assert repair.design.off_catalogue == ["height"]


@pytest.mark.parametrize("design", [HEAVY, HEAVY | {"width": 23, "height": 47}])
def test_the_best_one_and_two_changes(design):
    audit, feasible = sw.audit(beam(design)), passing(**with_own(design))
    for name in ("mass", "cost"):
        for size in (1, 2):
            found = [c.design.objective(name) for c in audit.improvements if c.size <= size]
            assert min(found) == approx(least([d for d in feasible if changed(design, d) <= size], name))


def test_choices_declared_together_also_move_as_one():
    m = sw.Model("matched sizes")
    with m.together():
        a, b, c = (m.choose(name, [1, 2, 3]) for name in "abc")
    m.require("all equal", abs(a - b) + abs(b - c), at_most=0)
    m.objective("size", a + b + c)
    (change,) = sw.audit(m, {"a": 3, "b": 3, "c": 3}).improvements
    assert change.grouped and change.design.choices == {"a": 1, "b": 1, "c": 1}


def test_failures_are_told_apart_by_kind_and_by_readings():
    design = {"steel": "mild", "width": 12, "height": 40, "pin": 5}
    assert sw.audit(beam(design, given={"stress": "95 MPa"})).to_dict()["failures"] == {
        "by_formula": {"method": ["bending"], "added": ["proportion"]},
        "with_readings": {"method": [], "added": ["proportion"]},
    }


@pytest.mark.parametrize(
    ("moment", "modulus", "stress", "safety", "expected"),
    [
        # Rightly 500 N·m, 10 416.7 mm³, 48 MPa and 2.083.
        (500, "10417", 48, 2.1, ["agrees"] * 4),
        (500, "1e4", 50, "2.00", ["agrees"] * 4),  # rounded, and carried on
        (250, "10417", 24, 4.17, ["slip", "agrees", "inherited moment", "inherited moment"]),
        (50, "10417", 48, 2.08, ["slip", "agrees", "agrees", "agrees"]),  # a misprint, not carried on
        (250, "10417", 42, 2.38, ["slip", "agrees", "slip", "inherited stress"]),
        (50, "5208", 96, 1.04, ["slip", "slip", "inherited modulus", "inherited modulus"]),
        (250, "20833", 12, 8.33, ["slip", "slip", *["inherited moment modulus"] * 2]),
        (500, "10417", 48, "2.00", ["agrees", "agrees", "agrees", "slip"]),
    ],
)
def test_first_slips_and_what_inherits_them(moment, modulus, stress, safety, expected):
    printed = {"moment": f"{moment} N*m", "modulus": f"{modulus} mm^3", "stress": f"{stress} MPa"}
    found = verdicts(beam(HEAVY, printed=printed | {"safety": safety}))
    assert [" ".join(verdict) for verdict in found.values()] == expected


@pytest.mark.parametrize(
    ("study", "quantity", "printed", "verdict"),
    [
        ("shaft", "least_diameter_2", 84.96, ("slip",)),  # its own substitution gives 61.04
        ("helical-reducer", "contact_stress", 1110.5, ("slip",)),  # 749.0 · √1.82 = 1010.5
        ("overload-clutch", "release_force", 291, ("slip",)),
        ("worm-reducer", "dynamic_viscosity", 81.739, ("slip",)),  # mPa·s taken for Pa·s
        ("worm-reducer", "film_thickness", 54.192, ("inherited", "dynamic_viscosity")),
        ("spur-reducer", "input_pinion_section_least_diameter", 44.82, ("inherited", "input_bending_moment")),
        ("jack-screw-driven", "core_torsional_stress", 13.34, ("agrees",)),  # after a misprinted torque
    ],
)
def test_the_sources_known_slips(study, quantity, printed, verdict):
    study = sw.load(study)
    (value,) = (v for v in compare_printed(study, study.rate()) if v.name == quantity)
    assert value.printed == approx(printed)
    assert value.verdict == verdict[0] and set(verdict[1:]) <= set(value.inherits)


def test_the_command(run):
    study = beam(WEAK, printed={"moment": "250 N*m", "stress": "125.2 MPa"})
    Path("beam.toml").write_text('title = "<i>beam</i>"\n' + study.to_toml())
    command = ("audit", "beam.toml", "--model", Path(__file__).parents[2] / "beam_model.py")
    ran = run(*command, "--out", "audit.md", "--out", "audit.html")
    assert ran.code == 1
    for text in (ran.out, Path("audit.md").read_text("utf-8"), Path("audit.html").read_text("utf-8")):
        assert "SLIP" in text and "from moment" in text and "Smallest repair" in text
    assert "<i>beam" not in Path("audit.html").read_text("utf-8")
    data = run(*command, "--json").json
    assert (data["format"], data["standing"], data["designs"][0]["choices"]) == (1, "infeasible", WEAK)
    assert run(*command, "--set", "design.steel=alloy", "--set", "design.width=16").code == 0
    assert run(*command, "--set", "printed.strss=1 MPa").code == 2


def test_the_page_draws_the_front_and_both_designs(run, page):
    run("audit", "turnbuckle", "--out", "audit.html")
    page.goto(Path("audit.html").absolute().as_uri())
    assert page.locator("#front .point").count() >= 2
    assert "Hand design" in page.locator(".drawing svg").text_content()


def test_the_page_of_textbook_designs(tmp_path):
    script = Path(__file__).parents[3] / "benchmarks" / "hand_designs.py"
    command = [sys.executable, script, "jack-screw-driven", "--docs", tmp_path]
    headline = subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    assert "1 fail a criterion" in headline  # its lever is 205 mm where it computes 206 mm
    assert headline in (tmp_path / "hand-designs.md").read_text("utf-8")
    assert (tmp_path / "images" / "hand-designs.svg").read_text("utf-8").startswith("<svg")
