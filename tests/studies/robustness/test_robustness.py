"""Margins, chances and price moves, against closed forms and enumeration."""

import math
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy.stats import norm

import sizewright as sw
from sizewright.engine.modelling.inputs import number

AREA = math.pi * 20**2 / 4


def rod(m):
    load = m.duty("load", unit="kN", default=30)
    speed = m.duty("speed", unit="rpm", default=1000)
    life = m.duty("life", unit="h", default=1000)
    m.duty("colour_code", default=3, most=9)
    friction = m.setting("thread_friction", default=0.1)
    diameter = m.choose("diameter", [16, 20, 25])
    m.require("tension", load / (np.pi * diameter**2 / 4), at_most=120, unit="MPa", strength=True)
    m.require("resonance", np.abs(speed / 1500 - 1), at_least=0.02)
    m.require("top speed", speed, at_most=4000, unit="rpm")
    m.require("self-locking", friction, at_least=0.08)
    m.require("life", 2500.0 + 0 * diameter, at_least=number(life), unit="h", strength=True)
    m.objective("area", diameter**2)


def study_of(build, **sections):
    return sw.Study("own", builder=build, **sections)


@pytest.fixture(scope="module")
def study():
    return study_of(rod, design={"diameter": 20})


@pytest.fixture(scope="module")
def margins(study):
    return {row.duty: row for row in sw.duty_margins(study).rows}


def test_the_load_rises_to_area_times_allowable(margins):
    assert margins["load"].limit == approx(120 * AREA / 1000, rel=1e-7)
    assert margins["load"].rise == approx(120 * AREA / 30_000 - 1, rel=1e-6)
    assert margins["load"].check == "tension"


def test_a_band_that_fails_is_not_stepped_over(margins):
    """The band is 1470 to 1530 rpm; beyond it the design passes again up to 4000."""
    assert (margins["speed"].limit, margins["speed"].check) == (approx(1470), "resonance")


def test_a_value_read_as_a_plain_number_is_followed_by_building_afresh(margins):
    assert (margins["life"].limit, margins["life"].check) == (approx(2500, rel=1e-3), "life")


def test_a_value_that_no_check_reads_ends_at_its_range(margins):
    assert (margins["colour_code"].limit, margins["colour_code"].check) == (9, "")


def test_an_undefined_check_a_whole_number_a_negative_load_and_a_refusal():
    def build(m):
        span, starts = m.duty("span", default=1), m.duty("starts", default=2, whole=True)
        thrust, size = m.duty("thrust", unit="N", default=-100, least=-1e6), m.duty("size", default=1)
        if number(size) > 5:
            raise m.refuse("size", "too large.")
        m.require("root", np.sqrt(3 - span), at_most=10)
        m.require("starts", starts, at_most=70.5)
        m.require("thrust", np.abs(thrust), at_most=250)

    table = sw.duty_margins(study_of(build), {}).to_frame().set_index("duty")
    assert list(table["limit"]) == approx([3, 70, -250, 5], rel=1e-3)
    assert list(table["check"]) == ["root", "starts", "thrust", "the model's range"]


def test_a_size_derived_from_the_load_does_not_grow_with_it():
    """A key of 100 N a millimetre is 32 mm long for 3 kN, and so carries 3.2 kN."""

    def build(m):
        load = m.duty("load", unit="N", default=3000)
        length = m.quantity("key_length", sw.round_up(load / 100, [20, 32, 50, 5000]))
        m.require("pressure", load / length, at_most=100)
        sw.bought(m, "key", [], "key", mass=length / 1000)

    [margin] = sw.duty_margins(study_of(build), {}).rows
    assert margin.limit == approx(3200)
    chances = {row.check: row.chance for row in sw.failure_chances(study_of(build), {}).rows}
    assert chances["derived size: key_length"] == approx(lognormal_chance(3200 / 3000, 0.1, 0), abs=1e-3)


def test_several_loads_also_rise_together():
    """3 and 4 kN at right angles make 5 kN, of 10 allowed."""

    def build(m):
        forces = m.duty("across", unit="kN", default=3), m.duty("along", unit="kN", default=4)
        m.require("resultant", np.hypot(*forces), at_most=10_000)

    limits = {row.duty: row.limit for row in sw.duty_margins(study_of(build), {}).rows}
    assert limits == approx({"all loads together": 2, "across": math.sqrt(84), "along": math.sqrt(91)})


def lognormal_chance(safety, demand, capacity):
    """P(demand > capacity) for two independent lognormals with these coefficients of variation."""
    a, b = math.log1p(demand**2), math.log1p(capacity**2)
    return norm.sf((math.log(safety) + a / 2 - b / 2) / math.sqrt(a + b))


def test_chances_match_the_lognormal_closed_form_within_their_error(study):
    rows = {row.check: row for row in sw.failure_chances(study).rows}
    tension, locking = (
        lognormal_chance(120 * AREA / 30_000, 0.10, 0.07),
        lognormal_chance(0.1 / 0.08, 0, 0.15),
    )
    expected = {"tension": tension, "self-locking": locking, "any check": 1 - (1 - tension) * (1 - locking)}
    for name, chance in expected.items():
        assert abs(rows[name].chance - chance) < 4 * rows[name].error
        assert rows[name].error < math.sqrt(chance * (1 - chance) / 16_384)
    assert rows["resonance"].chance == rows["life"].chance == 0


