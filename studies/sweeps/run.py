"""A sweep: the best design for each of many duties."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing, suppress
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from ...catalogs.reading.headers import join_header
from ...engine.errors import InputError
from ...engine.modelling.model import Model
from ...engine.processes import core_count
from ...engine.rating.design import plain
from ...engine.result import FORMAT, Progress, objective_list
from ..solve import study_of
from ..study import Study
from .cases import Cases, from_ranges, from_table
from .rows import BAD_INPUT, ERROR, NOT_RUN, Answer, Task, column_units, solve
from .storage import Storage, digest, files_digest, model_digest, study_digest
from .workers import Finished, Lost, on_cluster, on_cores

if TYPE_CHECKING:
    import pandas as pd

_MOST_JOBS = 256
_TRIALS = 20
# A search looks at the clock only between its steps, and a process takes time to start.
_GRACE_SECONDS = 60
_OWN_COLUMNS = ("status", "governing_check", "message")


class Sweep:
    """The cases of a study, and their answers so far. Making one refuses input that would spoil every row."""

    def __init__(
        self, study: Study, vary: Mapping[str, Any] | None, duties: Any, objective: str | None = None
    ) -> None:
        if bool(vary) == (duties is not None):
            raise InputError(
                'A sweep takes either ranges, as in --vary load="5..60 kN step 5", or a table, '
                "as in --duties FILE.csv. Give one of the two."
            )
        self.study = study
        self.cases: Cases = from_ranges(study, vary) if vary else from_table(study, duties)
        model = self._any_model()
        self.objective = objective_list(model, objective, most=1)[0]
        self.objectives = list(dict.fromkeys([self.objective, *model.objective_names]))
        columns = [*self.objectives, *model.choices]
        self._usual_units = dict(zip(columns, column_units(model, self.objectives), strict=True))
        self.answers = [Answer(BAD_INPUT, c.fault) if c.fault else Answer(NOT_RUN) for c in self.cases.rows]
        self.resumed, self.unused, self.interrupted = 0, 0, False

    def _any_model(self) -> Model:
        """The study's own model, or some case's if the study is incomplete without one."""
        with suppress(InputError):
            return self.study.model
        sound = [case for case in self.cases.rows if not case.fault]
        if not sound:
            raise InputError(self.cases.rows[0].fault)
        for case in sound[:: math.ceil(len(sound) / _TRIALS)]:
            with suppress(InputError):
                return self.study.updated(case.settings).model
        return self.study.updated(sound[0].settings).model

    def run(
        self,
        *,
        jobs: int | None = None,
        scheduler: str | None = None,
        storage: str | os.PathLike[str] | None = None,
        time_limit: float | None = None,
        progress: Progress | None = None,
        after_row: Callable[[], None] | None = None,
    ) -> None:
        """Solve every case that `storage` does not hold. Ctrl-C leaves the rest as `not_run`."""
        _check_options(jobs, scheduler, time_limit)
        saved, files = Storage(storage), files_digest(self.study)
        whole = study_digest(self.study)
        # Equal duties share one search.
        places: dict[str, list[int]] = {}
        for position, case in enumerate(self.cases.rows):
            if not case.fault:
                key = digest(whole, self.objective, sorted(case.settings.items()))
                places.setdefault(key, []).append(position)
        self.unused = len(saved.rows.keys() - places.keys())
        try:
            tasks = {}
            for key, positions in places.items():
                task = Task(
                    self.study, self.cases.rows[positions[0]].settings, self.objective, time_limit, files
                )
                if answer := _recalled(saved.rows.get(key), task):
                    self._enter(answer, positions)
                    self.resumed += len(positions)
                else:
                    tasks[key] = task
            keys = list(tasks)
            with closing(_solving(list(tasks.values()), jobs, scheduler, time_limit)) as finished:
                for count, (number, found) in enumerate(finished, len(places) - len(tasks) + 1):
                    answer = Answer(ERROR, f"{found.reason}.") if isinstance(found, Lost) else found
                    if answer.status not in (ERROR, BAD_INPUT):
                        saved.add(keys[number], plain(asdict(answer)))
                    self._enter(answer, places[keys[number]])
                    if after_row:
                        after_row()
                    if progress:
                        progress(count / len(places), f"{count} of {len(places)} duties")
        except KeyboardInterrupt:
            self.interrupted = True

    def _enter(self, answer: Answer, positions: Iterable[int]) -> None:
        for position in positions:
            placed = Answer(answer.status, f"{self.cases.rows[position].place}: {answer.message}")
            self.answers[position] = placed if answer.status in (ERROR, BAD_INPUT) else answer

    @property
    def result_units(self) -> dict[str, str]:
        """The columns of the objectives and then of the choices, with their units."""
        found: dict[str, str] = {}
        for answer in self.answers:
            found |= answer.units
        # A shaft's choices depend on its duty, so the usual ones only stand in while there is no design.
        return {name: self._usual_units[name] for name in self.objectives} | (found or self._usual_units)

    def _stated_names(self) -> dict[str, str]:
        """The name in results of each column that the user stated, which yields to a result's own."""
        stated = [*self.cases.notes, *self.cases.units]
        taken = {*_OWN_COLUMNS, *self.result_units}
        return {name: f"stated {name}" if name in taken else name for name in stated}

    @property
    def units(self) -> dict[str, str]:
        """The unit of each column that has one."""
        names = self._stated_names()
        units = {names[name]: unit for name, unit in self.cases.units.items()} | self.result_units
        return {name: unit for name, unit in units.items() if unit}

    def to_rows(self, with_units: bool = False) -> list[dict[str, Any]]:
        """A dictionary for each case. `with_units` puts the duty's units in the headers, as a file needs."""
        names, results = self._stated_names(), self.result_units
        if with_units:
            names = {
                name: join_header(shown, self.cases.units.get(name, "")) for name, shown in names.items()
            }
        return [
            {
                **{shown: case.cells.get(name) for name, shown in names.items()},
                "status": answer.status,
                **{name: answer.cells.get(name) for name in results},
                "governing_check": answer.governing,
                "message": f"{answer.message} {case.remark}".strip(),
            }
            for case, answer in zip(self.cases.rows, self.answers, strict=True)
        ]

    def to_dict(self) -> dict[str, Any]:
        """The sweep as plain data for JSON."""
        return {
            "format": FORMAT,
            "machine": self.study.machine,
            "swept": list(self.cases.units),
            "minimised": [self.objective],
            "resumed": self.resumed,
            "interrupted": self.interrupted,
            "units": self.units,
            "rows": plain(self.to_rows()),
        }


