"""Units as the trade writes them, which a library of units refuses or takes for something else.

These are read when a user types them. None is a unit that a model can declare.
"""

import re

GRAVITY = 9.80665  # m/s², the standard one
YEAR = 365.25 * 24  # h
_POUND = 0.45359237  # kg

_CALENDAR = {
    "years": (YEAR, "a y yr yrs year years rok roku lat lata"),
    "months": (YEAR / 12, "mo month months mies miesiąc miesiąca miesiące miesięcy"),
    "weeks": (7 * 24.0, "wk week weeks tydz tydzień tygodnie tygodni"),
    "days": (24.0, "d day days dzień dni doba doby dób"),
}
_HOURS = "hr hrs hour hours godz godzina godziny godzin"
_MASSES = {
    1.0: "kg kgs kilo kilos kilogram kilograms",
    1e3: "t tonne tonnes metricton metrictons tona tony",
    _POUND: "lb lbs lbm pound pounds",
    2000 * _POUND: "shortton shorttons uston ustons",
    2240 * _POUND: "longton longtons",
}
_IMPERIAL_FORCES = {
    _POUND: "lb lbs lbf pound pounds poundforce poundsforce",
    _POUND / 16: "oz ozf ounce ounces",
    1000 * _POUND: "kip kips",
}
_IMPERIAL_ARMS = {25.4: "in inch inches", 304.8: "ft foot feet"}
_METRIC_ARMS = {1.0: "mm", 10.0: "cm", 1e3: "m"}


def _by_name(table: dict[float, str], scale: float = 1.0) -> dict[str, float]:
    return {name: size * scale for size, names in table.items() for name in names.split()}


def _torques(forces: dict[float, str], arms: dict[float, str], joints: tuple[str, ...]) -> dict[str, float]:
    return {
        joint.join(order): force * length
        for name, force in _by_name(forces, GRAVITY).items()
        for arm, length in _by_name(arms).items()
        for order in ((name, arm), (arm, name))
        for joint in joints
    }


_SIZES = {
    "mass": _by_name(_MASSES),
    "force": _by_name(_IMPERIAL_FORCES, GRAVITY) | _by_name(_MASSES, GRAVITY),
    # Catalogues also print lb/ft for a torque.
    "torque": _torques(_IMPERIAL_FORCES, _IMPERIAL_ARMS, ("", "/"))
    | _torques({1.0: "kg kgf kp"}, _METRIC_ARMS, ("",)),
    "time": _by_name({1.0: _HOURS} | dict(_CALENDAR.values())),
    "rotational speed": {"turn/min": 1.0, "turn/s": 60.0},
}
_TONS = ("ton", "tons", "tonf", "tonsf", "tn")
_DOUBTS = {
    ("stress", "mPa"): "'mPa' is a millipascal. If you mean megapascals, write MPa; or else give it in Pa.",
    ("power", "km"): "'km' is a kilometre. Write KM if you mean metric horsepower, or kW for kilowatts.",
}


def _squeezed(typed: str) -> str:
    return re.sub(r"[*\s._-]", "", typed).lower()


def trade_size(typed: str, family: str) -> float | None:
    """One `typed` unit in the inside units, if this family has it. As a force, a mass is its weight."""
    return _SIZES.get(family, {}).get(_squeezed(typed))


def calendar_unit(typed: str) -> str:
    """`years`, `months`, `weeks` or `days` if `typed` spells one of them, and else nothing."""
    return next((name for name, (_, names) in _CALENDAR.items() if _squeezed(typed) in names.split()), "")


def doubt(typed: str, family: str) -> str:
    """The question to ask of a unit that could be read in two ways, or nothing."""
    if family in ("mass", "force") and _squeezed(typed) in _TONS:
        return (
            f"is '{typed}' a metric ton (1000 kg) or a short ton (2000 lb)? "
            "Write 't' for the metric one, or 'short ton'."
        )
    return _DOUBTS.get((family, typed), "")
