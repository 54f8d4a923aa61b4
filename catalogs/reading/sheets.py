"""Tables in CSV and XLSX files, read as people really save them and written safely."""

import csv
import io
import math
import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from numbers import Real
from pathlib import Path

import numpy as np

from ...engine.errors import InputError
from ...engine.files import write_atomically
from ...engine.units.quantities import parse_quantity
from .headers import snake_case, split_header
from .text import decode, read_bytes
from .totals import totals_left_out
from .workbooks import Cell, Line, Unreadable, read_workbook, workbook_bytes

MAX_ROWS = 50_000
MAX_COLUMNS = 200
# The header is looked for among this many rows that hold anything.
_HEADER_ROWS = 30
# The first wins a tie, so that a single column keeps its decimal commas.
_DELIMITERS = ";\t,|"
_ZIP_MARK, _OLD_EXCEL_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

# A spreadsheet set to semicolons or tabs starts a new cell at them, in the middle of our quoted text.
_FORMULA = re.compile(r"(^|[;\t\n\r])(?=[ \"']*[=+\-@])")
_DEFUSED = re.compile(r"(^|[;\t\n\r])'(?=[ \"']*[=+\-@])")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff\u00ad]")
_UNIT_ALONE = re.compile(r"\[.*\]|\(.*\)")
# 1,250 or 1.250, perhaps with a unit: decimals in one country and thousands in another.
_AMBIGUOUS = re.compile(r"[-+−]?[1-9]\d{0,2}([.,])\d{3}(?![\d.,]|[eE][-+]?\d)")
_DECIMAL = re.compile(r"[-+−]?(?:\d{1,3}(?:[ .,']\d{3})+|\d+)([.,])\d+(?: ?[^\d.,]*)")
_GROUPED = re.compile(r"[-+−]?\d{1,3}([.,])\d{3}(?:\1\d{3})+")


@dataclass(frozen=True)
class SheetRow:
    """One row of a user's table.

    `cells` holds those that are not blank, by the column's name in snake_case. `units` holds every
    column of the table, with the unit in its header or "".
    """

    place: str
    cells: Mapping[str, Cell]
    units: Mapping[str, str]
    decimal_marks: frozenset[str]

    def where(self, column: str) -> str:
        """The file, row and column, to begin a message with."""
        return f"{self.place}, column '{column}'"

    def text(self, column: str) -> str:
        """The cell as text, or "" if it is blank."""
        cell = self.cells.get(column, "")
        if isinstance(cell, Unreadable):
            raise InputError(f"{self.where(column)}: {cell.problem}.")
        return cell if isinstance(cell, str) else f"{cell:.15g}"

    def typed(self, column: str) -> str:
        """The cell as it would be typed in a study: a number takes its header's unit, as in `12.5 kN`."""
        text = self.text(column)
        if isinstance(self.cells.get(column), str) and (ambiguous := _AMBIGUOUS.match(text)):
            text = self._settled(column, text, ambiguous[1])
        unit = self.units.get(column)
        return f"{text} {unit}" if unit and re.fullmatch(r"[-+−\d.,' eE]*\d[.,]?", text) else text

    def quantity(self, column: str, unit: str, *, bare: bool = False) -> float:
        """The cell in the inside units; `unit` and `bare` are those of `parse_quantity`."""
        if column not in self.cells:
            raise InputError(f"{self.where(column)}: the cell is empty. Fill it in.")
        return parse_quantity(self.typed(column), unit, self.where(column), bare=bare)

    def _settled(self, column: str, text: str, mark: str) -> str:
        """Read `1,250` and `1.250` by the decimal mark of the table's other numbers."""
        if self.decimal_marks == {mark}:
            return text.replace(mark, ".", 1)
        if mark == "," or "," in self.decimal_marks:
            raise InputError(
                f"{self.where(column)}: '{text}' is ambiguous, because the "
                f"{'comma' if mark == ',' else 'point'} could mark decimals or thousands. "
                "Use one decimal mark throughout the table, and none for thousands."
            )
        return text


