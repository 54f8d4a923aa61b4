"""A robustness report in words, tables and figures."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ...engine.modelling.model import CURRENCY
from ...engine.result import Status
from ...engine.units.quantities import figure, shown
from ...studies.robustness.as_built import DERIVED
from ...studies.robustness.margins import Margin, Margins
from ...studies.robustness.prices import PriceMove, PriceMoves
from ...studies.robustness.report import Robustness
from ...studies.robustness.scatter import ANY, Chances
from ...studies.study import Study
from ..common import wording
from ..common.blocks import Block, blocks_markdown, counted, listed
from ..common.heading import duty_line
from ..common.page import BLUE, GREY, INK, ORANGE, RED, Figure, axis, figure_of, label, render

_MOST_BARS = 12
_LONGEST_RISE = 1.0
# With no failure in n independent samples, the chance is below 3/n at 95 % confidence.
_RULE_OF_THREE = 3
_DERIVED_NOTE = (
    f"A {DERIVED} is one that the model rounds up from the load. It is held as built, and fails when "
    "the model would take the next size."
)


def _percent(share: float, digits: int = 3, sign: str = "") -> str:
    return "" if math.isnan(share) else f"{sign if share >= 0 else ''}{figure(100 * share, digits)} %"


def _quoted(names: Sequence[str]) -> str:
    return listed([f"'{name}'" for name in names], 6)


def _rise(row: Margin) -> str:
    return ("" if row.check or math.isnan(row.rise) else "≥ ") + _percent(round(row.rise, 5), sign="+")


def lead(report: Robustness) -> list[str]:
    """Which design this is, and whether it passes as stated."""
    lines = [wording.verdict(report.search)] if report.search else []
    if (design := report.design) is not None:
        totals = wording.objectives_line(design, design.model.objective_names[:2])
        lines.append(
            f"The design ({totals}) {wording.passes_or_fails(design)} by formula, at the stated duty."
        )
        lines += wording.completion_lines(design)
    return lines


def _margins_block(margins: Margins) -> Block:
    failures = [check.name for check in margins.design.failures]
    sentences = ["One value rises at a time." if margins.rows else "This model has no duty values."]
    if failures:
        sentences.append(f"The design has no margin: it already fails {_quoted(failures)}.")
        sentences.append("The table is for the checks that it passes.")
    rows = [
        (
            row.duty + " *" * row.parts_follow,
            shown(row.value, row.unit, 5),
            ("" if row.check else "≥ ") + shown(row.limit, row.unit, 5),
            _rise(row),
            row.check or "none that far",
        )
        for row in margins.rows
    ]
    notes = ["* The parts change with this value: the same choices, but another machine."] * any(
        row.parts_follow for row in margins.rows
    )
    notes += [
        f"A greater {row.duty} is refused: {row.refusal.partition('. ')[0].rstrip('.')}."
        for row in margins.rows
        if row.refusal
    ]
    notes += [_DERIVED_NOTE] * any(row.check.startswith(DERIVED) for row in margins.rows)
    headers = ("Duty", ">Stated", ">Passes up to", ">Rise", "First to fail")
    return Block("How far the duty can rise", sentences, headers, rows, notes)


def _sources(chances: Chances) -> list[str]:
    groups: dict[tuple[str, float], list[str]] = {}
    for source in chances.sources:
        groups.setdefault((source.group, source.variation), []).append(source.name)
    lines = [
        f"{group.capitalize()} scatters by {_percent(variation)}: "
        f"{'the capacity in ' * (group == 'strength')}{_quoted(names)}."
        for (group, variation), names in groups.items()
    ]
    if chances.unscattered:
        lines.append(f"No scatter of strength in: {_quoted(chances.unscattered)}.")
    return lines


def _chances_block(chances: Chances) -> Block:
    sentences = [
        "Each scatter is a coefficient of variation: lognormal, independent, with the stated value as mean.",
        *(_sources(chances) if chances.sources else ["Nothing scatters."]),
    ]
    seen = [row for row in chances.rows if row.chance]
    rows = [
        (
            row.check,
            row.kind,
            _percent(row.chance),
            f"± {_percent(row.error, 2)}",
            "passes" if row.passes_as_stated else "FAILS",
        )
        for row in seen
    ]
    notes = [
        f"{chances.samples} Sobol points in {chances.replicates} scrambled sets, whose spread is the error."
    ]
    if never := sum(not row.chance and row.check != ANY for row in chances.rows):
        bound = _percent(_RULE_OF_THREE / chances.samples, 2)
        notes.append(f"No sample fails {counted(never, 'check')}: a chance below about {bound} each.")
    notes.append("A check includes its safety factor, so to fail it is to use up some of that, not to break.")
    notes += [_DERIVED_NOTE] * any(row.kind == DERIVED for row in seen)
    headers = ("Check", "Kind", ">Chance", ">Standard error", "As stated")
    return Block("The chance of failing a check", sentences, headers, rows, notes)


def _price_verdict(prices: PriceMoves) -> list[str]:
    best, rows = prices.cheapest.best, prices.rows
    if best is None:
        return [wording.verdict(prices.cheapest)]
    cost = shown(best.objective("cost"), CURRENCY, 5)
    proved = prices.cheapest.status is Status.OPTIMAL
    lines = [f"The cheapest design {'' if proved else 'found in the time allowed '}costs {cost}."]
    if not rows:
        return [*lines, "Its cost reads nothing from the price book, so there is no price to move."]
    kept, open_ = (sum(row.stays_cheapest is answer for row in rows) for answer in (True, None))
    lines.append(
        f"With one group of prices moved by {_percent(prices.move)} at a time, it stays the cheapest in "
        f"{kept} of {len(rows)} cases{f'; {open_} were not settled in the time allowed' * bool(open_)}."
    )
    if beaten := [row for row in rows if row.regret > 0]:
        worst = max(beaten, key=lambda row: row.regret)
        bound = "at most" if all(row.proved for row in rows) else "at worst, as far as was searched,"
        lines.append(f"Keeping it then costs {bound} {_percent(worst.regret, 2)} too much ({_case(worst)}).")
    return lines


def _case(row: PriceMove) -> str:
    return f"{row.group} {_percent(row.move, sign='+')}"


def _prices_block(prices: PriceMoves, report: Robustness) -> Block:
    rows = [
        (
            _case(row),
            f"{row.cost:.2f}",
            "" if math.isnan(row.least_cost) else f"{'' if row.proved else '≤ '}{row.least_cost:.2f}",
            ("≥ " if row.regret > 0 and not row.proved else "") + _percent(row.regret, 2),
            row.changes or ("the same" if row.proved else "not settled"),
        )
        for row in prices.rows
    ]
    best, design = prices.cheapest.best, report.design
    other = best is not None and design is not None and best.choices != design.choices
    notes = ["The cheapest design is not the one examined above. For that, add --minimize cost."] * other
    headers = ("Prices", f">Its cost, {CURRENCY}", f">Least, {CURRENCY}", ">Regret", "The cheapest then")
    return Block("When prices move", _price_verdict(prices), headers, rows, notes)


def robustness_blocks(report: Robustness) -> list[Block]:
    """The report's sections, in the order margins, chances, prices."""
    if report.margins is None or report.chances is None:
        return []
    prices = [_prices_block(report.prices, report)] if report.prices else []
    return [_margins_block(report.margins), _chances_block(report.chances), *prices]


