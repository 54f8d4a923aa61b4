"""The cases of a sweep: every combination of one or two ranges, or the rows of a table of duties."""

from __future__ import annotations

import math
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import islice, product
from typing import Any

from ...catalogs.headers import join_header, split_header
from ...catalogs.sheets import SheetRow, read_rows
from ...engine.errors import InputError, nearest, respelt
from ...engine.inputs import REQUIRED, Input
from ...engine.units import parse_quantity, size_of
from ..study import OTHER_WAY, Study
from .keys import address, keys_of
from .ranges import typed_unit, values_of

MOST_CASES = 10_000
_MOST_VARIANTS = 20
_NOTE = "note"


@dataclass
class Case:
    """One duty. `settings` go to the study, and `cells` to the results. `fault` makes it a bad row."""

    place: str
    settings: dict[str, Any] = field(default_factory=dict)
    cells: dict[str, Any] = field(default_factory=dict)
    fault: str = ""
    remark: str = ""


@dataclass(frozen=True)
class Cases:
    """All duties. `units` has each swept key with its cells' unit; `notes` are the columns of mere text."""

    rows: list[Case]
    units: dict[str, str]
    notes: list[str]


def _shown_unit(spec: Input, typed: Iterable[str]) -> str:
    """The first unit that the user typed for a key, so that results read as the input does."""
    if spec.kind != "number":
        return ""
    unit = next((unit for unit in typed if unit and size_of(unit, spec.unit)), spec.unit)
    # A header in capitals has KN for kN.
    usual = (spec.unit, f"k{spec.unit}", spec.unit.removeprefix("k"), unit)
    size = size_of(unit, spec.unit)
    return next(u for u in usual if u.casefold() == unit.casefold() and size_of(u, spec.unit) == size)


def _state(case: Case, name: str, spec: Input, typed: Any, unit: str, where: str) -> None:
    """Give a case one key's value, or else its fault."""
    try:
        if spec.kind == "number":
            size = parse_quantity(typed, spec.unit, where) / (size_of(unit, spec.unit) or 1.0)
            case.cells[name] = float(f"{size:.12g}")
            spec.read(typed, where)
            case.settings[address(spec)] = f"{size:.12g} {unit}".strip()
        else:
            case.cells[name] = case.settings[address(spec)] = spec.read(typed, where)
    except InputError as error:
        case.fault = case.fault or str(error)


def from_ranges(study: Study, vary: Mapping[str, Any]) -> Cases:
    """A case for each combination of the values; the first key changes fastest."""
    if not 1 <= len(vary) <= 2:
        raise InputError(
            f"A sweep varies one or two keys, not {len(vary)}. For more, give a table of duties."
        )
    keys = keys_of(study)
    names = {address(spec): name for name, spec in keys.items()} | {name: name for name in keys}
    values: dict[str, list[Any]] = {}
    for key, typed in vary.items():
        if (name := names.get(respelt(key, names))) is None:
            # The study's own fault may be why the key is missing.
            if not keys:
                study.model  # noqa: B018
            raise InputError(f"Cannot vary '{key}': {study.machine} has no such key. {nearest(key, keys)}")
        if name in values:
            raise InputError(f"'{name}' is varied twice. Give it one range.")
        spec, where = keys[name], f"Varying {name}"
        values[name] = values_of(typed, spec.unit if spec.kind == "number" else None, where)
        for value in values[name]:
            # A value out of range spoils its own rows only, but one that cannot be read is a slip.
            parse_quantity(value, spec.unit, where) if spec.kind == "number" else spec.read(value, where)
    _refuse_too_many(math.prod(map(len, values.values())))
    units = {name: _shown_unit(keys[name], map(typed_unit, found)) for name, found in values.items()}
    rows = []
    for combination in product(*reversed(values.values())):
        stated = dict(zip(values, reversed(combination), strict=True))
        case = Case(", ".join(f"{name} {typed}" for name, typed in stated.items()))
        for name, typed in stated.items():
            _state(case, name, keys[name], typed, units[name], case.place)
        rows.append(case)
    return Cases(rows, units, [])


def _refuse_too_many(count: int) -> None:
    if count > MOST_CASES:
        raise InputError(f"A sweep holds at most {MOST_CASES} duties. Take longer steps, or split it.")


def from_table(study: Study, duties: Any) -> Cases:
    """A case for each row of a CSV or XLSX file, a pandas table or a list of dictionaries."""
    keys = keys_of(study)
    if not keys:
        study.model  # noqa: B018
    if isinstance(duties, str | os.PathLike):
        where, rows = os.fspath(duties), read_rows(os.fspath(duties), keys)
    else:
        where, rows = "duties", _sheet_rows(duties)
    _refuse_too_many(len(rows))
    headers = rows[0].units
    keys = _keys_under_options(study, keys, rows) | keys
    names = {address(spec): name for name, spec in keys.items()} | {name: name for name in keys}
    columns = {column: names[known] for column in headers if (known := respelt(column, names)) in names}
    if not columns:
        raise InputError(f"{where}: no column names a key of the study. {nearest(next(iter(headers)), keys)}")
    if len(set(columns.values())) < len(columns):
        raise InputError(f"{where}: two columns set the same key. Remove one.")
    notes = {column: join_header(column, unit) for column, unit in headers.items() if column not in columns}
    unstated = {name: spec for name, spec in keys.items() if name not in columns.values()}
    for column in notes:
        _refuse_misnamed(column, rows, unstated, where)
    units = {
        name: _shown_unit(keys[name], [headers[column], *(typed_unit(row.cells.get(column)) for row in rows)])
        for column, name in columns.items()
    }
    return Cases([_case(row, columns, notes, keys, units) for row in rows], units, list(notes.values()))


