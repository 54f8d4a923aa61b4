"""Series of sizes that follow the duty, so that no answer hangs on where one happens to stop."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from ..engine.modelling.compute import Values
from ..engine.modelling.expr import Value, as_expr
from ..engine.modelling.model import Model

_MOST_DOUBLINGS = 10


def reaching(series: Iterable[float], size: float) -> list[float]:
    """A rising series, continued until it holds `size`. Its last step doubles whenever the sizes have."""
    sizes = list(series)
    step, last = sizes[-1] - sizes[-2], sizes[-1]
    for doubling in range(1, _MOST_DOUBLINGS + 1):
        while sizes[-1] < min(size, last * 2**doubling):
            sizes.append(sizes[-1] + step)
        step *= 2
    return sizes


def grown(series: Iterable[float], growth: float) -> list[float]:
    """A series whose end moves out by the factor `growth`, if that is above 1.

    Let it grow faster than the sizes needed do. Otherwise a heavier duty may gain by a size that a lighter
    one is not offered.
    """
    sizes = list(series)
    return reaching(sizes, growth * sizes[-1])


def endless(series: Iterable[float]) -> list[float]:
    """A series to round a size up to, continued far beyond any machine."""
    return reaching(series, math.inf)


def stepped_up(size: Value, series: Sequence[float], steps: Value) -> Value:
    """The member of a rising series that lies so many `steps` above `size`; at no steps, `size` itself."""
    places = np.arange(len(series))
    above = np.interp(np.floor(np.interp(size, series, places) + 1e-9) + steps, places, series)
    return np.where(steps > 0, np.maximum(above, size), size)


def greatest(m: Model, value: Value) -> float:
    """The most that `value` is under any options of the few choices that it reads, and at least 0."""
    node = as_expr(value)
    read = [choice for choice in m.choices.values() if node.reads >> choice.index & 1]
    grid = np.ix_(*(range(len(choice.offered)) for choice in read))
    places = {choice.index: (choice.offered, rows) for choice, rows in zip(read, grid, strict=True)}
    found = Values(lambda column: column.values(places[column.choice][0])[places[column.choice][1]])[node]
    return float(np.max(found, initial=0, where=np.isfinite(found)))
