"""How far designs miss a set of checks, and a local search downhill: far cheaper than an exact one."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from functools import cache
from typing import Any

import numpy as np

from ..modelling.checks import Check
from ..modelling.choices import Column
from ..modelling.compute import Values
from ..modelling.expr import ancestors
from ..modelling.model import Model
from ..rating.design import Design
from ..rating.evaluate import rate_positions
from .budget import Budget, choices_read

MOST_UTILISATION = 1e6
_LEAST_STEPS = 3
# The work of rating designs, for each node of the graph: once, and for each design.
_PER_NODE, _PER_VALUE = 0.003, 2.5e-6


def overrun(demand: Any, limit: Any, excess: Any, at_most: bool) -> Any:
    """By what factor a limit is missed: 1 for a pass, and infinite or NaN where the miss has no size."""
    share = np.abs(demand - limit) / np.abs(limit)
    return np.where(excess <= 0, 1.0, 1 + share if at_most else 1 / np.maximum(1 - share, 0))


class Landscape:
    """The designs of one model, seen as neighbours that differ in one choice."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._tables = [choice.table for choice in model.choices.values()]
        self._column = cache(lambda column: column.values(self._tables[column.choice]))

    def _misses(self, tried: Any, varied: int, checks: Sequence[Check], kept: Collection[Check]) -> Any:
        """The overrun of each check, for each column of `tried`. These differ in `varied` choices only."""

        def column(wanted: Column) -> Any:
            rows = tried[wanted.choice]
            return self._column(wanted)[rows if varied >> wanted.choice & 1 else rows[:1]]

        values = Values(column)
        values.compute(check.excess for check in checks)
        each = np.empty((len(checks), tried.shape[1]))
        with np.errstate(all="ignore"):
            for row, check in zip(each, checks, strict=True):
                excess = values[check.excess]
                size = overrun(values[check.demand], values[check.limit], excess, check.at_most)
                sized = (size < MOST_UTILISATION) & (excess <= 0 if check in kept else True)
                row[:] = np.where(sized, size, MOST_UTILISATION)
        return each

    def _positions(self, design: Design) -> list[int]:
        taken = {name: record["designation"] for name, record in design.records.items()}
        rows = (choice.table.find(taken.get(name, "")) for name, choice in self._model.choices.items())
        return [
            len(table) // 2 if row is None else row for row, table in zip(rows, self._tables, strict=True)
        ]

    def nearest(
        self,
        checks: Sequence[Check],
        starts: Sequence[Design],
        budget: Budget,
        steps: int,
        kept: Collection[Check] = (),
        worst_first: bool = True,
    ) -> tuple[Design, float]:
        """The best of `starts` after up to `steps` changes of one choice each, and its worst overrun.

        Best is the least worst overrun, or else the least product of them. `kept` checks may not be missed.
        """
        nodes, varied = ancestors(check.excess for check in checks), -1
        middle = [len(table) // 2 for table in self._tables]
        tried = np.array([*map(self._positions, starts), middle], dtype=np.intp).T
        for step in range(steps + 1):
            values = sum(bool(node.reads & varied) for node in nodes) * tried.shape[1]
            budget.spend(_PER_NODE * len(nodes) + _PER_VALUE * values)
            logs = np.log(self._misses(tried, varied, checks, kept))
            worst, total = logs.max(axis=0, initial=0), logs.sum(axis=0).round(9)
            best = int(np.lexsort((total, worst.round(9)) if worst_first else (total,))[0])
            here = tried[:, best]
            spent = budget.interrupted or (step >= _LEAST_STEPS and not budget.left)
            if (step and best == 0) or step == steps or not worst[best] or spent:
                break
            # Only a choice that a failing check reads can help.
            varied = choices_read(check for check, log in zip(checks, logs[:, best], strict=True) if log)
            sizes = [len(table) * (varied >> index & 1) for index, table in enumerate(self._tables)]
            which = np.repeat(np.arange(len(sizes)), sizes)
            tried = np.tile(here[:, None], 1 + len(which))
            tried[which, 1 + np.arange(len(which))] = np.concatenate(
                [np.arange(size) for size in sizes or [0]]
            )
        size = MOST_UTILISATION if worst[best] >= np.log(MOST_UTILISATION) else float(np.exp(worst[best]))
        return rate_positions(self._model, [here.tolist()])[0], size
