"""The rows of a user's file as rows of a catalogue: converted, completed and checked."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from difflib import get_close_matches
from functools import cache

import numpy as np

from ..engine.errors import InputError, nearest
from ..engine.modelling.table import Record, Table, canonical
from ..engine.units.quantities import convertible, factor, parse_number, shown
from .bundled import load
from .reading.headers import join_header, snake_case
from .reading.sheets import SheetRow
from .rules import CLOSED, DEFAULTS, KINDS, faults, needed

_CURRENCY = re.compile(r"€|(?<![a-z])euro?(?![a-z])", re.IGNORECASE)
# What catalogues print in a cell that does not apply.
_NOT_APPLICABLE = ("-", "–", "—", "n/a", "nan")
# A number without a unit may be this many times beyond the bundled figures of its column.
_PLAUSIBLE = 10
_MOST_REPORTED = 10


def columns_of(name: str) -> list[str]:
    """The columns that have a meaning in the catalogue `name`."""
    table = load(name)
    return list(dict.fromkeys(["designation", *table.numbers, *table.texts, "price"]))


def amount(typed: str, where: str) -> float:
    """A price, typed with or without its currency."""
    number = _CURRENCY.sub("", typed).strip()
    if re.fullmatch(r"[\d\s.,']*\d\s*[^\d\s.,]+|[$£¥]\s*\d.*", number):
        raise InputError(f"{where}: '{typed}' is not a price in EUR. Convert it, and write a plain number.")
    value = parse_number(number, where)
    if value < 0:
        raise InputError(f"{where}: a price cannot be negative. Correct it.")
    return value


def price_in(row: SheetRow) -> float:
    """The row's price. The currency may stand in the header or beside the number."""
    bare = _CURRENCY.sub("", row.text("price")).strip()
    if isinstance(row.cells["price"], str):
        row = replace(row, cells={"price": bare})
    return amount(row.typed("price"), row.where("price"))


def each_row(rows: Sequence[SheetRow], convert: Callable[[SheetRow], Record]) -> dict[str, Record]:
    """The converted rows by their canonical designations. The bad ones are reported together."""
    if "designation" not in rows[0].units:
        raise InputError(f"{rows[0].place}: there is no column 'designation'. Add one that names each row.")
    records, places, problems = {}, dict[str, str](), []
    for row in rows:
        try:
            key, where = canonical(row.text("designation")), row.where("designation")
            if not key:
                raise InputError(f"{where}: the cell is empty. Name the row, or remove it.")
            if key in places:
                raise InputError(
                    f"{where}: '{row.text('designation')}' is also in {places[key]}. Remove one."
                )
            places[key] = row.place.rpartition(", ")[2]
            records[key] = convert(row)
        except InputError as error:
            problems.append(str(error))
        if len(problems) == _MOST_REPORTED:
            problems.append("There may be more bad rows after these.")
            break
    if problems:
        raise InputError("\n".join(problems))
    return records


def read_records(name: str, rows: Sequence[SheetRow], base: Mapping[str, Record]) -> dict[str, Record]:
    """`rows` as rows of the catalogue `name`. A row in `base` keeps the columns that the file lacks."""
    _check_header(name, rows[0])
    own = {column: _own_column(rows, column) for column in rows[0].units if column not in columns_of(name)}

    def convert(row: SheetRow) -> Record:
        extras = {column: values[row.place] for column, values in own.items() if row.place in values}
        return {**_record(name, row, base), **extras}

    return each_row(rows, convert)


def _check_header(name: str, row: SheetRow) -> None:
    """Refuse a wrong unit once, and a misspelt column before it is taken for one of the user's own."""
    table, known = load(name), columns_of(name)
    file = row.place.rpartition(", ")[0]
    absent = [column for column in known if column not in row.units and column != "source"]
    for column, unit in row.units.items():
        if column in table.numbers and unit and not convertible(unit, table.units[column]):
            raise InputError(
                f"{file}, column '{column}': '{unit}' is the wrong kind of unit. "
                f"Write the header as '{join_header(column, table.units[column])}'."
            )
        if column not in known:
            meant = get_close_matches(column, absent, n=1, cutoff=0.8)
            meant += [other for other in absent if re.fullmatch(rf"{other}[_,/]+[^_]{{1,4}}", column)]
            if meant:
                header = join_header(meant[0], table.units.get(meant[0], ""))
                raise InputError(
                    f"{file}, column '{column}': did you mean '{header}'? "
                    "Write that, or give a column of your own a name that is less like it."
                )


