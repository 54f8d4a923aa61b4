"""Studies, searches, results, catalogues and sheets."""

from math import isclose, pi

import sizewright as sw
from sizewright import catalogs
from sizewright.dashboards.drawing import section_svg, side_by_side_svg
from sizewright.dashboards.sheet import sheet_fragment, sheet_html
from sizewright.dashboards.solid_view import solid_figure
from sizewright.engine.assembly import assembly_faults

study = sw.load("turnbuckle", load="30 kN", choices={"weld": "butt"})
assert isinstance(study, sw.Study) and isinstance(study.model, sw.Model)
assert (study.machine, study.duty["load"], study.choices) == ("turnbuckle", "30 kN", {"weld": "butt"})
assert study.title and study.method and study.design
assert not (study.limits or study.catalogs or study.given or study.printed)
assert study.updated({"limits.mass": "9 kg"}).limits == {"mass": "9 kg"}

front = sw.pareto(study, ["mass", "cost"], time_limit=60, progress=lambda share, words: None)
assert isinstance(front, sw.Result) and front.status == "optimal" == sw.Status.OPTIMAL
assert {"optimal", "infeasible", "best_found", "none_found"} <= set(sw.Status)
assert front.best is front.designs[0] and front.knee in (None, *front.designs) and front.gap == 0
assert isclose(front.bounds["mass"], front.best["mass"])
assert list(front.to_frame()["mass"]) == sorted(design["mass"] for design in front.designs)
assert front.to_dict()["designs"][0] == front.best.to_dict()

result = sw.optimize(study, "mass")
best = result.best
assert isinstance(best, sw.Design) and best.feasible and best.choices["weld"] == "butt"
assert len(best.governing(3)) == 3 and best.failures == best.waived == [] and isinstance(best.advice, list)
assert all(c.name and c.kind and c.passes and c.utilisation <= 1 + 1e-9 for c in best.checks)
assert isclose(sum(part.mass for part in best.parts), best.objectives["mass"])
assert best[best.quantities[0].name] == best.quantities[0].value
study.with_design(best).save("best.toml")
assert sw.check("best.toml").objectives == best.objectives

assert "<math" in sheet_html(best, study, result) and "<script" not in sheet_fragment(best, study)
assert "Optimum" in side_by_side_svg([study.hand_design, best], ["Hand design", "Optimum"])
assert "<svg" in section_svg(best, 2) and solid_figure(best)["data"] and assembly_faults(best) == []

# 20 kN at 400 MPa needs 50 mm², so 8 mm; punching then needs a plate of 6.6 mm.
hanger = sw.load(model="hanger.py")
for engine in ("exact", "milp"):
    lightest = sw.optimize(hanger, "mass", engine=engine).best
    assert lightest.choices == {"steel": "41Cr4", "diameter": 8, "thickness": 8}
assert isclose(lightest["stress"], 20_000 / (16 * pi))
for sampler in ("tpe", "nsga2", "random"):
    tried = sw.pareto(hanger, ["mass", "cost"], engine="optuna", trials=12, seed=1, sampler=sampler)
    assert tried.status == "best_found"
assert sw.optimize(hanger, engine="optuna", trials=40, guided=False, storage="own.log").best.feasible

bearings = catalogs.load("bearings")
assert isinstance(bearings, sw.Table) and bearings.record("32206")["bore"] == 30
assert bearings.take(bearings["bore"] <= 40)["bore"].max() == 40
tables = {"bearings": {"replace": "catalogues/bearings.xlsx", "stock": "shelf.csv"}}
tables |= {
    "modules": {"stock": [2, 2.5]},
    "prices": {"extend": "catalogues/prices.xlsx", "stock": {"C45": 19}},
}
shop = sw.load("helical-reducer", catalogs=tables).model
assert len(sw.catalog(shop, "bearings")) == 3 and len(sw.catalog(shop, "modules")) == 2
assert sw.check(sw.load("hanger.toml", model="hanger.py", catalogs=tables))["cost"] > (
    sw.check(sw.load("hanger.toml", model="hanger.py"))["cost"] + 10
)

for mistake, kind in [
    (lambda: sw.load("turnbuckle", load="30 mm").model, sw.InputError),
    (lambda: bool(sw.Model("bare").choose("d", [1, 2]) > 1), sw.ModelError),
]:
    try:
        mistake()
    except kind:
        continue
    raise AssertionError(f"no {kind.__name__}")
