"""The nearest miss: the design whose worst check is exceeded least."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from ..engine.checks import Check
from ..engine.compute import Values
from ..engine.design import Design
from ..engine.evaluate import rate_positions
from ..engine.expr import Value, ancestors, as_expr
from ..engine.model import Model
from ..engine.result import Status
from ..engine.simplify import Simplifier
from .conflicts import Conflict, geometry_rules, ungrouped
from .probing import Budget, is_study_limit, rerated

PRECISION = 0.01
_MOST_UTILISATION = 1e6
_LEAST_STEPS, _MOST_STEPS = 3, 60


@dataclass(frozen=True)
class NearestMiss:
    """`design` exceeds no limit by a factor of more than `utilisation`.

    It was sought among the designs that pass the checks named in `kept`, which are the rules of
    fit. If `proved`, none of those comes more than 1 % nearer. `utilisation` is infinite where no
    design was found whose every miss has a size: a value is undefined, or a limit is zero.
    """

    design: Design
    utilisation: float
    proved: bool
    kept: tuple[str, ...] = ()


def _eased(check: Check, utilisation: float) -> Check:
    """The check with its limit moved so far that this utilisation just passes."""
    limit: Value = check.limit
    share = utilisation - 1 if check.at_most else 1 / utilisation - 1
    return replace(check, limit=as_expr(limit + share * np.abs(limit)), changed=True)


def _overrun(check: Check) -> Any:
    """The least utilisation at which `_eased` passes: 1 for a pass, and infinite or NaN if there is none."""
    demand, limit, excess = (check.demand, check.limit, check.excess)
    share: Value = np.abs(np.subtract(demand, limit)) / np.abs(limit)  # type: ignore[call-overload]
    needed = 1 + share if check.at_most else 1 / np.maximum(1 - share, 0)
    return np.where(np.less_equal(excess, 0), 1.0, needed)  # type: ignore[call-overload]


def _reads_the_duty(checks: Sequence[Check]) -> set[str]:
    reads: dict[int, bool] = {}
    for node in ancestors(check.excess for check in checks):
        own = node.op == "input" and node.data.section == "duty"
        reads[node.serial] = own or any(reads[arg.serial] for arg in node.args)
    return {check.name for check in checks if reads[check.excess.serial]}


class _Landscape:
    """How far designs miss, where the checks named in `kept` may not be missed at all."""

    def __init__(self, model: Model, kept: set[str]) -> None:
        self.model, self.kept = model, kept
        checks = model.binding_checks
        self._tables = [choice.table for choice in model.choices.values()]
        self._column = cache(lambda column: column.values(self._tables[column.choice]))
        self._overruns = Simplifier().all(as_expr(_overrun(check)) for check in checks)
        self._is_kept = np.array([check.name in kept for check in checks])

    def _rated(self, positions: Any) -> tuple[Any, Any]:
        """The worst overrun, and the sum of the overruns' logarithms, for each column of `positions`."""
        values = Values(lambda column: self._column(column)[positions[column.choice]])
        values.compute(self._overruns)
        each = np.array([np.broadcast_to(values[node], positions.shape[1]) for node in self._overruns])
        each[~(each < _MOST_UTILISATION) | (self._is_kept[:, None] & (each > 1))] = _MOST_UTILISATION
        return each.max(axis=0), np.log(each).sum(axis=0)

    def _positions(self, design: Design) -> list[int | None]:
        choices = self.model.choices.items()
        return [choice.table.find(design.records[name]["designation"]) for name, choice in choices]

    def nearest(self, designs: Sequence[Design], budget: Budget, steps: int = 0) -> tuple[Design, float]:
        """The best of `designs`, improved by up to `steps` changes of one choice each."""
        sizes = [len(table) for table in self._tables]
        starts = [
            [size // 2 if row is None else row for row, size in zip(self._positions(d), sizes, strict=True)]
            for d in designs
        ]
        tried = np.array([*starts, [size // 2 for size in sizes]], dtype=np.intp).T
        which = np.repeat(np.arange(len(sizes)), sizes)
        options = np.concatenate([np.arange(size) for size in sizes or [0]])
        for step in range(steps + 1):
            worst, total = self._rated(tried)
            best = int(np.lexsort((total.round(9), np.log(worst).round(9)))[0])
            here = tried[:, best]
            if (step and best == 0) or step == steps or (step >= _LEAST_STEPS and not budget.left):
                break
            tried = np.tile(here[:, None], 1 + len(which))
            tried[which, 1 + np.arange(len(which))] = options
        return rate_positions(self.model, [here.tolist()])[0], float(worst[best])

    def eased(self, utilisation: float) -> list[Check]:
        """The checks that a design passes if it misses by no more than this."""
        checks = self.model.binding_checks
        return [check if check.name in self.kept else _eased(check, utilisation) for check in checks]


def nearest_miss(model: Model, conflict: Conflict, starts: Sequence[Design], budget: Budget) -> NearestMiss:
    """The nearest miss of an infeasible model, by bisection on a factor that eases every limit alike.

    A design whose parts do not fit is no near miss, so only the conflict, the checks that read the duty,
    the strength checks and the study's limits are eased, unless that admits no design.
    """
    checks = model.binding_checks
    loaded, rules = _reads_the_duty(checks), {rule.name for rule in geometry_rules(model)}
    fits = {c.name for c in checks if not (c.name in loaded or c.strength or is_study_limit(c))}
    if conflict.irreducible:
        fits, rules = fits - set(conflict.checks), rules - set(conflict.checks)
    tiers = [kept for kept in (fits | rules, rules) if 0 < len(kept) < len(checks)]
    for kept in [*tiers, set()]:
        landscape = _Landscape(model, kept)
        searched = model if rules <= kept else ungrouped(model)
        design, above = landscape.nearest(starts, budget.part(0.3), _MOST_STEPS)
        below, proved = 1.0, True
        if above >= _MOST_UTILISATION:
            result = budget.probe().any_design(searched, landscape.eased(_MOST_UTILISATION / 2))
            if not result.designs:
                proved = result.status is Status.INFEASIBLE
                continue
            design, above = landscape.nearest(result.designs, budget.part(0.3), _MOST_STEPS)
        while above > below * (1 + PRECISION) and budget.left:
            trial = math.sqrt(above * below)
            result = budget.probe().any_design(searched, landscape.eased(trial))
            if result.designs:
                design, above = landscape.nearest(result.designs, budget.part(0.2), _MOST_STEPS)
                above = min(above, trial)
            else:
                below, proved = trial, proved and result.status is Status.INFEASIBLE
        break
    found = above < _MOST_UTILISATION
    if found and model.objective_names:
        design = _best_as_near(design, searched, budget)
    design = rerated(model, [design])[0]
    worst = max((check.utilisation for check in design.failures), default=1.0)
    kept_names = tuple(name for name in model.checks if name in kept) if found else ()
    return NearestMiss(
        design,
        worst if found else math.inf,
        proved and (not found or above <= below * (1 + PRECISION)),
        kept_names,
    )


def _best_as_near(design: Design, model: Model, budget: Budget) -> Design:
    """The best design in the first objective that misses no check by more than `design` does."""
    eased: Mapping[str, Check] = {
        check.name: _eased(model.checks[check.name], design.value(_overrun(model.checks[check.name])))
        for check in design.failures
    }
    twin = model.copy()
    twin.checks |= eased
    return budget.search(twin, model.objective_names[:1]).best or design
