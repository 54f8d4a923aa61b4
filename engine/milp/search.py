"""The search by mixed-integer programming: a front by ε-constraint, each point proved by HiGHS.

Where the tables are too large, a ceiling on the objective filters them. The ceiling is a guess, not a
design: if HiGHS finds the best design under it, that is the best of all, and if there is none it is raised.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..modelling.model import Model
from ..rating.design import Design
from ..rating.evaluate import rate_positions
from ..result import TIE, Progress, Result, Status, front_of
from ..units.quantities import factor
from ..watch import Stop, Watch
from .concrete import concrete_model, design_of
from .formulation import Formulation
from .network import Network
from .problem import Problem, TooLarge
from .solver import Solver, quiet_about_interrupts
from .tables import Floats

RESOLUTION = 1e-7
"""A design counts as better than another if it is so by this share, which HiGHS's tolerances can tell."""

# Rows of one table while filtering, and of all the tables of one program.
_OPEN_ROWS, _FILTER_ROWS, _LAST_ROWS = 5_000, 60_000, 300_000
_PROGRAM_ROWS, _MOST_PROGRAM_ROWS = 3_000, 60_000
_FIRST_STEP, _LEAST_STEP, _MOST_CEILINGS = 0.08, 0.002, 60


class Search:
    """One run. `programs` tells afterwards how many variables and designs each program had."""

    def __init__(
        self, model: Model, objectives: Sequence[str], time_limit: float | None, progress: Progress | None
    ) -> None:
        self.model, self.objectives = model, tuple(objectives)
        self.designs: list[Design] = []
        self.programs: list[int] = []
        self._watch, self._first, self._share = Watch(time_limit, progress), False, 0.0
        self._bounds: dict[str, float] = {}

    def _tick(self) -> None:
        if self._first and self.designs:
            raise Stop
        self._watch.tick(
            lambda: (self._share, f"program {len(self.programs) + 1}, {len(self.designs)} best so far")
        )

    def run(self, first: bool = False) -> Result:
        """Search until the proof ends, time is up, the user interrupts, or the `first` design is found."""
        self._first = first
        proved, message = False, ""
        try:
            with np.errstate(all="ignore"), quiet_about_interrupts():
                proved = self._watch.finishes(self._prove)
        except TooLarge as refusal:
            if not self.designs:
                raise
            message = str(refusal)
        designs = front_of(self.designs, self.objectives)
        if proved:
            self._bounds = {n: min(d.objective(n) for d in designs) for n in self.objectives if designs}
        status, gap = Status.of(bool(designs), proved), 0.0 if proved and designs else None
        found = self.model, self.objectives, status, designs
        return Result(
            *found, self._watch.seconds, "milp", gap, self._bounds, message, self._watch.interrupted
        )

    def _prove(self) -> None:
        model, names = self.model, list(self.objectives)
        if not model.choices:
            self.designs = rate_positions(model, [[]])
            return
        # Of equally light designs the user wants the cheapest, as the exact search gives.
        tie_break = ["mass" if "cost" in names else "cost"] if model.parts and len(names) == 1 else []
        problem = Problem(model, [*names, *tie_break])
        problem.refuse_if_hopeless()
        self._open = Network(problem, self._tick).filtered({}, _OPEN_ROWS)
        # A ceiling on a sum of many small terms filters best.
        names.sort(key=lambda name: (problem.goals[name].peak, len(problem.goals[name].terms) == 1))
        corners: list[Floats] = [np.full(len(names), np.inf)]
        cleared: list[Floats] = []
        while corners:
            corner = corners[-1]
            if any((corner <= done).all() for done in cleared):
                corners.pop()
                continue
            floor = max((done[0] for done in cleared if (corner[1:] <= done[1:]).all()), default=-np.inf)
            design = self._least([*names, *tie_break], dict(zip(names, corner.tolist(), strict=True)), floor)
            if design is None:
                cleared.append(corner)
                continue
            if not cleared:
                self._bounds[names[0]] = design.objective(names[0])
            point = np.array([self._value(design, name) for name in names])
            below = point - RESOLUTION * np.array(list(map(self._scale, names, point)))
            cleared.append(np.array([below[0], *corner[1:]]))
            corners = _split(corners, point, below)
            self._share = 1 - 0.8 * (1 - self._share)

    def _value(self, design: Design, name: str) -> float:
        return design.value(self.model.objective_named(name))

    def _scale(self, name: str, value: float) -> float:
        """The size against which differences are judged. An objective at zero has none of its own."""
        least = self._open.least[name]
        return (
            max(abs(value), 0.01 * abs(least) if np.isfinite(least) else 0.0) if abs(value) > 1e-12 else 1.0
        )

    def _least(self, names: Sequence[str], caps: Mapping[str, float], floor: float) -> Design | None:
        """The design that is least in the first name within `caps`, given that none lies below `floor`."""
        name = names[0]
        networks = [self._open.filtered(caps, _OPEN_ROWS)]
        start = floor = max(floor, networks[0].least[name])
        for _ in range(_MOST_CEILINGS):
            network = networks[-1]
            roof = network.ceilings.get(name, np.inf)
            floor = max(floor, min(network.least[name], roof))
            start = start if np.isfinite(start) else floor
            size = abs(floor) or 1.0
            cornered = (
                not np.isfinite(floor) or roof - floor <= _LEAST_STEP * size or floor > 1e3 * abs(start) > 0
            )
            if cornered and not network.empty and network.uncovered:
                network = networks[-1] = network.filtered({}, _LAST_ROWS)
            most_rows = _MOST_PROGRAM_ROWS if cornered else _PROGRAM_ROWS
            if network.empty or (not network.uncovered and network.rows <= most_rows):
                if not network.empty and (design := self._solve(network, names)):
                    return design
                networks.pop()
                floor = roof
                if not networks:
                    return None
            elif cornered:
                break
            else:
                ceiling = min(floor + max(_FIRST_STEP * size, (floor - start) / 2), (floor + roof) / 2)
                networks.append(network.filtered({name: ceiling}, _FILTER_ROWS))
        raise networks[-1].too_large()

    def _solve(self, network: Network, names: Sequence[str]) -> Design | None:
        """The best design of a network in the first name, and of its equals the best in the others."""
        formulation = Formulation(network, tabled=True)
        pyomo, solver = concrete_model(formulation, names[0]), Solver()
        self.programs.append(len(formulation.program.kinds))
        caps = dict(network.ceilings)
        best = self._minimum(
            pyomo, solver, {names[0]: 1 / self._scale(names[0], network.least[names[0]])}, caps
        )
        if best is None or len(names) == 1:
            return best
        least = self._value(best, names[0])
        caps[names[0]] = least + TIE * self._scale(names[0], least)
        weights = {name: 1 / self._scale(name, self._value(best, name)) for name in names[1:]}
        if better := self._minimum(pyomo, solver, weights, caps):
            self.designs.remove(best)
        return better or best

    def _minimum(
        self, pyomo: Any, solver: Solver, weights: Mapping[str, float], caps: Mapping[str, float]
    ) -> Design | None:
        def inside(name: str) -> Any:
            return pyomo.total[name] * factor(self.model.objective_named(name).data.unit)

        # Scaled up, so that HiGHS's absolute tolerances lie well below the resolution.
        pyomo.objective.set_value(sum(1e3 * weight * inside(name) for name, weight in weights.items()))
        for name, cap in caps.items():
            scale = 10 / self._scale(name, cap)
            pyomo.link.add(inside(name) * scale <= cap * scale)
        while True:
            self._tick()
            found, proved = solver.solve(pyomo, self._watch.left)
            design = design_of(pyomo) if found else None
            fits = design is not None and design.feasible and self._within(design, caps)
            if design is not None and fits:
                self.designs.append(design)
            if solver.interrupted:
                raise KeyboardInterrupt
            if not proved:
                raise Stop
            if design is None or fits:
                return design
            # It passed only by the solver's tolerances.
            pyomo.link.add(
                sum(pyomo.pick[pair] for pair in design.choices.items()) <= len(design.choices) - 1
            )

    def _within(self, design: Design, caps: Mapping[str, float]) -> bool:
        values = {name: self._value(design, name) for name in self._open.least}
        return bool(np.isfinite(list(values.values())).all()) and all(values[n] <= caps[n] for n in caps)


def _split(corners: list[Floats], point: Floats, below: Floats) -> list[Floats]:
    """The upper corners of what is left to search, once all that a point dominates is taken away."""
    found = []
    for corner in corners:
        if (below < corner).all():
            found += [np.where(np.arange(len(point)) == k, below, corner) for k in range(len(point))]
        else:
            found.append(corner)
    distinct = list({corner.tobytes(): corner for corner in found}.values())
    return [c for c in distinct if not any(other is not c and (c <= other).all() for other in distinct)]


def search(
    model: Model,
    objectives: Sequence[str],
    time_limit: float | None = None,
    progress: Progress | None = None,
    first: bool = False,
) -> Result:
    """The front of `model` as HiGHS proves it, or the best found when stopped.

    Raises `InputError`, naming the choices to narrow, where the tables cannot be made small enough.
    """
    return Search(model, objectives, time_limit, progress).run(first)
