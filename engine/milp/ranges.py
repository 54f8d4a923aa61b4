"""Ranges of a node's defined values. Written apart from the exact search's, so that no error is shared."""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from typing import Any, TypeAlias

import numpy as np

from ..modelling.compute import operation
from ..modelling.expr import Expr

Range: TypeAlias = tuple[Any, Any]
"""The least and greatest value, as numbers or as arrays with an element for each row of a table."""

TRUTHS = frozenset(
    {"less", "less_equal", "greater", "greater_equal", "equal", "not_equal", "isnan"}
    | {"logical_and", "logical_or", "logical_not", "logical_xor"}
)
_RISING = frozenset({"ceil", "floor", "rint", "cbrt", "exp", "arctan", "tanh", "radians", "degrees"})
_RISING_FROM_ZERO = frozenset({"sqrt", "log", "log10"})
_ANYTHING = (-np.inf, np.inf)


def range_of(node: Expr, known: Callable[[Expr], Range | None], seen: dict[int, Range]) -> Range:
    """The range of `node`, from the nodes whose range is `known`. `seen` remembers them by serial."""
    stack = [node]
    with np.errstate(all="ignore"):
        while stack:
            top = stack[-1]
            if top.serial in seen:
                stack.pop()
                continue
            found = known(top) if top.reads else (np.float64(top.data),) * 2
            if found is None:
                if missing := [arg for arg in top.args if arg.serial not in seen]:
                    stack += missing
                    continue
                found = _rule(top, *(seen[arg.serial] for arg in top.args))
            # An undefined end says nothing.
            seen[top.serial] = np.fmax(found[0], -np.inf), np.fmin(found[1], np.inf)
    return seen[node.serial]


def _corners(function: Any, a: Range, b: Range) -> Range:
    corners = [function(x, y) for x in a for y in b]
    return reduce(np.minimum, corners), reduce(np.maximum, corners)


def _only_where(sound: Any, found: Range) -> Range:
    return np.where(sound, found[0], -np.inf), np.where(sound, found[1], np.inf)


def _rule(node: Expr, *args: Range) -> Range:
    op, (low, high), last = node.op, args[0], args[-1]
    function = operation(op, node.data)
    if op in TRUTHS:
        return 0.0, 1.0
    if op in ("add", "maximum", "minimum"):
        return function(low, last[0]), function(high, last[1])
    if op == "subtract":
        return low - last[1], high - last[0]
    if op == "negative":
        return -high, -low
    if op == "multiply":
        return _corners(function, args[0], last)
    if op == "divide":
        least = np.where((low >= 0) & (last[0] > 0), 0.0, -np.inf)
        found = _only_where((last[0] > 0) | (last[1] < 0), _corners(function, args[0], last))
        return np.fmax(found[0], least), found[1]
    if op in ("absolute", "square"):
        return function(np.maximum(np.maximum(low, -high), 0)), function(np.maximum(-low, high))
    if op == "power" and not node.args[1].reads and np.isfinite(node.args[1].data):
        return _only_where(low > 0, _corners(function, args[0], last))
    if op == "where":
        return np.minimum(args[1][0], last[0]), np.maximum(args[1][1], last[1])
    if op == "interp":
        return node.data[1].min(), node.data[1].max()
    if op == "round_up":
        return tuple(function(np.clip(end, node.data[0], node.data[-1])) for end in args[0])
    if op in _RISING_FROM_ZERO:
        return function(np.maximum(low, 0)), function(np.maximum(high, 0))
    return (function(low), function(high)) if op in _RISING else _ANYTHING
