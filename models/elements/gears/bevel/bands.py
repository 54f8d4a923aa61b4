"""The look-up of a table whose rows are bands of sizes, as the bevel tolerances are."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from sizewright.engine.modelling.expr import Value, opaque
from sizewright.engine.modelling.table import Table


def banded(table: Table, column: str, keys: Sequence[str], *, clamp: bool = False) -> Any:
    """A function of `keys` that reads `column`. Each row holds up to and including its keys.

    Beyond the table the result is undefined, or with `clamp` that of the last band.
    """
    edges = [np.unique(table[key]) for key in keys]
    grid = np.full([len(edge) + 1 for edge in edges], np.nan)
    grid[tuple(np.searchsorted(edge, table[key]) for edge, key in zip(edges, keys, strict=True))] = table[
        column
    ]
    if clamp:
        grid = np.pad(grid[(slice(-1),) * len(keys)], (0, 1), mode="edge")

    def read(*values: Value) -> Value:
        bands = [np.searchsorted(edge * (1 + 1e-9), value) for edge, value in zip(edges, values, strict=True)]
        return np.where(np.isnan(sum(values)), np.nan, grid[tuple(bands)])

    read.__name__ = f"tabulated_{column}"
    rising = all(np.all(np.diff(grid, axis=axis) >= 0) for axis in range(len(keys)))
    return opaque(read, slopes=[1] * len(keys) if rising else None)
