"""Column headers, which hold a name and perhaps a unit: `bore [mm]`."""

import re

_WITH_UNIT = re.compile(r"([^\[(]*)(?:\[([^\]]*)\]|\((.*)\))", re.DOTALL)


def snake_case(words: str) -> str:
    """`Outside diameter` as `outside_diameter`."""
    return re.sub(r"[\s-]+", "_", words.strip()).casefold()


def split_header(header: str) -> tuple[str, str]:
    """The name in snake_case and the unit as typed: `Bore (mm)` gives `bore` and `mm`."""
    match = _WITH_UNIT.fullmatch(header.strip())
    name, unit = (match[1], match[2] or match[3] or "") if match else (header, "")
    unit = unit.strip()
    return snake_case(name), "" if unit in ("-", "–") else unit


def join_header(name: str, unit: str) -> str:
    """The header that `split_header` takes apart."""
    return f"{name} [{unit}]" if unit else name
