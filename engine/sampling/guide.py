"""What the builder does for the sampler: its first designs, and the nearest sound design to a proposal."""

from __future__ import annotations

from collections.abc import Callable, Container, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from ..result import TIE
from ..units.quantities import factor
from .builder import Aims, Builder, Built, Floats, Positions, score
from .rating import Outcome, Picks, Rater

# The beam widens through these until it gets through.
_FIRST_WIDTHS = (60, 150, 400, 1200)
# The leanest partial designs may all fail late, so some searches are careless, and the last is blind.
_FIRST_HEATS = (0.01, 0.05, 0.2, 100)
_SECOND_HEATS, _SECOND_WIDTH = (0, 0.02), 500
_HEATS = (0, 0.005, 0.02, 0.05)
_ROUNDS, _AIMS, _WIDTH = 6, 4, 80
_REPAIR_WIDTH = 10
# Some repairs keep close to the proposal (at 1, a changed choice weighs as 10 % of the objectives) and
# some stray towards better objectives.
_REPAIR_PULLS = (0.03, 0.1, 0.3, 1.0)
# Where a slow check decides, leaner is not better, and only the sampler knows where to look.
_SLOW_PULL, _SLOW_WIDTH = 1000.0, 60


class Guide:
    """Finds designs that pass every quick check. It never calls a slow function."""

    def __init__(self, rater: Rater, random: np.random.Generator, tick: Callable[[], None]) -> None:
        self._builder = Builder(rater.model, rater.quick_checks, rater.quick_objectives, tick)
        self._rater, self._random, self._slow = rater, random, rater.slow
        self._sizes = np.array(rater.sizes)
        self._count = len(rater.objectives)
        self._positions: Positions = np.empty((0, len(self._sizes)), np.intp)
        self._totals: Floats = np.empty((0, self._count))

    def _weights(self, count: int) -> Floats:
        """Each objective alone first, then random blends."""
        blends = self._random.dirichlet(np.ones(self._count), count)
        return np.vstack([np.eye(self._count), blends])[:count]

    def _note(self, built: Built) -> None:
        self._positions, first = np.unique(
            np.vstack([self._positions, built.positions]), axis=0, return_index=True
        )
        self._totals = np.vstack([self._totals, built.totals])[first]

    def _from_nothing(self, heats: Sequence[float], width: int) -> None:
        none = np.full((len(heats), len(self._sizes)), -1)
        weights = np.full((len(heats), self._count), 1 / self._count)
        aims = Aims(weights, none, np.zeros(len(heats)), none, np.array(heats))
        self._note(self._builder.build(aims, width, self._random))

    def begin(self) -> list[Picks]:
        """Build from nothing, and return the best design, if any gets through."""
        for width in _FIRST_WIDTHS:
            if not len(self._positions):
                self._from_nothing(_FIRST_HEATS, width)
        return self._best(1) if len(self._positions) else []

    def first_designs(self, count: int) -> list[Picks]:
        """Rebuild around the best designs a few times, and return `count` to start the sampler with."""
        if not len(self._positions):
            return []
        self._from_nothing(_SECOND_HEATS, _SECOND_WIDTH)
        for _ in range(_ROUNDS):
            weights = self._weights(_AIMS)
            best = self._positions[[score(self._totals, each).argmin() for each in weights]]
            pull = self._random.permutation(np.geomspace(0.01, 0.5, _AIMS))
            aims = Aims(weights, best, pull, best, self._random.choice(_HEATS, _AIMS))
            self._note(self._builder.build(aims, _WIDTH, self._random))
        if not self._slow:
            return self._best(count)
        # A slow check is unknown here and is likeliest to fail the leanest designs, so take all sorts.
        ranked = np.argsort(score(self._totals, np.ones(self._count)))
        ranks = (np.linspace(0, 1, count) ** 2 * (len(ranked) - 1)).astype(np.intp)
        return list(dict.fromkeys(tuple(row) for row in self._positions[ranked[ranks]].tolist()))

    def _best(self, count: int) -> list[Picks]:
        rows: dict[int, None] = {}
        for weights in self._weights(count):
            ranked = np.argsort(score(self._totals, weights), kind="stable").tolist()
            rows |= dict.fromkeys([row for row in ranked if row not in rows][:1])
        return [tuple(self._positions[row].tolist()) for row in rows]

    def repaired(
        self, proposals: Sequence[Picks], done: Mapping[Picks, Outcome], tried: Container[Picks]
    ) -> list[Picks]:
        """For each proposal the nearest untried design found to pass, or else the proposal itself."""
        targets = np.array(proposals)
        anchors = np.full_like(targets, -1)
        slow_checks = self._rater.slow_checks.keys()
        # The nearest design known to pass the quick checks keeps a repair alive.
        if sound := [picks for picks, outcome in done.items() if outcome.violations.keys() <= slow_checks]:
            known = np.array(sound)
            anchors = known[(np.abs(targets[:, None] - known) / self._sizes).sum(axis=2).argmin(axis=1)]
        weights = self._random.dirichlet(np.ones(self._count), len(targets))
        pull = self._random.choice([_SLOW_PULL] if self._slow else _REPAIR_PULLS, len(targets))
        width = _SLOW_WIDTH if self._slow else _REPAIR_WIDTH
        aims = Aims(weights, targets, pull, anchors, np.zeros(len(targets)))
        built = self._builder.build(aims, width, self._random)
        scores = score(built.totals, weights[built.aims]) + pull[built.aims] * built.distances
        found: dict[int, Picks] = {}
        for row in np.lexsort((scores, built.distances > 0, self._beaten(built.totals, done))):
            picks = tuple(built.positions[row].tolist())
            if picks not in tried and picks not in found.values():
                found.setdefault(int(built.aims[row]), picks)
        return [found.get(number, proposal) for number, proposal in enumerate(proposals)]

    def _beaten(self, totals: Floats, done: Mapping[Picks, Outcome]) -> NDArray[np.bool_]:
        """Designs that a feasible trial already matches. A slow call on one of them could gain nothing."""
        if not self._slow or self._rater.slow_objective:
            return np.zeros(len(totals), dtype=bool)
        points = np.array([each.values for each in done.values() if not each.violations]).reshape(
            -1, self._count
        )
        points = points * [factor(node.data.unit) for node in self._rater.objectives]
        return np.asarray((points <= (totals + TIE * np.abs(totals))[:, None]).all(axis=2).any(axis=1))
