"""Changes to a study that make it feasible. Each comes with a design that passes under the changed study."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..engine.checks import Check, utilisation
from ..engine.choices import Choice, series_table
from ..engine.design import Design
from ..engine.errors import InputError, respelt
from ..engine.evaluate import values_of
from ..engine.expr import Expr, ancestors
from ..engine.inputs import Input
from ..engine.model import Model
from ..engine.result import Status
from ..engine.table import Record, Table
from ..engine.units import factor, shown, size_of
from .conflicts import Conflict
from .describe import typed_form
from .probing import Budget, choices_read, distance, is_study_limit, per_option, rerated, round_figure
from .restrictions import restricted
from .study import Study

_MOST_OF_A_KIND = 3
# How far a duty is moved to find a feasible one. Once there is a remedy, others stop at the third.
_DUTY_STEPS = (1.5, 3, 10, 30, 100, 1e3, 1e4, 1e6)
_BEYOND_THE_RANGE = np.geomspace(1.05, 4, 30)


@dataclass(frozen=True)
class Remedy:
    """One way out. `settings` go to `Study.updated`, and `design` then passes every check.

    `kind` is duty, choice, limit, waiver or several. `tight` says that the next round figure, or a
    nearer option, is proved not to do.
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
    """Finds the remedies of one infeasible problem. `finished` is false once a search ran out of time."""

    def __init__(self, problem: Study | Model) -> None:
        self.found: list[Remedy] = []
        self.finished = True
        self._problem = problem
        self._model = problem if isinstance(problem, Model) else problem.model
        self._limits = [c for c in self._model.binding_checks if is_study_limit(c) or c.changed]

    def move_limits(self, budget: Budget) -> None:
        """Try each limit that the study itself sets. This is the likeliest cure, and needs no conflict."""
        for check in self._limits:
            self._add("limit", [self._moved_limit(self._model, check, budget.part(0.9))])

    def resolve(self, conflict: Conflict, sample: Design, budget: Budget) -> None:
        """Try what the conflict reads: the narrowed choices, then the duty, then the model's own rules."""
        model, limits = self._model, self._limits
        checks = [model.checks[name] for name in conflict.checks]
        read = choices_read([*checks, *(model.checks[name] for name in conflict.rules)])
        narrowed = [c for c in model.choices.values() if c.table is not c.offered and _withheld(c)]
        own = budget.part(0.9, "remedies: choices", (0, 0.3))
        for choice in narrowed:
            if read >> choice.index & 1 and self._wants("choice"):
                self._add("choice", [self._widened(model, {choice.name: _withheld(choice)}, own.part(0.8))])
        if not self.found and len(narrowed) + len(limits) > 1:
            self._add("several", self._all_loosened(narrowed, limits, own))
        for node, down in self._duty_levers(checks, sample):
            if self._wants("duty"):
                words = f"remedies: {node.data.name}"
                self._add("duty", [self._moved_duty(node.data, down, budget.part(0.9, words, (0.3, 0.8)))])
        self._model_rules(checks, read, budget.part(1, "remedies: rules of the model", (0.8, 1)))

    def _model_rules(self, conflict: Sequence[Check], read: int, budget: Budget) -> None:
        model = self._model
        for choice in model.choices.values():
            if choice.series and read >> choice.index & 1 and not self.found:
                self._add("choice", [self._widened(model, {choice.name: _beyond(choice)}, budget.part(0.4))])
        for check in conflict:
            if check.kind == "practice" and not is_study_limit(check) and self._wants("waiver"):
                self._add("waiver", [self._waived(check, budget.probe())])
        # The method's own limits are the last to be questioned.
        for check in [] if len(self.found) > 1 else conflict:
            own = check.kind == "method" and not check.changed and not check.limit.reads
            if own and self._wants("limit"):
                self._add("limit", [self._moved_limit(model, check, budget.part(0.5))])

    def _wants(self, kind: str) -> bool:
        return sum(remedy.kind == kind for remedy in self.found) < _MOST_OF_A_KIND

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
        design = rerated(self._changed(settings), [made[-1].design])[0]
        if design.feasible:
            text, tight = " and ".join(step.text for step in made), all(step.tight for step in made)
            self.found.append(Remedy(kind, text, settings, design, tight))

    def _note(self, status: Status) -> bool:
        settled = status in (Status.OPTIMAL, Status.INFEASIBLE)
        self.finished &= settled
        return settled

    def _moved_limit(self, model: Model, check: Check, budget: Budget) -> _Step | None:
        """The least move of a limit: the best value that its demand can have under all other checks."""
        others = model.with_checks({check.name: {"role": "waived"}})
        name = check.demand.data.name if check.demand.op == "named" else ""
        if check.at_most and name in others.objective_names and check.demand is model.objective_named(name):
            result = budget.search(others, [name])
        else:
            sought = np.multiply(check.demand, 1 if check.at_most else -1)  # type: ignore[call-overload]
            result = budget.least(others, others.binding_checks, sought)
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
        wide, price = model.copy(), 0.0
        for name, table in more.items():
            choice = model.choices[name]
            wide.choices[name] = replace(choice, table=Table.joined(table.name, [choice.table, table]))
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
        return [choice.label(choice.table.record(row)) for row in range(len(choice.table))]

    def _all_loosened(
        self, narrowed: Sequence[Choice], limits: Sequence[Check], budget: Budget
    ) -> list[_Step | None]:
        """Where no one restriction is to blame: the choices widened, then each limit moved in turn."""
        model = self._model.with_checks({check.name: {"role": "waived"} for check in limits})
        step = self._widened(model, {choice.name: _withheld(choice) for choice in narrowed}, budget.part(0.5))
        steps, settings = [step], dict(step.settings) if step else {}
        for done, check in enumerate(limits, 1):
            if steps[-1] is None:
                break
            model = self._changed(settings).with_checks({c.name: {"role": "waived"} for c in limits[done:]})
            step = self._moved_limit(model, model.checks[check.name], budget.part(0.6))
            if step and step.design.value(model.checks[check.name].excess) <= 0:
                step = replace(step, text="", settings={})
            steps.append(step)
            settings |= step.settings if step else {}
        last = steps[-1]
        return [replace(s, design=last.design) for s in steps if s and s.settings] if last else []

    def _waived(self, check: Check, budget: Budget) -> _Step | None:
        result = budget.any_design(self._model.with_checks({check.name: {"role": "waived"}}))
        if result.best is None:
            self._note(result.status)
            return None
        waived = [c.name for c in self._model.checks.values() if c.role == "waived"]
        text = f"waive the practice check '{check.name}', if it does not apply to you"
        return _Step(text, {"method.waive": [*waived, check.name]}, result.best, True)

    def _duty_levers(self, conflict: Sequence[Check], sample: Design) -> Iterator[tuple[Expr, bool]]:
        """The duty's numbers that the conflict reads, each with whether lowering it eases the checks."""
        if isinstance(self._problem, Model):
            return
        nodes = [
            node
            for node in ancestors(check.excess for check in conflict)
            if node.op == "input" and node.data.section == "duty" and node.data.value
        ]
        raised = 1 + 0.02 * np.eye(len(nodes), len(nodes) + 1, 1)
        fixed = {node.serial: node.data.value * row for node, row in zip(nodes, raised, strict=True)}
        values = values_of(self._model, [sample.records], fixed)
        used, rate = np.empty((len(conflict), len(nodes) + 1)), np.vectorize(utilisation, [float])
        with np.errstate(all="ignore"):
            for row, check in zip(used, conflict, strict=True):
                row[:] = rate(values[check.demand], values[check.limit], check.at_most)
            slopes = np.nan_to_num(np.log(used[:, 1:] / used[:, :1]), posinf=0, neginf=0)
        for node, slope in zip(nodes, slopes.T, strict=True):
            yield node, bool(slope.sum() >= 0)
        for node, slope in zip(nodes, slopes.T, strict=True):
            if not any(remedy.kind == "duty" for remedy in self.found):
                yield node, bool(slope.sum() < 0)

    def _moved_duty(self, spec: Input, down: bool, budget: Budget) -> _Step | None:
        """The round figure nearest to the stated one that has a design, by bisection."""
        key = "duty." + re.sub(r"\[(\d+)\]", r".\1", spec.name)
        unit, size_of_unit = _typed_unit(spec, self._model.inputs.duty)
        stated, scale = spec.value / size_of_unit, factor(spec.unit) / size_of_unit
        spec = replace(spec, unit=unit)
        least = -math.inf if spec.least is None else spec.least * scale
        most = math.inf if spec.most is None else spec.most * scale
        sign, tight = math.copysign(1, stated), True

        def design_at(size: float) -> Design | None:
            nonlocal tight
            with suppress(InputError):
                model = self._changed({key: typed_form(spec, sign * size)}) if budget.left else self._model
                result = budget.probe().any_design(model)
                tight &= result.status is not Status.NONE_FOUND
                return result.best
            return None

        def rounded(size: float, up: bool) -> float:
            size = round_figure(size, up)
            return float(math.ceil(size) if up else math.floor(size)) if spec.whole else size

        bad, good, design = abs(stated), 0.0, None
        for step in _DUTY_STEPS[: 3 if self.found else None]:
            good = rounded(abs(stated) / step if down else abs(stated) * step, not down)
            good = abs(min(max(sign * good, least), most))
            if good in (bad, 0) or (design := design_at(good)) or not budget.left:
                break
            bad = good
        while design and budget.left:
            between = [rounded(math.sqrt(good * bad), up) for up in (not down, down)]
            trial = next((size for size in between if min(good, bad) < size < max(good, bad)), None)
            if trial is None:
                break
            found = design_at(trial)
            good, bad, design = (trial, bad, found) if found else (good, trial, design)
        tight &= bool(budget.left)
        self.finished &= tight
        if design is None:
            return None
        bound = ("at most " if down == (sign > 0) else "at least ") if tight else ""
        text = f"{spec.name} {bound}{shown(sign * good, spec.unit)}"
        return _Step(text, {key: typed_form(spec, sign * good)}, design, tight)


