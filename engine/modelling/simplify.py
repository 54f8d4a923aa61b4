"""The graph as a search wants it: constants folded, repeats shared, and objectives cut into terms."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from .compute import operation
from .expr import Expr, ancestors
from .table import Table

_NEUTRAL = {"add": 0.0, "subtract": 0.0, "multiply": 1.0, "divide": 1.0, "power": 1.0}
_COMMUTATIVE = {"add", "multiply"}


class Simplifier:
    """Rewrites expressions into one shared graph without names or inputs. Values stay the same.

    `held` gives the one-row table of each choice, by its index, that is to become a constant.
    """

    def __init__(self, held: Mapping[int, Table] | None = None) -> None:
        self._held = held or {}
        self._made: dict[Any, Expr] = {}
        self._simple: dict[int, Expr] = {}

    def all(self, roots: Iterable[Expr]) -> list[Expr]:
        """The simplified form of each root."""
        roots, simple = list(roots), self._simple
        with np.errstate(all="ignore"):
            for node in ancestors(roots):
                if node.serial in simple:
                    continue
                if node.op in ("constant", "input"):
                    found = self.constant(node.data if node.op == "constant" else node.data.value)
                elif node.op == "column" and node.data.choice in self._held:
                    found = self.constant(node.data.values(self._held[node.data.choice])[0])
                elif node.op == "column":
                    found = self._made.setdefault(node.data, node)
                else:
                    found = self.make(node.op, *(simple[arg.serial] for arg in node.args), data=node.data)
                simple[node.serial] = found
        return [simple[root.serial] for root in roots]

    def constant(self, value: float) -> Expr:
        """The one node for this number."""
        key = float(value).hex()
        if key not in self._made:
            self._made[key] = Expr("constant", data=float(value))
        return self._made[key]

    def make(self, op: str, *args: Expr, data: Any = None) -> Expr:
        """The node for an operation on nodes that are already simplified."""
        if op == "named":
            return args[0]
        if not any(arg.reads for arg in args):
            return self.constant(operation(op, data)(*(np.float64(arg.data) for arg in args)))
        if op == "where" and not args[0].reads:
            return args[1] if args[0].data != 0 else args[2]
        if op == "where" and args[1] is args[2]:
            return args[1]
        if op in _COMMUTATIVE:
            args = tuple(sorted(args, key=lambda arg: (not arg.reads, arg.serial)))
        if op in _NEUTRAL and not args[1].reads and args[1].data == _NEUTRAL[op]:
            return args[0]
        if op == "multiply" and args[0] is args[1]:
            return self.make("square", args[0])
        if op == "power" and not args[1].reads and args[1].data == 2:
            return self.make("square", args[0])
        key = (
            op,
            np.asarray(data).tobytes() if op in ("interp", "round_up") else data,
            *(a.serial for a in args),
        )
        if key not in self._made:
            self._made[key] = Expr(op, args, data)
        return self._made[key]

    def fold(self, op: str, nodes: Iterable[Expr]) -> Expr:
        """`op` applied along the nodes, from left to right."""
        first, *rest = nodes
        for node in rest:
            first = self.make(op, first, node)
        return first


def operands(node: Expr, op: str) -> Iterator[Expr]:
    """The operands of a chain of one operation, such as a + b + c."""
    stack = [node]
    while stack:
        node = stack.pop()
        if node.op == op:
            stack.extend(reversed(node.args))
        else:
            yield node
