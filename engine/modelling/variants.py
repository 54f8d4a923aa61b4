"""Variants of a finished model for a search to take: some choices held, or readings in place of formulas."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from .choices import Choice
from .expr import Expr, Value, ancestors, as_expr
from .model import Model
from .table import Record, Table


def table_with(choice: Choice, record: Record, alone: bool) -> Table:
    """A choice's options with this one added, on the catalogue or not, or this one `alone`."""
    table = choice.table
    columns = {key: cell for key, cell in record.items() if key not in ("designation", "_inline")}
    own = Table.of(table.name, {record["designation"]: columns})
    if alone:
        return Table.joined(table.name, [table.take([]), own])
    row = table.find(record["designation"])
    if row is not None and choice.stocks(record):
        return table
    return Table.joined(table.name, [table.take(np.arange(len(table)) != row), own])


def held(model: Model, records: Mapping[str, Record]) -> Model:
    """A copy in which each of these choices has the one option."""
    twin = model.copy()
    for name, record in records.items():
        twin.choices[name] = replace(twin.choices[name], table=table_with(twin.choices[name], record, True))
    return twin


def with_readings(model: Model, given: Mapping[str, float]) -> Model:
    """A copy whose checks, totals and objectives take these quantities as constants, in the inside units."""
    if not given:
        return model
    new = {model.quantities[name].serial: as_expr(value) for name, value in given.items()}

    def read(value: Value) -> Expr:
        root = as_expr(value)
        for node in ancestors([root], new):
            args = [new[arg.serial] for arg in node.args]
            changed = any(arg is not old for arg, old in zip(args, node.args, strict=True))
            new[node.serial] = Expr(node.op, args, node.data) if changed else node
        return new[root.serial]

    twin = model.copy()
    twin._objectives = {name: read(node) for name, node in model._objectives.items()}
    twin._totals = {name: read(model.objective_named(name)) for name in model.objective_names}
    twin.checks = {
        name: replace(
            check,
            demand=read(check.demand),
            limit=read(check.limit),
            when=None if check.when is None else read(check.when),
            implies=check.implies and (read(check.implies[0]), check.implies[1]),
        )
        for name, check in model.checks.items()
    }
    return twin
