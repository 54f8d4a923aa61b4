"""Showing, pinning and downloading the selected design."""

from __future__ import annotations

from typing import Any

from dash import Dash, Input, Output, State, html, no_update

from ...catalogs.reading.sheets import csv_text
from ...engine.errors import InputError
from ...engine.result import design_row
from ..common import wording
from ..common.page import Figure
from ..sheet.document import sheet_html
from . import design_panels
from .design_panels import Pins
from .jobs import Jobs
from .layout import graph
from .library import Library
from .study_callbacks import Data, text_file
from .view import View, view_of

_VIEWED = ("current", "run", "selection")


def _download(view: View, kind: str, name: str) -> Data:
    if kind == "sheet":
        return text_file(sheet_html(view.design, view.study, view.found_by), f"{name}-sheet.html")
    if kind == "study":
        return text_file(view.study.with_design(view.design).to_toml(), f"{name}-design.toml")
    rows = view.result.to_rows() if view.result and view.result.designs else [design_row(view.design)]
    return text_file(csv_text(rows), f"{name}.csv")


def _plot(figure: Figure) -> Data:
    """A graph's properties. A responsive one takes its height from its style."""
    return {"figure": figure, "style": {"height": figure["layout"]["height"]}}


def register(app: Dash, library: Library, jobs: Jobs) -> None:
    """Add the callbacks."""
    inputs, states = [Input(name, "data") for name in _VIEWED], [State(name, "data") for name in _VIEWED]

    def needed(current: str | None, run: str | None, selection: Data | None) -> View:
        if (view := view_of(library, jobs, current, run, selection)) is None:
            raise InputError("The explorer no longer holds that design. Search again.")
        return view

    @app.callback(
        Output("summary-html", "data"),
        Output("detail-html", "data"),
        Output("charts", "children"),
        Output("figures", "data"),
        Output("axes-html", "data"),
        *inputs,
        Input("pins", "data"),
        Input("plotted", "data"),
    )
    def show(
        current: str | None, run: str | None, selection: Data | None, pins: Pins | None, plotted: Data | None
    ) -> tuple[Any, ...]:
        if (view := view_of(library, jobs, current, run, selection)) is None:
            return "", "", [], no_update, ""
        tab = (selection or {}).get("tab", "")
        cards = [
            html.Section([html.H2(title), graph(**_plot(figure))], className="card")
            for title, figure in (design_panels.charts(view) if tab == "charts" else [])
        ]
        plots, controls = {"bars": _plot(design_panels.bars(view))}, ""
        if view.result and view.result.designs:
            controls, figure = design_panels.front(view, view.result, plotted or {})
            plots["front"] = _plot(figure)
        detail = design_panels.detail(view, tab, library, pins or [])
        return design_panels.summary(view), detail, cards, plots, controls

    @app.callback(
        Output("pins", "data", allow_duplicate=True),
        Input("pin", "data"),
        State("pins", "data"),
        *states,
        prevent_initial_call=True,
    )
    def pin(event: Data, pins: Pins | None, *viewed: Any) -> Pins:
        if event["value"] == "clear":
            return []
        view = needed(*viewed)
        study = view.study.with_design(view.design).to_toml()
        title = f"{view.title}: {wording.objectives_line(view.design, view.design.model.objective_names[:2])}"
        return [*(old for old in pins or [] if old["study"] != study), {"title": title, "study": study}][-2:]

    @app.callback(
        Output("design-file", "data"),
        Input("download", "data"),
        State("opened", "data"),
        *states,
        prevent_initial_call=True,
    )
    def download(event: Data, opened: Data, *viewed: Any) -> Data:
        return _download(needed(*viewed), event["value"], opened["name"])
