"""Duties as people state them. Expected values are worked by hand from the definitions of the units."""

import pytest
from pytest import approx

import sizewright as sw
from sizewright.dashboards.common.heading import duty_line
from sizewright.dashboards.explorer.form import read_form
from sizewright.dashboards.explorer.library import Library
from sizewright.dashboards.sheet.document import sheet_html, sheet_markdown
from sizewright.engine.units.forms import parse_window
from sizewright.models.registry import MACHINES
from sizewright.studies.describe import describe
from sizewright.studies.files.reading import parse
from sizewright.studies.files.template import template

SHIFTS = {"life": "5 lat", "hours_per_day": 16, "days_per_year": 250}
EVERY_FORM = {"output_torque": "3600 lb-in", "output_speed": "240..255 rpm", **SHIFTS}


def verdicts(design):
    return {check.name: approx(check.utilisation, rel=1e-6) for check in design.checks}


@pytest.mark.parametrize(
    ("machine", "typed", "plain", "heading"),
    [
        ("jack-screw-driven", {"load": "1500 kg"}, {"load": "14709.975 N"}, "load 1500 kg = 14.71 kN"),
        ("turnbuckle", {"load": "1.5 t"}, {"load": "14709.975 N"}, "load 1.5 t = 14.71 kN"),
        ("press", {"load": "12.5 K N"}, {"load": "12.5 kN"}, "load 12.5 K N = 12.5 kN"),
        ("overload-clutch", {"power": "2 KM"}, {"power": "1470.9975 W"}, "2 KM = 1.471 kW"),
        ("worm-reducer", {"output_torque": "3600 lb-in"}, {"output_torque": "406.7454 Nm"}, "= 406.7 N·m"),
        ("helical-reducer", {"ratio": "4:1"}, {"ratio": 4}, "ratio 4:1 = 4,"),
        ("spur-reducer", {"ratio": "1:4"}, {"ratio": 4}, "ratio 1:4 = 4,"),
        ("bevel-reducer", {"ratio": "1/3"}, {"ratio": 3}, "ratio 1/3 = 3"),
        (
            "helical-reducer",
            {"life": "5 years"},
            {"life": "43830 h"},
            "= 43830 h (running day and night; hours_",
        ),
        ("shaft", SHIFTS, {"life": "20000 h"}, "5 lat = 20000 h (16 h a day, 250 days a year)"),
        ("worm-helical-drive", {**SHIFTS, "life": "18 months"}, {"life": "6000 h"}, "= 6000 h"),
        (
            "bevel-helical-drive",
            {**SHIFTS, "life": "500 days"},
            {"life": "8000 h"},
            "250 (no effect on a life in d",
        ),
        ("helical-reducer", {"life": "9000 godz.", "hours_per_day": "8 h"}, {"life": "9000 h"}, "(no effect"),
        ("shaft", {"loads.1.width": "2 in"}, {"loads.1.width": "50.8 mm"}, "loads.1.width 2 in = 50.8 mm"),
        ("press", {"limits.height": "20 in"}, {"limits.height": "508 mm"}, "height 20 in = 508 mm"),
    ],
)
def test_a_duty_rates_as_its_plain_form_and_the_heading_says_how(machine, typed, plain, heading):
    study = parse(sw.load(machine, **typed).to_toml(), "saved")
    design = sw.check(study, given=False)
    assert verdicts(sw.check(sw.load(machine, **plain), given=False)) == {
        c.name: c.utilisation for c in design.checks
    }
    assert heading in duty_line(study.model)


def test_the_heading_names_the_rating_method():
    assert all("; rated by " in duty_line(sw.load(machine).model) for machine in MACHINES)
    assert duty_line(sw.load("helical-reducer", rating="iso-6336").model).endswith("the iso-6336 method")
    assert "=" not in duty_line(sw.load("turnbuckle", load="20 kN").model)


@pytest.mark.parametrize(
    "typed",
    [
        *(f"240{between}260 rpm" for between in ("..", " ... ", "-", " – ", " to ", "÷", "…")),
        "240 rpm..260 rpm",
        "between 240 and 260 rpm",
        "od 240 do 260 obr/min",
        "240-260 min-1",
        "240 - 260 1/min",
        "250 ± 10 rpm",
        "250 rpm +/- 4 %",
        {"min": "240 rpm", "max": "260 rpm"},
        ["240 rpm", "260 rpm"],
    ],
)
def test_ways_to_write_a_window(typed):
    assert parse_window(typed, "rpm", "key") == approx((240, 260))


