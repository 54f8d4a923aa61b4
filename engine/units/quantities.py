"""Units at the boundary: what users type and read, against the inside units of the formulas.

Each family below lists its units with their size in the inside unit. A unit outside every family
(N/mm, W/(m^2*K)) is its own inside unit. A typed unit that the families do not list may be one of the
trade's `spellings`, and Pint reads the rest.
"""

import math
import re
from functools import cache
from typing import Any

from ..errors import InputError
from .spellings import GRAVITY, doubt, trade_size

_FAMILIES: dict[str, dict[str, float]] = {
    "length": {"mm": 1, "µm": 1e-3, "um": 1e-3, "cm": 10, "dm": 100, "m": 1e3, "in": 25.4},
    "area": {"mm^2": 1, "cm^2": 1e2, "dm^2": 1e4, "m^2": 1e6},
    "volume": {"mm^3": 1, "cm^3": 1e3, "dm^3": 1e6, "L": 1e6, "m^3": 1e9},
    "second moment": {"mm^4": 1, "cm^4": 1e4},
    "force": {"N": 1, "daN": 10, "kN": 1e3, "MN": 1e6, "kgf": GRAVITY, "tf": 1e3 * GRAVITY},
    "torque": {"N*mm": 1, "Nmm": 1, "N*m": 1e3, "Nm": 1e3, "kN*m": 1e6, "kNm": 1e6},
    "stress": {"MPa": 1, "N/mm^2": 1, "GPa": 1e3, "kPa": 1e-3, "Pa": 1e-6, "bar": 0.1},
    "power": {"W": 1, "kW": 1e3, "MW": 1e6, "hp": 745.69987158, "PS": 735.49875, "KM": 735.49875},
    "rotational speed": {
        **dict.fromkeys(["rpm", "1/min", "/min", "min^-1", "r/min", "rev/min", "obr/min", "U/min"], 1),
        **dict.fromkeys(["1/s", "s^-1", "rev/s", "obr/s", "rps"], 60),
        "rad/s": 30 / math.pi,
    },
    "velocity": {"mm/s": 1, "m/s": 1e3, "m/min": 1e3 / 60},
    "time": {"h": 1, "min": 1 / 60, "s": 1 / 3600},
    "mass": {"kg": 1, "g": 1e-3, "t": 1e3},
    "density": {"kg/mm^3": 1, "kg/m^3": 1e-9, "g/cm^3": 1e-6, "kg/dm^3": 1e-6},
    "moment of inertia": {"kg*mm^2": 1, "kg*m^2": 1e6},
    "angle": {"rad": 1, "mrad": 1e-3, "deg": math.pi / 180, "°": math.pi / 180, "arcmin": math.pi / 10_800},
    "twist": {"rad/mm": 1, "rad/m": 1e-3, "deg/m": math.pi / 180e3, "°/m": math.pi / 180e3},
    "temperature": {"degC": 1, "°C": 1, "C": 1},
    "temperature rise": {"K": 1},
    "viscosity": {"mm^2/s": 1, "cSt": 1},
    "plain number": {"": 1, "%": 0.01},
}
_FAMILY_OF = {unit: family for family, units in _FAMILIES.items() for unit in units}
_USUAL = {
    "length": "mm, m or in",
    "force": "N, kN, kg or lbf",
    "torque": "N*m, N*mm or lbf*in",
    "stress": "MPa or psi",
    "power": "W, kW or hp",
    "rotational speed": "rpm or rad/s",
    "time": "h or years",
    "mass": "kg, t or lb",
    "angle": "deg or rad",
}
# Pint would count revolutions as radians and add offsets to temperatures.
_CLOSED = {"rotational speed", "temperature", "temperature rise", "plain number"}
# In lower case these could as well be milli as mega.
_CASE_MATTERS = {"MN", "MW"}
_SPELLING = str.maketrans(
    {"·": "*", "⋅": "*", "²": "^2", "³": "^3", "⁴": "^4", "⁻": "^-", "¹": "1", "μ": "µ", "º": "°", "−": "-"}
)
_QUANTITY = re.compile(r"([-+]?(?:\d[\d.,' ]*|[.,]\d+)(?:[eE][-+]?\d{1,3})?)(.*)", re.ASCII)
_UNIT_FOR_PINT = re.compile(r"[A-Za-zµ_]+(\^-?\d)?([*/][A-Za-zµ_]+(\^-?\d)?){0,4}")
_LONGEST = 100


