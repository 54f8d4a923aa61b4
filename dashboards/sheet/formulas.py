"""A formula as a reader sees it: a tidy tree of symbols and numbers, and the figures to print them with."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property
from itertools import product
from typing import Any

import numpy as np

from ...engine.modelling.compute import operation
from ...engine.units.quantities import factor, inside_unit

FIGURES = 4
"""Significant figures of a result."""
RELATIONS = {
    "less": "<",
    "less_equal": "≤",
    "greater": ">",
    "greater_equal": "≥",
    "equal": "=",
    "not_equal": "≠",
}
_SHORT, _MOST_FIGURES = 6, 15
_DEGREE = math.pi / 180


@dataclass(frozen=True, eq=False)
class Symbol:
    """A value with a name. `value` is in the inside units; `unit` is the one that users read.

    `key` identifies it across the sheet, and `source` says where the value comes from.
    """

    text: str
    value: float
    unit: str = ""
    source: str = ""
    key: int = -1


@dataclass(frozen=True, eq=False)
class Term:
    """`op` is `symbol`, `number`, `pi`, `sum`, `product`, `fraction`, or an operation of the graph.

    A `negative` within a `sum` is subtracted. `degrees` prints an angle as 20° and not in radians.
    """

    op: str
    args: tuple[Term, ...] = ()
    data: Any = None
    degrees: bool = False

    @cached_property
    def leaves(self) -> int:
        """How many symbols and numbers it prints."""
        return sum(arg.leaves for arg in self.args) or 1

    @cached_property
    def depth(self) -> int:
        """How deeply its operations nest."""
        return 1 + max((arg.depth for arg in self.args), default=0)

    @cached_property
    def signature(self) -> tuple[Any, ...]:
        """Equal for terms that read the same."""
        data = self.data.key if self.op == "symbol" else repr(self.data)
        return self.op, data, self.degrees, *(arg.signature for arg in self.args)

    def walk(self) -> Iterator[Term]:
        """It and all within it, in reading order."""
        yield self
        for arg in self.args:
            yield from arg.walk()

    def equals(self, value: float) -> bool:
        """Whether it is plainly this number."""
        return self.op == "number" and self.data == value

    def printed(self, figures: int) -> float:
        """The number that stands for a symbol or a constant."""
        value = self.data.value if self.op == "symbol" else self.data
        return rounded(value / _DEGREE if self.degrees else value, figures)

    def value(self, figures: int = _MOST_FIGURES) -> float:
        """What a calculator gives for the printed numbers."""
        if self.op in ("symbol", "number"):
            return self.printed(figures) * (_DEGREE if self.degrees else 1)
        if self.op in ("pi", "opaque"):
            return math.pi if self.op == "pi" else self.data[1]
        values = [np.float64(arg.value(figures)) for arg in self.args]
        whole: Any = {"sum": sum, "product": math.prod, "maximum": np.max, "minimum": np.min}.get(self.op)
        with np.errstate(all="ignore"):
            if whole:
                return float(whole(values))
            return float(operation("divide" if self.op == "fraction" else self.op, self.data)(*values))


@cache
def _trigonometric() -> dict[str, Term]:
    """The sine, cosine and tangent of the customary pressure and flank angles, and their doubles."""
    found = {}
    for op, degrees in product(("tan", "sin", "cos"), (14.5, 15, 20, 25, 30)):
        term = Term(op, (Term("number", data=degrees * _DEGREE, degrees=True),))
        for each in (term, Term("product", (Term("number", data=2.0), term))):
            found[f"{each.value():.13g}"] = each
    return found


def figures_of(value: float, figures: int) -> int:
    """`figures`, or a few more where they give the value exactly, so that 12 345 N stays as it was typed."""
    exact = math.isclose(float(f"{value:.{_SHORT}g}"), value, rel_tol=1e-13)
    return max(figures, _SHORT) if exact else figures


def rounded(value: float, figures: int = FIGURES) -> float:
    """The value as it is printed."""
    # Rounding in two stages keeps binary noise from deciding a tie.
    return float(f"{float(f'{value:.15g}'):.{figures_of(value, figures)}g}") + 0.0


def figures_needed(term: Term, value: float, unit: str) -> int:
    """The fewest figures to substitute with, so that a calculator gives the result as it is printed."""
    sizes = {1.0, factor(unit)}
    for figures in range(FIGURES, _MOST_FIGURES if math.isfinite(value) else 0):
        found = term.value(figures)
        if all(_agrees(found / size, value / size) for size in sizes):
            return figures
    return _MOST_FIGURES if math.isfinite(value) and value != 0 else FIGURES


def _agrees(found: float, value: float) -> bool:
    return float(f"{found:.{figures_of(value, FIGURES)}g}") == rounded(value)


def number(value: float) -> Term:
    """A constant. One that Python folded from π, a root, a fraction or an angle is written that way again."""
    if value < 0:
        return negative(number(-value))
    if not 1e-7 < value < 1e7 or rounded(value, _SHORT) == value:
        return Term("number", data=value)
    pi, one = Term("pi"), Term("number", data=1.0)
    squared, cubed = (Term("power", (pi, number(power))) for power in (2.0, 3.0))
    roots = [(Term("sqrt", (number(square),)), one) for square in (2.0, 3.0)]
    for above, below in [
        (one, one),
        (pi, one),
        (one, pi),
        (squared, one),
        (one, squared),
        (cubed, one),
        *roots,
    ]:
        share = value / above.value() * below.value()
        ratio = Fraction(share).limit_denominator(100_000)
        if 0 < ratio.numerator * ratio.denominator <= 200_000 and math.isclose(ratio, share, rel_tol=1e-14):
            top, bottom = (Term("number", data=float(whole)) for whole in ratio.as_integer_ratio())
            return quotient([top, above], [bottom, below])
    return _trigonometric().get(f"{value:.13g}") or Term("number", data=value)


def negative(term: Term) -> Term:
    """Minus the term."""
    if term.equals(0):
        return term
    return term.args[0] if term.op == "negative" else Term("negative", (term,))


def added(terms: Sequence[Term]) -> Term:
    """The sum, flat and without zeros."""
    flat = [each for term in terms for each in (term.args if term.op == "sum" else [term])]
    flat = [term for term in flat if not term.equals(0)] or [number(0.0)]
    if len(flat) == 2 and flat[0].op == "negative":
        flat.sort(key=lambda term: term.op == "negative")
    return Term("sum", tuple(flat)) if len(flat) > 1 else flat[0]


def quotient(above: Sequence[Term], below: Sequence[Term] = ()) -> Term:
    """The product of `above` over that of `below`, as one fraction with its numbers first."""
    sides: tuple[list[Term], list[Term]] = ([], [])
    minus = False
    waiting = [(term, side) for side, terms in enumerate((above, below)) for term in terms]
    while waiting:
        term, side = waiting.pop(0)
        if term.op in ("negative", "product", "fraction"):
            minus ^= term.op == "negative"
            waiting[:0] = [(arg, side ^ (term.op == "fraction" and k)) for k, arg in enumerate(term.args)]
        elif not term.equals(1):
            sides[side].append(term)
    top, bottom = (
        _product(sorted(side, key=lambda t: {"number": 0, "pi": 1}.get(t.op, 2))) for side in sides
    )
    whole = top if bottom.equals(1) else Term("fraction", (top, bottom))
    if any(term.equals(0) for term in sides[0]) and whole.value() == 0:
        return number(0.0)
    return negative(whole) if minus else whole


def _product(factors: Sequence[Term]) -> Term:
    small = [term for term in factors if term.op == "number" and term.data in range(2, 10)]
    if len(small) > 1:
        factors = [number(math.prod(term.data for term in small)), *(t for t in factors if t not in small)]
    return Term("product", tuple(factors)) if len(factors) > 1 else factors[0] if factors else number(1.0)


def is_angle(unit: str) -> bool:
    """Whether users read this unit in degrees."""
    return inside_unit(unit) == "rad" and factor(unit) == _DEGREE


def in_degrees(term: Term) -> Term | None:
    """An angle with all its addends in degrees, if it is no more than a sum of plain angles."""
    if term.op == "symbol":
        return replace(term, degrees=True) if is_angle(term.data.unit) else None
    if not any(each.op == "symbol" for each in term.walk()):
        angle = term.value()
        whole = math.isclose(angle / _DEGREE, round(angle / _DEGREE, 2)) if math.isfinite(angle) else False
        return Term("number", data=angle, degrees=True) if whole and angle > 0 else None
    # Of a product, the angle is the last factor, and of a fraction the numerator.
    scaled = {"product": len(term.args) - 1, "fraction": 0}.get(term.op)
    if term.op not in ("sum", "negative") and scaled is None:
        return None
    args = [
        in_degrees(arg) if scaled in (None, k) else arg if arg.op == "number" else None
        for k, arg in enumerate(term.args)
    ]
    return None if None in args else replace(term, args=tuple(filter(None, args)))


def applied(op: str, args: Sequence[Term], data: Any = None) -> Term:
    """One operation of the graph as a term."""
    match op, args:
        case "add", _:
            return added(args)
        case "subtract", (left, right):
            return added([left, negative(right)])
        case "negative", (term,):
            return negative(term)
        case "multiply", _:
            return quotient(args)
        case "divide", (above, below):
            return quotient([above], [below])
        case "reciprocal", _:
            return quotient([], args)
        case "positive", (term,):
            return term
        case "square", (base,):
            return applied("power", [base, number(2.0)])
        case "power", (base, exponent) if base.equals(0) and exponent.value() > 0:
            return base
        case "power", (base, exponent) if exponent.equals(1) or exponent.equals(0.5):
            return base if exponent.equals(1) else Term("sqrt", (base,))
        case "hypot", _:
            return Term("sqrt", (added([applied("square", [arg]) for arg in args]),))
        case "radians", (angle,):
            return quotient([angle, Term("pi")], [number(180.0)])
        case "degrees", (angle,):
            return quotient([angle, number(180.0)], [Term("pi")])
        case "sin" | "cos" | "tan", (angle,):
            return Term(op, (in_degrees(angle) or angle,))
        case "maximum" | "minimum", _:
            return Term(op, tuple(each for arg in args for each in (arg.args if arg.op == op else [arg])))
    return Term(op, tuple(args), data)
