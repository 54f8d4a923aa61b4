"""Explanations and `best_by`, against closed forms and the plain enumeration in beam_model.py."""

import inspect
import itertools
import json
import shlex
import time
from dataclasses import replace
from pathlib import Path

import pytest
from beam_model import OPTIONS, build, designs, least, passing, rated
from pytest import approx

import sizewright as sw
from sizewright.dashboards.pages.explanation import explanation_blocks
from sizewright.engine.diagnosis.conflicts import Conflict

MODEL = Path(__file__).parents[2] / "beam_model.py"
DUTY = ("--model", MODEL, "--set", "load=1 kN", "--set", "length=500 mm")


def beam(**settings):
    return sw.load(model=build, **{"load": "1 kN", "length": "500 mm", **settings})


def texts(explanation):
    for remedy in explanation.remedies:
        assert remedy.design.feasible
    return [remedy.text for remedy in explanation.remedies]


def test_a_feasible_study_has_nothing_to_explain():
    explanation = sw.explain(beam())
    assert (explanation.status, explanation.conflict, explanation.remedies) == ("best_found", None, [])


@pytest.mark.parametrize(
    ("load", "choices"),
    [(20_000, {}), (3000, {"width": [10]}), (9000, {"height": [63], "width": [16]}), (5000, {"width": [12]})],
)
def test_the_conflict_is_impossible_and_irreducible(load, choices):
    conflict = sw.explain(beam(load=f"{load} N", choices=choices)).conflict
    assert conflict.irreducible
    assert not passing(conflict.checks, load, **choices)
    for rest in itertools.combinations(conflict.checks, len(conflict.checks) - 1):
        assert not rest or passing(rest, load, **choices)


def test_the_greatest_load_is_a_round_figure_in_the_unit_typed():
    """The strongest beam carries 200 · 25 · 63² / 6 / 500 = 6615 N, and 7 kN as far as 472.5 mm."""
    study = beam(load="7 kN")
    explanation = sw.explain(study)
    assert texts(explanation)[:2] == ["load at most 6.6 kN", "length at most 470 mm"]
    assert not explanation.unfinished
    for remedy in explanation.remedies:
        assert sw.optimize(study.updated(remedy.settings)).status == "optimal"


def test_a_limit_is_raised_to_the_lightest_design():
    lightest = least(passing())
    remedy = sw.explain(beam(limits={"mass": "1 kg"})).remedies[0]
    assert remedy.kind == "limit" and remedy.tight
    assert lightest <= float(remedy.settings["limits.mass"].removesuffix(" kg")) <= 1.02 * lightest


def test_a_lower_limit_is_lowered():
    """The greatest section modulus is 25 · 63² / 6 = 16 537.5 mm³."""
    explanation = sw.explain(beam(limits={"modulus": {"min": "20000 mm^3"}}))
    assert texts(explanation)[0] == "lower the least modulus to 16500 mm³"


def test_the_nearest_withheld_option_is_allowed():
    """At 25 mm wide the alloy needs a height of √(6 · 500 000 / 200 / 25) = 24.5 mm."""
    remedy = sw.explain(beam(choices={"height": [20]})).remedies[0]
    assert (remedy.text, remedy.settings) == ("allow height = 25 mm", {"choices.height": [20, 25]})


def test_two_restrictions_that_each_forbid_everything_are_loosened_together():
    study = beam(choices={"height": [20]}, limits={"mass": "1 kg"})
    remedy = sw.explain(study).remedies[0]
    assert remedy.kind == "several" and set(remedy.settings) == {"choices.height", "limits.mass"}
    assert sw.optimize(study.updated(remedy.settings)).status == "optimal"


def test_only_a_practice_check_is_offered_for_waiving():
    study = beam(load="2 kN", choices={"width": [10]})
    waivers = [remedy for remedy in sw.explain(study).remedies if remedy.kind == "waiver"]
    assert [remedy.settings for remedy in waivers] == [{"method.waive": ["proportion"]}]


@pytest.mark.parametrize("load", [7000, 20_000, 300_000])
def test_the_nearest_miss_has_the_least_worst_utilisation(load):
    miss = sw.explain(beam(load=f"{load} N")).nearest_miss
    fitting = passing(miss.kept, load) if miss.kept else designs()
    assert miss.proved
    assert miss.utilisation == approx(min(max(rated(d, load)[0].values()) for d in fitting), rel=0.01)
    assert miss.utilisation == approx(max(rated(miss.design.choices, load)[0].values()))


def test_a_bare_model_is_told_the_size_and_the_limit_that_would_do():
    """20 kN at 120 MPa needs 14.6 mm; a rod of 12 mm sees 176.8 MPa."""
    m = sw.Model("tie rod")
    d = m.choose("diameter", [8, 10, 12], unit="mm")
    m.require("tension", 20_000 / (0.785398 * d**2), at_most=120, unit="MPa")
    assert texts(sw.explain(m)) == [
        "allow diameter = 15 mm (beyond the model's range)",
        "raise the limit of 'tension' to 180 MPa",
    ]


def test_out_of_time_nothing_is_claimed():
    assert sw.explain(beam(load="7 kN"), time_limit=0).status == "none_found"
    assert {row.status for row in sw.best_by(beam(), "width", time_limit=0).options} == {"none_found"}