def _tidy(unit: str) -> str:
    unit = " ".join(unit.translate(_SPELLING).replace("**", "^").replace("^-^", "^-").split())
    unit = re.sub(r" ?([*/^]) ?", r"\1", unit).replace("° ", "°").replace("./", "/").rstrip(".")
    unit = re.sub(r"(?<=[A-Za-z])[ .-](?=[A-Za-z])", "*", unit)
    return re.sub(r"(?<=[A-Za-z])(-1|[234])\b", r"^\1", unit)


@cache
def factor(unit: str) -> float:
    """The size of one `unit` in the inside units: 1000 for kN, π/180 for deg."""
    unit = _tidy(unit)
    return _FAMILIES[_FAMILY_OF[unit]][unit] if unit in _FAMILY_OF else 1.0


def inside_unit(unit: str) -> str:
    """The unit in which formulas hold a value that is shown in `unit`."""
    family = _FAMILY_OF.get(_tidy(unit))
    return next(iter(_FAMILIES[family])) if family else unit


def pretty(unit: str) -> str:
    """`unit` as it is printed: N·m, mm², °C."""
    for plain, printed in (("degC", "°C"), ("deg", "°"), ("*", "·"), ("^2", "²"), ("^3", "³"), ("^4", "⁴")):
        unit = unit.replace(plain, printed)
    return unit


@cache
def _registry() -> Any:
    try:
        import pint

        registry: Any = pint.UnitRegistry()
        registry.Quantity(1.0, "inch").to("mm")
    except Exception as error:  # a release that does not suit its neighbours fails in any way
        raise InputError(
            f"Pint, which reads the rarer units, does not work here ({type(error).__name__}: {error}). "
            "Repair it with: pip install --upgrade pint"
        ) from None
    return registry


@cache
def size_of(typed: str, unit: str) -> float | None:
    """One `typed` unit in the inside units, or None if it does not measure what `unit` does."""
    typed, unit = _tidy(typed), _tidy(unit)
    family = _FAMILY_OF.get(unit, "")
    if doubt(typed, family):
        return None
    known = _FAMILIES.get(family, {unit: 1.0})
    folded = {name.lower(): size for name, size in known.items() if name not in _CASE_MATTERS}
    # A prefix may stand apart from its unit, as in "k N".
    for name in (typed, typed.replace("*", "")):
        if not doubt(name, family) and (size := known.get(name, folded.get(name.lower()))):
            return size
    if size := trade_size(typed, family):
        return size
    if family in _CLOSED or typed in _FAMILY_OF or not _UNIT_FOR_PINT.fullmatch(typed):
        return None
    if family and typed.upper() in _CASE_MATTERS:
        return None
    registry = _registry()
    try:
        found = registry.Quantity(1.0, typed)
        if family == "angle" and "radian" not in str(found.to_base_units().units):
            return None
        return float(found.to(unit).magnitude) * factor(unit)
    except Exception:  # Pint raises many unrelated types for a unit that it cannot read or convert
        return None


def convertible(typed: str, unit: str) -> bool:
    """Whether a value in `typed` can stand where one in `unit` is expected."""
    return size_of(typed, unit) is not None


def parse_number(text: str, where: str) -> float:
    """A number as people type it: `12,5`, `13 000`, `1,250.5`. `1,250` is refused as ambiguous."""
    typed = " ".join(text.replace("−", "-").split())
    match = _QUANTITY.fullmatch(typed) if len(typed) <= _LONGEST else None
    if not match or match[2]:
        raise InputError(f"{where}: '{typed[:_LONGEST]}' is not a number. Write it in digits alone.")
    digits, _, exponent = typed.lower().partition("e")
    sign, digits = ("-" if digits[0] == "-" else ""), digits.lstrip("+-").strip()
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        raise InputError(
            f"{where}: '{typed}' is ambiguous, because the comma could mark decimals or thousands. "
            f"Write {digits.replace(',', '.')} or {digits.replace(',', '')}."
        )
    if not re.fullmatch(r"\d*[.,]?\d*", digits):
        grouped = re.fullmatch(r"[1-9]\d{0,2}([ ',.])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?", digits)
        if not grouped:
            raise InputError(f"{where}: '{typed}' is not one number. Give a single one.")
        digits = digits.replace(grouped[1], "")
    return _finite(float(f"{sign}{digits.replace(',', '.')}e{exponent or 0}"), where)


def _finite(number: float, where: str) -> float:
    if not abs(number) < 1e100:
        raise InputError(f"{where}: the value is not a finite number of a sensible size. Correct it.")
    return float(number)


def _is_pint(value: object) -> bool:
    return hasattr(value, "magnitude") and hasattr(value, "units")


def _is_bare_rate(value: Any) -> bool:
    """Whether a Pint quantity is per unit of time and no more, as a velocity over a radius is."""
    if not _is_pint(value) or dict(getattr(value, "dimensionality", {})) != {"[time]": -1}:
        return False
    return "radian" not in str((1 * value.units).to_base_units().units)


