"""The exact search against plain enumeration, on seeded random models and on the cases that break bounds."""

import numpy as np
import pytest
from enumeration import assert_matches_enumeration, enumerated_front
from pytest import approx
from random_models import random_model

import sizewright as sw
from sizewright.engine.exact import bounds, diagram, plan, proof, refine
from sizewright.engine.solids.parts import Part


def starve(monkeypatch, seed):
    """Budgets so small that a tiny model is clustered, refined, split and searched in many blocks."""
    monkeypatch.setattr(proof, "FIRST_BUDGET", [1, 2, 6, 2000][seed % 4])
    monkeypatch.setattr(proof, "LAST_BUDGET", [8, 40, 1000][seed % 3])
    monkeypatch.setattr(proof, "_CELLS_PER_EDGE", [0.1, 1, 10, 0.5, 0.01, 2, 0.3][seed % 7])
    monkeypatch.setattr(proof, "_BEAM", 1)
    monkeypatch.setattr(diagram, "BLOCK", [30, 300, 25_000, 70, 100][seed % 5])
    monkeypatch.setattr(refine, "_WIDE_DEGREE", [1, 100][seed % 2])
    monkeypatch.setattr(refine, "_PROBES", 20)
    monkeypatch.setattr(bounds, "_MANY_BOUNDS", [0, 0, 2000][seed // 3 % 3])


@pytest.mark.parametrize("first_seed", range(0, 300, 50))
def test_random_models(monkeypatch, first_seed):
    statuses = set()
    for seed in range(first_seed, first_seed + 50):
        starve(monkeypatch, seed)
        statuses.add(assert_matches_enumeration(*random_model(seed)).status)
    assert statuses == {"optimal", "infeasible"}


def stack_of_plates(seed, plates=3):
    """Plates whose stiffnesses must add up: parts with masses, prices, ties and a utilisation."""
    rng, m, stiffness = np.random.default_rng(seed), sw.Model("plates"), 0
    for k in range(plates):
        size = m.choose(f"size {k}", rng.choice(np.arange(1, 9), 4, replace=False))
        grades = {f"g{n}": {"price": rng.integers(1, 5), "strength": rng.integers(2, 9)} for n in range(3)}
        grade = m.choose(f"grade {k}", grades)
        m.require(f"stress {k}", 12 / size, at_most=grade.strength, strength=True)
        m.add_part(Part(f"plate {k}", [], 2 * size, grade.price * (size + 1)))
        stiffness = stiffness + size * grade.strength
    m.require("stiffness", stiffness, at_least=20 * plates)
    return m


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("objectives", [["mass", "utilisation"], ["cost", "mass", "utilisation"]])
def test_a_maximum_among_the_objectives(monkeypatch, seed, objectives):
    starve(monkeypatch, seed)
    assert_matches_enumeration(stack_of_plates(seed), objectives)


@pytest.mark.parametrize("seed", range(12))
def test_caps_on_objectives_that_are_not_minimised(monkeypatch, seed):
    starve(monkeypatch, seed)
    m = stack_of_plates(seed)
    m.require("budget", m["cost"], at_most=36)
    m.require("margin", m["utilisation"], at_most=0.8)
    assert_matches_enumeration(m, ["mass"])


@pytest.mark.parametrize("seed", range(12))
def test_of_equally_light_designs_the_cheapest_wins(monkeypatch, seed):
    starve(monkeypatch, seed)
    m = stack_of_plates(seed)
    assert sw.optimize(m, "mass").best.point(["mass", "cost"]) == approx(
        enumerated_front(m, ["mass", "cost"])[0]
    )


def test_a_divisor_that_spans_zero_proves_nothing_infeasible(monkeypatch):
    """By hand: only x − y = ±0.1 reaches 10, and of those pairs (1, 1.1) has the least sum."""
    starve(monkeypatch, 0)
    m = sw.Model("pole")
    x, y = m.choose("x", [-5, 1, 2, 9]), m.choose("y", [-3, 1.1, 1.9, 7])
    m.require("near the pole", np.abs(1 / (x - y)), at_least=9.9)
    m.objective("sum", x + y)
    assert sw.optimize(m).best.choices == {"x": 1, "y": 1.1}


def test_an_undefined_value_never_passes():
    m = sw.Model("root")
    x = m.choose("x", [-4, -1, 9, 16])
    m.require("root", np.sqrt(x), at_most=100)
    m.objective("x", x)
    assert sw.optimize(m).best.choices == {"x": 9}
    assert not sw.check(m, {"x": -4}).feasible


def test_the_slack_is_one_part_in_a_billion():
    m = sw.Model("slack")
    x = m.choose("x", [1 + 2e-9, 1 + 5e-10, 0.5])
    m.require("limit", x, at_most=1)
    m.objective("less x", -x)
    assert sw.optimize(m).best.choices == {"x": 1 + 5e-10}


def test_a_group_too_large_for_one_table_is_searched_choice_by_choice(monkeypatch):
    monkeypatch.setattr(plan, "_MOST_VALUES_IN_A_GROUP", 50)
    m = sw.Model("group")
    with m.together():
        a, b, c = (m.choose(name, range(1, 12)) for name in "abc")
    m.require("product", a * b * c, at_least=200)
    m.objective("sum", a + 2 * b + 3 * c)
    assert_matches_enumeration(m, ["sum"])


def test_a_check_that_reads_no_choice_and_fails_is_named():
    m = sw.Model("fixed")
    m.objective("x", m.choose("x", [1, 2]))
    m.require("headroom", 3, at_most=2)
    result = sw.optimize(m)
    assert (result.status, result.best) == ("infeasible", None)
    assert "'headroom' reads no choice" in result.message


def test_the_same_input_gives_the_same_output():
    first, second = (sw.pareto(stack_of_plates(3, plates=8), ["mass", "cost"]) for _ in range(2))
    assert len(first.designs) > 1
    assert first.to_rows() == second.to_rows()


def test_a_scalar_function_is_called_once_for_each_set_of_arguments():
    calls = []

    @sw.opaque(scalar=True)
    def simulate(x):
        calls.append(x)
        return 10 / (x - 2)

    m = sw.Model("simulation")
    x, y = m.choose("x", [1, 2, 3, 4]), m.choose("y", [1, 2, 3])
    m.require("response", simulate(x), at_least=y)
    m.objective("size", x - y)
    assert sw.optimize(m).best.choices == {"x": 3, "y": 3}
    assert sorted(calls) == [1, 2, 3, 4]
