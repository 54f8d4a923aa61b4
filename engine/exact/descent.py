"""The exact descent: level by level over blocks of partial designs, merging those with the same future.

It is breadth first while a level fits in memory, and depth first over pools of that size beyond.
When its quota will not cover a level, it narrows to a beam: that proves nothing, but finds the
designs against which the diagram is pruned.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .bounds import Sieve
from .clusters import first_equal
from .diagram import Diagram
from .front import Front, undominated
from .stage import START, Crossing, Floats, Rows, Stage, States

# Cells in one crossing: enough to spread Python's overhead, few enough to stay in the cache.
BLOCK = 30_000
POOL_VALUES = 2_500_000
_MERGE_ROUNDS = 12


@dataclass(frozen=True)
class _Block:
    """Partial designs of one depth, each with its node in the diagram, its parent's row and its last option."""

    states: States
    totals: Floats
    nodes: Rows
    parents: Rows
    options: Rows

    def __len__(self) -> int:
        return len(self.nodes)

    def take(self, rows: Rows) -> _Block:
        picked = self.nodes[rows], self.parents[rows], self.options[rows]
        return _Block(self.states.take(rows), self.totals[:, rows], *picked)

    def merged(self) -> _Block:
        """Designs that agree on all that is still read have the same completions, so only the best matter."""
        equal = first_equal(self.states)
        if np.array_equal(equal, np.arange(len(equal))):
            return self
        return self.take(undominated(self.totals, equal, _MERGE_ROUNDS if len(self.states.lo) else np.inf))


def _pooled(blocks: Sequence[_Block]) -> _Block:
    if len(blocks) == 1:
        return blocks[0]
    states = States(np.hstack([block.states.lo for block in blocks]))
    return _Block(
        states,
        *(np.hstack([getattr(b, f) for b in blocks]) for f in ("totals", "nodes", "parents", "options")),
    ).merged()


class Descent:
    """Finds the designs. It alone adds to `front`, and only what it has computed exactly."""

    def __init__(self, stages: Sequence[Stage], front: Front, tick: Callable[[], None]) -> None:
        self.front = front
        self.done = 0.0
        self._stages, self._tick = stages, tick
        self._peaks = np.array([goal.peak for goal in front.goals])[:, None]

    def run(self, diagram: Diagram, quota: int, beam: int) -> bool:
        """Search all within `quota` cells and return True, or else a beam of `beam` cells a level."""
        self._diagram, self._left, self._beam, self._whole, self.done = diagram, quota, beam, True, 0.0
        self._sieve = Sieve(diagram.directions, self.front.corners())
        zero = np.zeros(1, dtype=np.intp)
        self._explore(_Block(START, np.where(self._peaks, -np.inf, 0.0), zero, zero, zero), [], 1.0)
        return self._whole

    def _explore(self, block: _Block, trail: list[tuple[Rows, Rows]], share: float) -> None:
        """Complete a block. `trail` holds the parents and options of each level above it."""
        level, diagram = len(trail), self._diagram
        if level == len(self._stages):
            self._record(block, trail)
            return
        behind = diagram.directions.project(block.totals)
        cells = diagram.layers[level].degrees[block.nodes]
        waiting = self._order(level, block, behind, cells)
        goal, each, whole = self.done + share, share / len(waiting), self._whole
        room = POOL_VALUES // (len(self._stages[level].outgoing) + 8)
        while len(waiting) and whole == self._whole:
            pool: list[_Block] = []
            before = len(waiting)
            while len(waiting) and (sum(map(len, pool)) < room or not whole):
                self._tick()
                count = max(1, int(np.cumsum(cells[waiting[:BLOCK]]).searchsorted(BLOCK)))
                pool += self._extend(level, block, waiting[:count], behind)
                waiting = waiting[count:]
            if pool:
                pool = [_pooled(pool)]
                self._explore(
                    pool[0], [*trail, (pool[0].parents, pool[0].options)], each * (before - len(waiting))
                )
            if self._whole:
                self.done = goal - each * len(waiting)
        self._whole &= not len(waiting)

    def _order(self, level: int, block: _Block, behind: Floats, cells: Rows) -> Rows:
        """The rows to extend, the most promising first: all of them, or a beam."""
        total, directions = int(cells.sum()), self._diagram.directions
        if total <= self._beam:
            return np.arange(len(block))
        bounds = directions.chain(behind, self._diagram.ahead[level][:, block.nodes])
        ranked = np.argsort(directions.promise(bounds), kind="stable")
        if self._whole and total <= self._left / 2:
            return ranked
        self._whole = False
        # Loose bounds flatter designs that will fail later, so the ranks thin out gradually, never to none.
        count = max(2, len(block) * self._beam // total)
        steps = np.linspace(0, 1, count)
        ranks = np.arange(count) + (len(block) - count) * steps ** (6 if len(self.front.points) else 3)
        return ranked[np.unique(np.minimum(ranks.astype(np.intp), len(block) - 1))]

    def _extend(self, level: int, block: _Block, rows: Rows, behind: Floats) -> list[_Block]:
        """Cross these rows with their options, and keep what passes and is still hopeful, if anything."""
        diagram, sieve, layer = self._diagram, self._sieve, self._diagram.layers[level]
        owners, edges = layer.edges_from(block.nodes[rows])
        parents = rows[owners]
        kept = sieve.hopeful(behind, parents, diagram.along[level], edges)
        self._left -= len(edges)
        crossing = Crossing(self._stages[level], block.states, parents[kept], layer.options[edges[kept]])
        terms = crossing.passing()
        nodes = layer.targets[edges[kept[crossing.rows]]]
        before = block.totals[:, crossing.parents]
        totals = np.where(self._peaks, np.maximum(before, terms), before + terms)
        # Only a maximum may stand at minus infinity, and only until its last term.
        unfinished = self._peaks & (level + 1 < len(self._stages))
        kept = np.flatnonzero((np.isfinite(totals) | unfinished).all(axis=0))
        kept = kept[
            sieve.hopeful(diagram.directions.project(totals), kept, diagram.ahead[level + 1], nodes[kept])
        ]
        if not len(kept):
            return []
        crossing.keep(kept)
        return [
            _Block(
                crossing.next_states(), totals[:, kept], nodes[kept], crossing.parents, crossing.options
            ).merged()
        ]

    def _record(self, block: _Block, trail: list[tuple[Rows, Rows]]) -> None:
        rows, path = np.arange(len(block)), []
        for parents, options in reversed(trail):
            path.append(options[rows])
            rows = parents[rows]
        self.front = self.front.with_designs(block.totals.T, np.column_stack(path[::-1]))
        self._sieve = Sieve(self._diagram.directions, self.front.corners())
