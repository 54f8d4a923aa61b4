"""Building designs that pass the quick checks, choice by choice: the first trials, and repairs of the rest.

Random designs of a whole machine practically never pass, so a sampler alone has nothing to learn from.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..modelling.compute import operation
from ..modelling.expr import Expr, ancestors
from ..modelling.model import Model
from ..modelling.simplify import Simplifier, operands

Positions: TypeAlias = NDArray[np.intp]
Floats: TypeAlias = NDArray[np.float64]
_Steps: TypeAlias = list[tuple[int, Callable[..., Any], list[int]]]

_BLOCK = 16_000
# Choices declared together must suit each other, so this many more rows are kept between them.
_WIDER_IN_A_GROUP = 12
# Copying the survivors pays once a check has removed this share of a block.
_WORTH_DROPPING = 0.25
# What any change of a choice counts, beside the share of its range that it moves.
_PRICE_OF_A_CHANGE = 0.1
_MOST_TERMS = 2000


@dataclass(frozen=True)
class Aims:
    """A row for each of several independent searches.

    A search weighs the logarithms of the objectives by `weights`, and the distance from its `target` by
    `pull`. It never drops the way to its `anchor`, a design known to pass; -1 stands for none.
    `heat` is the size of the noise in its judgement.
    """

    weights: Floats
    targets: Positions
    pull: Floats
    anchors: Positions
    heat: Floats


@dataclass(frozen=True)
class Built:
    """Designs, a row for each: the search that it belongs to, its options, objectives and distance."""

    aims: Positions
    positions: Positions
    totals: Floats
    distances: Floats


@dataclass(frozen=True)
class _Level:
    """What can be computed once one more choice is made."""

    checks: list[tuple[_Steps, int]]
    term_steps: _Steps
    terms: list[list[int]]
    carry_steps: _Steps
    carried: list[int]


class _Cells(dict[int, Any]):
    """Values for pairs of a partial design and an option. What is known beforehand is fetched when read."""

    def __init__(self, fixed: dict[int, Any], carried: dict[int, Any], rows: Positions, options: Positions):
        self.fixed, self.carried, self.rows, self.options = fixed, carried, rows, options

    def __missing__(self, serial: int) -> Any:
        if serial in self.carried:
            self[serial] = self.carried[serial][self.rows]
        elif self.fixed[serial].ndim:
            self[serial] = self.fixed[serial][self.options]
        else:
            return self.fixed[serial]
        return self[serial]

    def run(self, steps: _Steps) -> None:
        for serial, function, args in steps:
            self[serial] = function(*[self[arg] for arg in args])

    def keep(self, kept: Positions) -> None:
        self.rows, self.options = self.rows[kept], self.options[kept]
        self.update({serial: value[kept] for serial, value in self.items()})


class Builder:
    """A beam search without bounds. `checks` are at most zero where they pass; `tick` may raise to stop."""

    def __init__(
        self, model: Model, checks: Sequence[Expr], objectives: Sequence[Expr], tick: Callable[[], None]
    ) -> None:
        self._choices, self._tick = list(model.choices.values()), tick
        graph = Simplifier()
        checks = [check for check in graph.all(checks) if check.reads]
        terms = [_terms(objective, graph) for objective in graph.all(objectives)]
        nodes = ancestors([*checks, *(term for each in terms for term in each)])
        self._fixed: dict[int, Any] = {}
        last_read: dict[int, int] = {}
        for node in nodes:
            if node.op == "constant":
                self._fixed[node.serial] = np.float64(node.data)
            elif node.op == "column":
                self._fixed[node.serial] = node.data.values(self._choices[node.data.choice].table)
            elif node.reads.bit_count() == 1:
                with np.errstate(all="ignore"):
                    args = (self._fixed[arg.serial] for arg in node.args)
                    self._fixed[node.serial] = operation(node.op, node.data)(*args)
            for arg in node.args:
                last_read[arg.serial] = max(last_read.get(arg.serial, 0), _level(node))
        self._levels = [
            self._plan(
                level,
                [check for check in checks if _level(check) == level],
                [[term for term in each if _level(term) == level] for each in terms],
                [n for n in nodes if n.reads and _level(n) <= level < last_read.get(n.serial, 0)],
            )
            for level in range(len(self._choices))
        ]

    def _plan(self, level: int, checks: list[Expr], terms: list[list[Expr]], carried: list[Expr]) -> _Level:
        every_term = [term for each in terms for term in each]
        earlier = {node.serial for node in self._inputs(level, [*checks, *every_term, *carried])}

        def steps(roots: Sequence[Expr], done: set[int]) -> _Steps:
            nodes = ancestors(roots, done)
            done.update(node.serial for node in nodes)
            return [(n.serial, operation(n.op, n.data), [arg.serial for arg in n.args]) for n in nodes]

        done = set(earlier)
        quick_first = sorted(checks, key=lambda check: len(ancestors([check], earlier)))
        return _Level(
            [(steps([check], done), check.serial) for check in quick_first],
            steps(every_term, done),
            [[term.serial for term in each] for each in terms],
            steps(carried, set(earlier)),
            [node.serial for node in carried],
        )

    def _inputs(self, level: int, roots: list[Expr]) -> Iterator[Expr]:
        """The nodes that this level reads and does not compute."""
        seen, stack = set(), list(roots)
        while stack:
            node = stack.pop()
            if node.serial not in seen:
                seen.add(node.serial)
                if node.serial in self._fixed or _level(node) < level:
                    yield node
                else:
                    stack.extend(node.args)

    def build(self, aims: Aims, width: int, random: np.random.Generator) -> Built:
        """Whole designs that pass, if any, from `width` partial ones for each aim at each level."""
        count = len(aims.weights)
        built = Built(
            np.arange(count), np.empty((count, 0), np.intp), np.zeros(aims.weights.shape), np.zeros(count)
        )
        anchored = np.ones(count, dtype=bool)
        carried: dict[int, Any] = {}
        with np.errstate(all="ignore"):
            for index, (choice, level) in enumerate(zip(self._choices, self._levels, strict=True)):
                size = len(choice.table)
                rows, options, terms = self._passing(level, carried, len(built.aims), size, aims)
                owners, totals = built.aims[rows], built.totals[rows] + terms
                moved = np.abs(options - aims.targets[owners, index])
                distances = built.distances[rows] + moved / size + _PRICE_OF_A_CHANGE * (moved > 0)
                anchored = anchored[rows] & (options == aims.anchors[owners, index])
                scores = score(totals, aims.weights[owners]) + aims.pull[owners] * distances
                scores += aims.heat[owners] * random.standard_normal(len(scores))
                scores[anchored | ((distances == 0) & (aims.pull[owners] > 0))] = -np.inf
                inside = any(later.group == choice.group for later in self._choices[index + 1 :])
                kept = _thinned(owners, scores, width * (_WIDER_IN_A_GROUP if inside else 1), random)
                positions = np.column_stack([built.positions[rows[kept]], options[kept]])
                built, anchored = (
                    Built(owners[kept], positions, totals[kept], distances[kept]),
                    anchored[kept],
                )
                if not len(kept):
                    return Built(built.aims, aims.targets[:0], built.totals, built.distances)
                cells = _Cells(self._fixed, carried, rows[kept], options[kept])
                cells.run(level.carry_steps)
                carried = {serial: cells[serial] for serial in level.carried}
        return built

    def _passing(
        self, level: _Level, carried: dict[int, Any], count: int, size: int, aims: Aims
    ) -> tuple[Positions, Positions, Floats]:
        """The pairs of a row and an option that pass this level's checks, and what they add to the totals."""
        found = [(np.empty(0, np.intp), np.empty(0, np.intp), np.empty((0, aims.weights.shape[1])))]
        for first in range(0, count * size, _BLOCK):
            self._tick()
            pairs = np.divmod(np.arange(first, min(first + _BLOCK, count * size)), size)
            cells = _Cells(self._fixed, carried, *pairs)
            passes = np.ones(len(cells.rows), dtype=bool)
            for number, (steps, check) in enumerate(level.checks, 1):
                cells.run(steps)
                passes &= cells[check] <= 0
                if not passes.any():
                    break
                if number == len(level.checks) or passes.mean() < 1 - _WORTH_DROPPING:
                    cells.keep(np.flatnonzero(passes))
                    passes = passes[passes]
            else:
                cells.run(level.term_steps)
                zero = np.zeros(len(passes))
                terms = np.column_stack([sum((cells[term] for term in each), zero) for each in level.terms])
                defined = np.isfinite(terms).all(axis=1)
                found.append((cells.rows[defined], cells.options[defined], terms[defined]))
        rows, options, terms = (np.concatenate(each) for each in zip(*found, strict=True))
        return rows, options, terms


