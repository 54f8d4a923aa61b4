"""Rounds of the proof on other cores. A round depends on its task and its front alone, so where it runs
changes nothing. Threads would not do: NumPy's calls are too short here to leave the interpreter free.
"""

from __future__ import annotations

import multiprocessing
import pickle
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, wait
from dataclasses import replace
from typing import Any

import numpy as np

from ..processes import core_count, pool
from .front import Front
from .proof import WAVE, Outcome, Proof, Task
from .tally import Tally

# Workers take a second to start, and a search that has done this much work has more ahead.
WORK_BEFORE_HELP = 700.0
_SECONDS_BETWEEN_TICKS = 0.05
_own: list[tuple[Proof, Tally]] = []
"""In a worker, its own plan of the search."""


def _outline(proof: Proof) -> list[Any]:
    """What a plan computes, whatever serial numbers its nodes were given."""
    ranks: dict[int, int] = {}
    lists = (
        [*stage.outgoing, *(serial for step in stage.steps for serial in (*step.args, step.serial))]
        for stage in proof.stages
    )
    coded = [[ranks.setdefault(serial, len(ranks)) for serial in serials] for serials in lists]
    return [(list(stage.choices), stage.size) for stage in proof.stages] + coded


def _round(recipe: bytes, task: Task, front: Front) -> tuple[list[Task], Front, Tally]:
    with np.errstate(all="ignore"):
        if not _own:
            plan, outline = pickle.loads(recipe)
            if _outline((planned := plan())[0]) != outline:
                raise RuntimeError("The worker's plan differs, so its states would mean something else.")
            _own.append(planned)
        proof, tally = _own[0]
        tally.work, tally.culprits = 0.0, set()
        left, found = proof.round(task, replace(front, goals=proof.front.goals))
    return left, replace(found, goals=()), tally


class Crew:
    """Up to `jobs` workers, started when first needed. `plan` makes the same proof afresh in each."""

    def __init__(
        self,
        plan: Callable[[], tuple[Proof, Tally]],
        jobs: int | None,
        tally: Tally,
        tick: Callable[[], None],
    ) -> None:
        self._plan, self._tally, self._tick = plan, tally, tick
        # A process that is itself a worker, of a sweep or of the explorer, has its share of the cores.
        self._jobs = 1 if jobs is None and multiprocessing.parent_process() else jobs
        self._pool: Any = None
        self._recipe = b""

    def rounds(self, proof: Proof, tasks: Sequence[Task], front: Front) -> Iterator[Outcome]:
        """The outcome of each task in turn. Whatever fails in a worker is done here instead."""
        shared = len(tasks) > 1 and self._tally.work >= WORK_BEFORE_HELP and self._started(proof)
        bare = replace(front, goals=())
        futures = [self._submit(task, bare) if shared else None for task in tasks]
        for task, future in zip(tasks, futures, strict=True):
            while future and self._pool and not wait([future], _SECONDS_BETWEEN_TICKS).done:
                self._tick()
            if future and self._pool and future.exception() is None:
                left, found, tally = future.result()
                self._tally.work += tally.work
                yield left, found
            else:
                if future:
                    self.close()
                yield proof.round(task, front)

    def _submit(self, task: Task, front: Front) -> Any:
        try:
            return self._pool and self._pool.submit(_round, self._recipe, task, front)
        except (BrokenExecutor, OSError):
            self.close()
            return None

    def _started(self, proof: Proof) -> bool:
        if self._pool is None and (jobs := min(self._jobs or core_count(), WAVE)) > 1:
            import cloudpickle

            try:
                self._recipe, self._pool = cloudpickle.dumps((self._plan, _outline(proof))), pool(jobs)
            except Exception:
                # A user's model may hold anything, such as an open file.
                self.close()
        return self._pool is not None

    def close(self) -> None:
        """End the workers for good."""
        if self._pool is not None:
            self._pool.shutdown(kill_workers=True)
        self._pool, self._jobs = None, 1
