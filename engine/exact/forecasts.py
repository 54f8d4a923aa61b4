"""What a later check already rules out, given the options that the diagram has left for its levels.

A clearance adds what early choices fix to a bearing's radius, say. The diagram soon shows that no thin
bearing serves, but its clusters blur the early part. Each partial design knows that part exactly.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..modelling.expr import Expr
from .states import Floats

# Far more than a sum's last digits, which depend on the order of its terms.
_DUST = 1e-12
_SUMS = ("add", "subtract")


@dataclass(frozen=True)
class Forecast:
    """A check's excess as a signed sum: of `carried` values, and of a value for each option of later levels.

    `later` counts levels from the one that receives those values. `fresh` marks the first such level.
    """

    check: int
    constant: float
    carried: Sequence[tuple[int, int]]
    later: Sequence[tuple[int, Floats]]
    fresh: bool


def least(values: Floats) -> Floats:
    """Terms of a sum, lowered by more than its rounding."""
    return values - _DUST * np.abs(values)


def _terms(root: Expr, opens: Callable[[Expr], bool]) -> Iterator[tuple[int, Expr]]:
    stack = [(1, root)]
    while stack:
        sign, node = stack.pop()
        if node.op in _SUMS and opens(node):
            stack += [(sign, node.args[0]), (-sign if node.op == "subtract" else sign, node.args[1])]
        else:
            yield sign, node


def forecasts(
    check: Expr,
    level_of: Callable[[Expr], int],
    listed: Sequence[Mapping[int, Floats]],
    rows: Sequence[Mapping[int, int]],
) -> Iterator[tuple[int, Forecast]]:
    """For each level whose incoming `rows` hold all of the check but what is `listed` option by option."""

    def is_listed(node: Expr) -> bool:
        return node.serial in listed[level_of(node)]

    def is_open(level: int, node: Expr) -> bool:
        return level_of(node) >= level and not is_listed(node)

    fresh = True
    for level in range(1, level_of(check) + 1):
        terms = list(_terms(check, partial(is_open, level)))
        early = [(sign, node) for sign, node in terms if node.reads and level_of(node) < level]
        late = [(sign, node) for sign, node in terms if node.reads and level_of(node) >= level]
        if not early or not all(is_listed(node) for _, node in late):
            continue
        later: dict[int, Floats] = {}
        for sign, node in late:
            ahead = level_of(node) - level
            later[ahead] = later.get(ahead, 0) + least(sign * listed[level_of(node)][node.serial])
        constant = least(np.array([sign * node.data for sign, node in terms if not node.reads])).sum()
        carried = [(sign, rows[level][node.serial]) for sign, node in early]
        yield level, Forecast(check.serial, constant, carried, list(later.items()), fresh)
        fresh = False