def score(totals: Floats, weights: Floats) -> Floats:
    """Objectives as one number. A logarithm makes units immaterial, and arcsinh is one for any sign."""
    return np.asarray((np.arcsinh(1e6 * totals) * weights).sum(axis=-1))


def _thinned(owners: Positions, scores: Floats, width: int, random: np.random.Generator) -> Positions:
    """Up to `width` rows of each owner. The best are likeliest to fail later, so worse ones come along."""
    order = np.lexsort((random.random(len(scores)), scores, owners))
    kept = [order[:0]]
    for ranked in np.split(order, np.flatnonzero(np.diff(owners[order])) + 1):
        if len(ranked) > width:
            spread = np.sort(random.random(width)) ** 4
            spread[: max(2, width // 3)] = 0
            ranked = ranked[np.arange(width) + (spread * (len(ranked) - width + 1)).astype(np.intp)]
        kept.append(ranked)
    return np.concatenate(kept)


def _level(node: Expr) -> int:
    return max(0, node.reads.bit_length() - 1)


def _terms(objective: Expr, graph: Simplifier) -> list[Expr]:
    """An objective as a sum, with rates multiplied out so that each term is known as early as can be."""
    terms: list[Expr] = []
    stack = [(graph.constant(1), objective)]
    while stack:
        rate, node = stack.pop()
        if node.op == "add" and len(terms) < _MOST_TERMS:
            stack += [(rate, term) for term in operands(node, "add")]
        elif node.op == "multiply" and min(_level(arg) for arg in node.args) < _level(node):
            early, late = sorted(node.args, key=_level)
            stack.append((graph.make("multiply", rate, early), late))
        else:
            terms.append(graph.make("multiply", rate, node))
    return terms
