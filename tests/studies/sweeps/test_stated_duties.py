"""Tables and ranges take a duty in every form that a study does, and mean the same by it."""

from pathlib import Path

import pandas as pd
import pint
import pytest
from pytest import approx

import sizewright as sw
from sizewright.models.elements.duties.drive_duty import drive_duty

pytestmark = pytest.mark.usefixtures("run")
DRIVE = {"power": "15 kW", "speed": "1000 rpm", "ratio": 4, "life": "12000 h"}


def echo(m):
    """Its objectives are the duty as the model gets it."""
    duty, one = drive_duty(m), m.choose("one", [1])
    m.objective("hours", one * duty.life)
    m.objective("wanted", one * duty.ratio)
    m.objective("spread", one * duty.ratio_tolerance)


def swept(table=None, vary=None, **duty):
    Path("d.csv").write_text(table or "", "utf-8")
    return sw.sweep(sw.load(model=echo, **DRIVE | duty), vary, duties="d.csv" if table else None, jobs=1)


@pytest.mark.parametrize(
    ("header", "cell", "load", "said"),
    [
        ("load [K N]", "12.5", "12.5 kN", "load, kN"),
        ("load [kg]", "1500", "14709.975 N", "1500 kg = 14.71 kN"),
    ],
)
def test_a_load_keeps_its_size(run, header, cell, load, said):
    Path("d.csv").write_text(f"{header}\n{cell}\n")
    ran = run("sweep", "turnbuckle", "--duties", "d.csv", "--jobs", 1, "--out", "r.json")
    assert ran.code == 0 and said in ran.out
    row = sw.sweep("turnbuckle", duties="d.csv", jobs=1).iloc[0]
    best = sw.optimize(sw.load("turnbuckle", load=load)).best
    assert (row["load"], row["utilisation"]) == approx((float(cell), best["utilisation"]))


@pytest.mark.parametrize(
    "how",
    [
        {"table": "ratio\n3:1\n1:4\n1/5"},
        {"table": "ratio\n3\n04:01\n7,5:1,5"},
        {"vary": {"ratio": "3:1, 4, 1/5"}},
        {"vary": {"ratio": "1:3..1:5 step 1"}},
    ],
)
def test_ratios(how):
    table = swept(**how)
    assert list(table["ratio"]) == list(table["wanted"]) == [3, 4, 5]


@pytest.mark.parametrize(
    "how",
    [
        {"table": "output_speed\n200..250 rpm\n500 rpm"},
        {"table": "output_speed [rpm]\n200–250\n500"},
        {"table": "output_speed [rpm]\n225 ± 25\n500"},
        {"vary": {"output_speed": "200..250, 500 rpm"}},
        {"vary": {"output_speed": ["200..250 rpm", "500 rpm"]}},
    ],
)
def test_a_window_spans_the_ratios_from_four_to_five(how):
    table = swept(**how)
    assert list(table["output_speed"]) == ["200..250", "500"]
    assert [*table["wanted"], *table["spread"]] == approx([4.5, 2, 1 / 9, 0.03])


def test_a_lone_pair_of_ends_is_a_range_unless_it_is_listed():
    assert list(swept(vary={"output_speed": "200..250 rpm count 2"})["wanted"]) == [5, 4]
    assert len(swept(vary={"output_speed": "200..250 rpm"})) == 10
    assert list(swept(vary={"output_speed": "200..250 rpm;"})["wanted"]) == [4.5]


@pytest.mark.parametrize("rows", [["5 years;8;250", "12000 h;8;250"], ["12000 h;16 h;200", "5 lat;8;250"]])
def test_hours_stay_hours_beside_years_of_shifts(rows):
    table = swept("\n".join(["life;hours_per_day;days_per_year", *rows]))
    assert sorted(table["hours"]) == sorted(table["life"]) == [5 * 8 * 250, 12_000]
    assert table.attrs["units"]["life"] == "h"


def test_a_range_of_years_counts_the_studys_shifts():
    shifts = {"hours_per_day": 8, "days_per_year": 250}
    table = swept(vary={"life": "2..4 years step 2"}, **shifts)
    assert (list(table["life"]), list(table["hours"])) == ([2, 4], [4000, 8000])
    with pytest.raises(sw.InputError, match="one unit"):
        swept(vary={"life": "1000 h..4 years"}, **shifts)


def test_a_pint_rate_without_an_angle_is_not_read_as_revolutions():
    quantity = pint.UnitRegistry().Quantity
    rows = [{"speed": quantity("5 m/s") / quantity("0.1 m")}, {"speed": quantity(50, "rad/s")}]
    table = sw.sweep(sw.load(model=echo, **DRIVE), duties=rows, jobs=1)
    assert list(table["status"]) == ["bad_input", "optimal"]


def test_the_totals_of_a_pandas_table_are_left_out(caplog):
    duties = pd.DataFrame({"ratio": [3, 4]})
    duties.loc["Total"] = duties.sum()
    assert list(sw.sweep(sw.load(model=echo, **DRIVE), duties=duties, jobs=1)["wanted"]) == [3, 4]
    assert "row 3: 'Total' is left out" in caplog.text


def test_a_column_of_dates_is_carried_and_a_misnamed_lift_is_not():
    assert list(swept("year,ratio\n2024,3")["year"]) == ["2024"]
    with pytest.raises(sw.InputError, match="Did you mean 'lift'"):
        sw.sweep("jack-screw-driven", duties=[{"load": "9 kN", "height": "200 mm"}], jobs=1)


def test_a_cap_on_the_overall_size_can_be_swept():
    table = sw.sweep("turnbuckle", {"limits.height": "1, 2000 mm"}, jobs=1)
    assert list(table["status"]) == ["infeasible", "optimal"]
