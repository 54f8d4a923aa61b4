"""The cause of an infeasibility, found once for a result and for its explanation alike."""

from __future__ import annotations

import time

from ..modelling.model import Model
from ..rating.design import Design
from ..result import Result, Status
from .budget import Budget, choices_read, is_study_limit
from .conflicts import Conflict, Conflicts, checks_of
from .ends import End, deciding_ends, end_in

WORK = 3800.0
"""The ration of a cause, in the units of the search's `Tally`."""
_WORK_ON_ENDS_OF_A_LIMIT = 600.0
# By up to this factor, a limit is missed so narrowly that any end of its optimum may decide.
_NARROW_MISS = 1.2


class Cause:
    """Why a model that is proved infeasible has no design. Nothing is searched until `find` is called.

    `limits` holds, for each limit that the study sets, the search for the design that comes nearest to it.
    `ends` are the ends of ranges that may decide; unless `ends_settled`, others may too.
    """

    def __init__(self, model: Model, ration: float = WORK) -> None:
        self.model, self.ration = model, ration
        self.limits: dict[str, Result] = {}
        self.conflict = Conflict(tuple(check.name for check in model.binding_checks), irreducible=False)
        self.witnesses: list[Design] = []
        self.ends: list[End] = []
        self.ends_settled = False
        self.interrupted = False
        self.work: float | None = None
        self.seconds = 0.0

    @property
    def finished(self) -> bool:
        """Whether more work would find nothing better."""
        proved = all(result.status in (Status.OPTIMAL, Status.INFEASIBLE) for result in self.limits.values())
        return proved and self.conflict.irreducible and self.ends_settled

    @property
    def at_range_end(self) -> list[str]:
        """The choices of `ends`."""
        self.find(Budget.of(None, None))
        return [end.choice for end in self.ends]

    def find(self, budget: Budget) -> None:
        """Search, unless that is done. `budget` is charged either way, so that the same is left."""
        if self.work is not None:
            budget.spend(self.work)
            if self.interrupted:
                budget.interrupt()
            return
        before, started = budget.spent, time.perf_counter()
        with budget.until_interrupted():
            self._search(budget.rationed(self.ration))
        self.work, self.interrupted = budget.spent - before, budget.interrupted
        self.seconds = time.perf_counter() - started

    def _search(self, budget: Budget) -> None:
        model = self.model
        budget.follow(model)
        limits = [check for check in model.binding_checks if is_study_limit(check) or check.changed]
        nearest = budget.part(0.42, "the study's limits", (0, 0.3))
        for done, check in enumerate(limits):
            self.limits[check.name] = nearest.part(1 / (len(limits) - done)).nearest_to_passing(model, check)
        designs = [result.best for result in self.limits.values() if result.best]
        conflicts = Conflicts(model, budget.part(0.85, "the checks that conflict", (0.3, 0.8)), designs)
        self.conflict, self.witnesses = conflicts.find(), conflicts.witnesses
        self._find_ends(designs, budget.part(1, "the ends of ranges", (0.8, 1)))

    def _find_ends(self, nearest: list[Design], budget: Budget) -> None:
        model = self.model
        checks = checks_of(model, self.conflict)
        names = [name for name, choice in model.choices.items() if choices_read(checks) >> choice.index & 1]
        if nearest:
            # A limit falls short of an optimum, so the ends that may decide are those of that optimum.
            names = [n for n in names if n in model.narrowings or any(n in d.range_ends for d in nearest)]
            budget = budget.rationed(_WORK_ON_ENDS_OF_A_LIMIT)
        found, self.ends_settled = deciding_ends(model, checks, names, budget)
        ends = {end.choice: end for end in found}
        for design in [] if self.ends_settled else nearest:
            if all(check.utilisation <= _NARROW_MISS for check in design.failures):
                ends = {name: end_in(design, name) for name in design.range_ends} | ends
        self.ends = [ends[name] for name in model.choices if name in ends]
