"""The proof: narrowing the set of partial designs that could still improve the front, until it is empty.

Each round tightens the diagram below the open designs, drops those that it shows to be hopeless,
and extends the rest exactly for as many levels as cost about what the diagram did. Work is rationed
by counts and never by the clock, so the same input gives the same output.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .bounds import Directions, Sieve
from .descent import Block, Descent
from .diagram import Diagram
from .front import Front
from .influence import influences
from .refine import refined
from .stage import Stage

FIRST_BUDGET = 1_200
LAST_BUDGET = 60_000
_GROWTH = 3
# For each edge of the diagram: the cells that one exact level may try, and the designs that it may keep.
_CELLS_PER_EDGE = 3
_ROWS_PER_EDGE = 0.6
# The beam's width, for each square root of the budget.
_BEAM = 27
_MOST_OPEN_VALUES = 16_000_000


@dataclass(frozen=True)
class Task:
    """Open partial designs, the diagram below them, and the edges that each of its layers may have next."""

    block: Block
    diagram: Diagram
    budget: int


class Proof:
    """Every design that could improve `front` completes a design of one of the `tasks`, at any moment."""

    def __init__(self, stages: Sequence[Stage], front: Front, tick: Callable[[], None]) -> None:
        self._stages, self._tick = stages, tick
        self._descent = Descent(stages, front, tick)
        self._influences = influences(stages, front)
        self.tasks = [Task(Block.start(front), Diagram.unrefined(stages, Directions(front)), FIRST_BUDGET)]

    @property
    def front(self) -> Front:
        """The best designs so far."""
        return self._descent.front

    def step(self) -> None:
        """One round on the last task."""
        self.tasks[-1:] = self._round(self.tasks[-1])

    def _round(self, task: Task) -> list[Task]:
        block, diagram = task.block, task.diagram
        if self._influences[0] is None:
            self._influences = influences(self._stages, self.front)
        stages = list(zip(self._stages, self._influences, strict=True))[block.level :]
        diagram, nodes = refined(diagram, block, stages, self._sieve(diagram), task.budget, self._tick)
        block, diagram = self._pruned(replace(block, nodes=nodes), diagram)
        known = self.front
        self._descent.beam(block, diagram, self._sieve(diagram), _BEAM * task.budget**0.5)
        if self.front is not known:
            block, diagram = self._pruned(block, diagram)
        block, diagram = self._advanced(block, diagram, task.budget * len(self._stages))
        if not len(block):
            return []
        if block.level > task.block.level or task.budget < LAST_BUDGET:
            return [Task(block, diagram, min(task.budget * _GROWTH, LAST_BUDGET))]
        # Memory allows no finer diagram for all these designs, so the more promising ones go first.
        ranked = np.argsort(diagram.directions.promise(block.bounds(diagram)), kind="stable")
        halves = reversed(np.array_split(ranked, 2))
        return [Task(block.take(np.sort(half)), diagram, task.budget) for half in halves]

    def _sieve(self, diagram: Diagram) -> Sieve:
        return Sieve(diagram.directions, self.front.corners())

    def _pruned(self, block: Block, diagram: Diagram) -> tuple[Block, Diagram]:
        """Fit the directions to the front, and drop the designs and edges that cannot improve it."""
        if not len(block):
            return block, diagram
        diagram = Diagram(
            diagram.layers, Directions(self.front, diagram.directions.least(block.bounds(diagram)))
        )
        sieve = self._sieve(diagram)
        diagram = diagram.pruned(sieve, block.nodes, block.totals)
        rows = sieve.hopeful_alone(block.bounds(diagram))
        return block.take(rows[diagram.layers[0].degrees[block.nodes[rows]] > 0]), diagram

    def _advanced(self, block: Block, diagram: Diagram, edges: int) -> tuple[Block, Diagram]:
        """Extend the designs exactly, level after level, while that costs no more than `edges` would."""
        sieve = self._sieve(diagram)
        while len(block):
            cells = diagram.layers[0].degrees[block.nodes].sum()
            values = len(self._stages[block.level].outgoing) + 8
            most_rows = min(_ROWS_PER_EDGE * edges, _MOST_OPEN_VALUES / values)
            affordable = len(block) == 1 or cells <= _CELLS_PER_EDGE * edges
            child = self._descent.advance(block, diagram, sieve, most_rows) if affordable else None
            if child is None:
                break
            block, diagram = child, diagram.rest()
        return block, diagram
