"""The trials of one study in an Optuna storage, which outlives a process and may be shared by several.

The layout is kept for later releases. A study is named `MACHINE FINGERPRINT` and has the attribute
`format`. A trial has the attributes `design` (each choice's designation), `worker` and `calls`, its
objectives as values, and a constraint for each check that it fails.
"""

from __future__ import annotations

import os
import socket
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import optuna
from optuna.storages import BaseStorage, InMemoryStorage, RDBStorage
from optuna.trial import FrozenTrial, TrialState

from ..errors import InputError
from .fingerprint import fingerprint
from .journal import open_journal
from .rating import Outcome, Picks, Rater

_FORMAT = 1
# A restarted container has the host name and the process number of the one that was killed.
_THIS_START = uuid.uuid4().hex


class Ledger:
    """`done` holds every finished trial, and `running` the designs that some worker is rating."""

    def __init__(self, rater: Rater, storage: str | os.PathLike[str] | None) -> None:
        self._rater = rater
        self._tables = {name: choice.table for name, choice in rater.model.choices.items()}
        self._worker = {"host": socket.gethostname(), "process": os.getpid(), "start": _THIS_START}
        self.done: dict[Picks, Outcome] = {}
        self.running: dict[Picks, int] = {}
        self._settled: set[int] = set()
        self._storage = _open(storage)
        name = rater.model.name if storage is None else f"{rater.model.name} {fingerprint(rater)}"
        with _reported():
            self._study = optuna.create_study(
                storage=self._storage,
                study_name=name,
                directions=["minimize"] * len(rater.objectives),
                sampler=optuna.samplers.RandomSampler(),
                load_if_exists=True,
            )
            self._id = self._storage.get_study_id_from_name(name)
            self.other_studies = len(self._storage.get_all_studies()) - 1
            if "format" not in self._study.user_attrs:
                self._study.set_user_attr("objectives", [node.data.name for node in rater.objectives])
                self._study.set_user_attr("format", _FORMAT)
            if self._study.user_attrs["format"] != _FORMAT:
                raise InputError("The storage is from a later Sizewright. Upgrade, or name another storage.")
        self.refresh()

    def __contains__(self, picks: object) -> bool:
        return picks in self.done or picks in self.running

    def __len__(self) -> int:
        return len(self.done) + len(self.running)

    def refresh(self) -> None:
        """Read what all workers have done. A design whose worker has died is free to be tried again."""
        with _reported():
            trials = self._study.get_trials(deepcopy=False, states=(TrialState.COMPLETE, TrialState.RUNNING))
        self.running = {}
        for trial in trials:
            if trial.number in self._settled or (picks := self._picks(trial)) is None:
                continue
            if trial.state is TrialState.COMPLETE:
                self._settled.add(trial.number)
                self.done[picks] = Outcome(trial.values, trial.constraints, trial.user_attrs.get("calls", []))
                self._rater.remember(self.done[picks])
            elif self._alive(trial):
                self.running.setdefault(picks, trial.number)
        self.running = {picks: number for picks, number in self.running.items() if picks not in self.done}

    def _picks(self, trial: FrozenTrial) -> Picks | None:
        design = trial.user_attrs.get("design", {})
        with suppress(KeyError, ValueError):
            return tuple(table.designations.index(design[name]) for name, table in self._tables.items())
        return None

    def _alive(self, trial: FrozenTrial) -> bool:
        worker = trial.user_attrs["worker"]
        if worker | {"start": _THIS_START} == self._worker:
            return bool(worker == self._worker)
        # Only POSIX can ask after a process without harming it, and only on this computer.
        if os.name == "posix" and worker["host"] == self._worker["host"]:
            try:
                os.kill(worker["process"], 0)
            except ProcessLookupError:
                return False
            except PermissionError:
                pass
        return True

    def attempt(self, picks: Picks, screened: Outcome) -> None:
        """Rate a design and store it, unless another worker has claimed it first."""
        design = {name: t.designations[k] for (name, t), k in zip(self._tables.items(), picks, strict=True)}
        claim = optuna.create_trial(
            state=TrialState.RUNNING, user_attrs={"design": design, "worker": self._worker}
        )
        with _reported():
            trial = optuna.Trial(self._study, self._storage.create_new_trial(self._id, claim))
        try:
            # The claim is written before it is checked, so of two workers exactly the earlier goes on.
            self.refresh()
            if self.running.get(picks) == trial.number:
                outcome = self._rater.finish(picks, screened)
                with _reported():
                    if outcome.calls:
                        trial.set_user_attr("calls", outcome.calls)
                    for name, share in outcome.violations.items():
                        trial.set_constraint(name, share)
                    self._study.tell(trial, outcome.values)
        finally:
            with _reported():
                self._study.tell(trial, state=TrialState.FAIL, skip_if_finished=True)
        self.refresh()


@contextmanager
def _reported() -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # each database driver has its own kinds
        cause = error.__cause__ or error
        reason = str(cause).partition("\n")[0].rstrip(".") or type(cause).__name__
        raise InputError(
            f"The storage cannot be used: {reason}. Name a file, or a database such as sqlite:///trials.db "
            "whose driver is installed."
        ) from None


def _open(storage: str | os.PathLike[str] | None) -> BaseStorage:
    if storage is None:
        return InMemoryStorage()
    path = os.fspath(storage)
    with _reported():
        if "://" in path:
            # Of two workers that start on an empty database, one may lose the race to make its tables.
            with suppress(Exception):
                return RDBStorage(path)
            return RDBStorage(path)
        return open_journal(path)
