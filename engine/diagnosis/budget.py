"""Time or counted work, shared out over many searches of a model's variants."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..errors import InputError
from ..exact.search import Search, order_of
from ..modelling.checks import LIMITS_SECTION, Check
from ..modelling.choices import Choice, Column
from ..modelling.expr import Expr, Value, ancestors, as_expr
from ..modelling.model import Model
from ..modelling.table import Record
from ..rating.design import Design
from ..rating.evaluate import rate_all
from ..result import Progress, Result, Status

_PROBE_SHARE = 0.3
_PROBE_SECONDS = 1.0
_PROBE_WORK = 1000.0
# The work of a search besides what it counts itself: its graph is simplified, and its designs rated.
_PER_SEARCH = 1.0
_PER_NODE = 0.012


@dataclass
class _Ledger:
    work: float = 0.0
    interrupted: bool = False
    orders: dict[tuple[str, ...], list[int]] = field(default_factory=dict)


@dataclass(frozen=True)
class Budget:
    """What is left for a piece of work, and its stretch of the progress bar. Ctrl-C spends all of it.

    Its parts share out the time. Once it is `rationed` they share out counted work instead, so that
    they end alike on every machine, and the deadline only stops them.
    """

    deadline: float
    progress: Progress | None = None
    span: tuple[float, float] = (0.0, 1.0)
    words: str = ""
    most_work: float = math.inf
    _ledger: _Ledger = field(default_factory=_Ledger)

    @classmethod
    def of(cls, time_limit: float | None, progress: Progress | None) -> Budget:
        """A budget that starts now."""
        if time_limit is not None and not time_limit >= 0:
            raise InputError(
                f"The time limit {time_limit} is not a duration. Give a positive number of seconds."
            )
        return cls(time.perf_counter() + (math.inf if time_limit is None else time_limit), progress)

    def rationed(self, work: float) -> Budget:
        """This budget with at most `work` from now on, in the units of the search's `Tally`."""
        return replace(self, most_work=min(self.most_work, self.spent + work))

    def spend(self, work: float) -> None:
        """Count work that was done outside a search."""
        # Whole units add up alike in any order.
        self._ledger.work += math.ceil(work)

    def interrupt(self) -> None:
        """Note that the user stopped this work."""
        self._ledger.interrupted = True

    @contextmanager
    def until_interrupted(self) -> Iterator[None]:
        """Let Ctrl-C between two searches end the work inside, as it does during one."""
        try:
            yield
        except KeyboardInterrupt:
            self.interrupt()

    @property
    def spent(self) -> float:
        """The work so far, of all parts together."""
        return self._ledger.work

    @property
    def interrupted(self) -> bool:
        """Whether the user stopped any search of this work."""
        return self._ledger.interrupted

    @property
    def stopped(self) -> bool:
        """Whether the clock or the user has ended it, as against its ration."""
        return self.interrupted or time.perf_counter() >= self.deadline

    @property
    def left(self) -> float:
        """Seconds; none once the ration is spent."""
        ended = self.interrupted or self.spent >= self.most_work
        return 0.0 if ended else max(0.0, self.deadline - time.perf_counter())

    def part(self, share: float, words: str = "", span: tuple[float, float] = (0.0, 1.0)) -> Budget:
        """A `share` of what is left. What it does not use stays for the parts that follow."""
        low, high = (self.span[0] + end * (self.span[1] - self.span[0]) for end in span)
        part = replace(self, span=(low, high), words=words or self.words)
        if self.most_work < math.inf:
            return part.rationed(math.floor(share * (self.most_work - self.spent)))
        return replace(part, deadline=time.perf_counter() + share * self.left)

    def probe(self) -> Budget:
        """The part for one of many questions: a hard one must leave some for the rest, if there is any."""
        if not (left := self.left):
            return self.part(0.0)
        usual = (
            _PROBE_SECONDS / left
            if self.most_work == math.inf
            else _PROBE_WORK / (self.most_work - self.spent)
        )
        return self.part(min(1.0, max(_PROBE_SHARE, usual)))

    def follow(self, model: Model) -> None:
        """Search this model's variants in its own order, which a few of its checks would not tell."""
        if tuple(model.choices) not in self._ledger.orders:
            self._ledger.orders[tuple(model.choices)] = order_of(model)

    def search(self, model: Model, objectives: Sequence[str], first: bool = False) -> Result:
        """The exact search, for as long as the budget lasts."""
        return self._searched(model, objectives, first)[0]

    def _searched(self, model: Model, objectives: Sequence[str], first: bool) -> tuple[Result, Search]:
        def report(share: float, _: str = "") -> None:
            if self.progress:
                self.progress(self.span[0], self.words)

        left = self.left
        search = Search(model, objectives, left, report if self.progress else None)
        search.order = self._ledger.orders.get(tuple(model.choices))
        try:
            if left > 0:
                report(0.0)
                read = [*(c.excess for c in model.binding_checks), *map(model.objective_named, objectives)]
                self.spend(_PER_SEARCH + _PER_NODE * len(ancestors(read)))
                result = search.run(first, self.most_work - self.spent)
                self.spend(search.tally.work)
                self._ledger.interrupted |= result.interrupted
                return result, search
        except KeyboardInterrupt:
            self.interrupt()
        return Result(model, tuple(objectives), Status.NONE_FOUND, [], interrupted=self.interrupted), search

    def least(self, model: Model, checks: Iterable[Check], value: Value) -> Result:
        """The design of `model` with the least `value` among those that pass `checks`."""
        self.follow(model)
        bare = _skeleton(model, checks, value)
        bare.objective("sought", value)
        return _rated_by(model, self.search(bare, ["sought"]))

    def nearest_to_passing(self, model: Model, check: Check) -> Result:
        """The design that passes all other checks, with the best demand in this one."""
        self.follow(model)
        others = model.with_checks({check.name: {"role": "waived"}})
        if name := _capped_objective(model, check):
            bare = _skeleton(model, others.binding_checks, check.demand)
            bare.objective(name, check.demand)
            return _rated_by(model, self.search(bare, [name]))
        sought = np.multiply(check.demand, 1 if check.at_most else -1)  # type: ignore[call-overload]
        return self.least(model, others.binding_checks, sought)

    def any_design(self, model: Model, checks: Iterable[Check] | None = None, guide: Value = None) -> Result:
        """Whether a design passes `checks`, by default all. A choice that they do not read is held.

        The search leans towards a low `guide`, which must be finite wherever the checks pass.
        """
        return self.refute(model, checks, guide)[0]

    def refute(
        self, model: Model, checks: Iterable[Check] | None = None, guide: Value = None
    ) -> tuple[Result, list[str]]:
        """`any_design`, and if there is none, the names of the checks that the proof needed."""
        self.follow(model)
        bare = _skeleton(model, model.binding_checks if checks is None else checks)
        # The search prunes by a cap on mass or cost from its first level only if that is an objective.
        capped = [check for check in bare.checks.values() if _capped_objective(model, check)][:3]
        for check in capped:
            bare.checks[check.name] = replace(check, demand=bare.objective(check.name, check.demand))
        if not capped:
            bare.objective("guide", 0.0 if guide is None else guide)
        result, search = self._searched(bare, [check.name for check in capped] or ["guide"], first=True)
        return _rated_by(model, result), search.culprits() if result.status is Status.INFEASIBLE else []


def _capped_objective(model: Model, check: Check) -> str:
    name = check.demand.data.name if check.demand.op == "named" else ""
    capped = check.at_most and model.parts and name in model.objective_names
    return name if capped and check.demand is model.objective_named(name) else ""


def _skeleton(model: Model, checks: Iterable[Check], sought: Value = 0.0) -> Model:
    """The model with these checks alone. A choice that neither they nor `sought` read is held."""
    bare = Model(model.name, model.inputs)
    bare.checks = {check.name: check for check in checks}
    read = choices_read(bare.checks.values()) | as_expr(sought).reads
    for name, choice in model.choices.items():
        held = not read >> choice.index & 1
        bare.choices[name] = (
            replace(choice, table=choice.table.take([len(choice.table) // 2])) if held else choice
        )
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
