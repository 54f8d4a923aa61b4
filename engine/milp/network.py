"""Filtering: tables are joined until they cover the checks and terms, and lose rows that cannot be used.

A row goes if it fails a check, if no row of another table agrees with it, or if a lower bound on an
objective puts every design that uses it above a ceiling. Every feasible design under the ceilings
keeps all its rows, so filtering never chooses between designs.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Mapping
from itertools import combinations
from typing import Any

import numpy as np

from ..modelling.expr import Expr
from .problem import Goal, Problem, TooLarge
from .ranges import Range, range_of
from .tables import Floats, Rows, Table, keys, members

_CELLS_AT_ONCE = 60_000
_CELLS_PER_ROW = 40
_WORTH_REPEATING = 0.85
_FIRST_ROWS, _GROWTH = 1000, 4
# Bounds are sums in another order than the evaluator's, so they are trusted only this far.
_ROUNDING = 1e-10


class Network:
    """Tables that hold every feasible design whose goals are at most `ceilings`.

    Each table passes every check that it covers. `least` holds a lower bound for each goal.
    """

    def __init__(self, problem: Problem, tick: Callable[[], None]) -> None:
        self.problem, self.tick = problem, tick
        self.tables = list(problem.options)
        self.options = [table.positions[index] for index, table in enumerate(self.tables)]
        self.ceilings = dict(problem.caps)
        self.least = dict.fromkeys(problem.goals, -np.inf)
        self.empty = not problem.possible
        self._checks = list({c.serial: c for c in problem.checks.values() if c.reads}.values())
        self._scopes = {node.reads for _, node in problem.readers() if node.reads}

    @property
    def rows(self) -> int:
        """The rows of all tables of several choices."""
        return sum(len(table) for table in self.tables if len(table.choices) > 1)

    @property
    def uncovered(self) -> list[int]:
        """The scopes of the checks and terms that no table covers, the smallest first."""
        return sorted((s for s in self._scopes if self.cover(s) is None), key=lambda s: (self._size(s), s))

    def too_large(self) -> TooLarge:
        """The refusal for a network that cannot be made small enough."""
        scopes = self.uncovered or [s for s in self._scopes if max(self.tables, key=len).covers(s)]
        widest = max(scopes or self._scopes, key=self._size)
        return self.problem.too_large(
            next(w for w, node in self.problem.readers() if node.reads == widest), widest
        )

    def cover(self, scope: int) -> Table | None:
        """The smallest table that holds these choices."""
        return min((table for table in self.tables if table.covers(scope)), key=len, default=None)

    def range(self, node: Expr, seen: dict[int, Range], table: Table | None = None) -> Range:
        """The range of a node over all the designs left, or over those that use each row of `table`."""
        values = table.evaluator() if table is not None else None

        def known(inner: Expr) -> Range | None:
            if table is not None and values is not None and table.covers(inner.reads):
                return (values[inner],) * 2
            if table is not None and inner.reads & table.scope:
                return None
            cover = self.cover(inner.reads)
            return None if cover is None else cover.range(inner)

        return range_of(node, known, seen)

    def filtered(self, ceilings: Mapping[str, float], most_rows: int) -> Network:
        """A copy under further ceilings, with every table that needs no more than `most_rows`."""
        twin = copy.copy(self)
        twin.tables, twin.options, twin.least = list(self.tables), list(self.options), dict(self.least)
        twin.ceilings = self.ceilings | {
            name: min(cap, self.ceilings.get(name, np.inf)) for name, cap in ceilings.items() if cap < np.inf
        }
        with np.errstate(all="ignore"):
            twin._settle()
            # Small tables come first, since what they rule out makes the large ones smaller.
            rows = min(_FIRST_ROWS, most_rows)
            while not twin.empty and twin.uncovered:
                if twin._grow(rows):
                    twin._settle()
                elif rows < most_rows:
                    rows = min(rows * _GROWTH, most_rows)
                else:
                    break
        return twin

    def _size(self, scope: int) -> float:
        return math.prod(float(len(self.options[index])) for index in members(scope))

    def _nearest(self, scope: int) -> Table:
        return max(self.tables, key=lambda table: (self._size(table.scope & scope), -len(table)))

    # Joining

    def _grow(self, most_rows: int) -> bool:
        """Join towards each uncovered scope. A table that gets only part of the way is filtered first."""
        grown = False
        for scope in self.uncovered:
            if self.cover(scope) is None and not self.empty:
                table = self.join(scope, most_rows)
                if self.cover(table.scope) is None:
                    self.tables = [*(old for old in self.tables if not table.covers(old.scope)), table]
                    self.empty, grown = not len(table), True
        return grown

    def join(self, scope: int, most_rows: int) -> Table:
        """The table of `scope`, or of as much of it as `most_rows` allow."""
        start = max(
            (table for table in self.tables if table.scope & scope),
            key=lambda table: (
                self._size(table.scope & scope),
                (table.scope & scope).bit_count(),
                -len(table),
            ),
        )
        table = start.onto(start.scope & scope)
        for other in self.tables:
            if other is not start and (other.scope & table.scope).bit_count() > 1:
                table = _supported(table, other)
        while table.scope != scope:
            self.tick()
            index = min(members(scope & ~table.scope), key=lambda i, t=table: self._spread(t.scope, i))  # type: ignore[misc]
            wider = self._extended(table, index, most_rows)
            if wider is None:
                break
            table = wider
        return table

    def _spread(self, scope: int, index: int) -> float:
        """A guess at how many rows one row becomes when a choice is added: each check halves them."""
        new = 1 << index
        tests = sum(1 for check in self._checks if check.reads & new and not check.reads & ~(scope | new))
        return float(len(self.options[index]) * 0.5**tests)

    def _extended(self, table: Table, index: int, most_rows: int) -> Table | None:
        options, new = self.options[index], 1 << index
        cells, scope = len(table) * len(options), table.scope | new
        if cells > _CELLS_PER_ROW * most_rows and len(options) > 1:
            return None
        allowed = []
        for other in self.tables:
            if other.scope & new and other.scope & table.scope:
                (mine, theirs), span = keys([table, other], other.scope & table.scope)
                number = np.zeros(span, dtype=np.intp)
                number[theirs] = 1
                number *= np.cumsum(number)
                grid = np.zeros((number.max(initial=0) + 1, self.problem.sizes[index]), dtype=bool)
                grid[number[theirs], other.positions[index]] = True
                allowed.append((number[mine], grid[:, options]))
        checks = [c for c in self._checks if not c.reads & ~scope and c.reads & new]
        checks = [c for c in checks if self.cover(c.reads) is None]
        # Each batch is spread over the whole table, so the first tells how large the result will be.
        batches = max(1, min(len(table), -(-cells // _CELLS_AT_ONCE)))
        found: list[Table] = []
        for batch in range(batches):
            self.tick()
            rows = np.arange(batch, len(table), batches)
            open_cells = np.ones((len(rows), len(options)), dtype=bool)
            for numbers, grid in allowed:
                open_cells &= grid[numbers[rows]]
            at, option = np.nonzero(open_cells)
            positions = {i: held[rows[at]] for i, held in table.positions.items()}
            piece = Table(self.problem.catalogues, positions | {index: options[option]})
            values, passes = piece.evaluator(), np.ones(len(piece), dtype=bool)
            for check in checks if len(piece) else ():
                passes &= values[check] <= 0
            found.append(piece.take(passes))
            if sum(map(len, found)) * batches / (batch + 1) > max(most_rows, len(table)):
                return None
        return Table(
            self.problem.catalogues,
            {i: np.concatenate([p.positions[i] for p in found]) for i in members(scope)},
        )

    # Dropping rows

    def _settle(self) -> None:
        while not self.empty:
            before = sum(map(len, self.tables))
            for step in (self._agree, self._bound_checks, self._bound_goals, self._agree):
                self.tick()
                self.empty = self.empty or not all(map(len, self.tables))
                if not self.empty:
                    step()
            self.empty = self.empty or not all(map(len, self.tables))
            if sum(map(len, self.tables)) >= _WORTH_REPEATING * before:
                break

    def _agree(self) -> None:
        """Drop the rows that some other table has no match for."""
        tables = self.tables
        for one, other in combinations(range(len(tables)), 2):
            if (tables[one].scope & tables[other].scope).bit_count() > 1:
                tables[one] = _supported(tables[one], tables[other])
                tables[other] = _supported(tables[other], tables[one])
        for index, size in enumerate(self.problem.sizes):
            holders = [k for k, table in enumerate(tables) if index in table.positions]
            counts = [np.bincount(tables[k].positions[index], minlength=size) for k in holders]
            usable = np.all(counts, axis=0)
            self.options[index] = np.flatnonzero(usable)
            for k, count in zip(holders, counts, strict=True):
                if count[~usable].any():
                    tables[k] = tables[k].take(usable[tables[k].positions[index]])

    def _bound_checks(self) -> None:
        """Drop the rows that fail an uncovered check whatever else is chosen."""
        for check in self._checks:
            if self.cover(check.reads) is None:
                table = self._nearest(check.reads)
                least = np.broadcast_to(self.range(check, {}, table)[0], len(table))
                self.tables[self.tables.index(table)] = table.take(least <= 0)

    def _bound_goals(self) -> None:
        goals = self.problem.goals.values()
        costs = {goal.name: self._costs(goal) for goal in goals}
        kept = [np.ones(len(table), dtype=bool) for table in self.tables]
        edges = self._edges()
        for goal in goals:
            fixed, own = costs[goal.name]
            if goal.peak:
                bounds = [np.maximum(cost, fixed) for cost in own]
            else:
                bounds = [bound + fixed for bound in _through(own, edges)]
            least = max((bound.min() for bound in bounds), default=fixed)
            self.least[goal.name] = max(self.least[goal.name], float(least))
            ceiling = self.ceilings.get(goal.name, np.finfo(float).max / 2)
            ceiling += _ROUNDING * (abs(ceiling) + abs(fixed if np.isfinite(fixed) else 0))
            self.empty = self.empty or not least <= ceiling
            for keep, bound in zip(kept, bounds, strict=True):
                keep &= bound <= ceiling
        self.tables = [table.take(keep) for table, keep in zip(self.tables, kept, strict=True)]

    def _costs(self, goal: Goal) -> tuple[float, list[Floats]]:
        """The goal's constant, and each table's share of it row by row: a lower bound for uncovered terms."""
        combine, nothing = (np.maximum, -np.inf) if goal.peak else (np.add, 0.0)
        fixed, own = nothing, [np.full(len(table), nothing) for table in self.tables]
        for _, term in goal.terms:
            if not term.reads:
                fixed = combine(fixed, term.data)
                continue
            cost: Any
            if (table := self.cover(term.reads)) is not None:
                cost = table.of(term)
                cost = np.where(np.isfinite(cost) | (goal.peak & (cost < 0)), cost, np.inf)
            else:
                table = self._nearest(term.reads)
                cost = self.range(term, {}, table)[0]
            k = self.tables.index(table)
            own[k] = np.fmin(combine(own[k], cost), np.inf)
        return (fixed if goal.peak or np.isfinite(fixed) else np.inf), own

    def tree(self) -> list[tuple[int, int]]:
        """Pairs of tables, parent and child, that span them all and share as many combinations as can be."""
        tables = self.tables
        links = dict.fromkeys(range(1, len(tables)), (-1.0, 0))
        found, newest = [], 0
        while links:
            for k, link in links.items():
                links[k] = max(link, (self._size(tables[k].scope & tables[newest].scope), newest))
            newest = max(links, key=lambda k: links[k][0])
            found.append((links.pop(newest)[1], newest))
        return found

    def _edges(self) -> list[tuple[int, int, Rows, Rows, int]]:
        edges = []
        for parent, child in self.tree():
            pair = [self.tables[parent], self.tables[child]]
            (above, below), span = keys(pair, pair[0].scope & pair[1].scope)
            edges.append((parent, child, above, below, span))
        return edges


def _supported(table: Table, other: Table) -> Table:
    (mine, theirs), span = keys([table, other], table.scope & other.scope)
    present = np.zeros(span, dtype=bool)
    present[theirs] = True
    return table.take(present[mine])


def _through(own: list[Floats], edges: list[tuple[int, int, Rows, Rows, int]]) -> list[Floats]:
    """For each row, the least sum over one row of every table, where only a tree's neighbours must agree."""

    def least_by(key: Rows, span: int, values: Floats) -> Floats:
        found = np.full(span, np.inf)
        np.minimum.at(found, key, values)
        return found

    if any(np.isneginf(cost).any() for cost in own):
        return [np.where(cost < np.inf, -np.inf, np.inf) for cost in own]
    totals, sent = list(own), {}
    for parent, child, above, below, span in reversed(edges):
        sent[child] = least_by(below, span, totals[child])
        totals[parent] = totals[parent] + sent[child][above]
    for parent, child, above, below, span in edges:
        rest = least_by(above, span, totals[parent]) - sent[child]
        totals[child] = np.fmin(totals[child] + rest[below], np.inf)
    return totals
