"""What scripts, spreadsheets and pandas really put in a table, and what Excel and XML need of ours."""

import io
import re
import subprocess
import sys
import zipfile
from datetime import time, timedelta
from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from openpyxl.worksheet.formula import ArrayFormula
from pytest import approx

import sizewright as sw
from sizewright.catalogs.reading.sheets import read_rows, write_rows

pytestmark = pytest.mark.usefixtures("run")
BY_A_SCRIPT, BY_EXCEL = 'fullCalcOnLoad="1"', ""


def save(rows, result="", marks=BY_A_SCRIPT, formats=None):
    """`t.xlsx`, with `result` saved for each formula, and `marks` as its settings for calculation."""
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cell, number_format in (formats or {}).items():
        book.active[cell].number_format = number_format
    book.save(file)
    with zipfile.ZipFile(file) as old, zipfile.ZipFile("t.xlsx", "w") as new:
        for name in old.namelist():
            text = re.sub(r"</f><v ?/>|</f><v></v>", f"</f><v>{result}</v>", old.read(name).decode())
            new.writestr(name, text.replace(BY_A_SCRIPT, marks))
    return "t.xlsx"


PRICES = [["designation", "price"], ["stock.E295", "=1.2*1.1"], ["welding", "=30*1.1"]]
FAMILY = "family turnbuckle --share size --duties t.xlsx"
READERS = {
    "price book": (PRICES, "optimize turnbuckle --minimize cost --set catalogs.prices=t.xlsx", "B2 B3"),
    "catalogue": (
        [["designation", "price"], ["6208", "=4*2"]],
        "check helical-reducer --set catalogs.bearings.extend=t.xlsx",
        "B2",
    ),
    "stock list": ([[6208], ["=6208+1"]], "check helical-reducer --set catalogs.bearings.stock=t.xlsx", "A2"),
    "duties": ([["load [kN]", "rope_angle [deg]"], [9, "=2*15"]], "sweep turnbuckle --duties t.xlsx", "B2"),
    "family": ([["load [kN]", "quantity"], [9, "=2*15"]], FAMILY, "B2"),
}


@pytest.mark.parametrize("reader", READERS)
def test_formulas_that_a_script_saved_as_zero_are_refused_by_their_cells(run, reader):
    rows, command, cells = READERS[reader]
    save(rows, result=0)
    ran = run(*command.split())
    assert ran.code == 2 and "Proved optimal" not in ran.out
    assert re.findall(r"cell (\w+)\)\. Open the workbook .* and save it", ran.err) == cells.split()


@pytest.mark.parametrize("marks", ['calcMode="manual" calcOnSave="0"', 'fullCalcOnLoad="true"'])
def test_every_cell_of_an_uncalculated_array_formula_is_refused(marks):
    rows = [PRICES[0], ["stock.E295", ArrayFormula("B2:B3", "={1;2}")], ["welding", 0]]
    with pytest.raises(sw.InputError, match=r"(?s)cell B2.*cell B3"):
        sw.check(sw.load("turnbuckle", catalogs={"prices": save(rows, 0, marks)}))


@pytest.mark.parametrize(("result", "marks"), [(0, BY_EXCEL), (33, BY_EXCEL), (33, BY_A_SCRIPT)])
def test_a_real_result_is_read_and_one_that_may_be_stale_is_mentioned(result, marks, caplog):
    assert [row.cells["price"] for row in read_rows(save(PRICES, result, marks))] == [result] * 2
    assert ("(B2, B3) may be out of date" in caplog.text) == (marks == BY_A_SCRIPT)


@pytest.mark.parametrize("header", ["ratio_tolerance [%]", "ratio_tolerance"])
@pytest.mark.parametrize(
    ("number_format", "share"),
    [("0.00%", 0.05), ('0%" off"', 0.05), ('0.00" %"', 0.0005), ("0.00\\%", 0.0005), ('0.00\\ "%"', 0.0005)],
)
def test_only_a_bare_percent_sign_scales_a_number(header, number_format, share):
    """ECMA-376, part 1, 18.8.31: quoted and escaped signs are text."""
    (row,) = read_rows(save([[header], [0.05]], formats={"A2": number_format}))
    assert row.quantity("ratio_tolerance", "%") == approx(share)


def test_a_space_as_wide_as_a_percent_sign_is_no_percentage():
    assert read_rows(save([["x"], [3]], formats={"A2": "0.0_%"}))[0].cells["x"] == 3


