"""A hand calculation's printed values against the recomputed ones: which slip first, and which inherit."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from itertools import combinations
from typing import Any

import numpy as np

from ...engine.errors import respelt
from ...engine.modelling.expr import ancestors
from ...engine.rating.design import Design
from ...engine.rating.evaluate import values_of
from ...engine.units.quantities import factor
from ..study import Study

TOLERANCE = 0.004
"""What a calculation with three or four figures drifts by, on top of the last printed digit's rounding."""
_MOST_MISPRINTS = 2
# A value still inherits if the figures before it leave no more than this much of it, and of its error.
_REMAINDER, _SHARE_OF_THE_ERROR = 0.05, 0.1


@dataclass(frozen=True)
class PrintedValue:
    """One printed value, in `unit`. `verdict` is `agrees`, `slip` or `inherited`, or
    `open` where it differs and rests on a choice that a partial design left open.

    `recomputed` uses the study's readings. `from_printed` is what its formula makes of the printed
    values before it. An inherited value names the first slips that it comes from in `inherits`.
    """

    name: str
    unit: str
    printed: float
    recomputed: float
    from_printed: float
    verdict: str
    inherits: tuple[str, ...] = ()


def _rounding(typed: Any, value: float) -> float:
    """Half a unit of the last digit typed, in the unit of `value`."""
    match = re.match(r"\s*[-+−]?([\d.,' ]*\d(?:[eE][-+]?\d+)?)", re.sub(r" 1 ?/", " /", str(typed)))
    digits = re.sub(r"[' ]", "", match[1]) if match else ""
    if digits.count(",") + digits.count(".") > 1:
        # Of two kinds of separator the last marks the decimals; one kind, repeated, groups thousands.
        last = max(digits.rfind(","), digits.rfind("."))
        decimals = digits[last:] if digits.count(digits[last]) == 1 else digits[last + 1 :]
        digits = re.sub(r"[.,]", "", digits[:last]) + decimals
    try:
        number = Decimal(digits.replace(",", "."))
    except InvalidOperation:
        return 0.0
    return abs(value) * 0.5 * 10.0 ** int(number.as_tuple().exponent) / float(number) if number else 0.0


