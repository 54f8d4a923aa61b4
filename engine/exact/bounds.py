"""Lower bounds in several directions, and the test of whether a partial design can still improve the front.

The least mass and the least cost of a partial design's completions are seldom reached together.
Bounds on weighted sums of the two cut off much of the rectangle between them. For an objective
that is a maximum, the sums are also bounded over the completions that stay under a ceiling.
"""

from __future__ import annotations

from itertools import combinations
from typing import Any

import numpy as np

from .front import Front
from .goals import Role
from .states import Floats, Rows

_RATIOS_OF_TWO = (1,)
_RATIOS_OF_MORE = (1, 4, 1 / 4)
_CEILINGS = 8
_COMPACT_BELOW = 0.75
# Within these sizes, comparing every pair is quicker than a binary search.
_FEW_LIMITS, _MANY_BOUNDS = 100, 2_000


class Directions:
    """The weighted sums that are bounded, scaled to the front so far or else to `sizes`.

    Arrays of bounds have a row for each direction: first the sums, then each peak goal by itself.
    """

    def __init__(self, front: Front, sizes: Floats | None = None) -> None:
        goals = front.goals
        self.peaks = [index for index, goal in enumerate(goals) if goal.peak]
        axes = np.eye(len(goals))
        sums = [axes[index] for index in range(len(goals)) if index not in self.peaks]
        mixes: list[Any] = []
        if sizes is not None:
            ratios = _RATIOS_OF_TWO if len(sums) == 2 else _RATIOS_OF_MORE
            mixes += [sum(sums)] if len(sums) > 2 else []
            mixes += [one + ratio * other for ratio in ratios for one, other in combinations(sums, 2)]
        rows = [(weights, np.inf) for weights in [*sums, *mixes]]
        if self.peaks and sizes is not None:
            levels = np.unique(front.corners()[:, self.peaks[0]])
            levels = levels[np.isfinite(levels)]
            picked = np.unique(np.linspace(len(levels) - 1, 0, min(len(levels), _CEILINGS)).astype(int))
            rows += [(weights, ceiling) for ceiling in levels[picked] for weights in [*sums, *mixes[:1]]]
        self.sums = len(rows)
        self.ceilings = np.array([ceiling for _, ceiling in rows] + [np.inf] * len(self.peaks))
        shares = np.array([weights / weights.sum() for weights, _ in rows] + [axes[i] for i in self.peaks])
        self.weights = shares / self._scales(front, sizes)
        # The search steers by the directions that lean on the minimised goals.
        self.aims = shares[:, [goal.role is Role.MINIMISED for goal in goals]].sum(axis=1) > 0.9
        self.axes = [int(np.flatnonzero(shares[:, index] == 1)[0]) for index in range(len(goals))]

    @staticmethod
    def _scales(front: Front, sizes: Floats | None) -> Any:
        if sizes is None:
            return 1.0
        if len(front.points):
            sizes = np.maximum(np.ptp(front.points, axis=0), 0.05 * np.abs(front.points).max(axis=0))
        return np.where(np.isfinite(sizes) & (sizes != 0), np.abs(sizes), 1.0)

    def _weighted(self, totals: Floats) -> Floats:
        if np.isfinite(totals).all():
            return np.einsum("dg,gn->dn", self.weights, totals)  # type: ignore[no-any-return]
        found = np.zeros((len(self.weights), totals.shape[1]))
        for weights, total in zip(self.weights.T, totals, strict=True):
            found[weights > 0] += weights[weights > 0, None] * total
        return found

    def project(self, totals: Floats) -> Floats:
        """Totals of the goals (a row for each) as bounds in the directions."""
        found = self._weighted(totals)
        for row in np.flatnonzero(np.isfinite(self.ceilings)):
            found[row, totals[self.peaks[0]] >= self.ceilings[row]] = np.inf
        return found

    def nothing(self) -> Floats:
        """The bounds of a path with no steps."""
        return np.where(np.arange(len(self.weights)) < self.sums, 0.0, -np.inf)[:, None]

    def chain(self, first: Floats, second: Floats) -> Floats:
        """The bounds of one path followed by another. Impossible (+∞) outweighs unbounded (−∞)."""
        found = np.fmin(first + second, np.inf)
        found[self.sums :] = np.maximum(first[self.sums :], second[self.sums :])
        return found

    def least(self, bounds: Floats) -> Floats:
        """The least value of each goal that these bounds allow."""
        own_weights = self.weights[self.axes, np.arange(len(self.axes))]
        return np.asarray(bounds[self.axes].min(axis=1, initial=np.inf) / own_weights)

    def promise(self, bounds: Floats) -> Floats:
        """A rank for each column: low where it comes near the best of all in some direction."""
        behind = np.nan_to_num(bounds - bounds.min(axis=1, keepdims=True), nan=0, posinf=1e6)
        behind[np.isposinf(bounds)] = 1e6
        return np.asarray(behind[self.aims].min(axis=0) + 0.01 * behind[self.axes].mean(axis=0))


