"""Bundled studies with larger catalogues, to measure how the search grows."""

import tempfile
from pathlib import Path

import numpy as np

import sizewright as sw
from sizewright import catalogs
from sizewright.catalogs.custom import table_rows
from sizewright.catalogs.reading.sheets import write_rows

FOLD = 10
BEARINGS, SIZES = "bearings ×10", "sizes ×10 as fine"
GROWN = {
    BEARINGS: ["shaft", "helical-reducer", "worm-reducer"],
    SIZES: ["turnbuckle", "jack-screw-driven", "helical-reducer"],
}
# Modules and centre distances are standard series, which have nothing between their sizes.
STANDARD = ("module", "centre_distance")


def more_bearings(machine):
    """Each bearing with nine imagined rivals of its size, whose ratings and mass differ by up to 5 %."""
    rng, rows = np.random.default_rng(0), []
    for row in table_rows(catalogs.load("bearings")):
        rows.append(row)
        for rival in range(1, FOLD):
            varied = [
                column for column in row if column.startswith(("dynamic_rating", "static_rating", "mass"))
            ]
            changed = {column: row[column] * rng.uniform(0.95, 1.05) for column in varied}
            rows.append(row | changed | {"designation": f"{row['designation']}/{rival}"})
    with tempfile.TemporaryDirectory() as folder:
        write_rows(path := Path(folder) / "bearings.csv", rows)
        return sw.load(machine, catalogs={"bearings": str(path)}).model


def finer_sizes(machine):
    """Every series of lengths with nine more sizes in each of its steps."""
    model, finer = sw.load(machine).model, {}
    for name, choice in model.choices.items():
        if choice.series and choice.unit == "mm" and not name.endswith(STANDARD):
            sizes = choice.table["value"]
            steps = np.arange(FOLD * (len(sizes) - 1) + 1) / FOLD
            finer[name] = np.interp(steps, np.arange(len(sizes)), sizes).tolist()
    return model.narrowed(finer)


def grown(machine, how):
    return more_bearings(machine) if how == BEARINGS else finer_sizes(machine)
