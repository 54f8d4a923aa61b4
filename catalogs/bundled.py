"""The tables that come with the package."""

import csv
from functools import cache
from pathlib import Path

import numpy as np

from ..engine.errors import InputError, nearest
from ..engine.modelling.table import Table
from ..engine.units.quantities import factor
from .improvised import IMPROVISERS
from .reading.headers import split_header

PRICES = "prices"

_FOLDER = Path(__file__).parent / "tables"
# Names that may look like numbers: bearing series 511, motor frame 63.
_ALWAYS_TEXT = ("series", "frame")


def names() -> list[str]:
    """The names of the bundled tables, in alphabetical order."""
    return sorted([PRICES, *(path.stem for path in _FOLDER.glob("*.csv"))])


@cache
def load(name: str) -> Table:
    """A bundled table, in the inside units. `units` holds the unit in which each column is shown."""
    if name not in names():
        raise InputError(f"There is no catalogue '{name}'. {nearest(name, names())}")
    if name == PRICES:
        pages = [_read(path) for path in sorted((_FOLDER / PRICES).glob("*.csv"))]
        return Table.joined(PRICES, pages, "The price book: indicative EUR for small batches")
    return _read(_FOLDER / f"{name}.csv")


def _read(path: Path) -> Table:
    """Our own files are clean, and every command reads some, so they skip the forgiving reader."""
    title, *lines = path.read_text(encoding="utf-8").splitlines()
    columns = zip(*filter(None, csv.reader(lines)), strict=True)
    designations = next(columns)[1:]
    numbers, texts, units = {}, {}, {}
    for header, *cells in columns:
        column, unit = split_header(header)
        try:
            values = np.array([float(cell or "nan") for cell in cells])
        except ValueError:
            values = None
        if values is None or column in _ALWAYS_TEXT:
            texts[column] = tuple(cells)
            continue
        numbers[column] = values * factor(unit)
        # Every caller gets the same cached arrays.
        numbers[column].flags.writeable = False
        units[column] = unit
    description = title.removeprefix("#").strip()
    return Table(path.stem, designations, numbers, texts, units, description, IMPROVISERS.get(path.stem))
