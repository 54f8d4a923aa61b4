"""A gear material's allowables as a shaft or hub, which it borrows from a row of `materials`."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from sizewright import catalogs
from sizewright.engine.modelling.model import Model
from sizewright.engine.modelling.table import Table

from ...parts import catalog


def with_body_allowables(m: Model, table: Table, bodies: Iterable[str]) -> Table:
    """`table` with the columns that it lacks, from one material for each row. That need not be in stock."""
    stocked, bundled = catalog(m, "materials"), catalogs.load("materials")
    rows = [
        (bundled if stocked.find(name) is None and bundled.find(name) is not None else stocked).record(name)
        for name in map(str, bodies)
    ]
    lacking = [name for name in stocked.numbers if name not in table.numbers]
    joined = table.with_columns(**{name: [row.get(name, np.nan) for row in rows] for name in lacking})
    return replace(joined, units={**stocked.units, **table.units})
