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

from ...catalogs.reading.headers import join_header, split_header
from ...catalogs.reading.sheets import SheetRow, read_rows
from ...catalogs.reading.totals import totals_left_out
from ...catalogs.reading.workbooks import Line
from ...engine.errors import InputError, nearest, respelt
from ...engine.modelling.inputs import REQUIRED, Input
from ...engine.units.quantities import quantity_text, size_of
from ..study import OTHER_WAY, Study
from .cells import cell_of, keeps_its_unit, setting_of, shown_unit
from .keys import SIZE_LIMITS, address, keys_of
from .ranges import refuse_mixed_times, typed_unit, values_of

MOST_CASES = 10_000
_MOST_VARIANTS = 20
_NOTE = "note"
_SHIFTS = ("hours_per_day", "days_per_year")


@dataclass
class Case:
    """One duty. `settings` go to the study, and `cells` to the results. `fault` makes it a bad row.

    `uncounted` names the cells in years whose hours only the model can tell.
    """

    place: str
    settings: dict[str, Any] = field(default_factory=dict)
    cells: dict[str, Any] = field(default_factory=dict)
    fault: str = ""
    remark: str = ""
    uncounted: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Cases:
    """All duties. `units` has each swept key with its cells' unit; `notes` are the columns of mere text."""

    rows: list[Case]
    units: dict[str, str]
    notes: list[str]


def _state(case: Case, name: str, spec: Input, typed: Any, unit: str, where: str) -> None:
    """Give a case one key's value, or else its fault."""
    try:
        if spec.kind == "number":
            case.cells[name] = cell_of(spec, typed, unit, where)
            spec.read(typed, where)
            case.settings[address(spec)] = setting_of(spec, typed, case.cells[name], unit)
            if keeps_its_unit(spec, typed, unit):
                case.uncounted.append(name)
        else:
            case.cells[name] = case.settings[address(spec)] = spec.read(typed, where)
    except InputError as error:
        case.fault = case.fault or str(error)


def _finished(study: Study, rows: list[Case], units: dict[str, str], notes: list[str]) -> Cases:
    """The cases, with the cells that depend on their whole row or column."""
    for case in rows:
        for name in case.uncounted:
            try:
                hours = study.updated(case.settings).model.inputs.declared[name].value
                case.cells[name] = float(f"{hours:.12g}")
            except (InputError, KeyError):  # solving the row will report it
                del case.cells[name]
    for name in units:
        # One window makes its column text.
        if any(isinstance(case.cells.get(name), str) for case in rows):
            for case in rows:
                if isinstance(cell := case.cells.get(name), float):
                    case.cells[name] = f"{cell:.12g}"
    return Cases(rows, units, notes)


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
        values[name] = values_of(typed, spec.unit if spec.kind == "number" else None, where, spec.form)
        if spec.unit == "h" and any(respelt(key, _SHIFTS) in _SHIFTS for key in (*study.duty, *vary)):
            refuse_mixed_times(typed, where)
        for value in values[name]:
            # A value out of range spoils its own rows only, but one that cannot be read is a slip.
            cell_of(spec, value, spec.unit, where) if spec.kind == "number" else spec.read(value, where)
    _refuse_too_many(math.prod(map(len, values.values())))
    units = {name: shown_unit(keys[name], map(typed_unit, found)) for name, found in values.items()}
    rows = []
    for combination in product(*reversed(values.values())):
        stated = dict(zip(values, reversed(combination), strict=True))
        case = Case(", ".join(f"{name} {typed}" for name, typed in stated.items()))
        for name, typed in stated.items():
            _state(case, name, keys[name], typed, units[name], case.place)
        rows.append(case)
    return _finished(study, rows, units, [])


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
        name: shown_unit(keys[name], [headers[column], *(typed_unit(row.cells.get(column)) for row in rows)])
        for column, name in columns.items()
    }
    cases = [_case(row, columns, notes, keys, units) for row in rows]
    return _finished(study, cases, units, list(notes.values()))


