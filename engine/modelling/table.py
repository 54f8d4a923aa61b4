"""A catalogue as the engine sees it: designated rows with numeric and text columns."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..errors import InputError, nearest

Record = dict[str, Any]


@lru_cache(maxsize=4096)
def canonical(designation: str) -> str:
    """The form in which designations are compared: `tr 34×6` and `Tr34x6` agree."""
    text = re.sub(r"\s+", "", designation).casefold().translate(str.maketrans("×*х,–−", "xxx.--"))
    # A program that takes 6208 for a number saves it as 6208.0.
    return re.sub(r"^(\d+)\.00?$", r"\1", text)


@dataclass(frozen=True, eq=False)
class Table:
    """Rows to choose from. Numbers are in the inside units (mm, N, MPa, kg, rad); a blank is NaN.

    `improvise` turns a designation that is not in the table (a tube `46x2.5`) into its columns,
    or returns None. It lets a stated design use a size that no search would offer.
    """

    name: str
    designations: tuple[str, ...]
    numbers: Mapping[str, NDArray[np.float64]] = field(default_factory=dict)
    texts: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    description: str = ""
    improvise: Callable[[str], Record | None] | None = None

    @classmethod
    def of(cls, name: str, rows: Mapping[str, Mapping[str, float | str]], **more: Any) -> Table:
        """A table from `{designation: {column: value}}`."""
        columns = dict.fromkeys(column for row in rows.values() for column in row)
        numbers, texts = {}, {}
        for column in columns:
            if any(isinstance(row.get(column), str) for row in rows.values()):
                texts[column] = tuple(str(row.get(column, "")) for row in rows.values())
            else:
                numbers[column] = np.array([row.get(column, np.nan) for row in rows.values()], dtype=float)
        return cls(name, tuple(rows), numbers, texts, **more)

    def __len__(self) -> int:
        return len(self.designations)

    def __getitem__(self, column: str) -> NDArray[Any]:
        """A whole column, for filtering: `table.take(table["bore"] >= 20)`."""
        if column in self.numbers:
            return self.numbers[column]
        if column in self.texts:
            return np.array(self.texts[column], dtype=str)
        known = [*self.numbers, *self.texts]
        raise InputError(f"Catalogue '{self.name}' has no column '{column}'. {nearest(column, known)}")

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {canonical(designation): row for row, designation in enumerate(self.designations)}

    def find(self, designation: str) -> int | None:
        """The row with this designation, however it is spaced or capitalised."""
        return self._positions.get(canonical(designation))

    def record(self, row: int | str) -> Record:
        """One row, by position or designation, with its `designation` among the columns."""
        if isinstance(row, str):
            found = self.find(row)
            if found is None:
                raise InputError(
                    f"'{row}' is not in the catalogue '{self.name}'. {nearest(row, self.designations)}"
                )
            row = found
        return dict(self.records[row])

    @cached_property
    def records(self) -> tuple[Record, ...]:
        """Every row, to be read and not changed."""
        names = ["designation", *self.numbers, *self.texts]
        columns = [
            self.designations,
            *(np.asarray(v, dtype=float).tolist() for v in self.numbers.values()),
            *self.texts.values(),
        ]
        return tuple(dict(zip(names, row, strict=True)) for row in zip(*columns, strict=True))

    def take(self, rows: ArrayLike) -> Table:
        """The rows picked by a mask or by positions."""
        picked = np.asarray(rows)
        picked = np.flatnonzero(picked) if picked.dtype == bool else picked.astype(np.intp)
        return replace(
            self,
            designations=tuple(self.designations[row] for row in picked),
            numbers={column: values[picked] for column, values in self.numbers.items()},
            texts={column: tuple(values[row] for row in picked) for column, values in self.texts.items()},
        )

    def with_columns(self, **columns: ArrayLike) -> Table:
        """The same rows with numeric columns added or replaced."""
        added = {
            column: np.broadcast_to(np.asarray(values, dtype=float), len(self))
            for column, values in columns.items()
        }
        return replace(self, numbers={**self.numbers, **added})

    @classmethod
    def joined(cls, name: str, tables: Sequence[Table], description: str = "") -> Table:
        """The rows of several tables. A column that one of them lacks is blank there."""
        numbers = dict.fromkeys(column for table in tables for column in table.numbers)
        texts = dict.fromkeys(column for table in tables for column in table.texts)
        return cls(
            name,
            tuple(designation for table in tables for designation in table.designations),
            {c: np.concatenate([t.numbers.get(c, np.full(len(t), np.nan)) for t in tables]) for c in numbers},
            {c: tuple(text for t in tables for text in t.texts.get(c, ("",) * len(t))) for c in texts},
            {column: unit for table in tables for column, unit in table.units.items()},
            description,
        )
