"""Exported files in the free solvers, and Ctrl-C inside HiGHS."""

import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import highspy
import numpy as np
import pyomo.environ as pyo
import pytest
from pytest import approx

import sizewright as sw
from sizewright.engine.milp import solver

AWKWARD = """
def build(m):
    names = ["1e5 Żółć", "free", "long " * 60 + "a", "long " * 60 + "b"]
    steel = m.choose("steel: grade", {name: {"limit": 100 * k} for k, name in enumerate(names, 1)})
    size, shift = m.choose("size", [1, 2.5, 4]), m.choose("shift", [-0.5, 0, 0.5])
    m.require("stress ≤ limit " * 30, 900 / (size + shift), at_most=steel.limit)
    m.objective("area", 7 + size + shift / 10 + steel.limit / 1000)
"""


def output_of(program, *arguments):
    if not shutil.which(program):
        (pytest.fail if os.environ.get("SIZEWRIGHT_SOLVERS") else pytest.skip)(f"{program} is not installed")
    return subprocess.run([program, *arguments], capture_output=True, text=True, timeout=120).stdout


def glpk(file):
    said = output_of("glpsol", "--lp" if file.endswith(".lp") else "--freemps", file, "-o", "glpk.txt")
    assert "INTEGER OPTIMAL" in said, said
    return float(re.search(r"Objective:.* = (\S+) \(MIN", Path("glpk.txt").read_text())[1])


def cbc(file):
    said = output_of("cbc", file, "solve", "solution", "cbc.txt")
    assert "Optimal solution found" in said and "###" not in said, said
    assert "pick(" in Path("cbc.txt").read_text()
    return float(re.search(r"Objective value: *(\S+)", said)[1])


def highs(file):
    core = highspy.Highs()
    core.setOptionValue("output_flag", False)
    core.setOptionValue("mip_rel_gap", 0.0)
    assert core.readModel(file) != highspy.HighsStatus.kError
    core.run()
    return core.getInfo().objective_function_value


@pytest.mark.parametrize("solve", [glpk, cbc, highs])
@pytest.mark.parametrize("file", ["t.lp", "t.mps"])
def test_free_solvers_read_an_export_and_find_the_optimum(run, solve, file):
    assert run("export", "turnbuckle", "--set", "limits.mass=3.3 kg", "--out", file).code == 0
    assert solve(file) == approx(sw.optimize("turnbuckle").best["mass"], rel=1e-6)
    # 900/2.5 needs the limit 400, and 900/3 the limit 300 for 0.05 more.
    Path("awkward.py").write_text(AWKWARD, "utf-8")
    assert run("export", "--model", "awkward.py", "--out", file).code == 0
    assert solve(file) == approx(7 + 2.5 + 0.05 + 0.3)


@pytest.fixture
def ctrl_c_in_highs(monkeypatch):
    """Sends the signal when HiGHS first has a solution."""
    sent, load = [], solver.Highs.set_instance

    def press(event):
        if not sent:
            sent.append(True)
            signal.raise_signal(signal.SIGINT)

    def set_instance(self, model):
        load(self, model)
        self._solver_model.cbMipImprovingSolution.subscribe(press)

    monkeypatch.setattr(solver.Highs, "set_instance", set_instance)
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    assert signal.signal(signal.SIGINT, usual) is signal.default_int_handler and sent


def test_ctrl_c_inside_highs_gives_the_best_so_far(ctrl_c_in_highs, capfd):
    result = sw.pareto("turnbuckle", "mass,cost", engine="milp")
    assert result.interrupted and result.status == "best_found" and result.best.feasible
    assert capfd.readouterr().out == ""


def test_ctrl_c_cuts_a_long_proof_short_and_keeps_its_solution(ctrl_c_in_highs, caplog):
    """A market split (Cornuéjols and Dawande, 1999): any choice is a solution, and the proof takes hours."""
    weights = np.random.default_rng(0).integers(100, size=(6, 50)).tolist()
    model = pyo.ConcreteModel()
    model.x, model.short = pyo.Var(range(50), domain=pyo.Binary), pyo.Var(range(6), bounds=(0, None))

    def split(m, row):
        return sum(w * m.x[k] for k, w in enumerate(weights[row])) + m.short[row] == sum(weights[row]) // 2

    model.split = pyo.Constraint(range(6), rule=split)
    model.total = pyo.Objective(expr=sum(model.short.values()))
    stopped = solver.Solver()
    assert stopped.solve(model, 60) == (True, False) and stopped.interrupted
    assert stopped._highs._solver_model.getModelStatus() == highspy.HighsModelStatus.kInterrupt
    assert all(pyo.value(row.body) == approx(row.ub) for row in model.split.values())
    assert not [record for record in caplog.records if record.levelname == "WARNING"]


def test_ctrl_c_inside_highs_stops_a_family(ctrl_c_in_highs):
    found = sw.family("turnbuckle", "size", vary={"load": "10, 20, 40 kN"}, quantities=[9, 9, 9], charge=50)
    assert found.interrupted and found.status != "optimal"