def _own_column(rows: Sequence[SheetRow], column: str) -> dict[str, float | str]:
    """A column that the catalogue does not have, by each row's place: numbers if all are, else text."""
    filled = [row for row in rows if column in row.cells]
    with suppress(InputError):
        return {row.place: row.quantity(column, row.units[column], bare=True) for row in filled}
    texts: dict[str, float | str] = {}
    for row in filled:
        # A date of delivery, say, is no reason to refuse the table.
        with suppress(InputError):
            texts[row.place] = row.text(column)
    return texts


def _record(name: str, row: SheetRow, base: Mapping[str, Record]) -> Record:
    table = load(name)
    designation = row.text("designation")
    given = _given(table, row)
    inherited = base.get(canonical(designation))
    if inherited is None:
        inherited = _implied(table, designation, given)
        if not inherited and not given.keys() - {"price", "source"}:
            others = [record["designation"] for record in base.values()]
            raise InputError(
                f"{row.where('designation')}: '{designation}' is not in the catalogue '{name}', and the row "
                f"has no figures. {nearest(designation, others) if others else 'Fill them in, or remove it.'}"
            )
    else:
        inherited = {column: value for column, value in inherited.items() if column not in row.units}
    known = table.find(designation)
    record: Record = {
        **dict.fromkeys(table.numbers, math.nan),
        **dict.fromkeys(table.texts, ""),
        **DEFAULTS.get(name, {}),
        **inherited,
        "designation": designation if known is None else table.designations[known],
        **({"source": "the study's own table"} if given.keys() - {"price"} else {}),
        **given,
    }
    kind = record.get(KINDS.get(name, ""), "")
    lacking = [column for column in needed(name, kind) if _is_blank(record[column])]
    if lacking:
        headers = ", ".join(f"'{join_header(column, table.units.get(column, ''))}'" for column in lacking)
        raise InputError(
            f"{row.where(lacking[0])}: '{designation}' lacks a value that the checks need. Fill in {headers}."
        )
    for column, problem in faults(name, record):
        unit = table.units[column]
        value = shown(record[column] / factor(unit), unit, 6)
        raise InputError(f"{row.where(column)}: '{designation}' has {value}, but {problem}.")
    return record


def _is_blank(value: object) -> bool:
    return value == "" or (isinstance(value, float) and math.isnan(value))


def _implied(table: Table, designation: str, given: Record) -> Record:
    """The figures that follow from a designation such as `Tr34x6`, unless the row's own contradict them."""
    implied = (table.improvise(designation) if table.improvise else None) or {}
    shared = [column for column in given if column in implied and column in table.numbers]
    return implied if all(math.isclose(given[c], implied[c], rel_tol=0.005) for c in shared) else {}


def _given(table: Table, row: SheetRow) -> Record:
    """The row's cells in the catalogue's columns."""
    given: Record = {}
    for column, cell in row.cells.items():
        if str(cell).lower() in _NOT_APPLICABLE:
            continue
        if column == "price":
            given[column] = price_in(row)
        elif column in table.numbers:
            given[column] = _number(table, row, column)
        elif column in table.texts:
            given[column] = _word(table.name, row, column)
    return given


@cache
def _usual_range(name: str, column: str) -> tuple[float, float]:
    values = load(name).numbers[column]
    return float(np.nanmin(values)) / _PLAUSIBLE, float(np.nanmax(values)) * _PLAUSIBLE


def _number(table: Table, row: SheetRow, column: str) -> float:
    unit = table.units[column]
    value = row.quantity(column, unit, bare=True)
    least, most = _usual_range(table.name, column)
    if unit and value > 0 and not least <= value <= most and not row.units[column]:
        typed = row.typed(column)
        if typed[-1].isdigit() and "^" not in typed:
            raise InputError(
                f"{row.where(column)}: {typed} has no unit, and is unlikely in {unit}. "
                f"Put its unit in the header, as in '{join_header(column, unit)}'."
            )
    return value


@cache
def _spellings(name: str, column: str) -> dict[str, str]:
    return {canonical(snake_case(word)): word for word in load(name).texts[column]}


def _word(name: str, row: SheetRow, column: str) -> str:
    """A text cell, spelt as the bundled table spells it, since machines pick rows by these words."""
    text, spellings = row.text(column), _spellings(name, column)
    word = spellings.get(canonical(snake_case(text)))
    if word is None and ((name, column) in CLOSED or set(spellings) == {"yes", "no"}):
        word = {"true": "yes", "false": "no"}.get(text.lower())
        if word not in spellings:
            raise InputError(
                f"{row.where(column)}: '{text}' is not known. {nearest(text, spellings.values())}"
            )
    return word or text
