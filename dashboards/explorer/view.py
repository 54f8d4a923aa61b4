"""What a tab looks at: a study, perhaps its search, and one design with the user's changes."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ...engine.rating.design import Design
from ...engine.result import Result
from ...studies.study import Study
from ..common.figures import HAND
from .jobs import Job, Jobs
from .library import Library

NEAREST_MISS = -2


@dataclass(frozen=True)
class View:
    """`designs` are those to pick from, by number. `design` is the picked one after `changes`."""

    study: Study
    result: Result | None
    designs: dict[int, Design]
    number: int
    design: Design
    changes: dict[str, str]

    @property
    def base(self) -> Design:
        """The picked design as it was."""
        return self.designs[self.number]

    @property
    def found_by(self) -> Result | None:
        """The search whose verdict holds for this design. It holds for no altered or stated one."""
        return self.result if self.number >= 0 and not self.changes else None

    def name(self, number: int) -> str:
        """What a design is called."""
        names = {HAND: "Hand design", NEAREST_MISS: "Nearest miss"}
        knee = self.result is not None and self.designs[number] is self.result.knee
        return names.get(number, f"Design {number + 1}{' (knee)' * knee}")

    @property
    def title(self) -> str:
        """What the shown design is called."""
        return self.name(self.number) + ", changed" * bool(self.changes)


def _designs(study: Study, job: Job | None) -> dict[int, Design]:
    """The designs to pick from. The first is shown until the user picks, unless there is a knee."""
    designs = dict(enumerate(job.result.designs)) if job and job.result else {}
    others = {NEAREST_MISS: job.nearest_miss if job else None, HAND: study._explored_design}
    return designs | {number: design for number, design in others.items() if design is not None}


def view_of(
    library: Library, jobs: Jobs, current: str | None, run: str | None, selection: Mapping[str, Any] | None
) -> View | None:
    """The view of the search `run`, or before any search of the study `current`. None without a design."""
    job, selection = jobs.get(run), selection or {}
    study = job.study if job else library.study(current) if current else None
    if study is None or not (designs := _designs(study, job)):
        return None
    result, number = job.result if job else None, selection.get("number")
    if number not in designs:
        number = result.designs.index(result.knee) if result and result.knee else next(iter(designs))
    base = designs[number]
    changes = {
        name: pick
        for name, pick in selection.get("changes", {}).items()
        if name in base.records and pick != base.records[name]["designation"]
    }
    design = study.rate({**study.with_design(base).design, **changes}) if changes else base
    return View(study, result, designs, number, design, changes)
