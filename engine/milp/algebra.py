"""Exact linear forms of values that read too many choices for one table.

A value with few cases has a 0/1 sum for each case. Its product with any bounded value is linear once
that value is split into a part for each case, so sums, products and quotients of tabled values, their
extremes and their roundings all have a linear form.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import TypeAlias

import numpy as np

from ..modelling.compute import operation
from ..modelling.expr import Expr
from .program import FULL_SCALE, Bounded, Linear, grouped
from .ranges import Range
from .tables import Floats, Table
from .variables import Variables

SMALL, LARGE = 1500, 80_000
"""Rows of a table that is always worth having, and of one that is taken when nothing else serves."""

Cases: TypeAlias = tuple[Floats, list[Linear]]
"""The distinct values of a node, and for each a sum that is 1 where the node has it and else 0."""

_MOST_CASES = 2000
_POWERS = {"sqrt": 0.5, "cbrt": 1 / 3, "square": 2.0}
_COMPARISONS = ("less", "less_equal", "greater", "greater_equal")
_ROUNDINGS = ("ceil", "round_up")
_SPREADS_NAN = {"add", "subtract", "multiply", "divide", "negative", "maximum", "minimum", "absolute", "log"}


class Unfit(Exception):
    """The node has no linear form of a usable size."""


def factors(node: Expr, power: int = 1) -> Iterator[tuple[Expr, int]]:
    """The factors of a product, each with 1, and its divisors, each with -1."""
    if node.op in ("multiply", "divide"):
        yield from factors(node.args[0], power)
        yield from factors(node.args[1], power if node.op == "multiply" else -power)
    else:
        yield node, power


def _weighted(values: Floats, sums: list[Linear]) -> Bounded:
    total = Linear.total(one * value for value, one in zip(values, sums, strict=True))
    return Bounded(total, values.min(), values.max())


class Algebra:
    """Turns nodes into linear sums, adding the variables and rows that define them."""

    def __init__(self, variables: Variables) -> None:
        self.variables, self.program, self.network = variables, variables.program, variables.network
        self.graph = self.network.problem.graph
        self._values: dict[int, Bounded] = {}
        self._cases: dict[int, Cases] = {}
        self._first_wins: dict[int, Linear] = {}
        self._ranges: dict[int, Range] = {}
        # A design in which one of these is undefined fails a check or has no objective.
        self._needed: set[int] = set()
        stack = [node for _, node in self.network.problem.readers()]
        while stack:
            node = stack.pop()
            if node.serial not in self._needed:
                self._needed.add(node.serial)
                if node.op in _SPREADS_NAN or node.op in _POWERS or node.op in _ROUNDINGS:
                    stack += node.args

    def range(self, node: Expr) -> tuple[float, float]:
        """Bounds on a node in every feasible design."""
        least, most = self.network.range(node, self._ranges)
        return float(least), float(most)

    def tabled(self, node: Expr, table: Table) -> tuple[Floats, np.ndarray]:
        """A node's values in the rows of a table that can be used, with those rows' variables."""
        values = table.of(node)
        unusable = np.isnan(values) & (node.serial in self._needed)
        if not np.isfinite(values[~unusable]).all() or unusable.all():
            raise Unfit
        columns = self.variables.place(table).columns
        self.program.forbid(columns[unusable])
        return values[~unusable], columns[~unusable]

    def value(self, node: Expr) -> Bounded:
        """The node as a linear sum."""
        if node.serial not in self._values:
            found = self._value(node)
            least, most = self.range(node)
            least, most = max(least, found.least), min(most, found.most)
            self._values[node.serial] = Bounded(found.linear, min(least, most), max(least, most))
        return self._values[node.serial]

    def _value(self, node: Expr) -> Bounded:
        if not node.reads:
            if not np.isfinite(node.data):
                raise Unfit
            return Bounded(Linear(constant=node.data), node.data, node.data)
        if (table := self.variables.table(node.reads, SMALL)) is None:
            try:
                return self._composed(node)
            except Unfit:
                if (table := self.variables.table(node.reads, LARGE)) is None:
                    raise
        values, columns = self.tabled(node, table)
        return Bounded(Linear.of(columns, values), values.min(), values.max())

    def _composed(self, node: Expr) -> Bounded:
        op, args = node.op, node.args
        if op in ("add", "subtract"):
            return self.value(args[0]) + self.value(args[1]) * (1.0 if op == "add" else -1.0)
        if op == "negative":
            return self.value(args[0]) * -1.0
        if op in ("multiply", "divide"):
            first, *others = self._grouped_factors(node)
            if first is node:
                return self.times(node, Bounded(Linear(constant=1.0), 1.0, 1.0))
            found = self.value(first)
            for other in others:
                found = self.times(other, found)
            return found
        if op == "square":
            return self.times(args[0], self.value(args[0]))
        if op == "log":
            return self.logarithm(args[0])
        if op in ("maximum", "minimum", "absolute"):
            return self._extreme(node)
        if op == "where":
            return self.times(node, Bounded(Linear(constant=1.0), 1.0, 1.0))
        return _weighted(*self.cases(node))

    def _grouped_factors(self, node: Expr) -> list[Expr]:
        """The factors, merged where a small table holds several. The dearest to multiply by comes first."""
        make = self.graph.make
        groups: list[Expr] = []
        for factor, power in sorted(factors(node), key=lambda pair: -pair[0].reads.bit_count()):
            factor = factor if power > 0 else make("divide", self.graph.constant(1), factor)
            for k, group in enumerate(groups if factor.reads else ()):
                if self.variables.table(group.reads | factor.reads, SMALL) is not None:
                    groups[k] = make("multiply", group, factor)
                    break
            else:
                groups.append(factor)
        return sorted(groups, key=lambda group: -self._effort(group))

    def _effort(self, node: Expr) -> float:
        """About how many variables a product with this node takes."""
        if not node.reads:
            return 0
        if (table := self.variables.table(node.reads, SMALL)) is not None:
            return len(np.unique(table.of(node)))
        if node.op in _ROUNDINGS or node.op in _COMPARISONS:
            return 10
        return sum(map(self._effort, node.args))

    def _sides(self, node: Expr) -> tuple[Expr, Expr]:
        return node.args[0], self.graph.make("negative", node.args[0]) if len(node.args) == 1 else node.args[
            1
        ]

    def _settled(self, node: Expr) -> Expr | None:
        """The side that an extreme takes in every design, if there is one."""
        one, other = self._sides(node)
        least, most = self.range(self.graph.make("subtract", one, other))
        if least < 0 < most or not all(side.serial in self._needed or not side.reads for side in node.args):
            return None
        # The other side could be undefined, unless it is a plain number.
        taken, left = (one, other) if (least >= 0) == (node.op != "minimum") else (other, one)
        return taken if not left.reads or node.op == "absolute" else None

    def _extreme(self, node: Expr) -> Bounded:
        if (side := self._settled(node)) is not None:
            return self.value(side)
        sign = -1.0 if node.op == "minimum" else 1.0
        one, other = (self.value(side) * sign for side in self._sides(node))
        found = self._variable(max(one.least, other.least), max(one.most, other.most))
        first = self._first_wins[node.serial] = Linear.of(self.program.variables("case", 1))
        for end, loses in ((one, first * -1.0 + 1.0), (other, first)):
            self.program.at_most((end.linear - found.linear) * (1 / found.size), 0)
            self.program.at_most(
                (found.linear - end.linear - loses * (found.most - end.least)) * (1 / found.size), 0
            )
        return found * sign

    def _variable(self, least: float, most: float) -> Bounded:
        size = Bounded(Linear(), least, most).size
        column = self.program.variables("value", 1, least / size, most / size)
        return Bounded(Linear.of(column, size), least, most)

    def logarithm(self, node: Expr) -> Bounded:
        """The logarithm of a product of positive factors, which is a plain sum."""
        found = Bounded(Linear(), 0.0, 0.0)
        # Every factor is vetted before any table is placed for one.
        for factor, power, table in list(self._positive_factors(node, 1.0)):
            make = self.graph.make
            if table is not None:
                self.variables.place(table)
            if table is not None or not factor.reads:
                found += self.value(make("log", factor)) * power
            elif factor.op in _ROUNDINGS:
                found += _weighted(*self.cases(make("log", factor))) * power
            else:
                found += self.value(make(factor.op, *(make("log", arg) for arg in factor.args))) * power
        return found

    def _positive_factors(self, node: Expr, power: float) -> Iterator[tuple[Expr, float, Table | None]]:
        op, args, table = node.op, node.args, None
        if node.reads and (table := self.variables.table(node.reads, SMALL)) is None:
            if op in ("multiply", "divide"):
                yield from self._positive_factors(args[0], power)
                yield from self._positive_factors(args[1], power if op == "multiply" else -power)
                return
            if op in _POWERS or (op == "power" and not args[1].reads):
                yield from self._positive_factors(args[0], power * _POWERS.get(op, args[-1].data))
                return
            if op in ("maximum", "minimum"):
                with suppress(Unfit):
                    if all(list(self._positive_factors(arg, 1.0)) for arg in args):
                        yield node, power, None
                        return
            if op not in _ROUNDINGS and (table := self.variables.table(node.reads, LARGE)) is None:
                raise Unfit
        if not np.all((self.range(node)[0] if table is None else table.of(node)) > 0):
            raise Unfit
        yield node, power, table

    def times(self, node: Expr, other: Bounded) -> Bounded:
        """The product of a node and a linear sum."""
        op, args = node.op, node.args
        if not node.reads:
            return other * self.value(node).least
        if self.variables.table(node.reads, SMALL) is None:
            if op in ("add", "subtract"):
                second = self.times(args[1], other) * (1.0 if op == "add" else -1.0)
                return self._within(self.times(args[0], other) + second, node, other)
            if op == "negative":
                return self.times(args[0], other) * -1.0
            if op in ("multiply", "square"):
                return self.times(args[0], self.times(args[-1], other))
            if op == "divide":
                return self.times(args[0], self._over(args[1], other))
            if op in ("maximum", "minimum", "absolute", "where"):
                return self._within(self._times_either(node, other), node, other)
        values, sums = self.cases(node)
        parts = self._parts(other, sums)
        total = Linear.total(part * value for value, part in zip(values, parts, strict=True))
        ends = np.outer([values.min(), values.max()], [other.least, other.most])
        return Bounded(total, ends.min(), ends.max())

    def _within(self, product: Bounded, node: Expr, other: Bounded) -> Bounded:
        ends = np.outer(self.range(node), [other.least, other.most])
        return Bounded(product.linear, np.fmax(product.least, ends.min()), np.fmin(product.most, ends.max()))

    def _times_either(self, node: Expr, other: Bounded) -> Bounded:
        if node.op == "where":
            values, sums = self.cases(node.args[0])
            first = Linear.total(one for value, one in zip(values, sums, strict=True) if value != 0)
            sides = node.args[1:]
        elif (side := self._settled(node)) is not None:
            return self.times(side, other)
        else:
            if node.serial not in self._first_wins:
                self._extreme(node)
            first, sides = self._first_wins[node.serial], self._sides(node)
        least, most = min(other.least, 0), max(other.most, 0)
        parts = self._parts(other, [first, first * -1.0 + 1.0])
        one, two = (self.times(side, Bounded(p, least, most)) for side, p in zip(sides, parts, strict=True))
        return Bounded(one.linear + two.linear, min(one.least, two.least), max(one.most, two.most))

    def _over(self, divisor: Expr, other: Bounded) -> Bounded:
        if not divisor.reads or self.variables.table(divisor.reads, SMALL) is not None:
            return self.times(self.graph.make("divide", self.graph.constant(1), divisor), other)
        if divisor.op in ("multiply", "square"):
            return self._over(divisor.args[0], self._over(divisor.args[-1], other))
        least, most = self.range(divisor)
        if not (least > 0 or most < 0):
            raise Unfit
        ends = np.outer([1 / least, 1 / most], [other.least, other.most])
        quotient = self._variable(ends.min(), ends.max())
        self.program.equal((self.times(divisor, quotient).linear - other.linear) * (1 / other.size), 0)
        return quotient

    def _parts(self, whole: Bounded, sums: list[Linear]) -> list[Linear]:
        """`whole` split into a part for each case: all of it where the case holds, and nothing elsewhere."""
        span = whole.most - whole.least
        if span <= 0 or len(sums) == 1:
            return [whole.linear if len(sums) == 1 else one * whole.least for one in sums]
        size = span / FULL_SCALE
        columns = self.program.variables("value", len(sums), 0, FULL_SCALE)
        self.program.equal(Linear.of(columns), (whole.linear - whole.least) * (1 / size))
        for column, one in zip(columns, sums, strict=True):
            self.program.at_most(Linear.of(column), one * FULL_SCALE)
        return [
            Linear.of(column, size) + one * whole.least for column, one in zip(columns, sums, strict=True)
        ]

    def cases(self, node: Expr) -> Cases:
        """The node's distinct values, with the sums that tell which it has."""
        if node.serial not in self._cases:
            if not node.reads:
                self._cases[node.serial] = np.array([self.value(node).least]), [Linear(constant=1.0)]
            elif (table := self.variables.table(node.reads, SMALL)) is not None:
                self._cases[node.serial] = self._tabled_cases(node, table)
            else:
                try:
                    self._cases[node.serial] = self._derived_cases(node)
                except Unfit:
                    if (table := self.variables.table(node.reads, LARGE)) is None:
                        raise
                    self._cases[node.serial] = self._tabled_cases(node, table)
        return self._cases[node.serial]

    def _tabled_cases(self, node: Expr, table: Table) -> Cases:
        values, columns = self.tabled(node, table)
        distinct, key = np.unique(values, return_inverse=True)
        return distinct, [Linear.of(columns[rows]) for rows in grouped(key).values()]

    def _derived_cases(self, node: Expr) -> Cases:
        if node.op in _ROUNDINGS:
            return self._rounded(node)
        if node.op in _COMPARISONS:
            return self._compared(node)
        if sum(bool(arg.reads) for arg in node.args) != 1:
            raise Unfit
        each = [self.cases(arg) for arg in node.args]
        values = np.asarray(operation(node.op, node.data)(*(values for values, _ in each)))
        if not np.isfinite(values).all():
            raise Unfit
        sums = next(sums for arg, (_, sums) in zip(node.args, each, strict=True) if arg.reads)
        distinct, key = np.unique(values, return_inverse=True)
        return distinct, [Linear.total(sums[k] for k in rows) for rows in grouped(key).values()]

    def _compared(self, node: Expr) -> Cases:
        """Comparing ranks, not the values themselves, leaves no doubt about a tie."""
        one, other = (self.cases(arg) for arg in (node.args if "greater" in node.op else node.args[::-1]))
        ranks = np.unique(np.concatenate([one[0], other[0]]))
        first, second = (
            Linear.total(s * float(rank) for rank, s in zip(np.searchsorted(ranks, v), sums, strict=True))
            for v, sums in (one, other)
        )
        lead, holds = first - second + float("equal" in node.op), Linear.of(self.program.variables("case", 1))
        self.program.at_most(lead, holds * len(ranks))
        self.program.at_most(holds * len(ranks) + (1 - len(ranks)), lead)
        return np.array([0.0, 1.0]), [holds * -1.0 + 1.0, holds]

    def _most_that_may_pass(self, node: Expr, least: float, most: float) -> float:
        """A size of a rounded value from which on some check surely fails, or else `most`."""
        checks = [c for c in self.network.problem.checks.values() if not node.reads & ~c.reads]
        size = max(least, 1.0)
        while (size := 1.5 * size) < most:
            if any(self.network.range(check, {node.serial: (size, most)})[0] > 0 for check in checks):
                return size
        return most

    def _rounded(self, node: Expr) -> Cases:
        """A binary for each size, with the value between that size and the one below."""
        there: np.ufunc
        back: np.ufunc
        try:
            inner, there, back = self.logarithm(node.args[0]), np.log, np.exp
        except Unfit:
            inner, there, back = self.value(node.args[0]), np.positive, np.positive
        least, most = back(inner.least), back(inner.most)
        most = self._most_that_may_pass(node, least, most)
        if node.op == "ceil" and most - least > _MOST_CASES:
            raise Unfit
        sizes = np.arange(np.floor(least), np.ceil(most) + 2) if node.op == "ceil" else node.data
        if most > sizes[-1] and node.serial not in self._needed:
            raise Unfit
        sizes = sizes[(sizes >= least - 1e-9 * abs(least)) | (sizes == sizes[-1])]
        sizes = sizes[: np.searchsorted(sizes, most) + 1]
        tops = there(sizes)
        # The small step keeps a value that equals a size from counting as the next size.
        bottoms = np.append(inner.least, tops[:-1] + 1e-7 * np.maximum(np.abs(tops[:-1]), 1))
        columns = self.program.variables("case", len(sizes))
        self.program.equal(Linear.of(columns), 1)
        self.program.at_most(inner.linear, Linear.of(columns, tops))
        self.program.at_most(Linear.of(columns, bottoms), inner.linear)
        return sizes, [Linear.of(column) for column in columns]
