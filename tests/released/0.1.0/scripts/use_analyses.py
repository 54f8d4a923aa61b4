"""Audits, explanations, sweeps, families, robustness and Pyomo."""

from math import isclose, pi

import pandas as pd
import pyomo.environ as pyo

import sizewright as sw

study = sw.load("hanger.toml", model="hanger.py")

audit = sw.audit(study)
assert isinstance(audit, sw.Audit) and audit.standing == "dominated" and not audit.unproved
assert audit.dominated_by["mass"] < audit.design["mass"]
assert audit.design.failures == audit.with_readings.failures == [] and audit.improvements
assert audit.saving("mass") > audit.saving("mass", own_materials=True) > 0
assert list(audit.to_frame()["verdict"]) == ["slip"] and audit.to_dict()["standing"] == "dominated"
thin = sw.audit(study.model, {"steel": "C45", "diameter": 10, "thickness": 8})
assert thin.standing == "infeasible" and len(thin.repair.changed) == 1

tight = study.updated({"choices.diameter": [6, 8], "choices.steel": "C45"})
why = sw.explain(tight, time_limit=60, progress=lambda share, words: None)
assert isinstance(why, sw.Explanation) and list(why.conflict.checks) == ["tension"] and not why.unfinished
assert why.nearest_miss.design.failures and why.to_dict()["remedies"] and len(why.to_frame())
assert why.remedies[0].text and sw.optimize(tight.updated(why.remedies[0].settings)).best.feasible

by = sw.best_by(study, "steel", "cost", progress=lambda share, words: None)
assert isinstance(by, sw.BestBy) and len(by.to_frame()) == len(by.to_dict()["options"]) == 3

table = sw.sweep(study, {"load": "10..30 kN step 10"}, storage="sizes.sweep.jsonl", jobs=1, time_limit=60)
assert list(table["diameter"]) == [8, 8, 10] and table.attrs["units"]["load"] == "kN"
assert {"status", "mass", "governing_check", "message"} <= set(table)
table = sw.sweep(study, duties="class.csv", objective="cost", jobs=1)
assert list(table["status"]) == ["optimal", "optimal", "infeasible"] and table["student"][0] == "Ada"
for duties in ([{"load": "30 kN"}], pd.DataFrame({"load [kN]": [30]})):
    assert list(sw.sweep(study, duties=duties, jobs=1)["diameter"]) == [10]

found = sw.family(study, "diameter", vary={"load": "5, 20 kN"}, quantities=[200, 100], charge=1e6)
assert isinstance(found, sw.Family) and found.status == "optimal" and len(found.best.parts) == 1
assert len(found.to_frame()) == 2 and found.best.designs[0].feasible
assert {"status", "cost", "total", "bound", "parts"} <= set(found.variety_frame())
assert len(sw.family([study, study.updated({"load": "5 kN"})], "materials", quantities=[9, 9], most=1).best.parts) == 1

design = sw.optimize(study, "mass").best
margins = sw.duty_margins(study, design).to_frame()
assert isclose(margins["rise"][0], 400 * 16 * pi / 20_000 - 1, rel_tol=1e-3)
chances = sw.failure_chances(study, design, scatter={"load": 0.2}).to_frame()
assert 0.3 < chances["chance"].max() < 0.7 and chances["error"].max() < 0.01
assert {"move", "regret"} <= set(sw.price_moves(study, 0.3).to_frame())
report = sw.robustness(study, minimize="cost")
assert isinstance(report, sw.Robustness) and len(report.to_frame())
assert all(len(part.to_frame()) for part in (report.margins, report.chances, report.prices))

model = sw.to_pyomo(study, "mass")
model.no_alloy = pyo.Constraint(expr=model.pick["steel", "41Cr4"] == 0)
pyo.SolverFactory("appsi_highs").solve(model, options={"mip_rel_gap": 0})
design = sw.from_pyomo(model)
assert design.feasible and (design["steel"], design["diameter"]) == ("C45", 12)
assert isclose(pyo.value(model.objective), design["mass"], rel_tol=1e-6)
assert isclose(pyo.value(model.total["cost"]), design["cost"], rel_tol=1e-6)
assert isclose(pyo.value(model.part["mass", "rod"]), design.parts[0].mass, rel_tol=1e-6)
assert "steel" in model.one_option and "tension" in {name for name, _ in model.check}
assert all(hasattr(model, name) for name in ("combination", "case", "amount", "link"))