def read_rows(path: str | Path, known: Collection[str] = (), *, lone: str = "") -> list[SheetRow]:
    """The rows of the table in a CSV or XLSX file, of which there is at least one.

    `known` names the columns that the caller expects, which tells the header from a title above it.
    `lone` names the column of a plain list that has no header.
    """
    data, where = read_bytes(path), str(path)
    expected = {snake_case(name) for name in known}
    if data.startswith(_OLD_EXCEL_MARK):
        raise InputError(f"{where}: this is an old or encrypted Excel file. Save it as plain XLSX or CSV.")
    if data.startswith(_ZIP_MARK):
        where, lines = _sheet_of(read_workbook(data, where), expected, where)
    else:
        lines = _csv_lines(decode(data, where), expected, where)
    totals = totals_left_out(lines[1:], path, where)
    lines = [line for line in lines if line[0] not in totals]
    (named, _), start = _find_header(lines, expected)
    if lone and not named and all(len(cells) == 1 for _, cells in lines):
        return _rows([(0, [lone]), *lines], where)
    if lines and expected and not named:
        raise InputError(
            f"{where}: no header was found in the first {_HEADER_ROWS} rows. "
            f"Add a row that names the columns, such as {', '.join(list(known)[:4])}."
        )
    return _rows(lines[start:], where)


def _tidied(lines: Iterable[Line], where: str) -> Iterator[Line]:
    """The rows that hold anything but a comment, without stray spaces or blank cells at the end."""
    kept = 0
    for number, raw in lines:
        cells = [_tidy(cell) if cell and isinstance(cell, str) else cell for cell in raw]
        while cells and cells[-1] == "":
            cells.pop()
        if not cells or (isinstance(cells[0], str) and f"{cells[0]} ".startswith("# ") and len(cells) == 1):
            continue
        kept += 1
        if kept > MAX_ROWS + _HEADER_ROWS or len(cells) > MAX_COLUMNS:
            raise InputError(
                f"{where}, row {number}: the table is over the limit of {MAX_ROWS} rows "
                f"and {MAX_COLUMNS} columns. Keep only what is needed."
            )
        yield number, cells


def _tidy(cell: str) -> str:
    # ="6205" is how exports keep a spreadsheet from making text a number.
    if cell.startswith('="') and cell.endswith('"'):
        cell = cell[2:-1]
    return " ".join(_INVISIBLE.sub("", cell).split())


def _split(text: str, delimiter: str, where: str, *, strict: bool) -> Iterator[Line]:
    text = re.sub(f'" +(?=[{delimiter}\n]|$)', '"', text)
    number = 0
    try:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)
        for number, cells in enumerate(reader, 1):
            yield number, [_DEFUSED.sub(r"\1", cell) if "'" in cell else cell for cell in cells]
    except csv.Error:
        if strict:
            raise InputError(
                f"{where}, row {number + 1}: a quotation mark is out of place or never closed, "
                "or a cell is too long. Correct that row."
            ) from None


def _csv_lines(text: str, expected: set[str], where: str) -> list[Line]:
    def fitness(delimiter: str) -> tuple[int, int]:
        head = islice(_tidied(_split(text, delimiter, where, strict=False), where), _HEADER_ROWS)
        named, worded = _find_header(list(head), expected)[0]
        return named, worded if named or not expected else 0

    best = max(_DELIMITERS, key=fitness)
    return list(_tidied(_split(text, best, where, strict=True), where))


def _sheet_of(sheets: Mapping[str, list[Line]], expected: set[str], where: str) -> tuple[str, list[Line]]:
    """The sheet whose header names the most of the expected columns, and its name for messages."""
    tidy = {title: list(_tidied(lines, where)) for title, lines in sheets.items()}
    named = {title: _find_header(lines, expected)[0][0] for title, lines in tidy.items() if len(lines) > 1}
    best = [title for title in named if named[title] == max(named.values())]
    if len(best) > 1 and (named[best[0]] or not expected):
        raise InputError(
            f"{where}: the sheets '{best[0]}' and '{best[1]}' could each be the table. "
            "Put all its rows on one sheet, and hide or remove the other."
        )
    title = best[0] if best else max(tidy, key=lambda title: len(tidy[title]), default="")
    return (f"{where}, sheet '{title}'" if len(tidy) > 1 else where), tidy.get(title, [])


