"""The exact descent: extending blocks of partial designs by one level, and merging those with one future."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .bounds import Sieve
from .clusters import first_equal
from .diagram import Diagram
from .front import Front, undominated
from .stage import START, Crossing, Floats, Rows, Stage, States

_MERGE_ROUNDS = 12
# So few repeats do not pay for copying the rest.
_FEW = 0.1
# Before a crossing is computed, the first few directions catch most of what all would.
_QUICK_TESTS = 3
# In steering a beam, a sure failure at one level counts as this share of each goal.
_PRICE_OF_RISK = 0.3


@dataclass(frozen=True)
class Block:
    """Partial designs of one depth, a column for each: state, totals, node of the diagram, options taken."""

    states: States
    totals: Floats
    nodes: Rows
    paths: NDArray[np.int32]

    @classmethod
    def start(cls, front: Front) -> Block:
        """The one design in which nothing is chosen yet."""
        totals = np.array([[-np.inf if goal.peak else 0.0] for goal in front.goals])
        return cls(START, totals, np.zeros(1, dtype=np.intp), np.empty((0, 1), dtype=np.int32))

    @classmethod
    def pooled(cls, blocks: list[Block]) -> Block:
        """Several blocks as one. The list is emptied, to free their memory."""
        if len(blocks) == 1:
            return blocks.pop()
        rest = [np.hstack([getattr(b, name) for b in blocks]) for name in ("totals", "nodes", "paths")]
        whole = cls(States.joined([block.states for block in blocks]), *rest)
        blocks.clear()
        return whole.merged()

    @property
    def level(self) -> int:
        """How many levels are decided."""
        return len(self.paths)

    def __len__(self) -> int:
        return len(self.nodes)

    def take(self, rows: Rows) -> Block:
        """Some of the designs."""
        if len(rows) == len(self):
            return self
        return Block(
            self.states.take(rows), self.totals.take(rows, 1), self.nodes[rows], self.paths.take(rows, 1)
        )

    def merged(self) -> Block:
        """Designs that agree on all that is still read have the same completions, so only the best matter."""
        equal = first_equal(self.states)
        if len(self.states.lo) and np.count_nonzero(equal != np.arange(len(equal))) <= _FEW * len(equal):
            return self
        return self.take(undominated(self.totals, equal, _MERGE_ROUNDS if len(self.states.lo) else np.inf))

    def bounds(self, diagram: Diagram) -> Floats:
        """Lower bounds on each design's completions."""
        return diagram.directions.chain(
            diagram.directions.project(self.totals), diagram.ahead[0][:, self.nodes]
        )


class Descent:
    """Finds the designs. It alone adds to `front`, and only what it has computed exactly."""

    def __init__(self, stages: Sequence[Stage], front: Front, tick: Callable[[], None]) -> None:
        self.front = front
        self._stages, self._tick = stages, tick
        self._peaks = np.array([goal.peak for goal in front.goals])[:, None]

    def advance(
        self, block: Block, diagram: Diagram, sieve: Sieve, most_rows: float = np.inf
    ) -> Block | None:
        """The hopeful designs one level deeper, or None if they promise to be more than `most_rows`."""
        behind = diagram.directions.project(block.totals)
        pool: list[Block] = []
        for parents, edges, done in diagram.layers[0].blocks(block.nodes):
            self._tick()
            pool.append(self._extend(block, parents, edges, behind, diagram, sieve))
            if len(block) > 1 and sum(map(len, pool)) > most_rows * min(1, 0.25 + done):
                return None
        child = Block.pooled(pool)
        if child.level < len(self._stages):
            return child
        self.front = self.front.with_designs(child.totals.T, child.paths.T.astype(np.intp))
        return child.take(np.arange(0))

    def beam(self, block: Block, diagram: Diagram, sieve: Sieve, cells: int) -> None:
        """Complete the most promising designs, about `cells` at each level. It proves nothing."""
        directions = diagram.directions
        sizes = np.nan_to_num(np.abs(directions.least(block.bounds(diagram))), posinf=0)
        for ahead in diagram.wary(_PRICE_OF_RISK * sizes):
            if not len(block):
                return
            count = max(2, len(block) * cells // max(1, int(diagram.layers[0].degrees[block.nodes].sum())))
            if count < len(block):
                estimates = directions.chain(
                    directions.project(block.totals), ahead.take(block.nodes, axis=1)
                )
                ranked = np.argsort(directions.promise(estimates), kind="stable")
                # Loose bounds flatter designs that will fail later, so the ranks thin out and never stop.
                thinning = np.linspace(0, 1, count) ** (6 if len(self.front.points) else 3)
                ranks = np.arange(count) + ((len(block) - count) * thinning).astype(np.intp)
                block = block.take(np.sort(ranked[ranks]))
            child = self.advance(block, diagram, sieve)
            assert child is not None
            block, diagram = child, diagram.rest()

    def _extend(
        self, block: Block, parents: Rows, edges: Rows, behind: Floats, diagram: Diagram, sieve: Sieve
    ) -> Block:
        """Cross rows of the block with options, and keep what passes and is still hopeful."""
        layer = diagram.layers[0]
        kept = sieve.hopeful(behind, parents, diagram.along[0], edges, _QUICK_TESTS)
        crossing = Crossing(
            self._stages[block.level], block.states, parents[kept], layer.options[edges[kept]]
        )
        terms = crossing.passing()
        nodes = layer.targets[edges[kept[crossing.rows]]]
        before = block.totals.take(crossing.parents, axis=1)
        totals = np.where(self._peaks, np.maximum(before, terms), before + terms)
        # Only a maximum may stand at minus infinity, and only until its last term.
        unfinished = self._peaks & (len(diagram.layers) > 1)
        kept = np.flatnonzero((np.isfinite(totals) | unfinished).all(axis=0))
        kept = kept[sieve.hopeful(diagram.directions.project(totals), kept, diagram.ahead[1], nodes[kept])]
        crossing.keep(kept)
        paths = np.vstack([block.paths.take(crossing.parents, axis=1), crossing.options], dtype=np.int32)
        return Block(crossing.next_states(), totals.take(kept, axis=1), nodes[kept], paths).merged()