@pytest.mark.parametrize("typed", ["250 rpm", "250 min-1", "250 min^-1", "2500e-1 rpm", "-250 rpm", 250])
def test_a_single_speed_is_no_window(typed):
    assert parse_window(typed, "rpm", "key") is None


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"output_speed": "240.. rpm"}, "output_speed"),
        ({"output_speed": {"min": "240 rpm"}}, "two ends"),
        ({"output_speed": "240..255"}, "has no unit"),
        ({"output_speed": "0..255 rpm"}, "greater than zero"),
        ({"output_speed": "900..1100 rpm"}, "cannot raise the speed"),
        ({"ratio": "4:0"}, "is no ratio"),
        ({"hours_per_day": 25}, "at most 24"),
    ],
)
def test_a_faulty_form_is_refused(settings, message):
    with pytest.raises(sw.InputError, match=message):
        sw.optimize(sw.load("helical-reducer", **settings))


@pytest.mark.parametrize("tolerance", ["0 %", "10 %"])
def test_the_output_lies_in_its_window_whatever_the_tolerance(tolerance):
    best = sw.optimize(
        sw.load("helical-reducer", output_speed="240..243 rpm", ratio_tolerance=tolerance)
    ).best
    speed = 1000 * best["pinion_teeth"] / best["wheel_teeth"]
    assert 240 <= speed <= 243 and best["actual_output_speed"] == approx(speed)


@pytest.mark.parametrize(
    ("machine", "low", "high"), [("worm-helical-drive", 49.6, 50.4), ("bevel-helical-drive", 116, 118)]
)
def test_a_drive_meets_its_window_at_the_motors_own_speed(machine, low, high):
    """The synchronous speed is stated, and the motor runs 2 % slower: more than the window is wide."""
    best = sw.optimize(sw.load(machine, speed="1500 rpm", output_speed=f"{low}..{high} rpm")).best
    speed = best.records["motor"]["speed"] / best["actual_ratio"]
    assert low <= speed <= high < 1500 / best["actual_ratio"]
    assert best["actual_output_speed"] == approx(speed) and best["motor_power"] > 0


def test_every_form_is_kept_by_the_template_the_form_and_the_sheet():
    study = sw.load("helical-reducer", **EVERY_FORM)
    line = duty_line(study.model)
    assert parse(template(study), "new").duty == study.duty
    assert duty_line(read_form(Library(None), study).study.model).count(" = ") == 3
    shown = {each["name"]: each["value"] for each in describe(study.model)["inputs"]}
    assert (shown["output_speed"], shown["life"]) == ("240 to 255 rpm", "20000 h")
    design = sw.check(study)
    assert line in sheet_html(design) and "= 20000 h" in sheet_markdown(design)
    assert "= 230 to 255 rpm" in duty_line(study.updated({"output_speed.min": "230 rpm"}).model)


def test_a_margin_of_life_is_in_years_of_the_stated_shifts():
    margins = []
    for life in (SHIFTS, {"life": "20000 h"}):
        study = sw.load("bevel-helical-drive", output_speed="110..125 rpm", **life)
        margins.append(next(row for row in sw.duty_margins(study).rows if row.duty == "life"))
    years, hours = margins
    assert (years.value, years.unit, years.check) == (5, "years", hours.check)
    assert years.limit * 16 * 250 == approx(hours.limit, rel=1e-3)


def test_an_own_model_keeps_the_names_that_a_machine_offers():
    def build(m):
        sw.machine("helical-reducer")(m)
        m.quantity("actual_output_speed", 2 * m.duty("hours_per_day", unit="h", default=8), unit="h")

    study = sw.load("helical-reducer", model=build)
    assert sw.check(study)["actual_output_speed"] == 16


@pytest.mark.parametrize("ratio", [5, 7.5, 60, 80, 100])
def test_worm_ratios_that_makers_sell(ratio):
    best = sw.optimize(sw.load("worm-reducer", ratio=ratio, output_torque="400 N*m")).best
    assert best["wheel_teeth"] / best["starts"] == approx(ratio, rel=0.0301)
    assert best["lead_angle"] <= 27 and best["wheel_teeth"] >= 30
    assert best["sump_temperature"] == best["sump_temperature_by_balance"]
    assert any("heat balance alone" in text for text in best.model.assumptions)
