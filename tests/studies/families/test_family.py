"""Families against plain enumeration of every member's designs, and the command and page."""

import itertools
import random

import numpy as np
import pytest
from pytest import approx

import sizewright as sw

HANGER = """
import numpy as np

def build(m):
    load = m.duty("load", unit="N", default=10_000)
    rod = m.choose("rod_bearing", {f"B{d}": {"bore": d} for d in (8, 10, 12, 16, 20, 25)})
    m.require("tension", load / (np.pi * rod.bore**2 / 4), at_most=100)
    m.objective("cost", rod.bore)
"""
SIZES = ("--model", "hanger.py", "--vary", "load=5, 10, 20 kN", "--share", "bearings")


def member(seed, positions):
    """Prices in no order, so that the cheapest designs lie anywhere in the catalogue."""
    rng = random.Random(seed)
    m = sw.Model(f"size {seed}")
    cost = 100 + (width := m.choose("width", [1, 2, 3]))
    for name in positions:
        rows = {f"B{k}": {"price": rng.uniform(0, 12), "rating": rng.randint(1, 6)} for k in range(6)}
        row = m.choose(name, rows)
        m.require(f"{name} rating", row.rating * width, at_least=rng.randint(2, 7))
        cost = cost + row.price
    m.objective("cost", cost)
    return m


def enumerated_costs(models, quantities):
    """The least yearly cost for each cap, from every set of parts and every design of every member."""
    designs = []
    for m in models:
        labels = [c.table.designations for c in m.choices.values()]
        rated = (sw.check(m, dict(zip(m.choices, picks))) for picks in itertools.product(*labels))  # noqa: B905
        designs.append([(set(d.choices.values()) - {1, 2, 3}, d["cost"]) for d in rated if d.feasible])
    return {
        most: min(
            sum(
                quantity * min((cost for used, cost in own if used <= set(stock)), default=np.inf)
                for quantity, own in zip(quantities, designs, strict=True)
            )
            for stock in itertools.combinations([f"B{k}" for k in range(6)], most)
        )
        for most in range(1, 7)
    }


@pytest.mark.parametrize("seed, positions", [(0, "a"), (1, "a"), (2, "ab"), (3, "ab")])
def test_charge_and_cap_equal_enumeration(seed, positions):
    names = [f"{letter}_bearing" for letter in positions]
    models, quantities = [member(10 * seed + k, names) for k in range(3)], [40, 25, 10]
    costs = enumerated_costs(models, quantities)
    charged = sw.family(models, "bearings", quantities=quantities, charge=60)
    assert charged.status == "optimal"
    assert charged.best.total == approx(min(cost + 60 * most for most, cost in costs.items()))
    for plan in charged.plans:
        assert plan.bound <= costs[plan.variety] * (1 + 1e-9)
        if plan.status in ("optimal", "infeasible"):
            assert (plan.cost or np.inf) == approx(costs[plan.variety])
    capped = sw.family(models, "bearings", quantities=quantities, most=1 + seed % 2)
    assert capped.status == ("optimal" if costs[capped.most] < np.inf else "infeasible")
    if capped.best:
        assert capped.best.cost == approx(costs[capped.most])
        assert len(capped.best.parts) <= capped.most
        assert all(design.feasible for design in capped.best.designs)


@pytest.fixture
def hangers(run, tmp_path):
    (tmp_path / "hanger.py").write_text(HANGER)
    return lambda *more: run("family", *SIZES, *more)


def test_command_by_hand(hangers, tmp_path):
    """5, 10 and 20 kN need bores of 8, 12 and 16: 100·8 + 10·12 + 1·16 = 936 with three, 976 with two."""
    ran = hangers("--quantities", "100,10,1", "--charge", "30", "--json", "--out", "family.csv")
    assert ran.code == 0
    assert [plan["cost"] for plan in ran.json["plans"]] == approx([1776, 976, 936])
    assert (ran.json["total"], ran.json["parts"]) == (approx(936 + 90), ["B8", "B12", "B16"])
    assert len((tmp_path / "family.csv").read_text().splitlines()) == 4
    assert "Proved optimal: 1 076 a year" in hangers("--quantities", "100,10,1", "--charge", "50").out


def test_table_with_quantities_and_its_page(run, hangers, tmp_path, page):
    (tmp_path / "sizes.csv").write_text("name,load (kN),quantity\n<b>small</b>,5,100\nlarge,20,1\n")
    ran = run("family", *SIZES[:2], "--duties", "sizes.csv", *SIZES[4:], "--most", "1", "--out", "f.html")
    assert ran.code == 0
    page.goto((tmp_path / "f.html").as_uri())
    assert page.evaluate("document.getElementById('variety').data[0].y") == approx([101 * 16, 816])
    assert "<b>small</b>" in page.inner_text("main")


def test_a_size_without_a_design_is_named(hangers):
    ran = hangers("--quantities", "1", "--set", "choices.rod_bearing=B8..B12")
    assert ran.code == 1
    assert "Proved infeasible" in ran.out and "load 20 kN" in ran.out


def test_no_time_proves_nothing():
    found = sw.family([member(0, ["bearing"])], "bearing", quantities=1, time_limit=0)
    assert (found.status, found.best, len(found.to_frame())) == ("none_found", None, 0)


@pytest.mark.parametrize(
    "arguments, words",
    [
        ((), "quantities are missing"),
        (("--quantities", "1,2"), "2 for 3 sizes"),
        (("--quantities", "1.250"), "not a yearly quantity"),
        (("--quantities", "1", "--charge", "-1"), "--charge"),
        (("--quantities", "1", "--most", "0"), "--most"),
        (("--quantities", "1", "--share", "bearingz"), "Did you mean 'bearings'"),
    ],
)
def test_bad_input(hangers, arguments, words):
    ran = hangers(*arguments)
    assert ran.code == 2 and words in ran.err
