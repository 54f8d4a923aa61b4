"""The frame of the page, and the stores that hold a tab's state."""

from __future__ import annotations

from typing import Any

from dash import dcc, html

from ..common import wording
from .library import Library
from .panels import gallery, header

PANELS = (
    "header",
    "notice",
    "gallery",
    "form",
    "status",
    "progress",
    "estimates",
    "axes",
    "summary",
    "detail",
    "table",
)
"""Each is an element that shows the HTML in the store `NAME-html`."""

# These outlive a reload: the study as opened, the form's texts, the finished search, and the pinned designs.
_KEPT = ("opened", "typed", "run", "pins")
_STATE = ("current", "job", "selection", "plotted", "figures")
# What the page's script sends when something is clicked.
_EVENTS = ("open", "search", "save", "lookup", "gesture", "pin", "download")
_MILLISECONDS_BETWEEN_POLLS = 250
_FAULTY = "The form has an error, so what is shown here does not follow it. Correct the marked field."
_BARS = "Blue: the method. Grey: practice and validity. Hatched: fails."


def graph(**properties: Any) -> dcc.Graph:
    """A plot without the buttons that lead to other sites."""
    config: Any = {
        "displaylogo": False,
        "modeBarButtons": [["resetViews", "toImage"]],
        "showTips": False,
        "responsive": True,
    }
    return dcc.Graph(config=config, **properties)


def layout(library: Library) -> html.Div:
    """The page before any study is open."""
    first = {"gallery": gallery(library), "header": header(None)}
    front = html.Section([html.Div(id="axes"), graph(id="front")], id="front-card", className="card")
    design = html.Section(
        [
            html.Div(id="summary"),
            html.Div(graph(id="bars"), id="bars-window"),
            html.P(_BARS, className="hint"),
        ],
        id="design-card",
        className="card",
    )
    results = [
        html.Div(html.P(_FAULTY, className="error"), id="faulty", className="banner bad"),
        html.Div(id="progress"),
        html.Div(id="status", role="status"),
        html.Div([front, design], className="centre"),
        html.Div([html.Div(id="detail"), html.Div(id="charts", className="columns")], id="details"),
        html.Div(id="estimates"),
        html.Footer(wording.CAUTION),
    ]
    return html.Div(
        [
            *(dcc.Store(id=name, storage_type="session") for name in _KEPT),
            *(dcc.Store(id=name) for name in (*_STATE, *_EVENTS)),
            *(dcc.Store(id=f"{name}-html", data=first.get(name)) for name in PANELS),
            dcc.Interval(id="poll", interval=_MILLISECONDS_BETWEEN_POLLS, max_intervals=0),
            dcc.Download(id="study-file"),
            dcc.Download(id="design-file"),
            html.Header(id="header"),
            html.Div(id="notice", role="alert"),
            html.Div(id="gallery"),
            html.Div([html.Aside(id="form"), html.Main(results)], id="workspace"),
            html.Dialog(id="table"),
        ]
    )
