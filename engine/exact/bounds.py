"""Lower bounds in several directions, and the test of whether a partial design can still improve the front.

The least mass and the least cost of a partial design's completions are seldom reached together.
Bounds on weighted sums of the two cut off much of the rectangle between them. For an objective
that is a maximum, the sums are also bounded over the completions that stay under a ceiling.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np

from .goals import Goal, Role
from .states import Floats, Rows

_RATIOS_OF_TWO = (1,)
_RATIOS_OF_MORE = (1, 4, 1 / 4)
_CEILINGS = 4
_COMPACT_BELOW = 0.75
# Within these sizes, comparing every pair is quicker than a binary search.
_FEW_LIMITS, _MANY_BOUNDS = 100, 2_000


class Directions:
    """The weighted sums that are bounded: at first each goal alone, and later fitted to the `corners`.

    Arrays of bounds have a row for each direction: first the sums, then each peak goal by itself.
    `ceilings` has a column for each peak goal. A row bounds the designs that stay under its ceilings.
    """

    def __init__(self, goals: Sequence[Goal], corners: Floats | None = None, scales: Any = 1.0) -> None:
        self.peaks = [index for index, goal in enumerate(goals) if goal.peak]
        axes, free = np.eye(len(goals)), np.full(len(self.peaks), np.inf)
        rows = [(axes[place], free) for place in range(len(goals)) if place not in self.peaks]
        if corners is not None:
            sums = [
                axes[p] for p, goal in enumerate(goals) if not goal.peak and goal.role is not Role.TIE_BREAK
            ]
            ratios = _RATIOS_OF_TWO if len(sums) == 2 else _RATIOS_OF_MORE
            mixes = [sum(sums)] if len(sums) > 2 else []
            mixes += [one + ratio * other for ratio in ratios for one, other in combinations(sums, 2)]
            capped = [*sums, *mixes[:1]] or [weights for weights, _ in rows[:1]]
            rows += [(weights, free) for weights in mixes]
            # A maximum that has a sum for its bound is weighed by that.
            tops = np.where(
                [any(g.under == p for g in goals) for p in self.peaks], np.inf, corners[:, self.peaks]
            )
            rows += [(weights, ceiling) for ceiling in _ceilings(tops) for weights in capped]
        self.sums = len(rows)
        self.ceilings = np.array([tops for _, tops in rows] + [free] * len(self.peaks))
        shares = np.array([weights / weights.sum() for weights, _ in rows] + [axes[i] for i in self.peaks])
        self.weights = shares / scales
        self._terms = [[(goal, row[goal]) for goal in np.flatnonzero(row)] for row in self.weights]
        # The search steers by the directions that lean on the minimised goals.
        self.aims = shares[:, [goal.role in (Role.MINIMISED, Role.BOUND) for goal in goals]].sum(axis=1) > 0.9
        self.axes = [int(np.flatnonzero(shares[:, index] == 1)[0]) for index in range(len(goals))]

    def _weighted(self, totals: Floats) -> Floats:
        found = np.empty((len(self.weights), totals.shape[1]))
        for row, ((goal, weight), *others) in zip(found, self._terms, strict=True):
            np.multiply(totals[goal], weight, out=row)
            for goal, weight in others:
                row += weight * totals[goal]
        return found

    def project(self, totals: Floats) -> Floats:
        """Totals of the goals (a row for each) as bounds in the directions."""
        found = self._weighted(totals)
        for row, peak in np.argwhere(self.ceilings < np.inf):
            np.putmask(found[row], totals[self.peaks[peak]] >= self.ceilings[row, peak], np.inf)
        return found

    def nothing(self) -> Floats:
        """The bounds of a path with no steps."""
        return np.where(np.arange(len(self.weights)) < self.sums, 0.0, -np.inf)[:, None]

    def chain(self, first: Floats, second: Floats) -> Floats:
        """The bounds of one path followed by another. Impossible (+∞) outweighs unbounded (−∞)."""
        found, sums = np.empty(np.broadcast_shapes(first.shape, second.shape)), self.sums
        added = np.add(first[:sums], second[:sums], out=found[:sums])
        if np.isnan(added.min(initial=0)):
            added[np.isnan(added)] = np.inf
        np.maximum(first[sums:], second[sums:], out=found[sums:])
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


def _ceilings(peaks: Floats) -> list[Floats]:
    """A few ceilings, each just above a run of neighbouring corners."""
    distinct = np.unique(peaks[(peaks < np.inf).any(axis=1)], axis=0)
    runs = np.array_split(distinct, min(len(distinct), _CEILINGS)) if len(distinct) else []
    return [run.max(axis=0) for run in runs]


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
        self._any = bool(count)
        bits = np.zeros((count, -(-count // 64)), dtype=np.uint64)
        bits[np.arange(count), np.arange(count) // 64] = np.uint64(1) << (np.arange(count) % 64).astype(
            np.uint64
        )
        self._tests = []
        for row, limits in enumerate(directions._weighted(corners.T)):
            tops = directions.ceilings[row]
            applies = (
                (corners[:, directions.peaks] <= tops).all(axis=1)
                if (tops < np.inf).any()
                else limits < np.inf
            )
            if applies.any():
                order = np.flatnonzero(applies)[np.argsort(limits[applies])]
                always = np.bitwise_or.reduce(bits[~applies], axis=0, keepdims=True)
                within_reach = np.bitwise_or.accumulate(np.vstack([always, bits[order[::-1]]]))
                self._tests.append((row, limits[order], within_reach))

    def hopeful(self, before: Floats, at: Rows, after: Floats, to: Rows, tests: int | None = None) -> Rows:
        """The positions i for which the path `before[:, at[i]]`, then `after[:, to[i]]`, is hopeful.

        `tests` limits the directions that are tried, which can only let more through.
        """
        left = np.arange(len(at) * self._any)
        at, to = at[: len(left)], to[: len(left)]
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
