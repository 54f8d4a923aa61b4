"""Quantities as people type them. The factors are the SI definitions."""

import math
import re

import pint
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import sizewright as sw
from sizewright.engine.units import quantities as units
from sizewright.engine.units.quantities import figure, parse_quantity


@pytest.mark.parametrize(
    ("typed", "unit", "inside"),
    [
        ("20kN", "kN", 20_000),
        (" 20 KN ", "N", 20_000),
        ("12,5 kN", "N", 12_500),
        ("0,250 kN", "N", 250),
        ("13 000 N", "kN", 13_000),
        ("13\u00a0000,5 N", "kN", 13_000.5),
        ("1,250.5 N", "N", 1250.5),
        ("1.250,5 N", "N", 1250.5),
        ("2e4 N", "N", 20_000),
        ("960 Nm", "N*m", 960_000),
        ("960 N·m", "N*mm", 960_000),
        ("1480 obr/min", "rpm", 1480),
        ("1480 1/min", "rpm", 1480),
        ("1 480 min⁻¹", "rpm", 1480),
        ("10 rad/s", "rpm", 300 / math.pi),
        ("20 hp", "kW", 14_913.997),
        ("100 lbf", "kN", 444.822),
        ("1500 kg", "kN", 14_709.975),
        ("1,5 t", "N", 14_709.975),
        ("100 lbs", "kN", 444.822),
        ("2 short ton", "kN", 17_792.886),
        ("2 metric tons", "kg", 2000),
        ("12.5 K N", "N", 12_500),
        ("12.5 k N", "kN", 12_500),
        ("2 k N m", "N*m", 2e6),
        ("2 Mpa", "MPa", 2),
        ("2 KM", "kW", 1470.9975),
        *(
            (f"3600 {u}", "N*m", 406_745.4)
            for u in ("lb-in", "in·lb", "in-lbs", "lbf*in", "inch pounds", "lb.-in.")
        ),
        *(
            (f"300 {u}", "N*m", 406_745.4)
            for u in ("ft-lb", "lb·ft", "ftlbs", "FT LBF", "foot-pounds", "lb/ft")
        ),
        ("10 kGm", "N*m", 98_066.5),
        *((f"5 {u}", "h", 43_830) for u in ("years", "lat", "yrs", "a")),
        ("18 miesięcy", "h", 13_149),
        ("12 000 godz.", "h", 12_000),
        ("1480 obr./min", "rpm", 1480),
        ("5 N/mm²", "MPa", 5),
        ("−30°", "deg", -math.pi / 6),
        ("3 %", "", 0.03),
        (1.25, "", 1.25),
    ],
)
def test_typed_quantities(typed, unit, inside):
    assert parse_quantity(typed, unit, "key") == approx(inside, rel=1e-6)


@pytest.mark.parametrize(
    ("typed", "unit", "cause"),
    [
        ("1,250 kN", "kN", "ambiguous"),
        (20, "kN", "has no unit"),
        ("20 mm", "kN", "not a unit of force"),
        ("2 ton", "kN", "metric ton .* or a short ton"),
        ("2 Tons", "kg", "metric ton .* or a short ton"),
        ("2 mPa", "MPa", "millipascal"),
        ("2 km", "kW", "kilometre"),
        ("2 m W", "kW", "not a unit of power"),
        ("3 kg/m", "N*m", "not a unit of torque"),
        ("20 mn", "kN", "not a unit of force"),
        ("25 Hz", "rpm", "not a unit of rotational speed"),
        ("2*10 kN", "kN", "not a unit"),
        ("9**9**9 N", "kN", "not a unit"),
        ("20 30 kN", "kN", "not one number"),
        ("1e999 N", "kN", "not a finite number"),
        (float("nan"), "", "not a finite number"),
        (10**400, "", "not a finite number"),
        (True, "", "expected a quantity"),
        ("4 kN", "", "plain number"),
    ],
)
def test_refused_quantities(typed, unit, cause):
    with pytest.raises(sw.InputError, match=f"^key: .*{cause}"):
        parse_quantity(typed, unit, "key")


@settings(max_examples=400, deadline=None, derandomize=True)
@given(st.text("0123456789 .,'e-+/*^kNmin°%²()"), st.sampled_from(["kN", "rpm", "", "deg", "N/mm"]))
def test_any_text_gives_a_finite_number_or_a_message(text, unit):
    try:
        assert math.isfinite(parse_quantity(text, unit, "key"))
    except sw.InputError as error:
        assert str(error).startswith("key: ")


@pytest.mark.parametrize(
    ("typed", "unit"),
    [
        ("1537 mm", "kN"),
        (1537, "kN"),
        ("1537 furlongs", "N*m"),
        ("about 1537 N", "kN"),
        ("1537/4", ""),
        (1537, "%"),
    ],
)
def test_no_refusal_proposes_a_value(typed, unit):
    with pytest.raises(sw.InputError) as refusal:
        parse_quantity(typed, unit, "key")
    remedy = str(refusal.value).partition(". ")[2]
    assert not re.search(r"\d|Remove", remedy)


def test_a_rate_from_pint_must_say_what_it_counts(tmp_path):
    """5 m/s on a radius of 0.1 m is 50 rad/s, which is 477.46 rpm."""
    u = pint.UnitRegistry()
    rate = u("5 m/s") / u("0.1 m")
    for speed in (rate, u("5 m/s") / u("100 mm"), u("50 Hz")):
        with pytest.raises(sw.InputError, match="rpm or rad/s"):
            parse_quantity(speed, "rpm", "key")
    assert parse_quantity(rate * u.radian, "rpm", "key") == approx(477.46, abs=0.01)
    assert parse_quantity(u("25 revolution/second"), "rpm", "key") == approx(1500)
    sw.load("helical-reducer", speed=rate).save(tmp_path / "saved.toml")
    with pytest.raises(sw.InputError, match="rpm or rad/s"):
        sw.optimize(str(tmp_path / "saved.toml"))


def test_a_broken_pint_is_not_taken_for_a_bad_unit(monkeypatch):
    def broken():
        raise TypeError("cannot inherit frozen dataclass")

    monkeypatch.setattr(pint, "UnitRegistry", broken)
    units._registry.cache_clear()
    units.size_of.cache_clear()
    with pytest.raises(sw.InputError, match=r"^key: Pint.* does not work here .*frozen dataclass"):
        parse_quantity("20 ksi", "MPa", "key")
    assert parse_quantity("100 lbf", "kN", "key") == approx(444.822)


def test_significant_figures():
    assert [figure(v) for v in (123456.7, 0.00123456, 12.0, -0.0, 2.7e-12)] == [
        "123457",
        "0.001235",
        "12",
        "0",
        "2.7e-12",
    ]
