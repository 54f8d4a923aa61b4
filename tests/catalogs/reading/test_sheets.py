"""Reading and writing tables. Every untidy file must give the values of the clean one, or a message."""

import codecs
import csv
import datetime
import io
import re
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sizewright.catalogs.reading import sheets, workbooks
from sizewright.catalogs.reading.sheets import csv_text, read_rows, write_rows
from sizewright.catalogs.reading.text import decode, read_text
from sizewright.engine.errors import InputError

COLUMNS = ("name", "load", "lift")
CLEAN = "name,load [kN],lift [mm]\nŻuraw mały,12.5,300\nprasa,1.125,1250\n"
POLISH = CLEAN.replace(",", ";").replace(".", ",")
EXPECTED = [("Żuraw mały", 12_500, 300), ("prasa", 1_125, 1_250)]
FUZZ = settings(max_examples=150, deadline=None, derandomize=True, database=None)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("sheets")


def duties(folder, content, known=COLUMNS):
    path = folder / "duties.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return [
        (r.text("name"), r.quantity("load", "N"), r.quantity("lift", "mm")) for r in read_rows(path, known)
    ]


def workbook(change=None, **grids):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, grid in grids.items():
        sheet = book.create_sheet(title)
        for row in grid:
            sheet.append(row)
    if change:
        change(book)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


GRID = [["name", "load [kN]", "lift [mm]"], ["Żuraw mały", 12.5, 300], ["prasa", 1.125, 1250]]
UNTIDY = {
    "clean": CLEAN,
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "unmarked UTF-16": CLEAN.encode("utf-16-be"),
    "Windows-1250": POLISH.replace("\n", "\r\n").encode("cp1250"),
    "old line ends": CLEAN.replace("\n", "\r"),
    "title and empty rows": "sep=;\nDuties, as ordered, May, 2024;;\n;;\n" + POLISH.replace("\n", "\n\n"),
    "spaces and case": ' NAME , Load (kN) ,LIFT[MM],\n "Żuraw  mały" , 12.5 ,300,\nprasa,1.125,1\xa0250,\n',
    "quoted commas": 'name,load [kN],lift [mm]\nŻuraw mały,"12,5",300\nprasa,"1,125",1250\n',
    "units in cells": "name;load [kN];lift\nŻuraw mały;12500 N;30 cm\nprasa;1,125;1,25 m\n",
    "row of units": "name,load,lift\n,[kN],[mm]\n" + CLEAN.partition("\n")[2],
    "repeated header": CLEAN.replace("prasa", "# second week\nname,load [kN],lift [mm]\nprasa"),
    "workbook": workbook(duties=GRID),
    "workbook with a cover": workbook(cover=[["Order 7"], ["May"]], duties=[["Duties"], [], *GRID]),
    "workbook of text": workbook(duties=[line.split(";") for line in POLISH.splitlines()]),
}


@pytest.mark.parametrize("form", UNTIDY)
def test_an_untidy_file_reads_as_the_clean_one(folder, form):
    assert duties(folder, UNTIDY[form]) == EXPECTED


def test_the_header_is_found_without_being_told_the_columns(folder):
    assert duties(folder, "Duties\n\n" + POLISH, known=()) == EXPECTED


def test_a_single_column_keeps_its_decimal_commas(folder):
    (folder / "one.csv").write_text("load [kN]\n12,5\n7,25\n")
    assert [row.typed("load") for row in read_rows(folder / "one.csv", ["load"])] == ["12,5 kN", "7,25 kN"]


BAD = [
    (CLEAN.replace("1250", '"1,250"'), "row 3, column 'lift': '1,250' is ambiguous"),
    (POLISH.replace("1250", "1.250"), "row 3, column 'lift': '1.250' is ambiguous"),
    (POLISH.replace("12,5", "12"), "row 3, column 'load': '1,125' is ambiguous"),
    ("Title\n\n" + CLEAN.replace("300", "about 300"), "row 4, column 'lift'"),
    (CLEAN.replace("300", "2*150"), "row 2, column 'lift'"),
    (CLEAN.replace("300", ""), "row 2, column 'lift': the cell is empty"),
    (CLEAN.replace("12.5", "12,5"), "row 2, column 4: this value has no header"),
    (CLEAN.replace("Żuraw", '"Żuraw'), "row 2: a quotation mark"),
    (CLEAN.replace("lift [mm]", "Load"), "two columns 'load'"),
    (CLEAN.replace("[mm]", "[kg]"), "not a unit of length"),
    (CLEAN.partition("\n")[2], "no header was found"),
    (CLEAN.partition("\n")[0], "the table is empty"),
    ("", "the table is empty"),
    (CLEAN.encode() + "łódź,".encode() + b"\xff", "line 4: this is not text"),
    (b"\xd0\xcf\x11\xe0" + bytes(60), "old or encrypted Excel file"),
    (workbook(duties=GRID)[:-40], "not a readable XLSX"),
    (workbook(duties=[GRID[0], ["a", datetime.date(2024, 5, 12), 1]]), "column 'load': the spreadsheet has"),
    (workbook(duties=[GRID[0], ["a", "=2*3", 1]]), "row 2, column 'load': this formula has no saved result"),
    (workbook(may=GRID, june=GRID), "'may' and 'june' could each be the table"),
    (CLEAN + "a," * 201, "limit of 50000 rows and 200 columns"),
    (CLEAN + "a\n" * 49_999, "limit of 50000 rows"),
]


