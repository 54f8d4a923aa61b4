"""The search with Optuna from start to end: first designs, the sampler's proposals, and the result."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import islice
from numbers import Integral

import numpy as np
import optuna
from optuna.distributions import BaseDistribution, CategoricalDistribution, IntDistribution
from optuna.samplers import BaseSampler, NSGAIISampler, RandomSampler, TPESampler
from optuna.trial import TrialState

from ..errors import InputError, nearest
from ..modelling.model import Model
from ..rating.evaluate import rate_all, rate_positions
from ..result import Progress, Result, Status, front_of
from ..watch import Watch
from .guide import Guide
from .ledger import Ledger
from .rating import Outcome, Picks, Rater

TRIALS = 200
_SAMPLERS = {"tpe": TPESampler, "nsga2": NSGAIISampler, "random": RandomSampler}
_FIRST_DESIGNS = 20
# Quick designs are repaired and rated this many at a time. A slow one is worth the newest knowledge.
_BATCH = 20
_QUICK = "quick checks"


class _Adviser:
    """Optuna's sampler, on a private study that holds each finished trial as it was tried.

    `exhausted` says that it has nothing more to propose, as a grid has after its last point.
    """

    def __init__(self, rater: Rater, sampler: BaseSampler) -> None:
        self._rater, self._told = rater, 0
        self._marks: dict[str, object] = {}
        self._study = optuna.create_study(directions=["minimize"] * len(rater.objectives), sampler=sampler)
        self.exhausted = False
        # Such a sampler calls `stop`, which Optuna allows only inside its own loop.
        self._study.stop = partial(setattr, self, "exhausted", True)  # type: ignore[method-assign]
        # Sizes and catalogue rows come in order, which a sampler can use. Bare names have none.
        self._space: dict[str, BaseDistribution] = {
            name: IntDistribution(0, size - 1)
            if choice.table.numbers
            else CategoricalDistribution(range(size))
            for (name, choice), size in zip(rater.model.choices.items(), rater.sizes, strict=True)
        }

    def propose(self, done: dict[Picks, Outcome], count: int) -> list[Picks]:
        for picks, outcome in islice(done.items(), self._told, None):
            self._tell(picks, outcome)
        self._told = len(done)
        asked = [self._ask() for _ in range(count)]
        for trial in asked:
            self._study.tell(trial, state=TrialState.FAIL)
        # A genetic sampler marks a trial with its generation, and breeds only from marked ones.
        self._marks = self._study.get_trials(deepcopy=False)[-1].system_attrs
        return [tuple(trial.params[name] for name in self._space) for trial in asked]

    def _ask(self) -> optuna.Trial:
        remedy = ", ".join(
            f"{n} 0 to {size - 1}" for n, size in zip(self._space, self._rater.sizes, strict=True)
        )
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "The value .* is out of range")
                trial = self._study.ask(self._space)
            for (name, pick), size in zip(trial.params.items(), self._rater.sizes, strict=True):
                if not isinstance(pick, Integral) or not 0 <= int(pick) < size:
                    raise ValueError(f"it proposes {name} = {pick}")
        except ValueError as error:
            raise InputError(
                f"The sampler does not suit this model: {str(error).rstrip('.')}. "
                f"It must give every choice the position of an option: {remedy}."
            ) from None
        return trial

    def _tell(self, picks: Picks, outcome: Outcome) -> None:
        slow, missed = self._rater.slow_checks, outcome.violations
        quick = sum(share for name, share in missed.items() if name not in slow)
        # A slow check that was never reached counts as missed in full.
        constraints = {name: missed.get(name, float(quick > 0)) for name in slow} | {_QUICK: quick}
        generation = {key: mark for key, mark in self._marks.items() if "generation" in key}
        self._study.add_trial(
            optuna.create_trial(
                values=outcome.values,
                params=dict(zip(self._space, picks, strict=True)),
                distributions=self._space,
                system_attrs=generation,
                constraints=constraints,
            )
        )


class _Run:
    def __init__(self, rater: Rater, ledger: Ledger, trials: int, watch: Watch) -> None:
        self._rater, self._ledger, self._watch = rater, ledger, watch
        self._trials = min(trials, math.prod(rater.sizes))

    def _tick(self) -> None:
        self._watch.tick(self._standing)

    def _standing(self) -> tuple[float, str]:
        done = self._ledger.done
        feasible = sum(not outcome.violations for outcome in done.values())
        return min(1, len(done) / self._trials), f"{len(done)} trials, {feasible} feasible"

    def _try(self, designs: Sequence[Picks]) -> None:
        for picks, screened in zip(designs, self._rater.screen(designs) if designs else (), strict=True):
            self._tick()
            if picks not in self._ledger and len(self._ledger) < self._trials:
                self._ledger.attempt(picks, screened)

    def run(self, sampler: BaseSampler, random: np.random.Generator, guided: bool) -> None:
        rater, ledger = self._rater, self._ledger
        if len(ledger) >= self._trials:
            return
        if not rater.sizes:
            return self._try([()])
        guide = Guide(rater, random, self._tick) if guided else None
        first = min(_FIRST_DESIGNS, math.ceil(self._trials / 4))
        if guide and len(ledger) < first:
            self._try(guide.begin())
            self._try(guide.first_designs(first) if len(ledger) < first else [])
        adviser = _Adviser(rater, sampler)
        while len(ledger) < self._trials and not adviser.exhausted:
            self._tick()
            count = min(1 if rater.slow else _BATCH, self._trials - len(ledger))
            proposals = adviser.propose(ledger.done, count)
            if guide:
                proposals = guide.repaired(proposals, ledger.done, ledger)
            self._try(proposals if adviser.exhausted else [self._untried(p, random) for p in proposals])

    def _untried(self, picks: Picks, random: np.random.Generator) -> Picks:
        """The design itself, or the first untried one on a random walk from it."""
        sizes, walk = self._rater.sizes, list(picks)
        while tuple(walk) in self._ledger:
            index = int(random.integers(len(sizes)))
            step = walk[index] + int(random.choice([-1, 1]))
            walk[index] = step if 0 <= step < sizes[index] else int(random.integers(sizes[index]))
        return tuple(walk)


@contextmanager
def _quiet() -> Iterator[None]:
    before = optuna.logging.get_verbosity()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    try:
        yield
    finally:
        optuna.logging.set_verbosity(before)


def _message(ledger: Ledger, stored: int) -> str:
    count = len(ledger.done)
    feasible = sum(not outcome.violations for outcome in ledger.done.values())
    text = f"Optuna tried {count} design{'s' * (count != 1)}, of which {feasible} passed."
    if stored:
        text += f" {stored} of the trials came from the storage."
    elif ledger.other_studies:
        text += " The storage's earlier trials belong to another study, and were not used."
    if count and not feasible:
        closest = min(ledger.done.values(), key=lambda outcome: sum(outcome.violations.values()))
        text += f" The closest fails: {', '.join(list(closest.violations)[:5])}."
    return text


def search(
    model: Model,
    objectives: Sequence[str],
    time_limit: float | None = None,
    progress: Progress | None = None,
    *,
    trials: int = TRIALS,
    seed: int = 0,
    storage: str | os.PathLike[str] | None = None,
    sampler: str | BaseSampler = "tpe",
    guided: bool = True,
) -> Result:
    """The best of `trials` different designs, counting those that `storage` holds already.

    `storage` is a journal file or an Optuna database URL. `sampler` is `tpe`, `nsga2`, `random` or one of
    Optuna's sampler objects. Without `guided`, the sampler gets no first designs and no repairs.
    """
    for name, value, least in (("number of trials", trials, 1), ("seed", seed, 0)):
        if not isinstance(value, Integral) or isinstance(value, bool) or value < least:
            raise InputError(f"The {name} cannot be {value}. Give a whole number of at least {least}.")
    if not isinstance(sampler, BaseSampler) and sampler not in _SAMPLERS:
        raise InputError(f"There is no sampler '{sampler}'. {nearest(str(sampler), _SAMPLERS)}")
    watch = Watch(time_limit, progress)
    rater = Rater(model, objectives)
    with _quiet():
        ledger = Ledger(rater, storage)
        stored = len(ledger.done)
        # A resumed run must not draw the same proposals again.
        random = np.random.default_rng([seed, stored])
        if isinstance(sampler, str):
            sampler = _SAMPLERS[sampler](seed=int(random.integers(2**32)))
        watch.finishes(partial(_Run(rater, ledger, trials, watch).run, sampler, random, guided))
        ledger.refresh()
    feasible = sorted(picks for picks, outcome in ledger.done.items() if not outcome.violations)
    designs = front_of(rate_positions(model, feasible), objectives)
    # Rated apart from the rest, so that a report on them computes nothing for the designs that lost.
    designs = rate_all(model, [design.records for design in designs])
    status, seconds = Status.of(bool(designs), proved=False), watch.seconds
    message = _message(ledger, stored)
    return Result(
        model,
        tuple(objectives),
        status,
        designs,
        seconds,
        "optuna",
        message=message,
        interrupted=watch.interrupted,
    )
