"""Rows that sum up a table, and are no part of it."""

import re
from collections.abc import Sequence
from pathlib import Path

from .notices import notify
from .workbooks import Cell, Line

_TOTAL = (
    r"(?:grand |sub-? ?)?totals?(?: (?:sum|cost|price|value|count|items|quantity))?|sum total|average"
    r"|razem|ogółem|ogolem|łącznie|lacznie|średnia|podsuma|suma (?:końcowa|całkowita|częściowa)"
    r"|(?:gesamt|zwischen)summe|(?:ins)?gesamt|gesamtergebnis|celkem|totale|totaal|итого|всего|[σ∑]"
)
# These are also people's names, so they count only at the foot of a table.
_SUM = r"sum|suma|summe|somme|mean"
_AFTER = r" ?(?:\(.*\)|\[.*\])? ?(?:\.|[:=,;] ?[\d.,]*)?"
_ANYWHERE = re.compile(f"(?:{_TOTAL}){_AFTER}", re.IGNORECASE)
_AT_THE_FOOT = re.compile(f"(?:{_TOTAL}|{_SUM}){_AFTER}", re.IGNORECASE)


def _label(cells: Sequence[Cell], at_foot: bool) -> str:
    """The word that marks a row of totals, or ""."""
    first = next((cell for cell in cells if cell != ""), "")
    words = [cell for cell in cells if isinstance(cell, str) and (cell[:1].isalpha() or cell[:1] == "∑")]
    if not words or not (_AT_THE_FOOT if at_foot else _ANYWHERE).fullmatch(words[0]):
        return ""
    leads, alone = words[0] == first, len(set(words)) == 1
    return words[0] if ((leads or alone) if at_foot else (leads and alone)) else ""


def totals_left_out(lines: Sequence[Line], path: str | Path, where: str) -> set[int]:
    """The numbers of the rows of totals or subtotals, each of which gets a notice."""
    found, at_foot = {}, True
    for number, cells in reversed(lines):
        if label := _label(cells, at_foot):
            found[number] = label
        else:
            at_foot = False
    for number, label in reversed(found.items()):
        notify(
            path, f"{where}, row {number}: '{label}' is left out as a row of totals. If it is not, rename it."
        )
    return set(found)