@pytest.mark.parametrize("cell", [time(4, 1), timedelta(hours=40, minutes=1)])
def test_a_ratio_that_became_a_time_is_refused_with_its_cause(run, cell):
    ran = run("sweep", "worm-reducer", "--duties", save([["ratio"], [cell]]))
    assert ran.code == 2 and "as it does with 4:1" in ran.err


@pytest.mark.parametrize(
    "foot",
    [
        "Total;30",
        "TOTAL:;30",
        "Razem;30",
        "Suma;30",
        "Sum;",
        "Ogółem (2);30 kN",
        "Total;30\nAverage;15",
        "Σ;30",
    ],
)
def test_totals_under_duties_are_left_out_with_a_notice(foot, caplog):
    Path("d.csv").write_text(f"name;load [kN]\nAda;10\nJan;20\n{foot}\n", "utf-8")
    assert [row.text("name") for row in read_rows("d.csv", ["load"])] == ["Ada", "Jan"]
    assert f"d.csv, row 4: '{foot.partition(';')[0]}' is left out" in caplog.text


def test_subtotals_are_left_out_and_names_that_resemble_them_are_not():
    rows = ["Suma,1,", "Subtotal,1,", "Total Lifting Ltd,2,", "Eve,3,total", "Total,6,,9"]
    Path("d.csv").write_text("\n".join(["name,load [kN],note", *rows]))
    assert [row.text("name") for row in read_rows("d.csv", ["load"])] == ["Suma", "Total Lifting Ltd", "Eve"]


def test_the_command_says_once_that_it_left_totals_out():
    """In a process of its own, with workers, since the notice goes through the standard logging."""
    Path("p.csv").write_text("designation,price\nwelding,33\nTotal,33\n")
    save([["load [kN]", "name"], [10, "Ada"], [20, "Jan"], ["=SUM(A2:A3)", "Razem"]], result=0)
    line = "-m sizewright sweep turnbuckle --duties t.xlsx --set catalogs.prices=p.csv --jobs 2 --out r.csv"
    ran = subprocess.run([sys.executable, *line.split()], capture_output=True, encoding="utf-8", check=True)
    assert sorted(re.findall(r"'(\w+)' is left out", ran.stderr)) == ["Razem", "Total"]
    assert list(pd.read_csv("r.csv")["name"]) == ["Ada", "Jan"]


def stocked(stock):
    model = sw.load("helical-reducer", catalogs={"bearings": {"stock": stock}}).model
    return sw.catalog(model, "bearings").designations


@pytest.mark.parametrize(
    "text",
    [
        "6208\n32206\nTotal,2\n",
        "designation,price\n6208,4\n32206,9\nRazem,13\n",
        pd.DataFrame({"designation": [6208, None, 32206], "price": [4, None, 9]}).to_csv(index=False),
        "designation;price\n6208,00;4,00\n32206,00;9,00\n",
    ],
)
def test_a_stock_list_with_totals_or_designations_saved_as_numbers(text):
    Path("shelf.csv").write_text(text)
    assert sorted(stocked("shelf.csv")) == ["32206", "6208"]


def test_a_designation_saved_as_a_number_serves_in_a_study_too():
    assert stocked(["6208.0"]) == ("6208",)
    assert sw.check(sw.load("helical-reducer", design={"input_bearing": "6208.0"}))["input_bearing"] == "6208"


def test_only_a_csv_named_for_excel_has_a_byte_order_mark(run):
    Path("d.csv").write_text("student,load [kN]\nŁucja Żółć,10\n", "utf-8")
    for _ in range(2):
        line = "sweep turnbuckle --duties d.csv --jobs 1 --out a.csv --out a.excel.csv"
        assert run(*line.split()).code == 0
    plain = Path("a.csv").read_bytes()
    assert plain.startswith(b"student,") and "Łucja Żółć".encode() in plain
    assert Path("a.excel.csv").read_bytes() == b"\xef\xbb\xbf" + plain


def test_characters_that_xml_forbids_become_spaces_in_a_workbook():
    """XML 1.0, section 2.2."""
    forbidden = [*range(9), 11, 12, *range(14, 32), 0xD800, 0xDFFF, 0xFFFE, 0xFFFF]
    write_rows("t.xlsx", [{"na\uffffme": f"Ż{chr(code)}\U0001f527"} for code in forbidden])
    cells = [cell.value for cell in openpyxl.load_workbook("t.xlsx").active["A"]]
    assert cells == ["na me", *["Ż \U0001f527"] * len(forbidden)]
