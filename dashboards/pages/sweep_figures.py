"""The charts of a sweep: each objective against the duty, and which option of a choice wins where."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from ...engine.units.quantities import figure, pretty
from ...studies.sweeps.cases import Case
from ...studies.sweeps.rows import Answer
from ...studies.sweeps.run import Sweep
from ..common.page import GRID, INK, PALETTE, RED, Figure, axis, figure_of, label

_MOST_LINES = 10
_MOST_LABELS = 250
_MOST_TICKS = 20
_WIDE_RANGE = 30  # the ratio of an axis's ends from which it is logarithmic
_BANDS = ("#cfe5f3", "#9ccbe8")
_DASHES = ("solid", "dash", "dot")
_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "triangle-down")


def cell_text(value: Any, digits: int = 6) -> str:
    """A cell of the results, for people."""
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else value if isinstance(value, str) else figure(value, digits)


def titled(name: str, unit: str) -> str:
    """A column with its unit: `load, kN`."""
    return ", ".join(filter(None, [name, pretty(unit)]))


def _by_size(value: Any) -> list[Any]:
    """Orders M8 before M10."""
    if not isinstance(value, str):
        return ["", float(value)]
    return [float(part) if k % 2 else part for k, part in enumerate(re.split(r"(\d+(?:\.\d+)?)", value))]


def _won(answer: Answer, choice: str) -> str:
    """The option that won, marked if unproved, or else why there is none."""
    if not answer.cells:
        return answer.status.replace("_", " ")
    return cell_text(answer.cells.get(choice, "none")) + "?" * (answer.status != "optimal")


def _is_fraction(sweep: Sweep, name: str) -> bool:
    """Whether a column is a bundled machine's loss, which its rows hold as a fraction."""
    return name == "loss" and sweep.study.builder is None and not sweep.result_units.get(name)


def shown_units(sweep: Sweep) -> dict[str, str]:
    """The units in which people read the result's columns."""
    return {name: "%" if _is_fraction(sweep, name) else unit for name, unit in sweep.result_units.items()}


def shown_cell(sweep: Sweep, answer: Answer, name: str) -> Any:
    """A row's value in that unit."""
    cell = answer.cells.get(name)
    return 100 * cell if cell is not None and _is_fraction(sweep, name) else cell


