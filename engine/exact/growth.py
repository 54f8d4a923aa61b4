"""What the first levels already tell of a value that can only grow, such as the box around a machine.

A side is the greatest face less the least, so the faces known so far give a side that is no longer, and
their product a volume that is no greater. That lets a check or an objective prune long before its last level.
"""

from __future__ import annotations

from collections.abc import Callable

from ..modelling.expr import Expr
from ..modelling.simplify import Simplifier
from .ranges import Ranges

_EXTREMES = {True: "maximum", False: "minimum"}


def grows(node: Expr) -> bool:
    """Whether a node is made of the extremes of several things, by differences and products alone."""
    if node.op in ("maximum", "minimum") and all(arg.reads for arg in node.args):
        return True
    varying = [arg for arg in node.args if arg.reads]
    return node.op in ("multiply", "subtract", "maximum") and all(map(grows, varying))


class Growth:
    """Bounds from the nodes of the early levels. Rounding keeps order, so they hold to the last digit."""

    def __init__(self, graph: Simplifier, level_of: Callable[[Expr], int], ranges: Ranges) -> None:
        self._graph, self._level_of, self._ranges = graph, level_of, ranges
        self._known: dict[tuple[int, int, bool], Expr | None] = {}

    def steps(self, node: Expr) -> list[Expr]:
        """Lower bounds on a node, one for each earlier level that adds to it."""
        found = (self._bound(node, level, True) for level in range(self._level_of(node)))
        return list({bound.serial: bound for bound in found if bound is not None and bound.reads}.values())

    def _bound(self, node: Expr, level: int, lower: bool) -> Expr | None:
        # The chains are sorted by level, so their early part is found by walking down their first operands.
        while node.op == _EXTREMES[lower] and self._level_of(node) > level:
            early = [arg for arg in node.args if arg.op == node.op]
            late = [arg for arg in node.args if arg.op != node.op]
            if len(early) != 1 or self._bound(late[0], level, lower) is not None:
                break
            node = early[0]
        if self._level_of(node) <= level:
            return node
        key = node.serial, level, lower
        if key not in self._known:
            self._known[key] = self._derived(node, level, lower)
        return self._known[key]

    def _derived(self, node: Expr, level: int, lower: bool) -> Expr | None:
        if node.op not in (_EXTREMES[lower], "add", "subtract", "multiply"):
            return None
        first = self._bound(node.args[0], level, lower)
        second = self._bound(node.args[1], level, lower != (node.op == "subtract"))
        if first is None or second is None:
            known = second if first is None else first
            return known if node.op == _EXTREMES[lower] and known is not None and known.reads else None
        if node.op == "multiply" and not (lower and all(map(self._ranges.nonnegative, (first, second)))):
            return None
        return self._graph.make(node.op, first, second)
