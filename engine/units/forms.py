"""Values that are more than a number and a unit: a ratio (`4:1`) and a window (`240..255 rpm`)."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ..errors import InputError
from .quantities import factor, parse_number, parse_quantity, split_quantity

_LONGEST = 200
_NUMBER = r"\d[\d.,' ]*"
_RATIO = re.compile(rf"({_NUMBER})(?:[:/∶÷]|to)\s*({_NUMBER})")
_OPENING = re.compile(r"^(?:from|between|od) ", re.IGNORECASE)
# The hyphens of 1e-3 and of min-1 part nothing.
_BETWEEN = re.compile(r"\.{2,3}|[…–—÷~;]| (?:to|and|do) |(?<=[^eE^])[-−](?!1(?![\d.,]| \d))", re.IGNORECASE)
_EITHER_WAY = re.compile(r"±|\+ ?/? ?[-−]")


def parse_ratio(typed: Any, where: str) -> float:
    """A reduction. `4:1`, `1:4` and `1/4` are all 4, since makers write it either way round."""
    match = _RATIO.fullmatch(typed.strip()) if isinstance(typed, str) and len(typed) < _LONGEST else None
    if not match:
        return parse_quantity(typed, "", where)
    low, high = sorted(parse_number(side, where) for side in match.groups())
    if not high < 1e9 * low:
        raise InputError(f"{where}: '{typed}' is no ratio. Write two numbers above zero.")
    return high / low


def parse_window(typed: Any, unit: str, where: str) -> tuple[float, float] | None:
    """The ends of a window in the inside units, or None if `typed` is a single value."""
    if isinstance(typed, Mapping | list | tuple):
        if len(typed) != 2 or (isinstance(typed, Mapping) and set(typed) != {"min", "max"}):
            raise InputError(f"{where}: a window has two ends. Give both min and max, each with its unit.")
        ends = [typed["min"], typed["max"]] if isinstance(typed, Mapping) else list(typed)
    elif not isinstance(typed, str) or len(typed) > _LONGEST:
        return None
    elif len(ends := _EITHER_WAY.split(text := _OPENING.sub("", " ".join(typed.split())))) == 2:
        return _around(ends[0], ends[1], unit, where)
    elif len(ends := _BETWEEN.split(text)) != 2:
        return None
    elif not all(end.strip() for end in ends):
        if text.startswith(("-", "−")):
            return None
        raise InputError(f"{where}: the window '{text}' has only one end. Give the least and the greatest.")
    low, high = sorted(parse_quantity(end, unit, where) for end in _sharing_unit(ends, where))
    return low, high


def _around(middle: str, spread: str, unit: str, where: str) -> tuple[float, float]:
    if spread.strip().endswith("%"):
        size = parse_quantity(middle, unit, where)
        reach = size * parse_quantity(spread, "", where)
    else:
        size, reach = (parse_quantity(end, unit, where) for end in _sharing_unit([middle, spread], where))
    return size - abs(reach), size + abs(reach)


def _sharing_unit(ends: list[Any], where: str) -> list[Any]:
    """A unit that is written once serves both ends."""
    split = [split_quantity(end, where) for end in ends]
    unit = split[1][1] or split[0][1]
    return [end if own else f"{number:.15g} {unit}" for end, (number, own) in zip(ends, split, strict=True)]


def window_table(typed: Any) -> dict[str, str]:
    """A typed window of speed as `{min, max}`, so that one end can be set. Empty for anything else."""
    with suppress(InputError):
        if ends := parse_window(typed, "rpm", ""):
            return {
                name: f"{end / factor('rpm'):.12g} rpm"
                for name, end in zip(("min", "max"), ends, strict=True)
            }
    return {}
