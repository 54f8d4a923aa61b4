"""Rating trials: the quick checks first, and a slow function only for a design that passes them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from ..modelling.checks import Check
from ..modelling.compute import Values
from ..modelling.expr import Expr, ancestors, as_expr
from ..modelling.model import Model
from ..rating.evaluate import values_at
from ..units.quantities import factor

Picks: TypeAlias = tuple[int, ...]
"""A design, as the position of each choice's option."""

UNDEFINED = "objective undefined"


@dataclass(frozen=True)
class Outcome:
    """A tried design: its objectives in their own units, and by what share it misses each check that fails.

    `calls` holds `[number, arguments, result]` for each call of a slow function; None is undefined.
    """

    values: list[float]
    violations: dict[str, float]
    calls: list[Any]


class Rater:
    """Splits a model into what is quick and what reads a scalar `opaque` function, which is slow."""

    def __init__(self, model: Model, objectives: Sequence[str]) -> None:
        self.model = model
        self.sizes = [len(choice.table) for choice in model.choices.values()]
        self.objectives = [model.objective_named(name) for name in objectives]
        checks = model.binding_checks
        self.nodes = ancestors([*(check.excess for check in checks), *self.objectives])
        self._calls = [node for node in self.nodes if node.op == "opaque" and node.data.scalar]
        slow = {node.serial for node in self._calls}
        for node in self.nodes:
            if any(arg.serial in slow for arg in node.args):
                slow.add(node.serial)
        self.slow = bool(slow)
        self.slow_checks = {check.name: check for check in checks if check.excess.serial in slow}
        self._quick = [check for check in checks if check.name not in self.slow_checks]
        self.quick_checks = [check.excess for check in self._quick]
        self.quick_objectives = [as_expr(0) if node.serial in slow else node for node in self.objectives]
        self.slow_objective = any(node.serial in slow for node in self.objectives)

    def screen(self, designs: Sequence[Picks]) -> list[Outcome]:
        """Designs by the quick checks and objectives alone, in one sweep."""
        values = values_at(self.model, list(np.array(designs, dtype=np.intp).T))
        values.compute([*self.quick_checks, *self.quick_objectives])
        missed = _violations(values, self._quick, len(designs))
        points = self._points(values, self.quick_objectives, len(designs))
        return [_outcome(point, violations, []) for point, violations in zip(points, missed, strict=True)]

    def finish(self, picks: Picks, screened: Outcome) -> Outcome:
        """The whole rating of a screened design."""
        if not self.slow:
            return screened
        if screened.violations:
            point = [math.inf] * len(self.objectives) if self.slow_objective else screened.values
            return Outcome(point, screened.violations, [])
        values = values_at(self.model, [np.array([position]) for position in picks])
        [violations] = _violations(values, list(self.slow_checks.values()), 1)
        [point] = self._points(values, self.objectives, 1)
        calls = []
        for number, node in enumerate(self._calls):
            *args, result = (float(np.ravel(values[each])[0]) for each in (*node.args, node))
            if all(map(math.isfinite, args)) and not math.isinf(result):
                calls.append([number, args, None if math.isnan(result) else result])
        return _outcome(point, violations, calls)

    def remember(self, outcome: Outcome) -> None:
        """Take over the slow results of a stored trial, so that nothing computes them again."""
        for number, args, result in outcome.calls:
            self._calls[number].data._known[tuple(args)] = math.nan if result is None else result

    def _points(self, values: Values, nodes: Sequence[Expr], count: int) -> list[list[float]]:
        columns = [
            np.broadcast_to(values[node], count) / factor(named.data.unit)
            for node, named in zip(nodes, self.objectives, strict=True)
        ]
        return list(np.column_stack(columns).tolist())


def _outcome(point: list[float], violations: dict[str, float], calls: list[Any]) -> Outcome:
    if all(map(math.isfinite, point)):
        return Outcome(point, violations, calls)
    return Outcome([math.inf] * len(point), violations | {UNDEFINED: 1.0}, calls)


def _violations(values: Values, checks: Sequence[Check], count: int) -> list[dict[str, float]]:
    """Each failure as a share of the larger side, so that any checks can be added. Undefined is 1."""
    found: list[dict[str, float]] = [{} for _ in range(count)]
    for check in checks:
        excess = values[check.excess]
        if not np.all(excess <= 0):
            with np.errstate(all="ignore"):
                share = excess / np.maximum(np.abs(values[check.demand]), np.abs(values[check.limit]))
            share = np.broadcast_to(np.where(share > 0, np.minimum(share, 1), 1), count)
            for row in np.flatnonzero(np.broadcast_to(~(excess <= 0), count)):
                found[row][check.name] = float(share[row])
    return found
