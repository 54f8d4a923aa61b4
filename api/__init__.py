"""Sizewright: proved optima and Pareto fronts for machine elements, over catalogue parts.

The names in `__all__` are the public interface. Each is imported on first use, so the command starts fast.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import _moved

if TYPE_CHECKING:
    from sizewright.engine.errors import InputError, ModelError
    from sizewright.engine.modelling.expr import opaque, round_up
    from sizewright.engine.modelling.model import Model
    from sizewright.engine.modelling.table import Table
    from sizewright.engine.rating.design import Design
    from sizewright.engine.result import Result, Status
    from sizewright.engine.solids.parts import Box, Cone, Cylinder
    from sizewright.models.parts import bought, catalog, made, price
    from sizewright.models.registry import machine
    from sizewright.studies.audit.report import Audit, audit
    from sizewright.studies.explain.best_by import BestBy, best_by
    from sizewright.studies.explain.explanation import Explanation, explain
    from sizewright.studies.export import from_pyomo, to_pyomo
    from sizewright.studies.families.result import Family
    from sizewright.studies.families.run import family
    from sizewright.studies.files.reading import load
    from sizewright.studies.robustness.margins import duty_margins
    from sizewright.studies.robustness.prices import price_moves
    from sizewright.studies.robustness.report import Robustness, robustness
    from sizewright.studies.robustness.scatter import failure_chances
    from sizewright.studies.solve import check, optimize, pareto
    from sizewright.studies.study import Study
    from sizewright.studies.sweeps.run import sweep

__version__ = "0.1.0"
_moved.install()

_MODULES = {
    "engine.rating.design": ["Design"],
    "engine.errors": ["InputError", "ModelError"],
    "engine.modelling.expr": ["opaque", "round_up"],
    "engine.modelling.model": ["Model"],
    "engine.result": ["Result", "Status"],
    "engine.solids.parts": ["Box", "Cone", "Cylinder"],
    "engine.modelling.table": ["Table"],
    "models.parts": ["bought", "catalog", "made", "price"],
    "models.registry": ["machine"],
    "studies.audit.report": ["Audit", "audit"],
    "studies.explain.best_by": ["BestBy", "best_by"],
    "studies.explain.explanation": ["Explanation", "explain"],
    "studies.export": ["from_pyomo", "to_pyomo"],
    "studies.families.result": ["Family"],
    "studies.families.run": ["family"],
    "studies.files.reading": ["load"],
    "studies.robustness.margins": ["duty_margins"],
    "studies.robustness.prices": ["price_moves"],
    "studies.robustness.report": ["Robustness", "robustness"],
    "studies.robustness.scatter": ["failure_chances"],
    "studies.solve": ["check", "optimize", "pareto"],
    "studies.study": ["Study"],
    "studies.sweeps.run": ["sweep"],
}

__all__ = [
    "Audit",
    "BestBy",
    "Box",
    "Cone",
    "Cylinder",
    "Design",
    "Explanation",
    "Family",
    "InputError",
    "Model",
    "ModelError",
    "Result",
    "Robustness",
    "Status",
    "Study",
    "Table",
    "audit",
    "best_by",
    "bought",
    "catalog",
    "check",
    "duty_margins",
    "explain",
    "failure_chances",
    "family",
    "from_pyomo",
    "load",
    "machine",
    "made",
    "opaque",
    "optimize",
    "pareto",
    "price",
    "price_moves",
    "robustness",
    "round_up",
    "sweep",
    "to_pyomo",
]


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted(__all__)
