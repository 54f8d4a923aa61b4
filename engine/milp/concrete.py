"""The program as a Pyomo model: building it, writing it, and reading a design back."""

from __future__ import annotations

import re
import tempfile
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.core.expr.numeric_expr import LinearExpression

from ..errors import InputError
from ..modelling.model import Model
from ..rating.design import Design
from ..rating.evaluate import rate_positions
from ..units.quantities import factor
from .formulation import Formulation
from .network import Network
from .problem import Problem
from .program import Linear

_FILTER_ROWS, _LIMITED_ROWS, _TABLED_ROWS = 20_000, 100_000, 20_000
# CBC takes names of up to 100 characters, with what Pyomo adds to them, and crashes on long ones in MPS.
_LONGEST_NAME = 75


def concrete_model(formulation: Formulation, objective: str) -> Any:
    """The Pyomo model. Totals and parts are in their objectives' own units."""
    model, program = formulation.problem.model, formulation.program
    pyomo = pyo.ConcreteModel(name=model.name)
    options = {
        name: [choice.label(choice.table.record(row)) for row in range(len(choice.table))]
        for name, choice in model.choices.items()
    }
    pairs = [(name, label) for name, labels in options.items() for label in labels]
    pyomo.options = pyo.Set(initialize=pairs, dimen=2)
    pyomo.pick = pyo.Var(pyomo.options, domain=pyo.Binary)
    counts = Counter(program.kinds)
    pyomo.combination = pyo.Var(range(counts["combination"]))
    pyomo.case = pyo.Var(range(counts["case"]), domain=pyo.Binary)
    pyomo.amount = pyo.Var(range(counts["value"]))
    held = {"pick": pyomo.pick, "combination": pyomo.combination, "case": pyomo.case, "value": pyomo.amount}
    queues = {kind: iter(variables.values()) for kind, variables in held.items()}
    columns = [next(queues[kind]) for kind in program.kinds]
    for column, (least, most) in zip(columns, program.bounds, strict=True):
        column.bounds = (least if least > -np.inf else None, most if most < np.inf else None)

    def expression(linear: Linear) -> Any:
        tidy = linear.tidy()
        # A row without variables would not be a row, so it names one and gives it no weight.
        variables = [columns[k] for k in tidy.columns.tolist()] or columns[:1]
        weights = tidy.weights.tolist() or [0.0] * len(variables)
        return LinearExpression(constant=float(tidy.constant), linear_coefs=weights, linear_vars=variables)

    picks = dict(zip(options, formulation.variables.picks, strict=True))
    pyomo.one_option = pyo.Constraint(list(picks), rule=lambda _, n: expression(Linear.of(picks[n])) == 1)
    pyomo.link = pyo.ConstraintList()
    for row in program.equalities:
        pyomo.link.add(expression(row) == 0)
    for row in program.inequalities:
        pyomo.link.add(expression(row) <= 0)
    rows = {(name, k): row for name, held in program.checks.items() for k, row in enumerate(held, 1)}
    pyomo.check_rows = pyo.Set(initialize=list(rows), dimen=2)
    pyomo.check = pyo.Constraint(pyomo.check_rows, rule=lambda _, name, k: expression(rows[name, k]) <= 0)

    def shown(name: str, linear: Linear) -> Any:
        return expression(linear * (1 / factor(model.objective_named(name).data.unit)))

    parts = {(n, p): share for n, shares in formulation.parts.items() for p, share in shares.items() if p}
    pyomo.parts = pyo.Set(initialize=list(parts), dimen=2)
    pyomo.part = pyo.Expression(pyomo.parts, rule=lambda _, name, part: shown(name, parts[name, part]))
    pyomo.total = pyo.Expression(list(formulation.totals), rule=lambda _, n: shown(n, formulation.totals[n]))
    pyomo.objective = pyo.Objective(expr=pyomo.total[objective])
    pyomo._sizewright = _Source(model)
    return pyomo


class _Source:
    """Holds the model that a Pyomo model came from. A clone shares it, since it never changes."""

    def __init__(self, model: Model) -> None:
        self.model = model

    def __deepcopy__(self, memo: Any) -> _Source:
        return self


def complete_model(model: Model, objective: str, tick: Callable[[], None] = lambda: None) -> Any:
    """A Pyomo model of every feasible design. No ceiling filters it but the study's own limits."""
    beside = [name for name in ("mass", "cost") if model.parts]
    with np.errstate(all="ignore"):
        problem = Problem(model, list(dict.fromkeys([objective, *beside])))
    problem.refuse_if_hopeless()
    network = Network(problem, tick).filtered({}, _LIMITED_ROWS if problem.caps else _FILTER_ROWS)
    tabled = not network.uncovered and network.rows <= _TABLED_ROWS
    return concrete_model(Formulation(network, tabled), objective)


def design_of(pyomo: Any) -> Design:
    """The design that a solved model picks, rated again by the evaluator."""
    source = getattr(pyomo, "_sizewright", None)
    if not isinstance(source, _Source):
        raise InputError("This is not a model of Sizewright's. Pass the one that to_pyomo returned.")
    shares = np.array([variable.value or 0.0 for variable in pyomo.pick.values()])
    ends = np.cumsum([len(choice.table) for choice in source.model.choices.values()])
    by_choice = np.split(shares, ends)[:-1]
    if not all(share.max() > 0.99 for share in by_choice):
        raise InputError("The Pyomo model holds no design. Solve it first, with its binaries kept whole.")
    return rate_positions(source.model, [[int(share.argmax()) for share in by_choice]])[0]


def file_text(pyomo: Any, suffix: str) -> str:
    """The model as an LP or an MPS file, with the names of its choices, options and checks."""
    taken: Counter[str] = Counter()

    def label(component: Any) -> str:
        index = component.index() if hasattr(component, "index") else None
        words = () if index is None else index if isinstance(index, tuple) else (index,)
        inside = ",".join(re.sub(r"[^A-Za-z0-9.]+", "_", re.sub("^-", "minus ", str(word))) for word in words)
        name = component.parent_component().local_name + (f"({inside[:_LONGEST_NAME]})" if words else "")
        taken[name] += 1
        return name if taken[name] == 1 else f"{name}_{taken[name]}"

    title, pyomo.name = pyomo.name, re.sub(r"[^A-Za-z0-9.-]+", "_", pyomo.name)
    try:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / f"model{suffix}"
            # GLPK rejects the section OBJSENSE, and every reader minimises without it.
            options = {"skip_objective_sense": True} if suffix == ".mps" else {}
            pyomo.write(str(path), io_options={"labeler": label, **options})
            return path.read_text()
    finally:
        pyomo.name = title
