"""The exact search from start to end: plan it, run its proof, and report, whenever it is stopped."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ..modelling.compute import constant_value
from ..modelling.model import Model
from ..modelling.simplify import Simplifier
from ..rating.design import Design
from ..rating.evaluate import rate_positions
from ..result import Progress, Result, Status, front_of
from ..units.quantities import factor, shown
from ..watch import Stop, Watch
from .bounds import Sieve
from .front import Front
from .goals import goals_and_checks
from .plan import NoOptions, Planner
from .proof import Proof
from .stage import Stage
from .states import Floats
from .tally import Tally


class Search:
    """One run of the search. `tally`, `stages` and `rounds` tell afterwards where its work went."""

    def __init__(
        self, model: Model, objectives: Sequence[str], time_limit: float | None, progress: Progress | None
    ) -> None:
        self.model, self.objectives = model, tuple(objectives)
        self.stages: list[Stage] = []
        self.rounds: list[str] = []
        self.proof: Proof | None = None
        self._tested: set[int] = set()
        self._watch, self._first, self._share = Watch(time_limit, progress), False, 0.0
        self.tally, self._most_work, self._graph = Tally(), math.inf, Simplifier()

    def _tick(self) -> None:
        found = len(self.proof.front.points) if self.proof else 0
        if (self._first and found) or self.tally.work > self._most_work:
            raise Stop
        self._watch.tick(
            lambda: (self._share, f"round {len(self.rounds) + 1}, {found} best so far; Ctrl-C stops")
        )

    def run(self, first: bool = False, most_work: float = math.inf) -> Result:
        """Search until the proof ends, time or work is up, the user interrupts, or a `first` design is in."""
        self._first, self._most_work = first, most_work
        with np.errstate(all="ignore"):
            proved = self._watch.finishes(self._prove)
            designs = self._designs()
            gap, bounds = self._proved_so_far(designs, proved)
        message = "" if designs else _fixed_failure(self.model)
        found = self.model, self.objectives, Status.of(bool(designs), proved), designs
        return Result(*found, self._watch.seconds, "exact", gap, bounds, message, self._watch.interrupted)

    def culprits(self) -> list[str]:
        """After a proof that no design passes: the checks that it used, which conflict by themselves."""
        checks, used = self.model.binding_checks, self.tally.culprits
        excesses = self._graph.all(check.excess for check in checks)
        # A check that became a goal prunes through the bounds, where nothing is noted.
        return [
            check.name
            for check, excess in zip(checks, excesses, strict=True)
            if excess.serial in used or (self.stages and (check.implies or excess.serial not in self._tested))
        ]

    def _prove(self) -> None:
        goals, checks = goals_and_checks(self.model, self.objectives, self._graph)
        self._tested = {check.serial for check in checks}
        if failing := [check for check in checks if not check.reads and not check.data <= 0]:
            self.tally.culprits.add(failing[0].serial)
            return
        planner = Planner(self.model, self._graph, self._tick, self.tally)
        try:
            self.stages = planner.plan([c for c in checks if c.reads], goals)
        except NoOptions:
            return
        proof = self.proof = Proof(self.stages, Front.empty(goals, len(self.stages)), self._tick)
        while proof.tasks:
            proof.step()
            if proof.tasks:
                self._note_round(proof)

    def _note_round(self, proof: Proof) -> None:
        task, least, best = proof.tasks[-1], _least(proof), proof.front.points.min(axis=0, initial=np.inf)
        # How near the bound has come to the best design is the one measure of progress that there is.
        self._share = max(self._share, float(np.clip(np.nan_to_num(least[0] / best[0]), 0, 0.99)) ** 2)
        self.rounds.append(
            f"{len(task.block)} open at level {task.block.level}, {task.diagram.edges} edges, bound "
            f"{least.round(2)} of {best.round(2)}, {self._watch.seconds:.2f} s"
        )

    def _designs(self) -> list[Design]:
        if self.proof is None:
            return []
        paths = self.proof.front.options
        positions = np.vstack([stage.positions[:, paths[:, k]] for k, stage in enumerate(self.stages)])
        designs = rate_positions(self.model, positions.T.tolist())
        if not all(design.feasible for design in designs):
            raise RuntimeError("The search and the evaluator disagree. Is a function of the model random?")
        return front_of(designs, self.objectives)

    def _proved_so_far(
        self, designs: Sequence[Design], proved: bool
    ) -> tuple[float | None, dict[str, float]]:
        """How much better an unseen design could be, and the least value that each objective can have."""
        bounds = {name: min((d.objective(name) for d in designs), default=np.inf) for name in self.objectives}
        if proved:
            return (0.0, bounds) if designs else (None, {})
        if self.proof is None:
            return None, {}
        for name, least in zip(self.objectives, _least(self.proof), strict=False):
            bounds[name] = min(
                bounds[name], float(least) / factor(self.model.objective_named(name).data.unit)
            )
        return _gap(self.proof) if designs else None, bounds


def _least(proof: Proof) -> Floats:
    """The least value of each goal among the designs that are still open."""
    each = [task.diagram.directions.least(task.block.bounds(task.diagram)) for task in proof.tasks]
    return np.asarray(np.min([np.full(len(proof.front.goals), np.inf), *each], axis=0))


def _gap(proof: Proof) -> float | None:
    """The least share, to a tenth, by which the front would have to improve to close every open design."""
    unseen = [(task.diagram.directions, task.block.bounds(task.diagram)) for task in proof.tasks]

    def closes(share: float) -> bool:
        corners = proof.front.bettered_by(share).corners(ties=False)
        return not any(len(Sieve(directions, corners).hopeful_alone(bounds)) for directions, bounds in unseen)

    low, high = 0.0, 1.0
    if not closes(high):
        return None
    while high - low > max(0.1 * high, 1e-3):
        middle = (low + high) / 2
        low, high = (low, middle) if closes(middle) else (middle, high)
    return high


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
    model: Model,
    objectives: Sequence[str],
    time_limit: float | None = None,
    progress: Progress | None = None,
    first: bool = False,
) -> Result:
    """The proved front of `model`, or the best found when stopped.

    With `first` it stops at the first feasible design, which is the quick way to ask if there is one.
    """
    return Search(model, objectives, time_limit, progress).run(first)