def test_an_interruption_returns_what_is_known():
    def stop(share, words):
        if words.startswith("remedies"):
            raise KeyboardInterrupt

    explanation = sw.explain(beam(load="7 kN"), progress=stop)
    assert explanation.conflict.checks == ("bending",)
    assert explanation.unfinished == ("remedies", "nearest miss")


@pytest.mark.parametrize("choice", OPTIONS)
def test_best_by_agrees_with_enumeration(choice):
    result = sw.best_by(beam(load="3 kN"), choice, "cost")
    assert result.status == "optimal"
    assert list(result.to_frame()["option"]) == OPTIONS[choice]
    for row in result.options:
        held = {choice: [row.option]}
        if found := passing(None, 3000, **held):
            assert row.design.choices[choice] == row.option
            assert row.design.objective("cost") == approx(least(found, "cost", load=3000))
        else:
            assert row.status == "infeasible"
            assert not passing(row.conflict.checks, 3000, **held)


def test_the_command_gives_the_verdict_and_then_options_that_work(run):
    infeasible = ("optimize", *DUTY, "--set", "load=2 kN", "--set", "choices.width=10")
    ran = run(*infeasible, "--explain")
    assert ran.code == 1
    assert ran.out.index("Proved infeasible") < ran.out.index("Checks that conflict")
    options = [line[line.index("--set") :] for line in ran.out.splitlines() if "--set" in line]
    assert len(options) >= 3
    for option in options:
        assert run(*infeasible, *shlex.split(option)).code == 0
    assert "conflict" not in run(*infeasible, "--no-explain").out


def test_the_json_of_a_front_holds_the_explanation(run):
    ran = run("pareto", *DUTY, "--set", "load=7 kN", "--json", "--explain", "--out", "result.json")
    assert ran.json["status"] == "infeasible"
    assert ran.json["explanation"]["remedies"][0]["settings"] == {"duty.load": "6.6 kN"}
    assert json.loads(Path("result.json").read_text()) == ran.json


def test_optimize_by(run):
    ran = run("optimize", *DUTY, "--by", "height", "--out", "by.csv", "--out", "by.html", "--out", "by.md")
    assert ran.code == 0 and "ruled out by bending" in ran.out
    assert len(Path("by.csv").read_text().splitlines()) == 1 + len(OPTIONS["height"])
    assert "ruled out by bending" in Path("by.html").read_text(encoding="utf-8")
    mistyped = run("optimize", *DUTY, "--by", "hieght")
    assert mistyped.code == 2 and "Did you mean 'height'" in mistyped.err


def test_a_real_machine_is_solved_under_each_remedy():
    study = sw.load("turnbuckle", load="900 kN")
    explanation = sw.explain(study)
    assert explanation.remedies[0].text.startswith("load at most")
    for remedy in explanation.remedies:
        assert sw.optimize(study.updated(remedy.settings)).status == "optimal"


def test_a_heavy_jack_is_told_the_few_checks_and_what_a_designer_would_change():
    study = sw.load("jack-screw-driven", load="50 kN")
    explanation = sw.explain(study)
    assert explanation.conflict.irreducible
    assert {"hand force", "lever reach"} <= set(explanation.conflict.checks)
    assert len(explanation.conflict.checks) <= 4
    keys = {key for remedy in explanation.remedies for key in remedy.settings}
    assert {"duty.load", "method.hand_force", "method.lever_reach"} <= keys
    for remedy in explanation.remedies:
        assert sw.optimize(study.updated(remedy.settings)).status == "optimal"


def test_a_slow_machine_gives_the_same_explanation(monkeypatch):
    """The ration ends this one, so a clock would end it elsewhere."""

    def explained():
        found = sw.explain(sw.load("press", load="400 kN"), time_limit=None).to_dict()
        return found | {"seconds": 0}

    monkeypatch.setattr(inspect.getmodule(sw.explain), "_WORK", 600)
    quick, clock = explained(), time.perf_counter
    monkeypatch.setattr(time, "perf_counter", lambda: 1000 * clock())
    assert quick["unfinished"] and not quick["stopped"]
    assert explained() == quick


def test_a_long_unreduced_conflict_is_not_printed_as_a_finding():
    model = sw.load("jack-screw-driven", load="50 kN").model
    cut_short = Conflict(tuple(model.checks), irreducible=False, needed=("hand force",))
    explanation = replace(sw.explain(model), conflict=cut_short)
    block = explanation_blocks(explanation)[0]
    assert [row[0] for row in block.rows] == ["hand force"] and "did not finish" in block.sentences[0]


def test_the_end_of_a_catalogue_is_named_only_where_more_sizes_would_help(run):
    """Eye bolts end at M36. A press that no hand can turn is not helped by threads finer than the finest."""
    ran = run("optimize", "turnbuckle", "--set", "load=900 kN")
    assert "the catalogue eye_bolts ends at M36" in ran.out and "catalogs.eye_bolts" in ran.out
    ran = run("optimize", "turnbuckle", "--set", "load=900 kN", "--json", "--no-explain")
    assert ran.json["at_range_end"] == ["size"]
    assert sw.optimize(sw.load("press", load="400 kN")).at_range_end == []


@pytest.mark.parametrize(("load", "named"), [("3 kN", False), ("6.5 kN", True), ("7 kN", True)])
def test_an_answer_at_the_greatest_height_names_it(load, named):
    """Only the greatest section carries 6.5 kN, and none 7 kN."""
    held = {} if named else {"limits": {"height": "50 mm"}}
    assert ("height" in sw.optimize(beam(load=load, **held)).at_range_end) == named
