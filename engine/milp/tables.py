"""A table: the combinations of a few choices' options that are still possible."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..modelling.choices import Column
from ..modelling.compute import Values
from ..modelling.expr import Expr
from ..modelling.table import Table as Catalogue
from .ranges import Range

Floats: TypeAlias = NDArray[np.float64]
Rows: TypeAlias = NDArray[np.intp]
_DENSE_KEYS = 200_000


@cache
def members(scope: int) -> tuple[int, ...]:
    """The choices in a scope, which has one bit for each."""
    return tuple(index for index in range(scope.bit_length()) if scope >> index & 1)


class Catalogues:
    """The options of every choice. Each column of them is computed once."""

    def __init__(self, tables: Sequence[Catalogue]) -> None:
        self._tables = tables
        self._columns: dict[Column, Floats] = {}
        self.sizes = [len(table) for table in tables]

    def column(self, wanted: Column) -> Floats:
        """The column's value for each option of its choice."""
        if wanted not in self._columns:
            self._columns[wanted] = wanted.values(self._tables[wanted.choice])
        return self._columns[wanted]


class Table:
    """Rows of options: `positions[choice]` holds, row by row, the position of that choice's option."""

    def __init__(self, catalogues: Catalogues, positions: Mapping[int, Rows]) -> None:
        self.catalogues = catalogues
        self.positions = dict(sorted(positions.items()))
        self.choices = tuple(self.positions)
        self.scope = sum(1 << index for index in self.choices)
        self._values: dict[int, Floats] = {}
        self._ranges: dict[int, Range] = {}

    def __len__(self) -> int:
        return len(self.positions[self.choices[0]])

    def covers(self, scope: int) -> bool:
        """Whether it holds all these choices."""
        return not scope & ~self.scope

    def evaluator(self) -> Values:
        """The graph's values, with an element for each row."""
        return Values(lambda wanted: self.catalogues.column(wanted)[self.positions[wanted.choice]])

    def of(self, node: Expr, values: Values | None = None) -> Floats:
        """The value in each row of a node that this table covers."""
        if node.serial not in self._values:
            self._values[node.serial] = np.broadcast_to((values or self.evaluator())[node], len(self))
        return self._values[node.serial]

    def range(self, node: Expr) -> Range:
        """The least and greatest defined value of a node that this table covers."""
        if node.serial not in self._ranges:
            values = self.of(node)
            least = np.fmin.reduce(values, initial=np.nan)
            self._ranges[node.serial] = least, np.fmax.reduce(values, initial=np.nan)
        return self._ranges[node.serial]

    def take(self, kept: NDArray[np.bool_]) -> Table:
        """The rows that a mask keeps."""
        if kept.all():
            return self
        rows = np.flatnonzero(kept)
        table = Table(self.catalogues, {index: held[rows] for index, held in self.positions.items()})
        table._values = {serial: values[rows] for serial, values in self._values.items()}
        return table

    def onto(self, scope: int) -> Table:
        """The distinct combinations of some of its choices."""
        if scope == self.scope:
            return self
        rows = np.unique(keys([self], scope)[0][0], return_index=True)[1]
        return Table(self.catalogues, {index: self.positions[index][rows] for index in members(scope)})


def keys(tables: Sequence[Table], scope: int) -> tuple[list[Rows], int]:
    """For each table, numbers that are equal where rows agree on `scope`; and a bound on the numbers."""
    key, span = np.zeros(sum(map(len, tables)), dtype=np.intp), 1

    def compact() -> tuple[Rows, int]:
        distinct, dense = np.unique(key, return_inverse=True)
        return dense, len(distinct)

    for index in members(scope):
        if span > 2**45:
            key, span = compact()
        held = np.concatenate([table.positions[index] for table in tables])
        least = int(held.min(initial=tables[0].catalogues.sizes[index]))
        size = int(held.max(initial=least)) - least + 1
        key, span = key * size + (held - least), span * size
    if span > max(_DENSE_KEYS, 4 * len(key)):
        key, span = compact()
    return np.split(key, np.cumsum([len(table) for table in tables[:-1]])), span
