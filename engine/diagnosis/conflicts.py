"""The checks that conflict: a set that no design passes, from which none can be left out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ..modelling.checks import Check
from ..modelling.expr import ancestors
from ..modelling.model import Model
from ..rating.design import Design
from ..result import Status
from .budget import Budget, choices_read, is_study_limit
from .landscape import Landscape

# A group of choices with more combinations than this is a geometry, such as a gear pair's.
_LARGE_GROUP = 100_000
# Beside a limit of the study, more rules of fit than this are taken as one, and not sifted.
_MANY_FITS = 10
_LOCAL_STEPS = 5


@dataclass(frozen=True)
class Conflict:
    """No design passes all of `checks`; that is always proved.

    If it is `irreducible`, some design passes them once any one is left out. `rules` are the checks
    that stay in force throughout, since they say which combinations of a geometry exist at all or,
    against a limit of the study, which parts fit together.
    `needed` are those of `checks` that are known to be indispensable among them.
    """

    checks: tuple[str, ...]
    irreducible: bool
    rules: tuple[str, ...] = ()
    needed: tuple[str, ...] = ()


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


def rules_of_fit(model: Model) -> list[Check]:
    """The checks that only make the parts fit: those not of strength, the duty or the study's limits."""
    checks, loaded = model.binding_checks, dict[int, bool]()
    for node in ancestors(check.excess for check in checks):
        own = node.op == "input" and node.data.section == "duty"
        loaded[node.serial] = own or any(loaded[arg.serial] for arg in node.args)
    return [c for c in checks if not (loaded[c.excess.serial] or c.strength or is_study_limit(c))]


def _large_groups(model: Model) -> list[int]:
    groups: dict[int, list[tuple[int, int]]] = {}
    for choice in model.choices.values():
        groups.setdefault(choice.group, []).append((choice.index, len(choice.offered)))
    return [
        sum(1 << index for index, _ in group)
        for group in groups.values()
        if math.prod(size for _, size in group) > _LARGE_GROUP
    ]


def with_rules(model: Model, checks: Sequence[Check], rules: Sequence[Check]) -> list[Check]:
    """`checks`, and then the `rules` of each large group that they read."""
    read = choices_read(checks)
    touched = sum(mask for mask in _large_groups(model) if mask & read)
    return [*checks, *(rule for rule in rules if rule.excess.reads & touched and rule not in checks)]


def checks_of(model: Model, conflict: Conflict) -> list[Check]:
    """The checks and rules of a conflict, as far as they bind in this variant of its model."""
    names = {*conflict.checks, *conflict.rules}
    return [check for check in model.binding_checks if check.name in names]


def passes(design: Design, checks: Sequence[Check]) -> bool:
    """Whether a design passes all of these checks."""
    return all(design.value(check.excess) <= 0 for check in checks)


