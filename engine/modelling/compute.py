"""Computing the graph's values, for many designs at once."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from typing import Any

import numpy as np

from ..errors import ModelError
from .choices import Column
from .expr import Expr, Value, ancestors, as_expr, round_up


@cache
def _ufunc(op: str) -> Callable[..., Any]:
    ufunc = getattr(np, op)
    if "d" * ufunc.nin + "->d" in ufunc.types:
        return ufunc  # type: ignore[no-any-return]
    return lambda *args: np.asarray(ufunc(*args), dtype=float)


def operation(op: str, data: Any) -> Callable[..., Any]:
    """The function that computes a node from its arguments' values."""
    match op:
        case "named":
            return lambda value: value
        case "where":
            return lambda condition, yes, no: np.where(condition != 0, yes, no)
        case "interp":
            return lambda x: np.where(np.isnan(x), np.nan, np.interp(x, *data))
        case "round_up":
            return lambda value: round_up(value, data)
        case "opaque":
            return lambda *args: _call(data, args)
    return _ufunc(op)


def _call(function: Any, args: tuple[Any, ...]) -> Any:
    """A user's function sees flat arrays of one length, whatever shapes the search holds."""
    spread = np.broadcast_arrays(*args)
    result = function(*(np.array(arg, dtype=float).ravel() for arg in spread))
    return np.broadcast_to(result, spread[0].size).reshape(spread[0].shape)


class Values:
    """The values of any nodes, computed on demand and remembered.

    `column` supplies a choice's column. `fixed` overrides nodes by serial number: chart readings
    in place of formulas, or samples in place of inputs.
    """

    def __init__(self, column: Callable[[Column], Any], fixed: Mapping[int, Any] | None = None) -> None:
        self._column = column
        self._known: dict[int, Any] = dict(fixed or {})

    def __getitem__(self, value: Value) -> Any:
        node = as_expr(value)
        if node.serial not in self._known:
            self.compute([node])
        return self._known[node.serial]

    def compute(self, roots: Iterable[Expr]) -> None:
        """Compute these nodes in one sweep."""
        known = self._known
        with np.errstate(all="ignore"):
            for node in ancestors(roots, known):
                serial = node.serial
                if node.op == "constant":
                    known[serial] = np.float64(node.data)
                elif node.op == "input":
                    known[serial] = np.float64(node.data.value)
                elif node.op == "column":
                    known[serial] = self._column(node.data)
                else:
                    known[serial] = operation(node.op, node.data)(*(known[arg.serial] for arg in node.args))


def constant_value(value: Value) -> float:
    """The value of an expression that reads no choice."""
    if as_expr(value).reads:
        raise ModelError("This value depends on a choice, so it has no single number. Keep it an expression.")
    return float(Values(lambda column: np.nan)[value])