def _check_options(jobs: int | None, scheduler: str | None, time_limit: float | None) -> None:
    if jobs is not None and not 1 <= jobs <= _MOST_JOBS:
        raise InputError(f"Cannot run {jobs} jobs at once. Give a number from 1 to {_MOST_JOBS}.")
    if scheduler is not None and not scheduler.strip():
        raise InputError("The scheduler's address is empty. Give one such as tcp://HOST:8786.")
    if scheduler is not None and jobs is not None:
        raise InputError("A cluster has its own workers. Give either a scheduler or a number of jobs.")
    if time_limit is not None and not time_limit > 0:
        raise InputError(f"The time limit {time_limit} is not a duration. Give a positive number of seconds.")


def _recalled(row: Mapping[str, Any] | None, task: Task) -> Answer | None:
    """A saved row, if it still holds."""
    if row is None or not (answer := Answer(**row)).serves(task.time_limit):
        return None
    if task.study.builder is None:
        return answer
    with suppress(Exception):  # solving the row again will report it
        if model_digest(task.study.updated(task.settings).model) == answer.model:
            return answer
    return None


def _solving(
    tasks: list[Task], jobs: int | None, scheduler: str | None, time_limit: float | None
) -> Finished:
    if scheduler is not None:
        return on_cluster(solve, tasks, scheduler.strip())
    if jobs == 1:
        return ((number, solve(task)) for number, task in enumerate(tasks))
    return on_cores(solve, tasks, jobs or core_count(), 2 * (time_limit or math.inf) + _GRACE_SECONDS)


def sweep(
    study: Study | str,
    vary: Mapping[str, Any] | None = None,
    *,
    duties: str | os.PathLike[str] | pd.DataFrame | Iterable[Mapping[str, Any]] | None = None,
    objective: str | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    storage: str | os.PathLike[str] | None = None,
    time_limit: float | None = None,
    progress: Progress | None = None,
) -> pd.DataFrame:
    """The best design for each duty, as a table whose `attrs["units"]` holds the columns' units.

    `vary` gives one or two keys a range (`{"load": "5..60 kN step 5"}`) or a list of values. `duties`,
    in its place, is a CSV or XLSX file, a pandas table or a list of dictionaries, with a row for each case.

    It runs on all cores, on `jobs` of them (1 stays in this process), or on the Dask cluster at
    `scheduler`. Rows are saved in the file `storage` as they finish, and a later call resumes from it.
    `time_limit` is for each duty. Ctrl-C returns the table with the unfinished rows as `not_run`.
    """
    import pandas as pd

    if isinstance(study, Model):
        raise InputError(
            "A sweep writes the model anew for each duty. Put it in a function build(m) that reads "
            "m.duty(…), and sweep sw.load(model=build)."
        )
    swept = Sweep(study_of(study), vary, duties, objective)
    swept.run(jobs=jobs, scheduler=scheduler, storage=storage, time_limit=time_limit, progress=progress)
    table = pd.DataFrame(swept.to_rows()).astype(dict.fromkeys(swept.objectives, float))
    table.attrs["units"] = swept.units
    return table
