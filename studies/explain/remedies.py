"""Changes to a study that make it feasible. Each comes with a design that passes under the changed study."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ...engine.diagnosis.budget import Budget, choices_read, is_study_limit, per_option
from ...engine.diagnosis.cause import Cause
from ...engine.diagnosis.conflicts import checks_of
from ...engine.diagnosis.ends import passing_alone, widened
from ...engine.errors import respelt
from ...engine.modelling.checks import Check
from ...engine.modelling.choices import Choice, distance, series_table
from ...engine.modelling.compute import constant_value
from ...engine.modelling.expr import ancestors, as_expr
from ...engine.modelling.model import Model
from ...engine.modelling.table import Record, Table
from ...engine.rating.design import Design
from ...engine.rating.evaluate import rate_positions
from ...engine.result import Result, Status
from ...engine.units.quantities import factor, round_figure, shown
from ..restrictions import restricted
from ..study import Study
from .levers import Lever, Levers
from .moves import Move, offered_by

_MOST_OF_A_KIND = 3
_ENOUGH = 2
_ORDER = ("limit", "choice", "several", "duty", "setting", "range", "waiver", "margin", "rule")
_PUBLIC_KINDS = {"range": "choice", "rule": "limit"}
# A limit of the method is eased by this factor at most.
_MOST_EASING = 2
_BEYOND_THE_RANGE = np.geomspace(1.05, 4, 30)
_MOST_LISTED = 10


@dataclass(frozen=True)
class Remedy:
    """One way out. `settings` go to `Study.updated`, and `design` then passes every check.

    `kind` is duty, setting, margin, choice, limit, waiver or several. `tight` says that the next round
    figure, or a nearer option, is proved not to do.
    """

    kind: str
    text: str
    settings: dict[str, Any]
    design: Design
    tight: bool


@dataclass(frozen=True)
class _Step:
    text: str
    settings: dict[str, Any]
    design: Design
    tight: bool


class Remedies:
    """Finds the remedies of one infeasible problem, in the order in which a designer would take them."""

    def __init__(self, problem: Study | Model, cause: Cause) -> None:
        self._problem, self._cause, self._model = problem, cause, cause.model
        self._limits = [self._model.checks[name] for name in cause.limits]
        conflict = cause.conflict
        self._conflict = [self._model.checks[name] for name in conflict.checks]
        self._found: list[Remedy] = []
        self._moves: list[Move] = []
        self._settled = True

    @property
    def found(self) -> list[Remedy]:
        """The remedies so far."""
        found = self._found + [
            Remedy(m.lever.kind, m.lever.text(m.size, m.proved), m.lever.settings(m.size), m.design, m.proved)
            for m in self._moves
            if m.design
        ]
        found.sort(key=lambda remedy: _ORDER.index(remedy.kind))
        return [replace(remedy, kind=_PUBLIC_KINDS.get(remedy.kind, remedy.kind)) for remedy in found]

    @property
    def finished(self) -> bool:
        """Whether every question that was worth asking has its answer."""
        return self._settled and all(move.proved for move in self._moves)

    def seek(self, budget: Budget) -> None:
        """Try the study's restrictions, the duty, the settings, the ranges, and last rules and margins."""
        for check in self._limits:
            self._add("limit", [self._moved_limit(check, self._cause.limits[check.name])])
        self._loosen_choices(budget.part(0.6, "remedies: choices", (0, 0.2)))
        study = self._problem
        levers = Levers(study, self._conflict, self._samples[-1]) if isinstance(study, Study) else None
        if levers:
            self._pull(levers.of_the_duty(), budget.part(0.8, span=(0.2, 0.5)), budget)
            self._pull([*levers.decisions(), *levers.switches()], budget.part(0.7, span=(0.5, 0.7)), budget)
            if not self.found:
                self._pull(levers.against_the_slope(), budget.part(0.6, span=(0.7, 0.7)), budget)
        self._lengthen_series(budget.part(0.7, "remedies: ranges", (0.7, 0.8)))
        for move in self._moves:
            if move.design:
                rest = budget.part(1, f"remedies: {move.lever.spec.name}", (0.8, 0.8))
                move.advance(rest, rest)
        rules = budget.part(1, "remedies: rules of the model", (0.8, 1))
        # A bundled machine's practice checks guard real faults, so waiving one is a late resort.
        if isinstance(study, Model) or study.builder or len(self.found) < _ENOUGH:
            self._waive(rules)
        if self._blames_the_study():
            return
        if levers:
            self._pull(levers.last_resorts(), rules, rules, most=_ENOUGH)
        self._ease_limits(rules)

    def _blames_the_study(self) -> bool:
        return any(remedy.kind in ("limit", "choice", "several") for remedy in self._found)

    @cached_property
    def _samples(self) -> list[Design]:
        """The designs at hand. The last is one for which most of the conflict has a value."""
        middle = [len(choice.table) // 2 for choice in self._model.choices.values()]
        samples = rate_positions(self._model, [middle]) + self._cause.witnesses
        return sorted(samples, key=lambda d: sum(np.isfinite(d.value(c.excess)) for c in self._conflict))

    def _pull(self, levers: Iterable[Lever], share: Budget, budget: Budget, most: float = np.inf) -> None:
        """Move each lever in turn, while there are fewer than `most` remedies."""
        assert isinstance(self._problem, Study)
        for lever in levers:
            if not lever.sizes or not self._wants(lever.kind) or len(self.found) >= most:
                continue
            farthest = lever.likely if self.found else np.inf
            self._moves.append(move := Move(self._problem, lever, self._cause.conflict, self._samples))
            words = f"remedies: {lever.spec.name}"
            move.advance(
                share.part(0.6 if self.found else 1, words),
                replace(budget, words=words, span=share.span),
                farthest,
            )

    def _loosen_choices(self, budget: Budget) -> None:
        model, limits = self._model, self._limits
        read, ends = choices_read(checks_of(model, self._cause.conflict)), self._cause.at_range_end
        narrowed = [c for c in model.choices.values() if c.table is not c.offered and len(c.withheld)]
        # The model narrows some ranges itself. Those count only where their ends were seen to matter.
        stated = model.choices if isinstance(self._problem, Model) else self._problem.choices
        narrowed = [c for c in narrowed if respelt(c.name, stated) in stated or c.name in ends]
        for choice in sorted(narrowed, key=lambda choice: choice.name not in ends):
            if read >> choice.index & 1 and self._wants("choice"):
                self._add("choice", [self._widened(model, {choice.name: choice.withheld}, budget.part(0.9))])
        if not self.found and len(narrowed) + len(limits) > 1:
            self._add("several", self._all_loosened(narrowed, limits, budget))

    def _lengthen_series(self, budget: Budget) -> None:
        """Each series whose end may decide, made longer; failing that, all of them together."""
        model, taken = self._model, {key for remedy in self.found for key in remedy.settings}
        choices = [model.choices[end.choice] for end in self._cause.ends if not end.catalog]
        if not (choices or self.found or self._cause.ends_settled):
            read = choices_read(self._conflict)
            choices = [c for c in model.choices.values() if c.series and read >> c.index & 1]
        more = {c.name: _beyond(model, c) for c in choices if f"choices.{c.name}" not in taken}
        count = len(self._found)
        for name, table in more.items():
            if self._wants("range"):
                self._add("range", [self._widened(model, {name: table}, budget.part(0.7))])
        if len(self._found) == count and len(more) > 1:
            self._add("range", [self._widened(model, more, budget)])

    def _waive(self, budget: Budget) -> None:
        moved = {node.serial for move in self._moves if move.design for node in move.lever.nodes}
        for check in self._conflict if self._cause.conflict.irreducible else ():
            # Where a setting moves the check's limit, that is the way to ease it.
            settable = any(node.serial in moved for node in ancestors([check.limit]))
            if (
                check.kind == "practice"
                and not is_study_limit(check)
                and not settable
                and self._wants("waiver")
            ):
                self._add("waiver", [self._waived(check, budget.probe())])

    def _ease_limits(self, budget: Budget) -> None:
        """The method's own fixed limits are the last to be questioned."""
        for check in self._conflict if self._cause.conflict.irreducible else ():
            fixed = not any(node.op in ("input", "column") for node in ancestors([check.limit]))
            if check.kind == "method" and fixed and not check.changed and len(self.found) < _ENOUGH:
                limit = constant_value(check.limit)
                eased = limit * _MOST_EASING if check.at_most == (limit > 0) else limit / _MOST_EASING
                model = self._model.copy()
                model.checks[""] = replace(check, name="", limit=as_expr(eased))
                self._add(
                    "rule", [self._moved_limit(check, budget.part(0.5).nearest_to_passing(model, check))]
                )

    def _wants(self, kind: str) -> bool:
        kinds = [remedy.kind for remedy in self._found] + [m.lever.kind for m in self._moves if m.design]
        return kinds.count(kind) < _MOST_OF_A_KIND

    def _changed(self, settings: Mapping[str, Any]) -> Model:
        if isinstance(self._problem, Study):
            return self._problem.updated(settings).model
        study = Study(self._model.name).updated(settings)
        return restricted(self._model, study.method, study.choices, {})

    def _add(self, kind: str, steps: Sequence[_Step | None]) -> None:
        """Keep a remedy only if its design passes in the study as the user would change it."""
        made = [step for step in steps if step is not None]
        if not made or len(made) < len(steps):
            return
        settings = {key: value for step in made for key, value in step.settings.items()}
        design = offered_by(self._changed(settings), made[-1].design)
        if design and design.feasible:
            text, tight = " and ".join(step.text for step in made), all(step.tight for step in made)
            self._found.append(Remedy(kind, text, settings, design, tight))

    def _note(self, status: Status) -> bool:
        settled = status in (Status.OPTIMAL, Status.INFEASIBLE)
        self._settled &= settled
        return settled

    def _moved_limit(self, check: Check, result: Result) -> _Step | None:
        """The least move of a limit, from the search for the design that comes nearest to it."""
        tight = self._note(result.status)
        if result.best is None:
            return None
        needed = result.best.value(check.demand) / factor(check.unit)
        value = round_figure(needed, check.at_most)
        if abs(value - needed) > 0.02 * abs(needed):
            value = round_figure(needed, check.at_most, 3)
        typed = f"{value:.10g} {check.unit}" if check.unit else value
        if is_study_limit(check) and isinstance(self._problem, Study):
            name = check.name.partition("limit on ")[2]
            two_sided = isinstance(self._problem.limits[respelt(name, self._problem.limits)], Mapping)
            key = f"limits.{name}" + ((".max" if check.at_most else ".min") if two_sided else "")
            what = f"the {name} limit" if check.at_most else f"the least {name}"
        else:
            key, what = f"method.check_limits.{check.name}", f"the limit of '{check.name}'"
        text = f"{'raise' if check.at_most else 'lower'} {what} to {shown(value, check.unit)}"
        return _Step(text, {key: typed}, result.best, tight)

    def _widened(self, model: Model, more: Mapping[str, Table], budget: Budget) -> _Step | None:
        """The fewest and nearest of `more` options that admit a design."""
        wide, price = widened(model, more), 0.0
        for name, table in more.items():
            choice = model.choices[name]
            allowed = [choice.table.record(row) for row in range(len(choice.table))]
            prices = {
                option: 1
                + min(distance(choice, table.record(option), other) for other in allowed) / (len(more) + 1)
                for option in table.designations
            }
            price += per_option(choice, lambda row, of=prices: of.get(row["designation"], 0.0))  # type: ignore[misc]
        result = budget.least(wide, wide.binding_checks, price)
        tight = self._note(result.status)
        if result.best is None:
            return None
        texts, settings = [], {}
        for name, table in more.items():
            choice, record = model.choices[name], result.best.records[name]
            if table.find(record["designation"]) is not None:
                settings[f"choices.{name}"] = [*self._allowed(choice), choice.label(record)]
                texts.append(f"{name} = {_option_text(choice, record)}")
        return _Step(f"allow {', '.join(texts)}" if texts else "", settings, result.best, tight)

    def _allowed(self, choice: Choice) -> list[Any]:
        """A choice's present options, as `[choices]` would list them."""
        typed = {} if isinstance(self._problem, Model) else self._problem.choices
        stated = typed.get(respelt(choice.name, typed))
        if isinstance(stated, list | tuple):
            return list(stated)
        if isinstance(stated, Mapping) and not set(stated) <= {"min", "max", "step"}:
            return [stated]
        # None of them has a design, so a long list need not be repeated.
        return [choice.label(record) for record in choice.table.records] * (len(choice.table) <= _MOST_LISTED)

    def _all_loosened(
        self, narrowed: Sequence[Choice], limits: Sequence[Check], budget: Budget
    ) -> list[_Step | None]:
        """Where no one restriction is to blame: the choices widened, then each limit moved in turn."""
        model = self._model.with_checks({check.name: {"role": "waived"} for check in limits})
        step = self._widened(model, {choice.name: choice.withheld for choice in narrowed}, budget.part(0.5))
        steps, settings = [step], dict(step.settings) if step else {}
        for done, check in enumerate(limits, 1):
            if steps[-1] is None:
                break
            model = self._changed(settings).with_checks({c.name: {"role": "waived"} for c in limits[done:]})
            step = self._moved_limit(
                check, budget.part(0.6).nearest_to_passing(model, model.checks[check.name])
            )
            if step and step.design.value(model.checks[check.name].excess) <= 0:
                step = replace(step, text="", settings={})
            steps.append(step)
            settings |= step.settings if step else {}
        last = steps[-1]
        return [replace(s, design=last.design) for s in steps if s and s.settings] if last else []

    def _waived(self, check: Check, budget: Budget) -> _Step | None:
        model = self._model.with_checks({check.name: {"role": "waived"}})
        result = budget.any_design(model)
        if result.best is None:
            self._note(result.status)
            return None
        waived = [c.name for c in self._model.checks.values() if c.role == "waived"]
        text = f"waive the practice check '{check.name}', if it does not apply to you"
        return _Step(text, {"method.waive": [*waived, check.name]}, result.best, True)


def _beyond(model: Model, choice: Choice) -> Table:
    """The options of a series that are not searched, and round sizes past either end of it."""
    sizes = choice.offered["value"] / factor(choice.unit)
    more = [round_figure(sizes.max() * step, True) for step in _BEYOND_THE_RANGE]
    more += [round_figure(sizes.min() / step, False) for step in _BEYOND_THE_RANGE if sizes.min() > 0]
    if np.all(sizes == np.rint(sizes)):
        more = [size for size in np.rint(more) if size]
    table = passing_alone(model, choice, series_table(choice.name, more, choice.unit))
    return Table.joined(choice.name, [choice.withheld, table])


def _option_text(choice: Choice, record: Record) -> str:
    pick = choice.label(record)
    text = pick if isinstance(pick, str) else shown(pick, choice.unit, 6)
    return text if choice.stocks(record) else f"{text} (beyond the model's range)"
