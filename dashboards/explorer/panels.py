"""The HTML of the panels about a study and its search. The templates escape every text."""

from __future__ import annotations

import time
from collections.abc import Mapping
from typing import Any

from ...engine.errors import InputError, respelt
from ...engine.modelling.model import Model
from ...engine.rating.evaluate import stated_records
from ...engine.units.quantities import figure
from ...models.registry import MACHINES
from ...studies.study import Study
from ..common.heading import conversions
from ..common.page import render
from ..sheet.typesetting import MathML
from . import quantities
from .form import Form
from .jobs import Job
from .library import MOST_UPLOAD_BYTES, Library

OUTDATED = (
    "The study's [given] and [printed] values are kept, but belong to its old duty. "
    "Correct or delete them in the file before you use check or audit on it."
)


def panel(name: str, **context: Any) -> str:
    """One of the explorer's templates, filled."""
    return render(f"explorer/{name}.html.j2", notation=MathML(), figure=figure, **context)


def notice(text: str, fault: bool = True) -> str:
    """A message about something that could not be done, or else a caution."""
    # Dash passes on only what has changed, and a fault that happens again must show again.
    return panel("notice", text=text, fault=fault, moment=time.time())


def header(study: Study | None) -> str:
    """The bar at the top."""
    return panel("header", study=study, most_bytes=MOST_UPLOAD_BYTES)


def gallery(library: Library) -> str:
    """The machines to pick from."""
    return panel("gallery", machines=MACHINES, start=library.start)


def _kept(form: Form) -> list[str]:
    """What a reader must know of the sections that have no fields."""
    opened, study = form.opened, form.study
    held = [f"[{name}]" for name in ("catalogs", "design", "given", "printed") if getattr(opened, name)]
    notes = [f"Saved as they were opened: {', '.join(held)}."] if held else []
    if opened.given:
        notes.append("The explorer rates every design by formula, without the [given] readings.")
    if form.outdates_readings:
        notes.append(OUTDATED)
    if study and study.design:
        try:
            choices = study.model.choices
            stated_records(study.model, {respelt(key, choices): pick for key, pick in study.design.items()})
        except InputError as error:
            notes.append(f"The study's own design cannot be rated: {error}")
    return notes


def form_panel(form: Form, identity: str, texts: Mapping[str, str] | None, most_seconds: float) -> str:
    """The form. `identity` comes back with its texts, and tells them from those of an earlier study."""
    names = form.model.objective_names
    return panel(
        "form",
        form=form,
        identity=identity,
        about=MACHINES.get(form.opened.machine, ""),
        objectives={n: n in names[:2] if texts is None else f"minimise.{n}" in texts for n in names},
        seconds=(texts or {}).get("seconds", ""),
        most_seconds=f"{most_seconds:g}",
        kept=_kept(form),
        conversions=conversions(form.model) if form.study else [],
    )


def estimates(model: Model) -> str:
    """What follows from the duty before anything is chosen."""
    return panel("estimates", sections=quantities.from_the_duty(model), assumptions=model.assumptions)


def progress(job: Job) -> str:
    """A running search."""
    return panel("progress", job=job, elapsed=time.monotonic() - job.started)
