"""The nearest miss: the design whose worst check is exceeded least."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...engine.diagnosis.budget import Budget, rerated
from ...engine.diagnosis.conflicts import Conflict, geometry_rules, rules_of_fit
from ...engine.diagnosis.landscape import MOST_UTILISATION, Landscape, overrun
from ...engine.modelling.checks import Check
from ...engine.modelling.expr import Value, as_expr
from ...engine.modelling.model import Model
from ...engine.rating.design import Design
from ...engine.result import Status

PRECISION = 0.01
_MOST_STEPS = 60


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


class _Descent:
    """Designs that miss by less and less, where the checks named in `kept` may not be missed at all."""

    def __init__(self, model: Model, kept: set[str], conflict: Conflict) -> None:
        self._model, self._checks = model, model.binding_checks
        self._kept = [check for check in self._checks if check.name in kept]
        self._landscape = Landscape(model)
        self._conflict = {*conflict.checks, *conflict.rules} if conflict.irreducible else set()

    def nearest(self, starts: Sequence[Design], budget: Budget) -> tuple[Design, float]:
        """The best design that a local search finds from these, and its worst overrun."""
        return self._landscape.nearest(self._checks, starts, budget, _MOST_STEPS, self._kept)

    def within(self, utilisation: float, budget: Budget) -> tuple[Status, list[Design]]:
        """Whether a design misses by no more than this. The conflict goes first while it says no."""
        eased = [check if check in self._kept else _eased(check, utilisation) for check in self._checks]
        if few := [check for check in eased if check.name in self._conflict]:
            if budget.probe().any_design(self._model, few).status is Status.INFEASIBLE:
                return Status.INFEASIBLE, []
            self._conflict = set() if utilisation < MOST_UTILISATION / 2 else self._conflict
        result = budget.probe().any_design(self._model, eased)
        return result.status, result.designs


def nearest_miss(model: Model, conflict: Conflict, starts: Sequence[Design], budget: Budget) -> NearestMiss:
    """The nearest miss of an infeasible model, by bisection on a factor that eases every limit alike.

    A design whose parts do not fit is no near miss, so only the conflict, the checks that read the duty,
    the strength checks and the study's limits are eased, unless that admits no design.
    """
    checks = model.binding_checks
    fits, rules = ({check.name for check in each} for each in (rules_of_fit(model), geometry_rules(model)))
    if conflict.irreducible:
        fits, rules = fits - set(conflict.checks), rules - set(conflict.checks)
    tiers = [kept for kept in (fits | rules, rules) if 0 < len(kept) < len(checks)]
    for kept in [*tiers, set()]:
        descent = _Descent(model, kept, conflict)
        design, above = descent.nearest(starts, budget.part(0.3))
        below, proved = 1.0, True
        if above >= MOST_UTILISATION:
            status, designs = descent.within(MOST_UTILISATION / 2, budget)
            if not designs:
                proved = status is Status.INFEASIBLE
                continue
            design, above = descent.nearest(designs, budget.part(0.3))
        bisection, tries = budget.part(0.8), 0
        while above > below * (1 + PRECISION) and bisection.left:
            # The local search often ends on the best design, which one question then proves.
            trial = (
                math.sqrt(above * below) if (tries := tries + 1) % 2 == 0 else above / (1 + 0.99 * PRECISION)
            )
            status, designs = descent.within(trial, bisection)
            if designs:
                design, above = descent.nearest(designs, bisection.part(0.2))
                above = min(above, trial)
            else:
                below, proved = trial, proved and status is Status.INFEASIBLE
        break
    found = above < MOST_UTILISATION
    if found and model.objective_names:
        design = _best_as_near(design, model, budget)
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
    twin = model.copy()
    for check in (model.checks[failure.name] for failure in design.failures):
        demand, limit, excess = np.array(
            [design.value(side) for side in (check.demand, check.limit, check.excess)]
        )
        with np.errstate(all="ignore"):
            twin.checks[check.name] = _eased(check, float(overrun(demand, limit, excess, check.at_most)))
    return budget.search(twin, model.objective_names[:1]).best or design
