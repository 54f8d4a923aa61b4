"""Quantities as people type them. The factors are the SI definitions."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import sizewright as sw
from sizewright.engine.units import figure, parse_quantity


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
        ("2000 kg", "kN", "not a unit of force"),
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


def test_significant_figures():
    assert [figure(v) for v in (123456.7, 0.00123456, 12.0, -0.0, 2.7e-12)] == [
        "123457",
        "0.001235",
        "12",
        "0",
        "2.7e-12",
    ]