def quantity_text(value: Any) -> str:
    """A typed value as text. A bare rate from Pint is spelt out, since "1/s" would be read as revolutions."""
    return f"{value:{'C' if _is_bare_rate(value) else '~C'}}" if _is_pint(value) else str(value)


def split_quantity(value: Any, where: str) -> tuple[float, str]:
    """The number of a typed quantity, and its unit as typed."""
    remedy = "Write a number, and then its unit if it has one."
    if isinstance(value, str):
        text = " ".join(value.replace("−", "-").split())
        # The 1 of "1480 1/min" belongs to the unit.
        match = _QUANTITY.fullmatch(re.sub(r" 1 ?/ ?(?=[a-zA-Z])", "\0", text[: _LONGEST + 1]))
        if not match or len(text) > _LONGEST:
            raise InputError(f"{where}: '{text[:_LONGEST]}' is not a quantity. {remedy}")
        return parse_number(match[1], where), match[2].replace("\0", "1/").strip()
    if _is_pint(value):
        return _finite(value.magnitude, where), f"{value.units:~C}"
    if hasattr(value, "__float__") and not isinstance(value, bool) and not getattr(value, "ndim", 0):
        return _finite(value, where), ""
    raise InputError(f"{where}: expected a quantity, not {repr(value)[:_LONGEST]}. {remedy}")


def parse_quantity(value: object, unit: str, where: str, *, bare: bool = False) -> float:
    """A typed quantity such as `"20 kN"`, in the inside units. `unit` says what it must measure.

    A number without a unit is refused where `unit` is set, unless `bare` lets it count as in `unit`.
    No refusal joins the user's number to a unit of ours, which would be a value of another size.
    """
    number, typed = split_quantity(value, where)
    family = _FAMILY_OF.get(_tidy(unit), "")
    usual = _USUAL.get(family, unit)
    if not typed:
        if unit and not bare:
            raise InputError(
                f"{where}: {number:.12g} has no unit. Add the one that you mean, such as {usual}."
            )
        return number * factor(unit)
    if family == "rotational speed" and _is_bare_rate(value):
        raise InputError(
            f"{where}: '{typed}' does not say whether it counts revolutions or radians. Give the speed "
            "in rpm or rad/s; a velocity over a radius is in rad/s, so multiply it by Pint's radian."
        )
    if question := doubt(_tidy(typed), family):
        raise InputError(f"{where}: {question}")
    try:
        size = size_of(typed, unit)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    if size is not None:
        return number * size
    if not unit:
        raise InputError(f"{where}: this takes one plain number, and '{quantity_text(value)}' is not one.")
    what = f"a unit of {family}" if family else f"a unit like {unit}"
    raise InputError(f"{where}: '{typed}' is not {what}. Convert the value to {usual}.")


def conversion(value: object, unit: str) -> str:
    """What a typed quantity was read as, such as `14.71 kN`. Nothing if it is in a plain metric unit."""
    number, typed = split_quantity(value, "")
    size, known = size_of(typed, unit), _FAMILIES.get(_FAMILY_OF.get(_tidy(unit), ""), {_tidy(unit): 1.0})
    if not typed or size is None:
        return ""
    decades = math.log10(size / factor(unit))
    if _tidy(typed) in known and math.isclose(decades, round(decades), abs_tol=1e-9):
        return ""
    inside = number * size
    unit = "kN" if unit == "N" and abs(inside) >= factor("kN") else unit
    return shown(inside / factor(unit), unit)


def figure(value: float, digits: int = 4) -> str:
    """`value` to `digits` significant figures, without an exponent over the everyday range."""
    if math.isnan(value):
        return "undefined"
    if value == 0 or not 1e-4 <= abs(value) < 1e9:
        return f"{value + 0.0:.{digits}g}"
    text = f"{value:.{max(0, digits - 1 - math.floor(math.log10(abs(value))))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def shown(value: float, unit: str, digits: int = 4) -> str:
    """A value that is already in `unit`, printed with it."""
    unit = pretty(unit)
    return f"{figure(value, digits)}{'' if unit in ('', '°') else ' '}{unit}"


def round_figure(value: float, up: bool, digits: int = 2) -> float:
    """The nearest number of `digits` significant figures that is not below, or not above, `value`."""
    if value == 0 or not math.isfinite(value):
        return value
    step = 10.0 ** (math.floor(math.log10(abs(value))) - digits + 1)
    steps = round(value / step, 9)
    return float(f"{(math.ceil(steps) if up else math.floor(steps)) * step:.12g}")
