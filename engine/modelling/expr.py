"""Expressions: arithmetic on a model's choices, recorded as a graph of NumPy calls."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Sequence
from itertools import count
from numbers import Real
from typing import Any, NoReturn, TypeAlias

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin

from ..errors import ModelError

Value: TypeAlias = Any
"""A float, a NumPy array or an `Expr`. NumPy's stubs cannot follow that union through a formula."""

LEAVES = frozenset({"constant", "input", "column"})
_SYNONYMS = {
    "bitwise_and": "logical_and",
    "bitwise_or": "logical_or",
    "bitwise_xor": "logical_xor",
    "invert": "logical_not",
    "fabs": "absolute",
    "float_power": "power",
    "deg2rad": "radians",
    "rad2deg": "degrees",
}
_serials = count()


class Expr(NDArrayOperatorsMixin):
    """One node of the graph. Every node's value is a float; truth is 1 and falsehood 0.

    `op` is a ufunc's name or one of these, with its `data`:
    `constant` (the number), `input` (an `Input`), `column` (a `Column` of a choice),
    `named` (a `Quantity`; the value of its argument), `where`, `interp` (the two tables),
    `round_up` (the series) and `opaque` (an `Opaque`).
    `reads` is the set of choices that the node depends on, one bit for each.
    """

    __slots__ = ("args", "data", "op", "reads", "serial")

    def __init__(self, op: str, args: Sequence[Value] = (), data: Any = None, reads: int = 0) -> None:
        self.op = op
        self.args = tuple(as_expr(arg) for arg in args)
        self.data = data
        self.serial = next(_serials)
        for arg in self.args:
            reads |= arg.reads
        self.reads: int = reads

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        # `x += y` arrives with out=(x,). Nodes never change, so it makes a new one.
        if all(isinstance(target, Expr) for target in options.get("out", ())):
            options.pop("out", None)
        if method != "__call__" or options or ufunc.nout != 1:
            raise ModelError(
                f"np.{ufunc.__name__} can only be called plainly on a model expression: "
                "drop its keywords, and write a reduction as a loop."
            )
        if getattr(np, ufunc.__name__, None) is not ufunc:
            return opaque(ufunc)(*inputs)
        return Expr(_SYNONYMS.get(ufunc.__name__, ufunc.__name__), inputs)

    def __array_function__(self, function: Any, types: Any, args: Any, options: Any) -> Any:
        if function not in _FUNCTIONS:
            raise ModelError(
                f"np.{function.__name__} does not work on a model expression. Use NumPy's ufuncs, "
                "np.where, np.clip or np.interp, or wrap your function in sizewright.opaque."
            )
        return _FUNCTIONS[function](*args, **options)

    def __bool__(self) -> NoReturn:
        raise ModelError(
            "A model expression has no single truth value, so Python's if, and, or, not, min and max "
            "cannot use it. Write np.where(condition, a, b), &, |, ~, np.minimum or np.maximum."
        )

    def __float__(self) -> NoReturn:
        raise ModelError(
            "A model expression has no single value, so float() and the math module cannot use it. "
            "Write np.sqrt for math.sqrt and so on, or wrap your function in sizewright.opaque."
        )

    __int__ = __index__ = __float__

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        # A node's serial must stay above those of its arguments, also for nodes built on unpickled ones.
        global _serials
        for name, value in state[1].items():
            setattr(self, name, value)
        if next(_serials) <= self.serial:
            _serials = count(self.serial + 1)

    def __hash__(self) -> int:
        return self.serial

    def __repr__(self) -> str:
        return f"<Expr {getattr(self.data, 'name', self.op)}>"


def as_expr(value: Value) -> Expr:
    """`value` itself if it is an expression, or else a constant node."""
    if isinstance(value, Expr):
        return value
    if isinstance(value, Real | np.bool_) or (isinstance(value, np.ndarray) and value.ndim == 0):
        return Expr("constant", data=float(value))
    raise ModelError(
        f"A formula got {value!r} where it needs a number or an expression. "
        "For a catalogue row, name its column (thread.pitch); for several values, use m.choose."
    )