def _sheet_rows(duties: Any) -> list[SheetRow]:
    if hasattr(duties, "notna"):
        duties = duties.astype(object).where(duties.notna(), None).to_dict("records")
    records = list(islice(duties, MOST_CASES + 1)) if isinstance(duties, Iterable) else []
    if not records or not all(isinstance(record, Mapping) for record in records):
        raise InputError("duties: expected rows. Give a file, a pandas table or a list of dictionaries.")
    headers = {header: split_header(str(header)) for record in records for header in record}
    units = dict(headers.values())
    if len(units) < len(headers):
        raise InputError("duties: two columns have the same name. Remove or rename one.")

    def cell(value: Any) -> str | float:
        text = f"{value:~C}" if hasattr(value, "units") else "" if value is None else str(value).strip()
        return value if isinstance(value, float) else text

    return [
        SheetRow(
            f"duties, row {number}",
            {headers[header][0]: cell(value) for header, value in record.items() if cell(value) != ""},
            units,
            frozenset(),
        )
        for number, record in enumerate(records, 1)
    ]


def _keys_under_options(
    study: Study, keys: Mapping[str, Input], rows: Sequence[SheetRow]
) -> dict[str, Input]:
    """The keys that exist only under an option which the table sets, such as another rating method's."""
    switches = {name: spec for name, spec in keys.items() if spec.kind in ("option", "flag")}
    columns = {
        column: switches[n] for column in rows[0].units if (n := respelt(column, switches)) in switches
    }
    variants = dict.fromkeys(
        tuple(
            (address(spec), str(row.cells[column])) for column, spec in columns.items() if column in row.cells
        )
        for row in rows
    )
    found: dict[str, Input] = {}
    for variant in islice(filter(None, variants), _MOST_VARIANTS):
        found |= keys_of(study, dict(variant))
    return found


def _refuse_misnamed(
    column: str, rows: Sequence[SheetRow], unstated: Mapping[str, Input], where: str
) -> None:
    """A duty that passed for a note would silently leave the study's own value in every row."""
    cells = [row.cells[column] for row in rows if column in row.cells]
    if not cells or column.startswith(_NOTE) or any(name.endswith(f".{column}") for name in unstated):
        return
    unit = rows[0].units[column] or typed_unit(cells[0])
    duty = {name: spec for name, spec in unstated.items() if spec.section == "duty"}
    alike = [name for name, spec in duty.items() if unit and spec.unit and size_of(unit, spec.unit)]
    if re.match(r"[-+−]?\d", str(cells[0])):
        words = set(re.split(r"[\W_]+", column))
        akin = [n for n, spec in duty.items() if set(n.split("_")) <= words or {column} <= set(n.split("_"))]
        akin += [name for name, spec in duty.items() if spec.symbol.casefold() == column]
        close = get_close_matches(column, duty, 1, 0.74) + get_close_matches(column, unstated, 1, 0.85)
        alike = close + akin + alike
    if alike or column.startswith(("duty.", "method.", "limits.", "choices.")):
        remedy = f"Did you mean '{alike[0]}'?" if alike else nearest(column, unstated)
        raise InputError(
            f"{where}: column '{column}' looks like a duty, but the study has no such key. {remedy} "
            f"To carry it along as text, begin its name with '{_NOTE}'."
        )


def _case(
    row: SheetRow,
    columns: Mapping[str, str],
    notes: Mapping[str, str],
    keys: Mapping[str, Input],
    units: Mapping[str, str],
) -> Case:
    case = Case(row.place)
    for column, header in notes.items():
        try:
            case.cells[header] = row.text(column)
        except InputError as error:
            case.remark += f"{error} "
    filled = {name for column, name in columns.items() if column in row.cells}
    for column, name in columns.items():
        where = row.where(column)
        if name in filled:
            try:
                typed = row.typed(column) if keys[name].kind == "number" else row.text(column)
                _state(case, name, keys[name], typed, units[name], where)
            except InputError as error:
                case.fault = case.fault or str(error)
        elif OTHER_WAY.get(name) in filled:
            continue
        elif name in OTHER_WAY or keys[name].default is REQUIRED:
            case.fault = case.fault or f"{where}: the cell is empty. Fill it in."
        else:
            case.remark += f"{name} is as in the study. "
    return case
