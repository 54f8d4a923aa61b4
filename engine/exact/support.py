"""Checks on a few choices, derived from those that tie them to one short list that is chosen earlier.

A gear pair's ratio must lie near a standard one. A pair that suits no standard ratio can be left out of
its table, which no bound over a range of standard ratios would show.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..modelling.expr import Expr, ancestors
from ..modelling.simplify import Simplifier
from ..modelling.table import Table
from .order import members

_SHORT_LIST, _FEW_CHOICES, _FEW_NODES = 12, (3, 4), 40


def supports(
    order: Sequence[int], checks: Sequence[Expr], tables: Sequence[Table]
) -> Iterator[tuple[Expr, list[Expr]]]:
    """Each derived check's excess, with the checks that imply it. One alone seldom rules anything out."""
    alike: dict[int, list[Expr]] = {}
    for check in checks:
        if check.reads.bit_count() in _FEW_CHOICES and len(ancestors([check])) <= _FEW_NODES:
            alike.setdefault(check.reads, []).append(check)
    for reads, found in alike.items():
        first = min(members(reads), key=order.index)
        if len(found) < 2 or not 0 < len(table := tables[first]) <= _SHORT_LIST:
            continue
        graph, passes = Simplifier(), []
        for row in range(len(table)):
            held = Simplifier({first: table.take([row])}).all(found)
            each = (graph.make("less_equal", excess, graph.constant(0)) for excess in held)
            passes.append(graph.fold("logical_and", each))
        if (excess := graph.make("logical_not", graph.fold("logical_or", passes))).reads:
            yield excess, found
