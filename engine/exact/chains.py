"""Chains of maxima, minima and sums, regrouped so that what is known early is combined early.

The search then carries one running value in place of each operand, in whatever order they were written.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from functools import reduce

from ..modelling.expr import Expr, ancestors
from ..modelling.simplify import Simplifier
from .intervals import absorbing_arguments

_FAMILIES = {"add": "add", "subtract": "add", "maximum": "maximum", "minimum": "minimum"}
_STEPS = ("floor", "ceil", "rint", "trunc", "sign")
# A sum stays as it was written unless that carries this many values too many.
_ASTRAY = 3
_Operand = tuple[bool, Expr]
"""Whether it is subtracted, and the node."""


def regrouped(roots: Sequence[Expr], graph: Simplifier, level_of: Callable[[Expr], int]) -> list[Expr]:
    """The roots with their chains sorted by level."""
    nodes = [node for node in ancestors(roots) if node.args]
    chains, inner = _chains(nodes, roots, level_of)
    made: dict[int, Expr] = {}
    for node in nodes:
        if node.serial in chains:
            operands = [(minus, made.get(operand.serial, operand)) for minus, operand in chains[node.serial]]
            made[node.serial] = _joined(operands, _FAMILIES[node.op], graph)
        elif node.serial not in inner and any(arg.serial in made for arg in node.args):
            args = (made.get(arg.serial, arg) for arg in node.args)
            made[node.serial] = graph.make(node.op, *args, data=node.data)
    return [made.get(root.serial, root) for root in roots]


def _chains(
    nodes: Sequence[Expr], roots: Sequence[Expr], level_of: Callable[[Expr], int]
) -> tuple[dict[int, list[_Operand]], set[int]]:
    """The sorted operands of each chain that is out of order, and the nodes inside those chains."""
    uses = Counter([arg.serial for node in nodes for arg in node.args] + [root.serial for root in roots])
    chains, inner, seen = dict[int, list[_Operand]](), set[int](), set[int]()
    # Regrouping moves a sum's last digit, which a comparison or a rounding could make a whole step.
    delicate: set[int] = set()
    for node in reversed(nodes):
        stepped = node.serial in delicate or node.op in _STEPS
        delicate.update(arg.serial for arg in (node.args if stepped else absorbing_arguments(node)))
        family = _FAMILIES.get(node.op)
        if not family or node.serial in seen or (family == "add" and stepped):
            continue
        operands, links, stack = list[_Operand](), set[int](), [(False, node)]
        while stack:
            minus, top = stack.pop()
            if top is node or (_FAMILIES.get(top.op) == family and uses[top.serial] == 1):
                links.add(top.serial)
                stack += [(minus != (top.op == "subtract"), top.args[1]), (minus, top.args[0])]
            else:
                operands.append((minus, top))
        seen |= links
        levels = [level_of(operand) for _, operand in operands if operand.reads]
        astray = _astray(node, links, level_of) if len(levels) > 2 else 0
        if astray >= (_ASTRAY if family == "add" else 1):
            last = max(levels)
            chains[node.serial] = sorted(operands, key=lambda o: level_of(o[1]) if o[1].reads else last + 1)
            inner |= links
    return chains, inner


def _astray(top: Expr, links: set[int], level_of: Callable[[Expr], int]) -> int:
    """How many more values a chain carries at its worst level than one running value."""
    waits, stack = list[tuple[int, int]](), [top]
    while stack:
        node = stack.pop()
        waits += [(level_of(arg), level_of(node)) for arg in node.args if arg.reads]
        stack += [arg for arg in node.args if arg.serial in links]
    return max(sum(known <= level < used for known, used in waits) for level in {k for k, _ in waits}) - 1


def _joined(operands: Sequence[_Operand], op: str, graph: Simplifier) -> Expr:
    def join(left: _Operand, right: _Operand) -> _Operand:
        if left[0] == right[0]:
            return left[0], graph.make(op, left[1], right[1])
        return False, graph.make("subtract", *((right[1], left[1]) if left[0] else (left[1], right[1])))

    return reduce(join, operands)[1]
