"""What is known of one member: some designs, and a floor under the cost of all the others.

Of two designs with the same shared options only the cheaper matters, since both add the same parts to
the family. All other designs lie in regions, which between them span every combination of shared
options, and each region has a proved floor. So nothing is lost, however few designs are listed.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from ...engine.modelling.choices import Choice, Column
from ...engine.modelling.expr import Expr, Value
from ...engine.modelling.model import Model
from ...engine.rating.design import Design
from ...engine.rating.evaluate import rate_all
from ...engine.result import Result, Status
from ...engine.units.quantities import factor
from .members import Member

COST = "cost"
Item: TypeAlias = float | str
"""A shared option, as it appears in results: a designation or a number."""

_PROVED = (Status.OPTIMAL, Status.INFEASIBLE)
# One search lists every variant within this share of the least cost. A wider one would be slow,
# the more so where three or more choices multiply the variants.
_NEAR, _NEAR_FOR_MANY = 0.03, 0.012
# Beyond this, neighbouring combinations' numbers would count as a tie on a front.
_MOST_COMBINATIONS = 5e8


@dataclass(frozen=True)
class Region:
    """A range of rows for each shared choice. No design in it that is not listed costs less than `floor`.

    `cheapest` holds the rows of its cheapest design, once it has been searched.
    """

    rows: tuple[range, ...]
    floor: float
    cheapest: tuple[int, ...] | None = None


class Listing:
    """`variants` holds the cheapest design found for each set of shared options; `regions` all the rest.

    `proved` says that the member's own optimum is among the variants, or that it has no design.
    """

    def __init__(self, member: Member, search: Callable[[Model, list[str]], Result]) -> None:
        member.model.objective_named(COST)
        self.member, self._search = member, search
        self._choices = [member.model.choices[name] for name in member.shared]
        self.options = [[c.label(c.table.record(row)) for row in range(len(c.table))] for c in self._choices]
        self.variants: dict[frozenset[Item], Design] = {}
        self.regions = [Region(tuple(range(len(options)) for options in self.options), -math.inf)]
        self.proved, self.searches = False, 0
        self._near_listed = len(self.options) < 2 or math.prod(map(len, self.options)) > _MOST_COMBINATIONS

    def start(self) -> None:
        """Find the member's own cheapest design."""
        self.proved = self._rate(self.regions[0])

    def settles(self, region: Region, stocked: Collection[Item]) -> bool:
        """Whether the region's cheapest design uses only stocked parts, and so is as good as any in it."""
        rows = region.cheapest
        return rows is not None and all(self.options[k][row] in stocked for k, row in enumerate(rows))

    def refine(self, region: Region, stocked: Collection[Item], used: Collection[Item]) -> None:
        """Learn more of a region that was taken with `stocked` parts. Known designs have those in `used`."""
        if not self._near_listed:
            self._list_near()
            return
        if region.cheapest is not None:
            k = next(k for k, row in enumerate(region.cheapest) if self.options[k][row] not in stocked)
            rows, own = region.rows[k], region.cheapest[k]
            wanted = min((r for r in rows if self.options[k][r] in stocked), key=lambda r: abs(r - own))
            # Catalogues run by size, so the far side of a cut has a floor of its own that says much.
            if self.options[k][wanted] not in used:
                wanted -= int((wanted - own) / 2)
            cut = wanted if wanted > own else wanted + 1
            sides = [range(rows.start, cut), range(cut, rows.stop)]
            near, far = (
                (*region.rows[:k], s, *region.rows[k + 1 :]) for s in sides[:: 1 if wanted > own else -1]
            )
            self.regions[self.regions.index(region)] = replace(region, rows=near)
            region = Region(far, region.floor)
            self.regions.append(region)
        self._rate(region)

    def _rate(self, region: Region) -> bool:
        """Search a region for its cheapest design. Returns whether the search finished."""
        model = self.member.model.copy()
        for choice, rows in zip(self._choices, region.rows, strict=True):
            model.choices[choice.name] = replace(choice, table=choice.table.take(np.array(rows)))
        result = self._searched(model, [COST])
        rated = replace(region, floor=max(region.floor, result.bounds.get(COST, -math.inf)))
        if result.status is Status.OPTIMAL:
            picks = zip(self.options, self.member.shared, strict=True)
            rated = replace(rated, cheapest=tuple(o.index(result.designs[0].choices[n]) for o, n in picks))
        at = self.regions.index(region)
        self.regions[at : at + 1] = [] if result.status is Status.INFEASIBLE else [rated]
        return result.status in _PROVED

    def _list_near(self) -> None:
        """List every variant that costs little more than the cheapest, in one search.

        Each combination of shared options gets a number. On the front of cost, that number and its
        negative, no design dominates one with another number, so the front is the list.
        """
        self._near_listed = True
        model = self.member.model.copy()
        cheapest = min(design.objective(COST) for design in self.variants.values())
        near = _NEAR if len(self._choices) == 2 else _NEAR_FOR_MANY
        ceiling, cost = cheapest + near * abs(cheapest), model.objective_named(COST)
        model.require("ceiling on the variants", cost, at_most=ceiling * factor(cost.data.unit))
        number: Value = 0
        for choice in self._choices:
            number = number * len(choice.table) + _row_of(choice)
        model.objective("variant, rising", number + 1)
        model.objective("variant, falling", math.prod(map(len, self.options)) - number)
        if self._searched(model, [COST, "variant, rising", "variant, falling"]).status in _PROVED:
            self.regions = [replace(region, floor=max(region.floor, ceiling)) for region in self.regions]

    def _searched(self, model: Model, objectives: list[str]) -> Result:
        result = self._search(model, objectives)
        self.searches += 1
        for design in rate_all(self.member.model, [found.records for found in result.designs]):
            items = frozenset(design.choices[name] for name in self.member.shared)
            if items not in self.variants or design.objective(COST) < self.variants[items].objective(COST):
                self.variants[items] = design
        return result


def _row_of(choice: Choice) -> Expr:
    """The number of the row that a choice picks."""
    rows = {designation: row for row, designation in enumerate(choice.table.designations)}
    column = Column(choice.index, "row", derive=lambda record: rows[record["designation"]])
    return Expr("column", data=column, reads=1 << choice.index)