@pytest.mark.parametrize(("content", "message"), BAD, ids=[message for _, message in BAD])
def test_a_bad_file_is_reported_by_name_place_and_cause(folder, content, message):
    with pytest.raises(InputError, match=r"duties\.csv.*" + re.escape(message)):
        duties(folder, content)


def test_a_formula_gives_its_saved_result(folder):
    file = io.BytesIO()
    formula = workbook(duties=[GRID[0], ["a", "=2*3", 1]])
    with zipfile.ZipFile(io.BytesIO(formula)) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"</f><v ?/>|</f><v></v>", b"</f><v>6</v>", old.read(name)))
    assert duties(folder, file.getvalue()) == [("a", 6000, 1)]


def test_a_percentage_cell_is_not_divided_twice(folder):
    def as_percentage(book):
        book["duties"]["A2"].number_format = "0%"

    (folder / "p.xlsx").write_bytes(workbook(as_percentage, duties=[["tolerance [%]"], [0.03], [3]]))
    assert [row.quantity("tolerance", "%") for row in read_rows(folder / "p.xlsx")] == [0.03, 0.03]


@pytest.mark.parametrize("limit", ["MAX_UNPACKED_BYTES", "MAX_CELLS"])
def test_a_workbook_over_a_limit_is_refused(folder, monkeypatch, limit):
    monkeypatch.setattr(workbooks, limit, 8)
    with pytest.raises(InputError, match="limit"):
        duties(folder, UNTIDY["workbook"])


def test_a_file_that_cannot_be_read_is_named(folder):
    (folder / "long.txt").write_text("x" * 101)
    assert len(read_text(folder / "long.txt", limit=101)) == 101
    for path, message in (("long.txt", "over the limit"), ("none.txt", "no such file"), ("", "folder")):
        with pytest.raises(InputError, match=message):
            read_text(folder / path, limit=100)


def test_polish_capitals_are_not_taken_for_damaged_utf8():
    assert decode("ŁÓŻKO, PÓŁKA".encode("cp1250"), "file") == "ŁÓŻKO, PÓŁKA"


FORMULAS = ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=A1", " =A1", "a;=A1", "'=A1"]


@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_text_becomes_a_formula_whichever_separator_opens_the_csv(delimiter):
    """OWASP's CSV injection: a cell that starts with = + - or @ is run."""
    text = csv_text([{"=header": formula} for formula in FORMULAS])
    cells = [cell for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row]
    assert len(cells) > len(FORMULAS)
    assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]


def test_numbers_stay_numbers_and_the_undefined_is_blank():
    assert csv_text([{"a": -1.5, "b": float("nan"), "c": True}, {"d": 2}]) == "a,b,c,d\n-1.5,,yes,\n,,,2\n"


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_text_like_a_formula_comes_back_as_it_was(folder, suffix):
    path = folder / f"out.{suffix}"
    write_rows(path, [{"name": formula, "load": -2} for formula in FORMULAS])
    assert [row.text("name") for row in read_rows(path, COLUMNS)] == [text.strip() for text in FORMULAS]
    if suffix == "xlsx":
        assert {cell.data_type for cell in openpyxl.load_workbook(path).active["A"]} == {"s"}


def test_only_csv_and_xlsx_are_written(folder):
    with pytest.raises(InputError, match=r"\.csv or \.xlsx"):
        write_rows(folder / "out.xls", [{"a": 1}])


def read_or_refuse(folder, content):
    try:
        rows = duties(folder, content)
    except InputError as error:
        assert "duties.csv" in str(error)
    else:
        assert 0 < len(rows) <= sheets.MAX_ROWS


@FUZZ
@given(st.sampled_from(sorted(UNTIDY)), st.integers(0, 6000), st.integers(0, 5), st.binary(max_size=6))
def test_a_damaged_file_is_read_or_refused(folder, form, position, cut, noise):
    content = UNTIDY[form].encode() if isinstance(UNTIDY[form], str) else UNTIDY[form]
    position %= len(content)
    read_or_refuse(folder, content[:position] + noise + content[position + cut :])


@FUZZ
@given(st.lists(st.sampled_from([*COLUMNS, *",;\t|\"'\n\n[]()#=-. 01e", "kN", "250"])))
def test_any_jumble_of_separators_is_read_or_refused(folder, pieces):
    read_or_refuse(folder, "".join(pieces))


@FUZZ
@given(
    st.lists(st.floats(1e-3, 1e7).map(lambda x: round(x, 3)), min_size=1, max_size=4),
    st.sampled_from([",.", ";,", ";.", "\t,", "\t."]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1250"]),
)
def test_a_number_is_never_misread(folder, loads, marks, encoding):
    lines = ["name|load [N]|lift [mm]", *(f"ż|{load}|0.5" for load in loads)]
    content = "\n".join(lines).replace(".", marks[1]).replace("|", marks[0]).encode(encoding)
    assert duties(folder, content) == [("ż", load, 0.5) for load in loads]
