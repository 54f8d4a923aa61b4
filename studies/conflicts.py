"""The checks that conflict: a set that no design passes, from which none can be left out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..engine.checks import Check
from ..engine.design import Design
from ..engine.model import Model
from ..engine.result import Status
from .probing import Budget, choices_read, is_study_limit

# A group of choices with more combinations than this is a geometry, such as a gear pair's.
_LARGE_GROUP = 100_000


@dataclass(frozen=True)
class Conflict:
    """No design passes all of `checks`; that is always proved.

    If it is `irreducible`, some design passes them once any one is left out. `rules` are the checks
    that stay in force throughout, since they say which combinations of a geometry exist at all.
    """

    checks: tuple[str, ...]
    irreducible: bool
    rules: tuple[str, ...] = ()


def geometry_rules(model: Model) -> list[Check]:
    """The checks, other than of strength, that read one large group of choices and nothing else."""
    rules = []
    for mask in _large_groups(model):
        rules += [
            check
            for check in model.binding_checks
            if check.excess.reads
            and not check.excess.reads & ~mask
            and not check.strength
            and not is_study_limit(check)
        ]
    return rules


def _large_groups(model: Model) -> list[int]:
    groups: dict[int, list[tuple[int, int]]] = {}
    for choice in model.choices.values():
        groups.setdefault(choice.group, []).append((choice.index, len(choice.offered)))
    return [
        sum(1 << index for index, _ in group)
        for group in groups.values()
        if math.prod(size for _, size in group) > _LARGE_GROUP
    ]


def ungrouped(model: Model) -> Model:
    """A copy that searches choice by choice: without its rules, a group's table would be vast."""
    twin = model.copy()
    twin.choices = {name: replace(choice, group=choice.index) for name, choice in model.choices.items()}
    return twin


class Conflicts:
    """Questions about subsets of a model's checks. Each design found is kept, and answers later ones."""

    def __init__(self, model: Model, budget: Budget) -> None:
        self.witnesses: list[Design] = []
        self._model, self._budget = model, budget
        self._rules = geometry_rules(model)
        self._settled = True

    def _with_rules(self, checks: Sequence[Check]) -> list[Check]:
        read = choices_read(checks)
        touched = sum(mask for mask in _large_groups(self._model) if mask & read)
        return [*checks, *(rule for rule in self._rules if rule.excess.reads & touched)]

    def _passes(self, design: Design, checks: Sequence[Check]) -> bool:
        return all(design.value(check.excess) <= 0 for check in self._with_rules(checks))

    def _impossible(self, checks: Sequence[Check]) -> bool:
        if not checks or any(self._passes(design, checks) for design in self.witnesses):
            return False
        result = self._budget.probe().any_design(self._model, self._with_rules(checks))
        self.witnesses += result.designs
        self._settled &= result.status is not Status.NONE_FOUND
        return result.status is Status.INFEASIBLE

    def holds(self, conflict: Conflict) -> bool:
        """Whether these checks are proved to conflict in this model too."""
        names = [*conflict.checks, *conflict.rules]
        model = self._model if conflict.rules or not self._rules else ungrouped(self._model)
        return self._budget.any_design(model, [model.checks[n] for n in names]).status is Status.INFEASIBLE

    def find(self) -> Conflict:
        """A conflict of a model that is proved infeasible: the smallest that the budget allows.

        The candidates are ordered, the study's limits first and then as the search meets them. The
        shortest run from the start that is impossible ends in a check that the conflict needs; the
        checks behind it are dropped, and the same is asked again of those before it.
        """
        ruled = {rule.name for rule in self._rules}
        candidates = [check for check in self._model.binding_checks if check.name not in ruled]
        if self._rules and self._impossible(self._rules):
            candidates, self._rules, self._model = self._rules, [], ungrouped(self._model)
        candidates.sort(key=lambda c: (not is_study_limit(c), c.excess.reads.bit_length(), not c.strength))
        needed: list[Check] = []
        while candidates and self._budget.left:
            length = self._shortest_run(needed, candidates, from_the_end=bool(needed))
            needed, candidates = needed + candidates[:length][-1:], candidates[: max(0, length - 1)]
        kept = needed + candidates
        names = {check.name for check in kept}
        in_order = sorted(self._model.checks.values(), key=lambda check: not is_study_limit(check))
        return Conflict(
            tuple(check.name for check in in_order if check.name in names),
            self._settled and not candidates and bool(self._budget.left),
            tuple(rule.name for rule in self._with_rules(kept)[len(kept) :]),
        )

    def _shortest_run(self, needed: list[Check], candidates: list[Check], from_the_end: bool) -> int:
        """The fewest candidates, from the first, that are impossible together with `needed`."""
        if self._impossible(needed):
            return 0
        possible, impossible, step = 0, len(candidates), 2
        while impossible - possible > 1 and self._budget.left:
            # Short runs read few choices and are quick to search, so the first pass starts with them.
            middle = (possible + impossible) // 2
            length = middle if from_the_end else min(middle, possible + step)
            if self._impossible(needed + candidates[:length]):
                impossible = length
                continue
            possible, step = length, 2 * step
            while possible + 1 < impossible and any(
                self._passes(design, needed + candidates[: possible + 1]) for design in self.witnesses[-1:]
            ):
                possible += 1
        return impossible
