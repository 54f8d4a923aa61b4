"""Narrow what a search takes of a declared choice. A study can still name its other options."""

from collections.abc import Iterable
from dataclasses import replace

from ..engine.modelling.model import Model


def search_only(m: Model, name: str, options: Iterable[object], lossless: bool = False) -> None:
    """Have the search take only these of a choice's options, unless a study's `[choices]` names others.

    A user's own catalogue may hold none of them, and is then searched whole. `lossless` promises
    that the others do no better, so that results need not mention them.
    """
    choice = m.choices[name]
    rows = sorted(row for option in options if (row := choice.offered.find(str(option))) is not None)
    if rows:
        m.choices[name] = replace(choice, table=choice.offered.take(rows), lossless=lossless)


def search_up_to(m: Model, name: str, most: float, column: str = "value") -> None:
    """As `search_only`, for those of the searched options whose `column` is at most `most`."""
    table = m.choices[name].table
    search_only(m, name, table.take(table[column] <= most).designations)
