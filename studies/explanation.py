"""Why no design is feasible: the checks that conflict, the nearest miss, and remedies."""

from __future__ import annotations

import time
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from ..engine.design import plain
from ..engine.evaluate import rate_positions
from ..engine.model import Model
from ..engine.result import FORMAT, Progress, Status
from .conflicts import Conflict, Conflicts
from .nearest_miss import NearestMiss, nearest_miss
from .probing import Budget
from .remedies import Remedies, Remedy
from .solve import model_of, study_of
from .study import Study

if TYPE_CHECKING:
    import pandas as pd

FULL_SECONDS = 60.0
# A gearbox has more checks than this, and each of its searches takes about three times a jack's.
_MANY_CHECKS = 90


@dataclass(frozen=True, repr=False)
class Explanation:
    """Why a study has no design. Unless `status` is `infeasible` there is nothing to explain.

    `unfinished` names the parts that the time limit cut short; what they do report is still true.
    """

    model: Model
    status: Status
    conflict: Conflict | None = None
    nearest_miss: NearestMiss | None = None
    remedies: list[Remedy] = field(default_factory=list)
    unfinished: tuple[str, ...] = ()
    seconds: float = 0.0
    time_limit: float | None = None

    def to_dict(self) -> dict[str, Any]:
        """The explanation as plain data for JSON."""
        miss = self.nearest_miss
        found: dict[str, Any] = plain(
            {
                "format": FORMAT,
                "machine": self.model.name,
                "status": self.status.value,
                "conflict": self.conflict and asdict(self.conflict),
                "nearest_miss": miss and vars(miss) | {"design": miss.design.to_dict()},
                "remedies": [vars(r) | {"design": {"choices": r.design.choices}} for r in self.remedies],
                "unfinished": self.unfinished,
                "seconds": self.seconds,
                "time_limit": self.time_limit,
            }
        )
        return found

    def to_frame(self) -> pd.DataFrame:
        """The remedies as a pandas table."""
        import pandas as pd

        rows = [(remedy.kind, remedy.text, remedy.settings, remedy.tight) for remedy in self.remedies]
        return pd.DataFrame(rows, columns=["kind", "text", "settings", "tight"])

    def __repr__(self) -> str:
        texts = [remedy.text for remedy in self.remedies]
        return f"<Explanation {self.model.name}: {self.status}, remedies {texts}>"


def brief_seconds(model: Model) -> float:
    """The time for an explanation that nobody asked for: about what one front of this model takes."""
    return 3.0 if len(model.checks) > _MANY_CHECKS else 1.0


def explain(
    problem: Study | Model | str, *, time_limit: float | None = FULL_SECONDS, progress: Progress | None = None
) -> Explanation:
    """Why no design is feasible, and what would make one so. Ctrl-C or `time_limit` returns what is known."""
    problem = problem if isinstance(problem, Model) else study_of(problem)
    model, started, budget = model_of(problem), time.perf_counter(), Budget.of(time_limit, progress)
    result = budget.part(1, "is any design feasible?", (0, 0.05)).any_design(model)
    if result.status is not Status.INFEASIBLE:
        status = Status.of(bool(result.designs), proved=False)
        return Explanation(model, status, seconds=time.perf_counter() - started, time_limit=time_limit)
    return explain_infeasible(problem, time_limit, budget)


def explain_infeasible(problem: Study | Model, time_limit: float | None, budget: Budget) -> Explanation:
    """The explanation of a problem that is already proved infeasible."""
    model, started = model_of(problem), time.perf_counter()
    remedies = Remedies(problem)
    remedies.move_limits(budget.part(1, "remedies: limits", (0.05, 0.1)))
    conflicts = Conflicts(model, budget.part(0.35, "the checks that conflict", (0.1, 0.3)))
    conflict = conflicts.find()
    middle = rate_positions(model, [[len(choice.table) // 2 for choice in model.choices.values()]])
    sample = (middle + conflicts.witnesses)[-1]
    remedies.resolve(conflict, sample, budget.part(0.85, "remedies", (0.3, 0.75)))
    starts = [*(remedy.design for remedy in remedies.found), *conflicts.witnesses]
    miss = nearest_miss(model, conflict, starts, budget.part(1, "the nearest miss", (0.75, 1)))
    done = {"conflict": conflict.irreducible, "remedies": remedies.finished, "nearest miss": miss.proved}
    unfinished = tuple(part for part, finished in done.items() if not finished)
    seconds = time.perf_counter() - started
    return Explanation(
        model, Status.INFEASIBLE, conflict, miss, remedies.found, unfinished, seconds, time_limit
    )
