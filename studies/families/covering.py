"""The Pyomo model that picks a design for each member, and stocks the parts that the picks need."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pyomo.environ as pyo

from ...engine.milp.solver import Solver
from ...engine.rating.design import Design
from .listing import COST, Item, Listing, Region


@dataclass(frozen=True)
class Cover:
    """A solution: its yearly cost (infinite if there is none), each member's pick, and the parts stocked."""

    cost: float
    taken: list[Design | Region]
    stocked: set[Item]


class Covering:
    """The least yearly cost under a cap on the number of distinct parts.

    With `regions`, a member may take a region in place of a design. That costs only the region's floor,
    and needs only some stocked option in each of its ranges, so the answer is then a lower bound.
    """

    def __init__(self, listings: Sequence[Listing], regions: bool) -> None:
        pyomo = self._pyomo = pyo.ConcreteModel()
        pyomo.stocked, pyomo.takes = pyo.VarList(domain=pyo.Binary), pyo.VarList(domain=pyo.Binary)
        pyomo.rules = pyo.ConstraintList()
        self._stocked: dict[Item, Any] = {}
        self._offers: list[list[tuple[float, Design | Region, Any]]] = []
        extra = []
        for listing in listings:
            quantity = listing.member.quantity
            offers: list[tuple[float, Design | Region, Any]]
            offers = [(quantity * d.objective(COST), d, pyomo.takes.add()) for d in listing.variants.values()]
            for item in sorted(set().union(*listing.variants), key=str):
                users = [
                    take for (*_, take), used in zip(offers, listing.variants, strict=True) if item in used
                ]
                pyomo.rules.add(sum(users) <= self._stock(item))
            for region in listing.regions if regions else ():
                offers.append((quantity * region.floor, region, pyomo.takes.add()))
                for options, rows in zip(listing.options, region.rows, strict=True):
                    pyomo.rules.add(offers[-1][2] <= sum(self._stock(options[row]) for row in rows))
            pyomo.rules.add(sum(take for *_, take in offers) == 1)
            # Counting from each member's cheapest keeps small differences clear of the tolerances.
            least = min(cost for cost, *_ in offers)
            extra += [(cost - least, take) for cost, _, take in offers]
            self._offers.append(offers)
        pyomo.most = pyo.Param(initialize=0, mutable=True)
        pyomo.variety = pyo.Constraint(expr=sum(self._stocked.values()) <= pyomo.most)
        scale = 1e4 / (max(cost for cost, _ in extra) or 1.0)
        pyomo.cost = pyo.Objective(expr=sum(scale * cost * take for cost, take in extra))
        self._solver = Solver()

    def _stock(self, item: Item) -> Any:
        if item not in self._stocked:
            self._stocked[item] = self._pyomo.stocked.add()
        return self._stocked[item]

    def best(self, most: int) -> Cover:
        """The cheapest cover with at most so many parts."""
        self._pyomo.most.set_value(most)
        found, proved = self._solver.solve(self._pyomo, math.inf)
        if self._solver.interrupted:
            raise KeyboardInterrupt
        if not proved:
            raise RuntimeError("HiGHS did not finish the family's covering model.")
        if not found:
            return Cover(math.inf, [], set())
        taken = [max(offers, key=lambda offer: offer[2].value) for offers in self._offers]
        stocked = {item for item, variable in self._stocked.items() if variable.value > 0.5}
        return Cover(sum(cost for cost, *_ in taken), [pick for _, pick, _ in taken], stocked)
