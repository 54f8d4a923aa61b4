"""XLSX files, as grids of cells."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ...engine.errors import InputError
from .notices import notify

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

_DATE = Unreadable(
    "the spreadsheet has made this a date or a time, as it does with 4:1 and 1/4. "
    "Format the cell as text and retype it, or write a plain number"
)
_RECALCULATE = "Open the workbook in a spreadsheet, recalculate it (Ctrl+Shift+F9 in LibreOffice) and save it"
# In a number format: text in quotes, an escaped sign, a space or a filling of a sign's width, a condition.
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_NOT_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


@dataclass(frozen=True)
class _Formula:
    """Stands for a formula until its result is read. It fills the cells of `span`, such as B2 or B2:B9."""

    span: str


def _number(value: float, number_format: str) -> Cell:
    """A percentage as the text that the spreadsheet shows, so that a header's [%] does not act twice."""
    if "%" not in number_format:
        return float(value)
    if "%" in _LITERAL.sub("", number_format):
        return f"{value * 100:.15g} %"
    # A percent sign that is mere text does not scale the number.
    shown = any("%" in text for text in _LITERAL.findall(number_format) if text[0] not in "_*")
    return f"{value:.15g} %" if shown else float(value)


def _cell(cell: Any) -> Cell | _Formula:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "f":
        return _Formula(getattr(value, "ref", None) or cell.coordinate)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return _number(value, cell.number_format or "")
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


def _awaits_calculation(archive: zipfile.ZipFile) -> bool:
    """Whether the workbook says that its saved results are not to be trusted, as those of scripts do."""
    # openpyxl reports fullCalcOnLoad as set wherever a file does not mention it.
    books = (archive.read(name) for name in archive.namelist() if name.lower().endswith("workbook.xml"))
    marks = rb"""(?:fullCalcOnLoad\s*=\s*["'](?:1|true)|calc(?:Completed|OnSave)\s*=\s*["'](?:0|false))"""
    return any(re.search(rb"calcPr\s[^<>]*" + marks, book) for book in books)


def _fill_in_results(grid: dict[int, list[Any]], results: dict[int, list[Any]], awaited: bool) -> list[str]:
    """Put its result in the place of each formula. Returns the cells whose results may be out of date."""
    from openpyxl.utils import get_column_letter, range_boundaries

    doubtful = []
    for span in [cell.span for row in grid.values() for cell in row if isinstance(cell, _Formula)]:
        left, top, right, bottom = range_boundaries(span)
        for number in [top] if top == bottom else [number for number in grid if top <= number <= bottom]:
            saved = results.get(number, [])
            for column in range(left - 1, min(right, len(grid[number]))):
                name = f"{get_column_letter(column + 1)}{number}"
                result = saved[column] if column < len(saved) else None
                # A script cannot calculate, so it saves nothing or a zero in the result's place.
                if result is None or (awaited and result in (0, "", "0", "0 %")):
                    result = Unreadable(f"this formula has no saved result (cell {name}). {_RECALCULATE}")
                elif awaited:
                    doubtful.append(name)
                grid[number][column] = result
    return doubtful


def _sheets(data: bytes, where: str) -> tuple[dict[str, list[Line]], list[str]]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{where}: the workbook unpacks to more than the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB. "
                "Copy the table alone into a new one."
            )
        awaited = _awaits_calculation(archive)
    grids, doubtful = _grids(data, where, results=False), []
    if any(isinstance(cell, _Formula) for grid in grids.values() for row in grid.values() for cell in row):
        for title, results in _grids(data, where, results=True).items():
            doubtful += _fill_in_results(grids[title], results, awaited)
    lines = {
        title: [(number, ["" if cell is None else cell for cell in row]) for number, row in grid.items()]
        for title, grid in grids.items()
    }
    return lines, doubtful


def read_workbook(data: bytes, where: str) -> dict[str, list[Line]]:
    """The rows of each visible sheet, by the sheet's name."""
    try:
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions that it leaves out; only the values matter here.
            warnings.simplefilter("ignore")
            sheets, doubtful = _sheets(data, where)
    except InputError:
        raise
    except Exception:  # a damaged file fails in the zip, XML or cell reader, each with its own types
        raise InputError(f"{where}: this is not a readable XLSX workbook. Save it as XLSX or CSV.") from None
    if doubtful:
        cells = ", ".join(doubtful[:5]) + " and more" * (len(doubtful) > 5)
        notify(where, f"{where}: the saved results of formulas ({cells}) may be out of date. {_RECALCULATE}.")
    return sheets


def workbook_bytes(headers: Sequence[str], rows: Iterable[Sequence[str | float]]) -> bytes:
    """A workbook of one sheet, in which text stays text even where it looks like a formula."""
    import openpyxl

    book = openpyxl.Workbook()
    sheet = book.active
    for number, row in enumerate([headers, *rows], 1):
        for column, value in enumerate(row, 1):
            if not isinstance(value, str):
                sheet.cell(number, column, value)
            elif value:
                cell = sheet.cell(number, column, _NOT_IN_XML.sub(" ", value))
                cell.data_type, cell.number_format = "s", "@"
    for column, header in enumerate(headers, 1):
        sheet.column_dimensions[openpyxl.utils.get_column_letter(column)].width = max(12, len(header) + 2)
    sheet.freeze_panes = "B2"
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
