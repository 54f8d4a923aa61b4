"""Column headers, which hold a name and perhaps a unit: `bore [mm]`."""

import re

from ..engine.units import factor

# Shown beside a number, but never converted.
LABELS = ("HV", "HB", "HRC", "EUR")

_WITH_UNIT = re.compile(r"([^\[(]*)(?:\[([^\]]*)\]|\((.*)\))", re.DOTALL)


def split_header(header: str) -> tuple[str, str]:
    """The name in snake_case and the unit as typed: `Outside diameter (mm)` gives `outside_diameter`, `mm`."""
    match = _WITH_UNIT.fullmatch(header.strip())
    name, unit = (match[1], match[2] or match[3] or "") if match else (header, "")
    unit = unit.strip()
    return re.sub(r"[\s-]+", "_", name.strip()).casefold(), "" if unit in ("-", "–") else unit


def join_header(name: str, unit: str) -> str:
    """The header that `split_header` takes apart."""
    return f"{name} [{unit}]" if unit else name


def scale(unit: str) -> float:
    """The inside value of one of a header's unit."""
    return 1.0 if not unit or unit in LABELS else factor(unit)
