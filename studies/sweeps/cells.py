"""One typed value of a swept key, as the setting for its study and the cell for its row of results."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ...engine.modelling.inputs import Input
from ...engine.units.forms import parse_window
from ...engine.units.quantities import size_of, split_quantity
from ...engine.units.spellings import calendar_unit
from .ranges import typed_unit


def shown_unit(spec: Input, typed: Iterable[str]) -> str:
    """The first unit that the user typed for a key, so that results read as the input does."""
    if spec.kind != "number":
        return ""
    units = [unit for unit in typed if unit and size_of(unit, spec.unit)]
    # How many hours a year has is the model's to say, so only hours serve for a mixture.
    if not units or len(set(map(calendar_unit, units))) > 1:
        return spec.unit
    # A header in capitals has KN or K N for kN.
    unit, size = units[0], size_of(units[0], spec.unit)
    usual = (spec.unit, f"k{spec.unit}", spec.unit.removeprefix("k"))
    spelt = unit.replace(" ", "").casefold()
    return next((u for u in usual if u.casefold() == spelt and size_of(u, spec.unit) == size), unit)


def cell_of(spec: Input, typed: Any, unit: str, where: str) -> float | str:
    """A number in `unit`, or a window as `240..255`. It may lie outside the key's range."""
    size = size_of(unit, spec.unit) or 1.0
    if spec.form == "window" and (ends := parse_window(typed, spec.unit, where)):
        return "..".join(f"{end / size:.12g}" for end in ends)
    value = replace(spec, least=-math.inf, most=None, whole=False).read(typed, where)
    return float(f"{value / size:.12g}")


def keeps_its_unit(spec: Input, typed: Any, unit: str) -> bool:
    """Whether a value is in years, months or days, and its column is not."""
    return spec.unit == "h" and calendar_unit(typed_unit(typed)) not in ("", calendar_unit(unit))


def setting_of(spec: Input, typed: Any, cell: float | str, unit: str) -> str:
    """What the study is told. Equal duties read alike, so that they share a search and a saved row."""
    if keeps_its_unit(spec, typed, unit):
        cell, unit = split_quantity(typed, "")
    return f"{cell if isinstance(cell, str) else format(cell, '.12g')} {unit}".strip()