def _typed_unit(spec: Input, duty: Mapping[str, Any]) -> tuple[str, float]:
    """The unit in which the study states an input, and its size in the inside units."""
    name, *place = re.split(r"\[|\]\.", spec.name)
    typed = duty.get(respelt(name, duty))
    if place and typed:
        row = typed[int(place[0]) - 1]
        typed = row.get(respelt(place[1], row))
    match = re.fullmatch(r"[-+\d.,' ]+(?:[eE][-+]?\d+)? ?([^\W\d].*)", str(typed).strip())
    size = size_of(match[1], spec.unit) if match and spec.unit else None
    return (match[1], size) if match and size else (spec.unit, factor(spec.unit))


def _withheld(choice: Choice) -> Table:
    """The options that the model offers and the study leaves out."""
    rows = [choice.table.find(option) is None for option in choice.offered.designations]
    return choice.offered.take(np.array(rows))


def _beyond(choice: Choice) -> Table:
    """Round sizes past either end of a series."""
    sizes = choice.offered["value"] / factor(choice.unit)
    more = [round_figure(sizes.max() * step, True) for step in _BEYOND_THE_RANGE]
    more += [round_figure(sizes.min() / step, False) for step in _BEYOND_THE_RANGE if sizes.min() > 0]
    if np.all(sizes == np.rint(sizes)):
        more = [size for size in np.rint(more) if size]
    table = series_table(choice.name, more, choice.unit)
    return table.take(np.array([choice.table.find(size) is None for size in table.designations], dtype=bool))


def _option_text(choice: Choice, record: Record) -> str:
    pick = choice.label(record)
    text = pick if isinstance(pick, str) else shown(pick, choice.unit, 6)
    return text if choice.stocks(record) else f"{text} (beyond the model's range)"