def _find_header(lines: list[Line], expected: set[str]) -> tuple[tuple[int, int], int]:
    """The header's counts of expected names and of words, and its position: the first row with the most."""

    def counts(line: Line) -> tuple[int, int]:
        words = [split_header(cell)[0] for cell in line[1] if isinstance(cell, str) and cell[:1].isalpha()]
        return len(expected.intersection(words)), len(words)

    scores = [counts(line) for line in lines[:_HEADER_ROWS]] or [(0, 0)]
    return max(scores), scores.index(max(scores))


def _columns(header: Line, where: str) -> tuple[list[str], dict[str, str]]:
    """Each position's column name ("" where it has none), and each column's unit."""
    number, cells = header
    names, units = [], {}
    for cell in cells:
        name, unit = split_header(str(cell)) if not isinstance(cell, Unreadable) else ("", "")
        if name in units:
            raise InputError(f"{where}, row {number}: there are two columns '{name}'. Remove or rename one.")
        names.append(name)
        if name:
            units[name] = unit
    return names, units


def _decimal_marks(lines: list[Line]) -> frozenset[str]:
    """The marks that the table's numbers use where they can only be decimal marks."""
    texts = {cell for _, cells in lines for cell in cells if isinstance(cell, str)}
    plain = (text for text in texts if not _AMBIGUOUS.match(text) and not _GROUPED.match(text))
    return frozenset(match[1] for text in plain if (match := _DECIMAL.fullmatch(text)))


def _rows(lines: list[Line], where: str) -> list[SheetRow]:
    """The rows under the header, which is the first of `lines`."""
    names, units = _columns(lines[0], where) if lines else ([], {})
    # Joined exports repeat their header.
    body = [line for line in lines[1:] if line[1] != lines[0][1]]
    if body and all(_UNIT_ALONE.fullmatch(str(cell)) for cell in body[0][1] if cell != ""):
        for name, cell in zip(names, body.pop(0)[1], strict=False):
            if name and cell:
                units[name] = split_header(str(cell))[1]
    if not body:
        raise InputError(f"{where}: the table is empty. It needs a header and at least one row.")
    if len(body) > MAX_ROWS:
        raise InputError(
            f"{where}: the table is over the limit of {MAX_ROWS} rows. Keep only what is needed."
        )
    marks = _decimal_marks(body)
    rows = []
    for number, cells in body:
        filled = {position: cell for position, cell in enumerate(cells) if cell != ""}
        for position in filled:
            if position >= len(names) or not names[position]:
                raise InputError(
                    f"{where}, row {number}, column {position + 1}: this value has no header above it. "
                    "Name the column, or look for a stray separator such as an unquoted decimal comma."
                )
        named = {names[position]: cell for position, cell in filled.items()}
        rows.append(SheetRow(f"{where}, row {number}", named, units, marks))
    return rows


def _plain(value: object) -> str | float:
    """A cell to write: a finite number, or text. An undefined value is left blank."""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, Real):
        return float(value) if math.isfinite(value) else "" if math.isnan(value) else str(value)
    return "" if value is None else str(value)


def _grid(rows: Iterable[Mapping[str, object]]) -> tuple[list[str], list[list[str | float]]]:
    records = list(rows)
    headers = list(dict.fromkeys(header for record in records for header in record))
    return headers, [[_plain(record.get(header)) for header in headers] for record in records]


def csv_text(rows: Iterable[Mapping[str, object]]) -> str:
    """`rows`, each `{header: value}`, as CSV. Text that could be a formula gets a leading apostrophe."""
    headers, body = _grid(rows)
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    for row in [list[str | float](headers), *body]:
        writer.writerow(
            _FORMULA.sub(r"\1'", cell.replace("\r", "\n")) if isinstance(cell, str) else f"{cell:.15g}"
            for cell in row
        )
    return file.getvalue()


def write_rows(path: str | Path, rows: Iterable[Mapping[str, object]]) -> None:
    """Write `rows`, each `{header: value}`, as CSV or XLSX according to the path's suffix.

    A name that ends in `.excel.csv` gets the byte-order mark, without which Excel does not read UTF-8.
    """
    suffix = Path(path).suffix.lower()
    if suffix not in (".csv", ".xlsx"):
        raise InputError(f"Cannot write a table to {path}. End the name with .csv or .xlsx.")
    mark = "\ufeff" if Path(path).name.lower().endswith(".excel.csv") else ""
    write_atomically(path, mark + csv_text(rows) if suffix == ".csv" else workbook_bytes(*_grid(rows)))
