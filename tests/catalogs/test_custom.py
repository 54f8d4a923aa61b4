"""A study's own catalogues and prices. The expected values are those written into each file."""

import math
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sizewright.catalogs import load, names
from sizewright.catalogs.custom import customise, table_rows
from sizewright.catalogs.reading.sheets import write_rows
from sizewright.engine.errors import InputError

FUZZ = settings(max_examples=150, deadline=None, derandomize=True, database=None)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("study")


def own(folder, name, content, action="extend", **more):
    if isinstance(content, str):
        (folder / "own.csv").write_text(content, encoding="utf-8")
    else:
        write_rows(folder / "own.csv", content)
    return customise(name, {action: "own.csv", **more}, folder, f"study.toml: catalogs.{name}")


def copy_of(name, designation, changes):
    table = load(name)
    (row,) = table_rows(table.take([table.find(designation)]))
    return {header: value for header, value in {**row, **changes}.items() if value is not None}


@pytest.mark.parametrize(
    ("name", "suffix"), [*((name, "csv") for name in names()), ("materials", "xlsx"), ("modules", "xlsx")]
)
def test_a_shown_table_reads_back_exactly_in_any_order(folder, name, suffix):
    bundled = load(name)
    write_rows(folder / f"shown.{suffix}", table_rows(bundled)[::-1])
    table = customise(name, {"replace": f"shown.{suffix}"}, folder, "study.toml")
    assert (table.designations, table.texts) == (bundled.designations, bundled.texts)
    assert table.numbers.keys() == bundled.numbers.keys()
    for column, values in bundled.numbers.items():
        np.testing.assert_array_equal(table[column], values)


def test_a_path_replaces_and_headers_give_the_units(folder):
    (folder / "shop").mkdir()
    (folder / "shop" / "bars.csv").write_text("Designation;Diameter (in)\nround 1/2;0,5\nround 1/4;0,25\n")
    table = customise("bars", "shop\\bars.csv", folder, "study.toml")
    assert table.designations == ("round 1/4", "round 1/2")
    assert list(table["diameter"]) == [6.35, 12.7]


def test_a_new_row_takes_its_place_by_size(folder):
    changes = {"designation": "62/22", "type": "Deep groove", "bore [mm]": 22, "price [EUR]": "7,50 €"}
    table = own(folder, "bearings", [copy_of("bearings", "6204", {**changes, "shelf": "B4"})])
    row = table.record("62/22")
    assert len(table) == len(load("bearings")) + 1
    assert (np.diff(table["bore"]) >= 0).all()
    assert (row["type"], row["bore"], row["price"], row["shelf"]) == ("deep_groove", 22, 7.5, "B4")
    assert math.isnan(table.record("6204")["price"])


def test_a_known_row_keeps_the_columns_that_the_file_lacks(folder):
    row = own(folder, "bearings", "designation,dynamic_rating [N]\nnu208,55000\n").record("NU 208")
    assert (row["designation"], row["dynamic_rating"], row["bore"]) == ("NU 208", 55_000, 40)
    assert "SKF" not in row["source"]
    assert load("bearings").record("NU 208")["dynamic_rating"] == 62_000


def test_a_thread_needs_only_its_designation(folder):
    """ISO 2904: a pitch of 3 has a crest clearance of 0.25, so Tr20x3 has a core of 16.5."""
    row = own(folder, "trapezoidal_threads", "Tr20x3\n").record("Tr20x3")
    assert (row["core_diameter"], row["preference"]) == (16.5, 1)
    assert own(folder, "metric_threads", "M21x1\n").record("M21x1")["series"] == "fine"


@pytest.mark.parametrize("stock", ["6205\nNU208\n", "Our shelves\ndesignation;count\nnu 208;3\n6205;1\n"])
def test_a_stock_file_restricts_the_table(folder, stock):
    assert own(folder, "bearings", stock, "stock").designations == ("6205", "NU 208")


def test_a_stock_list_applies_after_extending(folder):
    table = own(folder, "tubes", "designation\n46x2.5\n47x3\n", stock=["46×2,5", "20x2"])
    assert dict(zip(table.designations, table["bore"], strict=True)) == {"20x2": 16, "46x2.5": 41}
    assert customise("modules", {"stock": [2.0, 1.25, "3"]}, folder, "").designations == ("1.25", "2", "3")


def test_prices_come_from_the_book_then_the_file_then_the_study(folder):
    inline = {"stock": {"C45": 2.5, "S355": "1,5 EUR/kg"}, "Keyway": 0}
    book = own(folder, "prices", "designation;price\nstock.c45;9\nwelding;20,5\n", **inline)
    keys = ["stock.C45", "stock.S355", "keyway", "welding", "spline"]
    assert [book.record(key)["price"] for key in keys] == [2.5, 1.5, 0, 20.5, 18]
    assert len(customise("prices", "own.csv", folder, "")) == len(load("prices"))