class Conflicts:
    """Questions about subsets of a model's checks. Each design found is kept, and answers later ones."""

    def __init__(self, model: Model, budget: Budget, witnesses: Sequence[Design] = ()) -> None:
        self.witnesses = list(witnesses)
        self._model, self._budget = model, budget
        self._rules = geometry_rules(model)
        self._fits: list[Check] = []
        self._landscape = Landscape(model)
        self._settled = True

    def _with_rules(self, checks: Sequence[Check]) -> list[Check]:
        return with_rules(self._model, [*checks, *self._fits], self._rules)

    def _witnessed(self, checks: Sequence[Check]) -> bool:
        ruled = self._with_rules(checks)
        return not checks or any(passes(design, ruled) for design in reversed(self.witnesses))

    def _refuted(self, checks: Sequence[Check]) -> list[str]:
        """The checks that a proof of their conflict needed; none if they can be met, or may be."""
        if self._witnessed(checks):
            return []
        checks = self._with_rules(checks)
        if self.witnesses and self._budget.left:
            near, _ = self._landscape.nearest(
                checks, self.witnesses, self._budget, _LOCAL_STEPS, worst_first=False
            )
            if passes(near, checks):
                self.witnesses.append(near)
                return []
        result, culprits = self._budget.probe().refute(self._model, checks)
        self.witnesses += result.designs
        self._settled &= result.status is not Status.NONE_FOUND
        return culprits

    def holds(self, conflict: Conflict) -> bool:
        """Whether these checks are proved to conflict in this model too."""
        checks = checks_of(self._model, conflict)
        return self._budget.any_design(self._model, checks).status is Status.INFEASIBLE

    def find(self) -> Conflict:
        """A conflict of a model that is proved infeasible: the smallest that the budget allows.

        The candidates are taken as the search meets them, the study's limits first. Once one is found to be
        needed, those that a good design fails for the sake of passing it are the likeliest to join it.
        """
        ruled = {rule.name for rule in self._rules}
        candidates = [check for check in self._model.binding_checks if check.name not in ruled]
        # A design that fails one check alone has made a second proof needless: that check is to blame.
        lone = [c for c in candidates if self._fails_only(c)]
        fits = [check for check in rules_of_fit(self._model) if check in candidates and check not in lone]
        if lone and len(fits) > _MANY_FITS:
            self._fits, candidates = fits, [check for check in candidates if check not in fits]
        culprits = [] if lone else self._budget.part(0.4).refute(self._model)[1]
        if (
            self._rules
            and not lone
            and (not culprits or ruled.intersection(culprits))
            and self._refuted(self._rules)
        ):
            candidates, self._rules = self._rules, []
        elif culprits:
            candidates = self._among(candidates, culprits, [])
        candidates.sort(key=lambda c: (not is_study_limit(c), c.excess.reads.bit_length(), not c.strength))
        needed = [check for check in candidates if check in lone]
        candidates = [check for check in candidates if check not in needed]
        certain = {check.name for check in needed}
        while candidates and self._budget.left:
            candidates, shortest = self._shortest_run(needed, candidates)
            if shortest and candidates:
                needed.append(candidates.pop())
                certain |= {needed[-1].name} if self._settled else set()
        kept = needed + candidates
        names = {check.name for check in kept}
        in_order = [c.name for c in sorted(self._model.checks.values(), key=lambda c: not is_study_limit(c))]
        return Conflict(
            tuple(name for name in in_order if name in names),
            names == certain or (len(names) == 1 and self._settled),
            tuple(rule.name for rule in self._with_rules(kept)[len(kept) :]),
            tuple(name for name in in_order if name in certain or (len(names) == 1 and name in names)),
        )

    def _fails_only(self, check: Check) -> bool:
        others = [other for other in self._model.binding_checks if other is not check]
        return any(passes(design, others) for design in self.witnesses)

    def _among(self, candidates: list[Check], culprits: Sequence[str], needed: list[Check]) -> list[Check]:
        """The candidates that a proof used, unless it may rest on the rules of a group that none reads."""
        kept = [check for check in candidates if check.name in culprits]
        in_force = self._with_rules([*needed, *kept])
        lost = [rule for rule in self._rules if rule.name in culprits and rule not in in_force]
        return kept if self._witnessed(lost) else candidates

    def _shortest_run(self, needed: list[Check], candidates: list[Check]) -> tuple[list[Check], bool]:
        """The first few candidates that are impossible together with `needed`, and whether none fewer are.

        The shortest impossible run ends in a check that the conflict needs. Each proof on the way also
        drops the checks that it did not use.
        """
        if self._refuted(needed):
            return [], True
        if needed and self._budget.left:
            checks, kept = self._with_rules(needed + candidates), self._with_rules(needed)
            near, _ = self._landscape.nearest(checks, self.witnesses, self._budget, _LOCAL_STEPS, kept, False)
            self.witnesses.append(near)
            candidates = sorted(candidates, key=lambda check: passes(near, [check]))
        possible, step = 0, 1 if needed else 2
        while True:
            while possible + 1 < len(candidates) and self._witnessed(needed + candidates[: possible + 1]):
                possible += 1
            if len(candidates) - possible <= 1 or not self._budget.left:
                return candidates, len(candidates) - possible <= 1
            # Short runs read few choices and are quick to search, so they come first.
            length = min((possible + len(candidates)) // 2, possible + step)
            if culprits := self._refuted(needed + candidates[:length]):
                kept = self._among(candidates[:length], culprits, needed)
                possible, candidates = sum(check in kept for check in candidates[:possible]), kept
            else:
                possible, step = length, 2 * step
