"""What differs between two designs, which may come from different searches and duties."""

from __future__ import annotations

from collections.abc import Callable

from ...engine.rating.design import Design
from ...studies.study import Study
from ..common import wording
from ..sheet.symbols import words
from .texts import stated_values, text_of

Rows = list[tuple[str, ...]]
_ABSENT = "–"


def _differing(one: dict[str, str], other: dict[str, str]) -> Rows:
    rows = ((words(name), one.get(name, _ABSENT), other.get(name, _ABSENT)) for name in one | other)
    return [row for row in rows if row[1] != row[2]]


def _choices(design: Design) -> dict[str, str]:
    return {name: wording.choice_text(design, name) for name in design.choices}


def _masses(design: Design) -> dict[str, str]:
    return {part.name: f"{part.mass:.3f}" for part in design.parts}


def _utilisations(design: Design) -> dict[str, str]:
    return {
        check.name: wording.utilisation_text(check) + ("" if check.passes else " FAILS")
        for check in design.checks
    }


def change(before: float, after: float) -> str:
    """`+4.2 %`, or nothing where there is no change to tell."""
    share = (after - before) / abs(before) if before else 0.0
    return f"{100 * share:+.1f} %".replace("-", "−") if abs(share) >= 5e-4 else ""


def totals(one: Design, other: Design) -> Rows:
    """Each objective of both designs, and its change from the first to the second."""
    return [
        (
            name,
            *(wording.objective_text(design, name) for design in (one, other)),
            change(one.objective(name), other.objective(name)),
        )
        for name in one.objectives
        if name in other.objectives
    ]


def differences(studies: tuple[Study, Study], one: Design, other: Design) -> dict[str, Rows]:
    """The rows that differ, by what they are rows of."""
    stated = [{key: text_of(value) for key, value in stated_values(study).items()} for study in studies]
    views: dict[str, Callable[[Design], dict[str, str]]] = {
        "Choice": _choices,
        "Part's mass, kg": _masses,
        "Check's utilisation": _utilisations,
    }
    found = {"Study": _differing(*stated)}
    found |= {title: _differing(view(one), view(other)) for title, view in views.items()}
    return {title: rows for title, rows in found.items() if rows}
