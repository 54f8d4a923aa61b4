"""Small changes to one design: the smallest that repairs it, and the one or two that save most."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from typing import Any

import numpy as np

from ...engine.diagnosis.budget import Budget, per_option
from ...engine.diagnosis.completion import lightness
from ...engine.modelling.choices import Choice, distance
from ...engine.modelling.model import Model
from ...engine.modelling.table import Record
from ...engine.modelling.variants import table_with
from ...engine.rating.design import Design
from ...engine.rating.evaluate import rate_all
from ...engine.result import TIE, Result, Status

_CAP = "number of changed choices"


@dataclass(frozen=True)
class Change:
    """`design` is `start` with some choices changed, and passes every check.

    `proved` says that no change of its `size` does better. `size` counts choices, or with
    `grouped` those that must move together, such as a gear pair's geometry, as one.
    """

    start: Design
    design: Design
    proved: bool
    size: int
    grouped: bool = False
    objective: str = ""

    @property
    def changed(self) -> list[str]:
        """The choices that differ."""
        return [name for name, pick in self.design.choices.items() if pick != self.start.choices[name]]

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON."""
        start, design = self.start, self.design
        return {
            "changes": {n: {"from": start.choices[n], "to": design.choices[n]} for n in self.changed},
            "size": self.size,
            "grouped": self.grouped,
            "objective": self.objective or None,
            "proved": self.proved,
            "objectives": design.objectives,
            "savings": {name: saving(start, design, name) for name in design.objectives},
        }


def saving(before: Design, after: Design, objective: str) -> float:
    """The share of an objective that is saved; negative if it grows."""
    old, new = before.objective(objective), after.objective(objective)
    return (old - new) / abs(old) if old else 0.0 if new == old else math.nan


def offering(design: Design, names: Iterable[str], alone: bool = False) -> Model:
    """The design's model with its own options of these choices added, on the catalogue or not, or `alone`."""
    model = design.model.copy()
    for name in names:
        choice = model.choices[name]
        model.choices[name] = replace(choice, table=table_with(choice, design.records[name], alone))
    return model


def restated(result: Result, start: Design, offered: Iterable[str]) -> Result:
    """A search of `offering(start, offered)`, with its designs rated by the study's own model."""
    own = {name: start.records[name] for name in offered}
    records = [
        {**d.records, **{n: r for n, r in own.items() if d.records[n]["designation"] == r["designation"]}}
        for d in result.designs
    ]
    return replace(result, model=start.model, designs=rate_all(start.model, records))


def _differs(choice: Choice, own: Record, weight: float, record: Record) -> float:
    return 0.0 if record["designation"] == own["designation"] else 1 + weight * distance(choice, own, record)


def _changed(model: Model, start: Design, weight: float = 0.0, free: Collection[str] = ()) -> list[Any]:
    """For each choice but the `free`, 0 if it is kept, and else 1 plus `weight` times how far it moves."""
    choices = [(name, choice) for name, choice in model.choices.items() if name not in free]
    return [per_option(c, partial(_differs, c, start.records[n], weight)) for n, c in choices]


def _capped(model: Model, count: Any, most: float) -> Model:
    capped = model.copy()
    capped.require(_CAP, count, at_most=most)
    capped._hint(_CAP, count, most)
    return capped


def smallest_repair(start: Design, budget: Budget) -> tuple[Status, Change | None]:
    """The passing design that changes the fewest stated choices, moves them least, and then is lightest."""
    names, free = start.model.choices, start.completed
    model = offering(start, names)
    # All the distances together weigh less than one more change.
    size = sum(_changed(model, start, 1 / (len(names) + 1), free))
    smallest = budget.part(0.8).least(model, model.binding_checks, size)
    if smallest.best is None:
        return smallest.status, None
    lightest = budget.search(_capped(model, size, smallest.best.value(size)), [lightness(model)])
    design = restated(lightest if lightest.designs else smallest, start, names).designs[0]
    changed = [name for name in names if name not in free and design.choices[name] != start.choices[name]]
    proved = smallest.status is Status.OPTIMAL
    status = Status.of(True, proved and lightest.status is Status.OPTIMAL)
    return status, Change(start, design, proved, len(changed))


def best_changes(start: Design, objectives: Sequence[str], budget: Budget) -> tuple[list[Change], bool]:
    """For each objective, the one change and the two that save most, and whether all that is proved.

    A larger change is listed only where it saves more than a smaller one.
    """
    names = start.model.choices
    model = offering(start, names)
    each = _changed(model, start)
    groups: dict[int, list[Any]] = {}
    for choice, changed in zip(model.choices.values(), each, strict=True):
        groups.setdefault(choice.group, []).append(changed)
    allowances = [(1, False), (2, False), *([(2, True)] if len(groups) < len(each) else [])]
    found: list[Change] = []
    all_proved = True
    least = {name: start.objective(name) for name in objectives}
    for done, (size, grouped) in enumerate(allowances):
        count = sum(reduce(np.maximum, group) for group in groups.values()) if grouped else sum(each)
        capped = _capped(model, count, size)
        part = budget.part(1 / (len(allowances) - done), span=(done / len(allowances), 1))
        result = restated(part.search(capped, objectives), start, names)
        proved = result.status is Status.OPTIMAL
        all_proved &= proved
        for name in objectives:
            best = min([start, *result.designs], key=lambda design: design.objective(name))
            if best.objective(name) < least[name] - TIE * abs(least[name]):
                least[name] = best.objective(name)
                found.append(Change(start, best, proved, size, grouped, name))
    return sorted(found, key=lambda change: objectives.index(change.objective)), all_proved
