"""A bound on one side of a machine that is a plain sum, which the exact search bounds far better.

A side is the greatest face of any solid less the least. The distance between any two faces is no
greater, and it is a chain of lengths: a wall, a bearing, a seal, a shaft's end.
"""

from collections import defaultdict

import numpy as np

from ..modelling.compute import constant_value
from ..modelling.expr import Expr, Value, as_expr
from ..modelling.model import Model
from ..modelling.simplify import operands
from ..rating.design import Design
from ..rating.evaluate import values_at, values_of
from .parts import faces, total

_SAMPLES = 256


def usual_span(model: Model, axis: int, design: Design | None = None) -> Value:
    """The distance between the two faces that lie outermost along an axis in `design`, or else most often."""
    random = np.random.default_rng(0)
    positions = [random.integers(len(choice.table), size=_SAMPLES) for choice in model.choices.values()]
    values = values_of(model, [design.records]) if design else values_at(model, positions)
    ends = [(low, high) for along, low, high in faces(model.parts.values()) if along == axis]
    weights: dict[Expr, float] = defaultdict(float)
    for sign, op, side in zip((-1, 1), ("minimum", "maximum"), zip(*ends, strict=True), strict=True):
        nodes = [node for face in side for node in operands(as_expr(face), op)]
        reach = np.array([np.broadcast_to(sign * values[node], _SAMPLES) for node in nodes])
        outermost = reach[:, np.isfinite(reach).all(axis=0)].argmax(axis=0)
        _add_terms(nodes[int(np.bincount(outermost, minlength=1).argmax())], sign, weights)
    return total(weight * node for node, weight in weights.items() if weight)


def _add_terms(node: Expr, weight: float, weights: dict[Expr, float]) -> None:
    """Open sums and constant factors, so that a length which both faces share cancels."""
    args = node.args
    if not node.reads:
        weights[node] += weight
    elif node.op in ("named", "positive", "negative"):
        _add_terms(args[0], -weight if node.op == "negative" else weight, weights)
    elif node.op in ("add", "subtract"):
        _add_terms(args[0], weight, weights)
        _add_terms(args[1], weight if node.op == "add" else -weight, weights)
    elif node.op == "multiply" and not (args[0].reads and args[1].reads):
        scale, rest = args[::-1] if args[0].reads else args
        _add_terms(rest, weight * constant_value(scale), weights)
    elif node.op == "divide" and not args[1].reads and constant_value(args[1]):
        _add_terms(args[0], weight / constant_value(args[1]), weights)
    else:
        weights[node] += weight