def _count_above(limits: Floats, bounds: Floats) -> Any:
    """How many of the sorted limits exceed each bound. None exceeds NaN, which comes of +∞ and −∞."""
    if len(limits) <= _FEW_LIMITS and len(bounds) >= _MANY_BOUNDS:
        return np.add.reduce((bounds < limits[:, None]).view(np.uint8), axis=0, dtype=np.uint8)
    return len(limits) - limits.searchsorted(bounds, side="right")


class Sieve:
    """Tells which partial designs could still end below one of the corners.

    For each direction the corners are sorted, so one count gives, as a bit set, those that a
    bound leaves within reach. A design is hopeful if some corner is within reach in every direction.
    """

    def __init__(self, directions: Directions, corners: Floats) -> None:
        self.directions = directions
        count = len(corners)
        bits = np.zeros((count, -(-count // 64)), dtype=np.uint64)
        bits[np.arange(count), np.arange(count) // 64] = np.uint64(1) << (np.arange(count) % 64).astype(
            np.uint64
        )
        self._tests = []
        for row, limits in enumerate(directions._weighted(corners.T)):
            ceiling = directions.ceilings[row]
            applies = corners[:, directions.peaks[0]] <= ceiling if ceiling < np.inf else limits < np.inf
            if applies.any():
                order = np.flatnonzero(applies)[np.argsort(limits[applies])]
                always = np.bitwise_or.reduce(bits[~applies], axis=0, keepdims=True)
                within_reach = np.bitwise_or.accumulate(np.vstack([always, bits[order[::-1]]]))
                self._tests.append((row, limits[order], within_reach))

    def hopeful(self, before: Floats, at: Rows, after: Floats, to: Rows, tests: int | None = None) -> Rows:
        """The positions i for which the path `before[:, at[i]]`, then `after[:, to[i]]`, is hopeful.

        `tests` limits the directions that are tried, which can only let more through.
        """
        left = np.arange(len(at))
        reachable: Any = None
        for row, limits, within_reach in self._tests[:tests]:
            first, second = before[row].take(at), after[row].take(to)
            bound = first + second if row < self.directions.sums else np.maximum(first, second)
            found = within_reach.take(_count_above(limits, bound), axis=0)
            reachable = found if reachable is None else np.bitwise_and(found, reachable, out=found)
            alive = reachable[:, 0] if reachable.shape[1] == 1 else reachable.any(axis=1)
            if np.count_nonzero(alive) <= _COMPACT_BELOW * len(left) or row == self._tests[:tests][-1][0]:
                alive = np.flatnonzero(alive)
                left, at, to, reachable = left[alive], at[alive], to[alive], reachable.take(alive, axis=0)
                if not len(left):
                    break
        return left

    def hopeful_alone(self, bounds: Floats) -> Rows:
        """The hopeful columns of bounds on whole designs."""
        count = bounds.shape[1]
        return self.hopeful(
            bounds, np.arange(count), self.directions.nothing(), np.zeros(count, dtype=np.intp)
        )