class Charts:
    """`axes` are the swept keys that differ between rows. The charts use the first two."""

    def __init__(self, sweep: Sweep) -> None:
        self._sweep, self._units = sweep, shown_units(sweep)
        rows = list(zip(sweep.cases.rows, sweep.answers, strict=True))
        keys = list(sweep.cases.units)
        values = {key: {case.cells[key] for case, _ in rows if key in case.cells} for key in keys}
        varying = [key for key in keys if len(values[key]) > 1] or keys[:1]
        self.axes = sorted(varying, key=lambda key: not all(isinstance(v, float) for v in values[key]))
        self._values = {key: sorted(values[key], key=_by_size) for key in self.axes[:2]}
        rows = [(case, answer) for case, answer in rows if all(key in case.cells for key in self._values)]
        self._rows = sorted(rows, key=lambda row: _by_size(row[0].cells[self.axes[0]]))
        self._at = {tuple(case.cells[key] for key in self._values): (case, answer) for case, answer in rows}
        self._is_grid = len(self.axes) == 2 and len(self._at) == len(self._xs) * len(
            self._values[self.axes[1]]
        )

    @property
    def _xs(self) -> list[Any]:
        return self._values[self.axes[0]]

    def _title(self, key: str) -> str:
        return titled(key, self._sweep.cases.units[key])

    def _place(self, case: Case, key: str) -> Any:
        value = case.cells[key]
        return value if isinstance(value, float) else label(cell_text(value))

    def _scale(self, key: str) -> dict[str, Any]:
        values = self._values[key]
        if not values or not isinstance(values[0], float):
            return axis(self._title(key), type="category")
        return axis(self._title(key), type="log" if values[-1] > _WIDE_RANGE * values[0] > 0 else "linear")

    def _steps(self, key: str) -> dict[str, Any]:
        """An axis with one step for each value solved, since nothing is known between them."""
        values = self._values[key]
        shown = range(0, len(values), 1 + len(values) // _MOST_TICKS)
        texts = [label(cell_text(values[k])) for k in shown]
        ends = [-0.5, len(values) - 0.5]
        return axis(self._title(key), tickvals=list(shown), ticktext=texts, showgrid=False, range=ends)

    def _hover(self, case: Case, answer: Answer, *columns: str) -> str:
        units = self._sweep.cases.units
        lines = [
            f"{titled(name, units.get(name, ''))}: {cell_text(cell)}" for name, cell in case.cells.items()
        ]
        lines += [
            f"{titled(n, self._units[n])}: {cell_text(shown_cell(self._sweep, answer, n), 4)}"
            for n in columns
            if n in answer.cells
        ]
        lines += [answer.status.replace("_", " "), answer.governing and f"governed by {answer.governing}"]
        return "<br>".join(map(label, filter(None, lines)))

    def objective(self, name: str) -> Figure:
        """An objective against the first axis: a line for each value of the second, where those are few."""
        x, second = self.axes[0], self.axes[1] if self._is_grid else ""
        groups = self._values[second] if second else [None]
        groups = list(dict.fromkeys([*groups[:: 1 + (len(groups) - 1) // _MOST_LINES], groups[-1]]))
        traces = []
        for k, group in enumerate(groups):
            rows = [
                (case, answer) for case, answer in self._rows if not second or case.cells[second] == group
            ]
            unit = pretty(self._sweep.cases.units[second]) if second else ""
            traces.append(
                {
                    "type": "scatter",
                    "mode": "lines+markers" if second or len(self.axes) == 1 else "markers",
                    "name": label(f"{cell_text(group)} {unit}".strip()),
                    "showlegend": bool(second),
                    "x": [self._place(case, x) for case, _ in rows],
                    "y": [shown_cell(self._sweep, answer, name) for _, answer in rows],
                    "line": {"color": PALETTE[k % len(PALETTE)], "dash": _DASHES[k % 3], "width": 1.5},
                    "marker": {
                        "size": 8 if len(rows) < 60 else 4,
                        "symbol": [_SYMBOLS[k % 5] + "-open" * (a.status != "optimal") for _, a in rows],
                    },
                    "hovertext": [self._hover(case, answer, name) for case, answer in rows],
                    "hoverinfo": "text",
                }
            )
        if none := [(case, answer) for case, answer in self._rows if not answer.cells]:
            marker = {"symbol": "x", "color": RED, "size": 8}
            traces.append(
                self._marks(none, "no design", name, marker=marker, y=[0] * len(none), cliponaxis=False)
            )
        chart = figure_of(
            traces,
            xaxis=self._scale(x),
            yaxis=axis(titled(name, self._units[name]), rangemode="tozero"),
            height=360,
        )
        chart["layout"]["legend"]["title"] = {"text": label(second), "side": "top"}
        return chart

    def _marks(
        self, rows: Sequence[tuple[Case, Answer]], name: str, column: str, **style: Any
    ) -> dict[str, Any]:
        return {
            "type": "scatter",
            "mode": "markers",
            "name": label(name),
            "showlegend": True,
            "x": [self._place(case, self.axes[0]) for case, _ in rows],
            "hovertext": [self._hover(case, answer, column) for case, answer in rows],
            "hoverinfo": "text",
            **style,
        }

    def bands(self, choices: Sequence[str]) -> Figure:
        """For one axis: a strip for each choice, with a band for as long as one option wins."""
        bars: list[tuple[str, int, int, str, str, str]] = []
        for choice in choices:
            answers = [self._at[x,][1] for x in self._xs]
            won = [(_won(answer, choice), bool(answer.cells)) for answer in answers]
            start = 0
            for k, ((text, found), run) in enumerate(groupby(won)):
                length, name = len(list(run)), titled(choice, self._units[choice])
                ends = dict.fromkeys(cell_text(self._xs[end]) for end in (start, start + length - 1))
                hover = f"{label(name)}: {label(text)}<br>{label(self._title(self.axes[0]))}: "
                bars.append(
                    (
                        label(name),
                        start,
                        length,
                        label(text),
                        _BANDS[k % 2] if found else GRID,
                        hover + label(" to ".join(ends)),
                    )
                )
                start += length
        names, starts, lengths, texts, colours, hovers = zip(*bars, strict=True)
        trace = {
            "type": "bar",
            "orientation": "h",
            "y": names,
            "base": [start - 0.5 for start in starts],
            "x": lengths,
            "text": texts,
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            "textfont": {"color": INK},
            "marker": {"color": colours, "line": {"color": "white", "width": 1}},
            "hovertext": hovers,
            "hoverinfo": "text",
        }
        return figure_of(
            [trace],
            xaxis=self._steps(self.axes[0]),
            yaxis=axis(type="category", autorange="reversed", dtick=1, ticksuffix=" "),
            barmode="overlay",
            bargap=0.15,
            height=98 + 32 * len(choices),
        )

    def map(self, choice: str) -> Figure:
        """For two axes or more: the option that wins at each duty."""
        x, y = self.axes[:2]
        picks = sorted({a.cells.get(choice, "none") for _, a in self._rows if a.cells}, key=_by_size)
        options = [cell_text(pick) for pick in picks]
        # Neighbours differ in lightness as well as hue.
        colours = [
            f"hsl({215 - 195 * k // max(1, len(picks) - 1)},65%,{(80, 66)[k % 2]}%)"
            for k in range(len(picks))
        ]
        options, colours = ["no design", *options], [GRID, *colours]
        ranks = {pick: rank for rank, pick in enumerate(picks, 1)}

        def rank(answer: Answer) -> int:
            return ranks[answer.cells.get(choice, "none")] if answer.cells else 0

        if not self._is_grid:
            traces = [
                self._marks(
                    rows,
                    option,
                    choice,
                    y=[self._place(case, y) for case, _ in rows],
                    mode="markers+text" if len(self._rows) < _MOST_LABELS / 4 else "markers",
                    text=[label(_won(answer, choice)) for _, answer in rows],
                    textposition="top center",
                    cliponaxis=False,
                    marker={
                        "color": colours[k],
                        "size": 12,
                        "symbol": _SYMBOLS[k % 5] if k else "x",
                        "line": {"color": INK, "width": 1},
                    },
                )
                for k, option in enumerate(options)
                if (rows := [(case, answer) for case, answer in self._rows if rank(answer) == k])
            ]
            return figure_of(traces, xaxis=self._scale(x), yaxis=self._scale(y))
        grid = [[self._at[across, up] for across in self._xs] for up in self._values[y]]
        trace = {
            "type": "heatmap",
            "z": [[rank(answer) for _, answer in line] for line in grid],
            "zmin": -0.5,
            "zmax": len(options) - 0.5,
            "colorscale": [[(k + side) / len(colours), c] for k, c in enumerate(colours) for side in (0, 1)],
            "colorbar": {
                "tickvals": list(range(len(options))),
                "ticktext": list(map(label, options)),
                "thickness": 14,
            },
            "hovertext": [[self._hover(case, answer, choice) for case, answer in line] for line in grid],
            "hoverinfo": "text",
        }
        if len(self._at) <= _MOST_LABELS:
            texts = [[label(_won(answer, choice)) for _, answer in line] for line in grid]
            trace |= {
                "text": texts,
                "texttemplate": "%{text}",
                "textfont": {"color": INK},
                "xgap": 1,
                "ygap": 1,
                "showscale": False,
            }
        return figure_of(
            [trace],
            xaxis=self._steps(x),
            yaxis=self._steps(y),
            height=408,
        )

    @property
    def drawable(self) -> bool:
        """Whether any design has a place on the axes."""
        return any(answer.cells for _, answer in self._rows)
