"""Ranges and tables of duties. Expected sizes come from the tie rod's closed form."""

import math

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sizewright as sw
from sizewright.catalogs.reading.sheets import write_rows
from sizewright.studies.sweeps.ranges import values_of


@pytest.mark.parametrize(
    ("typed", "numbers"),
    [
        ("5..20 kN step 5", [5, 10, 15, 20]),
        ("5000 N .. 21kN step 5000 N", [5, 10, 15, 20]),
        ("0,1..0,3 kN step 0,1", [0.1, 0.2, 0.3]),
        ("1..10 kN", range(1, 11)),
        ("1..2 kN count 4", [1, 1.333, 1.667, 2]),
        ("1..64 kN count 4 log", [1, 4, 16, 64]),
        ("5,10,20 kN", [5, 10, 20]),
        ("5 kN, 12,5 kN", [5, "12,5"]),
        ("5; 12,5 kN", [5, "12,5"]),
    ],
)
def test_ranges_as_typed(typed, numbers):
    assert values_of(typed, "N", "load") == [f"{number} kN" for number in numbers]


def test_the_one_of_revolutions_belongs_to_the_unit():
    assert values_of("500..1000 1/min step 500", "rpm", "speed") == ["500 1/min", "1000 1/min"]


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ({"load": "1..1001 kN step 1"}, "at most 1000"),
        ({"load": "1..1e30 kN step 1e-30"}, "at most 1000"),
        ({"load": range(10**12)}, "at most 1000"),
        ({"load": "1..9 kN count 101", "length": "1..9 mm count 100"}, "at most 10000"),
        ({"load": "9..1 kN"}, "does not rise"),
        ({"load": "1..9 kN step 0"}, "step"),
        ({"load": "0..9 kN log"}, "zero"),
        ({"load": "1..9"}, "no unit"),
        ({"load": "1..9 mm"}, "force"),
        ({"load": "5,10 kN"}, "comma"),
        ({"laod": "1..9 kN"}, "Did you mean 'load'"),
        ({"length": "1..9 mm"}, "load is missing"),
        ({"a": 1, "b": 1, "c": 1}, "one or two"),
        ({}, "either"),
    ],
)
def test_bad_ranges_are_refused_at_once(rod, vary, words):
    with pytest.raises(sw.InputError, match=words):
        sw.sweep(sw.load(model=rod), vary, jobs=1)


@settings(max_examples=300, deadline=None)
@given(
    st.lists(st.sampled_from([*"015.,;- e/", "..", " kN", " step ", " count ", " log", "e99"]), max_size=12)
)
def test_any_text_gives_values_or_a_message(pieces):
    try:
        assert 1 <= len(values_of("".join(pieces), "N", "load")) <= 1000
    except sw.InputError as error:
        assert str(error).startswith("load: ")


def test_two_ranges_give_every_combination(rod, least_diameter):
    table = sw.sweep(sw.load(model=rod), {"load": "10..50 kN step 20", "length": ["1 m", "2000 mm"]}, jobs=1)
    expected = [(load, length, least_diameter(load)) for length in (1, 2) for load in (10, 30, 50)]
    assert list(zip(table.load, table.length, table.diameter, strict=True)) == expected
    assert list(table.mass) == pytest.approx([7.85e-3 * m * math.pi * d**2 / 4 for _, m, d in expected])
    assert table.attrs["units"] == {"load": "kN", "length": "m", "mass": "kg", "diameter": "mm"}


def test_messy_files_and_python_tables_equal_the_clean_one(rod, tmp_path, least_diameter):
    rows = [
        {"student": "Żak", "no": "007", "load [kN]": 12.5},
        {"student": "Lee", "no": "8", "load [kN]": 40},
    ]
    messy = "Projekt 2\r\n\r\nStudent; No ;LOAD (KN)\r\nŻak;007;12,5\r\n;;\r\n Lee ;8;40 000 N\r\n"
    (tmp_path / "messy.csv").write_bytes(messy.encode("cp1250"))
    write_rows(tmp_path / "book.xlsx", rows)
    clean = sw.sweep(sw.load(model=rod), duties=rows, jobs=1)
    assert (list(clean.student), list(clean.no)) == (["Żak", "Lee"], ["007", "8"])
    assert list(clean.diameter) == [least_diameter(12.5), least_diameter(40)]
    for duties in (tmp_path / "messy.csv", tmp_path / "book.xlsx", pd.DataFrame(rows)):
        pd.testing.assert_frame_equal(sw.sweep(sw.load(model=rod), duties=duties, jobs=1), clean)


def test_bad_and_infeasible_rows_do_not_stop_the_rest(rod, tmp_path, least_diameter):
    (tmp_path / "trap").write_text("1 / 0")
    lines = ["name,load [kN],length [mm]", "a,ten,5", "b,,5", "c,400,5", "d,900,5", "e,30,5", "f,20,"]
    (tmp_path / "class.csv").write_text("\n".join(lines))
    table = sw.sweep(sw.load(model=rod, load="1 kN"), duties=tmp_path / "class.csv", jobs=1)
    assert list(table.status) == ["bad_input", "bad_input", "infeasible", "bad_input", "bad_input", "optimal"]
    assert "class.csv, row 2, column 'load'" in table.message[0]
    assert "empty" in table.message[1]
    assert "row 6" in table.message[4] and "ZeroDivisionError" in table.message[4]
    assert (table.diameter[5], table.message[5]) == (least_diameter(20), "length is as in the study.")


@pytest.mark.parametrize("header", ["laod", "Force [kN]", "load_kN", "max load", "method.load"])
def test_a_misnamed_duty_does_not_pass_for_a_note(rod, header):
    with pytest.raises(sw.InputError, match="looks like a duty"):
        sw.sweep(sw.load(model=rod, load="1 kN"), duties=[{"length": "1 m", header: 20}], jobs=1)


def test_a_row_equals_a_search_of_its_own_with_the_users_catalogue(tmp_path):
    """Each row against `optimize` with the same keys set, in worker processes."""
    (tmp_path / "stock.csv").write_text("designation\n8.8\n10.9\n")
    study = sw.load("turnbuckle", catalogs={"bolt_classes": {"stock": str(tmp_path / "stock.csv")}})
    rows = [{"load": "8 kN", "safety_factor": 2}, {"load": "25 kN", "choices.size": "M24"}]
    table = sw.sweep(study, duties=rows, objective="cost")
    assert list(table.cost) == [sw.optimize(study.updated(row), "cost").best["cost"] for row in rows]
    assert set(table.bolt_class) <= {"8.8", "10.9"}