@pytest.mark.parametrize(
    ("name", "designation", "changes", "message"),
    [
        ("bearings", "6205", {"dynamic_rating [kN]": -1}, "'dynamic_rating': '6205' has -1 kN"),
        ("bearings", "6205", {"dynamic_rating [kN]": 14_800}, "Check the unit (N or kN)"),
        ("bearings", "6205", {"mass [kg]": 130}, "Check the unit (g or kg)"),
        ("bearings", "6205", {"bore [mm]": 52}, "less than the row's outside_diameter"),
        ("bearings", "6205", {"static_rating [kN]": ""}, "'static_rating': '6205' lacks a value"),
        ("bearings", "6205", {"type": "tapered roller"}, "'e', 'y', 'y0'"),
        ("bearings", "6205", {"type": "deep grove"}, "Did you mean 'deep_groove'"),
        ("bearings", "6205", {"designation": ""}, "'designation': the cell is empty"),
        ("bearings", "6205", {"price": -3}, "cannot be negative"),
        ("bearings", "6205", {"price [PLN]": 30}, "not a price in EUR"),
        ("materials", "C45", {"density [kg/m^3]": 7.85}, "steel has 7850"),
        ("materials", "C45", {"elastic_modulus [MPa]": None, "elastic_modulus": 210}, "210 has no unit"),
        ("materials", "C45", {"yield_strength [MPa]": 700}, "less than the row's tensile_strength"),
        ("materials", "C45", {"group": "carbn"}, "Did you mean 'carbon'"),
        ("tubes", "50x3", {"wall [mm]": 5}, "less two walls"),
        ("splines", "6x23x26", {"teeth": 6.5}, "whole number"),
        ("splines", "6x23x26", {"teeth": 16}, "do not fit round"),
        ("motors", "3kW-4P", {"power [kW]": 4}, "does not agree"),
        ("prices", "welding", {"per": "h"}, "priced per m, not per h"),
        ("prices", "welding", {"price": ""}, "there is no price"),
    ],
)
def test_a_bad_row_is_reported_by_file_row_and_cause(folder, name, designation, changes, message):
    with pytest.raises(InputError, match=r"own\.csv, row 2\b.*" + re.escape(message)):
        own(folder, name, [copy_of(name, designation, changes)], "replace")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("designation,prize\n6205,3\n", "did you mean 'price'"),
        ("designation,mass_g\n6205,130\n", "did you mean 'mass [kg]'"),
        ("designation,bore [kN]\n6205,25\n", "wrong kind of unit"),
        ("designation,mass\n6205,\n", "lacks a value"),
        ("bore,width\n25,15\n", "no column 'designation'"),
        ("NU208\nnu 208\n", "row 2, column 'designation': 'nu 208' is also in row 1"),
        ("6205\nNU 208 ECP\n", "Did you mean 'NU 208'"),
    ],
)
def test_a_slip_in_the_file_is_not_passed_over(folder, content, message):
    with pytest.raises(InputError, match=r"own\.csv.*" + re.escape(message)):
        own(folder, "bearings", content)


def test_several_bad_rows_are_reported_at_once(folder):
    with pytest.raises(InputError) as error:
        own(folder, "bars", "designation,diameter\na,-1\nb,10\nc,ten\n")
    assert re.findall(r"row \d", str(error.value)) == ["row 2", "row 4"]


@pytest.mark.parametrize(
    ("name", "spec", "message"),
    [
        ("bearing", "a.csv", "Did you mean 'bearings'"),
        ("bearings", 3, "expected a file or a table"),
        ("bearings", "missing.csv", "there is no file"),
        ("bearings", {"extends": "a.csv"}, "Did you mean 'extend'"),
        ("bearings", {"extend": 3}, "expected the name of a CSV"),
        ("bearings", {"stock": []}, "the list is empty"),
        ("bearings", {"stock": ["6205-2RS"]}, "Did you mean '6205'"),
        ("prices", {"weldng": 3}, "Did you mean 'welding'"),
        ("prices", {"stock": {"S355": "1500 per t"}}, "priced per kg"),
        ("prices", {"welding": float("nan")}, "not a number"),
        ("prices", {"welding": True}, "expected a price"),
    ],
)
def test_a_bad_entry_is_reported_by_its_key(folder, name, spec, message):
    with pytest.raises(InputError, match=r"^study\.toml: catalogs.*" + re.escape(message)):
        customise(name, spec, folder, f"study.toml: catalogs.{name}")


CELLS = st.text("0123456789.,-+e %kNm€/", max_size=7) | st.text(max_size=4) | st.floats() | st.just("")


@FUZZ
@given(st.sampled_from(names()), st.integers(0, 40), CELLS)
def test_any_cell_gives_a_sound_table_or_a_message(folder, name, column, cell):
    (row,) = table_rows(load(name).take([0]))
    row[list(row)[column % len(row)]] = cell
    try:
        table = own(folder, name, [row], "replace")
    except InputError as error:
        assert "own.csv" in str(error)
    else:
        assert len(table) == 1
        for heading, bundled in load(name).numbers.items():
            assert not np.isinf(table[heading][0])
            assert not table[heading][0] < 0 <= np.nanmin(bundled)


KEYS = st.sampled_from(["replace", "extend", "stock", "welding", "C45", ""])
SPECS = st.recursive(
    CELLS | st.booleans(), lambda inner: st.lists(inner) | st.dictionaries(KEYS, inner), max_leaves=4
)


@FUZZ
@given(st.sampled_from(["modules", "prices"]), SPECS)
def test_any_entry_gives_a_table_or_a_message(folder, name, spec):
    try:
        assert len(customise(name, spec, folder, "study.toml")) > 0
    except InputError as error:
        assert str(error).startswith(("study.toml", str(folder), "/"))
