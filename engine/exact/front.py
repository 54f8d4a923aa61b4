"""The best designs so far, and the region of objective space in which a better one could still lie."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..result import TIE
from .goals import Goal, Role
from .states import Floats, Rows


def undominated(points: Floats, groups: Rows, rounds: float = np.inf) -> Rows:
    """The columns that no other of their group dominates or equals, or after `rounds` a few more."""
    if not len(groups):
        return groups
    finite = np.where(np.isfinite(points), points, 0)
    size = np.abs(finite).mean(axis=1, keepdims=True)
    scores = (finite / np.where(size > 0, size, 1)).sum(axis=0)
    # Each round keeps a column of least score from every group, and drops those that it covers.
    left, kept, count = np.arange(len(groups)), list[Rows](), groups.max() + 1
    while len(left) and len(kept) < rounds:
        own, least, leaders = groups[left], np.full(count, np.inf), np.empty(count, dtype=np.intp)
        np.minimum.at(least, own, scores[left])
        lowest = left[scores[left] == least[own]][::-1]
        leaders[groups[lowest]] = lowest
        leader = leaders[own]
        kept.append(left[leader == left])
        left = left[(points.take(left, axis=1) < points.take(leader, axis=1)).any(axis=0)]
    return np.sort(np.concatenate([*kept, left]))


def _cut(corners: Floats, point: Floats) -> Floats:
    """The corners of what is left of a region once all that `point` dominates is taken away."""
    above = (point < corners).all(axis=1)
    found = [corners[~above]]
    for axis in range(len(point)):
        moved = corners[above]
        moved[:, axis] = point[axis]
        moved = moved[undominated(-moved.T, np.zeros(len(moved), dtype=np.intp))] if len(moved) > 1 else moved
        level = found[0][found[0][:, axis] == point[axis]]
        found.append(moved[~(moved[:, None] <= level).all(axis=2).any(axis=1)])
    return np.vstack(found)


@dataclass(frozen=True)
class Front:
    """Points (a row for each design) with the option taken at each level.

    A design is worth finding only if it lies strictly below one of `corners` in every goal.
    """

    goals: Sequence[Goal]
    points: Floats
    options: Rows
    open_corners: Floats

    @classmethod
    def empty(cls, goals: Sequence[Goal], levels: int) -> Front:
        """The front before any design is known."""
        caps = [goal.cap for goal in goals if goal.role is Role.MINIMISED]
        return cls(goals, np.empty((0, len(goals))), np.empty((0, levels), dtype=np.intp), np.array([caps]))

    @property
    def minimised(self) -> int:
        """How many of the goals, counted from the first, are minimised."""
        return int(self.open_corners.shape[1])

    @property
    def _breaks_ties(self) -> bool:
        return any(goal.role is Role.TIE_BREAK for goal in self.goals)

    def corners(self, ties: bool = True) -> Floats:
        """The corners in all goals. With `ties`, a known point counts again if its tie-break improves."""
        caps = np.array([goal.cap for goal in self.goals])
        count = self.minimised
        corners = np.tile(caps, (len(self.open_corners), 1))
        corners[:, :count] = self.open_corners
        if not (ties and self._breaks_ties):
            return corners
        again = np.tile(caps, (len(self.points), 1))
        margin = TIE * np.abs(self.points)
        again[:, :count] = np.nextafter(self.points + margin / 2, np.inf)[:, :count]
        again[:, count] = (self.points - margin)[:, count]
        return np.vstack([corners, np.minimum(again, caps)])

    def with_designs(self, points: Floats, options: Rows) -> Front:
        """The front once these designs are known too."""
        count, known, picks, corners = self.minimised, self.points, self.options, self.open_corners
        for point, pick in zip(points, options, strict=True):
            margin = TIE * np.abs(point)
            beaten = (point[:count] <= (known + TIE * np.abs(known))[:, :count]).all(axis=1)
            covered = (known <= point + margin)[:, :count].all(axis=1)
            if self._breaks_ties:
                covered &= ~(beaten & (point[count] + margin[count] < known[:, count]))
            if not covered.any():
                known, picks = np.vstack([known[~beaten], point]), np.vstack([picks[~beaten], pick])
                corners = _cut(corners, (point - margin)[:count])
        return self if known is self.points else Front(self.goals, known, picks, corners)

    def bettered_by(self, share: float) -> Front:
        """The front that would stand if every design were better by `share` in every goal."""
        start = Front.empty(self.goals, self.options.shape[1])
        return start.with_designs(self.points - share * np.abs(self.points), self.options)