def test_the_stated_error_is_the_spread_between_seeds(study):
    rows = [
        next(row for row in sw.failure_chances(study, samples=2048, seed=seed).rows if row.check == "tension")
        for seed in range(20)
    ]
    assert 0.5 < np.std([row.chance for row in rows]) / np.mean([row.error for row in rows]) < 2


def test_scatter_is_set_by_group_by_input_and_by_check(study):
    scatter = {"load": "20 %", "friction": 0, "speed": 0.3, "tension": "0 %"}
    result = sw.failure_chances(study, scatter=scatter)
    assert [(s.name, s.group, s.variation) for s in result.sources] == [
        ("load", "load", 0.2),
        ("speed", "other", 0.3),
    ]
    assert result.unscattered == ["tension", "life"]
    chances = result.to_frame().set_index("check")["chance"]
    assert chances["tension"] == approx(lognormal_chance(120 * AREA / 30_000, 0.2, 0), abs=1e-3)
    assert chances["top speed"] == approx(lognormal_chance(4, 0.3, 0), abs=1e-3)
    with pytest.raises(sw.InputError, match="no check's formula reads it"):
        sw.failure_chances(study, scatter={"colour_code": 0.1})


def bracket(m):
    """One way costs the price of casting, and the other that of stock."""
    way = m.choose("way", ["cast", "cut"])
    cast = way.has("designation", "cast")
    m.objective("cost", np.where(cast, sw.price(m, "casting"), sw.price(m, "stock.C45")))


def test_regret_under_moved_prices_is_that_worked_by_hand():
    """Cast costs 10 and cut 11. Stock at 70 % gives 7.7; casting at 130 % gives 13."""
    study = study_of(bracket, catalogs={"prices": {"casting": 10, "stock.C45": 11}})
    table = sw.price_moves(study).to_frame()
    assert list(table["group"]) == ["material"] * 2 + ["casting and welding"] * 2
    assert list(table["regret"]) == approx([10 / 7.7 - 1, 0, 0, 13 / 11 - 1])
    assert list(table["stays_cheapest"]) == [False, True, True, False]
    assert table["changes"][0] == "way cast → cut"
    assert sw.price_moves(study, "5 %").to_frame()["stays_cheapest"].all()


def test_the_groups_of_prices_add_up_to_a_machines_cost():
    """Cost is linear in the prices, so 30 % of each group sums to 30 % of the whole."""
    moves = sw.price_moves("turnbuckle")
    cost = moves.cheapest.best.objective("cost")
    assert sum(row.cost - cost for row in moves.rows if row.move > 0) == approx(0.3 * cost)


def test_nothing_is_claimed_when_time_runs_out():
    report = sw.robustness("turnbuckle", samples=32, time_limit=0)
    assert (report.prices.cheapest.status, report.prices.rows) == ("none_found", [])


def test_a_machines_load_margin_agrees_with_checking_it_at_that_load():
    study = sw.load("turnbuckle")
    margin = next(row for row in sw.duty_margins(study).rows if row.duty == "load")
    below, above = (
        sw.check(study.updated({"load": f"{margin.limit * share} {margin.unit}"}))
        for share in (0.9999, 1.0001)
    )
    assert below.feasible
    assert margin.check in [check.name for check in above.failures]


def test_the_command_writes_json_a_table_and_a_page(run, page):
    ran = run("robustness", "turnbuckle", "--minimize", "cost", "--json", "--out", "r.csv", "--out", "r.html")
    assert ran.code == 0
    assert (ran.json["format"], ran.json["machine"], ran.json["status"]) == (1, "turnbuckle", "optimal")
    rows = [*ran.json["margins"], *ran.json["scatter"]["chances"], *ran.json["prices"]["moves"]]
    assert len(Path("r.csv").read_text("utf-8-sig").splitlines()) == 1 + len(rows)
    page.goto(Path("r.html").resolve().as_uri())
    assert page.locator(".plot .barlayer").count() == 3


def test_a_failing_design_is_said_to_have_no_margin(run):
    ran = run("robustness", "turnbuckle", "--set", "load=60 kN", "--price-move", "0")
    assert ran.code == 1
    assert "no margin" in ran.out
    assert "When prices move" not in ran.out


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--scatter", "laod=10%"], "Did you mean 'load'"),
        (["--scatter", "load=10"], "such as 0.1 or 10%"),
        (["--scatter", "10%"], "NAME=SHARE"),
        (["--samples", "3"], "Ask for 32"),
        (["--price-move", "130%"], "out of range"),
    ],
)
def test_bad_options_are_refused(run, arguments, words):
    ran = run("robustness", "turnbuckle", *arguments)
    assert ran.code == 2
    assert words in ran.err
