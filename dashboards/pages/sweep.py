"""The page of a sweep, and the sentences and table that the terminal shares with it."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from ...engine.errors import InputError, respelt
from ...studies.restrictions import CHECK_KEYS
from ...studies.study import OTHER_WAY
from ...studies.sweeps.rows import BAD_INPUT, ERROR, NOT_RUN
from ...studies.sweeps.run import Sweep
from ..common.blocks import counted, listed
from ..common.heading import duty_line, typed_line
from ..common.page import render
from .sweep_figures import Charts, cell_text, shown_cell, shown_units, titled

MARK = "/* the page of a sweep */"
_ENDS = {
    "optimal": "proved optimal",
    "best_found": "best found but not proved",
    "infeasible": "proved infeasible",
    "none_found": "with no design found and no proof",
    BAD_INPUT: "with bad input",
    ERROR: "ended by an error",
    NOT_RUN: "not run",
}
# Each map holds every row, so a large sweep gets maps of its first choices only.
_MOST_MAP_CELLS = 60_000


def all_proved(sweep: Sweep) -> bool:
    """Whether every row ended with a proof."""
    return all(answer.status in ("optimal", "infeasible") for answer in sweep.answers)


def verdict(sweep: Sweep) -> str:
    """How the rows ended."""
    counts, total = Counter(answer.status for answer in sweep.answers), len(sweep.answers)
    ends = ", ".join(f"{counts[status]} {words}" for status, words in _ENDS.items() if counts[status])
    duties = "1 duty" if total == 1 else f"{total} duties"
    return f"{'Interrupted. ' * sweep.interrupted}Least {sweep.objective} for {duties}: {ends}."


def fixed_duty(sweep: Sweep) -> str:
    """The part of the duty that all rows take from the study."""
    swept = [*sweep.cases.units, *(OTHER_WAY.get(key, key) for key in sweep.cases.units)]
    if not (stated := typed_line(sweep.study.duty, swept)):
        return "The sweep states the whole duty."
    # The study alone may lack what the rows supply, and a row's working hours change what its life means.
    if not {"hours_per_day", "days_per_year"} & set(swept):
        with suppress(InputError):
            stated = duty_line(sweep.study.model, swept)
    return f"From the study: {stated}."


def remarks(sweep: Sweep) -> list[str]:
    """The checks that the study waives or changes, which a reader must know."""
    titles = dict(zip(CHECK_KEYS, ("Waived by the study", "Limits changed by the study"), strict=True))
    return [
        f"{titles[name]}: {typed if isinstance(typed, str) else ', '.join(map(str, typed))}."
        for key, typed in sweep.study.method.items()
        if (name := respelt(key, titles)) in titles and typed
    ]


def _choices(sweep: Sweep) -> list[str]:
    return list(sweep.result_units)[len(sweep.objectives) :]


def varying_choices(sweep: Sweep) -> list[str]:
    """The choices that are not the same in every design."""
    designs = [answer.cells for answer in sweep.answers if answer.cells]
    return [name for name in _choices(sweep) if len({cells.get(name) for cells in designs}) > 1]


def _plotted(sweep: Sweep) -> list[str]:
    return [name for name in sweep.objectives if name in (sweep.objective, "mass", "cost")]


def table(sweep: Sweep, choices: Sequence[str], whole: bool = False) -> tuple[list[str], list[list[str]]]:
    """Headers and rows with these choices. The `whole` table adds the governing check and the messages."""
    stated, units, objectives = sweep.cases.units, shown_units(sweep), _plotted(sweep)
    headers = [name.lstrip(">") for name in sweep.cases.notes] + [
        f">{titled(*key)}" for key in stated.items()
    ]
    headers += ["status", *(f">{titled(name, units[name])}" for name in objectives)]
    headers += [titled(name, units[name]) for name in choices] + ["governing check", "message"] * whole
    rows = [
        [
            *(cell_text(case.cells.get(name)) for name in (*sweep.cases.notes, *stated)),
            answer.status.replace("_", " "),
            *(cell_text(shown_cell(sweep, answer, name), 4) for name in objectives),
            *(cell_text(answer.cells.get(name)) for name in choices),
            *[answer.governing, f"{answer.message} {case.remark}".strip()] * whole,
        ]
        for case, answer in zip(sweep.cases.rows, sweep.answers, strict=True)
    ]
    return headers, rows


def sweep_html(sweep: Sweep) -> str:
    """One file that opens offline: the selection charts, the objectives against the duty, and every row."""
    charts, varying, units = Charts(sweep), varying_choices(sweep), sweep.result_units
    drawn = varying if charts.drawable else []
    mapped = drawn[: max(2, _MOST_MAP_CELLS // len(sweep.answers))] if len(charts.axes) > 1 else []
    design = next((answer.cells for answer in sweep.answers if answer.cells), {})
    hints = ["Only the duties shown were solved: a design need not pass between or beyond them."]
    if any(answer.status == "best_found" for answer in sweep.answers):
        hints.append("A question mark or an open marker is a design that is not proved the best.")
    if len(charts.axes) > 2:
        hints.append(f"The rows also differ in {listed(charts.axes[2:])}.")
    if mapped and len(mapped) < len(varying):
        hints.append(f"The table has {counted(len(varying) - len(mapped), 'more choice')}.")
    return render(
        "pages/sweep.html.j2",
        # The study's own title may name the one duty that it was written for.
        title=f"Sweep of {sweep.study.machine}",
        mark=MARK,
        duty=fixed_duty(sweep),
        verdict=verdict(sweep),
        proved=all_proved(sweep),
        remarks=remarks(sweep),
        hints=hints,
        bands=charts.bands(drawn) if drawn and not mapped else None,
        maps=[(titled(name, units[name]), charts.map(name)) for name in mapped],
        curves=[(name, charts.objective(name)) for name in _plotted(sweep)] if charts.drawable else [],
        across=charts.axes[0],
        same=[
            (titled(name, units[name]), cell_text(design[name]))
            for name in _choices(sweep)
            if name in design and name not in varying
        ],
        table=table(sweep, varying, whole=True),
    )
