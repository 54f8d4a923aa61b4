"""What audits and explanations share: a time budget over many searches, and variants of a model to search."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..engine.checks import Check
from ..engine.choices import Choice, Column
from ..engine.design import Design
from ..engine.errors import InputError
from ..engine.evaluate import rate_all
from ..engine.exact.search import search
from ..engine.expr import Expr, Value
from ..engine.model import Model
from ..engine.result import Progress, Result, Status
from ..engine.table import Record
from .restrictions import LIMITS_SECTION

_PROBE_SHARE = 0.3
_PROBE_SECONDS = 1.0


@dataclass(frozen=True)
class Budget:
    """The time left for a piece of work, and its stretch of the progress bar. Ctrl-C spends all of it."""

    deadline: float
    progress: Progress | None = None
    span: tuple[float, float] = (0.0, 1.0)
    words: str = ""
    _stops: list[bool] = field(default_factory=list)

    @classmethod
    def of(cls, time_limit: float | None, progress: Progress | None) -> Budget:
        """A budget that starts now."""
        if time_limit is not None and not time_limit >= 0:
            raise InputError(
                f"The time limit {time_limit} is not a duration. Give a positive number of seconds."
            )
        return cls(time.perf_counter() + (math.inf if time_limit is None else time_limit), progress)

    @property
    def interrupted(self) -> bool:
        """Whether the user stopped any search of this work."""
        return bool(self._stops)

    @property
    def left(self) -> float:
        """Seconds."""
        return 0.0 if self._stops else max(0.0, self.deadline - time.perf_counter())

    def part(self, share: float, words: str = "", span: tuple[float, float] = (0.0, 1.0)) -> Budget:
        """A `share` of the time left. What it does not use stays for the parts that follow."""
        low, high = (self.span[0] + end * (self.span[1] - self.span[0]) for end in span)
        deadline = time.perf_counter() + share * self.left
        return replace(self, deadline=deadline, span=(low, high), words=words or self.words)

    def probe(self) -> Budget:
        """The time for one of many questions: a hard one must leave some for the rest, if there is any."""
        return self.part(min(1.0, max(_PROBE_SHARE, _PROBE_SECONDS / self.left)) if self.left else 0.0)

    def search(self, model: Model, objectives: Sequence[str], first: bool = False) -> Result:
        """The exact search, for as long as the budget lasts."""

        def report(share: float, _: str = "") -> None:
            if self.progress:
                self.progress(self.span[0], self.words)

        try:
            report(0.0)
            if self.left > 0:
                result = search(model, objectives, self.left, report if self.progress else None, first)
                if result.interrupted:
                    self._stops.append(True)
                return result
        except KeyboardInterrupt:
            self._stops.append(True)
        return Result(model, tuple(objectives), Status.NONE_FOUND, [], interrupted=self.interrupted)

    def least(self, model: Model, checks: Iterable[Check], value: Value) -> Result:
        """The design of `model` with the least `value` among those that pass `checks`."""
        bare = _skeleton(model, checks)
        bare.objective("sought", value)
        return _rated_by(model, self.search(bare, ["sought"]))

    def any_design(self, model: Model, checks: Iterable[Check] | None = None) -> Result:
        """Whether a design passes `checks`, by default all. A choice that they do not read is held."""
        bare = _skeleton(model, model.binding_checks if checks is None else checks)
        read = choices_read(bare.checks.values())
        for name, choice in model.choices.items():
            if not read >> choice.index & 1:
                bare.choices[name] = replace(choice, table=choice.table.take([len(choice.table) // 2]))
        # The search prunes by a cap on mass or cost from its first level only if that is an objective.
        totals = [model.objective_named(name) for name in model.objective_names if model.parts]
        capped = [c for c in bare.checks.values() if c.at_most and any(c.demand is node for node in totals)]
        for check in capped[:3]:
            bare.checks[check.name] = replace(check, demand=bare.objective(check.name, check.demand))
        sought = [check.name for check in capped[:3]]
        if not sought:
            bare.objective("nothing", 0.0)
        return _rated_by(model, self.search(bare, sought or ["nothing"], first=True))


def _skeleton(model: Model, checks: Iterable[Check]) -> Model:
    bare = Model(model.name, model.inputs)
    bare.choices = dict(model.choices)
    bare.checks = {check.name: check for check in checks}
    return bare


def _rated_by(model: Model, result: Result) -> Result:
    return replace(result, model=model, designs=rerated(model, result.designs))


def rerated(model: Model, designs: Iterable[Design]) -> list[Design]:
    """The same designs, rated by another variant of their model."""
    return rate_all(model, [design.records for design in designs])


def choices_read(checks: Iterable[Check]) -> int:
    """The choices that any of these checks reads, one bit for each."""
    read = 0
    for check in checks:
        read |= check.excess.reads
    return read


def is_study_limit(check: Check) -> bool:
    """Whether a check comes from `[limits]`."""
    return check.section == LIMITS_SECTION


def per_option(choice: Choice, value: Callable[[Record], float]) -> Any:
    """An expression that is `value` of the option taken."""
    return Expr("column", data=Column(choice.index, "derived", derive=value), reads=1 << choice.index)


def distance(choice: Choice, one: Mapping[str, Any], other: Mapping[str, Any]) -> float:
    """How unlike two options are, from 0 to 1: the mean relative difference of their sizes and strengths."""
    # A column without a unit may be a mere flag, such as the rank of a preferred size.
    measured = [column for column, unit in choice.offered.units.items() if unit]
    pairs = [(one.get(column), other.get(column)) for column in measured or one]
    gaps = [
        abs(a - b) / (abs(a) + abs(b) or 1.0)
        for a, b in pairs
        if isinstance(a, float) and isinstance(b, float) and math.isfinite(a + b)
    ]
    return sum(gaps) / len(gaps) if gaps else 1.0


def round_figure(value: float, up: bool, digits: int = 2) -> float:
    """The nearest number of `digits` significant figures that is not below, or not above, `value`."""
    if value == 0 or not math.isfinite(value):
        return value
    step = 10.0 ** (math.floor(math.log10(abs(value))) - digits + 1)
    steps = np.round(value / step, 9)
    return float(f"{(math.ceil(steps) if up else math.floor(steps)) * step:.12g}")
