"""The ends of ranges that may decide an infeasibility: those past which the conflict would be resolved.

Each range is continued with made-up sizes, and a catalogue with its end rows scaled. These only ask
whether more sizes would help: no design that takes one is ever shown.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..modelling.checks import Check
from ..modelling.choices import Choice, series_table
from ..modelling.compute import Values
from ..modelling.expr import Expr, Value, ancestors, round_up
from ..modelling.model import Model
from ..modelling.table import Record, Table
from ..rating.design import Design
from ..result import Status
from ..units.quantities import factor
from .budget import Budget, is_study_limit, per_option
from .conflicts import geometry_rules, with_rules

# Made-up sizes are preferred numbers, so that those of a shaft and of its bearing can agree.
_R10 = (1, 1.25, 1.6, 2, 2.5, 3.2, 4, 5, 6.3, 8)
# In steps of that series: a size may grow fortyfold or shrink to a quarter, a count or an angle far less.
_STEPS = {True: 16, False: 6}
_NEAR_STEPS = 2
_DOUBLING = 3
_STEEPEST = 80
_WORK_PAST_THE_TABLES = 400.0


@dataclass(frozen=True)
class End:
    """The options of `choice` go no further than `option`, their `greatest` or else their least.

    `catalog` names its table, and is empty for a series. `narrowed` says that the study set this end.
    """

    choice: str
    greatest: bool
    option: float | str
    catalog: str = ""
    narrowed: bool = False


def _past(size: float, up: bool, far: bool) -> list[float]:
    """Preferred numbers beyond a positive size: the next two, and if `far` then every doubling."""
    place = round(10 * math.log10(size))
    places = range(place, place + _STEPS[up] + 1) if up else range(place, place - _STEPS[up] - 1, -1)
    sizes = {at: float(f"{_R10[at % 10]}e{at // 10}") for at in places}
    beyond = [
        (at, value) for at, value in sizes.items() if (value > size * 1.001 if up else value < size / 1.001)
    ]
    return [value for n, (at, value) in enumerate(beyond) if n < _NEAR_STEPS or (far and not at % _DOUBLING)]


def _longer_series(model: Model, choice: Choice) -> Table:
    values = choice.offered["value"]
    sizes, more = values / factor(choice.unit), []
    for row, up in ((sizes.argmax(), True), (sizes.argmin(), False)):
        if sizes[row] > 0 and not choice.is_natural_end(values[row]):
            more += _past(sizes[row], up, far=choice.unit not in ("", "%", "deg"))
    if not choice.unit and np.all(sizes == np.rint(sizes)):
        ends = [(sizes.min(), -1), (sizes.max(), 1)]
        more = [*np.rint(more), *(end + step for end, step in ends if not choice.is_natural_end(end))]
    more = [size for size in more if choice.unit != "deg" or size <= _STEEPEST]
    return passing_alone(model, choice, series_table(choice.name, more, choice.unit))


def passing_alone(model: Model, choice: Choice, table: Table) -> Table:
    """The new options in `table`, without those that a check on this choice alone forbids anyway."""
    values = Values(lambda column: column.values(table))
    kept = np.array([choice.offered.find(name) is None for name in table.designations], dtype=bool)
    for check in model.binding_checks:
        if check.excess.reads == 1 << choice.index and check.kind != "validity":
            kept &= ~(values[check.excess] > 0)
    return table.take(kept)


def _exponent(table: Table, size: str, column: str) -> float:
    """How a column grows with the size. Lengths keep their proportions, and flags their values."""
    unit = table.units.get(column, "")
    if not unit or unit == table.units[size]:
        return 1.0 if unit else 0.0
    known = (table[size] > 0) & (table[column] > 0) & np.isfinite(table[size] + table[column])
    x, y = np.log(table[size][known]), np.log(table[column][known])
    if len(x) < 2 or not np.ptp(x):
        return 0.0
    return round(float(np.mean((x - x.mean()) * (y - y.mean())) / x.var()), 2)


def _scaled_rows(choice: Choice) -> Table:
    size, offered = choice.size_column, choice.offered
    unit, rows = factor(offered.units[size]), dict[str, Record]()
    left = offered.take(offered[size] > 0)
    while len(left):
        kind = choice.like(left, left.record(0))
        left = left.take([row for row, name in enumerate(left.designations) if kind.find(name) is None])
        exponents = {column: _exponent(kind, size, column) for column in kind.numbers}
        for end, up in ((kind[size].max(), True), (kind[size].min(), False)):
            at_the_end = np.flatnonzero(kind[size] == end)
            for row in sorted({at_the_end[0], at_the_end[-1]}):
                record = kind.record(int(row))
                name = record.pop("designation")
                for target in _past(end / unit, up, far=True):
                    scaled = {c: record[c] * (target * unit / end) ** power for c, power in exponents.items()}
                    rows[f"{name} scaled to {target:g}"] = record | scaled | {size: target * unit}
    return Table.of(offered.name, rows)


def _end(choice: Choice, taken: Record) -> End:
    """The end of the searched options that `taken` lies beyond, or else nearest to."""
    size, like = choice.size_column, choice.like(choice.table, taken)
    table = like if len(like) else choice.table
    sizes = np.nan_to_num(table[size])
    greatest = bool(taken[size] > sizes.min())
    row = np.flatnonzero(sizes == sizes.max())[-1] if greatest else sizes.argmin()
    # A study that keeps the catalogue's own end has not set it.
    offered = choice.like(choice.offered, taken)[size]
    inside = sizes[row] < np.nanmax(offered) if greatest else sizes[row] > np.nanmin(offered)
    narrowed = choice.stocks(taken) or bool(inside and not len(like))
    catalog = "" if choice.series else choice.offered.name
    if inside and not narrowed:
        return _end(replace(choice, table=choice.offered), taken)
    return End(choice.name, greatest, choice.label(table.record(int(row))), catalog, narrowed)


def end_in(design: Design, name: str) -> End:
    """The end at which a design stands in one of its `range_ends`."""
    choice, record = design.model.choices[name], design.records[name]
    end = _end(choice, record)
    offered = replace(choice, table=choice.offered)
    return replace(end, narrowed=not offered.ends_at(record))


def widened(model: Model, more: Mapping[str, Table]) -> Model:
    """A copy of `model` whose choices have `more` options."""
    wide = model.copy()
    for name, table in more.items():
        choice = model.choices[name]
        wide.choices[name] = replace(choice, table=Table.joined(choice.table.name, [choice.table, table]))
    return wide


def deciding_ends(
    model: Model, checks: Sequence[Check], names: Sequence[str], budget: Budget
) -> tuple[list[End], bool]:
    """The ends, among the choices `names`, past which `checks` can be met, and whether that is settled.

    If the options that the study left out will do, the model's own ends are not asked about.
    """
    checks = with_rules(model, checks, geometry_rules(model))
    sized = [model.choices[name] for name in names if model.choices[name].size_column]
    withheld = {c.name: c.withheld for c in sized if c.table is not c.offered and len(c.withheld)}
    found, settled = _resolving(model, checks, withheld, budget.part(0.8))
    if found:
        return found, settled
    try:
        beyond = {
            c.name: _longer_series(model, c) if c.series else passing_alone(model, c, _scaled_rows(c))
            for c in sized
        }
        more = {
            name: Table.joined(name, [t, *([withheld[name]] if name in withheld else [])])
            for name, t in beyond.items()
        }
        more = {name: table for name, table in more.items() if len(table)}
        found, all_settled = _resolving(model, checks, more, budget)
        ask_on = all_settled and not found and not any(map(is_study_limit, checks))
        if ask_on and (unbounded := _past_the_tables(checks)) != checks:
            lengths = {
                n: t for n, t in more.items() if not model.choices[n].series or model.choices[n].unit == "mm"
            }
            found, _ = _resolving(model, unbounded, lengths, budget.rationed(_WORK_PAST_THE_TABLES))
    except (ArithmeticError, LookupError, ValueError):
        # A model's own Python function need not cope with a size that it never offered.
        return [], False
    return found, settled and all_settled


def _past_the_tables(checks: Sequence[Check]) -> list[Check]:
    """The checks as if the tables behind them went on too, since those often end where a series does."""
    made: dict[int, Expr] = {}
    for node in ancestors(check.excess for check in checks):
        args = tuple(made[arg.serial] for arg in node.args)
        if node.op == "round_up":
            size: Value = args[0]
            made[node.serial] = np.maximum(round_up(np.minimum(size, node.data[-1]), node.data), size)
        else:
            same = all(new is old for new, old in zip(args, node.args, strict=True))
            made[node.serial] = node if same else Expr(node.op, args, node.data)
    return [
        check
        if made[check.excess.serial] is check.excess
        else replace(check, demand=made[check.demand.serial], limit=made[check.limit.serial])
        for check in checks
        if check.kind != "validity"
    ]


def _is_among(table: Table, record: Record) -> bool:
    return table.find(record["designation"]) is not None


def _resolving(
    model: Model, checks: Sequence[Check], more: Mapping[str, Table], budget: Budget
) -> tuple[list[End], bool]:
    """The fewest choices that must take one of `more`, then the fewest among the rest, and so on."""
    found: list[End] = []
    while more:
        wide = widened(model, more)
        count = sum(per_option(wide.choices[name], partial(_is_among, table)) for name, table in more.items())
        result = budget.probe().least(wide, checks, count)
        if result.best is None:
            return found, result.status is Status.INFEASIBLE
        records = result.best.records
        taken = [name for name, table in more.items() if _is_among(table, records[name])]
        found += [_end(model.choices[name], records[name]) for name in taken]
        more = {name: table for name, table in more.items() if taken and name not in taken}
    return found, True
