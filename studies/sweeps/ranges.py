"""The values of one swept key, as typed: `5..60 kN step 5`, `1..64 kN count 7 log` or `5, 10, 20 kN`."""

import math
import re
from itertools import islice
from typing import Any

import numpy as np

from ...engine.errors import InputError
from ...engine.units.forms import parse_ratio
from ...engine.units.quantities import parse_quantity, size_of
from ...engine.units.spellings import calendar_unit

MOST_VALUES = 1000
_DEFAULT_COUNT = 10
_LONGEST = 20 * MOST_VALUES
_RANGE = re.compile(r"(.+?) ?\.\. ?([^.].*?)(?: step ([^:]+?)| count (\d{1,9}))?( log)?", re.IGNORECASE)
_NUMBER = re.compile(r"[-+−]?[\d.,][\d.,' ]*?(?:[eE][-+]?\d+)?(?= 1 ?/|[^\d.,' ]|$| [^\d.,' ])")


def typed_unit(typed: Any) -> str:
    """What follows the number of a typed quantity."""
    if hasattr(typed, "units"):
        return f"{typed.units:~C}"
    text = " ".join(typed.split()) if isinstance(typed, str) else ""
    return text[number.end() :].strip() if (number := _NUMBER.match(text)) else ""


def values_of(typed: Any, unit: str | None, where: str, form: str = "") -> list[Any]:
    """Each value as a study would state it. `unit` is what the key measures, or None if it is no number.

    `form` is the key's own. A lone `240..255 rpm` is a range even where it could be a window.
    """
    if isinstance(typed, str):
        text = " ".join(typed.split())
        if len(text) > _LONGEST:
            raise _too_long(where)
        if ".." in text and not (form == "window" and re.search(r";|, ", text)):
            values = _range(text, unit, where, form)
        else:
            values = _listed(text, unit, where, form)
    else:
        values = list(islice(typed, MOST_VALUES + 1)) if np.iterable(typed) else [typed]
    if len(values) > MOST_VALUES:
        raise _too_long(where)
    if not values:
        raise InputError(f"{where}: there are no values. Give a list, or a range such as 1..5.")
    return values


def refuse_mixed_times(typed: Any, where: str) -> None:
    """Where a year is fewer hours than the calendar's, a range cannot run from the one to the other."""
    if isinstance(typed, str) and (match := _RANGE.fullmatch(" ".join(typed.split())[:200])):
        units = filter(None, (typed_unit(part) for part in match.group(1, 2, 3)))
        if len(set(map(calendar_unit, units))) > 1:
            raise InputError(f"{where}: with working hours stated, a range needs one unit. Use h or years.")


def _too_long(where: str) -> InputError:
    return InputError(f"{where}: a range holds at most {MOST_VALUES} values. Take a longer step.")


def _with_unit(texts: list[str]) -> list[str]:
    """A unit that is written once serves all."""
    unit = next(filter(None, map(typed_unit, reversed(texts))), "")
    return [text if typed_unit(text) else f"{text} {unit}".strip() for text in texts]


def _listed(text: str, unit: str | None, where: str, form: str) -> list[str]:
    if unit is not None and re.fullmatch(r"[-+]?\d+,\d+[^,;]*", text):
        raise InputError(
            f"{where}: in '{text}' the comma could mark decimals or part two values. "
            "Put a space after it for two, or write a point for one."
        )
    separator = ";" if ";" in text else ", " if ", " in text else ","
    items = [word for item in text.strip("[]").split(separator) if (word := item.strip(" \"'"))]
    return items if unit is None or form == "ratio" else _with_unit(items)


def _range(text: str, unit: str | None, where: str, form: str) -> list[str]:
    if unit is None:
        raise InputError(f"{where}: this key takes no range. List its values, parted by commas.")
    match = _RANGE.fullmatch(text) if len(text) < 200 else None
    if not match or (match[3] and match[5]):
        example = f"5..60 {unit}".strip()
        raise InputError(
            f"{where}: '{text[:100]}' is not a range. "
            f"Write '{example} step 5', '{example} count 12' or '{example} count 12 log'."
        )
    ends = [match[1], match[2]]
    ends = [f"{parse_ratio(end, where):.12g}" for end in ends] if form == "ratio" else _with_unit(ends)
    shown = typed_unit(ends[1])
    inside = [parse_quantity(end, unit, where) for end in ends]
    size = size_of(shown, unit) or 1.0
    low, high = (end / size for end in inside)
    if not low < high:
        raise InputError(f"{where}: the range '{text}' does not rise. Put the least value first.")
    if match[3]:
        step = parse_quantity(_with_unit([match[3], ends[1]])[0], unit, where) / size
        if not step > 0:
            raise InputError(f"{where}: the step is not greater than zero. Correct it.")
        if (high - low) / step > MOST_VALUES:
            raise _too_long(where)
        numbers = low + step * np.arange(math.floor((high - low) / step + 1e-9) + 1)
        # Steps through zero leave dust that no count of figures would clear.
        numbers[np.abs(numbers) < 1e-9 * step] = 0
        return [f"{number:.12g} {shown}".strip() for number in numbers]
    count = int(match[4] or _DEFAULT_COUNT)
    if count > MOST_VALUES:
        raise _too_long(where)
    if count < 2:
        raise InputError(f"{where}: a range has two ends. Give a count of 2 or more.")
    if match[5] and low <= 0:
        raise InputError(f"{where}: a log range cannot reach zero. Begin it above zero.")
    numbers = np.geomspace(low, high, count) if match[5] else np.linspace(low, high, count)
    # The values between the ends are rounded for people to read, but not so far as to disturb their spacing.
    places = 2 - np.floor(np.log10(np.maximum(np.diff(numbers), 1e-300))).astype(int)
    between = [round(float(n), int(p)) + 0.0 for n, p in zip(numbers[1:-1], places, strict=False)]
    return [f"{number:.12g} {shown}".strip() for number in (low, *between, high)]
