"""The whole program: every check as named rows, and every goal as a linear sum."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import numpy as np

from ..modelling.checks import SLACK, Check
from ..modelling.compute import Values
from ..modelling.expr import Expr
from .algebra import LARGE, SMALL, Algebra, Unfit, factors
from .network import Network
from .problem import Goal
from .program import Linear, Program, grouped
from .tables import Floats, Table, members
from .variables import Variables

_MOST_CELLS = 3_000_000
_MOST_NESTED = 30_000
_HALVINGS = 24
_FAR, _TINY = 1e9, 1e-30


class Formulation:
    """The program for the designs that a network holds.

    With `tabled`, the network's own tables go in, which must cover every check and term. Otherwise
    only small tables are made, and what they cannot hold is built up from them.
    """

    def __init__(self, network: Network, tabled: bool) -> None:
        self.network, self.problem = network, network.problem
        self.program = Program()
        self.variables = Variables(network, self.program)
        self.algebra = Algebra(self.variables)
        self.totals = {name: Linear() for name in self.problem.goals}
        self.parts: dict[str, dict[str, Linear]] = {}
        if network.empty:
            self.program.at_most(Linear.of(self.variables.picks[0]) if self.variables.picks else Linear(), -1)
            return
        if tabled:
            for k in [0, *(child for _, child in network.tree())][: len(network.tables)]:
                if len(network.tables[k].choices) > 1:
                    self.variables.place(network.tables[k])
        with np.errstate(all="ignore"):
            for goal in self.problem.goals.values():
                self._goal(goal)
            for name, excess in self.problem.checks.items():
                with self._naming(f"the check '{name}'", excess):
                    self._check(self.problem.model.checks[name], excess)
        for check, (name, cap) in self.problem.limits.items():
            self.program.at_most(self.totals[name], cap, check)

    @contextmanager
    def _naming(self, what: str, node: Expr) -> Iterator[None]:
        self.network.tick()
        try:
            yield
        except (Unfit, RecursionError):
            raise self.problem.too_large(what, node.reads) from None

    def _goal(self, goal: Goal) -> None:
        shares: dict[str, list[Linear]] = {}
        # In a maximum, a term at minus infinity may stand at any value that no design goes below.
        floor = max(self.network.least[goal.name], -_FAR) if goal.peak else np.nan
        for part, term in goal.terms:
            with self._naming(goal.describe(part), term):
                shares.setdefault(part, []).append(self._term(term, floor))
        if goal.peak:
            total = self.totals[goal.name] = Linear.of(self.program.variables("value", 1, -np.inf, np.inf))
            for term_sum in shares[""]:
                self.program.at_most(term_sum, total)
        else:
            self.parts[goal.name] = {part: Linear.total(terms) for part, terms in shares.items()}
            self.totals[goal.name] = Linear.total(self.parts[goal.name].values())

    def _term(self, term: Expr, floor: float) -> Linear:
        table = self.variables.table(term.reads, SMALL) if term.reads else None
        if table is None:
            return (
                Linear(constant=floor)
                if not term.reads and term.data < floor
                else self.algebra.value(term).linear
            )
        values, columns = table.of(term), self.variables.place(table).columns
        values = np.where(values == -np.inf, floor, values)
        usable = np.isfinite(values)
        self.program.forbid(columns[~usable])
        return Linear.of(columns[usable], values[usable])

    # Checks, in the order in which their forms are tried

    def _check(self, check: Check, excess: Expr) -> None:
        if not excess.reads:
            return
        if placed := self.variables.cover(excess.reads):
            # The table holds no row that fails. This row names the check, and its slack is the margin.
            margins = np.maximum(placed.table.of(excess), -_FAR)
            scale = np.abs(margins).max(initial=0) or 1.0
            shown = np.where(margins < -1e-6 * scale, margins / scale, 0)
            self.program.at_most(Linear.of(placed.columns, shown), 0, check.name)
            return
        sides = [self.problem.simple(side) for side in (check.demand, check.limit)]
        small, large = sides if check.at_most else sides[::-1]
        if check.when is not None:
            small, large = excess, self.problem.graph.constant(0)
        forms: tuple[Callable[[], None], ...] = (
            lambda: self._by_last_choice(check.name, excess, SMALL),
            lambda: self._by_logarithms(check.name, small, large),
            lambda: self._by_last_choice(check.name, excess, 10 * SMALL),
            lambda: self._by_threshold(check.name, excess),
            lambda: self._by_sums(check.name, small, large),
        )
        for form in forms:
            with suppress(Unfit):
                return form()
        return self._by_last_choice(check.name, excess, LARGE)

    def _by_last_choice(self, name: str, excess: Expr, most_rows: int) -> None:
        """Rows of a table of the other choices need one of the options with which they pass."""
        found: list[tuple[int, Table]] = []
        for index in members(excess.reads):
            table = self.variables.table(excess.reads & ~(1 << index), most_rows)
            if table is not None and len(table) * len(self.network.options[index]) <= _MOST_CELLS:
                found.append((index, table))
        if not found:
            raise Unfit
        known = {id(placed.table) for placed in self.variables.placed}
        index, table = min(found, key=lambda pair: (id(pair[1]) not in known, len(pair[1])))
        options = self.network.options[index]
        positions = {i: held[:, None] for i, held in table.positions.items()} | {index: options[None, :]}
        values = Table(self.problem.catalogues, positions).evaluator()
        passes = np.broadcast_to(values[excess] <= 0, (len(table), len(options)))
        columns, picks = self.variables.place(table).columns, self.variables.picks[index][options]
        patterns, key = np.unique(passes, axis=0, return_inverse=True)
        nested = len(patterns) * len(table) <= _MOST_NESTED
        for number, rows in grouped(key).items():
            pattern = patterns[number]
            # Rows that pass with still fewer options share the same ones, which makes the row stronger.
            users = columns[~passes[:, ~pattern].any(axis=1)] if nested else columns[rows]
            if not pattern.all() or len(patterns) == 1:
                self.program.at_most(Linear.of(users), Linear.of(picks[pattern]), name)

    def _by_logarithms(self, name: str, small: Expr, large: Expr) -> None:
        """A product of positive factors against another is one linear row in their logarithms."""
        make, number = self.problem.graph.make, self.problem.graph.constant
        if not self.algebra.range(large)[0] >= 0:
            raise Unfit
        try:
            ratio = self.algebra.logarithm(make("divide", small, large))
        except Unfit:
            # Factors that are not always positive become one. Where that is not a positive number it
            # settles the check, as a tiny or a vast factor would.
            sure, doubtful = make("divide", number(1), large), number(1)
            for factor, power in factors(small):
                op = "multiply" if power > 0 else "divide"
                if self.algebra.range(factor)[0] > 0:
                    sure = make(op, sure, factor)
                else:
                    doubtful = make(op, doubtful, factor)
            finite = make("where", make("less", doubtful, number(np.inf)), doubtful, number(1 / _TINY))
            settled = make("where", make("less_equal", doubtful, number(0)), number(_TINY), finite)
            ratio = self.algebra.logarithm(make("multiply", sure, settled))
        self.program.at_most(ratio.linear, SLACK, name)

    def _by_sums(self, name: str, small: Expr, large: Expr) -> None:
        """Both sides as linear sums, once roots and positive divisors are cleared."""
        make = self.problem.graph.make

        def positive(node: Expr) -> bool:
            return self.algebra.range(node)[0] > 0

        if small.op == "maximum" or large.op == "minimum":
            pairs = (
                [(a, large) for a in small.args]
                if small.op == "maximum"
                else [(small, b) for b in large.args]
            )
            for pair in pairs:
                self._by_sums(name, *pair)
        elif small.op == "sqrt" and positive(large) and self.algebra.range(small.args[0])[0] >= 0:
            self._by_sums(name, small.args[0], make("square", large))
        elif small.op == "divide" and positive(small.args[1]):
            self._by_sums(name, small.args[0], make("multiply", large, small.args[1]))
        elif large.op == "divide" and positive(large.args[1]):
            self._by_sums(name, make("multiply", small, large.args[1]), large.args[0])
        else:
            low, high = self.algebra.value(small), self.algebra.value(large)
            self.program.at_most((low.linear - high.linear) * (1 / min(low.size, high.size)), 0, name)

    def _by_threshold(self, name: str, excess: Expr) -> None:
        """For a function that promises its slopes: how far one argument may go, for each case of the rest."""
        node = excess
        while node.op != "opaque":
            varied = [arg for arg in node.args if arg.reads]
            plain = node.op in ("add", "subtract", "multiply") or (node.op == "divide" and node.args[0].reads)
            if len(varied) != 1 or not plain:
                raise Unfit
            node = varied[0]
        args = list({arg.serial: arg for arg in node.args if arg.reads}.values())
        free = max(args, key=lambda arg: self.problem.combinations(arg.reads))
        if not node.data.slopes or len(args) < 2 or sum(arg is free for arg in node.args) > 1:
            raise Unfit
        others = sorted(((a, *self.algebra.cases(a)) for a in args if a is not free), key=lambda c: len(c[1]))
        shape = [len(values) for _, values, _ in others]
        if np.prod(shape, dtype=float) > _MOST_CELLS:
            raise Unfit
        grids = [grid.ravel() for grid in np.meshgrid(*(values for _, values, _ in others), indexing="ij")]

        def passes(cells: np.ndarray, size: Floats | float) -> np.ndarray:
            self.network.tick()
            fixed = {arg.serial: grid[cells] for (arg, _, _), grid in zip(others, grids, strict=True)}
            return np.asarray(Values(lambda _: np.nan, fixed | {free.serial: size})[excess] <= 0)

        value, everything = self.algebra.value(free), np.arange(len(grids[0]))
        at_least, at_most = passes(everything, value.least), passes(everything, value.most)
        if (at_most & ~at_least).any():
            value, at_least, at_most, sign = value * -1.0, at_most, at_least, -1.0
        else:
            sign = 1.0
        cells = np.flatnonzero(at_least & ~at_most)
        good, bad = np.full(len(cells), value.least), np.full(len(cells), value.most)
        for _ in range(_HALVINGS):
            middle = (good + bad) / 2
            ok = passes(cells, sign * middle)
            good, bad = np.where(ok, middle, good), np.where(ok, bad, middle)
        span = (value.most - value.least) or 1.0
        # How far, as a share of its span, the argument must stay below its greatest value.
        back = np.where(at_most, 0.0, 2.0)
        back[cells] = (value.most - bad) / span
        share = (value.linear - value.most) * (1 / span)
        gap = Linear.of(self.program.variables("value", 1, -1, 0))
        self.program.equal(gap, share)
        for at in np.ndindex(*shape[:-1]):
            needs = back.reshape(shape)[at]
            if needs.any():
                row = Linear.total(others[-1][2][k] * needs[k] for k in np.flatnonzero(needs))
                away = Linear.total(sums[k] * -1.0 + 1.0 for k, (_, _, sums) in zip(at, others, strict=False))
                self.program.at_most(gap + row, away * needs.max(), name)