class _Calculation:
    """The printed values and the graph that links them, in the inside units."""

    def __init__(self, study: Study, design: Design) -> None:
        self.design, quantities = design, study.model.quantities
        printed = study.readings("printed")
        self.printed = {name: printed[name] for name in quantities if name in printed}
        typed = {respelt(key, quantities): text for key, text in study.printed.items()}
        self.rounding = {name: _rounding(typed[name], value) for name, value in self.printed.items()}
        self.nodes = {name: quantities[name] for name in self.printed}
        self.recomputed = {name: design.value(node) for name, node in self.nodes.items()}
        self._readings = {quantities[name].serial: np.float64(v) for name, v in study.readings().items()}

    def matches(self, name: str, value: Any, doubt: Any = 0.0) -> Any:
        """Whether `value` is the printed one, to its rounding. An undefined value never is."""
        printed = self.printed[name]
        return np.abs(value - printed) <= TOLERANCE * abs(printed) + self.rounding[name] + doubt + 1e-9

    def before(self, name: str) -> list[str]:
        """The printed values that this one is computed from, at any remove."""
        upstream = {node.serial for node in ancestors([self.nodes[name]], self._readings)}
        return [other for other, node in self.nodes.items() if other != name and node.serial in upstream]

    def is_open(self, name: str, sound: Sequence[str]) -> bool:
        """Whether a value reads a filled-in choice, other than through readings and `sound` values."""
        known = {*self._readings, *(self.nodes[other].serial for other in sound)}
        filled = sum(1 << self.design.model.choices[choice].index for choice in self.design.completed)
        return any(n.op == "column" and n.reads & filled for n in ancestors([self.nodes[name]], known))

    def carried(
        self, name: str, taken: Sequence[str], instead: Mapping[str, float] | None = None
    ) -> tuple[float, float]:
        """This value from the printed figures `taken`, and how far their rounding could move it."""
        figures = {**self.printed, **(instead or {})}
        nudges = np.eye(len(taken), len(taken) + 1, 1)
        fixed: dict[int, Any] = {
            self.nodes[other].serial: figures[other] + self._doubt(other) * nudge
            for other, nudge in zip(taken, nudges, strict=True)
        }
        values = values_of(self.design.model, [self.design.records], fixed | self._readings)
        found = np.broadcast_to(values[self.nodes[name]], len(taken) + 1)
        with np.errstate(all="ignore"):
            return float(found[0]), float(np.nansum(np.abs(found[1:] - found[0])))

    def _doubt(self, name: str) -> float:
        """How far the figure that was carried on may lie from the printed one."""
        error = self.recomputed[name] - self.printed[name]
        return error if self.matches(name, self.recomputed[name]) else self.rounding[name]

    def used(self, name: str, taken: Sequence[str], wrong: Sequence[str]) -> list[str]:
        """Those of the `wrong` figures among `taken` whose correction would change this value."""
        value = self.carried(name, taken)[0]
        corrected = {other: self.carried(name, taken, {other: self.recomputed[other]})[0] for other in wrong}
        return [other for other in wrong if not abs(corrected[other] - value) <= 1e-4 * abs(value)]

    def mostly_follows(self, name: str, taken: Sequence[str]) -> bool:
        """Whether the figures `taken` account for nearly all of a gross error."""
        with np.errstate(all="ignore"):
            ratios = np.array([self.carried(name, taken)[0], self.recomputed[name]]) / self.printed[name]
            remainder, error = np.abs(np.log(ratios))
        return bool(remainder <= min(_REMAINDER, _SHARE_OF_THE_ERROR * error))

    def follows(self, name: str, taken: Sequence[str]) -> bool:
        """Whether the printed value is what its formula makes of the printed figures `taken`."""
        return bool(self.matches(name, *self.carried(name, taken)))


def compare_printed(study: Study, design: Design) -> list[PrintedValue]:
    """Each `[printed]` value, in the order of the calculation. `design` is rated with its readings."""
    calculation = _Calculation(study, design)
    found: dict[str, PrintedValue] = {}
    for name, printed in calculation.printed.items():
        before, recomputed = calculation.before(name), calculation.recomputed[name]
        from_printed = calculation.carried(name, before)[0]
        agrees = calculation.matches(name, recomputed)
        verdict, inherits = ("agrees", ()) if agrees else _blame(calculation, name, before, found)
        if verdict != "agrees" and calculation.is_open(
            name, [n for n in before if found[n].verdict == "agrees"]
        ):
            verdict, inherits = "open", ()
        unit = calculation.nodes[name].data.unit
        sizes = (value / factor(unit) for value in (printed, recomputed, from_printed))
        found[name] = PrintedValue(name, unit, next(sizes), next(sizes), next(sizes), verdict, inherits)
    return list(found.values())


def _blame(
    calculation: _Calculation, name: str, before: Sequence[str], found: Mapping[str, PrintedValue]
) -> tuple[str, tuple[str, ...]]:
    """Why a value differs. A slip is carried on and a misprint is not, so a few may be left out."""
    wrong = [other for other in before if found[other].verdict != "agrees"]
    sound = [other for other in before if other not in wrong]
    if sound and calculation.follows(name, sound):
        return "agrees", ()
    used = calculation.used(name, before, wrong)
    misprints = (left for count in range(_MOST_MISPRINTS + 1) for left in combinations(used, count))
    for left_out in misprints:
        taken = [other for other in before if other not in left_out]
        if calculation.follows(name, taken) or (not left_out and calculation.mostly_follows(name, taken)):
            carried = calculation.used(name, taken, [other for other in wrong if other in taken])
            firsts = {first for other in carried for first in found[other].inherits or [other]}
            if firsts:
                return "inherited", tuple(other for other in found if other in firsts)
    return "slip", ()
