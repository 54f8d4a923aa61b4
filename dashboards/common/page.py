"""Self-contained HTML pages: one look, Plotly inlined, and users' text escaped."""

from __future__ import annotations

import html
import json
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, TypeAlias

from jinja2 import Environment, FileSystemLoader, PrefixLoader, StrictUndefined
from markupsafe import Markup

from ...engine.rating.design import plain
from . import wording
from .heading import duty_line

Figure: TypeAlias = dict[str, Any]
"""A Plotly figure as plain data, which `plotly.graph_objects.Figure` and Dash accept as it is."""

_TEMPLATES = {
    room: Path(__file__).parents[1] / room / "templates" for room in ("common", "sheet", "pages", "explorer")
}
# Okabe and Ito's colours, which stay apart under the common kinds of colour blindness.
BLUE, ORANGE, GREEN, RED, SKY, PURPLE, GREY = (
    "#0072b2",
    "#e69f00",
    "#009e73",
    "#d55e00",
    "#56b4e9",
    "#cc79a7",
    "#8a949e",
)
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, SKY, RED, GREY)
INK, GRID = "#1d2733", "#e4e8ec"


def label(text: object) -> str:
    """Text for a Plotly figure, which would otherwise read tags in it."""
    return html.escape(str(text), quote=False)


def axis(title: str = "", **more: Any) -> dict[str, Any]:
    """An axis in the house style."""
    return {"title": {"text": label(title)}, "gridcolor": GRID, "zeroline": False, "automargin": True, **more}


def figure_of(traces: Iterable[dict[str, Any]], **layout: Any) -> Figure:
    """A figure in the house style."""
    house = {
        "font": {"family": "system-ui, sans-serif", "size": 13, "color": INK},
        "colorway": PALETTE,
        "margin": {"l": 10, "r": 16, "t": 36, "b": 10},
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
        "hovermode": "closest",
        "hoverlabel": {"align": "left", "bgcolor": "white", "font": {"size": 12, "color": INK}},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "height": 440,
    }
    return {"data": list(traces), "layout": house | layout}


def _plotly_script() -> Markup:
    # Reading the bundle from the package saves importing it.
    spec = find_spec("plotly")
    assert spec is not None and spec.origin is not None
    return Markup((Path(spec.origin).parent / "package_data" / "plotly.min.js").read_text(encoding="utf-8"))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PrefixLoader({room: FileSystemLoader(folder) for room, folder in _TEMPLATES.items()}),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"plotly_script": _plotly_script, "wording": wording, "duty_line": duty_line}
    environment.filters["figure_json"] = lambda figure: json.dumps(plain(figure), separators=(",", ":"))
    return environment


def render(template: str, **context: Any) -> str:
    """A page from a template, named by its folder as in `pages/front.html.j2`.

    Extend `common/base.html.j2`, and import `common/parts.html.j2` for tables and plots.
    """
    return _environment().get_template(template).render(context)


def markdown_text(text: object) -> str:
    """Text that Markdown shows as it is."""
    escaped = "".join(f"\\{c}" if c in "\\`*[]|$~" else c for c in " ".join(str(text).split()))
    return escaped.replace("&", "&amp;").replace("<", "&lt;")


def markdown_table(headers: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table. A header that starts with `>` marks a column of numbers."""
    lines = [
        [markdown_text(header.lstrip(">")) for header in headers],
        ["--:" if header.startswith(">") else "---" for header in headers],
        *([markdown_text(cell) for cell in row] for row in rows),
    ]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)
