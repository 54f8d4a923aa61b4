"""Starting a search, following it, and telling how it ended."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from dash import Dash, Input, Output, State, no_update

from ...engine.errors import InputError
from ...engine.modelling.model import Model
from ...engine.units.quantities import parse_number
from . import panels
from .jobs import Jobs
from .library import Library
from .study_callbacks import Data, form_in, valid_study


def _objectives(model: Model, texts: Mapping[str, str]) -> list[str]:
    names = [name for name in model.objective_names if f"minimise.{name}" in texts]
    if not 1 <= len(names) <= 3:
        raise InputError("Tick one to three things to minimise.")
    return names


def _seconds(texts: Mapping[str, str], most: float) -> float:
    text = texts.get("seconds", "").strip().removesuffix("s")
    seconds = parse_number(text, "Time limit") if text else most
    if seconds <= 0:
        raise InputError(f"Time limit: give a number of seconds above zero, and at most {most:g}.")
    return seconds


def register(app: Dash, library: Library, jobs: Jobs) -> None:
    """Add the callbacks."""

    @app.callback(
        Output("job", "data", allow_duplicate=True),
        Input("search", "data"),
        State("opened", "data"),
        State("job", "data"),
        prevent_initial_call=True,
    )
    def start(event: Data, opened: Data, earlier: str | None) -> str:
        study, texts = valid_study(form_in(library, opened, event)), event["texts"]
        objectives, seconds = _objectives(study.model, texts), _seconds(texts, jobs.most_seconds)
        jobs.stop(earlier)
        return jobs.start(study, objectives, seconds)

    @app.callback(
        Output("progress-html", "data"),
        Output("poll", "max_intervals"),
        Output("run", "data", allow_duplicate=True),
        Input("job", "data"),
        Input("poll", "n_intervals"),
        prevent_initial_call=True,
    )
    def follow(token: str | None, polls: int | None) -> tuple[Any, ...]:
        job = jobs.get(token)
        if job and job.running:
            # Each answer allows one more poll, so that polls never overtake each other on a busy computer.
            return panels.progress(job), (polls or 0) + 1, no_update
        return "", 0, no_update if token is None else token

    @app.callback(Output("status-html", "data"), Input("run", "data"), Input("current", "data"))
    def conclude(run: str | None, current: str | None) -> str:
        job = jobs.get(run)
        stale = job and current and library.study(current) != job.study
        return panels.panel("status", job=job, lost=run and not job, stale=stale)
