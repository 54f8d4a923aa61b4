"""The exact search from start to end: refine the diagram, descend under it, and repeat until proved.

Work is rationed by counts and never by the clock, so the same input gives the same output.
"""

from __future__ import annotations

import time
from collections.abc import Sequence

import numpy as np

from ..compute import constant_value
from ..design import Design
from ..evaluate import rate_positions
from ..model import Model
from ..result import Progress, Result, Status, front_of
from ..simplify import Simplifier
from ..units import factor, shown
from .bounds import Directions, Sieve
from .descent import Descent
from .diagram import Diagram
from .front import Front
from .goals import goals_and_checks
from .plan import Planner
from .stage import Stage

FIRST_BUDGET = 2_000
_GROWTH = 3
_QUOTA_PER_EDGE = 4


class _OutOfTime(Exception):
    pass


class Search:
    """One run of the search, which can be stopped at any moment and still report."""

    def __init__(
        self, model: Model, objectives: Sequence[str], time_limit: float | None, progress: Progress | None
    ):
        self.model, self.objectives = model, tuple(objectives)
        self.stages: list[Stage] = []
        self.rounds: list[str] = []
        self._started = time.perf_counter()
        self._deadline = self._started + (np.inf if time_limit is None else time_limit)
        self._progress, self._reported, self._share = progress, self._started, 0.0
        self._descent: Descent | None = None
        self._diagram: Diagram | None = None

    def _tick(self) -> None:
        now = time.perf_counter()
        if now >= self._deadline:
            raise _OutOfTime
        if self._progress and now - self._reported > 0.1:
            self._reported = now
            found = len(self._descent.front.points) if self._descent else 0
            self._share = max(self._share, self._descent.done if self._descent else 0.0)
            self._progress(self._share, f"round {len(self.rounds) + 1}, {found} best so far")

    def run(self) -> Result:
        """Search until the front is proved, the time is up, or the user interrupts."""
        proved = interrupted = False
        try:
            with np.errstate(all="ignore"):
                self._prove()
            proved = True
        except _OutOfTime:
            pass
        except KeyboardInterrupt:
            interrupted = True
        designs = self._designs()
        with np.errstate(all="ignore"):
            gap, bounds = self._proof(designs, proved)
        message = "" if designs else _fixed_failure(self.model)
        status, seconds = Status.of(bool(designs), proved), time.perf_counter() - self._started
        return Result(
            self.model, self.objectives, status, designs, seconds, "exact", gap, bounds, message, interrupted
        )

    def _prove(self) -> None:
        graph = Simplifier()
        goals, checks = goals_and_checks(self.model, self.objectives, graph)
        if any(not check.reads and not check.data <= 0 for check in checks):
            return
        self.stages = Planner(self.model, graph, self._tick).plan([c for c in checks if c.reads], goals)
        descent = self._descent = Descent(self.stages, Front.empty(goals, len(self.stages)), self._tick)
        diagram = Diagram.unrefined(self.stages, Directions(descent.front))
        budget = FIRST_BUDGET
        while not diagram.exhausted:
            sieve = Sieve(diagram.directions, descent.front.corners())
            diagram = self._aimed(diagram.refined(self.stages, sieve, budget, self._tick), descent.front)
            edges = diagram.edges
            if diagram.exhausted or descent.run(
                diagram, _QUOTA_PER_EDGE * budget * len(self.stages), 2 * budget
            ):
                return
            diagram = self._aimed(diagram, descent.front)
            found, seconds = len(descent.front.points), time.perf_counter() - self._started
            self.rounds.append(
                f"{edges} edges, {found} designs, bound {diagram.directions.least(diagram.along[0]).round(2)} of {descent.front.points.min(axis=0, initial=np.inf).round(2)}, {seconds:.2f} s"
            )
            budget *= _GROWTH

    def _aimed(self, diagram: Diagram, front: Front) -> Diagram:
        """The diagram with its directions fitted to the front, and pruned against it."""
        directions = Directions(front, diagram.directions.least(diagram.along[0]))
        self._diagram = Diagram(diagram.layers, directions).pruned(Sieve(directions, front.corners()))
        return self._diagram

    def _designs(self) -> list[Design]:
        if self._descent is None:
            return []
        paths = self._descent.front.options
        positions = np.vstack([stage.positions[:, paths[:, k]] for k, stage in enumerate(self.stages)])
        designs = rate_positions(self.model, positions.T.tolist())
        if not all(design.feasible for design in designs):
            raise RuntimeError("The search and the evaluator disagree. Is a function of the model random?")
        return front_of(designs, self.objectives)

    def _proof(self, designs: Sequence[Design], proved: bool) -> tuple[float | None, dict[str, float]]:
        """How much better an unseen design could be, and the least value that each objective can have."""
        bounds = {name: min((d.objective(name) for d in designs), default=np.inf) for name in self.objectives}
        if proved:
            return (0.0, bounds) if designs else (None, {})
        if self._diagram is None or self._descent is None:
            return None, {}
        directions, unseen, front = self._diagram.directions, self._diagram.along[0], self._descent.front
        for name, least in zip(self.objectives, directions.least(unseen), strict=False):
            bounds[name] = min(
                bounds[name], float(least) / factor(self.model.objective_named(name).data.unit)
            )

        def covers(share: float) -> bool:
            return not len(
                Sieve(directions, front.bettered_by(share).corners(ties=False)).hopeful_alone(unseen)
            )

        low, high = 0.0, 1.0
        if not designs or not covers(high):
            return None, bounds
        while high - low > max(0.1 * high, 1e-3):
            middle = (low + high) / 2
            low, high = (low, middle) if covers(middle) else (middle, high)
        return high, bounds


def _fixed_failure(model: Model) -> str:
    """Why no design can pass, if a check fails whatever is chosen."""
    for check in model.binding_checks:
        if not check.excess.reads and not constant_value(check.excess) <= 0:
            demand, limit = (
                constant_value(side) / factor(check.unit) for side in (check.demand, check.limit)
            )
            return (
                f"The check '{check.name}' reads no choice and fails: {shown(demand, check.unit)} against "
                f"{'at most' if check.at_most else 'at least'} {shown(limit, check.unit)}. "
                "Change the inputs that it reads, or make it depend on a choice."
            )
    return ""


def search(
    model: Model, objectives: Sequence[str], time_limit: float | None = None, progress: Progress | None = None
) -> Result:
    """The proved front of `model`, or the best found when stopped."""
    return Search(model, objectives, time_limit, progress).run()
