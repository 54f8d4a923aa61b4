"""A member's variants: its cheapest design for each combination of shared options, up to a ceiling.

Nothing is lost by this. Two designs with the same shared options add the same parts to the family, so
only the cheaper matters; and all the designs that are not listed cost at least `floor`, which the
covering model takes into account.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TypeAlias

from ...engine.choices import Column
from ...engine.design import Design
from ...engine.errors import InputError
from ...engine.evaluate import rate_all
from ...engine.expr import Expr, Value
from ...engine.model import Model
from ...engine.result import Result, Status
from ...engine.units import factor
from .members import Member

COST = "cost"
Item: TypeAlias = float | str
"""A shared option, as it appears in results: a designation or a number."""

# Ceilings, as shares above the member's least cost. The last lists everything.
_MARGINS = (0.03, 0.06, 0.12, 0.25, 0.5, math.inf)
# Beyond this, neighbouring combinations' numbers would count as a tie on a front.
_MOST_COMBINATIONS = 5e8
_UP, _DOWN, _CEILING = "variant, rising", "variant, falling", "ceiling on the variants"


class Listing:
    """What is known of one member.

    `variants` holds the cheapest design for each set of shared options. `proved` says that the cheapest
    of them is the member's own optimum.
    """

    def __init__(self, member: Member, search: Callable[[Model, list[str]], Result]) -> None:
        self.member, self._search = member, search
        self.variants: dict[frozenset[Item], Design] = {}
        self.floor, self.proved = -math.inf, False
        self._margins = list(_MARGINS)
        choices = [member.model.choices[name] for name in member.shared]
        self.options = [{c.label(c.table.record(row)) for row in range(len(c.table))} for c in choices]
        member.model.objective_named(COST)
        if math.prod(map(len, self.options)) > _MOST_COMBINATIONS:
            raise InputError(
                f"--share: {', '.join(member.shared)} have too many combinations. Share fewer choices, "
                "or narrow them under [choices]."
            )

    def start(self) -> None:
        """Find the member's own cheapest design."""
        result = self._search(self.member.model, [COST])
        self._keep(result)
        self.floor, self.proved = result.bounds.get(COST, -math.inf), result.status is Status.OPTIMAL
        if result.status is Status.INFEASIBLE or (self.proved and not self.options):
            self.floor = math.inf

    def widen(self) -> None:
        """List the variants up to the next ceiling, in one search.

        Each combination of shared options gets a number. On the front of cost, that number and its
        negative, no design dominates one with another number, so the front is the list.
        """
        margin, model = self._margins.pop(0), self.member.model.copy()
        cheapest = min((design.objective(COST) for design in self.variants.values()), default=0.0)
        ceiling = cheapest + margin * abs(cheapest) if cheapest else math.inf
        if ceiling < math.inf:
            cost = model.objective_named(COST)
            model.require(_CEILING, cost, at_most=ceiling * factor(cost.data.unit))
        number: Value = 0
        for name in self.member.shared:
            choice = model.choices[name]
            rows = {designation: row for row, designation in enumerate(choice.table.designations)}
            column = Column(choice.index, "row", derive=lambda record, rows=rows: rows[record["designation"]])  # type: ignore[misc]
            number = number * len(rows) + Expr("column", data=column, reads=1 << choice.index)
        model.objective(_UP, number + 1)
        model.objective(_DOWN, math.prod(map(len, self.options)) - number)
        result = self._search(model, [COST, _UP, _DOWN])
        self._keep(result)
        if result.status in (Status.OPTIMAL, Status.INFEASIBLE):
            self.floor = ceiling

    @property
    def can_widen(self) -> bool:
        """Whether some variant may still be missing."""
        return self.floor < math.inf and bool(self._margins)

    def _keep(self, result: Result) -> None:
        for design in rate_all(self.member.model, [found.records for found in result.designs]):
            items = frozenset(design.choices[name] for name in self.member.shared)
            if items not in self.variants or design.objective(COST) < self.variants[items].objective(COST):
                self.variants[items] = design
