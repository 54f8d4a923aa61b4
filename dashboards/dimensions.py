"""Where on the section a model's main dimensions belong, found from the solids that use them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ..engine.design import Design
from ..engine.expr import Expr, Value, ancestors
from ..engine.shapes import Block, Piece, Shape, bounds_of
from ..engine.units import inside_unit
from .outlines import Spot

# A gear is weighed at its pitch circle, and its tips stand at most this share further out.
_TIPS = 0.35


@dataclass(frozen=True)
class Dimension:
    """A main quantity. `ends` are the two spots that it measures between, if the section shows them."""

    name: str
    symbol: str
    value: float
    unit: str
    ends: tuple[Spot, Spot] | None
    diameter: bool = False


@dataclass(frozen=True)
class _Span:
    """Something measurable: its formula, its middle, and whether it runs along x (0) or z (1)."""

    formula: Value
    size: float
    middle: Spot
    way: int
    diameter: bool = False


def _spans(shape: Shape) -> Iterator[_Span]:
    solid, (x, _, z) = shape.source, shape.at
    if isinstance(shape, Block):
        if shape.tilt == 0:
            yield _Span(solid.size[0], shape.size[0], (x, z), 0)
            yield _Span(solid.size[2], shape.size[2], (x, z), 1)
        return
    u, v, w = shape.axis
    if max(abs(u), abs(v), abs(w)) < 1 - 1e-9:
        return
    across = 0 if abs(w) > 0.5 else 1
    middle, end = ((x + u * far, z + w * far) for far in (shape.length / 2, shape.length))
    if abs(v) < 0.5:
        yield _Span(solid.length, shape.length, middle, 1 - across)
    straight = shape.radii[0] == shape.radii[1]
    yield _Span(solid.diameter, 2 * shape.radii[0], middle if straight else (x, z), across, True)
    yield _Span(solid.end_diameter, 2 * shape.radii[1], middle if straight else end, across, True)


@lru_cache(maxsize=2048)
def _sources(node: Expr) -> frozenset[int]:
    return frozenset(each.serial for each in ancestors([node]))


def _related(node: Expr, formula: Value) -> bool:
    """Equal numbers alone could be chance, so one must also be computed from the other."""
    return isinstance(formula, Expr) and (
        formula.serial in _sources(node) or node.serial in _sources(formula)
    )


def _place(node: Expr, size: float, spans: Sequence[_Span], overall: Sequence[_Span]) -> _Span | None:
    name = node.data.name
    spans = [span for span in spans if span.diameter == ("diameter" in name) or span.formula is node]
    equal = [span for span in spans if math.isclose(span.size, size)]
    found = [span for span in equal if span.formula is node]
    found = found or [span for span in equal if _related(node, span.formula)]
    found = found or [span for span in equal if size % 0.5 > 1e-6]  # too odd a number for chance
    if not found and "diameter" in name:
        near = [span for span in spans if 0 < size - span.size < _TIPS * span.size]
        found = sorted((span for span in near if _related(node, span.formula)), key=lambda span: -span.size)
    elif not found:
        words = set(name.split("_"))
        named = [span for span in overall if words & {*span.formula.split(), "overall"}]
        found = [span for span in named if math.isclose(span.size, size)]
    return found[0] if found else None


def main_dimensions(design: Design, pieces: Sequence[Piece]) -> list[Dimension]:
    """The quantities that the model marks with `dimension=True`."""
    spans = [span for piece in pieces for shape in piece.shapes for span in _spans(shape)]
    overall = []
    everything = Piece("overall", tuple(shape for piece in pieces for shape in piece.shapes))
    for piece in (*pieces, everything):
        low, high = bounds_of(piece.shapes)
        middle = ((low[0] + high[0]) / 2, (low[2] + high[2]) / 2)
        overall += [_Span(piece.part, high[2 * way] - low[2 * way], middle, way) for way in (0, 1)]
    dimensions = []
    for name, node in design.model.quantities.items():
        if not node.data.dimension:
            continue
        size, unit = design.value(node), node.data.unit
        span = _place(node, size, spans, overall) if inside_unit(unit) == "mm" and size > 0 else None
        ends = None
        if span:
            (x, z), (dx, dz) = span.middle, ((0, size / 2) if span.way else (size / 2, 0))
            ends = (x - dx, z - dz), (x + dx, z + dz)
        diameter = bool(span and span.diameter)
        dimensions.append(Dimension(name, node.data.symbol, design[name], unit, ends, diameter))
    return dimensions
