"""A hand calculation's printed values against the recomputed ones: which slip first, and which inherit."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from itertools import combinations, islice
from typing import Any

import numpy as np

from ..engine.design import Design
from ..engine.errors import respelt
from ..engine.evaluate import values_of
from ..engine.expr import ancestors
from ..engine.units import factor
from .study import Study

TOLERANCE = 0.005
"""What a calculation with three or four figures drifts by, on top of the last printed digit's rounding."""
_MOST_TRIALS = 512


@dataclass(frozen=True)
class PrintedValue:
    """One printed value, in `unit`. `verdict` is `agrees`, `slip` or `inherited`.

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

    def carried(self, name: str, taken: Sequence[str]) -> tuple[float, float]:
        """This value from the printed figures `taken`, and how far their rounding could move it."""
        nudges = np.eye(len(taken), len(taken) + 1, 1)
        fixed: dict[int, Any] = {
            self.nodes[other].serial: self.printed[other] + self.rounding[other] * nudge
            for other, nudge in zip(taken, nudges, strict=True)
        }
        values = values_of(self.design.model, [self.design.records], fixed | self._readings)
        found = np.broadcast_to(values[self.nodes[name]], len(taken) + 1)
        with np.errstate(all="ignore"):
            return float(found[0]), float(np.nansum(np.abs(found[1:] - found[0])))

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
        unit = calculation.nodes[name].data.unit
        sizes = (value / factor(unit) for value in (printed, recomputed, from_printed))
        found[name] = PrintedValue(name, unit, next(sizes), next(sizes), next(sizes), verdict, inherits)
    return list(found.values())


def _blame(
    calculation: _Calculation, name: str, before: Sequence[str], found: Mapping[str, PrintedValue]
) -> tuple[str, tuple[str, ...]]:
    """Why a value differs. A misprint is not carried on and a slip is, so each mixture of them is tried."""
    wrong = [other for other in before if found[other].verdict != "agrees"]
    sound = [other for other in before if other not in wrong]
    if sound and calculation.follows(name, sound):
        return "agrees", ()
    mixtures = (mixture for count in range(1, len(wrong)) for mixture in combinations(wrong, count))
    for mixture in [*islice(mixtures, _MOST_TRIALS), wrong] if wrong else []:
        if calculation.follows(name, [*sound, *mixture]) or calculation.follows(name, mixture):
            firsts = {first for other in mixture for first in found[other].inherits or [other]}
            return "inherited", tuple(other for other in found if other in firsts)
    return "slip", ()
