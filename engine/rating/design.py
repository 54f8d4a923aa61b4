"""A rated design: its checks, quantities, parts and objectives, in the units that users read."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..modelling.checks import Check, utilisation
from ..modelling.compute import Values
from ..modelling.expr import Value
from ..modelling.model import Model
from ..modelling.table import Record
from ..units.quantities import factor, figure


@dataclass(frozen=True)
class CheckResult:
    """One check of one design. `demand` and `limit` are in `unit`; `sense` is `at_most` or `at_least`."""

    name: str
    kind: str
    passes: bool
    demand: float
    limit: float
    unit: str
    utilisation: float
    sense: str
    strength: bool
    limit_changed: bool


@dataclass(frozen=True)
class QuantityResult:
    """One named step of one design. `given` marks a reading that stands in for its formula."""

    name: str
    value: float
    unit: str
    symbol: str
    given: bool


@dataclass(frozen=True)
class PartResult:
    """One line of the parts list. `mass` (kg) and `cost` cover all `count` pieces."""

    name: str
    designation: str
    count: int
    mass: float
    cost: float
    bought: bool


@dataclass(frozen=True)
class Completion:
    """The `choices` that a partial design left open, which were filled in for the least `objective`.

    `proved` says that no other completion does better. `settled` says that the verdict is proved: a
    design that fails has no completion that passes. Every completion fails the checks in `unavoidable`.
    """

    choices: tuple[str, ...]
    objective: str
    proved: bool
    settled: bool
    unavoidable: tuple[str, ...]


class Design:
    """One option for every choice, rated by the model. Each view is computed when first read.

    `completion` is None unless some choices were filled in for a partial design.
    """

    completion: Completion | None = None

    def __init__(
        self, model: Model, records: Mapping[str, Record], values: Values, row: int, given: Sequence[str]
    ) -> None:
        self.model = model
        self.records = records
        self.given = tuple(given)
        self._values = values
        self._row = row

    def value(self, expression: Value) -> float:
        """Any expression of the model for this design, in the inside units."""
        found = self._values[expression]
        return float(found[self._row] if found.ndim else found)

    def __getitem__(self, name: str) -> Any:
        """The quantity, choice or objective of this name, in its own unit."""
        if name in self.choices and name not in self.model.quantities:
            return self.choices[name]
        node = self.model[name]
        return self.value(node) / factor(node.data.unit)

    @cached_property
    def choices(self) -> dict[str, Any]:
        """Each choice's designation, or its number."""
        return {name: choice.label(self.records[name]) for name, choice in self.model.choices.items()}

    def objective(self, name: str) -> float:
        """One objective, in its own unit."""
        node = self.model.objective_named(name)
        return self.value(node) / factor(node.data.unit)

    def point(self, objectives: Sequence[str]) -> list[float]:
        """Several objectives, in order."""
        return [self.objective(name) for name in objectives]

    @cached_property
    def objectives(self) -> dict[str, float]:
        """Every objective that the model has, searched for or not."""
        return {name: self.objective(name) for name in self.model.objective_names}

    @cached_property
    def feasible(self) -> bool:
        """Whether it passes every binding check."""
        self._values.compute(check.excess for check in self.model.binding_checks)
        return all(self.value(check.excess) <= 0 for check in self.model.binding_checks)

    @cached_property
    def checks(self) -> list[CheckResult]:
        """The binding checks that apply to it."""
        return self._rated("binding")

    @cached_property
    def advice(self) -> list[CheckResult]:
        """Rules that are shown and never enforced."""
        return self._rated("advice")

    @cached_property
    def waived(self) -> list[CheckResult]:
        """Checks that the study waives."""
        return self._rated("waived")

    @property
    def failures(self) -> list[CheckResult]:
        """The binding checks that it fails."""
        return [check for check in self.checks if not check.passes]

    def governing(self, most: int = 8) -> list[CheckResult]:
        """Every failing check, then the most used ones up to `most`, with strength before fit."""
        ranked = sorted(self.checks, key=lambda check: (check.passes, not check.strength, -check.utilisation))
        return ranked[: max(most, len(self.failures))]

    def _rated(self, role: str) -> list[CheckResult]:
        checks = [check for check in self.model.checks.values() if check.role == role]
        return [self._rate(check) for check in checks if check.when is None or self.value(check.when) != 0]

    def _rate(self, check: Check) -> CheckResult:
        demand, limit, size = self.value(check.demand), self.value(check.limit), factor(check.unit)
        return CheckResult(
            name=check.name,
            kind=check.kind,
            passes=self.value(check.excess) <= 0,
            demand=demand / size,
            limit=limit / size,
            unit=check.unit,
            utilisation=utilisation(demand, limit, check.at_most),
            sense="at_most" if check.at_most else "at_least",
            strength=check.strength,
            limit_changed=check.changed,
        )

    @cached_property
    def quantities(self) -> list[QuantityResult]:
        """The named steps of the calculation, and then the whole machine's size."""
        return [
            QuantityResult(name, self[name], node.data.unit, node.data.symbol, name in self.given)
            for name, node in (self.model.quantities | self.model._overall_sizes).items()
        ]

    @cached_property
    def parts(self) -> list[PartResult]:
        """The parts list."""
        return [
            PartResult(
                part.name,
                self.fill(part.designation),
                round(count),
                self.value(part.mass),
                self.value(part.cost),
                part.bought,
            )
            for part in self.model.parts.values()
            if (count := self.value(part.count)) > 0
        ]

    def fill(self, template: str) -> str:
        """`template` with each `{name}` or `{choice.column}` replaced by its value in this design."""

        def text(match: re.Match[str]) -> str:
            name, _, column = match[1].partition(".")
            if name in self.choices:
                found = self.records[name].get(column, "") if column else self.choices[name]
            elif name in self.model.quantities or name in self.model.inputs.declared:
                found = self.model[name] if isinstance(self.model[name], str) else self[name]
            else:
                return match[0]
            return found if isinstance(found, str) else figure(found)

        return re.sub(r"\{([^{}:]+)(?::[^{}]*)?\}", text, template)

    @property
    def completed(self) -> list[str]:
        """The choices that were not stated, and have been filled in."""
        return list(self.completion.choices) if self.completion else []

    @property
    def off_catalogue(self) -> list[str]:
        """The choices whose size no search would offer."""
        return [name for name, choice in self.model.choices.items() if not choice.stocks(self.records[name])]

    @property
    def range_ends(self) -> list[str]:
        """The choices at an end of their range of sizes, where a wider range might do better."""
        return [name for name, choice in self.model.choices.items() if choice.ends_at(self.records[name])]

    def to_dict(self) -> dict[str, Any]:
        """The design as plain data for JSON."""
        views = ("checks", "advice", "waived", "quantities", "parts")
        found: dict[str, Any] = plain(
            {
                "feasible": self.feasible,
                "choices": self.choices,
                "objectives": self.objectives,
                **{view: [asdict(item) for item in getattr(self, view)] for view in views},
                "completed": self.completed,
                "completion": self.completion and asdict(self.completion),
                "off_catalogue": self.off_catalogue,
                "range_ends": self.range_ends,
            }
        )
        return found

    def __repr__(self) -> str:
        return f"<Design {'feasible' if self.feasible else 'infeasible'} {self.choices}>"


def plain(data: Any) -> Any:
    """`data` with every number that JSON cannot hold (NaN, infinity) as None."""
    if isinstance(data, dict):
        return {key: plain(value) for key, value in data.items()}
    if isinstance(data, list | tuple):
        return [plain(item) for item in data]
    if isinstance(data, np.generic):
        data = data.item()
    return None if isinstance(data, float) and not math.isfinite(data) else data
