"""XLSX files, as grids of cells."""

import io
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ..engine.errors import InputError

MAX_UNPACKED_BYTES = 100_000_000
# Blank cells count too: a workbook can span billions of them in a few bytes.
MAX_CELLS = 5_000_000


@dataclass(frozen=True)
class Unreadable:
    """A cell that is neither a number nor text. It is an error only once something reads it."""

    problem: str


Cell = str | float | Unreadable
# A row's number as a spreadsheet shows it, and its cells; a blank one is "".
Line = tuple[int, list[Cell]]

_DATE = Unreadable("the spreadsheet has made this a date or a time. Format the cell as text and retype it")
_NO_RESULT = Unreadable("this formula has no saved result. Open the file in a spreadsheet and save it again")


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "f":
        return _NO_RESULT
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        # A percentage is stored as a fraction, which a header's [%] would divide by 100 again.
        return f"{value * 100:.15g} %" if "%" in (cell.number_format or "") else float(value)
    return value if isinstance(value, str) else _DATE


def _grids(data: bytes, where: str, *, results: bool) -> dict[str, dict[int, list[Any]]]:
    """The visible sheets' rows that hold anything, with either their formulas or those formulas' results."""
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)
    grids: dict[str, dict[int, list[Any]]] = {}
    seen = 0
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        # Some programs state a sheet's extent wrongly.
        sheet.reset_dimensions()
        grid = grids[sheet.title] = {}
        for number, row in enumerate(sheet.iter_rows(), 1):
            seen += len(row) or 1
            if seen > MAX_CELLS:
                raise InputError(
                    f"{where}: the workbook spans more than the limit of {MAX_CELLS} cells. "
                    "Copy the table alone into a new one."
                )
            # A formula that gave empty text has the type "str" and no value.
            if any(cell.value is not None or cell.data_type == "str" for cell in row):
                grid[number] = [
                    None if cell.value is None and cell.data_type != "str" else _cell(cell) for cell in row
                ]
    return grids


def _sheets(data: bytes, where: str) -> dict[str, list[Line]]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{where}: the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB. "
                "Copy the table alone into a new one."
            )
    grids = _grids(data, where, results=False)
    if any(cell is _NO_RESULT for grid in grids.values() for row in grid.values() for cell in row):
        for title, grid in _grids(data, where, results=True).items():
            for number, row in grid.items():
                grids[title][number] = [
                    typed if result is None else result
                    for typed, result in zip(grids[title][number], row, strict=True)
                ]
    return {
        title: [(number, ["" if cell is None else cell for cell in row]) for number, row in grid.items()]
        for title, grid in grids.items()
    }


def read_workbook(data: bytes, where: str) -> dict[str, list[Line]]:
    """The rows of each visible sheet, by the sheet's name."""
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it leaves out; only the values matter here.
            warnings.simplefilter("ignore")
            return _sheets(data, where)
    except InputError:
        raise
    except Exception:  # a damaged file fails in the zip, XML or cell reader, each with its own types
        raise InputError(f"{where}: this is not a readable XLSX workbook. Save it as XLSX or CSV.") from None


def workbook_bytes(headers: Sequence[str], rows: Iterable[Sequence[str | float]]) -> bytes:
    """A workbook of one sheet, in which text stays text even where it looks like a formula."""
    import openpyxl
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    book = openpyxl.Workbook()
    sheet = book.active
    for number, row in enumerate([headers, *rows], 1):
        for column, value in enumerate(row, 1):
            if not isinstance(value, str):
                sheet.cell(number, column, value)
            elif value:
                cell = sheet.cell(number, column, ILLEGAL_CHARACTERS_RE.sub(" ", value))
                cell.data_type, cell.number_format = "s", "@"
    for column, header in enumerate(headers, 1):
        sheet.column_dimensions[openpyxl.utils.get_column_letter(column)].width = max(12, len(header) + 2)
    sheet.freeze_panes = "B2"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
