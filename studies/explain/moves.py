"""The least move of one lever that gives a design, found with few searches of the whole model."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np

from ...engine.diagnosis.budget import Budget
from ...engine.diagnosis.conflicts import Conflict, checks_of, passes
from ...engine.diagnosis.landscape import Landscape
from ...engine.errors import InputError
from ...engine.modelling.checks import Check
from ...engine.modelling.compute import Values
from ...engine.modelling.expr import Value, ancestors
from ...engine.modelling.model import Model
from ...engine.rating.design import Design
from ...engine.rating.evaluate import rate_all, values_of
from ...engine.result import Status
from ..study import Study
from .levers import Lever

# The factors by which a lever is moved until there is a design. Going further can lose it again.
_STRIDES = (1.5, 3, 10, 30, 100, 1e3, 1e4)
_CLOSE = 1.1
# Back from a design: one that was sought for its strength is mostly the strongest, or nearly.
_LEAPS = (_CLOSE, 1, _CLOSE, 1.3, 2, 4)
_NUDGE = 1.05
# A utilisation that grows more slowly than this power of a lever is taken not to depend on it.
_LEAST_POWER = 0.2
_LOCAL_STEPS = 6
# The work of building a model and rating a design by it, for each node of its checks.
_PER_NODE = 0.01
_MOST_REFUSALS = 2


class Move:
    """A search along one lever's sizes, which can be left and taken up again.

    `design` passes at the size `good`, and `bad` is the furthest size before it that has none.
    """

    def __init__(self, study: Study, lever: Lever, conflict: Conflict, witnesses: Sequence[Design]) -> None:
        """`witnesses` are designs of the study to start from, the most telling one last."""
        self.lever = lever
        self.design: Design | None = None
        self._study, self._conflict, self._witnesses = study, conflict, list(witnesses)
        self._sample = witnesses[-1]
        self._bad, self._good = -1, len(lever.sizes)
        self._bad_is_proved = True
        # While the conflict alone rules out every size that has no design, it is the cheap way to ask.
        self._trusted = conflict.irreducible and not conflict.rules
        self._leaps = iter(_LEAPS)
        self._unrefuted = len(lever.sizes)
        self._refusals = 0
        self._local = True
        self._models: dict[int, Model | None] = {}
        self._cost = _PER_NODE * len(ancestors(check.excess for check in study.model.binding_checks))

    @property
    def size(self) -> Any:
        """The size at which `design` passes."""
        return self.lever.sizes[self._good]

    @property
    def ended(self) -> bool:
        """Whether no size is left to try."""
        return self._good - self._bad <= 1

    @property
    def proved(self) -> bool:
        """Whether the size before `size` is proved to have no design."""
        return self.ended and self._bad_is_proved

    def advance(self, share: Budget, budget: Budget, farthest: float = np.inf) -> None:
        """Go on while `share` lasts, by the factor `farthest` at most. A search may run on into `budget`."""
        if self.design is None and not self.ended:
            self._first_look(share, budget, farthest)
        while not self.ended and share.left:
            place = self._next()
            if not self._trusted:
                self._try_all(place, budget)
            elif self._unrefuted - self._bad > 1:
                self._try_conflict(
                    place if place < self._unrefuted else (self._bad + self._unrefuted) // 2, budget
                )
            else:
                self._try_all(self._unrefuted, budget)
                # The next check to fail is often close behind the conflict.
                close = self._at(_CLOSE * self.lever.moved_by(self.lever.sizes[self._bad]))
                if not self._trusted and self._bad < close < self._good and share.left:
                    self._try_all(close, budget)

    def _first_look(self, share: Budget, budget: Budget, farthest: float) -> None:
        """Secure a design at the example's value, or drop a short lever whose whole way does not help."""
        lever = self.lever
        self._good = self._unrefuted = min(self._good, self._at(farthest) + 1)
        if share.left and lever.strangeness > _STRIDES[1]:
            trusted = self._trusted
            self._try_all(self._at(lever.strangeness), budget)
            if self.design is None:
                self._bad, self._bad_is_proved, self._trusted = -1, True, trusted
        elif share.left and (farthest < np.inf or lever.kind != "duty"):
            self._try_conflict(self._good - 1, budget)
            if lever.kind == "duty" and not self.ended and share.left:
                self._try_all(self._good - 1, budget)

    def _next(self) -> int:
        if self.design is None:
            ahead = (self._at(stride) for stride in _STRIDES)
            return next((place for place in ahead if self._bad < place < self._good), self._good - 1)
        if self._trusted:
            return (self._bad + self._good) // 2
        place = self._at(self.lever.moved_by(self.size) / next(self._leaps, np.inf))
        return min(max(place, (self._bad + self._good) // 2), self._good - 1)

    def _at(self, stride: float) -> int:
        """The last size within this factor of the stated one."""
        return max(0, sum(self.lever.moved_by(size) <= stride for size in self.lever.sizes) - 1)

    def _model_at(self, place: int, budget: Budget) -> Model | None:
        if place not in self._models:
            budget.spend(self._cost)
            try:
                model = self._study.updated(self.lever.settings(self.lever.sizes[place])).model
            except InputError:
                model = None
            self._models = {place: model} | {at: m for at, m in self._models.items() if at == self._unrefuted}
        return self._models[place]

    def _try_conflict(self, place: int, budget: Budget) -> None:
        model = self._model_at(place, budget)
        if model is not None and (not self._conflict.irreducible or self._may_meet(model, budget)):
            self._unrefuted = place
        elif model is None and self.design is None:
            # The model refuses so long a move. It may yet take a shorter one.
            self._refusals += 1
            self._good = self._unrefuted = place if self._refusals < _MOST_REFUSALS else self._bad + 1
        else:
            self._bad, self._bad_is_proved = place, True

    def _may_meet(self, model: Model, budget: Budget) -> bool:
        checks = checks_of(model, self._conflict)
        if self._unchanged(model, checks):
            return False
        if _found_nearby(model, checks, self._witnesses, budget):
            return True
        result = budget.probe().any_design(model, checks)
        self._witnesses += result.designs
        return result.status is not Status.INFEASIBLE

    def _unchanged(self, model: Model, checks: Sequence[Check]) -> bool:
        """Whether a switch has left the conflict as it was, as far as the designs at hand can tell."""
        old = self._study.model
        before = checks_of(old, self._conflict)
        options = [
            [(name, c.table.designations) for name, c in each.choices.items()] for each in (old, model)
        ]
        if self.lever.stated is not None or len(checks) != len(before) or options[0] != options[1]:
            return False
        records = [design.records for design in self._witnesses]
        then, now = values_of(old, records), values_of(model, records)
        pairs = zip(before, checks, strict=True)
        return all(np.array_equal(then[a.excess], now[b.excess], equal_nan=True) for a, b in pairs)

    def _try_all(self, place: int, budget: Budget) -> None:
        model, design, status = self._model_at(place, budget), None, Status.INFEASIBLE
        if model is not None:
            starts = [self.design] if self.design else self._witnesses
            design = _found_nearby(model, model.binding_checks, starts, budget) if self._local else None
            if design is None:
                result = budget.probe().any_design(model, guide=self._guide(model, place, budget))
                design, status = result.best, result.status
                # After a miss the local search has had its chance, until there is a better start.
                self._local = design is not None and self.design is None
        if design is not None:
            self._good, self.design = place, design
            self._unrefuted = min(self._unrefuted, place)
            self._stretch(design, budget)
        elif budget.left or status is Status.INFEASIBLE:
            self._bad, self._bad_is_proved, self._trusted = place, status is Status.INFEASIBLE, False

    def _values(self, design: Design, sizes: Any, budget: Budget) -> Values | None:
        """The study's model for one design at several sizes of the lever, without building it anew."""
        lever, model = self.lever, self._study.model
        if not lever.stated or set(design.records) != set(model.choices):
            return None
        budget.spend(self._cost / 4)
        fixed = {node.serial: node.data.value * np.array(sizes) / lever.stated for node in lever.nodes}
        return values_of(model, [design.records], fixed)

    def _guide(self, model: Model, place: int, budget: Budget) -> Value:
        """About the share of its capacity along the lever that a design uses: a strong one has little."""
        size, stated = self.lever.sizes[place], self.lever.stated
        if stated is None:
            return None
        harder = size * (_NUDGE if abs(size) < abs(stated) else 1 / _NUDGE)
        if (values := self._values(self.design or self._sample, [size, harder], budget)) is None:
            return None
        used: list[Value] = []
        for check in self._study.model.binding_checks:
            now, then = np.broadcast_to(values[check.ratio], 2)
            with np.errstate(all="ignore"):
                power = round(float(np.log(then / now) / np.log(_NUDGE)), 1)
            if now > 0 and _LEAST_POWER <= power < np.inf and check.name in model.checks:
                ratio: Value = model.checks[check.name].ratio
                used.append(np.where(ratio <= 1, np.maximum(ratio, 0), 1) ** (1 / power))
        return reduce(np.maximum, used) if used else None

    def _stretch(self, design: Design, budget: Budget) -> None:
        """Go back as far as this design still passes, which one sweep of its checks foretells."""
        sizes = self.lever.sizes[self._bad + 1 : self._good]
        if not sizes or (values := self._values(design, sizes, budget)) is None:
            return
        passing = np.ones(len(sizes), dtype=bool)
        for check in self._study.model.binding_checks:
            passing &= values[check.excess] <= 0
        place = self._bad + 1 + int(passing.argmax())
        model = self._model_at(place, budget) if passing.any() else None
        if model is not None and (moved := offered_by(model, design)) and moved.feasible:
            self._good, self.design, self._unrefuted = place, moved, min(self._unrefuted, place)


def _found_nearby(
    model: Model, checks: Sequence[Check], starts: Sequence[Design], budget: Budget
) -> Design | None:
    design, _ = Landscape(model).nearest(checks, starts, budget, _LOCAL_STEPS, worst_first=False)
    return design if passes(design, checks) else None


def offered_by(model: Model, design: Design) -> Design | None:
    """A design of another variant, rated by `model`; None if a search of that could not take its options."""
    records = {}
    for name, choice in model.choices.items():
        row = choice.table.find(design.records[name]["designation"]) if name in design.records else None
        if row is None:
            return None
        records[name] = choice.table.record(row)
    return rate_all(model, [records])[0]
