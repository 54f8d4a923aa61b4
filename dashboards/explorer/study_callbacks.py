"""Opening, editing and saving a study."""

from __future__ import annotations

import secrets
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from dash import Dash, Input, Output, State, no_update, set_props
from dash.exceptions import PreventUpdate

from ...engine.errors import InputError
from ...studies.study import Study
from . import panels
from .form import Form, read_form
from .jobs import Jobs
from .library import Library
from .reader import renumbered
from .tables import table_panel

Data = dict[str, Any]


def texts_in(opened: Mapping[str, Any], event: Mapping[str, Any] | None) -> dict[str, str] | None:
    """The form's texts that came with an event, unless they were typed for another study."""
    if not event or event.get("identity") != opened["identity"]:
        return None
    return renumbered(event["texts"], event.get("value", ""))


def form_in(library: Library, opened: Mapping[str, Any], event: Mapping[str, Any] | None) -> Form:
    """The form as it stood at an event."""
    return read_form(library, library.study(opened["study"]), texts_in(opened, event))


def valid_study(form: Form) -> Study:
    """The form's study, which must have no errors."""
    if form.study is None:
        raise InputError(form.error or f"Correct the marked fields first: {', '.join(form.faults)}.")
    return form.study


def text_file(text: str, name: str) -> Data:
    """What `dcc.Download` takes."""
    return {"content": text, "filename": name}


def _remedied(jobs: Jobs, run: str | None, number: str) -> Study:
    job = jobs.get(run)
    if job is None or job.reason is None:
        raise InputError("The explorer no longer holds that search. Search again.")
    changed = job.study.updated(job.reason.remedies[int(number)])
    return replace(changed, given=job.study.given, printed=job.study.printed)


def register(app: Dash, library: Library, jobs: Jobs) -> None:
    """Add the callbacks."""

    @app.callback(
        Output("opened", "data"),
        Output("run", "data"),
        Output("job", "data"),
        Output("pins", "data"),
        Output("current", "data", allow_duplicate=True),
        Input("open", "data"),
        State("opened", "data"),
        State("run", "data"),
        State("job", "data"),
        prevent_initial_call=True,
    )
    def open_study(event: Data, opened: Data | None, run: str | None, job: str | None) -> tuple[Any, ...]:
        how, _, number = event.get("value", "").partition(":")
        remedy = how == "remedy" and opened is not None
        if opened and remedy:
            study, name = _remedied(jobs, run, number), opened["name"]
        elif "content" in event:
            study, name = library.uploaded(event["name"], event["content"])
        else:
            study, name = library.picked(event["value"])
        jobs.stop(job)
        fresh = {"study": study.to_toml(), "name": name, "identity": secrets.token_hex(8), "remedy": remedy}
        return fresh, None, None, no_update if remedy else [], None

    @app.callback(
        Output("header-html", "data"),
        Output("form-html", "data"),
        Output("estimates-html", "data"),
        Output("current", "data"),
        Input("opened", "data"),
        Input("typed", "data"),
    )
    def edit(opened: Data | None, typed: Data | None) -> tuple[Any, ...]:
        if not opened:
            raise PreventUpdate
        form, texts = form_in(library, opened, typed), texts_in(opened, typed)
        study = form.study
        # A remedy changes the study and not what the user wants of the search.
        wanted = typed["texts"] if typed and opened["remedy"] else texts
        return (
            panels.header(study or form.opened),
            panels.form_panel(form, opened["identity"], wanted, jobs.most_seconds),
            panels.estimates(form.model) if study else "",
            study.to_toml() if study else no_update,
        )

    @app.callback(
        Output("study-file", "data"),
        Input("save", "data"),
        State("opened", "data"),
        prevent_initial_call=True,
    )
    def save(event: Data, opened: Data) -> Data:
        form = form_in(library, opened, event)
        text = valid_study(form).to_toml()
        if form.outdates_readings:
            set_props("notice-html", {"data": panels.notice(f"Saved. {panels.OUTDATED}", fault=False)})
        return text_file(text, f"{opened['name']}.toml")

    @app.callback(
        Output("table-html", "data"),
        Input("lookup", "data"),
        State("opened", "data"),
        prevent_initial_call=True,
    )
    def look_up(event: Data, opened: Data) -> str:
        return table_panel(form_in(library, opened, event).model, event["value"])
