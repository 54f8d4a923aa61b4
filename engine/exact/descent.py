"""The exact descent: depth first over blocks of partial designs, the most promising first."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from .bounds import Sieve
from .clusters import first_equal
from .diagram import Diagram
from .front import Front, undominated
from .stage import START, Crossing, Floats, Rows, Stage, States

# Small blocks reach a first design soon; large ones spread Python's overhead. Memory follows the largest.
_SMALLEST_BLOCK = 1_500
_LARGEST_BLOCK = 30_000
_MERGE_ROUNDS = 12


class _OutOfQuota(Exception):
    pass


@dataclass(frozen=True)
class _Block:
    """Partial designs of one depth, each with its node in the diagram and its way back to the start."""

    states: States
    totals: Floats
    nodes: Rows
    parent: _Block | None = None
    parents: Rows | None = None
    options: Rows | None = None

    def paths(self, rows: Rows) -> list[Rows]:
        """The option that these designs took at each level so far."""
        if self.parent is None or self.parents is None or self.options is None:
            return []
        return [*self.parent.paths(self.parents[rows]), self.options[rows]]


class Descent:
    """Finds the designs. It alone adds to `front`, and only what it has computed exactly."""

    def __init__(self, stages: Sequence[Stage], front: Front, tick: Callable[[], None]) -> None:
        self.front = front
        self.done = 0.0
        self._stages, self._tick = stages, tick
        self._peaks = np.array([goal.peak for goal in front.goals])[:, None]

    def run(self, diagram: Diagram, quota: int) -> bool:
        """Search under the diagram's guidance for about `quota` cells. True if that finished the search."""
        self._diagram, self._quota, self._spent, self.done = diagram, quota, 0, 0.0
        self._sieve = Sieve(diagram.directions, self.front.corners())
        try:
            self._explore(
                0, _Block(START, np.where(self._peaks, -np.inf, 0.0), np.zeros(1, dtype=np.intp)), 1.0
            )
        except _OutOfQuota:
            return False
        return True

    def _explore(self, level: int, block: _Block, share: float) -> None:
        diagram, layer = self._diagram, self._diagram.layers[level]
        behind = diagram.directions.project(block.totals)
        bounds = diagram.directions.chain(behind, diagram.ahead[level][:, block.nodes])
        waiting = np.argsort(diagram.directions.promise(bounds), kind="stable")
        goal, each, sieve = self.done + share, share / len(waiting), self._sieve
        while len(waiting):
            self._tick()
            # A search that has come far may go on for longer, since stopping throws its progress away.
            if self._spent > self._quota * (1 + 8 * self.done):
                raise _OutOfQuota
            size = min(max(self._spent // 8, _SMALLEST_BLOCK), _LARGEST_BLOCK)
            count = max(1, int(np.cumsum(layer.degrees[block.nodes[waiting[:size]]]).searchsorted(size)))
            rows, waiting = waiting[:count], waiting[count:]
            child = self._extend(level, block, rows, behind)
            if child is not None and level + 1 < len(self._stages):
                self._explore(level + 1, child, each * len(rows))
            elif child is not None:
                self._record(child)
            if sieve is not self._sieve:
                sieve = self._sieve
                waiting = waiting[sieve.hopeful(behind, waiting, diagram.ahead[level], block.nodes[waiting])]
            self.done = goal - each * len(waiting)

    def _extend(self, level: int, block: _Block, rows: Rows, behind: Floats) -> _Block | None:
        """Cross these rows with their options, and keep what passes and is still hopeful."""
        diagram, sieve, layer = self._diagram, self._sieve, self._diagram.layers[level]
        owners, edges = layer.edges_from(block.nodes[rows])
        parents = rows[owners]
        kept = sieve.hopeful(behind, parents, diagram.along[level], edges)
        self._spent += len(kept) + len(edges) // 4 + _SMALLEST_BLOCK // 2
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
            return None
        crossing.keep(kept)
        states, totals, nodes = crossing.next_states(), totals[:, kept], nodes[kept]
        # Designs that agree on all that is still read have the same completions, so only the best matter.
        equal = first_equal(states)
        if np.array_equal(equal, np.arange(len(equal))):
            return _Block(states, totals, nodes, block, crossing.parents, crossing.options)
        best = undominated(totals, equal, _MERGE_ROUNDS if len(states.lo) else np.inf)
        taken = crossing.parents[best], crossing.options[best]
        return _Block(states.take(best), totals[:, best], nodes[best], block, *taken)

    def _record(self, block: _Block) -> None:
        paths = np.column_stack(block.paths(np.arange(len(block.nodes))))
        self.front = self.front.with_designs(block.totals.T, paths)
        self._sieve = Sieve(self._diagram.directions, self.front.corners())
