"""The evaluator: it rates every design that any engine returns, and every design that a user states."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..errors import InputError, nearest
from ..modelling.choices import Column
from ..modelling.compute import Values
from ..modelling.model import Model
from ..modelling.table import Record
from .design import Design


def values_of(
    model: Model, designs: Sequence[Mapping[str, Record]], fixed: Mapping[int, Any] | None = None
) -> Values:
    """The graph's values with one element for each design. `fixed` overrides nodes by serial number."""
    names = list(model.choices)

    def column(wanted: Column) -> Any:
        return np.array([wanted.of(design[names[wanted.choice]]) for design in designs])

    return Values(column, fixed)


def values_at(model: Model, positions: Sequence[Any]) -> Values:
    """The graph's values where each choice takes the options at its `positions`; the arrays broadcast."""
    tables = [choice.table for choice in model.choices.values()]
    return Values(lambda column: column.values(tables[column.choice])[positions[column.choice]])


def rate_all(
    model: Model, designs: Sequence[Mapping[str, Record]], given: Mapping[str, float] | None = None
) -> list[Design]:
    """Rate designs in one sweep. `given` replaces named quantities by readings in the inside units."""
    given = given or {}
    fixed = {model.quantities[name].serial: np.float64(value) for name, value in given.items()}
    values = values_of(model, designs, fixed)
    return [Design(model, records, values, row, list(given)) for row, records in enumerate(designs)]


def rate_positions(model: Model, designs: Sequence[Sequence[int]]) -> list[Design]:
    """Rate designs that are stated as the position of each choice's option."""
    choices = model.choices.values()
    return rate_all(model, [{c.name: c.table.record(int(row[c.index])) for c in choices} for row in designs])


def stated_records(model: Model, typed: Mapping[str, Any]) -> dict[str, Record]:
    """The options that a typed design names."""
    for name in typed:
        if name not in model.choices:
            where = model.inputs.where("design", name)
            raise InputError(f"{where}: unknown choice. {nearest(name, model.choices)}")
    choices = [choice for name, choice in model.choices.items() if name in typed]
    return {c.name: c.resolve(typed[c.name], model.inputs.where("design", c.name)) for c in choices}


def open_choices(model: Model, typed: Mapping[str, Any]) -> list[str]:
    """The choices that a typed design leaves out. It is whole if each has a default or a single option."""
    missing = [
        choice for name, choice in model.choices.items() if name not in typed and len(choice.table) > 1
    ]
    return [choice.name for choice in missing] if any(c.default is None for c in missing) else []


def records_of(model: Model, typed: Mapping[str, Any]) -> dict[str, Record]:
    """An option for every choice, from a typed design that leaves none open."""
    defaults = {name: c.default for name, c in model.choices.items() if c.default is not None}
    stated = stated_records(model, {**defaults, **typed})
    if missing := open_choices(model, typed):
        raise InputError(
            f"{model.inputs.where('design')} lacks {', '.join(missing)}. State the sizes that you have."
        )
    return {name: stated.get(name) or choice.table.record(0) for name, choice in model.choices.items()}


def rate(model: Model, typed: Mapping[str, Any], given: Mapping[str, float] | None = None) -> Design:
    """Rate one design, stated as in `[design]`."""
    return rate_all(model, [records_of(model, typed)], given)[0]
