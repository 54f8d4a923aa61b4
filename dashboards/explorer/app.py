"""The Dash application, put together."""

from __future__ import annotations

import logging
from pathlib import Path

from dash import ClientsideFunction, Dash, Input, Output, State, set_props
from flask import request

from ...engine.errors import InputError
from ..common.page import render
from . import design_callbacks, search_callbacks, study_callbacks
from .guards import guard
from .jobs import Jobs
from .layout import PANELS, layout
from .library import Library
from .panels import notice


def _report(error: Exception) -> None:
    text = str(error)
    if not isinstance(error, InputError):
        logging.getLogger(__name__).error("The explorer failed", exc_info=error)
        text = "This failed unexpectedly. The terminal that runs the explorer says why."
    set_props("notice-html", {"data": notice(text)})


def _link_script(app: Dash) -> None:
    """Connect the functions of `assets/explorer.js` to the stores."""

    def link(function: str, *ends: Input | Output | State) -> None:
        app.clientside_callback(ClientsideFunction("explorer", function), *ends)  # type: ignore[no-untyped-call]

    for name in PANELS:
        link("fill", Input(f"{name}-html", "data"), State(name, "id"))
    link("draw", Input("figures", "data"))
    link("watch", Input("job", "data"))
    causes = Input("gesture", "data"), Input("front", "clickData"), Input("run", "data")
    link("select", Output("selection", "data"), *causes, State("selection", "data"))


def create_app(library: Library, jobs: Jobs, host: str) -> Dash:
    """The explorer for a server that listens on `host`."""
    app = Dash(
        __name__,
        title="Sizewright",
        update_title="",
        assets_folder=str(Path(__file__).parent / "assets"),
        index_string=render("explorer/index.html.j2"),
        serve_locally=True,
        on_error=_report,
    )
    app.layout = layout(library)
    _link_script(app)
    study_callbacks.register(app, library, jobs)
    search_callbacks.register(app, library, jobs)
    design_callbacks.register(app, library, jobs)

    # Not a callback, since a tab that is closing must be able to send it.
    def stop() -> tuple[str, int]:
        jobs.stop(request.get_data(as_text=True))
        return "", 204

    app.server.add_url_rule("/stop", view_func=stop, methods=["POST"])
    guard(app.server, host, app.csp_hashes())
    return app
