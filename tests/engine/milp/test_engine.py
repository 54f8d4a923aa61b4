"""The mixed-integer engine and the Pyomo model, against plain enumeration and the exact search."""

import highspy
import numpy as np
import pyomo.environ as pyo
import pytest
from enumeration import assert_matches_enumeration, enumerated_front
from pytest import approx
from random_models import random_model

import sizewright as sw
from sizewright.engine.milp import algebra, concrete, formulation, search
from sizewright.engine.milp.network import Network
from sizewright.engine.milp.problem import Problem
from sizewright.engine.milp.solver import Solver
from sizewright.engine.rating.evaluate import values_at

_SAG = sw.opaque(lambda length, depth: length**1.5 / np.tanh(depth / 30), slopes=[1, -1])


def bracket():
    """Has a check or term for each linear form: products, roots, extremes, roundings and a function."""
    m = sw.Model("bracket")
    width, depth = m.choose("width", [10, 14, 20, 28]), m.choose("depth", [15, 20, 25, 32, 40])
    arm, pin = m.choose("arm", [80, 100, 120]), m.choose("pin", [6, 8, 10, 14, 20])
    steel = m.choose("steel", {"mild": {"limit": 110, "price": 1}, "alloy": {"limit": 260, "price": 2.2}})
    bending = 6 * 2500 * arm / (width * depth**2)
    m.require("stress", np.sqrt(bending**2 + 3 * (2500 / (width * depth)) ** 2), at_most=steel.limit)
    m.require("pin pressure", 2500 * arm / (depth * pin * width), at_most=steel.limit / 3)
    m.require("ligament", 90 * arm / (depth - pin) / width, at_most=steel.limit)
    m.require("room", np.minimum(depth - pin, width) + arm / 10, at_least=19)
    # This check reads the pin alone, once the modulus is seen to be the same for both steels.
    m.require("pin stiffness", pin**2 * (steel.limit * 0 + 210), at_least=15_000)
    m.require("sag", _SAG(arm + 2 * pin, depth) / 10, at_most=190)
    washer = sw.round_up(np.sqrt(arm * depth / width / pin), [2, 3, 4, 5, 6, 8, 10])
    collar = np.where(pin > width, 40 * depth, 0) + np.abs(width - pin) * depth
    volume = width * depth * arm + washer * np.maximum(depth - pin, 0) * 50 + collar
    m.objective("volume", volume)
    m.objective("price", volume * steel.price / arm + 9000 / (pin + width))
    return m


def solved(pyomo):
    assert Solver().solve(pyomo, 60) == (True, True)
    return sw.from_pyomo(pyomo)


@pytest.mark.parametrize("seed", [*range(20), 50, 75])
def test_random_fronts_equal_enumeration(seed):
    assert_matches_enumeration(*random_model(seed), engine="milp")


@pytest.mark.parametrize("seed", range(25, 40))
def test_ceilings_lose_nothing(seed, monkeypatch):
    """With room for only tiny programs, every point is found under guessed ceilings."""
    monkeypatch.setattr(search, "_PROGRAM_ROWS", 6)
    monkeypatch.setattr(search, "_OPEN_ROWS", 4)
    assert_matches_enumeration(*random_model(seed), engine="milp")


def test_filtering_keeps_every_design_under_the_ceiling():
    m = bracket()
    grid = np.indices([len(c.table) for c in m.choices.values()]).reshape(len(m.choices), -1)
    values = values_at(m, grid)
    ceiling = 1.5 * enumerated_front(m, ["volume"])[0, 0]
    good = np.all([values[c.excess] <= 0 for c in m.binding_checks], axis=0) & (
        values[m["volume"]] <= ceiling
    )
    assert good.sum() > 5
    network = Network(Problem(m, ["volume"]), lambda: None).filtered({"volume": ceiling}, 30)
    for table in network.tables:
        held = set(zip(*table.positions.values(), strict=True))
        assert set(zip(*grid[list(table.choices)][:, good], strict=True)) <= held


