"""Where on the section a model's main dimensions belong, found from the solids that use them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

from ...engine.modelling.expr import Expr, Value, ancestors
from ...engine.rating.design import Design
from ...engine.solids.shapes import Block, Piece, Round, Shape, bounds_of
from ...engine.units.quantities import inside_unit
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
    part: str = ""


def _spans(shape: Shape, part: str) -> Iterator[_Span]:
    solid, (x, _, z) = shape.source, shape.at
    if isinstance(shape, Block):
        if shape.tilt == 0:
            yield _Span(solid.size[0], shape.size[0], (x, z), 0, part=part)
            yield _Span(solid.size[2], shape.size[2], (x, z), 1, part=part)
        return
    u, v, w = shape.axis
    if max(abs(u), abs(v), abs(w)) < 1 - 1e-9:
        return
    across = 0 if abs(w) > 0.5 else 1
    middle, end = ((x + u * far, z + w * far) for far in (shape.length / 2, shape.length))
    if abs(v) < 0.5:
        yield _Span(solid.length, shape.length, middle, 1 - across, part=part)
    straight = shape.radii[0] == shape.radii[1]
    yield _Span(solid.diameter, 2 * shape.radii[0], middle if straight else (x, z), across, True, part)
    yield _Span(solid.end_diameter, 2 * shape.radii[1], middle if straight else end, across, True, part)


@lru_cache(maxsize=2048)
def _sources(node: Expr) -> frozenset[int]:
    return frozenset(each.serial for each in ancestors([node]))


def _related(node: Expr, formula: Value) -> bool:
    """Equal numbers alone could be chance, so one must also be computed from the other."""
    return isinstance(formula, Expr) and (
        formula.serial in _sources(node) or node.serial in _sources(formula)
    )


def _spacings(pieces: Sequence[Piece]) -> Iterator[_Span]:
    """The distances between the axes of the pieces, along x and along z."""
    rounds = [shape for piece in pieces for shape in piece.shapes if isinstance(shape, Round)]
    for way in (0, 1):
        across = sorted((s for s in rounds if s.axis[2 * way] == 0), key=lambda shape: max(shape.radii))
        # The largest solid on each axis stands for it.
        axes = {round(shape.at[2 * way], 9): shape.at[2 - 2 * way] for shape in across}
        for first, second in combinations(sorted(axes), 2):
            middle = ((first + second) / 2, axes[first])
            yield _Span(None, second - first, (middle[way], middle[1 - way]), way)


def _extents(pieces: Sequence[Piece]) -> Iterator[_Span]:
    """The sizes of each whole piece, and of the machine."""
    everything = Piece("overall", tuple(shape for piece in pieces for shape in piece.shapes))
    for piece in (*pieces, everything):
        low, high = bounds_of(piece.shapes)
        middle = ((low[0] + high[0]) / 2, (low[2] + high[2]) / 2)
        yield from (_Span(None, high[2 * way] - low[2 * way], middle, way, part=piece.part) for way in (0, 1))


def _candidates(node: Expr, size: float, spans: Sequence[_Span], pieces: Sequence[Piece]) -> Iterator[_Span]:
    """What the quantity may measure, the surest first."""
    words = set(node.data.name.split("_"))

    def equal(spans: Iterable[_Span]) -> Iterator[_Span]:
        return (span for span in spans if math.isclose(span.size, size))

    def shared(span: _Span) -> int:
        return len(words & set(span.part.split()))

    yield from equal(span for span in spans if span.formula is node)
    spans = sorted(
        (s for s in spans if s.diameter == ("diameter" in words)), key=lambda s: (-shared(s), -s.size)
    )
    yield from (span for span in equal(spans) if _related(node, span.formula))
    if words & {"distance", "spacing"}:
        yield from equal(_spacings(pieces))
    if size % 0.5 > 1e-6:  # too odd a number for chance
        yield from equal(spans)
    if "diameter" not in words:
        yield from filter(shared, equal(_extents(pieces)))
    elif words & {"tip", "outside"}:
        yield from (span for span in spans if shared(span) and 0 < size - span.size < _TIPS * span.size)


def main_dimensions(design: Design, pieces: Sequence[Piece]) -> list[Dimension]:
    """The quantities that the model marks with `dimension=True`."""
    spans = [span for piece in pieces for shape in piece.shapes for span in _spans(shape, piece.part)]
    dimensions = []
    for name, node in design.model.quantities.items():
        if not node.data.dimension:
            continue
        size, unit = design.value(node), node.data.unit
        length = inside_unit(unit) == "mm" and size > 0
        span = next(_candidates(node, size, spans, pieces), None) if length else None
        ends = None
        if span:
            (x, z), (dx, dz) = span.middle, ((0, size / 2) if span.way else (size / 2, 0))
            ends = (x - dx, z - dz), (x + dx, z + dz)
        diameter = bool(span and span.diameter)
        dimensions.append(Dimension(name, node.data.symbol, design[name], unit, ends, diameter))
    return dimensions
