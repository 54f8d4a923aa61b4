"""The life that a machine must last: hours of running, or years of service with the hours worked in them."""

from typing import Any

from sizewright.engine.modelling.expr import Value
from sizewright.engine.modelling.inputs import REQUIRED, number
from sizewright.engine.modelling.model import Model
from sizewright.engine.units.quantities import figure, shown, split_quantity
from sizewright.engine.units.spellings import YEAR, calendar_unit

_DAY = 24
_DAYS = YEAR / _DAY
_IN_A_YEAR = {"years": 1, "months": 12, "weeks": _DAYS / 7}


def service_life(m: Model, help: str, default: Any = REQUIRED) -> Value:
    """Read `life`, `hours_per_day` and `days_per_year`, and return the hours of running."""
    life = m.duty("life", "L_h", "h", default, help=help)
    hours = m.duty(
        "hours_per_day", "h_d", "", None, most=_DAY, form="h", provisional=True,
        help="Of running, for a life in years, months or days; 24 if left out",
    )  # fmt: skip
    days = m.duty(
        "days_per_year", "d_y", "", None, most=366, form="days", provisional=True,
        help="Of running, for a life in years or months; every day if left out",
    )  # fmt: skip
    typed = m.inputs.as_typed("life")
    count, spelt = (0.0, "") if typed is None else split_quantity(typed, "")
    unit = calendar_unit(spelt)
    for name, stated, counts in (("hours_per_day", hours, unit), ("days_per_year", days, unit in _IN_A_YEAR)):
        if stated is not None and not counts:
            m.inputs.read_as[name] = f"(no effect on a life in {unit or 'hours'})"
    if not unit:
        return life
    if hours is None and (days is None or unit not in _IN_A_YEAR):
        keys = "hours_per_day and days_per_year change" if unit in _IN_A_YEAR else "hours_per_day changes"
        m.inputs.read_as["life"] = f"= {shown(number(life), 'h')} (running day and night; {keys} that)"
        return life
    return _running_hours(m, count, unit, _DAY if hours is None else hours, _DAYS if days is None else days)


def _running_hours(m: Model, count: float, unit: str, hours: Value, days: Value) -> Value:
    """The input keeps its calendar unit, so that a margin or a remedy is in years too."""

    def running(span: Value) -> Value:
        if unit not in _IN_A_YEAR:
            return span * hours
        return (span if unit == "years" else span / _IN_A_YEAR[unit]) * days * hours

    total = number(running(count))
    yearly = f", {figure(number(days), 5)} days a year" if unit in _IN_A_YEAR else ""
    m.inputs.read_as["life"] = f"= {shown(total, 'h')} ({figure(number(hours))} h a day{yearly})"
    section = m._section
    m.section("Duty")
    life = m._offer(
        "life", running(m.inputs.recounted("life", count, unit, "L", total)), "L_h", "h", "Of running"
    )
    m.section(section)
    return life
