"""A linear program as plain arrays, before it becomes Pyomo objects."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from .tables import Floats, Rows

# Scaled variables reach this size, which keeps their small values clear of a solver's tolerances.
FULL_SCALE = 100.0


@dataclass(frozen=True)
class Linear:
    """`constant` plus the sum of `weights` times the variables numbered `columns`."""

    columns: Rows = field(default_factory=lambda: np.zeros(0, dtype=np.intp))
    weights: Floats = field(default_factory=lambda: np.zeros(0))
    constant: float = 0.0

    @classmethod
    def of(cls, columns: ArrayLike, weights: ArrayLike = 1.0) -> Linear:
        """A weighted sum of variables."""
        numbers = np.atleast_1d(np.asarray(columns, dtype=np.intp))
        return cls(numbers, np.broadcast_to(np.asarray(weights, dtype=float), numbers.shape))

    @classmethod
    def total(cls, addends: Iterable[Linear]) -> Linear:
        """The sum of many."""
        parts = [cls(), *addends]
        columns, weights = [p.columns for p in parts], [p.weights for p in parts]
        return cls(np.concatenate(columns), np.concatenate(weights), sum(p.constant for p in parts))

    def __add__(self, other: Linear | float) -> Linear:
        return Linear.total([self, other if isinstance(other, Linear) else Linear(constant=float(other))])

    def __sub__(self, other: Linear | float) -> Linear:
        return self + other * -1.0

    def __mul__(self, factor: float) -> Linear:
        return Linear(self.columns, self.weights * factor, float(self.constant * factor))

    def tidy(self) -> Linear:
        """The same with each variable once, and none that counts for nothing."""
        columns, at = np.unique(self.columns, return_inverse=True)
        weights = np.bincount(at, self.weights, len(columns)).astype(float)
        return Linear(columns[weights != 0], weights[weights != 0], self.constant)


@dataclass(frozen=True)
class Bounded:
    """A linear sum with the least and greatest value that it has in a feasible design."""

    linear: Linear
    least: float
    most: float

    def __add__(self, other: Bounded) -> Bounded:
        return Bounded(self.linear + other.linear, self.least + other.least, self.most + other.most)

    def __mul__(self, factor: float) -> Bounded:
        return Bounded(self.linear * factor, *sorted([self.least * factor, self.most * factor]))

    @property
    def size(self) -> float:
        """A scale for rows and variables that hold it."""
        return max(abs(self.least), abs(self.most)) / FULL_SCALE or 1.0


class Program:
    """Variables with their bounds, and rows. A row of a check is listed under the check's name."""

    def __init__(self) -> None:
        self.bounds: list[tuple[float, float]] = []
        self.kinds: list[str] = []
        self.equalities: list[Linear] = []
        self.inequalities: list[Linear] = []
        self.checks: dict[str, list[Linear]] = {}

    def variables(self, kind: str, count: int, least: float = 0.0, most: float = 1.0) -> Rows:
        """New variables of the kind `pick` or `case`, which are binary, or `combination` or `value`."""
        self.bounds += [(float(least), float(most))] * count
        self.kinds += [kind] * count
        return np.arange(len(self.kinds) - count, len(self.kinds))

    def forbid(self, columns: Rows) -> None:
        """Hold variables at zero."""
        for column in columns:
            self.bounds[column] = (0.0, 0.0)

    def equal(self, one: Linear, other: Linear | float) -> None:
        """Add a row that ties two sums together."""
        self.equalities.append(one - other)

    def at_most(self, small: Linear, large: Linear | float, check: str | None = None) -> None:
        """Add an inequality: part of a definition, or of the named check."""
        (self.inequalities if check is None else self.checks.setdefault(check, [])).append(small - large)


def grouped(key: Rows) -> dict[int, Rows]:
    """The positions at which each number occurs."""
    order = np.argsort(key, kind="stable")
    distinct, starts = np.unique(key[order], return_index=True)
    return dict(zip(distinct.tolist(), np.split(order, starts[1:]), strict=False))