@pytest.mark.parametrize("small, large", [(5, 25), (20, 100)])
def test_linear_forms_are_exact(small, large, monkeypatch):
    """With tables too small to hold anything, the model still has just the feasible designs' front."""
    for module in (algebra, formulation):
        monkeypatch.setattr(module, "SMALL", small)
        monkeypatch.setattr(module, "LARGE", large)
    monkeypatch.setattr(concrete, "_FILTER_ROWS", 1)
    m = bracket()
    for objective in ("volume", "price"):
        pyomo = sw.to_pyomo(m, objective)
        assert len(pyomo.amount)
        grid = np.indices([len(c.table) for c in m.choices.values()]).reshape(len(m.choices), -1)
        values = values_at(m, grid)
        good = np.all([values[c.excess] <= 0 for c in m.binding_checks], axis=0)
        for expected in np.sort(values[m[objective]][good])[:3]:
            design = solved(pyomo)
            assert design.feasible
            assert (design[objective], pyo.value(pyomo.objective)) == approx((expected, expected), rel=1e-6)
            pyomo.link.add(sum(pyomo.pick[pair] for pair in design.choices.items()) <= len(m.choices) - 1)


@pytest.mark.parametrize(
    "name, objectives",
    [("turnbuckle", "mass,cost"), ("jack-screw-driven", "cost"), ("jack-nut-driven", "mass")],
)
def test_whole_machines_equal_the_exact_search(name, objectives):
    """benchmarks/milp.py compares the whole fronts of all five screw machines and couplings."""
    exact, milp = (sw.pareto(name, objectives, engine=engine) for engine in ("exact", "milp"))
    assert (milp.status, milp.engine) == ("optimal", "milp")
    points = [[d.point(["mass", "cost"]) for d in result.designs] for result in (milp, exact)]
    assert np.array(points[0]) == approx(np.array(points[1]), rel=1e-9)


def test_geared_machine_is_refused_with_the_choices_to_narrow(run):
    ran = run("optimize", "helical-reducer", "--engine", "milp")
    assert ran.code == 2 and "Narrow these choices" in ran.err and "output_bearing" in ran.err


def test_own_constraint_and_parts():
    study = sw.load("turnbuckle", limits={"mass": "4.5 kg"})
    pyomo = sw.to_pyomo(study, "cost")
    assert {name for name, _ in pyomo.check} >= {"weld stress", "limit on mass"}
    first = solved(pyomo)
    others = [
        name for name in study.model.choices["pin_steel"].table.designations if name != first["pin_steel"]
    ]
    pyomo.out_of_stock = pyo.Constraint(expr=pyomo.pick["pin_steel", first["pin_steel"]] == 0)
    design = solved(pyomo.clone())
    assert design["cost"] == approx(
        sw.optimize(study.model.narrowed({"pin_steel": others}), "cost").best["cost"]
    )
    for part in first.parts:
        assert pyo.value(pyomo.part["mass", part.name]) == approx(part.mass)


def test_an_unsolved_model_has_no_design():
    with pytest.raises(sw.InputError, match="Solve it first"):
        sw.from_pyomo(sw.to_pyomo(bracket()))


@pytest.mark.parametrize("file", ["model.lp", "model.mps"])
@pytest.mark.parametrize("cap", ["4 kg", "0.1 kg"])
def test_exported_file_solves_to_the_optimum(run, file, cap):
    assert run("export", "turnbuckle", "--set", f"limits.mass={cap}", "--out", file).code == 0
    highs = highspy.Highs()
    for option, value in {"output_flag": False, "mip_rel_gap": 0.0, "threads": 2}.items():
        highs.setOptionValue(option, value)
    highs.readModel(file)
    highs.run()
    if best := sw.optimize(sw.load("turnbuckle", limits={"mass": cap})).best:
        assert highs.getInfo().objective_function_value == approx(best["mass"])
    else:
        assert highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible


def test_stopping_claims_no_proof():
    def interrupt(share, words):
        raise KeyboardInterrupt

    assert sw.optimize(bracket(), engine="milp", time_limit=0).status == "none_found"
    assert sw.optimize(bracket(), engine="milp", progress=interrupt).interrupted
