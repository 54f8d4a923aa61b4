"""The Pyomo model that picks a variant for each member, and stocks the parts that the picks need."""

from __future__ import annotations

import math
from collections.abc import Sequence

import pyomo.environ as pyo

from ...engine.design import Design
from ...engine.milp.concrete import Solver
from .listing import COST, Listing


class Covering:
    """The least yearly cost under a cap on the number of distinct parts.

    With `unlisted`, a member may also take a stand-in for all its designs above the listing's floor. The
    stand-in costs only that floor and needs only some stocked option for each shared choice, so the
    answer is then a lower bound for the true family, and is the true one if no stand-in is taken.
    """

    def __init__(self, listings: Sequence[Listing], unlisted: bool) -> None:
        self._offers: list[list[tuple[float, Design | None]]] = []
        pyomo = self._pyomo = pyo.ConcreteModel()
        items = sorted({item for one in listings for held in one.options for item in held}, key=str)
        number = {item: k for k, item in enumerate(items)}
        pyomo.stocked = pyo.Var(range(len(items)), domain=pyo.Binary)
        pyomo.takes = pyo.VarList(domain=pyo.Binary)
        pyomo.rules = pyo.ConstraintList()
        pyomo.most = pyo.Param(initialize=0, mutable=True)
        pyomo.variety = pyo.Constraint(expr=sum(pyomo.stocked.values()) <= pyomo.most)
        self._takes, extra = [], []
        for listing in listings:
            offers: list[tuple[float, Design | None]]
            offers = [(design.objective(COST), design) for design in listing.variants.values()]
            offers += [(listing.floor, None)] if unlisted and listing.floor < math.inf else []
            takes = [pyomo.takes.add() for _ in offers]
            pyomo.rules.add(sum(takes) == 1)
            for item in sorted(set().union(*listing.variants), key=str):
                users = [take for take, used in zip(takes, listing.variants, strict=False) if item in used]
                pyomo.rules.add(sum(users) <= pyomo.stocked[number[item]])
            for options in listing.options if offers[-1][1] is None else ():
                pyomo.rules.add(
                    takes[-1] <= sum(pyomo.stocked[k] for k in sorted(map(number.__getitem__, options)))
                )
            # Counting from each member's cheapest keeps small differences clear of the tolerances.
            least, quantity = min(cost for cost, _ in offers), listing.member.quantity
            self._offers.append([(quantity * cost, design) for cost, design in offers])
            extra += [
                (quantity * (cost - least), take) for (cost, _), take in zip(offers, takes, strict=True)
            ]
            self._takes.append(takes)
        scale = 1e4 / (max(cost for cost, _ in extra) or 1.0)
        pyomo.cost = pyo.Objective(expr=sum(scale * cost * take for cost, take in extra))
        self._solver = Solver()

    def best(self, most: int) -> tuple[float, list[Design | None]]:
        """The least cost with at most so many parts, and each member's design. Infinite if there is none."""
        self._pyomo.most.set_value(most)
        found, proved = self._solver.solve(self._pyomo, math.inf)
        if not proved:
            raise RuntimeError("HiGHS did not finish the family's covering model.")
        if not found:
            return math.inf, []
        taken = [
            offers[max(range(len(takes)), key=lambda k: takes[k].value)]  # noqa: B023
            for offers, takes in zip(self._offers, self._takes, strict=True)
        ]
        return sum(cost for cost, _ in taken), [design for _, design in taken]