def _sheet_rows(duties: Any) -> list[SheetRow]:
    # pandas keeps the label of a row of totals in the index.
    labels: dict[int, str] = {}
    if hasattr(duties, "notna"):
        labels = {number: label for number, label in enumerate(duties.index, 1) if isinstance(label, str)}
        duties = duties.astype(object).where(duties.notna(), None).to_dict("records")
    records = list(islice(duties, MOST_CASES + 1)) if isinstance(duties, Iterable) else []
    if not records or not all(isinstance(record, Mapping) for record in records):
        raise InputError("duties: expected rows. Give a file, a pandas table or a list of dictionaries.")
    headers = {header: split_header(str(header)) for record in records for header in record}
    units = dict(headers.values())
    if len(units) < len(headers):
        raise InputError("duties: two columns have the same name. Remove or rename one.")

    def cell(value: Any) -> str | float:
        text = "" if value is None else quantity_text(value).strip()
        return value if isinstance(value, float) else text

    lines: list[Line] = [
        (n, [labels.get(n, ""), *map(cell, record.values())]) for n, record in enumerate(records, 1)
    ]
    totals = totals_left_out(lines[1:], "duties", "duties")
    return [
        SheetRow(
            f"duties, row {number}",
            {headers[header][0]: cell(value) for header, value in record.items() if cell(value) != ""},
            units,
            frozenset(),
        )
        for number, record in enumerate(records, 1)
        if number not in totals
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
    # A sweep's own results may serve as duties, and have columns of objectives and choices.
    of_results = any(name.endswith(f".{column}") and name not in SIZE_LIMITS for name in unstated)
    if not cells or column.startswith(_NOTE) or of_results:
        return
    unit = rows[0].units[column] or typed_unit(cells[0])
    duty = {name: spec for name, spec in unstated.items() if spec.section == "duty"}
    alike = [name for name, spec in duty.items() if unit and spec.unit and size_of(unit, spec.unit)]
    if re.match(r"[-+−]?\d", str(cells[0])):
        words = set(re.split(r"[\W_]+", column))
        akin = [n for n, spec in duty.items() if set(n.split("_")) <= words or {column} <= set(n.split("_"))]
        # A column "year" or "day" is a date.
        akin = [name for name in akin if name not in _SHIFTS or column not in ("year", "day")]
        akin += [name for name, spec in duty.items() if spec.symbol.casefold() == column]
        close = get_close_matches(column, duty, 1, 0.74) + get_close_matches(column, unstated, 1, 0.85)
        alike = close + akin + alike
    if alike or column.startswith(("duty.", "method.", "limits.", "choices.")):
        remedy = f"Did you mean '{alike[0]}'?" if alike else nearest(column, unstated)
        raise InputError(
            f"{where}: column '{column}' looks like a duty, but the study has no such key. {remedy} "
            f"To carry it along as text, begin its name with '{_NOTE}'."
        )


def _typed(row: SheetRow, column: str, spec: Input) -> str:
    """A cell as a study would state it. The header's unit also serves a window such as `250 ± 3 %`."""
    typed = row.typed(column) if spec.kind == "number" else row.text(column)
    if spec.form == "window" and row.units[column] and not any(map(str.isalpha, typed)):
        return re.sub(r"^\d+(?:[ .,]\d+)*", lambda number: f"{number[0]} {row.units[column]} ", typed)
    return typed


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
                _state(case, name, keys[name], _typed(row, column, keys[name]), units[name], where)
            except InputError as error:
                case.fault = case.fault or str(error)
        elif OTHER_WAY.get(name) in filled:
            continue
        elif name in OTHER_WAY or keys[name].default is REQUIRED:
            case.fault = case.fault or f"{where}: the cell is empty. Fill it in."
        else:
            case.remark += f"{name} is as in the study. "
    return case
