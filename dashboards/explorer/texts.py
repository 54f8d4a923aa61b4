"""A study's values as the texts of a form, and back. A field's key is `section.name`, as for `--set`."""

from __future__ import annotations

import json
import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ...engine.errors import InputError
from ...engine.modelling.inputs import Input
from ...engine.units.quantities import convertible, parse_number
from ...studies.study import Study

EDITED = ("duty", "method", "choices", "limits")
_NUMBER_AND_UNIT = re.compile(r"([-+]?[\d.]+(?:[eE][-+]?\d+)?) +(\S+)")


def stated_values(study: Study) -> dict[str, Any]:
    """What the study states in the sections that the form edits. A row's cell is `duty.loads.2.force`."""
    found = {}
    for section in EDITED:
        for name, value in getattr(study, section).items():
            rows = section == "duty" and isinstance(value, list) and all(isinstance(r, dict) for r in value)
            if not rows:
                found[f"{section}.{name}"] = value
                continue
            for number, row in enumerate(value, 1):
                found |= {f"{section}.{name}.{number}.{column}": cell for column, cell in row.items()}
    return found


def _inline(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{_inline(key)} = {_inline(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return json.dumps(value, ensure_ascii=False, default=str)


def text_of(value: Any) -> str:
    """A value as one would type it: `20 kN`, `C35; C45`, `40..60`, and anything else as inline TOML."""
    if isinstance(value, Mapping) and value and set(value) <= {"min", "max"}:
        return f"{value.get('min', '')}..{value.get('max', '')}"
    if isinstance(value, list) and not any(re.search(r"[;,{[]|\.\.", str(item)) for item in value):
        return "; ".join(map(text_of, value))
    return value if isinstance(value, str) else _inline(value)


def _tidy(text: str) -> Any:
    """A plain number as a number, so that the saved file reads as one written by hand."""
    if re.fullmatch(r"-?(0|[1-9]\d{0,14})(\.\d*[1-9])?", text):
        return float(text) if "." in text else int(text)
    return text


def value_of(key: str, text: str) -> Any:
    """The inverse of `text_of`, for a choice, a limit or a list of checks."""
    if text.startswith(("{", "[")):
        try:
            return tomllib.loads(f"value = {text}")["value"]
        except (ValueError, RecursionError):
            raise InputError("This is not valid TOML. Check its brackets and quotes.") from None
    if ".." in text:
        low, _, high = (part.strip() for part in text.partition(".."))
        return {end: _tidy(size) for end, size in (("min", low), ("max", high)) if size}
    if key.startswith("limits."):
        return _tidy(text)
    if key.startswith("choices.") and re.search(r"\d,\d", text):
        raise InputError("The comma could mark decimals or part two options. Write 2.5, or 2; 5.")
    items = [_tidy(item.strip()) for item in re.split("[;,]" if key.startswith("choices.") else ";", text)]
    items = [item for item in items if item != ""]
    return items[0] if len(items) == 1 and key.startswith("choices.") else items


def is_number(text: str) -> bool:
    """Whether the text holds no unit."""
    return bool(re.fullmatch(r"[-+−]?[\d.,' ]+([eE][-+]?\d+)?", text))


def unit_in(value: Any, unit: str) -> str:
    """The unit in which `value` is stated, if that can stand for `unit`."""
    match = _NUMBER_AND_UNIT.fullmatch(str(value))
    return match[2] if match and unit and convertible(match[2], unit) else ""


def without_unit(text: str, unit: str) -> str:
    """The bare number, where the text's unit is the one that stands beside its field."""
    match = _NUMBER_AND_UNIT.fullmatch(text)
    return match[1] if match and match[2] == unit else text


def input_value(spec: Input, text: str, unit: str) -> Any:
    """What a study file would hold for an input. A bare number counts as in `unit`."""
    if spec.kind == "flag":
        return {"true": True, "false": False}.get(text, text)
    if spec.form == "window" and re.fullmatch(r"[\d., ]+(?:[-–…÷±]|to)[\d., ]+", text):
        return f"{text} {unit}".strip()
    if spec.kind != "number" or not is_number(text):
        return text
    with suppress(InputError):
        text = f"{parse_number(text, ''):.15g}"
    return f"{text} {unit}" if unit else _tidy(text)