def ancestors(roots: Iterable[Expr], known: Container[int] = ()) -> list[Expr]:
    """The roots and all that they are computed from, each after its arguments, short of `known` serials."""
    seen: dict[int, Expr] = {}
    stack = list(roots)
    while stack:
        node = stack.pop()
        if node.serial not in seen and node.serial not in known:
            seen[node.serial] = node
            stack.extend(node.args)
    return [seen[serial] for serial in sorted(seen)]


def _clip(value: Value, a_min: Value = None, a_max: Value = None, **named: Value) -> Value:
    low, high = named.get("min", a_min), named.get("max", a_max)
    value = value if low is None else np.maximum(value, low)
    return value if high is None else np.minimum(value, high)


def _interp(x: Value, xp: Any, fp: Any, left: float | None = None, right: float | None = None) -> Value:
    if any(
        isinstance(item, Expr) for table in (xp, fp) for item in (table if np.iterable(table) else [table])
    ):
        raise ModelError("np.interp needs plain numbers in its two tables; only x may be an expression.")
    points, values = np.asarray(xp, dtype=float), np.asarray(fp, dtype=float)
    if points.shape != values.shape or not points.size or np.any(np.diff(points) < 0):
        raise ModelError("np.interp needs two tables of one length, the first in rising order.")
    inside = Expr("interp", [x], (points, values))
    inside = inside if left is None else Expr("where", [x < points[0], left, inside])
    return inside if right is None else Expr("where", [x > points[-1], right, inside])


def _round(value: Value, decimals: int = 0) -> Value:
    return np.rint(value * 10.0**decimals) / 10.0**decimals if decimals else np.rint(value)


_FUNCTIONS: dict[Any, Callable[..., Value]] = {
    np.where: lambda condition, yes, no: Expr("where", [condition, yes, no]),
    np.clip: _clip,
    np.interp: _interp,
    np.round: _round,
}


def round_up(value: Value, series: Sequence[float] | Value) -> Value:
    """The least member of `series` that is not below `value`; undefined beyond the last."""
    sizes = np.unique(np.asarray(series, dtype=float))
    if isinstance(value, Expr):
        return Expr("round_up", [value], sizes)
    # The allowance keeps 30.000000000000004 at 30.
    return np.append(sizes, np.nan)[np.searchsorted(sizes, value - 1e-9 * np.abs(value))]


class Opaque:
    """A function that the graph holds as one node: an iteration, or a user's own code."""

    def __init__(self, function: Callable[..., Any], scalar: bool, slopes: Sequence[int] | None) -> None:
        self.function = function
        self.name: str = getattr(function, "__name__", "function")
        self.scalar = scalar
        self.slopes = slopes
        self.__doc__ = function.__doc__
        self._known: dict[tuple[float, ...], float] = {}

    def __call__(self, *args: Value) -> Value:
        if any(isinstance(arg, Expr) for arg in args):
            return Expr("opaque", args, self)
        if self.scalar:
            return np.vectorize(self._remembered, otypes=[float])(*args)[()]
        return np.asarray(self.function(*args), dtype=float)[()]

    def _remembered(self, *args: float) -> float:
        if args not in self._known:
            try:
                self._known[args] = float(self.function(*map(float, args)))
            except (ArithmeticError, ValueError):
                self._known[args] = np.nan  # outside the function's domain: undefined, so it cannot pass
        return self._known[args]


def opaque(
    function: Callable[..., Any] | None = None, *, scalar: bool = False, slopes: Sequence[int] | None = None
) -> Any:
    """Let a model call `function`, which returns one number. Use it as a decorator, bare or with options.

    The function takes arrays, unless `scalar` is set: then it takes floats, and is called once for
    each distinct set of them. `slopes` promises, with +1 or -1 for each argument, that the result
    never falls or never rises with it. The exact search can then bound the function; without the
    promise it assumes nothing.
    """
    if function is None:
        return lambda decorated: Opaque(decorated, scalar, slopes)
    return Opaque(function, scalar, slopes)