def _bars(names: Sequence[str], shares: Sequence[float], **more: object) -> dict[str, object]:
    bars = {"type": "bar", "orientation": "h", "textposition": "outside", "cliponaxis": False}
    return bars | {"y": [label(name) for name in names], "x": [100 * share for share in shares], **more}


def _bar_figure(traces: list[dict[str, object]], count: int, title: str, end: float) -> Figure:
    return figure_of(
        traces,
        xaxis=axis(title, range=[0, 100 * end or 1]),
        yaxis=axis(autorange="reversed", type="category", ticksuffix=" "),
        height=110 + 30 * count,
        showlegend=len(traces) > 1,
    )


def margins_figure(margins: Margins) -> Figure | None:
    """A bar for each duty value, the tightest first, labelled with the check that ends it."""
    rows = sorted((row for row in margins.rows if not math.isnan(row.rise)), key=lambda row: abs(row.rise))
    lengths = [min(abs(row.rise), _LONGEST_RISE) for row in rows]
    bars = _bars(
        [row.duty for row in rows],
        lengths,
        text=[label(f"{_rise(row)} {row.check}") for row in rows],
        marker={"color": [BLUE if row.check and abs(row.rise) <= _LONGEST_RISE else GREY for row in rows]},
        hoverinfo="y+text",
    )
    title = "rise before the first check fails, % (grey: further)"
    return _bar_figure([bars], len(rows), title, 1.6 * max(lengths)) if rows else None


def chances_figure(chances: Chances) -> Figure | None:
    """A bar for each of the likeliest failures, with two standard errors to either side."""
    rows = [row for row in chances.rows if row.chance][:_MOST_BARS]
    bars = _bars(
        [row.check for row in rows],
        [row.chance for row in rows],
        error_x={"array": [200 * row.error for row in rows], "color": INK, "thickness": 1},
        marker={"color": [GREY if r.check == ANY else BLUE if r.passes_as_stated else RED for r in rows]},
        hovertemplate="%{y}: %{x:.3g} %<extra></extra>",
    )
    title = "chance of failing, % (± 2 standard errors)"
    return _bar_figure([bars], len(rows), title, 1.05 * rows[0].chance + 2 * rows[0].error) if rows else None


def prices_figure(prices: PriceMoves) -> Figure | None:
    """The regret for each group of prices, moved down and up."""
    traces = []
    for rows, colour in ((prices.rows[::2], BLUE), (prices.rows[1::2], ORANGE)):
        name = f"prices {_percent(rows[0].move, sign='+')}" if rows else ""
        groups, regrets = [row.group for row in rows], [row.regret for row in rows]
        texts = [_percent(regret, 2) for regret in regrets]
        traces.append(
            _bars(groups, regrets, name=name, text=texts, marker={"color": colour}, hoverinfo="y+text")
        )
    worst = max((row.regret for row in prices.rows if 0 < row.regret < math.inf), default=0.0)
    title = "regret: its cost above the cheapest, %"
    return _bar_figure(traces, round(0.7 * len(prices.rows)), title, 1.2 * worst) if prices.rows else None


def _title(report: Robustness, study: Study | None) -> str:
    return f"Robustness: {(study and study.title) or report.model.name}"


def robustness_markdown(report: Robustness, study: Study | None = None) -> str:
    """The report as Markdown."""
    lines = [duty_line(report.model), *lead(report)]
    return blocks_markdown(_title(report, study), lines, robustness_blocks(report))


def robustness_html(report: Robustness, study: Study | None = None) -> str:
    """The report as one file that opens offline."""
    figures = [
        report.margins and margins_figure(report.margins),
        report.chances and chances_figure(report.chances),
        report.prices and prices_figure(report.prices),
    ]
    return render(
        "pages/robustness.html.j2",
        title=_title(report, study),
        lead=[duty_line(report.model), *lead(report)],
        design=report.design,
        sections=zip(robustness_blocks(report), figures, strict=False),
    )
